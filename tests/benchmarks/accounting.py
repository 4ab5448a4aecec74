"""Lists the numbers after an equals sign that a report has no trace of.

    python -m tests.benchmarks.accounting FILE...

A number is accounted for if it is a value in the ledger, stands in a formula or a check that was read, or is on a line
or page that `not_read` names. Exits with 1 if any is lost.
"""

import re
import sys
from collections import defaultdict
from pathlib import Path

from auditor.run.assembly import audit_bytes
from parsers.interpret.interpreter import interpret
from parsers.notation.rendering import text_of
from parsers.readers.dispatch import read
from parsers.support.errors import ReadError

AFTER_EQUALS = re.compile(r"(?<![<>!=])[=≈]\s*[-−]?([0-9]+)")


def lost_numbers(data, name):
    report, calculation = audit_bytes(data, name), interpret(read(data, name))
    texts = defaultdict(list)
    for location, text in (
        *((value.location, value.printed) for value in report.values),
        *((reading.location, reading.text) for reading in report.readings),
        *((c.place, f"{text_of(c.left)} {text_of(c.right)}") for c in calculation.comparisons),
        *((s.place, text_of(s.cap[1])) for s in calculation.statements if s.cap),
        *((s.place, s.printed) for s in calculation.statements if s.defines_unit),
    ):
        texts[location.page].append(text)
    # A formula may run over the foot of its page.
    known = {page: " ".join([*own, *texts.get((page or 0) + 1, ())]) for page, own in texts.items()}
    noted = {
        part.location.page for part in report.not_read if "could not be read" in part.reason or part.kind == "page"
    }
    return [
        f"{passage.place.page or passage.place.line or passage.place.cell}: {match[1]} in {passage.text[:120]!r}"
        for passage in calculation.passages
        if passage.place.page not in noted
        for match in AFTER_EQUALS.finditer(passage.text)
        if match[1] not in known.get(passage.place.page, "")
    ]


def main(paths):
    total = 0
    for path in map(Path, paths):
        try:
            lost = lost_numbers(path.read_bytes(), path.name)
        except ReadError as error:
            lost = [str(error)]
        total += len(lost)
        if lost:
            print(path.name, *lost, sep="\n    ")
    print(f"{total} numbers lost in {len(paths)} files")
    return int(total > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
