"""Form fields, text boxes and patches. They are annotations, which a viewer draws over the page's own content."""

import ctypes
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from pypdfium2 import raw

from parsers.model.boxes import Box
from parsers.readers.pdf.extract import tolerances as tol
from parsers.readers.pdf.model.marks import Piece
from parsers.support.records import replace

_NOT_DISPLAYED = raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW
_TEXT_KEYS = {raw.FPDF_ANNOT_FREETEXT: b"Contents", raw.FPDF_ANNOT_WIDGET: b"V"}
_PASSWORD = 1 << 13


def keep_markups(page: Any, is_off: Callable[[int], bool]) -> list[Box]:
    """Where the annotations stand that add text or cover it, in PDF space. If there are any, the others are removed.

    `is_off` says whether the annotation of some index is in a layer that is off.
    """
    kept, others = [], []
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        with _opened(page, index) as annotation:
            shown = _is_markup(annotation) and not (raw.FPDFAnnot_HasKey(annotation, b"OC") and is_off(index))
            box = _box(annotation) if shown else None
            if box and (raw.FPDFAnnot_HasKey(annotation, b"AP") or _give_look(annotation, box)):
                kept.append(box)
            else:
                others.append(index)
    for index in reversed(others if kept else []):
        raw.FPDFPage_RemoveAnnot(page, index)
    return kept


def align_markups(pieces: list[Piece], markups: list[Box]) -> list[Piece]:
    """`pieces`, with the text of each markup on the line that it fills in. Placed by hand, it would be a script."""
    for left, top, right, bottom in markups:
        level = [piece for piece in pieces if top < piece.middle < bottom]
        own = [piece for piece in level if left <= piece.left and piece.centre < right]
        beside = [piece for piece in level if piece not in own]
        if not own or not beside or any(piece.base != own[0].base for piece in own):
            continue
        line = min(beside, key=lambda piece: (-round(piece.size), max(left - piece.right, piece.left - right)))
        drop = line.base - own[0].base
        if abs(drop) < tol.MARKUP_DRIFT * line.size:
            pieces = [
                replace(p, base=line.base, top=p.top + drop, bottom=p.bottom + drop) if p in own else p for p in pieces
            ]
    return pieces


@contextmanager
def _opened(page: Any, index: int) -> Iterator[Any]:
    annotation = raw.FPDFPage_GetAnnot(page, index)
    try:
        yield annotation
    finally:
        raw.FPDFPage_CloseAnnot(annotation)


def _is_markup(annotation: Any) -> bool:
    """Stamps, notes and highlights are remarks on the page, and would break up the lines that they lie on."""
    kind = raw.FPDFAnnot_GetSubtype(annotation)
    if raw.FPDFAnnot_HasKey(annotation, b"AS") or _string(annotation, b"FT") == "Btn":
        return False  # A tick box or a button.
    is_patch = kind == raw.FPDF_ANNOT_SQUARE and raw.FPDFAnnot_HasKey(annotation, b"IC")
    return bool(is_patch or kind in _TEXT_KEYS) and not raw.FPDFAnnot_GetFlags(annotation) & _NOT_DISPLAYED


def _box(annotation: Any) -> Box:
    rect = raw.FS_RECTF()
    raw.FPDFAnnot_GetRect(annotation, rect)
    (left, right), (bottom, top) = sorted((rect.left, rect.right)), sorted((rect.bottom, rect.top))
    return left, bottom, right, top


def _give_look(annotation: Any, box: Box) -> bool:
    """Draws an annotation that leaves that to the viewer. False if there is nothing to draw."""
    left, bottom, right, top = box
    kind = raw.FPDFAnnot_GetSubtype(annotation)
    if kind == raw.FPDF_ANNOT_SQUARE:
        opacity = _number(annotation, b"CA")
        content = f"1 g {left:f} {bottom:f} {right - left:f} {top - bottom:f} re f" if opacity in (None, 1) else ""
    elif int(_number(annotation, b"Ff") or 0) & _PASSWORD:
        content = ""
    else:
        content = _typed(_string(annotation, _TEXT_KEYS[kind]).splitlines(), box)
    text = ctypes.create_string_buffer((content + "\0").encode("utf-16-le"))
    mode = raw.FPDF_ANNOT_APPEARANCEMODE_NORMAL
    return bool(content and raw.FPDFAnnot_SetAP(annotation, mode, ctypes.cast(text, raw.FPDF_WIDESTRING)))


def _typed(lines: list[str], box: Box) -> str:
    """The content that shows `lines` in PDFium's default font. A character that it lacks gets code 0, and is unread."""
    if not lines:
        return ""
    left, bottom, right, top = box
    pitch = (top - bottom) / len(lines)
    size = min(tol.MARKUP_TYPE, pitch, (right - left) / (tol.LETTER_WIDTH * max(1, *map(len, lines))))
    content = ""
    for at, line in enumerate(lines):
        codes = b"".join(character.encode("cp1252", "ignore") or b"\0" for character in line)
        base = top - (at + 0.5) * pitch - size / 4
        content += f"BT /Default {size:f} Tf {left + 1:f} {base:f} Td <{codes.hex()}> Tj ET\n"
    return content


def _string(annotation: Any, key: bytes) -> str:
    buffer = ctypes.create_string_buffer(raw.FPDFAnnot_GetStringValue(annotation, key, None, 0))
    raw.FPDFAnnot_GetStringValue(annotation, key, ctypes.cast(buffer, ctypes.POINTER(raw.FPDF_WCHAR)), len(buffer))
    return buffer.raw[:-2].decode("utf-16-le", "replace")


def _number(annotation: Any, key: bytes) -> float | None:
    number = ctypes.c_float()
    return number.value if raw.FPDFAnnot_GetNumberValue(annotation, key, number) else None
