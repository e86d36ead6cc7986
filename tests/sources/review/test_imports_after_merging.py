"""Files that are imported after a merge, and imports that are undone after one."""

import pytest
from django.core.management import CommandError
from pytest import approx

from sources.models import Construction, ImportJob, User
from sources.review.merging import merge
from sources.review.splitting import mark_of, split
from sources.review.unmerging import take_back
from tests.support.ledger_files import ledger, site, tsp
from tests.support.merging import by_site, everything, tsp_t

pytestmark = pytest.mark.slow

FIRST = site("A", name="望江大厦")
SECOND = site("B", name="江畔写字楼")


@pytest.fixture
def load(users, command, tmp_path):
    def run(row, *options):
        command("import_data", "construction", ledger(tmp_path, row), *options)
        return ImportJob.objects.latest("pk").pk

    return run


def merged(holder=""):
    sites = dict(Construction.objects.values_list("code", "site"))
    return merge(sites["A"], sites["B"], User.objects.get(username="reviewer"), holder)


@pytest.mark.parametrize("options", [("--year", 2024), ("--from", "2024-01")])
@pytest.mark.parametrize("naming", [{}, {"code": ""}, {"code": "b", "name": ""}])
def test_the_next_file_knows_the_absorbed_sites_code_and_name(load, options, naming):
    load(FIRST, "--year", 2024)
    load(SECOND, "--year", 2024)
    merged("survivor")
    load(SECOND | naming | {"started_area_m2": 20_000}, *options)
    assert (len(by_site()), tsp_t()) == (1, approx(tsp(1, 12, hectares=2)))


def test_a_ledger_that_cut_the_merged_site_is_undone_and_then_the_merge(load, command, users):
    load(FIRST, "--from", "2024-01")
    load(SECOND, "--from", "2024-01")
    before = everything()
    made = merged("survivor")
    command("undo_import", load(SECOND | {"started_area_m2": 20_000}, "--from", "2024-08"))
    take_back(made.pk, users.reviewer)
    assert everything() == before


def test_a_piece_that_a_ledger_cut_since_the_merge_stays_with_its_record(load, users):
    load(FIRST, "--year", 2024)
    load(SECOND, "--year", 2024)
    made = merged("survivor")
    load(FIRST | {"started_area_m2": 20_000}, "--from", "2024-08")
    take_back(made.pk, users.reviewer)
    assert by_site() == [["A 2024-01..2024-07", "A 2024-08..2024-12"], ["B 2024"]]


@pytest.mark.parametrize("options", [("--year", 2024), ("--from", "2024-01")])
def test_neither_import_of_a_doubled_site_is_undone_before_its_merge(load, command, users, options):
    jobs = [load(FIRST, *options), load(SECOND, *options)]
    made = merged("survivor")
    for job, named in zip(jobs, ("A 望江大厦", "B 江畔写字楼"), strict=True):
        with pytest.raises(CommandError, match=named):
            command("undo_import", job)
    take_back(made.pk, users.reviewer)
    command("undo_import", jobs[1])
    assert by_site() == [["A 2024"]]


@pytest.mark.parametrize("options", [("--year", 2024), ("--from", "2024-01")])
def test_an_import_is_undone_after_a_merge_that_shared_no_month(load, command, users, options):
    load(FIRST, "--year", 2023)
    job = load(SECOND, *options)
    made = merged()
    command("undo_import", job)
    assert by_site() == [["A 2023"]]
    take_back(made.pk, users.reviewer)
    assert by_site() == [["A 2023"]]


def test_the_next_ledger_finds_the_site_that_was_split_off(load, users):
    load(FIRST, "--from", "2024-01")
    load(FIRST | {"name": "江畔写字楼"}, "--from", "2024-08")
    wrong = Construction.objects.get(name="江畔写字楼")
    split(wrong.site_id, [mark_of(wrong)], users.reviewer, "B")
    load(SECOND | {"code": "", "started_area_m2": 5}, "--from", "2024-10")
    assert by_site() == [["A 2024-01..2024-07"], ["B 2024-08..2024-09", "B 2024-10..2024-12"]]


def test_a_whole_ledger_is_approved_without_the_months_before_it(load, web):
    load(FIRST, "--from", "2024-01")
    address = f"/review/construction/approve/?import={load(FIRST | {'started_area_m2': 5}, '--from', '2024-08')}"
    client = web("reviewer")
    client.post(address, {"shown": client.get(address).context["shown"]})
    assert Construction.objects.get(status="approved").period == "2024-08..2024-12"
