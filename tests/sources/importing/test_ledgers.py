"""A file that is imported from a month on: what it stores, what it says, and how it is undone."""

import pytest
from django.core.management import CommandError
from pytest import approx

from sources.models import Construction, ImportJob, Road, Stockpile
from sources.sites.models import Site
from tests.support.examples import INPUTS, rows_of, store
from tests.support.ledger_files import FENCED, by_month, ledger, monthly_tsp, site, tsp

pytestmark = pytest.mark.slow
ROAD = {"district": "450102", **INPUTS["road"]}


@pytest.fixture
def load(command, regions, tmp_path):
    """This function imports rows as a month's ledger of 2024, and returns what the command said."""

    def run(month, *rows, options=(), kind="construction"):
        summary = command("import_data", kind, ledger(tmp_path, *rows), "--from", f"2024-{month:02}", *options)
        return command.err.getvalue() + summary

    return run


def groups():
    return {group["key"]: group for group in ImportJob.objects.latest("pk").report["ledger"]["groups"]}


def periods(model=Construction):
    return list(model.objects.order_by("code", "period").values_list("period", "status"))


def test_measures_dropped_in_december_raise_december_alone(load, command):
    load(1, *(site(f"S{number}", controls="fence_240") for number in range(15)))
    Construction.objects.update(status="approved")
    said = load(12, site("S0"), *(site(f"S{number}", controls="fence_240") for number in range(1, 15)))
    assert said.endswith("0 created, 1 updated, 14 unchanged.\n")
    assert "Control measures: Solid fence of 2.4 m → —" in said
    assert monthly_tsp(command) == approx(by_month(*[15 * FENCED] * 11, 14 * FENCED + 1))
    assert periods()[:3] == [("2024-01..2024-11", "approved"), ("2024-12", "submitted"), ("2024", "approved")]


def test_halted_and_finished_sites_stop_emitting_from_the_ledgers_month(load, command):
    load(1, site("A"), site("B"), site("C"))
    load(7, site("A", work_status="停工"), site("B", work_status="完工"), site("C"))
    load(10, site("A", work_status="在建"))
    assert monthly_tsp(command) == approx(by_month(*[3] * 6, *[1] * 3, *[2] * 3))


def test_june_after_october_changes_june_to_september_only(load, command):
    load(1, site("A"))
    load(10, site("A"))
    said = load(6, site("A", started_area_m2=30_000))
    assert "It changes Jun–Sep of 2024 only, since a ledger or change of October follows." in said
    assert monthly_tsp(command) == approx(by_month(*[1] * 5, *[3] * 4, *[1] * 3))


def test_a_month_that_is_loaded_again_is_corrected(load, command):
    load(1, site("A"))
    load(8, site("A", started_area_m2=100_000))
    load(8, site("A"))
    assert (periods(), sum(monthly_tsp(command))) == ([("2024", "submitted")], approx(tsp(1, 12)))


def test_the_groups_add_up_to_the_change_of_the_inventory(load, command):
    load(1, *map(site, "ABCDEF"), site("G", work_status="halted"))
    later = [site("A", work_status="halted"), site("B", work_status="finished"), site("C", district="450103")]
    later += [site("D", started_area_m2=50_000), site("E"), site("G"), site("H"), site("I", started_area_m2="")]
    before = sum(monthly_tsp(command))
    load(9, *later, options=["--close-missing"])
    hectares = {"new": 1, "changed": 4, "halted": -1, "resumed": 1, "finished": -1, "moved": 0, "missing": -1}
    expected = {key: approx(tsp(9, 12, area)) for key, area in (hectares | {"unchanged": 0}).items()}
    assert {key: group["tonnes"][0] for key, group in groups().items()} == expected
    assert (groups()["new"]["no_result"], sum(monthly_tsp(command)) - before) == (1, approx(tsp(9, 12, 3)))


def test_a_dry_run_prints_the_preview_and_stores_nothing(load, tmp_path):
    load(1, site("A"))
    said = load(12, site("A", work_status="halted"), options=["--dry-run", "--changes", tmp_path / "changes.csv"])
    assert "Halted sites: 1. TSP −2.78 t" in said  # 2.69 t × 31 / 30.
    (row,) = rows_of((tmp_path / "changes.csv").read_text("utf-8"))
    assert (row["Code"], float(row["TSP (t)"]), periods()) == ("A", approx(-tsp(12, 12)), [("2024", "submitted")])


def test_a_first_ledger_in_june_says_that_earlier_months_have_no_record(load, command):
    said = load(6, site("A"), site("B", start_date="2024-08-01"))
    assert "no record and so no tonnes for Jan–May: 1 (A项目)" in said
    assert "they emit only from that date: 1 (B项目)" in said
    assert monthly_tsp(command) == approx(by_month(*[0] * 5, 1, 1, *[2] * 5))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"end_date": "2024-05-31"}, "Under way, but their end date is before 2024-08"),
        ({"end_date": "2024-05-31", "work_status": "finished"}, "earlier months keep their tonnes"),
        ({"end_date": "2024-08-20", "work_status": "finished"}, "nothing from the start of 2024-08"),
    ],
)
def test_an_end_date_that_disagrees_with_the_month_is_pointed_out(load, command, changes, words):
    load(1, site("A"))
    assert words in load(8, site("A", **changes))
    assert monthly_tsp(command) == approx(by_month(*[1] * 7, *[0] * 5))


def test_a_missing_site_goes_on_unless_the_user_closes_it(load, command):
    load(1, site("A"), site("B"))
    assert f"give TSP {tsp(7, 12):.2f} t" in load(7, site("A"))
    assert monthly_tsp(command) == approx(by_month(*[2] * 12))
    load(7, site("A"), options=["--close-missing"])
    assert monthly_tsp(command) == approx(by_month(*[2] * 6, *[1] * 6))


def test_sites_that_ended_lie_elsewhere_or_have_an_unread_row_are_not_missing(load):
    ended = [site("E", work_status="finished"), site("F", end_date="2024-03-01"), site("G", district="450103")]
    load(1, *map(site, "ABCDM"), *ended, site("T", district="450102101"))
    unread = [site("B", started_area_m2=-1), site("C", district="无此区"), site("D", work_status="另计")]
    load(7, site("A"), *unread, options=["--skip-refused", "--close-missing", "--answer", "word:work_status:另计=skip"])
    assert sorted(line[2] for line in groups()["missing"]["lines"]) == ["M", "T"]


def test_no_site_is_closed_while_an_unread_row_may_be_any_of_them(load, command):
    load(1, site("A"), site("B"))
    with pytest.raises(CommandError, match="Nothing was imported"):
        load(7, site("A"), site("", name="", started_area_m2=-1), options=["--skip-refused", "--close-missing"])
    assert "No site can be closed, since row 3 was not read" in command.err.getvalue()


def test_a_closed_road_has_no_record_from_the_month_on(load, command):
    load(1, ROAD | {"code": "A"}, ROAD | {"code": "B"}, kind="road")
    said = load(7, ROAD | {"code": "A"}, options=["--close-missing"], kind="road")
    assert "Read as the whole year's, of which each month takes its share: Wet days." in said
    assert [period for period, _status in periods(Road)] == ["2024", "2024-01..2024-06"]
    assert sum(monthly_tsp(command)) == approx(46.512 * (1 + 181 / 365))


def test_a_piles_yearly_tonnes_are_shared_without_a_question(load):
    pile = {"code": "P", "district": "450102", "material": "coal"}
    load(1, pile | {"年装卸量(t)": 365_000}, kind="stockpile")
    load(12, pile | {"年装卸量(t)": 730_000}, kind="stockpile")
    assert sorted(Stockpile.objects.values_list("handled_t", flat=True)) == approx([62_000, 334_000])


def test_a_ledger_of_other_sources_names_their_pollutants(load):
    boiler = {"code": "B", "district": "450102", "sector": "combustion", "unit": "t", "ef_nox": 2, "citation": "test"}
    load(1, boiler | {"amount": 365_000}, kind="activity")
    assert "Changed sites: 1. NOx +62.00 t" in load(12, boiler | {"amount": 730_000}, kind="activity")


def test_a_value_for_the_whole_file_fills_blanks_and_leaves_stored_values(load):
    store("construction", code="A", name="A项目", plot_ratio=4, start_date="2023-03-01", active_months=None)
    load(6, site("A"), site("B"), options=["--fill", "plot_ratio=2"])
    assert sorted(Construction.objects.values_list("code", "plot_ratio")) == [("A", 4), ("B", 2)]


def test_the_draft_column_keeps_a_change_out_of_the_inventory_until_it_says_no(load):
    load(1, site("A"))
    load(7, site("A", started_area_m2=20_000, draft="yes"))
    assert periods() == [("2024-01..2024-06", "submitted"), ("2024-07..2024-12", "draft")]
    load(7, site("A", started_area_m2=20_000, draft="no"))
    assert (periods()[1][1], groups()["changed"]["tonnes"][0]) == ("submitted", approx(tsp(7, 12, 2)))


def test_new_coordinates_remove_a_roads_line_from_the_month_on(load):
    line = {"type": "LineString", "coordinates": [[108.3, 22.8], [108.31, 22.81], [108.32, 22.8]]}
    road = store("road", code="A", geometry=line)
    ends = dict(zip(road.location_fields, (108.5, 22.8, 108.51, 22.8), strict=True))
    load(7, ROAD | {"code": "A"} | ends, kind="road")
    assert list(Road.objects.order_by("period").values_list("geometry", flat=True)) == [line, None]


def test_two_rows_of_one_site_are_both_named_and_nothing_changes(load, command):
    load(1, site("A"))
    with pytest.raises(CommandError, match="Nothing was imported"):
        load(7, site("A", started_area_m2=1), site("a", name="A 项目"))
    assert "row 2 and row 3 are both “A A项目”" in command.err.getvalue()
    assert periods() == [("2024", "submitted")]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["construction", "--from", "2024-13"], "a month such as 2024-08"),
        (["construction", "--from", "2024Q3"], "a month such as 2024-08"),
        (["construction", "--from", "2024-08", "--year", "2023"], "from 2024-08, but its period is given as 2023"),
        (["construction", "--year", "2024", "--close-missing"], "Give the month"),
        (["weather", "--from", "2024-08"], "cannot hold from a month on"),
        (["inspection", "--from", "2024-08"], "cannot hold from a month on"),
    ],
)
def test_a_month_that_cannot_be_meant_is_refused(command, regions, tmp_path, words, cause):
    with pytest.raises(CommandError, match=cause):
        command("import_data", words[0], ledger(tmp_path, site("A")), *words[1:])


def test_a_rows_own_period_must_be_the_ledgers_month_or_year(load, command):
    with pytest.raises(CommandError, match="Errors: 1"):
        load(8, site("A", period="2024"), site("B", period="2024-08"), site("C", period="2024-07"))
    assert "The row is for 2024-07, but the file is read as the ledger of 2024-08." in command.err.getvalue()


def test_a_quantity_in_a_row_for_one_month_is_not_taken_for_the_years_unasked(load):
    row = site("A", period="2024-08", active_months=1)
    with pytest.raises(CommandError, match="Errors: 1"):
        load(8, row)
    assert "1 created" in load(8, row, options=["--answer", "yearly:active_months=year"])


def test_undoing_puts_back_records_approvals_and_closed_sites(load, command):
    load(1, site("A"), site("B"))
    before = list(Construction.objects.order_by("pk").values_list("pk", "period", "name", "work_status"))
    load(7, site("A", name="改名", work_status="halted"), site("C"), options=["--close-missing"])
    command("undo_import", ImportJob.objects.latest("pk").pk)
    assert list(Construction.objects.order_by("pk").values_list("pk", "period", "name", "work_status")) == before
    command("undo_import", ImportJob.objects.earliest("pk").pk)
    assert (Construction.objects.count(), Site.objects.count()) == (0, 0)
