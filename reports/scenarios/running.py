"""Runs a scenario on an inventory, and returns a `ScenarioResult`."""

import json
import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import IO, NotRequired, TypedDict, Unpack

import numpy as np
from django.utils import timezone
from django.utils.translation import gettext as _

from calculations.methods import Array
from calculations.pollutants import POLLUTANTS, TONNES
from reports.districts import rows_of
from reports.inventory import Inventory, Selection, open_inventory
from reports.inventory.rows import Tonnes
from reports.scenarios.applying import Bands, RuleEffect
from reports.scenarios.editing import is_total
from reports.scenarios.matching import Chunk, chunks
from reports.scenarios.models import Rule, Scenario
from reports.scenarios.proposing import Proposer
from reports.scenarios.results import (
    ClassComparison,
    CostAndEffect,
    DistrictComparison,
    Remark,
    RemarkExample,
    RuleRow,
    ScenarioResult,
    ScenarioSite,
    ScenarioSiteRow,
    ScenarioTonnes,
)
from reports.tables import kind_name
from sources.access import User

EXAMPLES = 5  # A remark names this many of the records that it is about.


class RunOptions(TypedDict):
    """Holds the arguments of `run` that a user chooses."""

    scenario: Scenario
    pollutant: NotRequired[str]
    target_t: NotRequired[float | None]
    target_pct: NotRequired[float | None]


def write_result(
    selection: Selection,
    user: User | None,
    file: IO[bytes],
    progress: Callable[[float], None],
    **options: Unpack[RunOptions],
) -> None:
    with open_inventory(selection, user) as inventory:
        result = run(inventory, progress=lambda share: progress(0.9 * share), **options)
    file.write(json.dumps(result, ensure_ascii=False, allow_nan=False).encode())


def run(
    inventory: Inventory,
    scenario: Scenario,
    pollutant: str = "pm10",
    target_t: float | None = None,
    target_pct: float | None = None,
    progress: Callable[[float], None] | None = None,
) -> ScenarioResult:
    rules = scenario.ordered_rules()
    base_t = inventory.total[TONNES[POLLUTANTS.index(pollutant)]]
    if target_pct is not None:
        target_t = base_t * target_pct / 100
    proposer = None
    if target_t is not None:
        proposer = Proposer(rules, pollutant, target_t, base_t)
    tallies = [RuleTally(number, rule) for number, rule in enumerate(rules, 1)]
    sources = []
    avoided_in: dict[int, Array] = defaultdict(lambda: np.zeros(3))
    for chunk in chunks(inventory, scenario, rules, progress):
        sites = _sites(inventory, chunk)
        sources += _changed_sites(chunk, sites, tallies, avoided_in)
        if proposer:
            proposer.add(chunk, sites)
    by_rule = [tally.row() for tally in tallies]
    costs = [row["cost_yuan"] for row in by_rule if row["cost_yuan"] is not None]
    return {
        "scenario": {"id": scenario.pk, "name": scenario.name, "updated_at": scenario.updated_at.isoformat()},
        "place": inventory.place_name,
        "year": inventory.selection.year,
        "approved_only": inventory.selection.approved_only,
        "run_at": timezone.localtime().isoformat(timespec="seconds"),
        "pollutant": pollutant,
        "caveats": inventory.caveats(),
        "total": {**_compared(inventory.total, by_rule), "cost_yuan": math.fsum(costs) if costs else None},
        "rules": by_rule,
        "classes": _by_class(inventory, sources),
        "districts": _by_district(inventory, avoided_in),
        "sources": sources,
        "proposal": proposer.proposal() if proposer else None,
    }


class RuleTally:
    """Sums what one rule does, chunk by chunk."""

    def __init__(self, number: int, rule: Rule):
        self.number = number
        self.rule = rule
        self.matched = self.changed = self.matched_records = 0
        self.avoided_t = np.zeros(3)
        self.cost_yuan = 0.0
        self.remarks: dict[str, Remark] = {}

    def add(self, chunk: Chunk, matched: int, effect: RuleEffect, costs: Array, matched_records: int = 0) -> None:
        batch = chunk.base.batch
        labels = batch.labels
        self.matched += matched
        self.matched_records += matched_records
        self.changed += len(np.unique(chunk.sites[effect.complying > 0]))
        self.avoided_t += effect.avoided_t.sum(axis=1)
        self.cost_yuan += float(costs.sum())
        for text, records in effect.remarks.items():
            indexes = np.flatnonzero(records)
            if len(indexes):
                remark = self.remarks.setdefault(text, {"text": text, "records": 0, "examples": []})
                remark["records"] += len(indexes)
                for index in indexes[: EXAMPLES - len(remark["examples"])]:
                    example: RemarkExample = {"record_id": batch["id"][index], "code": batch["code"][index]}
                    remark["examples"].append({**example, "label": labels[index]})

    def row(self) -> RuleRow:
        rule = self.rule
        remarks = list(self.remarks.values())
        if not self.changed and not remarks:
            if not self.matched:
                text = _("It matches no counted record.")
            elif rule.compliance:
                text = _("The records that it matches meet it already.")
            else:
                text = _("Its compliance is 0.")
            remarks = [{"text": text, "records": self.matched_records, "examples": []}]
        return {
            "number": self.number,
            "name": str(rule),
            "kind": rule.kind,
            "filter": rule.filter_text,
            "action": rule.action_text,
            "compliance_pct": 100 if rule.compliance_pct is None else rule.compliance_pct,
            "unit_cost": rule.cost_text,
            "matched": self.matched,
            "changed": self.changed,
            "avoided_t": self.avoided_t.tolist(),
            "cost_yuan": None if rule.cost_yuan is None else _known(self.cost_yuan),
            "remarks": remarks,
        }


def _sites(inventory: Inventory, chunk: Chunk) -> list[ScenarioSite]:
    batch = chunk.base.batch
    sites: list[ScenarioSite] = []
    totals = is_total(batch)
    latest = {row["site_id"]: row for row in inventory.sites(set(batch["site_id"]))}
    for index in chunk.first_records.tolist():
        row = latest[batch["site_id"][index]]
        region = inventory.tree.rolled_up(row["district_id"], inventory.selection.level)
        site: ScenarioSite = {
            "kind": batch.model.kind,
            "code": row["code"],
            "name": row["name"],
            "label": row["label"],
            "site_id": row["site_id"],
            "record_id": batch["id"][index],
            "district": region.code,
            "district_name": region.name,
        }
        if totals[index]:
            site["name"] = site["label"] = f"{row['label']} ({_('District total')})"
        sites.append(site)
    return sites


def _changed_sites(
    chunk: Chunk, sites: list[ScenarioSite], tallies: list[RuleTally], avoided_in: dict[int, Array]
) -> list[ScenarioSiteRow]:
    """Apply the rules, and tally each. A site's cost is not known if any rule that changes it has none.

    What each record avoids is added to its own district in `avoided_in`, since a site may lie in several.
    """
    bands = Bands(chunk)
    sums = np.zeros((4, len(chunk.sizes)))  # Each record's three pollutants, then its cost.
    acting: dict[int, list[int]] = defaultdict(list)
    unpriced = _("A cost for each site cannot price a district total. Give the cost for each unit of activity.")
    for number, rule, matched in chunk.rules:
        effect = bands.apply(rule, matched)
        costs = np.where(effect.complying > 0, effect.complying * chunk.full_cost_yuan(rule), 0)
        effect.remarks[unpriced] = (effect.complying > 0) & chunk.beyond_pricing(rule)
        tallies[number].add(chunk, len(np.unique(chunk.sites[matched])), effect, costs, int(matched.sum()))
        sums += np.vstack([effect.avoided_t, costs])
        for site in np.unique(chunk.sites[effect.complying > 0]).tolist():
            acting[site].append(number + 1)
    district_ids = chunk.base.batch["district_id"].astype(int)
    for district_id in np.unique(district_ids).tolist():
        avoided_in[district_id] += sums[:3, district_ids == district_id].sum(axis=1)
    numbers = chunk.by_site(sums).T.tolist()
    return [
        {**sites[site], "rules": rules, "avoided_t": numbers[site][:3], "cost_yuan": _known(numbers[site][3])}
        for site, rules in sorted(acting.items())
    ]


def _known(cost_yuan: float) -> float | None:
    return None if math.isnan(cost_yuan) else cost_yuan


def _compared(base: Tonnes, parts: Sequence[CostAndEffect]) -> ScenarioTonnes:
    base_t = [base[name] for name in TONNES]
    avoided_t = [math.fsum(part["avoided_t"][index] for part in parts) for index in range(3)]
    left_t = [whole - part for whole, part in zip(base_t, avoided_t, strict=True)]
    left_t = [left if left > 1e-12 * whole else 0.0 for left, whole in zip(left_t, base_t, strict=True)]  # Rounding.
    return {"base_t": base_t, "avoided_t": avoided_t, "scenario_t": left_t}


def _by_class(inventory: Inventory, sources: list[ScenarioSiteRow]) -> list[ClassComparison]:
    groups = defaultdict(list)
    for source in sources:
        groups[source["kind"]].append(source)
    return [
        {"kind": base["kind"], "name": kind_name(base["kind"]), **_compared(base, groups[base["kind"]])}
        for base in inventory.by_kind()
    ]


def _by_district(inventory: Inventory, avoided_in: dict[int, Array]) -> list[DistrictComparison]:
    groups: dict[str, list[CostAndEffect]] = defaultdict(list)
    for district_id, avoided_t in avoided_in.items():
        region = inventory.tree.rolled_up(district_id, inventory.selection.level)
        groups[region.code].append({"avoided_t": avoided_t.tolist(), "cost_yuan": None})
    return [
        {
            "district": base["district"],
            "name": base["name"],
            "label": base["label"],
            **_compared(base, groups[base["district"]]),
        }
        for base in rows_of(inventory)
    ]
