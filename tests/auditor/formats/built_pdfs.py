"""PDFs written object by object, so that a test decides their structure."""

import io
import struct
import zlib

from pypdf import PdfWriter

LINES = ("Width, b = 20 mm", "Depth, h = 30 mm", "Area, A = b * h = 900 mm^2", "Half width, c = b / 2 = 10 mm")


def objects(catalogue="", page="", unit=1, more=()):
    """One page of 600 by 800 points, with a wrong result and a right one. `more` is numbered from 6."""
    text = "".join(f"BT /F 12 Tf 100 {700 - 30 * row} Td ({line}) Tj ET\n" for row, line in enumerate(LINES))
    text = f"{1 / unit:.6f} 0 0 {1 / unit:.6f} 0 0 cm\n{text}"
    page += f" /UserUnit {unit}" if unit != 1 else ""
    return [
        f"<< /Type /Catalog /Pages 2 0 R {catalogue} >>",
        f"<< /Type /Pages /Kids [3 0 R] /Count 1 /MediaBox [0 0 {600 / unit} {800 / unit}] >>",
        f"<< /Type /Page /Parent 2 0 R /Contents 4 0 R /Resources << /Font << /F 5 0 R >> >> {page} >>",
        f"<< /Length {len(text)} >>\nstream\n{text}\nendstream",
        "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>",
        *more,
    ]


def with_table(bodies, trailer="", before=b""):
    """The offsets count `before`."""
    data, rows = before + b"%PDF-1.7\n", "0000000000 65535 f \n"
    for number, body in enumerate(bodies, 1):
        rows += f"{len(data):010} 00000 n \n"
        data += f"{number} 0 obj\n{body}\nendobj\n".encode()
    size = len(bodies) + 1
    end = f"xref\n0 {size}\n{rows}trailer\n<< /Size {size} /Root 1 0 R {trailer} >>\nstartxref\n{len(data)}\n%%EOF"
    return data + end.encode()


def with_streams(bodies, trailer=""):
    """Every dictionary is compressed in an object stream, and the cross-references are a stream too."""
    holder = len(bodies) + 1
    data, rows, heads, packed = b"%PDF-1.7\n", [(0, 0, 65535)], [], ""
    for number, body in enumerate(bodies, 1):
        if body.endswith("endstream"):
            rows.append((1, len(data), 0))
            data += f"{number} 0 obj\n{body}\nendobj\n".encode()
        else:
            rows.append((2, holder, len(heads)))
            heads.append(f"{number} {len(packed)} ")
            packed += f"{body}\n"

    def stream(number, entries, content):
        return (
            f"{number} 0 obj\n<< {entries} /Length {len(content)} >>\nstream\n".encode()
            + content
            + b"\nendstream\nendobj\n"
        )

    head = "".join(heads)
    rows.append((1, len(data), 0))
    entries = f"/Type /ObjStm /N {len(heads)} /First {len(head)} /Filter /FlateDecode"
    data += stream(holder, entries, zlib.compress((head + packed).encode()))
    rows.append((1, len(data), 0))
    entries = f"/Type /XRef /W [1 4 2] /Size {len(rows)} /Root 1 0 R {trailer}"
    index = stream(holder + 1, entries, b"".join(struct.pack(">BIH", *row) for row in rows))
    return data + index + b"startxref\n%d\n%%%%EOF\n" % len(data)


def encrypted(data, *passwords, **options):
    writer = PdfWriter(clone_from=io.BytesIO(data))
    writer.encrypt(*passwords, **options)
    file = io.BytesIO()
    writer.write(file)
    return file.getvalue()
