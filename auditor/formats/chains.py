"""The chain of values that runs from a package's inputs, through one value, to its verdicts."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from auditor.model.report import Check, DocumentReport


@dataclass(frozen=True, slots=True)
class Chain:
    """Positions in the document's `values`, each list in the order in which it is worked out."""

    sources: tuple[int, ...]
    subject: int
    dependants: tuple[int, ...]
    checks: tuple[Check, ...]


def chains(document: DocumentReport) -> dict[int, Chain]:
    """The chain through each value that a finding is about."""
    inputs = {index: value.inputs for index, value in enumerate(document.values)}
    users = defaultdict(list)
    for index, direct in inputs.items():
        for source in direct:
            users[source].append(index)

    found = {}
    for subject in {f.subject for f in (*document.findings, *document.waived) if f.subject is not None}:
        sources, dependants = _reached(subject, inputs), _reached(subject, users)
        sources.sort(key=lambda index: (document.values[index].status != "input", index))
        checks = tuple(check for check in document.checks if not {subject, *dependants}.isdisjoint(check.values))
        found[subject] = Chain(tuple(sources), subject, tuple(dependants), checks)
    return found


def _reached(start: int, links: Mapping[int, Sequence[int]]) -> list[int]:
    """Nearest first."""
    order, seen = [start], {start}
    for index in order:
        fresh = [other for other in dict.fromkeys(links.get(index, ())) if other not in seen]
        seen.update(fresh)
        order.extend(fresh)
    return order[1:]
