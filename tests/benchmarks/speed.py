"""Times the command against plain text extraction, as whole processes, side by side.

    python -m tests.benchmarks.speed [PDF...] [WORKBOOK...]

The first PDF is reported alone, and all of them together. Each workbook is set against loading it with openpyxl. The
other figures use packages written here, and the test suite. Each time that is set against another is the best of
several runs, after one to warm the caches. Exits with 1 if a target is missed.
"""

import io
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pypdf

from tests.benchmarks.long_texts import TEXTS, longest
from tests.packages.designs import LUG
from tests.packages.layouts import sheet_pdf, sheet_text
from tests.packages.model import worked

PLUMBER = """
import sys, pdfplumber
for path in sys.argv[1:]:
    with pdfplumber.open(path) as pdf:
        for page in pdf.pages:
            page.extract_text()
            page.close()
"""
FLOOR = """
import ctypes, sys, pypdfium2, pypdfium2.raw as raw
box = [ctypes.c_double() for _ in range(4)]
for path in sys.argv[1:]:
    for page in pypdfium2.PdfDocument(path):
        text = page.get_textpage()
        for index in range(text.count_chars()):
            raw.FPDFText_GetUnicode(text, index)
            raw.FPDFText_GetCharBox(text, index, *box)
        for path in page.get_objects(filter=[raw.FPDF_PAGEOBJ_PATH]):
            raw.FPDFPath_CountSegments(path)
"""
OPENPYXL = """
import sys, warnings, openpyxl
warnings.simplefilter("ignore")
openpyxl.load_workbook(sys.argv[1])
"""
PEAK = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024))
"""
ROOT = Path(__file__).parents[2]
AUDIT = [sys.executable, "-c", "import sys; from auditor.cli import main; sys.exit(main())"]
# An installed product has its code compiled, so the benchmark lets Python keep it.
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}


def seconds(*commands, runs=3):
    """The best time of each command. They take turns, so that a busy moment is not charged to one of them."""
    best = [float("inf")] * len(commands)
    for _ in range(runs + 1):
        for at, command in enumerate(commands):
            start = time.perf_counter()
            done = subprocess.run(list(map(str, command)), stdout=subprocess.DEVNULL, env=ENVIRONMENT, check=False)
            best[at] = min(best[at], time.perf_counter() - start)
            assert done.returncode in (0, 1), command
    return best


def once(command, *codes):
    start = time.perf_counter()
    done = subprocess.run(list(map(str, command)), capture_output=True, env=ENVIRONMENT, cwd=ROOT, check=False)
    assert done.returncode in codes, (command, done.stdout[-2000:], done.stderr)
    return time.perf_counter() - start


def python(code, *arguments):
    return [sys.executable, "-c", code, *arguments]


def long_pdf(pages):
    """The same sheet again and again, as for one lug after another."""
    sheet, writer = pypdf.PdfReader(io.BytesIO(sheet_pdf(worked(LUG) * 10))), pypdf.PdfWriter()
    for number in range(pages):
        writer.add_page(sheet.pages[number % len(sheet.pages)])
    file = io.BytesIO()
    writer.write(file)
    return file.getvalue()


def against_extraction(name, paths, runs):
    """One document may use every core. Several are audited one after another, as pdfplumber reads them."""
    jobs = ["--jobs", "1"] if len(paths) > 1 else []
    audit, plumber, floor = seconds([*AUDIT, *jobs, *paths], python(PLUMBER, *paths), python(FLOOR, *paths), runs=runs)
    return f"{name}: audit over pdfplumber (the floor is {floor / plumber:.2f})", audit, plumber


def measurements(pdfs, workbooks, folder):
    """Each as what is compared, two times, and the most that their ratio may be."""

    def written(name, data):
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(data)
        return folder / name

    if pdfs:
        yield *against_extraction(Path(pdfs[0]).name, pdfs[:1], 3), 0.33
    if len(pdfs) > 1:
        yield *against_extraction(f"all {len(set(pdfs))} PDFs", sorted(set(pdfs)), 1), None
    for path in workbooks:
        yield f"{Path(path).name}: audit over openpyxl", *seconds([*AUDIT, path], python(OPENPYXL, path)), 8
    yield "`--help` over a bare start", *seconds([*AUDIT, "--help"], python("pass"), runs=20), 3
    page = written("page.txt", sheet_text(worked(LUG)))
    yield "one page of text over `import pint`", *seconds([*AUDIT, page], python("import pint"), runs=20), 2
    texts = [written(f"{count}.txt", sheet_text(worked(LUG) * count)) for count in (300, 30)]
    yield "ten times the values", *seconds(*([*AUDIT, path] for path in texts), runs=1), 12
    long, short = (written(f"{pages}.pdf", long_pdf(pages)) for pages in (500, 50))
    yield "500 pages over 50", *seconds([*AUDIT, long], [*AUDIT, short], runs=1), 12
    for number in range(16):
        written(f"folder/{number}.pdf", long_pdf(20))
    jobs = [[*AUDIT, "--jobs", count, folder / "folder"] for count in (2, 1)]
    yield "a folder on two cores over one", *seconds(*jobs, runs=1), 1 / 1.6


def durations(folder):
    """Each as what is timed, its time, and the most that it may take."""
    for name, (file, part) in TEXTS.items():
        (folder / file).write_bytes(longest(file, part))
        yield f"text just under the limits: {name}", once([*AUDIT, folder / file], 0, 1), 60
    yield "the README's test command", once([sys.executable, "-m", "pytest", "-q", "-n", "auto"], 0), 120


def main(paths):
    workbooks = [path for path in paths if path.lower().endswith((".xlsx", ".xlsm"))]
    pdfs = [path for path in paths if path not in workbooks]
    missed = False
    print("| Measure | Seconds | Ratio | Target |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for name, first, second, most in measurements(pdfs, workbooks, Path(folder)):
            missed |= most is not None and first / second > most
            target = f"{most:.3g}" if most else ""
            print(f"| {name} | {first:.3g} over {second:.3g} | {first / second:.2f} | {target} |", flush=True)
        for name, taken, most in durations(Path(folder)):
            missed |= taken > most
            print(f"| {name} | {taken:.3g} | | {most} s |", flush=True)
        for path in [f"{folder}/500.pdf", *workbooks] if sys.platform != "win32" else ():
            peak = subprocess.run(python(PEAK, *AUDIT, path), capture_output=True, check=True).stdout
            missed |= float(peak) > 300
            print(f"\n{Path(path).name} takes {float(peak):.0f} MB at the peak; the target is 300.")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
