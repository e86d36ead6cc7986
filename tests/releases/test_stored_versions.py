"""The versions that release 1 stored, after the upgrade."""

import json

import pytest
from pytest import approx

from tests.releases import stored as stored_releases
from tests.support.examples import rows_of
from tests.support.installation import Installation

BEFORE = """
import datetime
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

apps = MigrationExecutor(connection).loader.project_state([("reports", "0001_initial")]).apps
city = apps.get_model("sources.Region").objects.get(code="459900")
published = apps.get_model("reports.Version").objects.get(pk=2).published_at
apps.get_model("reports.Reference").objects.create(
    name="Stored", citation="-", region=city, home=city, year=2023, mapping={"dust": "其中:道路"},
    totals=[["扬尘", {"pm10": 60}], ["其中:道路", {"pm10": 40}], ["交通", {"pm10": 30}], ["All sectors", {"pm10": 90}]],
)
which = {"id": 900, "region": city, "year": 2023, "sector": "dust", "subject": "activity", "reason": "-"}
apps.get_model("reports.Grade").objects.create(grade="C", **which)
for grade, change, days in (("A", "+", -1), ("C", "~", 1)):
    entry = {"history_type": change, "history_date": published + datetime.timedelta(days)}
    apps.get_model("reports.HistoricalGrade").objects.create(grade=grade, **entry, **which)
"""
AFTER = """
import json
from reports.inventory import frozen_supporting
from reports.versions import models, publishing

versions = list(models.Version.objects.order_by("pk"))
grades = [one.grade for one in frozen_supporting.supporting_data(versions[1]).grades(2023)]
print(json.dumps([[[one.checksum, publishing.is_intact(one)] for one in versions], grades]))
"""


def test_each_manager_gets_the_published_part_back_and_the_checksums_hold(installation):
    expected = stored_releases.unpack(stored_releases.STORED / "1.0.zip", installation.folder / "old")
    installation.run("restore", "old/backup.zip")
    installation.serve()

    def records(manager):
        rows = installation.api(expected["tokens"][manager], "GET", "inventory/?version=2&by=record")["results"]
        return {row["code"]: row["pm10_t"] for row in rows}

    assert records("losing") == approx({"STAYS": 13.181, "MOVES": 8.928})
    assert list(records("gaining")) == ["NEXT-DOOR"]
    assert records("city").keys() == {"STAYS", "MOVES", "NEXT-DOOR", "GOES"}
    sites = installation.api(expected["tokens"]["city"], "GET", "inventory/?version=2&by=site")["results"]
    assert {row["code"]: row["pm10_t"] for row in sites} == records("city")
    origins = installation.api(expected["tokens"]["city"], "GET", "inventory/?version=1&by=origin")
    assert sum(row["pm10_t"] for row in origins["results"]) == approx(origins["total"]["pm10_t"])
    assert {row["origin"] for row in origins["results"]} == {"surveyed"}  # It was published with no local value.
    checksums, _grades = json.loads(installation.run("shell", "-v0", "-c", AFTER))
    assert checksums == [[version["checksum"], True] for version in expected["kept"]["versions"]]


@pytest.mark.process
def test_a_stored_reference_is_counted_once_and_a_version_gets_the_grade_that_it_was_published_with(tmp_path):
    stored_releases.unpack(stored_releases.STORED / "1.0.zip", tmp_path)
    with Installation(tmp_path) as installation:
        installation.run("shell", "-v0", "-c", BEFORE)
        installation.run("migrate")
        assert json.loads(installation.run("shell", "-v0", "-c", AFTER))[1] == ["A"]
        for inventory in ("--year=2023", "--version=2"):
            rows = [
                row
                for row in rows_of(installation.run("compare_references", inventory, "--reference=Stored"))
                if row["pollutant"] == "pm10"
            ]
            assert [(row["row"], float(row["reference_t"])) for row in rows] == [
                ("class", 60),
                ("mapped_total", 60),
                ("reference_only", 30),
                ("total", 90),
            ]
