import io
import sys

from auditor.cli.progress import run_with_progress
from auditor.config.sources import file_source
from auditor.run.jobs import plan_jobs, run_job


class Terminal(io.StringIO):
    encoding = "utf-8"

    def isatty(self):
        return True


def job_for(folder):
    path = folder / "loads.txt"
    path.write_text("".join(f"P_{number} = {number} kN\n" for number in range(1, 151)), encoding="utf-8")
    return plan_jobs([file_source(path)], {}, isolated=True)[0]


def test_each_stage_of_one_file_is_told_and_the_report_is_the_same(tmp_path):
    job, told = job_for(tmp_path), []
    assert run_job(job, told.append) == run_job(job)
    assert told == [
        "reading the file",
        "reading the lines",
        "reading the lines (100 so far)",
        "checking the values",
        "checking the values (100 so far)",
        "applying the rules",
        "writing the report",
        "writing the report (100 so far)",
    ]


def test_progress_is_shown_on_a_terminal_and_nowhere_else(tmp_path, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("COLUMNS", "400")
    terminal, file = Terminal(), io.StringIO()
    for stream in (terminal, file):
        monkeypatch.setattr(sys, "stderr", stream)
        run_with_progress([job_for(tmp_path)], None)
    assert "loads.txt: writing the report" in terminal.getvalue()
    assert file.getvalue() == ""
