import io
import random

from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from auditor.formats.desk import pages
from auditor.model.report import Location
from tests.auditor.samples import document, finding


def paged(count, picture=None):
    file = io.BytesIO()
    canvas = Canvas(file, pagesize=(300, 400))
    for _ in range(count):
        if picture:
            canvas.drawImage(ImageReader(picture), 0, 0, 300, 400)
        canvas.showPage()
    canvas.save()
    return file.getvalue()


def test_pages_of_photographs_keep_to_the_budget(monkeypatch):
    monkeypatch.setattr(pages, "_BUDGET", 150_000)
    noise = Image.frombytes("RGB", (300, 400), random.Random(1).randbytes(360_000))
    urls = [page.url for page in pages.pages_of(paged(3, noise), None, document(), ()).pages.values()]
    assert len(urls) == 3
    assert sum(map(len, urls)) < 150_000 * 4 / 3 + 100


def test_of_a_very_long_file_the_pages_with_findings_and_values_are_drawn(monkeypatch):
    monkeypatch.setattr(pages, "_MOST_PAGES", 2)
    shown = pages.pages_of(paged(5), None, document(findings=[finding(location=Location(page=4))]), ())
    assert [bool(page.url) for page in shown.pages.values()] == [True, False, False, True, False]
