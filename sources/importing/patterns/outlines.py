"""The boundaries against which an import places a file's rows."""

from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING

from django.core.exceptions import ValidationError

from sources.boundaries import Boundary
from sources.geometry import Geometry
from sources.importing.converters.base import ImportRow
from sources.regions import Region

if TYPE_CHECKING:
    from sources.importing.converters.records import RecordConverter


class Outlines:
    def __init__(self, converter: "RecordConverter"):
        self.converter = converter
        self.tree = converter.resource.tree
        self._spans: dict[Region | None, list[tuple[float, float]]] = {}

    @cached_property
    def _stored(self) -> dict[int, Geometry]:
        return dict(Boundary.objects.values_list("region", "geometry"))

    def region_of(self, line: ImportRow) -> Region | None:
        """Return the district that a row or its file names, before the row's location has had its say."""
        values = line.values
        cell = values.get("district") or values.get("city") or self.converter.plan.value_as_cell("district")
        with suppress(ValidationError):  # The row's district is refused later.
            if cell:
                return self.converter.words.region("district", cell, values.get("city"))
        return None

    def covering(self, region: Region) -> list[Geometry]:
        """Return the region's boundary, or else the nearest above it, or else those of all its parts."""
        nearest = self.tree.nearest(self._stored, region.pk)
        if nearest:
            return [nearest]
        return self._inside(region)

    def _inside(self, region: Region) -> list[Geometry]:
        return [self._stored[pk] for pk in self.tree.within([region.pk]) if pk in self._stored]

    def longitudes_around(self, line: ImportRow) -> list[tuple[float, float]]:
        """Return the west and east of a row's district and of each region above it, or else of all boundaries."""
        from sources.geography.shapes import bounds

        region = self.region_of(line)
        if region not in self._spans:
            groups = [list(self._stored.values())]
            if region:
                groups = [self._inside(above) for above in reversed(self.tree.lineage(region.pk))]
            boxes = [list(map(bounds, group)) for group in groups if group]
            self._spans[region] = [(min(box[0] for box in group), max(box[2] for box in group)) for group in boxes]
        return self._spans[region]
