"""The kinds of rule that speak of rulings: equation, lookup, cap, range and numbering."""

from collections.abc import Iterator

from parsers.model.expression import Call
from parsers.notation.rendering import text_of
from parsers.support.records import replace
from rules.checks.check import assess, printed_amounts
from rules.evaluate.tolerances import SLIGHT
from rules.evidence import inferences
from rules.findings.disagreements import disagreement
from rules.findings.phrasing import amount, how_far, is_printed_as, mention
from rules.findings.rule import Finding, Severity
from rules.findings.tolerances import MAX_RELATED
from rules.packs.application import Application, Ruling
from rules.packs.inputs import is_chosen
from rules.packs.model import UNSTATED, Choice, Equation, Quantity, RuleEntry, Table
from rules.packs.ranges import Breach
from rules.packs.recognition import numbers_in
from rules.packs.tolerances import MAX_CELLS_NAMED


def as_sourced(finding: Finding, recalled: bool) -> Finding:
    return replace(finding, guesses=finding.guesses + inferences.recalled(recalled))


def _as_ruled(finding: Finding, ruling: Ruling) -> Finding:
    """The pack knows which side is safe, where a label may not show it."""
    quantity, is_low = ruling.meaning.quantity, abs(ruling.forms.subject.value or 0) < abs(finding.expected or 0)
    if quantity.side and is_low == (quantity.side == "capacity"):
        finding = replace(finding, at_most=Severity.WARNING)
    elif quantity.side or quantity.accept:
        finding = replace(finding, unsafe=True)
    return as_sourced(finding, ruling.form.recalled)


def listing(items: list[str], word: str = "and") -> str:
    return f" {word} ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def _rulings(application: Application, entry: RuleEntry) -> Iterator[Ruling]:
    """A rule that names no quantities takes those that no other rule of its kind names."""
    rules = application.pack.rules.values()
    claimed = {name for rule in rules if rule.kind == entry.kind for name in rule.quantities}
    for value in application.ledger:
        ruling = application.rulings.get(value.statement.index)
        if not ruling or (value.status == "unchecked" and not ruling.coarse):
            continue
        if ruling.meaning.name in entry.quantities or not (entry.quantities or ruling.meaning.name in claimed):
            yield ruling


def equations(application: Application, entry: RuleEntry) -> Iterator[Finding]:
    for ruling in _rulings(application, entry):
        statement, trial = ruling.forms.subject, ruling.trial
        if not trial.faulty or ruling.form.cell:
            continue
        finding = disagreement(statement, trial, application.ledger, trial.derivation.source)
        own = application.ledger[statement].tried("formula", "substitution")
        message = finding.message
        if ruling.breach:
            message += f" The value is by {_outside(ruling.breach, application)}"
        elif own and all(other.agrees for other in own):
            message += " The value follows from the printed formula, which is not the standard's."
        cause = None if ruling.breach else _other_provision(ruling, application) or finding.cause
        yield _as_ruled(replace(finding, message=message, cause=cause), ruling)


def _outside(breach: Breach, application: Application) -> str:
    return f"{application.source(breach.provision)}, which holds only for {breach.words}."


def ranges(application: Application, entry: RuleEntry) -> Iterator[Finding]:
    for ruling, breach in application.strays.values():
        if not entry.quantities or ruling.meaning.name in entry.quantities:
            statement = ruling.forms.subject
            message = f"{is_printed_as(statement)}, by {_outside(breach, application)}"
            yield Finding(message, statement, severity=entry.severity, guesses=breach.guesses)


def _other_provision(ruling: Ruling, application: Application) -> str | None:
    """The printed value may be one that does not govern, or come from an equation that does not apply."""
    formula, printed, meaning = ruling.form.formula, ruling.forms.subject.printed, ruling.meaning
    for part in formula.arguments if isinstance(formula, Call) and formula.function in ("min", "max") else ():
        if application.tried(replace(ruling.form, formula=part), meaning, ruling.forms).trial.agrees:
            return f"{printed} is {text_of(part)}, which does not govern."
    for equation in meaning.quantity.equations:
        form = next(ruling.forms.by(equation, (meaning.name,)))
        if (equation.when or equation.provided) and application.tried(form, meaning, ruling.forms).trial.agrees:
            choices = application.pack.choices
            unmet = [
                f"the {choices[choice].title} is {listing([v for v in values if v in choices[choice].options], 'or')}"
                for choice, values in equation.when.items()
                if not set(values) & set(ruling.forms.settled(choice)) and set(values) & set(choices[choice].options)
            ]
            condition = listing(unmet or [equation.provided])
            return (
                f"{printed} is what {application.source(equation)} gives"
                + (f" where {condition}" if condition else "")
                + "."
            )
    return None


def _allowed(application: Application) -> Iterator[Finding]:
    """So close to the standard's own value that it may be a slip, though one on the safe side."""
    for ruling in application.allowed.values():
        statement, trial = ruling.forms.subject, ruling.trial
        given = amount(trial.value or 0, statement.unit, statement)
        message = (
            f"{is_printed_as(statement)}, where {trial.derivation.source} gives {given}. That is on the safe side."
        )
        yield Finding(message, statement, severity=Severity.INFO)


def lookups(application: Application, entry: RuleEntry) -> Iterator[Finding]:
    yield from () if entry.quantities else _allowed(application)
    for ruling in _rulings(application, entry):
        statement, trial, cell = ruling.forms.subject, ruling.trial, ruling.form.cell
        if not trial.faulty or not cell or trial.value is None or statement.value is None:
            continue
        found = application.cells_with(ruling)
        # A slip is along a row or down a column.
        read = [other for other in found if other[0] == cell[0] or other[1] == cell[1]] or found
        which = listing([_cell_name(other, ruling, application) for other in read[:MAX_CELLS_NAMED]], "or for")
        source, right = trial.derivation.source, amount(trial.value, statement.unit)
        message = f"{is_printed_as(statement)}" + (f", which is the cell for {which}" if read else "")
        message += f". For {_cell_name(cell, ruling, application)}, {source} gives {right}"
        choices = [axis for axis in _axes(ruling) if axis in application.pack.choices]
        places = [(axis, application.recognition.settled(axis, statement).place) for axis in choices]
        related = tuple((f"The {application.pack.choices[a].title} is given here", p) for a, p in places if p)
        message += f": {how_far(statement.value, trial.value)}."
        finding = Finding(message, statement, trial.value, related=related, trial=trial)
        for at, axis in enumerate(_axes(ruling)):
            if axis in ruling.form.assumed and axis in choices and not application.is_same_in_all(ruling):
                message += f" The {application.pack.choices[axis].title} is not stated, and no other makes it right."
                is_certain = len({other[at] for other in found}) == 1
                finding = replace(finding, message=message, at_most=finding.at_most if is_certain else Severity.WARNING)
        yield _as_ruled(finding, ruling)


def _axes(ruling: Ruling) -> tuple[str, str]:
    assert isinstance(ruling.form.provision, Table)
    return ruling.form.provision.rows, ruling.form.provision.columns


def _cell_name(cell: tuple[str, str], ruling: Ruling, application: Application) -> str:
    named: dict[str, Quantity | Choice] = {**application.pack.quantities, **application.pack.choices}
    pairs = [(named[axis].title if axis in named else axis, key) for axis, key in zip(_axes(ruling), cell, strict=True)]
    return ", ".join(f"no stated {title}" if key == UNSTATED else f"{title} {key}" for title, key in pairs if key)


def caps(application: Application, entry: RuleEntry) -> Iterator[Finding]:
    """One finding for all the values of a section that are above the cap of their equations."""
    over: dict[tuple[int, str], list[tuple[Ruling, float]]] = {}
    for ruling in _rulings(application, entry):
        statement, equation, name = ruling.forms.subject, ruling.form.provision, ruling.meaning.name
        if not (ruling.trial.agrees and isinstance(equation, Equation) and equation.cap):
            continue
        cap = ruling.forms.bound(ruling.forms.formulas.tree(equation.cap))[0]
        pair = None if cap.missing else assess(ruling.form.formula, cap.formula, printed_amounts(application.ledger))
        is_candidate = not ruling.meaning.quantity.governs or not is_chosen(statement, name, application.recognition)
        if pair and pair.margin and pair.margin < 1 - SLIGHT and is_candidate:
            over.setdefault((id(statement.section), name), []).append((ruling, pair.margin * (ruling.trial.value or 0)))
    for (first, cap_value), *others in over.values():
        rulings, statement = [first, *(ruling for ruling, _ in others)], first.forms.subject
        assert isinstance(first.form.provision, Equation)
        values = listing([f"{r.forms.subject.printed} by {r.trial.derivation.source}" for r in rulings])
        message = (
            f"The {first.meaning.quantity.title} is printed as {values}, above the cap of "
            f"{first.form.provision.cap} = {amount(cap_value, statement.unit)}. No more than the cap may be used."
        )
        yield Finding(message, statement, related=tuple(mention(ruling.forms.subject) for ruling in rulings[1:]))


def numbering(application: Application, entry: RuleEntry) -> Iterator[Finding]:
    """One finding for all the equations that are cited by the numbers of another edition."""
    edition, strays = application.recognition.edition, []
    for ruling in _rulings(application, entry) if edition else ():
        statement, provision = ruling.forms.subject, ruling.form.provision
        if provision and ruling.trial.agrees and not application.recognition.cites(statement, provision):
            cited = numbers_in(statement, application.recognition.label(statement))
            cited &= {provision.number, *provision.numbers.values()}
            strays += [(ruling, min(cited))] if cited else []
    if strays:
        (first, number), statement = strays[0], strays[0][0].forms.subject
        message = (
            f"{statement.name} cites {number}, which is its number in another edition. "
            f"In the {edition} edition it is {first.trial.derivation.source}."
        )
        more = f" {len(strays) - 1} more citations are numbered likewise." if len(strays) > 2 else ""
        related = tuple(mention(ruling.forms.subject) for ruling, _ in strays[1:MAX_RELATED])
        yield as_sourced(Finding(message + more, statement, related=related), first.form.recalled)
