"""What a document says for and against the guesses made in reading it, once every value has been tried."""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial

from parsers.model.calculation import Statement
from parsers.model.document import Gap
from parsers.model.evidence import Guess, Guesses, Parsed, Step, Weight
from rules.evaluate.precision import gap
from rules.evaluate.tolerances import SLIGHT
from rules.evidence.inferences import Inferred
from rules.evidence.weighing import Tally, Weighing, weigh
from rules.verify.derivation import Trial
from rules.verify.ledger import Entry, Ledger
from rules.verify.misreads import misread
from rules.verify.supports import Supports, ratio_of
from rules.verify.tolerances import FAR_OFF_FACTOR, MISREAD_PAGE, ORDERS_OFF_FACTOR, UNSTEADY_PAGE

_PRINTED = ("formula", "substitution", "repeat", "conversion")
"""The derivations that come of reading the page, and so show how well it was read."""


class Record:
    def __init__(self, ledger: Ledger) -> None:
        self.ledger = ledger
        self._entries = [entry for entry in ledger if entry.decisive]
        self._supports = Supports(ledger, self._entries)

    def settle(self) -> None:
        """Weighs every disagreement in the ledger, and gives its value the status that follows."""
        disputed = [entry for entry in self._entries if any(t.disagrees for t in (*entry.decisive, *entry.trials))]
        self.ledger.revise([self._settled(entry) for entry in disputed])

    def weigh(self, subject: Statement | None, trial: Trial | None, guesses: Guesses = ()) -> Weighing:
        """The weighing of a finding on `subject`, which rests on that trial, on these guesses, or on both."""
        if not subject or not trial:
            own = self._of_page(subject) + guesses_in_values([subject]) if subject and guesses else ()
            return weigh((*guesses, *own, *_of_scans([subject] if subject else [])), self._tally)
        if trial.weighing and set(guesses) <= set(trial.guesses):
            return trial.weighing
        guesses += self._guesses_of(subject, trial) + self._of_outcome(subject, trial)
        if not any(guess.kind.weight is Weight.FIRM for guess in guesses):
            guesses += misread(subject, trial, self.ledger.environment)
        return weigh(guesses, self._tally, partial(self._supports.of, subject, trial, guesses))

    def misread_parts(self) -> Iterator[Gap]:
        """One remark for each page on which most attempts disagree."""
        for disagreeing, attempts in self._pages.values():
            if _exceeds(len(disagreeing), attempts, MISREAD_PAGE):
                reason = "most results here do not come out as they were read, so this part was probably misread"
                yield Gap("note", reason, disagreeing[0].place)

    def _settled(self, entry: Entry) -> Entry:
        weighed = {
            id(trial): replace(trial, weighing=self.weigh(entry.statement, trial)) if trial.disagrees else trial
            for trial in {id(trial): trial for trial in (*entry.decisive, *entry.trials)}.values()
        }

        def kept(trials: Sequence[Trial]) -> list[Trial]:
            revised = (weighed[id(trial)] for trial in trials)
            return [
                trial for trial in revised if not (trial.weighing and trial.weighing.dropped and _is_guessed(trial))
            ]

        return self.ledger.decided(entry.statement, kept(entry.decisive), kept(entry.trials))

    def _guesses_of(self, statement: Statement, trial: Trial) -> Guesses:
        if trial.derivation.kind == "cell":
            return trial.guesses
        values = [statement, *(self.ledger.calculation.statements[index] for index in trial.derivation.inputs)]
        return trial.guesses + guesses_in_values(values)

    def _of_outcome(self, statement: Statement, trial: Trial) -> Guesses:
        if trial.derivation.kind == "cell":
            return ()
        guesses = self._of_page(statement)
        if self.ledger.calculation.worksheet and statement.place.page and trial.derivation.kind in _PRINTED:
            guesses += Inferred.PROGRAM.of()
        return guesses + (gap_guesses(ratio_of(statement, trial)) if trial.outcome == "differs" else ())

    def _of_page(self, statement: Statement) -> Guesses:
        disagreeing, attempts = self._pages.get(_page_of(statement), ((), 0))
        if _exceeds(len(disagreeing), attempts, MISREAD_PAGE):
            return Inferred.MISREAD_PAGE.of()
        return Inferred.UNSTEADY_PAGE.of() if _exceeds(len(disagreeing), attempts, UNSTEADY_PAGE) else ()

    def _tally(self, guess: Guess) -> Tally:
        if guess.scope is None:
            return Tally()
        return Tally(*(self._counts[guess.kind, guess.scope, holds] for holds in (True, False)))

    @cached_property
    def _counts(self) -> Counter[Hashable]:
        """How often each guess, in each scope, holds and fails."""
        counts: Counter[Hashable] = Counter()
        for entry in self._entries:
            trials = [t for t in (*entry.decisive, *entry.trials) if t.agrees or _is_fault(entry.statement, t)]
            # Nought agrees with too much to bear anything out.
            trials = [trial for trial in trials if entry.statement.value or not trial.agrees]
            counts.update(
                {
                    (g.kind, g.scope, t.agrees)
                    for t in trials
                    for g in self._guesses_of(entry.statement, t)
                    if g.scope is not None
                }
            )
        return counts

    @cached_property
    def _pages(self) -> dict[Hashable, tuple[list[Statement], int]]:
        """For each page, the values that disagree for causes of their own, and how many were attempted."""
        attempts: Counter[Hashable] = Counter()
        disagreeing: dict[Hashable, list[Statement]] = defaultdict(list)
        causes: set[Hashable] = set()
        for entry in self._entries:
            trial, page = entry.trial, _page_of(entry.statement)
            if not trial or not (trial.agrees or (trial.derivation.kind in _PRINTED and trial.faulty)):
                continue
            if not trial.agrees and _is_fault(entry.statement, trial):
                # One stale input, or one wrong column head, puts many results out and is a single cause.
                own = {*trial.derivation.inputs, *(g.scope for g in trial.guesses if g.kind is Parsed.COLUMN_HEAD)}
                is_new = causes.isdisjoint(own)
                causes |= own
                if not is_new:
                    continue
                disagreeing[page].append(entry.statement)
            attempts[page] += 1
        return {page: (values, attempts[page]) for page, values in disagreeing.items()}


def guesses_in_values(values: Iterable[Statement]) -> Guesses:
    """What was guessed in reading the numbers and units of these values, and so in all that is made of them."""
    values = list(values)
    own = (guess for value in values for guess in value.guesses if guess.kind.step in (Step.NUMBER, Step.UNIT))
    return (*own, *_of_scans(values))


def gap_guesses(ratio: float) -> Guesses:
    """What the size of a disagreement says against its reading. An author's slip is seldom very large."""
    if ratio and abs(math.log(abs(ratio))) > math.log(ORDERS_OFF_FACTOR):
        return Inferred.ORDERS_OFF.of()
    return () if 1 / FAR_OFF_FACTOR < ratio < FAR_OFF_FACTOR else Inferred.FAR_OFF.of()


def _of_scans(values: Sequence[Statement]) -> Guesses:
    return Parsed.SCAN.of() if any(value.recognised for value in values) else ()


def _is_guessed(trial: Trial) -> bool:
    """Whether only a guess makes it a derivation of the value at all."""
    return trial.derivation.kind in ("implied", "repeat") or any(g.kind.step is Step.OWNER for g in trial.guesses)


def _is_fault(statement: Statement, trial: Trial) -> bool:
    """Whether a trial disagrees by more than a slight gap."""
    if trial.outcome != "differs" or not statement.number:
        return trial.disagrees
    return gap(statement.number, trial.value or 0) > SLIGHT


def _exceeds(count: int, attempts: int, limit: tuple[int, float]) -> bool:
    return count >= limit[0] and count > limit[1] * attempts


def _page_of(statement: Statement) -> Hashable:
    """A page, a sheet, or in a document with neither a section."""
    place = statement.place
    return place.page or (place.cell.rpartition("!")[0] if place.cell else id(statement.section))
