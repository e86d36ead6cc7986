"""The result of an uncertainty analysis. It is stored as JSON, so these keys are also those of the API's file."""

from typing import Literal, NotRequired, TypedDict, final

TableName = Literal["classes", "districts", "inputs", "sources"]
# This says how much of a total has distributions: all of it, some or none. A total may also have no estimate.
DistributionState = Literal["given", "some", "none", "not_estimated"]


class IntervalFigures(TypedDict):
    """An estimate with its 95 % interval and the mean of its draws, in tonnes.

    Only an analysis of all sources has None here, where there is no estimate or no distribution.
    """

    estimate_t: float | None
    low_t: float | None
    high_t: float | None
    mean_t: float | None


class PollutantTotal(IntervalFigures):
    """The interval of one pollutant's total. Only an analysis of all sources has the last three keys."""

    pollutant: str
    distributions: NotRequired[DistributionState]
    fixed_t: NotRequired[float | None]  # So much of the estimate has no distribution, and was held fixed.
    partial: NotRequired[bool]  # It is true if some of the records have no estimate of this pollutant.


class ClassInterval(PollutantTotal):
    kind: str  # This is a dust kind, another source class, or "all" for the whole inventory.
    name: str


class DistrictInterval(PollutantTotal):
    district: str
    name: str
    label: NotRequired[str]  # Results that release 1 stored lack it.


class NamedQuantity(TypedDict):
    """An uncertain quantity, by its key and in words."""

    quantity: str
    name: str
    kind_name: str
    origin: str


class RankedInput(NamedQuantity):
    pollutant: str
    share: float  # This is its share of the total's variance.
    advice: str


class RankedSource(IntervalFigures):
    """One of the records that add the most to the variance of a pollutant's total."""

    pollutant: str
    kind: str
    kind_name: str
    id: int
    code: str
    name: str
    label: NotRequired[str]  # What people call its site. A stored result may lack it.
    district: str
    period: str
    is_total: bool  # It is true for a district total, and false for a single site.
    district_name: str
    share: float
    check_first: str  # This names the record's own input that adds the most variance, if any varies.


class UsedDistribution(NamedQuantity):
    region: str  # This names the region of a local distribution, and is empty for a shipped one.
    shape: str
    width: float
    described: str
    assumed: bool
    basis: str
    records: int


@final
class UncertaintyResult(TypedDict):
    place: str
    year: int
    version: int | None
    draws: int
    seed: int
    records: int
    classes: list[ClassInterval]
    districts: list[DistrictInterval]
    inputs: list[RankedInput]
    sources: list[RankedSource]
    distributions: list[UsedDistribution]
    scope: NotRequired[Literal["all"]]  # An analysis of dust alone lacks it.
    notes: NotRequired[list[str]]  # They are added last, since they are about the rest.


# These are the rows that have an interval.
IntervalRow = ClassInterval | DistrictInterval | RankedSource
