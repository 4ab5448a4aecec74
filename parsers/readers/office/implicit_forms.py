"""Writes out what Excel takes as read in a formula: the one cell meant by a range, and an argument left out.

The engine works every formula as an array formula, and so does none of this itself.
"""

from collections.abc import Sequence

from parsers.readers.office import functions
from parsers.readers.office.addresses import LAST_COLUMN, LAST_ROW, Area, Key
from parsers.readers.office.formula_tokens import OPEN, Group, Part, Token, UnsupportedError, area_in, only

_NOUGHT, _ONE = Token("number", "0"), Token("number", "1")


def made_explicit(parts: Sequence[Part], key: Key, *, is_array: bool) -> list[Part]:
    """`key` is the formula's cell. Raises UnsupportedError."""
    return _argument(parts, "a" if is_array else "v", key, in_array=is_array)


def _argument(parts: Sequence[Part], wanted: str, key: Key, *, in_array: bool) -> list[Part]:
    """`wanted` is a letter of `parameters` in functions.toml; `in_array` is for the formula as a whole."""
    wanted = "v" if wanted == "r" and len(parts) > 1 else wanted
    return [
        _call(part, wanted, key, in_array=in_array)
        if isinstance(part, Group)
        else _intersected(part, key)
        if wanted == "v"
        else part
        for part in parts
    ]


def _call(call: Group, wanted: str, key: Key, *, in_array: bool) -> Group:
    name = call.name
    if name == "SINGLE":
        return Group(OPEN, [_argument(argument, "v", key, in_array=False) for argument in call.arguments])
    arguments = []
    for at, argument in enumerate(call.arguments):
        kind = functions.parameter(name, at) if name else "p"
        own = wanted if kind == "p" or wanted == "a" else kind
        argument = _argument(_filled(argument, name), own, key, in_array=in_array or name == "LET")
        if kind == "v" and _is_array(argument):
            # Outside an array formula, whether IF goes through an array depends on the version of Excel.
            is_choice = name in ("IF", "CHOOSE") and not in_array
            if is_choice or name not in functions.ELEMENTWISE:
                raise UnsupportedError(f"applies {name} to each value of an array, which is not evaluated")
        arguments.append(argument)
    if name in ("SUMIF", "AVERAGEIF") and len(arguments) == 3:
        arguments[2] = _shaped_like(arguments[2], area_in(arguments[0]))
    if name in ("ROW", "COLUMN") and wanted == "v" and any(map(_is_array, arguments)):
        arguments = [[Group(Token("function", "INDEX("), [arguments[0], [_ONE], [_ONE]])]]
    table = 0 if name == "INDEX" else 1
    if arguments[table + 1 :] and (name in ("VLOOKUP", "HLOOKUP") or (name == "INDEX" and _picks_one(arguments))):
        arguments[table] = _as_table(arguments[table])
    elif name == "INDEX" and wanted == "v" and arguments:
        return Group(Token("function", "SINGLE("), [[Group(call.head, arguments)]])
    return Group(call.head, arguments)


def _filled(argument: Sequence[Part], function: str) -> Sequence[Part]:
    if argument or function in functions.OMITTED_IS_DEFAULT:
        return argument
    if function in functions.OMITTED_IS_NOUGHT:
        return [_NOUGHT]
    raise UnsupportedError(f"leaves out an argument of {function}" if function else "could not be parsed")


def _intersected(token: Token, key: Key) -> Token:
    """Where one value is wanted, a column stands for its cell in the formula's own row, and a row likewise."""
    area, (_, row, column) = token.area, key
    if not area or area.size == 1:
        return token
    row, column = area.top if area.height == 1 else row, area.left if area.width == 1 else column
    if not area.holds((row, column)):
        return Token("error", "#VALUE!")
    return Token("area", token.text, Area(area.sheet, row, column, row, column))


def _is_array(argument: Sequence[Part]) -> bool:
    """Whether it plainly gives several values."""
    for part in argument:
        if isinstance(part, Token):
            if part.kind == "array" or (part.area and part.area.size > 1):
                return True
        elif part.name in ("MMULT", "MINVERSE", "FILTER", "SORT", "UNIQUE", "LINEST"):
            return True
        elif part.name == "INDEX":
            if any(only(index) == _NOUGHT for index in part.arguments[1:]) and not _picks_one(part.arguments):
                return True
        elif part.name in ("", "ROW", "COLUMN", "TRANSPOSE", *functions.ELEMENTWISE) and any(
            map(_is_array, part.arguments)
        ):
            return True
    return False


def _picks_one(arguments: Sequence[Sequence[Part]]) -> bool:
    """Whether INDEX must give one cell. A nought, or a missing column, gives a whole row or column."""
    area = area_in(arguments[0])
    is_sure = [_is_position(only(index)) for index in arguments[1:3]]
    if not area or len(is_sure) < 2:
        return bool(area and 1 in (area.height, area.width) and is_sure == [True])
    return (is_sure[0] or area.height == 1) and (is_sure[1] or area.width == 1)


def _is_position(index: Part | None) -> bool:
    if isinstance(index, Group):
        return index.name in ("MATCH", "XMATCH")
    return index is not None and index.kind == "number" and float(index.text) >= 1


def _as_table(argument: list[Part]) -> list[Part]:
    part = only(argument)
    return [part._replace(is_table=True)] if isinstance(part, Token) and part.area else argument


def _shaped_like(argument: list[Part], model: Area | None) -> list[Part]:
    """Of the cells that SUMIF adds, only the first need be named."""
    area = area_in(argument)
    if not area or not model:
        return argument
    bottom, right = area.top + model.height - 1, area.left + model.width - 1
    area = area._replace(bottom=min(bottom, LAST_ROW), right=min(right, LAST_COLUMN))
    return [Token("area", area.text, area)]
