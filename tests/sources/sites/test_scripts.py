"""A script that knows nothing of sites gets the ones that its codes name."""

import pytest

from sources import saving
from sources.records import Door
from sources.surveys import Road
from tests.support.examples import store


def test_a_refused_record_with_a_corrected_code_is_another_site(regions):
    first = store("road", code="R1")
    second = Road(district=regions.own, period="2024", code="R1")
    with pytest.raises(saving.Refused):
        saving.save([second], None, Door.SCRIPT)
    second.code = "R2"
    saving.save([second], None, Door.SCRIPT)
    assert second.site_id != first.site_id


@pytest.mark.parametrize(("code", "period", "sites"), [("R2", "2024", 2), ("R1", "2025", 1)])
def test_a_copy_that_is_made_by_clearing_the_id_goes_by_its_code(regions, code, period, sites):
    copy = Road.objects.get(pk=store("road", code="R1").pk)
    copy.pk, copy.code, copy.period = None, code, period
    copy.save()
    assert len(set(Road.objects.values_list("site"))) == sites
