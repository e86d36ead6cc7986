"""Only what changes goes to review, and undoing puts everything back."""

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from sources.field.models import Attachment
from sources.models import Alias, Construction, Removal, Site, Soil, Telling
from sources.records import Door
from sources.removals import standing_approvals
from sources.review import history, removal_decisions
from sources.review.decisions import decide
from sources.sites import timeline
from sources.sites.statements import Statement
from sources.sites.undoing import undo
from tests.support.edits import change
from tests.support.examples import store
from tests.support.timelines import pieces, records_of, say

pytestmark = pytest.mark.usefixtures("regions")


@pytest.fixture
def site(regions):
    return store("construction", name="Mill", status="approved")


def attach(record, user):
    return Attachment.objects.create(kind=record.kind, record_id=record.pk, size=1, digest="d", added_by=user)


def test_an_investigators_change_leaves_the_other_months_approved(site, users):
    say(site, 10, users.investigator, stage="structure")
    say(site, 6, users.investigator, stage="finishing")
    assert [status for _period, status in pieces(site, "status")] == ["approved", "submitted", "approved"]
    assert len(standing_approvals(Construction, [record.pk for record in records_of(site)])) == 3
    assert not Removal.objects.exists()


def test_a_new_pieces_history_shows_the_cut_and_then_only_the_change(site):
    say(site, 6, stage="finishing")
    changed, cut = history.events(records_of(site)[1])
    assert cut.title == "Cut from the site's record of a longer period · Approved"
    assert [(one.old, one.new) for one in changed.differences] == [("Main structure", "Finishing")]


def test_a_change_back_to_the_approved_values_is_one_approved_record_again(site, users, regions):
    say(site, 6, users.manager, district_id=regions.other.pk)
    say(site, 6, district_id=regions.own.pk)
    assert pieces(site, "id", "status") == [("2024", site.pk, "approved")]
    assert not Removal.objects.exists()
    assert not history.deleted(Construction, users.admin).exists()


def test_a_change_back_after_a_return_needs_review(site, users):
    say(site, 6, stage="finishing")
    decide(records_of(site)[1:], "return", users.reviewer, "Look again.")
    say(site, 6, users.investigator, stage="structure")
    assert [status for _period, status in pieces(site, "status")] == ["approved", "submitted"]


def test_a_returned_record_keeps_its_comment_where_it_is_unchanged(site, users):
    decide([site], "return", users.reviewer, "Look again.")
    say(site, 3, users.investigator, stage="structure")
    say(site, 6, users.investigator, zone="east")
    assert [status for _period, status in pieces(site, "status")] == ["returned", "submitted"]
    assert history.last_return(records_of(site)[0]).history_change_reason == "Look again."


def test_a_move_of_approved_months_waits_for_a_reviewer_until_it_is_undone(site, regions):
    done = say(site, 6, district_id=regions.other.pk)
    assert list(Removal.objects.values_list("period", "way")) == [("2024-06..2024-12", "moved")]
    undo(Construction, done, None)
    assert not Removal.objects.exists()


def test_a_closing_reaches_the_reviewer_though_the_record_was_edited_since_its_approval(users):
    plot = store("soil", status="approved")
    say(plot, 3, users.investigator, zone="east")
    say(plot, 9, users.investigator, ends=True)
    waiting = Removal.objects.all()
    removal_decisions.decide(Soil, waiting, [waiting.get().mark], "restore", users.reviewer)
    assert pieces(plot, "zone", "status")[-1] == ("2024-09..2024-12", "", "approved")


def test_a_piece_with_a_photo_is_the_one_that_stays(users):
    site = store("construction")
    say(site, 6, stage="finishing")
    photo = attach(records_of(site)[1], users.admin)
    say(site, 6, stage="structure")
    assert pieces(site, "id") == [("2024", photo.record_id)]


@pytest.mark.parametrize("said", [{"code": "NEW", "active_months": 3}, {"ends": True}])
@pytest.mark.parametrize("month", [1, 6])
@pytest.mark.slow
def test_undoing_puts_back_the_record_and_its_approval(users, said, month):
    record = store("construction" if "code" in said else "soil", status="approved")
    before = pieces(record, "id", "status", "code", *record.entries())
    undo(type(record), say(record, month, users.investigator, **said), users.investigator)
    assert pieces(record, "id", "status", "code", *record.entries()) == before
    assert (Alias.objects.count(), Telling.objects.count(), Removal.objects.count()) == (1, 0, 0)
    assert not history.deleted(type(record), users.admin).exists()


def test_undoing_brings_back_a_piece_that_was_joined(site):
    say(site, 6, stage="finishing")
    before = pieces(site, "id", "stage", "status")
    undo(Construction, say(site, 6, stage="structure"), None)
    assert pieces(site, "id", "stage", "status") == before


def test_undoing_removes_new_sites_and_their_names(regions):
    plan = timeline.plan(Construction, 2024, 5, [Statement(None, {"district_id": regions.own.pk})], None)
    undo(Construction, timeline.store(plan, Door.IMPORT), None)
    assert not any(model.objects.exists() for model in (Construction, Site, Alias, Telling))


def test_undoing_gives_a_pieces_photo_to_the_whole_record(site, users):
    done = say(site, 6, stage="finishing")
    attach(records_of(site)[1], users.admin)
    undo(Construction, done, None)
    assert Attachment.of(site).count() == 1


@pytest.mark.parametrize(("role", "status"), [("investigator", "submitted"), ("reviewer", "approved")])
def test_only_a_reviewer_undoes_an_approved_change_back_to_approved(site, users, role, status):
    done = say(site, 6, stage="finishing")
    decide(records_of(site), "approve", users.reviewer)
    undo(Construction, done, getattr(users, role))
    assert pieces(site, "status") == [("2024", status)]


@pytest.mark.parametrize(("first", "month"), [("finishing", 10), ("structure", 3)])
def test_undoing_is_refused_when_a_later_ledger_rests_on_it(site, first, month):
    done = say(site, 6, stage=first)
    say(site, month, stage="finishing")
    with pytest.raises(ValidationError, match=f"from 2024-{month:02} was stored later, and also speaks of Mill"):
        undo(Construction, done, None)


def test_undoing_is_refused_after_an_edit_or_outside_ones_regions(site, users, regions):
    done = say(site, 6, district_id=regions.other.pk)
    with pytest.raises(PermissionDenied):
        undo(Construction, done, users.investigator)
    change(records_of(site)[1], zone="east")
    with pytest.raises(ValidationError, match=r"Mill 2024-06\.\.2024-12 has been changed since"):
        undo(Construction, done, None)
