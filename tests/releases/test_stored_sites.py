"""Release 1's records, which had no sites, after the upgrade."""

import json
import sqlite3
from collections import defaultdict
from contextlib import closing

import pytest

from sources.filings import RECORDS
from tests.releases import stored as stored_releases
from tests.support.examples import csv_file, rows_of, values
from tests.support.installation import Installation

pytestmark = pytest.mark.process

EDIT = """
import json
from sources import saving
from sources.models import Construction
from sources.records import Door

twins = list(Construction.objects.filter(code__iexact="twin-1", year=2020).order_by("code"))
for record in twins:
    record.name += " edited"
    saving.save([record], None, Door.FORM)
print(json.dumps([[record.pk, record.site_id, record.district.code] for record in twins]))
"""


def query(installation, sql):
    with closing(sqlite3.connect(installation.folder / "data" / "inventory.sqlite3")) as database, database:
        database.row_factory = sqlite3.Row
        return [dict(row) for row in database.execute(sql)]


def records(installation):
    return {kind: query(installation, f"SELECT * FROM sources_{kind} ORDER BY id") for kind in RECORDS}


def test_records_join_sites_and_no_value_tonne_or_checksum_changes(tmp_path):
    expected = stored_releases.unpack(stored_releases.STORED / "1.0.zip", tmp_path)
    with Installation(tmp_path) as installation:
        before = records(installation)
        installation.run("migrate")
        after = records(installation)
        assert stored_releases.differences(expected, stored_releases.reports_of(installation, expected)) == []
    sites = defaultdict(set)
    for kind, model in RECORDS.items():
        for old, new in zip(before[kind], after[kind], strict=True):
            assert old.items() <= new.items()
            sites[model.site_kind(), old["district_id"], old["code"]].add(new["site_id"])
    assert {len(ids) for ids in sites.values()} == {1}
    assert len(set.union(*sites.values())) == len(sites)
    assert {row["site_id"] for row in after["inspection"]} & {row["site_id"] for row in after["construction"]}


def test_codes_that_differ_only_by_case_stay_apart_are_still_edited_and_imported_and_are_offered_for_merging(tmp_path):
    stored_releases.unpack(stored_releases.STORED / "1.0.zip", tmp_path)
    codes = ["TWIN-1", "twin-1"]
    with Installation(tmp_path) as installation:
        ids = [row["id"] for row in records(installation)["construction"][:2]]
        for pk, code, name in zip(ids, codes, "甲乙", strict=True):
            district = "(SELECT id FROM sources_region WHERE code = 'KFQ01')"
            changes = f"code = '{code}', name = '{name}', period = '2020', year = 2020, district_id = {district}"
            query(installation, f"UPDATE sources_construction SET {changes} WHERE id = {pk}")
        installation.run("migrate")
        (_, one, _), (_, other, _) = json.loads(installation.run("shell", "-v0", "-c", EDIT))
        rows = [
            values("construction", code=code, district="KFQ01", period="2020", started_area_m2=area)
            for code, area in zip(codes, (100, 200), strict=True)
        ]
        installation.run("import_data", "construction", str(csv_file(tmp_path / "again.csv", *rows)))
        stored = query(
            installation, "SELECT id, code, site_id, started_area_m2 FROM sources_construction WHERE year = 2020"
        )
        findings = rows_of(installation.run("check_data", "--year", "2020"))
    assert one != other
    assert sorted(tuple(row.values()) for row in stored) == [
        (ids[0], "TWIN-1", one, 100),
        (ids[1], "twin-1", other, 200),
    ]
    assert [row["code"] for row in findings if row["rule"] == "duplicate"] == ["twin-1"]
