"""Adds up tonnes of which some are not estimated."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from copy import copy
from typing import TypeVar, get_args

from reports.inventory.rows import Tonnes
from reports.sectors.rows import MassColumn, Masses
from sources.activities.classes import TONNES

MASSES: tuple[MassColumn, ...] = get_args(MassColumn)
FURTHER = MASSES[3:]  # Those that a dust report does not have.
MASS_OF = {column.removesuffix("_t"): column for column in MASSES}  # Each pollutant's column.

Key = TypeVar("Key", bound=Hashable)
MassesRow = TypeVar("MassesRow", bound=Masses)


def not_estimated() -> Masses:
    return {
        "tsp_t": None,
        "pm10_t": None,
        "pm25_t": None,
        "so2_t": None,
        "nox_t": None,
        "co_t": None,
        "bc_t": None,
        "oc_t": None,
        "vocs_t": None,
        "nh3_t": None,
        "lacking": {},
    }


def total_of(amounts: Iterable[float | None]) -> float | None:
    known = [amount for amount in amounts if amount is not None]
    if not known:
        return None
    return math.fsum(known)


def added(rows: Iterable[Masses | Tonnes]) -> Masses:
    """Add up rows of all sources or of dust. A mass is None if no row has it."""
    nothing = not_estimated()
    whole_rows: list[Masses] = [{**nothing, **row} for row in rows]
    total = not_estimated()
    for column in MASSES:
        total[column] = total_of(row[column] for row in whole_rows)
    for name in TONNES:
        lacking = sum(row["lacking"].get(name, 0) for row in whole_rows)
        if lacking:
            total["lacking"][name] = lacking
    return total


def grouped(rows: Iterable[MassesRow], key: Callable[[MassesRow], Key]) -> dict[Key, Masses]:
    groups = defaultdict(list)
    for row in rows:
        groups[key(row)].append(row)
    return {group: added(members) for group, members in groups.items()}


def scaled(row: MassesRow, share: float) -> MassesRow:
    part = copy(row)
    masses: Masses = row
    for column in MASSES:
        amount = masses.get(column)
        if amount is not None:
            part[column] = amount * share
    return part


def share_of(part: float | None, whole: float | None) -> float | None:
    if part is None or not whole:
        return None
    return part / whole


def is_partial(row: Masses, name: MassColumn) -> bool:
    """Tell whether the row has a sum of this mass that some of its records are missing from."""
    return row[name] is not None and name in row["lacking"]
