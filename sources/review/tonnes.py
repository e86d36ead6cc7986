"""Adds up what records count for in the inventory, for a reviewer to see before deciding."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sources.filings import SOURCES
from sources.records import Record
from sources.removals import COUNTED
from sources.sites.weighing import weigh


class Tonnes(NamedTuple):
    pollutants: list[str]
    by_year: dict[int, NDArray[np.float64]]  # Each year's tonnes, as month × pollutant.
    problems: Counter[str]  # How many records have no result, for each cause.


class Line(NamedTuple):
    """A year's or a month's tonnes of each pollutant, before and after a change."""

    label: str
    amounts: list[tuple[float, float]]

    @property
    def differs(self) -> bool:
        return not all(np.isclose(before, after, rtol=1e-9, atol=0) for before, after in self.amounts)


class Year(NamedTuple):
    total: Line
    months: list[Line]


def counted(records: Sequence[Record]) -> Tonnes:
    """Add up the submitted and approved ones. The records that have emissions are of one kind."""
    emitting = [record for record in records if record.kind in SOURCES and record.status in COUNTED]
    if not emitting:
        return Tonnes([], {}, Counter())
    weights = weigh(type(emitting[0]), emitting)
    years = np.array([record.span.year for record in emitting])
    by_year = {year: weights.tonnes[years == year].sum(axis=0) for year in np.unique(years).tolist()}
    return Tonnes(weights.pollutants, by_year, Counter(cause for causes in weights.problems for cause in causes))


def totals(parts: Iterable[Tonnes]) -> dict[str, float]:
    """Return the tonnes of all years by pollutant."""
    sums: dict[str, float] = defaultdict(float)
    for part in parts:
        for months in part.by_year.values():
            for pollutant, amount in zip(part.pollutants, months.sum(axis=0).tolist(), strict=True):
                sums[pollutant] += amount
    return dict(sums)


def compared(before: Tonnes, after: Tonnes) -> list[Year]:
    """Set the two side by side, the latest year first. Months without tonnes are left out."""
    years = []
    for year in sorted(before.by_year, reverse=True):
        old = before.by_year[year]
        new = after.by_year.get(year, np.zeros_like(old))
        months = [_line(f"{year}-{at + 1:02}", old[at], new[at]) for at in range(12) if old[at].any() or new[at].any()]
        years.append(Year(_line(str(year), old.sum(axis=0), new.sum(axis=0)), months))
    return years


def _line(label: str, before: NDArray[np.float64], after: NDArray[np.float64]) -> Line:
    return Line(label, list(zip(before.tolist(), after.tolist(), strict=True)))
