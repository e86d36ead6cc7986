"""The short cuts for many rows give what the plain ways give."""

import datetime
import io
import itertools
import zipfile

import openpyxl
import pytest
import xlsxwriter
from django.core.management import CommandError
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils.translation import gettext_lazy

from reports.export_formats import EXPORT_FORMATS
from reports.inventory import Selection
from sources import fields, saving
from sources.filings import RECORDS
from sources.geography import shapes
from sources.importing.engine import Import
from sources.importing.plan import Plan
from sources.records import Door
from sources.spreadsheets import fast_rows, workbooks
from sources.spreadsheets.resources.building import blank_maker, loaded
from sources.surveys import SURVEYS
from tests.support.examples import TONNES, csv_file, store, values
from tests.support.installation import ROOT
from tests.support.non_empty import non_empty

Road = SURVEYS["road"]
DAY = datetime.date(2024, 3, 5)
RAWS = [None, "", " ", "a", " a", "a\tb", "a\x00", "a\u2060", "x" * 300, "1", "2024", "paved", "watering;sweeping"]
RAWS += [0, 1, True, 0.0, -0.0, 1.0, -1.0, 1e300, float("nan"), float("inf"), DAY, [], ["watering"], [1], [[]], {}]


@pytest.mark.slow
def test_a_column_reads_as_its_cells_do(db):
    kinds = {(type(f), f.blank, getattr(f, "positive", 0)): f for r in RECORDS.values() for f in r.entries().values()}
    for field, raws in non_empty(itertools.product(kinds.values(), itertools.permutations(RAWS, 2))):
        if not getattr(field, "extensible", False) or all(isinstance(raw, list | None) for raw in raws):
            (together, faults), (singly, expected) = field.read_all(raws), fields.read_each(field.read, raws)
            assert (repr(list(together)), faults) == (repr(singly), expected), (field, raws)


def test_a_sound_line_is_what_mending_would_give():
    line = {"type": "LineString", "coordinates": [[108.1, 22.0], [108.2, 22.5]], "bbox": []}
    assert shapes.clean(line) == shapes.mend(line)[0] == {"type": "LineString", "coordinates": line["coordinates"]}


def test_instances_are_what_the_orm_would_build(regions):
    def contents(item):
        return vars(item) | {"_state": (item._state.adding, item._state.db)}

    for model in RECORDS.values():
        assert contents(blank_maker(model)()) == contents(model())
    make = blank_maker(Road)
    assert make().controls is not make().controls
    store("road", controls=["watering"], surveyed_on=DAY)
    assert contents(next(loaded(Road.objects.all()))) == contents(Road.objects.get())


def test_a_saved_record_and_its_history_hold_what_was_given(users):
    line = {"type": "LineString", "coordinates": [[108.1, 22.0], [108.2, 22.5]]}
    saving.delete([gone := store("road")], None, Door.SCRIPT)
    record = store("road", name="路\\N'\"", geometry=line, controls=["watering"], surveyed_on=DAY, speed_kmh=0.1 + 0.2)
    record.remarks = "a\nb"
    saving.save([record], users.admin, Door.FORM, "why")
    change = Road.history.filter(id=record.pk).first()
    for field in Road._meta.fields:
        assert len({repr(field.to_python(getattr(one, field.attname))) for one in (Road.objects.get(), change)}) == 1
        assert getattr(change, field.attname) == getattr(record, field.attname)
    assert (change.history_type, change.history_user, change.door) == ("~", users.admin, "form")
    assert record.pk > gone.pk


def test_a_file_is_one_whole_across_batches(regions, command, tmp_path, monkeypatch):
    monkeypatch.setattr(saving, "BATCH", 2)
    known = store("road", name="old")
    rows = [values("road", name=name, period=period) for period in ("2023", "2024") for name in ("a", "old", "b")]
    with pytest.raises(CommandError):
        command("import_data", "road", csv_file(tmp_path / "bad.csv", *rows, rows[0], values("road", wet_days=400)))
    assert [line.split(",")[0] for line in command.err.getvalue().splitlines() if line.startswith("row")] == [
        "row 8",
        "row 9",
    ]
    assert "5 created, 0 updated, 1 unchanged" in command("import_data", "road", csv_file(tmp_path / "a.csv", *rows))
    sites = set(Road.objects.values_list("name", "code"))
    assert len(sites) == 3
    assert ("old", known.code) in sites


def test_an_overlap_stored_after_the_check_still_stops_an_import(regions, tmp_path):
    run = Import("road", Plan())
    run.check(csv_file(tmp_path / "a.csv", values("road", code="A"), values("road", code="B")).read_bytes())
    store("road", code="B", period="2024Q1")
    with pytest.raises(fields.ValidationError, match="already has a record for 2024Q1"):
        run.store()
    assert Road.objects.count() == 1


def test_an_import_takes_no_query_for_each_row(regions, command, tmp_path):
    counts = []
    for size in (1, 2, 300):  # The first has no stored sites to match.
        path = csv_file(tmp_path / "a.csv", *(values("road", code=f"{size}-{n}") for n in range(size)))
        with CaptureQueriesContext(connection) as queries:
            command("import_data", "road", path)
        counts.append(len(queries))
    assert counts[1] >= counts[2]
    assert Road.history.filter(door="import", history_type="+").count() == 303


@pytest.mark.parametrize(
    "odd", ["plain", "a\x01", "_x0041_", "<r>a</r>", True, float("nan"), datetime.date(1900, 1, 5)]
)
def test_a_run_of_rows_is_byte_for_byte_what_xlsxwriter_writes(odd, monkeypatch):
    cells = [None, "", "=1+1", " a ", "甲<&>\"'\n", gettext_lazy("Name"), 0, 7, 0.1 + 0.2, -1e-20, 1e22, DAY]
    rows = [[cells[(row + index) % len(cells)] for index in range(28)] for row in range(130)]
    rows[70][1] = odd
    taken, append = [], fast_rows.append
    monkeypatch.setattr(workbooks, "BATCH", 60)
    monkeypatch.setattr(fast_rows, "append", lambda *given: taken.append(append(*given)) or taken[-1])

    def parts():
        with workbooks.Book(file := io.BytesIO()) as book:
            columns = [workbooks.Column("h", number_format=f"0.{'0' * index}") for index in range(28)]
            book.table("Rows", columns, rows, titles=["Title"]).paragraph("Note")
        return [zipfile.ZipFile(file).read(name) for name in ("xl/worksheets/sheet1.xml", "xl/styles.xml")]

    fast = parts()
    assert taken == [True, odd == "plain"]
    monkeypatch.setattr(fast_rows, "append", lambda *given: False)
    assert fast == parts()


def test_the_pinned_xlsxwriter_is_the_one_whose_insides_are_used():
    requirements = (ROOT / "requirements.txt").read_text(encoding="utf-8").splitlines()
    assert f"XlsxWriter=={xlsxwriter.__version__}" in requirements
    assert xlsxwriter.__version__ == fast_rows.TESTED_XLSXWRITER


def test_another_xlsxwriter_writes_every_row_its_own_way(monkeypatch):
    taken, append = [], fast_rows.append
    monkeypatch.setattr(xlsxwriter, "__version__", "3.99.0")
    monkeypatch.setattr(workbooks, "BATCH", 60)
    monkeypatch.setattr(fast_rows, "append", lambda *given: taken.append(append(*given)) or taken[-1])
    with workbooks.Book(file := io.BytesIO()) as book:
        book.table("Rows", [workbooks.Column("h")], [[number] for number in range(130)])
    assert taken == [False, False]
    assert [row[0] for row in openpyxl.load_workbook(file).active.values] == ["h", *range(130)]


@pytest.fixture
def many_roads(regions, monkeypatch):
    monkeypatch.setattr(workbooks, "EXCEL_ROWS", 71)
    codes = [f"R{number:03}" for number in range(150)]
    saving.save([Road(**values("road", code=code, district=regions.own)) for code in codes], None, Door.SCRIPT)
    return codes


@pytest.mark.slow
def test_an_export_goes_on_in_further_sheets_and_imports_back(many_roads, command, tmp_path):
    command("export_data", "road", "--output", path := tmp_path / "roads.xlsx")
    sheets = [[row[0] for row in sheet.values] for sheet in openpyxl.load_workbook(path)]
    assert sheets == [["Code", *many_roads[start : start + 70]] for start in (0, 70, 140)]
    assert "0 created, 0 updated, 150 unchanged" in command("import_data", "road", path, "--sheet", "*")


@pytest.mark.slow
def test_so_does_the_inventory_workbook(many_roads):
    EXPORT_FORMATS["xlsx"].write(Selection(2024), None, file := io.BytesIO(), lambda share: None)
    sheets = [list(sheet.values) for sheet in openpyxl.load_workbook(file) if sheet.title.startswith("Road dust")]
    assert [len(rows) for rows in sheets[:-1]] == [71, 71]
    assert [row[0] for rows in sheets for row in rows if row[0] in many_roads] == many_roads
    assert (sheets[-1][-1][0], sheets[-1][-1][5]) == ("Total", pytest.approx(150 * TONNES["road"][0]))
