import io
from zipfile import ZipFile

import openpyxl
import pytest
from pytest import approx

from reports.inventory import Selection
from reports.versions.publishing import publish
from reports.writers.district_zip import write_district_zip
from sources.models import Region
from tests.support.examples import TONNES, store

ROAD = TONNES["road"][0]


def totals(selection, user, **options):
    """The TSP of each workbook, by its file's name."""
    file = io.BytesIO()
    write_district_zip(selection, user, file, **options)
    archive = ZipFile(file)
    books = {name: openpyxl.load_workbook(io.BytesIO(archive.read(name))) for name in archive.namelist()}
    return {name: next(row[2] for row in book["Summary"].values if row[0] == "Total") for name, book in books.items()}


@pytest.mark.slow
def test_every_record_in_reach_is_in_one_workbook_also_of_a_version(regions, users):
    for code in ("450100", "450102", "450102101", "GXQ", "450202"):
        store("road", district=code)
    expected = {
        "450100 南宁市 (in no district).xlsx": approx(ROAD),
        "450102 兴宁区.xlsx": approx(2 * ROAD),
        "450103 青秀区.xlsx": None,
        "GXQ 高新区.xlsx": approx(ROAD),
    }
    shares = []
    assert totals(Selection(2024), users.manager, progress=shares.append) == expected
    assert shares == [0.25, 0.5, 0.75, 1]
    assert totals(Selection(2024), users.investigator) == {"450102 兴宁区.xlsx": approx(2 * ROAD)}
    assert totals(Selection(2024, regions.township), None) == {"450102 三塘镇.xlsx": approx(ROAD)}

    version = publish(Selection(2024, regions.city), users.manager)
    store("road", district="450103")
    Region.objects.filter(code="GXQ").update(name="新区")
    assert totals(Selection(2024, version=version), users.admin) == expected


@pytest.mark.slow
def test_file_names_are_safe_and_distinct(regions):
    for code in ("ab", "AB"):
        Region.objects.create(code=code, name="东/西:区?", parent=regions.far_city)
    names = list(totals(Selection(2024, regions.far_city), None))
    assert names == ["450202 城中区.xlsx", "AB 东_西_区_.xlsx", "ab 东_西_区_ (2).xlsx"]
