"""Shares a period's quantities among its months as the calculation shares its tonnes, so that a cut moves none."""

import calendar
import datetime
import math
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple, TypeAlias, cast

from sources.climate import WeatherYear
from sources.fields import FieldValue
from sources.periods import MONTH_DAYS
from sources.regions import RegionTree
from sources.surveys.road import Road
from sources.weather import MEASURED, Weather

Values: TypeAlias = Mapping[str, FieldValue]  # A record's values by column, as `vars` gives them.
Twelve: TypeAlias = tuple[float, ...]  # A number for each month, January first.
NOTHING: Twelve = (0.0,) * 12
UNLIMITED: Twelve = (math.inf,) * 12


def is_same_amount(one: float | None, other: float | None) -> bool:
    if one is None or other is None:
        return one is other
    return math.isclose(one, other, rel_tol=1e-9, abs_tol=1e-9)


class Scale(NamedTuple):
    """How one quantity is shared among months, and how much of it a month can hold."""

    weights: Twelve = MONTH_DAYS
    most: Twelve = UNLIMITED
    wet_day_loss: float = 0  # If it is set, the quantity is wet days, and the days that emit are what is shared.

    def split(self, total: float, months: Sequence[int], *, within_bounds: bool = False) -> dict[int, float]:
        """Return each month's part of a total, as its tonnes are shared.

        A part may be more than its month can hold, as when people count a month that was begun as a whole one.
        `within_bounds` passes such an excess on to the other months.
        """
        weights = [self.weights[month - 1] for month in months]
        days = [MONTH_DAYS[month - 1] for month in months]
        loss = self.wet_day_loss
        least = [0.0] * len(days)
        most = [self.most[month - 1] for month in months]
        if loss:
            total = sum(days) - loss * total
            least = [(1 - loss) * count for count in days]
        if not any(weights):
            weights = list(days)
        if within_bounds:
            parts = _fill(total, weights, least, most, days)
        else:
            whole = sum(weights)
            parts = [total * weight / whole for weight in weights]
        if loss:
            parts = [(count - part) / loss for count, part in zip(days, parts, strict=True)]
        return dict(zip(months, parts, strict=True))

    def holds(self, total: float, months: Iterable[int]) -> bool:
        """Tell whether a record for these months can have this total."""
        most = sum(self.most[month - 1] for month in months)
        return -1e-9 <= total <= most * (1 + 1e-9)

    def total(self, amounts: Mapping[int, float]) -> float:
        """Add up some months' parts, within what those months can hold and without the noise of floating point."""
        total = float(f"{round(math.fsum(amounts.values()), 12):.12g}")
        most = math.fsum(self.most[month - 1] for month in amounts)
        if total > most:
            return math.floor(most * 1e10) / 1e10
        return max(total, 0) + 0.0

    def continued(self, amounts: Mapping[int, float], weight: float, month: int) -> float | None:
        """Return the part of a month of this weight at the pace of these months, or None if they had no weight."""
        known = sum(self.weights[other - 1] for other in amounts)
        if not known:
            return None
        total = sum(amounts.values())
        loss = self.wet_day_loss
        if not loss:
            return total * weight / known
        emitting = (sum(MONTH_DAYS[other - 1] for other in amounts) - loss * total) * weight / known
        return (MONTH_DAYS[month - 1] - emitting) / loss


def _fill(
    total: float, weights: Sequence[float], least: Sequence[float], most: Sequence[float], days: Sequence[int]
) -> list[float]:
    """Share a total by weights within bounds. What the weighted months cannot hold goes to the others by their days."""
    if not any(weights) or not sum(least) <= total < sum(most):
        return [total * count / sum(days) for count in days]

    def at(pace: float) -> list[float]:
        return [min(max(pace * weight, low), high) for weight, low, high in zip(weights, least, most, strict=True)]

    parts = at(total / sum(weights))
    if math.isclose(sum(parts), total, rel_tol=1e-13):
        return parts
    bends = {bound / weight for weight, *bounds in zip(weights, least, most, strict=True) if weight for bound in bounds}
    for slower, faster in pairwise(sorted({0.0, *bends})):
        below = sum(at(slower))
        above = sum(at(faster))
        if below < above and total <= above:
            return at(slower + (faster - slower) * (total - below) / (above - below))
    full = [high if weight else low for weight, low, high in zip(weights, least, most, strict=True)]
    return _fill(total, [0 if weight else count for weight, count in zip(weights, days, strict=True)], full, most, days)


@lru_cache(maxsize=8192)
def _time_under_construction(name: str, year: int, start: datetime.date | None, end: datetime.date | None) -> Scale:
    lengths = [calendar.monthrange(year, month)[1] for month in range(1, 13)]
    most: Twelve = (31 / 30,) * 12
    if name == "working_hours":
        most = tuple(24 * length for length in lengths)
    if not start and not end:
        return Scale(most=most)
    weights = []
    for month, length in enumerate(lengths, 1):
        first = max(datetime.date(year, month, 1), start or datetime.date.min)
        last = min(datetime.date(year, month, length), end or datetime.date.max)
        weights.append(max((last - first).days + 1, 0))
    return Scale(tuple(weights), most)


class Scales:
    """Finds the scales of one year's records. It reads a region's weather once, when that is first needed."""

    def __init__(self, year: int):
        self.year = year
        self._weather: dict[int, WeatherYear | None] = {}
        self._readings: dict[tuple[int, str], Twelve | None] = {}

    def of(self, name: str, values: Values) -> Scale:
        if name in ("active_months", "working_hours"):
            start, end = (cast(datetime.date | None, values[day]) for day in ("start_date", "end_date"))
            return _time_under_construction(name, self.year, start, end)
        if name == "wet_days":
            loss = Road.wet_day_loss(values)
            wet = self.readings("wet_days", values) or NOTHING
            dry = tuple(days - loss * count for days, count in zip(MONTH_DAYS, wet, strict=True))
            return Scale(dry, MONTH_DAYS, loss)
        return Scale()

    def readings(self, name: str, values: Values) -> Twelve | None:
        """Return a reading by month, from the nearest region above a record that has it for the whole year."""
        district_id = values["district_id"]
        if not isinstance(district_id, int):
            return None
        if (district_id, name) not in self._readings:
            years = filter(None, (self._weather_of(region.pk) for region in reversed(self._tree.lineage(district_id))))
            monthly = (tuple(year.monthly[name].tolist()) for year in years)
            self._readings[district_id, name] = next((one for one in monthly if not math.isnan(sum(one))), None)
        return self._readings[district_id, name]

    @cached_property
    def _tree(self) -> RegionTree:
        return RegionTree()

    @cached_property
    def _stations(self) -> set[int]:
        return set(Weather.objects.filter(date__year=self.year).values_list("district", flat=True).distinct())

    def _weather_of(self, region_id: int) -> WeatherYear | None:
        if region_id in self._stations and region_id not in self._weather:
            days = Weather.objects.filter(district=region_id, date__year=self.year)
            rows = days.values_list("date", "span", *MEASURED, named=True)
            self._weather[region_id] = WeatherYear(self._tree.by_id[region_id], self.year, rows)
        return self._weather.get(region_id)
