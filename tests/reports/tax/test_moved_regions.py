"""Past quarters keep their tax when a region moves. A site of 10,000 m² pays 5,000 yuan times the entered rate."""

import re
from decimal import Decimal

import pytest
from django.utils import timezone

from reports.tax.forms import KEYS
from reports.tax.models import KeptSchedules, TaxCorrection, TaxSchedule
from reports.tax.schedules import without_repeats
from reports.tax.statement import Statement
from sources.models import Inspection, Region
from tests.support.examples import csv_file
from tests.support.importing import imported

CORRECTIONS = "/tax/corrections/"
SHIPPED_YUAN = 4545  # 1.01 · 10,000 / 4 · 1.8


def inspect(district, month="2024-03", code="A"):
    Inspection.objects.create(district=district, code=code, month=month, site_type="building", area_m2=10000)


def tax(year=2024, quarter=1):
    return Statement(year, quarter, None, None).total.amount.tax_yuan


def move(region, parent):
    region.parent = parent
    region.save()


@pytest.fixture
def enter(web):
    def schedule(region, rate, path="/tax/schedules/new/"):
        values = {f"{site}_{key}": "2" if key == "generation" else "0.1" for site in KEYS for key in KEYS[site]}
        values |= {"region": region.code, "citation": "某文", "first_day": "2024-01-01", "rate": rate}
        assert web("admin").post(path, values).status_code == 302

    return schedule


@pytest.fixture
def township(regions, enter):
    """Its district taxed it 15,000 yuan for March 2024. The other district would take 45,000."""
    enter(regions.own, 3)
    enter(regions.other, 9)
    inspect(regions.township)
    return regions.township


@pytest.mark.parametrize("way", ["page", "api", "import"])
@pytest.mark.slow
def test_moving_a_township_leaves_its_past_tax(regions, township, web, api, tmp_path, way):
    values = {"code": township.code, "name": township.name, "parent": regions.other.code}
    if way == "page":
        web("manager").post(f"/regions/{township.pk}/", values)
    elif way == "api":
        api("manager").patch(f"/api/v1/regions/{township.pk}/", values)
    else:
        imported(web("manager"), "regions", csv_file(tmp_path / "regions.csv", values))
    assert (Region.objects.get(pk=township.pk).parent, tax()) == (regions.other, 15000)


def test_the_running_quarter_and_those_not_yet_inspected_follow_the_move(regions, township):
    today = timezone.localdate()
    inspect(township, f"{today:%Y-%m}")
    move(township, regions.other)
    inspect(township, "2024-04")
    inspect(township, "2024-01")
    assert (tax(), tax(2024, 2), tax(today.year, (today.month + 2) // 3)) == (2 * 15000, 45000, 45000)


def test_moving_a_district_leaves_the_past_tax_of_its_townships(regions, enter):
    enter(regions.city, 3)
    inspect(regions.township)
    move(regions.own, regions.far_city)
    assert tax() == 15000


def test_the_tax_stays_through_a_second_move_and_the_deletion_of_the_old_district(regions, township, web, enter):
    move(township, regions.other)
    move(township, regions.zone)
    enter(township, 6)
    web("admin").post(f"/tax/schedules/{TaxSchedule.objects.get(region=regions.own).pk}/delete/")
    regions.own.delete()
    assert tax() == 15000


def test_a_move_keeps_what_the_quarter_had_kept_already(regions, township, enter):
    enter(regions.own, 6, f"/tax/schedules/{TaxSchedule.objects.get(region=regions.own).pk}/")
    move(township, regions.other)
    assert tax() == 15000


def test_a_code_of_another_province_leaves_the_shipped_schedule_in_place(db):
    region = Region.objects.create(code="450102", name="兴宁区")
    inspect(region)
    region.code = "510104"
    region.save()
    assert tax() == SHIPPED_YUAN


def test_a_region_that_had_no_schedule_takes_the_one_it_moves_under(regions):
    zone = Region.objects.create(code="KFQ", name="开发区")
    inspect(zone)
    move(zone, regions.city)
    assert tax() == SHIPPED_YUAN


def test_a_move_under_the_same_schedule_keeps_no_copy(regions):
    inspect(regions.township)
    move(regions.township, regions.other)
    assert not KeptSchedules.objects.exists()


def test_a_statement_lists_a_schedule_and_its_copy_once(regions, township):
    inspect(regions.own, code="B")
    move(township, regions.other)
    lines = Statement(2024, 1, None, None).lines
    assert (len(lines), len(without_repeats(line.schedule for line in lines))) == (2, 1)


def test_a_manager_can_correct_the_quarter_to_the_new_district(regions, township, web):
    move(township, regions.other)
    page = web("manager").get(CORRECTIONS).text
    assert all(words in page for words in ("15,000.00", "45,000.00", "another parent or code", "2024-01-01 onwards"))
    offered = re.findall('name="quarters" value="([^"]+)"', page)
    web("manager").post(CORRECTIONS, {"quarters": offered, "reason": "It lay in that district all along"})
    assert tax() == 45000
    assert [Decimal(terms["rate"]) for terms in TaxCorrection.objects.get().replaced] == [3]
