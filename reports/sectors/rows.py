"""The rows that the inventory of all sources returns. They extend those of `reports.inventory.rows`."""

from typing import Literal, NotRequired, TypedDict

from calculations.sectors.terms import Terms
from reports.inventory.rows import (
    CategoryKeys,
    DistrictKeys,
    DistrictLabel,
    OriginKeys,
    PlantDetails,
    RecordDistrict,
    RecordKeys,
    SiteKeys,
)

MassColumn = Literal["tsp_t", "pm10_t", "pm25_t", "so2_t", "nox_t", "co_t", "bc_t", "oc_t", "vocs_t", "nh3_t"]


class ActivityTonnes(TypedDict):
    """The pollutants that an activity record can have. None means "not estimated", which is not zero."""

    pm10_t: float | None
    pm25_t: float | None
    so2_t: float | None
    nox_t: float | None
    co_t: float | None
    bc_t: float | None
    oc_t: float | None
    vocs_t: float | None
    nh3_t: float | None


class Masses(ActivityTonnes):
    tsp_t: float | None  # Only dust has it.
    lacking: dict[str, int]  # By column, how many of the row's records should have that mass and do not.


class ActivitySums(Masses):
    """The sum of the activity records that are alike in these four columns."""

    district_id: int
    sector: str
    process: str
    period: str


# This form of TypedDict is needed because `class` is a keyword.
_ClassKey = TypedDict("_ClassKey", {"class": str})


class ClassMasses(_ClassKey, Masses):
    records: int


class DistrictMasses(DistrictKeys, DistrictLabel, Masses):
    pass


class CategoryMasses(CategoryKeys, Masses):
    """A category of dust, or a class and process of activity records. Only dust has uncontrolled tonnes."""

    tsp_uncontrolled_t: NotRequired[float]
    pm10_uncontrolled_t: NotRequired[float]
    pm25_uncontrolled_t: NotRequired[float]


class MonthMasses(Masses):
    month: int


class SeasonMasses(Masses):
    season: str


class OriginMasses(OriginKeys, Masses):
    """The activity records are one row, whose origin is blank."""


class PlantMasses(PlantDetails, Masses):
    pass


class ActivityDetails(TypedDict):
    sector: str
    process: str
    lon: float | None
    lat: float | None
    amount: float | None
    unit: str


class ActivityValues(RecordKeys, ActivityDetails, ActivityTonnes):
    """A counted activity record's result, as the database holds it."""


class RecordMasses(RecordKeys, RecordDistrict, Masses):
    """A counted record, whether a survey or an activity record."""

    kind: str


class SiteMasses(SiteKeys, RecordDistrict, Masses):
    kind: str
    sector: NotRequired[str]  # Only the site of activity records has it.


class SurveyMasses(RecordMasses):
    warnings: str
    extent: str


class ActivityMasses(RecordMasses, ActivityDetails):
    pass


class ActivityWithTerms(ActivityMasses):
    terms: Terms
