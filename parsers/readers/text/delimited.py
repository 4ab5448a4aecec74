"""A sheet saved as CSV or TSV."""

import csv
import io
import re
from collections import Counter
from typing import Literal

from parsers.model.document import Document
from parsers.readers.common.block_builder import BlockBuilder
from parsers.readers.text.delimiters import mark_formulas
from parsers.readers.text.html import Renderer
from parsers.readers.text.markup import parse
from parsers.readers.text.tolerances import DELIMITED_SHARE, DELIMITER_SAMPLE, DELIMITER_SHARE
from parsers.support.errors import ReadError
from parsers.support.patterns import regex

_DECLARATION = regex(r'"?sep=([;,|:\t])"?\n')
_QUOTED = regex(r'(?:^|(?<=[\t;,|]))"(?>(?:[^"]|"")*)"(?=[\t;,|]|$)', re.M)
_QUOTED_BETWEEN_TABS = regex(r'(?:^|\t)"(?>(?:[^"\t]|"")+)"(?:\t|$)', re.M)


def read_delimited(source: str) -> Document:
    declaration = _DECLARATION.match(source)
    delimiter = declaration[1] if declaration else _find_delimiter(source)
    builder, renderer = BlockBuilder(), Renderer()
    table = next(builder.tables)
    for line, fields in _records(source, delimiter):
        if declaration and line == 1:
            continue
        contents = [(column, BlockBuilder(builder)) for column, field in enumerate(fields) if field.strip()]
        for column, content in contents:
            # A spreadsheet's cell may hold LaTeX or a <sub>, but its stars are never Markdown's.
            renderer.preformatted = True
            renderer.children(parse(mark_formulas(re.sub(r"(?<! )  (?! )", " ", fields[column])), line), content)
        builder.row(table, contents)
    return builder.document()


def looks_delimited(source: str) -> bool:
    """For a file whose name does not say: a spreadsheet gives nearly every line the same number of fields."""
    delimiter, lines = _find_delimiter(source), _unquoted_lines(source)
    if delimiter == "\t":
        # Tabs are the text reader's, unless a spreadsheet has put cells in quotes.
        if "</" in source or not _QUOTED_BETWEEN_TABS.search(source[:DELIMITER_SAMPLE]):
            return False
        return sum("\t" in line for line in lines) >= DELIMITED_SHARE * len(lines)
    # The commas of prose are followed by a space, and those of numbers stand between digits.
    separator = re.compile(r";(?! )" if delimiter == ";" else r"(?<!\d),(?! )|,(?![ \d])")
    counts = Counter(line.count(delimiter) for line in lines if separator.search(line))
    usual = max((lines_with for fields, lines_with in counts.items() if fields > 1), default=0)
    return delimiter != "|" and len(lines) > 2 and usual >= DELIMITED_SHARE * len(lines)


def _unquoted_lines(source: str) -> list[str]:
    return [line for line in _QUOTED.sub("", source[:DELIMITER_SAMPLE]).split("\n") if line.strip()]


def _find_delimiter(source: str) -> str:
    """Labels and decimals are full of commas, so any other separator that most lines have comes first."""
    lines = _unquoted_lines(source)
    counts = {delimiter: sum(delimiter in line for line in lines) for delimiter in "\t;|,"}
    return next(delimiter for delimiter, count in counts.items() if count >= DELIMITER_SHARE * max(counts.values()))


def _records(source: str, delimiter: str) -> list[tuple[int, list[str]]]:
    """Each record with the line on which it starts."""
    reader = csv.reader(io.StringIO(source), delimiter=delimiter, skipinitialspace=True, strict=True)
    records, line = [], 1
    try:
        for fields in reader:
            records.append((line, fields))
            line = reader.line_num + 1
    except csv.Error:
        # A stray quotation mark, such as a ditto, must not swallow the lines after it.
        rest = source.split("\n")[line - 1 :]
        records += [(number, _fields(text, delimiter, number)) for number, text in enumerate(rest, line)]
    return records


def _fields(text: str, delimiter: str, line: int) -> list[str]:
    quoting: Literal[0, 3] = csv.QUOTE_NONE if text.count('"') % 2 else csv.QUOTE_MINIMAL
    try:
        return next(csv.reader([text], delimiter=delimiter, skipinitialspace=True, quoting=quoting), [])
    except csv.Error as error:
        raise ReadError(f"line {line} is not valid CSV: {error}") from error
