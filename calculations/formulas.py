"""Evaluates the text of a formula.

A formula has its symbols in braces, and uses + − × / ^ ln() and max(), as in "{k} × {sL}^0.91".
ordered({W}) raises each pollutant's W to that of the finer fractions.
"""

import re
from collections.abc import Mapping
from functools import lru_cache
from types import CodeType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

SYMBOL = re.compile(r"\{([^}]+)\}")
_ARITHMETIC = re.compile(r"([0-9. +×/^(),−]|ln|max|ordered)*")
_ORDERED = re.compile(r"ordered\(\{([^}]+)\}\)")
POLLUTANT_COUNT = 3


@lru_cache(maxsize=512)
def _compiled(formula: str) -> CodeType:
    if not _ARITHMETIC.fullmatch(SYMBOL.sub("", formula)):
        raise ValueError(formula)
    python = SYMBOL.sub(lambda found: f"values[{found[1]!r}]", formula)
    return compile(python.replace("×", "*").replace("−", "-").replace("^", "**"), "formula", "eval")


def evaluate(formula: str, values: Mapping[str, Any]) -> Any:
    """Return the formula's value. The text must be the program's own, and never a user's.

    The values may be anything that NumPy can calculate with, such as Monte Carlo's draws.
    """
    functions = {"ln": np.log, "max": np.maximum, "ordered": ordered}
    return eval(_compiled(formula), {"__builtins__": {}, **functions, "values": values})


def ordered(amounts: ArrayLike) -> NDArray[np.float64]:
    """Raise each fraction to the finer ones. Pollutants are the first axis, or the second in Monte Carlo's three."""
    raised = np.array(amounts, float)
    if raised.ndim:
        by_pollutant = raised.swapaxes(0, 1) if raised.ndim == 3 else raised
        for coarser in reversed(range(len(by_pollutant) - 1)):
            by_pollutant[coarser] = np.maximum(by_pollutant[coarser], by_pollutant[coarser + 1])
    return raised


def for_pollutant(formula: str, pollutant: int) -> str:
    """Write ordered() out for one pollutant. In the text returned, {W@2} is the W of the pollutant with index 2."""

    def written_out(found: re.Match[str]) -> str:
        finer = [f"{{{found[1]}@{index}}}" for index in range(pollutant, POLLUTANT_COUNT)]
        if len(finer) == 1:
            return finer[0]
        return f"max({', '.join(finer)})"

    return _ORDERED.sub(written_out, formula)


def symbol_and_pollutant(name: str, pollutant: int) -> tuple[str, int]:
    """Read a name from the text of `for_pollutant`. A plain symbol is of the pollutant given."""
    symbol, _at, index = name.partition("@")
    return symbol, int(index or pollutant)


def substitute(formula: str, symbol: str, expression: str) -> str:
    """Write an expression in the place of a symbol, with brackets unless it is a product among factors."""
    placeholder = f"{{{symbol}}}"
    binds_tightly = any(text in formula for text in (f"/ {placeholder}", f"^{placeholder}", f"{placeholder}^"))
    if binds_tightly or _is_sum(expression):
        expression = f"({expression})"
    return formula.replace(placeholder, expression)


def _is_sum(expression: str) -> bool:
    depth = 0
    for index, character in enumerate(expression):
        depth += (character == "(") - (character == ")")
        is_sign_of_exponent = expression[:index].endswith("^")
        if depth == 0 and character in "+−" and not is_sign_of_exponent:
            return True
    return False
