"""Reads well-known binary shapes (OGC 06-103r4), without Z and M.

GEOS is not given them, since it would follow any depth of nesting, and could not count vertices before it holds them.
"""

import struct

import numpy as np
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from sources.geography.features import Properties
from sources.geography.shapes import check_vertices
from sources.geometry import Positions

_POINT, _LINE, _POLYGON, _COLLECTION = 1, 2, 3, 7
_MULTIPLE = {4: "MultiPoint", 5: "MultiLineString", 6: "MultiPolygon"}
_DEEPEST = 10


class WkbReader:
    def __init__(self, data: bytes, offset: int):
        self._data = data
        self._offset = offset
        self.vertices = 0

    def read(self) -> Properties | ValidationError:
        """Return the shape as unchecked GeoJSON, or why it cannot be used."""
        try:
            return self._shape(0)
        except ValidationError as error:
            return error
        except (struct.error, LookupError, ValueError):
            return damaged_shape()

    def _shape(self, depth: int) -> Properties:
        order = {0: ">", 1: "<"}[self._data[self._offset]]
        self._offset += 1
        code = self._number(order)
        # ISO adds 1000 for Z, 2000 for M and 3000 for both. Older programs set the two highest bits.
        extras, kind = divmod(code & 0x3FFFFFFF, 1000)
        width = (2, 3, 3, 4)[extras] + (code >> 30).bit_count()
        if kind > _COLLECTION:
            raise ValidationError(_("The shape has curves or 3-D surfaces. Export it as plain lines or polygons."))
        if not kind or depth > _DEEPEST:
            raise ValueError(code)
        if kind == _POINT:
            (position,) = self._positions(order, 1, width)
            return {"type": "Point", "coordinates": [] if np.isnan(position).all() else position}
        count = self._number(order)
        if kind == _LINE:
            return {"type": "LineString", "coordinates": self._positions(order, count, width)}
        check_vertices(count)
        if kind == _POLYGON:
            rings = [self._positions(order, self._number(order), width) for _ring in range(count)]
            return {"type": "Polygon", "coordinates": rings}
        members = [self._shape(depth + 1) for _member in range(count)]
        if kind == _COLLECTION:
            return {"type": "GeometryCollection", "geometries": members}
        return {"type": _MULTIPLE[kind], "coordinates": [member["coordinates"] for member in members]}

    def _number(self, order: str) -> int:
        (number,) = struct.unpack_from(f"{order}I", self._data, self._offset)
        self._offset += 4
        return number

    def _positions(self, order: str, count: int, width: int) -> Positions:
        numbers = np.frombuffer(self._data, f"{order}f8", count * width, self._offset)
        self._offset += numbers.nbytes
        self.vertices += max(count, 1)
        check_vertices(self.vertices)
        return numbers.reshape(-1, width)[:, :2].tolist()


def damaged_shape() -> ValidationError:
    return ValidationError(_("The shape is damaged or cut short. Export the layer again."))
