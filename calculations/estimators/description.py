"""The records in which each kind's module describes its methods and their inputs."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from calculations.batch import Batch
from calculations.trace import CalculationTrace, Formula
from sources.text import Label

Estimator = Callable[[CalculationTrace], None]

SOLE_METHOD = "guideline"  # The method of a kind whose survey has no field `method`.


def chosen_methods(batch: Batch) -> np.ndarray:
    """Return the key of the method that each record has chosen."""
    if "method" in batch.columns:
        return batch["method"]
    return np.full(len(batch), SOLE_METHOD, object)


@dataclass(frozen=True, kw_only=True)
class FittedRanges:
    """The conditions on which a formula was fitted. The data checks point out typed inputs outside them."""

    source: str
    confirmed: bool  # Whether the figures have been compared with the cited text.
    when: dict[str, str]  # The choices of the records that the formula serves.
    ranges: dict[str, tuple[float, float]]  # By field.
    unless_zero: str = ""  # A record that has 0 in this field does not need the formula.


@dataclass(frozen=True, kw_only=True)
class Method:
    """One way to calculate a kind's emissions, and what the Word report says about it.

    In the legend, `_{…}` is a subscript and `^{…}` a superscript.
    """

    key: str  # A choice of the survey's field `method`, unless `serves_category` is set.
    estimator: Estimator
    introduction: Label
    printed: Sequence[Formula]  # The formulas that the report prints, made from those that the estimator applies.
    legend: Label  # It explains their symbols, other than W and η.
    printed_symbols: Mapping[str, str] = field(default_factory=dict)  # Where the legend has another symbol.
    departure: Label = ""  # How it departs from the source of its formulas. docs/methods.md works the figures out.
    serves_category: str = ""  # It serves all records of this category, whichever method they have chosen.
    fitted_on: FittedRanges | None = None


@dataclass(frozen=True, kw_only=True)
class Calculation:
    """A kind's methods, and what Monte Carlo and comparisons must know about their inputs.

    Monte Carlo names a quantity `record.KIND.FIELD`, `record.KIND.efficiency` or `factor.TABLE`. An input that the
    estimator works out is `derived.KIND.SYMBOL`, and the error of a fitted equation is `equation.KIND.SYMBOL`.
    """

    methods: Sequence[Method]
    activity_symbol: str  # The input that says how large a source is.
    remark: Label = ""  # What the Word report says of all the methods, after their formulas.

    # These are needed only where the field `method` alone does not decide which estimator a record gets.
    choose_estimators: Callable[[Batch], np.ndarray] = chosen_methods
    other_estimators: Mapping[str, Estimator] = field(default_factory=dict)

    # The quantities that have each distribution of calculations/uncertainty/distributions.toml.
    distributions: Mapping[str, Sequence[str]]
    # The quantities that are counted, defined, or constants of an equation whose error another quantity carries.
    exact: Sequence[str] = ()
    # For the symbol of a derived input, the quantity that it is as uncertain as.
    stands_for: Mapping[str, str] = field(default_factory=dict)
    # For a symbol that is one pollutant's value of a factor, the factor's symbol and the pollutant's index.
    factor_copies: Mapping[str, tuple[str, int]] = field(default_factory=dict)
    # For a field, the most that one day of the period can hold. No draw goes beyond it.
    most_a_day: Mapping[str, float] = field(default_factory=dict)

    # A comparison puts a change in these down to the weather, whether they were typed or came from a station.
    weather_symbols: tuple[str, ...] = ()
    # It puts a change in these down to controls, as it does for every efficiency.
    control_symbols: tuple[str, ...] = ()
    # For an input that was worked out from others outside the trace, those others. A change in them is its cause.
    hidden_inputs: Mapping[str, tuple[str, ...]] = field(default_factory=dict)

    @property
    def estimators(self) -> dict[str, Estimator]:
        return {**{method.key: method.estimator for method in self.methods}, **self.other_estimators}

    def method_of(self, chosen: str, category: str) -> Method:
        """Return the method that gave an emission, from the `method` and `category` that are stored with it."""
        for method in self.methods:
            if category and method.serves_category == category:
                return method
        return {method.key: method for method in self.methods}[chosen]
