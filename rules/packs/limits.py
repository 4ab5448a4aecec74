"""The kind of rule that sets a limit on a value, or makes a remark when its conditions hold."""

import re
from collections.abc import Iterator, Mapping, Sequence

from parsers.model.calculation import Statement, ref
from parsers.model.expression import Expr, Literal, Ref
from parsers.support.records import dataclass, replace
from rules.checks.check import Assessment, Check, assess, printed_amounts, values_in
from rules.checks.dependencies import FACTOR
from rules.evaluate.evaluation import Amount
from rules.evaluate.interval import exact
from rules.evaluate.tolerances import SLIGHT
from rules.findings.phrasing import amount, mention
from rules.findings.rule import Finding
from rules.packs.application import Application
from rules.packs.forms import Form, Forms
from rules.packs.inputs import is_same_value
from rules.packs.mismatches import as_sourced, listing
from rules.packs.model import UNSTATED, Limit, RuleEntry
from rules.verify.ledger import Ledger


@dataclass(frozen=True, slots=True)
class _Case:
    """A value that a limit speaks of."""

    limit: Limit
    subject: Statement
    choices: Mapping[str, Sequence[str]]
    bound: Form | None = None
    pair: Assessment | None = None

    @property
    def is_met(self) -> bool:
        return self.pair is not None and (self.pair.passes or (self.pair.margin or 0) > 1 - SLIGHT)


def limits(application: Application, entry: RuleEntry, checks: Sequence[Check]) -> Iterator[Finding]:
    reported: list[Statement] = []
    amounts = printed_amounts(application.ledger)
    judged = [(check.subject, assess(check.demand, check.capacity, amounts)) for check in checks if check.ratio]
    failing = [subject for subject, pair in judged if pair and not pair.passes]
    for limit in entry.limits:
        if not limit.quantity:
            yield from _remark(limit, entry, application)
            continue
        of_any = limit.model_copy(update={"when": {}, "inferred": {}})
        if limit.one_is_enough and any(case.is_met for case in _cases(of_any, application)):
            continue
        for case in _cases(limit, application):
            # A factor that fails the package's own check has been reported for that.
            if case.is_met or case.subject in failing or _follows_from(case.subject, reported, application.ledger):
                continue
            reported.append(case.subject)
            yield _finding(case, entry, application)


def checks_of(application: Application, checks: Sequence[Check]) -> Iterator[Check]:
    """Limits that a package meets as printed and makes no check of itself, so that a correction can break them."""
    own = [check.subject for check in checks if check.factor or not isinstance(check.demand, Literal)]
    for limit in (limit for rule in application.pack.rules.values() for limit in rule.limits if limit.is_check):
        for case in _cases(limit, application, wrong_too=True):
            value = case.subject
            if case.bound and case.is_met and value not in own:
                own.append(value)
                demand, capacity = _sides(limit, value, case.bound)
                known = next((check.name for check in checks if check.subject is value), None)
                name = f"{known or value.section.title or value.name}, by {application.pack.name}"
                ratio = FACTOR if limit.at_least and not value.unit else None
                yield Check(name, demand, capacity, value.place, value.section, value.index, value, ratio=ratio)


def _cases(limit: Limit, application: Application, *, wrong_too: bool = False) -> Iterator[_Case]:
    recognition, ledger, wording = application.recognition, application.ledger, application.recognition.wording
    if limit.mentions and not wording.fits(limit.mentions, recognition.text):
        return
    for subject in recognition.values_of(limit.quantity):
        if not subject.number or not subject.value or not recognition.meaning(subject, limit.quantity).sure:
            continue
        entry, heading = ledger[subject], recognition.heading(subject)
        if (entry.status == "mismatch" and not wrong_too) or (subject.form == "table" and not subject.unit):
            continue
        if (limit.about and not wording.fits(limit.about, heading)) or wording.fits(limit.outside, heading):
            continue
        if limit.section and not wording.fits(limit.section, recognition.body(subject.section)):
            continue
        inputs = entry.trial.derivation.inputs if entry.trial else []
        if any(value.index in inputs for name in limit.unless_from for value in recognition.values_of(name)):
            continue
        choices = {name: recognition.settled(name, subject).values for name in limit.when}
        ruling = application.rulings.get(subject.index)
        assumed = ruling.form.assumed if ruling and ruling.trial.agrees else {}
        inferred = {name: [assumed[name]] if name in assumed else [] for name in limit.inferred}
        if not (applies(limit.when, choices) and applies(limit.inferred, inferred)):
            continue
        forms = Forms(recognition, ledger, subject, inputs, limit.assume)
        forms.include_subject(limit.quantity)
        if limit.provided and not forms.holds(limit.provided):
            continue
        case = _Case(limit, subject, {**choices, **inferred})
        if not (limit.at_least or limit.at_most):
            yield case
        elif bounded := _bounded(case, forms):
            yield bounded


def applies(when: Mapping[str, Sequence[str]], choices: Mapping[str, Sequence[str]]) -> bool:
    return all(set(choices[name] or [UNSTATED]) <= set(wanted) for name, wanted in when.items())


def _bounded(case: _Case, forms: Forms) -> _Case | None:
    """The case with the bound that is kindest to the package, of all that may be the one for this value."""
    limit, ledger = case.limit, forms.ledger
    if forms.pack.quantities[limit.quantity].unit and not ledger[case.subject].unit:
        return None
    text = limit.at_least or limit.at_most

    def amount_of(leaf: Literal | Ref) -> Amount:
        return (
            ledger.amount(leaf.target, "rounded")
            if isinstance(leaf, Ref)
            else Amount(exact(leaf.number.value), leaf.unit)
        )

    # A bound that is one table's quantity is what the table gives, whatever the package prints.
    is_named = text in forms.pack.quantities and forms.pack.quantities[text].tables
    bounds = forms.of(text, ("",)) if is_named else forms.bound(forms.formulas.tree(text), limit.optional)
    found = []
    for bound in bounds:
        if not bound.missing and (pair := assess(*_sides(limit, case.subject, bound), amount_of)) and pair.margin:
            found.append(replace(case, bound=bound, pair=pair))
    if met := [other for other in found if other.is_met]:
        return met[0]
    usual = [other for other in found if other.bound and not other.bound.variant]
    customary = case.subject.unit and case.subject.unit.customary
    return min(
        usual,
        key=lambda o: (
            o.pair and o.pair.unit and o.pair.unit.customary != customary,
            -((o.pair and o.pair.margin) or 0),
        ),
        default=None,
    )


def _sides(limit: Limit, value: Statement, bound: Form) -> tuple[Expr, Expr]:
    """The demand and the capacity."""
    return (bound.formula, ref(value)) if limit.at_least else (ref(value), bound.formula)


def _follows_from(subject: Statement, reported: Sequence[Statement], ledger: Ledger) -> bool:
    trial = ledger[subject].trial
    inputs = trial.derivation.inputs if trial else []
    return any(other.index in inputs or is_same_value(other, subject) for other in reported)


def _finding(case: _Case, entry: RuleEntry, application: Application) -> Finding:
    limit, subject, ledger = case.limit, case.subject, application.ledger
    assert subject.value is not None
    words, expected, related = {"name": subject.name, "value": subject.printed}, None, []
    if case.bound and case.pair and case.pair.margin:
        expected = subject.value / case.pair.margin if limit.at_least else subject.value * case.pair.margin
        # The margin is of the digits that the page hides, and the limit must not be.
        expected *= ledger.amount(subject.index, "rounded").size.value / subject.value
        words["limit"] = amount(expected, ledger[subject].unit)
        related = [mention(ledger.calculation.statements[index]) for index in values_in(case.bound.formula)]
    for name in re.findall(r"\{(\w+)\}", limit.message):
        if name in application.pack.choices:
            values = case.choices.get(name) or application.recognition.settled(name, subject).values
            words[name] = listing(list(values), "or") or UNSTATED
    finding = Finding(
        _filled(limit, words),
        subject,
        expected,
        limit.severity or entry.severity,
        related=tuple(related),
        effect=None if limit.corrects or not case.bound else "It does not depend on the margins of the checks.",
    )
    return as_sourced(finding, limit.sourcing == "recalled" or bool(case.bound and case.bound.recalled))


def _remark(limit: Limit, entry: RuleEntry, application: Application) -> Iterator[Finding]:
    """On choices that do not go together."""
    recognition = application.recognition
    settled = {name: recognition.survey(name).overall() for name in application.pack.choices if name in limit.when}
    mentioned = not limit.mentions or recognition.wording.fits(limit.mentions, recognition.text)
    if mentioned and applies(limit.when, {name: found.values for name, found in settled.items()}):
        named = [name for name in application.pack.choices if f"{{{name}}}" in limit.message]
        words = {name: listing(list(recognition.survey(name).overall().values), "or") or UNSTATED for name in named}
        place = next((found.place for found in settled.values() if found.place), None)
        finding = Finding(_filled(limit, words), severity=limit.severity or entry.severity, place=place)
        yield as_sourced(finding, limit.sourcing == "recalled")


def _filled(limit: Limit, words: Mapping[str, str]) -> str:
    message = re.sub(r"\{(\w+)\}", lambda match: words[match[1]], " ".join(limit.message.split()))
    return f"{message.removesuffix('.')} ({limit.clause})." if limit.clause else message
