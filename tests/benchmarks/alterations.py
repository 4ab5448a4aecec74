"""Alters each verified result of some documents by 10 %, one at a time, and counts those that then get a finding.

    python -m tests.benchmarks.alterations FILE...

The number is changed in the document as it was read, so this works on a PDF too. A result whose printed digits
cannot show the change, such as 0 or 2, is left out. Exits with 1 if any alteration goes unreported.
"""

import sys
from dataclasses import replace
from pathlib import Path

from parsers.interpret.interpreter import interpret
from parsers.model.numbers import shown
from parsers.readers.dispatch import read
from rules.engine.judgement import judge


def altered(number, factor):
    """None where the digits cannot show it."""
    step = number.step or 1 / 64
    value = round(number.value * factor / step) * step
    if not number.value or abs(value / number.value - factor) > 0.025 or abs(value - number.value) < 1.5 * step:
        return None
    return replace(number, value=value, text=shown(value, 8))


def unreported(path):
    """How many alterations were made, and those that got no finding."""
    calculation = interpret(read(path.read_bytes(), path.name))
    verified = [entry.statement for entry in judge(calculation).review.ledger if entry.status == "verified"]
    made, missed = 0, []
    for statement in verified:
        original = statement.number
        for factor in (1.1, 0.9):
            if number := altered(original, factor):
                made += 1
                statement.number = number
                if not any(finding.subject is statement for finding in judge(calculation).findings):
                    missed.append(f"{statement.name}: {original.text} to {number.text}")
                statement.number = original
    return made, missed


def main(paths):
    total = 0
    for path in map(Path, paths):
        made, missed = unreported(path)
        total += len(missed)
        print(f"{path.name}: {made - len(missed)} of {made} alterations reported", *missed, sep="\n    ")
    return int(total > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
