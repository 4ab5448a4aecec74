"""Document to Calculation: decides what each block is, and hands it to the reader for that."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from parsers.interpret.block_repair import recut
from parsers.interpret.blocks import (
    Entry,
    borne_out,
    case_rows,
    entries_of,
    has_own_values,
    is_arithmetic,
    joined,
    line_of_group,
    roles_in,
    sheet_rows,
)
from parsers.interpret.conversions import add_bracketed_conversions, link_converted_rows
from parsers.interpret.draft import UNRANKED, Draft
from parsers.interpret.lines import Line, line_of
from parsers.interpret.naming import settle_names
from parsers.interpret.prose_checks import add_prose_checks
from parsers.interpret.sheet_rows import Row, add_row, is_of_other_symbols, read_note, sort_row
from parsers.interpret.statements import add_chain
from parsers.interpret.subscripts import rejoined
from parsers.interpret.table_checks import add_row_checks
from parsers.interpret.table_rows import Head, add_table_row, head_over, read_heads
from parsers.interpret.workbook_cells import claim_cells, link_cells
from parsers.model.calculation import Calculation, Passage, Section, Statement
from parsers.model.document import Cell, Document, Gap, Place
from parsers.model.names import key_of, looks_like_symbol
from parsers.model.units import convertible
from parsers.notation.chains import find_chains
from parsers.notation.fields import Columns, Field, number_in, role_of_head
from parsers.notation.grammar import FormulaError, parse
from parsers.notation.labels import is_grade, is_symbol_cell, read_label
from parsers.notation.lexicon import lexicon_of
from parsers.support.vocabulary import ALSO_NOUNS, PARTS, QUANTITY, REFERENCES, verdict_in, words_of

_TITLE = re.compile(r"(?:[0-9]+(?:\.[0-9]+)*[.)]?\s+[A-Z][^.=]{2,70}|[A-Z][A-Z0-9 &/#(),-]{5,70}|[A-Z][^=:.]{2,50}:-?)")
_LOUD_TITLE = re.compile(r"[0-9]{1,2}[.)] +[A-Z]{3,}(?: [A-Z]{2,})+[,(:]")
"""It may go on to give values, as in `4) LINK PIN, d = 22 mm`."""
_CAPTION = re.compile(r"(?i)(?:table|tabla|figure|figura|fig\.?) ?[A-Z]?-?[0-9]")
_COLON_VALUE = re.compile(
    r"(?P<label>[^:=\t\n]{2,80}?)(?::| \.{2,}) +(?P<value>[^\t\n(,;]*?[0-9][^\t\n(;]{0,16}?)"
    r"(?P<note> +\(.*|[;,] .*)?\.?"
)


@dataclass(slots=True)
class _Reader:
    draft: Draft
    has_headings: bool
    heads: list[Head] = field(default_factory=list)
    sheet_heads: list[Head] = field(default_factory=list)
    """The latest heads that named a label and a value column."""
    head_rows: list[Sequence[Field]] = field(default_factory=list)
    lowest: list[tuple[Cell, Statement]] = field(default_factory=list)
    earlier_heads: dict[int | None, list[Head]] = field(default_factory=dict)
    table: int | None = None
    chains: dict[int | None, list[bool]] = field(default_factory=lambda: defaultdict(list))
    """For each page, whether each of its chains has a link missing."""
    lines_since_table: int = 0
    last_number: int = 0
    recent: Statement | None = None
    """The statement that the previous block ended with."""


def interpret(document: Document) -> Calculation:
    document = recut(rejoined(document))
    text = "\n".join(block.text for block in document.blocks)
    lexicon = lexicon_of(text)
    draft = Draft(lexicon, worksheet=lexicon.worksheet)
    entries = entries_of(document, draft)
    _collect_row_symbols(entries, draft)
    reader = _Reader(draft, any(block.kind == "heading" for block in document.blocks))
    gaps = document.gaps
    for group in joined(entries):
        try:
            _read(reader, group)
        except Exception as error:
            # A fault of ours on one line must not cost the reviewer the others.
            reason = f"calc-audit failed on one line ({type(error).__name__}: {error})"
            gaps += (Gap("page", reason, group[0].block.cells[0].place),)
    garbled = {page for page, dangling in reader.chains.items() if page and sum(dangling) >= max(3, len(dangling) / 5)}
    for statement in draft.statements:
        if statement.place.page in garbled:
            statement.doubt = statement.doubt or "the formulas on its page are broken up"
    link_converted_rows(draft.statements)
    settle_names(draft.statements, draft.passages, draft.worksheet)
    link_cells(draft)
    add_prose_checks(draft)
    if lexicon.ambiguous_commas:
        reason = "numbers such as 1,250 are ambiguous here, and were read with the comma marking thousands"
        gaps += (Gap("note", reason, Place()),)
    return Calculation(tuple(draft.statements), tuple(draft.comparisons), tuple(draft.passages), gaps, draft.worksheet)


def _collect_row_symbols(entries: Sequence[Entry], draft: Draft) -> None:
    """A note may use a symbol that a later row defines, so all are known before any note is read."""
    roles: dict[int, str] = {}
    for entry in entries:
        if len(entry.fields) > 1 and not entry.numbers and (headed := roles_in(entry.fields)):
            roles = borne_out(headed, entry.columns)
        if len(entry.numbers) == 2 and entry.block.kind == "row":
            # A value beside its conversion.
            before = entry.fields[1 : entry.fields.index(entry.numbers[0])][-1:]
            draft.lexicon.symbols.update(key_of(found.text) for found in before if found.kind in ("symbol", "either"))
        for fields, value in (
            [] if is_arithmetic(entry) else [*sheet_rows(entry, roles)] or case_rows(entry, draft.lexicon)[:1]
        ):
            row = sort_row(fields, value, entry.columns, roles, draft.lexicon)
            if value.literal and row.label.words:
                draft.lexicon.labels.add(tuple(words_of(row.label.words)))
            if row.label.symbol:
                draft.row_symbols.add(key_of(row.label.symbol))
            elif value.literal:
                notes = [cell.text.strip() for cell in row.notes if is_symbol_cell(cell.text)]
                draft.lexicon.symbols.update(key_of(n) for n in notes if looks_like_symbol(n) and not is_grade(n))
    draft.lexicon.symbols |= draft.row_symbols


def _read(reader: _Reader, group: Sequence[Entry]) -> None:
    draft, entry = reader.draft, group[0]
    _note_missing_rows(reader, entry)
    if not entry.fields:
        return
    if entry.block.table != reader.table and (entry.block.kind == "row" or reader.lines_since_table > 2):
        reader.earlier_heads[reader.table] = reader.heads
        reader.table, reader.head_rows, reader.lowest = entry.block.table, [], []
        reader.heads = reader.earlier_heads.get(reader.table, []) if reader.table is not None else []
        if not reader.heads and _fits(reader.sheet_heads, entry):
            reader.heads = reader.sheet_heads
    line = line_of_group(group)
    heading = _is_heading(reader, entry)
    if heading and not _is_part(draft.section, entry):
        draft.open_section(entry.text, entry.block.level)
    place = replace(entry.cells[0].place, row=entry.number)
    kind = "heading" if heading else entry.block.kind
    draft.add_passage(Passage(line.text, place, draft.section, len(draft.statements), kind, entry.cells[0].recognised))
    before = len(draft.statements)
    if len(group) > 1 or is_arithmetic(entry) or not _read_cells(reader, entry):
        _read_line(reader, line, entry)
    if re.search(r"[0-9] ?[^\s0-9]+\.? ?(?:[(\[/]|or )[^0-9]{0,9}[0-9]", line.text):
        add_bracketed_conversions(draft, line, draft.runs(line), before)
    added = draft.statements[before:]
    add_row_checks(draft, entry.fields, reader.heads, added)
    claim_cells(draft, group, before)
    reader.recent = (
        added[-1] if added else reader.recent if re.fullmatch(r"(?s)[(\[].*[)\]]|[=≈].*", line.text) else None
    )
    _age_heads(reader, entry, added)


def _is_part(section: Section, heading: Entry) -> bool:
    """`Parameters` and `Results`, under a list of equations, go on with the section that lists them."""
    words = words_of(heading.text)
    if not words or not PARTS.issuperset(words) or 0 < heading.block.level < section.level < UNRANKED:
        return False
    valued = {statement.key for statement in section.statements if statement.number}
    return any(s.formulas and s.key and s.key not in valued and not s.assigned for s in section.statements)


def _fits(heads: Sequence[Head], entry: Entry) -> bool:
    """Whether a table without heads goes on with the columns of a sheet that a heading or a page has interrupted."""
    value = next((head.cell.column for head in heads if head.role == "value"), None)
    numeric = [column for column in entry.columns.kinds if entry.columns.usually(column, "number")]
    widest = max((column or 0 for column in entry.columns.kinds), default=0)
    same = all(entry.columns.usually(head.cell.column, "text") for head in heads if head.role == "label")
    return value is not None and numeric[-1:] == [value] and widest < len(heads) and same


def _age_heads(reader: _Reader, entry: Entry, added: Sequence[Statement]) -> None:
    """Column heads hold until the table is plainly over."""
    in_table = entry.block.kind == "row" or reader.head_rows or any(statement.form == "table" for statement in added)
    reader.lines_since_table = 0 if in_table else reader.lines_since_table + 1
    if reader.lines_since_table > 2 and reader.table is None:
        reader.heads, reader.lowest = [], []
    if not added[-1:] or added[-1].form == "table" or not added[-1].formulas:
        return
    doubt = "another formula is printed between its rows"
    reader.heads = [replace(head, doubt=doubt) if head.formula else head for head in reader.heads]


def _note_missing_rows(reader: _Reader, entry: Entry) -> None:
    """Where numbered rows are missing, so may be the heading that ends a section."""
    if entry.number and entry.number.isdigit() and entry.columns.numbered:
        if int(entry.number) > reader.last_number + 4 > 4:
            reader.draft.open_section("")
        reader.last_number = max(reader.last_number, int(entry.number))


def _is_heading(reader: _Reader, entry: Entry) -> bool:
    text = entry.text
    if _LOUD_TITLE.match(text) and len(entry.fields) == 1 and not entry.nested:
        return True
    if re.search(r"[=≔] ?[-0-9]", text) or entry.nested or _CAPTION.match(text):
        return False
    if entry.block.kind == "heading":
        return True
    is_words = entry.fields[0].kind == "text" or (entry.fields[0].kind == "symbol" and len(text) > 3 and text.istitle())
    if len(entry.fields) > 1 or not is_words or re.search("[=\n<>≤≥]", text):
        return False
    if entry.block.kind == "row" and (entry.number or not entry.columns.numbered):
        titled = len(text.split()) <= 16 and not text.endswith(".") and (text[0].isupper() or text[0].isdigit())
        return titled and text.split()[0].lower().rstrip(".:") not in REFERENCES - ALSO_NOUNS
    short = len(text.split()) <= 8 and text[0].isupper() and not re.search(r"[.,;]$|: |[0-9]", text)
    if entry.before_row and short and not reader.has_headings and verdict_in(text) is None:
        return True
    return not reader.has_headings and _TITLE.fullmatch(text) is not None and verdict_in(text) is None


def _read_cells(reader: _Reader, entry: Entry) -> bool:
    """Reads the block as a row of a sheet or table, if it is one."""
    draft, fields = reader.draft, entry.fields
    roles = {head.cell.column: head.role for head in reader.heads if head.role and head.cell.column is not None}
    roles = borne_out(roles, entry.columns)
    under_heads = [found for found in entry.numbers if head_over(found.cell, reader.heads)]
    tabular = not roles and (len(under_heads) > 1 or (bool(under_heads) and _is_total(reader, entry)))
    rows = [] if tabular or roles_in(fields) else list(sheet_rows(entry, roles))
    if reader.lowest and not entry.numbers and len(fields) == 2 <= len(reader.heads) / 2 and "=" not in entry.text:
        # A title or a running head across a table, which goes on under the same heads.
        return True
    if _is_head_row(reader, entry, rows[0][1] if rows else None, bool(roles)):
        reader.head_rows = [*reader.head_rows[-2:], fields] if not roles_in(fields) else [fields]
        reader.heads, reader.lowest = read_heads(draft, reader.head_rows), []
        reader.sheet_heads = reader.heads if roles_in(fields) else reader.sheet_heads
        return not re.search("[=<>≤≥]", entry.text) or (
            entry.block.kind == "row" and "=" in entry.text and len(fields) > 2
        )
    reader.head_rows = []
    if (tabular or not rows) and not has_own_values(entry) and _add_cases(reader, entry):
        return True
    worded = any(not value.literal and "=" in value.text for _, value in rows)
    if rows and not worded and not (entry.block.kind == "line" and has_own_values(entry)):
        for cells, value in rows:
            row = sort_row(cells, value, entry.columns, roles, draft.lexicon)
            row.apart = not roles and head_over(value.cell, reader.heads) is not None
            add_row(draft, row, entry.number)
        return True
    if _add_converted_pair(reader, entry):
        return True
    if entry.numbers and (
        tabular or len(fields) == len(entry.numbers) or (len(entry.numbers) > 1 and not has_own_values(entry))
    ):
        if tabular or len(fields) > 1 or reader.recent:
            add_table_row(draft, fields, reader.heads, entry.number, reader.lowest)
        return True
    return False


def _is_head_row(reader: _Reader, entry: Entry, value: Field | None, under_roles: bool) -> bool:
    """`value` is the cell that would be the value, were this a row of a sheet."""
    fields = entry.fields
    if len(fields) < 2 or entry.numbers or re.search(r"[=≔]\s*[-0-9]|≔|:=|=\t|\t=", entry.text):
        return False
    if not value or (reader.head_rows and all(found.kind in ("unit", "either", "blank") for found in fields)):
        return True
    if all(entry.columns.usually(found.cell.column, "number") for found in fields):
        return True
    if len(fields) > 3 and sum(role_of_head(found.text) is not None for found in fields) > 1:
        return True
    return len(fields) > 2 and value.kind != "blank" and not under_roles and not entry.number and len(value.text) > 3


def _add_cases(reader: _Reader, entry: Entry) -> bool:
    """A sheet that has a column of values for each load case."""
    heads = [head_over(found.cell, reader.heads) for found in entry.numbers]
    quantities = [head for head in heads if head and (head.formula or head.label.unit or QUANTITY.search(head.text))]
    rows = [] if quantities else case_rows(entry, reader.draft.lexicon)
    for case, (cells, value) in enumerate(rows):
        statement = add_row(reader.draft, sort_row(cells, value, Columns(), {}, reader.draft.lexicon), entry.number)
        head = heads[case]
        statement.case, statement.head = case, head.text if head else ""
    return bool(rows)


def _is_total(reader: _Reader, entry: Entry) -> bool:
    """A single number under a column of others."""
    in_table = reader.recent is not None and reader.recent.form == "table"
    return in_table and len(entry.fields) <= 3 and "=" not in entry.text


def _add_converted_pair(reader: _Reader, entry: Entry) -> bool:
    """`Load | 100 | kg | 220 | lb`."""
    draft, fields, numbers = reader.draft, entry.fields, entry.numbers
    if len(numbers) != 2 or numbers[0] is fields[0]:
        return False
    cut = fields.index(numbers[1])
    unit_cell = fields[cut + 1] if cut + 1 < len(fields) and fields[cut + 1].kind in ("unit", "either") else None
    unit = (
        draft.lexicon.plain_scanner.whole(unit_cell.text)
        if unit_cell
        else numbers[1].literal and numbers[1].literal.unit
    )
    rest = [found for found in fields if found is not numbers[1] and found is not unit_cell]
    row = sort_row(rest, numbers[0], Columns(), {}, draft.lexicon)
    if not (unit and row.unit and convertible(row.unit, unit) and row.unit.customary != unit.customary):
        return False
    original = add_row(draft, row, entry.number)
    add_row(draft, Row(numbers[1], replace(row.label, symbol=None), unit), entry.number).restates = original
    return True


def _read_line(reader: _Reader, line: Line, entry: Entry) -> None:
    draft = reader.draft
    if not re.search("[=≔≡≈<>≤≥⩽⩾＝]", line.text):
        _read_colon_value(draft, line, entry)
        return
    before = len(draft.statements)
    for number, chain in enumerate(find_chains(draft.runs(line))):
        follows = reader.recent if number == 0 and not chain.lead.strip() else None
        add_chain(draft, line, chain, follows=follows)
        dangling = any(not link.formula for link in chain.links) and not re.search(
            r"[^\W\d]{3}", chain.lead + chain.trail
        )
        reader.chains[line.place_of(chain.start, chain.end).page].append(dangling)
    values = [statement for statement in draft.statements[before:] if statement.number]
    if (
        entry.block.kind == "row"
        and len(entry.fields) > 1
        and entry.fields[0].kind == "text"
        and "=" not in entry.fields[0].text
    ):
        label = read_label(entry.fields[0].text, draft.lexicon, has_symbol=True)
        for statement in values:
            statement.label = statement.label or label.words
        if values and values[-1].formulas and not values[-1].unit:
            values[-1].unit = label.unit
    if len(values) == 1 and not values[0].formulas and not draft.worksheet and len(entry.fields) > 1:
        _read_formula_cell(draft, entry, values[0])


def _read_formula_cell(draft: Draft, entry: Entry, value: Statement) -> None:
    """The formula for `R = 12 kN` may have a cell to itself, at the end of the row or just before it."""
    fields = entry.fields
    if fields[-1].kind == "text" and not re.search("[=<>≤≥]", fields[-1].text) and fields[-1].text in value.note:
        read_note(draft, line_of([[fields[-1].cell]], entry.number), value)
    at = next((at for at, found in enumerate(fields) if "=" in found.text), 0)
    if at < 1 or value.formulas or not value.symbol or not re.search(r"[-−+×·*/÷√^(]", fields[at - 1].text):
        return
    try:
        formula = parse(fields[at - 1].text, draft.lexicon)
    except FormulaError:
        return
    if is_of_other_symbols(formula, value, draft.lexicon):
        value.formulas = (formula,)
        value.label = read_label(fields[0].text, draft.lexicon, has_symbol=True).words if at > 1 else ""


def _read_colon_value(draft: Draft, line: Line, entry: Entry) -> None:
    """`Plate thickness, t: 20 mm`."""
    match = _COLON_VALUE.fullmatch(line.text) if len(line.text) < 200 else None
    literal = number_in(match["value"].strip(), draft.lexicon) if match else None
    if not match or not literal or len(match["label"].split()) > 9:
        return
    label = read_label(match["label"], draft.lexicon, has_unit=literal.unit is not None)
    if label.words.lower().rstrip(".") in REFERENCES:
        return
    statement = draft.statement(line, *match.span("value"))
    statement.symbol, statement.label, statement.note = label.symbol, label.words, (match["note"] or "").strip(" ;,")
    statement.number, statement.unit, statement.form = literal.number, literal.unit or label.unit, "row"
    if label.symbol:
        draft.lexicon.symbols.add(key_of(label.symbol))
