"""Projected metres in tables, and the faults of layers that would move or silence a record."""

import pytest
from pytest import approx

from sources.models import Boundary
from tests.support.gis_files import blob, folder, geopackage, kml, kml_point, placemark, wkb
from tests.support.layer_makers import dbf, geojson, line, point, polygon, square, zipped_shapefile
from tests.support.untidy_files import checked, read

NORTH = 3_320_113.4  # The meridian's length from the equator to 30° N.
HERE = {"district": "450102", "period": "2024"}


@pytest.fixture
def bounded(regions):
    Boundary(region=regions.own, geometry=polygon(square(107.5, 29.5, 1))).save()
    return regions


@pytest.mark.parametrize(
    ("table", "lon"),
    [
        (f"X坐标,Y坐标\n{NORTH},36500000", 108),
        (f"X(m),Y(m)\n37500000,{NORTH}", 111),
        (f"纵坐标,横坐标\n{NORTH},19500000", 111),
        (f"经度(米),纬度(米)\n{NORTH},18500000", 105),
        (f"工地表 中央子午线114°\nname,X,Y\n甲,{NORTH},500000", 114),
        ("X,Y\n108.5,30", 108.5),
    ],
)
def test_plane_coordinates_are_read_in_either_order_and_either_width_of_zone(regions, table, lon):
    assert read(checked("construction", table, **HERE), "lon", "lat") == [approx((lon, 30), abs=1e-6)]


def test_the_zone_follows_from_the_districts_boundary_and_is_told(bounded):
    run = checked("construction", f"X,Y\n{NORTH},500000", **HERE)
    assert read(run, "lon") == [108]
    assert "108° E (3° zone 36), by the boundaries" in str(run.notes) and "Xi'an 80" in str(run.notes)


def test_without_a_prefix_or_a_boundary_the_meridian_is_asked_for(regions):
    table = f"X,Y\n{NORTH},500000"
    assert [fault.question for fault in checked("construction", table, **HERE).faults] == ["meridian"]
    assert read(checked("construction", table, {"meridian": "105"}, **HERE), "lon") == [105]


def test_a_roads_ends_may_be_in_metres(regions):
    run = checked("road", f"起点X,起点Y,终点X坐标,终点Y坐标\n{NORTH},36500000,{NORTH + 1108.5},36500000", **HERE)
    assert read(run, "start_lon", "start_lat", "end_lon", "end_lat") == [approx((108, 30, 108, 30.01), abs=1e-5)]


@pytest.mark.parametrize("cells", ["21500,18300", "13520000,3660000", "36500000,"])
def test_other_metres_are_called_projected_and_never_too_many_degrees(regions, cells):
    (fault,) = checked("construction", f"lon,lat\n{cells}", **HERE).faults
    assert "projected metres" in fault.cause


@pytest.mark.slow
def test_a_prefix_that_is_not_the_declared_zones_is_refused_naming_both(regions):
    (fault,) = checked("construction", geojson((point(35_500_000, NORTH), {}), crs="EPSG:4524"), **HERE).faults
    assert "prefix 35" in fault.cause and "of zone 36" in fault.cause


@pytest.mark.parametrize(("cells", "warning"), [("111,30", "outside their districts"), ("10,30", "outside China")])
def test_a_place_far_from_where_it_should_be_is_pointed_out(bounded, cells, warning):
    run = checked("construction", f"name,lon,lat\n甲,108,30\n乙,{cells}", **HERE)
    assert f"{warning}: 1. The first is row 3" in str(run.notes)


def test_a_road_that_begins_far_from_its_district_is_not_far(bounded):
    assert "Warning" not in str(checked("road", geojson((line([105, 30], [108, 30]), {})), **HERE).notes)


def test_a_shapefiles_zero_is_blank_unless_the_user_says_otherwise(regions):
    content = zipped_shapefile(("point", 108, 30), dbf=dbf([("施工月数", "N", 9)], [["0"]]))
    run = checked("construction", content, **HERE)
    assert read(run, "active_months") == [None] and "read as blank" in str(run.notes)
    assert read(checked("construction", content, {"zeros:active_months": "zero"}, **HERE), "active_months") == [0]


def test_a_zero_in_a_format_that_has_blanks_stays_and_is_pointed_out(regions):
    run = checked("road", geojson((line([108, 30], [109, 30]), {"traffic_per_hour": 0})), **HERE)
    assert read(run, "traffic_per_hour") == [0] and "zeros:traffic_per_hour=blank" in str(run.notes)


@pytest.mark.parametrize("shape", [line(), line([108, 30], [108, 30]), None])
def test_one_empty_shape_does_not_refuse_a_layer(bounded, shape):
    run = checked(
        "road", geojson((shape, {"name": "甲"}), (line([108, 30], [108.1, 30]), {"name": "乙"})), period="2024"
    )
    assert read(run, "name") == ["乙"] and "neither a shape nor a size: 1" in str(run.notes)


def test_a_feature_with_an_empty_shape_and_a_length_is_a_record(regions):
    run = checked("road", geojson((line(), {"length_km": 2})), **HERE)
    assert read(run, "length_km") == [2] and "(features 1)" in str(run.notes)


def test_a_kmls_folders_are_all_read_unless_one_is_chosen(regions):
    content = kml(
        folder("工地", folder("东", placemark("甲", kml_point()))), folder("堆场", placemark("乙", kml_point(108)))
    )
    assert read(checked("construction", content, **HERE), "name") == ["甲", "乙"]
    assert read(checked("construction", content, {"folder": "工地"}, **HERE), "name") == ["甲"]


def test_an_attribute_names_a_site_before_its_placemarks_label(regions):
    data = '<ExtendedData><Data name="项目名称"><value>甲</value></Data></ExtendedData>'
    assert read(checked("construction", kml(placemark("0", data, kml_point())), **HERE), "name") == ["甲"]


def test_a_kml_that_names_its_datum_is_not_shifted_twice(regions):
    content = kml(placemark("甲", "<OvCoordType>GCJ02</OvCoordType>", kml_point()))
    assert "its own datum" in checked("construction", content, datum="gcj02", **HERE).faults[0].cause


@pytest.mark.slow
def test_a_geopackages_layers_are_asked_about(regions):
    content = geopackage({name: [(blob(wkb(1, 108, 30)), name)] for name in ("甲", "乙")})
    assert checked("construction", content, **HERE).faults[0].question == "sheet"
    assert read(checked("construction", content, {"sheet": "乙"}, **HERE), "name") == ["乙"]


def test_a_place_just_outside_every_boundary_goes_to_the_nearest_district(bounded):
    run = checked("construction", "name,lon,lat\n甲,108.505,30\n乙,108.6,30", period="2024")
    assert [line.values["district"] for line in run.lines] == ["450102"] and [fault.row for fault in run.faults] == [3]
    assert "nearest district: 1" in str(run.notes)
