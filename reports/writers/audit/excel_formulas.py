"""Translates a formula of a calculation trace into Excel's syntax.

Excel reads -x^2 as (-x)^2 and x^y^z from the left, so the formula is parsed and bracketed anew.
"""

import ast
from collections.abc import Mapping, Sequence
from functools import lru_cache

from calculations.formulas import SYMBOL, for_pollutant, symbol_and_pollutant

SIGNED, SUM, PRODUCT, POWER, ATOM = range(5)
OPERATORS: dict[type[ast.operator], tuple[str, int]] = {
    ast.Add: ("+", SUM),
    ast.Sub: ("-", SUM),
    ast.Mult: ("*", PRODUCT),
    ast.Div: ("/", PRODUCT),
    ast.Pow: ("^", POWER),
}


def in_excel(formula: str, addresses: Mapping[str, str]) -> str:
    template, symbols = _template(formula)
    return template.format(*(addresses[symbol] for symbol in symbols))


def for_pollutant_in_excel(formula: str, addresses: Sequence[Mapping[str, str]], pollutant: int) -> str:
    """Translate a formula that may refer to other pollutants' cells. `addresses` has those of each pollutant."""
    written_out = for_pollutant(formula, pollutant)
    if written_out == formula:
        return in_excel(formula, addresses[pollutant])
    named = {name: symbol_and_pollutant(name, pollutant) for name in SYMBOL.findall(written_out)}
    return in_excel(written_out, {name: addresses[index][symbol] for name, (symbol, index) in named.items()})


@lru_cache(maxsize=512)
def _template(formula: str) -> tuple[str, list[str]]:
    symbols = SYMBOL.findall(formula)
    python = SYMBOL.sub(lambda found: f"_{symbols.index(found[1])}", formula)
    python = python.replace("×", "*").replace("−", "-").replace("^", "**")
    return _spelt(ast.parse(python, mode="eval").body, SIGNED), symbols


def _spelt(node: ast.expr, least: int) -> str:
    """Write the expression for Excel, in brackets if it binds less tightly than `least`."""
    match node:
        case ast.Constant(value=int() | float() as number):
            return repr(number).upper()
        case ast.Name(id=name):
            return "{" + name.removeprefix("_") + "}"
        case ast.Call(func=ast.Name(id="ln" | "max" as name), args=arguments):
            return f"{name.upper()}({','.join(_spelt(argument, SIGNED) for argument in arguments)})"
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            rank = SIGNED
            text = "-" + _spelt(operand, ATOM)
        case ast.BinOp(left=left, op=operator, right=right):
            sign, rank = OPERATORS[type(operator)]
            left_rank = ATOM if rank == POWER else rank
            text = _spelt(left, left_rank) + sign + _spelt(right, rank + 1)
        case _:
            raise ValueError(ast.unparse(node))
    if rank < least:
        return f"({text})"
    return text
