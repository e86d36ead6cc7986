"""Spreads the tonnes of a record without a location over the boundary of its district."""

from collections.abc import Callable, Sequence

from numpy.typing import NDArray

from reports.grids.space.allocation import allocate
from reports.grids.space.grid import Grid
from reports.inventory import Inventory
from sources.geometry import Geometry
from sources.regions import level_by_code

Footprint = tuple[NDArray, NDArray, float]  # Cells, the share in each, and the share outside the grid.
# For each pair of a region's id and a source class: its footprint, or None if it cannot be placed.
Spread = Callable[[Grid, Inventory, Sequence[tuple[int, str]]], list[Footprint | None]]


def evenly(grid: Grid, outline: Geometry) -> Footprint:
    found = allocate(grid, [outline])
    return found.cell, found.share, float(found.outside[0])


def outlines(inventory: Inventory, region_ids: set[int]) -> dict[int, Geometry]:
    """Return each region's boundary, or else those of all its divisions together, or else its district's."""
    tree = inventory.tree
    bounded = inventory.outlines(region_ids)
    without = region_ids - bounded.keys()
    if without:
        bounded |= inventory.outlines(tree.within(tree.rolled_up(pk, "district").pk for pk in without))

    def covering(region_id: int) -> list[int]:
        if region_id in bounded:
            return [region_id]
        # A development zone has a code of the bureau's own, and lies inside the divisions.
        children = (region for region in tree.by_id.values() if region.parent_id == region_id)
        parts = [covering(child.pk) for child in children if level_by_code(tree.official_code(child))]
        if not all(parts):
            return []
        return [pk for part in parts for pk in part]

    found = {}
    for region_id in sorted(region_ids):
        parts = covering(region_id) or covering(tree.rolled_up(region_id, "district").pk)
        if parts:
            found[region_id] = _joined([bounded[pk] for pk in parts])
    return found


def _joined(geometries: list[Geometry]) -> Geometry:
    import shapely
    from shapely.geometry import shape

    from sources.geography.shapes import plain

    if len(geometries) == 1:
        return geometries[0]
    return plain(shapely.union_all(list(map(shape, geometries))))
