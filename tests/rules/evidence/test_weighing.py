"""A disagreement is a finding only where its reading is sound, or the document bears the guesses out."""

import pytest

from auditor.cli import main
from auditor.run.assembly import audit_bytes
from parsers.model.evidence import Parsed
from rules.evidence.inferences import Inferred
from rules.evidence.weighing import Support, Tally, weigh

HEAD, CUT = Parsed.COLUMN_HEAD.of(), Parsed.LEFT_AFTER.of()


@pytest.mark.parametrize(
    ("guesses", "tally", "supports", "stands"),
    [
        ((), Tally(), [], True),
        (HEAD, Tally(), [], False),
        (HEAD, Tally(holds=4, fails=1), [], True),
        (HEAD, Tally(), [Support.NEAR], True),
        (HEAD, Tally(holds=1, fails=6), [Support.NEAR], False),
        (HEAD, Tally(fails=6), [Support.SAME_SLIP], True),
        (HEAD + Inferred.FAR_OFF.of(), Tally(holds=4, fails=1), [], False),
        (CUT, Tally(), [Support.NEAR, Support.DIMENSION], False),
        (CUT, Tally(), [Support.USED_LATER], True),
        (Inferred.FAR_LETTER.of("d"), Tally(), [], True),
        (Inferred.FAR_LETTER.of("d") + Inferred.FAR_OFF.of(), Tally(), [], False),
        (Inferred.ORDERS_OFF.of(), Tally(), [Support.SCALE], True),
        (Parsed.UNKNOWN_UNIT.of("zz"), Tally(holds=9), list(Support), False),
    ],
)
def test_the_decision(guesses, tally, supports, stands):
    assert weigh(guesses, lambda _: tally, supports).stands is stands


def audited(text):
    return audit_bytes(text.encode(), "case.md")


def alarms(report):
    return [f for f in report.findings if f.severity != "info" and not f.rule.startswith("document.")]


def table(head, rows):
    lines = "".join(f"| {' | '.join(map(str, row))} |\n" for row in rows)
    return f"| F (kN) | e (m) | {head} |\n|---|---|---|\n{lines}"


def test_a_head_that_gives_the_other_rows_is_borne_out():
    report = audited(table("M = F × e (kN·m)", [(12, 0.5, 6.0), (18, 1.5, 27.0), (22, 2.5, 31.0), (31, 3.0, 93.0)]))
    (finding,) = alarms(report)
    assert (finding.value, finding.expected) == (31, 55)
    assert ("owner", "borne out") in [(ground.step, ground.basis) for ground in finding.evidence]


def test_a_head_that_fails_in_every_row_is_dropped_without_a_word():
    report = audited(table("y = e/2", [(12, 0.5, 7.3), (18, 1.5, 2.9), (22, 2.5, 41.0), (31, 3.0, 0.17)]))
    assert (len(report.values), alarms(report), report.withheld) == (12, [], ())


def test_one_slip_in_every_row_is_one_finding():
    rows = [(force, 2.0, f"{force * 2 * 0.8:.1f}") for force in (11, 17, 23, 35, 48)]
    (finding,) = alarms(audited(table("M = F × e (kN·m)", rows)))
    assert "4 more places" in finding.message
    assert {finding.location.line} | {place.location.line for place in finding.related} == {3, 4, 5, 6, 7}


CUT_SHORT = "Beam weight = 3 × 14 = 42 kN\n\nLift load = most of 6 × 7 = 37.8 kN\n"


def test_a_formula_with_something_left_over_leaves_its_value_unchecked():
    report = audited(CUT_SHORT)
    value = report.values[-1]
    assert (alarms(report), value.status) == ([], "unchecked")
    assert "start of the formula" in value.reason
    assert "gives 42" in value.reason


def test_the_reading_shows_why_a_disagreement_was_not_reported(tmp_path, capsys):
    (tmp_path / "lift.md").write_text(CUT_SHORT, encoding="utf-8")
    assert main([str(tmp_path / "lift.md"), "--isolated", "--show", "reading"]) == 0
    assert "Why not: the start of the formula is unclear." in capsys.readouterr().out


def test_a_later_step_that_uses_the_recomputed_value_bears_the_reading_out():
    text = "Lift load, W = most of 6.5 × 7.3 = 37.8 kN\n\nEach of two slings, T = 47.45 / 2 = 23.7 kN\n"
    assert [finding.value for finding in alarms(audited(text))] == [37.8]


def test_a_page_on_which_most_attempts_disagree_is_remarked_on_once():
    sums = ["12 + 19 = 47.3", "3.1 × 44 = 97.7", "81 / 7 = 19.13", "5.5 × 6.2 = 21.87", "230 - 41 = 113.9"]
    report = audited("\n\n".join(f"x{number} = {text}" for number, text in enumerate(sums)))
    assert (alarms(report), report.coverage.unchecked) == ([], 5)
    assert sum("misread" in part.reason for part in report.not_read) == 1


def test_a_critical_needs_every_step_sound():
    body = "Load, P = 60 kN\nStress, f = P/A = 88 MPa\nAllowable stress, Fa = 110 MPa\nf < Fa OK\n"
    sound = f"# Tie\nArea, A = 500 mm²\n{body}"
    guessed = f"# Post\nArea, A = 900 mm²\n# Strap\nArea, A = 500 mm²\n# Tie\n{body}"
    assert [[f.severity for f in alarms(audited(text))] for text in (sound, guessed)] == [["critical"], ["error"]]
