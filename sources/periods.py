"""The periods that a record can stand for: a year, a quarter, a season, a month or a run of months."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations

from django.utils.dates import MONTHS, MONTHS_3
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _

from sources.text import Label

# The guideline's year has 365 days, leap year or not.
MONTH_DAYS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
FIRST_YEAR, LAST_YEAR = 1980, 2100

SEASONS = {"spring": (3, 4, 5), "summer": (6, 7, 8), "autumn": (9, 10, 11), "winter": (1, 2, 12)}
SEASON_NAMES = {
    "spring": _("Spring (Mar–May)"),
    "summer": _("Summer (Jun–Aug)"),
    "autumn": _("Autumn (Sep–Nov)"),
    "winter": _("Winter (Jan, Feb, Dec)"),
}
# This maps what follows the year in a period's key to the months that it means.
PARTS: dict[str, tuple[int, ...]] = {
    "": tuple(range(1, 13)),
    **{f"Q{quarter}": tuple(range(3 * quarter - 2, 3 * quarter + 1)) for quarter in range(1, 5)},
    **{f"-{season}": months for season, months in SEASONS.items()},
    **{f"-{month:02}": (month,) for month in range(1, 13)},
}
RUNS: dict[str, tuple[int, ...]] = {
    f"-{first:02}..{last:02}": tuple(range(first, last + 1))
    for first, last in combinations(range(1, 13), 2)
    if last - first < 11
}
PART_NAMES: dict[str, Label] = {
    "": _("Whole year"),
    "Q1": _("First quarter"),
    "Q2": _("Second quarter"),
    "Q3": _("Third quarter"),
    "Q4": _("Fourth quarter"),
    **{f"-{season}": name for season, name in SEASON_NAMES.items()},
    **{f"-{month:02}": name for month, name in MONTHS.items()},
}
_PARTS_BY_SPELLING = {part.lower(): part for part in PARTS}


def run_name(part: str) -> str:
    """Name a key of `RUNS`, as in Jan–Jul."""
    first, *_between, last = RUNS[part]
    if (get_language() or "zh").startswith("zh"):
        return f"{first}–{last}月"
    return f"{MONTHS_3[first].title()}–{MONTHS_3[last].title()}"


def part_choices() -> list[tuple[str, Label] | tuple[str, list[tuple[str, str]]]]:
    """Return the options of a list of parts of the year, with the runs in a group at the end."""
    return [*PART_NAMES.items(), (gettext("A run of months"), [(part, run_name(part)) for part in RUNS])]


@dataclass(frozen=True)
class Period:
    year: int
    part: str = ""  # A key of `PARTS` or of `RUNS`.

    def __str__(self) -> str:
        if self.part in RUNS:
            return f"{self.year}-{self.months[0]:02}..{self.year}-{self.months[-1]:02}"
        return f"{self.year}{self.part}"

    @classmethod
    def of_run(cls, year: int, first: int, last: int) -> "Period":
        """Return the period from one month to another, both included. Twelve months are the year."""
        if first == last:
            return cls(year, f"-{first:02}")
        if (first, last) == (1, 12):
            return cls(year)
        part = f"-{first:02}..{last:02}"
        if part not in RUNS:
            raise ValueError(f"{year}{part}")
        return cls(year, part)

    @property
    def months(self) -> tuple[int, ...]:
        return PARTS.get(self.part) or RUNS[self.part]

    @property
    def label(self) -> str:
        """The period as pages show it: a run of months in words, and any other by its key."""
        if self.part not in RUNS:
            return str(self)
        return gettext("%(months)s %(year)s") % {"months": run_name(self.part), "year": self.year}

    @property
    def days(self) -> int:
        return sum(MONTH_DAYS[month - 1] for month in self.months)

    def overlaps(self, other: "Period") -> bool:
        return self.year == other.year and not set(self.months).isdisjoint(other.months)

    def overlapping(self) -> list["Period"]:
        """List every period that shares a month with this one."""
        return [other for other in (Period(self.year, part) for part in (*PARTS, *RUNS)) if other.overlaps(self)]

    def days_in(self, months: Iterable[int]) -> int:
        """Count the days that this period has in these months of its year."""
        return sum(MONTH_DAYS[month - 1] for month in months if month in self.months)


@lru_cache(maxsize=4096)
def parse_period(key: str) -> Period:
    """Read `2024`, `2024Q2`, `2024-spring`, `2024-03` or `2024-01..2024-07`. Anything else is a ValueError.

    A run may leave out its second year, as a form's two inputs do: `2024-01..07`.
    """
    match = re.fullmatch(r"([0-9]{4})(.*)", key.strip().lower())
    if not match or not FIRST_YEAR <= int(match[1]) <= LAST_YEAR:
        raise ValueError(key)
    year = int(match[1])
    if match[2] in _PARTS_BY_SPELLING:
        return Period(year, _PARTS_BY_SPELLING[match[2]])
    run = re.fullmatch(rf"-(0[1-9]|1[0-2])\.\.(?:{year}-)?(0[1-9]|1[0-2])", match[2])
    if not run:
        raise ValueError(key)
    return Period.of_run(year, int(run[1]), int(run[2]))
