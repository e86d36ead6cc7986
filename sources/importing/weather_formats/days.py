"""Reduces one station's observations to its days."""

import datetime
from collections import defaultdict
from statistics import fmean
from typing import TypeAlias

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from sources.importing.plan import Question
from sources.importing.weather_formats.observations import Observation, RainTotal, Reading
from sources.importing.weather_formats.rain_totals import rain_by_day

Days: TypeAlias = dict[datetime.date, dict[str, float]]
_Totals: TypeAlias = list[tuple[datetime.datetime, RainTotal]]


def days_of(observations: list[Observation], is_synoptic: bool, reading: Reading) -> Days:
    """Where a file has both, the readings through a day come before its summary of that day."""
    whole_days: Days = defaultdict(dict)
    moments: dict[datetime.datetime, dict[str, float]] = defaultdict(dict)
    totals: dict[tuple[datetime.datetime, int], float | None] = {}
    for seen in observations:
        when = seen.when
        if isinstance(when, datetime.datetime):
            known = moments[when]
            for hours, mm in seen.rain:
                if totals.get((when, hours)) is None:
                    totals[when, hours] = mm
                elif mm is not None and mm != totals[when, hours] and not is_synoptic:
                    raise _twice(when)
        else:
            known = whole_days[when]
        for name, value in seen.readings.items():
            if value is not None and known.setdefault(name, value) != value and not is_synoptic:
                raise _twice(when)
    if moments:
        rain = [(end, RainTotal(hours, mm)) for (end, hours), mm in totals.items()]
        for day, values in _from_moments(moments, rain, is_synoptic, reading).items():
            whole_days[day] |= values
    return {day: values for day, values in sorted(whole_days.items()) if values}


def _twice(when: datetime.date) -> ValidationError:
    message = _("%(time)s comes twice, with different readings. Keep one station's readings in a file.")
    return ValidationError(message % {"time": when})


def _from_moments(
    moments: dict[datetime.datetime, dict[str, float]], totals: _Totals, is_synoptic: bool, reading: Reading
) -> Days:
    series: dict[datetime.date, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for moment, values in moments.items():
        of_day = series[moment.date()]
        for name, value in values.items():
            of_day[name].append(value)
    days: Days = {}
    for day, found in series.items():
        days[day] = {name: fmean(values) for name, values in found.items()}
        if "wind_ms" in found:
            days[day]["peak_wind_ms"] = max(found["wind_ms"])
    for day, mm in rain_by_day(totals).items():
        days.setdefault(day, {})["precipitation_mm"] = mm
    reading.note(_("Days are those of Beijing time. A day's peak wind is its highest reading."))
    if any(total.hours > 1 for _end, total in totals):
        reading.note(_("Rain totals that overlap are counted once, on the day on which they end."))
    _drop_stubs(days, min(moments), max(moments), reading)
    if is_synoptic:
        _fill_dry_days(days, totals, reading)
    return days


def _drop_stubs(days: Days, first: datetime.datetime, last: datetime.datetime, reading: Reading) -> None:
    """A year of UTC ends at 8:00 on the next New Year's Day, and those hours must not replace that whole day."""
    if first.date() == last.date():
        return
    stubs = [day for day in days if not first.date() <= day <= last.date()]
    if first.hour > 12:
        stubs.append(first.date())
    if last.hour < 12:
        stubs.append(last.date())
    for day in sorted(stubs):
        del days[day]
        reading.note(_("%(day)s is left out, as the file has less than half of it.") % {"day": day})


def _fill_dry_days(days: Days, totals: _Totals, reading: Reading) -> None:
    """A station that reports no rain in a whole year does not measure it."""
    wet_years = {day.year for day, values in days.items() if values.get("precipitation_mm")}
    unusable = {end.date() for end, total in totals if total.mm is None}
    silent = [
        values
        for day, values in days.items()
        if values and "precipitation_mm" not in values and day.year in wet_years and day not in unusable
    ]
    if silent and counts_as_dry(len(silent), reading):
        for values in silent:
            values["precipitation_mm"] = 0


def counts_as_dry(count: int, reading: Reading) -> bool:
    text = _("Stations often report rain only when there is some. What of days with no report of it?")
    options = {"dry": _("They were dry"), "gap": _("They are gaps")}
    is_dry = reading.assume(Question("unreported", text, options), "dry") == "dry"
    if is_dry:
        reading.note(_("Days on which the station reported no rain, which count as dry: %(count)s.") % {"count": count})
    return is_dry
