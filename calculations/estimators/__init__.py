"""Estimators find a method's inputs, apply its formulas, and record both in a trace.

Each kind has a module here with its formulas, its estimators and the description of its methods.
"""

from collections.abc import Iterator

import numpy as np

from calculations.batch import Batch
from calculations.controls import warn_of_ignored_measures
from calculations.estimators import construction, road, size_order, soil, stockpile
from calculations.estimators.description import Calculation
from calculations.methods import Array
from calculations.trace import CalculationTrace

CALCULATIONS: dict[str, Calculation] = {
    "soil": soil.CALCULATION,
    "road": road.CALCULATION,
    "construction": construction.CALCULATION,
    "stockpile": stockpile.CALCULATION,
}
ESTIMATORS = {kind: calculation.estimators for kind, calculation in CALCULATIONS.items()}


def estimate(batch: Batch) -> Iterator[CalculationTrace]:
    """Yield one trace for each group of records that has the same estimator."""
    kind = batch.model.kind
    keys = CALCULATIONS[kind].choose_estimators(batch)
    for key in sorted(set(keys)):
        trace = CalculationTrace(batch.where(keys == key))
        with np.errstate(all="ignore"):  # Blanks run through as NaN, and `_review` gives each a problem.
            ESTIMATORS[kind][key](trace)
            size_order.apply(trace)
            _review(trace)
        yield trace


def emitted(trace: CalculationTrace) -> Array:
    return sum((part.emitted_t for part in trace.parts), np.zeros((3, trace.size)))


def _review(trace: CalculationTrace) -> None:
    warn_of_ignored_measures(trace)
    tsp, pm10, pm25 = emitted(trace)
    trace.warn("size_order", (pm10 > tsp * (1 + 1e-9)) | (pm25 > pm10 * (1 + 1e-9)))
    numbers = np.vstack([(p.factor + p.uncontrolled_t + p.emitted_t) for p in trace.parts])
    explained = np.any(list(trace.problems.values()), axis=0)
    trace.refuse("not_finite", ~(np.abs(numbers) < 1e100).all(axis=0) & ~explained)
