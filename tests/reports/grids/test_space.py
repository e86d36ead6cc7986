"""Grids, and the share of a shape in each cell. Expected values come from hand calculations, or from clipping the
shape to each cell with Shapely and measuring the pieces with GeographicLib."""

import math
from dataclasses import replace

import numpy as np
import pyproj
import pytest
import shapely
from django.core.exceptions import ValidationError
from django.utils import translation
from hypothesis import HealthCheck, given, seed, settings
from hypothesis import strategies as st
from shapely.geometry import mapping, shape

from reports.grids.space.allocation import allocate
from reports.grids.space.grid import Grid, in_degrees, in_kilometres

GEOD = pyproj.Geod(ellps="WGS84")
TENTHS = Grid("TENTHS", 4, 3, 108.1, 22.7, 0.1, 0.1)
DEGREES = Grid("DEGREES", 4, 4, 110, 45, 1, 1)
CITY = Grid("CITY", 5, 4, -7000, -5000, 3000, 2000, 2, 22, 24, 108, 108, 23)
OFF_CENTRE = Grid("OFF_CENTRE", 4, 4, 1_500_000, 1_400_000, 27_000, 27_000, 2, 25, 40, 102, 105, 34)
SOUTHERN = Grid("SOUTHERN", 3, 4, 200_000, -90_000, 9000, 9000, 2, -40, -20, 135, 135, -30)
GRIDS = [TENTHS, DEGREES, CITY, OFF_CENTRE, SOUTHERN]


@pytest.fixture(autouse=True)
def _in_english():
    with translation.override("en"):
        yield


def shares(grid, geometry):
    """By (column, row), and "outside"."""
    found = allocate(grid, [mapping(shapely.from_wkt(geometry)) if isinstance(geometry, str) else geometry])
    cells = {
        (cell % grid.ncols, cell // grid.ncols): share for cell, share in zip(found.cell, found.share, strict=True)
    }
    return cells | ({"outside": found.outside[0]} if found.outside[0] else {})


# Hundredths of a degree on the equator, where the ellipsoid is flat to 1e-6.
FLAT = Grid("FLAT", 3, 3, 0, 0, 0.01, 0.01)


@pytest.mark.parametrize(
    ("in_cells", "expected"),
    [
        ("POINT (1.5 2.5)", {(1, 2): 1}),
        ("POINT Z (1.5 2.5 80)", {(1, 2): 1}),
        ("POINT (1 2)", {(1, 2): 1}),
        ("POINT (3 3)", {(2, 2): 1}),
        ("POINT (3.001 1)", {"outside": 1}),
        ("MULTIPOINT (0.5 0.5, 0.6 0.6, 2.5 0.5, 9 9)", {(0, 0): 0.5, (2, 0): 0.25, "outside": 0.25}),
        ("LINESTRING (0.5 0.5, 2.5 0.5)", {(0, 0): 0.25, (1, 0): 0.5, (2, 0): 0.25}),
        ("LINESTRING (2 1, 0 1)", {(0, 1): 0.5, (1, 1): 0.5}),
        ("LINESTRING (1 0, 1 2)", {(1, 0): 0.5, (1, 1): 0.5}),
        ("LINESTRING (3 1, 3 5)", {(2, 1): 0.25, (2, 2): 0.25, "outside": 0.5}),
        ("LINESTRING (0 0, 3 3)", {(0, 0): 1 / 3, (1, 1): 1 / 3, (2, 2): 1 / 3}),
        ("LINESTRING (0 3, 3 0)", {(0, 2): 1 / 3, (1, 1): 1 / 3, (2, 0): 1 / 3}),
        ("LINESTRING (-1 1, 1 -1)", {"outside": 1}),
        ("LINESTRING (0 0.5, 2 0.5, 1 0.5)", {(0, 0): 1 / 3, (1, 0): 2 / 3}),
        ("LINESTRING (-5000 0, 5000 0)", {(0, 0): 1e-4, (1, 0): 1e-4, (2, 0): 1e-4, "outside": 0.9997}),
        ("LINESTRING (1.5 0.5, 1.5 0.5)", {(1, 0): 1}),
        ("MULTILINESTRING ((0 0.5, 1 0.5), (2 2.5, 5 2.5))", {(0, 0): 0.25, (2, 2): 0.25, "outside": 0.5}),
        ("POLYGON ((1 1, 2 1, 2 2, 1 2, 1 1))", {(1, 1): 1}),
        ("POLYGON ((0 0, 0 2, 2 0, 0 0))", {(0, 0): 0.5, (1, 0): 0.25, (0, 1): 0.25}),
        ("POLYGON ((2 2, 4 2, 4 4, 2 4, 2 2))", {(2, 2): 0.25, "outside": 0.75}),
        ("POLYGON ((3 0, 4 0, 4 1, 3 1, 3 0))", {"outside": 1}),
        (
            "POLYGON ((0 0, 3 0, 3 3, 0 3, 0 0), (1 1, 2 1, 2 2, 1 2, 1 1))",
            {(col, row): 1 / 8 for col in range(3) for row in range(3) if (col, row) != (1, 1)},
        ),
        ("POLYGON ((-2 -2, 5 -2, 5 5, -2 5, -2 -2), (-1 -1, 4 -1, 4 4, -1 4, -1 -1))", {"outside": 1}),
        ("POLYGON ((0 0, 2 1, 2 0, 0 1, 0 0))", {(0, 0): 0.5, (1, 0): 0.5}),  # A bow tie.
        (
            "MULTIPOLYGON (((0 0, 2 0, 2 1, 0 1, 0 0)), ((1 0, 3 0, 3 1, 1 1, 1 0)))",  # The overlap counts once.
            {(0, 0): 1 / 3, (1, 0): 1 / 3, (2, 0): 1 / 3},
        ),
        ("POLYGON ((0.1 0.2, 0.7 0.5, 1.9 1.1, 0.1 0.2))", {(0, 0): 1 / 2, (1, 0): 7 / 18, (1, 1): 1 / 9}),
        ("POLYGON ((1.5 0.5, 1.5 0.5, 1.5 0.5, 1.5 0.5))", {(1, 0): 1}),
        ("POLYGON EMPTY", {"outside": 1}),
        ("LINESTRING EMPTY", {"outside": 1}),
        ("POINT EMPTY", {"outside": 1}),
        ("LINESTRING (1 1, 1 10800)", {"outside": 1}),  # Latitude 108.
    ],
)
def test_shares_by_hand(in_cells, expected):
    figure = shapely.transform(shapely.from_wkt(in_cells), lambda xy: xy / 100, include_z=None)
    assert shares(FLAT, mapping(figure)) == pytest.approx(expected, rel=1e-5)


def test_an_edge_written_in_decimals_is_on_the_edge():
    assert shares(TENTHS, "POINT (108.3 22.8)") == {(2, 1): 1}
    assert shares(TENTHS, "LINESTRING (108.1 22.9, 108.3 22.9)") == pytest.approx({(0, 2): 0.5, (1, 2): 0.5})
    assert shares(TENTHS, "POLYGON ((108.4 22.9, 108.5 22.9, 108.5 23, 108.4 23, 108.4 22.9))") == {(3, 2): 1}


def test_lengths_and_areas_are_true_ones_not_degrees():
    grid = Grid("NORTH", 2, 2, 100, 59, 1, 1)
    # At 60° a degree of longitude is 55,800 m, and one of latitude just north of it 111,421 m.
    found = shares(grid, "LINESTRING (100 60, 101 60, 101 61)")
    assert found == pytest.approx({(0, 1): 55_800 / 167_221, (1, 1): 111_421 / 167_221}, rel=1e-5)
    found = shares(grid, "POLYGON ((100 59, 101 59, 101 61, 100 61, 100 59))")
    assert found[0, 0] / found[0, 1] == pytest.approx(math.cos(math.radians(59.5)) / math.cos(math.radians(60.5)), 3e-4)


def test_a_long_road_on_a_parallel_bends_through_a_lambert_grid():
    grid = Grid("WIDE", 1, 2, -50_000, -10_000, 100_000, 20_000, 2, 25, 40, 110, 110, 34)
    # It passes through the origin, while the straight line between its ends is 22 km north, in the second row.
    assert set(shares(grid, "LINESTRING (103 34, 117 34)")) == {(0, 0), "outside"}


@pytest.mark.parametrize("grid", GRIDS)
def test_a_polygon_over_the_whole_earth_gives_each_cell_its_area(grid):
    found = allocate(grid, [mapping(shapely.box(-180, -90, 180, 90))])
    assert found.share * 510_065_621.7e6 == pytest.approx(grid.areas_m2(np.arange(grid.size)), rel=2e-5)


def test_a_line_longer_than_a_batch_loses_no_edge():
    to_and_fro = [[110 + at % 4, 45.5] for at in range(401)]
    found = shares(DEGREES, {"type": "LineString", "coordinates": to_and_fro})
    assert found == pytest.approx({(0, 0): 1 / 3, (1, 0): 1 / 3, (2, 0): 1 / 3}, abs=1e-9)


def test_no_shapes():
    found = allocate(CITY, [])
    assert [len(found.source), len(found.cell), len(found.share), len(found.outside)] == [0] * 4


def in_degrees_of(grid, col, row):
    lon, lat = grid.unproject(grid.xorig + np.asarray(col) * grid.xcell, grid.yorig + np.asarray(row) * grid.ycell)
    return np.stack([lon, lat], axis=-1)


def cell_figure(grid, cell):
    row, col = divmod(cell, grid.ncols)
    square = shapely.box(col, row, col + 1, row + 1).segmentize(0.01)
    return shapely.transform(square, lambda xy: in_degrees_of(grid, *xy.T))


def measure(figure, dimension):
    parts = [part.segmentize(0.002) for part in shapely.get_parts(figure) if shapely.get_dimensions(part) == dimension]
    if dimension == 1:
        return sum(GEOD.geometry_length(part) for part in parts)
    return sum(GEOD.geometry_area_perimeter(shapely.orient_polygons(part))[0] for part in parts)


@pytest.mark.parametrize("grid", GRIDS, ids=lambda grid: grid.name)
def test_shares_equal_those_of_clipping_to_each_cell(grid):
    rng = np.random.default_rng(7)

    def path(count, beyond=1.0):
        return in_degrees_of(grid, *rng.uniform(-beyond, [grid.ncols + beyond, grid.nrows + beyond], (count, 2)).T)

    figures = [shapely.LineString(path(2)) for _ in range(8)]
    figures += [shapely.MultiLineString([path(3), path(2)]) for _ in range(4)]
    figures += [shapely.Polygon(path(count, beyond=0)) for count in (3, 3, 4, 4, 5, 5, 5, 6)]
    figures += [shapely.Polygon(path(7)) for _ in range(4)]
    figures += [shapely.MultiPoint(path(9)).convex_hull - shapely.Polygon(path(3, beyond=-1)) for _ in range(4)]
    found = allocate(grid, [mapping(figure) for figure in figures])
    field = np.zeros((len(figures), grid.size))
    field[found.source, found.cell] = found.share
    cells = [cell_figure(grid, cell) for cell in range(grid.size)]
    for index, figure in enumerate(figures):
        figure = shapely.make_valid(figure, method="structure")
        dimension = shapely.get_dimensions(figure)
        expected = np.array([measure(figure & cell, dimension) for cell in cells]) / measure(figure, dimension)
        assert field[index] == pytest.approx(expected, abs=5e-5)
        assert found.outside[index] == pytest.approx(1 - expected.sum(), abs=5e-5)


@st.composite
def shapes_on(draw, grid):
    """Of every type, valid or not, with many vertices on edges and corners, and some anywhere on Earth."""
    index = st.integers(-1, 6) | st.integers(-4, 24).map(lambda n: n / 4) | st.floats(-1, 6)
    near = st.tuples(index, index).map(lambda place: in_degrees_of(grid, *place).tolist())
    anywhere = st.tuples(st.floats(-180, 180), st.floats(-90, 90)).map(list)
    point = draw(st.sampled_from([near, near, near, near | anywhere]))
    line = st.lists(point, min_size=1, max_size=6)
    polygon = st.lists(line.map(lambda ring: [*ring, ring[0]]) | line, min_size=1, max_size=3)
    kind, part = draw(st.sampled_from([("Point", point), ("LineString", line), ("Polygon", polygon)]))
    if draw(st.booleans()):
        return {"type": kind, "coordinates": draw(part)}
    return {"type": f"Multi{kind}", "coordinates": draw(st.lists(part, max_size=3))}


thorough = settings(max_examples=50, deadline=None, database=None, suppress_health_check=list(HealthCheck))


@pytest.mark.slow
@pytest.mark.parametrize("grid", GRIDS, ids=lambda grid: grid.name)
@seed(2014)
@thorough
@given(data=st.data())
def test_cells_and_outside_make_the_whole(grid, data):
    shapes = data.draw(st.lists(shapes_on(grid), min_size=1, max_size=5))
    found = allocate(grid, shapes)
    assert np.bincount(found.source, found.share, len(shapes)) + found.outside == pytest.approx(1, abs=1e-9)
    assert (found.share > 0).all() and (found.outside >= 0).all()
    assert ((found.cell >= 0) & (found.cell < grid.size)).all()
    assert (np.diff(found.source * grid.size + found.cell) > 0).all()
    alone = allocate(grid, shapes[-1:])
    assert found.share[found.source == len(shapes) - 1] == pytest.approx(alone.share, abs=1e-9)


@seed(2014)
@thorough
@given(steps=st.lists(st.sampled_from([(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (1, -1)]), min_size=1, max_size=12))
@pytest.mark.slow
def test_a_line_along_edges_and_through_corners_is_counted_once(steps):
    corners = np.cumsum([(1, 1), *steps], axis=0)
    degrees = in_degrees_of(TENTHS, *corners.T).round(6)
    expected = {}
    for at in range(len(steps)):
        col, row = corners[at : at + 2].mean(axis=0)
        cell = (min(int(col), 3), min(int(row), 2)) if 0 <= col <= 4 and 0 <= row <= 3 else "outside"
        expected[cell] = expected.get(cell, 0) + measure(shapely.LineString(degrees[at : at + 2]), 1)
    total = sum(expected.values())
    found = shares(TENTHS, {"type": "LineString", "coordinates": degrees.tolist()})
    assert found == pytest.approx({cell: length / total for cell, length in expected.items()}, abs=1e-9)


def test_a_line_along_the_central_meridian_is_counted_once():
    grid = replace(CITY, xorig=-6000)
    found = shares(grid, "LINESTRING (108 22.98, 108 23.02)")
    assert set(found) == {(2, 1), (2, 2), (2, 3)}
    assert found[2, 2] == pytest.approx(2000 / (6_370_000 * math.radians(0.04)), rel=1e-3)


def test_lambert_follows_snyders_worked_example():
    # Snyder (1987), Map Projections: A Working Manual, appendix A, on a sphere of radius 1.
    grid = Grid("US", 1, 1, 0, 0, 1, 1, 2, 33, 45, -96, -96, 23)
    assert np.array(grid.project(-75, 35)) / 6_370_000 == pytest.approx([0.2966785, 0.2462112], abs=1e-7)


def test_the_origin_need_not_be_on_the_central_meridian():
    assert OFF_CENTRE.project(105, 34) == pytest.approx((0, 0), abs=1e-6)
    x, _y = OFF_CENTRE.project([102, 102], [20, 50])
    assert x[0] == pytest.approx(x[1])


@pytest.mark.parametrize("grid", GRIDS, ids=lambda grid: grid.name)
@pytest.mark.slow
def test_centres_corners_areas_and_cf_mapping_agree(grid):
    cells = np.arange(grid.size)
    lon, lat = grid.centres(cells)
    points = [{"type": "Point", "coordinates": place} for place in zip(lon, lat, strict=True)]
    assert allocate(grid, points).cell.tolist() == cells.tolist()
    rings = shapely.linearrings(np.stack(grid.corners(cells), axis=-1))
    assert shapely.is_ccw(rings).all() and shapely.contains(shapely.polygons(rings), list(map(shape, points))).all()
    assert grid.areas_m2(cells) == pytest.approx([measure(cell_figure(grid, cell), 2) for cell in cells], rel=1e-5)
    for crs in grid.crs, pyproj.CRS.from_cf(grid.cf_mapping()):
        x, y = pyproj.Transformer.from_crs(crs.geodetic_crs, crs, always_xy=True).transform(lon, lat)
        assert (x - grid.xorig) / grid.xcell == pytest.approx(cells % grid.ncols + 0.5)
        assert (y - grid.yorig) / grid.ycell == pytest.approx(cells // grid.ncols + 0.5)


def test_a_grid_in_degrees_is_snapped_to_its_cell():
    grid = in_degrees((108.17, 22.7, 108.5, 22.91), 0.1)
    assert replace(grid, name="TENTHS") == TENTHS


@pytest.mark.parametrize(("make", "cell"), [(in_degrees, 0.25), (in_kilometres, 3), (in_kilometres, 27)])
@pytest.mark.parametrize(
    "bounds", [(107.3, 22.2, 109.6, 24.1), (73, 18, 135, 54), (108, 23, 108, 23), (-1, -1, 1, 1), (150, -35, 152, -33)]
)
def test_a_grid_covers_its_bounds(make, cell, bounds):
    grid = make(bounds, cell)
    rim = shapely.get_coordinates(shapely.box(*bounds))
    assert "outside" not in shares(grid, {"type": "LineString", "coordinates": rim.tolist()})
    assert grid.xorig % grid.xcell == 0 and grid.yorig % grid.ycell == 0


@pytest.mark.slow
def test_kilometre_cells_are_a_kilometre_square():
    grid = in_kilometres((107.3, 22.2, 109.6, 24.1), 1)
    assert (grid.gdtyp, grid.xcent, grid.ycent) == (2, 108, 23)
    assert grid.areas_m2(np.arange(grid.size)) == pytest.approx(np.full(grid.size, 1e6), rel=0.003)


@pytest.mark.parametrize("make", [in_degrees, in_kilometres])
@pytest.mark.parametrize("cell", [0, -1, math.nan, math.inf, 1e-300, 1e300])
def test_an_absurd_cell_is_refused(make, cell):
    with pytest.raises(ValidationError, match="The cell size must be"):
        make((108, 22, 109, 23), cell)


@pytest.mark.parametrize(
    ("make", "bounds", "cell", "cause"),
    [
        (in_degrees, (108, 22, 109, 23), 1e-4, "100,000,000 cells"),
        (in_kilometres, (108, 22, 109, 23), 0.01, "Use larger cells"),
        (in_degrees, (math.nan, 22, 109, 23), 1, "beyond the longitudes"),
        (in_kilometres, (-170, 40, 170, 89), 100, "reaches a pole"),
    ],
)
def test_an_impossible_grid_is_refused(make, bounds, cell, cause):
    with pytest.raises(ValidationError, match=cause):
        make(bounds, cell)
