"""Judges, without a Monte Carlo run, how far one default value can move the tonnes that rest on it.

It takes the value's distribution and the quadrature of `drivers`, but puts a power of the value in the place of the
formulas. That overrates a value which enters only one of a pile's two processes.
"""

import math

import numpy as np

from calculations.uncertainty.drivers import NODES, WEIGHTS
from calculations.uncertainty.spreads import Z_95, Spread

# The power of a value to which PM10 is proportional, where that is not 1.
POWERS = {
    "road.silt_loading": 0.91,
    "road.vehicle_weight": 1.02,
    "road.speed": 0.5,
    "road.moisture": -0.2,
    "construction.plot_ratio": -1,
    "handbook.moisture": -1.4,
    "handbook.moisture_coefficient": -1,
}


def _values_at(normal: np.ndarray, value: float, spread: Spread, most: float | None) -> np.ndarray:
    limit = None
    if most:
        limit = np.array([max(most, value)])
    return spread.applied(np.array([value]), spread.errors_at(normal), limit)


def plausible_range(value: float, spread: Spread, most: float | None) -> tuple[float, float]:
    """Return the ends of the range that holds 95 % of the value's draws."""
    low, high = _values_at(np.array([-Z_95, Z_95]), value, spread, most)
    return float(low), float(high)


def relative_deviation(table: str, value: float, spread: Spread, most: float | None) -> float:
    """Return the standard deviation of the tonnes that rest on a value, as a share of them."""
    if not value:
        return 0
    changes = (_values_at(NODES, value, spread, most) / value) ** POWERS.get(table, 1) - 1
    return math.sqrt(max(changes**2 @ WEIGHTS - (changes @ WEIGHTS) ** 2, 0))
