"""Plants slips, one at a time, in clean packages, and reports the share that is found.

    python -m tests.benchmarks.slips [--missed]

A slip counts as found if the changed value, or a result that it makes wrong, gets at least a `warning`. Its size is
the change in that value; for a stale input, the largest change that it should have made in a result that uses it.
Exits with 1 unless 98 % of the slips over 5 % are found with no false alarm.
"""

import math
import random
import sys
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial

from auditor.run.assembly import audit_bytes
from tests.packages.designs import SOUND
from tests.packages.layouts import REVERSED, sheet_pdf, sheet_text, typed_text, typeset_pdf
from tests.packages.model import SIZES, Line, changed, failing, worked

LAYOUTS = {
    "sheet.txt": sheet_text,
    "typed.md": typed_text,
    "sheet.pdf": partial(sheet_pdf, order=REVERSED, ruled=False),
    "typeset.pdf": typeset_pdf,
}
WRONG_UNITS = {
    "mm": "m",
    "in": "ft",
    "mm²": "mm",
    "in²": "in",
    "mm³": "mm²",
    "mm⁴": "mm³",
    "kN": "N",
    "lb": "kg",
    "kips": "lb",
    "kN·m": "kN",
    "kip-in": "kip-ft",
    "MPa": "kPa",
    "psi": "ksi",
    "ksi": "psi",
}
NEIGHBOURING_CELLS = (22, 8, 16, 9, 21, 10)
"""Of Table 3-4.3-1 round Category E, Service Class 2, in ksi."""
LARGE = 0.05


@dataclass(frozen=True)
class Slip:
    kind: str
    package: list
    wrong: tuple[str, ...]
    """The symbols on which a finding counts."""
    size: float


def numbers_of(package):
    return {line.symbol: line for line in package if isinstance(line, Line) and not isinstance(line.value, str)}


def retyped(kind, design, line, value):
    """Later lines follow from the wrong value, as they would in life."""
    return Slip(kind, worked(changed(design, line.symbol, value=value)), (line.symbol,), abs(value / line.number - 1))


def slips_in(design, chance):
    clean = worked(design)
    lines = numbers_of(clean)
    for line in lines.values():
        if line.formula:
            text = line.printed.replace(",", "")
            places = [at for at, digit in enumerate(text) if digit.isdigit() and text[: at + 1].strip("0.")]
            for at in places[:3]:
                digit = chance.choice([digit for digit in "123456789" if digit != text[at]])
                yield retyped("digit", design, line, float(f"{text[:at]}{digit}{text[at + 1 :]}"))
            yield retyped("decimal point", design, line, line.number * chance.choice([10, 0.1]))
            if line.unit in WRONG_UNITS:
                package = changed(clean, line.symbol, shown_unit=WRONG_UNITS[line.unit])
                yield Slip("unit", package, (line.symbol,), abs(SIZES[WRONG_UNITS[line.unit]] / SIZES[line.unit] - 1))
        elif line.role == "lookup":
            yield from (retyped("table cell", design, line, cell) for cell in NEIGHBOURING_CELLS)
        elif line.role == "material":
            yield from (retyped("material", design, line, round(line.value * k)) for k in (1.03, 1.15, 1.4))
        else:
            yield from stale_inputs(design, clean, line, chance)
    yield from failed_verdicts(design, lines)


def stale_inputs(design, clean, line, chance):
    lines = numbers_of(clean)
    for factor in (chance.uniform(0.7, 0.92), chance.uniform(1.02, 1.1)):
        value = round(line.value * factor, line.decimals)
        users = [other.symbol for other in lines.values() if line.symbol in other.names]
        if value == line.value or not users:
            continue
        others = [other for other in clean if other is not line]
        sizes = []
        for user in users:
            only = [
                *others[: clean.index(line)],
                *changed([line], line.symbol, value=value),
                *others[clean.index(line) :],
            ]
            try:
                sizes.append(
                    abs(numbers_of(worked(changed(only, user, value=None)))[user].value / lines[user].value - 1)
                )
            except ValueError:
                break
        else:
            yield Slip("stale input", changed(clean, line.symbol, shown=value), (*users, line.symbol), max(sizes))


def failed_verdicts(design, lines):
    """The load is raised until a check fails, and its OK is left standing."""
    load = next(line for line in lines.values() if not line.formula and line.unit in ("kg", "kN", "lb"))
    seen = set()
    for step in range(1, 200):
        package = worked(changed(design, load.symbol, value=round(load.value * 1.02**step)))
        for line in failing(package):
            values, (_, limit) = numbers_of(package), line.limit.split()
            other = values[limit].value * SIZES[values[limit].unit] if limit in values else float(limit)
            size = math.exp(abs(math.log(line.value * SIZES[line.unit] / other))) - 1
            if (line.symbol, size > LARGE) not in seen:
                seen.add((line.symbol, size > LARGE))
                yield Slip("verdict", package, (line.symbol,), size)


def alarms(package, layout):
    report = audit_bytes(LAYOUTS[layout](package), layout)
    return [finding for finding in report.findings if finding.severity != "info"]


def is_found(slip, layout):
    values = {numbers_of(slip.package)[symbol].number for symbol in slip.wrong}
    return any(finding.value in values for finding in alarms(slip.package, layout))


def measure(name, layout):
    """The false alarms on the clean package, and each slip with whether it was found."""
    design = SOUND[name]
    assert not failing(worked(design))
    planted = [slip for slip in slips_in(design, random.Random(name)) if slip.size > 0]
    return [f.message for f in alarms(worked(design), layout)], [(slip, is_found(slip, layout)) for slip in planted]


def main(arguments):
    cases = [(name, layout) for name in SOUND for layout in LAYOUTS]
    with ProcessPoolExecutor() as pool:
        outcomes = dict(zip(cases, pool.map(measure, *zip(*cases, strict=True)), strict=True))
    tally, smallest, false = defaultdict(lambda: [0, 0]), defaultdict(lambda: math.inf), []
    for (name, layout), (noise, results) in outcomes.items():
        false += [f"{name} {layout}: {message}" for message in noise]
        for slip, found in results:
            for key in ((slip.kind, layout.endswith(".pdf")), ("all", layout.endswith(".pdf"))):
                tally[key][0] += found and slip.size > LARGE
                tally[key][1] += slip.size > LARGE
                smallest[key[0]] = min(smallest[key[0]], slip.size if found else math.inf)
            if "--missed" in arguments and not found and slip.size > LARGE:
                line = numbers_of(slip.package)[slip.wrong[0]]
                print(f"missed: {name} {layout}, {slip.kind}: {line.symbol} = {line.printed} {line.printed_unit}")
    print("| Slip | Text, over 5 % | PDF, over 5 % | Smallest found |\n|---|---|---|---|")
    for kind in sorted(smallest, key=lambda kind: kind == "all"):
        shares = [f"{tally[kind, pdf][0]} of {tally[kind, pdf][1]}" for pdf in (False, True)]
        print(f"| {kind} | {' | '.join(shares)} | {smallest[kind] * 100:.1f} % |")
    found, planted = (sum(tally["all", pdf][at] for pdf in (False, True)) for at in (0, 1))
    print(f"\n{found / planted:.1%} found; {len(false)} false alarms on {len(cases)} clean packages", *false, sep="\n")
    return int(found < 0.98 * planted or bool(false))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
