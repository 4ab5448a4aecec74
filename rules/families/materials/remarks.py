"""The finding for a strength that does not fit, in the words that materials, fasteners and electrodes share."""

from collections.abc import Iterator
from math import isclose

from parsers.model.document import Place
from parsers.model.evidence import Guesses
from parsers.model.numbers import shown
from parsers.model.units import unit
from rules.checks.consequence import Consequences
from rules.context.surroundings import words_about
from rules.evaluate.tolerances import SLIGHT
from rules.evidence.inferences import Inferred, recalled
from rules.families.materials.claims import NAMES
from rules.families.materials.fits import USUAL_UNITS, Fit, figures, fit_of, fits, is_same
from rules.families.materials.pairs import other_materials, pairs
from rules.families.materials.sentences import stated_in_sentences
from rules.families.tolerances import EXACT_MATCH, MAX_TESTED_STRENGTH
from rules.findings.phrasing import how_far, mention
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity
from rules.knowledge.materials import load_materials
from rules.knowledge.threads import threads
from rules.knowledge.word_lists import MATERIAL_WORDS


def misfits(review: Review, *families: str) -> Iterator[Finding]:
    judged = [fit for fit in review.once(fits).values() if fit.material.family in families]
    sound = {(fit.material.name, fit.claim.quantity): fit for fit in reversed(judged) if fit.verdict == "fits"}
    noted = set()
    for fit in judged:
        claim = fit.claim
        tested = MATERIAL_WORDS.says(words_about(claim.statement), "strengths.tested")
        if fit.verdict == "high" and tested and fit.stress < MAX_TESTED_STRENGTH * fit.right:
            remark = "A tested value holds only for the heat that was tested."
        elif is_reported(fit):
            yield _wrong(fit, sound.get((fit.material.name, claim.quantity)), review)
            continue
        elif fit.verdict == "not guaranteed" and fit.excuse:
            code = fit.excuse.allowed_by
            source = f"the one in {code}, which the package does not cite" if code else ""
            remark = f"The printed value is {source or 'a typical one, which is not guaranteed'}."
        elif fit.verdict == "low" and claim.closeness == "line" and len(claim.materials) == 1:
            remark = "The printed value is on the safe side."
        else:
            continue
        if (key := (fit.material.name, claim.quantity, claim.statement.value)) not in noted:
            noted.add(key)
            message = f"{_contrast(fit)}. {remark}"
            yield Finding(
                message,
                claim.statement,
                severity=Severity.INFO,
                related=_naming(fit),
                guesses=recalled(fit.row.recalled),
            )
    yield from _misstated(review, families)


def _misstated(review: Review, families: tuple[str, ...]) -> Iterator[Finding]:
    """In sentences. One that the calculation also uses is reported there."""
    seen = {fit.claim.statement.value for fit in review.once(fits).values() if fit.verdict != "fits"}
    for claim in stated_in_sentences(review):
        fit, statement = fit_of(claim, review), claim.statement
        if not fit or fit.verdict != "high" or fit.material.family not in families or statement.value in seen:
            continue
        seen.add(statement.value)
        if not MATERIAL_WORDS.says(fit.mention.words, "strengths.tested"):
            message = f"{_contrast(fit)}: {how_far(fit.stress, fit.right)}."
            yield Finding(
                message,
                None,
                expected_of(fit),
                Severity.WARNING,
                place=statement.place,
                value=statement.value,
                guesses=_guesses(fit),
            )


def is_reported(fit: Fit) -> bool:
    """A very low value that does not name its material may well be of another."""
    return fit.is_wrong and (fit.verdict == "high" or fit.claim.closeness == "line" or _slip(fit) is not None)


def expected_of(fit: Fit) -> float:
    """In the printed unit, and to no more digits than a specification has."""
    return float(f"{fit.right / fit.unit.size:.{4 if fit.unit.same_as(unit(fit.material.unit)) else 3}g}")


def _contrast(fit: Fit) -> str:
    claim, row, material = fit.claim, fit.row, fit.material
    if row.basis == "minimum":
        which = "highest specified" if material.general else "specified minimum"
    else:
        which = "highest typical" if fit.stress > fit.right else "lowest typical"
    condition = f", {row.condition}," if row.condition not in ("", "nominal") else ""
    size = f" at {fit.size}" if fit.size else ""
    named = "" if claim.closeness == "line" else f", and the package names {material.name} for it"
    statement = claim.statement
    # The words before a symbol in a sentence make a poor name for it.
    name = statement.symbol if statement.form == "prose" and statement.symbol else statement.name
    return (
        f"{name} is printed as {statement.printed}{named}. The {which} {NAMES[claim.quantity]} of "
        f"{material.name}{condition}{size} is {shown(expected_of(fit))} {fit.unit.text}"
    )


def _naming(fit: Fit) -> tuple[tuple[str, Place], ...]:
    return () if fit.claim.closeness == "line" else ((f"{fit.material.name} is named", fit.mention.passage.place),)


def _wrong(fit: Fit, elsewhere: Fit | None, review: Review) -> Finding:
    claim, statement = fit.claim, fit.claim.statement
    message, related = f"{_contrast(fit)}: {how_far(fit.stress, fit.right)}.", _naming(fit)
    if partner := review.once(other_materials).get(statement.index):
        message += (
            f" {partner.statement.symbol or partner.statement.name} beside it is that of {partner.materials[0].name},"
            " so one part is given two materials."
        )
        related += (mention(partner.statement),)
    elif elsewhere:
        message += f" Elsewhere the package gives {fit.material.name} {elsewhere.claim.statement.printed}."
        related += (mention(elsewhere.claim.statement),)
    if fit.row.basis == "typical":
        message += " Its name fixes no minimum, so the value needs a certificate."
    slip = _slip(fit)
    # Another grade's pair of strengths is one slip. The yield strength speaks for it, and the other is still corrected.
    grade = review.once(_other_grades).get(statement.index)
    is_echo = grade and claim.quantity == "fu" and not _fails_a_check(fit, review)
    # After a slip of units, what the later steps made of the number is not known.
    severity = Severity.WARNING if fit.verdict == "far too low" else Severity.ERROR if slip else None
    return Finding(
        message,
        statement,
        expected_of(fit),
        severity=severity,
        guesses=_guesses(fit),
        at_most=Severity.INFO if is_echo else Severity.CRITICAL,
        unsafe=fit.verdict == "high",
        related=related,
        cause=slip or grade or _source(fit),
    )


def _guesses(fit: Fit) -> Guesses:
    guesses = recalled(fit.row.recalled)
    guesses += Inferred.TYPICAL.of() if fit.row.basis == "typical" else ()
    guesses += Inferred.NAMED_ELSEWHERE.of("material") if fit.claim.closeness == "package" else ()
    return guesses + (() if fit.claim.statement.unit else Inferred.LIKELY_UNIT.of())


def _consequences(review: Review) -> Consequences:
    return Consequences(review.ledger, review.checks)


def _fails_a_check(fit: Fit, review: Review) -> bool:
    consequences = review.once(_consequences)
    changes = consequences.changes(consequences.carried({fit.claim.statement.index: expected_of(fit)}))
    return any(change.worse and not change.after.passes for change in changes)


def _other_grades(review: Review) -> dict[int, str]:
    """Where a yield and a tensile strength are both wrong, and are those of another grade."""
    judged = review.once(fits)
    found: dict[int, str] = {}
    for pair in review.once(pairs):
        both = [fit for claim in pair if (fit := judged.get(claim.statement.index)) and fit.verdict == "high"]
        for material in load_materials(review.materials) if len(both) == 2 else ():
            row = material.strengths[0]
            stresses = material.stress(row, "fy") or 0, material.stress(row, "fu") or 0
            if not material.general and all(
                isclose(fit.stress, stress, rel_tol=SLIGHT) for fit, stress in zip(both, stresses, strict=True)
            ):
                printed = " and ".join(claim.statement.printed for claim in pair)
                found |= {claim.statement.index: f"{printed} are the strengths of {material.name}." for claim in pair}
                break
    return found


def _slip(fit: Fit) -> str | None:
    value = abs(fit.claim.statement.value or 0)
    known = [stress for stress, _ in figures(fit.material, fit.material.strengths, fit.claim)]
    for text in USUAL_UNITS:
        if not unit(text).same_as(fit.unit) and any(is_same(value * unit(text).size, stress) for stress in known):
            return f"{shown(value)} is right in {text}."
    return None


def _source(fit: Fit) -> str | None:
    """What the number is, if it is something else that a table of this material lists."""
    material, statement = fit.material, fit.claim.statement
    if fit.claim.quantity != "fu" and any(
        is_same(fit.stress, material.stress(row, "fu") or 0) for row in material.strengths
    ):
        return f"{statement.printed} is the tensile strength of {material.name}."
    if fit.size and any(is_same(fit.stress, stress) for stress, _ in figures(material, material.strengths, fit.claim)):
        return f"{statement.printed} holds only for smaller sizes."
    if material.family != "fastener" or fit.verdict != "far too low":
        return None
    force = {"psi": "lbf", "ksi": "kip", "mpa": "kN"}.get(fit.unit.text.lower())
    for thread in threads() if force else ():
        for pitch in filter(None, (thread.coarse, thread.fine) if thread.is_metric != fit.unit.customary else ()):
            load = fit.right * thread.stress_area(pitch) / unit(force or "").size
            if abs(load - (statement.value or 0)) < EXACT_MATCH * load:
                screw = f"a screw of this grade and of size {thread.designation(pitch)}"
                return f"{shown(statement.value or 0)} is not a stress, but the load in {force} that {screw} bears."
    return None
