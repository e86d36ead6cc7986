"""Local defaults are edited as tables by class, and go out and come back as a sheet."""

import io

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from pytest import approx

from calculations.models import LocalFactor
from calculations.starter import adoption
from sources.surveys import SURVEYS
from tests.support.edits import store_local_factor
from tests.support.examples import result_of, store

pytestmark = pytest.mark.slow
QUERY = "?kind=road&region=450100&first_year=2024&last_year=2024"
PAGE = f"/factors/defaults/{QUERY}"
TRAFFIC, WEIGHT = "road.traffic-arterial", "road.vehicle_weight-arterial"


@pytest.fixture
def manager(web, regions):
    adoption.adopt(regions.city, 2024, None)
    return web("manager")


def boxes(page):
    """Return what a browser would send from this page."""
    entries = page.context["edit"].entries
    return {name: one.text for name, one in entries.items()} | {f"opened-{n}": one.opened for n, one in entries.items()}


def confirmed(preview, citation="Counts of May"):
    return boxes(preview) | {"confirm": preview.context["edit"].digest, "citation": citation}


def own():
    stored = LocalFactor.objects.filter(is_starter=False)
    return sorted((f"{one.table}-{one.row}", one.years, one.values[0], one.citation) for one in stored)


def upload(client, content, page=PAGE):
    return client.post(page, {"import": "", "file": SimpleUploadedFile("defaults", content)})


def test_several_cells_are_previewed_and_saved_once(manager):
    road = store("road", traffic_per_hour=None)
    preview = manager.post(PAGE, boxes(manager.get(PAGE)) | {TRAFFIC: "500", WEIGHT: "2"})
    assert preview.context["effect"].rows[0] == approx((46.512, 23.256, -23.256)) and not own()
    assert manager.post(PAGE, confirmed(preview, citation="")).context["cited"].errors and not own()
    assert [manager.post(PAGE, confirmed(preview)).status_code for _click in range(2)] == [302, 302]
    assert own() == [(TRAFFIC, "2024", 500, "Counts of May"), (WEIGHT, "2024", 2, "Counts of May")]
    assert result_of(road).tsp_t == approx(23.256)


def test_each_cell_says_where_its_value_comes_from(manager, regions):
    store_local_factor(regions.city, "road.traffic", "arterial", [500])
    store_local_factor(regions.own, "road.traffic", "branch", [50])
    entries = manager.get(PAGE.replace("450100", "450102")).context["edit"].entries
    shown = [entries[f"road.traffic-{row}"].cell.shown for row in ("arterial", "branch", "secondary")]
    assert shown == ["500 (Inherited)", "50 (Own value)", "400 (Starter value)"]


@pytest.mark.parametrize(("typed", "new"), [("600", [(TRAFFIC, "2024", 600, "Counts of May")]), ("", [])])
def test_changing_or_clearing_one_year_keeps_the_others(manager, regions, typed, new):
    store_local_factor(regions.city, "road.traffic", "arterial", [500])
    manager.post(PAGE, confirmed(manager.post(PAGE, boxes(manager.get(PAGE)) | {TRAFFIC: typed})))
    assert own() == [(TRAFFIC, "2023", 500, "Survey"), *new]


def test_a_colleagues_change_is_neither_undone_nor_overwritten_unseen(manager, regions):
    opened = boxes(manager.get(PAGE))
    preview = manager.post(PAGE, opened | {TRAFFIC: "600"})
    store_local_factor(regions.city, "road.traffic", "arterial", [500])
    assert "Someone has changed this to 500" in manager.post(PAGE, confirmed(preview)).text
    manager.post(PAGE, confirmed(manager.post(PAGE, opened | {WEIGHT: "2"})))
    assert [row[:3] for row in own()] == [(TRAFFIC, "2023–2024", 500), (WEIGHT, "2024", 2)]


def test_only_what_was_previewed_is_saved(manager):
    preview = manager.post(PAGE, {TRAFFIC: "500"})
    assert "changed since the preview" in manager.post(PAGE, confirmed(preview) | {TRAFFIC: "5000"}).text
    assert "Must be at least 0" in manager.post(PAGE, confirmed(preview) | {TRAFFIC: "-5"}).text
    assert not own()


@pytest.mark.parametrize("kind", SURVEYS)
def test_an_exported_sheet_comes_back_without_a_change_in_the_other_language(manager, regions, kind):
    store_local_factor(regions.city, "road.traffic", "arterial", [1000 / 3])
    store_local_factor(regions.city, "construction.local", "all", [1e-5])
    query = QUERY.replace("road", kind)
    manager.cookies["django_language"] = "zh-hans"
    content = manager.get(f"/factors/defaults.xlsx{query}").getvalue()
    manager.cookies["django_language"] = "en"
    page = upload(manager, content, f"/factors/defaults/{query}")
    assert "Nothing differs from what is stored." in page.text and page.context["notes"] == []


def test_a_number_typed_into_the_sheet_becomes_an_own_value(manager):
    book = openpyxl.load_workbook(io.BytesIO(manager.get(f"/factors/defaults.xlsx{QUERY}").getvalue()))
    arterial = next(row for row in book.worksheets[0].rows if row[3].value == "[1000] Starter value")
    arterial[3].value, arterial[1].value = 800, "[2.5] Starter value"
    file = io.BytesIO()
    book.save(file)
    preview = upload(manager, file.getvalue())
    assert "[2.5] is in brackets, so it is not taken" in preview.text
    manager.post(PAGE, confirmed(preview))
    assert own() == [(TRAFFIC, "2024", 800, "Counts of May")]


def test_a_faulty_sheet_names_its_cells_and_gives_nothing(manager):
    rows = ["class,road.traffic,Default speed (mph)", "arterial,500,", "branch,many,30", "lane,5,", "arterial,600,"]
    page = upload(manager, "\n".join(rows).encode())
    assert [fault.partition(":")[0][-2:] for fault in page.context["faults"]] == ["B3", "C3", "B4", "B5"]
    assert not page.context["edit"].changed


def test_a_districts_manager_cannot_set_the_citys_defaults(web, regions, users):
    users.manager.regions.set([regions.own])
    assert "outside your regions" in web("manager").post(PAGE, {TRAFFIC: "500", "confirm": ""}).text
