"""Finds a pile's tonnes handled, footprint and surface. With local defaults, a missing one follows from another."""

import numpy as np
from django.utils.translation import gettext_lazy as _

from calculations.batch import Mask
from calculations.methods import Array
from calculations.trace import CalculationTrace, Formula

TURNOVER = "stockpile.turnover"
SURFACE_RATIO = "stockpile.surface_ratio"
HANDLED = _("Material handled")
SURFACE = Formula("S", _("Pile surface area"), "m²", "{Af} × {rs}")


def take_handled(trace: CalculationTrace, footprint: str, lack: str, needed: Mask | bool = True) -> Array:
    """Record G: the typed tonnes, or else footprint × turnover. `footprint` is the method's symbol for that."""
    batch = trace.batch
    has_footprint = ~np.isnan(batch["footprint_m2"])
    estimated = np.isnan(batch["handled_t"]) & has_footprint & trace.table(TURNOVER).has_value & needed
    typed = trace.choose("G", HANDLED, "t", [trace.typed("handled_t")], lack, ~estimated & needed)
    if not estimated.any():
        return typed
    trace.take(footprint, "footprint_m2", needed=estimated)
    _take_turnover(trace, estimated)
    trace.apply(Formula("G", HANDLED, "t", f"{{{footprint}}} × {{q}} × {{y}}"), when=estimated)
    return trace.value_of("G")


def take_footprint(trace: CalculationTrace, symbol: str, needed: Mask | bool = True) -> Array:
    """Record the typed footprint, or else G over the turnover, unless `take_handled` has recorded it."""
    recorded = np.zeros(trace.size, bool)
    for term in trace.terms:
        if term.symbol == symbol:
            recorded |= term.applies
    estimated = _footprint_follows(trace) & needed
    trace.take(symbol, "footprint_m2", needed=~estimated & ~recorded & needed)
    if estimated.any():
        _take_turnover(trace, estimated)
        trace.apply(Formula(symbol, _("Yard footprint"), "m²", "{G} / ({q} × {y})"), when=estimated)
    return trace.value_of(symbol)


def take_surface(trace: CalculationTrace, needed: Mask) -> Array:
    """Record S: the typed surface, or else a share of the footprint."""
    batch = trace.batch
    has_footprint = ~np.isnan(batch["footprint_m2"]) | _footprint_follows(trace)
    estimated = needed & np.isnan(batch["surface_m2"]) & has_footprint & trace.table(SURFACE_RATIO).has_value
    trace.take("S", "surface_m2", needed=needed & ~estimated)
    if estimated.any():
        take_footprint(trace, "Af", estimated)
        trace.factor("rs", SURFACE_RATIO, needed=estimated)
        trace.apply(SURFACE, when=estimated)
    return trace.value_of("S")


def _footprint_follows(trace: CalculationTrace) -> Mask:
    """A pile that is only stored handles nothing, which says nothing of its size."""
    return np.isnan(trace.batch["footprint_m2"]) & (trace.value_of("G") > 0) & trace.table(TURNOVER).has_value


def _take_turnover(trace: CalculationTrace, needed: Mask) -> None:
    trace.factor("q", TURNOVER, needed=needed)
    share = trace.of_period(trace.batch.month_days.sum(axis=0) / 365)
    trace.choose("y", _("The period's share of the year"), "", [share], "failed", needed)
