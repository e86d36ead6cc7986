"""Asks about a file's weather where it is implausible, and converts its rows as the answer says."""

import calendar
import datetime
from collections import defaultdict
from collections.abc import Callable, Mapping
from statistics import fmean
from typing import TypeAlias

from django.utils.translation import gettext as _

from sources.cells import units
from sources.importing.converters.base import Converter, ImportRow
from sources.importing.matching import Match
from sources.importing.plan import Question
from sources.plausible_weather import Doubt, Value, doubts_of, peak_doubts
from sources.text import folded

# How a day's value follows from its hourly readings.
DAILY: dict[str, Callable[[list[float]], float]] = {
    "wind_ms": fmean,
    "peak_wind_ms": max,
    "precipitation_mm": sum,
    "temperature_c": fmean,
}
_OTHER_UNITS = {
    "m/s": ("km/h", "knots", "mph", "0.1m/s", "m/s"),
    "mm": ("0.1mm", "in", "cm", "mm"),
    "°C": ("°F", "K", "0.1°C", "°C"),
}
_FOREIGN_MARGIN = 0.7  # Outside China, a wind with no unit is as often in km/h.

_Year: TypeAlias = tuple[str, int]  # With its district.


def unit_key(match: Match) -> str:
    return f"unit:{folded(match.heading)}"


class WeatherDoubts:
    def __init__(self, converter: Converter, lines: list[ImportRow], are_months: bool, knows_units: bool):
        self.converter = converter
        self.columns = converter.columns
        self.lines = lines
        self.are_months = are_months
        self.knows_units = knows_units

    def settle(self) -> None:
        """Raise Unsettled if a doubt is open. Those that the answers leave are noted."""
        for name in (*DAILY, "wet_days"):
            if name in self.columns:
                self._settle_size(name)
        self._settle_peak()

    def _years(self, name: str) -> dict[_Year, list[Value]]:
        """Give a reading by day. A few impossible values are slips of their own rows, and are left aside."""
        entry = self.converter.vocabulary.fields[name]
        least, most = getattr(entry, "least", 0), getattr(entry, "most", 0)
        read = [line.values for line in self.lines if line.values.get(name) is not None]
        possible = [values for values in read if least <= values[name] <= most]
        days: dict[tuple[str, datetime.date, int], list[float]] = defaultdict(list)
        for values in possible if len(read) - len(possible) <= max(1, 0.1 * len(read)) else read:
            date = values["date"]
            length = 1
            if self.are_months or date.day is None or values.get("span") == "month":
                length = calendar.monthrange(date.year, date.month)[1]
            days[values["district"], date.date(), length].append(values[name])
        daily_months = {(district, date.year, date.month) for district, date, length in days if length == 1}
        years = defaultdict(list)
        for (district, date, length), found in days.items():
            if length == 1 or (district, date.year, date.month) not in daily_months:
                years[district, date.year].append(Value(date, length, DAILY.get(name, sum)(found)))
        return years

    def _doubt(self, name: str, years: Mapping[_Year, list[Value]], margin: float = 1) -> Doubt | None:
        found = (self._placed(doubt, key) for key, values in years.items() for doubt in doubts_of(name, values, margin))
        return next(found, None)

    def _settle_size(self, name: str) -> None:
        match = self.columns[name]
        years = self._years(name)
        is_foreign = not match.unit and not match.exact and match.heading.isascii()
        doubt = self._doubt(name, years, _FOREIGN_MARGIN if is_foreign else 1)
        if not doubt:
            return
        stored = self.converter.vocabulary.unit_of(name)
        is_certain = self.knows_units or match.heading == name or "span" in self.columns  # As in our own exports.
        is_drizzle = name == "precipitation_mm" and doubt.figure < 400
        if is_certain and (is_drizzle or doubt.cause == "wet_days"):
            self._note(doubt)
            return
        present = stored if units.conversion(match.unit, stored) is units.SAME else match.unit
        options = {}
        for unit in _OTHER_UNITS.get(stored, ()):
            convert = _reconversion(present, unit, stored)
            if convert(1) == 1 or doubt.cause != "size":
                continue
            changed = {key: [one._replace(value=convert(one.value)) for one in found] for key, found in years.items()}
            if not self._doubt(name, changed) or self.converter.plan.answers.get(unit_key(match)) == unit:
                options[unit] = f"{unit} → {convert(doubt.figure):.1f} {stored}"
        options[present] = _("It is right, in %(unit)s") % {"unit": present}
        text = _("%(doubt)s That is implausible in China. In which unit is “%(column)s”?")
        question = Question(unit_key(match), text % {"doubt": doubt.text, "column": match.heading}, options)
        self.converter.settling.questions[question.key] = question  # It offers more than the column's own question.
        answer = self.converter.settling.answer(question)
        if answer == present:
            self._note(doubt)
            return
        peak = self.columns.get("peak_wind_ms")
        if name == "wind_ms" and peak and peak.unit == match.unit and unit_key(peak) not in self.converter.plan.answers:
            self._convert(peak, answer)
        self._convert(match, answer)

    def _convert(self, match: Match, unit: str) -> None:
        stored = self.converter.vocabulary.unit_of(match.target)
        convert = _reconversion(match.unit or stored, unit, stored)
        for line in self.lines:
            if line.values.get(match.target) is not None:
                line.values[match.target] = round(convert(line.values[match.target]), 6)
        match.unit = unit

    def _settle_peak(self) -> None:
        if not {"wind_ms", "peak_wind_ms"} <= self.columns.keys():
            return
        peaks = self._years("peak_wind_ms")
        means = self._years("wind_ms")
        found = (self._placed(doubt, key) for key in peaks for doubt in peak_doubts(means.get(key, []), peaks[key]))
        doubt = next(found, None)
        if not doubt:
            return
        options = {"none": _("Do not use that column"), "right": _("It is right")}
        if doubt.cause == "below_mean":
            options = {"swap": _("The two columns are exchanged")} | options
        text = _("%(doubt)s Is “%(column)s” the day's highest sustained wind?")
        words = {"doubt": doubt.text, "column": self.columns["peak_wind_ms"].heading}
        answer = self.converter.settling.answer(Question("peak", text % words, options))
        if answer == "right":
            self._note(doubt)
        for line in self.lines:
            values = line.values
            if answer == "swap":
                values["wind_ms"], values["peak_wind_ms"] = values.get("peak_wind_ms"), values.get("wind_ms")
            elif answer == "none":
                values.pop("peak_wind_ms", None)

    def _placed(self, doubt: Doubt, key: _Year) -> Doubt:
        code, year = key
        return doubt._replace(text=f"{self.converter.resource.tree.by_code.get(code, code)} {year}: {doubt.text}")

    def _note(self, doubt: Doubt) -> None:
        self.converter.notes.append(_("%(doubt)s That is implausible in China.") % {"doubt": doubt.text})


def _reconversion(present: str, unit: str, stored: str) -> Callable[[float], float]:
    """Give what a value would be, had the file's number been read in `unit` and not in the present one."""
    undo = (units.conversion(present, stored) or units.SAME).undo
    convert = units.conversion(unit, stored) or units.SAME
    return lambda value: convert(undo(value))
