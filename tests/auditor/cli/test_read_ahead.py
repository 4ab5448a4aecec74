import multiprocessing
import time

from auditor.cli.read_ahead import reading_ahead
from auditor.run.assembly import audit_bytes
from tests.parsers.readers.pdf.typeset import Sheet


def plates(count):
    sheet = Sheet()
    for number in range(1, count + 1):
        for at, line in enumerate([f"b = {10 * number} mm", "d = 20 mm", f"A = b * d = {200 * number} mm^2"]):
            sheet.text(60, 300 + 24 * at + 90 * (number % 4), line, size=12)
        if number < count:
            sheet.canvas.showPage()
    return sheet.pdf()


def until_workers_end():
    deadline = time.monotonic() + 120
    while multiprocessing.active_children() and time.monotonic() < deadline:
        time.sleep(0.02)


def test_pages_that_other_processes_read_give_the_same_report():
    data, taken = plates(7), []
    with reading_ahead(data, None, 2) as ahead:
        until_workers_end()

        def noted(number, typed):
            taken.append(page := ahead(number, typed))
            return page

        shared = audit_bytes(data, "plates.pdf", ahead=noted)
    assert shared == audit_bytes(data, "plates.pdf")
    assert shared.coverage.verified == 7
    # Each worker read its first page, 7 or 6, before it knew that the document is typed.
    assert [page.number for page in taken if page] == [2, 3, 4, 5]


def test_a_worker_that_dies_or_cannot_open_the_file_costs_nothing(capfd):
    data = plates(3)
    with reading_ahead(data, None, 1) as ahead:
        (worker,) = multiprocessing.active_children()
        worker.kill()
        assert audit_bytes(data, "plates.pdf", ahead=ahead).coverage.verified == 3
    with reading_ahead(b"%PDF-1.7 and no more", None, 1) as ahead:
        until_workers_end()
        assert ahead(2, True) is None
    assert (multiprocessing.active_children(), capfd.readouterr().err) == ([], "")
