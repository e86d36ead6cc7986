"""The audit workbook, recalculated from scratch by LibreOffice, and the summary's charts."""

import io
import shutil
import subprocess
from zipfile import ZipFile

import openpyxl
import pytest
from django.utils import translation
from pytest import approx

from calculations.models import Result
from calculations.starter import adoption
from reports.inventory import Selection, open_inventory
from reports.versions.publishing import publish
from reports.writers.audit import groups, write_audit
from reports.writers.audit.excel_formulas import in_excel
from reports.writers.workbook import write_workbook
from sources.models import Region
from tests.support.edits import change, store_local_factor
from tests.support.examples import TONNES, store, tonnes
from tests.support.non_empty import non_empty
from tests.support.weather import DAYS, store_weather
from tests.support.worked_cases import CASES, HANDBOOK, REFINED

pytestmark = pytest.mark.usefixtures("regions")


def written(selection, write=write_audit):
    file = io.BytesIO()
    with open_inventory(selection, None) as inventory:
        write(inventory, file)
    return file


def rows(book):
    """The cells of each record, by its name."""
    return {row[1].value: row for sheet in book.worksheets[3:] for row in sheet.iter_rows(min_row=4)}


def numbers(cells):
    return [cell.value for cell in cells]


def close_to(values, **more):
    return tuple(
        approx(value, rel=1e-9, **more) if isinstance(value, int | float) else value or None for value in values
    )


def total(book):
    return numbers(next(row for row in book["Summary"].rows if row[0].value == "Total")[3:6])


def cell_of(row, symbol):
    return next(cell for cell in row if f"\n{symbol}\n" in str(cell.parent.cell(3, cell.column).value))


def recalculated(folder, books):
    """Saving through openpyxl drops every cached value."""
    for name, book in books.items():
        book.save(folder / f"{name}.xlsx")
    options = [f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless", "--convert-to", "xlsx"]
    files = [folder / f"{name}.xlsx" for name in books]
    subprocess.run(["soffice", *options, "--outdir", folder / "out", *files], check=True, capture_output=True)
    return {name: openpyxl.load_workbook(folder / "out" / f"{name}.xlsx", data_only=True) for name in books}


def store_every_way(regions):
    for number, (kind, changes, _tonnes, _warnings) in enumerate(CASES):
        store(kind, name=f"case {number}", **changes)
    days = [day.replace(year=2024) for day in DAYS]
    weather = {"wind_ms": lambda day: 2 + day.month / 4, "peak_wind_ms": lambda day: 6 + day.day / 2}
    store_weather(regions.other, days, precipitation_mm=lambda day: 3.0 * (day.day < 6), temperature_c=20, **weather)
    store_local_factor(regions.other, "road.paved_size", "all", [None, None, 0.21])
    store_local_factor(regions.other, "construction.local", "all", [5e-4])
    for name, kind, changes in [
        ("wet road", "road", {"wet_days": None}),
        ("windy soil", "soil", {"wind_ms": None, "precipitation_mm": None, "temperature_c": None, "period": "2024Q2"}),
        ("windy site", "construction", REFINED | {"wind_ms": None}),
        ("windy pile", "stockpile", {"wind_ms": None, "peak_wind_ms": None}),
        ("local site", "construction", {"method": "local"}),
    ]:
        store(kind, name=name, district="450103", **changes)
    for code in ("gxq", "01", "1"):  # SUMIF would confuse these, and the first with GXQ.
        Region.objects.create(code=code, name=f"={code}*", parent=regions.city)
        store("soil", name=f"=1+{code}", district=code)
    store("road", name="long road", district="450102101")
    store("road", name="typed alike", controls=["watering"], efficiency_tsp=66)
    store("construction", name="refined", **REFINED)
    store("stockpile", name="declared", **HANDBOOK)


@pytest.mark.process
def test_libreoffice_agrees_with_the_database_and_follows_changes(regions, tmp_path):
    if not shutil.which("soffice"):
        pytest.skip("LibreOffice is not installed.")
    store_every_way(regions)
    live = written(Selection(2024))
    with translation.override("zh-hans"):
        frozen = written(Selection(2024, version=publish(Selection(2024, regions.city), None)))
    books = {name: openpyxl.load_workbook(live) for name in ("live", "input", "factors")}
    cell_of(rows(books["input"])["long road"], "L").value = 6
    edited = rows(books["factors"])
    for name, symbol, value in [("refined", "r10", 0.98), ("declared", "k0", 1.48), ("typed alike", "η · PM10", 10)]:
        address = cell_of(edited[name], symbol).value.partition("!")[2].removesuffix("/100").replace("$", "")
        books["factors"]["Factors used"][address] = value
    assert cell_of(edited["typed alike"], "η · TSP").value == 0.66
    books = recalculated(tmp_path, books | {"frozen": openpyxl.load_workbook(frozen)})

    stored = {result.name: tonnes(result) for result in Result.objects.all()}
    for name, file in (("live", live), ("frozen", frozen)):
        found = rows(books[name])
        assert (found.keys(), len(books[name].worksheets)) == (stored.keys(), 3 + 8)
        for record, row in non_empty(found.items()):
            assert numbers(row[5:11]) == approx(stored[record] * 2, rel=1e-9, abs=0), record
        for cached in openpyxl.load_workbook(file, data_only=True):
            for before, after in non_empty(zip(cached.values, books[name][cached.title].values, strict=False)):
                assert after[: len(before)] == close_to(before[: len(after)], abs=1e-9)
    with open_inventory(Selection(2024), None) as inventory:
        before, districts = tonnes(inventory.total), inventory.by_district()
    assert total(books["live"]) == approx(before, rel=1e-9)
    for row, district in zip(list(books["live"]["By district"].values)[3:-1], districts, strict=True):
        assert row[:5] == close_to((district["district"], district["name"], *tonnes(district)))

    longer = [mass + 2 * more for mass, more in zip(before, TONNES["road"], strict=True)]
    assert total(books["input"]) == approx(longer, rel=1e-9)

    store_local_factor(regions.city, "construction.size", "all", [None, 0.98, None])
    store_local_factor(regions.city, "stockpile.handling_size", "all", [1.48, None, None])
    store_local_factor(regions.city, "road.paved_control", "watering", [None, 10, None])
    with open_inventory(Selection(2024), None) as inventory:
        assert total(books["factors"]) == approx(tonnes(inventory.total), rel=1e-9)
        assert total(books["factors"]) != approx(before, rel=1e-6)


@pytest.mark.parametrize(
    ("formula", "excel"),
    [
        ("−{a}^2", "-(A1^2)"),
        ("{a}^{u*}^2", "A1^(B1^2)"),
        ("{a} × 10^−6", "A1*10^(-6)"),
        ("{a} / ({u*} × 2) − (1 − {a})", "A1/(B1*2)-(1-A1)"),
        ("max({a}, −1.7) × ln({u*} / 0.6)", "MAX(A1,-1.7)*LN(B1/0.6)"),
    ],
)
def test_a_formula_keeps_its_meaning_in_excel(formula, excel):
    assert in_excel(formula, {"a": "A1", "u*": "B1"}) == excel


def test_a_versions_audit_does_not_move_and_a_full_sheet_goes_on_in_another(regions, monkeypatch):
    monkeypatch.setattr(groups, "MOST_RECORDS", 2)
    roads = [store("road", name=f"road {number}") for number in range(3)]
    version = publish(Selection(2024, regions.city), None)
    change(roads[0], length_km=9)
    book = openpyxl.load_workbook(written(Selection(2024, version=version)), data_only=True)
    assert (len(book.worksheets), len(rows(book))) == (5, 3)
    assert total(book) == approx([3 * mass for mass in TONNES["road"]])


def test_an_empty_audit_says_so():
    book = openpyxl.load_workbook(written(Selection(2024)))
    assert "No record counts towards this inventory." in [row[0] for row in book["Summary"].values]


@pytest.mark.slow
def test_the_summary_has_charts_of_its_own_cells_unless_it_is_empty():
    assert not [name for name in ZipFile(written(Selection(2024), write_workbook)).namelist() if "chart" in name]
    for kind in TONNES:
        store(kind)
    store("road", district="450103")
    book = openpyxl.load_workbook(written(Selection(2024), write_workbook))
    assert [len(chart.series) for chart in book["Summary"]._charts] == [4, 4, 4]
    for series in [series for chart in book["Summary"]._charts for series in chart.series]:
        sheet, _, span = series.val.numRef.f.replace("$", "").partition("!")
        cells = [cell.value or 0 for row in book[sheet.strip("'")][span] for cell in row]
        assert [float(point.v) for point in series.val.numRef.numCache.pt] == approx(cells)


@pytest.mark.process
@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed.")
def test_the_formulas_follow_starter_values_and_keep_the_size_order(regions, tmp_path):
    """Paving leaves 2.6362 t of PM10, and an enclosure 0.14 t of handling's. 1,250 m² of yard hold 1,000 m² of pile."""
    adoption.adopt(regions.city, 2024, None)
    store("construction", name="Site", controls=["paving_watering"], started_area_m2=None, floor_area_m2=20_000)
    store("stockpile", name="Pile", controls=["enclosure"], surface_m2=None, footprint_m2=1250)
    found = rows(recalculated(tmp_path, {"book": openpyxl.load_workbook(written(Selection(2024)))})["book"])
    assert numbers(found["Site"][5:8]) == approx([2.6362, 2.6362, 0.8877])
    assert numbers(found["Pile"][5:7]) == approx([0.14 + 0.996, 0.14 + 0.498])
