"""A change that was recorded by hand can be undone, and then so can the ledger before it."""

import pytest
from django.core.management import CommandError

from sources.models import Construction, ImportJob, Site, SiteChange, User
from sources.review.merging import merge
from tests.support.edits import change
from tests.support.ledger_files import ledger, site
from tests.support.merging import works

pytestmark = pytest.mark.slow


def set_status(client, site_id, status="halted", month="2024-08"):
    client.post(f"/sites/{site_id}/work-status/?to={status}&from={month}")


def undo(client, site_id, change_id=None):
    address = f"/sites/{site_id}/changes/{change_id or SiteChange.objects.latest('pk').pk}/undo/"
    return client.post(address, follow=True)


def rows():
    return list(Construction.objects.order_by("period").values_list("pk", "period", "status", "work_status"))


def test_undoing_brings_back_the_record_and_its_approval_once(web):
    record, client = works("A", status="approved"), web("investigator")
    set_status(client, record.site_id)
    change_id = SiteChange.objects.get().pk
    assert "From 2024-08 · Status of the works" in client.get(f"/sites/{record.site_id}/").text
    assert "The change from 2024-08 has been undone." in undo(client, record.site_id).text
    assert "undone already" in undo(client, record.site_id, change_id).text
    assert rows() == [(record.pk, "2024", "approved", "active")]


def test_a_ledger_is_undone_once_the_change_that_rests_on_it_is(web, command, tmp_path):
    command("import_data", "construction", ledger(tmp_path, site("A")), "--from", "2024-01")
    site_id, client = Site.objects.get().pk, web("investigator")
    set_status(client, site_id)
    set_status(client, site_id, month="2024-10")  # This changes nothing, and so stands in nothing's way.
    with pytest.raises(CommandError, match="Undo that first"):
        command("undo_import", ImportJob.objects.get().pk)
    undo(client, site_id)
    command("undo_import", ImportJob.objects.get().pk)
    assert (rows(), Site.objects.count()) == ([], 0)


def test_only_its_author_or_a_reviewer_undoes_a_change(web):
    record = works("A")
    set_status(web("manager"), record.site_id)
    assert undo(web("investigator"), record.site_id).status_code == 403
    assert "has been undone" in undo(web("reviewer"), record.site_id).text


def test_an_edit_since_is_not_lost_to_undoing(web):
    record = works("A")
    set_status(web("investigator"), record.site_id)
    change(Construction.objects.get(work_status="halted"), started_area_m2=5)
    assert "has been changed since" in undo(web("investigator"), record.site_id).text
    assert len(rows()) == 2


def test_the_change_of_an_absorbed_site_is_undone_on_the_survivors_page(web):
    survivor, absorbed = works("A", "2023"), works("B")
    set_status(web("investigator"), absorbed.site_id)
    merge(survivor.site_id, absorbed.site_id, User.objects.get(username="reviewer"))
    undo(web("investigator"), survivor.site_id)
    assert list(Construction.objects.order_by("period").values_list("period", "site")) == [
        ("2023", survivor.site_id),
        ("2024", survivor.site_id),
    ]
