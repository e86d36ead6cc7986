"""Says how much of an inventory rests on each origin, and names the measurements that would narrow it most."""

import math
from collections import defaultdict
from dataclasses import dataclass

from django.utils.translation import gettext as _

from calculations import factors
from calculations.factors import keys
from calculations.pollutants import NAMES, TONNES, TonnesColumn
from calculations.uncertainty import narrowing
from calculations.uncertainty.distributions import Distributions, quantities
from calculations.uncertainty.spreads import Spread, range_around
from reports.inventory import Inventory, summed
from reports.inventory.origins import ORIGINS
from reports.inventory.rows import FactorRow, Tonnes
from reports.phrases import percent
from reports.tables import kind_name
from sources.units import unit_label

NAMED = 5  # How many measurements are named.


@dataclass
class Measurement:
    """A starter value or local default for one class. Where regions differ, the range spans theirs."""

    table: factors.FactorTable
    row: str
    label: str
    is_starter: bool
    tonnes: float = 0  # Of the records that take it.
    deviation_t: float = 0  # The standard deviation that it alone gives the total.
    low: float = math.inf
    high: float = 0

    @property
    def name(self) -> str:
        return " · ".join(filter(None, (kind_name(self.table.kind), self.table.name, self.label)))

    @property
    def origin_name(self) -> str:
        return str(ORIGINS["starter" if self.is_starter else "local"])

    @property
    def range_text(self) -> str:
        ends = f"{_rounded(self.low)}–{_rounded(self.high)} {unit_label(self.table.unit)}".strip()
        if not self.low:
            return ends
        return f"{ends} (×{_rounded(self.high / self.low, 2)})"


def _rounded(number: float, digits: int = 3) -> str:
    return f"{float(f'{number:.{digits}g}'):g}"


def origin_totals(inventory: Inventory) -> dict[str, Tonnes]:
    rows = inventory.by_origin()
    return {origin: summed(row for row in rows if row["origin"] == origin) for origin in ORIGINS}


def next_measurements(inventory: Inventory, column: TonnesColumn = "pm10_t") -> list[Measurement]:
    """Return the few defaults whose ranges move the total most, the weightiest first."""
    resting = defaultdict(list)
    for row in inventory.factor_sums:
        for key in filter(_is_default, row["factors"].split()):
            resting[key].append(row[column])
    if not resting:
        return []
    local_spreads = _local_spreads(inventory)
    found: dict[tuple[str, str, bool], Measurement] = {}
    for factor in inventory.factor_rows(list(resting)):
        table, row_key = factor["key"].split("/")[:2]
        is_starter = keys.is_starter(factor["key"])
        blank = Measurement(factors.tables()[table], row_key, factor["label"], is_starter)
        measurement = found.setdefault((table, row_key, is_starter), blank)
        _add(measurement, factor, math.fsum(resting[factor["key"]]), local_spreads)
    ranked = sorted(found.values(), key=lambda one: (-one.deviation_t, one.table.key, one.row))
    return [one for one in ranked if one.deviation_t > 0][:NAMED]


def _is_default(key: str) -> bool:
    if keys.is_starter(key):
        return True
    table = factors.tables().get(key.partition("/")[0])
    return bool(table and not table.rows and keys.is_local(key))


def _local_spreads(inventory: Inventory) -> dict[str, Spread]:
    """Return the bureau's own distributions that hold for the whole inventory."""
    if len(inventory.top_regions) != 1:
        return {}
    region = inventory.top_regions[0]
    in_force = Distributions(inventory.tree, inventory.supporting.distributions()).local(region.code)
    return {one.quantity: one.spread for one in in_force}


def _add(measurement: Measurement, factor: FactorRow, tonnes: float, local_spreads: dict[str, Spread]) -> None:
    table = measurement.table.key
    quantity = quantities().get(f"factor.{table}")
    if not quantity:
        return
    value = factor["values"][0]
    spread = quantity.spread
    ends = keys.starter_range(factor["key"])
    if ends:
        spread = range_around(value, *ends)
    spread = local_spreads.get(quantity.key, spread)
    low, high = narrowing.plausible_range(value, spread, quantity.most)
    measurement.low = min(measurement.low, low)
    measurement.high = max(measurement.high, high)
    measurement.tonnes += tonnes
    measurement.deviation_t += tonnes * narrowing.relative_deviation(table, value, spread, quantity.most)


def origin_sentence(inventory: Inventory, column: TonnesColumn = "pm10_t") -> str:
    """Say what share rests on each origin, or nothing if there are no tonnes."""
    total = inventory.total[column]
    if not total:
        return ""
    words = {origin: percent(row[column], total) for origin, row in origin_totals(inventory).items()}
    message = _(
        "Of the dust's %(pollutant)s, %(surveyed)s rests on surveyed values, %(local)s on local values and "
        "%(starter)s on starter values."
    )
    return message % (words | {"pollutant": NAMES[TONNES.index(column)]})


def notes(inventory: Inventory) -> list[str]:
    """Give the shares of PM10 and the measurements as lines of text."""
    lines = [origin_sentence(inventory)]
    message = _("Worth measuring: %(name)s. %(share)s of PM10 rests on it; its plausible range is %(range)s.")
    for one in next_measurements(inventory):
        share = percent(one.tonnes, inventory.total["pm10_t"])
        lines.append(message % {"name": one.name, "share": share, "range": one.range_text})
    return list(filter(None, lines))


def ranking_note() -> str:
    return _(
        "Starter values and local defaults are ranked by the tonnes that rest on each and by its range. A record "
        "rests on several, so the shares overlap. The uncertainty analysis takes the same ranges through the whole "
        "formulas, and also weighs the national factors and the surveyed inputs."
    )
