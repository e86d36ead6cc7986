"""Works out each day's rain from totals over 1 to 24 hours that overlap one another."""

import datetime
from collections import defaultdict
from collections.abc import Iterable

from sources.importing.weather_formats.observations import RainTotal

USUAL_HOURS = 6  # For a synoptic total whose period is not given.


def rain_by_day(totals: Iterable[tuple[datetime.datetime, RainTotal]]) -> dict[datetime.date, float]:
    """Count no rain twice: a total adds only what exceeds the totals that it overlaps, and only for its other hours.

    Dry spells are laid down first, as they are certain for each of their hours, and then the shortest totals.
    What a total adds belongs to the day on which those other hours end.
    """
    largest: dict[tuple[int, int], float] = {}  # Reports within an hour give that hour's rain so far.
    for end, (length, total) in totals:
        if total is not None:
            key = length, _hour_number(end)
            largest[key] = max(total, largest.get(key, total))
    spells = sorted((mm > 0, length, last, mm) for (length, last), mm in largest.items())
    amounts: list[float] = []
    amount_at: dict[int, int] = {}  # By the number of an hour's end: the index of the amount that covers it.
    days: dict[datetime.date, float] = defaultdict(float)
    for _is_wet, length, last, mm in spells:
        hours = range(last - length + 1, last + 1)
        free = [hour for hour in hours if hour not in amount_at]
        if not free:
            continue
        counted = sum(amounts[index] for index in {amount_at[hour] for hour in hours if hour in amount_at})
        amount_at |= dict.fromkeys(free, len(amounts))
        amounts.append(max(mm - counted, 0))
        days[datetime.date.fromordinal(free[-1] // 24)] += amounts[-1]
    return dict(days)


def _hour_number(moment: datetime.datetime) -> int:
    """A report at 7:53 stands for the hour that ends at 8:00."""
    return moment.toordinal() * 24 + moment.hour + (moment.minute > 0)
