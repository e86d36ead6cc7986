"""The readers of KML, KMZ and GeoPackage."""

import pytest
from django.core.exceptions import ValidationError
from pytest import approx

from sources import limits
from sources.geography.layers import looks_like_layer, read_layers
from tests.support.gis_files import blob, folder, geopackage, kml, kml_point, kml_ring, placemark, wkb
from tests.support.layer_makers import line, point, polygon, square, zipped

PLACE = placemark("甲工地", kml_point())
POINT = blob(wkb(1, 108.3, 22.8))
PACKAGE = geopackage({"sites": [(POINT, "甲工地")]})
ENDLESS_VIEW = """
    CREATE VIEW endless AS WITH RECURSIVE n(geom) AS (SELECT 1 UNION ALL SELECT 1 FROM n) SELECT geom FROM n;
    INSERT INTO gpkg_geometry_columns VALUES ('endless', 'geom', 7);
"""


def only(content):
    assert looks_like_layer(content)
    ((feature,),) = (layer.features for layer in read_layers(content))
    return feature


@pytest.mark.parametrize(
    "content",
    [
        *(kml(PLACE, encoding=encoding) for encoding in ("utf-8", "utf-8-sig", "gbk", "utf-16")),
        zipped({"doc.kml": kml(folder("一", folder("二", PLACE))), "files/icon.png": b"?"}),
        zipped({"工地.ovkmz": zipped({"doc.kml": kml(PLACE)})}),
        PACKAGE,
        PACKAGE[:18] + b"\2\2" + PACKAGE[20:],  # Written with a write-ahead log.
        zipped({"a.gpkg": PACKAGE}),
    ],
    ids=range(9),
)
def test_a_place_is_read_however_it_is_packed(content):
    feature = only(content)
    assert (feature.properties, feature.geometry) == ({"name": "甲工地"}, point(108.3, 22.8))


@pytest.mark.parametrize(
    "attributes",
    [
        '<ExtendedData><Data name="面积"><value>12</value></Data><Data name="备注"/></ExtendedData>',
        '<ExtendedData><SchemaData><SimpleData name="面积">12</SimpleData><SimpleData name="备注"/></SchemaData>'
        "</ExtendedData>",
        "<description><![CDATA[<table><tr><td>甲</td></tr><tr><td><table><tr><td>FID</td><td>0</td></tr>"
        "<tr bgcolor='#D4E4F3'>\n<td>面积</td>\n<td>12</td></tr><tr><td>备注</td><td>&lt;空&gt;</td></tr>"
        "</table></td></tr></table>]]></description>",
    ],
    ids=["Data", "SchemaData", "ArcGIS"],
)
def test_attributes_are_found_wherever_a_program_puts_them(attributes):
    assert only(kml(placemark("甲", attributes, kml_point()))).properties == {"name": "甲", "面积": "12", "备注": ""}


def test_an_outline_keeps_its_hole_and_loses_its_label_point():
    shell, hole = square(108, 22, 1), square(108.25, 22.25, 0.5)
    rings = f"<outerBoundaryIs>{kml_ring(shell)}</outerBoundaryIs><innerBoundaryIs>{kml_ring(hole)}</innerBoundaryIs>"
    content = kml(placemark("甲", f"<MultiGeometry>{kml_point()}<Polygon>{rings}</Polygon></MultiGeometry>"))
    assert only(content).geometry == polygon(shell, hole)


def test_a_recorded_track_is_a_line():
    track = "<gx:Track><gx:coord>108 22 5</gx:coord><gx:coord>109 23 5</gx:coord></gx:Track>"
    assert only(kml(placemark("甲", track))).geometry == line([108, 22], [109, 23])


def test_ovitals_gcj02_is_converted():
    content = kml(placemark("甲", "<OvCoordType>GCJ02</OvCoordType>", kml_point(116.404, 39.915)))
    assert only(content).geometry["coordinates"] == approx([116.39776, 39.91360], abs=2e-5)  # coordtransform's example.


@pytest.mark.parametrize(
    "shape",
    [
        blob(wkb(2, 108, 22, 109, 23, count=2, order=">"), envelope=1),
        blob(wkb(1002, 108, 22, 5, 109, 23, 5, count=2), envelope=2),
        blob(wkb(2002, 108, 22, 5, 109, 23, 5, count=2), envelope=3),
        blob(wkb(3002, 108, 22, 5, 6, 109, 23, 5, 6, count=2), envelope=4),
    ],
    ids=["big-endian", "Z", "M", "ZM"],
)
@pytest.mark.slow
def test_a_geopackages_line_is_read_past_its_envelope_heights_and_measures(shape):
    assert only(geopackage({"roads": [(shape, "甲")]})).geometry == line([108, 22], [109, 23])


@pytest.mark.slow
def test_a_geopackage_is_converted_from_its_system():
    content = geopackage({"sites": [(blob(wkb(1, 36_500_000, 3_320_113.4)), "甲")]}, epsg=4524)
    assert only(content).geometry["coordinates"] == approx([108, 30], abs=1e-6)


@pytest.mark.parametrize(
    ("shape", "cause"),
    [
        (POINT[:-3], "damaged"),
        (blob(wkb(2, count=2**31)), "damaged"),
        (blob(wkb(7, count=1) * 5000), "damaged"),
        (blob(wkb(8, 0, 0, 1, 1, 2, 0, count=3)), "curves"),
        (blob(wkb(1, float("nan"), float("nan"))), "empty"),
    ],
    ids=range(5),
)
@pytest.mark.slow
def test_a_bad_shape_is_its_features_fault(shape, cause):
    assert cause in only(geopackage({"sites": [(shape, "甲")]})).fault


@pytest.mark.slow
def test_a_view_is_named_and_never_run():
    (layer,) = read_layers(geopackage({"sites": [(POINT, "甲")]}, sql=ENDLESS_VIEW))
    assert "endless" in layer.notes[0]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (kml(PLACE)[:-30], "KML is damaged or cut short at line 1"),
        (b'<!DOCTYPE kml [<!ENTITY a "b">]><kml>&a;</kml>', "entities"),
        (kml("<Folder>" * 200), "nested too deeply"),
        (kml("<NetworkLink/>"), "only links"),
        (kml(), "no features"),
        (zipped({"a.kmz": zipped({"b.kmz": zipped({"doc.kml": kml(PLACE)})})}), "archive"),
        (PACKAGE[:5000], "GeoPackage is damaged"),
        (geopackage({}), "no features"),
        (geopackage({}, sql="DROP TABLE gpkg_contents"), "no GeoPackage"),
    ],
    ids=range(9),
)
def test_a_broken_file_is_refused_by_its_cause(content, cause):
    with pytest.raises(ValidationError, match=cause):
        read_layers(content)


@pytest.mark.parametrize(("limit", "cause"), [("ROWS", "features"), ("VERTICES", "vertices")])
@pytest.mark.parametrize("content", [kml(PLACE * 3), geopackage({"a": [(POINT, "甲")] * 3})], ids=["KML", "GeoPackage"])
def test_the_limits_hold(monkeypatch, content, limit, cause):
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(ValidationError, match=f"more than 2 {cause}"):
        read_layers(content)
