"""The kind of rule that lists, in one finding, what a package should hold and does not."""

from collections.abc import Iterator

from parsers.model.document import Place
from rules.findings.rule import Finding
from rules.packs.application import Application
from rules.packs.limits import applies
from rules.packs.mismatches import as_sourced, listing
from rules.packs.model import Need, RuleEntry
from rules.packs.recognition import Recognition
from rules.packs.wording import plain


def omissions(application: Application, entry: RuleEntry) -> Iterator[Finding]:
    lacking = [(need, place) for need in entry.needs if (place := _lacking(need, application.recognition))]
    # What is missing may be on a page that could not be read.
    if lacking and not any(gap.kind == "page" for gap in application.ledger.calculation.gaps):
        missing = listing([f"{need.name} ({need.clause})" if need.clause else need.name for need, _ in lacking])
        finding = Finding(" ".join(entry.message.split()).replace("{missing}", missing), place=lacking[0][1])
        yield as_sourced(finding, any(need.sourcing == "recalled" for need, _ in lacking))


def _lacking(need: Need, recognition: Recognition) -> Place | None:
    """Where the need arises, if it does and is not met."""
    if not applies(need.when, {name: recognition.survey(name).overall().values for name in need.when}):
        return None
    found = [[v for v in recognition.values_of(name) if recognition.meaning(v, name).sure] for name in need.beside]
    found = [values for values in found if values]
    if need.beside and len(found) < need.beside_count:
        return None
    text, place = recognition.text, found[0][0].place if found else Place()
    if need.within:
        passages = [
            passage
            for passage in recognition.calculation.passages
            if recognition.wording.fits(need.within, plain(passage.section.title))
        ]
        if len(passages) < 2:
            return None
        text, place = plain("\n".join(passage.text for passage in passages)), passages[0].place
    is_met = (
        any(recognition.values_of(name) for name in need.quantities)
        or recognition.wording.fits(need.words, text)
        or (need.choice and recognition.survey(need.choice).sayings)
    )
    return None if is_met else place
