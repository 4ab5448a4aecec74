"""Alters each verified result of some documents by 10 %, one at a time, and counts those that then get a finding.

    python -m tests.benchmarks.alterations [--at-least SHARE] [--sample N] FILE...

The number is changed in the document as it was read, so this works on a PDF too. A result whose printed digits
cannot show the change, such as 0 or 2, is left out. Each alteration costs a whole audit, so `--sample` takes N from a
file, and fewer from a very large one; the choice is seeded. Exits with 1 if an altered value is still verified, or if
less than SHARE of them get a warning or worse.
"""

import argparse
import random
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path

from parsers.interpret.interpreter import interpret
from parsers.model.numbers import shown
from parsers.readers.dispatch import read
from rules.engine.judgement import judge
from rules.findings.phrasing import mention
from rules.findings.rule import Severity

LARGE = 500
"""Statements, beyond which the sample shrinks in proportion."""
LEAST_SAMPLE = 3


def altered(number, factor):
    """None where the digits cannot show it."""
    step = number.step or 1 / 64
    value = round(number.value * factor / step) * step
    if not number.value or abs(value / number.value - factor) > 0.025 or abs(value - number.value) < 1.5 * step:
        return None
    return replace(number, value=value, text=shown(value, 8))


def outcome(calculation, statement):
    """One of "reported", "verified" and "unreported"."""
    judgement = judge(calculation)
    for finding in judgement.findings:
        is_folded = mention(statement) in finding.related and "more places" in finding.message
        if finding.severity is not Severity.INFO and (finding.subject is statement or is_folded):
            return "reported"
    return "verified" if judgement.review.ledger[statement].status == "verified" else "unreported"


def outcomes(path, sample=None):
    """What became of each alteration, and its description."""
    calculation = interpret(read(path.read_bytes(), path.name))
    verified = [entry.statement for entry in judge(calculation).review.ledger if entry.status == "verified"]
    changes = [(s, number) for s in verified for factor in (1.1, 0.9) if (number := altered(s.number, factor))]
    if sample:
        size = max(LEAST_SAMPLE, sample * LARGE // max(LARGE, len(calculation.statements)))
        changes = random.Random(path.name).sample(changes, min(size, len(changes)))
    found = []
    for statement, number in changes:
        original, statement.number = statement.number, number
        found.append((outcome(calculation, statement), f"{statement.name}: {original.text} to {number.text}"))
        statement.number = original
    return found


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--at-least", type=float, default=1.0)
    parser.add_argument("--sample", type=int)
    options = parser.parse_args()
    kinds = []
    with ProcessPoolExecutor() as pool:
        results = pool.map(partial(outcomes, sample=options.sample), options.files)
        for path, found in zip(options.files, results, strict=True):
            kinds += [kind for kind, _ in found]
            missed = [f"{kind}: {change}" for kind, change in found if kind != "reported"]
            print(
                f"{path.name}: {len(found) - len(missed)} of {len(found)} reported", *missed, sep="\n    ", flush=True
            )
    print(f"{kinds.count('reported')} of {len(kinds)} alterations reported, {kinds.count('verified')} left verified")
    return int("verified" in kinds or not kinds or kinds.count("reported") < options.at_least * len(kinds))


if __name__ == "__main__":
    sys.exit(main())
