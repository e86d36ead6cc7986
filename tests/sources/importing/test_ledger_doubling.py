"""A ledger neither doubles nor loses a site whose district changes, whose row is refused, or that was closed."""

import pytest
from django.core.management import CommandError
from pytest import approx

from sources.models import Construction, ImportJob, Road, Site, Stockpile
from tests.support.examples import INPUTS
from tests.support.ledger_files import by_month, ledger, monthly_tsp, site

pytestmark = pytest.mark.slow
HIGHWAY = {"code": "G1", "name": "国道", "district": "450102", **INPUTS["road"]}
LANE = HIGHWAY | {"code": "X1", "name": "小路", "length_km": 100}
ELSEWHERE = HIGHWAY | {"district": "450103", "length_km": 5}
PERMIT = "450102202303010101"
PILE = {"plant": "甲厂", "district": "450102", **INPUTS["stockpile"]}


@pytest.fixture
def load(command, regions, tmp_path):
    def run(month, *rows, options=(), kind="road"):
        file = ledger(tmp_path, *rows, name=f"{month}月台账.csv")
        command("import_data", kind, file, "--from", f"2024-{month:02}", *options)
        return command.err.getvalue()

    return run


def highway_km(month):
    records = [one for one in Road.objects.filter(code="G1") if month in one.span.months]
    return sorted((one.district.code, one.length_km) for one in records)


def without_status(code):
    return {name: value for name, value in site(code).items() if name != "work_status"}


def test_a_road_that_the_ledger_of_its_district_lists_in_another_has_moved(load):
    load(1, HIGHWAY, LANE)
    load(7, ELSEWHERE, LANE)
    assert (highway_km(6), highway_km(7)) == ([("450102", 2)], [("450103", 5)])


@pytest.mark.parametrize(("answer", "kept"), [("same", []), ("different", [("450102", 2)])])
def test_a_road_with_another_district_and_length_is_a_question_once(load, command, answer, kept):
    load(1, HIGHWAY)
    with pytest.raises(CommandError):
        load(7, ELSEWHERE)
    assert "This may be the stored site “G1 国道”" in command.err.getvalue()
    load(7, ELSEWHERE, options=["--answer", f"sites={answer}"])
    load(8, ELSEWHERE)
    assert (highway_km(8), Site.objects.count()) == ([*kept, ("450103", 5)], 1)


def test_a_plain_import_says_that_a_road_gains_a_part(load, command, tmp_path):
    load(1, HIGHWAY)
    command("import_data", "road", ledger(tmp_path, ELSEWHERE), "--year", 2024)
    assert "Rows that add a part to a road or plot of another district: 1 (G1 国道)" in command.err.getvalue()


def test_one_part_of_a_road_moves_and_is_put_back(load, command):
    load(1, HIGHWAY, ELSEWHERE)
    load(7, HIGHWAY | {"district": "450202"}, ELSEWHERE)
    load(4, HIGHWAY | {"length_km": 3}, ELSEWHERE)
    assert (highway_km(6), highway_km(7)) == ([("450102", 3), ("450103", 5)], [("450103", 5), ("450202", 2)])
    for job in ImportJob.objects.order_by("-pk")[:2]:
        command("undo_import", job.pk)
    assert (highway_km(7), Road.objects.count()) == ([("450102", 2), ("450103", 5)], 2)


def test_a_road_that_moves_to_a_township_as_it_gains_a_part_counts_once(load):
    load(1, HIGHWAY)
    load(7, HIGHWAY | {"district": "450102101"}, ELSEWHERE)
    assert highway_km(7) == [("450102101", 2), ("450103", 5)]


def test_a_part_of_a_road_is_missing_though_its_other_part_is_listed(load):
    load(1, HIGHWAY, ELSEWHERE, LANE)
    load(7, ELSEWHERE, LANE, options=["--close-missing"])
    assert (highway_km(6), highway_km(7)) == ([("450102", 2), ("450103", 5)], [("450103", 5)])


@pytest.mark.parametrize(
    ("kind", "row", "change"),
    [
        ("road", HIGHWAY | {"code": ""}, {}),
        ("road", HIGHWAY | {"name": ""}, {}),
        ("stockpile", PILE, {"surface_m2": 9}),
        ("construction", site(PERMIT), {"name": "江畔写字楼"}),
    ],
)
def test_a_new_site_with_a_namesake_in_another_district_is_pointed_out(load, kind, row, change):
    load(1, row, kind=kind)
    assert "New sites that have the name or code of a stored" in load(
        7, row | change | {"district": "450103"}, kind=kind
    )


def test_a_plants_pile_of_the_same_size_in_another_district_is_a_question(load):
    load(1, PILE, kind="stockpile")
    with pytest.raises(CommandError):
        load(7, PILE | {"district": "450103"}, kind="stockpile")
    load(7, PILE | {"district": "450103"}, kind="stockpile", options=["--answer", "sites=same"])
    assert (Stockpile.objects.count(), Site.objects.count()) == (2, 1)


@pytest.mark.parametrize("name", ["阳光花园住宅小区项目一期", "阳光花园住宅小区1期"])
def test_a_site_is_not_closed_while_a_refused_row_resembles_it(load, command, name):
    load(1, site("A"), site("", name="阳光花园住宅小区一期"), site("M"), kind="construction")
    rows = site("A"), site("P9", name=name, district="无此区")
    load(7, *rows, options=["--skip-refused", "--close-missing"], kind="construction")
    assert monthly_tsp(command) == approx(by_month(*[3] * 6, *[2] * 6))


def test_a_refused_row_with_only_a_placeholder_may_be_any_site(load, command):
    load(1, site("A"), site("B"), kind="construction")
    rows = site("A"), site("办理中", name="", started_area_m2=-1)
    with pytest.raises(CommandError):
        load(7, *rows, options=["--skip-refused", "--close-missing"], kind="construction")
    assert "No site can be closed" in command.err.getvalue()


@pytest.mark.parametrize("months", [(7, 10), (10, 7)])
def test_closed_works_go_on_from_the_ledger_that_lists_them_again(load, command, months):
    load(1, *map(without_status, "AB"), kind="construction")
    for month in months:
        load(month, *map(without_status, {7: "A", 10: "AB"}[month]), options=["--close-missing"], kind="construction")
    assert monthly_tsp(command) == approx(by_month(*[2] * 6, *[1] * 3, *[2] * 3))


def test_listing_works_again_neither_resumes_the_halted_nor_revives_the_finished(load):
    load(1, site("A"), site("B", work_status="停工"), site("C", work_status="完工"), kind="construction")
    load(7, site("A"), options=["--close-missing"], kind="construction")
    load(7, *map(without_status, "ABC"), kind="construction")
    assert list(Construction.objects.order_by("code").values_list("work_status", flat=True)) == [
        "active",
        "halted",
        "finished",
    ]


def test_a_blank_name_cuts_nothing(load):
    load(1, HIGHWAY)
    load(7, HIGHWAY | {"name": ""})
    assert Road.objects.values_list("name", "period").get() == ("国道", "2024")


def test_an_export_of_cut_sites_makes_the_same_sites_in_an_empty_database(load, command, tmp_path):
    load(1, site("", name="甲"), site("C"), kind="construction")
    load(7, site("P1", name="甲"), site("C", name="新名"), kind="construction")
    load(9, site("C", name="新名", district="450103"), kind="construction")
    records = Construction.objects.order_by("code", "period").values_list("code", "name", "district", "period")
    before = list(records)
    command("export_data", "construction", "--output", tmp_path / "all.csv")
    for job in ImportJob.objects.order_by("-pk"):
        command("undo_import", job.pk)
    command("import_data", "construction", tmp_path / "all.csv")
    assert (list(records.all()), Site.objects.count()) == (before, 2)


def test_the_sites_timeline_names_the_ledgers_file(load, web):
    load(1, HIGHWAY)
    load(7, HIGHWAY | {"length_km": 3})
    page = web("investigator").get(Site.objects.get().get_absolute_url()).content.decode()
    assert page.index("7月台账.csv") < page.index("1月台账.csv")


def test_one_permit_under_a_retyped_name_in_another_district_is_a_question(load, command):
    load(1, site(PERMIT, name="阳光花园住宅小区"), kind="construction")
    with pytest.raises(CommandError):
        load(7, site(PERMIT, name="阳光花园住宅小区项目", district="450103"), kind="construction")
    assert "This may be the stored site" in command.err.getvalue()


def test_a_plain_import_is_not_undone_from_under_a_ledger_that_repeats_it(load, command, tmp_path):
    command("import_data", "road", ledger(tmp_path, HIGHWAY), "--year", 2024)
    load(7, HIGHWAY)
    plain, later = ImportJob.objects.order_by("pk").values_list("pk", flat=True)
    with pytest.raises(CommandError, match="2024-07 was stored later"):
        command("undo_import", plain)
    command("undo_import", later)
    command("undo_import", plain)
    assert not Road.objects.exists()


def test_a_plain_import_after_a_ledger_is_undone(load, command, tmp_path):
    load(1, HIGHWAY)
    command("import_data", "road", ledger(tmp_path, HIGHWAY | {"length_km": 3}), "--year", 2024)
    command("undo_import", ImportJob.objects.latest("pk").pk)
    assert highway_km(7) == [("450102", 2)]


def test_januarys_ledger_names_the_sites_of_december_that_it_lacks(load, command, tmp_path):
    rows = site("A"), site("B"), site("F", work_status="完工")
    command("import_data", "construction", ledger(tmp_path, *rows), "--from", "2023-01")
    assert "no record and no tonnes in 2024: 1 (B项目)." in load(1, site("A"), kind="construction")


@pytest.mark.parametrize(("month", "district"), [(7, "450102"), (4, "450202")])
def test_the_move_of_a_roads_part_is_corrected_or_dated_back(load, month, district):
    load(1, HIGHWAY, ELSEWHERE)
    load(7, HIGHWAY | {"district": "450202"}, ELSEWHERE)
    load(month, HIGHWAY | {"district": district}, ELSEWHERE)
    assert highway_km(month) == highway_km(12) == sorted([(district, 2), ("450103", 5)])


def test_each_district_carries_its_part_of_a_road_into_the_new_year(load, command, tmp_path):
    command("import_data", "road", ledger(tmp_path, HIGHWAY, ELSEWHERE), "--year", 2023)
    load(1, ELSEWHERE)
    load(1, HIGHWAY)
    assert sorted(Road.objects.filter(year=2024).values_list("district__code", "length_km")) == [
        ("450102", 2),
        ("450103", 5),
    ]
