"""Cuts a record into pieces for runs of months, joins equal neighbours, and starts a new period from a record."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import groupby
from typing import TypeAlias, TypeVar

from django.db.models.base import ModelState

from sources.fields import FieldValue
from sources.periods import Period
from sources.records import Record, Status
from sources.sites.sharing import Scale, Scales, is_same_amount
from sources.surveys import Soil

Kind = TypeVar("Kind", bound=Record)
Months: TypeAlias = tuple[int, ...]


@cache
def columns(model: type[Record]) -> tuple[str, ...]:
    """Return the attributes that hold what a record says of its site: all that people fill in but the period."""
    return tuple("district_id" if name == "district" else name for name in model.field_names() if name != "period")


def runs(months: Iterable[int]) -> list[Months]:
    """Split months into runs without a gap."""
    numbered = groupby(enumerate(sorted(months)), lambda pair: pair[1] - pair[0])
    return [tuple(month for _index, month in run) for _offset, run in numbered]


def copy_of(record: Kind, changes: Mapping[str, FieldValue] | None = None) -> Kind:
    """Return another instance with the same id. The model's constructor would take ten times as long."""
    copy = object.__new__(type(record))
    state = ModelState()
    state.adding = record._state.adding
    state.db = record._state.db
    copy.__dict__ = {**vars(record), **(changes or {}), "_state": state}
    return copy


def as_new(record: Kind) -> Kind:
    """Return a copy that would be stored as another record of the same site."""
    copy = copy_of(record, {"id": None, "revision": 0})
    copy._state = ModelState()
    return copy


def set_months(record: Record, year: int, months: Months) -> None:
    record.period = str(Period.of_run(year, months[0], months[-1]))
    record.year = year


def period_columns(record: Record) -> tuple[str, ...]:
    """Name the values that belong to a record's period, and say nothing of another."""
    return *record.shared_in(vars(record)), *record.observed_fields


def new_period_values(record: Record) -> dict[str, FieldValue]:
    """Return the values that last, with which the site's next period starts."""
    emptied = period_columns(record)
    return {name: getattr(record, name) for name in columns(type(record)) if name not in emptied}


def amounts(record: Record, name: str, scales: Scales) -> dict[int, float]:
    """Return each month's part of one of a record's quantities, or nothing if it is blank."""
    total = getattr(record, name)
    if total is None:
        return {}
    return scales.of(name, vars(record)).split(total, record.span.months)


def _amounts_for(parts: Sequence[Months], record: Record, name: str, scales: Scales) -> dict[int, float]:
    """Share a quantity as its tonnes are shared, unless that gives one of these parts more than it can hold."""
    exact = amounts(record, name, scales)
    if not exact:
        return exact
    scale = scales.of(name, vars(record))
    if all(scale.holds(sum(exact[month] for month in months), months) for months in parts):
        return exact
    return scale.split(getattr(record, name), record.span.months, within_bounds=True)


def pieces(record: Kind, parts: Sequence[Months], scales: Scales | None = None) -> list[Kind]:
    """Return an unsaved piece of a record for each run of its months. The first has its id.

    A returned record's other pieces are drafts, since the reviewer's comment stays with its id.
    """
    year = record.span.year
    scales = scales or Scales(year)
    if list(parts) == [record.span.months]:
        return [copy_of(record)]
    shared = {name: _amounts_for(parts, record, name, scales) for name in record.shared_in(vars(record))}
    made: list[Kind] = []
    for months in parts:
        piece = as_new(record) if made else copy_of(record)
        if made and piece.status == Status.RETURNED:
            piece.status = Status.DRAFT
        set_months(piece, year, months)
        for name, by_month in shared.items():
            if by_month:
                setattr(piece, name, scales.of(name, vars(record)).total({month: by_month[month] for month in months}))
        keep_season_climate(piece, record.span, scales)
        made.append(piece)
    return made


def keep_season_climate(piece: Record, whole: Period, scales: Scales) -> None:
    """Give a piece of a three-month plot the year's climate that its season's stood in for. A piece is no season."""
    if not isinstance(piece, Soil) or len(whole.months) != 3 or piece.span.months == whole.months:
        return
    values = vars(piece)
    stand_ins = {"temperature_c": piece.season_temperature_c}
    if piece.season_precipitation_mm is not None:
        stand_ins["precipitation_mm"] = piece.season_precipitation_mm * 365 / whole.days
    for name, value in stand_ins.items():
        if value is not None and values[name] is None and not scales.readings(name, values):
            values[name] = value


def differing(one: Record, other: Record) -> list[str]:
    """Name the values in which two records for the same months differ."""
    mine = vars(one)
    theirs = vars(other)
    shared = one.shared_in(mine)
    unequal = [name for name in columns(type(one)) if mine[name] != theirs[name]]
    return [name for name in unequal if name not in shared or not is_same_amount(mine[name], theirs[name])]


def keeps_pace(earlier: Record, later: Record, name: str, scales: Scales) -> bool:
    """Tell whether two records' quantities are what sharing their sum among their months would give."""
    first = getattr(earlier, name)
    second = getattr(later, name)
    if first is None or second is None:
        return first is second
    scale = scales.of(name, vars(later))
    before = scales.of(name, vars(earlier))
    months = earlier.span.months
    if before != scale and not scale.wet_day_loss:
        weights = ((before if month in months else scale).weights[month - 1] for month in range(1, 13))
        scale = Scale(tuple(weights), scale.most)
    both = (*months, *later.span.months)
    splits = (scale.split(first + second, both, within_bounds=bounded) for bounded in (False, True))
    return any(is_same_amount(sum(parts[month] for month in months), first) for parts in splits)


def joined(earlier: Kind, later: Kind, scales: Scales) -> Kind | None:
    """Return one record in place of two that follow each other and say the same, or else None."""
    months = (*earlier.span.months, *later.span.months)
    if months != tuple(range(months[0], months[-1] + 1)):
        return None
    shared = earlier.shared_in(vars(earlier))
    if any(name not in shared for name in differing(earlier, later)):
        return None
    if not all(keeps_pace(earlier, later, name, scales) for name in shared):
        return None
    if isinstance(earlier, Soil) and earlier.rests_on_its_season:
        return None
    whole = copy_of(earlier)
    set_months(whole, scales.year, months)
    for name in shared:
        if getattr(earlier, name) is not None:
            parts = amounts(earlier, name, scales) | amounts(later, name, scales)
            setattr(whole, name, scales.of(name, vars(whole)).total(parts))
    return whole
