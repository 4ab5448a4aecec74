"""Bytes to text, however an editor saved them."""

import codecs
import re

from parsers.notation.linear import UNREAD
from parsers.readers.text.tolerances import (
    ENCODING_SAMPLE,
    FOREIGN_RUN_SHARE,
    STRAY_CONTROLS,
    STRAY_ONE_IN,
    UTF8_MAJORITY,
    UTF16_ZERO_SHARE,
)
from parsers.support import limits
from parsers.support.errors import ReadError
from parsers.support.patterns import regex

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_DECLARED = re.compile(
    rb"(?:charset|encoding)\s*=\s*[\"']?([\w-]{1,30})|\\usepackage\[([\w-]{1,30})\]\{inputenc\}", re.I
)
_CODE_PAGE = regex(r"cp\d+|iso8859-(?!1$)\d+|koi8-.|mac-\w+|shift_jis|gb\w+|big5|euc_\w+")
_EMBEDDED_PICTURE = regex(r"(?<=;base64,)[A-Za-z0-9+/=]+")
_CONTROL = regex(r"[\x00-\x08\x0e-\x1f\x7f-\x9f]")
_LINE_END = regex(r"\r\r?\n|[\r\x85\u2028\u2029]")
_NOT_ASCII = regex(r"[^\x00-\x7f\xa0]+")


def decode(data: bytes) -> tuple[str, str | None]:
    """The text, with plain line ends, and a remark if its encoding is in doubt."""
    text, remark = _characters(data)
    text = _LINE_END.sub("\n", _EMBEDDED_PICTURE.sub("", text.rstrip("\0\x1a")))
    if len(text) > limits.TEXT_SIZE:
        raise ReadError(f"the text is longer than the limit of {limits.TEXT_SIZE // limits.MEGABYTE} MB")
    text, controls = _CONTROL.subn("", text)
    if controls > STRAY_CONTROLS and controls > len(text) / STRAY_ONE_IN:
        raise ReadError("this is a binary file, not a PDF, a Word or Excel file, or text")
    return text.replace("\f", "").replace("\v", " ").lstrip("\ufeff"), remark


def _characters(data: bytes) -> tuple[str, str | None]:
    marked = next((encoding for mark, encoding in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    encoding = marked or _unmarked_utf16(data[:ENCODING_SAMPLE]) or "utf-8"
    try:
        return data.decode(encoding), None
    except UnicodeDecodeError:
        text = data.decode(encoding, errors="replace")
    damaged = text.count(UNREAD)
    if encoding != "utf-8" or len(text) - len(text.encode("ascii", errors="ignore")) > UTF8_MAJORITY * damaged:
        return text, f"{damaged} characters are not valid {encoding.removesuffix('-sig').upper()}, and were not read"
    if declared := _declared_code_page(data[:ENCODING_SAMPLE]):
        return data.decode(declared, errors="replace"), None
    text = data.decode("cp1252", errors="replace")
    # Western text has an accent or a sign here and there. Cyrillic or Greek read this way has whole words of
    # them, and an East Asian code page never has one alone.
    runs = _NOT_ASCII.findall(text)
    if re.search("[À-ÿ]{4}", text) or (
        len(runs) > 1 and sum(len(run) > 1 for run in runs) > FOREIGN_RUN_SHARE * len(runs)
    ):
        remark = "the encoding is neither UTF-8 nor Windows-1252, so only ASCII was read; save the file as UTF-8"
        return _NOT_ASCII.sub(UNREAD, text), remark
    return text, None


def _unmarked_utf16(sample: bytes) -> str | None:
    """Text that is mostly ASCII has a zero in every other byte."""
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) < UTF16_ZERO_SHARE * len(sample) or min(even, odd) > len(sample) / STRAY_ONE_IN:
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _declared_code_page(sample: bytes) -> str | None:
    if not (match := _DECLARED.search(sample)):
        return None
    try:
        name = codecs.lookup((match[1] or match[2]).decode("ascii")).name
    except LookupError:
        return None
    return name if _CODE_PAGE.fullmatch(name) else None
