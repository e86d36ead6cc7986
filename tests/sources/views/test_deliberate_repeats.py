"""What looks like a repeated form, but is meant."""

import datetime

import pytest
from django.utils import timezone

from reports import tasks
from reports.downloads.models import Download
from sources.models import User
from tests.support.examples import store

PAGE = {"csrfmiddlewaretoken": "a" * 64}


def test_a_value_can_be_changed_and_changed_back_from_one_page(web, users, regions):
    client, person = web("manager"), {"username": "investigator", "role": "investigator", "regions": regions.own.pk}
    for ticked in ({}, {"is_active": "on"}, {}):
        client.post(f"/users/{users.investigator.pk}/", PAGE | person | ticked)
    assert not User.objects.get(username="investigator").is_active


@pytest.mark.slow
def test_a_file_is_made_again_a_minute_later_but_not_for_a_double_click(web, monkeypatch):
    store("road")
    client, counts, start = web("manager"), [], timezone.now()
    for seconds in (0, 1, 60):
        monkeypatch.setattr(timezone, "now", lambda seconds=seconds: start + datetime.timedelta(seconds=seconds))
        client.post("/downloads/new/", PAGE | {"product": "xlsx", "year": 2024})
        tasks.make_downloads()
        counts.append(Download.objects.count())
    assert counts == [1, 1, 2]
