from tests.auditor.samples import RIGHT, WRONG

UNKNOWN = ["e = q_1 * r_1 = 7.3 mm\n", "V = q_2 * r_2 = 41.5 kN\n"]


def test_a_package_that_is_mostly_unchecked_is_not_said_to_pass(run, write):
    write("a.txt", RIGHT + "".join(UNKNOWN))
    result = run("a.txt")
    assert "Mostly unchecked: only 1 of 3 results could be checked; no findings." in result.out
    assert "Passed" not in result.out
    assert result.code == 0


def test_half_of_the_results_checked_is_a_pass(run, write):
    write("a.txt", RIGHT + UNKNOWN[0])
    assert "Passed: no findings.\n1 verified, 0 mismatched, 1 unchecked" in run("a.txt").out


def test_a_failure_says_too_that_little_was_checked(run, write):
    write("a.txt", WRONG + "".join(UNKNOWN))
    assert "Failed: 1 error; only 1 of 3 results could be checked." in run("a.txt").out


def test_a_mostly_unchecked_report_may_be_written_over(run, write):
    write("a.txt", RIGHT + "".join(UNKNOWN))
    assert [run("a.txt", "-o", "report.txt").code for _ in range(2)] == [0, 0]
