"""The columns that a bureau keeps on its sites are imported, shown, searched and exported, and stay with the bureau."""

import re

import pytest
from django.core.management import CommandError

from sources.models import Construction, ImportJob, OwnColumn, Site
from sources.sites.own_columns import texts_by_name
from tests.support.examples import csv_file, rows_of, store
from tests.support.importing import imported

ROW = {"编号": "C1", "名称": "锦江花园", "区县": "450102", "开工面积(m²)": 1000}


@pytest.fixture
def contact(regions):
    return OwnColumn.objects.create(kind="construction", name="联系人")


@pytest.fixture
def load(command, tmp_path):
    def run(text, *flags):
        path = csv_file(tmp_path / "sites.csv", ROW | {"联系人": text})
        command("import_data", "construction", path, *(flags or ("--year", 2024)))
        return ImportJob.objects.latest("pk")

    return run


def contacts():
    return [texts["联系人"] for texts in texts_by_name(Site.objects.values_list("pk", flat=True)).values()]


def with_contact(contact, text, **changes):
    record = store("construction", **changes)
    Site.objects.filter(pk=record.site_id).update(columns={contact.key: text})
    return record


def test_an_import_fills_a_column_and_the_next_changes_it_without_touching_the_record(contact, load, command):
    load("王工 13800000000")
    load("李工")
    assert "联系人 (1)" in command.err.getvalue()
    assert contacts() == ["李工"]
    assert Construction.objects.get().revision == 1


def test_undoing_an_import_puts_the_text_back(contact, load, command):
    load("王工")
    command("undo_import", load("李工").pk)
    assert contacts() == ["王工"]


def test_an_older_ledger_does_not_replace_a_newer_contact(contact, load):
    load("十月的", "--from", "2024-10")
    load("六月的", "--from", "2024-06")
    assert contacts() == ["十月的"]
    load("十一月的", "--from", "2024-11")
    assert contacts() == ["十一月的"]


def test_a_text_that_is_too_long_is_refused_at_its_cell(contact, load, command):
    with pytest.raises(CommandError) as refusal:
        load("长" * 501)
    assert re.search("E2.*At most 500", f"{command.err.getvalue()}{refusal.value}")
    assert not Construction.objects.exists()


@pytest.mark.parametrize("ending", ["csv", "xlsx", "geojson"])
def test_an_export_has_the_column_and_imports_back(contact, command, tmp_path, ending):
    with_contact(contact, "=1+1 王工", lon=108.3, lat=22.8)
    command("export_data", "construction", "--year", 2024, "--output", tmp_path / f"out.{ending}")
    Site.objects.update(columns={})
    command("import_data", "construction", tmp_path / f"out.{ending}")
    assert contacts() == ["=1+1 王工"]


def test_a_list_exports_the_column_under_its_name(contact, web):
    with_contact(contact, "王工")
    exported = web("investigator").get("/construction/export/?format=csv").getvalue().decode()
    assert rows_of(exported)[0]["联系人"] == "王工"


def test_a_text_is_shown_and_found_only_in_its_district(contact, web, api):
    ours = with_contact(contact, "<b>王工</b>", name="甲工地")
    with_contact(contact, "王工", name="乙工地", district="450103")
    client = web("investigator")
    assert "&lt;b&gt;王工&lt;/b&gt;" in client.get(f"/sites/{ours.site_id}/").text
    found = client.get("/sites/?q=王工").text
    assert "甲工地" in found and "乙工地" not in found
    (served,) = api("investigator").get("/api/v1/sites/").json()["results"]
    assert served["columns"] == {"联系人": "<b>王工</b>"}


def test_a_contact_never_reaches_the_operator(contact, web, client):
    record = with_contact(contact, "王工 13800000000")
    link = re.search(r"/answer/[\w-]+/", web("investigator").post(f"/construction/{record.pk}/link/", {"days": 7}).text)
    page = client.get(link[0])
    assert page.status_code == 200
    assert "13800000000" not in page.text and "联系人" not in page.text


def test_two_people_who_fill_in_different_columns_both_keep_theirs(contact, web):
    street = OwnColumn.objects.create(kind="construction", name="街道办")
    record = with_contact(contact, "王工")
    opened = {f"initial-{contact.key}": "王工", contact.key: "王工", f"initial-{street.key}": "", street.key: ""}
    web("reviewer").post(f"/sites/{record.site_id}/columns/", opened | {contact.key: "李工"})
    web("investigator").post(f"/sites/{record.site_id}/columns/", opened | {street.key: "民生街道"})
    assert texts_by_name([record.site_id])[record.site_id] == {"联系人": "李工", "街道办": "民生街道"}


@pytest.mark.parametrize("name", ["联系人", "开工面积", "Started area", "code"])
def test_a_name_that_a_file_would_read_as_another_column_is_refused(contact, web, name):
    page = web("manager").post("/sites/columns/", {"kind": "construction", "name": name})
    assert "There is already a column" in page.text
    assert OwnColumn.objects.count() == 1


def test_a_column_is_deleted_only_by_a_manager_of_all_its_sites(contact, web):
    with_contact(contact, "王工", district="450202")
    web("manager").post(f"/sites/columns/{contact.pk}/", {"delete": ""})
    assert contacts() == ["王工"]
    web("admin").post(f"/sites/columns/{contact.pk}/", {"delete": ""})
    assert not OwnColumn.objects.exists()
    assert Site.objects.get().columns == {}


@pytest.mark.slow
def test_a_manager_keeps_a_column_of_a_file_while_importing_it(web, tmp_path):
    path = csv_file(tmp_path / "sites.csv", ROW | {"统计时段": 2024, "联系人": "王工"})
    imported(web("manager"), "construction", path, {"column:联系人": "keep"})
    assert contacts() == ["王工"]
