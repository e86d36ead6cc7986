"""Converts from the coordinate system that a file declares to longitude and latitude."""

import re

import numpy as np
import pyproj
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from pyproj.exceptions import ProjError
from pyproj.network import set_network_enabled

from sources.geography.gauss_kruger import meridian_of
from sources.geography.shapes import Misplaced
from sources.text import number_text, quoted

_CODE = re.compile(r"(?:.*\b(?:EPSG|ESRI)\b.*[:/#])?([0-9]{4,6})", re.IGNORECASE)
_OLD_CODES = {"900913": "3857", "102100": "3857", "102113": "3857"}  # All Web Mercator.
_MODERN = re.compile(r"WGS.?(19)?84|CGCS.?2000|GRS.?(19)?80")  # Ellipsoids of datums within metres of WGS84.
_WIDEST_ZONE_M = 1_500_000  # From a central meridian. A wrong zone prefix, or a northing as x, is further.


class System:
    def __init__(self, declared: str):
        """Accept WKT, or an EPSG code in any of its spellings. A PROJ string is refused, since it can name files."""
        set_network_enabled(False)  # Or PROJ_NETWORK in the environment would have grids downloaded.
        try:
            crs = _crs(declared.strip())
            if not (crs.is_geographic or crs.is_projected):
                raise ValueError(declared)
            self._transformer = pyproj.Transformer.from_crs(crs, "OGC:CRS84", always_xy=True)
        except (ProjError, ValueError):
            message = _("The coordinate system “%(name)s” is not known. Save the layer again in WGS84 or CGCS2000.")
            raise ValidationError(message % {"name": quoted(declared[:100])}) from None
        self._name = quoted(crs.name)
        self._projected = crs.is_projected
        self._false_easting = _false_easting(crs)
        modern = bool(crs.ellipsoid and _MODERN.search(crs.ellipsoid.name))
        self.notes = []
        if self._projected or not modern:
            self.notes.append(_("Coordinates were converted from %(name)s.") % {"name": self._name})
        if not modern:
            self.notes.append(_("That system's shift to WGS84 is not known exactly: places may be about 100 m off."))

    def to_degrees(self, points: np.ndarray) -> np.ndarray:
        x, y = points.T.tolist()
        self._check_zone(x[0])
        moved = np.column_stack(self._transformer.transform(x, y))
        # PROJ turns much nonsense into a place, so the usual ways of declaring the wrong system are looked for.
        in_degrees = self._projected and (np.abs(points) <= 180).all()
        off_zone = self._false_easting is not None and abs(x[0] - self._false_easting) > _WIDEST_ZONE_M
        if in_degrees or off_zone or not np.isfinite(moved).all():
            message = _(
                "(%(x)s, %(y)s) does not fit the declared coordinate system, %(name)s. "
                "Check the system, its zone prefix and the order of x and y, and save the layer again."
            )
            raise Misplaced(message % {"x": number_text(x[0]), "y": number_text(y[0]), "name": self._name})
        return moved

    def _check_zone(self, easting: float) -> None:
        """Refuse an easting with another zone's prefix. PROJ would take a neighbour's for a place 1,000 km away."""
        if self._false_easting is None:
            return
        given, declared = int(easting // 1e6), int(self._false_easting // 1e6)
        if given != declared and meridian_of(given) and meridian_of(declared):
            message = _(
                "The eastings have the zone prefix %(given)s, but the declared coordinate system, %(name)s, is that "
                "of zone %(declared)s. Define the layer's system as zone %(given)s, and save it again."
            )
            raise Misplaced(message % {"given": given, "declared": declared, "name": self._name})


def _crs(declared: str) -> pyproj.CRS:
    if "[" in declared:
        return pyproj.CRS.from_wkt(declared).to_2d()
    if re.search(r"(?i)(CRS:?|WGS ?)84$", declared):
        return pyproj.CRS("OGC:CRS84")
    found = _CODE.fullmatch(declared[:200])
    if not found:
        raise ValueError(declared)
    code = _OLD_CODES.get(found[1], found[1])
    return pyproj.CRS.from_authority("EPSG" if int(code) < 32768 else "ESRI", code).to_2d()


def _false_easting(crs: pyproj.CRS) -> float | None:
    """Return the false easting of a Gauss-Krüger or UTM zone in metres, or None for any other system."""
    unbound = crs
    if crs.is_bound and crs.source_crs:
        unbound = crs.source_crs
    conversion = unbound.coordinate_operation
    if not conversion or conversion.method_name != "Transverse Mercator" or crs.axis_info[0].unit_name != "metre":
        return None
    return next((float(given.value) for given in conversion.params if given.name == "False easting"), None)
