"""Adopts the starter values for a region and year, and removes them."""

from django.db import transaction

from calculations.library import changes
from calculations.library.models import LocalFactor
from calculations.starter.values import starters
from sources.access import User
from sources.regions import Region, RegionTree
from sources.saving import lock_regions


def is_adopted(region_id: int, year: int) -> bool:
    """Tell whether the region, or one above it, has adopted the starter values for the year."""
    return adopter(region_id, year) is not None


def adopter(region_id: int, year: int) -> Region | None:
    """Return the nearest of this region and those above it that has adopted them."""
    lineage = RegionTree().lineage(region_id)
    adopting = LocalFactor.objects.filter(is_starter=True, region__in=lineage, first_year=year)
    ids = set(adopting.values_list("region", flat=True).distinct())
    return next((region for region in reversed(lineage) if region.pk in ids), None)


def adopted(region: Region, year: int) -> list[LocalFactor]:
    return list(LocalFactor.objects.filter(is_starter=True, region=region, first_year=year).select_related("region"))


def still_to_adopt(region: Region, year: int) -> list[LocalFactor]:
    """Make, without storing them, the values that the region lacks.

    Those that a bureau's own value outranks are among them, to take over if that is removed.
    """
    have = {(local.table, local.row) for local in adopted(region, year)}
    return [
        LocalFactor(
            table=starter.table.key,
            row=row,
            region=region,
            first_year=year,
            last_year=year,
            values=[float(starter.value)],
            low=starter.low,
            high=starter.high,
            citation=starter.citation,
            is_starter=True,
        )
        for starter in starters()
        for row in starter.rows
        if (starter.table.key, row) not in have
    ]


@transaction.atomic
def adopt(region: Region, year: int, user: User | None) -> int:
    """Store the values that the region lacks for the year, and count them."""
    lock_regions(RegionTree().within([region.pk]))  # A second click waits here, and then finds nothing to add.
    lacking = still_to_adopt(region, year)
    changes.store_all(lacking, user)
    return len(lacking)


@transaction.atomic
def withdraw(region: Region, year: int, user: User | None) -> int:
    """Remove the region's starter values of the year, and count them. The bureau's own values stay."""
    lock_regions(RegionTree().within([region.pk]))
    leaving = adopted(region, year)
    changes.remove_all(leaving, user)
    return len(leaving)
