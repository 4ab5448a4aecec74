"""A depth, a thickness, an area or another size is below zero.

A subtraction is the wrong way round, or takes away more than there is. Only the first such value of a chain is
reported. Offsets, levels, changes and deductions may be negative, and are left alone.

Faulty:

    Overall depth, h = 40 mm
    Cover to the bars, c = 50 mm
    Effective depth, d = h − c = -10 mm

Sound:

    Overall depth, h = 400 mm
    Cover to the bars, c = 50 mm
    Effective depth, d = h − c = 350 mm
"""

from collections.abc import Iterator

from parsers.model.units import LENGTH
from rules.context.tolerances import LABEL_LENGTH
from rules.findings.phrasing import inputs_of, is_printed_as, working
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.knowledge.roles import has_role
from rules.knowledge.word_lists import MECHANICS_WORDS


@rule("mechanics.negative-size", Severity.ERROR)
def negative_size(review: Review) -> Iterator[Finding]:
    statements = review.calculation.statements
    for entry in review.ledger:
        statement, trial = entry.statement, entry.trial
        if (statement.value or 0) >= 0 or not statement.unit or entry.status == "mismatch":
            continue
        # A dash before a number in a sentence is seldom a minus, and a table's rows may be deductions.
        if statement.form in ("prose", "table") or not (trial or statement.form == "row" or statement.symbol):
            continue
        label = statement.label[-LABEL_LENGTH:]
        is_length = statement.kind == LENGTH and MECHANICS_WORDS.says(label, "geometry.sizes")
        is_property = has_role(statement, "area", "inertia") and MECHANICS_WORDS.named(label, "quantities")
        is_net_area = is_property and label.lower().startswith("net")
        if not (is_length or is_property) or (MECHANICS_WORDS.says(label, "geometry.signed") and not is_net_area):
            continue
        if trial and any((statements[index].value or 0) < 0 for index in trial.derivation.inputs):
            continue
        yield Finding(
            f"{is_printed_as(statement)}. A size cannot be negative.",
            statement,
            working=working(statement, trial, review.ledger) if trial and trial.agrees else (),
            related=inputs_of(trial, statements) if trial else (),
        )
