"""Writes small Mathcad and SMath worksheets from text, a row of regions to a line with ` | ` between them.

    # A heading
    Span | L := 4 * u.m
    M := w * L**2 / 8 → 12.5 @ u.kN * u.m | a note

A region with `:=` or `→`, or that begins with `$`, is a formula in Python's syntax; any other is text. `u.mm` is a
unit, `[1, 2]` a column and `a if c else b` a program. After the arrow stands the stored result: `12.5 @ unit` is in a
unit that the author asked for, and `12.5 # meter:2` in base units. `!words` is an error, and `?` no result at all.
"""

import ast
import gzip
import re
from dataclasses import dataclass
from textwrap import dedent
from xml.sax.saxutils import escape, quoteattr

from tests.parsers.readers.office.workbooks import zipped

_SIGNS = {
    ast.Add: ("plus", "+"),
    ast.Sub: ("minus", "-"),
    ast.Mult: ("mult", "*"),
    ast.Div: ("div", "/"),
    ast.Pow: ("pow", "^"),
    ast.Lt: ("lessThan", "<"),
    ast.LtE: ("lessOrEqual", "≤"),
    ast.Gt: ("greaterThan", ">"),
    ast.GtE: ("greaterOrEqual", "≥"),
    ast.Eq: ("equal", "≡"),
    ast.And: ("and", "&"),
    ast.Or: ("or", "|"),
}
_SYMBOLS = {"meter": "m", "kilogram": "kg", "second": "s"}
_SHEET = 'xmlns="http://schemas.mathsoft.com/worksheet{0}" xmlns:ml="http://schemas.mathsoft.com/math{0}"'
_UNITS = 'xmlns:u="http://schemas.mathsoft.com/units10"'


@dataclass
class Region:
    top: int
    left: int
    text: str = ""
    is_heading: bool = False
    target: ast.expr | None = None
    expression: ast.expr | None = None
    shows: bool = False
    stored: ast.expr | None = None
    override: ast.expr | None = None
    base_units: tuple = ()
    error: str | None = None


def _parsed(text):
    return ast.parse(text.strip(), mode="eval").body if text.strip() not in ("", "?") else None


def regions_of(text):
    for row, line in enumerate(dedent(text).strip("\n").split("\n")):
        for column, entry in enumerate(line.split(" | ")):
            region = Region(40 * row, 200 * column)
            if not re.search(r":=|→|^\$", entry):
                region.text, region.is_heading = entry.removeprefix("# "), entry.startswith("# ")
                yield region
                continue
            entry, failed, message = entry.removeprefix("$").partition("!")
            formula, arrow, result = entry.partition("→")
            target, _, expression = formula.rpartition(":=")
            result, _, bases = result.partition("#")
            stored, _, override = result.partition("@")
            region.target, region.expression, region.stored, region.override = map(
                _parsed, (target, expression, stored, override)
            )
            region.shows, region.error = bool(arrow), message if failed else None
            region.base_units = tuple((*own.split(":"), "1")[:2] for own in bases.split())
            yield region


def _sides(node):
    """The operator and operands of a sum, a comparison or a conjunction."""
    match node:
        case ast.BinOp():
            return _SIGNS[type(node.op)], node.left, node.right
        case ast.BoolOp():
            return _SIGNS[type(node.op)], *node.values
        case ast.Compare(ops=[only]):
            return _SIGNS[type(only)], node.left, node.comparators[0]
        case ast.Compare():
            inner = ast.Compare(node.left, node.ops[:-1], node.comparators[:-1])
            return _SIGNS[type(node.ops[-1])], inner, node.comparators[-1]


def _rows(node):
    return [item.elts if isinstance(item, ast.List) else [item] for item in node.elts]


def _mathcad(node, is_prime):
    def xml(*nodes):
        return "".join(_mathcad(own, is_prime) for own in nodes)

    def ml(tag, *inner):
        return f"<ml:{tag}>{''.join(inner)}</ml:{tag.split()[0]}>"

    def apply(operator, *inner):
        return ml("apply", f"<ml:{operator}/>", *inner)

    def listed(nodes):
        return ml("sequence", xml(*nodes)) if len(nodes) > 1 else xml(*nodes)

    match node:
        case ast.Constant(value=str(words)):
            return ml("str", escape(words))
        case ast.Constant():
            return ml("real", repr(node.value))
        case ast.Attribute():
            return ml('id labels="UNIT"' if is_prime else "id", node.attr.replace("deg_", "°"))
        case ast.Name():
            stem, _, subscript = node.id.replace("_", ".").partition(".")
            if not is_prime:
                return ml(f'id subscript="{subscript}"' if subscript else "id", stem)
            spelled = f'<Span xmlns="xaml">{stem}<Subscript>{subscript}</Subscript></Span>' if subscript else stem
            return ml(f'id labels="{"CONSTANT" if stem == "π" else "VARIABLE"}"', spelled)
        case ast.UnaryOp():
            return apply("neg", xml(node.operand))
        case ast.List():
            rows = _rows(node)
            items = [item for column in zip(*rows, strict=True) for item in column]
            return ml(f'matrix rows="{len(rows)}" cols="{len(rows[0])}"', xml(*items))
        case ast.Subscript():
            return apply("indexer", xml(node.value), listed(getattr(node.slice, "elts", [node.slice])))
        case ast.IfExp() if is_prime:
            branches = ml("then", ml("program", xml(node.body))), ml("else", ml("program", xml(node.orelse)))
            return ml("program", ml("if", ml("test", xml(node.test)), *branches))
        case ast.IfExp():
            return ml("program", ml("ifThen", xml(node.test, node.body)), ml("otherwise", xml(node.orelse)))
        case ast.Call(func=ast.Name(id="sqrt")):
            return (
                apply("nthRoot", "<ml:placeholder/>", xml(*node.args)) if is_prime else apply("sqrt", xml(*node.args))
            )
        case ast.Call(func=ast.Name(id="abs")):
            return apply("absval", xml(*node.args))
        case ast.Call(func=ast.Name(id="each")):
            return apply("vectorize", xml(*node.args))
        case ast.Call(func=ast.Name(id="range")):
            return ml("range", xml(*node.args))
        case ast.Call(func=ast.Name(id="lines" | "loop" | "set" as form)):
            return ml({"lines": "program", "loop": "for", "set": "localDefine"}[form], xml(*node.args))
        case ast.Call(func=ast.Name(id="sum" | "int" as form), args=[term, variable, low, high]):
            ends = (
                ml("lowerBound", xml(low)) + ml("upperBound", xml(high)) if is_prime else ml("bounds", xml(low, high))
            )
            return apply(
                {"sum": "summation", "int": "integral"}[form],
                ml("lambda", ml("boundVars", xml(variable)), xml(term)),
                ends,
            )
        case ast.Call():
            return ml("apply", xml(node.func), listed(node.args))
    (operator, _), left, right = _sides(node)
    is_scaled = is_prime and operator == "mult" and isinstance(right, ast.Attribute)
    return apply("scale" if is_scaled else operator, xml(left, right))


def _stored(region, is_prime):
    value = region.stored
    if isinstance(value, ast.UnaryOp):
        value = ast.Constant(-value.operand.value)
    references = "".join(f'<u:unitReference unit="{unit}" power-numerator="{n}"/>' for unit, n in region.base_units)
    own = _mathcad(value, is_prime)
    own = f"<ml:unitedValue>{own}<u:unitMonomial>{references}</u:unitMonomial></ml:unitedValue>" if references else own
    return f"<ml:result>{own}</ml:result>"


def _statement(region, is_prime):
    xml = _mathcad(region.expression, is_prime)
    if region.shows:
        unit = _mathcad(region.override, is_prime) if region.override else "<ml:placeholder/>" * is_prime
        result = _stored(region, is_prime) if region.stored and not is_prime else ""
        xml = f"<ml:eval>{xml}{f'<ml:unitOverride>{unit}</ml:unitOverride>' if unit else ''}{result}</ml:eval>"
    if isinstance(region.target, ast.Call):
        names = "".join(_mathcad(name, is_prime) for name in region.target.args)
        head = (
            f"<ml:function>{_mathcad(region.target.func, is_prime)}<ml:boundVars>{names}</ml:boundVars></ml:function>"
        )
        return f"<ml:define>{head}{xml}</ml:define>"
    return f"<ml:define>{_mathcad(region.target, is_prime)}{xml}</ml:define>" if region.target else xml


def prime_parts(text):
    regions, results, links, parts = [], [], [], {}
    for number, region in enumerate(regions_of(text)):
        if region.expression:
            content = f'<math resultRef="{number}">{_statement(region, True)}</math>'
            message = f"<resource-string>{region.error}</resource-string>"
            failure = f"<engineErrors><engineError>{message}</engineError></engineErrors>"
            outcome = failure if region.error is not None else _stored(region, True) if region.stored else ""
            results.append(f'<resultData result-id="{number}" calculation-status="Synchronized">{outcome}</resultData>')
        else:
            content, name = f'<text item-idref="R{number}"/>', f"mathcad/xaml/FlowDocument{number}.XamlPackage"
            run = f'<Run style="{"Heading 1" if region.is_heading else "Normal"}">{escape(region.text)}</Run>'
            parts[name] = zipped({"Xaml/Document.xaml": f"<Section><Paragraph>{run}</Paragraph></Section>"})
            links.append(f'<Relationship Type="flowDocument" Target="/{name}" Id="R{number}"/>')
        regions.append(f'<region top="{region.top}" left="{region.left}" actualHeight="20">{content}</region>')
    spaces = f"{_SHEET.format(50)} {_UNITS}"
    return {
        "mathcad/worksheet.xml": f"<worksheet {spaces}><regions>{''.join(regions)}</regions></worksheet>",
        "mathcad/result.xml": f"<resultsList {spaces}>{''.join(results)}</resultsList>",
        "mathcad/settings/calculation.xml": '<calculation><builtInVariables array-origin="1"/></calculation>',
        "mathcad/_rels/worksheet.xml.rels": f"<Relationships>{''.join(links)}</Relationships>",
        **parts,
    }


def prime(text):
    return zipped(prime_parts(text))


def mathcad(text):
    regions = []
    for region in regions_of(text):
        error = "" if region.error is None else f" error={quoteattr(region.error)}"
        content = (
            f'<math disable-calc="false"{error}>{_statement(region, False)}</math>'
            if region.expression
            else f'<text><p style="{"Heading 1" if region.is_heading else "Normal"}">{escape(region.text)}</p></text>'
        )
        place = f'top="{region.top}" left="{region.left}" height="20" align-y="{region.top + 12}"'
        regions.append(f"<region {place}>{content}</region>")
    settings = '<settings><calculation><builtInVariables array-origin="1"/></calculation></settings>'
    body = "\n".join([settings, "<regions>", *regions, "</regions>"])
    return (
        f'<?xml version="1.0" encoding="UTF-8"?>\n<worksheet {_SHEET.format(30)} {_UNITS}>{body}</worksheet>'.encode()
    )


def mathcad_zipped(text):
    return gzip.compress(mathcad(text), mtime=0)


def _postfix(*nodes):
    def token(kind, text, operands, count=None):
        return f'{_postfix(*operands)}<e type="{kind}" args="{count or len(operands)}">{escape(text)}</e>'

    def one(node):
        match node:
            case ast.Constant(value=str(words)):
                return f'<e type="operand" style="string">{escape(words)}</e>'
            case ast.Attribute():
                return f'<e type="operand" style="unit">{node.attr.replace("deg_", "°")}</e>'
            case ast.Constant() | ast.Name():
                return f'<e type="operand">{ast.unparse(node).replace("_", ".")}</e>'
            case ast.UnaryOp():
                return token("operator", "-", [node.operand])
            case ast.List():
                rows = _rows(node)
                shape = ast.Constant(len(rows)), ast.Constant(len(rows[0]))
                return token("function", "mat", [*(item for row in rows for item in row), *shape])
            case ast.Subscript():
                return token("function", "el", [node.value, *getattr(node.slice, "elts", [node.slice])])
            case ast.IfExp():
                return token("function", "if", [node.test, node.body, node.orelse])
            case ast.Call(func=ast.Name(id="min" | "max" as name)) if len(node.args) > 1:
                return token("function", name, [ast.List(node.args)])
            case ast.Call(func=ast.Name(id="lines")):
                return token("function", "line", [*node.args, ast.Constant(len(node.args)), ast.Constant(1)])
            case ast.Call(func=ast.Name(id="set")):
                return token("operator", ":", node.args)
            case ast.Call():
                name = {"loop": "for", "each": "vectorize"}.get(node.func.id, node.func.id.replace("_", "."))
                return token("function", name, node.args)
        (_, sign), *sides = _sides(node)
        return token("operator", sign, sides)

    return "".join(map(one, nodes))


def _as_shown(node):
    """To four decimals, as SMath stores it."""
    if isinstance(node, ast.List):
        return ast.List([_as_shown(item) for item in node.elts])
    value = ast.literal_eval(node)
    if isinstance(value, str):
        return node
    digits, _, power = f"{value:.4e}".partition("e")
    return _parsed(
        f"{digits} * 10 ** {int(power)}" if abs(int(power)) >= 5 else repr(round(value, 4)).removesuffix(".0")
    )


def smath(text):
    regions = []
    for region in regions_of(text):
        if region.expression:
            defines = '<e type="operator" args="2">:</e>' if region.target else ""
            content = f"<input>{_postfix(*filter(None, [region.target, region.expression]))}{defines}</input>"
            content += f"<contract>{_postfix(region.override)}</contract>" if region.override else ""
            stored = _as_shown(region.stored) if region.stored else ast.Name("#")
            for unit, power in region.base_units:
                stored = ast.BinOp(stored, ast.Mult(), _parsed(f"u.{_SYMBOLS[unit]} ** {power}"))
            content += f'<result action="numeric">{_postfix(stored)}</result>' if region.shows else ""
            content = f"<math{'' if region.error is None else ' error=' + quoteattr('2')}>{content}</math>"
        else:
            content = f'<text lang="eng"><p bold="{str(region.is_heading).lower()}">{escape(region.text)}</p></text>'
        regions.append(f'<region top="{region.top}" left="{region.left}" height="20">{content}</region>')
    head = '\ufeff<?xml version="1.0" encoding="utf-8"?>\n<?application progid="SMath Studio"?>'
    settings = "<settings><calculation><precision>4</precision></calculation></settings>"
    return "\n".join([head, "<regions>", settings, *regions, "</regions>"]).encode()


WRITERS = {"a.mcdx": prime, "a.xmcd": mathcad, "a.xmcdz": mathcad_zipped, "a.sm": smath}
