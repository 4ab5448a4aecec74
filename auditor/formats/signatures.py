"""What marking a PDF does to its signatures."""

from collections.abc import Iterator
from typing import Any

from auditor.formats.pdf_update import array, entry


def signature_notice(catalogue: Any) -> str | None:
    """What to tell the holder of a check print, if the original with this catalogue is signed.

    The signed bytes are kept, but no level of certification allows pages to be added, and the summary is added pages.
    """
    kept = "The signed revision is intact inside it; verify on the original."
    if entry(catalogue, "/Perms", "/DocMDP") is not None:
        return (
            f"The original is certified. The added marks and pages break the certification in the check print. {kept}"
        )
    if any(entry(field, "/V", "/ByteRange") is not None for field in _fields(catalogue)):
        return (
            "The original is signed. A viewer will report the check print as changed after signing, "
            f"or its signature as invalid. {kept}"
        )
    if any(entry(catalogue, "/Perms", key) is not None for key in ("/UR", "/UR3")):
        return "The original has a signature that grants usage rights in Adobe Reader. The check print loses them."
    return None


def _fields(catalogue: Any) -> Iterator[Any]:
    """Every field of the form, at any depth. A malformed tree may run in a circle."""
    waiting, seen = array(catalogue, "/AcroForm", "/Fields"), set()
    while waiting:
        field = waiting.pop().get_object()
        if isinstance(field, dict) and id(field) not in seen:
            seen.add(id(field))
            waiting += array(field, "/Kids")
            yield field
