import datetime
import io
import json
import math
import random
import subprocess
import sys
from contextlib import suppress

import pyproj
import pytest
from django.core.exceptions import ValidationError
from django.utils import translation
from pytest import approx

from sources import limits
from sources.geography import datums, shapes
from sources.geography.layers import Feature, looks_like_layer, read_layers
from sources.geography.locating import Locator
from sources.geography.writing import write_geojson
from tests.support.layer_makers import (
    dbf,
    geojson,
    line,
    point,
    polygon,
    shapefile_parts,
    square,
    zipped,
    zipped_shapefile,
)

HERE, SHP_HERE = point(108.37, 22.81), ("point", 108.37, 22.81)
ROAD = [[108, 22], [109, 23]]
BOW_TIE = polygon([[0, 0], [2, 2], [2, 0], [0, 2], [0, 0]])
AXIS, FLATTENING = 6_378_137, 1 / 298.257223563  # WGS84's definition.
EQUATOR_DEGREE_KM = AXIS * math.pi / 180 / 1000
MERIDIAN_TO_30_M = 3_320_113.398  # From the equator, on WGS84 and CGCS2000.


@pytest.fixture(autouse=True)
def in_english():
    with translation.override("en"):
        yield


def layer_of(content):
    assert looks_like_layer(content)
    (layer,) = read_layers(content)
    return layer


def geometries(content):
    return [feature.geometry for feature in layer_of(content).features]


def cell_m2(south, side):
    """The area between two meridians and two parallels, by the closed formula for an ellipsoid."""
    e = math.sqrt(FLATTENING * (2 - FLATTENING))
    low, high = (math.sin(math.radians(latitude)) for latitude in (south, south + side))
    low, high = (sine / (1 - (e * sine) ** 2) + math.atanh(e * sine) / e for sine in (low, high))
    return AXIS**2 * (1 - e**2) / 2 * math.radians(side) * (high - low)


@pytest.mark.parametrize(
    ("raw", "expected"),
    [
        (line([0.1 + 0.2, 1], [2, 3], [2, 3]), line([0.1 + 0.2, 1], [2, 3], [2, 3])),
        (polygon(square(0, 0, 1)[::-1]), polygon(square(0, 0, 1)[::-1])),
        (point(1, 2, 300), point(1, 2)),
        (json.dumps(HERE), HERE),
        ("SRID=4326;point z (1 2 3)", point(1, 2)),
        (polygon(square(0, 0, 1)[:-1]), polygon(square(0, 0, 1))),
        ("POLYGON ((0 0, 1 0, 1 1, 0 1))", polygon(square(0, 0, 1))),
        ("GEOMETRYCOLLECTION (POINT (5 5), LINESTRING (0 0, 1 1))", line([0, 0], [1, 1])),
        ("GEOMETRYCOLLECTION (POINT (5 5), POINT (1 1))", {"type": "MultiPoint", "coordinates": [[5, 5], [1, 1]]}),
    ],
)
def test_cleaning_changes_no_more_than_it_must(raw, expected):
    assert shapes.clean(raw) == expected == shapes.clean(expected)


def test_repairs_keep_the_ground_covered():
    mended = shapes.clean(BOW_TIE)
    assert sorted(sorted(map(tuple, rings[0][:-1])) for rings in mended["coordinates"]) == [
        [(0, 0), (0, 2), (1, 1)],
        [(1, 1), (2, 0), (2, 2)],
    ]
    assert shapes.clean(mended) == mended
    overlapping = shapes.clean({"type": "MultiPolygon", "coordinates": [[square(0, 0, 2)], [square(1, 1, 2)]]})
    assert Locator({1: overlapping}).containing(1.5, 1.5) == [1]


@pytest.mark.parametrize(
    ("raw", "cause"),
    [
        (point(22.81, 108.37), "swapped"),
        (point(500_000, 2_500_000), "projected"),
        *[(point(bad, 1), "finite numbers") for bad in (math.nan, math.inf, 10**400, "1", True, None, [1])],
        (point(1), "pairs"),
        (polygon(*ROAD), "nested"),
        ("POINT (nan 1)", "finite"),
        ("POLYGON EMPTY", "empty"),
        (line([1, 1], [1, 1]), "no length"),
        (polygon([[0, 0], [1, 1], [2, 2], [0, 0]]), "no area"),
        *[(text, "not a shape") for text in ("青秀区", "", "{", "GEOMETRYCOLLECTION (" * 50_000)],
        *[(wrong, "must be a GeoJSON") for wrong in (None, 3, [1, 2], {"type": []}, {"type": "Circle"})],
    ],
    ids=lambda value: str(value)[:30],
)
def test_unusable_shapes_are_refused(raw, cause):
    with pytest.raises(ValidationError, match=cause):
        shapes.clean(raw)


def test_measures_are_on_the_ellipsoid():
    assert shapes.length_km(line([100, 0], [101, 0])) == approx(EQUATOR_DEGREE_KM)
    assert shapes.length_km(line([108, 0], [108, 90])) == approx(10_001.965729)  # The quarter meridian.
    shell, hole = square(108, 22, 0.04), square(108.01, 22.01, 0.02)
    for rings in [(shell, hole), (shell[::-1], hole), (shell, hole[::-1])]:
        assert shapes.area_m2(polygon(*rings)) == approx(cell_m2(22, 0.04) - cell_m2(22.01, 0.02))
    assert shapes.area_m2(line(*ROAD)) == shapes.length_km(HERE) == 0


def test_places_on_a_shape():
    road = {"type": "MultiLineString", "coordinates": [[[0, 0], [1, 0]], [[5, 0], [8, 0]]]}
    assert shapes.length_km(road) == approx(4 * EQUATOR_DEGREE_KM)
    assert shapes.inner_point(road) == approx((6, 0))
    assert shapes.ends(road) == (0, 0, 8, 0)
    frame = polygon(square(10, 20, 5), square(11, 21, 3))
    assert shapes.bounds(frame) == (10, 20, 15, 25)
    assert Locator({1: frame}).containing(*shapes.inner_point(frame)) == [1]
    assert [shapes.dimension(geometry) for geometry in (HERE, road, frame)] == [0, 1, 2]
    assert shapes.simplified(line([0, 0], [1, 0.001], [2, 0]), 0.01) == line([0, 0], [2, 0])


def test_the_smallest_boundary_comes_first():
    locator = Locator({1: polygon(square(0, 0, 9)), 2: polygon(square(0, 0, 5), square(1, 1, 1))})
    found = [locator.containing(*place) for place in [(3, 3), (5, 3), (1.5, 1.5), (10, 10)]]
    assert found == [[2, 1], [2, 1], [1], []]
    assert Locator({}).containing(1, 1) == []


@pytest.mark.parametrize(
    ("datum", "true", "shifted"),
    [
        # The test values of the eviltransform library, then those of coordtransform.
        ("gcj02", (121.5272106, 31.1774276), (121.531541859215, 31.17530398364597)),
        ("gcj02", (113.912316, 22.543847), (113.9171764808363, 22.540796131694766)),
        ("gcj02", (116.404, 39.915), (116.41024449916938, 39.91640428150164)),
        ("bd09", (116.404, 39.915), (116.41662724378733, 39.922699552216216)),
        ("wgs84", (116.404, 39.915), (116.404, 39.915)),
        ("bd09", (2.35, 48.86), (2.35, 48.86)),
        ("gcj02", (0, 90), (0, 90)),
    ],
)
def test_web_map_datums(datum, true, shifted):
    close = approx(true, abs=1e-9)
    assert datums.from_wgs84(*true, datum) == approx(shifted, abs=1e-9)
    assert datums.to_wgs84(*shifted, datum) == close
    assert datums.geometry_to_wgs84(point(*shifted), datum) == {"type": "Point", "coordinates": close}
    assert datums.geometry_to_wgs84(polygon([list(shifted)] * 4), datum) == polygon([close] * 4)


@pytest.mark.parametrize("datum", ["gcj02", "bd09"])
def test_the_inverse_is_exact_all_over_china(datum):
    for place in [(lon + 0.013 * lat, lat) for lon in range(74, 135, 5) for lat in range(18, 54, 5)]:
        assert datums.to_wgs84(*datums.from_wgs84(*place, datum), datum) == approx(place, abs=1e-9)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "gb18030", "utf-16", "utf-16-le", "utf-16-be"])
def test_geojson_in_any_encoding(encoding):
    content = geojson((HERE, {"名称": "青秀区"}), encoding=encoding)
    for file in (content, zipped({"a/b.GeoJSON": content, "about.json": '{"version": 1}'})):
        assert layer_of(file).features == [Feature({"名称": "青秀区"}, HERE)]


@pytest.mark.parametrize(
    ("document", "expected"),
    [
        (HERE, Feature({}, HERE)),
        ({"type": "Feature", "id": 7, "geometry": HERE, "properties": None}, Feature({"id": 7}, HERE)),
        ([{"type": "Feature", "id": 7, "geometry": None, "properties": {"id": 0}}], Feature({"id": 0}, None)),
        (
            {"spatialReference": {"wkid": 4490}, "features": [{"attributes": {"a": 1}, "geometry": {"paths": [ROAD]}}]},
            Feature({"a": 1}, line(*ROAD)),
        ),
        (  # ECharts: @ is 0, B is +1, A is -1 and D is +2.
            {"type": "LineString", "coordinates": "@@BAD@", "encodeOffsets": [1024, 2048]},
            Feature({}, line([1, 2], [1025 / 1024, 2047 / 1024], [1027 / 1024, 2047 / 1024])),
        ),
    ],
)
def test_other_forms_of_json(document, expected):
    assert layer_of(json.dumps(document).encode()).features == [expected]


def test_a_bad_feature_is_named_and_the_rest_are_read():
    layer = layer_of(geojson((HERE, {}), (point(22, 108), {}), (BOW_TIE, {"name": "隆安县"})))
    assert [feature.geometry is None for feature in layer.features] == [False, True, False]
    assert "swapped" in layer.features[1].fault
    assert layer.notes == ["Invalid shapes repaired: 1. Their feature numbers: 3 (隆安县)."]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "position", "tolerance"),
    [
        (4490, (108, 30), 0),
        (4545, (500_000, MERIDIAN_TO_30_M), 1e-7),  # CGCS2000, central meridian 108°.
        (4524, (36_500_000, MERIDIAN_TO_30_M), 1e-7),  # The same as zone 36.
        (2360, (36_500_000, MERIDIAN_TO_30_M), 2e-3),  # Xi'an 80.
        (2433, (500_000, MERIDIAN_TO_30_M), 2e-3),  # Beijing 54.
        (3857, (AXIS * math.radians(108), AXIS * math.log(3) / 2), 1e-9),  # tan(45° + 30°/2) is √3.
    ],
)
def test_declared_systems_are_converted(code, position, tolerance):
    named = {"type": "name", "properties": {"name": f"urn:ogc:def:crs:EPSG::{code}"}}
    prj = pyproj.CRS(code).to_wkt("WKT1_ESRI")
    for content in (geojson((point(*position), {}), crs=named), zipped_shapefile(("point", *position), prj=prj)):
        layer = layer_of(content)
        assert layer.features[0].geometry["coordinates"] == approx([108, 30], abs=tolerance)
        assert ("converted from" in str(layer.notes)) == (code != 4490)
        assert ("100 m off" in str(layer.notes)) == (code in (2360, 2433))


@pytest.mark.parametrize(
    ("crs", "position", "cause"),
    [
        (None, (500_000, 2_500_000), "Feature 1: .* its .prj"),
        ("EPSG:4545", (36_500_000, 2_500_000), "zone prefix"),
        ("EPSG:4524", (500_000, 2_500_000), "zone prefix"),
        ("EPSG:4545", (2_500_000, 500_000), "order of x and y"),
        ("EPSG:3857", (108, 22), "does not fit"),
        *[(name, (1, 1), "not known") for name in ("EPSG:1", "EPSG:4978", "GCJ-02", "+proj=merc", 'LOCAL_CS["a"]')],
    ],
)
def test_a_wrong_system_is_refused(crs, position, cause):
    with pytest.raises(ValidationError, match=cause):
        read_layers(geojson((point(*position), {}), crs=crs))


SHELL, HOLE = square(0, 0, 5)[::-1], square(1, 1, 1)


@pytest.mark.parametrize(
    ("shape", "expected"),
    [
        (("pointz", 1, 2, 3, 4), point(1, 2)),
        (("multipoint", ROAD), {"type": "MultiPoint", "coordinates": ROAD}),
        (("linem", [[[*position, 7] for position in ROAD]]), line(*ROAD)),
        (("line", [ROAD, ROAD]), {"type": "MultiLineString", "coordinates": [ROAD, ROAD]}),
        (("polyz", [[[*position, 7] for position in SHELL]]), polygon(SHELL)),
        (("poly", [HOLE, SHELL]), polygon(SHELL, HOLE)),
        (("poly", [HOLE]), polygon(HOLE)),
    ],
)
@pytest.mark.parametrize("missing", [{}, {"shx": None}])
def test_shapefile_types(shape, expected, missing):
    assert geometries(zipped_shapefile(shape, ("null",), shape, **missing)) == [expected, None, expected]


def test_records_follow_the_index():
    shx = shapefile_parts(("point", 1, 1), ("point", 2, 2))["shx"]
    content = zipped_shapefile(("point", 1, 1), ("point", 2, 2), shx=shx[:100] + shx[108:] + shx[100:108])
    assert geometries(content) == [point(2, 2), point(1, 1)]


def test_values_and_deleted_records():
    fields = [("code", "C", 6), ("n", "N", 4), ("x", "F", 6), ("day", "D", 8), ("paved", "L", 1)]
    rows = [["0102", 12, 1.5, 20240305, "T"], [""] * 5, ["", "****", "", "00000000", "?"]]
    table = dbf(fields, rows, deleted=[1])
    assert layer_of(zipped_shapefile(*[("point", at, 0) for at in range(3)], dbf=table)).features == [
        Feature({"code": "0102", "n": 12, "x": 1.5, "day": datetime.date(2024, 3, 5), "paved": True}, point(0, 0)),
        Feature({"code": "", "n": None, "x": None, "day": None, "paved": None}, point(2, 0)),
    ]


@pytest.mark.parametrize("cpg", [None, "UTF-8", "936", "ISO-8859-1"])
@pytest.mark.parametrize(
    ("encoding", "expected"),
    [("gbk", {"a道路名称": "民族大", "a道路名称_2": "郑"}), ("utf-8", {"a道路名": "民族", "a道路名_2": "郑"})],
)
def test_table_text_cut_inside_a_character(cpg, encoding, expected):
    table = dbf([("a道路名称一", "C", 7), ("a道路名称二", "C", 7)], [["民族大道", "郑"]], encoding)
    assert layer_of(zipped_shapefile(SHP_HERE, dbf=table, cpg=cpg)).features[0].properties == expected


def test_layers_in_folders_with_gbk_names():
    parts = shapefile_parts(SHP_HERE).items()
    members = {f"{stem}.{key.upper()}": part for stem in ("gis/@@@@", "a\\b") for key, part in parts}
    content = zipped(members | {"__MACOSX/._b.shp": b"?"}).replace(b"gis/@@@@", "gis/道路".encode("gbk"))
    assert [layer.name for layer in read_layers(content)] == ["道路", "b"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"a,b\n1,2", "neither GeoJSON"),
        (geojson(), "no features"),
        (geojson((HERE, {}))[:-9], "cut short at line 1"),
        (b'{"a":' * 100_000, "damaged"),
        (b'{"a": 1}', "not GeoJSON"),
        (b'{"type": "FeatureCollection", "features": [1]}', "Item 1"),
        (b'{"type": "Topology"}', "TopoJSON"),
        (shapefile_parts(SHP_HERE)["shp"], "Zip it together"),
        (zipped({"a.csv": "1"}), "no Shapefile"),
        (zipped_shapefile(SHP_HERE)[:-30], "zip is damaged"),
        (zipped_shapefile(SHP_HERE, dbf=None), "layer.shp: The .dbf file is missing"),
        (zipped_shapefile(SHP_HERE, dbf=dbf([("n", "N", 5)], [[1]])[:-3]), ".dbf file is damaged"),
        (zipped_shapefile(SHP_HERE, shp=shapefile_parts(SHP_HERE)["shp"][:-3]), ".shp file is damaged"),
        (zipped_shapefile(SHP_HERE, SHP_HERE, dbf=dbf([("n", "N", 5)], [[1]])), "different numbers"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_unusable_files_are_refused(content, cause):
    with pytest.raises(ValidationError, match=cause):
        read_layers(content)


@pytest.mark.slow
def test_damage_gives_a_refusal_and_never_another_error():
    chance = random.Random(1)
    parts = shapefile_parts(("poly", [SHELL, HOLE, square(9, 9, 1)[::-1]]))
    text = geojson((polygon(SHELL, HOLE), {"a": 1}))

    def damaged(content, letters=range(256)):
        at = chance.randrange(len(content))
        return content[:at] + bytes([chance.choice(letters)]) + content[at + 1 :]

    for _round in range(200):
        members = {f"a.{key}": damaged(part) if chance.random() < 0.4 else part for key, part in parts.items()}
        for content in (zipped(members), damaged(zipped(members)), damaged(text, b'[]{},"1e- ')):
            looks_like_layer(content)
            with suppress(ValidationError):
                read_layers(content)


@pytest.mark.parametrize(
    ("limit", "most", "cause"),
    [
        ("FILE_BYTES", 50, "MB"),
        ("UNPACKED_BYTES", 50, "MB"),
        ("ROWS", 1, "1 features"),
        ("COLUMNS", 0, "0 fields"),
        ("CELLS", 1, "1 values"),
        ("VERTICES", 3, "3 vertices"),
    ],
)
def test_limits_of_a_file(monkeypatch, limit, most, cause):
    monkeypatch.setattr(limits, limit, most)
    road = (line(*ROAD), {"n": 1})
    for content in (zipped({"a.json": geojson(road, road)}), zipped_shapefile(*[("line", [ROAD])] * 2)):
        with pytest.raises(ValidationError, match=cause):
            read_layers(content)


def test_too_large_a_shape_is_the_fault_of_its_feature(monkeypatch):
    monkeypatch.setattr(limits, "SHAPE_VERTICES", 4)
    for content in (geojson((polygon(SHELL), {})), zipped_shapefile(("poly", [SHELL]))):
        assert "more than 4 vertices" in layer_of(content).features[0].fault


@pytest.mark.process
def test_other_files_are_told_apart_without_loading_shapely():
    workbook = zipped({"[Content_Types].xml": "", "xl/a.json": "{}"})
    assert not any(map(looks_like_layer, [b"", b"[a],b", b"{\\rtf1", b"PK", zipped({"a.csv": ""}), workbook]))
    code = "import sys, sources.geography.layers; assert not {'shapely', 'pyproj', 'numpy'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)


def test_written_geojson_follows_the_rfc():
    properties = {"名称": "青秀区", "day": datetime.date(2024, 3, 5), "x": math.nan}
    assert write_geojson(file := io.BytesIO(), iter([(polygon(SHELL), properties), (None, {})])) == 2
    expected = geojson((polygon(square(0, 0, 5)), {"名称": "青秀区", "day": "2024-03-05", "x": None}), (None, {}))
    assert json.loads(file.getvalue()) == json.loads(expected)
    assert "青秀区".encode() in file.getvalue()
    assert write_geojson(file := io.BytesIO(), []) == 0
    assert json.loads(file.getvalue()) == json.loads(geojson())
