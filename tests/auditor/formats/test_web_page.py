import base64
import hashlib
import io
import os
import re
import shutil
import subprocess
from html.parser import HTMLParser

import pytest
from PIL import Image

from auditor import AuditError, Location
from auditor.config.sources import find_sources
from auditor.formats.palette import COLOURS
from auditor.formats.web_page import web_page
from auditor.run.jobs import plan_jobs
from tests.auditor.samples import RIGHT, WRONG, finding, hostile_report, pdf, report

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")


def tags(page):
    found = []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: found.append((tag, dict(attributes)))
    parser.feed(page)
    return found


@pytest.fixture
def page(write):
    write("bar.pdf", pdf())
    return web_page(report(), plan_jobs(find_sources(["bar.pdf"]), {}))


def test_the_order_is_verdict_checks_findings_ledger(page):
    parts = [
        "Failed: 1 error",
        "66 % of 3 results",
        "<h2>Checks",
        "<h2>Findings",
        "<math>",
        "<h2>Ledger",
        "from a chart",
    ]
    assert sorted(parts, key=page.index) == parts


def test_it_needs_nothing_else_and_its_links_lead_somewhere(page):
    attributes = [each for _, each in tags(page)]
    targets = {f"#{each['id']}" for each in attributes if "id" in each}
    assert all(each["src"].startswith("data:") for each in attributes if "src" in each)
    assert {each["href"] for each in attributes if "href" in each} <= targets


def test_the_crop_has_print_inside_its_box(page):
    (image,) = [attributes for tag, attributes in tags(page) if tag == "img"]
    picture = Image.open(io.BytesIO(base64.b64decode(image["src"].partition(",")[2]))).convert("RGB")
    pixels = [(x, y) for x in range(picture.width) for y in range(picture.height)]
    frame = [
        at for at in pixels if abs(picture.getpixel(at)[0] - COLOURS["error"][0]) < 20 and picture.getpixel(at)[1] < 60
    ]
    inside = picture.crop((*min(frame), *max(frame))).convert("L")
    assert inside.crop((6, 6, inside.width - 6, inside.height - 6)).getextrema()[0] < 40


def test_the_chain_runs_from_inputs_to_the_verdict(page):
    chain = " ".join(re.sub("<[^>]+>", " ", page[page.index('<dl class="chain">') :]).split())
    assert chain.startswith(
        "From b = 20 mm h = 30 mm This value A = 900 mm ✗ Feeds P = 90 kN ✓ "
        "Verdict Tension: FAILS, stated to pass (margin 1.20, once corrected 0.80)"
    )


def test_a_finding_in_a_text_file_is_shown_beside_its_lines(write):
    digest = hashlib.sha256(write("bar.md", WRONG).read_bytes()).hexdigest()
    shown = report(path="bar.md", sha256=digest, findings=[finding(location=Location(line=3))])
    jobs = plan_jobs(find_sources(["bar.md"]), {})
    assert '<li value="3"><mark>A = b * h = 900 mm^2</mark>' in web_page(shown, jobs)
    write("bar.md", RIGHT)
    with pytest.raises(AuditError, match="changed while"):
        web_page(shown, jobs)


def test_a_documents_text_stays_text():
    page = web_page(hostile_report(), [])
    assert [tag for tag, _ in tags(page)].count("script") == 1
    assert "&lt;script&gt;alert(1)" in page
    assert not set(page) & set("\x00\x1b\u202e")


@pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")
def test_the_filters_work_in_a_browser(page, write, folder):
    click = "<script>document.querySelector('input[value=error]').click()</script></body>"
    digest = base64.b64encode(hashlib.sha256(click[8:-16].encode()).digest()).decode()
    file = write("report.html", page.replace("</body>", click).replace("script-src", f"script-src 'sha256-{digest}'"))
    quiet = ["gpu", "quic", "background-networking", "component-update", "sync"]
    command = [CHROMIUM, "--headless", "--no-first-run", f"--user-data-dir={folder / 'profile'}"]
    command += [f"--disable-{name}" for name in quiet]
    command += ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    shown = subprocess.run([*command, "--dump-dom", file.as_uri()], capture_output=True, timeout=120).stdout.decode()
    assert [("hidden" in each) for tag, each in tags(shown) if tag == "article"] == [True, False]
    assert "Filtered: 1 of 2 findings" in shown
