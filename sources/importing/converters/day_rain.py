"""Notices a day's rain that is repeated on each reading, or that builds up through the day, and counts it once."""

import re
from collections import Counter, defaultdict
from itertools import pairwise
from statistics import mode
from typing import NamedTuple

from django.utils.translation import gettext as _

from sources.importing.converters.base import ImportRow
from sources.importing.plan import Answers, Question
from sources.text import folded

RAIN = "precipitation_mm"
_OF_A_DAY = re.compile("日|天|累[计积]|24|20-20|08-08|da[iy]|cum")


class _Reading(NamedTuple):
    day: tuple[int, int, int]
    minute: int
    mm: float
    line: ImportRow


def count_rain_once(lines: list[ImportRow], heading: str, settling: Answers) -> None:
    """Leave each row with the rain that fell since the row before it, so that a day's rows can be summed."""
    places: dict[str, list[_Reading]] = defaultdict(list)
    for line in lines:
        date, mm = line.values["date"], line.values.get(RAIN)
        if mm is not None and date.minute is not None:
            places[line.values["district"]].append(_Reading(date[:3], date.minute, mm, line))
    series = [sorted(readings, key=lambda one: one[:2]) for readings in places.values()]
    if not any(_is_doubtful(readings, bool(_OF_A_DAY.search(folded(heading)))) for readings in series):
        return
    text = _("“%(column)s” looks like the rain of a whole day on each of its readings. What is it?")
    options = {
        "day": _("The day's total, repeated"),
        "running": _("The total so far, which builds up"),
        "each": _("The rain since the reading before"),
    }
    answer = settling.answer(Question("rain", text % {"column": heading}, options))
    for readings in series:
        if answer == "day":
            _keep_one_a_day(readings)
        elif answer == "running":
            _take_differences(readings)


def _by_day(readings: list[_Reading]) -> list[list[_Reading]]:
    days = defaultdict(list)
    for one in readings:
        days[one.day].append(one)
    return list(days.values())


def _is_doubtful(readings: list[_Reading], is_named_so: bool) -> bool:
    """Real rain eases off at any hour. A repeated or running total falls only where its day begins."""
    wet_days = sum(sum(one.mm > 0 for one in day) > 1 for day in _by_day(readings))
    if is_named_so and wet_days:
        return True
    falls = Counter(after.minute for before, after in pairwise(readings) if after.mm < before.mm)
    rises = sum(after.mm > before.mm for before, after in pairwise(readings))
    if wet_days < 3 or rises + falls.total() < 2:
        return False
    within_days = sum(after.mm < before.mm for day in _by_day(readings) for before, after in pairwise(day))
    at_one_hour = falls.total() >= 3 and max(falls.values()) >= 0.9 * falls.total()
    return at_one_hour or within_days <= 0.05 * wet_days


def _keep_one_a_day(readings: list[_Reading]) -> None:
    for day in _by_day(readings):
        for one in day:
            one.line.values[RAIN] = 0
        day[0].line.values[RAIN] = mode(one.mm for one in day)


def _take_differences(readings: list[_Reading]) -> None:
    """A total begins anew where it falls, and at the hour at which that usually happens, unless it carries on there."""
    steps = list(pairwise(readings))
    falls = Counter(after.minute for before, after in steps if after.mm < before.mm)
    carried = Counter(after.minute for before, after in steps if after.mm == before.mm > 0)
    fresh = [minute for minute, count in falls.most_common(1) if count >= carried[minute]]
    for before, after in steps:
        if after.mm >= before.mm and after.minute not in fresh:
            after.line.values[RAIN] = round(after.mm - before.mm, 6)
