"""An incremental update of a PDF: new and changed objects, appended to the bytes of the original.

Whatever is not changed stays as it was: metadata, forms, attachments, signed revisions, and the encryption with its
permissions and both passwords. pypdf's own incremental writer refuses an encrypted file and drops the metadata.
"""

import hashlib
import io
import itertools
import re
import struct
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from pypdf import PdfReader, generic
from pypdf.errors import PyPdfError

_FREE = 65535
"""The generation of an object number that is never used."""
_OBJECT = re.compile(rb"\s*(\d+)\s+\d+\s+obj")
_TABLE = re.compile(rb"\s*xref")
_START = re.compile(rb"startxref\s+(\d+)")
_NO_INDEX = b"\nstartxref\n1\n%%EOF\n"
"""pypdf searches for the objects of a file whose ending points nowhere, but refuses one without an ending."""
_OF_ONE_SECTION = {"/Prev", "/XRefStm", "/Type", "/W", "/Index", "/Length", "/Filter", "/DecodeParms", "/DL"}
"""Entries of a trailer that describe its own cross-reference section, and so are not carried forward."""

Places = dict[int, tuple[int, int]]
"""The offset and generation of objects, by number."""


class Update:
    """`reader` reads the original. Say what is new with `add` and `change`, and take the whole file from `written`."""

    def __init__(self, pdf: bytes, password: str | None) -> None:
        self._original, self._previous = _indexed(pdf)
        ending = b"" if b"startxref" in self._original else _NO_INDEX
        self.reader = _opened(self._original + ending, password)
        self._objects: dict[int, tuple[int, generic.PdfObject]] = {}
        numbers = itertools.chain(self.reader.xref_objStm, *self.reader.xref.values())
        self._size = max(int(entry(self.reader.trailer, "/Size") or 0), max(numbers) + 1)

    def add(self, content: object) -> generic.IndirectObject:
        self._objects[self._size] = 0, as_pdf(content)
        self._size += 1
        return generic.IndirectObject(self._size - 1, 0, self)

    def get_object(self, reference: generic.IndirectObject) -> generic.PdfObject:
        """pypdf calls this to follow a reference that `add` gave."""
        return self._objects[reference.idnum][1]

    def change(self, reference: generic.IndirectObject, entries: Mapping[str, object]) -> None:
        """Set entries of a dictionary."""
        dictionary: Any = reference.get_object()
        dictionary.update(as_pdf(entries))
        self._objects[reference.idnum] = reference.generation, dictionary

    def written(self) -> bytes:
        places = self._salvaged() if self._previous is None else {}
        file = io.BytesIO()
        file.write(self._original + b"\n")
        # Either password yields the file's one key. pypdf has no public way to encrypt with it.
        encryption = self.reader._encryption
        for number, (generation, content) in sorted(self._objects.items()):
            places[number] = file.tell(), generation
            stored = encryption.encrypt_object(content, number, generation) if encryption else content
            _write_object(file, number, generation, stored)

        start, trailer = file.tell(), self._trailer(file.getvalue())
        # Some viewers follow a chain of sections only if all are of one kind.
        if self._previous is None or _TABLE.match(self._original, self._previous):
            _write_table(file, places, trailer)
        else:
            _write_index_stream(file, places | {self._size: (start, 0)}, trailer)
        file.write(b"startxref\n%d\n%%%%EOF\n" % start)
        return file.getvalue()

    def _salvaged(self) -> Places:
        """Where the original's objects really are. Those in object streams join the update, for a table to list."""
        for generation, offsets in list(self.reader.xref.items()):
            for number in list(offsets):
                # pypdf corrects an offset when it is asked for the object. One that is beyond repair is left out.
                with suppress(PyPdfError, ValueError):
                    self.reader.get_object(generic.IndirectObject(number, generation, self.reader))
        for number in list(self.reader.xref_objStm):
            if (content := self.reader.get_object(number)) is not None:
                self._objects.setdefault(number, (0, content))
        return {
            number: (offset, generation)
            for number, generation, offset in _entries(self.reader)
            if _stands_at(self._original, number, offset)
        }

    def _trailer(self, body: bytes) -> generic.DictionaryObject:
        old = self.reader.trailer
        trailer = generic.DictionaryObject({key: old.raw_get(key) for key in old if key not in _OF_ONE_SECTION})
        entries: dict[str, object] = {"Size": self._size}
        if self._previous is not None:
            entries["Prev"] = self._previous
        # The first identifier is the document's, and is part of its key. The second tells revisions apart.
        if first := next(iter(array(old, "/ID")), None):
            identifiers = (first.get_object().original_bytes, hashlib.sha256(body).digest()[:16])
            entries["ID"] = list(map(generic.ByteStringObject, identifiers))
        trailer.update(as_pdf(entries))
        return trailer


def as_pdf(content: object) -> Any:
    """Plain data as PDF objects. A plain string is a name."""
    match content:
        case generic.PdfObject():
            return content
        case dict():
            return generic.DictionaryObject({generic.NameObject(f"/{key}"): as_pdf(content[key]) for key in content})
        case list() | tuple():
            return generic.ArrayObject(map(as_pdf, content))
        case str():
            return generic.NameObject(content)
        case int():
            return generic.NumberObject(content)
        case _:
            return generic.FloatObject(f"{content:.6f}")


def stream(data: bytes, entries: Mapping[str, object]) -> generic.StreamObject:
    made = generic.DecodedStreamObject()
    made.set_data(data)
    made.update(as_pdf(entries))
    return made


def entry(holder: Any, *keys: str) -> Any:
    """What a path of keys leads to, through any references. None where it leads nowhere."""
    for key in keys:
        holder = holder if holder is None else holder.get_object()
        holder = holder[key] if isinstance(holder, dict) and key in holder else None
    return None if isinstance(holder, generic.NullObject) else holder


def array(holder: Any, *keys: str) -> list[Any]:
    """The items of an array, references unfollowed. An entry that is missing or malformed has none."""
    found = entry(holder, *keys)
    return list(found) if isinstance(found, list) else []


def _indexed(pdf: bytes) -> tuple[bytes, int | None]:
    """The bytes that the file's offsets count in, and the offset of its last cross-reference section if all are sound.

    Bytes before the header were mostly put there afterwards, by a server or a mail program, and are then dropped.
    """
    from_header = pdf[max(0, pdf.find(b"%PDF-")) :]
    for data in dict.fromkeys((from_header, pdf)):
        start = _START.match(data, max(0, data.rfind(b"startxref")))
        if start and _is_sound(data, int(start[1])):
            return data, int(start[1])
    return from_header, None


def _is_sound(data: bytes, start: int) -> bool:
    if not (_TABLE.match(data, start) or _OBJECT.match(data, start)):
        return False
    # A strict reader repairs nothing, but also refuses any header that is not at the very start.
    header = b"%PDF-"
    try:
        reader = PdfReader(io.BytesIO(header + data[len(header) :]), strict=True)
    except Exception:  # On a malformed file pypdf raises errors of every kind.
        return False
    return all(_stands_at(data, number, offset) for number, _, offset in _entries(reader))


def _entries(reader: PdfReader) -> Iterator[tuple[int, int, int]]:
    """The number, generation and offset of each object in use, outside object streams."""
    for generation, offsets in sorted(reader.xref.items()):
        freed = reader.xref_free_entry.get(generation, {})
        for number, offset in offsets.items():
            if offset and generation != _FREE and not freed.get(number):
                yield number, generation, offset


def _stands_at(data: bytes, number: int, offset: int) -> bool:
    found = _OBJECT.match(data, offset)
    return found is not None and int(found[1]) == number


def _opened(data: bytes, password: str | None) -> PdfReader:
    reader = PdfReader(io.BytesIO(data))
    # In a batch the password may be meant for another file. Writers differ in how they encode one.
    passwords: tuple[str | bytes, ...] = ("", password, password.encode()) if password else ("",)
    if reader.is_encrypted and not any(map(reader.decrypt, passwords)):
        raise ValueError("the password does not open it")
    return reader


def _write_object(file: io.BytesIO, number: int, generation: int, content: generic.PdfObject) -> None:
    file.write(b"%d %d obj\n" % (number, generation))
    content.write_to_stream(file)
    file.write(b"\nendobj\n")


def _runs(places: Places) -> list[range]:
    numbers = sorted(places)
    firsts = [number for number in numbers if number - 1 not in places]
    ends = [number + 1 for number in numbers if number + 1 not in places]
    return list(map(range, firsts, ends))


def _write_table(file: io.BytesIO, places: Places, trailer: generic.DictionaryObject) -> None:
    places = places | {0: (0, _FREE)}
    file.write(b"xref\n")
    for run in _runs(places):
        file.write(b"%d %d\n" % (run.start, len(run)))
        for number in run:
            file.write(b"%010d %05d %s \n" % (*places[number], b"n" if number else b"f"))
    file.write(b"trailer\n")
    trailer.write_to_stream(file)
    file.write(b"\n")


def _write_index_stream(file: io.BytesIO, places: Places, trailer: generic.DictionaryObject) -> None:
    """The stream is itself the last of `places`, and is never encrypted."""
    rows = b"".join(struct.pack(">BIH", 1, *places[number]) for number in sorted(places))
    runs = [part for run in _runs(places) for part in (run.start, len(run))]
    index = stream(rows, {"Type": "/XRef", "W": [1, 4, 2], "Index": runs})
    index.update(trailer | as_pdf({"Size": max(places) + 1}))
    _write_object(file, max(places), 0, index)
