"""What an operator can see: `/healthz`, the status page, and the logs."""

import datetime
import json
import logging
import os
import socket
import sys

import pytest
from django.db import OperationalError
from django.utils import timezone

from calculations.models import Pending
from inventory_site import health, logs
from tests.support import services
from tests.support.installation import DIRECT, ROOT
from tests.support.services import eventually


@pytest.fixture
def beating(settings, tmp_path):
    settings.DATA_DIR = tmp_path
    (tmp_path / "heartbeats").mkdir()
    for name in ("worker-office-1", "scheduler-office-2"):
        (tmp_path / "heartbeats" / name).touch()
    return tmp_path / "heartbeats"


def test_the_oldest_stale_result_and_a_silent_worker_show(client, web, beating):
    well = {"status": "ok", "database": "ok", "broker": "embedded", "workers": 1, "schedulers": 1}
    assert client.get("/healthz").json() == well | {"pending": 0, "oldest_stale_s": None}
    for minutes in (1, 20):
        Pending.objects.create(
            kind="road", record_id=minutes, since=timezone.now() - datetime.timedelta(minutes=minutes)
        )
    found = client.get("/healthz").json()
    assert (found["status"], found["pending"], found["oldest_stale_s"] // 60) == ("degraded", 2, 20)
    page = web("admin").get("/health/").text
    assert "waited 20 min" in page
    assert "office-1" in page

    Pending.objects.all().delete()
    os.utime(beating / "worker-office-1", (timezone.now().timestamp() - 60,) * 2)
    assert client.get("/healthz").json().items() >= {"status": "degraded", "workers": 0}.items()
    assert "Not running" in web("admin").get("/health/").text


def test_without_a_database_it_is_503_and_gives_no_details(client, monkeypatch):
    def fail(**sums):
        raise OperationalError("connection to db.internal failed")

    monkeypatch.setattr(Pending.objects, "aggregate", fail)
    reply = client.get("/healthz")
    assert (reply.status_code, reply.json()["database"], "internal" in reply.text) == (503, "down", False)


def healthz(installation):
    with DIRECT.open(f"{installation.url}/healthz") as reply:
        return json.load(reply)


def test_the_embedded_worker_shows(installation):
    installation.serve()
    eventually(lambda: healthz(installation)["status"] == "ok")


@pytest.mark.slow
def test_a_broker_that_never_answers_does_not_hold_up_the_answer(monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        url, connect = f"redis://127.0.0.1:{silent.getsockname()[1]}/0", health.app.connection_for_write
        monkeypatch.setattr(health.app, "connection_for_write", lambda **options: connect(url, **options))
        probe = health.BrokerProbe()
        assert (probe.answers(), probe.answers(), probe.thread.is_alive()) == (False, False, True)


def test_separate_processes_show_and_log_to_standard_output(installation):
    port, folder = services.free_port(), installation.folder
    installation.env |= {"CELERY_BROKER_URL": f"redis://127.0.0.1:{port}/0", "PYTHONPATH": str(ROOT)}
    installation.env["PYTHONUNBUFFERED"] = "1"

    def start(name, *command):
        output = installation.enter_context((folder / name).open("wb"))
        installation.enter_context(services.process(command, env=installation.env, cwd=folder, stdout=output))

    web = services.free_port()
    installation.url = f"http://127.0.0.1:{web}"
    start("web", *installation.program, "serve", "--port", web)
    eventually(lambda: b"Data folder" in (folder / "web").read_bytes())
    down = {"status": "degraded", "broker": "down", "workers": 0, "schedulers": 0}
    assert healthz(installation).items() >= down.items()
    eventually(lambda: b"The broker cannot be reached" in (folder / "web").read_bytes())
    done = installation.attempt("shell", "-v0", "-c", "import logging; logging.warning('aside'); print('result')")
    assert (done.stdout, "aside" in done.stderr) == ("result\n", True)

    installation.use_redis(port)
    start("worker", sys.executable, "-m", "celery", "-A", "inventory_site", "worker", "-c", "1", "-l", "info")
    start("beat", sys.executable, "-m", "celery", "-A", "inventory_site", "beat")
    eventually(lambda: healthz(installation)["status"] == "ok")
    assert healthz(installation).items() >= {"broker": "ok", "workers": 1, "schedulers": 1}.items()
    eventually(lambda: b"INFO celery" in (folder / "worker").read_bytes())


@pytest.mark.parametrize(
    ("line", "shown"),
    [
        ("redis://:s3cret@redis:6379/0 is down", "redis://:***@redis:6379/0 is down"),
        ("postgres://dust:s3c@ret@db/dust", "postgres://dust:***@db/dust"),
        ("Internal Server Error: /answer/s3-cr_et/", "Internal Server Error: /answer/***/"),
        ("/login/?next=%2Fanswer%2Fs3cret%2F", "/login/?next=%2Fanswer%2F***%2F"),
        (f"Authorization: Token {'a1' * 20}", "Authorization: Token ***"),
        ("user=dust password=s3cret host=db", "user=dust password=*** host=db"),
        ("{'password': 'two words', 'name': 'li'}", "{'password': ***, 'name': 'li'}"),
        ("/tile?x=1&tk=s3cret&y=2", "/tile?x=1&tk=***&y=2"),
        ("http://127.0.0.1:8000/road/ Token missing", "http://127.0.0.1:8000/road/ Token missing"),
    ],
)
def test_secrets_are_kept_out_of_a_log_line(line, shown):
    assert logs.Redacting().format(logging.makeLogRecord({"msg": line})) == shown


def test_a_failed_request_logs_neither_its_link_nor_the_secret_key(client, db, settings, monkeypatch, capsys):
    def fail(secret):
        raise RuntimeError(settings.SECRET_KEY)

    monkeypatch.setattr("sources.access.ApiToken.digest_of", fail)
    client.raise_request_exception = False
    assert client.get("/answer/the-links-key/").status_code == 500
    logged = "".join(capsys.readouterr())
    assert "/answer/***/" in logged
    assert "RuntimeError: ***" in logged
    assert "the-links-key" not in logged
