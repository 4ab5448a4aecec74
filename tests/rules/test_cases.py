"""Runs the cases in `cases/*.toml`. Beside the keys that `case_runner` describes, a case may have:

suffix     the file type, ".md" unless given
standards  as with --standard
"""

from pathlib import Path

import pytest

from auditor.run.assembly import audit_bytes
from tests.rules.case_runner import assert_needs_its_text, cases_in, run_case

CASES = cases_in(*sorted((Path(__file__).parent / "cases").glob("*.toml")))
OPTIONS = ("suffix", "standards")


def audit(text, case):
    return audit_bytes(text.encode(), "case" + case.get("suffix", ".md"), standards=case.get("standards", ()))


@pytest.mark.parametrize("case", CASES)
def test_case(case):
    run_case(case, audit, OPTIONS)


@pytest.mark.parametrize("case", CASES)
def test_no_case_passes_without_its_text(case):
    assert_needs_its_text(case, audit, OPTIONS)


def test_a_case_that_only_expects_silence_is_refused():
    with pytest.raises(AssertionError, match="must prove that it was read"):
        run_case({"name": "silent", "text": "b = 20 mm", "findings": []}, audit, OPTIONS)
