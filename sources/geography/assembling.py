"""Turns the records of any GIS format into a layer of valid shapes in longitude and latitude."""

from collections.abc import Iterable, Sequence
from typing import TypeAlias

import shapefile
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from sources.geography.features import Feature, Layer, Properties, Property
from sources.geography.projections import System
from sources.geography.shapes import Empty, Misplaced, mend
from sources.geometry import Coordinates, Geometry, Positions, geometry_of
from sources.text import quoted

_MOST_NAMED = 20
_NAME_FIELDS = ("name", "NAME", "Name", "名称")

# A geometry that is still unchecked, or None if there is none, or the error that reading it gave.
RawGeometry: TypeAlias = Geometry | Property | ValidationError


def assemble(name: str, records: Iterable[tuple[Properties, RawGeometry]], declared_system: str) -> Layer:
    to_degrees = None
    notes = []
    if declared_system.strip():
        system = System(declared_system)
        to_degrees = system.to_degrees
        notes += system.notes
    features = []
    repaired = []
    misplaced = []
    for number, (properties, raw) in enumerate(records, 1):
        feature = Feature(properties, None)
        features.append(feature)
        if isinstance(raw, ValidationError):
            feature.fault = raw.messages[0]
        elif raw is not None:
            try:
                feature.geometry, was_repaired = mend(raw, to_degrees)
            except ValidationError as error:
                feature.fault = error.messages[0]
                feature.is_empty = isinstance(error, Empty)
                if isinstance(error, Misplaced):
                    misplaced.append(number)
                continue
            if was_repaired:
                label = next(filter(None, map(properties.get, _NAME_FIELDS)), None)
                repaired.append(f"{number} ({quoted(label)})" if label else str(number))
    # When most are out of range the system is wrong, and the few that are in range are so by chance.
    if len(misplaced) > sum(feature.geometry is not None for feature in features):
        fault = features[misplaced[0] - 1].fault
        raise ValidationError(_("Feature %(number)s: %(fault)s") % {"number": misplaced[0], "fault": fault})
    if repaired:
        which = ", ".join(repaired[:_MOST_NAMED])
        if len(repaired) > _MOST_NAMED:
            which += "…"
        message = _("Invalid shapes repaired: %(count)s. Their feature numbers: %(which)s.")
        notes.append(message % {"count": len(repaired), "which": which})
    return Layer(name, features, notes)


def polygon_of(rings: list[Positions]) -> Geometry:
    """Esri's formats list rings in any order, shells clockwise and holes anticlockwise."""
    try:
        polygons = shapefile.organize_polygon_rings([ring for ring in rings if len(ring) >= 3], {})
    except (shapefile.RingSamplingError, ArithmeticError, LookupError, TypeError, ValueError):
        polygons = [rings]  # Left to be repaired or refused.
    return single_or_multi("Polygon", polygons)


def single_or_multi(kind: str, parts: Sequence[Coordinates]) -> Geometry:
    if len(parts) == 1:
        return geometry_of(kind, parts[0])
    return geometry_of(f"Multi{kind}", parts)
