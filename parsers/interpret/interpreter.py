"""Document to Calculation: decides what each block is, and hands it to the reader for that."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from parsers.interpret.block_repair import repair_blocks
from parsers.interpret.blocks import (
    ClassifiedBlock,
    case_rows,
    classify_blocks,
    confirmed_roles,
    formula_groups,
    has_own_values,
    is_arithmetic,
    line_of_group,
    roles_in,
    sheet_rows,
)
from parsers.interpret.conversions import add_bracketed_conversions, link_converted_rows
from parsers.interpret.draft import UNRANKED, Draft
from parsers.interpret.leftovers import note_fragments
from parsers.interpret.lines import Line, line_of
from parsers.interpret.naming import settle_names
from parsers.interpret.prose_checks import add_prose_checks
from parsers.interpret.sheet_rows import Row, add_row, beside, is_of_other_symbols, read_note, sort_row
from parsers.interpret.statements import add_chain
from parsers.interpret.subscripts import join_subscripts
from parsers.interpret.table_checks import add_row_checks
from parsers.interpret.table_rows import Head, add_table_row, head_over, read_heads
from parsers.interpret.tolerances import (
    ABBREVIATION_LENGTH,
    GARBLED_CHAINS,
    GARBLED_ONE_IN,
    HEAD_ROWS,
    HEADING_ROW_WORDS,
    LABEL_LINE_LENGTH,
    LABEL_WORDS,
    NARROW_ROW_CELLS,
    ROW_NUMBER_GAP,
    TABLE_BREAK_LINES,
    TABLE_TITLE_WORDS,
)
from parsers.interpret.workbook_cells import claim_cells, link_cells
from parsers.model.calculation import Calculation, Passage, Section, Statement
from parsers.model.document import Cell, Document, Gap, Place
from parsers.model.evidence import Parsed
from parsers.model.names import key_of, looks_like_symbol
from parsers.model.units import convertible
from parsers.notation.chains import find_chains
from parsers.notation.fields import Columns, Field, number_in, role_of_head
from parsers.notation.grammar import FormulaError, parse
from parsers.notation.labels import is_grade, is_symbol_cell, read_label
from parsers.notation.lexicon import lexicon_of
from parsers.support.vocabulary import (
    ALSO_NOUNS,
    CAPTION_WORDS,
    PARTS,
    QUANTITY,
    REFERENCES,
    any_of,
    verdict_in,
    words_of,
)

_TITLE = re.compile(r"(?:[0-9]+(?:\.[0-9]+)*[.)]?\s+[A-Z][^.=]{2,70}|[A-Z][A-Z0-9 &/#(),-]{5,70}|[A-Z][^=:.]{2,50}:-?)")
_LOUD_TITLE = re.compile(r"[0-9]{1,2}[.)] +[A-Z]{3,}(?: [A-Z]{2,})+[,(:]")
"""A numbered title in capitals. It may go on to give values, as in `4) LINK PIN, d = 22 mm`."""
_CAPTION = re.compile(rf"(?i)(?:{any_of(CAPTION_WORDS)}) ?[A-Z]?-?[0-9]")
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
    column_ends: list[tuple[Cell, Statement]] = field(default_factory=list)
    earlier_heads: dict[int | None, list[Head]] = field(default_factory=dict)
    table: int | None = None
    chains: dict[int | None, list[bool]] = field(default_factory=lambda: defaultdict(list))
    """For each page, whether each of its chains has a link missing."""
    lines_since_table: int = 0
    last_number: int = 0
    recent: Statement | None = None
    """The statement that the previous block ended with."""


def interpret(document: Document) -> Calculation:
    document = repair_blocks(join_subscripts(document))
    text = "\n".join(block.text for block in document.blocks)
    lexicon = lexicon_of(text)
    draft = Draft(lexicon, worksheet=lexicon.worksheet)
    blocks = classify_blocks(document, draft)
    _collect_row_symbols(blocks, draft)
    reader = _Reader(draft, any(block.kind == "heading" for block in document.blocks))
    gaps = document.gaps
    for group in formula_groups(blocks, lexicon):
        try:
            _read(reader, group)
        except Exception as error:
            # A fault of ours on one line must not cost the reviewer the others.
            reason = f"calc-audit failed on one line ({type(error).__name__}: {error})"
            gaps += (Gap("page", reason, group[0].source.cells[0].place),)
    garbled = {
        page
        for page, dangling in reader.chains.items()
        if page and sum(dangling) >= max(GARBLED_CHAINS, len(dangling) / GARBLED_ONE_IN)
    }
    for statement in draft.statements:
        if statement.place.page in garbled:
            statement.guesses += Parsed.BROKEN_PAGE.of()
    note_fragments(draft.passages, draft.statements)
    link_converted_rows(draft.statements)
    settle_names(draft.statements, draft.passages, draft.worksheet)
    link_cells(draft)
    add_prose_checks(draft)
    if lexicon.ambiguous_commas:
        reason = "numbers such as 1,250 are ambiguous here, and were read with the comma marking thousands"
        gaps += (Gap("note", reason, Place()),)
    return Calculation(tuple(draft.statements), tuple(draft.comparisons), tuple(draft.passages), gaps, draft.worksheet)


def _collect_row_symbols(blocks: Sequence[ClassifiedBlock], draft: Draft) -> None:
    """A note may use a symbol that a later row defines, so all are known before any note is read."""
    roles: dict[int, str] = {}
    for block in blocks:
        if len(block.fields) > 1 and not block.numbers and (headed := roles_in(block.fields)):
            roles = confirmed_roles(headed, block.columns)
        if len(block.numbers) == 2 and block.source.kind == "row":
            # A value beside its conversion.
            before = block.fields[1 : block.fields.index(block.numbers[0])][-1:]
            draft.lexicon.symbols.update(key_of(found.text) for found in before if found.kind in ("symbol", "either"))
        for fields, value in (
            [] if is_arithmetic(block) else [*sheet_rows(block, roles)] or case_rows(block, draft.lexicon)[:1]
        ):
            row = sort_row(fields, value, block.columns, roles, draft.lexicon)
            if value.literal and row.label.words:
                draft.lexicon.labels.add(tuple(words_of(row.label.words)))
            if row.label.symbol:
                draft.row_symbols.add(key_of(row.label.symbol))
            elif value.literal:
                notes = [cell.text.strip() for cell in row.notes if is_symbol_cell(cell.text)]
                draft.lexicon.symbols.update(key_of(n) for n in notes if looks_like_symbol(n) and not is_grade(n))
    draft.lexicon.symbols |= draft.row_symbols


def _read(reader: _Reader, group: Sequence[ClassifiedBlock]) -> None:
    draft, block = reader.draft, group[0]
    _note_missing_rows(reader, block)
    if not block.fields:
        return
    if block.source.table != reader.table and (
        block.source.kind == "row" or reader.lines_since_table > TABLE_BREAK_LINES
    ):
        reader.earlier_heads[reader.table] = reader.heads
        reader.table, reader.head_rows, reader.column_ends = block.source.table, [], []
        reader.heads = reader.earlier_heads.get(reader.table, []) if reader.table is not None else []
        if not reader.heads and _continues_sheet(reader.sheet_heads, block):
            reader.heads = reader.sheet_heads
    line = line_of_group(group, draft.lexicon)
    heading = _is_heading(reader, block)
    if heading and not _is_part(draft.section, block):
        draft.open_section(block.text, block.source.level)
    place = replace(block.cells[0].place, row=block.number)
    kind = "heading" if heading else block.source.kind
    draft.add_passage(Passage(line.text, place, draft.section, len(draft.statements), kind, block.cells[0].recognised))
    before = len(draft.statements)
    if len(group) > 1 or is_arithmetic(block) or not _read_cells(reader, block):
        _read_line(reader, line, block)
    if re.search(r"[0-9] ?[^\s0-9]+\.? ?(?:[(\[/]|or )[^0-9]{0,9}[0-9]", line.text):
        add_bracketed_conversions(draft, line, draft.spans(line), before)
    added = draft.statements[before:]
    add_row_checks(draft, block.fields, reader.heads, added)
    claim_cells(draft, group, before)
    reader.recent = (
        added[-1] if added else reader.recent if re.fullmatch(r"(?s)[(\[].*[)\]]|[=≈].*", line.text) else None
    )
    _expire_heads(reader, block, added)


def _is_part(section: Section, heading: ClassifiedBlock) -> bool:
    """`Parameters` and `Results`, under a list of equations, go on with the section that lists them."""
    words = words_of(heading.text)
    if not words or not PARTS.issuperset(words) or 0 < heading.source.level < section.level < UNRANKED:
        return False
    valued = {statement.key for statement in section.statements if statement.number}
    return any(s.formulas and s.key and s.key not in valued and not s.assigned for s in section.statements)


def _continues_sheet(heads: Sequence[Head], block: ClassifiedBlock) -> bool:
    """Whether a table without heads goes on with the columns of a sheet that a heading or a page has interrupted."""
    value = next((head.cell.column for head in heads if head.role == "value"), None)
    numeric = [column for column in block.columns.kinds if block.columns.usually(column, "number")]
    widest = max((column or 0 for column in block.columns.kinds), default=0)
    same = all(block.columns.usually(head.cell.column, "text") for head in heads if head.role == "label")
    return value is not None and numeric[-1:] == [value] and widest < len(heads) and same


def _expire_heads(reader: _Reader, block: ClassifiedBlock, added: Sequence[Statement]) -> None:
    """Column heads hold until the table is plainly over."""
    in_table = block.source.kind == "row" or reader.head_rows or any(statement.form == "table" for statement in added)
    reader.lines_since_table = 0 if in_table else reader.lines_since_table + 1
    if reader.lines_since_table > TABLE_BREAK_LINES and reader.table is None:
        reader.heads, reader.column_ends = [], []
    if not added[-1:] or added[-1].form == "table" or not added[-1].formulas:
        return
    reader.heads = [replace(head, interrupted=True) if head.formula else head for head in reader.heads]


def _note_missing_rows(reader: _Reader, block: ClassifiedBlock) -> None:
    """Where numbered rows are missing, so may be the heading that ends a section."""
    if block.number and block.number.isdigit() and block.columns.numbered:
        if int(block.number) > reader.last_number + ROW_NUMBER_GAP and reader.last_number > 0:
            reader.draft.open_section("")
        reader.last_number = max(reader.last_number, int(block.number))


def _is_heading(reader: _Reader, block: ClassifiedBlock) -> bool:
    text = block.text
    if _LOUD_TITLE.match(text) and len(block.fields) == 1 and not block.nested:
        return True
    if re.search(r"[=≔] ?[-0-9]", text) or block.nested or _CAPTION.match(text):
        return False
    if block.source.kind == "heading":
        return True
    is_words = block.fields[0].kind == "text" or (
        block.fields[0].kind == "symbol" and len(text) > ABBREVIATION_LENGTH and text.istitle()
    )
    if len(block.fields) > 1 or not is_words or re.search("[=\n<>≤≥]", text):
        return False
    if block.source.kind == "row" and (block.number or not block.columns.numbered):
        titled = (
            len(text.split()) <= HEADING_ROW_WORDS
            and not text.endswith(".")
            and (text[0].isupper() or text[0].isdigit())
        )
        return titled and text.split()[0].lower().rstrip(".:") not in REFERENCES - ALSO_NOUNS
    short = len(text.split()) <= TABLE_TITLE_WORDS and text[0].isupper() and not re.search(r"[.,;]$|: |[0-9]", text)
    if block.before_row and short and not reader.has_headings and verdict_in(text) is None:
        return True
    return not reader.has_headings and _TITLE.fullmatch(text) is not None and verdict_in(text) is None


def _read_cells(reader: _Reader, block: ClassifiedBlock) -> bool:
    """Reads the block as a row of a sheet or table, if it is one."""
    draft, fields = reader.draft, block.fields
    roles = {head.cell.column: head.role for head in reader.heads if head.role and head.cell.column is not None}
    roles = confirmed_roles(roles, block.columns)
    under_heads = [found for found in block.numbers if head_over(found.cell, reader.heads)]
    tabular = not roles and (len(under_heads) > 1 or (bool(under_heads) and _is_total(reader, block)))
    rows = [] if tabular or roles_in(fields) else list(sheet_rows(block, roles))
    if reader.column_ends and not block.numbers and len(fields) == 2 <= len(reader.heads) / 2 and "=" not in block.text:
        # A title or a running head across a table, which goes on under the same heads.
        return True
    if _is_head_row(reader, block, rows[0][1] if rows else None, bool(roles)):
        reader.head_rows = [*reader.head_rows[1 - HEAD_ROWS :], fields] if not roles_in(fields) else [fields]
        reader.heads, reader.column_ends = read_heads(draft, reader.head_rows), []
        reader.sheet_heads = reader.heads if roles_in(fields) else reader.sheet_heads
        return not re.search("[=<>≤≥]", block.text) or (
            block.source.kind == "row" and "=" in block.text and len(fields) > 2
        )
    reader.head_rows = []
    if (tabular or not rows) and not has_own_values(block) and _add_cases(reader, block):
        return True
    worded = any(not value.literal and "=" in value.text for _, value in rows)
    if rows and not worded and not (block.source.kind == "line" and has_own_values(block)):
        for cells, value in rows:
            row = sort_row(cells, value, block.columns, roles, draft.lexicon)
            row.apart = not roles and head_over(value.cell, reader.heads) is not None
            add_row(draft, row, block.number)
        return True
    if _add_converted_pair(reader, block):
        return True
    if block.numbers and (
        tabular or len(fields) == len(block.numbers) or (len(block.numbers) > 1 and not has_own_values(block))
    ):
        if tabular or len(fields) > 1 or reader.recent:
            add_table_row(draft, fields, reader.heads, block.number, reader.column_ends)
        return True
    return False


def _is_head_row(reader: _Reader, block: ClassifiedBlock, value: Field | None, under_roles: bool) -> bool:
    """`value` is the cell that would be the value, were this a row of a sheet."""
    fields = block.fields
    if len(fields) < 2 or block.numbers or re.search(r"[=≔]\s*[-0-9]|≔|:=|=\t|\t=", block.text):
        return False
    if not value or (reader.head_rows and all(found.kind in ("unit", "either", "blank") for found in fields)):
        return True
    if all(block.columns.usually(found.cell.column, "number") for found in fields):
        return True
    if len(fields) > NARROW_ROW_CELLS and sum(role_of_head(found.text) is not None for found in fields) > 1:
        return True
    return (
        len(fields) > 2
        and value.kind != "blank"
        and not under_roles
        and not block.number
        and len(value.text) > ABBREVIATION_LENGTH
    )


def _add_cases(reader: _Reader, block: ClassifiedBlock) -> bool:
    """Adds the row of a sheet that has a column of values for each load case, if it is one."""
    heads = [head_over(found.cell, reader.heads) for found in block.numbers]
    quantities = [head for head in heads if head and (head.formula or head.label.unit or QUANTITY.search(head.text))]
    rows = [] if quantities else case_rows(block, reader.draft.lexicon)
    for case, (cells, value) in enumerate(rows):
        statement = add_row(reader.draft, sort_row(cells, value, Columns(), {}, reader.draft.lexicon), block.number)
        head = heads[case]
        statement.case, statement.head = case, head.text if head else ""
    return bool(rows)


def _is_total(reader: _Reader, block: ClassifiedBlock) -> bool:
    """Whether the row is a single number under a column of others."""
    in_table = reader.recent is not None and reader.recent.form == "table"
    return in_table and len(block.fields) <= NARROW_ROW_CELLS and "=" not in block.text


def _add_converted_pair(reader: _Reader, block: ClassifiedBlock) -> bool:
    """Adds a value and its conversion, as in `Load | 100 | kg | 220 | lb`, if the row is that."""
    draft, fields, numbers = reader.draft, block.fields, block.numbers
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
    original = add_row(draft, row, block.number)
    add_row(draft, Row(numbers[1], replace(row.label, symbol=None), unit), block.number).restates = original
    return True


def _read_line(reader: _Reader, line: Line, block: ClassifiedBlock) -> None:
    draft = reader.draft
    if not re.search("[=≔≡≈<>≤≥⩽⩾＝]", line.text):
        _read_colon_value(draft, line, block)
        return
    before = len(draft.statements)
    for number, chain in enumerate(find_chains(draft.spans(line))):
        follows = reader.recent if number == 0 and not chain.lead.strip() else None
        add_chain(draft, line, chain, follows=follows)
        dangling = any(not link.formula for link in chain.links) and not re.search(
            r"[^\W\d]{3}", chain.lead + chain.trail
        )
        reader.chains[line.place_of(chain.start, chain.end).page].append(dangling)
    values = [statement for statement in draft.statements[before:] if statement.number]
    if (
        block.source.kind == "row"
        and len(block.fields) > 1
        and block.fields[0].kind == "text"
        and "=" not in block.fields[0].text
    ):
        label = read_label(block.fields[0].text, draft.lexicon, has_symbol=True)
        for statement in values:
            statement.label = statement.label or label.words
        if values and values[-1].formulas and not values[-1].unit:
            values[-1].unit = label.unit
    if len(values) == 1 and not values[0].formulas and not draft.worksheet and len(block.fields) > 1:
        _read_formula_cell(draft, block, values[0])


def _read_formula_cell(draft: Draft, block: ClassifiedBlock, value: Statement) -> None:
    """The formula for `R = 12 kN` may have a cell to itself, at the end of the row or just before it."""
    fields = block.fields
    if fields[-1].kind == "text" and not re.search("[=<>≤≥]", fields[-1].text) and fields[-1].text in value.note:
        read_note(draft, line_of([[fields[-1].cell]], block.number), value)
    at = next((at for at, found in enumerate(fields) if "=" in found.text), 0)
    if at < 1 or value.formulas or not value.symbol or not re.search(r"[-−+×·*/÷√^(]", fields[at - 1].text):
        return
    try:
        formula = parse(fields[at - 1].text, draft.lexicon)
    except FormulaError:
        return
    if is_of_other_symbols(formula, value, draft.lexicon):
        value.formulas = (formula,)
        value.guesses += beside(fields[at - 1].cell)
        value.label = read_label(fields[0].text, draft.lexicon, has_symbol=True).words if at > 1 else ""


def _read_colon_value(draft: Draft, line: Line, block: ClassifiedBlock) -> None:
    """Reads a value after a colon, as in `Plate thickness, t: 20 mm`."""
    match = _COLON_VALUE.fullmatch(line.text) if len(line.text) < LABEL_LINE_LENGTH else None
    literal = number_in(match["value"].strip(), draft.lexicon) if match else None
    if not match or not literal or len(match["label"].split()) > LABEL_WORDS:
        return
    label = read_label(match["label"], draft.lexicon, has_unit=literal.unit is not None)
    if label.words.lower().rstrip(".") in REFERENCES:
        return
    statement = draft.statement(line, *match.span("value"))
    statement.symbol, statement.label, statement.note = label.symbol, label.words, (match["note"] or "").strip(" ;,")
    statement.number, statement.unit, statement.form = literal.number, literal.unit or label.unit, "row"
    if label.symbol:
        draft.lexicon.symbols.add(key_of(label.symbol))
