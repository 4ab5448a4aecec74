"""Audits in several threads at once."""

import gc
import json
import os
import subprocess
import sys
import time
import weakref
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pypdfium2
import pytest
from reportlab.lib.utils import ImageReader

import auditor
from auditor.formats.desk.pages import pages_of
from tests.parsers.readers.pdf.typeset import HEIGHT, WIDTH, Sheet

ROOT = Path(__file__).parents[2]

# In a process of its own: a crash would end the test run, and imports and caches must be raced from cold.
SCRIPT = """
import gc, json, sys, threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
import auditor

def everything(path):
    report = auditor.audit(path, isolated=True)
    pictures = {}
    if path.endswith(".pdf"):
        from auditor.formats.desk.pages import pages_of
        pictures = pages_of(Path(path).read_bytes(), None, report.documents[0], ()).pages
    return report.to_json(), {key: page.url for key, page in pictures.items()}

sys.setswitchinterval(1e-5)
paths = sys.argv[1:]
with ThreadPoolExecutor(4) as pool:
    together = list(pool.map(everything, [path for path in paths for _ in range(4)] + paths))
print(json.dumps([together, list(map(everything, paths))]))
"""


def typed():
    sheet = Sheet()
    for at, line in enumerate(["Plate width b = 40 mm", "Plate depth d = 20 mm", "Area A = b * d = 900 mm^2"]):
        sheet.text(60, 100 + 24 * at, line, size=12)
    return sheet.pdf()


def scanned():
    sheet = Sheet()
    picture = pypdfium2.PdfDocument(typed())[0].render(scale=3, grayscale=True).to_pil()
    sheet.canvas.drawImage(ImageReader(picture), 0, 0, WIDTH, HEIGHT)
    return sheet.pdf()


def test_threads_give_the_reports_that_one_thread_gives(tmp_path):
    (scan := tmp_path / "scan.pdf").write_bytes(scanned())
    fixtures = [min((ROOT / "fixtures").rglob(f"*.{suffix}")) for suffix in ("pdf", "xlsx", "md")]
    paths = [str(path) for path in (*fixtures, scan)]
    environment = os.environ | {"CALC_AUDIT_CACHE": str(tmp_path / "cache")}
    done = subprocess.run([sys.executable, "-c", SCRIPT, *paths], capture_output=True, cwd=ROOT, env=environment)
    assert (done.returncode, done.stderr.decode()) == (0, "")
    together, alone = json.loads(done.stdout)
    assert together == [result for result in alone for _ in range(4)] + alone
    assert all(json.loads(report)["documents"][0]["coverage"]["verified"] for report, _ in alone[:3])
    assert alone[3][0] == auditor.audit(str(scan), isolated=True).to_json()


@pytest.mark.parametrize("make", [typed, scanned])
def test_nothing_of_pdfium_s_is_left_to_the_garbage_collector(make, tmp_path, monkeypatch):
    (path := tmp_path / "plate.pdf").write_bytes(make())
    gc.collect()
    finalizers, original = [], weakref.finalize.__init__

    def recorded(self, target, function, *arguments):
        original(self, target, function, *arguments)
        if function.__module__.startswith("pypdfium2"):
            # Holding the target stands for a collection that comes late.
            finalizers.append((self, target))

    monkeypatch.setattr(weakref.finalize, "__init__", recorded)
    pages_of(path.read_bytes(), None, auditor.audit(path, isolated=True).documents[0], ())
    assert finalizers
    assert not [target for finalizer, target in finalizers if finalizer.alive]


def test_no_two_threads_have_pdfium_at_once(tmp_path, monkeypatch):
    """A race seldom shows in a short run, so each thread is made to linger where it would meet another."""
    (path := tmp_path / "plate.pdf").write_bytes(typed())
    inside, company, get_page = [], [], pypdfium2.PdfDocument.get_page

    def lingering(document, index):
        inside.append(document)
        time.sleep(0.05)
        company.append(len(inside))
        inside.pop()
        return get_page(document, index)

    monkeypatch.setattr(pypdfium2.PdfDocument, "get_page", lingering)
    with ThreadPoolExecutor(4) as pool:
        reports = list(pool.map(lambda _: auditor.audit(path, isolated=True), range(4)))
        assert all(
            pool.map(lambda report: pages_of(path.read_bytes(), None, report.documents[0], ()).pages[1].url, reports)
        )
    assert len(company) >= 8
    assert set(company) == {1}
