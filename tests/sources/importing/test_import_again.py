"""An import over stored records, and its undoing, leave people's work alone."""

from importlib import import_module
from types import SimpleNamespace

import pytest
from django.apps import apps
from django.db import connection

from sources.activities import Activity, OwnFactor
from sources.models import Construction, ImportJob, Road, User, Weather
from sources.review.decisions import decide
from tests.support.examples import csv_file, store, values
from tests.support.importing import imported, send, upload

SILT = "value:silt_loading_g_m2"


@pytest.fixture
def file(tmp_path):
    return lambda *rows: csv_file(tmp_path / "in.csv", *rows)


def road(code, **more):
    return {"district": "450102", "period": "2024", "code": code, "length_km": 2, **more}


def stored(name, model=Road):
    return dict(model.objects.values_list("code", name))


@pytest.mark.parametrize("cells", [{}, {"silt_loading_g_m2": ""}], ids=["no column", "blank cells"])
@pytest.mark.slow
def test_a_remembered_value_fills_blanks_and_leaves_a_measured_one(web, api, file, cells):
    client = web("manager")
    imported(client, "road", file(road("A", **cells)), {SILT: "0.4"})
    api("investigator").patch(f"/api/v1/road/{Road.objects.get().pk}/", {"silt_loading_g_m2": 1.7})
    store("road", code="B", silt_loading_g_m2=None)
    store("road", code="Z", silt_loading_g_m2=0)
    job = imported(client, "road", file(*(road(code, **cells) for code in "ABCZ")))
    assert stored("silt_loading_g_m2") == {"A": 1.7, "B": 0.4, "C": 0.4, "Z": 0}
    assert any("stay" in note and "Silt loading (2)" in note for note in job.report["notes"])


@pytest.mark.slow
def test_an_approved_site_keeps_its_measures_and_its_approval(web, file):
    first, second = list(Construction.entries()["controls"].options)[:2]
    site = store("construction", code="A", controls=[first], status="approved")
    imported(web("manager"), "construction", file(values("construction", code="A")), {"value:controls": [second]})
    assert Construction.objects.values_list("controls", "status", "revision").get() == ([first], "approved", 1)
    assert site.history.count() == 1


@pytest.mark.slow
def test_replacing_is_chosen_for_one_file_only(web, file):
    client = web("manager")
    store("road", code="A")
    store("road", code="B")
    imported(client, "road", file(road("A")), {SILT: "0.4", "replace_stored": "on"})
    imported(client, "road", file(road("B")))
    assert stored("silt_loading_g_m2") == {"A": 0.4, "B": 1}


@pytest.mark.slow
def test_a_value_for_one_class_goes_by_the_class_that_the_record_keeps(web, file):
    store("road", code="A", road_type="branch", silt_loading_g_m2=None)
    store("road", code="B", road_type="rural", silt_loading_g_m2=None)
    given = {"value:road_type": "arterial", f"{SILT}@arterial": "0.4", f"{SILT}@branch": "2"}
    imported(web("manager"), "road", file(road("A"), road("B"), road("C")), given)
    assert stored("road_type") == {"A": "branch", "B": "rural", "C": "arterial"}
    assert stored("silt_loading_g_m2") == {"A": 2, "B": None, "C": 0.4}


def test_set_replaces_while_fill_and_a_mapping_do_not(command, regions, file):
    for code in "ABC":
        store("road", code=code)
    command("import_data", "road", file(road("A")), "--set", "silt_loading_g_m2=0.4", "--save-mapping", "m")
    command("import_data", "road", file(road("B"), road("D")), "--mapping", "m")
    assert stored("silt_loading_g_m2") == {"A": 0.4, "B": 1, "C": 1, "D": 0.4}
    command("import_data", "road", file(road("C"), road("E")), "--fill", "silt_loading_g_m2=3")
    assert stored("silt_loading_g_m2") == {"A": 0.4, "B": 1, "C": 1, "D": 0.4, "E": 3}


@pytest.mark.slow
def test_a_files_unit_goes_with_its_amounts_while_the_stored_process_stays(web, command, file):
    row = {"district": "450102", "period": "2024", "code": "A"}
    command("import_data", "activity", file(row | {"sector": "solvent", "process": "甲", "amount": 5, "unit": "kg"}))
    other = next(iter(Activity.entries()["process"].options))
    imported(web("manager"), "activity", file(row | {"amount": 7}), {"value:unit": "t", "value:process": other})
    assert Activity.objects.values_list("amount", "unit", "sector", "process").get() == (7, "t", "solvent", "甲")


@pytest.mark.slow
def test_weather_keeps_its_height_and_a_factor_its_citation(web, command, file):
    day = {"district": "450102", "date": "2024-03-05", "wind_ms": 2.5}
    command("import_data", "weather", file(day | {"height_m": 2}))
    imported(web("manager"), "weather", file(day, day | {"date": "2024-03-06"}), {"value:height_m": "10"})
    assert list(Weather.objects.order_by("date").values_list("height_m", flat=True)) == [2, 10]
    factor = {"district": "450102", "sector": "solvent", "process": "甲", "ef_vocs": 3}
    command("import_data", "activity_factors", file(factor | {"citation": "Measured"}))
    imported(web("manager"), "activity_factors", file(factor), {"value:citation": "A handbook"})
    assert OwnFactor.objects.get().citation == "Measured"


@pytest.mark.parametrize(
    ("status", "cells", "after"),
    [
        ("returned", {}, "returned"),
        ("returned", {"draft": ""}, "returned"),
        ("returned", {"draft": "no"}, "returned"),
        ("returned", {"draft": "yes"}, "returned"),
        ("returned", {"length_km": 3}, "submitted"),
        ("draft", {}, "draft"),
        ("draft", {"draft": ""}, "draft"),
        ("draft", {"draft": "no"}, "submitted"),
        ("submitted", {"draft": "yes"}, "draft"),
        ("approved", {"draft": "no"}, "approved"),
    ],
)
def test_only_a_changed_value_or_a_word_under_draft_moves_a_status(command, regions, file, status, cells, after):
    store("road", code="A", status=status)
    command("import_data", "road", file(road("A", **cells)))
    assert Road.objects.values_list("status", "revision").get() == (after, 1 if after == status else 2)


@pytest.mark.slow
def test_a_return_keeps_its_reviewer_and_comment_through_imports_and_their_undoing(web, users, file):
    client, record = web("investigator"), store("road", code="A")
    decide([record], "return", users.reviewer, "Measure it again")

    def shown():
        returned = client.get(record.get_absolute_url()).context["returned"]
        return returned and (returned.history_user, returned.history_change_reason)

    imported(client, "road", file(road("A")))
    assert shown() == (users.reviewer, "Measure it again")
    job = imported(client, "road", file(road("A", length_km=3)))
    client.post(f"/imports/{job.pk}/undo/")
    assert shown() == (users.reviewer, "Measure it again")


@pytest.mark.slow
def test_undoing_asks_first_and_an_approval_does_not_block_it(web, users, file):
    store("road", code="A")
    client = web("manager")
    job = imported(client, "road", file(road("A", length_km=9), road("B")))
    decide(list(Road.objects.all()), "approve", users.reviewer)
    page = client.get(f"/imports/{job.pk}/undo/").text
    assert "to be deleted: 1." in page
    assert "Approved since, and undone all the same: 2." in page
    assert Road.objects.count() == 2
    for _click in range(2):
        client.post(f"/imports/{job.pk}/undo/")
    assert list(Road.objects.values_list("code", "length_km", "status")) == [("A", 2, "submitted")]


@pytest.mark.slow
def test_undoing_does_not_overturn_a_later_return(web, users, file):
    store("road", code="A", status="approved")
    client = web("investigator")
    job = imported(client, "road", file(road("A", length_km=9)))
    decide(list(Road.objects.all()), "return", users.reviewer, "Both lengths are wrong")
    client.post(f"/imports/{job.pk}/undo/")
    assert Road.objects.values_list("length_km", "status").get() == (2, "returned")


@pytest.mark.slow
def test_a_manager_undoes_anothers_import_in_their_own_name_without_seeing_its_file(web, users, file):
    rows = file(road("A"), road("B", district="450202"))
    job, client = imported(web("investigator"), "road", rows, {"skip_refused": "on"}), web("manager")
    assert job.get_absolute_url() in client.get("/imports/").text
    statuses = [client.get(f"/imports/{job.pk}/{route}").status_code for route in ("", "original/", "marked/")]
    assert statuses == [200, 404, 404]
    assert web("reviewer").post(f"/imports/{job.pk}/undo/").status_code == 404
    client.post(f"/imports/{job.pk}/undo/")
    assert not Road.objects.exists()
    assert Road.history.get(history_type="-").history_user == users.manager


@pytest.mark.slow
def test_a_manager_cannot_undo_an_import_that_reaches_beyond_their_regions(web, users, regions, file):
    users.manager.regions.set([regions.own])
    wide = imported(web("reviewer"), "road", file(road("A"), road("B", district="450103")))
    narrow = imported(web("reviewer"), "road", file(road("C")))
    assert [web("manager").post(f"/imports/{job.pk}/undo/").status_code for job in (wide, narrow)] == [404, 302]
    assert set(stored("status")) == {"A", "B"}


@pytest.mark.slow
def test_the_command_undoes_in_no_users_name(web, command, regions, file):
    job = imported(web("investigator"), "road", file(road("A")))
    User.objects.get(username="investigator").regions.set([regions.other])
    command("undo_import", job.pk)
    assert Road.history.get(history_type="-").history_user is None


@pytest.mark.slow
def test_a_confirmation_that_imports_nothing_says_why(web, file):
    client = web("manager")
    job = upload(client, "road", file(road("A"), road("B", length_km=-1)))
    send(client, job, {SILT: "0.4"}, confirm=True)
    assert "so it was checked again" in client.get(job.get_absolute_url()).text
    send(client, job, confirm=True)
    assert "because of the errors below" in client.get(job.get_absolute_url()).text
    send(client, job)
    assert "Nothing has been imported" not in client.get(job.get_absolute_url()).text


@pytest.mark.slow
def test_a_file_read_with_a_commands_mapping_imports_at_the_first_confirmation(web, command, file):
    command("import_data", "road", file(road("A")), "--set", "silt_loading_g_m2=0.4", "--save-mapping", "m")
    client = web("manager")
    send(client, upload(client, "road", file(road("B"))), confirm=True)
    assert stored("silt_loading_g_m2") == {"A": 0.4, "B": 0.4}


def test_a_waiting_job_of_release_1_opens_and_imports(web, file):
    client = web("manager")
    job = upload(client, "road", file(road("A")))
    plan = {"answers": {}, "values": {"silt_loading_g_m2": 0.4}, "datum": "wgs84", "skip_refused": False}
    job.report.pop("confirmed", None)
    ImportJob.objects.update(plan=plan, report=job.report)
    send(client, job, confirm=True)
    assert stored("silt_loading_g_m2") == {"A": 0.4}


@pytest.mark.slow
def test_the_upgrade_opens_earlier_imports_to_their_manager(web, file):
    job = imported(web("investigator"), "road", file(road("A")))
    job.districts.clear()
    migration = import_module("sources.migrations.0005_districts_of_earlier_imports")
    migration.note_districts(apps, SimpleNamespace(connection=connection))
    web("manager").post(f"/imports/{job.pk}/undo/")
    assert not Road.objects.exists()
