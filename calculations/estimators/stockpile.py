"""Stockpiles, by section 4.4 of the guideline. The handbook's method has a module of its own."""

from dataclasses import replace

import numpy as np
from django.utils.translation import gettext_lazy as _

from calculations.batch import Mask
from calculations.controls import efficiency
from calculations.estimators.description import Calculation, FittedRanges, Method
from calculations.estimators.erosion import FRICTION, POTENTIAL, summed_potential
from calculations.estimators.handbook import HANDBOOK
from calculations.estimators.pile_processes import add_part, add_up
from calculations.estimators.pile_sizes import take_handled, take_surface
from calculations.methods import Array, stockpile
from calculations.trace import CalculationTrace, Formula

COALS = ("coal", "lignite", "mine_coal", "power_plant_coal", "coal_tracks", "coal_dust")

HANDLING_FACTOR = Formula("Eh", _("Handling factor"), "kg/t", stockpile.HANDLING_FACTOR + " × (1 − {ηh})", "16")
HANDLING = Formula("Wh", _("Emitted in handling"), "t", "{Eh} × {G} × 10^−3", "15")
EROSION_FACTOR = Formula("Ew", _("Wind erosion factor"), "kg/m²", stockpile.EROSION_FACTOR, "17")
EROSION = Formula("Ww", _("Emitted by wind erosion"), "t", "{Ew} × {S} × 10^−3", "15")


def estimate(trace: CalculationTrace) -> None:
    _handling(trace)
    _wind_erosion(trace)
    add_up(trace, "15")


def _material_value(trace: CalculationTrace, symbol: str, name: str, table: str, needed: Mask) -> Array:
    """Take the typed value, or else the guideline's for the material, or else the handbook's."""
    tables = [trace.table(f"{document}.{table}", trace.batch["material"]) for document in ("stockpile", "handbook")]
    return trace.take(symbol, name, *tables, needed=needed)


def _handling(trace: CalculationTrace) -> None:
    handled = take_handled(trace, "Af", "missing:handled_t")
    moved = handled != 0  # A pile that is only stored needs none of the rest.
    size = trace.factor("kh", "stockpile.handling_size", needed=moved)
    wind = trace.take("u", "wind_ms", trace.weather.source("wind_ms"), needed=moved)
    moisture = _material_value(trace, "M", "moisture_pct", "moisture", moved)
    control = efficiency(trace, "ηh", _("Control efficiency, handling"), [("stockpile.handling_control",)] * trace.size)

    raw = np.where(moved, stockpile.handling_factor(size, wind, moisture), 0)
    factor = trace.apply(HANDLING_FACTOR, raw * (1 - control), when=moved)
    emitted = _apply_or_zero(trace, HANDLING, moved)
    add_part(trace, "handling", factor, HANDLING_FACTOR.unit, trace.evaluate(HANDLING, {"Eh": raw}), emitted)


def _wind_erosion(trace: CalculationTrace) -> None:
    batch = trace.batch
    exposed = (batch["surface_m2"] != 0) & (batch["disturbances_per_season"] != 0)
    threshold = _material_value(trace, "ut", "threshold_ms", "threshold", exposed)
    erodes = exposed & ~np.isinf(threshold)
    surface = np.where(erodes, take_surface(trace, erodes | (batch["surface_m2"] == 0)), 0)
    size = trace.factor("kw", "stockpile.erosion_size", needed=erodes)
    tables = [
        ("stockpile.coal_control" if material in COALS else "stockpile.ore_control", "stockpile.cover_control")
        for material in batch["material"]
    ]
    control = efficiency(trace, "ηw", _("Control efficiency, wind erosion"), tables)

    raw = np.where(erodes, stockpile.erosion_factor(size, summed_potential(trace, threshold, erodes)), 0)
    factor = trace.apply(EROSION_FACTOR, raw * (1 - control), when=erodes)
    emitted = _apply_or_zero(trace, EROSION, erodes, trace.evaluate(EROSION, {"S": surface}))
    uncontrolled = trace.evaluate(EROSION, {"Ew": raw, "S": surface})
    add_part(trace, "wind_erosion", factor, EROSION_FACTOR.unit, uncontrolled, emitted)


def _apply_or_zero(trace: CalculationTrace, formula: Formula, emits: Mask, emitted: Array | None = None) -> Array:
    """Record a process's tonnes. A pile that emits nothing by it lacks the inputs, so its formula is a plain 0."""
    emitted = trace.apply(formula, emitted, when=emits)
    return trace.apply(replace(formula, text="0", equation=""), emitted, when=~emits)


GUIDELINE = Method(
    key="guideline",
    estimator=estimate,
    printed=(HANDLING.expanded(HANDLING_FACTOR), FRICTION, POTENTIAL, EROSION.expanded(EROSION_FACTOR)),
    printed_symbols={"ηh": "η", "ηw": "η"},
    introduction=_("By the national guideline, a stockpile's emission is the sum of handling and wind erosion:"),
    legend=_(
        "Here k_{h} and k_{w} are particle size multipliers, u the mean wind (m/s), M the moisture (per cent), G "
        "the material handled (t), u_{z} the peak wind at height z, z_{0} the roughness length (m), u^{*} the "
        "friction velocity and u_{t} its threshold (m/s), P the erosion potential of one disturbance (g/m², zero "
        "below the threshold) and S the surface (m²)."
    ),
    departure=_(
        "The formulas are those of US EPA's AP-42, but for two values in wind erosion. The guideline's roughness "
        "length is 0.6 m or 0.2 m, where AP-42 has 0.005 m, so weaker winds erode. Its multiplier of PM2.5 is 0.2, "
        "where AP-42 has 0.075."
    ),
    fitted_on=FittedRanges(  # These are of loading and unloading.
        source="US EPA AP-42 13.2.4 (2006)",
        confirmed=False,
        when={"method": "guideline"},
        unless_zero="handled_t",
        ranges={"moisture_pct": (0.25, 4.8), "wind_ms": (0.6, 6.7)},
    ),
)
CALCULATION = Calculation(
    methods=(GUIDELINE, HANDBOOK),
    activity_symbol="G",
    distributions={
        "empirical_factor": (
            "factor.stockpile.handling_size",
            "factor.stockpile.erosion_size",
            "factor.handbook.erosion",
        ),
        "control": (
            "factor.stockpile.handling_control",
            "factor.stockpile.ore_control",
            "factor.stockpile.coal_control",
            "factor.stockpile.cover_control",
            "factor.handbook.control",
            "record.stockpile.efficiency",
        ),
        "control_percent": ("factor.handbook.yard",),
        "class_default": (
            "factor.handbook.wind",
            "factor.handbook.moisture_coefficient",
            "factor.stockpile.turnover",
            "factor.stockpile.disturbances",
        ),
        "class_default_percent": ("factor.stockpile.moisture", "factor.handbook.moisture"),
        "close_default": (
            "factor.stockpile.threshold",
            "factor.handbook.threshold",
            "factor.stockpile.surface_ratio",
            "factor.stockpile.wind_height",
        ),
        "sampled_percent": ("record.stockpile.moisture_pct",),
        "sampled_closely": ("record.stockpile.threshold_ms",),
        "counted": ("record.stockpile.disturbances_per_season",),
        "documented": ("record.stockpile.handled_t", "record.stockpile.truck_trips", "record.stockpile.truck_load_t"),
        "estimated": ("record.stockpile.surface_m2", "record.stockpile.footprint_m2"),
        "weather": ("record.stockpile.wind_ms", "record.stockpile.peak_wind_ms"),
    },
    exact=(
        "derived.stockpile.d",
        "derived.stockpile.m",
        "derived.stockpile.y",
        "factor.stockpile.size_order",
        "factor.stockpile.roughness_length",
        "record.stockpile.wind_height_m",
    ),
    stands_for={"ΣP": "weather.erosion_potential"},
    factor_copies={"k0": ("kh", 0), "k1": ("kw", 0)},
    weather_symbols=("u", "uz", "z", "ΣP"),
    control_symbols=("Tm",),
    hidden_inputs={"ΣP": ("ut", "z0", "ns")},  # Where it is summed over the weather's days.
)
