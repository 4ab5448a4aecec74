import io

import pytest
from rich.text import Text

from auditor import __version__
from auditor.formats import terminal
from auditor.formats.screen_choice import screen_for
from auditor.model.report import NOTICE, Check, Location, NotRead, Reading, Unreadable
from tests.auditor.samples import hostile_report, report


class Console(io.TextIOWrapper):
    def isatty(self):
        return True


def on_console(shown, encoding="utf-8"):
    file = Console(io.BytesIO(), encoding=encoding)
    terminal.show(shown, ["all"], screen_for(file))
    file.flush()
    return file.buffer.getvalue().decode(encoding)


def test_a_finding_reads_as_a_remark():
    assert (
        "error  arithmetic.mismatch  bar.pdf, page 1\n"
        "  Area A is printed as 900 mm²; b × h gives 600 mm².\n"
        "  A = 20 mm × 30 mm\n"
        "  Likely cause: 900 is h × h.\n"
        "  Effect: σ rises to 150 MPa.\n"
    ) in terminal.plain_text(report())


def test_the_summary_and_the_imprint():
    text = terminal.plain_text(report())
    assert "Failed: 1 error, 1 warning.\n1 verified, 1 mismatched, 1 unchecked (66 % of 3 results checked)" in text
    assert all(part in text for part in (__version__, NOTICE, report().documents[0].sha256))


def test_the_table_of_checks():
    row = next(line for line in terminal.plain_text(report()).splitlines() if "Tension" in line)
    assert " ".join(row.split()) == "Tension 75 kN 90 kN 1.20 0.80 FAILS, stated to pass page 1"


def test_a_long_table_of_checks_keeps_the_closest():
    checks = [Check(name=f"case-{n}.", margin=40 - n, verdict="pass", location=Location()) for n in range(30)]
    assert "case-29." in terminal.plain_text(report(checks=checks))
    assert "case-0." not in terminal.plain_text(report(checks=checks))
    assert "case-0." in terminal.plain_text(report(checks=checks), ["checks"])


def test_a_margin_just_short_of_one_does_not_round_up_to_it():
    check = Check(name="Shear", margin=0.9996, verdict="fail", location=Location())
    assert "0.999" in terminal.plain_text(report(checks=[check]))


@pytest.mark.parametrize(("section", "text"), [("unchecked", "read from a chart"), ("reading", "page 3  W = b*h^2/6")])
def test_sections_appear_on_request(section, text):
    shown = report(readings=[Reading(text="W = b*h^2/6", location=Location(page=3))])
    assert text not in terminal.plain_text(shown)
    assert text in terminal.plain_text(shown, [section])


def test_what_was_not_read_is_always_said():
    scans = [NotRead(kind="page", reason="no text", location=Location(page=page)) for page in (2, 3, 4, 7)]
    text = terminal.plain_text(report(Unreadable(path="b.pdf", reason="it is empty"), pages=8, not_read=scans))
    assert "Not read (pages 2-4, 7): no text." in text
    assert "Incomplete: 1 error, 1 warning; 1 file could not be read." in text


def test_a_documents_text_stays_text():
    text = terminal.plain_text(hostile_report(), ["all"])
    assert "[bold red]x[/]" in text
    assert not any(part in text for part in ("\x1b", "\x00", "\u202e", "::error", "##["))


def test_colour_follows_no_color(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    assert "31m" in on_console(report())
    monkeypatch.setenv("NO_COLOR", "1")
    assert "31m" not in on_console(report())


def test_a_narrow_console_is_not_overrun(monkeypatch):
    monkeypatch.setenv("COLUMNS", "40")
    monkeypatch.setenv("TERM", "xterm")
    lines = Text.from_ansi(on_console(report())).plain.splitlines()
    assert max(map(len, lines)) <= 40
    assert "margin: 1.20" in " ".join(" ".join(lines).split())


def test_a_console_without_greek_gets_it_spelled_out():
    text = on_console(report(), "ascii")
    assert "sigma rises" in text
    assert "900 mm^2; b x h" in text
