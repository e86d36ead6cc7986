"""A file's rows find the sites that are stored, however they are retyped, and never double them."""

import pytest
from django.core.management import CommandError

from sources.likeness import is_placeholder, is_same_code, name_form
from sources.models import Alias, Construction, ImportJob, Inspection, Road, Site, Stockpile
from sources.sites.distinctions import known_apart
from tests.support.examples import csv_file, store, values
from tests.support.importing import imported, send, upload

HERE = {"lon": 108.37, "lat": 22.81}
NEXT_DOOR = {"lon": 108.3705, "lat": 22.81}  # 0.0005° × 111,195 m × cos 22.81° is 51 m.
FAR = {"lon": 108.4, "lat": 22.81}
GARDEN, RETYPED = "阳光花园住宅小区", "阳光花园住宅小区项目"


@pytest.fixture
def file(tmp_path):
    return lambda *rows, kind="construction": csv_file(tmp_path / "in.csv", *(values(kind, **row) for row in rows))


@pytest.fixture
def load(command, regions, file):
    def run(*rows, kind="construction", answer=None):
        options = ["--answer", answer] if answer else []
        return command("import_data", kind, file(*rows, kind=kind), *options)

    return run


def store_as_release_1(**given):
    """Release 1 kept a placeholder as a code, and its records with one code are one site."""
    twin = Construction.objects.filter(code=given.get("code", "")).first()
    site = twin.site if twin else Site.objects.create(kind="construction")
    return store("construction", site=site, **given)


def stored(model=Construction):
    return list(model.objects.order_by("pk").values_list("code", "name", "district__code"))


@pytest.mark.parametrize(
    ("before", "row", "after"),
    [
        ({"name": "甲"}, {"code": "P1", "name": "甲"}, ("P1", "甲", "450102")),
        ({"code": "办理中", "name": "甲"}, {"code": "P1", "name": "甲"}, ("P1", "甲", "450102")),
        ({"code": "P1", "name": "甲"}, {"code": "待办", "name": "甲"}, ("P1", "甲", "450102")),
        ({"code": "P1", "name": "花园（一期）"}, {"name": "花园 (1期)"}, ("P1", "花园 (1期)", "450102")),
        ({"code": "JS-2024-001", "name": "甲"}, {"code": "js2024001", "name": "乙"}, ("JS-2024-001", "乙", "450102")),
        ({"code": "P1", "name": "甲"}, {"code": "p1", "name": "甲", "district": "450103"}, ("P1", "甲", "450103")),
        ({"code": "P1", "name": "甲"}, {"name": "甲", "district": "450102101"}, ("P1", "甲", "450102101")),
        ({"code": "P1", "name": "甲", "district": "450102101"}, {"name": "甲"}, ("P1", "甲", "450102101")),
    ],
)
def test_a_row_updates_its_site(load, before, row, after):
    site = store_as_release_1(**before)
    load(row | {"started_area_m2": 5})
    assert stored() == [after]
    assert Construction.objects.values_list("pk", "site", "started_area_m2").get() == (site.pk, site.site_id, 5)


@pytest.mark.parametrize(
    ("before", "row"),
    [
        ({"name": f"{GARDEN}一期", **HERE}, {"name": f"{GARDEN}二期", **HERE}),
        ({"name": f"{GARDEN}A区", **HERE}, {"name": f"{GARDEN}B区", **HERE}),
        ({"name": f"{GARDEN}3-1地块", **HERE}, {"name": f"{GARDEN}31地块", **HERE}),
        ({"name": GARDEN, **HERE}, {"name": f"{GARDEN}3#", **HERE}),
        ({"name": GARDEN, **HERE}, {"name": RETYPED, **FAR}),
        ({"name": GARDEN, "address": "东路1号"}, {"name": RETYPED, "address": "西路9号"}),
        ({"code": "1-12", "name": "甲"}, {"code": "11-2", "name": "乙"}),
        ({"code": "R1-1", "name": "甲"}, {"code": "R11", "name": "乙"}),
        ({"code": "P1", "name": "甲"}, {"code": "P1", "name": "乙", "district": "450103"}),
        ({"code": "办理中", "name": "甲"}, {"code": "办理中", "name": "丙"}),
    ],
)
def test_another_site_is_added_without_a_question(load, before, row):
    store_as_release_1(**before)
    assert "1 created" in load(row)
    assert Site.objects.count() == 2


def test_codes_and_names_are_compared_by_their_numbers():
    assert name_form("花园十二期") == name_form("花园 12期") != name_form("花园二十期")
    assert name_form("花园Ⅱ标段") == name_form("花园二标段")
    assert is_same_code("R1-1", "R11", names_agree=True) and not is_same_code("1-12", "11-2", names_agree=True)
    assert all(map(is_placeholder, ["正在办理", "暂无", "/", "N/A"])) and not any(map(is_placeholder, ["A", "补办01"]))


def test_a_former_code_still_finds_its_site_but_the_present_holder_comes_first(load):
    store("construction", code="P1", name="甲", period="2023")
    store("construction", code="p1", name="乙", period="2023", district="450103")
    load({"code": "P1", "name": "乙", "district": "450103"}, {"code": "P1", "name": "甲"})
    assert Construction.objects.values("site", "name").distinct().count() == Site.objects.count() == 2


def test_works_that_were_stored_under_one_placeholder_do_not_overwrite_each_other(load):
    store_as_release_1(code="办理中", name="甲", period="2023")
    store_as_release_1(code="办理中", name="丙")
    load({"code": "办理中", "name": "甲"})
    assert sorted(Construction.objects.filter(year=2024).values_list("name", flat=True)) == ["丙", "甲"]


def test_a_placeholder_is_no_code_through_the_api_either(api):
    client = api("investigator")
    for name in "甲丙":
        client.post("/api/v1/construction/", values("construction", code="办理中", name=name))
    assert Construction.objects.exclude(code="办理中").count() == Site.objects.count() == 2


def test_the_preview_counts_rows_matched_under_another_code_name_or_district(load, command):
    load({"name": "甲"}, {"name": "乙(北)"}, {"code": "P3", "name": "丙"})
    load({"code": "P1", "name": "甲"}, {"name": "乙（北）"}, {"code": "P3", "name": "丙", "district": "450103"})
    for words in ("with another code: 1", "with another name: 1", "in another district: 1"):
        assert words in command.err.getvalue()


def test_two_rows_for_one_site_are_both_named_and_nothing_changes(load, command):
    store("construction", code="P1", name="甲")
    with pytest.raises(CommandError):
        load({"code": "P1", "name": "乙"}, {"code": "P2", "name": "丁"}, {"name": "甲", "period": "2024-03"})
    assert "row 2 and row 4 are both “P1 甲”" in command.err.getvalue()
    assert stored() == [("P1", "甲", "450102")]


def test_a_file_that_overlaps_a_sites_record_is_told_of_ledgers(load, command):
    store("construction", name="甲")
    with pytest.raises(CommandError):
        load({"code": "P1", "name": "甲", "period": "2024-12", "active_months": 1})
    assert "as a ledger from that month (--from)" in command.err.getvalue()


def test_a_new_sites_rows_stay_together_when_its_permit_and_district_change(load):
    rows = [{"name": "甲"}, {"name": "甲", "code": "P1"}, {"name": "甲", "code": "P1", "district": "450103"}]
    load(*(row | {"period": str(2022 + number)} for number, row in enumerate(rows)))
    assert Construction.objects.values("site").distinct().count() == Site.objects.count() == 1


def test_a_pile_list_without_codes_or_names_is_found_again(load):
    piles = [{"plant": "甲厂", "material": material, **HERE} for material in ("coal", "coal", "slag")]
    piles.append({"plant": "乙厂", "material": "coal"})
    load(*(pile | {"handled_t": 1, "surface_m2": area} for area, pile in enumerate(piles, 1)), kind="stockpile")
    again = [pile | {"handled_t": 10 * area, "surface_m2": area} for area, pile in enumerate(piles, 1)]
    assert "0 created, 4 updated" in load(*reversed(again), kind="stockpile")
    assert list(Stockpile.objects.order_by("pk").values_list("handled_t", flat=True)) == [10, 20, 30, 40]


def test_a_plants_further_pile_is_new_and_a_changed_material_is_a_question(load):
    load({"plant": "甲厂"}, kind="stockpile")
    with pytest.raises(CommandError):
        load({"plant": "甲厂", "material": "slag"}, kind="stockpile")
    assert "1 created" in load({"plant": "甲厂", "material": "slag"}, {"plant": "甲厂"}, kind="stockpile")


def test_two_plants_may_each_have_a_pile_of_one_name(load):
    piles = [{"name": "1号堆场", "plant": plant} for plant in ("甲厂", "乙厂")]
    load(*piles, kind="stockpile")
    assert "2 unchanged" in load(*piles, kind="stockpile")


def test_a_nameless_road_is_found_by_its_ends(load):
    roads = [{"start_lon": 108.3, "start_lat": 22.8, "end_lon": 108.31, "end_lat": lat} for lat in (22.8, 22.81)]
    load(*roads, kind="road")
    assert "0 created, 1 updated" in load(roads[1] | {"road_type": "branch", "length_km": 3}, kind="road")
    assert list(Road.objects.order_by("pk").values_list("length_km", flat=True)) == [2, 3]


@pytest.mark.parametrize(("length", "districts"), [(2, ["450103"]), (7, ["450102", "450103"])])
def test_a_road_in_another_district_is_corrected_or_goes_on_there(load, length, districts):
    store("road", code="G1", name="国道")
    load({"code": "G1", "name": "国道", "district": "450103", "length_km": length}, kind="road")
    assert [district for *_rest, district in stored(Road)] == districts
    assert Site.objects.count() == 1


def test_an_inspection_finds_its_construction_site(command, regions, tmp_path):
    site = store("construction", code="P1", name="花园(一期)")
    row = {"district": "450102", "name": "花园一期", "month": "2024-03", "site_type": "building", "area_m2": 9}
    command("import_data", "inspection", csv_file(tmp_path / "in.csv", row))
    assert Inspection.objects.values_list("site", "code").get() == (site.site_id, "P1")


def test_undoing_puts_back_the_district_and_forgets_what_the_import_taught(load, command):
    store("construction", code="P1", name="甲")
    load({"code": "P1", "name": "甲", "district": "450103"}, {"name": "乙"})
    command("undo_import", ImportJob.objects.get().pk)
    assert stored() == list(Alias.objects.values_list("code", "name", "district__code")) == [("P1", "甲", "450102")]
    assert Site.objects.count() == 1


@pytest.mark.parametrize(
    ("before", "row"),
    [
        ({"name": GARDEN, **HERE}, {"name": RETYPED, **NEXT_DOOR}),
        ({"name": GARDEN}, {"name": RETYPED}),
        ({"name": "锦绣江山项目"}, {"name": "锦绣江山建设工程"}),
        ({"name": "锦绣江山", **HERE}, {"name": "锦秀江山", **NEXT_DOOR}),
        ({"name": GARDEN}, {"name": GARDEN, "district": "450103"}),
        ({"name": GARDEN, **HERE}, {"name": RETYPED, "district": "450103", **NEXT_DOOR}),
        ({"code": "P1", "name": GARDEN, **HERE}, {"code": "P2", "name": GARDEN, **HERE}),
    ],
)
def test_a_likeness_is_a_question_and_the_answer_is_remembered(load, command, before, row):
    store("construction", **before)
    with pytest.raises(CommandError):
        load(row)
    assert '--answer "site:' in command.err.getvalue() and '--answer "sites=' in command.err.getvalue()
    assert "1 updated" in load(row, answer="sites=same")
    assert "0 created" in load(row) and "0 created" in load(before)


def test_sites_that_were_told_apart_are_not_asked_about_again(load):
    store("construction", name=GARDEN)
    assert "1 created" in load({"name": RETYPED}, answer="sites=different")
    assert "1 unchanged" in load({"name": RETYPED})
    assert known_apart("construction") == {frozenset(Site.objects.values_list("pk", flat=True))}


def test_a_namesake_with_another_permit_and_size_is_added_with_a_note(load, command):
    store("construction", code="P1", name=GARDEN)
    assert "1 created" in load({"code": "P2", "name": GARDEN, "started_area_m2": 7})
    assert f"but differ otherwise: 1 ({GARDEN})" in command.err.getvalue()


def test_nothing_is_asked_within_a_file_or_of_a_site_that_another_row_is(load):
    load({"name": GARDEN}, {"name": RETYPED})
    assert "1 created, 0 updated, 2 unchanged" in load({"name": GARDEN}, {"name": RETYPED}, {"name": f"{GARDEN}工程"})


def test_a_refused_rows_site_is_not_offered_to_another_row(command, regions, file):
    store("construction", name=GARDEN)
    path = file({"name": GARDEN, "started_area_m2": -1}, {"name": RETYPED})
    assert "1 created" in command("import_data", "construction", path, "--skip-refused")


@pytest.mark.slow
def test_the_page_shows_pairs_side_by_side_to_settle_singly_or_together(web, file):
    client = web("manager")
    imported(client, "construction", file(*({"name": f"{GARDEN}{phase}期", **HERE} for phase in "一二三")))
    job = upload(client, "construction", file(*({"name": f"{RETYPED}{phase}期", **NEXT_DOOR} for phase in "一二三")))
    page = client.get(job.get_absolute_url()).text
    assert page.count("51 m apart") == 3 and f"<td>{RETYPED}二期</td><td>{GARDEN}二期</td>" in page
    send(client, job, {job.report["pairs"][0]["key"]: "different", "sites": "same"})
    send(client, job, confirm=True)
    assert job.report["counts"] == {"created": 1, "updated": 2, "unchanged": 0, "refused": 0}
    assert upload(client, "construction", file({"name": f"{GARDEN}工程二期", **HERE})).report["pairs"]


@pytest.mark.parametrize("row", [{"code": "P1", "name": GARDEN}, {"name": RETYPED}, {"name": GARDEN}])
@pytest.mark.parametrize("district", ["450102", "450103"])
def test_a_user_learns_nothing_of_another_districts_sites(web, file, row, district):
    client = web("investigator")
    path = file(row | HERE | {"district": district})
    alone = upload(client, "construction", path).report
    store("construction", code="P1", name=GARDEN, district="450103", **HERE)
    assert without_sample(upload(client, "construction", path).report) == without_sample(alone)


@pytest.mark.slow
def test_a_site_that_has_left_a_users_district_stays_hidden(web, load, file):
    load({"code": "P1", "name": "甲"})
    load({"code": "P1", "name": "甲", "district": "450103"})
    job = imported(web("investigator"), "construction", file({"code": "P1", "name": "甲"}))
    assert job.report["counts"]["created"] == 1
    assert stored() == [("P1", "甲", "450103"), ("P1", "甲", "450102")]


def without_sample(report):
    """The sample has a code that is made anew each time."""
    return report | {"sample": None}
