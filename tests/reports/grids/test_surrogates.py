"""Importing and choosing surrogates. The district is two cells of 0.1° side by side, and its site has 26.9 t of TSP."""

import pytest
import xarray
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError
from pytest import approx

from reports import tasks
from reports.grids.models import Surrogate, SurrogateChoice
from reports.inventory import Selection
from reports.versions.publishing import publish
from sources.geography.datums import from_wgs84
from sources.models import Boundary
from tests.support.examples import rows_of, store
from tests.support.file_makers import xlsx
from tests.support.grids import bound, box, by
from tests.support.layer_makers import geojson, line, point, zipped_shapefile

DEGREES = ("--cell-deg", 0.1, "--bounds", "108,22.5,108.4,22.6")
POINTS = "lon,lat,value\n108.05,22.55,30\n108.15,22.55,10\n108.25,22.55,999\n"
WEST, ACROSS = box(108, 22.5, 108.1, 22.6), box(108.1, 22.5, 108.3, 22.6)
ROADS = (line([108.025, 22.55], [108.1, 22.55]), {"n": 1}), (line([108.175, 22.55], [108.3, 22.55]), {"n": 6})


@pytest.fixture
def load(command, regions, tmp_path):
    bound(regions.own, 108, 22.5, 108.2, 22.6)
    store("construction", extent="district_total")

    def run(content, *words):
        (tmp_path / "People").write_bytes(content.encode() if isinstance(content, str) else content)
        command("surrogates", "import", tmp_path / "People", "--region", "450100", *words)
        run.notes = command.err.getvalue()
        command("surrogates", "use", "People", "construction", "--region", "450100")

    return run


@pytest.mark.parametrize(
    ("content", "words", "west"),
    [
        (POINTS, "", 3 / 4),
        (POINTS, "--measure size", 1 / 2),
        ("人口\n\n经度;纬度;人口(人)\n108,05;22,55;3.000\n108,15;22,55;1.000\n合计;;4.000\n", "", 3 / 4),
        (xlsx([["X", "Y", "a", "b"], [108.05, 22.55, 1, 1], [108.15, 22.55, 1, 4]]), "--column b", 1 / 5),
        # Half of the second cell is in the next district.
        ("lon,lat,value,cell_deg\n108.05,22.55,30,0.1\n108.2,22.55,20,0.1\n", "", 3 / 4),
        ("lon,lat,value\n108.05,22.55,30\n108.2,22.55,20\n", "--cell-km 2", 3 / 4),
        ("lon,lat,value\n108.1,22.55,30\n108.15,22.55,30\n", "--cell-km 2", 1 / 4),
        (geojson((WEST, {"GDP": 10}), (ACROSS, {"GDP": 80})), "", 1 / 5),
        (geojson((WEST, {"GDP": 10}), (ACROSS, {"GDP": 90})), "--measure density", 1 / 10),
        (geojson((WEST, {"use": "旱地"}), (ACROSS, {"use": "林地"})), "--measure size --only use=旱地", 1),
        (geojson(*ROADS), "--measure size", 3 / 4),
        (geojson(*ROADS), "--measure density --column n", 1 / 3),
        (zipped_shapefile(*(("line", [road["coordinates"]]) for road, _lanes in ROADS)), "--measure size", 3 / 4),
        (geojson((point(*from_wgs84(108.099, 22.55, "gcj02")), {"value": 1})), "--datum gcj02", 1),
    ],
    ids=lambda value: "file" if isinstance(value, bytes) or "\n" in str(value) else None,
)
def test_a_total_is_spread_by_the_part_of_the_surrogate_inside_its_district(load, grid, content, words, west):
    load(content, *words.split())
    expected = {"1": 26.9 * west, "2": 26.9 * (1 - west)}
    assert {"2": 0} | by(grid("out.csv", *DEGREES), "col") == approx(expected, rel=1e-6)
    assert "spread by “People”" in grid.notes


def test_the_surrogate_beyond_the_grid_keeps_its_share(load, grid):
    load(POINTS)
    with xarray.open_dataset(grid("out.nc", "--cell-deg", 0.1, "--bounds", "108.1,22.5,108.2,22.6")) as found:
        assert (found.tsp.sum().item(), found.attrs["tsp_outside_grid_t"]) == approx((6.725, 20.175))


@pytest.mark.slow
def test_a_district_without_the_surrogate_falls_back_to_its_area_and_says_so(load, grid, regions, web):
    bound(regions.other, 108.2, 22.5, 108.4, 22.6)
    store("construction", district="450103")
    store("road")
    load("lon,lat,value\n108.15,22.55,5\n108.25,22.55,0\n108.35,22.55,-9999\n", "--cell-deg", 0.1)
    assert "no value: 1." in load.notes
    assert "spread by area: 青秀区." in load.notes
    found = by(grid("out.csv", *DEGREES, "--by-class"), "kind", "col")
    sites = {("construction", "2"): 26.9, ("construction", "3"): 13.45, ("construction", "4"): 13.45}
    assert found == approx(sites | {("road", "1"): 23.256, ("road", "2"): 23.256})
    client = web("manager")
    url = client.post("/grid/", {"year": 2024, "cell_deg": 0.1}).url
    tasks.make_downloads()
    with xarray.open_dataset(grid("model.nc", *DEGREES, "--format", "ioapi"), decode_cf=False) as model:
        for_cmaq = model.attrs["spreading"]
    with xarray.open_dataset(grid("out.nc", *DEGREES)) as file:
        for text in (grid.notes, for_cmaq, file.attrs["spreading"], client.get(url).text):
            assert "by area in 青秀区, where the surrogate “People” has nothing" in text
            assert "by area in 兴宁区, where no surrogate is chosen" in text


def test_a_surrogate_that_only_laps_over_the_boundary_is_pointed_out(load, grid):
    load(geojson((box(108.19, 22.5, 108.4, 22.6), {"value": 1})))
    assert by(grid("out.csv", *DEGREES), "col") == approx({"2": 26.9})
    assert "less than half of 兴宁区" in grid.notes


@pytest.mark.slow
def test_the_nearest_choice_counts_and_without_one_dust_is_as_before(load, grid, command):
    before = grid("out.csv", *DEGREES), grid.notes
    assert "surrogate" not in grid.notes
    load(POINTS)
    command("surrogates", "use", "area", "dust", "--region", "450102")
    assert (grid("out.csv", *DEGREES), grid.notes) == before
    command("surrogates", "use", "inherit", "dust", "--region", "450102")
    load(POINTS.replace("30", "10").replace("15,22.55,10", "15,22.55,30"))
    assert by(grid("out.csv", *DEGREES), "col") == approx({"1": 6.725, "2": 20.175})
    (listed,) = rows_of(command("surrogates", "list"))
    assert (float(listed["total"]), listed["used_for"]) == (1039, "450100:construction")
    with pytest.raises(CommandError, match="is in use"):
        command("surrogates", "delete", "People", "--region", "450100")
    with pytest.raises(CommandError, match="has no surrogate"):
        command("surrogates", "use", "People", "road", "--region", "450200")


def test_a_version_is_spread_inside_the_boundaries_it_was_published_with(load, grid, regions):
    version = publish(Selection(2024), None)
    Boundary.objects.all().delete()
    bound(regions.own, 108.3, 22.5, 108.4, 22.6)
    assert by(grid("out.csv", *DEGREES), "col") == approx({"4": 26.9})
    assert by(grid("out.csv", *DEGREES, "--version", version.pk), "col") == approx({"1": 13.45, "2": 13.45})
    assert "boundaries are the published version's" in grid.notes


@pytest.mark.parametrize(
    ("content", "words", "cause"),
    [
        ("a,b\n1,2\n", "", "No header row"),
        ("lon,lat,value\n", "", "No row has a value"),
        ("lon,lat,人口,GDP\n108,22,1,2\n", "", "Name the column.*人口, GDP"),
        (POINTS, "--column people", "one column “people”"),
        (POINTS.replace("30", "-3"), "", "Row 2: “-3” in “value”"),
        (POINTS.replace("30", "3万"), "", "Row 2: “3万”"),
        (POINTS.replace("30", "3,000"), "", "Row 2: It has more cells"),
        ('lon,lat,value\n108,22,"1,234"\n', "", "Row 2: “1,234”"),
        ("lon,lat,value\n22.5,108.1,1\n", "", "Row 2.*swapped"),
        ("lon,lat,value\n500000,2500000,1\n", "", "Row 2.*not a longitude"),
        (POINTS + "108.05,22.55,1\n", "--cell-km 1", "Row 5: This cell comes twice"),
        ("lon,lat,value,cell_km\n108,22,1,\n", "", "Row 2: A cell size"),
        ("lon,lat,value,cell size\n108,22,1,1\n", "", "named “cell_km”"),
        (POINTS, "--cell-km nan", "above 0"),
        (POINTS, "--cell-km 1 --cell-deg 1", "not both"),
        (POINTS, "--only value", "COLUMN=A,B"),
        (POINTS, "--only value=30,31", "No row has “31”"),
        (POINTS, "--layer 2020", "Name the sheet"),
        (geojson((WEST, {}), (point(108, 22), {})), "--measure size", "Feature 2.*mixes"),
        (geojson((WEST, {}), (None, {})), "--measure size", "Feature 2: It has no shape"),
        (geojson((WEST, {})), "--measure size --cell-km 1", "is for points"),
    ],
    ids=range(21),
)
def test_a_bad_file_is_refused_with_its_place_and_cause(load, content, words, cause):
    with pytest.raises(CommandError, match=cause):
        load(content, *words.split())
    assert not Surrogate.objects.exists()


@pytest.mark.slow
def test_a_manager_imports_chooses_and_deletes_in_their_own_regions(web, regions):
    client, page = web("manager"), "/grid/surrogates/?region=450100"

    def upload(text, region="450100"):
        form = {"name": "<b>人口", "region": region, "measure": "amount", "datum": "wgs84"}
        return client.post("/grid/surrogates/import/", form | {"file": SimpleUploadedFile("a.csv", text.encode())})

    assert "Row 2" in upload(POINTS.replace("30", "many")).text
    assert upload(POINTS, "450200").status_code == 400
    assert upload(POINTS).url == page
    own, far = Surrogate.objects.get(), Surrogate.objects.create(region=regions.far, dimension=0, count=1, total=1)
    assert client.post(page, {"road": far.pk}).status_code == 400
    assert client.post("/grid/surrogates/?region=450200", {"road": own.pk}).status_code == 404
    client.post(page, {"road": own.pk})
    assert list(SurrogateChoice.objects.values_list("region", "source_class")) == [(regions.city.pk, "road")]
    assert "As in 南宁市: &lt;b&gt;人口" in web("investigator").get("/grid/surrogates/").text
    assert "is in use" in client.post(f"/grid/surrogates/{own.pk}/delete/", follow=True).text
    client.post(page, {})
    client.post(f"/grid/surrogates/{own.pk}/delete/")
    assert list(Surrogate.objects.all()) == [far]
