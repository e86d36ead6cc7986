"""Declares the keys of a scenario's result, which is stored as JSON. Every list of tonnes is TSP, PM10, PM2.5."""

from typing import NotRequired, TypedDict


class CostAndEffect(TypedDict):
    """Says what a rule or a site avoids in a year, and what that costs."""

    avoided_t: list[float]
    cost_yuan: float | None  # None is not known.
    tonnes: NotRequired[float]  # These two are not stored: `ranking.ranked` adds them for one pollutant.
    yuan_per_t: NotRequired[float | None]


class RemarkExample(TypedDict):
    record_id: int
    code: str
    label: NotRequired[str]  # A stored result may lack it.


class Remark(TypedDict):
    """Says why a rule did not act as expected on some records."""

    text: str
    records: int
    examples: list[RemarkExample]


class RuleRow(CostAndEffect):
    number: int  # Counted from 1.
    name: str
    kind: str
    filter: str
    action: str
    compliance_pct: float
    unit_cost: str
    matched: int  # These two count sites.
    changed: int
    remarks: list[Remark]


class ScenarioSite(TypedDict):
    """A site has the code, name and district of its latest record."""

    kind: str
    code: str
    name: str
    label: NotRequired[str]  # A stored result may lack these two.
    site_id: NotRequired[int]
    record_id: int  # That of its first record.
    district: str  # The region's code.
    district_name: str


class ScenarioSiteRow(ScenarioSite, CostAndEffect):
    rules: list[int]  # The numbers of the rules that change it.


class ScenarioTonnes(TypedDict):
    """Holds the tonnes without the scenario, those that it avoids, and those that are left."""

    base_t: list[float]
    avoided_t: list[float]
    scenario_t: list[float]


class TotalComparison(ScenarioTonnes):
    cost_yuan: float | None  # The sum over the rules whose cost is known.


class ClassComparison(ScenarioTonnes):
    kind: str
    name: str


class DistrictComparison(ScenarioTonnes):
    district: str  # The region's code.
    name: str
    label: NotRequired[str]  # A stored result may lack it.


class CheapestPlan(TypedDict):
    """Describes the cheapest way to a target. One that has a `refusal` lacks the optional keys."""

    target_t: float
    refusal: str  # Why nothing can be proposed, or blank.
    reached: bool
    choices: list[ScenarioSiteRow]
    avoided_t: NotRequired[list[float]]
    cost_yuan: NotRequired[float]
    gap_yuan: NotRequired[float]  # No other choice is cheaper by more than this.
    unpriced_rules: NotRequired[list[int]]
    unpriced_totals: NotRequired[bool]  # Whether a cost for each site met a district total.


class ScenarioStamp(TypedDict):
    """Identifies the scenario as it was when it ran."""

    id: int
    name: str
    updated_at: str


class ScenarioResult(TypedDict):
    scenario: ScenarioStamp
    place: str
    year: int
    approved_only: bool
    run_at: str
    pollutant: str
    caveats: list[str]
    total: TotalComparison
    rules: list[RuleRow]
    classes: list[ClassComparison]
    districts: list[DistrictComparison]
    sources: list[ScenarioSiteRow]
    proposal: CheapestPlan | None  # None if the run had no target.


def proposal_of(result: ScenarioResult) -> CheapestPlan:
    """Return the proposal of a run that had a target."""
    if result["proposal"] is None:
        raise ValueError("The run had no target, so it has no proposal.")
    return result["proposal"]
