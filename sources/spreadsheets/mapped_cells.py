"""Writes the columns of a bureau's file that hold no single field: ticks, and sizes in mixed units."""

from collections.abc import Collection, Iterable

from django.utils.translation import gettext as _

from sources.spreadsheets.resources.base import Row
from sources.text import number_text

# A mapping keeps such a column under a key that is, or starts with, one of these.
TICK, CLASS, MIXED = "tick:", "class:", "mixed_size"
NO_EFFICIENCY = "no_efficiency"
# Table 9 of the guideline has one row for paving with watering, and none for either alone.
HALVES = {"construction": {"paving": "paving_watering", "watering": "paving_watering"}}
SIZE_WORDS = {
    "floor_area_m2": "建筑面积",
    "planned_area_m2": "占地面积",
    "started_area_m2": "开工面积",
    "length_m": "长度",
    "width_m": "宽度",
}


def measures_of(kind: str, ticks: Iterable[str]) -> set[str]:
    """Return the measures that these ticks amount to."""
    ticked = set(ticks)
    halves = HALVES.get(kind, {})
    whole = set(halves.values()) - {measure for half, measure in halves.items() if half not in ticked}
    return (ticked - halves.keys() - {NO_EFFICIENCY}) | whole


def tick_cell(kind: str, meaning: str, row: Row) -> str:
    """A record does not keep a tick that earns nothing, so its cell says that and not "no"."""
    halves = HALVES.get(kind, {})
    if halves.get(meaning, meaning) in row["controls"]:
        return _("Yes")
    if meaning == NO_EFFICIENCY or meaning in halves:
        return _("Not recorded")
    return _("No")


def size_cell(elsewhere: Collection[str], row: Row) -> str:
    """Write the sizes that have no column of their own as one cell, which reads back as the same."""
    names = [name for name in SIZE_WORDS if name not in elsewhere and row[name] is not None]
    return "；".join(
        SIZE_WORDS[name] + number_text(row[name]) + ("㎡" if name.endswith("_m2") else "m") for name in names
    )
