"""OpenDocument's formulas and number styles, in the spelling that Excel has for them."""

import re
from xml.etree.ElementTree import Element

from parsers.support.patterns import regex

_PIECE = regex(
    r'"(?>(?:[^"]|"")*)"|\[(?P<reference>(?>(?:\'(?>(?:[^\']|\'\')*)\'|[^\[\]\'])*))\]|(?P<function>[\w.]++)\(|[;|{}]'
)
_CORNER = regex(r"\$?(?P<sheet>'(?>(?:[^']|'')*)'|[^.:'#]*+)\.(?P<cell>\$?[A-Z]*+\$?[0-9]*+)")
_PREFIX = regex(r"^(?:COM\.MICROSOFT|LEGACY)\.")
_MOST_DECIMALS = 30


def excel_formula(formula: str) -> str:
    """`of:=SUM([.B2:.B4];[$Loads.C1])` as `SUM(B2:B4,'Loads'!C1)`."""
    dialect, _, body = formula.partition("=")

    def spelled(piece: re.Match[str]) -> str:
        if piece["reference"] is not None:
            return excel_reference(piece["reference"])
        if piece["function"]:
            return f"{_PREFIX.sub('', piece['function'])}("
        return {";": ",", "|": ";"}.get(piece[0], piece[0])

    return body if dialect == "msoxl:" else _PIECE.sub(spelled, body)


def excel_reference(reference: str) -> str:
    if "'#" in reference:
        return "[1]Other!A1"
    first = _CORNER.match(reference)
    last = _CORNER.fullmatch(reference, first.end() + 1) if first and reference[first.end() :].startswith(":") else None
    if not first or not first["cell"] or (not last and first.end() < len(reference)):
        return "#REF!"
    sheets = [corner["sheet"].removeprefix("'").removesuffix("'") for corner in (first, last) if corner]
    sheet = ":".join(dict.fromkeys(filter(None, sheets)))
    cells = ":".join(corner["cell"] for corner in (first, last) if corner)
    return f"'{sheet}'!{cells}" if sheet else cells


def excel_format(style: Element) -> str:
    if style.tag in ("date-style", "time-style"):
        return "yyyy"
    code = ""
    for part in style:
        places = _count(part, "decimal-places")
        least = min(places, _count(part, "min-decimal-places") if "min-decimal-places" in part.attrib else places)
        digits = f"0.{'0' * least}{'#' * (places - least)}".rstrip(".")
        if part.tag == "number":
            code += digits if "decimal-places" in part.attrib else "General"
            code += "," * (len(part.get("display-factor", "1")) // 3)
        elif part.tag == "scientific-number":
            code += f"{digits}E+00"
        elif part.tag == "fraction":
            code += f"# ?/{part.get('denominator-value') or '?' * max(1, _count(part, 'min-denominator-digits'))}"
        elif part.tag in ("text", "currency-symbol"):
            words = (part.text or "").replace('"', "″")
            is_percent = style.tag == "percentage-style" and "%" in words
            code += "%" if is_percent else f'"{words}"' if words.strip() != "-" else ""
    return code or "General"


def _count(part: Element, name: str) -> int:
    text = part.get(name, "")
    return min(int(text), _MOST_DECIMALS) if re.fullmatch("[0-9]{1,3}", text) else 0
