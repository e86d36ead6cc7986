"""Finds weather that is implausible in China. The limits lie beyond its windiest, wettest and hottest towns."""

import datetime
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from statistics import fmean, median
from typing import NamedTuple

from django.utils.translation import gettext as _

MONTH = 20  # The fewest days that are judged as a month.
YEAR = 300
MOST_WIND_MS = {YEAR: 8, MONTH: 11, 3: 20}  # The highest mean, by the days that it is taken over.
LEAST_WIND_MS = 0.3
MOST_YEARLY_MM = 4000
MOST_DAILY_MM = 1100
MOST_WET_SHARE = 0.85
LEAST_MM_A_RAINY_DAY = 0.7
MOST_PEAK_RATIO = 3.8


class Value(NamedTuple):
    date: datetime.date
    days: int  # 1, or those of a month.
    value: float


class Doubt(NamedTuple):
    """The cause is `size` for what another unit could explain, `wet_days`, `below_mean` or `gust`."""

    reading: str
    cause: str
    text: str
    figure: float


def doubts(year: Mapping[str, Sequence[Value]]) -> list[Doubt]:
    """Judge one place's readings of one year, or of a part of it. They are given by name."""
    found = [doubt for name in year for doubt in doubts_of(name, year[name])]
    return [*found, *peak_doubts(year.get("wind_ms", ()), year.get("peak_wind_ms", ()))]


def doubts_of(name: str, values: Sequence[Value], wind_margin: float = 1) -> Iterator[Doubt]:
    """Judge one reading. A `wind_margin` below 1 lowers the limit, for a column that may well be in km/h."""
    if not values:
        return
    if name == "wind_ms":
        yield from _wind(values, wind_margin)
    elif name == "peak_wind_ms":
        yield from _peak(values)
    elif name == "precipitation_mm":
        yield from _rain(values)
    elif name == "temperature_c":
        yield from _temperature(values)
    elif name == "wet_days":
        yield from _wet_days(sum(one.value for one in values), _days(values))


def _days(values: Sequence[Value]) -> int:
    return sum(one.days for one in values)


def _mean(values: Sequence[Value]) -> float:
    return fmean([one.value for one in values], [one.days for one in values])


def _doubt(reading: str, cause: str, message: str, figure: float, days: int) -> Doubt:
    return Doubt(reading, cause, message % {"value": f"{round(figure, 2):g}", "days": days}, figure)


def _wind(values: Sequence[Value], margin: float) -> Iterator[Doubt]:
    days, mean = _days(values), _mean(values)
    too_high = any(days >= least and mean > most * margin for least, most in MOST_WIND_MS.items())
    if too_high or (days >= MONTH and mean < LEAST_WIND_MS):
        yield _doubt("wind_ms", "size", _("The mean wind is %(value)s m/s over %(days)s days."), mean, days)


def _peak(values: Sequence[Value]) -> Iterator[Doubt]:
    daily = [one for one in values if one.days == 1]
    if len(daily) >= MONTH and _mean(daily) > 18:
        message = _("The daily peak wind averages %(value)s m/s over %(days)s days.")
        yield _doubt("peak_wind_ms", "size", message, _mean(daily), len(daily))


def _rain(values: Sequence[Value]) -> Iterator[Doubt]:
    days, total = _days(values), sum(one.value for one in values)
    daily = [one for one in values if one.days == 1]
    rainy = [one.value for one in daily if one.value > 0]
    # A wet month may bring a third of a wet year's rain.
    too_much = days >= MONTH and total > MOST_YEARLY_MM * (days / 365) ** 0.4
    # Deserts have few rainy days, and a northern winter has light snow. A summer of drizzle is a sign of inches.
    has_summer = sum(6 <= one.date.month <= 8 for one in daily) >= 45
    too_little = has_summer and len(rainy) > 0.15 * len(daily) and fmean(rainy) < LEAST_MM_A_RAINY_DAY
    if too_much or too_little or max(rainy, default=0) > MOST_DAILY_MM or (days >= YEAR and not total):
        yield _doubt("precipitation_mm", "size", _("The rain is %(value)s mm in %(days)s days."), total, days)
    else:
        yield from _wet_days(sum(mm > 0.254 for mm in rainy), len(daily))


def _wet_days(wet: float, days: int) -> Iterator[Doubt]:
    if days >= YEAR and wet > MOST_WET_SHARE * days:
        yield _doubt("wet_days", "wet_days", _("Of %(days)s days, %(value)s are wet."), wet, days)


def _temperature(values: Sequence[Value]) -> Iterator[Doubt]:
    message = _("The mean temperature is %(value)s °C over %(days)s days.")
    if _days(values) >= YEAR and not -13 < _mean(values) < 30:
        yield _doubt("temperature_c", "size", message, _mean(values), _days(values))
        return
    months = defaultdict(list)
    for one in values:
        months[one.date.month].append(one)
    for month, of_month in months.items():
        most = 30 if month in (12, 1, 2) else 38
        if _days(of_month) < MONTH:
            most += 6
        if not -50 < _mean(of_month) < most:
            yield _doubt("temperature_c", "size", message, _mean(of_month), _days(of_month))
            return


def peak_doubts(means: Sequence[Value], peaks: Sequence[Value]) -> Iterator[Doubt]:
    """A day's highest ten minutes are two to three times its mean wind, and its highest gust four or more."""
    mean_of = {one.date: one.value for one in means if one.days == 1}
    pairs = [(mean_of[one.date], one.value) for one in peaks if one.days == 1 and mean_of.get(one.date)]
    below = sum(peak < mean for mean, peak in pairs)
    if below >= max(3, 0.2 * len(pairs)):
        message = _("The peak wind is below the mean wind on %(value)s of %(days)s days.")
        yield _doubt("peak_wind_ms", "below_mean", message, below, len(pairs))
    elif len(pairs) >= MONTH:
        ratio = median(peak / mean for mean, peak in pairs)
        if ratio > MOST_PEAK_RATIO and median(peak for _mean, peak in pairs) > 4.5:
            message = _("The peak wind is typically %(value)s times the mean wind, as gusts are.")
            yield _doubt("peak_wind_ms", "gust", message, ratio, len(pairs))
