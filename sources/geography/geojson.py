"""Reads GeoJSON, and two relatives that go by its name: ECharts' compressed maps and Esri JSON."""

import json
import re
from itertools import accumulate, islice
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from sources import limits
from sources.geography.assembling import RawGeometry, assemble, polygon_of, single_or_multi
from sources.geography.features import Layer, LimitUsage, Properties, Property
from sources.geometry import Coordinates

_POSITION = re.compile(rb"\[[\s\0]*[-0-9]")


class NotALayer(ValidationError):
    """The file is valid JSON, but holds something other than features."""


def read_geojson(content: bytes, name: str, tally: LimitUsage) -> Layer:
    vertices = _check_before_parsing(content, tally)
    document, notes = _parsed(content)
    features = _features(document)
    # Features may each have fields of their own, as OpenStreetMap's do, so the limit is on those of one.
    widths = [len(_properties(feature)) for feature in features]
    tally.check(columns=max(widths, default=0))
    tally.add(features=len(features), vertices=vertices, cells=sum(widths))
    records = (
        (_properties(feature), _geometry(feature.pop("geometry", None), document, tally)) for feature in features
    )
    layer = assemble(name or str(document.get("name") or ""), records, _declared_system(document))
    layer.notes += notes
    return layer


def _check_before_parsing(content: bytes, tally: LimitUsage) -> int:
    """Apply the limits to the text, since parsed JSON takes many times its bytes. Return the number of vertices."""
    vertices = sum(1 for _position in islice(_POSITION.finditer(content), limits.VERTICES + 1))
    tally.check(features=content.count(b'"Feature"'), vertices=vertices, cells=content.count(b'":') // 2)
    containers = content.count(b"[") + content.count(b"{")
    items = content.count(b",")
    if containers > 2 * limits.VERTICES + 5 * limits.ROWS or items > limits.CELLS + 4 * limits.VERTICES:
        tally.check(cells=limits.CELLS + 1)  # More than any layer within the limits is made of.
    return vertices


def wide_encoding(content: bytes) -> str | None:
    """Recognise UTF-16 by its byte order mark, or by the zero half of its first character."""
    if content.startswith((b"\xff\xfe", b"\xfe\xff")):
        return "utf-16"
    return {0: "utf-16-be", 1: "utf-16-le"}.get(content.find(b"\0", 0, 2))


def _parsed(content: bytes) -> tuple[Properties, list[str]]:
    """Return the document and the notes on its encoding. A bare list is taken for a list of features."""
    notes = []
    try:
        try:
            text = content.decode(wide_encoding(content) or "utf-8")
        except UnicodeDecodeError as error:
            if error.encoding != "utf-8" or error.reason == "unexpected end of data":
                raise
            text = content.decode("gb18030")
            notes.append(_("The text was read as %(encoding)s.") % {"encoding": "GBK"})
        document = json.loads(text.removeprefix("\ufeff"), strict=False, parse_constant=lambda _nan: None)
    except json.JSONDecodeError as error:
        message = _("The JSON is damaged or cut short at line %(line)s, column %(column)s. Export the layer again.")
        raise ValidationError(message % {"line": error.lineno, "column": error.colno}) from None
    except (ValueError, RecursionError):
        raise ValidationError(_("The JSON is damaged or cut short. Export the layer again, in UTF-8.")) from None
    if isinstance(document, list):
        document = {"features": document}
    return document, notes


def _features(document: Any) -> list[Properties]:
    match document:
        case {"type": "Topology"}:
            raise ValidationError(_("This is TopoJSON. Save it as GeoJSON, for example with QGIS or mapshaper."))
        case {"features": list(features)} if all(map(_is_feature, features)):
            return features
        case {"type": "FeatureCollection", "features": list(features)}:
            number = [*map(_is_feature, features)].index(False) + 1
            message = _("Item %(number)s of “features” is not a GeoJSON feature. Export the layer again.")
            raise ValidationError(message % {"number": number})
        case {"type": "Feature"}:
            return [document]
        case {"type": str(), "coordinates": object()} | {"type": "GeometryCollection"}:
            return [{"geometry": document}]
    raise NotALayer(_("This is JSON but not GeoJSON: it has no features. Export the layer as GeoJSON."))


def _is_feature(item: Property) -> bool:
    return isinstance(item, dict) and (item.get("type") == "Feature" or "geometry" in item or "attributes" in item)


def _properties(feature: Properties) -> Properties:
    given = feature.get("properties") or feature.get("attributes")
    properties = given if isinstance(given, dict) else {}
    if feature.get("id") is not None and properties.get("id") is None:
        return properties | {"id": feature["id"]}
    return properties


def _declared_system(document: Properties) -> str:
    declared = document.get("crs") or document.get("spatialReference")
    match declared:
        case {"properties": {"name": name} | {"code": name} | {"href": name}} | {"wkid": name} | {"wkt": name}:
            return str(name)
    return str(declared or "")


def _geometry(raw: Any, document: Properties, tally: LimitUsage) -> RawGeometry:
    """Rewrite ECharts' and Esri's geometries as GeoJSON. They are checked later, so `raw` may be anything."""
    match raw:
        case {"encodeOffsets": offsets, "coordinates": packed}:
            try:
                return raw | {"coordinates": _unpacked(packed, offsets, document.get("UTF8Scale") or 1024, tally)}
            except (ArithmeticError, TypeError, ValueError, RecursionError):
                return raw  # To be refused for its coordinates.
        case {"x": x, "y": y}:
            return {"type": "Point", "coordinates": [x, y]}
        case {"points": points}:
            return {"type": "MultiPoint", "coordinates": points}
        case {"paths": list(paths)}:
            return single_or_multi("LineString", paths)
        case {"rings": list(rings)}:
            return polygon_of(rings)
    return raw or None


def _unpacked(packed: Any, offsets: Any, scale: Property, tally: LimitUsage) -> Coordinates:
    """ECharts writes each step in x and y as one character: 64 plus the zigzag code of a whole number."""
    if not isinstance(packed, str):
        return [_unpacked(part, start, scale, tally) for part, start in zip(packed, offsets, strict=True)]
    tally.add(vertices=len(packed) // 2)
    if not isinstance(scale, int | float):
        raise TypeError(scale)
    codes = (ord(letter) - 64 for letter in packed)
    steps = [-(code + 1) // 2 if code % 2 else code // 2 for code in codes]
    west, south = offsets
    walk = zip(accumulate(steps[::2]), accumulate(steps[1::2]), strict=True)
    return [[(west + x) / scale, (south + y) / scale] for x, y in walk]
