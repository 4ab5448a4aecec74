"""A thread's pitch, or its threads per inch, is not a standard one for its diameter.

It is usually left over from another size of bolt, and it changes the stress area. Coarse, fine, extra-fine and
8-thread series are all accepted, unless the package names one, or the bolt is a structural one, which is always
coarse. Acme, pipe and wood-screw threads are left alone.

Faulty:

    Bolt diameter, d = 0.625 in
    Threads per inch, n = 16

Sound:

    Bolt diameter, d = 0.625 in
    Threads per inch, n = 11
"""

from collections.abc import Iterator
from math import isclose

from parsers.model.calculation import Statement
from parsers.model.units import LENGTH, unit
from rules.context.fastener_sizes import designations, fastener_sizes
from rules.context.surroundings import in_si, is_typed, parts_in, words_about, words_round
from rules.context.tolerances import LABEL_LENGTH
from rules.evidence.inferences import recalled
from rules.families.tolerances import MAX_PITCH, MAX_THREADS_PER_INCH, PITCH_SLACK, SHORT_TEXT_LENGTH
from rules.findings.phrasing import amount, is_printed_as
from rules.findings.review import Review
from rules.findings.rule import Finding, Severity, rule
from rules.knowledge.threads import INCH, MILLIMETRE, Thread, threads
from rules.knowledge.word_lists import MATERIAL_WORDS


def pitch_of(statement: Statement) -> float | None:
    """In metres, if the value is a thread's pitch or its threads per inch."""
    label, value = statement.label[-LABEL_LENGTH:], statement.value
    if not value or value < 0 or not (label or statement.key == "TPI"):
        return None
    if statement.kind != LENGTH:
        said = f"{label} {statement.symbol or ''} {statement.note[:SHORT_TEXT_LENGTH]}"
        per_length = not statement.unit or statement.kind == unit("1/in").kind
        return (
            INCH / value
            if per_length and 2 <= value <= MAX_THREADS_PER_INCH and MATERIAL_WORDS.says(said, "threads.per_inch")
            else None
        )
    # A row of bolts has a pitch too, but a far wider one.
    is_bare = label.lower().strip() in MATERIAL_WORDS["threads.bare_pitch"] and (in_si(statement) or 0) <= MAX_PITCH
    return in_si(statement) if is_bare or MATERIAL_WORDS.says(label, "threads.pitch") else None


@rule("materials.thread-pitch", Severity.ERROR)
def thread_pitch(review: Review) -> Iterator[Finding]:
    for statement in review.calculation.statements:
        if not (pitch := pitch_of(statement)) or not is_typed(statement, review.ledger):
            continue
        sizes, around = fastener_sizes(statement, review), words_round(statement)
        if not sizes or not all(size.thread for size in sizes) or MATERIAL_WORDS.says(around, "threads.other_forms"):
            continue
        words = around if len({size.thread for size in sizes}) == 1 else words_about(statement)
        choices = [(size.thread, _pitches(size.thread, size.pitch, words)) for size in sizes if size.thread]
        if any(isclose(pitch, right, rel_tol=PITCH_SLACK) for _, pitches in choices for right in pitches):
            continue
        thread, (right, *_) = choices[0]
        assert statement.value
        is_length = statement.kind == LENGTH
        expected = round(statement.value * (right / pitch if is_length else pitch / right), 4)
        yield Finding(
            f"{is_printed_as(statement)}, but the standard thread, {thread.designation(right)}, has "
            f"{amount(expected, statement.unit) if is_length else f'{expected:g}'}.",
            statement,
            expected,
            guesses=recalled(thread.recalled),
            cause=_owner(pitch, thread, statement.printed),
        )
    yield from _designations(review)


def _pitches(thread: Thread, designated: float | None, words: str) -> list[float]:
    """The pitches that may be meant, the likeliest first."""
    if designated and any(isclose(designated, pitch) for pitch in thread.pitches):
        return [designated]
    coarse = MATERIAL_WORDS.says(words, "threads.coarse") or MATERIAL_WORDS.says(words, "threads.structural")
    fine = MATERIAL_WORDS.says(words, "threads.fine")
    if coarse != fine:
        return [thread.coarse] if coarse else thread.pitches[1:]
    return thread.pitches


def _owner(pitch: float, thread: Thread, printed: str) -> str | None:
    owners = [other.name for other in threads() if other.is_metric == thread.is_metric and isclose(other.coarse, pitch)]
    return f"{printed} is the coarse thread of {' and '.join(owners)}." if owners else None


def _designations(review: Review) -> Iterator[Finding]:
    """Findings on the pitch in a designation, as in "5/8-16 UNC"."""
    seen = set()
    for passage in review.calculation.passages:
        for size in designations(passage.text):
            thread, pitch = size.thread, size.pitch
            if not thread or not pitch or size.text in seen:
                continue
            seen.add(size.text)
            is_thread = size.series or (thread.is_metric and "bolt" in parts_in(passage.text))
            pitches = _pitches(thread, None, size.series)
            if not is_thread or size.series == "UN" or any(isclose(pitch, right) for right in pitches):
                continue
            if not MATERIAL_WORDS.says(passage.text, "threads.other_forms"):
                yield Finding(
                    f"{size.text} is not a standard thread. The usual one of that size is "
                    f"{thread.designation(pitches[0])}.",
                    severity=Severity.WARNING,
                    guesses=recalled(thread.recalled),
                    place=passage.place,
                    value=round(pitch / MILLIMETRE if thread.is_metric else INCH / pitch, 4),
                )
