"""Tables of division codes, and DataV's boundaries."""

import pytest
from django.core.management import CommandError
from pytest import approx

from sources.models import Boundary, ImportJob, Region
from sources.regions import RegionTree
from tests.support.examples import store
from tests.support.importing import imported
from tests.support.layer_makers import geojson, polygon, square
from tests.support.untidy_files import checked, read

WUHAN = {"adcode": 420102, "name": "江岸区", "childrenNum": 0, "parent": {"adcode": 420100}}


@pytest.fixture
def load(command, tmp_path, db):
    def run(content, *options):
        (tmp_path / "in").write_bytes(content.encode() if isinstance(content, str) else content)
        return command("import_data", "regions", tmp_path / "in", *options).strip()

    return run


def datav(**changes):
    return geojson((polygon(square(114.3, 30.6, 0.1)), WUHAN | changes))


def west_of(geometry):
    return min(lon for lon, _lat in geometry["coordinates"][0])


@pytest.mark.parametrize("parent", [{"adcode": 420100}, '{ "adcode": 420100 }'])
def test_the_city_of_datav_districts_gets_its_name(load, parent):
    load(datav(parent=parent))
    assert Region.objects.get(code="420102").parent.name == "武汉市"
    assert load(datav(parent=parent)) == "0 created, 0 updated, 1 unchanged."


def test_a_script_keeps_datav_coordinates_and_is_warned(load, command):
    load(datav())
    assert west_of(Boundary.objects.get().geometry) == 114.3
    assert "--datum gcj02" in command.err.getvalue()


@pytest.mark.slow
@pytest.mark.parametrize(("changes", "west"), [({}, 114.3 - 0.0055), ({"boundary_datum": "wgs84"}, 114.3)])
def test_the_page_suggests_gcj02_for_datav_and_takes_another_answer(admin_client, tmp_path, changes, west):
    (tmp_path / "420100.json").write_bytes(datav())
    imported(admin_client, "regions", tmp_path / "420100.json", changes)
    assert west_of(Boundary.objects.get().geometry) == approx(west, abs=5e-4)  # The shift is about 500 m in Wuhan.


@pytest.mark.parametrize(
    "codes", [("42", "4201", "420102", "420102002"), ("420000000000", "420100000000", "420102000000", "420102002000")]
)
def test_short_and_padded_codes_find_their_parents_and_levels(load, codes):
    load("code,name\n" + "".join(f"{code},区划{code}\n" for code in reversed(codes)))
    tree = RegionTree()
    line = tree.lineage(tree.find("420102002").pk)
    assert [(region.code, tree.level(region)) for region in line] == list(
        zip(codes, ("province", "city", "district", "township"), strict=True)
    )
    assert tree.find("420100") == tree.find("4201") == tree.find("420100000000") == line[1]


def test_boundaries_join_regions_that_are_stored_under_longer_codes(load):
    load("code,name\n420100000000,武汉市\n420102000000,江岸区\n")
    assert load(datav()) == "0 created, 1 updated, 0 unchanged."
    assert Boundary.objects.get().region.parent.code == "420100000000"


def test_a_records_district_may_be_written_short_or_padded(regions):
    run = checked("construction", "code,district\nA,4501\nB,450102000000", period="2024")
    assert [district.code for district in read(run, "district")] == ["450100", "450102"]


def test_a_bureaus_own_two_digits_are_no_province(load):
    load("code,name,parent\n420100,武汉市,\n11,高新区,420100\n1101,甲园,11\n")
    tree = RegionTree()
    assert [tree.level(tree.find(code)) for code in ("11", "1101")] == ["district", "township"]


def test_districts_without_a_city_are_pointed_out(db):
    assert "lie in no city" in str(checked("regions", "code,name\n420102,江岸区").notes)


@pytest.mark.slow
def test_the_queries_of_an_import_and_its_undoing_do_not_grow_with_the_rows(
    load, command, django_assert_max_num_queries
):
    with django_assert_max_num_queries(120):
        load("code,name\n420102,江岸区\n" + "".join(f"420102{number:03},街道\n" for number in range(1, 300)))
        assert Region.objects.filter(parent__code="420102").count() == 299
        command("undo_import", ImportJob.objects.get().pk)
    assert not Region.objects.exists()


def test_undoing_names_the_region_that_has_records(load, regions, command):
    load("code,name\n450105,江南区\n450107,西乡塘区\n")
    store("construction", district="450107")
    with pytest.raises(CommandError, match="450107"):
        command("undo_import", ImportJob.objects.get().pk)
    assert Region.objects.get(code="450105").parent.code == "450100"


def test_a_county_that_became_a_district_is_found_under_its_other_name(load):
    load("code,name\n510132,新津县\n430121,长沙县\n")
    run = checked("construction", "code,district\nA,新津区\nB,长沙市", period="2024")
    assert [fault.row for fault in run.faults] == [3]  # That is the prefecture, and not the county.
    assert "“新津区” was taken as 新津县." in run.notes
