"""PDFs made on the spot, and what the reader makes of them."""

import io

import typst
from reportlab.pdfgen.canvas import Canvas

from parsers.readers.pdf.reader import read_pdf

WIDTH, HEIGHT = 600, 800


def by_typst(source):
    return typst.compile(source.encode(), ignore_system_fonts=True)


class Sheet:
    """A canvas whose heights count from the top, as the reader's do."""

    def __init__(self, **options):
        self.file = io.BytesIO()
        self.canvas = Canvas(self.file, pagesize=(WIDTH, HEIGHT), **options)

    def text(self, x, y, text, size=10, font="Helvetica", right=False):
        """Returns where the text ends."""
        width = self.canvas.stringWidth(text, font, size)
        self.canvas.setFont(font, size)
        self.canvas.drawString(x - width * right, HEIGHT - y, text)
        return x if right else x + width

    def row(self, y, xs, texts, **options):
        for x, text in zip(xs, texts, strict=True):
            if text:
                self.text(x, y, text, **options)

    def line(self, *points):
        self.canvas.setLineWidth(0.5)
        self.shape(points, filled=False)

    def shape(self, *outlines, filled=True):
        path = self.canvas.beginPath()
        for (x, y), *rest in outlines:
            path.moveTo(x, HEIGHT - y)
            for x, y in rest:
                path.lineTo(x, HEIGHT - y)
            if filled:
                path.close()
        self.canvas.drawPath(path, stroke=not filled, fill=filled)

    def grid(self, xs, ys):
        for x in xs:
            self.line((x, ys[0]), (x, ys[-1]))
        for y in ys:
            self.line((xs[0], y), (xs[-1], y))

    def next_page(self):
        self.canvas.showPage()

    def pdf(self):
        self.canvas.save()
        return self.file.getvalue()


def rectangle(left, top, right, bottom):
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


def cells(pdf, **options):
    return [[cell.text for cell in block.cells] for block in read_pdf(pdf, **options).blocks]


def lines(pdf):
    """The text of each block, without its spaces."""
    return ["".join("".join(row).split()) for row in cells(pdf)]
