"""Annotations in layers that are off. PDFium does not tell of them, so pypdf is asked."""

import io
import logging
from typing import Any

import pypdfium2


def annotations_off(document: pypdfium2.PdfDocument) -> set[tuple[int, int]]:
    """The index of each one's page, and its index on that page."""
    from pypdf import PdfReader

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    try:
        document.save(copy := io.BytesIO(), flags=pypdfium2.raw.FPDF_REMOVE_SECURITY)
        reader: Any = PdfReader(copy)
        settings = reader.root_object["/OCProperties"]["/D"]
        return {
            (number, index)
            for number, page in enumerate(reader.pages)
            for index, annotation in enumerate(_entries(page, "/Annots"))
            if not all(_is_on(layer, settings) for layer in _entries(annotation.get_object(), "/OC"))
        }
    except Exception:  # pypdf raises errors of every kind, and a viewer shows what it cannot place in a layer.
        return set()


def _entries(dictionary: Any, key: str) -> list[Any]:
    """The references under a key that holds none, one, or an array of them."""
    if key not in dictionary:
        return []
    return list(dictionary[key]) if isinstance(dictionary[key], list) else [dictionary.raw_get(key)]


def _is_on(layer: Any, settings: Any) -> bool:
    if members := _entries(layer.get_object(), "/OCGs"):
        states = [member not in _entries(settings, "/OFF") for member in members]
        policies = {"/AllOn": all(states), "/AnyOff": not all(states), "/AllOff": not any(states)}
        return policies.get(layer.get_object().get("/P"), any(states))
    if settings.get("/BaseState") == "/OFF":
        return layer in _entries(settings, "/ON")
    return layer not in _entries(settings, "/OFF")
