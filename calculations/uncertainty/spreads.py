"""The distributions that say how far a true value may lie from the stated one."""

import math
from dataclasses import dataclass

import numpy as np

from calculations.methods import Array

Z_95 = 1.959963984540054  # 95 % of a normal distribution lies within so many standard deviations.
LEAST_MULTIPLE = 0.01  # Formulas divide by some inputs, so no draw takes one to zero.
BY_FACTOR = ("lognormal", "odds")
FROM_UNIFORM = ("uniform", "triangular")


@dataclass(frozen=True)
class Spread:
    """A distribution around the stated value.

    The width is a factor for `lognormal` and `odds`, in the input's unit for `offset`, and otherwise in percent. It
    holds 95 % of the draws, or all of them for `uniform` and `triangular`.

    A `range` has the stated value as its median, and 95 % of its draws from `lowest` to `width` times that. Each
    half is lognormal.
    """

    shape: str = "fixed"
    width: float = 0
    lowest: float = 1

    @property
    def is_uniform(self) -> bool:
        """Whether it is made from uniform random numbers. The others take standard normal ones."""
        return self.shape in FROM_UNIFORM

    @property
    def sigma(self) -> float:
        """The standard deviation of the logarithm, for the shapes whose width is a factor."""
        return math.log(self.width) / Z_95

    @property
    def log_median(self) -> float:
        """The logarithm of a lognormal's median multiplier.

        The stated value is taken as the mean. Were it the median, a sum of many records would drift above it.
        """
        return -(self.sigma**2) / 2

    @property
    def relative_deviation(self) -> float:
        """The standard deviation of a normal spread, as a share of the stated value."""
        return self.width / (100 * Z_95)

    def errors(self, numbers: Array) -> Array:
        """Turn random numbers, in place, into multipliers, or for `offset` into amounts to add."""
        if self.shape in BY_FACTOR:
            numbers *= self.sigma
            if self.shape == "lognormal":
                numbers += self.log_median
            return np.exp(numbers, out=numbers)
        if self.shape == "range":
            numbers *= np.where(numbers < 0, -math.log(self.lowest), math.log(self.width)) / Z_95
            return np.exp(numbers, out=numbers)
        if self.shape == "offset":
            return np.multiply(numbers, self.width / Z_95, out=numbers)
        if self.is_uniform:
            numbers *= 2
            numbers -= 1
            if self.shape == "triangular":
                np.copysign(1 - np.sqrt(1 - np.abs(numbers)), numbers, out=numbers)
            numbers *= self.width / 100
        else:
            numbers *= self.relative_deviation
        numbers += 1
        return np.maximum(numbers, LEAST_MULTIPLE, out=numbers)

    def errors_at(self, normal: Array) -> Array:
        """Return the errors at the quantiles of these standard normal numbers.

        That lets one shared draw serve regions whose spreads differ.
        """
        if self.is_uniform:
            return self.errors(0.5 * np.vectorize(math.erfc)(-normal / math.sqrt(2)))
        return self.errors(normal.copy())

    def applied(self, values: Array, errors: Array, most: Array | None) -> Array:
        if self.shape == "offset":
            return values + errors
        if most is None:
            return values * errors
        # Equal values come as one row, while their limits may have a row for each record.
        drawn = np.broadcast_to(values, np.broadcast_shapes(values.shape, most.shape)) * errors
        if self.shape == "odds":  # x / (most − x) takes the error. So 0 and the limit stay, and nothing passes them.
            rest = drawn + (most - values)
            drawn /= rest
            return np.multiply(drawn, most, out=drawn)
        return np.minimum(drawn, most, out=drawn)


def range_around(value: float, low: float, high: float) -> Spread:
    return Spread("range", high / value, low / value)
