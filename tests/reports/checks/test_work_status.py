"""The checks look behind the zero of halted and completed works."""

import pytest

from reports.checks.search import find
from reports.inventory import Selection
from tests.support.examples import store

pytestmark = pytest.mark.usefixtures("regions")


def site(period, status, **values):
    given = {"code": "A", "lon": 108.3, "lat": 22.8, "active_months": None, "start_date": "2023-01-01"}
    store("construction", period=period, work_status=status, **given | values)


def findings():
    return [(finding.rule, finding.record.period) for finding in find(Selection(2024), None)]


def test_a_halt_is_reported_once_when_it_reaches_three_months():
    for period, status in [("01..02", "halted"), ("03", "active"), ("04..05", "halted"), ("06..09", "halted")]:
        site(f"2024-{period}", status)
    assert findings() == [("long_halt", "2024-06..2024-09")]


@pytest.mark.parametrize(("end", "found"), [("2024-06-30", [("finished_early", "2024")]), ("2023-12-31", [])])
def test_a_year_that_counts_as_completed_should_have_ended_before_it(end, found):
    site("2024", "finished", end_date=end)
    assert findings() == found


def test_works_may_be_completed_ahead_of_their_planned_end():
    site("2024-01..07", "active", end_date="2025-01-01")
    site("2024-08..12", "finished", end_date="2025-01-01")
    assert findings() == []


@pytest.mark.parametrize(("last_year", "this_year"), [("active", "halted"), ("halted", "active")])
def test_a_halt_is_no_jump_from_last_year(last_year, this_year):
    site("2023-01", last_year)
    site("2024-01", this_year)
    assert findings() == []
