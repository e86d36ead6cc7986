"""The counted records that a scenario's rules match, a few thousand at a time."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _
from numpy.typing import NDArray

from calculations.batch import Batch, Mask, column_names
from calculations.estimators.construction import is_at_rest
from calculations.kinds import KINDS
from calculations.methods import Array
from reports.inventory import Inventory
from reports.scenarios.editing import having, is_total
from reports.scenarios.figures import Figures
from reports.scenarios.models import Rule, Scenario
from reports.scenarios.working_time import year_share
from sources.fields import FieldValue
from sources.saving import in_chunks
from sources.surveys import SURVEYS

CHUNK_SIZE = 4000
NO_VERSIONS = _(
    "A scenario cannot run on a published version, which keeps results but not the weather and factor tables "
    "that edited records would need. Run it on the current records."
)


@dataclass
class Chunk:
    """Records of one kind that some rule matches. A site's records always stay in one chunk."""

    base: Figures
    sizes: Array
    sites: NDArray  # For each record its site's number, counted from 0 in the records' order.
    rules: list[tuple[int, Rule, Mask]]  # Each with its index in the scenario, and the records that it matches.
    # Each record's share of its site's price. A road's parts in several districts share one.
    site_shares: Array | float = 1

    def full_cost_yuan(self, rule: Rule) -> Array:
        """Return each record's cost if it complies, or NaN if that is not known. What emits nothing costs nothing."""
        units = year_share(self.base.batch)
        if rule.cost_per == "activity" and KINDS[rule.kind].has_cumulative_activity:
            units = self.sizes  # Tonnes handled are the period's already.
        elif rule.cost_per == "activity":
            units = self.sizes * units
        else:
            units = self.site_shares * units
        if rule.cost_yuan is None:
            return np.full(len(units), np.nan)
        price_yuan = np.where(self.beyond_pricing(rule), np.nan, rule.cost_yuan)
        return units * self.base.emitted.any(axis=0) * price_yuan

    def beyond_pricing(self, rule: Rule) -> Mask:
        """Find the district totals that a cost for each site cannot price, since their sites were never counted."""
        by_site = rule.cost_per == "site" and bool(rule.cost_yuan)
        return is_total(self.base.batch) & self.base.emitted.any(axis=0) & by_site

    def by_site(self, values: Array) -> Array:
        """Sum the records of each site, along the last axis."""
        return np.add.reduceat(values, self.first_records, axis=-1)

    @property
    def first_records(self) -> NDArray:
        return np.flatnonzero(np.diff(self.sites, prepend=-1))


def chunks(
    inventory: Inventory, scenario: Scenario, rules: Sequence[Rule], progress: Callable[[float], None] | None = None
) -> Iterator[Chunk]:
    if inventory.selection.version:
        raise ValidationError(NO_VERSIONS)
    results = inventory.results.filter(
        kind__in={rule.kind for rule in rules}, district__in=inventory.tree.within([scenario.region_id])
    )
    columns = ("kind", "district_id", "code", "site_id", "record_id", "activity")
    listed = sorted(results.values_list(*columns))
    done = 0
    for kind, of_kind in groupby(listed, lambda row: row[0]):
        numbered = [(number, rule) for number, rule in enumerate(rules) if rule.kind == kind]
        sites = defaultdict(list)
        for _kind, _district_id, _code, site_id, record_id, activity in of_kind:
            sites[site_id].append((record_id, activity))
        for some in in_chunks(list(sites.values()), CHUNK_SIZE):
            rows = [(number, *row) for number, site in enumerate(some) for row in site]
            numbers, ids, activities = zip(*rows, strict=True)
            batch = _load(inventory, kind, ids)
            sizes = np.array(activities, float)
            site_numbers = np.array(numbers)
            site_sizes = _site_sizes(batch, site_numbers, sizes)
            matches = [_matches(rule, batch, site_sizes) for _number, rule in numbered]
            kept = np.any(matches, axis=0)
            if kept.any():
                yield Chunk(
                    Figures.of(batch.where(kept)),
                    sizes[kept],
                    np.unique(site_numbers[kept], return_inverse=True)[1],
                    [(*pair, matched[kept]) for pair, matched in zip(numbered, matches, strict=True)],
                    1 / _concurrent_sums(batch, site_numbers, np.ones(len(batch)))[kept],
                )
            done += len(rows)
            if progress:
                progress(done / len(listed))


def _site_sizes(batch: Batch, sites: NDArray, sizes: Array) -> Array:
    """Give each record the size of its whole site, so that a rule matches a site however it is cut."""
    if KINDS[batch.model.kind].has_cumulative_activity:
        return np.bincount(sites, sizes)[sites]
    return _concurrent_sums(batch, sites, sizes)


def _concurrent_sums(batch: Batch, sites: NDArray, values: Array) -> Array:
    """Give each record the sum over its site's records of the same month, in the month in which that is largest."""
    by_month = np.array([np.bincount(sites, values * in_month)[sites] for in_month in batch.in_period])
    return (by_month * batch.in_period).max(axis=0)


def _load(inventory: Inventory, kind: str, ids: Sequence[int]) -> Batch:
    model = SURVEYS[kind]
    rows: list[Sequence[FieldValue]] = []
    names = column_names(model)
    for some in in_chunks(ids, 900):
        rows.extend(model.objects.filter(pk__in=some).values_list(*names))
    by_id = {row[names.index("id")]: row for row in rows}
    return Batch.from_rows(model, [by_id[pk] for pk in ids], inventory.tree)


def _matches(rule: Rule, batch: Batch, sizes: Array) -> Mask:
    """Match the records as they are stored, whatever earlier rules do. No limit of size rules out a district total."""
    matched = np.ones(len(batch), bool)
    if "work_status" in batch.columns:
        matched &= ~is_at_rest(batch)
    if rule.region_id:
        matched &= np.isin(batch["district_id"].astype(int), list(batch.tree.within([rule.region_id])))
    for name, keys in rule.classes.items():
        matched &= np.isin(batch[name], keys)
    if rule.size_from is not None:
        matched &= (sizes >= rule.size_from) | is_total(batch)
    if rule.size_below is not None:
        matched &= (sizes < rule.size_below) | is_total(batch)
    if rule.has_measure:
        matched &= having(batch, rule.has_measure)
    if rule.lacks_measure:
        matched &= ~having(batch, rule.lacks_measure)
    return matched
