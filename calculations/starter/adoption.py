"""Adopts the starter values for a region and year, and removes them."""

from calculations.library.models import LocalFactor
from sources.regions import RegionTree


def is_adopted(region_id: int, year: int) -> bool:
    """Tell whether the region, or one above it, has adopted the starter values for the year."""
    lineage = RegionTree().lineage(region_id)
    return LocalFactor.objects.filter(is_starter=True, region__in=lineage, first_year=year).exists()
