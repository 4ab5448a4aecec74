"""Reports built by hand, and small packages whose arithmetic is plainly right or wrong."""

import hashlib
import io
import json
import os

from reportlab.pdfgen.canvas import Canvas

from auditor.config.settings import Settings
from auditor.model.report import Check, Coverage, DocumentReport, Finding, Location, NotRead, Related, Report, Value
from auditor.run.policy import apply_policy

RIGHT = "b = 20 mm\nh = 30 mm\nA = b * h = 600 mm^2\n"
WRONG = RIGHT.replace("600", "900")
HOSTILE = "=1+1 <script>alert(1)</script> [bold red]x[/] \x1b[2J\x00\u202e\n::error::x ##[error]y [a](b) {0} 5%0A"

TIE = """\
b = 20 mm
h = 30 mm
P = 135 kN
F_a = 160 MPa
A = b * h = 900 mm^2
f = P / A = 150 MPa <= F_a OK
p = 2 * (b + h) = 130 mm
e = q_1 * r_1 = 7.3 mm
V = q_2 * r_2 = 41.5 kN
"""
"""Two slips, of which the first fails the check, and two results whose inputs are missing."""


def saved(documents=None, **fields):
    """The text of a saved review, of TIE unless `documents` or the fields of the one document say otherwise."""
    own = {"path": "tie.txt", "sha256": hashlib.sha256(TIE.encode()).hexdigest()} | fields
    return json.dumps({"format": "calc-audit review", "version": 1, "documents": documents or [own]})


BAD_REVIEWS = [
    ("", "is not a saved review, or is damaged"),
    (saved()[:-5], "is not a saved review, or is damaged"),
    ("null", "is not a saved review"),
    ('{"schema_version": 1, "documents": []}', "is not a saved review"),
    (saved().replace('"version": 1', '"version": 2, "later": 0'), "version: this "),
    (saved().replace('"version": 1', '"version": "1"'), "version: should be a whole number"),
    (saved([3]), "documents.1: "),
    (saved([{"path": "tie.txt"}]), "documents.1.sha256: "),
    (saved(finding=[]), "documents.1: unknown key 'finding'"),
    (saved(findings=[{"fingerprint": "0", "decision": "maybe"}]), "documents.1.findings.1.decision: "),
    (saved(findings=[{"fingerprint": "0", "decision": "dismissed"}]), "documents.1.findings.1: a dismissed finding"),
    (saved(values=[{"key": "0", "checked": "no"}]), "documents.1.values.1.checked: "),
    (saved(notes=[{"comment": "x", "page": 0}]), "documents.1.notes.1.page: "),
    (saved(notes=[{"comment": "x", "page": 1, "point": [1, "2"]}]), "documents.1.notes.1.point"),
    (saved(sha256="0" * 64), "is a review of another version of tie.txt"),
    (saved(sha256="0" * 64, path="other.txt"), "holds no review of "),
]
"""Each with the start of the complaint, which is the same from the command and from the desk."""

ROWS = {"b": "20", "h": "30", "A": "900", "P": "90", "k": "1.7"}


def box(symbol):
    """Where `pdf` prints a row's number."""
    top = 100 + 20 * list(ROWS).index(symbol)
    return (200, top, 220, top + 10)


def pdf(**options):
    file = io.BytesIO()
    canvas = Canvas(file, pagesize=(600, 800), invariant=True, **options)
    canvas.setFont("Helvetica", 11)
    for symbol, digits in ROWS.items():
        canvas.drawString(160, 800 - box(symbol)[3] + 1, f"{symbol} =")
        canvas.drawString(200, 800 - box(symbol)[3] + 1, digits)
    canvas.save()
    return file.getvalue()


def value(symbol, number, status="input", page=1, **fields):
    location = Location(page=page, bbox=box(symbol) if symbol in ROWS else None)
    fields = {"label": "", "unit": "mm", "printed": f"{number:g}", "location": location} | fields
    return Value(symbol=symbol, value=number, status=status, **fields)


def finding(**fields):
    usual = {
        "rule": "arithmetic.mismatch",
        "severity": "error",
        "message": "Area A is printed as 900 mm²; b × h gives 600 mm².",
        "value": 900,
        "expected": 600,
        "unit": "mm²",
        "location": Location(page=1, bbox=box("A")),
        "working": ("A = 20 mm × 30 mm",),
        "cause": "900 is h × h.",
        "effect": "σ rises to 150 MPa.",
        "subject": 2,
    }
    return Finding(**usual | fields)


def remark(**fields):
    usual = {"rule": "labels.reused", "severity": "warning", "message": "k names two things.", "location": Location()}
    return Finding(**usual | fields)


def raw(**fields):
    """A document as the engine hands it over."""
    usual = {
        "path": "bar.pdf",
        "sha256": hashlib.sha256(pdf()).hexdigest(),
        "pages": 1,
        "coverage": Coverage(inputs=2, verified=1, mismatch=1, unchecked=1),
        "values": (
            value("b", 20, label="Width"),
            value("h", 30, label="Depth"),
            value("A", 900, "mismatch", recomputed=600, inputs=(0, 1), mathml="<math><mi>b</mi><mi>h</mi></math>"),
            value("P", 90, "verified", unit="kN", recomputed=90, inputs=(2,)),
            value("k", 1.7, "unchecked", unit=None, reason="read from a chart"),
        ),
        "findings": (finding(), remark()),
        "checks": (
            Check(
                name="Tension",
                demand=75,
                capacity=90,
                unit="kN",
                margin=1.2,
                corrected_margin=0.8,
                stated="pass",
                verdict="fail",
                location=Location(page=1),
                values=(3,),
            ),
        ),
    }
    return DocumentReport(**usual | fields)


def document(waivers=(), **fields):
    return apply_policy(raw(**fields), Settings(), waivers)


def report(*unreadable, **fields):
    return Report(documents=(document(**fields),), unreadable=unreadable)


def hostile_report():
    """Every text that a document can supply is an attack on some output."""
    where = Location(heading=HOSTILE, quote=HOSTILE)
    texts = {"message": HOSTILE, "working": (HOSTILE,), "cause": HOSTILE, "effect": HOSTILE}
    return report(
        path=HOSTILE,
        values=(value(HOSTILE, 1, "unchecked", label=HOSTILE, unit=HOSTILE, reason=HOSTILE, section=HOSTILE),),
        findings=(finding(**texts, subject=0, location=where, related=(Related(message=HOSTILE, location=where),)),),
        checks=(Check(name=HOSTILE, demand=1, unit=HOSTILE, verdict="pass", location=where),),
        not_read=(NotRead(kind="note", reason=HOSTILE, location=where),),
    )


def fragile_work(job):
    """For a worker process, which a crash in a native library would end in just this way."""
    if "fatal" in job.source.name:
        os._exit(9)
    return DocumentReport(path=job.source.name)
