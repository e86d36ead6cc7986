"""A ledger's way through the import pages."""

import pytest

from sources.importing import jobs, ledger_month
from sources.models import Construction, ImportJob, Mapping
from tests.support.examples import rows_of, store
from tests.support.importing import imported, send, upload
from tests.support.ledger_files import ledger, site

AUGUST = {"from_month": "2024-08"}


@pytest.mark.parametrize(
    ("text", "months"),
    [
        ("2024年8月工地台账.xlsx", ["2024-08"]),
        ("２０２４年十一月份台账", ["2024-11"]),
        ("台账202408.xls", ["2024-08"]),
        ("sites 2024-08-31.csv", ["2024-08"]),
        ("成都市2024年在建工程台账", []),
        ("2024年1-8月台账", []),
        ("510113202407180001", []),
    ],
)
def test_a_name_or_title_suggests_its_month(text, months):
    assert ledger_month.suggested([text]) == months


@pytest.mark.slow
def test_a_suggested_month_is_used_only_once_it_is_chosen(web, tmp_path):
    client = web("manager")
    job = upload(client, "construction", ledger(tmp_path, site("A"), name="2024年8月.csv"))
    send(client, job, confirm=True)
    assert job.report["blocked"] and 'value="2024-08"' in client.get(job.get_absolute_url()).text
    send(client, job, {"suggested_month": "2024-08"})
    send(client, job, confirm=True)
    assert Construction.objects.get().period == "2024-08..2024-12"
    assert "from 2024-08" in client.get("/imports/").text


@pytest.mark.slow
def test_the_next_file_inherits_neither_the_month_nor_the_closing(web, tmp_path):
    client = web("manager")
    store("construction", code="B")
    job = upload(client, "construction", ledger(tmp_path, site("A")))
    for changes in (AUGUST, {"close_missing": "on"}):
        send(client, job, changes)
    send(client, job, confirm=True)
    assert (job.report["counts"]["closed"], Mapping.objects.count()) == (1, 1)
    plan = upload(client, "construction", ledger(tmp_path, site("A"))).plan
    assert (plan["from_month"], plan["close_missing"]) == ("", False)


@pytest.mark.slow
def test_a_site_that_was_entered_after_the_preview_is_not_closed_unseen(web, tmp_path):
    client = web("manager")
    store("construction", code="B")
    job = upload(client, "construction", ledger(tmp_path, site("A")))
    for changes in (AUGUST, {"close_missing": "on"}):
        send(client, job, changes)
    store("construction", code="C")
    send(client, job, confirm=True)
    assert (job.state, Construction.objects.filter(work_status="finished").count()) == ("checked", 0)
    assert "lacks more sites" in client.get(job.get_absolute_url()).text


@pytest.mark.slow
def test_the_missing_list_has_only_the_users_own_sites(web, tmp_path):
    client = web("investigator")
    store("construction", name="Ours")
    store("construction", name="Theirs", district="450103")
    job = upload(client, "construction", ledger(tmp_path, site("A"), site("B", district="450100")))
    send(client, job, AUGUST)
    listed = rows_of(client.get(f"/imports/{job.pk}/changes/").getvalue().decode())
    assert [(row["Group"], row["Name"]) for row in listed] == [
        ("New sites", "A项目"),
        ("Missing from the file", "Ours"),
    ]
    assert "Theirs" not in client.get(job.get_absolute_url()).text


@pytest.mark.slow
def test_a_manager_undoes_an_investigators_ledger_after_a_caution(web, tmp_path):
    whole = store("construction", code="A", status="approved")
    job = imported(web("investigator"), "construction", ledger(tmp_path, site("A", work_status="halted")), AUGUST)
    assert Construction.objects.filter(pk__in=jobs.stored_ids(job), status="submitted").update(status="approved") == 1
    manager = web("manager")
    assert "undone all the same: 1." in manager.get(f"/imports/{job.pk}/undo/").text
    manager.post(f"/imports/{job.pk}/undo/")
    assert list(Construction.objects.values_list("pk", "period", "status")) == [(whole.pk, "2024", "approved")]


def test_the_upload_refuses_a_month_for_a_kind_that_has_no_ledger(web, tmp_path):
    with ledger(tmp_path, site("A")).open("rb") as file:
        posted = {"kind": "weather", "file": file, "from_month_year": "2024", "from_month_part": "-08"}
        assert "cannot hold from a month on" in web("manager").post("/imports/", posted).text
    assert not ImportJob.objects.exists()
