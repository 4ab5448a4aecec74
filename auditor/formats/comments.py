"""What goes to the author: a document's numbered comments, as found or as a reviewer has left them.

`page/exports.js` does the same in the browser, and a test holds the two to one comment sheet.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from auditor.config.reviews import DocumentReview, Review, value_keys
from auditor.formats.chains import chains
from auditor.formats.palette import COLOURS, Colour, colour_of
from auditor.model import wording
from auditor.model.report import Check, DocumentReport, Finding, Location, Value


@dataclass(frozen=True, slots=True)
class Comment:
    item: int
    status: str
    location: Location
    place: str
    lines: tuple[str, ...]
    finding: Finding | None = None
    """None for one of the reviewer's own."""

    @property
    def colour(self) -> Colour:
        return colour_of(self.finding) if self.finding else COLOURS["comment"]

    @property
    def title(self) -> str:
        return wording.title(self.finding) if self.finding else ", ".join(filter(None, ("Comment", self.place)))


@dataclass(frozen=True, slots=True)
class Outcome:
    comments: tuple[Comment, ...]
    summary: tuple[str, ...]
    """The verdict first."""
    reviewed: bool = False
    by_hand: frozenset[int] = frozenset()
    """Positions of the unchecked values that the reviewer has ticked."""
    uncorrected: tuple[Check, ...] = ()
    """The checks whose correction rests on a finding that the reviewer has not accepted."""

    def accepted(self) -> "Outcome":
        """Without the findings on which a reviewer has not decided."""
        return replace(self, comments=tuple(each for each in self.comments if each.status != UNDECIDED))


UNDECIDED = "not decided"


def outcome(document: DocumentReport, review: Review | None = None, *, with_waived: bool = True) -> Outcome:
    """Items are numbered within each document, and keep their numbers when others are dismissed."""
    found = [
        Comment(
            item,
            wording.standing(finding, document) or "open",
            finding.location,
            wording.place(finding.location),
            tuple(wording.comment(finding)),
            finding,
        )
        for item, finding in enumerate((*document.findings, *document.waived), 1)
    ]
    if review and (own := review.of(document)):
        return _reviewed(document, found, own, review.reviewer)
    return Outcome(tuple(found if with_waived else found[: len(document.findings)]), tuple(wording.summary(document)))


def value_title(value: Value) -> str:
    return " = ".join(filter(None, (wording.value_name(value), wording.printed(value))))


def _reviewed(document: DocumentReport, found: list[Comment], review: DocumentReview, reviewer: str) -> Outcome:
    decisions = {each.fingerprint: each for each in review.findings}
    present = {comment.finding.fingerprint: (comment, comment.finding) for comment in found if comment.finding}
    # Waiving a finding moves it to the end, and the author may have the desk's numbers already.
    items = {key: item for item, key in enumerate(dict.fromkeys((*review.order, *present)), 1)}
    kept, dismissed = [], 0
    for key in sorted(present, key=items.__getitem__):
        comment, finding = replace(present[key][0], item=items[key]), present[key][1]
        decision = decisions.get(key)
        if decision is None:
            kept += [] if finding.waiver else [replace(comment, status=UNDECIDED)]
        elif decision.decision == "accepted":
            kept.append(replace(comment, status="accepted", lines=_lines(decision.wording) or comment.lines))
        else:
            dismissed += 1

    keys = value_keys(document)
    own = [
        Comment(item, "comment", location, place, _lines(text))
        for item, (location, place, text) in enumerate(_own_comments(document, review, keys), len(items) + 1)
    ]
    ticked = {each.key for each in review.values if each.checked}
    by_hand = frozenset(p for p, key in enumerate(keys) if key in ticked and document.values[p].status == "unchecked")
    undecided = sum(each.status == UNDECIDED for each in kept)
    summary = (
        f"Reviewed{f' by {reviewer.strip()}' if reviewer.strip() else ''}: "
        f"{wording.counted(len(kept) - undecided, 'finding')} accepted, {dismissed} dismissed, "
        f"{undecided} not decided; {wording.counted(len(own), 'comment')} added.",
        f"Checked by hand: {len(by_hand)} of {wording.counted(document.coverage.unchecked, 'unchecked result')}.",
        *wording.summary(document)[1:],
    )
    upheld = {each.finding.subject for each in kept if each.finding and each.status == "accepted"}
    fed = [check for subject, chain in chains(document).items() if subject not in upheld for check in chain.checks]
    uncorrected = tuple(
        check for check in fed if wording.margin(check.margin) != wording.margin(check.corrected_margin)
    )
    return Outcome((*kept, *own), summary, True, by_hand, uncorrected)


def _own_comments(
    document: DocumentReport, review: DocumentReview, keys: list[str]
) -> Iterator[tuple[Location, str, str]]:
    """Those on values, in the document's order; the notes; and what this audit has no place for."""
    remarks = {each.key: each for each in review.values if each.comment.strip()}
    for key, value in zip(keys, document.values, strict=True):
        if remark := remarks.pop(key, None):
            yield value.location, wording.place(value.location), f"{value_title(value)}: {remark.comment}"
    for note in review.notes:
        if note.comment.strip():
            box = (*note.point, *note.point) if note.point and note.page else None
            yield Location(page=note.page, bbox=box), note.place, note.comment
    for remark in remarks.values():
        yield Location(), remark.place, f"{remark.name}: {remark.comment}"
    present = {finding.fingerprint for finding in (*document.findings, *document.waived)}
    for decision in review.findings:
        if decision.decision == "accepted" and decision.fingerprint not in present:
            yield Location(), decision.place, decision.wording or decision.message


def _lines(text: str) -> tuple[str, ...]:
    return tuple(line for line in text.split("\n") if line.strip())
