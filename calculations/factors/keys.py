"""Reads the keys by which results and traces name their factors.

A shipped factor is `table/row`, a local value `table/row/ID`, and a starter value `table/row/ID/starter:LOW:HIGH`.
The range is part of the key so that a published version keeps it.
"""

from calculations.factors import tables

STARTER_MARK = "/starter:"


def starter_suffix(low: float, high: float) -> str:
    return f"{STARTER_MARK}{float(low)!r}:{float(high)!r}"


def is_starter(key: str) -> bool:
    return STARTER_MARK in key


def is_local(key: str) -> bool:
    """Tell whether the key is of an input that the bureau has set itself. A switch is no input."""
    table = tables().get(key.partition("/")[0])
    return key.count("/") == 2 and not (table and table.is_switch)


def starter_range(key: str) -> tuple[float, float] | None:
    if not is_starter(key):
        return None
    low, high = key.partition(STARTER_MARK)[2].split(":")
    return float(low), float(high)
