import io
import re

import pytest
from openpyxl import Workbook

from auditor.formats.desk.typesetting import as_typed, digits_of, typeset
from tests.auditor.samples import HOSTILE, value
from tests.parsers.readers.native.notebooks import code, latex, markdown, notebook
from tests.parsers.readers.native.worksheets import WRITERS


def package(run, name):
    page = run(name, "--format", "html").out
    return page[page.index('<div class="paper">') : page.index("</main>")]


def bracketed(html):
    """The text, with each mark in square brackets."""
    return re.sub("<[^>]+>", "", re.sub(r'<a class="mark[^>]*>(.*?)</a>', r"[\1]", html))


@pytest.mark.parametrize(
    ("symbol", "printed", "line"),
    [
        ("A", "600", "A = 600 mm × 1 = [600] mm"),
        ("A", "600", "A = 1 × 600 = [600] mm ≤ 600 mm"),
        ("b", "5", "a = 5 m, b = [5] m"),
        ("n", "2", "x_2 = 12.2, 2.5 and 1,2; n = [2]"),
        ("M", "-4.5", "M = 3 - 7.5 = [-4.5] kNm"),
        ("I", "1.2e6", "I = [1.2]×10^{6} mm^{4}"),
        ("U", "0.5", "U={0.5/1}=[0.5]"),
    ],
)
def test_the_mark_goes_on_the_result_and_not_on_an_operand(symbol, printed, line):
    _, start, end = digits_of(value(symbol, 0, printed=printed), re.sub(r"[\[\]]", "", line), ())
    assert (start, end) == (line.index("["), line.index("]") - 1)


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("F_{y}^{2}", "F<sub>y</sub><sup>2</sup>"),
        ("{{a+b}/2}", "<fraction><span>a+b</span><unseen>/</span><span>2</span></span>"),
        ("sqrt(a(b))", "√<root>a(b)</span>"),
        ("{a+b/2}", "{a+b/2}"),
        ("{a/} {} x_{1 sqrt(2", "{a/} {} x_{1 sqrt(2"),
        ("{" * 3000 + "}" * 3000, "{" * 3000 + "}" * 3000),
    ],
    ids=range(6),
)
def test_notation_is_typeset_and_the_rest_is_left_as_written(text, shown):
    assert re.sub(r'span class="(\w+)"', r"\1", typeset(text, {})) == shown


@pytest.mark.parametrize("show", [as_typed, typeset])
def test_text_stays_text(show):
    assert "&lt;script&gt;" in show(HOSTILE, {})
    assert not set(show(HOSTILE, {})) & set("\x00\x1b\u202e")


def test_plain_text_is_shown_line_for_line(write, run):
    write("a.txt", "b  =  5 m\r\n\r\nh = 5 m, A = b * h = 5 * 5 = 25 m^2\r\n")
    assert [line.strip() for line in bracketed(package(run, "a.txt")).strip().split("\n")] == [
        "1b  =  [5] m",
        "2",
        "3h = [5] m, A = b * h = 5 * 5 = [25] m^2",
    ]


def test_markup_is_shown_as_it_was_read(write, run):
    write(
        "a.html", "<html><body><h1>Bar</h1><p>b<sub>1</sub> = 4 m</p><p>c = 2 * b<sub>1</sub> = 8 m</p></body></html>"
    )
    shown = package(run, "a.html")
    assert "b<sub>1</sub>" in shown and "c = 2 * b1 = [8] m" in bracketed(shown)


def test_a_workbook_is_shown_by_its_addresses_with_its_formulas(write, run):
    book, file = Workbook(), io.BytesIO()
    cells = {"A1": "Plate", "A2": "Width", "D2": 20, "A3": "Depth", "D3": 30, "A5": "Area", "D5": "=D2*D3"}
    for address, content in cells.items():
        book.active[address] = content
    book.create_sheet("Notes!")["B2"] = "None"
    book.save(file)
    write("a.xlsx", file.getvalue())
    shown = package(run, "a.xlsx")
    assert bracketed(shown).split()[-9:] == [
        *("Sheet", "AD", "1Plate", "2Width[20]", "3Depth[30]", "5Area[600]"),
        *("Notes!", "B", "2None"),
    ]
    assert 'data-place="cell Sheet!D5" title="=D2*D3"' in shown


@pytest.mark.parametrize("name", WRITERS)
def test_a_worksheet_is_shown_with_its_stored_results(write, run, name):
    write(name, WRITERS[name]("b_w := 20\nh := 30\nA := b_w * h → 600"))
    shown = package(run, name)
    assert "b<sub>w</sub>" in shown
    assert re.search(r"h := \[30\]\s+A := bw.h = \[600\]", bracketed(shown))


def test_a_notebook_is_shown_by_its_cells(write, run):
    write("a.ipynb", notebook(markdown("# Bar"), code(1, latex("b &= 20", r"c &= 2 \cdot b = 40"))))
    assert re.search(r"1Bar\s+2b ?= ?\[20\]\s+2c.*\[40\]", bracketed(package(run, "a.ipynb")))
