"""Neither an import nor its undoing overrides what someone has decided on purpose."""

import pytest

from sources.models import Construction, Road
from sources.review.decisions import decide
from sources.review.models import Removal
from tests.support.examples import csv_file, store, values
from tests.support.importing import imported


@pytest.fixture
def file(tmp_path):
    return lambda *rows: csv_file(tmp_path / "in.csv", *rows)


def road(**more):
    return {"district": "450102", "period": "2024", "code": "A", "length_km": 2, **more}


@pytest.mark.parametrize(("role", "status"), [("investigator", "submitted"), ("reviewer", "approved")])
@pytest.mark.slow
def test_only_a_reviewers_undo_of_an_approved_change_stays_approved(web, users, file, role, status):
    store("road", code="A", status="approved")
    job = imported(web(role), "road", file(road(length_km=90)))
    decide(list(Road.objects.all()), "approve", users.reviewer)
    web(role).post(f"/imports/{job.pk}/undo/")
    assert Road.objects.values_list("length_km", "status").get() == (2, status)


@pytest.mark.slow
def test_undo_brings_back_an_approval_on_which_nobody_has_decided_since(web, file):
    store("road", code="A", status="approved")
    job = imported(web("investigator"), "road", file(road(length_km=90)))
    web("investigator").post(f"/imports/{job.pk}/undo/")
    assert Road.objects.values_list("length_km", "status").get() == (2, "approved")


@pytest.mark.slow
def test_undo_does_not_bring_back_an_approval_whose_removal_was_accepted(web, file):
    store("road", code="A", status="approved")
    job = imported(web("investigator"), "road", file(road(draft="yes")))
    web("reviewer").post("/review/road/", {"removal": Removal.objects.get().mark, "decision": "accept"})
    web("investigator").post(f"/imports/{job.pk}/undo/")
    assert Road.objects.get().status == "submitted"


@pytest.mark.slow
def test_a_remembered_measure_does_not_refill_a_site_that_was_found_to_have_none(web, api, users, file):
    sites = file(values("construction", code="A"))
    imported(web("manager"), "construction", sites, {"value:controls": ["paving_watering"]})
    api("investigator").patch(f"/api/v1/construction/{Construction.objects.get().pk}/", {"controls": []}, format="json")
    decide(list(Construction.objects.all()), "approve", users.reviewer)
    imported(web("manager"), "construction", sites)
    assert Construction.objects.values_list("controls", "status").get() == ([], "approved")


@pytest.mark.slow
def test_a_value_that_an_undo_took_away_is_filled_again(web, file):
    store("road", code="A", silt_loading_g_m2=None)
    job = imported(web("manager"), "road", file(road()), {"value:silt_loading_g_m2": "0.4"})
    web("manager").post(f"/imports/{job.pk}/undo/")
    assert Road.objects.get().silt_loading_g_m2 is None
    imported(web("manager"), "road", file(road()), {"value:silt_loading_g_m2": "0.4"})
    assert Road.objects.get().silt_loading_g_m2 == 0.4
