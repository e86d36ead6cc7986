"""Merging two sites, taking that back, and splitting one. A month of these works is 2.69 t of TSP."""

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import translation
from pytest import approx

from reports.inventory import Selection
from reports.versions.publishing import is_intact, publish
from sources import saving
from sources.attachments.attaching import attach
from sources.field.models import Attachment
from sources.models import Construction, Inspection, Monitoring, Road, Site
from sources.records import Door
from sources.review import history
from sources.review.decisions import decide
from sources.review.merging import merge
from sources.review.models import Merge, Removal
from sources.review.splitting import mark_of, split
from sources.review.unmerging import take_back
from tests.support.edits import change
from tests.support.examples import store
from tests.support.merging import by_site, everything, inspect, tsp_t, works
from tests.support.racing import at_once

PDF = b"%PDF-1.4\n1 0 obj<<>>endobj\nstartxref\n0\n%%EOF\n"


@pytest.fixture
def reviewer(users):
    with translation.override("en"):
        yield users.reviewer


def fresh(record):
    return type(record).objects.get(pk=record.pk)


def restore(record_id, user):
    return history.restore(Construction, history.deleted(Construction, user).get(id=record_id), user)


@pytest.mark.slow
def test_all_records_go_to_the_survivor_with_their_approval_and_a_line_of_history(reviewer):
    one, other = works("A", "2024Q1"), works("B", "2024Q2", status="approved")
    filing = inspect("B", "2024-05")
    merge(one.site_id, other.site_id, reviewer)
    assert (fresh(other).site_id, fresh(other).status, fresh(filing).site_id) == (one.site_id, "approved", one.site_id)
    assert Site.objects.get(pk=other.site_id).merged_into_id == one.site_id
    assert history.events(other)[0].title == "Moved to another site"
    assert tsp_t() == approx(6 * 2.69)


@pytest.mark.slow
def test_shared_months_are_refused_with_both_names_and_nothing_changes(reviewer):
    one, other = works("A", name="甲"), works("B", "2024Q2", name="乙")
    before = everything()
    for holder in ("", "both", "nonsense"):
        with pytest.raises(ValidationError, match=r"甲 \(A\) and 乙 \(B\) both have records for 2024-04..2024-06"):
            merge(one.site_id, other.site_id, reviewer, holder)
    assert everything() == before


@pytest.mark.slow
def test_two_inspections_of_one_month_are_an_overlap_too(reviewer):
    one, other = inspect("A", "2024-03"), inspect("B", "2024-03")
    with pytest.raises(ValidationError, match="2024-03"):
        merge(one.site_id, other.site_id, reviewer)
    merge(one.site_id, other.site_id, reviewer, "absorbed")
    assert by_site(Inspection) == [["B 2024-03"]]


@pytest.mark.parametrize(
    ("holder", "left", "months"),
    [
        ("survivor", ["A 2024"], 12),
        # The other 274 days keep their share of the year's active months.
        ("absorbed", ["A 2024-01..2024-03", "A 2024-07..2024-12", "B 2024Q2"], 12 * 274 / 365 + 2 * 3),
    ],
)
@pytest.mark.slow
def test_the_chosen_side_holds_and_taking_it_back_restores_everything(reviewer, regions, holder, left, months):
    one, other = works("A", status="approved"), works("B", "2024Q2", started_area_m2=20_000, status="approved")
    days = {"start_date": "2024-03-01", "end_date": "2024-03-30", "district": regions.own}
    saving.save([Monitoring(code=code, **days) for code in "AB"], None, Door.SCRIPT)
    before = everything()
    made = merge(one.site_id, other.site_id, reviewer, holder)
    assert (by_site(), tsp_t(), Monitoring.objects.count()) == ([left], approx(months * 2.69), 1)
    assert {record.status for record in Construction.objects.all()} == {"approved"}
    take_back(made.pk, reviewer)
    assert everything() == before
    assert not Removal.objects.exists()


@pytest.mark.slow
def test_a_removed_records_files_and_a_sites_own_columns_stay_with_the_survivor_until_it_is_taken_back(reviewer):
    one, other = works("A"), works("B")
    attach(other, SimpleUploadedFile("permit.pdf", PDF), reviewer)
    Site.objects.filter(pk=one.site_id).update(columns={"own_1": "mine"})
    Site.objects.filter(pk=other.site_id).update(columns={"own_1": "theirs", "own_2": "street"})
    before = everything()
    made = merge(one.site_id, other.site_id, reviewer, "survivor")
    assert Attachment.of(one).get().name == "permit.pdf"
    assert Site.objects.get(pk=one.site_id).columns == {"own_1": "mine", "own_2": "street"}
    take_back(made.pk, reviewer)
    assert everything() == before


@pytest.mark.slow
def test_a_return_keeps_its_comment_through_a_merge(reviewer):
    one, other = works("A", "2024Q1"), works("B", "2024Q2")
    decide([other], "return", reviewer, "Measure it again")
    merge(one.site_id, other.site_id, reviewer)
    assert history.last_return(other).history_change_reason == "Measure it again"


@pytest.mark.parametrize(("holder", "roads"), [("both", 2), ("survivor", 1)])
@pytest.mark.slow
def test_roads_of_two_districts_are_parts_of_one_only_if_the_reviewer_says_so(reviewer, holder, roads):
    one, other = store("road", code="A"), store("road", code="B", district="450103")
    with pytest.raises(ValidationError, match="both have records"):
        merge(one.site_id, other.site_id, reviewer)
    merge(one.site_id, other.site_id, reviewer, holder)
    assert (len(by_site(Road)), tsp_t()) == (1, approx(roads * 46.512))


@pytest.mark.slow
def test_a_site_is_not_merged_with_itself_or_with_another_kind(reviewer):
    one = works("A")
    for other in (one, store("road")):
        with pytest.raises(ValidationError, match="two different sites of one kind"):
            merge(one.site_id, other.site_id, reviewer)


@pytest.mark.slow
def test_records_added_since_go_by_their_code_or_follow_the_record_before_them(reviewer):
    one, other = works("A", "2024-01"), works("B", "2024-02")
    made = merge(one.site_id, other.site_id, reviewer)
    for code, period in [("C", "2024-03"), ("A", "2024-04"), ("B", "2024-05")]:
        works(code, period, site_id=one.site_id)
    take_back(made.pk, reviewer)
    assert by_site() == [["A 2024-01", "A 2024-04"], ["B 2024-02", "B 2024-05", "C 2024-03"]]
    assert {alias.code for alias in Site.objects.get(pk=other.site_id).aliases.all()} == {"B", "C"}


@pytest.mark.slow
def test_it_is_not_taken_back_over_a_change_to_a_record_that_it_cut(reviewer):
    one, other = works("A"), works("B", "2024Q4")
    made = merge(one.site_id, other.site_id, reviewer, "absorbed")
    change(fresh(one), started_area_m2=5)
    before = everything()
    with pytest.raises(ValidationError, match=r"A, which the merge cut to 2024-01..2024-09, has been changed"):
        take_back(made.pk, reviewer)
    assert everything() == before


@pytest.mark.slow
def test_it_is_not_taken_back_if_both_sides_have_one_code_by_then(reviewer):
    one, other = works("A", "2024Q1"), works("B", "2024Q2")
    made = merge(one.site_id, other.site_id, reviewer)
    change(fresh(other), code="A")
    with pytest.raises(ValidationError, match="Both sites would have the code A"):
        take_back(made.pk, reviewer)
    assert by_site() == [["A 2024Q1", "A 2024Q2"]]


@pytest.mark.slow
def test_a_chain_of_merges_is_taken_back_from_its_end(reviewer):
    a, b, c = (works(code).site_id for code in "ABC")
    before = everything()
    first, second = merge(b, a, reviewer, "absorbed"), merge(c, b, reviewer, "survivor")
    with pytest.raises(ValidationError, match="later merge back first"):
        take_back(first.pk, reviewer)
    take_back(second.pk, reviewer)
    take_back(first.pk, reviewer)
    assert everything() == before
    with pytest.raises(ValidationError, match="already"):
        take_back(first.pk, reviewer)


@pytest.mark.slow
def test_a_deleted_record_is_restored_to_the_site_that_stands(reviewer):
    one, other = works("A", "2024Q1"), works("B", "2024Q2")
    gone = works("B", "2023")
    saving.delete([gone], reviewer, Door.FORM)
    made = merge(one.site_id, other.site_id, reviewer)
    assert restore(gone.pk, reviewer).site_id == one.site_id
    saving.delete([fresh(gone), fresh(other)], reviewer, Door.FORM)
    take_back(made.pk, reviewer)
    assert restore(other.pk, reviewer).site_id == restore(gone.pk, reviewer).site_id == other.site_id


@pytest.mark.slow
def test_restoring_what_a_merge_removed_does_not_double_the_site(reviewer):
    one, other = works("A"), works("B")
    merge(one.site_id, other.site_id, reviewer, "survivor")
    with pytest.raises(saving.Refused, match="overlaps"):
        restore(other.pk, reviewer)


@pytest.mark.slow
def test_a_published_version_stays_as_it_was(reviewer, command):
    one, other = works("A"), works("B")
    version = publish(Selection(2024), None)
    report = command("report", "--version", version.pk, "--year", 2024, "--by", "site")
    merge(one.site_id, other.site_id, reviewer, "survivor")
    assert command("report", "--version", version.pk, "--year", 2024, "--by", "site") == report
    assert is_intact(version)


@pytest.mark.slow
@pytest.mark.django_db(transaction=True)
def test_of_two_reviewers_who_merge_opposite_ways_at_once_one_succeeds(users):
    sites = [works(code).site_id for code in "AB"]

    def send(number):
        try:
            return bool(merge(sites[number], sites[1 - number], [users.reviewer, users.manager][number], "survivor"))
        except ValidationError:
            return False

    assert sorted(at_once(2, send)) == [False, True]
    assert (Construction.objects.count(), Merge.objects.count()) == (1, 1)


@pytest.mark.slow
def test_a_record_is_split_off_with_its_code_name_and_approval(reviewer):
    one = works("A", "2024Q1", name="甲")
    wrong = works("B", "2024Q2", name="乙", site_id=one.site_id, status="approved")
    made = split(one.site_id, [mark_of(wrong)], reviewer)
    assert (by_site(), fresh(wrong).status) == ([["A 2024Q1"], ["B 2024Q2"]], "approved")
    assert works("b", "2024Q3").site_id == made.pk


@pytest.mark.slow
def test_a_record_that_shares_its_code_gets_another_when_split_off(reviewer):
    one, wrong = works("A", "2024Q1"), works("A", "2024Q2", name="乙")
    works("taken", "2023")
    for marks, code in [([mark_of(wrong)], "taken"), ([mark_of(wrong), mark_of(one)], ""), (["stale"], "")]:
        with pytest.raises(ValidationError):
            split(one.site_id, marks, reviewer, code)
    split(one.site_id, [mark_of(wrong)], reviewer, "N")
    assert by_site() == [["A 2024Q1"], ["N 2024Q2"], ["taken 2023"]]
    assert [alias.name for alias in Site.objects.get(pk=one.site_id).aliases.all()] == [""]
