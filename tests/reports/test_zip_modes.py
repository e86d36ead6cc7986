"""A colleague on the same machine can read what is unpacked from a report, but not from a backup."""

import io
import zipfile

import pytest

from inventory_site.backup.archive import Manifest, Writer
from reports.inventory import Selection
from reports.writers.district_zip import write_district_zip
from tests.support.examples import store
from tests.support.grids import SITE


def modes(file):
    with zipfile.ZipFile(file) as archive:
        return {member.external_attr >> 16 & 0o777 for member in archive.infolist()}


@pytest.mark.slow
def test_model_files_and_district_workbooks_are_readable_by_all(grid):
    store("construction", **SITE)
    districts = io.BytesIO()
    write_district_zip(Selection(2024), None, districts)
    assert modes(grid("out.zip", "--griddesc", "GRIDDESC", "--date", "2024-03-10")) == modes(districts) == {0o644}


def test_a_backups_members_stay_private():
    file = io.BytesIO()
    with Writer(file) as backup:
        backup.add("tables/a.jsonl", [b"[]"])
        backup.add("uploads/a.jpg", [b"a"])
        backup.finish(Manifest(1, "", [], {}, {}, {}, backup.sha256))
    assert modes(file) == {0o600}
