"""A form that is sent again is carried out once."""

import datetime
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import OperationalError
from django.utils import timezone

from reports.scenarios.models import Scenario
from reports.versions.models import Version
from sources.field.models import Receipt
from sources.importing.models import ImportJob
from sources.models import Road
from tests.support.examples import store, values
from tests.support.racing import at_once

FENCE = {"action": "add_measure", "measure": "fence_240", "cost_yuan": 100}
REPEAT = "This form was sent already"


def token(page):
    return {"csrfmiddlewaretoken": re.search(r'csrfmiddlewaretoken" value="(\w+)"', page.text)[1]}


@pytest.fixture
def manager(web):
    return web("manager")


@pytest.fixture
def new_rule(manager):
    return manager.post("/scenarios/new/", {"name": "Plan", "region": "450100"}).url + "rules/new/construction/"


def rules():
    return len(Scenario.objects.get().ordered_rules())


def confirmation(client):
    store("construction")
    choice = {"year": 2024, "region": "450100"}
    preview = client.post("/versions/", choice | token(client.get("/versions/")))
    return choice | token(preview) | {"confirm": preview.context["preview"]["seen"]}


@pytest.mark.slow
def test_publishing_twice_makes_one_version_and_gives_the_first_answer(manager):
    sent = confirmation(manager)
    first, second = manager.post("/versions/", sent), manager.post("/versions/", sent, follow=True)
    assert (Version.objects.count(), second.redirect_chain) == (1, [(first.url, 302)])
    assert (second.text.count(REPEAT), second.text.count("Published as version")) == (1, 1)


@pytest.mark.django_db(transaction=True)
@pytest.mark.slow
def test_publishing_three_times_at_once_makes_one_version(web, manager):
    sent, clients = confirmation(manager), [web("manager") for _ in range(3)]
    answers = at_once(3, lambda number: clients[number].post("/versions/", sent))
    assert ([answer.status_code for answer in answers], Version.objects.count()) == ([302] * 3, 1)
    assert all("Published as version" in client.get("/versions/").text for client in clients)


def test_a_rule_is_saved_once_for_each_page_and_content(manager, new_rule):
    sent = FENCE | token(manager.get(new_rule))
    manager.post(new_rule, sent), manager.post(new_rule, sent)
    assert rules() == 1
    manager.post(new_rule, sent | {"cost_yuan": 200})
    manager.post(new_rule, FENCE | token(manager.get(new_rule)))
    assert rules() == 3


def test_a_page_that_was_fetched_anew_is_known_by_its_key(manager):
    for _ in range(2):
        manager.post("/road/new/", values("road", page_key="a" * 32) | token(manager.get("/road/new/")))
    assert Road.objects.count() == 1


def test_a_program_may_send_the_same_twice(manager, new_rule):
    manager.get(new_rule)
    for extra in ({}, {"csrfmiddlewaretoken": manager.cookies["csrftoken"].value}):
        manager.post(new_rule, FENCE | extra), manager.post(new_rule, FENCE | extra)
    assert rules() == 4


@pytest.mark.slow
def test_an_upload_is_known_by_its_bytes(manager):
    page = token(manager.get("/imports/"))
    for length in (1, 1, 2):
        file = SimpleUploadedFile("roads.csv", f"district,period,length_km\n450102,2024,{length}\n".encode())
        manager.post("/imports/", page | {"kind": "road", "file": file})
    assert ImportJob.objects.count() == 2


def test_a_repeated_delete_is_no_missing_page(manager):
    address = f"/road/{store('road').pk}/delete/"
    sent = token(manager.get(address))
    assert manager.post(address, sent).url == manager.post(address, sent).url


@pytest.mark.slow
def test_what_was_refused_can_be_sent_again(manager):
    road, sent = store("road", code="A"), values("road", code="A") | token(manager.get("/road/new/"))
    assert manager.post("/road/new/", sent).status_code == 200
    for _ in range(2):
        assert REPEAT not in manager.post(f"/road/{road.pk}/files/", sent, follow=True).text
    manager.post(f"/road/{road.pk}/delete/")
    manager.post("/road/new/", sent)
    assert Road.objects.count() == 1


def test_one_user_never_gets_the_answer_of_another(web):
    sent = values("road") | token(web("manager").get("/road/new/"))
    assert web("manager").post("/road/new/", sent).url != web("reviewer").post("/road/new/", sent).url


def test_logging_out_works_every_time(web):
    sent = token(web("manager").get("/account/"))
    for client in (web("manager"), web("manager")):
        client.post("/logout/", sent)
        assert client.get("/field/session/").json() == {"user": None}


def test_only_the_receipts_of_forms_expire(api, manager, new_rule):
    api("manager").post("/api/v1/road/", values("road"), headers={"Idempotency-Key": "form"})
    manager.post(new_rule, FENCE | token(manager.get(new_rule)))
    Receipt.objects.update(created_at=timezone.now() - datetime.timedelta(days=31))
    manager.post(new_rule, FENCE | token(manager.get(new_rule)))
    assert list(Receipt.objects.order_by("pk").values_list("status", flat=True)) == [201, 302]


def test_saved_work_is_reported_as_saved_though_its_receipt_fails(manager, new_rule, monkeypatch):
    def fail(receipt):
        raise OperationalError("database or disk is full")

    monkeypatch.setattr(Receipt, "save", fail)
    assert (manager.post(new_rule, FENCE | token(manager.get(new_rule))).status_code, rules()) == (302, 1)


def test_a_login_that_ended_leads_back_to_the_page_of_the_form(client, users):
    for page, expected in [("http://testserver/road/1/", "/road/1/"), ("http://example.org/", "/road/1/files/")]:
        assert client.post("/road/1/files/", headers={"Referer": page}).url == f"/login/?next={expected}"
